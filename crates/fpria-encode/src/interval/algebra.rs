//! The interval extensions of the operators.
//!
//! Each encloses the result for any operands in its arguments and any rounding mode (Lemma 2).
//! `cargo xtask verify` proves that of these very functions.

use crate::formula::{Limits, per_format};
use crate::{Expr, Facts, Formula};
use fpria_ast::Value;
use fpria_float::{Float, Format, RoundingMode};
use fpria_precision::ErrorModel;
use num_rational::BigRational;
use num_traits::One;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// A set of floats: those whose [embedding](fpria_precision::embed) is from `low` to `high`, unless
/// `only_nan` holds, and NaN if `may_be_nan` holds.
#[derive(Clone)]
pub struct Interval<'f> {
    /// The lower bound.
    pub low: Expr<'f>,
    /// The upper bound.
    pub high: Expr<'f>,
    /// Whether NaN is a member.
    pub may_be_nan: Expr<'f>,
    /// Whether NaN is the only member.
    pub only_nan: Expr<'f>,
    /// What is known of the float without solving anything.
    pub facts: Facts,
}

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

/// One format's error parameters, which stay symbols until a rung is chosen.
#[derive(Clone, Copy)]
struct Parameters<'f> {
    shrink: Expr<'f>,
    grow: Expr<'f>,
    absolute: Expr<'f>,
}

const PARAMETER_NAMES: [&str; 3] = ["shrink", "grow", "em"];

/// Builds intervals within one formula.
pub struct Algebra<'f> {
    formula: &'f Formula,
    parameters: RefCell<BTreeMap<Format, Parameters<'f>>>,
}

impl<'f> Interval<'f> {
    pub(super) fn formula(&self) -> &'f Formula {
        self.low.formula()
    }

    pub(super) fn limits(&self) -> Limits<'f> {
        self.formula().limits(self.facts.format)
    }

    pub(super) fn zero(&self) -> Expr<'f> {
        self.formula().integer(0)
    }

    pub(super) fn may_be_infinity(&self, negative: bool) -> Expr<'f> {
        let is_possible = self.formula().constant(self.facts.range.has_infinity(negative));
        is_possible.and(|| {
            if negative {
                self.low.below(self.limits().min)
            } else {
                self.high.above(self.limits().max)
            }
        })
    }

    pub(super) fn may_be_infinite(&self) -> Expr<'f> {
        self.may_be_infinity(false) | self.may_be_infinity(true)
    }

    pub(super) fn is_infinite(&self) -> Expr<'f> {
        let is_possible =
            |negative| self.formula().constant(self.facts.range.has_infinity(negative));
        is_possible(false).and(|| self.low.above(self.limits().max))
            | is_possible(true).and(|| self.high.below(self.limits().min))
    }

    pub(super) fn may_be_zero(&self) -> Expr<'f> {
        self.formula()
            .constant(self.facts.range.has_zero())
            .and(|| self.zero().between(self.low, self.high))
    }

    /// Whether a member may have this sign. A zero has no known sign.
    fn may_have_sign(&self, negative: bool) -> Expr<'f> {
        let is_possible = self.formula().constant(!self.facts.has_sign(!negative));
        is_possible.and(|| {
            if negative { self.low.at_most(self.zero()) } else { self.high.at_least(self.zero()) }
        })
    }

    /// `fp.neg`
    pub fn negated(&self) -> Self {
        Self { low: -self.high, high: -self.low, facts: self.facts.negated(), ..*self }
    }

    /// `fp.abs`, with `facts` about the result.
    pub fn abs(&self, facts: Facts) -> Self {
        let high = self.high.max(-self.low);
        let low =
            if self.low.is(self.high) { high } else { self.low.max(-self.high).max(self.zero()) };
        Self { low, high, facts, ..*self }
    }

    /// Bounds on the product of a number and a finite member.
    fn times_number(&self, number: Expr<'f>) -> [Expr<'f>; 2] {
        let keeps_order = number.at_least(self.zero());
        let (by_low, by_high) = (number * self.low, number * self.high);
        [keeps_order.select(by_low, by_high), keeps_order.select(by_high, by_low)]
    }

    /// Bounds on the product of two finite members.
    fn times(&self, other: &Self) -> [Expr<'f>; 2] {
        if other.low.is(other.high) && (other.low.is_constant() || !self.low.is(self.high)) {
            return self.times_number(other.low);
        }
        let (by_low, by_high) = (other.times_number(self.low), other.times_number(self.high));
        match (other.facts.has_sign(false), other.facts.has_sign(true)) {
            (true, _) => [by_low[0], by_high[1]],
            (_, true) => [by_high[0], by_low[1]],
            _ => [by_low[0].min(by_high[0]), by_low[1].max(by_high[1])],
        }
    }

    /// Whether an infinite member, scaled by a member of `other`, may give +∞, then -∞.
    fn infinities_scaled_by(&self, other: &Self) -> [Expr<'f>; 2] {
        [false, true].map(|negative| {
            let with =
                |own: bool| self.may_be_infinity(own).and(|| other.may_have_sign(own != negative));
            with(false) | with(true)
        })
    }
}

