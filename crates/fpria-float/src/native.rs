//! `f64` as a carrier: the hardware where it rounds as asked, and 128-bit integers elsewhere.

use crate::RoundingMode::{self, NearestEven, TowardNegative};
use crate::{Carrier, Float, Format};
use std::cmp::Ordering;

/// The absolute value of a finite number that is not zero, with the significand's bit 52 set.
#[inline]
fn decode(value: f64) -> (u128, i64) {
    let bits = value.abs().to_bits();
    let binades = (bits >> 52).saturating_sub(1);
    let significand = bits - (binades << 52);
    let shift = significand.leading_zeros() - 11;
    (u128::from(significand << shift), binades as i64 - 1074 - i64::from(shift))
}

#[inline]
fn power(exponent: i64) -> f64 {
    f64::from_bits(if exponent < -1022 {
        1 << (exponent + 1074)
    } else {
        ((exponent + 1023) as u64) << 52
    })
}

#[inline]
fn is_ordinary(value: f64) -> bool {
    value.is_finite() && value != 0.0
}

/// The ordinal of a positive infinity.
#[inline]
fn infinite_place(format: Format) -> i64 {
    ((1 << format.exponent_bits()) - 1) << (format.significand_bits() - 1)
}

/// The ordinal of `units` × 2^`unit`, where that is the spacing of floats at this value.
#[inline]
fn place(format: Format, units: u128, unit: i64) -> i64 {
    ((unit - format.min_ulp_exponent()) << (format.significand_bits() - 1)) + units as i64
}

#[inline]
fn ordinal(format: Format, value: f64) -> i64 {
    let magnitude = match format {
        Format::FLOAT64 => value.abs().to_bits() as i64,
        Format::FLOAT32 => (value.abs() as f32).to_bits().into(),
        _ if value == 0.0 => 0,
        _ if !value.is_finite() => infinite_place(format),
        _ => {
            let (significand, exponent) = decode(value);
            let unit = format.ulp_exponent(exponent + 52);
            place(format, significand >> (unit - exponent), unit)
        }
    };
    if value.is_sign_negative() { !magnitude } else { magnitude }
}

#[inline]
fn from_ordinal(format: Format, ordinal: i64) -> f64 {
    let magnitude = if ordinal < 0 { !ordinal } else { ordinal };
    let value = match format {
        _ if magnitude >= infinite_place(format) => f64::INFINITY,
        Format::FLOAT64 => f64::from_bits(magnitude as u64),
        Format::FLOAT32 => f32::from_bits(magnitude as u32).into(),
        _ => {
            let fraction_bits = format.significand_bits() - 1;
            let binades = ((magnitude >> fraction_bits) - 1).max(0);
            (magnitude - (binades << fraction_bits)) as f64
                * power(format.min_ulp_exponent() + binades)
        }
    };
    if ordinal < 0 { -value } else { value }
}

/// Rounds ±`significand` × 2^`exponent`, for a significand from 1 up to 2^126.
#[inline]
fn round(
    format: Format,
    mode: RoundingMode,
    negative: bool,
    significand: u128,
    exponent: i64,
) -> f64 {
    let top = exponent + i64::from(significand.ilog2());
    let unit = format.ulp_exponent(top);
    let magnitude = if top > format.max_exponent() {
        infinite_place(format) - i64::from(!mode.overflows_to_infinity(negative))
    } else if unit <= exponent {
        place(format, significand << (exponent - unit), unit)
    } else {
        let cut = (unit - exponent).min(127);
        let (kept, dropped) = (significand >> cut, significand & ((1 << cut) - 1));
        let away = dropped != 0
            && mode.rounds_away(negative, dropped.cmp(&(1 << (cut - 1))), kept & 1 == 1);
        place(format, kept + u128::from(away), unit)
    };
    from_ordinal(format, if negative { !magnitude } else { magnitude })
}

/// The result in `format`, given the hardware's own, if the hardware alone can tell. Float64 has
/// over twice the bits of Float32, so rounding a basic operation twice to nearest does no harm.
#[inline]
fn by_hardware(format: Format, mode: RoundingMode, nearest: f64) -> Option<f64> {
    match (format, mode) {
        (Format::FLOAT64, NearestEven) => Some(nearest),
        (Format::FLOAT32, NearestEven) => Some((nearest as f32).into()),
        _ => None,
    }
}

fn add_ordinary(format: Format, mode: RoundingMode, left: f64, right: f64) -> f64 {
    const ROOM: i64 = 64;
    let (large, small) = if left.abs() >= right.abs() { (left, right) } else { (right, left) };
    let ((high, exponent), (low, low_exponent)) = (decode(large), decode(small));
    let gap = exponent - low_exponent;
    // An addend that is far below the last place only decides the direction.
    let (high, low) = (high << ROOM, if gap > ROOM { 1 } else { low << (ROOM - gap) });
    let significand = if (large < 0.0) == (small < 0.0) { high + low } else { high - low };
    round(format, mode, large < 0.0, significand, exponent - ROOM)
}

