//! `cargo xtask fuzz`: random formulas and sessions, against oracles.

mod case;
mod generate;
mod incremental;
mod judge;
mod oracle;
mod referee;
mod script;
mod sexp;
mod shrink;
mod tally;
mod trial;
mod workers;

#[cfg(test)]
pub use case::Case;

use crate::bench::table::markdown;
use crate::install::Tool;
use crate::workspace;
use anyhow::{Result, ensure};
use fpria::{Backend, Engine};
use indicatif::ProgressBar;
use judge::Judge;
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Mutex, mpsc};
use tally::Tally;
use trial::{Event, Trials};

/// How many seeds one process gets.
const BATCH: u64 = 500;

#[derive(clap::Args)]
pub struct Arguments {
    /// How many seeds to try. Each gives a formula or a session.
    #[arg(long, default_value_t = 2000)]
    count: u32,
    /// The first seed. The others follow it.
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// The backend of our engines.
    #[arg(long, default_value = "builtin", value_parser = backend)]
    backend: Backend,
    /// The solver whose own theory of floats we are compared with: z3 or cvc5.
    #[arg(long, default_value = "z3", value_parser = backend)]
    reference: Backend,
    /// Run only this engine of ours, on formulas and on sessions.
    #[arg(long, value_parser = engine)]
    engine: Option<Engine>,
    /// Start no other solver, which is several times quicker. The oracles are then brute force,
    /// planted models and the interpreter.
    #[arg(long, conflicts_with_all = ["backend", "reference"])]
    alone: bool,
    /// Where findings go [default: .cache/fuzz]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// How many processes run at once [default: one for each core]
    #[arg(long)]
    jobs: Option<NonZeroUsize>,
    /// Be the process that runs the seeds from one to before the other.
    #[arg(long, hide = true, num_args = 2)]
    worker: Vec<u64>,
}

fn backend(name: &str) -> Result<Backend, &'static str> {
    Backend::ALL
        .iter()
        .copied()
        .chain([Backend::Builtin])
        .find(|each| each.name() == name)
        .ok_or("expected builtin, z3, yices, cvc5 or cvc4")
}

fn engine(name: &str) -> Result<Engine, &'static str> {
    Engine::ALL
        .iter()
        .copied()
        .find(|each| each.name() == name)
        .ok_or("expected the name of an engine")
}

impl Arguments {
    fn trials(&self) -> Result<Trials> {
        let mut judge = Judge::new(self.backend, (!self.alone).then_some(self.reference))?;
        judge.only = self.engine;
        Ok(Trials::new(judge))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if let [start, end] = arguments.worker[..] {
        return work(arguments.trials()?, start..end);
    }
    [Tool::Z3, Tool::Yices].into_iter().filter(|_| !arguments.alone).try_for_each(Tool::install)?;
    // A missing solver is one error here, and not a crash of every worker.
    arguments.trials()?;
    let folder = arguments.out.clone().unwrap_or_else(|| workspace::cache().join("fuzz"));
    std::fs::create_dir_all(&folder)?;
    let (mut tally, mut findings) = (Tally::default(), BTreeMap::<String, Vec<u64>>::new());
    let progress = ProgressBar::new(arguments.count.into());
    distribute(arguments, |seed, event| {
        match event {
            Event::Started(_) => {}
            Event::Found { kind, script } => {
                let path = folder.join(format!("{}-{seed}.smt2", kind.replace(' ', "-")));
                std::fs::write(&path, script)?;
                progress.suspend(|| eprintln!("FOUND: {}", path.display()));
                findings.entry(kind).or_default().push(seed);
            }
            Event::Finished(more) => {
                tally.absorb(more);
                progress.inc(1);
            }
        }
        Ok(())
    })?;
    progress.finish_and_clear();
    println!("{tally}");
    let total: usize = findings.values().map(Vec::len).sum();
    let row = |(kind, mut seeds): (String, Vec<u64>)| {
        seeds.sort_unstable();
        let first = Vec::from_iter(seeds.iter().take(5).map(u64::to_string));
        vec![kind, seeds.len().to_string(), first.join(" ")]
    };
    if total > 0 {
        println!(
            "{}",
            markdown(&["Findings", "count", "first seeds"], findings.into_iter().map(row))
        );
    }
    println!("{} seeds, {total} findings", progress.position());
    ensure!(
        total == 0,
        "move each file that shows a fault of ours to crates/fpria-cli/tests/cases"
    );
    Ok(())
}

fn work(mut trials: Trials, seeds: Range<u64>) -> Result<()> {
    referee::note_panics();
    let mut print =
        |event| println!("{}", serde_json::to_string(&event).expect("events are plain"));
    seeds.for_each(|seed| trials.run(seed, &mut print));
    Ok(())
}

/// Has copies of this process run the seeds, and records what they tell.
fn distribute(
    arguments: &Arguments,
    mut record: impl FnMut(u64, Event) -> Result<()>,
) -> Result<()> {
    let jobs = arguments.jobs.map_or_else(std::thread::available_parallelism, Ok)?;
    let (first, program) = (u64::from(arguments.seed), std::env::current_exe()?);
    let end = first + u64::from(arguments.count);
    let batches =
        Mutex::new((first..end).step_by(BATCH as usize).map(|it| it..end.min(it + BATCH)));
    let next = || batches.lock().ok()?.next();
    let worker = |seeds: &Range<u64>| {
        let mut command = Command::new(&program);
        command.args(std::env::args_os().skip(1)).arg("--worker");
        command.args([seeds.start, seeds.end].map(|it| it.to_string()));
        command
    };
    std::thread::scope(|scope| {
        let (sender, events) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, jobs.get()) {
            scope.spawn(move || {
                let mut is_heard = true;
                while is_heard && let Some(seeds) = next() {
                    let mut tell = |seed, event| is_heard = sender.send(Ok((seed, event))).is_ok();
                    if let Err(error) = workers::supervise(seeds, &worker, &mut tell) {
                        is_heard = sender.send(Err(error)).is_ok();
                    }
                }
            });
        }
        events.into_iter().try_for_each(|told| told.and_then(|(seed, event)| record(seed, event)))
    })
}

