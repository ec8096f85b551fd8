//! A function's value to any precision, from `dashu-float`.

use crate::Function::{self, *};
use crate::real::order;
use crate::{Interval, Precision, Real};
use dashu_float::round::mode::HalfEven;
use dashu_float::{Context, FpError, Repr};
use dashu_int::{IBig, Sign};
use fpria_float::RoundingMode::{NearestEven, TowardPositive as UP};
use fpria_float::{Float, power_of_two};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use std::cmp::Ordering::{self, Greater, Less};
use std::cmp::{max_by, min_by};

/// Up to this precision, the ranges in doubles are close enough.
const QUICK_BITS: u32 = 53;

/// Past this power of two, an exponential is beyond every end, and so is any result with so large an exponent.
const SATURATION: i64 = 20;

/// Reducing an angle takes as many bits of π as its exponent is large.
const MAX_ANGLE_EXPONENT: i64 = 1 << 15;

/// Why a function has no enclosure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gap {
    /// The arguments are outside its domain.
    Outside,
    /// They are not known well enough, or are too large.
    Unsettled,
}

fn to_dashu(value: &Float) -> Option<Repr<2>> {
    let (numerator, denominator) = value.to_rational()?.into_raw();
    let zeros = numerator.trailing_zeros().unwrap_or(0);
    let significand = IBig::from_le_bytes(&(numerator >> zeros).to_signed_bytes_le());
    Some(Repr::new(significand, zeros as isize + 1 - denominator.bits() as isize))
}

impl Precision {
    /// A function's value.
    pub fn call(self, function: Function, arguments: &[Real]) -> Result<Real, Gap> {
        let exact: Option<Vec<&BigRational>> = arguments.iter().map(Real::exact).collect();
        let boxes = Vec::from_iter(arguments.iter().map(Real::interval));
        let admits = match &exact {
            Some(exact) => Some(function.is_defined_at(exact)),
            None => function.admits(&boxes).or_else(|| self.admits(function, arguments)),
        };
        if !admits.ok_or(Gap::Unsettled)? {
            return Err(Gap::Outside);
        } else if let Some(value) = exact.and_then(|exact| function.exactly(&exact)) {
            return Ok(Real::Exact(value));
        }
        let close = (self.bits() > QUICK_BITS).then(|| self.closely(function, arguments, &boxes));
        let values = close.flatten().unwrap_or_else(|| self.within(function.over(&boxes)));
        Ok(self.fenced(function, arguments, values))
    }

    /// For the arguments that are too near an end of the domain for doubles to tell.
    fn admits(self, function: Function, arguments: &[Real]) -> Option<bool> {
        match (function, arguments) {
            (Pow, [x, _]) => (x.sign()? == Greater).then_some(true),
            (Tan, _) => self.call(Cos, arguments).ok()?.sign().map(|_| true),
            (Tgamma | Lgamma | Atan2, _) => None,
            (_, [x]) => {
                let side = |end: Option<(i8, bool)>, inside: Ordering| match end {
                    Some((end, _)) => Some(self.compare(x, &Real::from(i64::from(end)))? == inside),
                    None => Some(true),
                };
                let [low, high] = function.domain_ends();
                Some(side(low, Greater)? && side(high, Less)?)
            }
            _ => None,
        }
    }

    fn closely(self, function: Function, arguments: &[Real], boxes: &[Interval]) -> Option<Real> {
        let ends = Vec::from_iter(arguments.iter().map(|it| self.ends(it)));
        if let (Some(rises), [[low, high]]) = (function.rises(), &ends[..]) {
            let at =
                |end: &Float| self.at(function, std::slice::from_ref(end)).map(|it| self.ends(&it));
            let first = at(low);
            let last = if low == high { first.clone() } else { at(high) };
            let (least, most) = if rises { (first, last) } else { (last, first) };
            let [floor, ceiling] = self.ends(&self.within(function.over(boxes)));
            return Some(Real::between(
                least.map_or(floor, |[it, _]| it),
                most.map_or(ceiling, |[_, it]| it),
            ));
        } else if let (Tan, [Real::Between(..)]) = (function, arguments) {
            return self.div(&self.call(Sin, arguments).ok()?, &self.call(Cos, arguments).ok()?);
        }
        // The value at one corner, and as much as the slopes allow from there.
        let corner = Vec::from_iter(ends.iter().map(|it| it[0].clone()));
        let mut value = self.at(function, &corner)?;
        for (place, [low, high]) in ends.iter().enumerate().filter(|(_, it)| it[0] != it[1]) {
            let slope = Some(function.slopes(boxes)[place].most()).filter(|it| it.is_finite())?;
            let reach = high.sub(UP, low).mul(UP, &Float::from_f64(self.0, UP, slope));
            value =
                self.add(&value, &Real::around(reach.neg(), Some(reach).filter(Float::is_finite)?));
        }
        Some(value)
    }

