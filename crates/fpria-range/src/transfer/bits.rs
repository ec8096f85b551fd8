//! Bit-vectors as spans of natural numbers, and bit casts, which are monotone on each sign.

use super::Bounds;
use crate::view::View;
use crate::{Enclosure, FloatRange, Range};
use fpria_ast::{BvOp, Op, Sort, Term, Value};
use fpria_float::{Carrier, Float, Format};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, One, Signed, Zero};
use smallvec::smallvec;

/// The least and the greatest value.
type Span = [BigInt; 2];

/// Bounds on wider bit-vectors would not fit an `f64`.
const MAX_WIDTH: u32 = 1000;

fn power(exponent: u32) -> BigInt {
    BigInt::one() << exponent
}

fn span<C: Carrier>(ranges: &View<C>, term: Term) -> Option<(Span, u32)> {
    let Sort::BitVec(width @ ..MAX_WIDTH) = ranges.terms().sort(term) else { return None };
    if let Some(Value::BitVec(value)) = ranges.terms().value(term) {
        return Some(([value.unsigned(), value.unsigned()], width));
    }
    let Enclosure { low, high } = ranges.get(term).number();
    let ends = [BigInt::from_f64(low)?, BigInt::from_f64(high)?];
    Some((ends.map(|end| end.min(power(width) - 1)), width))
}

fn range<C: Carrier>(ends: Span) -> Range<C> {
    let [low, high] = ends.map(|end| Range::<C>::of(&Value::Int(end)).number());
    Range::Number(Enclosure { low: low.low, high: high.high })
}

/// The span modulo 2<sup>`width`</sup>, unless it wraps round in the middle.
fn wrapped([low, high]: Span, width: u32) -> Option<Span> {
    let turns = &low >> width;
    (turns == &high >> width).then(|| [low, high].map(|end| end - (&turns << width)))
}

/// The bits that are one in every value, and those that are one in any.
fn certain_and_possible([low, high]: &Span) -> Span {
    let open = power((low ^ high).bits() as u32) - 1;
    [low & !&open, low | open]
}

/// The parts of a span below and from the sign bit.
fn halves([low, high]: &Span, width: u32) -> impl Iterator<Item = Span> + use<> {
    let sign = power(width - 1);
    let parts = [[low.clone(), high.clone().min(&sign - 1)], [low.clone().max(sign), high.clone()]];
    parts.into_iter().filter(|[low, high]| low <= high)
}

fn hull(parts: impl IntoIterator<Item = Span>) -> Option<Span> {
    parts.into_iter().reduce(|[low, high], [from, to]| [low.min(from), high.max(to)])
}

fn floats<C: Carrier>(format: Format, patterns: &Span) -> FloatRange<C> {
    let half = |[low, high]: Span| {
        let [first, last] = [low, high].map(|it| Float::from_bits(format, it.magnitude()));
        if first.is_nan() {
            return FloatRange::EMPTY.with_nan(true);
        }
        let end =
            if last.is_nan() { Float::infinity(format, first.is_negative()) } else { last.clone() };
        let [first, end] = [first, end].map(|each| FloatRange::point(C::from_float(&each)));
        first.join(end).with_nan(last.is_nan())
    };
    halves(patterns, format.width()).map(half).fold(FloatRange::EMPTY, FloatRange::join)
}

/// For each sign, the patterns of the range's members.
fn patterns<C: Carrier>(format: Format, range: &FloatRange<C>) -> impl Iterator<Item = Span> {
    [false, true].into_iter().filter_map(move |is_negative| {
        let bits = |value: &Float| BigInt::from(value.to_bits());
        let ends =
            range.signed_part(format, is_negative).numbers.into_iter().flat_map(<[C; 2]>::from);
        let last = power(format.width() - u32::from(!is_negative)) - 1;
        let nans = range.nan.then(|| [bits(&Float::infinity(format, is_negative)) + 1, last]);
        hull(ends.map(|end| bits(&end.to_float(format))).map(|it| [it.clone(), it]).chain(nans))
    })
}

