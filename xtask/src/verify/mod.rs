//! `cargo xtask verify`: has Yices prove the interval method's lemmas about the very formulas that the
//! encoder builds. `docs/method.md` says what this does and does not show.

mod lemmas;
mod semantics;

use anyhow::{Result, ensure};
use fpria_backend::{Backend, Session, Solver, Verdict};
use fpria_encode::Formula;
use fpria_engine::Signal;
use fpria_float::Format;
use std::time::{Duration, Instant};

const TIME_PER_CLAIM: Duration = Duration::from_secs(60);

/// Asks the backend for counterexamples, and counts the answers.
pub struct Prover {
    session: Session,
    /// Claims since the last summary that came out as they should.
    settled: usize,
    failures: Vec<String>,
}

impl Prover {
    /// `build` asserts a counterexample to the claim, and returns the definitions of parameters.
    fn settle(
        &mut self,
        claim: &str,
        expected: Verdict,
        build: impl FnOnce(&Formula) -> String,
    ) -> Result<()> {
        let formula = Formula::default();
        let script = build(&formula) + &formula.print_new();
        self.session.load(formula.logic(), &script);
        match self.session.check(&Signal::default(), Some(TIME_PER_CLAIM))? {
            verdict if verdict == expected => self.settled += 1,
            verdict => self
                .failures
                .push(format!("{claim}: the search for a counterexample gave {verdict:?}")),
        }
        Ok(())
    }

    fn prove(
        &mut self,
        claim: &str,
        counterexample: impl FnOnce(&Formula) -> String,
    ) -> Result<()> {
        self.settle(claim, Verdict::Unsat, counterexample)
    }

    fn disprove(
        &mut self,
        claim: &str,
        counterexample: impl FnOnce(&Formula) -> String,
    ) -> Result<()> {
        self.settle(claim, Verdict::Sat, counterexample)
    }
}

type Group = (&'static str, fn(&mut Prover, Format) -> Result<()>);

const GROUPS: [Group; 5] = [
    ("proved: the rounding operators enclose what the error model allows", lemmas::rounding),
    ("proved: each operator encloses its result (Lemma 2)", lemmas::operators),
    ("proved: weak and strong comparisons (Lemma 3)", lemmas::comparisons),
    ("proved: a coarser rung encloses a finer one", lemmas::rungs),
    ("rejected: the paper's unclamped rounding, and its ≢", lemmas::errors_of_the_paper),
];

pub fn run() -> Result<()> {
    let formats = [Format::new(4, 4)?, Format::FLOAT16, Format::FLOAT32, Format::FLOAT64];
    let roundings = semantics::tie_to_evaluator()?;
    println!("tested: the error model allows what the evaluator gives: {roundings} cases");
    let mut prover = Prover {
        session: Session::new(Backend::find(Solver::Yices)?),
        settled: 0,
        failures: Vec::new(),
    };
    for (title, group) in GROUPS {
        let start = Instant::now();
        formats.iter().try_for_each(|&format| group(&mut prover, format))?;
        ensure!(prover.failures.is_empty(), "NOT {title}\n{}", prover.failures.join("\n"));
        println!(
            "{title}: {} claims in {:.1?}",
            std::mem::take(&mut prover.settled),
            start.elapsed()
        );
    }
    Ok(())
}

#[test]
#[ignore = "needs Yices"]
fn the_lemmas_hold() {
    run().unwrap();
}
