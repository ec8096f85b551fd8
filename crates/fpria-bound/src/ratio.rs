//! Rationals, without the operations of `BigRational` whose time is the square of their length.

use fpria_float::{Float, Format, RoundingMode, compare_ratios, power_of_two};
use fpria_real::Interval;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// The length of the numerator and the denominator together.
pub fn bits(value: &BigRational) -> u64 {
    value.numer().bits() + value.denom().bits()
}

/// For values in lowest terms.
pub fn are_equal(x: &BigRational, y: &BigRational) -> bool {
    x.numer() == y.numer() && x.denom() == y.denom()
}

/// `x - y`, not in lowest terms, and so only fit for rounding.
pub fn gap(x: &BigRational, y: &BigRational) -> BigRational {
    BigRational::new_raw(x.numer() * y.denom() - y.numer() * x.denom(), x.denom() * y.denom())
}

pub fn truth(holds: bool) -> BigRational {
    BigRational::from_integer(u8::from(holds).into())
}

/// The nearest doubles on both sides, and quickly for a counter.
pub fn around(value: &BigRational) -> Interval {
    match value.numer().to_i32().filter(|_| value.is_integer()) {
        Some(count) => Interval::point(count.into()),
        None => Interval::around(value),
    }
}

pub fn to_double(value: &BigRational, mode: RoundingMode) -> f64 {
    Float::from_rational(Format::FLOAT64, mode, value).to_f64(mode)
}

/// The rounded value, or `None` on overflow. As in IEEE 754, that is when rounding with no limit on
/// the exponent would pass the largest float, even in a mode that then gives the largest float.
pub fn round(value: &BigRational, format: Format, mode: RoundingMode) -> Option<BigRational> {
    let length = i64::from(format.significand_bits()).min(format.max_exponent());
    if value.is_integer() && value.numer().bits() as i64 <= length {
        return Some(value.clone());
    }
    let rounded = Float::from_rational(format, mode, value);
    let is_clamped = rounded.is_largest()
        && compare_ratios(&value.abs(), &power_of_two(format.max_exponent() + 1)).is_ge();
    rounded.to_rational().filter(|_| !is_clamped)
}
