//! The elementary functions.

use super::Bounds;
use crate::view::View;
use crate::{Enclosure, Range};
use fpria_ast::Term;
use fpria_float::Carrier;
use fpria_real::{Function, Interval};
use smallvec::SmallVec;

impl From<Enclosure> for Interval {
    fn from(Enclosure { low, high }: Enclosure) -> Self {
        Self { low, high }
    }
}

impl From<Interval> for Enclosure {
    fn from(Interval { low, high }: Interval) -> Self {
        Self { low, high }
    }
}

/// The ranges of the arguments, without any fallback.
pub fn operands<C: Carrier>(
    ranges: &View<C>,
    function: Function,
    arguments: &[Term],
) -> SmallVec<[Interval; 2]> {
    arguments.iter().take(function.arity()).map(|&it| ranges.get(it).number().into()).collect()
}

pub fn forward<C: Carrier>(ranges: &View<C>, function: Function, arguments: &[Term]) -> Enclosure {
    let operands = operands(ranges, function, arguments);
    let fallback =
        arguments.get(function.arity()).map_or(Interval::ANY, |&it| ranges.get(it).number().into());
    Enclosure::from(match function.admits(&operands) {
        Some(true) => function.over(&operands),
        Some(false) => fallback,
        None => function.over(&operands).hull(fallback),
    })
}

pub fn backward<C: Carrier>(
    ranges: &View<C>,
    function: Function,
    arguments: &[Term],
    result: Enclosure,
) -> Bounds<C> {
    let values = Interval::from(result).meet(function.range());
    let bound = match function.admits(&operands(ranges, function, arguments)) {
        Some(false) => arguments.get(function.arity()).map(|&fallback| (fallback, result.into())),
        Some(true) if values.is_empty() => None,
        Some(true) if function == Function::Sqrt => Some((arguments[0], values.square())),
        Some(true) => function.inverse().map(|inverse| (arguments[0], inverse.over(&[values]))),
        None => None,
    };
    bound.map(|(term, values)| (term, Range::Number(values.into()))).into_iter().collect()
}
