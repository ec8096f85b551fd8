//! Chooses the circuits for a problem: new ones, an earlier round's, or those that many checks share.

use crate::keys::Keys;
use crate::numbers::{Numbers, is_endless};
use crate::session::SPURIOUS;
use crate::shelf::Shelf;
use crate::task::{Subject, Task};
use fpria_ast::{Problem, Term};
use fpria_engine::{Finding, Hints, Outcome, Reason, Signal};
use fpria_float::{Carrier, Float};
use fpria_range::{Analysis, Ranges};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// About what a gate costs, in the circuit and in the SAT solver together.
const BYTES_PER_GATE: u64 = 450;

/// What the circuits may take unless the user allows more.
const DEFAULT_MEMORY: u64 = 800 << 20;

const MAX_SESSIONS: usize = 64;

/// A harder question is better off with circuits that its own ranges have narrowed.
const SHARED_CONFLICTS: i32 = 3000;

/// The engine, with what it has learnt. A problem that only adds assertions to an earlier one, as
/// after a lemma, goes on with that one's circuits and clauses.
pub struct Exact {
    keys: Keys,
    /// Circuits with all of a problem's assertions built in.
    own: Shelf,
    /// Circuits with only what several checks had in common built in.
    shared: Shelf,
    history: History,
    max_gates: usize,
}

/// What earlier checks asked. It only guides the choice of circuits.
#[derive(Default)]
struct History {
    check: u64,
    /// How many keys there were when this check began.
    known: usize,
    /// The most terms that a problem had.
    largest: usize,
    /// The keys of the latest problem's assertions, in an earlier check and in this one.
    earlier: FxHashSet<Term>,
    latest: FxHashSet<Term>,
}

impl Default for Exact {
    fn default() -> Self {
        Self::with_memory(DEFAULT_MEMORY)
    }
}

impl Exact {
    /// An engine that gives up on circuits which would take more than about this many bytes.
    pub fn with_memory(bytes: u64) -> Self {
        // A literal has 31 bits.
        let max_gates = (bytes / BYTES_PER_GATE).min(1 << 29) as usize;
        let (keys, own, shared, history) = Default::default();
        Self { keys, own, shared, history, max_gates }
    }

    /// Says that the next problems belong to the check of this number, and frees what is of no more
    /// use. Questions that several checks ask about one base will share their circuits.
    #[doc(hidden)]
    pub fn enter_check(&mut self, check: u64) {
        if check <= self.history.check {
            return;
        }
        if self.keys.count() > 16 * self.history.largest + 4096 {
            (self.keys, self.own, self.shared, self.history) = Default::default();
        }
        self.own.trim(2, self.max_gates / 4);
        self.shared.drop_wider_than(4 * self.history.largest + 512);
        let History { largest, latest, .. } = std::mem::take(&mut self.history);
        let known = self.keys.count();
        self.history = History { check, known, largest, earlier: latest, ..History::default() };
    }

    /// Decides the problem, which `analysis` must be of. Near misses go to `hints`.
    pub fn solve(
        &mut self,
        problem: &Problem,
        analysis: &Analysis,
        hints: &Hints,
        signal: &Arc<Signal>,
    ) -> Outcome {
        if analysis.refuted_by().is_some() {
            return Ok(Finding::refutation().by("ranges", None));
        }
        let subject = Subject { problem, keys: self.keys.of(&problem.terms), hints, signal };
        self.history.largest = self.history.largest.max(problem.terms.len());
        self.history.latest = problem.assertions.iter().map(|&it| subject.key(it)).collect();
        let solve = if fpria_range::fits_f64(problem) {
            Self::solve_by::<f64>
        } else {
            Self::solve_by::<Float>
        };
        solve(self, &subject, analysis)
    }

    fn solve_by<C: Carrier>(&mut self, subject: &Subject, analysis: &Analysis) -> Outcome {
        if let Some(base) = self.common_base(subject) {
            match self.solve_over::<C>(subject, &base) {
                Some(Err(Reason::Incomplete(_))) | None => {}
                Some(outcome) => return outcome,
            }
        }
        let (Ok(ranges), base) =
            (&analysis.ranges::<C>(subject.problem), &subject.problem.assertions)
        else {
            return Ok(Finding::refutation().by("ranges", None));
        };
        for numbers in Numbers::attempts(ranges) {
            let task = Task { subject, base, ranges, numbers, patience: None };
            let outcome = self.own.solve(&task, self.max_gates);
            self.own.trim(MAX_SESSIONS, self.max_gates / 4);
            match outcome {
                Ok(Finding { model: None, .. }) if !task.numbers.is_complete() => {}
                Err(Reason::Incomplete(cause)) if cause == SPURIOUS => {}
                outcome => return outcome,
            }
        }
        Err(Reason::Incomplete("there are integers or reals that circuits cannot cover".to_owned()))
    }

    /// The assertions to build into shared circuits, if most terms are those of earlier checks,
    /// and yet the problem is no earlier one with more assertions.
    fn common_base(&self, subject: &Subject) -> Option<Vec<Term>> {
        let (History { known, earlier, latest, .. }, terms) =
            (&self.history, &subject.problem.terms);
        let familiar = terms.iter().filter(|&term| subject.key(term).index() < *known).count();
        if 2 * familiar <= terms.len() || self.own.bases().any(|base| base.is_subset(latest)) {
            return None;
        }
        let base = self.shared.bases().find(|base| base.is_subset(latest)).unwrap_or(earlier);
        let assertions = subject.problem.assertions.iter().copied();
        Some(assertions.filter(|&it| base.contains(&subject.key(it))).collect())
    }

    /// `None` if the base leaves a variable without bounds, which the other assertions may give it.
    fn solve_over<C: Carrier>(&mut self, subject: &Subject, base: &[Term]) -> Option<Outcome> {
        let ranges = &Ranges::<C>::assuming(subject.problem, base).ok()?;
        if subject.problem.variables().any(|variable| is_endless(ranges, variable)) {
            return None;
        }
        let patience = Some(SHARED_CONFLICTS);
        let task = Task { subject, base, ranges, numbers: Numbers::Unknown, patience };
        let outcome = self.shared.solve(&task, self.max_gates / 4);
        self.shared.trim(1, self.max_gates / 4);
        Some(outcome)
    }
}
