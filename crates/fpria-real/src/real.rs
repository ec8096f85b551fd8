//! One real number, exact or closely enclosed, and arithmetic on it.

use crate::Interval;
use crate::rational::bits;
use fpria_float::RoundingMode::{self, NearestEven, TowardNegative as DOWN, TowardPositive as UP};
use fpria_float::{Float, Format, compare_ratios};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::cmp::Ordering;

/// Longer fractions are enclosed, since cancelling them takes the square of their length.
const MAX_EXACT_BITS: u64 = 2400;

/// A real number.
#[derive(Clone, Debug)]
pub enum Real {
    /// Just this.
    Exact(BigRational),
    /// Strictly between these two, which may be infinite. So a number stays positive, or below 1,
    /// however near it comes.
    Between(Float, Float),
}

impl From<i64> for Real {
    fn from(value: i64) -> Self {
        Self::Exact(BigInt::from(value).into())
    }
}

/// The order of two ends, which are never NaN.
pub(crate) fn order(x: &Float, y: &Float) -> Ordering {
    x.compare(&y.convert(x.format(), NearestEven)).unwrap_or(Ordering::Equal)
}

impl Real {
    /// The signs of zero ends point inward, so that a step from one stays within.
    pub(crate) fn between(low: Float, high: Float) -> Self {
        let low = if low.is_zero() { low.abs() } else { low };
        Self::Between(low, if high.is_zero() { high.abs().neg() } else { high })
    }

    /// Strictly around the numbers from `low` to `high`.
    pub(crate) fn around(low: Float, high: Float) -> Self {
        let low = if low.is_zero() { low.abs().neg() } else { low };
        Self::between(low.next_down(), if high.is_zero() { high.abs() } else { high }.next_up())
    }

    /// The value, if it is known exactly.
    pub fn exact(&self) -> Option<&BigRational> {
        if let Self::Exact(value) = self { Some(value) } else { None }
    }

    /// Doubles on both sides of it.
    pub fn interval(&self) -> Interval {
        match self {
            Self::Exact(value) => Interval::around(value),
            Self::Between(low, high) => Interval { low: low.to_f64(DOWN), high: high.to_f64(UP) },
        }
    }

    /// Its negation.
    pub fn negated(&self) -> Self {
        match self {
            Self::Exact(value) => Self::Exact(-value),
            Self::Between(low, high) => Self::between(high.neg(), low.neg()),
        }
    }

    /// Its absolute value.
    pub fn abs(&self) -> Self {
        match (self, self.sign()) {
            (_, Some(Ordering::Less)) => self.negated(),
            (Self::Between(low, high), None) => {
                let most = std::cmp::max_by(low.abs(), high.abs(), order);
                Self::around(Float::zero(low.format(), false), most)
            }
            _ => self.clone(),
        }
    }

    /// How it compares with zero, if that is certain.
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Self::Exact(value) => Some(value.numer().cmp(&BigInt::ZERO)),
            Self::Between(low, _) if !low.is_negative() => Some(Ordering::Greater),
            Self::Between(_, high) => high.is_negative().then_some(Ordering::Less),
        }
    }

    /// The float that it rounds to, if that is certain.
    pub fn round(&self, format: Format, mode: RoundingMode) -> Option<Float> {
        let (low, high) = match self {
            Self::Exact(value) => return Some(Float::from_rational(format, mode, value)),
            Self::Between(low, high) => (low, high),
        };
        // If no rounding changes between an end and its neighbour, any number there can speak for all.
        let own = low.format();
        let is_coarser = format.exponent_bits() < own.exponent_bits()
            && format.significand_bits() < own.significand_bits();
        let ends = match Format::new(own.exponent_bits(), own.significand_bits() + 1) {
            Ok(finer) if is_coarser => {
                [low.convert(finer, mode).next_up(), high.convert(finer, mode).next_down()]
            }
            _ => [low.clone(), high.clone()],
        };
        let [low, high] = ends.map(|end| end.convert(format, mode));
        (low == high).then_some(low)
    }

    /// The whole number that it rounds to, if that is certain.
    pub fn whole(&self, mode: RoundingMode) -> Option<BigInt> {
        // A number rounds as its cell does, where halves and the gaps between them are the cells.
        let quarters = match self {
            Self::Exact(value) => {
                let halves = BigRational::new_raw(value.numer() * 2, value.denom().clone());
                halves.floor().to_integer() + halves.ceil().to_integer()
            }
            Self::Between(low, high) => {
                let doubled = |end: &Float, mode| end.add(mode, end).to_integer(mode);
                let (first, last) = (doubled(low, DOWN)?, doubled(high, UP)?);
                let [low, high] = [first * 2 + 1, last * 2 - 1].map(|it| of_quarters(it, mode));
                return (low == high).then_some(low);
            }
        };
        Some(of_quarters(quarters, mode))
    }
}

