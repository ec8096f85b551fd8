//! Lemmas about two parameters: how far apart they stay, and how fast one grows with a counter.

use super::ladders::Ladder;
use crate::numbers::{decimal, hull, is_numeric, short_above};
use crate::program::Program;
use crate::samples::Point;
use fpria_ast::{BvOp, Op, Sort, Term, Terms, Value};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::FromPrimitive;

/// Only so many of a place's numbers are paired.
const MAX_PAIRED: usize = 12;

/// The room that each rung leaves a slope, in proportion. Round-off needs very little.
const SLOPE_ROOMS: [f64; 8] = [1e-12, 1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1, 1.0];

/// A parameter, and its value in each known state.
struct Column {
    term: Term,
    values: Vec<f64>,
    width: f64,
}

pub fn ladders(
    terms: &mut Terms,
    program: &Program,
    place: usize,
    points: &[Point],
    rooms: &[f64],
) -> Vec<Ladder> {
    let column = |(number, &term): (usize, &Term)| {
        let values = Vec::from_iter(points.iter().map(|point| point[number]));
        let [low, high] = hull(values.iter().copied()).filter(|_| is_numeric(terms.sort(term)))?;
        // As numbers, bit-vectors have no sign.
        let is_plain = low >= 0.0 || !matches!(terms.sort(term), Sort::BitVec(_));
        (low < high && is_plain).then_some((number, Column { term, values, width: high - low }))
    };
    let parameters = program.places[place].parameters.iter().enumerate();
    let columns = Vec::from_iter(parameters.filter_map(column).take(MAX_PAIRED));
    let mut ladders = Vec::from_iter(columns.iter().filter_map(|it| residue(terms, &it.1)));
    for (number, y) in &columns {
        let counts = is_counter(terms, program, *number, y.term);
        for (_, x) in columns.iter().filter(|it| it.1.term != y.term) {
            if terms.sort(x.term) == terms.sort(y.term) {
                ladders.extend(gap(terms, x, y, rooms));
            }
            ladders.extend(
                [1.0, -1.0]
                    .into_iter()
                    .filter(|_| counts)
                    .filter_map(|side| slope(terms, x, y, side)),
            );
        }
    }
    ladders
}

/// Whether some transition adds a constant to the parameter in this place.
fn is_counter(terms: &Terms, program: &Program, number: usize, parameter: Term) -> bool {
    let updates = program.transitions.iter().filter_map(|it| it.next.get(number).copied());
    terms.reachable(&Vec::from_iter(updates)).into_iter().any(|term| {
        let operands = terms.arguments(term);
        matches!(terms.op(term), Op::Add | Op::Sub | Op::FpAdd | Op::Bv(BvOp::Add | BvOp::Sub))
            && operands.contains(&parameter)
            && operands.iter().all(|&it| it == parameter || terms.value(it).is_some())
    })
}

/// That an integer keeps its remainder.
fn residue(terms: &mut Terms, x: &Column) -> Option<Ladder> {
    let values: Vec<BigInt> =
        x.values.iter().map(|&it| BigInt::from_f64(it)).collect::<Option<_>>()?;
    let modulus = values.iter().fold(BigInt::ZERO, |all, it| all.gcd(&(it - &values[0])));
    (terms.sort(x.term) == Sort::Int && modulus > 1.into()).then_some(())?;
    let [rest, modulus] =
        [values[0].mod_floor(&modulus), modulus].map(|it| terms.constant(Value::Int(it)));
    let remainder = terms.apply(Op::Mod, &[x.term, modulus]).ok()?;
    Some(vec![terms.apply(Op::Eq, &[remainder, rest]).ok()?])
}

