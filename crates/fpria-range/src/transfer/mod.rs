//! What an operator's result can be, given its arguments, and the other way round.
//!
//! `tests/transfer.rs` checks both directions against the evaluator.

mod arithmetic;
mod bits;
mod compare;
mod function;
mod inverse;
mod logic;
mod number;

use crate::Range;
use crate::view::View;
use fpria_ast::{Op, Term, Undefined, Value, operate};
use fpria_float::Carrier;
use smallvec::SmallVec;

/// Bounds on some of a term's arguments.
pub type Bounds<C> = SmallVec<[(Term, Range<C>); 3]>;

/// A range that holds `term`'s value whenever its arguments are in theirs.
pub fn forward<C: Carrier>(ranges: &View<C>, term: Term) -> Range<C> {
    let terms = ranges.terms();
    let (op, arguments, sort) = (terms.op(term), terms.arguments(term), terms.sort(term));
    let over_floats = || arguments.first().and_then(|&first| terms.sort(first).format());
    let exact = match (op, sort.format()) {
        (Op::Not | Op::And | Op::Or | Op::Ite, _) => Some(logic::forward(ranges, op, arguments)),
        (Op::Eq | Op::FpEq | Op::FpLeq | Op::FpLt | Op::FpIs(_), _) => Some(match over_floats() {
            Some(format) => Range::Choices(compare::forward(ranges, format, op, arguments)),
            None => {
                on_points(ranges, term).unwrap_or_else(|| logic::forward(ranges, op, arguments))
            }
        }),
        (Op::Real(it), _) => on_points(ranges, term)
            .or_else(|| Some(Range::Number(function::forward(ranges, it, arguments)))),
        (Op::FpRem | Op::FpMin | Op::FpMax, _) => on_points(ranges, term),
        _ => None,
    };
    exact
        .or_else(|| arithmetic::forward(ranges, sort.format()?, op, arguments).map(Range::Float))
        .or_else(|| on_points(ranges, term))
        .or_else(|| bits::forward(ranges, sort, op, arguments))
        .or_else(|| number::forward(ranges, sort, op, arguments))
        .unwrap_or_else(|| Range::full(sort))
}

/// Ranges that the arguments must be in for `term` to be in its own.
pub fn backward<C: Carrier>(ranges: &View<C>, term: Term) -> Bounds<C> {
    let terms = ranges.terms();
    let (op, arguments, result) = (terms.op(term), terms.arguments(term), ranges.get(term));
    if let Some(fallback) = fallback(ranges, term)
        && evaluate(ranges, term) == Some(Err(Undefined::Unspecified))
    {
        return Bounds::from_iter([(fallback, result.clone())]);
    }
    let over_floats = arguments.first().and_then(|&first| terms.sort(first).format());
    match (op, over_floats, result.decided()) {
        (Op::Eq | Op::FpEq | Op::FpLeq | Op::FpLt | Op::FpIs(_), Some(format), Some(truth)) => {
            compare::backward(ranges, format, op, arguments, truth)
        }
        (Op::Real(it), ..) => function::backward(ranges, it, arguments, result.number()),
        (Op::Not | Op::And | Op::Or | Op::Ite | Op::Eq, ..) => {
            logic::backward(ranges, op, arguments, result)
        }
        _ => terms
            .sort(term)
            .format()
            .and_then(|format| {
                inverse::backward(ranges, format, op, arguments, &ranges.float(term))
            })
            .or_else(|| bits::backward(ranges, term))
            .unwrap_or_else(|| number::backward(ranges, term)),
    }
}

/// Whether the arguments' ranges keep a partial operator on reals from its fallback.
pub fn is_specified<C: Carrier>(ranges: &View<C>, term: Term) -> bool {
    match (ranges.terms().op(term), ranges.terms().arguments(term)) {
        (Op::FpToReal, &[x, ..]) => ranges.float(x).finite_bounds().is_some(),
        (Op::Div, &[_, y, ..]) => !ranges.get(y).number().has_zero(),
        (Op::Real(it), arguments) => {
            it.admits(&function::operands(ranges, it, arguments)) == Some(true)
        }
        _ => false,
    }
}

/// The evaluator's result, if the arguments that matter have one value each.
fn evaluate<C: Carrier>(ranges: &View<C>, term: Term) -> Option<Result<Value, Undefined>> {
    let terms = ranges.terms();
    let (op, arguments) = (terms.op(term), terms.arguments(term));
    let point = |&each: &Term| {
        terms.value(each).cloned().or_else(|| ranges.get(each).only_member(terms.sort(each)))
    };
    let operands = &arguments[..op.partial_arity().unwrap_or(arguments.len())];
    let values: SmallVec<[Value; 3]> = operands.iter().map(point).collect::<Option<_>>()?;
    Some(operate(op, &values.iter().collect::<SmallVec<[_; 3]>>()))
}

/// The argument that gives a partial operator's result where that is unspecified.
fn fallback<C: Carrier>(ranges: &View<C>, term: Term) -> Option<Term> {
    ranges.terms().arguments(term).get(ranges.terms().op(term).partial_arity()?).copied()
}

fn on_points<C: Carrier>(ranges: &View<C>, term: Term) -> Option<Range<C>> {
    match evaluate(ranges, term)? {
        Err(Undefined::Unspecified) => Some(ranges.get(fallback(ranges, term)?).clone()),
        result => result.ok().map(|value| Range::of(&value)),
    }
}
