//! The range of every term, narrowed forward and backward, with a trail to undo it.

mod branches;
mod holes;

use crate::dirty::Dirty;
use crate::view::{Entry, View};
use crate::{FloatRange, Range, transfer};
use fpria_ast::{Op, Problem, Term, Terms};
use fpria_float::Carrier;
use std::borrow::Cow;
use std::sync::Arc;

/// Bounds can creep by an ulp a round for ever, so another round needs a range to lose this much.
const WORTHWHILE_SHRINKAGE: f64 = 0.97;

/// Enough to take a range of 2⁶⁴ floats down to one. Integers could go on for much longer.
const MAX_ROUNDS: u32 = 1500;

/// There is no model within the ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

/// A state of [`Ranges`] to come back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint(usize);

/// The ranges of a problem's terms, with floats carried by `C`.
#[derive(Clone, Debug)]
pub struct Ranges<'a, C> {
    problem: &'a Problem,
    /// Every term in order, and the terms that use it.
    parents: Arc<[(Term, Vec<Term>)]>,
    entries: Vec<Entry<C>>,
    trail: Vec<(Term, Entry<C>)>,
    /// How many entries were dropped from the start of the trail, or `None` before any checkpoint.
    forgotten: Option<usize>,
    forward: Dirty,
    backward: Dirty,
    progressed: bool,
}

/// Ranges at rest, apart from their problem.
#[derive(Debug)]
pub(crate) struct Snapshot<C> {
    parents: Arc<[(Term, Vec<Term>)]>,
    entries: Vec<Entry<C>>,
}

impl<'a, C: Carrier> Ranges<'a, C> {
    pub(crate) fn into_snapshot(self) -> Snapshot<C> {
        Snapshot { parents: self.parents, entries: self.entries }
    }

    pub(crate) fn resume(problem: &'a Problem, snapshot: &Snapshot<C>) -> Self {
        Self {
            problem,
            parents: snapshot.parents.clone(),
            entries: snapshot.entries.clone(),
            trail: Vec::new(),
            forgotten: None,
            forward: Dirty::new(problem.terms.len()),
            backward: Dirty::new(problem.terms.len()),
            progressed: false,
        }
    }

    /// Ranges that assume nothing, not even the assertions.
    pub fn new(problem: &'a Problem) -> Self {
        let terms = &problem.terms;
        let mut parents: Vec<_> = terms.iter().map(|term| (term, Vec::new())).collect();
        for term in terms.iter() {
            terms
                .arguments(term)
                .iter()
                .for_each(|argument| parents[argument.index()].1.push(term));
        }
        let start =
            |term| terms.value(term).map_or_else(|| Range::full(terms.sort(term)), Range::of);
        let mut ranges =
            Self::resume(problem, &Snapshot { parents: parents.into(), entries: Vec::new() });
        ranges.entries =
            terms.iter().map(|term| Entry { range: start(term), is_binding: false }).collect();
        for term in terms.iter().filter(|&term| !terms.arguments(term).is_empty()) {
            ranges.forward.insert(term.index());
        }
        ranges
    }

    /// Ranges that assume the assertions, narrowed to a fixpoint.
    pub fn narrowed(problem: &'a Problem) -> Result<Self, Conflict> {
        Self::assuming(problem, &problem.assertions)
    }

    /// Ranges that assume just these formulas, narrowed to a fixpoint.
    pub fn assuming(problem: &'a Problem, formulas: &[Term]) -> Result<Self, Conflict> {
        let mut ranges = Self::new(problem);
        formulas.iter().try_for_each(|&formula| ranges.assume(formula, &Range::truth(true)))?;
        ranges.propagate()?;
        Ok(ranges)
    }

