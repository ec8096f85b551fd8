//! Intervals of floats, and what can be said of them without rounding.

use crate::formula::Limits;
use crate::{Expr, Facts, Formula};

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
    pub(super) fn times(&self, other: &Self) -> [Expr<'f>; 2] {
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
    pub(super) fn infinities_scaled_by(&self, other: &Self) -> [Expr<'f>; 2] {
        [false, true].map(|negative| {
            let with =
                |own: bool| self.may_be_infinity(own).and(|| other.may_have_sign(own != negative));
            with(false) | with(true)
        })
    }
}