    /// Its value at floats, if they are finite and in its domain.
    fn at(self, function: Function, arguments: &[Float]) -> Option<Real> {
        let mut arguments = arguments.to_vec();
        match (function, &mut arguments[..]) {
            (Sin | Cos | Tan, [x]) if x.exponent() > Some(MAX_ANGLE_EXPONENT) => return None,
            (Exp | Exp2 | Expm1 | Sinh | Cosh | Tanh | Erf | Erfc, [x])
                if x.exponent() >= Some(SATURATION) || x.is_infinite() =>
            {
                let limit = Float::from_rational(self.0, NearestEven, &power_of_two(SATURATION));
                *x = if x.is_negative() { limit.neg() } else { limit };
            }
            _ => {}
        }
        let exact: Vec<BigRational> =
            arguments.iter().map(Float::to_rational).collect::<Option<_>>()?;
        let exact = Vec::from_iter(&exact);
        if !function.is_defined_at(&exact) {
            return None;
        } else if let Some(value) = function.exactly(&exact) {
            return Some(self.around(&Real::Exact(value)));
        }
        let context = Context::<HalfEven>::new(self.bits() as usize);
        let operands: Vec<Repr<2>> = arguments.iter().map(to_dashu).collect::<Option<_>>()?;
        let result = match (function, &operands[..]) {
            (Pi, []) => Ok(context.pi(None)),
            (Erf | Erfc | Tgamma | Lgamma, _) => return self.special(function, exact[0]),
            (Sqrt, [x]) => context.sqrt(x),
            (Cbrt, [x]) => context.cbrt(x),
            (Exp, [x]) => context.exp(x, None),
            (Exp2, [x]) => context.powf(&Repr::new(2.into(), 0), x, None),
            (Expm1, [x]) => context.exp_m1(x, None),
            (Log, [x]) => context.ln(x, None),
            (Log2, [x]) => context.log2(x, None),
            (Log10, [x]) => context.log10(x, None),
            (Log1p, [x]) => context.ln_1p(x, None),
            (Sin, [x]) => context.sin(x, None),
            (Cos, [x]) => context.cos(x, None),
            (Tan, [x]) => context.tan(x, None),
            (Asin, [x]) => context.asin(x, None),
            (Acos, [x]) => context.acos(x, None),
            (Atan, [x]) => context.atan(x, None),
            (Sinh, [x]) => context.sinh(x, None),
            (Cosh, [x]) => context.cosh(x, None),
            (Tanh, [x]) => context.tanh(x, None),
            (Asinh, [x]) => context.asinh(x, None),
            (Acosh, [x]) => context.acosh(x, None),
            (Atanh, [x]) => context.atanh(x, None),
            (Pow, _) => return self.power(exact[0], exact[1]),
            (Atan2, [y, x]) => context.atan2(y, x, None),
            (Hypot, [x, y]) => context.hypot(x, y),
            _ => return None,
        };
        let (significand, exponent) = match result {
            Ok(rounded) => rounded.value().into_repr().into_parts(),
            Err(FpError::Overflow(sign)) => {
                (IBig::from(if sign == Sign::Positive { 1 } else { -1 }), isize::MAX)
            }
            Err(_) => return None,
        };
        let (above, limit) =
            (BigInt::from_signed_bytes_le(&significand.to_le_bytes()), 1 << SATURATION);
        let (scale, below) = power_of_two((exponent as i64).clamp(-limit, limit)).into_raw();
        Some(self.around(&Real::Exact(BigRational::new_raw(above * scale, below))))
    }

    /// By way of the logarithm, so that no exponent is too large.
    fn power(self, base: &BigRational, exponent: &BigRational) -> Option<Real> {
        let finer = Self::new(self.bits() + 32);
        let logarithm = finer.call(Log, &[Real::Exact(base.clone()).abs()]).ok()?;
        let size =
            finer.call(Exp, &[finer.mul(&logarithm, &Real::Exact(exponent.clone()))]).ok()?;
        let [low, high] = self.ends(&size);
        let size = Real::between(low, high);
        let is_negative = *base.numer() < BigInt::ZERO && exponent.numer().bit(0);
        Some(if is_negative { size.negated() } else { size })
    }

    /// Keeps a value on its side of the lines that it may be too near for any precision.
    fn fenced(self, function: Function, arguments: &[Real], value: Real) -> Real {
        let [mut low, mut high] = self.ends(&value);
        let mut fence = |side: Ordering, line: &Real| {
            let [below, above] = self.ends(line);
            match side {
                Greater => low = max_by(low.clone(), below, order),
                _ => high = min_by(high.clone(), above, order),
            }
        };
        let whole = |value: i8| Real::from(i64::from(value));
        for (side, line) in [Greater, Less].into_iter().zip(function.asymptotes()) {
            line.into_iter().for_each(|line| fence(side, &whole(line)));
        }
        match (function, arguments, function.anchor()) {
            (Pow, [x, _], _) if x.sign() == Some(Greater) => fence(Greater, &whole(0)),
            (Tgamma, [Real::Exact(x)], _) => {
                let is_negative = x.is_negative() && x.floor().numer().bit(0);
                fence(if is_negative { Less } else { Greater }, &whole(0));
            }
            (Atan2, [y, x], _) => {
                if let Some(side) = y.sign().filter(|it| it.is_ne()) {
                    fence(side, &whole(0));
                    let slope = self.div(y, x).filter(|_| x.sign() == Some(Greater));
                    slope.into_iter().for_each(|slope| fence(side.reverse(), &slope));
                }
            }
            (_, [x], Some((from, value))) => {
                let offset = self.sub(x, &whole(from));
                let is_near = offset.interval().most() < 1.0;
                if let Some(side) = offset.sign().filter(|it| it.is_ne()) {
                    match function.rises() {
                        Some(rises) => {
                            fence(if rises { side } else { side.reverse() }, &whole(value))
                        }
                        None if !is_near => {}
                        None if function == Cos => fence(Less, &whole(1)),
                        None if function == Cosh => fence(Greater, &whole(1)),
                        None => fence(side, &whole(0)),
                    }
                    if let Some((1, sides)) = function.tangent().filter(|_| is_near) {
                        fence(
                            sides[usize::from(side == Greater)],
                            &self.add(&offset, &whole(value)),
                        );
                    }
                }
            }
            _ => {}
        }
        Real::between(low, high)
    }
}
