//! The rational arguments that have no value, or a rational one.

use crate::Function::{self, *};
use fpria_float::compare_ratios;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow as _, Signed, ToPrimitive, Zero};

/// A longer number is neither made nor searched for roots. It is enclosed like any other.
const MAX_BITS: u64 = 1 << 15;

/// The factorial of more is too long.
const MAX_FACTORIAL: u32 = 2000;

pub(crate) fn bits(value: &BigRational) -> u64 {
    value.numer().bits() + value.denom().bits()
}

fn whole(value: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(value.into())
}

/// For a value that is not negative, or an odd degree.
fn root(value: &BigRational, degree: u32) -> Option<BigRational> {
    let of = |part: &BigInt| match part.magnitude() {
        size if size.is_zero() || size.is_one() || degree == 1 => Some(part.clone()),
        size if size.bits() < degree.into() || size.bits() > MAX_BITS => None,
        _ => Some(part.nth_root(degree)).filter(|root| root.pow(degree) == *part),
    };
    let below = of(value.denom())?;
    Some(BigRational::new_raw(of(value.numer())?, below))
}

fn power(base: &BigRational, exponent: &BigRational) -> Option<BigRational> {
    if exponent.is_zero() || base.is_one() {
        return Some(whole(1));
    } else if base.is_zero() {
        return Some(whole(0));
    } else if base.abs().is_one() {
        return Some(whole(if exponent.numer().bit(0) { -1 } else { 1 }));
    }
    let (root, count) = (root(base, exponent.denom().to_u32()?)?, exponent.numer().to_i32()?);
    (bits(&root).checked_mul(count.unsigned_abs().into())? <= MAX_BITS).then(|| root.pow(count))
}

fn logarithm(value: &BigRational, base: u32) -> Option<BigRational> {
    let (large, sign) = match (value.numer(), value.denom()) {
        (above, below) if below.is_one() => (above, 1),
        (above, below) if above.is_one() => (below, -1),
        _ => return None,
    };
    // Each factor of 2 or of 10 adds one zero bit.
    let count = large.trailing_zeros().filter(|&count| count <= MAX_BITS)?;
    (BigInt::from(base).pow(count) == *large).then(|| whole(sign * count as i64))
}

impl Function {
    /// Whether these arguments are in its domain.
    pub fn is_defined_at(self, arguments: &[&BigRational]) -> bool {
        match (self, arguments) {
            _ if arguments.len() != self.arity() => false,
            (Tgamma | Lgamma, [x]) => x.is_positive() || !x.is_integer(),
            (Atan2, [y, x]) => !(x.is_zero() && y.is_zero()),
            (Pow, [x, y]) if x.is_zero() => !y.is_negative(),
            (Pow, [x, y]) => x.is_positive() || y.is_integer(),
            (_, [x]) => {
                let [low, high] = self
                    .domain_ends()
                    .map(|end| end.map(|(end, is_in)| (compare_ratios(x, &whole(end)), is_in)));
                low.is_none_or(|(order, is_in)| order.is_gt() || (order.is_eq() && is_in))
                    && high.is_none_or(|(order, is_in)| order.is_lt() || (order.is_eq() && is_in))
            }
            _ => true,
        }
    }

    /// Its value, if that is rational and not very long.
    pub fn exactly(self, arguments: &[&BigRational]) -> Option<BigRational> {
        match (self, arguments) {
            _ if !self.is_defined_at(arguments) => None,
            (Sqrt, [x]) => root(x, 2),
            (Cbrt, [x]) => root(x, 3),
            (Exp2, [x]) => power(&whole(2), x),
            (Log2, [x]) => logarithm(x, 2),
            (Log10, [x]) => logarithm(x, 10),
            (Pow, [x, y]) => power(x, y),
            (Hypot, [x, y]) if bits(x) + bits(y) <= MAX_BITS / 4 => root(&(*x * *x + *y * *y), 2),
            (Atan2, [y, x]) => (y.is_zero() && x.is_positive()).then(|| whole(0)),
            (Tgamma | Lgamma, [x]) => {
                let count = x.is_integer().then(|| x.numer().to_u32())??;
                match self {
                    Lgamma => (count <= 2).then(|| whole(0)),
                    _ => (count <= MAX_FACTORIAL)
                        .then(|| whole((1..count).map(BigInt::from).product::<BigInt>())),
                }
            }
            (_, [x]) => {
                let (from, value) = self.anchor()?;
                compare_ratios(x, &whole(from)).is_eq().then(|| whole(value))
            }
            _ => None,
        }
    }
}
