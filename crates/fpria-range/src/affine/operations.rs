//! The exact result of an operation as an affine form: a tangent, and a bound on what it misses.

use super::curve::{Degree, bend};
use super::form::{Form, inflate};
use crate::Enclosure;
use fpria_real::Interval;

/// A form with bounds on its value, which may be tighter than the form's own.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    /// The value.
    pub form: &'a Form,
    /// The value is within these too.
    pub bounds: Enclosure,
    /// How far the powers of the inputs are kept, if they are.
    pub degree: Option<Degree>,
}

impl Operand<'_> {
    fn deviation(self) -> f64 {
        let by_bounds =
            (self.bounds.high - self.form.centre).max(self.form.centre - self.bounds.low);
        self.form.radius().min(inflate(by_bounds))
    }

    /// The middle of positive bounds, and the distance to them. The limits rule out overflow and
    /// underflow in the tangents.
    fn positive_span(self) -> Option<(f64, f64)> {
        let Form { centre, slack, .. } = Form::covering(self.bounds);
        (self.bounds.low > 1e-70 && self.bounds.high < 1e70).then_some((centre, slack))
    }
}

/// `x × y`
pub fn product(x: Operand, y: Operand) -> Form {
    match (x.form.radius() == 0.0, y.form.radius() == 0.0) {
        (true, _) => y.form.scaled(x.form.centre, 0.0),
        (_, true) => x.form.scaled(y.form.centre, 0.0),
        _ => {
            let (a, b) = (x.form.centre, y.form.centre);
            let (tangent, miss) =
                (Form::combine(b, x.form, a, y.form, -(a * b)), x.deviation() * y.deviation());
            match x.degree.map(|degree| bend(x.form, y.form, degree)).filter(|it| it.slack < miss) {
                Some(bend) => Form::combine(1.0, &tangent, 1.0, &bend, 0.0),
                None => tangent.widened(miss),
            }
        }
    }
}

/// x² = 2cx − c² + (x − c)², and the last part is between 0 and the deviation squared.
pub fn square(x: Operand) -> Form {
    let (centre, half_rest) = (x.form.centre, inflate(x.deviation() * x.deviation() / 2.0));
    let plain =
        x.form.scaled(2.0 * centre, -(centre * centre)).scaled(1.0, half_rest).widened(half_rest);
    better(plain, x.degree.map(|_| product(x, x)))
}

/// The larger of two is y + max(d, 0) for d = x − y, and that is a little above a multiple of d.
pub fn maximum(x: Operand, y: Operand) -> Option<Form> {
    let difference = Form::combine(1.0, x.form, -1.0, y.form, 0.0);
    let Interval { low, high } =
        (Interval::from(x.bounds) - Interval::from(y.bounds)).meet(difference.bounds()?.into());
    if low >= 0.0 || high <= 0.0 {
        return Some(if low >= 0.0 { x.form } else { y.form }.clone());
    }
    let weight = high / (high - low);
    let half_rest = inflate((-weight * low).max((1.0 - weight) * high) / 2.0);
    Some(Form::combine(1.0, y.form, weight, &difference, half_rest).widened(half_rest))
}

fn better(plain: Form, curved: Option<Form>) -> Form {
    curved.filter(|curved| curved.slack < plain.slack).unwrap_or(plain)
}

/// y to the power -1 or 1/2, by the binomial series around the middle of its positive bounds.
fn series(y: Operand, exponent: f64) -> Option<Form> {
    let (Degree(degree), (middle, radius)) = (y.degree?, y.positive_span()?);
    let reach = Some(inflate(radius / middle)).filter(|&reach| reach < 0.5)?;
    let offset = &y.form.scaled(1.0 / middle, -1.0).widened(2.0 * f64::EPSILON);
    let offset = Operand { form: offset, bounds: Enclosure { low: -reach, high: reach }, ..y };
    // Each is exact, and at most one in size.
    let next =
        |&(place, it): &(f64, f64)| Some((place + 1.0, it * (exponent - place) / (place + 1.0)));
    let coefficients =
        Vec::from_iter(std::iter::successors(Some((0.0, 1.0)), next).take(degree + 1));
    let sum = coefficients.iter().rev().try_fold(Form::default(), |form, coefficient| {
        Some(
            product(Operand { form: &form, bounds: form.bounds()?, ..y }, offset)
                .scaled(1.0, coefficient.1),
        )
    })?;
    let rest = (0..=degree).fold(2.0, |rest, _| inflate(rest * reach));
    let scale = if exponent < 0.0 { 1.0 / middle } else { middle.sqrt() };
    Some(sum.widened(rest + 4.0 * f64::EPSILON).scaled(scale, 0.0))
}

/// `x / y`, if `y` stays clear of zero.
pub fn quotient(x: Operand, y: Operand) -> Option<Form> {
    let form = &reciprocal(y)?;
    Some(product(x, Operand { form, bounds: form.bounds()?, ..y }))
}

/// 1/y = 2/m − y/m² + (y − m)²/(m²y), for y that stays on one side of zero.
fn reciprocal(y: Operand) -> Option<Form> {
    if y.bounds.high < 0.0 {
        let bounds = Enclosure { low: -y.bounds.high, high: -y.bounds.low };
        return Some(reciprocal(Operand { form: &y.form.negated(), bounds, ..y })?.negated());
    }
    let (middle, radius) = y.positive_span()?;
    let half_rest = inflate((radius / middle) * (radius / middle) / y.bounds.low / 2.0);
    let coefficient_error = 8.0 * f64::EPSILON / middle;
    let tangent = y.form.scaled(-1.0 / (middle * middle), 2.0 / middle);
    Some(better(
        tangent.scaled(1.0, half_rest).widened(half_rest + coefficient_error),
        series(y, -1.0),
    ))
}

/// √y = √m/2 + y/(2√m) − (√y − √m)²/(2√m), and (√y − √m)² is at most (y − m)²/m.
pub fn root(y: Operand) -> Option<Form> {
    let (middle, radius) = y.positive_span()?;
    let root = middle.sqrt();
    let half_rest = inflate((radius / middle) * (radius / root) / 4.0);
    let coefficient_error = 8.0 * f64::EPSILON * root;
    let tangent = y.form.scaled(0.5 / root, root / 2.0);
    Some(better(
        tangent.scaled(1.0, -half_rest).widened(half_rest + coefficient_error),
        series(y, 0.5),
    ))
}