fn of_quarters(quarters: BigInt, mode: RoundingMode) -> BigInt {
    let (floor, rest) = (&quarters >> 2_u8, &quarters & BigInt::from(3));
    let rises = match mode {
        _ if rest.is_zero() => false,
        UP | DOWN => mode == UP,
        RoundingMode::TowardZero => quarters.is_negative(),
        _ if rest != BigInt::from(2) => rest > BigInt::from(2),
        NearestEven => floor.bit(0),
        _ => quarters.is_positive(),
    };
    floor + u8::from(rises)
}

/// How closely results are enclosed. The operands must have been computed with the same precision.
#[derive(Clone, Copy, Debug)]
pub struct Precision(pub(crate) Format);

impl Precision {
    /// The most bits that there can be.
    pub const MAX_BITS: u32 = Format::MAX_SIGNIFICAND_BITS - 1;

    /// About so many bits, within the limits.
    pub fn new(bits: u32) -> Self {
        let format = Format::new(Format::MAX_EXPONENT_BITS, bits.clamp(8, Self::MAX_BITS));
        Self(format.unwrap_or(Format::FLOAT128))
    }

    pub(crate) fn bits(self) -> u32 {
        self.0.significand_bits()
    }

    /// No more than the number, and no less.
    pub(crate) fn ends(self, x: &Real) -> [Float; 2] {
        match x {
            Real::Exact(value) => [DOWN, UP].map(|mode| Float::from_rational(self.0, mode, value)),
            Real::Between(low, high) => [low.convert(self.0, DOWN), high.convert(self.0, UP)],
        }
    }

    /// Strictly around the number, in a form on which arithmetic is quick.
    pub(crate) fn around(self, x: &Real) -> Real {
        let [low, high] = self.ends(x);
        Real::around(low, high)
    }

    /// Some number of the interval.
    pub fn within(self, Interval { low, high }: Interval) -> Real {
        Real::around(Float::from_f64(self.0, DOWN, low), Float::from_f64(self.0, UP, high))
    }

    /// An operation that is strictly monotone in each operand.
    fn combine(
        self,
        operands: [&Real; 2],
        exact: impl Fn(&BigRational, &BigRational) -> BigRational,
        rounded: impl Fn(&Float, RoundingMode, &Float) -> Float,
    ) -> Real {
        let values = operands[0].exact().zip(operands[1].exact());
        if let Some((x, y)) = values.filter(|(x, y)| bits(x).max(bits(y)) <= MAX_EXACT_BITS) {
            return Real::Exact(exact(x, y));
        }
        let [xs, ys] = operands.map(|it| self.ends(it));
        let extreme = |mode: RoundingMode| {
            let corners = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y)));
            // Where zero or an infinity meets an infinity, the other corners decide.
            let results = corners.map(|(x, y)| rounded(x, mode, y)).filter(|it| !it.is_nan());
            let found = if mode == UP { results.max_by(order) } else { results.min_by(order) };
            found.unwrap_or(Float::infinity(self.0, mode == DOWN))
        };
        let (low, high) = (extreme(DOWN), extreme(UP));
        if values.is_some() { Real::around(low, high) } else { Real::between(low, high) }
    }

    /// `x + y`
    pub fn add(self, x: &Real, y: &Real) -> Real {
        self.combine([x, y], |x, y| x + y, Float::add)
    }

    /// `x - y`
    pub fn sub(self, x: &Real, y: &Real) -> Real {
        self.add(x, &y.negated())
    }

    /// `x * y`
    pub fn mul(self, x: &Real, y: &Real) -> Real {
        if [x, y].iter().any(|it| it.sign() == Some(Ordering::Equal)) {
            return Real::from(0);
        }
        self.combine([x, y], |x, y| x * y, Float::mul)
    }

    /// `x / y`, unless `y` may be zero.
    pub fn div(self, x: &Real, y: &Real) -> Option<Real> {
        Some(match y.sign().filter(|sign| sign.is_ne())? {
            _ if x.sign() == Some(Ordering::Equal) => Real::from(0),
            _ => self.combine([x, y], |x, y| x / y, Float::div),
        })
    }

    /// The larger of the two.
    pub fn max(self, x: &Real, y: &Real) -> Real {
        match self.compare(x, y) {
            Some(order) => if order.is_lt() { y } else { x }.clone(),
            None => {
                let ([a, b], [c, d]) = (self.ends(x), self.ends(y));
                Real::around(std::cmp::max_by(a, c, order), std::cmp::max_by(b, d, order))
            }
        }
    }

    /// Their order, if it is certain.
    pub fn compare(self, x: &Real, y: &Real) -> Option<Ordering> {
        if let Some((x, y)) = x.exact().zip(y.exact()) {
            return Some(compare_ratios(x, y));
        }
        let ([a, b], [c, d]) = (self.ends(x), self.ends(y));
        let (is_less, is_more) = (order(&b, &c).is_le(), order(&d, &a).is_le());
        (is_less || is_more).then_some(if is_less { Ordering::Less } else { Ordering::Greater })
    }
}
