//! Bounds a loop that is not unrolled: turn by turn while it may go on, and by an invariant once its
//! values have settled.
//!
//! The two runs may leave at different turns. So a run that has left is thought to keep stepping as
//! long as the other does, and the states of a turn hold for the inputs at which either run gets there.

mod exits;
mod invariant;
mod turn;

use super::pass::Pass;
use super::rounding::Digits;
use super::state::State;
use crate::cycle::Cycle;
use crate::node::{Fault, Id, Trouble};
use exits::Exits;
use fpria_real::Interval;
use invariant::{Effort, Past};

/// An invariant is first sought after so many turns, and then whenever they have doubled.
const FIRST_TURNS: usize = 32;

/// After so many, a crude one is sought too.
const CRUDE_TURNS: usize = 64;

/// After so many nodes of turns in one pass, a loop makes do with what it has. If that is a bound, it
/// does so sooner.
const MAX_WORK: usize = 8_000_000;

/// A loop without a counter may never end. It is left after so many failures on settled values.
const MAX_FAILURES: usize = 5;

impl Pass<'_> {
    /// Leaves in each variable's node its state after the loop.
    pub(super) fn go_round(&mut self, id: Id, cycle: &Cycle) {
        let outer = self.forms.enter(self.subject.graph, self.states, &cycle.fixed);
        let outcome = self.finals(id, cycle);
        self.forms.leave(outer, id, cycle);
        self.states[id] = match outcome {
            Err(fault) => State::faulty(Some(fault)),
            Ok(finals) => {
                cycle
                    .variables
                    .iter()
                    .zip(finals)
                    .for_each(|(it, state)| self.states[it.id] = state);
                State::source([Interval::ZERO; 2], Interval::ZERO, Digits::UNKNOWN)
            }
        };
    }

    fn finals(&mut self, id: Id, cycle: &Cycle) -> Result<Vec<State>, Fault> {
        self.hand_over(cycle, |it| it.start);
        let (mut exits, mut past) = (Exits::new(id, cycle), Past::new(id, cycle, self.states));
        // What a crude invariant gives, which is better than nothing.
        let (mut crude, mut failures) = (Err((Trouble::NoInvariant, id)), 0);
        while !self.is_exhausted {
            past.add(self.states);
            self.ask(cycle)?;
            if !exits.record(self, None) || !self.step(cycle) {
                return exits.finals();
            }
            let has_bound = is_whole(&crude);
            if self.work > if has_bound { MAX_WORK / 8 } else { MAX_WORK }
                && past.turns > CRUDE_TURNS
            {
                break;
            } else if past.turns < FIRST_TURNS || !past.turns.is_power_of_two() {
                continue;
            }
            if past.has_settled() {
                if let Some(all) = self.induct(&past, &exits, Effort::Close) {
                    return all.finals();
                }
                failures += 1;
            }
            let is_last = failures >= MAX_FAILURES && (past.is_lost() || !self.counts(cycle));
            if !has_bound && (past.turns == CRUDE_TURNS || is_last) {
                crude = self.induct(&past, &exits, Effort::Crude).map_or(crude, |it| it.finals());
            }
            if is_last || (past.is_lost() && is_whole(&crude)) {
                break;
            }
        }
        crude
    }

    /// Whether the test compares a variable that has no error, which may end the loop in time.
    fn counts(&self, cycle: &Cycle) -> bool {
        cycle.staying.iter().any(|it| self.states[it.variable].error == Interval::ZERO)
    }
}

fn is_whole(finals: &Result<Vec<State>, Fault>) -> bool {
    finals.as_ref().is_ok_and(|all| all.iter().all(|it| it.fault.is_none()))
}