impl Carrier for f64 {
    fn from_float(value: &Float) -> Self {
        value.to_f64(NearestEven)
    }

    fn to_float(&self, format: Format) -> Float {
        Float::from_f64(format, NearestEven, *self)
    }

    #[inline]
    fn from_double(format: Format, mode: RoundingMode, value: f64) -> Self {
        value.rounded(format, mode)
    }

    #[inline]
    fn to_double(&self, _: RoundingMode) -> f64 {
        *self
    }

    #[inline]
    fn nan(&self) -> bool {
        self.is_nan()
    }

    #[inline]
    fn zero(&self) -> bool {
        *self == 0.0
    }

    #[inline]
    fn infinite(&self) -> bool {
        self.is_infinite()
    }

    #[inline]
    fn negative(&self) -> bool {
        self.is_sign_negative()
    }

    #[inline]
    fn order(&self, other: &Self) -> Ordering {
        self.total_cmp(other)
    }

    #[inline]
    fn step(&self, format: Format, steps: i64) -> Self {
        from_ordinal(format, ordinal(format, *self).saturating_add(steps))
    }

    #[inline]
    fn halfway(&self, format: Format, other: &Self) -> Self {
        let sum = i128::from(ordinal(format, *self)) + i128::from(ordinal(format, *other));
        from_ordinal(format, (sum >> 1) as i64)
    }

    #[inline]
    fn places_to(&self, format: Format, other: &Self) -> f64 {
        let (from, to) = (ordinal(format, *self), ordinal(format, *other));
        if from <= to { to.abs_diff(from) as f64 } else { -(to.abs_diff(from) as f64) }
    }

    #[inline]
    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn rounded(&self, format: Format, mode: RoundingMode) -> Self {
        if format == Format::FLOAT64 || !is_ordinary(*self) {
            return *self;
        }
        by_hardware(format, mode, *self).unwrap_or_else(|| {
            let (significand, exponent) = decode(*self);
            round(format, mode, *self < 0.0, significand, exponent)
        })
    }

    #[inline]
    fn plus(&self, format: Format, mode: RoundingMode, other: &Self) -> Self {
        let nearest = self + other;
        by_hardware(format, mode, nearest).unwrap_or_else(|| {
            if nearest == 0.0 && mode == TowardNegative {
                -(-self - other)
            } else if nearest != 0.0 && is_ordinary(*self) && is_ordinary(*other) {
                add_ordinary(format, mode, *self, *other)
            } else {
                nearest
            }
        })
    }

    #[inline]
    fn times(&self, format: Format, mode: RoundingMode, other: &Self) -> Self {
        let nearest = self * other;
        if !is_ordinary(*self) || !is_ordinary(*other) {
            return nearest;
        }
        by_hardware(format, mode, nearest).unwrap_or_else(|| {
            let ((left, exponent), (right, scale)) = (decode(*self), decode(*other));
            round(format, mode, nearest.is_sign_negative(), left * right, exponent + scale)
        })
    }

    #[inline]
    fn over(&self, format: Format, mode: RoundingMode, other: &Self) -> Self {
        let nearest = self / other;
        if !is_ordinary(*self) || !is_ordinary(*other) {
            return nearest;
        }
        by_hardware(format, mode, nearest).unwrap_or_else(|| {
            let ((above, exponent), (below, scale)) = (decode(*self), decode(*other));
            let with_sticky_bit =
                ((above << 60) / below) << 1 | u128::from((above << 60) % below != 0);
            round(format, mode, nearest.is_sign_negative(), with_sticky_bit, exponent - scale - 61)
        })
    }

    fn times_plus(&self, format: Format, mode: RoundingMode, factor: &Self, addend: &Self) -> Self {
        if (format, mode) == (Format::FLOAT64, NearestEven) {
            return self.mul_add(*factor, *addend);
        }
        Self::from_float(&self.to_float(format).times_plus(
            format,
            mode,
            &factor.to_float(format),
            &addend.to_float(format),
        ))
    }

    fn root(&self, format: Format, mode: RoundingMode) -> Self {
        if *self < 0.0 || !is_ordinary(*self) {
            return self.sqrt();
        }
        by_hardware(format, mode, self.sqrt()).unwrap_or_else(|| {
            let (significand, exponent) = decode(*self);
            let shift = 62 + exponent.rem_euclid(2);
            let root = (significand << shift).isqrt();
            let with_sticky_bit = root << 1 | u128::from(root * root != significand << shift);
            round(format, mode, false, with_sticky_bit, (exponent - shift) / 2 - 1)
        })
    }
}
