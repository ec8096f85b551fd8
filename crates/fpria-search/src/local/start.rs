//! Where each run of the search begins.

use super::Searcher;
use crate::{Cell, LANES};
use fpria_ast::{Model, Sort, Term};
use fpria_float::Carrier;
use fpria_range::Relaxation;

impl<C: Carrier> Searcher<'_, C> {
    /// Begins at a hint if there is one. Otherwise each lane gets a start of a different style, and
    /// the cheapest wins, or in every other run a random one.
    pub(super) fn start(&mut self, restart: u64, hint: Option<Model>, relaxation: &Relaxation) {
        let problem = self.problem;
        for variable in problem.variables() {
            for lane in 0..LANES {
                let hinted = hint.as_ref().and_then(|model| model.get(variable)).map(Cell::of);
                let cell = hinted.unwrap_or_else(|| self.initial(variable, lane));
                self.tape.set(
                    variable,
                    lane,
                    cell.clamp(problem.terms.sort(variable), self.ranges.get(variable)),
                );
            }
        }
        for &(variable, value) in relaxation.point.iter().filter(|_| hint.is_none()) {
            let sort = problem.terms.sort(variable);
            self.tape.set(
                variable,
                0,
                Cell::near(sort, value).clamp(sort, self.ranges.get(variable)),
            );
        }
        self.tape.run_all();

        let cost = |lane: usize| {
            problem.assertions.iter().map(|&each| -self.tape.row(each)[lane].min(0.0)).sum::<f64>()
        };
        let cheapest =
            (0..LANES).min_by(|&left, &right| cost(left).total_cmp(&cost(right))).unwrap_or(0);
        let lane = if restart == 1 || cost(cheapest) == 0.0 || self.random.bool() {
            cheapest
        } else {
            self.random.usize(..LANES)
        };
        problem.terms.iter().for_each(|term| self.tape.spread(term, lane));
        problem.assertions.iter().for_each(|assertion| self.weights[assertion.index()] = 1.0);
        self.violated = problem
            .assertions
            .iter()
            .copied()
            .filter(|&each| self.tape.row(each)[0] <= 0.0)
            .collect();
    }

    fn initial(&mut self, variable: Term, style: usize) -> Cell {
        let (sort, range) = (self.problem.terms.sort(variable), self.ranges.get(variable));
        match (sort, style) {
            (Sort::Bool | Sort::Mode, 0..=3) => Cell::within(sort, range, 0.0, true),
            (Sort::Bool | Sort::Mode, _) => self.anywhere(variable),
            (_, 0) => Cell::within(sort, range, 0.5, true),
            (_, 1) => Cell::near(sort, 0.0),
            (_, 2) => Cell::near(sort, 1.0),
            (_, 3 | 4) => Cell::within(sort, range, f64::from(self.random.u8(..2)), false),
            (_, 5 | 6) => self.special(variable),
            (_, 7..=9) => Cell::near(sort, self.random.f64() * 2.0),
            (_, 10 | 11) => Cell::near(sort, (self.random.f64() - 0.5) * 20.0),
            _ => self.anywhere(variable),
        }
    }
}
