//! Conversions between formats, and from and to other kinds of number.

use crate::round::Exact;
use crate::{Float, Format, RoundingMode};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Orders two ratios. Their own `Ord` and `PartialEq` recurse once for each term of a continued
/// fraction, which can overflow the stack.
pub fn compare_ratios(left: &BigRational, right: &BigRational) -> std::cmp::Ordering {
    if left.denom() == right.denom() {
        return left.numer().cmp(right.numer());
    }
    (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
}

/// 2<sup>`exponent`</sup>, exactly.
pub fn power_of_two(exponent: i64) -> BigRational {
    dyadic(BigInt::one(), exponent)
}

/// `odd` × 2^`exponent`, which is in lowest terms without a search for common factors.
fn dyadic(odd: BigInt, exponent: i64) -> BigRational {
    BigRational::new_raw(odd << exponent.max(0), BigInt::one() << (-exponent).max(0))
}

impl Float {
    /// Rounds to another format.
    pub fn convert(&self, format: Format, mode: RoundingMode) -> Self {
        if self.is_finite() {
            Exact::of(self).round(format, mode)
        } else if self.is_nan() {
            Self::nan(format)
        } else {
            Self::infinity(format, self.negative)
        }
    }

    /// Rounds a rational. Zero becomes +0.
    pub fn from_rational(format: Format, mode: RoundingMode, value: &BigRational) -> Self {
        let significand = value.numer().magnitude().clone();
        Exact { negative: value.is_negative(), significand, exponent: 0 }
            .divided_by(value.denom().magnitude(), format)
            .round(format, mode)
    }

    /// The exact value, if it is finite.
    pub fn to_rational(&self) -> Option<BigRational> {
        let (significand, exponent) = self.is_finite().then(|| self.decode())?;
        Some(match significand.trailing_zeros() {
            Some(zeros) => dyadic(
                BigInt::from_biguint(self.sign(), significand >> zeros),
                exponent + zeros as i64,
            ),
            None => BigRational::zero(),
        })
    }

    /// Rounds a finite value to an integer.
    pub fn to_integer(&self, mode: RoundingMode) -> Option<BigInt> {
        self.is_finite()
            .then(|| BigInt::from_biguint(self.sign(), Exact::of(self).in_units(mode, 0)))
    }

    /// Rounds a hardware float.
    pub fn from_f64(format: Format, mode: RoundingMode, value: f64) -> Self {
        let wide = Self::from_bits(Format::FLOAT64, &value.to_bits().into());
        if format == Format::FLOAT64 { wide } else { wide.convert(format, mode) }
    }

    /// Rounds to a hardware float.
    pub fn to_f64(&self, mode: RoundingMode) -> f64 {
        self.convert(Format::FLOAT64, mode).to_bits().to_u64().map_or(f64::NAN, f64::from_bits)
    }

    /// The exponent of the highest bit of a finite value that is not zero.
    pub fn exponent(&self) -> Option<i64> {
        let (significand, exponent) =
            (self.is_finite() && !self.is_zero()).then(|| self.decode())?;
        Some(exponent + significand.bits() as i64 - 1)
    }

    /// The exponent of the lowest bit that is set in a finite value that is not zero.
    pub fn lowest_bit_exponent(&self) -> Option<i64> {
        let (significand, exponent) = self.is_finite().then(|| self.decode())?;
        Some(exponent + significand.trailing_zeros()? as i64)
    }

    fn sign(&self) -> Sign {
        if self.negative { Sign::Minus } else { Sign::Plus }
    }
}
