//! Shares the time between the bounds and the search for witnesses.

use crate::analysis::Analyser;
use crate::clock::Clock;
use crate::maximise::{Goal, Maximiser};
use crate::measure::Measure;
use crate::node::{Fault, Id};
use crate::subject::Subject;
use crate::witness::{Hunter, Point, SLICES};
use fpria_real::Interval;
use std::time::{Duration, Instant};

/// Each goal, its slices in a round, and the memory for its boxes. The measures come first, in order.
const GOALS: [(Goal, u32, usize); 5] = [
    (Goal::Error(Measure::Absolute), 16, 200 << 20),
    (Goal::Error(Measure::Relative), 2, 50 << 20),
    (Goal::Error(Measure::Ulps), 2, 50 << 20),
    (Goal::Highest, 1, 50 << 20),
    (Goal::Lowest, 1, 50 << 20),
];

/// By measure, the slices of the search for its worst input.
const HUNTS: [u32; 3] = [7, 0, 1];

/// A measure whose limit is still undecided gets this many more, for its bound and for its search.
const URGENCY: u32 = 16;

pub struct Survey {
    /// By measure.
    pub errors: [f64; 3],
    pub range: Interval,
    /// By measure, a confirmed error and its inputs.
    pub worst: [Option<(f64, Point)>; 3],
    pub fault: Option<(Fault, Option<Point>)>,
    pub shares: Vec<(Id, f64)>,
    /// By measure, input and slice, about the largest error that was seen.
    pub profiles: [Vec<[f64; SLICES]>; 3],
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
/// some of its conditions, so no input is looked for. `limits` has, by measure, what is to be proved.
///
/// There is no survey if no input satisfies the conditions.
pub fn survey(
    subject: &Subject,
    whole: &[Interval],
    can_witness: bool,
    limits: [Option<f64>; 3],
    clock: &Clock,
) -> Option<Survey> {
    let (stop, mut analyser) = (|| clock.is_overdue(), Analyser::new(subject));
    // This pass and the last are never cut short, so that there is always something to report.
    analyser.examine(whole, &|| false);
    let mut goals = GOALS.map(|(goal, _, bytes)| {
        let is_wanted = goal != Goal::Error(Measure::Ulps) || subject.format.is_some();
        (Maximiser::new(&mut analyser, whole, goal, bytes, &stop), is_wanted)
    });
    let mut hunter = Hunter::new(subject, whole, &stop);
    let slice = (clock.budget / 200).min(Duration::from_millis(5));
    loop {
        let lower =
            |hunter: &Hunter, place: usize| hunter.worst[place].as_ref().map(|worst| worst.0);
        let is_open = |place: usize| {
            limits[place]
                .is_some_and(|it| lower(&hunter, place) <= Some(it) && it < goals[place].0.bound())
        };
        let extra: [u32; 5] =
            std::array::from_fn(|place| URGENCY * u32::from(place < 3 && is_open(place)));
        for (((maximiser, is_active), (_, weight, _)), extra) in
            goals.iter_mut().zip(GOALS).zip(extra)
        {
            *is_active = *is_active
                && turn(slice * (weight + extra), || maximiser.step(&mut analyser) && !stop());
        }
        let mut is_met = true;
        for (place, measure) in Measure::ALL
            .into_iter()
            .enumerate()
            .filter(|it| can_witness && HUNTS[it.0] + extra[it.0] > 0)
        {
            let (focus, upper) = (goals[place].0.worst_box()?, goals[place].0.bound());
            if lower(&hunter, place) >= Some(upper * 0.9999)
                || (place > 0 && upper.is_infinite() && extra[place] == 0)
            {
                continue;
            }
            is_met = false;
            turn(slice * (HUNTS[place] + extra[place]), || {
                (0..1 + 256 / subject.order.len().max(whole.len()))
                    .take_while(|_| !stop())
                    .for_each(|_| hunter.step(measure, focus));
                hunter.fault.is_none() && !stop()
            });
        }
        goals[0].0.worst_box()?;
        clock.tell(lower(&hunter, 0).unwrap_or(0.0), goals[0].0.bound());
        if (is_met && goals.iter().all(|goal| !goal.1))
            || hunter.fault.is_some()
            || clock.is_spent()
        {
            break;
        }
    }
    let (mut suspected, mut shares) = (None, Vec::new());
    analyser.examine(goals[0].0.worst_box()?, &|| false);
    if goals[0].0.bound() == f64::INFINITY {
        suspected = analyser.result().and_then(|result| result.fault);
    } else if analyser.result().is_some() && analyser.error().most().is_finite() {
        shares.extend(analyser.shares().map(|(id, share)| (id, share.most())));
    }
    let bounds = goals.map(|goal| goal.0.bound());
    let ([absolute, relative, ulps, high, low], profiles) = (bounds, hunter.profiles());
    let range = Interval { low: -low, high };
    // On wide ranges, the relative bound may be the first to be tight.
    let by_ratio = Interval::point(relative.min(f64::MAX)) * range
        / (Interval::ONE + Interval::within(relative));
    (!bounds.contains(&f64::NEG_INFINITY)).then(|| Survey {
        errors: [
            if absolute.is_finite() && relative < 1.0 {
                absolute.min(by_ratio.most())
            } else {
                absolute
            },
            relative,
            ulps,
        ],
        range,
        fault: hunter
            .fault
            .map(|(fault, inputs)| (fault, Some(inputs)))
            .or(suspected.map(|fault| (fault, None))),
        worst: hunter.worst,
        shares,
        profiles,
    })
}
