//! The interval extensions of the operators.
//!
//! Each encloses the result for any operands in its arguments and any rounding mode (Lemma 2).
//! `cargo xtask verify` proves that of these very functions.

use super::{Interval, Rounding};
use crate::{Expr, Facts, Formula};
use fpria_float::{Float, RoundingMode};

/// Bounds on an operation's exact result for finite operands, and what the other operands give.
struct Exact<'f> {
    low: Expr<'f>,
    high: Expr<'f>,
    /// Whether operands may give +∞, then -∞, with no overflow involved.
    may_give_infinity: [Expr<'f>; 2],
    /// Whether the result cannot be finite.
    is_infinite: Expr<'f>,
    may_be_invalid: Expr<'f>,
}

/// Builds intervals within one formula.
pub struct Algebra<'f> {
    formula: &'f Formula,
    /// The rounding operators that the intervals use.
    pub rounding: Rounding<'f>,
}

impl<'f> Algebra<'f> {
    /// An algebra that has used no format yet.
    pub fn new(formula: &'f Formula) -> Self {
        Self { formula, rounding: Rounding::new(formula) }
    }

    /// A constant.
    pub fn point(&self, value: &Float) -> Interval<'f> {
        let (bound, is_nan) = (
            self.formula.constant(fpria_precision::embed(value)),
            self.formula.constant(value.is_nan()),
        );
        let facts =
            Facts { format: value.format(), range: fpria_range::FloatRange::point(value.clone()) };
        Interval { low: bound, high: bound, may_be_nan: is_nan, only_nan: is_nan, facts }
    }

    /// The result of an operator that has no extension.
    pub fn anything(&self, facts: Facts) -> Interval<'f> {
        let limits = self.formula.limits(facts.format);
        let [may_be_nan, only_nan] = [true, false].map(|truth| self.formula.constant(truth));
        Interval {
            low: limits.minus_infinity,
            high: limits.plus_infinity,
            may_be_nan,
            only_nan,
            facts: Facts::none(facts.format),
        }
    }

    fn finish(
        &self,
        exact: Exact<'f>,
        operands: [&Interval<'f>; 2],
        mode: Option<RoundingMode>,
        facts: Facts,
    ) -> Interval<'f> {
        let limits = self.formula.limits(facts.format);
        let (plus, minus) = (limits.plus_infinity, limits.minus_infinity);
        let [may_give_plus, may_give_minus] = exact.may_give_infinity;
        let low = may_give_minus.select(
            minus,
            exact.is_infinite.select(plus, self.rounding.round(exact.low, false, mode, &facts)),
        );
        let high = may_give_plus.select(
            plus,
            exact.is_infinite.select(minus, self.rounding.round(exact.high, true, mode, &facts)),
        );
        let may_be_nan = self
            .formula
            .constant(facts.range.nan)
            .and(|| operands[0].may_be_nan | operands[1].may_be_nan | exact.may_be_invalid);
        Interval {
            low,
            high,
            may_be_nan,
            only_nan: operands[0].only_nan | operands[1].only_nan,
            facts,
        }
    }

    /// `fp.add`, in a known mode or in any.
    pub fn add(
        &self,
        x: &Interval<'f>,
        y: &Interval<'f>,
        mode: Option<RoundingMode>,
        facts: Facts,
    ) -> Interval<'f> {
        let opposed = |negative: bool| x.may_be_infinity(negative) & y.may_be_infinity(!negative);
        let exact = Exact {
            low: x.low + y.low,
            high: x.high + y.high,
            may_give_infinity: [false, true]
                .map(|negative| x.may_be_infinity(negative) | y.may_be_infinity(negative)),
            is_infinite: x.is_infinite() | y.is_infinite(),
            may_be_invalid: opposed(false) | opposed(true),
        };
        self.finish(exact, [x, y], mode, facts)
    }

    /// `fp.mul`, in a known mode or in any.
    pub fn mul(
        &self,
        x: &Interval<'f>,
        y: &Interval<'f>,
        mode: Option<RoundingMode>,
        facts: Facts,
    ) -> Interval<'f> {
        let ([low, high], from_x, from_y) =
            (x.times(y), x.infinities_scaled_by(y), y.infinities_scaled_by(x));
        let exact = Exact {
            low,
            high,
            may_give_infinity: [from_x[0] | from_y[0], from_x[1] | from_y[1]],
            is_infinite: x.is_infinite() | y.is_infinite(),
            may_be_invalid: x.may_be_infinite().and(|| y.may_be_zero())
                | y.may_be_infinite().and(|| x.may_be_zero()),
        };
        self.finish(exact, [x, y], mode, facts)
    }

    /// `fp.mul` of a float by itself, which cannot be negative.
    pub fn square(
        &self,
        x: &Interval<'f>,
        mode: Option<RoundingMode>,
        facts: Facts,
    ) -> Interval<'f> {
        let (size, never) = (
            if x.low.is(x.high) { x.clone() } else { x.abs(x.facts.clone()) },
            self.formula.constant(false),
        );
        let exact = Exact {
            low: size.low * size.low,
            high: size.high * size.high,
            may_give_infinity: [x.may_be_infinite(), never],
            is_infinite: x.is_infinite(),
            may_be_invalid: never,
        };
        self.finish(exact, [x, x], mode, facts)
    }

    /// `fp.div`, in a known mode or in any.
    pub fn div(
        &self,
        x: &Interval<'f>,
        y: &Interval<'f>,
        mode: Option<RoundingMode>,
        facts: Facts,
    ) -> Interval<'f> {
        // Bounds that straddle zero say nothing of the reciprocal, even if the float cannot be zero.
        let is_unbounded = y.zero().between(y.low, y.high);
        let low = y.may_be_infinity(false).select(y.zero(), y.high.reciprocal());
        let high = y.may_be_infinity(true).select(y.zero(), y.low.reciprocal());
        let reciprocal = Interval { low, high, ..y.clone() };
        let [low, high] = x.times(&reciprocal);
        let exact = Exact {
            low,
            high,
            may_give_infinity: x.infinities_scaled_by(y).map(|scaled| scaled | is_unbounded),
            is_infinite: x.is_infinite(),
            may_be_invalid: x.may_be_zero().and(|| y.may_be_zero())
                | x.may_be_infinite().and(|| y.may_be_infinite()),
        };
        self.finish(exact, [x, y], mode, facts)
    }

    /// `to_fp` from another format, in a known mode or in any.
    pub fn convert(
        &self,
        x: &Interval<'f>,
        mode: Option<RoundingMode>,
        facts: Facts,
    ) -> Interval<'f> {
        let may_give_infinity = [false, true].map(|negative| x.may_be_infinity(negative));
        if !x.facts.format.fits_in(facts.format) {
            let may_be_invalid = self.formula.constant(false);
            let exact = Exact {
                low: x.low,
                high: x.high,
                may_give_infinity,
                is_infinite: x.is_infinite(),
                may_be_invalid,
            };
            return self.finish(exact, [x, x], mode, facts);
        }
        // Widening is exact, and only moves the reals that stand for the infinities.
        let (from, to) = (x.limits(), self.formula.limits(facts.format));
        let is_possible = |negative| self.formula.constant(x.facts.range.has_infinity(negative));
        let moved = |bound: Expr<'f>| {
            let bound =
                is_possible(true).and(|| bound.below(from.min)).select(to.minus_infinity, bound);
            is_possible(false).and(|| bound.above(from.max)).select(to.plus_infinity, bound)
        };
        Interval { low: moved(x.low), high: moved(x.high), facts, ..*x }
    }
}
