//! Local search for models.
//!
//! Each move picks a violated assertion and a variable below it, tries a lane of values for that
//! variable, and keeps the cheapest. An assertion that no move helps gains weight, which lifts the
//! search out of local minima.

mod aim;
mod cones;
mod moves;
mod start;

use crate::tape::room;
use crate::{LANES, Tape};
use cones::Cones;
use fpria_ast::{Problem, Term};
use fpria_engine::{Finding, Hints, Outcome, Reason, Signal};
use fpria_float::{Carrier, Float};
use fpria_range::{Analysis, Ranges};

/// Looks for a model until it finds one or is stopped. It never refutes.
///
/// The same seed and hints give the same model.
pub fn local_search(problem: &Problem, seed: u64, hints: &Hints, signal: &Signal) -> Outcome {
    local_search_from(
        problem,
        &Analysis::of(problem, &|| signal.check().is_err()),
        seed,
        hints,
        signal,
    )
}

/// Like [`local_search`], from an analysis of the problem that has been made already.
pub fn local_search_from(
    problem: &Problem,
    analysis: &Analysis,
    seed: u64,
    hints: &Hints,
    signal: &Signal,
) -> Outcome {
    let search = if fpria_range::fits_f64(problem) { search::<f64> } else { search::<Float> };
    search(problem, analysis, seed, hints, signal)
}

struct Searcher<'a, C> {
    problem: &'a Problem,
    ranges: Ranges<'a, C>,
    /// Between moves, every lane holds the present candidate.
    tape: Tape<'a, LANES>,
    cones: Cones,
    random: fastrand::Rng,
    /// By term: an assertion's weight, and zero for any other.
    weights: Vec<f64>,
    violated: Vec<Term>,
    /// The numeric constants of the problem.
    constants: Vec<f64>,
}

fn search<C: Carrier>(
    problem: &Problem,
    analysis: &Analysis,
    seed: u64,
    hints: &Hints,
    signal: &Signal,
) -> Outcome {
    let no_model = |_| Reason::Incomplete("the ranges leave nowhere to search".to_owned());
    let ranges = analysis.ranges::<C>(problem).map_err(no_model)?;
    room::ensure(problem)?;
    let terms = &problem.terms;
    let mut searcher = Searcher {
        problem,
        ranges,
        tape: Tape::new(problem),
        cones: Cones::default(),
        random: fastrand::Rng::with_seed(seed),
        weights: vec![0.0; terms.len()],
        violated: Vec::new(),
        constants: terms
            .iter()
            .filter_map(|term| terms.value(term))
            .map(crate::cell::approximate)
            .collect(),
    };
    let base = 100 + 8 * problem.assertions.len() as u64;
    let mut fewest = usize::MAX;
    // Runs from hints have a count and dice of their own, and take turns with the others. So the others
    // are the same in any race, and a flood of hints cannot starve them.
    let (mut restarts, mut spare, mut was_hinted) =
        ([0_u64; 2], fastrand::Rng::with_seed(!seed), false);
    loop {
        let hint = if was_hinted { None } else { hints.take() };
        if hint.is_some() != was_hinted {
            std::mem::swap(&mut searcher.random, &mut spare);
        }
        was_hinted = hint.is_some();
        let restart = &mut restarts[usize::from(was_hinted)];
        *restart += 1;
        searcher.start(*restart, hint, analysis.relaxation());
        // Short runs stay frequent while ever longer ones are mixed in.
        for _ in 0..base << restart.trailing_zeros() {
            signal.check()?;
            if searcher.violated.is_empty() {
                let model = searcher.tape.model(0);
                tracing::debug!(restart, "search stopped");
                if problem.accepts(&model) {
                    return Ok(Finding::model(model));
                }
                break;
            }
            searcher.improve();
        }
        if searcher.violated.len() < fewest {
            fewest = searcher.violated.len();
            hints.post_best(searcher.tape.model(0));
        }
    }
}

impl<C: Carrier> Searcher<'_, C> {
    fn improve(&mut self) {
        // Mending an early assertion tends to upset the later ones, so most moves go to early ones.
        let draws =
            if self.random.u8(..4) == 0 { 1 } else { self.violated.len().div_ceil(2).min(32) };
        let Some(assertion) =
            (0..draws).filter_map(|_| self.random.choice(&self.violated).copied()).min()
        else {
            return;
        };
        let moved = self.propose(assertion);
        let cone = self.cones.above(&self.ranges, &moved);
        self.tape.run(&cone);

        let mut costs = [0.0; LANES];
        let affected = || moved.iter().chain(cone.iter()).copied();
        for term in affected().filter(|term| self.weights[term.index()] > 0.0) {
            let weight = self.weights[term.index()];
            for (cost, &score) in costs.iter_mut().zip(self.tape.row(term)) {
                *cost -= if score < 0.0 { weight * score } else { 0.0 };
            }
        }
        // Lane 0 is the present candidate. A tie moves, so that plateaus are explored.
        let best = (1..LANES).fold(0, |best, lane| {
            if costs[lane] < costs[best] || (best == 0 && costs[lane] == costs[0]) {
                lane
            } else {
                best
            }
        });
        if costs[best] >= costs[0] * (1.0 - 1e-4) {
            self.weights[assertion.index()] += 1.0;
        }
        for term in affected() {
            let [was, is] = [0, best].map(|lane| self.tape.row(term)[lane] > 0.0);
            if was && !is && self.weights[term.index()] > 0.0 {
                self.violated.push(term);
            }
            self.tape.spread(term, best);
        }
        self.violated.retain(|&term| self.tape.row(term)[0] <= 0.0);
    }
}
