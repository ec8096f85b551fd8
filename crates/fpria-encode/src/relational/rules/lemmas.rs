//! Facts about one or two roundings, as formulas.

use crate::relational::Rounding;
use crate::{Expr, modes};
use fpria_float::RoundingMode::{self, *};
use fpria_float::{Float, Format, compare_ratios, power_of_two};
use fpria_precision::{ErrorModel, embed};
use num_rational::BigRational;
use num_traits::One;

impl<'f> Rounding<'f> {
    pub fn mode_is(&self, mode: RoundingMode) -> Expr<'f> {
        let formula = self.exact.formula();
        self.mode.map_or(formula.constant(false), |code| code.equals(modes::encode(formula, mode)))
    }

    pub fn rounds_to_nearest(&self) -> Expr<'f> {
        self.mode_is(NearestEven) | self.mode_is(NearestAway)
    }

    /// Whether the result is what it would be if exponents had no upper limit.
    pub fn is_inside(&self) -> Expr<'f> {
        let (formula, may_overflow) = (self.exact.formula(), self.may_overflow.contains(&true));
        let limits = formula.limits(self.format);
        let saturates =
            formula.constant(!self.is_nearest()).and(|| self.exact.reaches(limits.plus_infinity));
        !formula.constant(may_overflow).and(|| !self.result.within(limits.max) | saturates)
    }

    pub fn smallest_normal(&self) -> Expr<'f> {
        self.exact.formula().constant(embed(&Float::smallest_normal(self.format)))
    }

    /// Whether the exact value is too large to underflow.
    pub fn is_normal(&self) -> Expr<'f> {
        self.exact.reaches(self.smallest_normal())
    }

    /// To nearest, no finite float is nearer to the exact value than the result is.
    pub fn beats(&self, float: Expr<'f>) -> Expr<'f> {
        let (formula, exact, result) = (float.formula(), self.exact, self.result);
        let is_finite = float.within(formula.limits(self.format).max);
        let excess = result + float - formula.integer(2) * exact;
        let zero = formula.integer(0);
        (self.rounds_to_nearest() & is_finite).implies(
            result.above(float).implies(excess.at_most(zero))
                & result.below(float).implies(excess.at_least(zero)),
        )
    }

    /// The relative and absolute error of a rung, and that signs are kept.
    pub fn error_bound(&self, rung: Format) -> Expr<'f> {
        let (formula, model) = (self.exact.formula(), ErrorModel::new(self.format, rung));
        let share = power_of_two(-i64::from(self.is_nearest()));
        let (relative, zero) = (model.relative() * &share, formula.integer(0));
        let absolute =
            if self.may_underflow { formula.constant(model.absolute() * share) } else { zero };
        let [shrink, grow] = [BigRational::one() - &relative, BigRational::one() + relative]
            .map(|factor| formula.constant(factor));
        let max = formula.limits(self.format).max;
        let side = |exact: Expr<'f>, result: Expr<'f>, may_overflow: bool| {
            let overflows =
                |value: Expr<'f>| formula.constant(may_overflow).and(|| value.at_least(max));
            let not_too_small = result.at_least(shrink * exact - absolute) | overflows(result);
            let not_too_large = result.at_most(grow * exact + absolute) | overflows(exact);
            exact.at_least(zero).implies(formula.all([
                result.at_least(zero),
                not_too_small,
                not_too_large,
            ]))
        };
        side(self.exact, self.result, self.may_overflow[0])
            & side(-self.exact, -self.result, self.may_overflow[1])
    }

    /// A directed mode errs to its own side. Beyond the reals that stand for the infinities, a
    /// result falls short whatever the mode.
    pub fn direction(&self) -> Expr<'f> {
        let (formula, Self { exact, result, .. }) = (self.exact.formula(), self);
        let (zero, limits) = (formula.integer(0), formula.limits(self.format));
        let rounds_up =
            self.mode_is(TowardPositive) | self.mode_is(TowardZero).and(|| exact.at_most(zero));
        let rounds_down =
            self.mode_is(TowardNegative) | self.mode_is(TowardZero).and(|| exact.at_least(zero));
        !rounds_up.and(|| result.below(*exact) & result.at_most(limits.max))
            & !rounds_down.and(|| result.above(*exact) & result.at_least(limits.min))
    }

    /// Rounding is monotone and a float rounds to itself, so no result passes a finite float.
    pub fn stops_at(&self, float: Expr<'f>) -> Expr<'f> {
        let Self { exact, result, .. } = *self;
        exact.at_most(float).implies(result.at_most(float))
            & exact.at_least(float).implies(result.at_least(float))
    }

    /// Nor does a result pass a whole number that is small enough to be a float.
    pub fn stops_at_whole(&self, whole: Expr<'f>) -> Expr<'f> {
        let exponent = self.format.max_exponent().min(self.format.significand_bits().into());
        let limit = whole.formula().constant(power_of_two(exponent));
        whole.between(-limit, limit).implies(self.stops_at(whole))
    }

    /// Rounding in one format and mode is monotone, so equal operands also give equal results.
    pub fn keeps_order_with(&self, other: &Self) -> Expr<'f> {
        let implied =
            |x: &Self, y: &Self| x.exact.at_most(y.exact).implies(x.result.at_most(y.result));
        let same_mode = self
            .mode
            .zip(other.mode)
            .map_or(self.exact.formula().constant(false), |(own, other)| own.equals(other));
        same_mode.implies(implied(self, other) & implied(other, self))
    }

    /// The rounding of the negated value, which is just as true: rounding is symmetric, once the
    /// two modes toward the infinities are swapped.
    pub fn mirrored(&self) -> Self {
        let code = |mode| modes::encode(self.exact.formula(), mode);
        let swapped = |mode| {
            self.mode_is(TowardPositive).select(
                code(TowardNegative),
                self.mode_is(TowardNegative).select(code(TowardPositive), mode),
            )
        };
        let [above, below] = self.may_overflow;
        Self {
            exact: -self.exact,
            result: -self.result,
            mode: self.mode.map(swapped),
            may_overflow: [below, above],
            ..*self
        }
    }

    /// From the least value that rounds as `exact` does, the result is at least that of `exact`.
    /// `mode` is the one in force, or `None` for a free one.
    pub fn lower_bound_near(&self, exact: &BigRational, mode: Option<RoundingMode>) -> Expr<'f> {
        let (formula, rounding) = (self.exact.formula(), mode.unwrap_or(TowardNegative));
        let float = Float::from_rational(self.format, rounding, exact);
        let (bound, previous) = (embed(&float), embed(&neighbour_below(&float)));
        let reaches = |value: &BigRational| {
            compare_ratios(&embed(&Float::from_rational(self.format, rounding, value)), &bound)
                .is_ge()
        };
        let at = |quarters: i32| {
            &previous + (&bound - &previous) * BigRational::new(quarters.into(), 4.into())
        };
        // Between two floats, rounding changes only at the midpoint.
        let threshold = (1..=3)
            .find(|&quarters| compare_ratios(exact, &previous).is_gt() && reaches(&at(quarters)));
        let premise = match threshold {
            Some(1) => self.exact.above(formula.constant(at(0))),
            Some(3) => self.exact.above(formula.constant(at(2))),
            Some(_) => self.exact.at_least(formula.constant(at(2))),
            None => self.exact.at_least(formula.constant(std::cmp::min_by(
                bound.clone(),
                exact.clone(),
                compare_ratios,
            ))),
        };
        let is_in_force = mode.map_or(formula.constant(true), |mode| self.mode_is(mode));
        (is_in_force & premise).implies(self.result.at_least(formula.constant(bound)))
    }
}

/// The greatest float of a lesser value, or -∞.
fn neighbour_below(float: &Float) -> Float {
    if float.is_zero() { Float::zero(float.format(), true) } else { float.clone() }.next_down()
}

/// No float lies between the two around `value`.
pub fn skips_gap<'f>(float: Expr<'f>, format: Format, value: &BigRational) -> Expr<'f> {
    let [below, above] = [TowardNegative, TowardPositive]
        .map(|mode| float.formula().constant(embed(&Float::from_rational(format, mode, value))));
    float.at_most(below) | float.at_least(above)
}

/// Two floats that differ are at least an ulp apart.
pub fn keeps_apart<'f>(lesser: Expr<'f>, greater: Expr<'f>, format: Format) -> Expr<'f> {
    let (formula, distance) = (lesser.formula(), greater - lesser);
    let [relative, absolute] = [-i64::from(format.significand_bits()), format.min_ulp_exponent()]
        .map(|exponent| formula.constant(power_of_two(exponent)));
    lesser.below(greater).implies(formula.all(
        [relative * greater, -(relative * lesser), absolute].map(|gap| distance.at_least(gap)),
    ))
}

#[cfg(test)]
mod tests;
