//! Evaluates a few promising points of a box.

use super::Explorer;
use crate::{Cell, LANES};
use fpria_ast::{Model, Sort};
use fpria_float::Carrier;
use fpria_range::Relaxation;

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
}
