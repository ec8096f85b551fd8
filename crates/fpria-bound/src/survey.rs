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

/// With up to so many nodes, a first pass is made whatever the time, so that there is something to report.
const MAX_UNHURRIED: usize = 200_000;

/// Exact runs of more nodes would take too much memory.
const MAX_WITNESSED: usize = 500_000;

/// Affine forms are tried after so many roundings in a row, and used if they tighten the bound so much.
const MIN_CORRELATED_DEPTH: u32 = 16;
const MIN_GAIN: f64 = 4.0;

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

pub enum Failure {
    /// No input satisfies the conditions.
    NoInput,
    /// Not even the first pass ended in time.
    NoTime,
}

/// Over the analyser's latest box, what keeps the result from a bound, or else where its error comes from.
fn explain(analyser: &mut Analyser) -> (Option<Fault>, Vec<(Id, f64)>) {
    let Some(result) = analyser.result() else { return Default::default() };
    let is_bounded = analyser.error().most().is_finite();
    let shares = is_bounded.then(|| analyser.shares().map(|(id, it)| (id, it.most())).collect());
    (result.fault, shares.unwrap_or_default())
}

/// Makes the whole box the analyser's latest, with affine forms if they pay for their time.
fn open(analyser: &mut Analyser, whole: &[Interval], stop: &dyn Fn() -> bool) {
    let subject = analyser.subject;
    if subject.order.len() > MAX_UNHURRIED || !subject.graph.cycles.is_empty() {
        analyser.correlate(true);
        return analyser.examine(whole, stop);
    }
    analyser.examine(whole, &|| false);
    if analyser.result().is_none() || subject.depth() < MIN_CORRELATED_DEPTH {
        return;
    }
    let plain = analyser.error().most();
    analyser.correlate(true);
    analyser.examine(whole, stop);
    if analyser.is_cut() || analyser.error().most() * MIN_GAIN > plain {
        analyser.correlate(false);
        analyser.examine(whole, &|| false);
    }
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
pub fn survey(
    subject: &Subject,
    whole: &[Interval],
    can_witness: bool,
    limits: [Option<f64>; 3],
    clock: &Clock,
) -> Result<Survey, Failure> {
    let can_witness = can_witness && subject.order.len() <= MAX_WITNESSED;
    let (stop, mut analyser) = (|| clock.is_overdue(), Analyser::new(subject));
    open(&mut analyser, whole, &stop);
    if analyser.is_cut() {
        return Err(Failure::NoTime);
    }
    let mut explanation = explain(&mut analyser);
    clock.allow(Duration::ZERO);
    let mut goals = GOALS.map(|(goal, _, bytes)| {
        let is_wanted = goal != Goal::Error(Measure::Ulps) || subject.format.is_some();
        (Maximiser::new(&mut analyser, whole, goal, bytes, &stop), is_wanted)
    });
    let mut hunter = Hunter::new(subject, whole, &stop);
    let slice = (clock.budget / 200).min(Duration::from_millis(5));
    // Passes with forms are slow, and a first round of them may take all the time.
    if can_witness && analyser.is_correlated() {
        turn(slice * HUNTS[0], || {
            hunter.step(Measure::Absolute, whole);
            hunter.fault.is_none() && !stop()
        });
    }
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
            let (focus, upper) =
                (goals[place].0.worst_box().ok_or(Failure::NoInput)?, goals[place].0.bound());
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
        goals[0].0.worst_box().ok_or(Failure::NoInput)?;
        clock.tell(lower(&hunter, 0).unwrap_or(0.0), goals[0].0.bound());
        if (is_met && goals.iter().all(|goal| !goal.1))
            || hunter.fault.is_some()
            || clock.is_spent()
        {
            break;
        }
    }
    let worst = goals[0].0.worst_box().ok_or(Failure::NoInput)?;
    if worst != whole {
        analyser.examine(worst, &stop);
        if !analyser.is_cut() {
            explanation = explain(&mut analyser);
        }
    }
    let (suspected, shares) = match explanation {
        (fault, _) if goals[0].0.bound() == f64::INFINITY => (fault, Vec::new()),
        (_, shares) => (None, shares),
    };
    // Where passes are slow, the boxes of the error are far finer than those of the range.
    let by_error = if analyser.is_correlated() { goals[0].0.values() } else { Interval::ANY };
    let bounds = goals.map(|goal| goal.0.bound());
    let ([absolute, relative, ulps, high, low], profiles) = (bounds, hunter.profiles());
    let range = Interval { low: -low, high }.meet(by_error);
    // On wide ranges, the relative bound may be the first to be tight.
    let by_ratio = Interval::point(relative.min(f64::MAX)) * range
        / (Interval::ONE + Interval::within(relative));
    if bounds.contains(&f64::NEG_INFINITY) {
        return Err(Failure::NoInput);
    }
    Ok(Survey {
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
