//! Forms for callers who know each value at a box's centre better than a double can hold it.

use super::curve::{self, Degree};
use super::form::Form;
use super::functions::{change, times};
use super::operations::{Operand, product};
use fpria_real::{Function, Interval};

/// How far a value is from what it is at the centre of a box. Its own round-off shrinks with the box.
#[derive(Clone, Debug, Default)]
pub struct Offset {
    form: Form,
    /// The highest power of the inputs that is kept, or 0 if none is.
    degree: usize,
}

impl Offset {
    /// That of the input in this place, of `count` that vary. It is at most `radius` in size.
    pub fn input(place: usize, count: usize, radius: f64) -> Self {
        let degree = Degree::for_inputs(count);
        let symbol = degree.map_or(curve::FIRST_PLAIN + place, |_| curve::symbol(place));
        let form = Form { centre: 0.0, noise: vec![(symbol, radius)], slack: 0.0 };
        Self { form, degree: degree.map_or(0, |it| it.0) }
    }

    /// One of which only bounds are known.
    pub fn within(bounds: Interval) -> Self {
        Self { form: Form::covering(bounds.into()), degree: 0 }
    }

    fn is_zero(&self) -> bool {
        self.form.centre == 0.0 && self.form.radius() == 0.0
    }

    /// It is within these.
    pub fn bounds(&self) -> Interval {
        if self.is_zero() {
            Interval::ZERO
        } else {
            self.form.bounds().map_or(Interval::ANY, Into::into)
        }
    }

    fn operand(&self) -> Operand<'_> {
        let degree = (self.degree > 0).then_some(Degree(self.degree));
        Operand { form: &self.form, bounds: self.bounds().into(), degree }
    }

    /// That of the negation.
    pub fn negated(&self) -> Self {
        Self { form: self.form.negated(), ..*self }
    }

    /// That of the sum.
    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (zero, sum) | (sum, zero) if zero.is_zero() => sum.clone(),
            _ => Self {
                form: Form::combine(1.0, &self.form, 1.0, &other.form, 0.0),
                degree: self.degree.max(other.degree),
            },
        }
    }

    /// That of the product of two values, each given with what it is at the centre.
    pub fn of_product([(x, left), (y, right)]: [(Interval, &Self); 2]) -> Self {
        let scaled = |it: &Self, by| {
            if it.is_zero() { it.clone() } else { Self { form: times(&it.form, by), ..*it } }
        };
        let tangent = scaled(left, y).plus(&scaled(right, x));
        match [left, right].iter().any(|it| it.is_zero()) {
            true => tangent,
            false => {
                tangent.plus(&Self { form: product(left.operand(), right.operand()), ..*left })
            }
        }
    }

    /// That of a function's result. The arguments are `centres` at the centre, and always within `spans`.
    pub fn of_call(
        function: Function,
        centres: &[Interval],
        offsets: &[&Self],
        spans: &[Interval],
    ) -> Self {
        if offsets.iter().all(|it| it.is_zero()) {
            return Self::default();
        }
        let operands = Vec::from_iter(offsets.iter().map(|it| it.operand()));
        let degree = offsets.iter().map(|it| it.degree).max().unwrap_or(0);
        Self { form: change(function, centres, &operands, spans), degree }
    }
}
