//! `solve`: feeds a script to a session, one command at a time.

use crate::arguments::Solve;
use crate::output::{self, Fault, Output};
use crate::watchdog::Watchdog;
use crate::{Input, describe};
use fpria::{Channel, Engine, Options, Reply, Session};
use fpria_smtlib::{Error, Expr, Reader};
use std::io::IsTerminal;
use std::time::{Duration, Instant};

pub fn run(arguments: &Solve) {
    let (start, client) = (Instant::now(), &arguments.client);
    let options = options(arguments, start);
    *output::lock() = Some(Output {
        regular: Channel::Stdout,
        diagnostic: Channel::Stderr,
        json: arguments.json,
        with_model: arguments.model,
        with_trace: arguments.trace,
        plot: arguments.plot.clone(),
        quiet: client.quiet,
        owes_verdict: true,
        checking_since: None,
        last_verdict: start,
        had_error: false,
        shows_status: false,
    });
    if arguments.verbose > 0 {
        let level =
            if arguments.verbose == 1 { tracing::Level::INFO } else { tracing::Level::DEBUG };
        let log = tracing_subscriber::fmt()
            .with_max_level(level)
            .with_writer(|| output::Log)
            .with_target(false);
        log.with_timer(tracing_subscriber::fmt::time::uptime()).init();
    }
    let is_watched = std::io::stdout().is_terminal() && std::io::stderr().is_terminal();
    let shows_status = is_watched && !client.quiet && arguments.verbose == 0;
    let watchdog =
        Watchdog { deadline: options.deadline, memory_limit: options.memory_limit, shows_status };
    watchdog.start();

    let mut session = Session::new(options);
    if client.print_success {
        let _ = Reader::new(&b"(set-option :print-success true)"[..])
            .try_for_each(|tree| session.execute(tree?.root()).map(drop));
    }
    let Input { name, source } = Input::open(arguments.file.as_deref());
    match source {
        Err(error) => output::with(|output| output.fault(&Fault::in_file(&name, error))),
        Ok(source) => {
            for tree in Reader::new(source) {
                let tree = tree.inspect_err(|error| session.skip(error));
                if let Err(error) = tree.and_then(|tree| execute(&mut session, tree.root())) {
                    if error.is_refusal() {
                        watchdog.enforce();
                    }
                    output::with(|output| output.fault(&Fault::at(&name, error)));
                }
                if session.has_exited() {
                    break;
                }
            }
        }
    }
    output::with(|output| {
        if client.stats {
            output.reply(&session.statistics());
        }
        output.exit()
    });
}

fn options(arguments: &Solve, start: Instant) -> Options {
    let milliseconds = |limit: u64| (limit > 0).then(|| Duration::from_millis(limit));
    let mut options = Options::default();
    if !arguments.engine.is_empty() {
        options.engines.retain(|engine| arguments.engine.contains(engine));
    }
    options.engines.retain(|&engine| engine != Engine::Handoff || !arguments.no_handoff);
    options.backend = arguments.backend;
    options.ladder = !arguments.no_ladder;
    options.any_rounding = arguments.any_rounding;
    options.timeout = milliseconds(arguments.client.tlimit_per);
    options.deadline = arguments
        .timeout
        .or(milliseconds(arguments.client.tlimit))
        .and_then(|limit| start.checked_add(limit));
    options.memory_limit = arguments.memory_limit.map(|megabytes| u64::from(megabytes) << 20);
    options.resource_limit = Some(arguments.client.rlimit).filter(|&units| units > 0);
    options.jobs = arguments.jobs;
    options.seed = arguments.seed;
    options
}

fn execute(session: &mut Session, command: Expr<'_>) -> Result<(), Error> {
    let name = command.list().and_then(|mut items| items.next()?.symbol()).unwrap_or_default();
    let is_check = name.starts_with("check-sat") || name == "query";
    if is_check || name == "assert" || name == "rule" {
        output::with(|output| {
            (output.owes_verdict, output.checking_since) = (true, is_check.then(Instant::now))
        });
    }
    let reply = session.execute(command);
    let mut elapsed = Duration::ZERO;
    output::with(|output| {
        (output.checking_since, elapsed) = (None, output.last_verdict.elapsed());
        output.regular.clone_from(session.regular_channel());
        output.diagnostic.clone_from(session.diagnostic_channel());
        match &reply {
            Ok(Reply::Text(text)) => output.reply(text),
            Ok(Reply::Answer(answer)) => output.verdict(answer, session.report()),
            Ok(Reply::Query { answer, certificate, .. }) => {
                output.query_verdict(answer, session.report());
                certificate.iter().for_each(|text| output.reply(text));
            }
            _ => {}
        }
    });
    if let Reply::Answer(answer) | Reply::Query { answer, .. } = reply? {
        describe::log(&answer, session.report(), elapsed);
    }
    Ok(())
}
