//! One check from start to end: lower, solve, review the candidate, and repeat with what it broke.

mod cases;
mod goal;
mod horn;
mod induction;
mod parts;
mod rounds;
mod selectors;

use crate::conclusion::Conclusion;
use crate::limits::Limits;
use crate::race::{Halt, Kept, Race};
use crate::{Engine, Options, Reason, Report};
use fpria_ast::{Term, Terms};
use fpria_horn::System;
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
    let start = Instant::now();
    let may_be_horn = options.is_query
        || (options.engines.contains(&Engine::Horn) && System::is_plausible(terms, formulas));
    let (conclusion, mut report) = match may_be_horn.then(|| System::read(terms, formulas)) {
        Some(Ok(system)) => horn::decide(system, terms, formulas, options, limits, kept),
        Some(Err(cause)) if options.is_query => {
            (limits.check().and(Err(Reason::Incomplete(cause.to_string()))), Report::default())
        }
        _ => ordinary(terms, formulas, options, limits, kept, None),
    };
    report.checked = matches!(&conclusion, Ok(Conclusion::Satisfied(it)) if it.is_checked);
    report.time = start.elapsed();
    (conclusion, report)
}

/// Decides any formulas, by `end` if there is one.
fn ordinary(
    terms: &Arc<Terms>,
    formulas: &[Term],
    options: &Options,
    limits: &Limits,
    kept: &mut Kept,
    end: Option<Instant>,
) -> (Result<Conclusion, Reason>, Report) {
    let mut race = Race::new(terms, formulas, options, limits, kept);
    let conclusion = match rounds::solve(&mut race, terms, formulas, end, 0) {
        Ok(conclusion) | Err(Halt::HandedOff(conclusion)) => Ok(conclusion),
        Err(Halt::GaveUp(reason)) => race.await_hand_off(reason, end),
        Err(Halt::Limit(reason)) => Err(reason),
        Err(Halt::OverBudget) => Err(Reason::Timeout),
    };
    let conclusion = limits.ensure_unbroken().and(conclusion);
    let report = race.finish(conclusion.as_ref().err());
    (conclusion, report)
}
