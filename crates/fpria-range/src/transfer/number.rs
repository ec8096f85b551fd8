//! Reals, integers and bit-vectors, and their conversions from and to floats.

use super::Bounds;
use super::arithmetic::Rounding;
use super::inverse::unrounded;
use crate::view::View;
use crate::{Choices, Enclosure, FloatRange, Range};
use fpria_ast::{BvOp, Op, Sort, Term};
use fpria_float::RoundingMode::{TowardNegative, TowardPositive};
use fpria_float::{Carrier, Format};
use smallvec::smallvec;

impl Enclosure {
    /// Bounds on the real values of a range's numbers.
    pub(crate) fn around<C: Carrier>(range: &FloatRange<C>) -> Self {
        range.numbers.as_ref().map_or(Self::ANY, |(low, high)| Self {
            low: low.to_double(TowardNegative),
            high: high.to_double(TowardPositive),
        })
    }

    fn combine(
        self,
        other: Self,
        op: fn(Rounding, &FloatRange<f64>, &FloatRange<f64>) -> FloatRange<f64>,
    ) -> Self {
        let [left, right] =
            [self, other].map(|each| FloatRange::within(Format::FLOAT64, each.low, each.high));
        let result = op(Rounding::outward(Format::FLOAT64), &left, &right);
        if result.nan { Self::ANY } else { Self::around(&result) }
    }

    fn plus(self, other: Self) -> Self {
        self.combine(other, Rounding::add)
    }

    fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    pub(super) fn has_zero(self) -> bool {
        self.low <= 0.0 && self.high >= 0.0
    }

    fn shifted(self, by: f64) -> Self {
        self.plus(Self { low: by, high: by })
    }
}

/// The bounds of a bit-vector in two's complement.
fn signed<C: Carrier>(ranges: &View<C>, term: Term) -> Enclosure {
    let (Sort::BitVec(width @ ..1000), bounds) =
        (ranges.terms().sort(term), ranges.get(term).number())
    else {
        return Enclosure::ANY;
    };
    let half = 2_f64.powi(width as i32 - 1);
    match bounds {
        _ if bounds.high < half => bounds,
        _ if bounds.low >= half => bounds.shifted(-2.0 * half),
        _ => Enclosure { low: -half, high: half - 1.0 },
    }
}

/// A comparison as its lesser side, its greater side, whether it is strict, and whether signed.
fn comparison(op: Op, arguments: &[Term]) -> Option<(Term, Term, bool, bool)> {
    use BvOp::{Sge, Sgt, Sle, Slt, Uge, Ugt, Ule, Ult};
    let (&[left, right], is_signed) =
        (arguments.first_chunk()?, matches!(op, Op::Bv(Slt | Sle | Sgt | Sge)));
    match op {
        Op::Leq | Op::Bv(Ule | Sle) => Some((left, right, false, is_signed)),
        Op::Lt | Op::Bv(Ult | Slt) => Some((left, right, true, is_signed)),
        Op::Bv(Uge | Sge) => Some((right, left, false, is_signed)),
        Op::Bv(Ugt | Sgt) => Some((right, left, true, is_signed)),
        _ => None,
    }
}

