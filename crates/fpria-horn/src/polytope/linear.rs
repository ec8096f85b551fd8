//! Affine functions over a box, and linear programs about them. All of it is only advice.

use crate::numbers::Span;
use fpria_float::Format;
use fpria_simplex::{Affine, Optimum, minimise_largest};

/// A region that is thinner than this part of the box counts as empty.
const THIN: f64 = 1e-10;

/// A weight for each of the first columns, and a constant.
#[derive(Clone, Debug, Default)]
pub struct Linear {
    pub weights: Vec<f64>,
    pub constant: f64,
}

pub fn middle([low, high]: Span) -> f64 {
    low.midpoint(high)
}

pub fn radius([low, high]: Span) -> f64 {
    high / 2.0 - low / 2.0
}

pub fn size([low, high]: Span) -> f64 {
    high.max(-low)
}

impl Linear {
    pub fn constant(constant: f64) -> Self {
        Self { weights: Vec::new(), constant }
    }

    pub fn column(column: usize) -> Self {
        let mut weights = vec![0.0; column + 1];
        weights[column] = 1.0;
        Self { weights, constant: 0.0 }
    }

    pub fn is_constant(&self) -> bool {
        self.weights.iter().all(|&it| it == 0.0)
    }

    pub fn weight(&self, column: usize) -> f64 {
        self.weights.get(column).copied().unwrap_or(0.0)
    }

    /// Adds a multiple of another.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.weights.resize(self.weights.len().max(other.weights.len()), 0.0);
        self.weights.iter_mut().zip(&other.weights).for_each(|(own, other)| *own += factor * other);
        self.constant += factor * other.constant;
        self
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        self.weights.iter().zip(point).fold(self.constant, |sum, (weight, it)| sum + weight * it)
    }

    pub fn span(&self, spans: &[Span]) -> Span {
        let parts =
            self.weights.iter().zip(spans).map(|(weight, span)| span.map(|end| weight * end));
        parts.fold([self.constant; 2], |[low, high], [x, y]| [low + x.min(y), high + x.max(y)])
    }

    /// The end of a column's span at which it is greatest.
    pub fn best_end(&self, column: usize, spans: &[Span]) -> f64 {
        spans[column][usize::from(self.weight(column) > 0.0)]
    }

    /// The same over [-1, 1] in each of these columns, scaled to vary by one. Any other column is
    /// at its least.
    fn normalised(&self, columns: &[usize], spans: &[Span]) -> Affine {
        let weights = Vec::from_iter(columns.iter().map(|&it| self.weight(it) * radius(spans[it])));
        let reach: f64 = weights.iter().map(|it| it.abs()).sum();
        let centre = self.span(spans)[0] + reach;
        let scale = [reach, centre.abs(), 1.0].into_iter().find(|&it| it > 0.0).unwrap_or(1.0);
        (weights.into_iter().map(|it| it / scale).collect(), centre / scale)
    }
}

/// If the rows are nowhere all below zero, the few that show it. `columns` are those that they share.
pub fn conflict(rows: &[Linear], columns: &[usize], spans: &[Span]) -> Option<Vec<usize>> {
    let rows = Vec::from_iter(rows.iter().map(|row| row.normalised(columns, spans)));
    let (optimum, used) = minimax(columns.len(), &rows, -THIN)?;
    let weighted = used.into_iter().zip(optimum.weights).filter(|it| it.1 > 0.0);
    (optimum.value > -THIN).then(|| weighted.map(|it| it.0).collect())
}

/// Like [`minimise_largest`], but it may stop at a value above `enough`. Only a few rows matter, so
/// each is taken in once it is the largest. The weights are for the rows that were.
pub fn minimax(width: usize, rows: &[Affine], enough: f64) -> Option<(Optimum, Vec<usize>)> {
    let (mut used, mut taken) = (vec![0], vec![rows.first()?.clone()]);
    loop {
        let optimum = minimise_largest(width, &taken)?;
        let height = |row: &Affine| {
            row.0.iter().zip(&optimum.point).fold(row.1, |sum, it| sum + it.0 * it.1)
        };
        let mut above = Vec::from_iter(
            rows.iter().map(height).enumerate().filter(|it| it.1 > optimum.value + THIN),
        );
        above.retain(|it| !used.contains(&it.0));
        if optimum.value > enough || above.is_empty() {
            return Some((optimum, used));
        }
        above.sort_unstable_by(|x, y| y.1.total_cmp(&x.1));
        for (row, _) in above.into_iter().take(width + 1) {
            used.push(row);
            taken.push(rows[row].clone());
        }
    }
}

/// At least half a last place of any float up to this size.
pub fn rounding_error(format: Format, size: f64) -> f64 {
    size * 2_f64.powi(-(format.significand_bits() as i32))
        + 2_f64.powi(format.min_ulp_exponent().max(-900) as i32)
}
