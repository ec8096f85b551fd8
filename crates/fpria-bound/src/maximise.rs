//! Branch-and-bound: keeps splitting the box whose bound is the highest.

use crate::analysis::Analyser;
use crate::graph::{Fault, Node, Subject};
use crate::interval::Interval;
use fpria_float::RoundingMode::{NearestEven, TowardNegative, TowardPositive};
use fpria_float::{Carrier, Format};
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A bound this near to what a single point gives is not worth tightening.
const TOLERANCE: f64 = 1e-5;

/// The boxes that wait take at most about this many bytes.
const MAX_BYTES: usize = 200 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Error,
    RelativeError,
    Highest,
    /// The negated result.
    Lowest,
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
    pub analyser: Analyser<'a>,
    goal: Goal,
    whole: Vec<Interval>,
    /// The inputs that the result depends on, or that a condition does.
    used: Vec<usize>,
    pieces: BinaryHeap<Piece>,
    /// The highest bound of a single point. No splitting gets below it.
    floor: f64,
    steps: usize,
}

/// The format whose values an input's ends are kept to.
pub fn grid(format: Option<Format>) -> Option<Format> {
    format.filter(|format| format.fits_in(Format::FLOAT64))
}

impl<'a> Maximiser<'a> {
    pub fn new(subject: &'a Subject<'a>, whole: &[Interval], goal: Goal) -> Self {
        let index = |&id: &usize| {
            if let Node::Input(index) = subject.graph.nodes[id] { Some(index) } else { None }
        };
        let (analyser, used) =
            (Analyser::new(subject), subject.order.iter().filter_map(index).collect());
        let mut this = Self {
            analyser,
            goal,
            whole: whole.to_vec(),
            used,
            pieces: BinaryHeap::new(),
            floor: f64::NEG_INFINITY,
            steps: 0,
        };
        let root = this.piece(whole.to_vec(), 0, f64::INFINITY);
        this.pieces.extend(root);
        this
    }

    /// No input gives more. It is minus infinity if there is no input at all.
    pub fn bound(&self) -> f64 {
        self.pieces.peek().map_or(f64::NEG_INFINITY, |piece| piece.bound)
    }

    pub fn worst_box(&self) -> Option<&[Interval]> {
        self.pieces.peek().map(|piece| &piece.inputs[..])
    }

    pub fn fault(&mut self) -> Option<Fault> {
        self.analyser.examine(&self.pieces.peek()?.inputs)?.fault
    }

    fn piece(&mut self, inputs: Vec<Interval>, depth: usize, ceiling: f64) -> Option<Piece> {
        let result = self.analyser.examine(&inputs)?;
        let bound = match self.goal {
            _ if result.fault.is_some() => f64::INFINITY,
            Goal::Error => self.analyser.error().most(),
            Goal::RelativeError => (self.analyser.error() / result.runs[0]).most(),
            Goal::Highest => result.runs[1].high,
            Goal::Lowest => -result.runs[1].low,
        };
        Some(Piece { bound: bound.min(ceiling), depth, inputs })
    }

    /// Splits the worst box, and returns `false` if there is no use in going on.
    pub fn step(&mut self) -> bool {
        let Some(worst) = self.pieces.pop() else { return false };
        self.steps += 1;
        if self.steps % 16 == 1 {
            let point = |(index, &it): (usize, &Interval)| {
                Interval::point(self.halves(index, it).map_or(it.low, |it| it[0].high))
            };
            let middle =
                self.piece(worst.inputs.iter().enumerate().map(point).collect(), 0, worst.bound);
            self.floor = middle
                .filter(|_| self.analyser.is_inside())
                .map_or(self.floor, |it| it.bound.max(self.floor));
        }
        let is_tight =
            self.floor == f64::INFINITY || worst.bound <= self.floor + TOLERANCE * self.floor.abs();
        let is_full = self.pieces.len() * (64 + 16 * self.whole.len()) > MAX_BYTES;
        let Some(parts) = self.best_split(&worst).filter(|_| !is_tight && !is_full) else {
            self.pieces.push(worst);
            return false;
        };
        self.pieces.extend(parts.into_iter().flatten());
        true
    }

    /// Of the few widest inputs, splits the one that lowers the bounds most.
    fn best_split(&mut self, piece: &Piece) -> Option<[Option<Piece>; 2]> {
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
                self.piece(inputs, piece.depth + 1, piece.bound)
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
        let (below, above) = match grid(self.analyser.subject.graph.inputs[index]) {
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
