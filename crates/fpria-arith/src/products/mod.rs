//! Incremental linearisation (Cimatti and others, TOCL 2018), on polynomials in a normal form.

mod monomials;
mod planes;
mod quotients;
mod rule;
mod squares;

use crate::Error;
use crate::linear::{Point, System};
use crate::literal::Literal;
use crate::sum::Sum;
use fpria_simplex::{Rational, Variable};
use monomials::{Monomials, Product};
use planes::Miss;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

/// How many partners a factor is tried with in one round.
const MAX_PARTNERS: usize = 24;

/// The lemmas about one identity bring up others.
const MAX_IDENTITIES: usize = 64;

#[derive(Default)]
pub struct Products {
    monomials: Monomials,
    quotients: quotients::Quotients,
    /// The pairs whose rule has been stated.
    stated: FxHashSet<[Sum; 2]>,
    cleared: FxHashSet<Sum>,
    rounds: usize,
}

impl Products {
    pub fn is_empty(&self) -> bool {
        self.monomials.products.is_empty()
    }

    pub fn degree(&self, sum: &Sum) -> usize {
        self.monomials.degree(sum)
    }

    pub fn multiply(&mut self, system: &mut System, x: &Sum, y: &Sum) -> Sum {
        let whole = self.monomials.multiply(system, x, y);
        let is_plain = |half: &Sum| half.parts.len() == 1 && half.constant.is_zero();
        if !(is_plain(x) && is_plain(y) && self.degree(&whole) == 2) {
            self.monomials
                .products
                .push(Product { halves: [x.clone(), y.clone()], whole: whole.clone() });
        }
        whole
    }

    /// Tells of a variable that is a quotient unless its divisor is zero.
    pub fn note_quotient(&mut self, variable: Variable, dividend: &Sum, divisor: &Sum) {
        self.quotients.definitions.insert(variable, [dividend.clone(), divisor.clone()]);
    }

    fn misses<'a>(&'a self, point: &'a Point) -> impl Iterator<Item = Miss<'a>> {
        let known = self
            .monomials
            .products
            .iter()
            .filter(|it| it.whole.variables().all(|it| point.knows(it)));
        known.filter_map(|product| Miss::new(product, point))
    }

    pub fn hold_at(&self, point: &Point) -> bool {
        self.misses(point).next().is_none()
    }

    /// Makes every product with `factor` nearly linear, given that it is between two near numbers.
    /// Returns how many lemmas that took.
    pub fn flatten(&mut self, system: &mut System, factor: &Sum, ends: &[Rational; 2]) -> usize {
        let others =
            self.monomials.products.iter().filter_map(|Product { halves: [x, y], .. }| {
                [(x, y), (y, x)]
                    .into_iter()
                    .find(|it| it.0 == factor && it.1.parts.len() == 1)
                    .map(|it| it.1.clone())
            });
        let pairs = Vec::from_iter(
            others.flat_map(|other| ends.each_ref().map(|end| [other.clone(), factor.less(end)])),
        );
        pairs.iter().filter(|pair| self.state(system, pair)).count()
    }

    /// Whether a product is wrong in more than its last digits as a double.
    pub fn miss_widely(&self, point: &Point) -> bool {
        self.misses(point).any(|it| it.is_wide())
    }

    /// States lemmas against the latest point, and returns how many.
    pub fn refine(
        &mut self,
        system: &mut System,
        point: &Point,
        stop: &dyn Fn() -> bool,
    ) -> Result<usize, Error> {
        let misses = Vec::from_iter(self.misses(point).take_while(|_| !stop()));
        let constraints = Vec::from_iter(system.constraints().into_iter().map(|it| it.excess));
        let mut pairs = self.squares(&constraints, stop);
        pairs
            .extend(misses.iter().take_while(|_| !stop()).filter_map(|it| it.coarse_plane(system)));
        pairs.extend(self.multiples(system, point, &constraints, &misses, stop));
        pairs.extend(self.equal_squares(point, &misses));
        pairs.retain(|pair| !self.stated.contains(pair));
        // The ranges come from earlier lemmas too, so their corners alone may crawl.
        if pairs.is_empty() || self.rounds % 2 == 1 {
            pairs.extend(misses.iter().take_while(|_| !stop()).filter_map(Miss::fine_plane));
        }
        self.rounds += 1;
        for sum in constraints.into_iter().take_while(|_| !stop()) {
            if self.quotients.seems_identity(&self.monomials, &sum)
                && self.cleared.insert(sum.clone())
                && self.cleared.len() <= MAX_IDENTITIES
            {
                pairs.extend(self.quotients.clear(system, &mut self.monomials, sum));
            }
        }
        let count =
            pairs.into_iter().take_while(|_| !stop()).filter(|it| self.state(system, it)).count();
        if stop() { Err(Error::Stopped) } else { Ok(count) }
    }

    fn state(&mut self, system: &mut System, pair: &[Sum; 2]) -> bool {
        let is_new = self.stated.insert(pair.clone());
        if is_new {
            rule::state(system, &mut self.monomials, pair);
        }
        is_new
    }

