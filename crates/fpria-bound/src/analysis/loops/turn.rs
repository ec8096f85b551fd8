//! One turn of a loop: its test, what that says of the variables, and its step.

use crate::analysis::forward::can_be;
use crate::analysis::pass::Pass;
use crate::analysis::rounding::Digits;
use crate::analysis::state::State;
use crate::cycle::{Cycle, Limit, Variable};
use crate::node::{Fault, Id};
use fpria_real::Interval;

/// The clock is asked after so many nodes of turns.
const STRIDE: usize = 512;

/// No turn is taken after so many, however deeply loops are nested.
const MAX_WORK: usize = 4 * super::MAX_WORK;

impl Limit {
    /// Where the variable is in this run, if the comparison holds there.
    pub(super) fn side(self, states: &[State], run: usize) -> Interval {
        let Interval { low, high } = states[self.by].runs[run];
        match self.is_ceiling {
            true => Interval { high, ..Interval::ANY },
            false => Interval { low, ..Interval::ANY },
        }
    }
}

impl Pass<'_> {
    /// Gives all the variables at once the states and forms of these nodes.
    pub(super) fn hand_over(&mut self, cycle: &Cycle, from: fn(&Variable) -> Id) {
        let sources = cycle.variables.iter().map(from);
        let due = Vec::from_iter(sources.map(|it| (self.states[it], self.forms.get(it))));
        cycle.turn().for_each(|it| self.forms.set(it, None));
        for (variable, (state, forms)) in cycle.variables.iter().zip(due) {
            self.states[variable.id] = state.cut_off();
            self.forms.set(variable.id, forms);
        }
    }

    /// Bounds the test. If the pass is exhausted after this or a step, their states mean nothing.
    pub(super) fn ask(&mut self, cycle: &Cycle) -> Result<(), Fault> {
        let before = self.work;
        self.work += cycle.weight();
        if self.work > self.free_work && self.work / STRIDE != before / STRIDE {
            self.is_exhausted |= self.work > MAX_WORK || (self.stop)();
        }
        self.visit_all(&cycle.testing);
        self.states[cycle.test].fault.filter(|_| !self.is_exhausted).map_or(Ok(()), Err)
    }

    fn visit_all(&mut self, ids: &[Id]) {
        for (number, chunk) in ids.chunks(STRIDE).enumerate() {
            self.is_exhausted |= number > 0 && self.work > self.free_work && (self.stop)();
            if self.is_exhausted {
                return;
            }
            chunk.iter().for_each(|&id| self.visit(id));
        }
    }

    /// Goes on to the next turn after [`Pass::ask`], or returns `false` if no run can.
    pub(super) fn step(&mut self, cycle: &Cycle) -> bool {
        let may_go_on = self.states[cycle.test].runs.iter().any(|&it| can_be(it, true))
            && cycle.staying.iter().all(|&limit| self.keep_to(limit));
        if may_go_on {
            self.visit_all(&cycle.stepping);
            self.hand_over(cycle, |it| it.next);
        }
        may_go_on
    }

    /// Clamps a variable to its limit, which changes no run that goes on. Returns whether one can.
    fn keep_to(&mut self, limit: Limit) -> bool {
        let (own, by) = (self.states[limit.variable], self.states[limit.by]);
        let within = [0, 1].map(|run| own.runs[run].meet(limit.side(self.states, run)));
        if own.fault.or(by.fault).is_some() {
            return true;
        }
        // Without errors the comparison is the same in both runs, and so holds in both.
        if [own.error, by.error] == [Interval::ZERO; 2] {
            self.states[limit.variable].runs = within;
            return !within.iter().any(|it| it.is_empty());
        }
        // The furthest that the limit can be. Clamping to less would keep the test undecided for ever.
        let signed = |it: Interval| if limit.is_ceiling { -it } else { it };
        let end = Interval::point(signed(by.between()).low);
        if signed(own.between()).low < end.low {
            let runs = own.runs.map(|it| signed(signed(it).max(end)));
            self.states[limit.variable] =
                State::source(runs, own.error.hull(Interval::ZERO), Digits::UNKNOWN);
            self.forms.set(limit.variable, None);
        }
        true
    }
}
