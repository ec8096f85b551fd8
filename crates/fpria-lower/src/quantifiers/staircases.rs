//! Gives a function that a universal may want to be monotone a step at each known point.
//!
//! A table with one default is monotone only if it is constant, so its instances would never end.

use super::Quantifiers;
use fpria_ast::{Evaluator, Model, Op, Term, Terms, Value};
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::slice::from_ref;

/// A function with more points stays a table.
const MAX_STEPS: usize = 256;

/// The functions of one argument that a universal applies to two variables that it compares.
fn ordered_functions(terms: &Terms, binder: Term) -> Vec<Term> {
    let below = terms.open_terms(terms.binding(binder).1);
    let calls = Vec::from_iter(
        below.iter().filter(|&&it| terms.op(it) == Op::Apply).map(|&it| terms.arguments(it)),
    );
    let orders =
        below.iter().filter(|&&it| matches!(terms.op(it), Op::Leq | Op::Lt | Op::FpLeq | Op::FpLt));
    let sides = orders
        .map(|&it| terms.arguments(it))
        .filter(|it| it.iter().all(|&side| terms.op(side) == Op::Bound));
    let functions = sides.flat_map(|sides| {
        let of_both =
            |call: &&&[Term]| call[1..] == sides[..1] && calls.contains(&&[call[0], sides[1]][..]);
        Vec::from_iter(calls.iter().filter(of_both).map(|call| call[0]))
    });
    functions.filter(|&it| terms.op(it) == Op::Variable).collect()
}

fn order(first: &Value, second: &Value) -> Ordering {
    match (first, second) {
        (Value::Float(x), Value::Float(y)) => x.total_cmp(y),
        _ => first.to_rational().cmp(&second.to_rational()),
    }
}

impl Quantifiers {
    /// Changes such functions between the points at which any term applies them.
    pub fn add_staircases(&mut self, terms: &mut Terms, model: &mut Model) {
        let functions = BTreeSet::from_iter(
            self.universals.iter().flat_map(|it| ordered_functions(terms, it.binder)),
        );
        for function in functions {
            let points = self.points(terms, model, function).filter(|it| it.len() <= MAX_STEPS);
            if let Some(lambda) = points.and_then(|it| staircase(terms, &it)) {
                model.define(function, lambda);
            }
        }
    }

    /// The arguments in ascending order, each with its result.
    fn points(&mut self, terms: &Terms, model: &Model, function: Term) -> Option<Vec<[Value; 2]>> {
        let mut values = model.definition(function).is_none().then(|| Evaluator::new(model))?;
        let is_call =
            |&&it: &&Term| terms.op(it) == Op::Apply && terms.arguments(it)[0] == function;
        let point = |&call: &Term| {
            Some([
                values.value(terms, terms.arguments(call)[1]).ok()?,
                values.value(terms, call).ok()?,
            ])
        };
        let mut points: Vec<_> =
            self.ground_terms(terms).iter().filter(is_call).map(point).collect::<Option<_>>()?;
        points.sort_by(|first, second| order(&first[0], &second[0]));
        points.dedup();
        Some(points)
    }
}

/// The lambda that has the result of the last point at or before its argument, or else of the first.
fn staircase(terms: &mut Terms, points: &[[Value; 2]]) -> Option<Term> {
    // The order of floats has no place for NaN, and just one for both zeros.
    let is_nan = |it: &&[Value; 2]| it[0].as_float().is_some_and(|it| it.is_nan());
    let is_apart =
        |it: &&[Value; 2]| it[0].as_float().is_some_and(|it| it.is_nan() || it.is_zero());
    let mut steps = points.iter().filter(|it| !is_nan(it));
    let [start, lowest] = steps.next()?;
    let (x, mut body) = (terms.bound(start.sort()), terms.constant(lowest.clone()));
    let order = if start.as_float().is_some() { Op::FpLeq } else { Op::Leq };
    for step in steps {
        let [start, result] = step.clone().map(|it| terms.constant(it));
        let is_past = terms.build(order, &[start, x]);
        body = terms.build(Op::Ite, &[is_past, result, body]);
    }
    let body = terms.case_split(
        &[x],
        points.iter().filter(is_apart).map(|it| (from_ref(&it[0]), &it[1])),
        body,
    );
    Some(terms.function_of(&[x], body))
}
