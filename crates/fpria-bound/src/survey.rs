//! Shares the time between the four bounds and the search for a witness.

use crate::analysis::Analyser;
use crate::clock::Clock;
use crate::graph::Id;
use crate::maximise::{Goal, Maximiser};
use crate::subject::{Fault, Subject};
use crate::witness::{Hunter, SLICES};
use fpria_real::Interval;
use num_rational::BigRational;
use std::time::{Duration, Instant};

/// Each goal, its slices in a round, and the memory for its boxes.
const GOALS: [(Goal, u32, usize); 4] = [
    (Goal::Error, 8, 200 << 20),
    (Goal::RelativeError, 1, 50 << 20),
    (Goal::Highest, 1, 50 << 20),
    (Goal::Lowest, 1, 50 << 20),
];
const HUNTER_WEIGHT: u32 = 8;

pub struct Survey {
    /// By goal: the error, the relative error, the highest and the negated lowest result.
    pub bounds: [f64; 4],
    pub worst: Option<(f64, Vec<BigRational>)>,
    pub fault: Option<(Fault, Option<Vec<BigRational>>)>,
    pub shares: Vec<(Id, f64)>,
    pub profile: Vec<[f64; SLICES]>,
}

/// Takes at least one step, and returns whether more would help.
fn turn(length: Duration, mut step: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while step() {
        if start.elapsed() >= length {
            return true;
        }
    }
    false
}

/// Tells the clock the error's bounds after each round. Without `can_witness`, the subject has only
/// some of its conditions, so no input is looked for.
pub fn survey(subject: &Subject, whole: &[Interval], can_witness: bool, clock: &Clock) -> Survey {
    let (stop, mut analyser) = (|| clock.is_overdue(), Analyser::new(subject));
    // This pass and the last are never cut short, so that there is always something to report.
    analyser.examine(whole, &|| false);
    let mut goals = GOALS
        .map(|(goal, _, bytes)| (Maximiser::new(&mut analyser, whole, goal, bytes, &stop), true));
    let mut hunter = Hunter::new(subject, whole, &stop);
    let slice = (clock.budget / 200).min(Duration::from_millis(5));
    loop {
        for ((maximiser, is_active), (_, weight, _)) in goals.iter_mut().zip(GOALS) {
            *is_active =
                *is_active && turn(slice * weight, || maximiser.step(&mut analyser) && !stop());
        }
        let Some(focus) = goals[0].0.worst_box() else { break };
        if can_witness {
            turn(slice * HUNTER_WEIGHT, || {
                (0..1 + 256 / subject.order.len().max(whole.len()))
                    .for_each(|_| hunter.step(focus));
                hunter.fault.is_none() && !stop()
            });
        }
        let (lower, upper) =
            (hunter.worst.as_ref().map_or(0.0, |worst| worst.0), goals[0].0.bound());
        let is_met = !can_witness || (hunter.worst.is_some() && lower >= upper * 0.9999);
        let is_settled = is_met && goals.iter().all(|goal| !goal.1);
        clock.tell(lower, upper);
        if is_settled || hunter.fault.is_some() || clock.is_spent() {
            break;
        }
    }
    let (errors, mut suspected, mut shares) = (&goals[0].0, None, Vec::new());
    if let Some(worst) = errors.worst_box() {
        analyser.examine(worst, &|| false);
        if errors.bound() == f64::INFINITY {
            suspected = analyser.result().and_then(|result| result.fault);
        } else if analyser.result().is_some() && analyser.error().most().is_finite() {
            shares.extend(analyser.shares().map(|(id, share)| (id, share.most())));
        }
    }
    let fault = hunter
        .fault
        .map(|(fault, inputs)| (fault, Some(inputs)))
        .or(suspected.map(|fault| (fault, None)));
    Survey {
        bounds: goals.map(|goal| goal.0.bound()),
        worst: hunter.worst,
        fault,
        shares,
        profile: hunter.profile,
    }
}
