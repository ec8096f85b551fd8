//! Evaluates points of a box: a few promising ones, or all of them once they are few.

use super::{Explorer, Verdict};
use crate::{Cell, LANES};
use fpria_ast::{Model, Sort, Term};
use fpria_float::Carrier;
use fpria_range::{Range, Relaxation};

/// A point costs a small fraction of a split, and splitting seldom saves much in so small a box.
const MAX_POINTS: f64 = 2048.0;

impl<C: Carrier> Explorer<'_, C> {
    /// Tries the relaxation's point, the middle, the ends and some random points.
    pub(super) fn sample(&mut self, relaxation: &Relaxation) -> Option<Model> {
        for variable in self.problem.variables() {
            let (sort, range) = (self.problem.terms.sort(variable), self.ranges.get(variable));
            for lane in 0..LANES {
                let fraction = match lane {
                    0 if sort == Sort::Mode => 0.0,
                    0 | 1 => 0.5,
                    2 => 0.0,
                    3 => 1.0,
                    _ => self.random.f64(),
                };
                self.tape.set(variable, lane, Cell::within(sort, range, fraction, lane % 4 != 1));
            }
        }
        for &(variable, value) in &relaxation.point {
            let sort = self.problem.terms.sort(variable);
            self.tape.set(
                variable,
                0,
                Cell::near(sort, value).clamp(sort, self.ranges.get(variable)),
            );
        }
        if !relaxation.point.is_empty() && self.boxes.is_power_of_two() {
            self.hints.offer(self.tape.model(0));
        }
        self.tape.run_all();
        self.tape
            .satisfying_lanes()
            .map(|lane| self.tape.model(lane))
            .find(|model| self.problem.accepts(model))
    }

    /// Settles the box by trying every value of the variables that matter, unless there are too
    /// many. The others keep the values that `sample` gave them.
    pub(super) fn enumerate(&mut self, variables: &[Term]) -> Option<Verdict<C>> {
        let terms = &self.problem.terms;
        let size = |&variable: &Term| self.ranges.get(variable).size(terms.sort(variable));
        if variables.iter().map(size).product::<f64>() > MAX_POINTS {
            return None;
        }
        let domains: Vec<Vec<Cell>> = variables
            .iter()
            .map(|&each| members(terms.sort(each), self.ranges.get(each)))
            .collect::<Option<_>>()?;
        let points: usize = domains.iter().map(Vec::len).product();
        for first in (0..points).step_by(LANES) {
            self.signal.check().ok()?;
            for lane in 0..LANES {
                let mut rest = first + lane;
                for (&variable, domain) in variables.iter().zip(&domains) {
                    self.tape.set(variable, lane, domain[rest % domain.len()].clone());
                    rest /= domain.len();
                }
            }
            self.tape.run_all();
            if let Some(model) =
                self.tape.satisfying_lanes().next().map(|lane| self.tape.model(lane))
            {
                return Some(if self.problem.accepts(&model) {
                    Verdict::Model(model)
                } else {
                    Verdict::Stuck
                });
            }
        }
        Some(if self.tape.is_exact { Verdict::Refuted } else { Verdict::Stuck })
    }
}

/// Every member of a small range, or `None` if they cannot be listed.
fn members<C: Carrier>(sort: Sort, range: &Range<C>) -> Option<Vec<Cell>> {
    match (range, sort) {
        (Range::Choices(choices), _) => {
            Some(choices.indices().map(|index| Cell::choice(sort, index)).collect())
        }
        (Range::Float(range), Sort::Float(format)) => {
            let numbers = range.numbers.iter().flat_map(|(low, high)| {
                std::iter::successors(Some(low.clone()), |value| {
                    value.order(high).is_lt().then(|| value.step(format, 1))
                })
            });
            Some(
                numbers
                    .map(|value| Cell::float(format, &value))
                    .chain(range.nan.then(|| Cell::near(sort, f64::NAN)))
                    .collect(),
            )
        }
        (Range::Number(bounds), Sort::Int | Sort::BitVec(_)) => {
            let first = Cell::near(sort, bounds.low);
            Some(
                (0..=(bounds.high - bounds.low) as i64)
                    .map(|steps| first.step(sort, steps))
                    .collect(),
            )
        }
        _ => None,
    }
}
