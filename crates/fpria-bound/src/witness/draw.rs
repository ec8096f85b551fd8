//! Random inputs, placed where rounding them errs most.

use crate::node::{Input, Node};
use crate::subject::Subject;
use fpria_float::RoundingMode::NearestEven;
use fpria_float::{Carrier, Format};
use fpria_real::Interval;
use twofloat::TwoFloat;

pub struct Dice<'a> {
    pub random: fastrand::Rng,
    /// Each input's range, with ends of our own where it has none.
    pub whole: Vec<Interval>,
    kinds: &'a [Input],
    /// For each real input, the format that it is rounded to.
    entries: Vec<Option<Format>>,
}

impl<'a> Dice<'a> {
    pub fn new(subject: &Subject<'a>, whole: &[Interval]) -> Self {
        let (nodes, mut entries) = (&subject.graph.nodes, vec![None; whole.len()]);
        for node in nodes {
            if let &Node::Round(x, format, _) = node
                && let Node::Input(index) = nodes[x]
            {
                entries[index] =
                    entries[index].or(format.fits_in(Format::FLOAT64).then_some(format));
            }
        }
        let finite = whole.iter().flat_map(|it| [it.low, it.high]).filter(|it| it.is_finite());
        let reach = (2.0 * finite.fold(1.0, |most, end| end.abs().max(most))).min(f64::MAX);
        let whole = whole.iter().map(|it| it.meet(Interval::within(reach))).collect();
        Self { random: fastrand::Rng::with_seed(0), whole, kinds: &subject.graph.inputs, entries }
    }

    /// A fraction of an input's whole range, of any order of magnitude.
    pub fn reach(&mut self) -> f64 {
        let orders = if self.random.bool() { 10 } else { 50 };
        0.5_f64.powi(self.random.i32(0..orders))
    }

    pub fn draw(&mut self, index: usize, near: Interval, reach: f64) -> TwoFloat {
        let whole = self.whole[index];
        let margin = whole.high * reach - whole.low * reach;
        // Now and then the step is in proportion to the value, which may be far smaller than the range.
        let margin =
            if self.random.u8(..4) == 0 { margin.min(near.most() * reach) } else { margin };
        let span = Interval { low: near.low - margin, high: near.high + margin }.meet(whole);
        let share = self.random.f64();
        self.place(index, span.low * (1.0 - share) + span.high * share)
    }

    /// An input of any order of magnitude.
    pub fn scatter(&mut self, index: usize) -> TwoFloat {
        let Interval { low, high } = self.whole[index];
        let half = (low.places_to(Format::FLOAT64, &high) * self.random.f64() / 2.0) as i64;
        self.place(index, low.step(Format::FLOAT64, half).step(Format::FLOAT64, half))
    }

    /// An input near `value`. A real one lies just short of a tie, where rounding it errs most.
    pub fn place(&mut self, index: usize, value: f64) -> TwoFloat {
        let (whole, kind) = (self.whole[index], self.kinds[index]);
        let value = value.max(whole.low).min(whole.high);
        match (kind.snap(value, NearestEven), self.entries[index].filter(|_| kind == Input::Real)) {
            (Some(snapped), _) => snapped.into(),
            _ if kind == Input::Whole || self.random.u8(..16) == 0 => value.into(),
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
}
