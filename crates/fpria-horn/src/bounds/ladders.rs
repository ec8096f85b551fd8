//! The lemmas to try for a place, each with ever weaker ones to fall back on.

use super::relations;
use crate::numbers::{hull, is_numeric, nearest, position, short_above};
use crate::program::Program;
use crate::samples::Point;
use fpria_ast::{BvOp, Op, Sort, Term, Terms, Value};
use fpria_float::Float;
use fpria_search::Cell;

/// A bound first leaves this part of the known states' width as room.
const FIRST_ROOM: f64 = 0.004;

/// Beyond this many widths, the room grows by leaps.
const AMPLE_ROOM: f64 = 4.0;
const LEAPS: [f64; 4] = [1e1, 1e2, 1e4, 1e8];

/// So many of the program's own constants are tried as one bound, the nearest first.
const MAX_THRESHOLDS: usize = 12;

/// The weakest lemma comes first, and the last is the present one.
pub type Ladder = Vec<Term>;

#[derive(Clone, Copy)]
pub struct Manner {
    /// By what factor a bound's room grows from one rung to the next.
    pub growth: f64,
    /// Whether there are lemmas about two parameters.
    pub is_relational: bool,
}

pub struct Carpenter<'a> {
    program: &'a Program,
    manner: Manner,
    /// Numbers at which a value may well come to rest.
    thresholds: Vec<f64>,
}

impl<'a> Carpenter<'a> {
    pub fn new(terms: &Terms, program: &'a Program, manner: Manner) -> Self {
        let roots = program.transitions.iter().flat_map(|it| it.guard.iter().chain(&it.next));
        let (roots, mut thresholds) = (Vec::from_iter(roots.copied()), vec![0.0]);
        let number = |value: &Value| position(&Cell::of(value), program.is_signed);
        for term in terms.reachable(&roots) {
            let constants = terms.arguments(term).iter().filter_map(|&it| terms.value(it));
            for value in constants.filter(|it| is_numeric(it.sort())) {
                match (terms.op(term), value) {
                    // An addend is absorbed from where it is less than half a last place.
                    (Op::FpAdd, Value::Float(addend)) => {
                        let digits = i64::from(addend.format().significand_bits());
                        let exponents = addend.exponent().into_iter().flat_map(|it| [it, it + 1]);
                        thresholds.extend(exponents.map(|it| 2_f64.powi((it + digits) as i32)));
                    }
                    (Op::FpMul | Op::FpDiv | Op::FpFma | Op::Mul | Op::Div, _) => {}
                    (_, Value::Float(_) | Value::Real(_)) => thresholds.push(number(value)),
                    _ => thresholds.extend([-1.0, 0.0, 1.0].map(|it| number(value) + it)),
                }
            }
        }
        thresholds.extend(thresholds.clone().into_iter().map(|it| -it));
        Self { program, manner, thresholds }
    }

    pub fn ladders(&self, terms: &mut Terms, place: usize, points: &[Point]) -> Vec<Ladder> {
        let (mode, mut ladders) = (&self.program.places[place].mode, Vec::new());
        // A claim may be inductive just as it is.
        ladders.extend(self.program.claims(terms, place).into_iter().map(|it| vec![it]));
        for (number, &parameter) in self.program.places[place].parameters.iter().enumerate() {
            let is_fixed = |&it: &Term| {
                it == parameter
                    || terms.arguments(it).contains(&parameter)
                        && matches!(terms.op(it), Op::Eq | Op::Not)
            };
            let (sort, span) = (terms.sort(parameter), hull(points.iter().map(|it| it[number])));
            match span.filter(|_| !mode.iter().any(is_fixed)) {
                Some([low, high]) if is_numeric(sort) => {
                    let width = high - low;
                    ladders.push(self.bounds(terms, parameter, -1.0, -low, width));
                    ladders.push(self.bounds(terms, parameter, 1.0, high, width));
                }
                Some([low, _]) if sort == Sort::Bool && low > 0.0 => ladders.push(vec![parameter]),
                Some([_, high]) if sort == Sort::Bool && high < 0.0 => {
                    ladders.push(vec![terms.build(Op::Not, &[parameter])])
                }
                _ => {}
            }
        }
        if self.manner.is_relational {
            ladders.extend(relations::ladders(terms, self.program, place, points, &self.rooms()));
        }
        ladders
    }

    /// The room that each rung leaves, in widths.
    fn rooms(&self) -> Vec<f64> {
        let near = std::iter::successors(Some(FIRST_ROOM), |it| Some(it * self.manner.growth));
        near.take_while(|&it| it < AMPLE_ROOM).chain(LEAPS).collect()
    }

    /// Bounds on `side × parameter`, which is known to reach `most`.
    fn bounds(
        &self,
        terms: &mut Terms,
        parameter: Term,
        side: f64,
        most: f64,
        width: f64,
    ) -> Ladder {
        let (sort, is_signed) = (terms.sort(parameter), self.program.is_signed);
        let mut limits = Vec::from_iter(self.thresholds.iter().copied().filter(|&it| it >= most));
        limits.sort_by(f64::total_cmp);
        limits.dedup();
        limits.truncate(MAX_THRESHOLDS);
        let scale =
            [width, most.abs() / 16.0, 1e-9].into_iter().find(|&it| it > 0.0).unwrap_or(1.0);
        limits.extend(
            self.rooms()
                .iter()
                .map(|room| short_above(most + room * scale / 2.0, room * scale / 2.0)),
        );
        limits.extend((width == 0.0 || sort.format().is_none()).then_some(most));
        let mut values = Vec::from_iter(
            limits.into_iter().filter_map(|it| nearest(sort, side * it + 0.0, is_signed)),
        );
        let extremes = sort
            .format()
            .map(|it| [Float::largest, Float::infinity].map(|end| end(it, side < 0.0)));
        values.extend(extremes.into_iter().flatten().map(Value::Float));
        let height = |value: &Value| side * position(&Cell::of(value), is_signed);
        values.sort_by(|x, y| height(y).total_cmp(&height(x)));
        values.dedup();
        let order = match sort {
            Sort::Float(_) => Op::FpLeq,
            Sort::BitVec(_) => Op::Bv(if is_signed { BvOp::Sle } else { BvOp::Ule }),
            _ => Op::Leq,
        };
        let lemma = |value: Value| {
            let limit = terms.constant(value);
            terms
                .apply(order, &if side > 0.0 { [parameter, limit] } else { [limit, parameter] })
                .ok()
        };
        values.into_iter().filter_map(lemma).collect()
    }
}