    /// The squares that the quadratic constraints are made of.
    fn squares(&self, constraints: &[Sum], stop: &dyn Fn() -> bool) -> Vec<[Sum; 2]> {
        let constraints = constraints.iter().take_while(|_| !stop());
        let roots = constraints.flat_map(|it| squares::roots(&self.monomials, it));
        roots.map(|root| [root.clone(), root]).collect()
    }

    /// The difference and the sum of two roots that are equal at the point, where their squares are not.
    fn equal_squares(&self, point: &Point, misses: &[Miss<'_>]) -> Vec<[Sum; 2]> {
        let is_square = |it: &&Product| {
            it.halves[0] == it.halves[1] && it.whole.variables().all(|it| point.knows(it))
        };
        let squares = self.monomials.products.iter().filter(is_square);
        let oldest: BTreeMap<Rational, &Product> =
            squares.rev().map(|it| (point.evaluate(&it.halves[0]), it)).collect();
        let pair = |own: &Product| {
            let other = oldest.get(&point.evaluate(&own.halves[0]))?;
            let [x, y] = [&own.halves[0], &other.halves[0]];
            (point.evaluate(&own.whole) != point.evaluate(&other.whole)).then(|| [x - y, x + y])
        };
        misses.iter().map(|it| it.product).filter(is_square).filter_map(pair).collect()
    }

    /// A half of a missed product, times a constraint on the other half or its difference from another
    /// partner, where that has the wrong sign and needs no new monomial.
    fn multiples(
        &self,
        system: &System,
        point: &Point,
        constraints: &[Sum],
        misses: &[Miss<'_>],
        stop: &dyn Fn() -> bool,
    ) -> Vec<[Sum; 2]> {
        let mut mentions: FxHashMap<Variable, Vec<&Sum>> = FxHashMap::default();
        for sum in constraints.iter().filter(|it| (2..=8).contains(&it.parts.len())) {
            sum.variables().for_each(|it| mentions.entry(it).or_default().push(sum));
        }
        let mut partners: FxHashMap<&Sum, Vec<&Sum>> = FxHashMap::default();
        for Product { halves: [x, y], .. } in &self.monomials.products {
            partners.entry(x).or_default().push(y);
            partners.entry(y).or_default().push(x);
        }
        let is_wrong = |[x, y]: &[Sum; 2]| {
            let product = self.monomials.known_product(x, y);
            product.is_some_and(|it| {
                point.evaluate(&it).sign() != (&point.evaluate(x) * &point.evaluate(y)).sign()
            })
        };
        let mut pairs = Vec::new();
        for Product { halves: [x, y], .. } in
            misses.iter().map(|it| it.product).take_while(|_| !stop())
        {
            pairs.extend([x - y, x + y].map(|it| [it.clone(), it]).into_iter().filter(is_wrong));
            for (own, other) in [(x, y), (y, x)] {
                let differences = partners[other].iter().take(MAX_PARTNERS).map(|&it| own - it);
                let limits = own.variables().filter_map(|it| mentions.get(&it)).flatten();
                let factors = differences.chain(limits.take(MAX_PARTNERS).map(|&it| it.clone()));
                let shifts = planes::corners(system, other);
                let candidates = factors
                    .flat_map(|it| shifts.iter().map(move |by| [it.clone(), other.less(by)]));
                pairs.extend(candidates.filter(is_wrong).take(1));
            }
        }
        pairs
    }

    /// Assumptions under which every product is linear, with factors fixed near the point.
    pub fn pin(
        &mut self,
        system: &mut System,
        point: &Point,
        bits: Option<isize>,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<Literal>, Error> {
        let monomials = Vec::from_iter(self.monomials.products.iter().filter_map(|it| {
            match it.whole.parts[..] {
                [(monomial, _)] if point.knows(monomial) => Some(monomial),
                _ => None,
            }
        }));
        // The newest factor is left free, since that is a quotient if any is.
        let mut fixed = BTreeMap::new();
        for factors in monomials.iter().map(|it| self.monomials.factors(it)) {
            let free = Vec::from_iter(factors.iter().filter(|it| !fixed.contains_key(*it)));
            for &&factor in free.iter().rev().skip(1) {
                let value = point.value(factor);
                let bits = if value.bits() > planes::MAX_BITS { bits.or(Some(53)) } else { bits };
                let bits = bits.filter(|_| {
                    !system.is_integer(factor) && !system.ends(&factor.into()).contains(value)
                });
                fixed.insert(
                    factor,
                    bits.map_or(value.clone(), |bits| planes::neighbours(value, bits)[0].clone()),
                );
            }
        }
        let gap = |factor: Variable| Sum::from(factor).less(&fixed[&factor]);
        for monomial in BTreeSet::from_iter(monomials) {
            if stop() {
                return Err(Error::Stopped);
            }
            let mut rest = self.monomials.factors(&monomial).to_vec();
            while let Some(place) =
                rest.iter().position(|it| fixed.contains_key(it)).filter(|_| rest.len() > 1)
            {
                let factor = rest.remove(place);
                let others = self.monomials.monomial(system, rest.clone());
                self.state(system, &[gap(factor), others.into()]);
            }
        }
        Ok(fixed.keys().map(|&factor| system.is_zero(&gap(factor))).collect())
    }
}
