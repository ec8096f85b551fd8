//! Branch-and-bound: keeps splitting the box whose bound is the highest.

use crate::analysis::Analyser;
use crate::graph::{Node, grid};
use fpria_float::RoundingMode::{NearestEven, TowardNegative, TowardPositive};
use fpria_float::{Carrier, Format};
use fpria_real::Interval;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A bound this near to what a single point gives is not worth tightening.
const TOLERANCE: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Error,
    RelativeError,
    Highest,
    /// The negated result.
    Lowest,
}

impl Goal {
    /// The bound over the analyser's latest box, or `None` if that has no input.
    fn bound(self, analyser: &mut Analyser) -> Option<f64> {
        let result = analyser.result()?;
        Some(match self {
            _ if result.fault.is_some() => f64::INFINITY,
            Self::Error => analyser.error().most(),
            Self::RelativeError => (analyser.error() / result.runs[0]).most(),
            Self::Highest => result.runs[1].high,
            Self::Lowest => -result.runs[1].low,
        })
    }
}

struct Piece {
    bound: f64,
    depth: usize,
    inputs: Vec<Interval>,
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
    formats: &'a [Option<Format>],
    stop: &'a dyn Fn() -> bool,
    /// The boxes that wait take at most about this much.
    max_bytes: usize,
    /// The inputs that the result depends on, or that a condition does.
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
        let index = |&id: &usize| {
            if let Node::Input(index) = subject.graph.nodes[id] { Some(index) } else { None }
        };
        let root = |bound: f64| Piece { bound, depth: 0, inputs: whole.to_vec() };
        Self {
            goal,
            whole,
            formats: &subject.graph.inputs,
            stop,
            max_bytes,
            used: subject.order.iter().filter_map(index).collect(),
            pieces: goal.bound(analyser).map(root).into_iter().collect(),
            floor: f64::NEG_INFINITY,
            steps: 0,
        }
    }

    /// No input gives more. It is minus infinity if there is no input at all.
    pub fn bound(&self) -> f64 {
        self.pieces.peek().map_or(f64::NEG_INFINITY, |piece| piece.bound)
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
        let bound = self.goal.bound(analyser)?.min(parent.bound);
        Some(Piece { bound, depth: parent.depth + 1, inputs })
    }

    /// Splits the worst box, and returns `false` if there is no use in going on.
    pub fn step(&mut self, analyser: &mut Analyser) -> bool {
        let Some(worst) = self.pieces.pop() else { return false };
        self.steps += 1;
        if self.steps % 16 == 1 {
            let point = |(index, &it): (usize, &Interval)| {
                Interval::point(self.halves(index, it).map_or(it.low, |it| it[0].high))
            };
            let middle =
                self.piece(analyser, worst.inputs.iter().enumerate().map(point).collect(), &worst);
            self.floor = middle
                .filter(|_| analyser.is_inside())
                .map_or(self.floor, |it| it.bound.max(self.floor));
        }
        let is_tight =
            self.floor == f64::INFINITY || worst.bound <= self.floor + TOLERANCE * self.floor.abs();
        let is_full = self.pieces.len() * (64 + 16 * self.whole.len()) > self.max_bytes;
        let Some(parts) = self.best_split(analyser, &worst).filter(|_| !is_tight && !is_full)
        else {
            self.pieces.push(worst);
            return false;
        };
        self.pieces.extend(parts.into_iter().flatten());
        true
    }

    /// Of the few widest inputs, splits the one that lowers the bounds most.
    fn best_split(&self, analyser: &mut Analyser, piece: &Piece) -> Option<[Option<Piece>; 2]> {
        let width = |it: Interval| it.high / 2.0 - it.low / 2.0;
        let option = |&index: &usize| {
            let share = width(piece.inputs[index]) / width(self.whole[index]);
            Some((share, index, self.halves(index, piece.inputs[index])?))
        };
        let mut options: Vec<_> = self.used.iter().filter_map(option).collect();
        options.sort_by(|x, y| y.0.total_cmp(&x.0));
        options.truncate(if piece.bound.is_finite() { 6 } else { 1 });
        let splits = options.into_iter().map(|(_, index, halves)| {
            halves.map(|half| {
                let mut inputs = piece.inputs.clone();
                inputs[index] = half;
                self.piece(analyser, inputs, piece)
            })
        });
        let gain = |parts: &[Option<Piece>; 2]| -> f64 {
            parts
                .iter()
                .map(|part| part.as_ref().map_or(piece.bound.abs(), |it| piece.bound - it.bound))
                .sum()
        };
        splits.reduce(|best, other| if gain(&other) > gain(&best) { other } else { best })
    }

    fn halves(&self, index: usize, Interval { low, high }: Interval) -> Option<[Interval; 2]> {
        let middle = if low < 0.0 && high > 0.0 { 0.0 } else { low.midpoint(high) };
        let (below, above) = match grid(self.formats[index]) {
            Some(format) if middle == 0.0 && low < 0.0 => {
                ((-f64::from_bits(1)).rounded(format, TowardNegative), 0.0)
            }
            Some(format) => {
                let below = Some(middle.rounded(format, NearestEven))
                    .filter(|&it| it < high)
                    .unwrap_or(low);
                (below, below.next_up().rounded(format, TowardPositive))
            }
            None if low < middle && middle < high => (middle, middle),
            None => return None,
        };
        (low < high).then_some([Interval { low, high: below }, Interval { low: above, high }])
    }
}