#[cfg(test)]
mod tests {
    use super::case::Case;
    use super::*;
    use fastrand::Rng;

    fn assert_agreement(judge: Judge, seeds: Range<u64>) {
        let (mut trials, mut tally) = (Trials::new(judge), Tally::default());
        for seed in seeds {
            trials.run(seed, &mut |event| match event {
                Event::Started(_) => {}
                Event::Found { script, .. } => panic!("seed {seed}:\n{script}"),
                Event::Finished(more) => tally.absorb(more),
            });
        }
        for party in ["formulas: prune", "sessions: exact"] {
            assert!(tally.answers[party][..2].iter().all(|&count| count > 0), "{tally}");
        }
        assert!(["values", "cores", "optima"].iter().all(|it| tally.counts[*it] > 0), "{tally}");
    }

    #[test]
    fn the_built_in_engines_agree_with_the_oracles() {
        assert_agreement(Judge::new(Backend::Builtin, None).unwrap(), 0..1200);
    }

    #[test]
    #[ignore = "needs Yices and Z3"]
    fn every_engine_agrees_with_the_oracles_and_z3() {
        assert_agreement(Judge::new(Backend::Yices, Some(Backend::Z3)).unwrap(), 2000..2600);
    }

    #[test]
    fn given_time_prune_decides_what_brute_force_does() {
        for case in (5000..5400).map(|seed| Case::generate(Rng::with_seed(seed), true)) {
            let Some(expected) = case.is_satisfiable() else { continue };
            // An unspecified real has no end of values to try.
            if case
                .terms
                .iter()
                .all(|term| !matches!(case.terms.sort(term), fpria::Sort::Real | fpria::Sort::Int))
            {
                let mut solver = fpria::Solver::default();
                solver.options.engines = vec![fpria::Engine::Prune];
                solver.read(&case.script()).unwrap();
                assert_eq!(
                    solver.check().to_string(),
                    if expected { "sat" } else { "unsat" },
                    "{}",
                    case.script()
                );
            }
        }
    }

    #[test]
    fn a_case_shrinks_to_what_matters() {
        let has_division = |case: &Case| case.script().contains("fp.div");
        let mut case = (0..)
            .map(|seed| Case::generate(Rng::with_seed(seed), true))
            .find(|case| has_division(case) && case.assertions.len() > 2)
            .unwrap();
        while let Some(smaller) = case.smaller().into_iter().find(has_division) {
            case = smaller;
        }
        assert_eq!(case.assertions.len(), 1);
        assert!(!case.script().contains("declare-fun"), "{}", case.script());
    }
}
