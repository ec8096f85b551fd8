//! Branch-and-bound: keeps splitting the box whose bound is the highest.

use crate::analysis::Analyser;
use crate::measure::Measure;
use crate::node::Input;
use fpria_float::RoundingMode::{NearestEven, TowardNegative, TowardPositive};
use fpria_float::{Carrier, Format};
use fpria_real::Interval;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A bound this near to what a single point gives is not worth tightening.
const TOLERANCE: f64 = 1e-5;

/// An input's whole width is worth this part of what is left to gain.
const FAIRNESS: f64 = 0.05;

/// So many cuts are tried, and one that gains this part of the best is worth making next.
const MAX_TRIED: usize = 6;
const NEARLY: f64 = 0.4;

/// A range whose ends are this many times each other is also split at its geometric middle.
const WIDE: f64 = 32.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Error(Measure),
    Highest,
    /// The negated result.
    Lowest,
}

impl Goal {
    /// The bound over the analyser's latest box, or `None` if that has no input.
    fn bound(self, analyser: &mut Analyser, stop: &dyn Fn() -> bool) -> Option<f64> {
        let result = analyser.result()?;
        Some(match self {
            _ if result.fault.is_some() => f64::INFINITY,
            Self::Error(measure) => analyser.measure(measure, stop),
            Self::Highest => result.runs[1].high,
            Self::Lowest => -result.runs[1].low,
        })
    }
}

/// The float run's results over the analyser's latest box.
fn results(analyser: &Analyser) -> Interval {
    analyser.result().filter(|it| it.fault.is_none()).map_or(Interval::ANY, |it| it.runs[1])
}

/// A way to halve one input's range.
#[derive(Clone, Copy)]
struct Cut {
    index: usize,
    is_geometric: bool,
}

struct Piece {
    bound: f64,
    /// The float run's results.
    values: Interval,
    depth: usize,
    inputs: Vec<Interval>,
    /// The cuts to make next, the last first.
    plan: Vec<Cut>,
}

/// Of equal bounds the deepest comes first, which soon reaches a point that has no bound.
impl Ord for Piece {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Piece {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Piece {}

pub struct Maximiser<'a> {
    goal: Goal,
    whole: &'a [Interval],
    kinds: &'a [Input],
    stop: &'a dyn Fn() -> bool,
    /// The boxes that wait take at most about this much.
    max_bytes: usize,
    /// The bounded inputs that the result depends on, or that a condition does.
    used: Vec<usize>,
    pieces: BinaryHeap<Piece>,
    /// The highest bound of a single point. No splitting gets below it.
    floor: f64,
    steps: usize,
}

impl<'a> Maximiser<'a> {
    /// Starts from the analyser's latest box, which must be `whole`.
    pub fn new(
        analyser: &mut Analyser<'a>,
        whole: &'a [Interval],
        goal: Goal,
        max_bytes: usize,
        stop: &'a dyn Fn() -> bool,
    ) -> Self {
        let subject = analyser.subject;
        let values = results(analyser);
        let root = |bound: f64| Piece {
            bound,
            values,
            depth: 0,
            inputs: whole.to_vec(),
            plan: Vec::new(),
        };
        Self {
            goal,
            whole,
            kinds: &subject.graph.inputs,
            stop,
            max_bytes,
            used: subject
                .order
                .iter()
                .filter_map(|&id| subject.graph.input_at(id))
                .filter(|&it| whole[it].most().is_finite())
                .collect(),
            pieces: goal.bound(analyser, stop).map(root).into_iter().collect(),
            floor: f64::NEG_INFINITY,
            steps: 0,
        }
    }

    /// No input gives more. It is minus infinity if there is no input at all.
    pub fn bound(&self) -> f64 {
        self.pieces.peek().map_or(f64::NEG_INFINITY, |piece| piece.bound)
    }

    /// No float result is outside these, whatever the goal.
    pub fn values(&self) -> Interval {
        self.pieces.iter().map(|piece| piece.values).reduce(Interval::hull).unwrap_or(Interval::ANY)
    }

    pub fn worst_box(&self) -> Option<&[Interval]> {
        self.pieces.peek().map(|piece| &piece.inputs[..])
    }

    /// A part of `parent`.
    fn piece(
        &self,
        analyser: &mut Analyser,
        inputs: Vec<Interval>,
        parent: &Piece,
    ) -> Option<Piece> {
        analyser.examine(&inputs, self.stop);
        let bound = self.goal.bound(analyser, self.stop)?.min(parent.bound);
        let values = results(analyser).meet(parent.values);
        Some(Piece { bound, values, depth: parent.depth + 1, inputs, plan: parent.plan.clone() })
    }