pub fn forward<C: Carrier>(
    ranges: &View<C>,
    sort: Sort,
    op: Op,
    arguments: &[Term],
) -> Option<Range<C>> {
    use BvOp::*;
    let (op, Sort::BitVec(width @ ..MAX_WIDTH)) = (match (op, arguments) {
        (Op::FpFromBits(format), &[x]) => {
            return Some(Range::Float(floats(format, &span(ranges, x)?.0)));
        }
        (Op::FpToBits, &[x, ..]) if !ranges.float(x).nan => {
            return hull(patterns(ranges.terms().sort(x).format()?, &ranges.float(x))).map(range);
        }
        (Op::Bv(op), _) => (op, sort),
        _ => return None,
    }) else {
        return None;
    };
    let ((x, x_width), (y, y_width)) =
        (span(ranges, *arguments.first()?)?, span(ranges, *arguments.last()?)?);
    let ([x_low, x_high], [y_low, y_high]) = (&x, &y);
    let distance = |by: &BigInt| u32::try_from(by).unwrap_or(width).min(width);
    let known = || [&x, &y].map(certain_and_possible);
    let exact: Span = match op {
        Extract(_, low) => [x_low >> low, x_high >> low],
        Concat => [x_low << y_width | y_low, x_high << y_width | y_high],
        SignExtend(_) => {
            let fill = |it: &BigInt| {
                if it.bit((x_width - 1).into()) {
                    it + power(width) - power(x_width)
                } else {
                    it.clone()
                }
            };
            [fill(x_low), fill(x_high)]
        }
        Not => [!x_high, !x_low],
        Neg => [-x_high, -x_low],
        Add => [x_low + y_low, x_high + y_high],
        Sub => [x_low - y_high, x_high - y_low],
        Mul => [x_low * y_low, x_high * y_high],
        Shl => [x_low << distance(y_low), x_high << distance(y_high)],
        Lshr => [x_low >> distance(y_high), x_high >> distance(y_low)],
        Udiv if y_low.is_positive() => [x_low / y_high, x_high / y_low],
        Urem if x_high < y_low => x,
        Urem if y_low.is_positive() => [BigInt::zero(), (y_high - 1_u8).min(x_high.clone())],
        And => {
            let [x, y] = known();
            [&x[0] & &y[0], (&x[1] & &y[1]).min(x_high.min(y_high).clone())]
        }
        Or => {
            let [x, y] = known();
            [(&x[0] | &y[0]).max(x_low.max(y_low).clone()), &x[1] | &y[1]]
        }
        Xor => {
            let [x, y] = known();
            let open = (&x[0] ^ &x[1]) | (&y[0] ^ &y[1]);
            [(&x[0] ^ &y[0]) & !&open, (&x[0] ^ &y[0]) | open]
        }
        _ => return None,
    };
    wrapped(exact, width).map(range)
}

pub fn backward<C: Carrier>(ranges: &View<C>, term: Term) -> Option<Bounds<C>> {
    use BvOp::*;
    let terms = ranges.terms();
    let (op, arguments) = (terms.op(term), terms.arguments(term));
    // What is left of a term's span in each of these parts.
    let confine = |term: Term, parts: &mut dyn Iterator<Item = Span>| {
        let [low, high] = span(ranges, term)?.0;
        let met = parts.map(|[from, to]| [from.max(low.clone()), to.min(high.clone())]);
        Some((
            term,
            range(hull(met.filter(|[from, to]| from <= to)).unwrap_or([1.into(), 0.into()])),
        ))
    };
    Some(match (op, arguments) {
        (Op::FpFromBits(format), &[x]) => {
            smallvec![confine(x, &mut patterns(format, &ranges.float(term)))?]
        }
        (Op::FpToBits, &[x, ..]) => {
            let allowed = floats(terms.sort(x).format()?, &span(ranges, term)?.0);
            smallvec![(x, Range::Float(allowed.with_nan(true)))]
        }
        (Op::Bv(Extract(high, low)), &[x]) => {
            // The bits above the slice must be the same throughout.
            let [least, most] = span(ranges, x)?.0.map(|end| end >> (high + 1));
            let base = Some(least).filter(|least| *least == most)? << (high + 1);
            let [first, last] = span(ranges, term)?.0;
            smallvec![(x, range([&base + (first << low), base + ((last + 1) << low) - 1]))]
        }
        (Op::Bv(Concat), &[high, low]) => {
            let shift = span(ranges, low)?.1;
            smallvec![(high, range(span(ranges, term)?.0.map(|end| end >> shift)))]
        }
        (Op::Bv(SignExtend(extra)), &[x]) => {
            let (result, width) = span(ranges, term)?;
            let (fill, sign) = (power(width) - power(width - extra), power(width - extra - 1));
            let positive = [result[0].clone(), result[1].clone().min(&sign - 1)];
            let negative = [(&result[0] - &fill).max(sign), &result[1] - fill];
            smallvec![confine(x, &mut [positive, negative].into_iter())?]
        }
        (Op::Bv(order @ (Slt | Sle | Sgt | Sge)), &[left, right]) => {
            let truth = ranges.get(term).decided()?;
            let (x, y) =
                if matches!(order, Slt | Sle) == truth { (left, right) } else { (right, left) };
            let (gap, width) = (u8::from(matches!(order, Slt | Sgt) == truth), span(ranges, x)?.1);
            let (sign, whole) = (power(width - 1), power(width));
            let signed = |term| {
                let shift = |part: Span| part.map(|it| if it >= sign { it - &whole } else { it });
                hull(halves(&span(ranges, term)?.0, width).map(shift))
            };
            let unsigned = |[low, high]: Span| {
                let positive = [low.clone().max(0.into()), high.clone()];
                [positive, [low + &whole, high.min((-1).into()) + &whole]].into_iter()
            };
            let ([least, _], [_, greatest]) = (signed(x)?, signed(y)?);
            smallvec![
                confine(x, &mut unsigned([-&sign, greatest - gap]))?,
                confine(y, &mut unsigned([least + gap, &sign - 1]))?,
            ]
        }
        _ => return None,
    })
}
