//! The error and gamma functions, which no crate without a C library has to any precision.
//!
//! Each is a sum or a fraction in enclosures, whose last term also holds all that is left out.

use crate::Function::{self, *};
use crate::{Interval, Precision, Real};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::sync::LazyLock;

/// From here on, the continued fraction of `erfc` converges quickly.
const FAR: f64 = 4.0;

/// From this argument on, so many terms of Stirling's series give about 250 bits.
const STIRLING_FROM: usize = 64;
const STIRLING_TERMS: usize = 30;

/// B₂ₖ / (2k (2k - 1)), from k = 1.
static STIRLING: LazyLock<Vec<BigRational>> = LazyLock::new(|| {
    let mut bernoulli = vec![BigRational::one()];
    for n in 1..=2 * STIRLING_TERMS {
        let (mut sum, mut choices) = (BigRational::zero(), BigInt::one());
        for (k, earlier) in bernoulli.iter().enumerate() {
            sum += earlier * &choices;
            choices = choices * (n + 1 - k) / (k + 1);
        }
        bernoulli.push(-sum / BigInt::from(n + 1));
    }
    (1..=STIRLING_TERMS).map(|k| &bernoulli[2 * k] / BigInt::from(2 * k * (2 * k - 1))).collect()
});

fn ratio(above: usize, below: usize) -> Real {
    Real::Exact(BigRational::new(above.into(), below.into()))
}

impl Precision {
    /// For an argument in the function's domain.
    pub(crate) fn special(self, function: Function, x: &BigRational) -> Option<Real> {
        let (finer, is_negative) = (Self::new(self.bits() + 48), x.is_negative());
        let value = if matches!(function, Erf | Erfc) {
            let [erf, erfc] = finer.error_functions(&x.abs())?;
            match (function, is_negative) {
                (Erf, false) => erf,
                (Erf, true) => erf.negated(),
                (_, false) => erfc,
                (_, true) => finer.add(&erf, &Real::from(1)),
            }
        } else {
            let logarithm = finer.lgamma(x)?;
            match function {
                Lgamma => logarithm,
                _ if is_negative && x.floor().numer().bit(0) => finer.of(Exp, logarithm)?.negated(),
                _ => finer.of(Exp, logarithm)?,
            }
        };
        Some(self.around(&value))
    }

    fn of(self, function: Function, x: Real) -> Option<Real> {
        self.call(function, &[x]).ok()
    }

    fn loosened(self, x: &BigRational) -> Real {
        self.around(&Real::Exact(x.clone()))
    }

    /// `erf` and `erfc` of a positive number.
    fn error_functions(self, x: &BigRational) -> Option<[Real; 2]> {
        let (x, one) = (self.loosened(x), Real::from(1));
        let square = self.mul(&x, &x);
        let root = self.of(Sqrt, self.call(Pi, &[]).ok()?)?;
        let bell = self.div(&self.of(Exp, square.negated())?, &root)?;
        if x.interval().low >= FAR {
            let depth = (f64::from(self.bits()) / x.interval().low).powi(2) as usize / 8;
            let mut fraction = self.add(&x, &self.within(Interval { low: 0.0, ..Interval::ANY }));
            for k in (1..depth + self.bits() as usize / 4).rev() {
                fraction = self.add(&x, &self.div(&ratio(k, 2), &fraction)?);
            }
            let erfc = self.div(&bell, &fraction)?;
            return Some([self.sub(&one, &erfc), erfc]);
        }
        // After the first 32 terms, each is under half of the one before.
        let mut sum = self.within(Interval { low: 1.0, high: 2.0 });
        for n in (1..64 + self.bits() as usize / 3).rev() {
            sum = self.add(&one, &self.mul(&self.mul(&square, &ratio(2, 2 * n + 1)), &sum));
        }
        let erf = self.mul(&self.mul(&self.add(&x, &x), &bell), &sum);
        Some([erf.clone(), self.sub(&one, &erf)])
    }

    fn lgamma(self, x: &BigRational) -> Option<Real> {
        let (pi, one) = (self.call(Pi, &[]).ok()?, Real::from(1));
        if x.is_negative() {
            // Γ(x) Γ(1 - x) = π / sin πx, and Γ(1 - x) = -x Γ(-x).
            let offset =
                BigRational::new_raw(x.numer() - x.round().numer() * x.denom(), x.denom().clone());
            let sine = self.of(Sin, self.mul(&pi, &self.loosened(&offset)))?;
            let quotient = self.div(&pi, &self.mul(&sine, &self.loosened(x)).abs())?;
            return Some(self.sub(&self.of(Log, quotient)?, &self.lgamma(&-x)?));
        }
        let (mut z, mut product) = (self.loosened(x), one.clone());
        while z.interval().low < STIRLING_FROM as f64 {
            (product, z) = (self.mul(&product, &z), self.add(&z, &one));
        }
        // What the series leaves out is less than its next term.
        let (inverse_square, (last, terms)) =
            (self.div(&one, &self.mul(&z, &z))?, STIRLING.split_last()?);
        let mut series = self.within(Interval::within(Interval::around(last).most()));
        for term in terms.iter().rev() {
            series = self.add(&Real::Exact(term.clone()), &self.mul(&series, &inverse_square));
        }
        let main = self.mul(&self.sub(&z, &ratio(1, 2)), &self.of(Log, z.clone())?);
        let scale = self.of(Log, self.div(&self.of(Sqrt, self.add(&pi, &pi))?, &product)?)?;
        Some(self.add(&self.sub(&main, &z), &self.add(&scale, &self.div(&series, &z)?)))
    }
}
