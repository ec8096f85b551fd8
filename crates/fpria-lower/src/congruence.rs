//! Equal arguments give equal results. Each such lemma waits for a candidate that breaks it.

use fpria_ast::{Evaluator, Op, Term, Terms, Undefined, Value, operate};
use rustc_hash::FxHashMap;

/// Arguments and a result.
pub type Application<'a> = (&'a [Term], Term);

pub fn lemma(terms: &mut Terms, first: Application<'_>, second: Application<'_>) -> Term {
    let pairs = first.0.iter().zip(second.0);
    let alike: Vec<Term> = pairs.map(|(&own, &other)| terms.build(Op::Eq, &[own, other])).collect();
    let (premise, conclusion) =
        (terms.build(Op::And, &alike), terms.build(Op::Eq, &[first.1, second.1]));
    crate::implication(terms, premise, conclusion)
}

pub fn of_twins(terms: &mut Terms, twins: [Term; 2]) -> Term {
    let [first, second] = twins.map(|each| terms.arguments(each).to_vec());
    lemma(terms, (&first, twins[0]), (&second, twins[1]))
}

/// The pairs of terms below `assertions` whose results are unspecified for the same operator and
/// values. An engine is free to give them different results, which the model could not keep.
pub fn unspecified_twins(
    terms: &Terms,
    assertions: &[Term],
    values: &mut Evaluator,
) -> Vec<[Term; 2]> {
    let (mut latest, mut twins) = (FxHashMap::default(), Vec::new());
    for term in terms.reachable(assertions) {
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        if op.partial_arity() == Some(arguments.len())
            && let Ok(key) = arguments
                .iter()
                .map(|&it| values.value(terms, it))
                .collect::<Result<Vec<Value>, _>>()
            && operate(op, &key.iter().collect::<Vec<_>>()) == Err(Undefined::Unspecified)
        {
            twins.extend(latest.insert((op, key), term).map(|earlier| [earlier, term]));
        }
    }
    twins
}

/// Each partial operation with the few before it that have the same operator and operand sorts.
pub fn unspecified_neighbours(terms: &Terms, assertions: &[Term]) -> Vec<[Term; 2]> {
    const NEIGHBOURS: usize = 16;
    let (mut earlier, mut pairs) = (FxHashMap::<_, Vec<Term>>::default(), Vec::new());
    for term in terms.reachable(assertions) {
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        if op.partial_arity() == Some(arguments.len()) {
            let others =
                earlier.entry((op, arguments.last().map(|&it| terms.sort(it)))).or_default();
            pairs.extend(others.iter().rev().take(NEIGHBOURS).map(|&other| [other, term]));
            others.push(term);
        }
    }
    pairs
}
