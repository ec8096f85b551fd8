//! Variables in the weak and the strong extension, and the floats that their models suggest.

use super::{Algebra, Interval};
use crate::formula::Values;
use crate::{Expr, Facts, Formula};
use fpria_ast::Sort;
use fpria_float::RoundingMode::{NearestEven, TowardNegative};
use fpria_float::{Float, Format, compare_ratios};
use num_rational::BigRational;

fn nan_flag<'f>(formula: &'f Formula, name: &str, facts: &Facts) -> Expr<'f> {
    formula.constant(facts.range.nan).and(|| formula.unknown(&format!("{name}.nan"), Sort::Bool))
}

/// Holds if `value` is finite or stands for an infinity that the facts allow. Bounds that are
/// tighter than the format's own are left to the assertions that gave them.
pub(crate) fn in_domain<'f>(value: Expr<'f>, facts: &Facts) -> Expr<'f> {
    let formula = value.formula();
    let limits = formula.limits(facts.format);
    let side = |negative: bool, is_finite: Expr<'f>, infinity: Expr<'f>| {
        let is_infinite =
            formula.constant(facts.range.has_infinity(negative)).and(|| value.equals(infinity));
        formula.constant(!facts.may_overflow(negative)) | is_finite | is_infinite
    };
    side(false, value.at_most(limits.max), limits.plus_infinity)
        & side(true, value.at_least(limits.min), limits.minus_infinity)
}

/// A point, which loses nothing because every float is one.
pub fn weak<'f>(formula: &'f Formula, name: &str, facts: Facts) -> Interval<'f> {
    let (value, is_nan) =
        (formula.unknown(&format!("{name}.value"), Sort::Real), nan_flag(formula, name, &facts));
    formula.assert(in_domain(value, &facts));
    Interval { low: value, high: value, may_be_nan: is_nan, only_nan: is_nan, facts }
}

/// An interval that surely holds a float: one that is finite and as wide as a rounding error, or
/// else exactly an infinity or one of `exact`.
pub fn strong<'f>(
    formula: &'f Formula,
    algebra: &Algebra<'f>,
    name: &str,
    facts: Facts,
    exact: &[Float],
) -> Interval<'f> {
    let [low, high] =
        ["low", "high"].map(|side| formula.unknown(&format!("{name}.{side}"), Sort::Real));
    let (limits, is_nan) = (formula.limits(facts.format), nan_flag(formula, name, &facts));
    let is_wide = low.at_most(algebra.rounding.widen(high, false, &Facts::none(facts.format)));
    let stays_finite =
        |negative, bounded| formula.constant(!facts.may_overflow(negative)) | bounded;
    let is_wide = is_wide
        & stays_finite(true, low.at_least(limits.min))
        & stays_finite(false, high.at_most(limits.max));
    let infinities = [false, true].map(|negative| Float::infinity(facts.format, negative));
    let points = infinities
        .iter()
        .chain(exact)
        .filter(|point| !point.is_nan() && facts.range.contains(point))
        .map(|point| {
            let point = formula.constant(fpria_precision::embed(point));
            low.equals(point) & high.equals(point)
        });
    formula.assert(formula.any(points.chain([is_wide])));
    Interval { low, high, may_be_nan: is_nan, only_nan: is_nan, facts }
}

/// A float in the interval that a model gives a variable, or the nearest to it.
pub fn pick(interval: &Interval<'_>, values: &Values, negative_zero: bool) -> Float {
    let format: Format = interval.facts.format;
    if values.holds(interval.only_nan) {
        return Float::nan(format);
    }
    let (low, high) = (values.real(interval.low), values.real(interval.high));
    let middle = Float::from_rational(
        format,
        NearestEven,
        &((&low + &high) / BigRational::from_integer(2.into())),
    );
    let embedded = fpria_precision::embed(&middle);
    let is_inside = compare_ratios(&low, &high).is_eq()
        || (compare_ratios(&low, &embedded).is_le() && compare_ratios(&embedded, &high).is_le());
    let value =
        if is_inside { middle } else { Float::from_rational(format, TowardNegative, &high) };
    if value.is_zero() { Float::zero(format, negative_zero) } else { value }
}
