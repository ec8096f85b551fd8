//! Branch-and-prune: a depth-first search over boxes, which ranges and affine forms cut short.

mod probe;
mod split;

use crate::{LANES, Tape};
use fpria_ast::{Model, Problem, Term};
use fpria_engine::{Finding, Hints, Outcome, Reason, Signal};
use fpria_float::{Carrier, Float};
use fpria_range::{Checkpoint, Conflict, Range, Ranges, Relaxation};
use split::{Split, Splitter};

/// Decides the problem, given time, unless it has variables without finitely many values.
/// Candidates that nearly work go to `hints`.
pub fn branch_and_prune(problem: &Problem, hints: &Hints, signal: &Signal) -> Outcome {
    if fpria_range::fits_f64(problem) {
        explore::<f64>(problem, hints, signal)
    } else {
        explore::<Float>(problem, hints, signal)
    }
}

/// One half of a split that the search is inside.
struct Decision<C> {
    term: Term,
    taken: Range<C>,
    untried: Option<Range<C>>,
    before: Checkpoint,
}

/// What became of a box.
enum Verdict<C> {
    Refuted,
    Model(Model),
    Split(Split<C>),
    /// Neither refuted nor possible to split.
    Stuck,
}

struct Explorer<'a, C> {
    problem: &'a Problem,
    ranges: Ranges<'a, C>,
    path: Vec<Decision<C>>,
    splitter: Splitter,
    tape: Tape<'a, LANES>,
    random: fastrand::Rng,
    hints: &'a Hints,
    signal: &'a Signal,
    boxes: u64,
}

fn explore<C: Carrier>(problem: &Problem, hints: &Hints, signal: &Signal) -> Outcome {
    let Ok(root) = Ranges::<C>::narrowed(problem) else {
        return Ok(Finding::refutation().by("ranges", None));
    };
    let mut explorer = Explorer {
        problem,
        ranges: root.clone(),
        path: Vec::new(),
        splitter: Splitter::new(problem),
        tape: Tape::new(problem),
        random: fastrand::Rng::with_seed(0),
        hints,
        signal,
        boxes: 0,
    };
    let outcome = explorer.run(&root);
    tracing::debug!(boxes = explorer.boxes, "prune stopped");
    outcome
}

impl<'a, C: Carrier> Explorer<'a, C> {
    fn run(&mut self, root: &Ranges<'a, C>) -> Outcome {
        let (mut is_exhaustive, mut entered) = (true, Ok(()));
        loop {
            self.signal.check()?;
            self.boxes += 1;
            let mode = if self.boxes == 1 { "affine" } else { "split" };
            match entered.and_then(|()| self.examine()).unwrap_or(Verdict::Refuted) {
                Verdict::Model(model) => return Ok(Finding::model(model).by(mode, None)),
                Verdict::Split(Split { term, halves: [first, second] }) => {
                    self.splitter.descend(term);
                    let before = self.ranges.checkpoint();
                    entered = self.ranges.assume(term, &first);
                    self.path.push(Decision { term, taken: first, untried: Some(second), before });
                    continue;
                }
                Verdict::Stuck => is_exhaustive = false,
                Verdict::Refuted => {}
            }
            entered = match self.backtrack(root) {
                Some(entered) => entered,
                None if is_exhaustive => return Ok(Finding::refutation().by(mode, None)),
                None => {
                    return Err(Reason::Incomplete(
                        "a variable has too many values to split".to_owned(),
                    ));
                }
            };
        }
    }

    /// Enters the next half that has not been tried, if there is one.
    fn backtrack(&mut self, root: &Ranges<'a, C>) -> Option<Result<(), Conflict>> {
        while let Some(finished) = self.path.pop_if(|decision| decision.untried.is_none()) {
            self.splitter.ascend(finished.term);
        }
        let decision = self.path.last_mut()?;
        decision.taken = decision.untried.take()?;
        if self.ranges.restore(decision.before) {
            return Some(self.ranges.assume(decision.term, &decision.taken));
        }
        // The trail no longer reaches this far back, so replay the path.
        self.ranges = root.clone();
        Some(self.path.iter_mut().try_for_each(|decision| {
            decision.before = self.ranges.checkpoint();
            self.ranges.assume(decision.term, &decision.taken)
        }))
    }

    fn examine(&mut self) -> Result<Verdict<C>, Conflict> {
        self.ranges.propagate()?;
        // Comparisons seldom change unless a Boolean was split, or the search is still shallow.
        if self.path.len() < 8
            || self.path.last().is_some_and(|last| matches!(last.taken, Range::Choices(_)))
        {
            self.ranges.check_order()?;
        }
        let relaxation: Relaxation = self.ranges.relax(&|| self.signal.check().is_err())?;
        if let Some(model) = self.sample(&relaxation) {
            return Ok(Verdict::Model(model));
        }
        let open = self.splitter.survey(&self.ranges);
        if let Some(verdict) = self.enumerate(&open.variables) {
            return Ok(verdict);
        }
        Ok(self
            .splitter
            .choose(&self.ranges, &open, &relaxation, self.path.len())
            .map_or(Verdict::Stuck, Verdict::Split))
    }
}
