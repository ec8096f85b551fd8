//! Sets of floats: a stretch of the order of floats, and perhaps NaN.

use fpria_float::RoundingMode::{NearestEven, TowardNegative, TowardPositive};
use fpria_float::{Carrier, Format};

/// The floats between two bounds, in the order that puts -0 below +0, and perhaps NaN.
#[derive(Clone, Debug)]
pub struct FloatRange<C> {
    /// The least and the greatest member that is not NaN.
    pub numbers: Option<(C, C)>,
    /// Whether NaN is a member.
    pub nan: bool,
}

/// A zero, an infinity or another number that every format has.
#[inline]
pub(crate) fn exactly<C: Carrier>(format: Format, value: f64) -> C {
    C::from_double(format, NearestEven, value)
}

pub(crate) fn least<C: Carrier>(left: C, right: C) -> C {
    if right.order(&left).is_lt() { right } else { left }
}

pub(crate) fn greatest<C: Carrier>(left: C, right: C) -> C {
    if right.order(&left).is_gt() { right } else { left }
}

impl<C: Carrier> FloatRange<C> {
    pub(crate) const EMPTY: Self = Self { numbers: None, nan: false };

    /// The numbers from `low` to `high`.
    pub fn between(low: C, high: C) -> Self {
        Self { numbers: low.order(&high).is_le().then_some((low, high)), nan: false }
    }

    /// One value.
    pub fn point(value: C) -> Self {
        if value.nan() { Self::EMPTY.with_nan(true) } else { Self::between(value.clone(), value) }
    }

    /// Every value.
    pub fn full(format: Format) -> Self {
        Self::between(exactly(format, f64::NEG_INFINITY), exactly(format, f64::INFINITY))
            .with_nan(true)
    }

    pub(crate) fn finite(format: Format) -> Self {
        let largest = exactly::<C>(format, f64::INFINITY).step(format, -1);
        Self::between(largest.negated(), largest)
    }

    /// The floats whose real value is from `low` to `high`, so both zeros or neither. A bound that
    /// is NaN is no bound.
    pub(crate) fn by_value(format: Format, low: C, high: C) -> Self {
        let widen = |bound: C, sign: f64| match bound {
            _ if bound.nan() => exactly(format, sign * f64::INFINITY),
            _ if bound.zero() => exactly(format, sign * 0.0),
            _ => bound,
        };
        Self::between(widen(low, -1.0), widen(high, 1.0))
    }

    /// The floats from one real bound to another.
    pub(crate) fn within(format: Format, low: f64, high: f64) -> Self {
        Self::by_value(
            format,
            C::from_double(format, TowardPositive, low),
            C::from_double(format, TowardNegative, high),
        )
    }

    /// The same numbers, with or without NaN.
    pub fn with_nan(self, nan: bool) -> Self {
        Self { nan, ..self }
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.numbers.is_none() && !self.nan
    }

    /// Whether `value` is a member.
    pub fn contains(&self, value: &C) -> bool {
        if value.nan() {
            return self.nan;
        }
        self.numbers
            .as_ref()
            .is_some_and(|(low, high)| low.order(value).is_le() && value.order(high).is_le())
    }

    /// Whether either zero is a member.
    pub fn has_zero(&self) -> bool {
        self.numbers.as_ref().is_some_and(|(low, high)| {
            (low.negative() || low.zero()) && (!high.negative() || high.zero())
        })
    }

    /// Whether the infinity of this sign is a member.
    pub fn has_infinity(&self, negative: bool) -> bool {
        self.numbers.as_ref().is_some_and(|(low, high)| {
            let end = if negative { low } else { high };
            end.infinite() && end.negative() == negative
        })
    }

    pub(crate) fn is_unbounded(&self) -> bool {
        self.has_infinity(true) || self.has_infinity(false)
    }

    /// The bounds, if every member is finite.
    pub fn finite_bounds(&self) -> Option<&(C, C)> {
        self.numbers.as_ref().filter(|_| !self.nan && !self.is_unbounded())
    }

    pub(crate) fn only_member(&self, format: Format) -> Option<C> {
        match &self.numbers {
            None => self.nan.then(|| exactly(format, f64::NAN)),
            Some((low, high)) => (!self.nan && low.order(high).is_eq()).then(|| low.clone()),
        }
    }

    /// Roughly how many members there are.
    pub fn size(&self, format: Format) -> f64 {
        let numbers =
            self.numbers.as_ref().map_or(0.0, |(low, high)| low.places_to(format, high) + 1.0);
        numbers + f64::from(u8::from(self.nan))
    }

    pub(crate) fn is_within(&self, other: &Self) -> bool {
        (other.nan || !self.nan)
            && self
                .numbers
                .as_ref()
                .is_none_or(|(low, high)| other.contains(low) && other.contains(high))
    }

    pub(crate) fn meet(&self, other: &Self) -> Self {
        let numbers = match (self.numbers.clone(), other.numbers.clone()) {
            (Some(left), Some(right)) => {
                Self::between(greatest(left.0, right.0), least(left.1, right.1))
            }
            _ => Self::EMPTY,
        };
        numbers.with_nan(self.nan && other.nan)
    }

    pub(crate) fn join(self, other: Self) -> Self {
        let numbers = match (self.numbers, other.numbers) {
            (Some(left), Some(right)) => Some((least(left.0, right.0), greatest(left.1, right.1))),
            (left, right) => left.or(right),
        };
        Self { numbers, nan: self.nan || other.nan }
    }

    /// The image under a function that keeps the order, and NaN.
    pub(crate) fn map(&self, bounds: impl FnOnce(&C, &C) -> Self) -> Self {
        self.numbers
            .as_ref()
            .map_or(Self::EMPTY, |(low, high)| bounds(low, high))
            .with_nan(self.nan)
    }

    pub(crate) fn negated(&self) -> Self {
        self.map(|low, high| Self::between(high.negated(), low.negated()))
    }

    /// The numbers of one sign.
    pub(crate) fn signed_part(&self, format: Format, negative: bool) -> Self {
        let positive = Self::between(exactly(format, 0.0), exactly(format, f64::INFINITY));
        self.meet(&if negative { positive.negated() } else { positive })
    }

    pub(crate) fn abs(&self, format: Format) -> Self {
        self.signed_part(format, true)
            .negated()
            .join(self.signed_part(format, false))
            .with_nan(self.nan)
    }

    /// The members whose absolute value is in `magnitudes`.
    pub(crate) fn with_magnitude(&self, format: Format, magnitudes: &Self) -> Self {
        let positive = magnitudes.signed_part(format, false).with_nan(magnitudes.nan);
        self.meet(&positive).join(self.meet(&positive.negated()))
    }

    /// The members that are not in `hole`, as far as one range can say.
    pub(crate) fn without(&self, format: Format, hole: &Self) -> Self {
        let rest = match (&self.numbers, &hole.numbers) {
            (Some((low, high)), Some((first, last))) => {
                match (hole.contains(low), hole.contains(high)) {
                    (true, true) => Self::EMPTY,
                    (true, false) => Self::between(last.step(format, 1), high.clone()),
                    (false, true) => Self::between(low.clone(), first.step(format, -1)),
                    (false, false) => self.clone(),
                }
            }
            _ => self.clone(),
        };
        rest.with_nan(self.nan && !hole.nan)
    }
}
