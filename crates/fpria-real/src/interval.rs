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
    pub fn most(self) -> f64 {
        self.high.max(-self.low)
    }

    /// The smallest absolute value.
    pub fn least(self) -> f64 {
        self.low.max(-self.high).max(0.0)
    }

    /// The members of both, and all between.
    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The common members. If there are none, the ends cross.
    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The larger of a member of each.
    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    /// The absolute values.
    pub fn abs(self) -> Self {
        Self { low: self.least(), high: self.most() }
    }

    /// The squares.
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

fn product(x: f64, y: f64, mode: RoundingMode) -> f64 {
    if x == 0.0 || y == 0.0 { 0.0 } else { x.times(DOUBLE, mode, &y) }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, sum) | (sum, Self::ZERO) => sum,
            _ => Self {
                low: self.low.plus(DOUBLE, DOWN, &other.low),
                high: self.high.plus(DOUBLE, UP, &other.high),
            },
        }
    }
}

impl Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if other.low >= 0.0 {
            let low = product(self.low, if self.low < 0.0 { other.high } else { other.low }, DOWN);
            Self {
                low,
                high: product(self.high, if self.high < 0.0 { other.low } else { other.high }, UP),
            }
        } else if other.high <= 0.0 {
            -(self * -other)
        } else {
            (self * Self { low: 0.0, ..other }).hull(self * Self { high: 0.0, ..other })
        }
    }
}

impl Div for Interval {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other.low > 0.0 {
            let low =
                self.low.over(DOUBLE, DOWN, if self.low < 0.0 { &other.low } else { &other.high });
            Self {
                low,
                high: self.high.over(
                    DOUBLE,
                    UP,
                    if self.high < 0.0 { &other.high } else { &other.low },
                ),
            }
        } else if other.high < 0.0 {
            -(self / -other)
        } else {
            Self::ANY
        }
    }
}
