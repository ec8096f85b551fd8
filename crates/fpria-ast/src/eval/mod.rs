//! What each operator means. Every `sat` rests on this module.

mod arithmetic;
mod bit_vector;
mod float;
mod real;
mod structure;

pub use real::Knowledge;

use crate::{Op, Value};

/// Why an operation has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undefined {
    /// SMT-LIB leaves the result to the model.
    Unspecified,
    /// A value would exceed the size limit.
    TooLarge,
    /// The operator does not take such values.
    IllSorted,
    /// It has a quantifier, or an operator of a theory that we do not interpret.
    Opaque,
    /// It rests on a part of another solver's model that could not be read.
    Unread,
    /// The pool's [`Watch`](crate::Watch) has tripped.
    Stopped,
    /// It is not known to be rational, or no enclosure of such a number settles it.
    Inexact,
}

/// Applies an operator to values, exactly.
pub fn operate(op: Op, arguments: &[&Value]) -> Result<Value, Undefined> {
    if op.partial_arity().is_some_and(|arity| arguments.len() > arity)
        && let Some((&fallback, operands)) = arguments.split_last()
    {
        return match operate(op, operands) {
            Err(Undefined::Unspecified) => Ok(fallback.clone()),
            result => result,
        };
    }
    let is_true = |value: &&Value| **value == Value::Bool(true);
    match (op, arguments) {
        (Op::Not, [only]) => Ok((!is_true(only)).into()),
        (Op::And, _) => Ok(arguments.iter().all(is_true).into()),
        (Op::Or, _) => Ok(arguments.iter().any(is_true).into()),
        (Op::Eq, [left, right]) => Ok((left == right).into()),
        (Op::Ite, &[condition, then, otherwise]) => {
            Ok(if is_true(&condition) { then } else { otherwise }.clone())
        }
        (Op::Other(_), _) => Err(Undefined::Opaque),
        (Op::Real(function), _) => real::operate(function, arguments),
        _ if op.is_structural() => structure::operate(op, arguments),
        (Op::Bv(op), _) => bit_vector::operate(op, arguments).ok_or(Undefined::IllSorted),
        (_, [Value::Int(_) | Value::Real(_), ..]) => arithmetic::operate(op, arguments),
        (_, [Value::Mode(mode), operands @ ..]) => float::operate_rounded(op, *mode, operands),
        _ => float::operate(op, arguments),
    }
}
