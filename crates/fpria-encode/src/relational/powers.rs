//! The binary digits of rationals.

use fpria_float::{Format, compare_ratios, power_of_two};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// The exponent of the highest bit, unless the number is zero.
pub fn binade(number: &BigRational) -> Option<i64> {
    let guess = number.numer().bits() as i64 - number.denom().bits() as i64;
    let is_short = || compare_ratios(&number.abs(), &power_of_two(guess)).is_lt();
    (!number.is_zero()).then(|| guess - i64::from(is_short()))
}

/// The exponent of the lowest bit of a number whose denominator is a power of two.
pub fn lowest_bit(number: &BigRational) -> i64 {
    let [above, below] =
        [number.numer(), number.denom()].map(|it| it.trailing_zeros().unwrap_or(0));
    above as i64 - below as i64
}

/// The exponent of the unit in the last place.
pub fn last_place(number: &BigRational, format: Format) -> i64 {
    binade(number).map_or(format.min_ulp_exponent(), |binade| format.ulp_exponent(binade))
}

/// The number times two to this power. It may not be in lowest terms.
pub fn shifted(number: &BigRational, exponent: i64) -> BigRational {
    let (up, down) = (exponent.max(0) as u64, (-exponent).max(0) as u64);
    BigRational::new_raw(number.numer() << up, number.denom() << down)
}

/// The product. It may not be in lowest terms.
pub fn times(x: &BigRational, y: &BigRational) -> BigRational {
    BigRational::new_raw(x.numer() * y.numer(), x.denom() * y.denom())
}
