//! One check from start to end: lower, solve, review the candidate, and repeat with what it broke.

mod cases;
mod goal;
mod induction;
mod parts;
mod rounds;
mod selectors;

use crate::conclusion::Conclusion;
use crate::limits::Limits;
use crate::race::{Halt, Kept, Race};
use crate::{Options, Reason, Report};
use fpria_ast::{Term, Terms};
use std::sync::Arc;
use std::time::Instant;

/// If the pool has a watch, it must be that of `limits`.
pub fn decide(
    terms: &Arc<Terms>,
    formulas: &[Term],
    options: &Options,
    limits: &Limits,
    kept: &mut Kept,
) -> (Result<Conclusion, Reason>, Report) {
    let (start, mut race) = (Instant::now(), Race::new(terms, formulas, options, limits, kept));
    let conclusion = match rounds::solve(&mut race, terms, formulas, None, 0) {
        Ok(conclusion) | Err(Halt::HandedOff(conclusion)) => Ok(conclusion),
        Err(Halt::GaveUp(reason)) => race.await_hand_off(reason),
        Err(Halt::Limit(reason)) => Err(reason),
        Err(Halt::OverBudget) => Err(Reason::Timeout),
    };
    let conclusion = limits.ensure_unbroken().and(conclusion);
    let mut report = race.finish(conclusion.as_ref().err());
    report.checked = matches!(&conclusion, Ok(Conclusion::Satisfied(it)) if it.is_checked);
    report.time = start.elapsed();
    (conclusion, report)
}
