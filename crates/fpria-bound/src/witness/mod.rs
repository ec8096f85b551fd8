//! Searches for the inputs with the largest errors.
//!
//! Where the inputs lie sets how much each rounding can matter, and their last bits set how each
//! falls. So the search starts in promising boxes, and then changes one input at a time.

mod draw;
mod exact;
mod quick;

use crate::measure::Measure;
use crate::node::{Fault, Input};
use crate::subject::Subject;
use draw::Dice;
use exact::Verdict;
use fpria_float::Float;
use fpria_float::RoundingMode::NearestEven;
use fpria_real::Interval;
use num_rational::BigRational;
use quick::Estimator;
use twofloat::TwoFloat;

/// Each input's range is drawn in this many slices.
pub const SLICES: usize = 48;

/// A value for each input.
pub type Point = Vec<BigRational>;

/// The search for the largest error in one measure.
#[derive(Clone)]
struct Climb {
    /// The point that is being improved, and the best one, with their estimates.
    current: (f64, Vec<TwoFloat>),
    best: (f64, Vec<TwoFloat>),
    tries: u64,
    /// By input and slice, the largest estimate.
    profile: Vec<[f64; SLICES]>,
}

pub struct Hunter<'a> {
    subject: &'a Subject<'a>,
    stop: &'a dyn Fn() -> bool,
    estimator: Option<Estimator<'a>>,
    dice: Dice<'a>,
    /// By measure.
    climbs: [Climb; 3],
    /// By measure, a confirmed error and its inputs.
    pub worst: [Option<(f64, Point)>; 3],
    pub fault: Option<(Fault, Point)>,
}

impl<'a> Hunter<'a> {
    pub fn new(subject: &'a Subject<'a>, whole: &[Interval], stop: &'a dyn Fn() -> bool) -> Self {
        let dice = Dice::new(subject, whole);
        let start = (-1.0, Vec::from_iter(dice.whole.iter().map(|it| it.low.into())));
        let climb = Climb {
            current: start.clone(),
            best: start,
            tries: 0,
            profile: vec![[0.0; SLICES]; whole.len()],
        };
        let (estimator, climbs) = (
            (!stop()).then(|| Estimator::new(subject, stop)).flatten(),
            [climb.clone(), climb.clone(), climb],
        );
        Self { subject, stop, estimator, dice, climbs, worst: Default::default(), fault: None }
    }

    /// By measure, input and slice, the largest estimate.
    pub fn profiles(&mut self) -> [Vec<[f64; SLICES]>; 3] {
        self.climbs.each_mut().map(|climb| std::mem::take(&mut climb.profile))
    }

    /// Tries one point. `focus` is the box where the measure's bound is highest.
    pub fn step(&mut self, measure: Measure, focus: &[Interval]) {
        let (climb, dice) = (&mut self.climbs[measure as usize], &mut self.dice);
        climb.tries += 1;
        let mut point = climb.current.1.clone();
        // Climbs are short at first, for programs that are slow to run.
        let is_restart =
            climb.tries.is_multiple_of((climb.tries / 8 + 1).next_power_of_two().min(2048));
        if is_restart || climb.current.0 < 0.0 || point.is_empty() {
            let (kind, reach) = (dice.random.u8(..11), dice.reach());
            for (index, value) in point.iter_mut().enumerate() {
                let ends = [focus[index].low, focus[index].high];
                *value = match kind / 2 {
                    0 => dice.draw(index, dice.whole[index], 0.0),
                    1 => dice.draw(index, Interval::point(climb.best.1[index].hi()), reach),
                    2 => dice.place(index, ends[usize::from(climb.tries >> (index % 8) & 1 == 0)]),
                    5 => dice.scatter(index),
                    _ => dice.draw(index, focus[index], reach),
                };
            }
            climb.current.0 = -1.0;
        } else {
            for _ in 0..1 + dice.random.usize(..4) / 3 {
                let (index, reach) = (dice.random.usize(..point.len()), dice.reach());
                point[index] = dice.draw(index, Interval::point(point[index].hi()), reach);
            }
        }
        self.try_point(measure, point);
    }

    fn try_point(&mut self, measure: Measure, point: Vec<TwoFloat>) {
        let place = measure as usize;
        let estimates = self.estimator.as_mut().map(|it| it.errors(&point));
        let is_estimated = estimates.is_some();
        let Some(mut errors) = estimates.unwrap_or_else(|| self.confirm(&point)) else { return };
        if is_estimated && errors[place] > self.climbs[place].best.0 {
            let Some(confirmed) = self.confirm(&point) else { return };
            if errors[place] > confirmed[place] * 1.000_001 {
                errors = confirmed;
            }
        }
        for (climb, error) in self.climbs.iter_mut().zip(errors).filter(|it| it.1.is_finite()) {
            for ((slices, value), whole) in
                climb.profile.iter_mut().zip(&point).zip(&self.dice.whole)
            {
                let place = (value.hi() - whole.low) / (whole.high - whole.low) * SLICES as f64;
                let slice = &mut slices[(place as usize).min(SLICES - 1)];
                *slice = slice.max(error);
            }
        }
        let (climb, error) = (&mut self.climbs[place], errors[place]);
        if error > climb.best.0 {
            climb.best = (error, point.clone());
        }
        if error > climb.current.0 {
            climb.current = (error, point);
        }
    }

    fn confirm(&mut self, point: &[TwoFloat]) -> Option<[f64; 3]> {
        let exact = |(value, kind): (&TwoFloat, &Input)| {
            let high = BigRational::from_float(value.hi()).filter(|_| !(self.stop)())?;
            let sum = high + BigRational::from_float(value.lo())?;
            match *kind {
                Input::Float(format) => {
                    Float::from_rational(format, NearestEven, &sum).to_rational()
                }
                Input::Whole => Some(sum.round()),
                Input::Real => Some(sum),
            }
        };
        let inputs: Point =
            point.iter().zip(&self.subject.graph.inputs).map(exact).collect::<Option<_>>()?;
        match exact::judge(self.subject, &inputs, self.stop) {
            Verdict::Errors(errors) => {
                for (worst, error) in self.worst.iter_mut().zip(errors) {
                    if worst.as_ref().is_none_or(|worst| error > worst.0) {
                        *worst = Some((error, inputs.clone()));
                    }
                }
                return Some(errors);
            }
            Verdict::Fault(fault) => self.fault = self.fault.take().or(Some((fault, inputs))),
            Verdict::Nothing => {}
        }
        None
    }
}
