//! A bit-vector is its unsigned value, relaxed to a real. An operator is exact where it is linear.

use super::{Meaning, RelationalEncoding};
use crate::Expr;
use fpria_ast::{BvOp, Op, Sort, Term};
use fpria_float::power_of_two;

/// Wider ones are left open.
pub const MAX_WIDTH: u32 = 4096;

/// Slices are followed through so many concatenations.
const MAX_DEPTH: u32 = 8;

impl<'f> RelationalEncoding<'f> {
    pub(super) fn width(&self, term: Term) -> u32 {
        if let Sort::BitVec(width) = self.problem.terms.sort(term) { width } else { 0 }
    }

    pub(super) fn power(&self, exponent: impl Into<i64>) -> Expr<'f> {
        self.formula.constant(power_of_two(exponent.into()))
    }

    /// The result of an operator from bit-vectors to one, if it is known.
    pub(super) fn bit_vector(&mut self, term: Term, op: BvOp) -> Option<Expr<'f>> {
        use BvOp::*;
        let (formula, terms, width) = (self.formula, &self.problem.terms, self.width(term));
        let (&first, &last) = (terms.arguments(term).first()?, terms.arguments(term).last()?);
        if [term, first].iter().any(|&it| !(1..=MAX_WIDTH).contains(&self.width(it))) {
            return None;
        }
        let (x, y, whole) = (self.other(first), self.other(last), self.power(width));
        let (zero, one) = (formula.integer(0), formula.integer(1));
        let wrapped = |low: Expr<'f>| low.below(zero).select(low + whole, low);
        Some(match op {
            Concat => x * self.power(self.width(last)) + y,
            Extract(high, low) => self.slice(first, high + 1, low),
            SignExtend(_) => wrapped(self.signed(first)),
            Not => whole - one - x,
            Neg => wrapped(-x),
            Add => wrapped(x + y - whole),
            Sub => wrapped(x - y),
            Udiv | Urem if y.is_constant() && !y.is(zero) => {
                let quotient = self.whole_part(term, x, y);
                if op == Udiv { quotient } else { x - quotient * y }
            }
            Sdiv | Srem if y.value().is_some() && !y.is(zero) && self.signed(last).is(y) => {
                let (dividend, is_negative) = (self.signed(first), self.is_high(x, width));
                let size = self.whole_part(term, is_negative.select(-dividend, dividend), y);
                let quotient = is_negative.select(-size, size);
                wrapped(if op == Sdiv { quotient } else { dividend - quotient * y })
            }
            Mul => {
                let (result, half) = (self.relaxed(term), self.power(width - 1));
                let factors = [self.signed(first), self.signed(last)];
                let (plain, signed) =
                    (self.product(term, x, y), self.product(term, factors[0], factors[1]));
                formula.assert(plain.below(whole).implies(result.equals(plain)));
                let fits = signed.between(-half, half - one);
                formula.assert(fits.implies(result.equals(wrapped(signed))));
                result
            }
            _ => return None,
        })
    }

    /// A bit-vector's value in two's complement.
    pub(super) fn signed(&mut self, mut term: Term) -> Expr<'f> {
        let terms = &self.problem.terms;
        while let Op::Bv(BvOp::SignExtend(_)) = terms.op(term) {
            term = terms.arguments(term)[0];
        }
        let (width, value) = (self.width(term), self.other(term));
        if width == 0 || matches!(terms.op(term), Op::Bv(BvOp::ZeroExtend(1..))) {
            return value;
        }
        self.is_high(value, width).select(value - self.power(width), value)
    }

    /// Whether the highest bit is set.
    fn is_high(&self, value: Expr<'f>, width: u32) -> Expr<'f> {
        let half = self.power(width - 1);
        self.formula.assert(value.at_least(half) | value.at_most(half - self.formula.integer(1)));
        value.at_least(half)
    }

    /// The bits from `low` up to, but without, `end`.
    pub(super) fn slice(&mut self, term: Term, end: u32, low: u32) -> Expr<'f> {
        self.prefix(term, low, 0) - self.power(end - low) * self.prefix(term, end, 0)
    }

    /// The bits from `low` up.
    fn prefix(&mut self, term: Term, low: u32, depth: u32) -> Expr<'f> {
        let (formula, terms, width) = (self.formula, &self.problem.terms, self.width(term));
        let value = self.other(term);
        if let Some(&known) = self.prefixes.get(&term).and_then(|cuts| cuts.get(&low)) {
            return known;
        }
        let prefix = match (terms.op(term), terms.arguments(term)) {
            _ if low == 0 => value,
            _ if low >= width => formula.integer(0),
            (Op::Bv(BvOp::Concat), &[upper, lower]) if depth < MAX_DEPTH => {
                match low.checked_sub(self.width(lower)) {
                    Some(rest) => self.prefix(upper, rest, depth + 1),
                    None => {
                        let raised = self.other(upper) * self.power(self.width(lower) - low);
                        raised + self.prefix(lower, low, depth + 1)
                    }
                }
            }
            (Op::Bv(BvOp::Extract(high, from)), &[whole]) if depth < MAX_DEPTH => {
                let above = self.prefix(whole, high + 1, depth + 1);
                self.prefix(whole, from + low, depth + 1) - above * self.power(width - low)
            }
            _ if low == width - 1 => {
                self.is_high(value, width).select(formula.integer(1), formula.integer(0))
            }
            _ => self.whole_part(term, value, self.power(low)),
        };
        // Each slice between two cuts is a natural number of its own width.
        let cuts = self.prefixes.entry(term).or_default();
        cuts.insert(low, prefix);
        let below = cuts.range(..low).next_back().map(|it| [(*it.0, *it.1), (low, prefix)]);
        let above = cuts.range(low + 1..).next().map(|it| [(low, prefix), (*it.0, *it.1)]);
        for [(low, longer), (end, shorter)] in below.into_iter().chain(above) {
            let (limit, one) = (self.power(end - low), formula.integer(1));
            formula.assert((longer - limit * shorter).between(formula.integer(0), limit - one));
        }
        prefix
    }

    /// The quotient of two natural numbers, of which the second is a constant, rounded down.
    fn whole_part(&mut self, term: Term, dividend: Expr<'f>, divisor: Expr<'f>) -> Expr<'f> {
        let (formula, exact) = (self.formula, dividend * divisor.reciprocal());
        if let Some(value) = exact.value() {
            return formula.constant(value.floor());
        }
        let quotient = self.unknown(term, Meaning::Floor(exact));
        let (zero, rest) = (formula.integer(0), dividend - quotient * divisor);
        formula.assert(rest.between(zero, divisor - formula.integer(1)));
        formula.assert(quotient.equals(zero) | quotient.at_least(formula.integer(1)));
        self.quotients.push(quotient);
        quotient
    }
}
