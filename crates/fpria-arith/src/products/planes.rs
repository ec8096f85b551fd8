//! Planes that touch a product, and pass between it and a point.

use super::monomials::Product;
use crate::linear::{Point, System};
use crate::sum::Sum;
use fpria_simplex::Rational;

/// Past this many bits of a corner, the planes are taken not to converge.
const MAX_PRECISION: isize = 128;

/// A product that is right to so many bits is nearly right.
const NARROW_BITS: isize = 40;

/// A longer number is not taken as it is, or each lemma would double the length of the next.
pub const MAX_BITS: usize = 192;

/// A product at a point that gets it wrong.
pub struct Miss<'a> {
    pub product: &'a Product,
    pub halves: [Rational; 2],
    whole: Rational,
}

impl<'a> Miss<'a> {
    pub fn new(product: &'a Product, point: &Point) -> Option<Self> {
        let halves = product.halves.each_ref().map(|half| point.evaluate(half));
        let whole = point.evaluate(&product.whole);
        (&halves[0] * &halves[1] != whole).then_some(Self { product, halves, whole })
    }

    pub fn is_wide(&self) -> bool {
        let product = &self.halves[0] * &self.halves[1];
        (&product - &self.whole).abs() > &product.abs() * &Rational::power_of_two(-NARROW_BITS)
    }

    /// The halves less a corner, if the point has the sign of their product wrong.
    fn shifted(&self, [a, b]: [&Rational; 2]) -> Option<[Sum; 2]> {
        let [x, y] = &self.halves;
        let claimed = &(&self.whole - &(a * y)) - &(b * &(x - a));
        let sign = (x.cmp(a) as i8 * y.cmp(b) as i8).cmp(&0);
        (claimed.sign() != sign)
            .then(|| [self.product.halves[0].less(a), self.product.halves[1].less(b)])
    }

    fn among(&self, [xs, ys]: &[Vec<Rational>; 2]) -> Option<[Sum; 2]> {
        xs.iter()
            .flat_map(|a| ys.iter().map(move |b| [a, b]))
            .find_map(|corner| self.shifted(corner))
    }

    /// At zero, or at a corner of the ranges.
    pub fn coarse_plane(&self, system: &System) -> Option<[Sum; 2]> {
        self.among(&self.product.halves.each_ref().map(|it| corners(system, it)))
    }

    /// At a corner of the coarsest grid that will do, since its numbers stay in the tableau.
    pub fn fine_plane(&self) -> Option<[Sum; 2]> {
        let mut precisions = (0..8).chain((8..=MAX_PRECISION).step_by(4));
        precisions.find_map(|bits| {
            self.among(&self.halves.each_ref().map(|it| neighbours(it, bits).to_vec()))
        })
    }
}

/// Zero, and the ends of a sum's range.
pub fn corners(system: &System, sum: &Sum) -> Vec<Rational> {
    [Rational::ZERO]
        .into_iter()
        .chain(system.ends(sum))
        .filter(|it| it.bits() <= MAX_BITS)
        .collect()
}

/// The numbers of about so many bits on either side of a value, the lower of which it may be.
pub fn neighbours(value: &Rational, bits: isize) -> [Rational; 2] {
    let step = Rational::power_of_two(value.magnitude() - bits);
    let below = step.times(&(value * &step.reciprocal()).floor());
    [below.clone(), &below + &step]
}
