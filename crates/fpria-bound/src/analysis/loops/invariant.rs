//! Bounds on all the turns of a loop that are still to come.
//!
//! Let a box hold the variables of the first k turns. If k more turns lead from anywhere in it back
//! into it, then by induction it holds those of every turn, and where those turns end up holds those
//! from turn k on. A step that rotates leaves every box, but if it is stable, enough turns do not.
//!
//! Only [`Pass::induct`] and [`State::covers`] are trusted. The rest proposes boxes.

use super::exits::Exits;
use super::parting::reals;
use crate::analysis::pass::Pass;
use crate::analysis::rounding::Digits;
use crate::analysis::state::State;
use crate::cycle::{Cycle, Limit};
use crate::node::{Id, Trouble};
use fpria_real::Interval;

/// Values have settled if the latter half of the turns added no more than this part to their widths.
const SETTLED: f64 = 0.15;

/// A box that works is shrunk at most so often.
const MAX_SHRINKINGS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Only boxes near the turns so far.
    Close,
    /// Ever wider ones, and in the end no bound for the variables that leave them all.
    Crude,
}

impl Effort {
    /// Attempt by attempt, how many widths are added to an end that was passed.
    fn margins(self) -> &'static [f64] {
        const ALL: f64 = f64::INFINITY;
        match self {
            Self::Close => &[1.0],
            Self::Crude => &[1.0, 16.0, 1e4, 1e8, ALL, ALL, ALL, ALL],
        }
    }
}

/// The turns so far.
pub struct Past<'c> {
    id: Id,
    cycle: &'c Cycle,
    pub turns: usize,
    /// By variable, its states in all of them, and in their first half.
    all: Vec<State>,
    half: Vec<State>,
}

fn present(cycle: &Cycle, states: &[State]) -> Vec<State> {
    cycle.variables.iter().map(|it| states[it.id]).collect()
}

fn covers(outer: &[State], inner: &[State]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer.covers(inner))
}

fn hull(first: &[State], second: &[State]) -> Vec<State> {
    first.iter().zip(second).map(|(first, second)| first.hull(second)).collect()
}

fn padded(values: Interval, widths: f64) -> Interval {
    let margin = (values.high - values.low) * widths;
    if margin.is_finite() { values + Interval::within(margin) } else { values }
}

/// What has one sign keeps it, since it may be a divisor or under a root.
fn padded_signed(values: Interval, widths: f64) -> Interval {
    padded(values, widths).meet(Interval {
        low: if values.low >= 0.0 { values.low / 2.0 } else { f64::NEG_INFINITY },
        high: if values.high <= 0.0 { values.high / 2.0 } else { f64::INFINITY },
    })
}

impl<'c> Past<'c> {
    pub fn new(id: Id, cycle: &'c Cycle, states: &[State]) -> Self {
        Self { id, cycle, turns: 0, all: present(cycle, states), half: Vec::new() }
    }

    pub fn add(&mut self, states: &[State]) {
        if self.turns.is_power_of_two() {
            self.half.clone_from(&self.all);
        }
        self.turns += 1;
        let pairs = self.all.iter_mut().zip(&self.cycle.variables);
        pairs.for_each(|(all, it)| *all = all.hull(&states[it.id]));
    }

    pub fn has_settled(&self) -> bool {
        covers(&self.around(&self.half, SETTLED, padded), &self.all)
    }

    /// Whether an error is as large as its variable's range, and so says nothing.
    pub fn is_lost(&self) -> bool {
        let width = |it: Interval| it.high - it.low;
        self.all.iter().any(|it| it.fault.is_some() || width(it.error) > width(it.between()) / 2.0)
    }

    /// Whether a variable still moves towards a limit that the test sets, as a counter does.
    pub fn nears_a_limit(&self) -> bool {
        (0..self.all.len()).any(|place| self.neared(place).next().is_some())
    }

    fn neared(&self, place: usize) -> impl Iterator<Item = &Limit> {
        let (now, before) = (self.all[place].between(), self.half[place].between());
        self.cycle.staying.iter().filter(move |it| {
            it.variable == self.cycle.variables[place].id
                && if it.is_ceiling { now.high > before.high } else { now.low < before.low }
        })
    }

