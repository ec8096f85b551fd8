//! The values with which the runs may leave a loop.
//!
//! If the real run leaves at turn n and the float run at turn m, a variable's error is its error at m,
//! plus how far its real value moves from n to m. That is the difference of its distances from any
//! number that depends on the inputs alone, an anchor.

use crate::analysis::forms::bounds;
use crate::analysis::forward::can_be;
use crate::analysis::pass::Pass;
use crate::analysis::state::State;
use crate::cycle::Cycle;
use crate::node::{Fault, Id, Runs, Trouble};
use fpria_range::forms::Form;
use fpria_real::Interval;

const NOTHING: Interval = Interval { low: f64::INFINITY, high: f64::NEG_INFINITY };

/// What is known of one variable.
#[derive(Clone)]
struct Exit {
    /// Its error is that of the turns at which the runs can only leave together.
    state: Option<State>,
    /// How far from the anchor each run leaves, at the later turns.
    distances: Runs<Interval>,
}

#[derive(Clone)]
pub struct Exits<'c> {
    id: Id,
    cycle: &'c Cycle,
    /// By variable.
    exits: Vec<Exit>,
    /// By variable, from the first turn at which the runs may part.
    anchors: Option<Vec<Form>>,
    may_be_in: Runs<bool>,
    may_have_left: Runs<bool>,
}

/// The present forms of the variables' real runs. Without its slack, each is one number for each input.
pub fn anchors(pass: &Pass, cycle: &Cycle) -> Vec<Form> {
    let real =
        |id: Id| Form { slack: 0.0, ..Form::clone(&pass.forms.real_or_range(pass.states, id)) };
    cycle.variables.iter().map(|it| real(it.id)).collect()
}

impl<'c> Exits<'c> {
    pub fn new(id: Id, cycle: &'c Cycle) -> Self {
        Self {
            id,
            cycle,
            exits: vec![Exit { state: None, distances: [NOTHING; 2] }; cycle.variables.len()],
            anchors: None,
            may_be_in: [true; 2],
            may_have_left: [false; 2],
        }
    }

    /// Adds the present turn, whose test has been asked, and returns whether a run may go on. States
    /// that stand for many turns cannot be anchors, and must come with `earlier` ones.
    pub fn record(&mut self, pass: &Pass, earlier: Option<&[Form]>) -> bool {
        let (cycle, test) = (self.cycle, pass.states[self.cycle.test]);
        if test.error != Interval::ZERO && self.anchors.is_none() {
            self.anchors = Some(earlier.map_or_else(|| anchors(pass, cycle), <[_]>::to_vec));
        }
        let may = |truth: bool| {
            let each = [0, 1].map(|run| self.may_be_in[run] && can_be(test.runs[run], truth));
            if self.anchors.is_some() { each } else { [each[0] && each[1]; 2] }
        };
        let leaves = may(false);
        self.may_be_in = may(true);
        if leaves != [false; 2] {
            self.may_have_left = [0, 1].map(|run| self.may_have_left[run] || leaves[run]);
            (0..self.exits.len()).for_each(|place| self.leave(pass, place, leaves));
        }
        self.may_be_in != [false; 2]
    }

    fn leave(&mut self, pass: &Pass, place: usize, leaves: Runs<bool>) {
        let (id, exit) = (self.cycle.variables[place].id, &mut self.exits[place]);
        let mut state = pass.states[id];
        if let Some(anchors) = &self.anchors {
            let real = pass.forms.real_or_range(pass.states, id);
            let distance = bounds(&Form::combine(1.0, &real, -1.0, &anchors[place], 0.0));
            for run in (0..2).filter(|&run| leaves[run]) {
                exit.distances[run] =
                    exit.distances[run].hull([distance, distance + state.error][run]);
            }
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
        exit.state = Some(exit.state.map_or(state, |it| it.hull(&state)));
    }

    /// By variable, its state at the inputs where both runs leave.
    pub fn finals(&self) -> Result<Vec<State>, Fault> {
        let each = |exit: &Exit| {
            let (state, [real, float]) = (exit.state?, exit.distances);
            let apart = if real.is_empty() || float.is_empty() { NOTHING } else { float - real };
            let error = Some(state.error.hull(apart)).filter(|it| !it.is_empty());
            Some(State { error: error.unwrap_or(Interval::ANY), ..state }.cut_off())
        };
        let can_end = self.may_have_left == [true; 2];
        let finals = can_end.then(|| self.exits.iter().map(each).collect()).flatten();
        finals.ok_or((Trouble::Endless, self.id))
    }
}
