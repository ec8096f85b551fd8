//! One interface to floats, over an exact representation and a quick one.

use crate::{Float, Format, RoundingMode};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::cmp::Ordering;
use std::fmt::Debug;

/// A type that carries values of floating-point formats, and computes exactly as [`Float`] does.
///
/// [`Float`] carries every format. `f64` carries those that [fit in](Format::fits_in) Float64, and
/// is many times quicker. Operands must be values of the `format` that is passed with them.
pub trait Carrier: Clone + Debug + Send + Sync + 'static {
    /// The same value.
    fn from_float(value: &Float) -> Self;
    /// The same value.
    fn to_float(&self, format: Format) -> Float;
    /// Rounds any `f64` to `format`.
    fn from_double(format: Format, mode: RoundingMode, value: f64) -> Self;
    /// Rounds to an `f64`.
    fn to_double(&self, mode: RoundingMode) -> f64;

    /// See [`Float::is_nan`].
    fn nan(&self) -> bool;
    /// See [`Float::is_zero`].
    fn zero(&self) -> bool;
    /// See [`Float::is_infinite`].
    fn infinite(&self) -> bool;
    /// The sign of a value that is not NaN.
    fn negative(&self) -> bool;
    /// [`Float::total_cmp`] of values that are not NaN.
    fn order(&self, other: &Self) -> Ordering;

    /// Moves `steps` places up the order of floats, stopping at the infinities.
    fn step(&self, format: Format, steps: i64) -> Self;
    /// The value halfway to `other` in the order of floats, rounded down.
    fn halfway(&self, format: Format, other: &Self) -> Self;
    /// Roughly how many places `other` is above this value.
    fn places_to(&self, format: Format, other: &Self) -> f64;

    /// See [`Float::neg`].
    fn negated(&self) -> Self;
    /// See [`Float::convert`]. The value may be of any format that is carried.
    fn rounded(&self, format: Format, mode: RoundingMode) -> Self;
    /// See [`Float::add`].
    fn plus(&self, format: Format, mode: RoundingMode, other: &Self) -> Self;
    /// See [`Float::mul`].
    fn times(&self, format: Format, mode: RoundingMode, other: &Self) -> Self;
    /// See [`Float::div`].
    fn over(&self, format: Format, mode: RoundingMode, other: &Self) -> Self;

    /// See [`Float::fma`].
    fn times_plus(&self, format: Format, mode: RoundingMode, factor: &Self, addend: &Self) -> Self {
        let (factor, addend) = (factor.to_float(format), addend.to_float(format));
        Self::from_float(&self.to_float(format).fma(mode, &factor, &addend))
    }

    /// See [`Float::sqrt`].
    fn root(&self, format: Format, mode: RoundingMode) -> Self {
        Self::from_float(&self.to_float(format).sqrt(mode))
    }

    /// See [`Float::rem`].
    fn remainder(&self, format: Format, divisor: &Self) -> Self {
        Self::from_float(&self.to_float(format).rem(&divisor.to_float(format)))
    }

    /// See [`Float::round_to_integral`].
    fn integral(&self, format: Format, mode: RoundingMode) -> Self {
        Self::from_float(&self.to_float(format).round_to_integral(mode))
    }
}

impl Carrier for Float {
    fn from_float(value: &Float) -> Self {
        value.clone()
    }

    fn to_float(&self, _: Format) -> Float {
        self.clone()
    }

    fn from_double(format: Format, mode: RoundingMode, value: f64) -> Self {
        Self::from_f64(format, mode, value)
    }

    fn to_double(&self, mode: RoundingMode) -> f64 {
        self.to_f64(mode)
    }

    fn nan(&self) -> bool {
        self.is_nan()
    }

    fn zero(&self) -> bool {
        self.is_zero()
    }

    fn infinite(&self) -> bool {
        self.is_infinite()
    }

    fn negative(&self) -> bool {
        self.is_negative()
    }

    fn order(&self, other: &Self) -> Ordering {
        self.total_cmp(other)
    }

    fn step(&self, format: Format, steps: i64) -> Self {
        Self::from_ordinal(format, self.ordinal() + steps)
    }

    fn halfway(&self, format: Format, other: &Self) -> Self {
        Self::from_ordinal(format, (self.ordinal() + other.ordinal()) >> 1)
    }

    fn places_to(&self, _: Format, other: &Self) -> f64 {
        let places: BigInt = other.ordinal() - self.ordinal();
        places.to_f64().unwrap_or(f64::MAX).clamp(f64::MIN, f64::MAX)
    }

    fn negated(&self) -> Self {
        self.neg()
    }

    fn rounded(&self, format: Format, mode: RoundingMode) -> Self {
        self.convert(format, mode)
    }

    fn plus(&self, _: Format, mode: RoundingMode, other: &Self) -> Self {
        self.add(mode, other)
    }

    fn times(&self, _: Format, mode: RoundingMode, other: &Self) -> Self {
        self.mul(mode, other)
    }

    fn over(&self, _: Format, mode: RoundingMode, other: &Self) -> Self {
        self.div(mode, other)
    }
}
