//! The weak and strong comparisons (Lemma 3), and `ite`.

use super::Interval;
use crate::{Expr, Facts};
use fpria_ast::{Class, Op};
use fpria_float::Float;

/// What the intervals say of a formula. Negation swaps the two and negates them, which gives the
/// paper's operators for negative literals.
#[derive(Clone, Copy)]
pub struct Truth<'f> {
    /// The weak extension: true whenever the formula holds for some members.
    pub may: Expr<'f>,
    /// The strong extension: true only if the formula holds for all members.
    pub must: Expr<'f>,
}

impl<'f> Truth<'f> {
    /// `not`
    pub fn negated(self) -> Self {
        Self { may: !self.must, must: !self.may }
    }

    /// `ite`: one branch if the condition is certain, and otherwise their hull.
    pub fn select(
        self,
        then: &Interval<'f>,
        otherwise: &Interval<'f>,
        facts: Facts,
    ) -> Interval<'f> {
        let pick = |part: fn(&Interval<'f>) -> Expr<'f>,
                    hull: fn(Expr<'f>, Expr<'f>) -> Expr<'f>| {
            let (then, otherwise) = (part(then), part(otherwise));
            let unless_certain = if self.may.is(self.must) {
                otherwise
            } else {
                self.may.select(hull(then, otherwise), otherwise)
            };
            self.must.select(then, unless_certain)
        };
        Interval {
            low: pick(|each| each.low, Expr::min),
            high: pick(|each| each.high, Expr::max),
            may_be_nan: pick(|each| each.may_be_nan, |x, y| x | y),
            only_nan: pick(|each| each.only_nan, |x, y| x & y),
            facts,
        }
    }
}

impl<'f> Interval<'f> {
    /// `fp.lt`, `fp.leq`, `fp.eq` or `=`. Any other operator may be true or false.
    pub fn compare(&self, op: Op, other: &Self) -> Truth<'f> {
        let may_be_numbers = !self.only_nan & !other.only_nan;
        let are_numbers = !self.may_be_nan & !other.may_be_nan;
        let ordered = |relation: fn(Expr<'f>, Expr<'f>) -> Expr<'f>, x: &Self, y: &Self| Truth {
            may: may_be_numbers & relation(x.low, y.high),
            must: are_numbers & relation(x.high, y.low),
        };
        let equal = || {
            let (up, down) =
                (ordered(Expr::at_most, self, other), ordered(Expr::at_most, other, self));
            Truth { may: up.may & down.may, must: up.must & down.must }
        };
        match op {
            Op::FpLt => ordered(Expr::below, self, other),
            Op::FpLeq => ordered(Expr::at_most, self, other),
            Op::FpEq => equal(),
            // Two zeros are `fp.eq`, but may still differ in sign.
            Op::Eq => Truth {
                may: equal().may | (self.may_be_nan & other.may_be_nan),
                must: (equal().must & !(self.may_be_zero() & other.may_be_zero()))
                    | (self.only_nan & other.only_nan),
            },
            _ => Truth { may: self.formula().constant(true), must: self.formula().constant(false) },
        }
    }

    /// A class predicate.
    pub fn is(&self, class: Class) -> Truth<'f> {
        let (zero, size) = (self.zero(), self.abs(self.facts.clone()));
        let bound = |value: Float| self.formula().constant(fpria_precision::embed(&value));
        let (normal, largest) = (Float::smallest_normal(self.facts.format), self.limits().max);
        let sized = |from: Expr<'f>, to: Expr<'f>| {
            (
                size.high.at_least(from) & size.low.at_most(to),
                size.low.at_least(from) & size.high.at_most(to),
            )
        };
        let (may, must) = match class {
            Class::NaN => return Truth { may: self.may_be_nan, must: self.only_nan },
            Class::Zero => sized(zero, zero),
            Class::Subnormal => (
                size.high.above(zero) & size.low.below(bound(normal.clone())),
                size.low.above(zero) & size.high.below(bound(normal)),
            ),
            Class::Normal => sized(bound(normal), largest),
            Class::Infinite => (self.may_be_infinite(), self.is_infinite()),
            Class::Negative => (self.low.at_most(zero), self.high.below(zero)),
            Class::Positive => (self.high.at_least(zero), self.low.above(zero)),
        };
        Truth { may: !self.only_nan & may, must: !self.may_be_nan & must }
    }
}
