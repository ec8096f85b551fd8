//! Refutes claims of accuracy in SMT-LIB: a real term that would be constant without rounding, such
//! as a float expression less its real twin, is that constant plus an error that we can bound.

mod translate;

use crate::analysis::Analyser;
use crate::ideal::Ideals;
use crate::maximise::{Goal, Maximiser};
use crate::measure::Measure;
use crate::subject::Subject;
use fpria_ast::{Op, Problem, Sort, Term};
use fpria_engine::{Finding, Outcome, Reason, Signal};
use fpria_float::{Carrier, Float};
use fpria_range::{Analysis, Conflict, Enclosure, Range, Ranges};
use fpria_real::Interval;
use rustc_hash::FxHashSet;
use translate::{MAX_NODES, Translation};

const MAX_CLAIMS: usize = 16;

/// A claim's bound is tried after at most so many splits.
const MAX_SPLITS: usize = 64;

/// The boxes of all the claims take at most about this much.
const MAX_BYTES: usize = 200 << 20;

/// The engines' entry: refutes the problem by bounds on its round-off errors, or gives up.
pub fn refute_by_round_off(problem: &Problem, analysis: &Analysis, signal: &Signal) -> Outcome {
    let refute = if fpria_range::fits_f64(problem) { refute::<f64> } else { refute::<Float> };
    if refute(problem, analysis, &|| signal.check().is_err()).is_err() {
        return Ok(Finding::refutation().by("round-off", None));
    }
    signal.status()?;
    Err(Reason::Incomplete("no bound on a round-off error settles it".to_owned()))
}

fn refute<C: Carrier>(
    problem: &Problem,
    analysis: &Analysis,
    stop: &dyn Fn() -> bool,
) -> Result<(), Conflict> {
    let (terms, mut ranges) = (&problem.terms, analysis.ranges::<C>(problem)?);
    let Translation { graph, nodes, inputs, .. } = Translation::of(&ranges, stop);
    // Each claim keeps a state for every node.
    let most_claims = (MAX_NODES / graph.nodes.len().max(1)).clamp(1, MAX_CLAIMS);
    let (mut ideals, mut covered, mut claims) =
        (Ideals::new(&graph, stop), FxHashSet::default(), Vec::new());
    for term in terms.iter().take_while(|_| !stop()) {
        if terms.arguments(term).iter().any(|it| covered.contains(it)) {
            covered.insert(term);
        } else if let Some(&id) =
            nodes.get(&term).filter(|_| matches!(terms.sort(term), Sort::Real | Sort::Bool))
            && graph.known(id).is_none()
            && claims.len() < most_claims
            && let Some(ideal) = ideals.constant(id)
        {
            covered.insert(term);
            claims.push((term, Interval::around(&ideal), Subject::new(&graph, id, &[])));
        }
    }
    drop(ideals);
    let start = |subject| {
        let (mut analyser, bytes) = (Analyser::new(subject), MAX_BYTES / claims.len());
        analyser.examine(&inputs, stop);
        (
            Maximiser::new(&mut analyser, &inputs, Goal::Error(Measure::Absolute), bytes, stop),
            analyser,
        )
    };
    let mut searches: Vec<_> = claims.iter().map(|claim| start(&claim.2)).collect();
    // The whole box often settles a claim, and on a long chain each split is slow.
    let (mut is_active, mut splits) = (true, 0);
    while std::mem::take(&mut is_active) {
        for ((term, ideal, _), (maximiser, analyser)) in claims.iter().zip(&mut searches) {
            is_active |= (0..splits).all(|_| !stop() && maximiser.step(analyser));
            if maximiser.bound().is_finite() && !stop() {
                confine(&mut ranges, *term, *ideal + Interval::within(maximiser.bound()))?;
            }
        }
        splits = (2 * splits).clamp(1, MAX_SPLITS);
    }
    Ok(())
}

fn confine<C: Carrier>(
    ranges: &mut Ranges<C>,
    term: Term,
    Interval { low, high }: Interval,
) -> Result<(), Conflict> {
    let range = match ranges.terms().op(term) {
        Op::Leq if high <= 0.0 || low > 0.0 => Range::truth(high <= 0.0),
        Op::Lt if high < 0.0 || low >= 0.0 => Range::truth(high < 0.0),
        Op::Leq | Op::Lt => return Ok(()),
        _ => Range::Number(Enclosure { low, high }),
    };
    ranges.assume(term, &range)?;
    ranges.propagate()
}