    /// A box that is so many widths larger, and open towards the limits that are neared.
    fn around(
        &self,
        states: &[State],
        widths: f64,
        pad: fn(Interval, f64) -> Interval,
    ) -> Vec<State> {
        let each = |(place, state): (usize, &State)| {
            let (mut runs, is_exact) =
                (state.runs.map(|it| pad(it, widths)), state.error == Interval::ZERO);
            for limit in self.neared(place) {
                let end = if limit.is_ceiling { f64::INFINITY } else { f64::NEG_INFINITY };
                runs = runs.map(|it| it.hull(Interval::point(end)));
            }
            // A counter stays exact only as long as it is known to be whole.
            let unit = if is_exact { state.digits } else { Digits::UNKNOWN }.unit;
            State {
                runs,
                error: padded(state.error, widths),
                digits: Digits { unit, ..Digits::UNKNOWN },
                ..*state
            }
        };
        states.iter().enumerate().map(each).collect()
    }

    /// A state that holds both, with a margin where the second was outside the first.
    fn widened(&self, own: &State, end: &State, widths: f64) -> State {
        if own.covers(end) {
            return *own;
        } else if end.fault.is_some() || widths.is_infinite() {
            return State::faulty(Some((Trouble::NoInvariant, self.id)));
        }
        let each = |own: Interval, end: Interval| {
            let wide = padded(own.hull(end), widths);
            Interval {
                low: if end.low < own.low { wide.low } else { own.low },
                high: if end.high > own.high { wide.high } else { own.high },
            }
        };
        State {
            runs: [0, 1].map(|run| each(own.runs[run], end.runs[run])),
            error: each(own.error, end.error),
            digits: if end.digits.unit < own.digits.unit { Digits::UNKNOWN } else { own.digits },
            ..*own
        }
    }
}

impl Pass<'_> {
    /// The exits with those of all later turns, if an invariant is found. The variables are left as they were.
    pub(super) fn induct<'c>(
        &mut self,
        past: &Past,
        exits: &Exits<'c>,
        effort: Effort,
    ) -> Option<Exits<'c>> {
        let cycle = past.cycle;
        let (anchors, mut proposal) =
            (reals(self, cycle), past.around(&past.all, 0.5, padded_signed));
        // The states and exits that the turns lead to from a box, unless the test may fail there.
        let leap = |pass: &mut Self, start: &[State]| {
            pass.suppose(cycle, start, |pass| {
                let mut exits = exits.clone();
                for _ in 0..past.turns {
                    pass.ask(cycle).ok().filter(|()| !pass.is_exhausted)?;
                    if !pass.step(cycle) {
                        return Some((past.all.clone(), exits));
                    }
                }
                pass.ask(cycle).ok().filter(|()| !pass.is_exhausted)?;
                exits.parting.anchor_at(&anchors);
                exits.record(pass);
                Some((present(cycle, pass.states), exits))
            })
        };
        let mut margins = effort.margins().iter();
        let (mut end, mut found) = loop {
            let (end, found) = leap(self, &proposal)?;
            if covers(&proposal, &past.all) && covers(&proposal, &end) {
                break (end, found);
            } else if effort == Effort::Close
                && end.iter().zip(&proposal).any(|it| it.0.fault.is_some() && it.1.fault.is_none())
            {
                return None;
            }
            let (&widths, pairs) = (margins.next()?, proposal.iter().zip(&end));
            proposal = pairs.map(|(own, end)| past.widened(own, end, widths)).collect();
        };
        // Every turn is among the first or the later ones, so those two make a box that needs no check.
        for _ in 0..MAX_SHRINKINGS {
            if covers(&past.around(&past.all, SETTLED, padded), &end) {
                break;
            }
            let Some(next) = leap(self, &hull(&past.all, &end)) else { break };
            (end, found) = next;
        }
        Some(found)
    }

    /// Does some work on other states of the variables, of which nothing but the intervals is known.
    fn suppose<T>(
        &mut self,
        cycle: &Cycle,
        start: &[State],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let ids = || cycle.variables.iter().map(|it| it.id);
        let saved = Vec::from_iter(ids().map(|id| (self.states[id], self.forms.get(id))));
        let outer = self.forms.suspend();
        for (id, state) in ids().zip(start) {
            self.states[id] = state.cut_off();
            self.forms.set(id, None);
        }
        ids().for_each(|id| self.forms.name(self.states, id));
        let result = work(self);
        self.forms.resume(outer);
        cycle.turn().for_each(|id| self.forms.set(id, None));
        for (id, (state, forms)) in ids().zip(saved) {
            self.states[id] = state;
            self.forms.set(id, forms);
        }
        result
    }
}
