//! Intervals of reals, with `f64` ends that are rounded outward.

use fpria_float::RoundingMode::{self, TowardNegative as DOWN, TowardPositive as UP};
use fpria_float::{Carrier, Float, Format};
use num_rational::BigRational;
use std::ops::{Add, Div, Mul, Neg, Sub};

const DOUBLE: Format = Format::FLOAT64;

/// An infinite end stands for no bound. The members are always finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// No member is below this.
    pub low: f64,
    /// No member is above this.
    pub high: f64,
}

impl Interval {
    /// Just zero.
    pub const ZERO: Self = Self::point(0.0);
    /// Just one.
    pub const ONE: Self = Self::point(1.0);
    /// Every real.
    pub const ANY: Self = Self::within(f64::INFINITY);

    /// Just this number.
    pub const fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// The numbers up to this size.
    pub const fn within(radius: f64) -> Self {
        Self { low: -radius, high: radius }
    }

    /// The nearest doubles on both sides.
    pub fn around(value: &BigRational) -> Self {
        let end = |mode| Float::from_rational(DOUBLE, mode, value).to_f64(mode);
        Self { low: end(DOWN), high: end(UP) }
    }

    /// Whether it has just one member.
    #[inline]
    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    /// Whether its ends have crossed.
    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn has_whole(self) -> bool {
        self.low.ceil() <= self.high
    }

    /// The reals that are on the same sides of zero as its members, and zero.
    pub fn signs(self) -> Self {
        Self {
            low: if self.low < 0.0 { f64::NEG_INFINITY } else { 0.0 },
            high: if self.high > 0.0 { f64::INFINITY } else { 0.0 },
        }
    }

    /// The largest absolute value.
    #[inline]
    pub fn most(self) -> f64 {
        self.high.max(-self.low)
    }

    /// The smallest absolute value.
    #[inline]
    pub fn least(self) -> f64 {
        self.low.max(-self.high).max(0.0)
    }

    /// The members of both, and all between.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The common members. If there are none, the ends cross.
    #[inline]
    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The larger of a member of each.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    /// The absolute values.
    #[inline]
    pub fn abs(self) -> Self {
        Self { low: self.least(), high: self.most() }
    }

    /// The squares.
    #[inline]
    pub fn square(self) -> Self {
        self.abs() * self.abs()
    }

    /// The roots of the members that have one.
    pub fn sqrt(self) -> Self {
        let root = |value: f64, side: f64| {
            let (value, near) = (value.max(0.0), value.max(0.0).sqrt());
            let is_exact = value == 0.0 || (value > 1e-290 && near.mul_add(near, -value) == 0.0);
            if is_exact { near } else { near * (1.0 + side * f64::EPSILON) }
        };
        Self { low: root(self.low, -1.0), high: root(self.high, 1.0) }
    }
}

/// Above this size, the error of a product or a quotient is itself a double.
const LEAST_TAME: f64 = 1e-290;

/// A finite result to nearest that is not zero, moved to the true result's side if that is asked for.
#[inline]
fn directed(nearest: f64, excess: f64, mode: RoundingMode) -> f64 {
    let moves = if mode == UP { excess > 0.0 } else { excess < 0.0 };
    let step = if (nearest > 0.0) == (mode == UP) { 1 } else { -1 };
    f64::from_bits(nearest.to_bits().wrapping_add_signed(step * i64::from(moves)))
}

#[inline]
fn sum(x: f64, y: f64, mode: RoundingMode) -> f64 {
    let nearest = x + y;
    let part = nearest - x;
    match (x - (nearest - part)) + (y - part) {
        excess if excess.is_finite() => directed(nearest, excess, mode),
        _ => x.plus(DOUBLE, mode, &y),
    }
}

#[inline]
fn product(x: f64, y: f64, mode: RoundingMode) -> f64 {
    match x * y {
        nearest if (LEAST_TAME..f64::MAX).contains(&nearest.abs()) => {
            directed(nearest, x.mul_add(y, -nearest), mode)
        }
        _ if x == 0.0 || y == 0.0 => 0.0,
        _ => x.times(DOUBLE, mode, &y),
    }
}

/// For a positive divisor.
#[inline]
fn quotient(x: f64, y: f64, mode: RoundingMode) -> f64 {
    match x / y {
        nearest if [x, nearest].iter().all(|it| (LEAST_TAME..f64::MAX).contains(&it.abs())) => {
            directed(nearest, nearest.mul_add(-y, x), mode)
        }
        _ => x.over(DOUBLE, mode, &y),
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, only) | (only, Self::ZERO) => only,
            _ => Self { low: sum(self.low, other.low, DOWN), high: sum(self.high, other.high, UP) },
        }
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (x, y) = if other.high <= 0.0 { (-self, -other) } else { (self, other) };
        if y.low >= 0.0 {
            Self {
                low: product(x.low, if x.low < 0.0 { y.high } else { y.low }, DOWN),
                high: product(x.high, if x.high < 0.0 { y.low } else { y.high }, UP),
            }
        } else {
            Self {
                low: product(x.low, y.high, DOWN).min(product(x.high, y.low, DOWN)),
                high: product(x.low, y.low, UP).max(product(x.high, y.high, UP)),
            }
        }
    }
}

impl Div for Interval {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.low > 0.0 {
            Self {
                low: quotient(self.low, if self.low < 0.0 { other.low } else { other.high }, DOWN),
                high: quotient(self.high, if self.high < 0.0 { other.high } else { other.low }, UP),
            }
        } else if other.high < 0.0 {
            -(self / -other)
        } else {
            Self::ANY
        }
    }
}
