//! The engine that passes the formulas to a backend's own theories.
//!
//! The backend only gets terms that we printed, under names of our own.

mod dialect;
mod request;
mod trust;

use crate::conclusion::{Conclusion, Solution};
use crate::{Options, Reason};
use fpria_ast::{Evaluator, Op, Term, Terms};
use fpria_backend::{Session, Verdict};
use fpria_engine::Signal;
use request::{Reading, Request};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Fails if the user has chosen a backend without a theory of floats.
pub fn ensure_floats(options: &Options) -> Result<(), Reason> {
    match options.backend {
        Some(chosen) if !chosen.knows_floats() => Err(Reason::Incomplete(format!(
            "{} has no theory of floats to hand off to",
            chosen.name()
        ))),
        _ => Ok(()),
    }
}

/// Fails if the formulas have an elementary function, other than one that spells out a backend's `^`.
pub fn ensure_plain_reals(terms: &Terms, formulas: &[Term]) -> Result<(), Reason> {
    if !terms.has_functions() {
        return Ok(());
    }
    let (mut pending, mut seen) = (formulas.to_vec(), FxHashSet::default());
    while let Some(term) = pending.pop() {
        if matches!(terms.op(term), Op::Real(_)) {
            let cause =
                "elementary functions are not handed off, since backends differ on their domains";
            return Err(Reason::Incomplete(cause.to_owned()));
        }
        let parts = terms.arguments(terms.plain_power(term).unwrap_or(term));
        pending.extend(parts.iter().filter(|&&it| seen.insert(it)));
    }
    Ok(())
}

pub fn hand_off(
    terms: &Terms,
    formulas: &[Term],
    mut session: Session,
    signal: &Signal,
) -> Result<Conclusion, Reason> {
    ensure_plain_reals(terms, formulas)?;
    let (mut terms, name) = (terms.clone(), session.solver().name());
    let formulas = fpria_lower::name_witnesses(&mut terms, formulas);
    let request = Request::new(&mut terms, &formulas);
    if terms.is_stopped() {
        return Err(Reason::Cancelled);
    }
    session.load("ALL", &request.script);
    match session.check(signal, None)? {
        Verdict::Unsat => {
            return trust::ensure(&terms, &formulas, &mut session, signal)
                .map(|()| Conclusion::Refuted);
        }
        Verdict::Sat if request.only_refutes => {
            return Err(Reason::Incomplete(format!(
                "{name}'s model would not be one of the question"
            )));
        }
        Verdict::Sat => {}
        _ => return Err(Reason::Incomplete(format!("{name} gave up"))),
    }
    let conjuncts = fpria_lower::conjuncts(&mut terms, &formulas);
    let replies = request.ask(&mut terms, &mut session, signal)?;
    for reading in [Reading::Completed, Reading::Literal] {
        let model = request.model(&mut terms, &replies, reading);
        let mut values = Evaluator::new(&model);
        let truths: Vec<_> = conjuncts.iter().map(|&it| values.truth(&terms, it)).collect();
        // Whatever was made up for a model that holds is as good as the backend's own choice.
        let is_checked = truths.iter().all(|&truth| truth == Some(true));
        if truths.contains(&Some(false)) {
            break;
        } else if is_checked || reading == Reading::Literal {
            if !is_checked {
                trust::ensure(&terms, &formulas, &mut session, signal)?;
            }
            let solution =
                Solution { model, terms: Arc::new(terms), is_checked, has_invariants: false };
            return Ok(Conclusion::Satisfied(solution.into()));
        }
    }
    Err(Reason::Backend(format!("the exact evaluator could not confirm {name}'s model")))
}
