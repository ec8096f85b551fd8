//! Searches for the input with the largest error.
//!
//! Where the inputs lie sets how much each rounding can matter, and their last bits set how each
//! falls. So the search starts in promising boxes, and then changes one input at a time.

mod exact;
mod quick;

use crate::graph::{Node, grid};
use crate::subject::{Fault, Subject};
use exact::Verdict;
use fpria_float::RoundingMode::NearestEven;
use fpria_float::{Carrier, Float, Format};
use fpria_real::Interval;
use num_rational::BigRational;
use quick::Estimator;
use twofloat::TwoFloat;

/// Each input's range is drawn in this many slices.
pub const SLICES: usize = 48;

pub struct Hunter<'a> {
    subject: &'a Subject<'a>,
    whole: &'a [Interval],
    stop: &'a dyn Fn() -> bool,
    estimator: Option<Estimator<'a>>,
    /// For each real input, the format that it is rounded to.
    entries: Vec<Option<Format>>,
    random: fastrand::Rng,
    /// The point that is being improved, and the best one, with their estimates.
    current: (f64, Vec<TwoFloat>),
    best: (f64, Vec<TwoFloat>),
    tries: u64,
    /// A confirmed error, and its inputs.
    pub worst: Option<(f64, Vec<BigRational>)>,
    pub fault: Option<(Fault, Vec<BigRational>)>,
    /// By input and slice, the largest estimate.
    pub profile: Vec<[f64; SLICES]>,
}

impl<'a> Hunter<'a> {
    pub fn new(
        subject: &'a Subject<'a>,
        whole: &'a [Interval],
        stop: &'a dyn Fn() -> bool,
    ) -> Self {
        let (nodes, mut entries) = (&subject.graph.nodes, vec![None; whole.len()]);
        for node in nodes {
            if let &Node::Round(x, format, _) = node
                && let Node::Input(index) = nodes[x]
            {
                entries[index] = entries[index].or(grid(Some(format)));
            }
        }
        let start = (-1.0, whole.iter().map(|it| it.low.into()).collect::<Vec<_>>());
        let (estimator, random, profile) = (
            Estimator::new(subject, stop),
            fastrand::Rng::with_seed(0),
            vec![[0.0; SLICES]; whole.len()],
        );
        Self {
            subject,
            whole,
            stop,
            estimator,
            entries,
            random,
            current: start.clone(),
            best: start,
            tries: 0,
            worst: None,
            fault: None,
            profile,
        }
    }

    /// Tries one point. `focus` is the box where the bound is highest.
    pub fn step(&mut self, focus: &[Interval]) {
        self.tries += 1;
        let mut point = self.current.1.clone();
        // Climbs are short at first, for programs that are slow to run.
        let is_restart =
            self.tries.is_multiple_of((self.tries / 8 + 1).next_power_of_two().min(2048));
        if is_restart || self.current.0 < 0.0 || point.is_empty() {
            let (kind, reach) = (self.random.u8(..5), self.reach());
            for (index, value) in point.iter_mut().enumerate() {
                *value = match kind {
                    0 => self.draw(index, self.whole[index], 0.0),
                    1 => self.draw(index, Interval::point(self.best.1[index].hi()), reach),
                    2 => self.place(
                        index,
                        [focus[index].low, focus[index].high]
                            [usize::from(self.tries >> (index % 8) & 1 == 0)],
                    ),
                    _ => self.draw(index, focus[index], reach),
                };
            }
            self.current.0 = -1.0;
        } else {
            for _ in 0..1 + self.random.usize(..4) / 3 {
                let (index, reach) = (self.random.usize(..point.len()), self.reach());
                point[index] = self.draw(index, Interval::point(point[index].hi()), reach);
            }
        }
        self.try_point(point);
    }

    /// A fraction of an input's whole range, of any order of magnitude.
    fn reach(&mut self) -> f64 {
        let orders = if self.random.bool() { 10 } else { 50 };
        0.5_f64.powi(self.random.i32(0..orders))
    }

    fn draw(&mut self, index: usize, near: Interval, reach: f64) -> TwoFloat {
        let whole = self.whole[index];
        let margin = whole.high * reach - whole.low * reach;
        let (span, share) = (
            Interval { low: near.low - margin, high: near.high + margin }.meet(whole),
            self.random.f64(),
        );
        self.place(index, span.low * (1.0 - share) + span.high * share)
    }

    /// An input near `value`. A real one lies just short of a tie, where rounding it errs most.
    fn place(&mut self, index: usize, value: f64) -> TwoFloat {
        let (whole, format) = (self.whole[index], self.subject.graph.inputs[index]);
        let value = value.max(whole.low).min(whole.high);
        match (grid(format), self.entries[index].filter(|_| format.is_none())) {
            (Some(format), _) => value.rounded(format, NearestEven).into(),
            _ if self.random.u8(..16) == 0 => value.into(),
            (None, Some(format)) => {
                let float = value.rounded(format, NearestEven);
                let gap = float.step(format, [-1, 1][self.random.usize(..2)]) - float;
                let share = [0.5, 0.5, 0.5, 1.0][self.random.usize(..4)] - 1.0 / 4096.0;
                TwoFloat::new_add(float, gap * share)
            }
            (None, None) => {
                TwoFloat::new_add(value, value * f64::EPSILON * (self.random.f64() - 0.5))
            }
        }
    }

    fn try_point(&mut self, point: Vec<TwoFloat>) {
        let estimate = match &mut self.estimator {
            Some(estimator) => estimator.error(&point),
            None => self.confirm(&point),
        };
        let Some(mut estimate) = estimate.filter(|&it| it > self.current.0) else { return };
        if estimate > self.best.0 {
            let confirmed =
                if self.estimator.is_some() { self.confirm(&point) } else { Some(estimate) };
            let Some(confirmed) = confirmed else { return };
            estimate = if estimate <= confirmed * 1.000_001 { estimate } else { confirmed };
            if estimate > self.best.0 {
                self.best = (estimate, point.clone());
            }
        }
        for ((slices, value), whole) in self.profile.iter_mut().zip(&point).zip(self.whole) {
            let place = (value.hi() - whole.low) / (whole.high - whole.low) * SLICES as f64;
            let slice = &mut slices[(place as usize).min(SLICES - 1)];
            *slice = slice.max(estimate);
        }
        self.current = (estimate, point);
    }

    fn confirm(&mut self, point: &[TwoFloat]) -> Option<f64> {
        let exact = |(value, format): (&TwoFloat, &Option<Format>)| {
            let high = BigRational::from_float(value.hi()).filter(|_| !(self.stop)())?;
            let sum = high + BigRational::from_float(value.lo())?;
            format.map_or(Some(sum.clone()), |format| {
                Float::from_rational(format, NearestEven, &sum).to_rational()
            })
        };
        let inputs: Vec<_> =
            point.iter().zip(&self.subject.graph.inputs).map(exact).collect::<Option<_>>()?;
        match exact::judge(self.subject, &inputs, self.stop) {
            Verdict::Error(error) => {
                if self.worst.as_ref().is_none_or(|worst| error > worst.0) {
                    self.worst = Some((error, inputs));
                }
                return Some(error);
            }
            Verdict::Fault(fault) => self.fault = self.fault.take().or(Some((fault, inputs))),
            Verdict::Nothing => {}
        }
        None
    }
}
