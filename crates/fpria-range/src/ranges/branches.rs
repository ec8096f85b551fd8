//! Bounds what follows an `ite` under each outcome of its condition, and keeps the union.
//!
//! That is how a clamp or a hysteresis keeps its bounds from one step of a loop to the next.

use super::{Conflict, Ranges};
use crate::Range;
use crate::dirty::Dirty;
use fpria_ast::{Op, Sort, Term, TermMap};
use fpria_float::Carrier;

/// A condition is followed this far back to what it compares, and this far forward from there.
const STEPS_BACK: usize = 6;
const STEPS_FORWARD: usize = 200;

const MAX_CONDITIONS: usize = 20_000;

/// Narrowing a term costs a step for each use, so trying every use of a common one is quadratic.
const MAX_USES: usize = 256;

impl<C: Carrier> Ranges<'_, C> {
    pub(crate) fn join_branches(&mut self, stop: &dyn Fn() -> bool) -> Result<(), Conflict> {
        let mut spare = [(); 2].map(|()| Dirty::new(self.terms().len()));
        for (count, atom) in self.conditions().into_iter().take(MAX_CONDITIONS).enumerate() {
            if count % 64 == 63 && stop() {
                break;
            }
            self.sweep_forward(STEPS_FORWARD)?;
            if self.get(atom).decided().is_some() {
                continue;
            }
            match [true, false].map(|truth| self.under(atom, truth, &mut spare)) {
                [Some(holding), Some(failing)] => {
                    for (term, range) in holding {
                        let joined = failing.get(&term).map(|other| range.join(other));
                        joined.map_or(Ok(()), |joined| self.assume(term, &joined))?;
                    }
                }
                [holding, _] => self.assume(atom, &Range::truth(holding.is_some()))?,
            }
        }
        (self.trail, self.forgotten) = (Vec::new(), None);
        self.propagate()
    }

    /// The comparisons in the conditions that choose between numbers, in order.
    fn conditions(&self) -> Vec<Term> {
        let terms = self.terms();
        let is_formula = |term: Term| terms.sort(term) == Sort::Bool;
        let choices = terms.iter().filter(|&term| terms.op(term) == Op::Ite && !is_formula(term));
        let conditions: Vec<Term> = choices.map(|choice| terms.arguments(choice)[0]).collect();
        let mut atoms = terms.reachable_where(&conditions, is_formula);
        atoms.retain(|&atom| terms.arguments(atom).first().is_some_and(|&side| !is_formula(side)));
        atoms.retain(|&atom| {
            terms
                .arguments(atom)
                .iter()
                .all(|&side| terms.op(side) == Op::Constant || self.parents(side).len() <= MAX_USES)
        });
        atoms
    }

    /// The ranges that narrow if the atom has this truth value, or `None` if it cannot.
    fn under(
        &mut self,
        atom: Term,
        truth: bool,
        spare: &mut [Dirty; 2],
    ) -> Option<TermMap<Range<C>>> {
        let mut set_aside = |ranges: &mut Self| {
            std::mem::swap(&mut ranges.forward, &mut spare[0]);
            std::mem::swap(&mut ranges.backward, &mut spare[1]);
        };
        set_aside(self);
        self.trail.clear();
        let before = self.checkpoint();
        let outcome = (self.assume(atom, &Range::truth(truth)))
            .and_then(|()| self.sweep_backward(STEPS_BACK))
            .and_then(|()| self.sweep_forward(STEPS_FORWARD));
        let narrowed =
            self.trail.iter().map(|(term, _)| (*term, self.get(*term).clone())).collect();
        let is_restored = self.restore(before);
        debug_assert!(is_restored, "the trail was empty, so the checkpoint cannot have expired");
        set_aside(self);
        outcome.ok().map(|()| narrowed)
    }
}
