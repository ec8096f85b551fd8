//! Affine forms in `f64`, whose own rounding errors are accounted for.

use crate::Enclosure;

/// Bounds the relative error of a few `f64` operations, and of adding up their bounds.
pub(super) const ROUNDOFF: f64 = 4.0 * (f64::EPSILON / 2.0);

/// Bounds every error from underflow, and is large enough not to be a slow subnormal itself.
const UNDERFLOW: f64 = 1e-290;

/// An upper bound on a non-negative quantity that a few roundings to nearest gave as `estimate`.
pub fn inflate(estimate: f64) -> f64 {
    estimate * (1.0 + 4.0 * ROUNDOFF) + UNDERFLOW
}

/// `centre + Σ coefficient × noise ± slack`, where each noise symbol is in [-1, 1] and has one
/// value in all forms. Later terms bring in greater symbols.
#[derive(Clone, Debug, Default)]
pub struct Form {
    /// The value where all symbols are zero.
    pub centre: f64,
    /// In ascending order of symbols.
    pub noise: Vec<(usize, f64)>,
    /// Error that has no symbol yet.
    pub slack: f64,
}

/// About the sum of the coefficients' sizes. Several sums run side by side, which the processor does at once.
fn size(noise: &[(usize, f64)]) -> f64 {
    let (chunks, rest) = noise.as_chunks::<4>();
    let [mut a, mut b, mut c, mut d] = [0.0; 4];
    for [w, x, y, z] in chunks {
        (a, b, c, d) = (a + w.1.abs(), b + x.1.abs(), c + y.1.abs(), d + z.1.abs());
    }
    rest.iter().fold((a + b) + (c + d), |sum, entry| sum + entry.1.abs())
}

impl Form {
    /// Any number within the bounds.
    pub fn covering(bounds: Enclosure) -> Self {
        let centre = bounds.low.midpoint(bounds.high);
        let slack = if bounds.low == bounds.high {
            0.0
        } else {
            (bounds.high - centre).max(centre - bounds.low).next_up()
        };
        Self { centre, noise: Vec::new(), slack }
    }

    /// No value is further than this from the centre.
    pub fn radius(&self) -> f64 {
        let sum = self.slack + size(&self.noise);
        sum * (1.0 + f64::EPSILON * (self.noise.len() + 1) as f64)
    }

    /// `None` if anything overflowed.
    pub fn bounds(&self) -> Option<Enclosure> {
        let radius = self.radius();
        let (low, high) = ((self.centre - radius).next_down(), (self.centre + radius).next_up());
        (low.is_finite() && high.is_finite()).then_some(Enclosure { low, high })
    }

    /// The negation, which is exact.
    pub fn negated(&self) -> Self {
        let noise =
            self.noise.iter().map(|&(symbol, coefficient)| (symbol, -coefficient)).collect();
        Self { centre: -self.centre, noise, slack: self.slack }
    }

    /// The form, give or take so much.
    pub fn widened(mut self, error: f64) -> Self {
        self.slack = inflate(self.slack + error);
        self
    }

    /// `a × x + b × y + offset`, where `offset` may itself be a rounded product.
    pub fn combine(a: f64, x: &Self, b: f64, y: &Self, offset: f64) -> Self {
        let mut noise = Vec::with_capacity(x.noise.len().max(y.noise.len()) + 4);
        let (mut left, mut right) = (&x.noise[..], &y.noise[..]);
        while let ([first, lefts @ ..], [second, rights @ ..]) = (left, right) {
            if first.0 == second.0 {
                let sum = a * first.1 + b * second.1;
                if sum != 0.0 {
                    noise.push((first.0, sum));
                }
                (left, right) = (lefts, rights);
            } else if first.0 < second.0 {
                noise.push((first.0, a * first.1));
                left = lefts;
            } else {
                noise.push((second.0, b * second.1));
                right = rights;
            }
        }
        noise.extend(left.iter().map(|entry| (entry.0, a * entry.1)));
        noise.extend(right.iter().map(|entry| (entry.0, b * entry.1)));
        if a == 0.0 || b == 0.0 && !y.noise.is_empty() {
            noise.retain(|entry| entry.1 != 0.0);
        }
        let magnitude = a.abs() * (x.centre.abs() + size(&x.noise))
            + b.abs() * (y.centre.abs() + size(&y.noise))
            + offset.abs();
        let slack = inflate(a.abs() * x.slack + b.abs() * y.slack + ROUNDOFF * magnitude);
        Self { centre: a * x.centre + b * y.centre + offset, noise, slack }
    }

    /// A form that holds whichever of the two is chosen, and keeps what they share.
    pub fn join(x: &Self, y: &Self) -> Self {
        let half_gap = Self::combine(0.5, x, -0.5, y, 0.0);
        Self::combine(0.5, x, 0.5, y, 0.0).widened(half_gap.centre.abs() + half_gap.radius())
    }

    /// `factor × self + offset`
    pub fn scaled(&self, factor: f64, offset: f64) -> Self {
        Self::combine(factor, self, 0.0, &Self::default(), offset)
    }

    /// Gives up the symbols that are lost in the form's own round-off.
    pub fn prune(&mut self) {
        let (least, count) = (self.radius() * f64::EPSILON / 16.0, self.noise.len());
        self.noise.retain(|entry| entry.1.abs() > least || !least.is_finite());
        self.slack = inflate(self.slack + least * (count - self.noise.len()) as f64);
    }

    /// Gives the slack a symbol, so that later uses of the form share it. A form that has
    /// `max_symbols` first gives up the smaller half of them.
    pub fn sealed(mut self, symbol: usize, max_symbols: usize) -> Self {
        if self.noise.len() >= max_symbols {
            let mut sizes: Vec<f64> = self.noise.iter().map(|entry| entry.1.abs()).collect();
            let median = *sizes.select_nth_unstable_by(max_symbols / 2, f64::total_cmp).1;
            let (small, large) = self.noise.iter().partition(|entry| entry.1.abs() <= median);
            self = Self {
                slack: Self { noise: small, ..self }.radius(),
                noise: large,
                centre: self.centre,
            };
        }
        if self.slack != 0.0 {
            self.noise.push((symbol, std::mem::take(&mut self.slack)));
        }
        self
    }
}