    /// Splits the worst box, and returns `false` if there is no use in going on.
    pub fn step(&mut self, analyser: &mut Analyser) -> bool {
        let Some(mut worst) = self.pieces.pop() else { return false };
        self.steps += 1;
        if self.steps % 16 == 1 {
            let point = |(index, &it): (usize, &Interval)| {
                let middle = self
                    .halves(Cut { index, is_geometric: false }, it)
                    .map_or(it.low, |it| it[0].high);
                if it.most().is_finite() { Interval::point(middle) } else { it }
            };
            let middle =
                self.piece(analyser, worst.inputs.iter().enumerate().map(point).collect(), &worst);
            self.floor = middle
                .filter(|_| analyser.is_inside())
                .map_or(self.floor, |it| it.bound.max(self.floor));
        }
        let is_tight =
            self.floor == f64::INFINITY || worst.bound <= self.floor + TOLERANCE * self.floor.abs();
        let is_full = self.pieces.len() * (176 + 16 * self.whole.len()) > self.max_bytes;
        let Some(parts) = self.best_split(analyser, &mut worst).filter(|_| !is_tight && !is_full)
        else {
            self.pieces.push(worst);
            return false;
        };
        self.pieces.extend(parts.into_iter().flatten());
        true
    }

    fn split(
        &self,
        analyser: &mut Analyser,
        piece: &Piece,
        cut: Cut,
    ) -> Option<[Option<Piece>; 2]> {
        Some(self.halves(cut, piece.inputs[cut.index])?.map(|half| {
            let mut inputs = piece.inputs.clone();
            inputs[cut.index] = half;
            self.piece(analyser, inputs, piece)
        }))
    }

    /// The cuts that a piece allows, each with how much of its input's whole range is left.
    fn cuts(&self, piece: &Piece) -> Vec<(f64, Cut)> {
        // A range that starts at zero is only wide for an error in proportion.
        let is_scale_free = piece.bound.is_infinite()
            || matches!(self.goal, Goal::Error(Measure::Relative | Measure::Ulps));
        let share = |cut: Cut| {
            let (side, whole) = (piece.inputs[cut.index], self.whole[cut.index]);
            let width = |it: Interval| match cut.is_geometric {
                true => it.low.places_to(Format::FLOAT64, &it.high),
                false => it.high / 2.0 - it.low / 2.0,
            };
            let is_wide = side.most() > WIDE * side.least()
                && (side.low >= 0.0 || side.high <= 0.0)
                && (is_scale_free
                    || side.least() > whole.least().max(f64::MIN_POSITIVE) / 2.0
                        && whole.least() > 0.0);
            self.halves(cut, side)
                .filter(|_| is_wide || !cut.is_geometric)
                .map(|_| (width(side) / width(whole), cut))
        };
        let cuts = self
            .used
            .iter()
            .flat_map(|&index| [false, true].map(|is_geometric| Cut { index, is_geometric }));
        cuts.filter_map(share).collect()
    }

    /// Of the few widest inputs, splits the one that lowers the bounds most. Trying them all is
    /// costly, so the parts are left the others that did nearly as well.
    fn best_split(&self, analyser: &mut Analyser, piece: &mut Piece) -> Option<[Option<Piece>; 2]> {
        while let Some(cut) = piece.plan.pop() {
            if let parts @ Some(_) = self.split(analyser, piece, cut) {
                return parts;
            }
        }
        let mut cuts = self.cuts(piece);
        cuts.sort_by(|x, y| y.0.total_cmp(&x.0));
        cuts.truncate(if piece.bound.is_finite() { MAX_TRIED } else { 1 });
        // A split may gain nothing at first, as that of a cosine at zero does, so width counts too.
        let slack = Some(piece.bound - self.floor).filter(|it| it.is_finite()).unwrap_or(0.0);
        let mut splits = Vec::from_iter(cuts.into_iter().rev().filter_map(|(share, cut)| {
            let parts = self.split(analyser, piece, cut)?;
            let drop = |part: &Option<Piece>| {
                part.as_ref().map_or(piece.bound.abs(), |it| piece.bound - it.bound)
            };
            Some((parts.iter().map(drop).sum::<f64>() + FAIRNESS * share * slack, cut, parts))
        }));
        splits.sort_by(|x, y| x.0.total_cmp(&y.0));
        let (gain, best, mut parts) = splits.pop()?;
        let others = splits.iter().filter(|it| it.0 > gain * NEARLY && it.1.index != best.index);
        let plan = Vec::from_iter(others.map(|it| it.1));
        parts.iter_mut().flatten().for_each(|part| part.plan.clone_from(&plan));
        Some(parts)
    }

    fn halves(
        &self,
        Cut { index, is_geometric }: Cut,
        Interval { low, high }: Interval,
    ) -> Option<[Interval; 2]> {
        let (kind, spans_zero) = (self.kinds[index], low < 0.0 && high > 0.0);
        let middle = match kind {
            _ if spans_zero => 0.0,
            _ if !is_geometric => low.midpoint(high),
            Input::Float(format) if format.fits_in(Format::FLOAT64) => low.halfway(format, &high),
            _ => low.halfway(Format::FLOAT64, &high),
        };
        let (below, above) = match kind.snap(middle, NearestEven) {
            Some(_) if spans_zero => (kind.snap(-f64::from_bits(1), TowardNegative)?, 0.0),
            Some(nearest) => {
                let below = Some(nearest).filter(|&it| it < high).unwrap_or(low);
                (below, kind.snap(below.next_up(), TowardPositive).unwrap_or(below))
            }
            None if low < middle && middle < high => (middle, middle),
            None => return None,
        };
        (low < high && low < above)
            .then_some([Interval { low, high: below }, Interval { low: above, high }])
    }
}
