//! Values as the tape holds them.

use fpria_ast::{BitVec, Sort, Value};
use fpria_float::RoundingMode::{self, NearestEven};
use fpria_float::{Carrier, Float, Format};
use fpria_range::{Enclosure, Range};
use num_traits::{FromPrimitive, ToPrimitive};

/// What a wrong truth value costs before any distance is added.
pub(crate) const FLIP_COST: f64 = 8.0;

pub(crate) fn mode_of(code: f64) -> RoundingMode {
    RoundingMode::ALL[(code as usize).min(4)]
}

/// One value on the tape.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cell {
    /// A float that fits in Float64, a mode's index, or a truth value as a sign.
    Quick(f64),
    /// A value of any other sort.
    Exact(Value),
}

/// Whether an `f64` can hold every value of the sort.
pub(crate) fn is_quick(sort: Sort) -> bool {
    matches!(sort, Sort::Bool | Sort::Mode)
        || sort.format().is_some_and(|format| format.fits_in(Format::FLOAT64))
}

/// The nearest `f64`, or the code of a truth value or mode.
pub(crate) fn approximate(value: &Value) -> f64 {
    match value {
        Value::Bool(truth) => {
            if *truth {
                FLIP_COST
            } else {
                -FLIP_COST
            }
        }
        Value::Mode(mode) => *mode as usize as f64,
        Value::Float(value) => value.to_f64(NearestEven),
        Value::BitVec(value) => value.bits().to_f64().unwrap_or(f64::INFINITY),
        Value::Int(value) => value.to_f64().unwrap_or(0.0),
        Value::Real(value) => value.to_f64().unwrap_or(0.0),
        _ => 0.0,
    }
}

impl Cell {
    /// The cell that holds a value.
    pub fn of(value: &Value) -> Self {
        if is_quick(value.sort()) {
            Self::Quick(approximate(value))
        } else {
            Self::Exact(value.clone())
        }
    }

    /// The truth value or mode with this index.
    pub(crate) fn choice(sort: Sort, index: usize) -> Self {
        Self::of(&if sort == Sort::Bool {
            Value::Bool(index == 1)
        } else {
            RoundingMode::ALL[index].into()
        })
    }

    pub(crate) fn float<C: Carrier>(format: Format, value: &C) -> Self {
        if format.fits_in(Format::FLOAT64) {
            Self::Quick(value.to_double(NearestEven))
        } else {
            Self::Exact(value.to_float(format).into())
        }
    }

    /// A float, real, integer or bit-vector near `number`.
    pub fn near(sort: Sort, number: f64) -> Self {
        let whole = || num_bigint::BigInt::from_f64(number.round()).unwrap_or_default();
        match sort {
            Sort::Float(format) if is_quick(sort) => {
                Self::Quick(number.rounded(format, NearestEven))
            }
            Sort::Float(format) => Self::Exact(Float::from_f64(format, NearestEven, number).into()),
            Sort::BitVec(width) => Self::Exact(Value::BitVec(BitVec::new(width, whole()))),
            Sort::Int => Self::Exact(Value::Int(whole())),
            _ => Self::Exact(Value::Real(
                num_rational::BigRational::from_float(number).unwrap_or_default(),
            )),
        }
    }

    /// The nearest double, or the code of a truth value or a mode.
    pub fn number(&self) -> f64 {
        match self {
            Self::Quick(number) => *number,
            Self::Exact(value) => approximate(value),
        }
    }

    /// The value, which has this sort.
    pub fn into_value(self, sort: Sort) -> Value {
        match (self, sort) {
            (Self::Exact(value), _) => value,
            (Self::Quick(number), Sort::Float(format)) => number.to_float(format).into(),
            (Self::Quick(code), Sort::Mode) => mode_of(code).into(),
            (Self::Quick(score), _) => Value::Bool(score > 0.0),
        }
    }

    /// The value `steps` places further up. A real moves as a Float64 would, except that a single
    /// step is too small to change how it rounds.
    pub fn step(&self, sort: Sort, steps: i64) -> Self {
        match (self, sort) {
            (Self::Quick(number), Sort::Float(format)) if !number.is_nan() => {
                Self::Quick(number.step(format, steps))
            }
            (Self::Exact(Value::Float(value)), _) if !value.is_nan() => {
                Self::Exact(value.step(value.format(), steps).into())
            }
            (Self::Exact(Value::BitVec(value)), _) => {
                Self::Exact(Value::BitVec(BitVec::new(value.width(), value.unsigned() + steps)))
            }
            (Self::Exact(Value::Int(value)), _) => Self::Exact(Value::Int(value + steps)),
            (Self::Exact(Value::Real(value)), _) if steps.abs() == 1 => {
                let fraction = fpria_float::power_of_two(-60) * num_bigint::BigInt::from(steps);
                Self::Exact(Value::Real(
                    value
                        + fraction
                            * Self::near(sort, self.number().abs().max(1e-300))
                                .into_value(sort)
                                .to_rational()
                                .unwrap_or_default(),
                ))
            }
            (Self::Exact(_), Sort::Real) if steps != 0 => {
                Self::near(sort, self.number().step(Format::FLOAT64, steps))
            }
            _ => self.clone(),
        }
    }

    /// The member of `range` that is nearest to this value.
    pub fn clamp<C: Carrier>(self, sort: Sort, range: &Range<C>) -> Self {
        match (range, sort) {
            (Range::Float(range), Sort::Float(format)) => {
                let value = match &self {
                    Self::Exact(Value::Float(value)) => C::from_float(value),
                    other => C::from_double(format, NearestEven, other.number()),
                };
                match &range.numbers {
                    _ if range.contains(&value) => self,
                    Some((low, high)) => {
                        Self::float(format, if value.order(low).is_lt() { low } else { high })
                    }
                    None => Self::near(sort, f64::NAN),
                }
            }
            (&Range::Number(Enclosure { low, high }), _)
                if !(low..=high).contains(&self.number()) =>
            {
                Self::near(sort, self.number().max(low).min(high))
            }
            _ => self,
        }
    }

    /// The member that is `fraction` of the way through `range`. Floats are spaced by value, or
    /// else evenly in their order.
    pub fn within<C: Carrier>(sort: Sort, range: &Range<C>, fraction: f64, by_value: bool) -> Self {
        let bounds = match range {
            Range::Choices(choices) => {
                let count = choices.indices().count();
                let index = choices
                    .indices()
                    .nth(((fraction * count as f64) as usize).min(count.saturating_sub(1)));
                return Self::choice(sort, index.unwrap_or(0));
            }
            Range::Float(range) => range
                .numbers
                .as_ref()
                .map(|(low, high)| (low.to_double(NearestEven), high.to_double(NearestEven))),
            other => Some((other.number().low, other.number().high)),
        };
        let number = bounds.map_or(f64::NAN, |(low, high)| {
            let between = low * (1.0 - fraction) + high * fraction;
            let half = (low.places_to(Format::FLOAT64, &high) * fraction / 2.0) as i64;
            if by_value && between.is_finite() {
                between
            } else {
                low.step(Format::FLOAT64, half).step(Format::FLOAT64, half)
            }
        });
        Self::near(sort, number).clamp(sort, range)
    }
}
