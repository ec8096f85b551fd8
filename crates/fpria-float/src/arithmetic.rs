//! The operations: special cases first, then exact arithmetic and one rounding.

use crate::round::Exact;
use crate::{Float, RoundingMode};
use num_bigint::BigUint;
use num_integer::Integer;
use std::cmp::Ordering;

/// Both significands, scaled to the smaller exponent.
fn align(left: &Exact, right: &Exact) -> (BigUint, BigUint, i64) {
    let exponent = left.exponent.min(right.exponent);
    let scale = |value: &Exact| &value.significand << (value.exponent - exponent);
    (scale(left), scale(right), exponent)
}

fn sum(left: &Exact, right: &Exact, mode: RoundingMode) -> Exact {
    let (first, second, exponent) = align(left, right);
    let (negative, significand) = match first.cmp(&second) {
        _ if left.negative == right.negative => (left.negative, first + second),
        Ordering::Greater => (left.negative, first - second),
        Ordering::Less => (right.negative, second - first),
        Ordering::Equal => (mode == RoundingMode::TowardNegative, BigUint::ZERO),
    };
    Exact { negative, significand, exponent }
}

fn product(left: &Float, right: &Float) -> Exact {
    let (left, right) = (Exact::of(left), Exact::of(right));
    Exact {
        negative: left.negative != right.negative,
        significand: left.significand * right.significand,
        exponent: left.exponent + right.exponent,
    }
}

impl Float {
    /// `fp.add`
    pub fn add(&self, mode: RoundingMode, other: &Self) -> Self {
        match (self.is_finite(), other.is_finite()) {
            (true, true) => sum(&Exact::of(self), &Exact::of(other), mode).round(self.format, mode),
            (true, false) => other.convert(self.format, mode),
            (false, true) => self.clone(),
            (false, false) if self == other => self.clone(),
            (false, false) => Self::nan(self.format),
        }
    }

    /// `fp.sub`
    pub fn sub(&self, mode: RoundingMode, other: &Self) -> Self {
        self.add(mode, &other.neg())
    }

    /// `fp.mul`
    pub fn mul(&self, mode: RoundingMode, other: &Self) -> Self {
        if self.is_finite() && other.is_finite() {
            product(self, other).round(self.format, mode)
        } else if self.is_nan() || other.is_nan() || self.is_zero() || other.is_zero() {
            Self::nan(self.format)
        } else {
            Self::infinity(self.format, self.negative != other.negative)
        }
    }

    /// `fp.div`
    pub fn div(&self, mode: RoundingMode, divisor: &Self) -> Self {
        let negative = self.negative != divisor.negative;
        let indeterminate =
            (self.is_zero() && divisor.is_zero()) || (self.is_infinite() && divisor.is_infinite());
        if self.is_nan() || divisor.is_nan() || indeterminate {
            Self::nan(self.format)
        } else if self.is_infinite() || divisor.is_zero() {
            Self::infinity(self.format, negative)
        } else if divisor.is_infinite() {
            Self::zero(self.format, negative)
        } else {
            let ((significand, exponent), (below, scale)) = (self.decode(), divisor.decode());
            Exact { negative, significand, exponent: exponent - scale }
                .divided_by(&below, self.format)
                .round(self.format, mode)
        }
    }

    /// `fp.fma`: `self × factor + addend`, rounded once.
    pub fn fma(&self, mode: RoundingMode, factor: &Self, addend: &Self) -> Self {
        if !self.is_finite() || !factor.is_finite() {
            self.mul(mode, factor).add(mode, addend)
        } else if !addend.is_finite() {
            addend.convert(self.format, mode)
        } else {
            sum(&product(self, factor), &Exact::of(addend), mode).round(self.format, mode)
        }
    }

    /// `fp.sqrt`
    pub fn sqrt(&self, mode: RoundingMode) -> Self {
        if self.negative && !self.is_zero() {
            return Self::nan(self.format);
        }
        if self.is_zero() || !self.is_finite() {
            return self.clone();
        }
        let (significand, exponent) = self.decode();
        let shift = 2 * i64::from(self.format.significand_bits() + 2) + exponent.rem_euclid(2);
        let square = significand << shift;
        let root = square.sqrt();
        let inexact = &root * &root != square;
        Exact { negative: false, significand: root, exponent: (exponent - shift) / 2 }
            .with_sticky_bit(inexact)
            .round(self.format, mode)
    }

    /// `fp.rem`: the distance from the nearest multiple of `divisor`, ties to the even multiple.
    pub fn rem(&self, divisor: &Self) -> Self {
        if !self.is_finite() || divisor.is_nan() || divisor.is_zero() {
            return Self::nan(self.format);
        }
        if divisor.is_infinite() {
            return self.clone();
        }
        let (dividend, step, exponent) = align(&Exact::of(self), &Exact::of(divisor));
        let (multiple, above) = dividend.div_rem(&step);
        let below = step - &above;
        let takes_next =
            RoundingMode::NearestEven.rounds_away(false, above.cmp(&below), multiple.bit(0));
        let significand = if takes_next { below } else { above };
        Exact { negative: self.negative != takes_next, significand, exponent }
            .round(self.format, RoundingMode::NearestEven)
    }

    /// `fp.roundToIntegral`
    pub fn round_to_integral(&self, mode: RoundingMode) -> Self {
        if !self.is_finite() {
            return self.clone();
        }
        let significand = Exact::of(self).in_units(mode, 0);
        Exact { negative: self.negative, significand, exponent: 0 }.round(self.format, mode)
    }

    /// `fp.min`, or `None` for opposite zeros, where either may be the result.
    pub fn minimum(&self, other: &Self) -> Option<Self> {
        match self.compare(other) {
            Some(Ordering::Equal) if self != other => None,
            Some(Ordering::Greater) => Some(other.clone()),
            None if self.is_nan() => Some(other.clone()),
            _ => Some(self.clone()),
        }
    }

    /// `fp.max`, or `None` for opposite zeros, where either may be the result.
    pub fn maximum(&self, other: &Self) -> Option<Self> {
        Some(self.neg().minimum(&other.neg())?.neg())
    }
}
