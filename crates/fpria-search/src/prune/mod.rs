//! Branch-and-prune: a depth-first search over boxes, which ranges and affine forms cut short.

mod enumerate;
mod probe;
mod split;

use crate::tape::room;
use crate::{LANES, Tape};
use fpria_ast::{Model, Problem, Term};
use fpria_engine::{Finding, Hints, Outcome, Reason, Signal};
use fpria_float::{Carrier, Float};
use fpria_range::{Analysis, Checkpoint, Conflict, Range, Ranges, Relaxation};
use split::{Split, Splitter};

/// After so many boxes, forms of a higher order are worth their cost.
const PLAIN_BOXES: u64 = 128;

/// A slow tape samples only one box in so many.
const SLOW_PERIOD: u64 = 32;

/// Decides the problem, given time, unless it has variables without finitely many values.
/// Candidates that nearly work go to `hints`.
pub fn branch_and_prune(problem: &Problem, hints: &Hints, signal: &Signal) -> Outcome {
    branch_and_prune_from(
        problem,
        &Analysis::of(problem, &|| signal.check().is_err()),
        hints,
        signal,
    )
}

/// Like [`branch_and_prune`], from an analysis of the problem that has been made already.
pub fn branch_and_prune_from(
    problem: &Problem,
    analysis: &Analysis,
    hints: &Hints,
    signal: &Signal,
) -> Outcome {
    let explore = if fpria_range::fits_f64(problem) { explore::<f64> } else { explore::<Float> };
    explore(problem, analysis, hints, signal)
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
    /// Elementary functions make a point cost more than a box does.
    is_tape_slow: bool,
    boxes: u64,
    /// How many points of boxes have been tried one by one.
    points: u64,
}

fn explore<C: Carrier>(
    problem: &Problem,
    analysis: &Analysis,
    hints: &Hints,
    signal: &Signal,
) -> Outcome {
    let Ok(root) = analysis.ranges::<C>(problem) else {
        return Ok(Finding::refutation().by(analysis.refuted_by().unwrap_or("ranges"), None));
    };
    room::ensure(problem)?;
    let mut explorer = Explorer {
        problem,
        ranges: root.clone(),
        path: Vec::new(),
        splitter: Splitter::new(problem),
        tape: Tape::new(problem),
        random: fastrand::Rng::with_seed(0),
        hints,
        signal,
        is_tape_slow: problem.terms.has_functions(),
        boxes: 0,
        points: 0,
    };
    let outcome = explorer.run(&root, analysis.relaxation());
    tracing::debug!(boxes = explorer.boxes, points = explorer.points, "prune stopped");
    outcome
}

impl<'a, C: Carrier> Explorer<'a, C> {
    fn run(&mut self, root: &Ranges<'a, C>, at_root: &Relaxation) -> Outcome {
        let (mut is_exhaustive, mut entered) = (true, Ok(()));
        loop {
            self.signal.check()?;
            self.boxes += 1;
            let mode = if self.boxes == 1 { "affine" } else { "split" };
            let relaxation = entered
                .and_then(|()| if self.boxes == 1 { Ok(at_root.clone()) } else { self.narrow() });
            match relaxation.map_or(Verdict::Refuted, |relaxation| self.examine(&relaxation)) {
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

    fn narrow(&mut self) -> Result<Relaxation, Conflict> {
        self.ranges.propagate()?;
        // Comparisons seldom change unless a Boolean was split, or the search is still shallow.
        if self.path.len() < 8
            || self.path.last().is_some_and(|last| matches!(last.taken, Range::Choices(_)))
        {
            self.ranges.check_order()?;
        }
        let stop = &|| self.signal.check().is_err();
        if self.boxes < PLAIN_BOXES && !self.is_tape_slow {
            self.ranges.relax(stop)
        } else {
            self.ranges.relax_closely(stop)
        }
    }

    fn examine(&mut self, relaxation: &Relaxation) -> Verdict<C> {
        let open = self.splitter.survey(&self.ranges);
        let is_due = !self.is_tape_slow
            || self.boxes % SLOW_PERIOD == 1
            || self.count_points(&open.variables) <= LANES as f64;
        if let Some(model) = is_due.then(|| self.sample(relaxation)).flatten() {
            return Verdict::Model(model);
        }
        self.enumerate(&open.variables).unwrap_or_else(|| {
            let split = self.splitter.choose(&self.ranges, &open, relaxation, self.path.len());
            split.map_or(Verdict::Stuck, Verdict::Split)
        })
    }
}