pub fn forward<C: Carrier>(
    ranges: &View<C>,
    sort: Sort,
    op: Op,
    arguments: &[Term],
) -> Option<Range<C>> {
    let number = |term: Term| ranges.get(term).number();
    if let Some((lesser, greater, is_strict, is_signed)) = comparison(op, arguments) {
        let [x, y] = [lesser, greater]
            .map(|side| if is_signed { signed(ranges, side) } else { number(side) });
        let (may_fail, may_hold) = if is_strict {
            (x.high >= y.low, x.low < y.high)
        } else {
            (x.high > y.low, x.low <= y.high)
        };
        return Some(Range::Choices(Choices::truths(may_fail, may_hold)));
    }
    let finite = |term: Term| {
        ranges.float(term).finite_bounds().map(|_| Enclosure::around(&ranges.float(term)))
    };
    let unwrapped = |bounds: Enclosure| {
        Some(bounds)
            .filter(|_| bounds.low >= 0.0 && bounds.high < Range::<C>::full(sort).number().high)
    };
    let bounds = match (op, arguments) {
        (
            Op::FpFromReal(format) | Op::FpFromUnsigned(format) | Op::FpFromSigned(format),
            &[mode, x],
        ) => {
            let bounds = if op == Op::FpFromSigned(format) { signed(ranges, x) } else { number(x) };
            // Exactly zero becomes +0.
            let exact = FloatRange::between(
                C::from_double(Format::FLOAT64, TowardNegative, bounds.low + 0.0),
                C::from_double(Format::FLOAT64, TowardPositive, bounds.high + 0.0),
            );
            let rounding = Rounding { format, modes: ranges.get(mode).choices() };
            return Some(Range::Float(
                rounding.monotone(&exact, |x, mode| x.rounded(format, mode)),
            ));
        }
        (Op::FpToReal, &[x, ..]) => finite(x)?,
        (Op::FpToUbv(width @ ..1000) | Op::FpToSbv(width @ ..1000), &[mode, x, ..]) => {
            let (bounds, modes) = (finite(x)?, ranges.get(mode).choices());
            let rounding = Rounding { format: Format::FLOAT64, modes };
            let whole = Enclosure::around(&rounding.monotone(
                &FloatRange::within(Format::FLOAT64, bounds.low, bounds.high),
                |x: &f64, mode| x.integral(Format::FLOAT64, mode),
            ));
            let limit = 2_f64.powi(width as i32 - i32::from(op == Op::FpToSbv(width)));
            match whole {
                _ if whole.low >= 0.0 && whole.high < limit => whole,
                _ if op == Op::FpToSbv(width) && whole.low >= -limit && whole.high < 0.0 => {
                    whole.shifted(2.0 * limit)
                }
                _ => return None,
            }
        }
        (Op::ToReal | Op::Bv(BvOp::ToNat | BvOp::ZeroExtend(_)), &[x]) => number(x),
        (Op::ToInt, &[x]) => Enclosure { low: number(x).low.floor(), high: number(x).high.floor() },
        (Op::Neg, &[x]) => number(x).negated(),
        (Op::Abs, &[x]) => Enclosure {
            low: number(x).low.max(-number(x).high).max(0.0),
            high: number(x).high.max(-number(x).low),
        },
        (Op::Add, &[x, y]) => number(x).plus(number(y)),
        (Op::Sub, &[x, y]) => number(x).plus(number(y).negated()),
        (Op::Mul, &[x, y]) => number(x).combine(number(y), Rounding::mul),
        (Op::Div, &[x, y, ..]) if !number(y).has_zero() => {
            number(x).combine(number(y), Rounding::div)
        }
        (Op::Bv(BvOp::FromInt(_)), &[x]) => unwrapped(number(x))?,
        _ => return None,
    };
    Some(Range::Number(bounds))
}

pub fn backward<C: Carrier>(ranges: &View<C>, term: Term) -> Bounds<C> {
    let terms = ranges.terms();
    let (op, arguments) = (terms.op(term), terms.arguments(term));
    let number = |term: Term| ranges.get(term).number();
    let (result, bound) = (number(term), |term, bounds| (term, Range::Number(bounds)));
    if let (Some((lesser, greater, is_strict, false)), Some(truth)) =
        (comparison(op, arguments), ranges.get(term).decided())
    {
        let (x, y) = if truth { (lesser, greater) } else { (greater, lesser) };
        let gap = if is_strict == truth && terms.sort(x) != Sort::Real { 1.0 } else { 0.0 };
        let (high, low) = (number(y).shifted(-gap).high, number(x).shifted(gap).low);
        return smallvec![
            bound(x, Enclosure { high, ..Enclosure::ANY }),
            bound(y, Enclosure { low, ..Enclosure::ANY })
        ];
    }
    match (op, arguments) {
        (Op::FpFromReal(format) | Op::FpFromUnsigned(format), &[_, x]) => {
            smallvec![bound(x, Enclosure::around(&unrounded(format, &ranges.float(term))))]
        }
        (Op::FpToReal, &[x, ..]) if ranges.float(x).finite_bounds().is_some() => terms
            .sort(x)
            .format()
            .map(|format| (x, Range::Float(FloatRange::within(format, result.low, result.high))))
            .into_iter()
            .collect(),
        (Op::ToReal | Op::Bv(BvOp::ToNat | BvOp::ZeroExtend(_)), &[x]) => {
            smallvec![bound(x, result)]
        }
        (Op::Neg, &[x]) => smallvec![bound(x, result.negated())],
        (Op::Add, &[x, y]) => smallvec![
            bound(x, result.plus(number(y).negated())),
            bound(y, result.plus(number(x).negated()))
        ],
        (Op::Sub, &[x, y]) => {
            smallvec![bound(x, result.plus(number(y))), bound(y, number(x).plus(result.negated()))]
        }
        (Op::Mul, &[x, y]) => {
            let divisors =
                [(x, y), (y, x)].into_iter().filter(|&(_, other)| !number(other).has_zero());
            divisors
                .map(|(own, other)| bound(own, result.combine(number(other), Rounding::div)))
                .collect()
        }
        _ => Bounds::new(),
    }
}
