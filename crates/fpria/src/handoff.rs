//! The engine that passes a script to a backend's own theories.

use crate::race::Conclusion;
use crate::{Backend, Options, Reason};
use fpria_ast::{Model, Op, Printer, Term, Terms};
use fpria_backend::{Session, Verdict};
use fpria_engine::Signal;
use fpria_smtlib::quote_symbol;

/// A script with parts that only a backend understands.
#[derive(Clone, Debug)]
pub struct Foreign {
    /// Every declaration and assertion, as it was written.
    pub script: String,
    /// The declared variables of sorts that we know.
    pub variables: Vec<Term>,
    /// What the first such part is.
    pub cause: String,
}

/// A backend that has its own theory of floats.
pub fn find_backend(options: &Options) -> Result<fpria_backend::Backend, Reason> {
    match options.backend {
        Some(chosen) if !chosen.knows_floats() => Err(Reason::Incomplete(format!(
            "{} has no theory of floats to hand off to",
            chosen.name()
        ))),
        _ => options.find_backend(&[Backend::Z3, Backend::Cvc5]),
    }
}

pub fn hand_off(
    terms: &Terms,
    formulas: &[Term],
    foreign: Option<&Foreign>,
    mut session: Session,
    signal: &Signal,
) -> Result<Conclusion, Reason> {
    let is_partial = |term: Term| terms.op(term).partial_arity().is_some();
    let (asked, symbols): (Vec<Term>, Vec<String>) = match foreign {
        Some(foreign) => {
            session.load("ALL", &foreign.script);
            foreign
                .variables
                .iter()
                .map(|&each| {
                    (each, quote_symbol(terms.name(each).unwrap_or_default()).into_owned())
                })
                .unzip()
        }
        None => {
            // The backend's choices for unspecified results are part of its model.
            let asked: Vec<Term> = terms
                .reachable(formulas)
                .into_iter()
                .filter(|&each| terms.op(each) == Op::Variable || is_partial(each))
                .collect();
            let (mut printer, mut script) = (Printer::anonymous(), String::new());
            let mut expressions =
                printer.expressions(terms, &[formulas, &asked].concat(), &mut script);
            script.extend(
                expressions.drain(..formulas.len()).map(|formula| format!("(assert {formula})\n")),
            );
            session.load("ALL", &script);
            (asked, expressions)
        }
    };
    match session.check(signal, None)? {
        Verdict::Unsat => return Ok(Conclusion::refutation()),
        Verdict::Sat => {}
        _ => return Err(Reason::Incomplete(format!("{} gave up", session.solver().name()))),
    }

    let mut model = Model::default();
    for (term, value) in asked.into_iter().zip(session.values(&symbols, signal)?) {
        let (Some(value), arguments) = (value, terms.arguments(term)) else { continue };
        let value = if terms.sort(term) == crate::Sort::Real {
            value.to_rational().map_or(value, Into::into)
        } else {
            value
        };
        if arguments.is_empty() {
            model.set(term, value);
        } else if let Ok(known) = model.evaluate_all(terms, arguments) {
            model.choose(
                terms.op(term),
                arguments.iter().map(|each| known[each].clone()).collect(),
                value,
            );
        }
    }
    // In a foreign script those choices have no names to ask for, so what may depend on them is
    // left to the backend.
    let mut unchecked = std::collections::HashSet::new();
    for term in terms.reachable(formulas).into_iter().filter(|_| foreign.is_some()) {
        if is_partial(term) || terms.arguments(term).iter().any(|each| unchecked.contains(each)) {
            unchecked.insert(term);
        }
    }
    let checkable: Vec<Term> =
        formulas.iter().copied().filter(|each| !unchecked.contains(each)).collect();
    if !model.satisfies(terms, &checkable) {
        return Err(Reason::Backend(format!(
            "the exact evaluator could not confirm {}'s model",
            session.solver().name()
        )));
    }
    Ok(Conclusion::model(model, foreign.map(|_| session)))
}
