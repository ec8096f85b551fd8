//! One half-space of a polytope, with coefficients that are short enough to read.

use super::frame::Axis;
use super::linear::{Linear, radius, rounding_error, size};
use crate::numbers::{Span, nearest, short_above, short_near};
use fpria_ast::{Op, Sort, Term, Terms, Value};
use fpria_float::{Float, Format, RoundingMode};

/// A face is drawn in by at least this part of the box, so that no proof hinges on a tie.
const MARGIN: f64 = 1e-8;

/// `Σ weight × state ≤ limit`, as floats compute it.
#[derive(Clone)]
pub struct Face {
    pub weights: Vec<f64>,
    pub limit: f64,
    /// How far that may be from the same over the reals. It is zero just for a side of the box.
    pub blur: f64,
}

/// The sort in which a sum of these axes is computed.
fn common_sort(terms: &Terms, axes: &[Axis]) -> Option<Sort> {
    let formats = Vec::from_iter(axes.iter().filter_map(|it| terms.sort(it.term).format()));
    let mut wide =
        [Format::FLOAT32, Format::FLOAT64, Format::FLOAT128].into_iter().chain(formats.clone());
    match formats.is_empty() {
        true => Some(Sort::Real),
        false => wide.find(|&wide| formats.iter().all(|it| it.fits_in(wide))).map(Sort::Float),
    }
}

impl Face {
    /// The side of the box that is at this `end` of a column.
    pub fn of_box(sides: &[Span], column: usize, end: usize) -> Self {
        let (sign, mut weights) = ([-1.0, 1.0][end], vec![0.0; sides.len()]);
        weights[column] = sign;
        Self { weights, limit: sign * sides[column][end], blur: 0.0 }
    }

    /// A face within which the barrier is not positive. Rounding its numbers may cost about the
    /// part `coarseness` of the box.
    pub fn within(
        barrier: &Linear,
        terms: &Terms,
        axes: &[Axis],
        sides: &[Span],
        coarseness: f64,
    ) -> Option<Self> {
        let reach = |column: usize| barrier.weights[column].abs() * radius(sides[column]);
        let main = (0..sides.len())
            .max_by(|&x, &y| reach(x).total_cmp(&reach(y)))
            .filter(|&it| reach(it) > 0.0)?;
        let (exact, room) =
            (barrier.times(1.0 / barrier.weights[main].abs()), coarseness * radius(sides[main]));
        let short = |(&weight, &side): (&f64, &Span)| match radius(side) {
            0.0 => 0.0,
            radius => short_near(weight, (room / radius).min(1.0)) + 0.0,
        };
        let weights = Vec::from_iter(exact.weights.iter().zip(sides).map(short));
        let least_gain =
            Linear { weights: weights.clone(), constant: 0.0 }.plus(-1.0, &exact).span(sides)[0];
        let count = weights.iter().filter(|&&it| it != 0.0).count();
        let most: f64 =
            weights.iter().zip(sides).map(|(weight, &side)| weight.abs() * size(side)).sum();
        let sort = if count == 1 { terms.sort(axes[main].term) } else { common_sort(terms, axes)? };
        let roundings = if count == 1 { 1.0 } else { count as f64 + 3.0 };
        let blur = sort.format().map_or(0.0, |it| roundings * rounding_error(it, most))
            + MARGIN * radius(sides[main]);
        Some(Self { weights, limit: -short_above(2.0 * blur - least_gain, room) + 0.0, blur })
    }

    /// What is not positive wherever the face holds, or with `-1` wherever it surely does.
    pub fn as_linear(&self, sign: f64) -> Linear {
        Linear { weights: self.weights.clone(), constant: -self.limit - sign * self.blur }
    }

    /// A face and its opposite share their sum.
    pub fn formula(&self, terms: &mut Terms, axes: &[Axis]) -> Option<Term> {
        let parts = Vec::from_iter(axes.iter().zip(&self.weights).filter(|it| *it.1 != 0.0));
        let sign = parts.first()?.1.signum();
        let sort =
            if parts.len() == 1 { terms.sort(parts[0].0.term) } else { common_sort(terms, axes)? };
        let mode = terms.constant(RoundingMode::NearestEven);
        let compute =
            |terms: &mut Terms, [on_floats, on_reals]: [Op; 2], x: Term, y: Term| match sort {
                Sort::Real => terms.apply(on_reals, &[x, y]).ok(),
                _ => terms.apply(on_floats, &[mode, x, y]).ok(),
            };
        let mut sum = None;
        for (axis, weight) in parts {
            let mut part = match sort.format().filter(|_| terms.sort(axis.term) != sort) {
                Some(format) => terms.apply(Op::ToFp(format), &[mode, axis.term]).ok()?,
                None => axis.term,
            };
            if weight.abs() != 1.0 {
                let factor = terms.constant(nearest(sort, weight.abs(), false)?);
                part = compute(terms, [Op::FpMul, Op::Mul], factor, part)?;
            }
            let ops = if sign * weight > 0.0 { [Op::FpAdd, Op::Add] } else { [Op::FpSub, Op::Sub] };
            sum = Some(sum.map_or(Some(part), |sum| compute(terms, ops, sum, part))?);
        }
        let limit = match sort.format().filter(|_| self.blur == 0.0) {
            Some(format) => {
                Value::Float(Float::from_f64(format, RoundingMode::NearestEven, sign * self.limit))
            }
            None => nearest(sort, sign * self.limit + 0.0, false)?,
        };
        let (order, limit) =
            (if sort == Sort::Real { Op::Leq } else { Op::FpLeq }, terms.constant(limit));
        terms.apply(order, &if sign > 0.0 { [sum?, limit] } else { [limit, sum?] }).ok()
    }
}
