//! The possible values of a term of any sort.

use crate::FloatRange;
use fpria_ast::{BitVec, Sort, Value};
use fpria_float::RoundingMode::{self, NearestEven, TowardNegative, TowardPositive};
use fpria_float::{Carrier, Float, Format};

/// A set of truth values or of rounding modes, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choices(pub(crate) u8);

impl Choices {
    pub(crate) const ALL_MODES: Self = Self(0b11111);
    pub(crate) const OUTWARD: Self = Self(1 << TowardNegative as u8 | 1 << TowardPositive as u8);

    /// The set of one truth value (`true` is 1) or mode.
    pub fn only(index: usize) -> Self {
        Self(1 << index)
    }

    pub(crate) fn truths(may_fail: bool, may_hold: bool) -> Self {
        Self(u8::from(may_fail) | u8::from(may_hold) << 1)
    }

    /// Whether the truth value or mode with this index is a member.
    pub fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    /// The set without one member.
    pub fn without(self, index: usize) -> Self {
        Self(self.0 & !(1 << index))
    }

    /// The members' indices.
    pub fn indices(self) -> impl Iterator<Item = usize> + Clone {
        (0..RoundingMode::ALL.len()).filter(move |&index| self.contains(index))
    }

    /// The members, as modes.
    pub fn modes(self) -> impl Iterator<Item = RoundingMode> + Clone {
        self.indices().map(|index| RoundingMode::ALL[index])
    }

    pub(crate) fn only_member(self) -> Option<usize> {
        self.0.is_power_of_two().then(|| self.0.trailing_zeros() as usize)
    }
}

/// Bounds on a real, an integer, or a bit-vector read without a sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Enclosure {
    /// No value is below this.
    pub low: f64,
    /// No value is above this.
    pub high: f64,
}

impl Enclosure {
    pub(crate) const ANY: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
}

/// A set that holds every value a term may have.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Range<C> {
    /// For `Bool` and `RoundingMode`.
    Choices(Choices),
    /// For floats.
    Float(FloatRange<C>),
    /// For the other sorts.
    Number(Enclosure),
}

impl<C: Carrier> Range<C> {
    /// Every value of a sort.
    pub fn full(sort: Sort) -> Self {
        match sort {
            Sort::Bool => Self::Choices(Choices::truths(true, true)),
            Sort::Mode => Self::Choices(Choices::ALL_MODES),
            Sort::Float(format) => Self::Float(FloatRange::full(format)),
            Sort::BitVec(width) => {
                Self::Number(Enclosure { low: 0.0, high: 2_f64.powi(width as i32) - 1.0 })
            }
            _ => Self::Number(Enclosure::ANY),
        }
    }

    /// The smallest range that holds `value`.
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Bool(truth) => Self::truth(*truth),
            Value::Mode(mode) => Self::Choices(Choices::only(*mode as usize)),
            Value::Float(value) => Self::Float(FloatRange::point(C::from_float(value))),
            other => Self::Number(other.to_rational().map_or(Enclosure::ANY, |exact| {
                let bound = |mode| Float::from_rational(Format::FLOAT64, mode, &exact).to_f64(mode);
                Enclosure { low: bound(TowardNegative), high: bound(TowardPositive) }
            })),
        }
    }

    /// One truth value.
    pub fn truth(value: bool) -> Self {
        Self::Choices(Choices::only(value.into()))
    }

    /// The range's member, if it has just one.
    pub fn only_member(&self, sort: Sort) -> Option<Value> {
        match (self, sort) {
            (Self::Choices(choices), Sort::Bool) => Some(Value::Bool(choices.only_member()? == 1)),
            (Self::Choices(choices), _) => Some(RoundingMode::ALL[choices.only_member()?].into()),
            (Self::Float(range), Sort::Float(format)) => {
                Some(range.only_member(format)?.to_float(format).into())
            }
            (Self::Number(bounds), _) if bounds.low == bounds.high => {
                let exact =
                    Float::from_f64(Format::FLOAT64, NearestEven, bounds.low).to_rational()?;
                match sort {
                    Sort::Real => Some(Value::Real(exact)),
                    Sort::BitVec(width) => {
                        Some(Value::BitVec(BitVec::new(width, exact.to_integer())))
                    }
                    _ => Some(Value::Int(exact.to_integer())),
                }
            }
            _ => None,
        }
    }

    /// Roughly how many members there are.
    pub fn size(&self, sort: Sort) -> f64 {
        match (self, sort) {
            (Self::Choices(choices), _) => choices.0.count_ones().into(),
            (Self::Float(range), Sort::Float(format)) => range.size(format),
            (Self::Number(bounds), Sort::Real) => {
                bounds.low.places_to(Format::FLOAT64, &bounds.high).max(0.0) + 1.0
            }
            (Self::Number(bounds), _) => bounds.high - bounds.low + 1.0,
            _ => f64::INFINITY,
        }
    }

    /// Whether every member is also one of `other`.
    pub fn is_within(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Choices(own), Self::Choices(other)) => own.0 & !other.0 == 0,
            (Self::Float(own), Self::Float(other)) => own.is_within(other),
            (Self::Number(own), Self::Number(other)) => {
                other.low <= own.low && own.high <= other.high
            }
            _ => false,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::Choices(choices) => choices.0 == 0,
            Self::Float(range) => range.is_empty(),
            Self::Number(bounds) => bounds.low > bounds.high,
        }
    }

    /// The common members of two ranges for a term of `sort`.
    pub(crate) fn meet(&self, other: &Self, sort: Sort) -> Self {
        match (self, other) {
            (Self::Choices(own), Self::Choices(other)) => Self::Choices(Choices(own.0 & other.0)),
            (Self::Float(own), Self::Float(other)) => Self::Float(own.meet(other)),
            (Self::Number(own), Self::Number(other)) => {
                let (low, high) = (own.low.max(other.low), own.high.min(other.high));
                Self::Number(if sort == Sort::Real {
                    Enclosure { low, high }
                } else {
                    Enclosure { low: low.ceil(), high: high.floor() }
                })
            }
            _ => self.clone(),
        }
    }

    pub(crate) fn join(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Choices(own), Self::Choices(other)) => Self::Choices(Choices(own.0 | other.0)),
            (Self::Float(own), Self::Float(other)) => Self::Float(own.clone().join(other.clone())),
            _ => {
                let (own, other) = (self.number(), other.number());
                Self::Number(Enclosure {
                    low: own.low.min(other.low),
                    high: own.high.max(other.high),
                })
            }
        }
    }

    /// The set of a Boolean or a mode. Anything else may be any choice.
    pub fn choices(&self) -> Choices {
        if let Self::Choices(choices) = self { *choices } else { Choices::ALL_MODES }
    }

    /// The bounds of a number. Anything else has none.
    pub fn number(&self) -> Enclosure {
        if let Self::Number(bounds) = self { *bounds } else { Enclosure::ANY }
    }

    /// The truth value of a Boolean, if it is decided.
    pub fn decided(&self) -> Option<bool> {
        self.choices().only_member().map(|index| index == 1)
    }
}
