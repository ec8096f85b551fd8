//! The relational encoding: solve, round the model, add the facts that it breaks, and repeat.

use crate::Driver;
use crate::arithmetic::Reply;
use fpria_encode::{Errors, RelationalEncoding};
use fpria_engine::{Finding, Outcome, Reason};

/// The sources of candidates, and how many each may give. The first is the likeliest, so it gets a
/// long second turn.
const SOURCES: [(Errors, &str, usize); 3] = [
    (Errors::None, "error-free", 12),
    (Errors::Absorbing, "absorbing", 12),
    (Errors::None, "error-free", 200),
];

/// For so many rounds the last place, whose lemmas are heavy, waits for the functions to be right.
const ROUGH_ROUNDS: usize = 256;

impl Driver<'_> {
    /// Looks for a model near one of the problem without rounding errors, and then for one that
    /// relies on absorption or infinities. It never refutes.
    pub fn guess(self) -> Outcome {
        let mut refuted = Vec::new();
        for (errors, mode, rounds) in SOURCES {
            match (!refuted.contains(&errors)).then(|| self.iterate(errors, mode, rounds)) {
                Some(Ok(Finding { model: None, .. })) => refuted.push(errors),
                Some(Err(Reason::Incomplete(_))) | None => {}
                Some(other) => return other,
            }
        }
        Err(Reason::Incomplete("no real model could be rounded to one of floats".to_owned()))
    }

    /// Refines the sound encoding until it is refuted, or one of its models rounds to a true one.
    pub fn refine(self) -> Outcome {
        self.iterate(Errors::Bounded, "refinement", usize::MAX)
    }

    /// A refutation from here is one of the encoding, and of the problem only if errors are bounded.
    fn iterate(&self, errors: Errors, mode: &'static str, rounds: usize) -> Outcome {
        let mut arithmetic = self.arithmetic();
        let formula = arithmetic.formula();
        let (problem, stop) = (self.problem, self.stop());
        let encoding = match self.analysis {
            Some(analysis) => {
                RelationalEncoding::starting_from(&formula, problem, analysis, errors, &stop)
            }
            None => RelationalEncoding::new(&formula, problem, errors, &stop),
        };
        let encoding = encoding.ok_or_else(|| self.interruption())?;
        arithmetic.load(&formula, &[]);
        if encoding.has_fine_rules() {
            arithmetic.persevere();
        }
        for round in 0..rounds {
            let reply = arithmetic.ask(&formula, self.signal, None)?;
            tracing::debug!(mode, round, %reply, "round finished");
            let (real_model, is_final) = match reply {
                Reply::Refuted => return Ok(Finding::refutation().by(mode, None)),
                Reply::Model(model) => (model, true),
                Reply::Near(model) => (model, false),
                Reply::GaveUp | Reply::OverBudget => {
                    return Err(Reason::Incomplete(
                        "the backend gave up on the relational encoding".to_owned(),
                    ));
                }
            };
            if let Some(model) = self.confirm(encoding.candidate(&real_model)) {
                return Ok(Finding::model(model).by(mode, None));
            }
            self.signal.check()?;
            let lemmas = match round < ROUGH_ROUNDS && arithmetic.is_closing_in() {
                true => encoding.refine_roughly(&real_model),
                false => encoding.refine(&real_model),
            };
            tracing::debug!(mode, lemmas, "model is spurious");
            if lemmas == 0 && is_final {
                break;
            }
        }
        Err(Reason::Incomplete(
            "the relational encoding has a model that no lemma rules out".to_owned(),
        ))
    }
}
