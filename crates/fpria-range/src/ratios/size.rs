//! The size of a finite float, bounded by a polynomial in the sizes of others.

use super::polynomial::{Monomial, Polynomial, root};
use crate::affine::inflate;
use crate::{Enclosure, FloatRange, Ranges};
use fpria_ast::{Op, Term, TermMap};
use fpria_float::{Carrier, Format};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    fn opposite(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }
}

/// From above, a size is at most `ideal × exp(drift) + slack`. From below, it is at least
/// `ideal × exp(-drift) - slack`. The drift is from rounding, and the slack from underflow.
#[derive(Clone)]
pub struct Size {
    ideal: Polynomial,
    drift: f64,
    slack: f64,
}

impl From<Polynomial> for Size {
    fn from(ideal: Polynomial) -> Self {
        Self { ideal, drift: 0.0, slack: 0.0 }
    }
}

/// An upper bound on -ln(1 - share), and so on ln(1 + share).
fn drift_of(share: f64) -> Option<f64> {
    (share <= 0.5).then(|| inflate(share / (1.0 - share)))
}

impl Size {
    pub fn has_divisor(&self) -> bool {
        self.ideal.factors().any(|factor| factor.1 < 0)
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let (drift, slack) = (self.drift.max(other.drift), inflate(self.slack + other.slack));
        Some(Self { ideal: self.ideal.plus(&other.ideal)?, drift, slack })
    }

    /// The product of two sizes, which are at most `limits`.
    fn times(&self, other: &Self, limits: [f64; 2]) -> Option<Self> {
        let slack = self.slack * (limits[1] + other.slack) + other.slack * limits[0];
        let slack = if self.slack == 0.0 && other.slack == 0.0 { 0.0 } else { inflate(slack) };
        let drift = inflate(self.drift + other.drift);
        Some(Self { ideal: self.ideal.times(&other.ideal)?, drift, slack })
    }

    /// The same without slack, for a size that is at least `least`.
    fn firm(self, least: f64) -> Option<Self> {
        let share = if self.slack == 0.0 { 0.0 } else { inflate(self.slack / least) };
        Some(Self { drift: inflate(self.drift + drift_of(share)?), slack: 0.0, ..self })
    }
}

pub struct Sizes<'r, 'a, C> {
    pub ranges: &'r Ranges<'a, C>,
    /// For a sum, the first that has the same size, such as `b - a` for `a - b`.
    twins: TermMap<Term>,
    /// Sums that may cancel, and yet must be bounded from below. They stay factors on both sides.
    factors: BTreeSet<Term>,
    /// By term, side, and whether sums are spelt out.
    known: HashMap<(Term, Side, bool), Option<Size>>,
}

impl<'r, 'a, C: Carrier> Sizes<'r, 'a, C> {
    pub fn new(ranges: &'r Ranges<'a, C>) -> Self {
        let (terms, mut firsts) = (ranges.terms(), HashMap::new());
        let (twins, factors, known) = Default::default();
        let mut sizes = Self { ranges, twins, factors, known };
        let signed = |term: Term| match terms.op(term) {
            Op::FpNeg => (terms.arguments(term)[0], true),
            _ => (term, false),
        };
        let is_sum = |it: &Term| matches!(terms.op(*it), Op::FpAdd | Op::FpFma);
        for term in terms.iter() {
            match (terms.op(term), terms.arguments(term)) {
                (Op::FpAdd, &[mode, x, y]) if sizes.is_symmetric(mode) => {
                    let [x, y] = [x, y].map(signed);
                    let key = (mode, x.0.min(y.0), x.0.max(y.0), x.1 == y.1);
                    sizes.twins.insert(term, *firsts.entry(key).or_insert(term));
                }
                (Op::FpFma, &[_, x, y, _]) if x == y => sizes.keep(x),
                (Op::FpMul, &[_, x, y]) if x == y && ranges.parents(term).iter().any(is_sum) => {
                    sizes.keep(x)
                }
                (Op::FpDiv, &[_, _, y]) => sizes.keep(y),
                _ => {}
            }
        }
        sizes
    }

    fn is_symmetric(&self, mode: Term) -> bool {
        self.ranges.get(mode).choices().modes().all(|mode| mode.mirrored() == mode)
    }

    fn twin(&self, term: Term) -> Term {
        self.twins.get(&term).copied().unwrap_or(term)
    }

