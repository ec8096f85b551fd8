//! Algorithm 1: encode once, then solve at ever finer precisions.

use crate::Driver;
use fpria_backend::Verdict;
use fpria_encode::{Extension, Formula, IntervalEncoding, Rung};
use fpria_engine::{Finding, Outcome, Reason};
use std::collections::VecDeque;
use std::time::Duration;

/// What a rung may take at first. One that needs more goes to the back of the queue, with more.
const FIRST_BUDGET: Duration = Duration::from_millis(400);
const BUDGET_GROWTH: u32 = 4;

impl Driver<'_> {
    /// Solves one extension, on every rung or only on the exact one.
    pub fn climb(mut self, extension: Extension, use_ladder: bool) -> Outcome {
        let (formula, terms) = (Formula::default(), &self.problem.terms);
        let encoding = IntervalEncoding::new(&formula, self.problem, extension, &self.stop())
            .ok_or_else(|| self.interruption())?;
        let precisions =
            fpria_precision::rungs(terms.iter().filter_map(|term| terms.sort(term).format()));
        let skipped = if use_ladder { 0 } else { precisions.len() - 1 };
        let styles =
            [true, false].into_iter().filter(|&is_flat| !is_flat || encoding.can_be_flat());
        let rungs = styles.flat_map(|is_flat| {
            precisions[skipped..].iter().map(move |&precision| Rung { precision, is_flat })
        });
        let mut queue: VecDeque<_> = rungs.map(|rung| (rung, FIRST_BUDGET)).collect();
        let mode = extension.name();
        let mut gave_up = false;
        while let Some((rung, budget)) = queue.pop_front() {
            self.session.load(formula.logic(), &encoding.script(rung));
            let verdict = self.session.check(self.signal, (!queue.is_empty()).then_some(budget))?;
            tracing::debug!(mode, %rung.precision, rung.is_flat, ?verdict, "rung finished");
            match verdict {
                Verdict::Unsat if extension == Extension::Weak => {
                    return Ok(Finding::refutation().by(mode, Some(rung.precision)));
                }
                Verdict::Sat => {
                    let candidates = encoding.candidates(&self.real_model(&formula)?);
                    if let Some(model) = candidates.into_iter().find_map(|each| self.confirm(each))
                    {
                        return Ok(Finding::model(model).by(mode, Some(rung.precision)));
                    }
                }
                Verdict::OverBudget => queue.push_back((rung, budget * BUDGET_GROWTH)),
                // A looser strong extension has no model either.
                Verdict::Unsat => queue.retain(|(other, _)| {
                    !other.precision.fits_in(rung.precision) || other.is_flat != rung.is_flat
                }),
                _ => gave_up = true,
            }
        }
        Err(Reason::Incomplete(match (gave_up, extension) {
            (true, _) => format!("the backend gave up on the {mode} extension"),
            (_, Extension::Weak) => {
                "the weak extension has a model that is not one of floats".to_owned()
            }
            (_, Extension::Strong) => "the strong extension gave no model".to_owned(),
        }))
    }
}
