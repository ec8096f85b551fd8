//! Floats as text.

use crate::{Float, RoundingMode};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt;

/// Prints the exact SMT-LIB literal.
impl fmt::Display for Float {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (eb, sb) = (self.format.exponent_bits(), self.format.significand_bits());
        let sign = if self.negative { '-' } else { '+' };
        if self.is_nan() {
            write!(out, "(_ NaN {eb} {sb})")
        } else if self.is_infinite() {
            write!(out, "(_ {sign}oo {eb} {sb})")
        } else if self.is_zero() {
            write!(out, "(_ {sign}zero {eb} {sb})")
        } else {
            let fields = format!("{:0width$b}", self.magnitude, width = (eb + sb - 1) as usize);
            let (exponent, fraction) = fields.split_at(eb as usize);
            write!(out, "(fp #b{} #b{exponent} #b{fraction})", u8::from(self.negative))
        }
    }
}

impl fmt::Debug for Float {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {self}", self.to_decimal())
    }
}

impl Float {
    /// The shortest decimal that rounds back to this value, written as Rust's `{:?}` would.
    pub fn to_decimal(&self) -> String {
        let sign = if self.negative { "-" } else { "" };
        let Some(binary_exponent) = self.exponent() else {
            let name = if self.is_nan() {
                "NaN"
            } else if self.is_zero() {
                "0.0"
            } else {
                "inf"
            };
            return format!("{sign}{name}");
        };
        let (digits, scale) = self.abs().shortest_digits(binary_exponent);
        let point = digits.len() as i64 + scale;
        let digits = digits.trim_end_matches('0');
        let length = digits.len() as i64;
        let zeros = |count: i64| "0".repeat(count as usize);
        match point {
            -3..=0 => format!("{sign}0.{}{digits}", zeros(-point)),
            1..=16 if length <= point => format!("{sign}{digits}{}.0", zeros(point - length)),
            1..=16 => format!("{sign}{}.{}", &digits[..point as usize], &digits[point as usize..]),
            _ if length == 1 => format!("{sign}{digits}e{}", point - 1),
            _ => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], point - 1),
        }
    }

    /// Digits, and the power of ten that they are multiplied by, for a positive finite value.
    fn shortest_digits(&self, binary_exponent: i64) -> (String, i64) {
        let exact = self.to_rational().unwrap_or_default();
        let with_scale = |scale: i64| {
            let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
            let (up, down) = (power(scale), power(-scale));
            let twice = (exact.numer() * &down * 2) / (exact.denom() * &up);
            let (below, nearest): (BigInt, BigInt) = (&twice / 2, (&twice + 1) / 2);
            // At a power of two the floats below are closer, so the nearest digits may not do.
            [nearest, below + 1].into_iter().find(|digits| {
                let decimal = BigRational::new_raw(digits * &up, down.clone());
                Self::from_rational(self.format, RoundingMode::NearestEven, &decimal) == *self
            })
        };
        let in_decimal = |exponent: i64| (exponent as f64 * std::f64::consts::LOG10_2) as i64;
        let mut fits = in_decimal(self.format.ulp_exponent(binary_exponent)) - 2;
        let mut too_coarse = in_decimal(binary_exponent) + 3;
        while too_coarse - fits > 1 {
            let scale = fits.midpoint(too_coarse);
            *if with_scale(scale).is_some() { &mut fits } else { &mut too_coarse } = scale;
        }
        (with_scale(fits).unwrap_or_default().to_string(), fits)
    }
}
