//! Which bits of a value can be set, and so which operations have no error.

use super::RelationalEncoding;
use crate::Facts;
use fpria_ast::{Op, Sort, Term};

/// What holds of a finite value other than zero.
#[derive(Clone, Copy)]
pub struct Digits {
    /// It is a multiple of two to this.
    pub lowest: i64,
    /// From its highest bit to its lowest there are at most this many.
    pub count: i64,
}

/// Beyond any format's exponents, and yet safe to add.
const ENDLESS: i64 = 1 << 40;

impl Digits {
    const ZERO: Self = Self { lowest: ENDLESS, count: 0 };
    const WHOLE: Self = Self { lowest: 0, count: ENDLESS };

    fn plus(self, other: Self) -> Self {
        let has_zero = self.count == 0 || other.count == 0;
        let count = if has_zero { self.count + other.count } else { ENDLESS };
        Self { lowest: self.lowest.min(other.lowest), count }
    }

    fn times(self, other: Self) -> Self {
        let count = match self.count.min(other.count) {
            0 => return Self::ZERO,
            // A power of two only moves the other factor's bits.
            1 => self.count.max(other.count),
            _ => self.count + other.count,
        };
        Self { lowest: self.lowest + other.lowest, count }
    }

    /// Whether a value with these digits is a float, given that it rounds into the range.
    pub fn fit(self, facts: &Facts) -> bool {
        let (format, [least, most]) = (facts.format, facts.binades());
        let precision = i64::from(format.significand_bits());
        let has_place = self.lowest >= format.min_ulp_exponent();
        let is_normal = least.is_some_and(|least| least >= format.min_ulp_exponent() + precision);
        let is_short = most.is_none_or(|most| most < self.lowest + precision);
        let stays_finite = !facts.may_overflow(false) && !facts.may_overflow(true);
        stays_finite
            && if self.count <= precision { has_place || is_normal } else { has_place && is_short }
    }
}

impl RelationalEncoding<'_> {
    /// The digits of a term's value before it is rounded, if its operands are finite.
    pub(super) fn exact_digits(&self, term: Term) -> Option<Digits> {
        let (terms, of) = (&self.problem.terms, |term: Term| self.digits[&term]);
        Some(match (terms.op(term), terms.arguments(term)) {
            (Op::Constant, _) => {
                let value = terms.value(term)?.as_float()?;
                let ends = value.lowest_bit_exponent().zip(value.exponent());
                ends.map_or(Digits::ZERO, |(lowest, top)| Digits {
                    lowest,
                    count: top - lowest + 1,
                })
            }
            (Op::FpNeg | Op::FpAbs | Op::FpFromFloat(_), &[.., x]) => of(x),
            (Op::Ite, &[_, x, y]) => {
                Digits { count: of(x).count.max(of(y).count), ..of(x).plus(of(y)) }
            }
            (Op::FpAdd, &[_, x, y]) if x == y => Digits { lowest: of(x).lowest + 1, ..of(x) },
            (Op::FpAdd, &[_, x, y]) => of(x).plus(of(y)),
            (Op::FpMul, &[_, x, y]) => of(x).times(of(y)),
            (Op::FpFma, &[_, x, y, z]) => of(x).times(of(y)).plus(of(z)),
            (Op::FpRoundToIntegral | Op::FpFromSigned(_) | Op::FpFromUnsigned(_), _) => {
                Digits::WHOLE
            }
            (Op::FpFromReal(_), &[_, x]) if terms.op(x) == Op::ToReal => Digits::WHOLE,
            (Op::FpFromReal(_), &[_, x]) if terms.sort(x) == Sort::Int => Digits::WHOLE,
            _ => return None,
        })
    }

    /// The digits of a float term.
    pub(super) fn rounded_digits(&self, term: Term, facts: &Facts) -> Digits {
        let (format, [least, most]) = (facts.format, facts.binades());
        let mut lowest = least.map_or(format.min_ulp_exponent(), |it| format.ulp_exponent(it));
        let mut count = i64::from(format.significand_bits());
        // Rounding only drops low bits, but saturation sets them all.
        let terms = &self.problem.terms;
        let mode = terms.arguments(term).first().and_then(|&it| terms.value(it)?.as_mode());
        let may_saturate = terms.op(term).takes_mode()
            && !mode.is_some_and(|mode| mode.is_nearest())
            && (facts.may_overflow(false) || facts.may_overflow(true));
        if let Some(exact) = self.exact_digits(term).filter(|_| !may_saturate) {
            (lowest, count) = (lowest.max(exact.lowest), count.min(exact.count));
        }
        let length = most.map_or(0, |most| most - lowest + 1);
        Digits { lowest: lowest.min(ENDLESS), count: count.min(length).max(0) }
    }
}