    fn keep(&mut self, term: Term) {
        let terms = self.ranges.terms();
        let is_copy = |it: Term| matches!(terms.op(it), Op::FpNeg | Op::FpAbs | Op::FpFromFloat(_));
        let inner = std::iter::successors(Some(term), |&it| terms.arguments(it).last().copied());
        let core = inner.into_iter().find(|&it| !is_copy(it));
        self.factors.extend(core.filter(|&it| self.may_cancel(it)).map(|it| self.twin(it)));
    }

    /// Whether this is a sum whose addends may differ in sign.
    fn may_cancel(&self, term: Term) -> bool {
        let terms = self.ranges.terms();
        let sign = |&it: &Term| {
            let Enclosure { low, high } = self.ends(it)?;
            (low >= 0.0 || high <= 0.0).then_some(low >= 0.0)
        };
        let signs = match (terms.op(term), terms.arguments(term)) {
            (Op::FpAdd, [_, x, y]) if x != y => sign(x).zip(sign(y)),
            (Op::FpFma, [_, x, y, z]) if x == y => Some(true).zip(sign(z)),
            (Op::FpFma, [_, x, y, z]) => sign(x).zip(sign(y)).map(|it| it.0 == it.1).zip(sign(z)),
            _ => return false,
        };
        signs.is_none_or(|signs| signs.0 != signs.1)
    }

    /// The bounds of a float that is finite, and below the largest, so that it did not saturate.
    pub fn ends(&self, term: Term) -> Option<Enclosure> {
        let format = self.ranges.terms().sort(term).format()?;
        let largest = Enclosure::around(&FloatRange::<C>::finite(format)).high.min(1e300);
        let range = self.ranges.float(term);
        let ends = range.finite_bounds().map(|_| Enclosure::around(&range));
        ends.filter(|it| format.fits_in(Format::FLOAT64) && it.high.max(-it.low) < largest)
    }

    /// The least and the greatest size.
    fn span(&self, term: Term) -> Option<[f64; 2]> {
        let Enclosure { low, high } = self.ends(term)?;
        Some([low.max(-high).max(0.0), high.max(-low)])
    }

    pub fn of(&mut self, term: Term, side: Side) -> Option<Size> {
        self.size(term, side, true)
    }

    /// Unless `is_spelt`, this is one monomial.
    fn size(&mut self, term: Term, side: Side, is_spelt: bool) -> Option<Size> {
        let key = (term, side, is_spelt);
        self.known.get(&key).cloned().unwrap_or_else(|| {
            let plain = self.ends(term).map(|_| Polynomial::power(self.twin(term), 2).into());
            let size = plain.map(|plain| self.derive(term, side, is_spelt).unwrap_or(plain));
            self.known.insert(key, size.clone());
            size
        })
    }

    fn derive(&mut self, term: Term, side: Side, is_spelt: bool) -> Option<Size> {
        let terms = self.ranges.terms();
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        let is_kept = self.may_cancel(term)
            && (side == Side::Lower || self.factors.contains(&self.twin(term)));
        let exact = match (op, arguments) {
            (Op::Constant, _) => {
                let value = terms.value(term)?.as_float()?.to_rational()?;
                return Some(Polynomial::single(Monomial::new(), value.abs()).into());
            }
            (Op::FpNeg | Op::FpAbs, &[x]) => return self.size(x, side, is_spelt),
            (Op::FpFromFloat(format), &[_, x]) if terms.sort(x).format()?.fits_in(format) => {
                return self.size(x, side, is_spelt);
            }
            (Op::FpFromFloat(_), &[_, x]) => self.size(x, side, is_spelt)?,
            (Op::FpMul, &[_, x, y]) => self.product(x, y, side, is_spelt)?,
            (Op::FpDiv, &[_, x, y]) => self.divided(x, y, side, is_spelt)?,
            (Op::FpSqrt, &[_, x]) => self.root(x, side)?,
            (Op::FpAdd, &[_, x, y]) if x == y || (is_spelt && !is_kept) => {
                self.size(x, side, is_spelt)?.plus(&self.size(y, side, is_spelt)?)?
            }
            (Op::FpFma, &[_, x, y, z]) if is_spelt && !is_kept => {
                self.product(x, y, side, true)?.plus(&self.size(z, side, true)?)?
            }
            _ => return None,
        };
        let format = terms.sort(term).format()?;
        let is_nearest = self.ranges.get(arguments[0]).choices().modes().all(|it| it.is_nearest());
        let unit = 2_f64.powi(i32::from(!is_nearest) - format.significand_bits() as i32);
        let underflow = 2_f64.powi(format.min_ulp_exponent().max(-1000) as i32);
        let drift = inflate(exact.drift + drift_of(unit)?);
        Some(Size { drift, slack: inflate(exact.slack * (1.0 + unit) + underflow), ..exact })
    }

