//! Settles a box by evaluating every point of it.

use super::{Explorer, Verdict};
use crate::{Cell, LANES, Tape};
use fpria_ast::{Sort, Term};
use fpria_float::RoundingMode::NearestEven;
use fpria_float::{Carrier, Format};
use fpria_range::Range;
use std::array::from_fn;

/// A point costs a small fraction of a split, and splitting seldom saves much in so small a box.
const SMALL_BOX: u64 = 1 << 11;

/// In a box this large, the splits that led to it cost nothing beside its points.
const LARGE_BOX: u64 = 1 << 17;

/// The values of one variable.
enum Axis {
    Listed(Vec<Cell>),
    /// Consecutive bit patterns of a bit-vector, or of Float32 or Float64 numbers of one sign.
    Patterns {
        sort: Sort,
        first: u64,
        count: usize,
    },
}

impl<C: Carrier> Explorer<'_, C> {
    /// About how many points these variables have in the present box.
    pub(super) fn count_points(&self, variables: &[Term]) -> f64 {
        variables.iter().map(|&it| self.ranges.get(it).size(self.problem.terms.sort(it))).product()
    }

    /// Tries every value of the variables that matter, unless there are too many. The others keep
    /// the values that `sample` gave them.
    pub(super) fn enumerate(&mut self, variables: &[Term]) -> Option<Verdict<C>> {
        let terms = &self.problem.terms;
        // The more often splitting has had to go on to the end, the sooner it stops.
        let limit = if self.is_tape_slow {
            LANES as u64
        } else {
            (self.points / 64).clamp(SMALL_BOX, LARGE_BOX)
        };
        if self.count_points(variables) > limit as f64 {
            return None;
        }
        let axis = |&variable: &Term| {
            Some((variable, Axis::of(terms.sort(variable), self.ranges.get(variable))?))
        };
        let mut axes: Vec<(Term, Axis)> = variables.iter().map(axis).collect::<Option<_>>()?;
        axes.sort_by_key(|(_, axis)| std::cmp::Reverse(axis.len()));
        let points: usize = axes.iter().map(|(_, axis)| axis.len()).product();
        self.points += points as u64;
        for first in (0..points).step_by(LANES) {
            if first % (16 * LANES) == 0 {
                self.signal.check().ok()?;
            }
            let mut stride = 1;
            for (variable, axis) in &axes {
                axis.load(&mut self.tape, *variable, first, stride);
                stride *= axis.len();
            }
            self.tape.run_all();
            if let Some(model) =
                self.tape.satisfying_lanes().next().map(|lane| self.tape.model(lane))
            {
                return Some(if self.problem.accepts(&model) {
                    Verdict::Model(model)
                } else {
                    Verdict::Stuck
                });
            }
        }
        Some(if self.tape.is_exact { Verdict::Refuted } else { Verdict::Stuck })
    }
}

impl Axis {
    /// Every member of a small range, or `None` if they cannot be listed.
    fn of<C: Carrier>(sort: Sort, range: &Range<C>) -> Option<Self> {
        let patterns = |x: u64, y: u64| Self::Patterns {
            sort,
            first: x.min(y),
            count: x.abs_diff(y) as usize + 1,
        };
        Some(match (range, sort) {
            (Range::Choices(choices), _) => {
                Self::Listed(choices.indices().map(|index| Cell::choice(sort, index)).collect())
            }
            (Range::Float(range), Sort::Float(format)) => {
                let ends = range
                    .numbers
                    .as_ref()
                    .map(|(low, high)| [low, high].map(|it| it.to_double(NearestEven)));
                match (
                    ends.filter(|[low, high]| !range.nan && low.signum() == high.signum()),
                    format,
                ) {
                    (Some([low, high]), Format::FLOAT64) => patterns(low.to_bits(), high.to_bits()),
                    (Some([low, high]), Format::FLOAT32) => {
                        patterns((low as f32).to_bits().into(), (high as f32).to_bits().into())
                    }
                    _ => {
                        let numbers = range.numbers.iter().flat_map(|(low, high)| {
                            std::iter::successors(Some(low.clone()), |value| {
                                value.order(high).is_lt().then(|| value.step(format, 1))
                            })
                        });
                        let nan = range.nan.then(|| Cell::near(sort, f64::NAN));
                        Self::Listed(
                            numbers.map(|value| Cell::float(format, &value)).chain(nan).collect(),
                        )
                    }
                }
            }
            (Range::Number(bounds), Sort::BitVec(..=52)) => {
                patterns(bounds.low as u64, bounds.high as u64)
            }
            (Range::Number(bounds), Sort::Int | Sort::BitVec(_)) => {
                let first = Cell::near(sort, bounds.low);
                Self::Listed(
                    (0..=(bounds.high - bounds.low) as i64)
                        .map(|steps| first.step(sort, steps))
                        .collect(),
                )
            }
            _ => return None,
        })
    }

    fn len(&self) -> usize {
        match self {
            Self::Listed(cells) => cells.len(),
            Self::Patterns { count, .. } => *count,
        }
    }

    /// Loads the lanes for the points from `point` on. This axis moves once in `stride` points.
    fn load(&self, tape: &mut Tape<LANES>, variable: Term, point: usize, stride: usize) {
        let (count, start) = (self.len(), point / stride % self.len());
        // Division is slow, and most batches need none.
        let places: [usize; LANES] = if stride == 1 && start + LANES <= count {
            from_fn(|lane| start + lane)
        } else if point % stride + LANES <= stride {
            [start; LANES]
        } else {
            from_fn(|lane| (point + lane) / stride % count)
        };
        match *self {
            Self::Listed(ref cells) => {
                (0..LANES).for_each(|lane| tape.set(variable, lane, cells[places[lane]].clone()))
            }
            Self::Patterns { sort, first, .. } => {
                let patterns = places.map(|place| first + place as u64);
                match sort.format() {
                    Some(Format::FLOAT32) => tape.set_numbers(
                        variable,
                        patterns.map(|bits| f32::from_bits(bits as u32).into()),
                    ),
                    Some(_) => tape.set_numbers(variable, patterns.map(f64::from_bits)),
                    None => tape.set_words(variable, patterns),
                }
            }
        }
    }
}
