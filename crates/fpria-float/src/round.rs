//! The one rounding step that every exact operation ends with.

use crate::float::infinite_magnitude;
use crate::{Float, Format, RoundingMode};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use std::cmp::Ordering;

/// The number ±significand × 2^exponent.
pub(crate) struct Exact {
    pub negative: bool,
    pub significand: BigUint,
    pub exponent: i64,
}

impl Exact {
    pub fn of(finite: &Float) -> Self {
        let (significand, exponent) = finite.decode();
        Self { negative: finite.negative, significand, exponent }
    }

    /// Stands in for a number that `significand` only truncates. One more bit, set if anything was
    /// cut, rounds the same way provided that the significand has two bits more than the format.
    pub fn with_sticky_bit(self, inexact: bool) -> Self {
        let significand = (self.significand << 1) + u32::from(inexact);
        Self { significand, exponent: self.exponent - 1, ..self }
    }

    /// A number that rounds to `format` as `self / divisor` does.
    pub fn divided_by(self, divisor: &BigUint, format: Format) -> Self {
        let wanted = divisor.bits() + u64::from(format.significand_bits()) + 2;
        let shift = wanted.saturating_sub(self.significand.bits());
        let (significand, remainder) = (self.significand << shift).div_rem(divisor);
        Self { significand, exponent: self.exponent - shift as i64, ..self }
            .with_sticky_bit(!remainder.is_zero())
    }

    /// The absolute value, rounded to a whole number of units of 2^`unit`.
    pub fn in_units(&self, mode: RoundingMode, unit: i64) -> BigUint {
        if self.exponent >= unit {
            return &self.significand << (self.exponent - unit);
        }
        let cut = (unit - self.exponent) as u64;
        let kept = &self.significand >> cut;
        let dropped = match self.significand.trailing_zeros() {
            Some(lowest) if lowest + 1 == cut => Ordering::Equal,
            Some(lowest) if lowest < cut && self.significand.bit(cut - 1) => Ordering::Greater,
            Some(lowest) if lowest < cut => Ordering::Less,
            _ => return kept,
        };
        let away = mode.rounds_away(self.negative, dropped, kept.bit(0));
        kept + u32::from(away)
    }

    pub fn round(&self, format: Format, mode: RoundingMode) -> Float {
        let negative = self.negative;
        if self.significand.is_zero() {
            return Float::zero(format, negative);
        }
        let unit = format.ulp_exponent(self.exponent + self.significand.bits() as i64 - 1);
        let binades = BigUint::from((unit - format.min_ulp_exponent()) as u64);
        // The hidden bit, and any carry from rounding, add into the exponent field.
        let magnitude = (binades << (format.significand_bits() - 1)) + self.in_units(mode, unit);
        if magnitude < infinite_magnitude(format) {
            Float { format, negative, magnitude }
        } else if mode.overflows_to_infinity(negative) {
            Float::infinity(format, negative)
        } else {
            Float::largest(format, negative)
        }
    }
}