    fn product(&mut self, x: Term, y: Term, side: Side, is_spelt: bool) -> Option<Size> {
        let limits = [self.span(x)?[1], self.span(y)?[1]];
        self.size(x, side, is_spelt)?.times(&self.size(y, side, is_spelt)?, limits)
    }

    pub fn quotient(&mut self, x: Term, y: Term, side: Side) -> Option<Size> {
        self.divided(x, y, side, true)
    }

    fn divided(&mut self, x: Term, y: Term, side: Side, is_spelt: bool) -> Option<Size> {
        let least = Some(self.span(y)?[0]).filter(|&least| least > 0.0)?;
        let Size { ideal, drift, .. } = self.size(y, side.opposite(), false)?.firm(least)?;
        ideal.factors().try_for_each(|it| self.span(it.0).filter(|it| it[0] > 0.0).map(drop))?;
        let (monomial, coefficient) = ideal.only_part()?;
        let inverse = monomial.iter().map(|(&factor, halves)| (factor, -halves)).collect();
        let inverse = Size { drift, ..Polynomial::single(inverse, coefficient.recip()).into() };
        self.size(x, side, is_spelt)?.times(&inverse, [self.span(x)?[1], inflate(1.0 / least)])
    }

    fn root(&mut self, x: Term, side: Side) -> Option<Size> {
        let Size { ideal, drift, slack } = self.size(x, side, false)?;
        let (monomial, coefficient) = ideal.only_part()?;
        let halved =
            monomial.iter().map(|(&it, halves)| (halves % 2 == 0).then_some((it, halves / 2)));
        let near = root(coefficient)?;
        let miss = if &near * &near == *coefficient { 0.0 } else { 4.0 * f64::EPSILON };
        let ideal = Polynomial::single(halved.collect::<Option<_>>()?, near);
        Some(Size { ideal, drift: inflate(drift / 2.0 + miss), slack: inflate(slack.sqrt()) })
    }

    /// A constant that bounds the size from this side.
    pub fn limit(&mut self, size: &Size, side: Side) -> Option<f64> {
        let has_roots = size.ideal.factors().any(|factor| factor.1 % 2 != 0);
        let ideal = if has_roots { size.ideal.times(&size.ideal)? } else { size.ideal.clone() };
        let mut divisor = Monomial::new();
        for (factor, halves) in ideal.factors().filter(|factor| factor.1 < 0) {
            divisor.entry(factor).and_modify(|it| *it = (-halves).max(*it)).or_insert(-halves);
        }
        let divisor = Polynomial::single(divisor, BigRational::one());
        let above = self.spelt(&ideal.times(&divisor)?, side)?;
        let below = self.spelt(&divisor, side.opposite())?;
        let share = match side {
            Side::Upper => above.ideal.share_of(&below.ideal)?,
            Side::Lower => below.ideal.share_of(&above.ideal)?,
        };
        // The ideal value is at most this from above, and at least its reciprocal from below.
        let (mut most, mut drift) =
            (share.to_f64().filter(|it| it.is_normal())?, above.drift + below.drift);
        if !share.is_one() {
            drift += 4.0 * f64::EPSILON;
        }
        if has_roots {
            (most, drift) = (most.sqrt(), drift / 2.0);
        }
        let growth = drift_of(inflate(drift + size.drift))?;
        Some(match side {
            Side::Upper => (most + inflate(most * growth + size.slack)).next_up(),
            Side::Lower => (1.0 / most - inflate(growth / most + size.slack)).next_down(),
        })
    }

    /// With each factor that is never zero spelt out. The result has no slack.
    fn spelt(&mut self, polynomial: &Polynomial, side: Side) -> Option<Size> {
        let mut sum = Size::from(Polynomial::default());
        for (monomial, coefficient) in &polynomial.0 {
            let mut product = Size::from(Polynomial::single(Monomial::new(), coefficient.clone()));
            for (&factor, &halves) in monomial {
                let least = self.span(factor)?[0];
                let spelt =
                    self.of(factor, side).and_then(|it| it.firm(least)).filter(|_| halves % 2 == 0);
                let (part, count) = spelt
                    .map_or((Polynomial::power(factor, halves).into(), 1), |it| (it, halves / 2));
                product =
                    (0..count).try_fold(product, |product, _| product.times(&part, [0.0; 2]))?;
            }
            sum = Size { slack: 0.0, ..sum.plus(&product)? };
        }
        Some(sum)
    }
}
