//! The value type: its encoding, classes and order.

use crate::Format;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, ToPrimitive, Zero};
use std::cmp::Ordering;

/// A value of some [`Format`].
///
/// `==` is SMT-LIB's `=`: NaN equals itself and the two zeros differ. [`Float::compare`] is the
/// IEEE order. Operations on several floats return the format of the first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Float {
    pub(crate) format: Format,
    pub(crate) negative: bool,
    /// The exponent and fraction fields as one number, which grows with the absolute value.
    pub(crate) magnitude: BigUint,
}

pub(crate) fn infinite_magnitude(format: Format) -> BigUint {
    BigUint::from((1_u32 << format.exponent_bits()) - 1) << (format.significand_bits() - 1)
}

impl Float {
    /// +0 or -0.
    pub fn zero(format: Format, negative: bool) -> Self {
        Self { format, negative, magnitude: BigUint::zero() }
    }

    /// An infinity.
    pub fn infinity(format: Format, negative: bool) -> Self {
        Self { format, negative, magnitude: infinite_magnitude(format) }
    }

    /// The finite value furthest from zero on one side.
    pub fn largest(format: Format, negative: bool) -> Self {
        Self { format, negative, magnitude: infinite_magnitude(format) - 1_u32 }
    }

    /// The least positive normal value.
    pub fn smallest_normal(format: Format) -> Self {
        Self {
            format,
            negative: false,
            magnitude: BigUint::one() << (format.significand_bits() - 1),
        }
    }

    /// The one NaN.
    pub fn nan(format: Format) -> Self {
        let mut magnitude = infinite_magnitude(format);
        magnitude.set_bit(u64::from(format.significand_bits() - 2), true);
        Self { format, negative: false, magnitude }
    }

    /// Reads the interchange encoding from the low bits of `bits`.
    pub fn from_bits(format: Format, bits: &BigUint) -> Self {
        let sign_bit = format.width() - 1;
        let magnitude = bits & ((BigUint::one() << sign_bit) - 1_u32);
        let value = Self { format, negative: bits.bit(sign_bit.into()), magnitude };
        if value.is_nan() { Self::nan(format) } else { value }
    }

    /// The interchange encoding.
    pub fn to_bits(&self) -> BigUint {
        let mut bits = self.magnitude.clone();
        bits.set_bit((self.format.width() - 1).into(), self.negative);
        bits
    }

    /// Every value of a format: the numbers in ascending order, then NaN. For tiny formats.
    pub fn all(format: Format) -> impl Iterator<Item = Self> {
        let next = |value: &Self| (value.negative || !value.is_infinite()).then(|| value.next_up());
        std::iter::successors(Some(Self::infinity(format, true)), next).chain([Self::nan(format)])
    }

    /// The value's format.
    pub fn format(&self) -> Format {
        self.format
    }

    fn fraction_bits(&self) -> u32 {
        self.format.significand_bits() - 1
    }

    fn biased_exponent(&self) -> u32 {
        (&self.magnitude >> self.fraction_bits()).to_u32().unwrap_or(u32::MAX)
    }

    fn has_fraction(&self) -> bool {
        self.magnitude.trailing_zeros().is_some_and(|zeros| zeros < self.fraction_bits().into())
    }

    /// Neither an infinity nor NaN.
    pub fn is_finite(&self) -> bool {
        (self.fraction_bits()..self.format.width() - 1).any(|bit| !self.magnitude.bit(bit.into()))
    }

    /// `fp.isNaN`
    pub fn is_nan(&self) -> bool {
        !self.is_finite() && self.has_fraction()
    }

    /// `fp.isInfinite`
    pub fn is_infinite(&self) -> bool {
        !self.is_finite() && !self.has_fraction()
    }

    /// Whether this is the finite value furthest from zero on its side.
    pub fn is_largest(&self) -> bool {
        self.magnitude.count_ones() + 2 == self.format.width().into()
            && !self.magnitude.bit(self.fraction_bits().into())
    }

    /// `fp.isZero`
    pub fn is_zero(&self) -> bool {
        self.magnitude.is_zero()
    }

    /// `fp.isSubnormal`
    pub fn is_subnormal(&self) -> bool {
        (1..=self.fraction_bits().into()).contains(&self.magnitude.bits())
    }

    /// `fp.isNormal`
    pub fn is_normal(&self) -> bool {
        self.is_finite() && self.magnitude.bits() > self.fraction_bits().into()
    }

    /// `fp.isNegative`: true of -0, false of NaN.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// `fp.isPositive`: true of +0, false of NaN.
    pub fn is_positive(&self) -> bool {
        !self.negative && !self.is_nan()
    }

    /// `fp.neg`
    pub fn neg(&self) -> Self {
        Self { negative: self.is_positive(), ..self.clone() }
    }

    /// `fp.abs`
    pub fn abs(&self) -> Self {
        Self { negative: false, ..self.clone() }
    }

    /// A finite absolute value as significand × 2<sup>exponent</sup>.
    pub(crate) fn decode(&self) -> (BigUint, i64) {
        let binades = self.biased_exponent().saturating_sub(1);
        let significand = &self.magnitude - (BigUint::from(binades) << self.fraction_bits());
        (significand, self.format.min_ulp_exponent() + i64::from(binades))
    }

    /// The IEEE order of two values of one format: the zeros are equal, and NaN is unordered.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        if self.is_nan() || other.is_nan() {
            return None;
        }
        Some(if self.is_zero() && other.is_zero() {
            Ordering::Equal
        } else {
            self.total_cmp(other)
        })
    }

    /// The order of two values of one format in which -0 is below +0, and NaN is above all.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        let by_magnitude = self.magnitude.cmp(&other.magnitude);
        let by_value = if self.negative { by_magnitude.reverse() } else { by_magnitude };
        other.negative.cmp(&self.negative).then(by_value)
    }

    /// The value's place in the order of [`Float::total_cmp`]: +0 is 0 and -0 is -1.
    pub fn ordinal(&self) -> BigInt {
        let magnitude = BigInt::from(self.magnitude.clone());
        if self.negative { !magnitude } else { magnitude }
    }

    /// The inverse of [`Float::ordinal`], stopping at the infinities.
    pub fn from_ordinal(format: Format, ordinal: BigInt) -> Self {
        let negative = ordinal.sign() == Sign::Minus;
        let (_, magnitude) = if negative { !ordinal } else { ordinal }.into_parts();
        Self { format, negative, magnitude: magnitude.min(infinite_magnitude(format)) }
    }

    /// The next value in the order of [`Float::total_cmp`]. Positive infinity and NaN stay.
    pub fn next_up(&self) -> Self {
        if self.is_nan() {
            self.clone()
        } else {
            Self::from_ordinal(self.format, self.ordinal() + 1)
        }
    }

    /// The previous value in the order of [`Float::total_cmp`]. Negative infinity and NaN stay.
    pub fn next_down(&self) -> Self {
        self.neg().next_up().neg()
    }
}
