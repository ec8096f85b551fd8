//! Shares the time between the four bounds and the search for a witness.

use crate::graph::{Fault, Id, Subject};
use crate::interval::Interval;
use crate::maximise::{Goal, Maximiser};
use crate::witness::{Hunter, SLICES};
use num_rational::BigRational;
use std::time::{Duration, Instant};

/// Each of these tasks gets so many slices in a round.
const WEIGHTS: [u32; 4] = [8, 1, 1, 1];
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

/// `watch` is told the error's bounds after each round, and may end the survey by returning `false`.
pub fn survey(
    subject: &Subject,
    whole: &[Interval],
    budget: Duration,
    watch: &mut dyn FnMut(f64, f64) -> bool,
) -> Survey {
    let start = Instant::now();
    let stop = || start.elapsed() > budget.saturating_add(Duration::from_millis(100));
    let mut goals = [Goal::Error, Goal::RelativeError, Goal::Highest, Goal::Lowest]
        .map(|goal| (Maximiser::new(subject, whole, goal), true));
    let (mut hunter, slice) =
        (Hunter::new(subject, whole, &stop), (budget / 200).min(Duration::from_millis(5)));
    loop {
        for ((maximiser, is_active), weight) in goals.iter_mut().zip(WEIGHTS) {
            *is_active = *is_active && turn(slice * weight, || maximiser.step());
        }
        let Some(focus) = goals[0].0.worst_box() else { break };
        turn(slice * HUNTER_WEIGHT, || {
            (0..1 + 256 / subject.order.len()).for_each(|_| hunter.step(focus));
            hunter.fault.is_none()
        });
        let (lower, upper) =
            (hunter.worst.as_ref().map_or(0.0, |worst| worst.0), goals[0].0.bound());
        let is_settled =
            hunter.worst.is_some() && lower >= upper * 0.9999 && goals.iter().all(|goal| !goal.1);
        if !watch(lower, upper) || is_settled || hunter.fault.is_some() || start.elapsed() >= budget
        {
            break;
        }
    }
    let errors = &mut goals[0].0;
    let suspected = errors.fault().filter(|_| errors.bound() == f64::INFINITY);
    let mut shares = Vec::new();
    if errors.bound().is_finite() && errors.analyser.error().most().is_finite() {
        shares.extend(errors.analyser.shares().map(|(id, share)| (id, share.most())));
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
