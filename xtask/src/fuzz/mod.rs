//! `cargo xtask fuzz`: differential testing of the engines on random formulas.

mod case;
mod generate;
mod incremental;
mod judge;
mod script;

use crate::bench::table::markdown;
use crate::install::Tool;
use crate::workspace;
use anyhow::{Result, ensure};
use case::Case;
use fastrand::Rng;
use fpria::{Backend, Engine};
use indicatif::ProgressBar;
use judge::Judge;
use std::ops::Range;
use std::path::PathBuf;

/// One seed in this many also runs a sequence of incremental commands.
const INCREMENTAL_PERIOD: u64 = 20;

/// One seed in this many uses formats that are too large for brute force.
const LARGE_PERIOD: u64 = 4;

#[derive(clap::Args)]
pub struct Arguments {
    /// How many seeds to try. Each gives a formula and a session.
    #[arg(long, default_value_t = 2000)]
    count: u32,
    /// The seed of the first formula. The others follow it.
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// The backend of our engines.
    #[arg(long, default_value = "yices", value_parser = backend)]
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
    /// Where shrunk disagreements go [default: .cache/fuzz]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
}

fn backend(name: &str) -> Result<Backend, &'static str> {
    Backend::ALL
        .iter()
        .copied()
        .find(|each| each.name() == name)
        .ok_or("expected z3, yices, cvc5 or cvc4")
}

fn engine(name: &str) -> Result<Engine, &'static str> {
    Engine::ALL
        .iter()
        .copied()
        .find(|each| each.name() == name)
        .ok_or("expected the name of an engine")
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let [backend, reference] =
        [arguments.backend, arguments.reference].map(|it| (!arguments.alone).then_some(it));
    [Tool::Z3, Tool::Yices].into_iter().filter(|_| !arguments.alone).try_for_each(Tool::install)?;
    let mut judge = Judge::new(backend, reference)?;
    judge.only = arguments.engine;
    let folder = arguments.out.clone().unwrap_or_else(|| workspace::cache().join("fuzz"));
    std::fs::create_dir_all(&folder)?;
    let (first, mut failures) = (u64::from(arguments.seed), 0);
    let progress = ProgressBar::new(arguments.count.into());
    for (seed, script) in findings(&mut judge, first..first + u64::from(arguments.count), &progress)
    {
        let path = folder.join(format!("seed-{seed}.smt2"));
        std::fs::write(&path, script)?;
        progress.suspend(|| eprintln!("DISAGREEMENT: {}", path.display()));
        failures += 1;
    }
    progress.finish_and_clear();
    let row = |(party, [unsat, sat]): (&&str, &[usize; 2])| {
        vec![(*party).to_owned(), unsat.to_string(), sat.to_string()]
    };
    println!("{}", markdown(&["Answers", "unsat", "sat"], judge.answers.iter().map(row)));
    println!("{} seeds, {failures} disagreements", arguments.count);
    ensure!(
        failures == 0,
        "move each file that shows a fault of ours to crates/fpria-cli/tests/cases"
    );
    Ok(())
}

/// A regression script for each seed that fails.
fn findings(
    judge: &mut Judge,
    seeds: Range<u64>,
    progress: &ProgressBar,
) -> impl Iterator<Item = (u64, String)> {
    seeds.filter_map(move |seed| {
        progress.inc(1);
        let case = Case::generate(Rng::with_seed(seed), seed % LARGE_PERIOD != 1);
        let Err(fault) = judge.judge(&case) else {
            let incremental = || {
                seed.is_multiple_of(INCREMENTAL_PERIOD)
                    .then(|| incremental::run(Rng::with_seed(seed)).err())?
            };
            return judge
                .judge_session(seed)
                .err()
                .or_else(incremental)
                .map(|script| (seed, script));
        };
        let status =
            fault.is_satisfiable.map_or("unknown", |is_sat| if is_sat { "sat" } else { "unsat" });
        let script = judge.shrink(case, &fault).script();
        Some((
            seed,
            format!(
                "; {}\n(set-logic ALL)\n(set-info :status {status})\n{script}(check-sat)\n",
                fault.description
            ),
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_agreement(mut judge: Judge, seeds: Range<u64>) {
        assert_eq!(findings(&mut judge, seeds, &ProgressBar::hidden()).collect::<Vec<_>>(), []);
        for party in ["prune", "sessions"] {
            assert!(judge.answers[party].iter().all(|&count| count > 0), "{:?}", judge.answers);
        }
    }

    #[test]
    fn the_built_in_engines_agree_with_brute_force() {
        assert_agreement(Judge::new(None, None).unwrap(), 0..1200);
    }

    #[test]
    #[ignore = "needs Yices and Z3"]
    fn every_engine_agrees_with_brute_force_and_z3() {
        assert_agreement(Judge::new(Some(Backend::Yices), Some(Backend::Z3)).unwrap(), 2000..2600);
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
