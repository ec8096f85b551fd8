//! The values with which the runs may leave a loop.

use super::parting::Parting;
use crate::analysis::forward::can_be;
use crate::analysis::pass::Pass;
use crate::analysis::state::State;
use crate::cycle::Cycle;
use crate::node::{Fault, Id, Runs, Trouble};
use fpria_real::Interval;

pub const NOTHING: Interval = Interval { low: f64::INFINITY, high: f64::NEG_INFINITY };

/// By variable, its state at the inputs where both runs leave.
pub type Finals = Result<Vec<State>, Fault>;

#[derive(Clone)]
pub struct Exits<'c> {
    id: Id,
    cycle: &'c Cycle,
    /// By variable. The errors are those of the turns before the runs may part.
    states: Vec<Option<State>>,
    pub parting: Parting,
    pub may_part: bool,
    may_be_in: Runs<bool>,
    may_have_left: Runs<bool>,
}

impl<'c> Exits<'c> {
    pub fn new(id: Id, cycle: &'c Cycle) -> Self {
        Self {
            id,
            cycle,
            states: vec![None; cycle.variables.len()],
            parting: Parting::default(),
            may_part: false,
            may_be_in: [true; 2],
            may_have_left: [false; 2],
        }
    }

    /// Adds the present turn, whose test has been asked, and returns whether a run may go on.
    pub fn record(&mut self, pass: &Pass) -> bool {
        let test = pass.states[self.cycle.test];
        self.may_part |= test.error != Interval::ZERO;
        let may = |truth: bool| {
            let each = [0, 1].map(|run| self.may_be_in[run] && can_be(test.runs[run], truth));
            if self.may_part { each } else { [each[0] && each[1]; 2] }
        };
        let leaves = may(false);
        self.may_be_in = may(true);
        if leaves != [false; 2] {
            self.may_have_left = [0, 1].map(|run| self.may_have_left[run] || leaves[run]);
            (0..self.states.len()).for_each(|place| self.leave(pass, place, leaves));
            if self.may_part {
                self.parting.add(pass, self.cycle, leaves);
            }
        }
        self.may_be_in != [false; 2]
    }

    fn leave(&mut self, pass: &Pass, place: usize, leaves: Runs<bool>) {
        let (id, exit) = (self.cycle.variables[place].id, &mut self.states[place]);
        let mut state = pass.states[id];
        if self.may_part {
            state.error = NOTHING;
        }
        for (run, values) in state.runs.iter_mut().enumerate() {
            let limits = self.cycle.leaving.iter().filter(|it| it.variable == id);
            let within = limits.fold(*values, |all, it| all.meet(it.side(pass.states, run)));
            *values = match () {
                () if !leaves[run] => NOTHING,
                () if within.is_empty() => *values,
                () => within,
            };
        }
        *exit = Some(exit.map_or(state, |it| it.hull(&state)));
    }

    pub fn finals(self) -> Finals {
        let apart = self.parting.errors();
        let each = |(place, state): (usize, &Option<State>)| {
            let state = (*state)?;
            let error = state.error.hull(apart.get(place).copied().unwrap_or(NOTHING));
            let error = if error.is_empty() { Interval::ANY } else { error };
            let runs = if self.may_part { paired(state.runs, error) } else { state.runs };
            Some(State { runs, error, ..state }.cut_off())
        };
        let can_end = self.may_have_left == [true; 2];
        let finals = can_end.then(|| self.states.iter().enumerate().map(each).collect()).flatten();
        finals.ok_or((Trouble::Endless, self.id))
    }
}

/// Widens each run's values until every value of the other has a partner within `error`. A loop in a
/// branch that only one run takes may never end in the other, and must not narrow the first by that.
fn paired([real, float]: Runs<Interval>, error: Interval) -> Runs<Interval> {
    let reach = |own: Interval, other: Interval, gap: Interval| {
        let moved = |by: f64| if by.is_finite() { other + Interval::point(by) } else { own };
        Interval { low: own.low.min(moved(gap.high).low), high: own.high.max(moved(gap.low).high) }
    };
    [reach(real, float, -error), reach(float, real, error)]
}