/// Upper bounds on `x − y`, if that says more than their own bounds do.
fn gap(terms: &mut Terms, x: &Column, y: &Column, rooms: &[f64]) -> Option<Ladder> {
    let [low, high] = hull(x.values.iter().zip(&y.values).map(|(x, y)| x - y))?;
    let apart = hull(x.values.iter().copied())?[1] - hull(y.values.iter().copied())?[0];
    (apart - high > x.width.min(y.width) / 4.0).then_some(())?;
    let scale = (high - low).max(x.width.min(y.width) * 1e-3);
    let mut limits =
        Vec::from_iter(rooms.iter().map(|room| short_above(high + room * scale, room * scale)));
    limits.extend([0.0, high.ceil()].into_iter().filter(|&it| it >= high));
    limits.sort_by(|x, y| y.total_cmp(x));
    let lemma = |limit: f64| match terms.sort(x.term) {
        Sort::Float(_) if limit == 0.0 => terms.apply(Op::FpLeq, &[x.term, y.term]).ok(),
        Sort::Float(_) | Sort::Real => line(terms, x.term, 1.0, [1.0, limit], y.term),
        _ => line(terms, x.term, 1.0, [1.0, limit.floor()], y.term),
    };
    let mut ladder = Vec::from_iter(limits.into_iter().filter_map(lemma));
    ladder.dedup();
    Some(ladder)
}

/// Lines through the first state that `side × x` stays below, as the counter `y` moves away from there.
fn slope(terms: &mut Terms, x: &Column, y: &Column, side: f64) -> Option<Ladder> {
    let (x0, y0) = (x.values[0], y.values[0]);
    let [least, most] = hull(y.values.iter().map(|it| it - y0))?;
    let way = if least == 0.0 { 1.0 } else { (most == 0.0).then_some(-1.0)? };
    let rises = x.values.iter().zip(&y.values).map(|(x, y)| (side * (x - x0), way * (y - y0)));
    let start = rises.clone().filter(|it| it.1 == 0.0).map(|it| it.0).fold(0.0, f64::max);
    let steepest = hull(rises.filter(|it| it.1 > 0.0).map(|(rise, run)| (rise - start) / run))?[1];
    // A value that does not keep pace with the counter is better bounded by itself.
    (steepest.abs() * y.width > x.width / 16.0 && steepest.abs() * y.width < 16.0 * x.width)
        .then_some(())?;
    let slopes = SLOPE_ROOMS
        .iter()
        .rev()
        .map(|room| short_above(steepest + room * steepest.abs(), room * steepest.abs()));
    let lemma = |slope: f64| {
        let (slope, x0) = (side * way * slope, x0 + side * start);
        let exact = |it: f64| num_rational::BigRational::from_float(it);
        let offset = exact(x0)? - decimal(slope)? * exact(y0)?;
        exact_line(terms, x.term, side, [decimal(slope)?, offset], y.term)
    };
    Some(slopes.chain([steepest]).filter_map(lemma).collect())
}

fn line(terms: &mut Terms, x: Term, side: f64, [slope, offset]: [f64; 2], y: Term) -> Option<Term> {
    exact_line(terms, x, side, [decimal(slope)?, decimal(offset)?], y)
}

/// That `x` is below `slope × y + offset`, or for a negative side above it.
fn exact_line(
    terms: &mut Terms,
    x: Term,
    side: f64,
    line: [num_rational::BigRational; 2],
    y: Term,
) -> Option<Term> {
    let [has_factor, has_offset] =
        [line[0] != BigInt::from(1).into(), line[1] != BigInt::ZERO.into()];
    let [x, mut y] = [as_number(terms, x)?, as_number(terms, y)?];
    let is_whole = line.iter().all(|it| it.is_integer());
    let [slope, offset] = line
        .map(|it| terms.constant(if is_whole { Value::Int(it.to_integer()) } else { it.into() }));
    for (op, operands, is_due) in [(Op::Mul, slope, has_factor), (Op::Add, offset, has_offset)] {
        y = if is_due {
            terms.apply(op, &if op == Op::Mul { [operands, y] } else { [y, operands] }).ok()?
        } else {
            y
        };
    }
    terms.apply(Op::Leq, &if side > 0.0 { [x, y] } else { [y, x] }).ok()
}

fn as_number(terms: &mut Terms, term: Term) -> Option<Term> {
    match terms.sort(term) {
        Sort::Float(_) => terms.apply(Op::FpToReal, &[term]).ok(),
        Sort::BitVec(_) => terms.apply(Op::Bv(BvOp::ToNat), &[term]).ok(),
        _ => Some(term),
    }
}
