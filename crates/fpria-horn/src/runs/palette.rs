//! The values that runs give to an input.

use crate::numbers::{is_numeric, ranges, span};
use crate::transition::Transition;
use fastrand::Rng;
use fpria_ast::{Sort, Terms, Value};
use fpria_float::{Float, RoundingMode};
use fpria_range::Range;
use fpria_search::Cell;

const SPREAD: usize = 96;
const MAX_CONSTANTS: usize = 24;

pub struct Palette {
    /// The least and the greatest value, which drive a system furthest.
    pub ends: [Cell; 2],
    /// Values at which the transition may do something else.
    pub notable: Vec<Cell>,
    spread: Vec<Cell>,
}

impl Palette {
    /// One for each input.
    pub fn of_inputs(terms: &Terms, transition: &Transition, random: &mut Rng) -> Vec<Self> {
        let below = terms.reachable(&[&transition.guard[..], &transition.next].concat());
        let constants = Vec::from_iter(below.into_iter().filter_map(|it| terms.value(it)));
        let known = ranges(terms, &transition.guard, &transition.inputs);
        let palette = |(place, &input)| {
            let sort = terms.sort(input);
            let range = known
                .as_ref()
                .map_or(Range::full(sort), |all: &Vec<Range<Float>>| Range::clone(&all[place]));
            Self::new(sort, &range, &constants, random)
        };
        transition.inputs.iter().enumerate().map(palette).collect()
    }

    fn new(sort: Sort, range: &Range<Float>, constants: &[&Value], random: &mut Rng) -> Self {
        if !is_numeric(sort) {
            let values = match sort {
                Sort::Bool => vec![false.into(), true.into()],
                Sort::Mode => RoundingMode::ALL.map(Value::Mode).into(),
                _ => vec![Value::default_of(sort)],
            };
            let cells = Vec::from_iter(values.iter().map(Cell::of));
            let ends = [cells[0].clone(), cells[cells.len() - 1].clone()];
            return Self { ends, notable: cells.clone(), spread: cells };
        }
        let within = |cell: Cell| cell.clamp(sort, range);
        let own = constants.iter().filter(|it| it.sort() == sort).take(MAX_CONSTANTS);
        let centres =
            own.map(|it| Cell::of(it)).chain([0.0, 1.0, -1.0].map(|it| Cell::near(sort, it)));
        let around =
            centres.flat_map(|cell| [-1, 0, 1].map(|steps| within(cell.step(sort, steps))));
        let mut notable = Vec::from_iter(around);
        if matches!(range, Range::Float(range) if range.nan) {
            notable.push(Cell::near(sort, f64::NAN));
        }
        // An unbounded input is mostly given values of about the size of the constants.
        let scale =
            notable.iter().map(|it| it.number().abs()).filter(|it| *it < 1e30).fold(1.0, f64::max);
        let [low, high] = span(range);
        let ends = [(low, -1000.0), (high, 1000.0)].map(|(end, far)| match sort {
            Sort::Int | Sort::Real if end.is_infinite() => within(Cell::near(sort, far * scale)),
            _ => within(Cell::near(sort, end + 0.0)),
        });
        let draw = |count: usize| {
            within(if (high - low) < 1e6 * scale {
                Cell::near(sort, low + (high - low) * random.f64())
            } else if count.is_multiple_of(8)
                && (sort.format().is_some() || (high - low).is_finite())
            {
                Cell::within(sort, range, random.f64(), sort.format().is_none())
            } else {
                let size = scale * 2_f64.powi(random.i32(-3..4));
                Cell::near(sort, size * (2.0 * random.f64() - 1.0))
            })
        };
        Self { ends, notable, spread: (0..SPREAD).map(draw).collect() }
    }

    /// A value, which is one of the ends with the chance `boldness`.
    pub fn draw(&self, boldness: f64, random: &mut Rng) -> Cell {
        let cells = match random.f64() {
            chance if chance < boldness => &self.ends[..],
            _ if random.u8(..4) == 0 => &self.notable,
            _ => &self.spread,
        };
        cells[random.usize(..cells.len())].clone()
    }
}