impl<'f> Algebra<'f> {
    /// An algebra that has used no format yet.
    pub fn new(formula: &'f Formula) -> Self {
        Self { formula, parameters: RefCell::default() }
    }

    /// The error parameters that have been used, with their names and their values on a rung.
    pub fn parameters(&self, rung: Format) -> Vec<(Expr<'f>, String, Value)> {
        let of_format = |(&format, parameters): (&Format, &Parameters<'f>)| {
            let (model, one) = (ErrorModel::new(format, rung), BigRational::one());
            let values = [&one - model.relative(), &one + model.relative(), model.absolute()];
            let symbols = [parameters.shrink, parameters.grow, parameters.absolute];
            symbols.into_iter().zip(PARAMETER_NAMES).zip(values).map(
                move |((symbol, name), value)| (symbol, per_format(name, format), value.into()),
            )
        };
        self.parameters.borrow().iter().flat_map(of_format).collect()
    }

    /// The commands that give the error parameters their values on a rung.
    pub fn definitions(&self, rung: Format) -> String {
        self.parameters(rung)
            .iter()
            .map(|(_, name, value)| format!("(define-fun {name} () Real {value})\n"))
            .collect()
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

    /// `exact` moved down or up by the largest rounding error, as if there were no overflow.
    pub(super) fn widen(&self, exact: Expr<'f>, upward: bool, facts: &Facts) -> Expr<'f> {
        let format = facts.format;
        let Parameters { shrink, grow, absolute } =
            *self.parameters.borrow_mut().entry(format).or_insert_with(|| {
                let [shrink, grow, absolute] =
                    PARAMETER_NAMES.map(|name| self.formula.parameter(&per_format(name, format)));
                Parameters { shrink, grow, absolute }
            });
        let for_sign =
            |negative: bool| exact.scaled(if upward != negative { grow } else { shrink });
        let scaled = match [false, true].into_iter().find(|&negative| facts.has_sign(negative)) {
            Some(negative) => for_sign(negative),
            None => exact.at_least(self.formula.integer(0)).select(for_sign(false), for_sign(true)),
        };
        if upward { scaled + absolute } else { scaled - absolute }
    }

    /// The rounding operators: a bound on the rounded value, given one on the exact value.
    pub fn round(
        &self,
        exact: Expr<'f>,
        upward: bool,
        mode: Option<RoundingMode>,
        facts: &Facts,
    ) -> Expr<'f> {
        let limits = self.formula.limits(facts.format);
        let ends = [(limits.max, limits.plus_infinity), (limits.min, limits.minus_infinity)];
        let ((outer, outer_infinity), (inner, inner_infinity)) =
            (ends[usize::from(!upward)], ends[usize::from(upward)]);
        let passes = |value: Expr<'f>, limit, upward| {
            if upward { value.above(limit) } else { value.below(limit) }
        };
        let widened = self.widen(exact, upward, facts);
        let mut bound = widened;
        // Directed rounding turns any overflow into the largest float, so no bound may pass that,
        // unless the mode is known to give an infinity.
        if facts.may_overflow(upward) {
            let is_certain =
                self.formula.constant(mode.is_some_and(|mode| mode.overflows_to_infinity(upward)));
            let clamped = is_certain
                .and(|| !passes(exact, inner_infinity, upward))
                .select(inner_infinity, inner);
            bound = passes(widened, inner, !upward).select(clamped, bound);
        }
        if facts.range.has_infinity(!upward) {
            bound = passes(widened, outer, upward).select(outer_infinity, bound);
        }
        bound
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
            exact.is_infinite.select(plus, self.round(exact.low, false, mode, &facts)),
        );
        let high = may_give_plus.select(
            plus,
            exact.is_infinite.select(minus, self.round(exact.high, true, mode, &facts)),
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
        let inverse = |bound: Expr<'f>, own: bool| {
            let beyond = y.formula().constant(y.facts.range.has_infinity(!own)).and(|| {
                if own { bound.above(y.limits().max) } else { bound.below(y.limits().min) }
            });
            beyond.select(y.zero(), bound.reciprocal())
        };
        let (low, high) = (inverse(y.high, true), inverse(y.low, false));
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
