//! Polynomials with positive coefficients, in numbers that are not negative.

use fpria_ast::Term;
use num_rational::BigRational;
use num_traits::{FromPrimitive, One, ToPrimitive, Zero};
use std::collections::BTreeMap;

const MAX_MONOMIALS: usize = 100;
const MAX_EXPONENT: i32 = 32;
const MAX_BITS: u64 = 1024;

/// Each factor's exponent in halves, which may be negative but is not zero.
pub type Monomial = BTreeMap<Term, i32>;

#[derive(Clone, Default)]
pub struct Polynomial(pub BTreeMap<Monomial, BigRational>);

fn product(x: &Monomial, y: &Monomial) -> Monomial {
    let mut product = x.clone();
    y.iter().for_each(|(&factor, halves)| *product.entry(factor).or_default() += halves);
    product.retain(|_, halves| *halves != 0);
    product
}

/// A positive number near the root.
pub fn root(number: &BigRational) -> Option<BigRational> {
    BigRational::from_f64(number.to_f64().filter(|it| it.is_normal())?.sqrt())
}

impl Polynomial {
    pub fn single(monomial: Monomial, coefficient: BigRational) -> Self {
        Self(BTreeMap::from_iter((!coefficient.is_zero()).then_some((monomial, coefficient))))
    }

    pub fn power(factor: Term, halves: i32) -> Self {
        Self::single([(factor, halves)].into(), BigRational::one())
    }

    /// `None` if the sum is too large.
    fn sum(parts: impl Iterator<Item = (Monomial, BigRational)>) -> Option<Self> {
        let mut sum = Self::default();
        for (monomial, coefficient) in parts {
            let bits = coefficient.numer().bits() + coefficient.denom().bits();
            let is_small = bits <= MAX_BITS && monomial.values().all(|it| it.abs() <= MAX_EXPONENT);
            (is_small && sum.0.len() <= MAX_MONOMIALS).then_some(())?;
            *sum.0.entry(monomial).or_default() += coefficient;
        }
        Some(sum)
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        Self::sum(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let pairs = self.0.iter().flat_map(|own| other.0.iter().map(move |theirs| (own, theirs)));
        Self::sum(pairs.map(|(own, theirs)| (product(own.0, theirs.0), own.1 * theirs.1)))
    }

    pub fn only_part(&self) -> Option<(&Monomial, &BigRational)> {
        self.0.first_key_value().filter(|_| self.0.len() == 1)
    }

    pub fn factors(&self) -> impl Iterator<Item = (Term, i32)> {
        self.0.keys().flatten().map(|(&factor, &halves)| (factor, halves))
    }

    /// A number such that this is at most so many times `other`.
    ///
    /// Each monomial is one of the other's, or the geometric mean of two, and so at most their
    /// arithmetic mean. How much of each is taken is its load.
    pub fn share_of(&self, other: &Self) -> Option<BigRational> {
        let parts = Vec::from_iter(&other.0);
        let load = |part: &(&Monomial, &BigRational)| Some(self.0.get(part.0)? / part.1);
        let mut loads = Vec::from_iter(parts.iter().map(|it| load(it).unwrap_or_default()));
        // Those that have no other way go first.
        let (alike, strange): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|it| other.0.contains_key(it.0));
        for (monomial, coefficient) in strange.into_iter().chain(alike) {
            let place = |monomial: &Monomial| parts.binary_search_by(|it| it.0.cmp(monomial)).ok();
            let (square, own) = (product(monomial, monomial), place(monomial));
            let pairs = (0..parts.len()).filter(|&it| Some(it) != own).filter_map(|first| {
                let inverse = parts[first].0.iter().map(|(&factor, halves)| (factor, -halves));
                Some([first, place(&product(&square, &inverse.collect()))?])
            });
            let higher = |pair: &[usize; 2]| (&loads[pair[0]]).max(&loads[pair[1]]).clone();
            let Some(pair @ [first, second]) = pairs.min_by_key(higher) else {
                own?;
                continue;
            };
            // √(pq) ≤ (λp + q/λ) / 2 for any λ, and this one loads both alike.
            let (weight, two) =
                (root(&(parts[first].1 / parts[second].1))?, BigRational::from_integer(2.into()));
            let rates = [&weight / &two / parts[first].1, (weight * two * parts[second].1).recip()];
            let mut moved = coefficient.clone();
            if let Some(own) = own {
                let level = (&loads[own] - higher(&pair)) / (parts[own].1.recip() + &rates[0]);
                moved = level.clamp(BigRational::zero(), moved);
                loads[own] -= &moved / parts[own].1;
            }
            pair.into_iter().zip(rates).for_each(|(place, rate)| loads[place] += &moved * rate);
        }
        Some(loads.into_iter().max().unwrap_or_default())
    }
}
