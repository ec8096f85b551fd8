//! `bound`: reports on each program of an FPCore file.

pub mod describe;
mod plot;

use crate::Input;
use crate::arguments::Bound;
use crate::describe::plain;
use crate::output::{emit, print_and_exit};
use fpria::Channel;
use fpria::bound::{Error, Program, Report, Settings, Verdict};
use std::io::{IsTerminal, Read};
use std::time::{Duration, Instant};

const MAX_BYTES: u64 = 64 << 20;

/// The exit statuses of a check. That of a mistake in the arguments is 2.
const EXCEEDED: i32 = 3;
const UNDECIDED: i32 = 4;

/// A program that is quicker than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

fn fail(message: &str) -> ! {
    emit(&Channel::Stderr, &format!("fpria-cli: {message}\n"));
    print_and_exit("", 1)
}

pub fn run(arguments: &Bound) -> ! {
    let Input { name: file, source } = Input::open(arguments.file.as_deref());
    let mut bytes = Vec::new();
    match source.and_then(|source| source.take(MAX_BYTES + 1).read_to_end(&mut bytes)) {
        Err(error) => fail(&format!("{file}: {error}")),
        Ok(length) if length as u64 > MAX_BYTES => {
            fail(&format!("{file}: this is longer than the limit of 64 MiB"))
        }
        Ok(_) => {}
    }
    let mut settings = Settings::default();
    settings.real_inputs = arguments.real_inputs;
    match arguments.timeout {
        Some(timeout) => settings.budget = timeout,
        None => settings.patience = Settings::USUAL_PATIENCE,
    }
    (settings.function_ulps, settings.ranges) = (arguments.function_ulps, arguments.ranges.clone());
    let limits = [arguments.max_error, arguments.max_relative, arguments.max_ulps];
    [settings.max_error, settings.max_relative, settings.max_ulps] =
        limits.map(|it| Some(it?.below));
    let programs = choose(Program::read_all(&bytes), arguments.name.as_deref(), &file);
    let may_have =
        |name: &str| programs.iter().any(|it| it.as_ref().map_or(true, |it| it.has_input(name)));
    if let Some(range) = settings.ranges.iter().find(|it| !may_have(&it.name)) {
        fail(&format!("{file}: --range names `{}`, which is no input here", plain(&range.name)));
    }
    let (mut reports, mut has_failed, mut verdict) = (Vec::new(), false, None);
    for (place, program) in programs.into_iter().enumerate() {
        let name = program.as_ref().ok().map(|program| program.name().to_owned());
        let mut outcome = program.and_then(|program| with_progress(&program, &settings));
        // A limit is shown as it was written.
        for (check, limit) in
            outcome.iter_mut().flat_map(|it| &mut it.checks).zip(limits.iter().flatten())
        {
            check.limit = limit.nearest;
        }
        has_failed |= outcome.is_err();
        verdict = verdict.max(outcome.iter().flat_map(|it| &it.checks).map(|it| it.verdict).max());
        let text = if arguments.json {
            format!("{}\n", describe::as_json(name.as_deref(), &outcome, &file))
        } else {
            ["\n", ""][usize::from(place == 0)].to_owned()
                + &describe::as_text(name.as_deref(), &outcome, &file)
        };
        emit(&Channel::Stdout, &text);
        reports.extend(name.zip(outcome.ok()).filter(|_| arguments.plot.is_some()));
    }
    if let Some(path) = arguments.plot.as_ref().filter(|_| !reports.is_empty())
        && let Err(error) = std::fs::write(
            path,
            plot::draw(&reports, arguments.plot_ulps || arguments.max_ulps.is_some()),
        )
    {
        fail(&format!("cannot write {}: {error}", path.display()));
    }
    print_and_exit(
        "",
        match verdict {
            _ if has_failed => 1,
            None | Some(Verdict::Proved) => 0,
            Some(Verdict::Exceeded) => EXCEEDED,
            Some(_) => UNDECIDED,
        },
    )
}

fn choose(
    mut programs: Vec<Result<Program, Error>>,
    name: Option<&str>,
    file: &str,
) -> Vec<Result<Program, Error>> {
    let names: Vec<String> =
        programs.iter().flatten().map(|program| program.name().to_owned()).collect();
    match name {
        _ if programs.is_empty() => fail(&format!("{file}: there is no (FPCore …) program")),
        None => {}
        Some(name) if names.iter().any(|it| it == name) => {
            programs.retain(|it| it.as_ref().is_ok_and(|it| it.name() == name))
        }
        Some(name) => {
            let hint = fpria_smtlib::did_you_mean(name, names.iter().map(String::as_str));
            let unread = programs
                .iter()
                .filter_map(|it| it.as_ref().err())
                .map(|error| format!("\n{file}:{error}"));
            fail(&format!(
                "{file}: no program is named `{name}`{hint}{}",
                unread.collect::<String>()
            ))
        }
    }
    programs
}

fn with_progress(program: &Program, settings: &Settings) -> Result<Report, Error> {
    let (start, is_watched) = (Instant::now(), std::io::stderr().is_terminal());
    let report = program.bound_watched(settings, &mut |lower, upper| {
        if is_watched && start.elapsed() > PATIENCE {
            let seconds = start.elapsed().as_secs_f64();
            emit(
                &Channel::Stderr,
                &format!(
                    "\r{seconds:.1} s: the worst error is from {lower:.3e} to {upper:.3e}\x1b[K"
                ),
            );
        }
        true
    });
    if is_watched {
        emit(&Channel::Stderr, "\r\x1b[K");
    }
    report
}