    /// The problem's terms.
    pub fn terms(&self) -> &'a Terms {
        &self.problem.terms
    }

    /// A term's range.
    #[inline]
    pub fn get(&self, term: Term) -> &Range<C> {
        &self.entries[term.index()].range
    }

    /// A float's range. It is empty for a term of another sort.
    #[inline]
    pub fn float(&self, term: Term) -> Cow<'_, FloatRange<C>> {
        self.view().float(term)
    }

    #[inline]
    fn view(&self) -> View<'_, C> {
        View { terms: self.terms(), entries: &self.entries }
    }

    /// Whether `term`'s range still constrains its arguments. Once no term's does, any values of
    /// the variables within their ranges are a model.
    pub fn is_binding(&self, term: Term) -> bool {
        self.entries[term.index()].is_binding
    }

    /// The arguments of `term`, without a fallback that the ranges keep it from.
    #[doc(hidden)]
    pub fn operands(&self, term: Term) -> &'a [Term] {
        let (op, arguments) = (self.terms().op(term), self.terms().arguments(term));
        let arity = op.partial_arity().filter(|_| transfer::is_specified(&self.view(), term));
        &arguments[..arity.unwrap_or(arguments.len())]
    }

    /// The terms that have `term` as an argument.
    pub fn parents(&self, term: Term) -> &[Term] {
        &self.parents[term.index()].1
    }

    /// Confines a term to `range`. [`Ranges::propagate`] draws the consequences.
    pub fn assume(&mut self, term: Term, range: &Range<C>) -> Result<(), Conflict> {
        if !self.get(term).is_within(range) {
            self.update(
                term,
                range,
                !matches!(self.terms().op(term), Op::Variable | Op::Constant),
            )?;
            self.backward.insert(term.index());
        }
        Ok(())
    }

    /// Narrows forward and backward until no range shrinks noticeably, or the pool's watch trips.
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        for round in 1..=MAX_ROUNDS {
            self.sweep_forward(usize::MAX)?;
            self.progressed = false;
            self.sweep_backward(usize::MAX)?;
            if !self.progressed || (round % 8 == 0 && self.terms().should_stop()) {
                break;
            }
        }
        self.sweep_forward(usize::MAX)
    }

    fn sweep_backward(&mut self, steps: usize) -> Result<(), Conflict> {
        for _ in 0..steps {
            let Some(index) = self.backward.pop_last() else { break };
            let term = self.parents[index].0;
            if self.is_binding(term) {
                for (argument, range) in transfer::backward(&self.view(), term) {
                    self.assume(argument, &range)?;
                }
                self.forward.insert(index);
            }
        }
        Ok(())
    }

    fn sweep_forward(&mut self, steps: usize) -> Result<(), Conflict> {
        for _ in 0..steps {
            let Some(index) = self.forward.pop_first() else { break };
            let term = self.parents[index].0;
            let image = transfer::forward(&self.view(), term);
            let is_binding = !image.is_within(self.get(term));
            if !self.get(term).is_within(&image) || image.is_empty() {
                self.update(term, &image, is_binding)?;
            } else if is_binding != self.is_binding(term) {
                self.store(term, Entry { range: self.get(term).clone(), is_binding });
            }
            if is_binding {
                self.backward.insert(index);
            }
        }
        Ok(())
    }

    fn update(&mut self, term: Term, bound: &Range<C>, is_binding: bool) -> Result<(), Conflict> {
        let (sort, old) = (self.terms().sort(term), self.get(term));
        let range = old.meet(bound, sort);
        if range.is_empty() {
            return Err(Conflict);
        }
        if !self.progressed {
            let lost_a_case = |old: &FloatRange<C>, new: &FloatRange<C>| {
                old.nan != new.nan || old.is_unbounded() != new.is_unbounded()
            };
            self.progressed = range.size(sort) < WORTHWHILE_SHRINKAGE * old.size(sort)
                || matches!((old, &range), (Range::Float(old), Range::Float(new)) if lost_a_case(old, new));
        }
        self.store(term, Entry { range, is_binding });
        for parent in &self.parents[term.index()].1 {
            self.forward.insert(parent.index());
        }
        Ok(())
    }

    fn store(&mut self, term: Term, entry: Entry<C>) {
        let old = std::mem::replace(&mut self.entries[term.index()], entry);
        if self.forgotten.is_some() {
            self.trail.push((term, old));
        }
    }

    /// The present state.
    pub fn checkpoint(&mut self) -> Checkpoint {
        // The trail stays small however deep a search goes, and old checkpoints expire instead.
        const MAX_TRAIL: usize = 400_000;
        let forgotten = self.forgotten.get_or_insert(0);
        if self.trail.len() > MAX_TRAIL {
            *forgotten += self.trail.drain(..MAX_TRAIL / 2).len();
        }
        Checkpoint(*forgotten + self.trail.len())
    }

    /// Undoes everything since `checkpoint`, or returns `false` if it has expired.
    #[must_use]
    pub fn restore(&mut self, checkpoint: Checkpoint) -> bool {
        let length = checkpoint.0.checked_sub(self.forgotten.unwrap_or(0));
        let Some(length) = length.filter(|&length| length <= self.trail.len()) else {
            return false;
        };
        for (term, entry) in self.trail.drain(length..).rev() {
            self.entries[term.index()] = entry;
        }
        self.forward.clear();
        self.backward.clear();
        true
    }
}
