//! Finds the half-space that keeps a piece from breaking a face, and leaves the known states most room.
//!
//! For any factors that are not negative, `excess + Σ factor × guard ≤ 0` rules out an excess within
//! the piece. Without guards that is just the face's preimage.

use super::linear::{Linear, radius};
use super::pieces::Piece;
use crate::samples::Point;
use fpria_simplex::{Affine, minimise_largest};

/// A guard counts at most so many times as much as the excess.
const MAX_FACTOR: f64 = 8.0;

/// What a guard must gain to be used at all, for each unit of its factor.
const RELUCTANCE: f64 = 1e-4;

const MAX_ROUNDS: usize = 40;

pub struct Separation {
    /// A function of the state. Where it is not positive, the piece has no excess.
    pub barrier: Linear,
    /// Its greatest value at a known state, in proportion to how much the excess varies.
    pub height: f64,
    /// If that is positive: a mixture of known states, with inputs, at which the piece has an excess.
    pub escape: Point,
}

/// `points` are the known states, of which there must be one.
pub fn separate(piece: &Piece, excess: &Linear, points: &[Point]) -> Option<Separation> {
    let (spans, width) = (&piece.spans, points.first()?.len());
    let reach = |it: &Linear| Some(radius(it.span(spans))).filter(|&it| it > 0.0).unwrap_or(1.0);
    let unit = reach(excess);
    // Each factor is half a step times one more than its coordinate.
    let steps = Vec::from_iter(piece.guards.iter().map(|it| MAX_FACTOR * unit / reach(it) / 2.0));
    let (mut coordinates, mut weights) = (vec![-1.0; steps.len()], vec![1.0]);
    let (mut rows, mut worst): (Vec<Affine>, Vec<Point>) = Default::default();
    let (mut best, mut floor) = (None::<(f64, Linear)>, f64::NEG_INFINITY);
    for _ in 0..MAX_ROUNDS {
        let parts = piece.guards.iter().zip(&steps).zip(&coordinates);
        let sum = parts
            .fold(excess.clone(), |sum, ((guard, step), it)| sum.plus(step * (it + 1.0), guard));
        let mut point = points.iter().max_by(|x, y| sum.at(x).total_cmp(&sum.at(y)))?.clone();
        let at_state = sum.at(&point);
        point.extend((width..spans.len()).map(|column| sum.best_end(column, spans)));
        let height = sum.at(&point) / unit;
        let cost = height + RELUCTANCE * coordinates.iter().map(|it| it + 1.0).sum::<f64>();
        if best.as_ref().is_none_or(|best| cost < best.0) {
            let weights = (0..width).map(|it| sum.weight(it)).collect();
            best = Some((
                cost,
                Linear { weights, constant: sum.constant + sum.at(&point) - at_state },
            ));
        }
        if cost - floor < 1e-7 {
            break;
        }
        let slope = |(guard, step): (&Linear, &f64)| step * guard.at(&point) / unit + RELUCTANCE;
        let slopes = Vec::from_iter(piece.guards.iter().zip(&steps).map(slope));
        let constant = excess.at(&point) / unit + slopes.iter().sum::<f64>();
        rows.push((slopes, constant));
        worst.push(point);
        if steps.is_empty() {
            break;
        }
        let optimum = minimise_largest(steps.len(), &rows)?;
        (coordinates, weights, floor) = (optimum.point, optimum.weights, optimum.value);
    }
    let barrier = best?.1;
    let height = points.iter().map(|it| barrier.at(it)).fold(f64::NEG_INFINITY, f64::max) / unit;
    let mix = |column: usize| {
        worst.iter().zip(&weights).map(|(point, weight)| weight * point[column]).sum()
    };
    Some(Separation { barrier, height, escape: (0..spans.len()).map(mix).collect() })
}
