//! Bounds a loop that is not unrolled: turn by turn while it may go on, and by an invariant once its
//! values have settled.
//!
//! The two runs may leave at different turns. So a run that has left is thought to keep stepping as
//! long as the other does, and the states of a turn hold for the inputs at which either run gets there.

mod exits;
mod invariant;
mod parting;
mod turn;

use super::pass::Pass;
use super::rounding::Digits;
use super::state::State;
use crate::cycle::Cycle;
use crate::node::{Id, Trouble};
use exits::{Exits, Finals};
use fpria_real::Interval;
use invariant::{Effort, Past};

/// An invariant is first sought after so many turns, and then whenever they have doubled.
const FIRST_TURNS: usize = 32;

/// After so many, a crude one is sought too.
const CRUDE_TURNS: usize = 64;

/// After so many nodes of turns in one pass, a loop makes do with what it has. It does so sooner if
/// that is a bound, or if the errors are lost anyway.
const MAX_WORK: usize = 8_000_000;

/// A loop that nears no limit may never end. It is left after so many failures on settled values.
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
                State::source([Interval::ONE; 2], Interval::ZERO, Digits::UNKNOWN)
            }
        };
    }

    fn finals(&mut self, id: Id, cycle: &Cycle) -> Finals {
        self.hand_over(cycle, |it| it.start);
        let (mut exits, mut past) = (Exits::new(id, cycle), Past::new(id, cycle, self.states));
        // What an invariant has given so far, which more turns may improve on.
        let mut best = Err((Trouble::NoInvariant, id));
        let (mut failures, mut most_work) = (0, MAX_WORK);
        while !self.is_exhausted && (self.work <= most_work || past.turns < CRUDE_TURNS) {
            past.add(self.states);
            self.ask(cycle)?;
            if self.is_exhausted {
                break;
            } else if !exits.record(self) || !self.step(cycle) {
                return exits.finals();
            } else if past.turns < FIRST_TURNS || !past.turns.is_power_of_two() {
                continue;
            }
            if past.has_settled() {
                match self.induct(&past, &exits, Effort::Close).map(|it| (it.may_part, it.finals()))
                {
                    None => failures += 1,
                    // Where the runs may part, the error shrinks as long as the values converge.
                    Some((true, found)) if worst(&found) < worst(&best) / 2.0 => best = found,
                    Some((_, found)) => return found,
                }
            }
            if past.turns < CRUDE_TURNS {
                continue;
            }
            let is_hopeless = !past.nears_a_limit() && (failures >= MAX_FAILURES || past.is_lost());
            if worst(&best).is_infinite() && (past.turns == CRUDE_TURNS || is_hopeless) {
                best = self.induct(&past, &exits, Effort::Crude).map_or(best, |it| it.finals());
            }
            if is_hopeless
                || (past.is_lost() && (worst(&best).is_finite() || failures >= MAX_FAILURES))
            {
                break;
            } else if past.is_lost() || worst(&best).is_finite() {
                most_work = MAX_WORK / 8;
            }
        }
        best
    }
}

/// The largest error of any variable.
fn worst(finals: &Finals) -> f64 {
    let most = |all: &Vec<State>| all.iter().map(|it| it.error.most()).fold(0.0, f64::max);
    finals.as_ref().map_or(f64::INFINITY, most)
}
