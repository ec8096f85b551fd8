//! Local rewrites of bit-vectors. They mostly undo the byte-wise copying of model checkers.

use crate::BvOp::{self, *};
use crate::{BitVec, Op, Sort, Term, Terms, Value};
use num_traits::{One, Zero};

/// Rewrites follow nested terms this deep, so that they need little stack.
const MAX_DEPTH: u32 = 12;

/// Enough for a choice at each bit of a word.
const MAX_CHAIN: usize = 65;

impl Terms {
    pub(super) fn width(&self, term: Term) -> u32 {
        if let Sort::BitVec(width) = self.sort(term) { width } else { 0 }
    }

    pub(super) fn bits(&self, term: Term) -> Option<&BitVec> {
        if let Value::BitVec(bits) = self.value(term)? { Some(bits) } else { None }
    }

    pub(super) fn is_zeros(&self, term: Term) -> bool {
        self.bits(term).is_some_and(|it| it.bits().is_zero())
    }

    fn zero_like(&mut self, term: Term) -> Term {
        self.constant(Value::default_of(self.sort(term)))
    }

    pub(super) fn rewrite_bits(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        let is_zero = |term: Term| self.is_zeros(term);
        let is_one = |term: Term| self.bits(term).is_some_and(|it| it.bits().is_one());
        match (op, arguments) {
            (Op::FpFromFields, &[sign, exponent, fraction]) => {
                let format = self.result_sort(op, arguments)?.format()?;
                let high = self.build(Op::Bv(Concat), &[sign, exponent]);
                let whole = self.build(Op::Bv(Concat), &[high, fraction]);
                Some(self.build(Op::FpFromBits(format), &[whole]))
            }
            (Op::FpFromBits(format), &[bits]) if self.op(bits) == Op::FpToBits => {
                Some(self.arguments(bits)[0]).filter(|&it| self.sort(it) == Sort::Float(format))
            }
            (Op::Bv(Extract(high, low)), &[whole]) => Some(self.extract(whole, high, low, 0)),
            (Op::Bv(Concat), &[high, low]) => self.adjoin(high, low),
            (Op::Bv(ZeroExtend(0) | SignExtend(0)), &[only]) => Some(only),
            (Op::Bv(Add | Sub | Or | Xor | Shl | Lshr | Ashr), &[x, y]) if is_zero(y) => Some(x),
            (Op::Bv(Add | Or | Xor), &[x, y]) if is_zero(x) => Some(y),
            (Op::Bv(And | Mul), &[x, y]) if is_zero(x) || is_zero(y) => Some(self.zero_like(x)),
            (Op::Bv(Mul), &[x, y]) if is_one(x) || is_one(y) => Some(if is_one(x) { y } else { x }),
            (Op::Bv(And | Or), &[x, y]) if x == y => Some(x),
            (Op::Bv(Sub | Xor), &[x, y]) if x == y => Some(self.zero_like(x)),
            (Op::Bv(Not | Neg), &[x]) if self.op(x) == op => Some(self.arguments(x)[0]),
            (Op::Bv(op @ (And | Or | Xor | Add | Mul)), &[x, y]) if x > y => {
                Some(self.build(Op::Bv(op), &[y, x]))
            }
            (Op::Eq, &[left, right]) => self
                .compare_constants(left, right)
                .or_else(|| self.without_offsets(left, right))
                .or_else(|| {
                    let [own, other] = [left, right].map(|side| self.base_and_offset(side));
                    (own.0 == other.0 && own.1 != other.1).then(|| self.constant(false))
                }),
            _ => None,
        }
    }

    fn extract(&mut self, whole: Term, high: u32, low: u32, depth: u32) -> Term {
        let inner = self.arguments(whole).last().map_or(0, |&last| self.width(last));
        match (self.op(whole), self.arguments(whole)) {
            _ if high - low + 1 == self.width(whole) => return whole,
            (Op::Constant, _) => {
                let bits = self.bits(whole).map(|it| it.unsigned() >> low).unwrap_or_default();
                return self.constant(Value::BitVec(BitVec::new(high - low + 1, bits)));
            }
            _ if depth == MAX_DEPTH => {}
            (Op::Bv(Extract(_, from)), &[x]) => {
                return self.extract(x, high + from, low + from, depth + 1);
            }
            (Op::Bv(Concat | ZeroExtend(_) | SignExtend(_)), &[.., x]) if high < inner => {
                return self.extract(x, high, low, depth + 1);
            }
            (Op::Bv(ZeroExtend(_)), _) if low >= inner => {
                return self.constant(Value::BitVec(BitVec::new(high - low + 1, 0)));
            }
            (Op::Bv(SignExtend(_)), &[x]) if low < inner => {
                let kept = self.extract(x, inner - 1, low, depth + 1);
                return self.build(Op::Bv(SignExtend(high + 1 - inner)), &[kept]);
            }
            (Op::Bv(Concat), &[x, _]) if low >= inner => {
                return self.extract(x, high - inner, low - inner, depth + 1);
            }
            (Op::Bv(Concat), &[x, y]) if depth < MAX_DEPTH / 2 => {
                let upper = self.extract(x, high - inner, 0, depth + 1);
                let lower = self.extract(y, inner - 1, low, depth + 1);
                return self.build(Op::Bv(Concat), &[upper, lower]);
            }
            _ => {}
        }
        self.intern(Op::Bv(Extract(high, low)), &[whole], Sort::BitVec(high - low + 1))
    }

    /// Joins neighbouring slices of one term, also across one level of concatenation.
    fn adjoin(&mut self, high: Term, low: Term) -> Option<Term> {
        if let Some(joined) = self.joined(high, low) {
            return Some(joined);
        }
        let halves = |term: Term| {
            (self.op(term) == Op::Bv(Concat)).then(|| [0, 1].map(|it| self.arguments(term)[it]))
        };
        let parts = match (halves(high), halves(low)) {
            (Some([top, middle]), None) => [top, self.joined(middle, low)?],
            (None, Some([middle, bottom])) => [self.joined(high, middle)?, bottom],
            _ => return None,
        };
        Some(self.intern(Op::Bv(Concat), &parts, Sort::BitVec(self.width(high) + self.width(low))))
    }

    fn joined(&mut self, high: Term, low: Term) -> Option<Term> {
        let (Op::Bv(Extract(top, from)), Op::Bv(Extract(to, bottom))) =
            (self.op(high), self.op(low))
        else {
            return None;
        };
        let whole = self.arguments(high)[0];
        (from == to + 1 && self.arguments(low) == [whole])
            .then(|| self.extract(whole, top, bottom, MAX_DEPTH))
    }

    /// `(ite c 1 0) = 1` is `c`, which is how C's conditions come back from integers. A table or a
    /// count of bits is a longer chain of such choices.
    fn compare_constants(&mut self, left: Term, right: Term) -> Option<Term> {
        let is_constant = |terms: &Self, term: Term| terms.op(term) == Op::Constant;
        let (mut rest, constant) =
            if is_constant(self, left) { (right, left) } else { (left, right) };
        (is_constant(self, constant) && matches!(self.sort(rest), Sort::BitVec(_) | Sort::Int))
            .then_some(())?;
        // Each step has its condition, the value that picks the constant, and whether that is a hit.
        let mut steps = Vec::new();
        while let (Op::Ite, &[condition, then, otherwise]) = (self.op(rest), self.arguments(rest))
            && (is_constant(self, then) || is_constant(self, otherwise))
            && steps.len() < MAX_CHAIN
        {
            let when = is_constant(self, then);
            steps.push((condition, when, constant == if when { then } else { otherwise }));
            rest = if when { otherwise } else { then };
        }
        steps.first()?;
        let last = match is_constant(self, rest) {
            true => self.constant(rest == constant),
            false => self.intern(Op::Eq, &[rest.min(constant), rest.max(constant)], Sort::Bool),
        };
        Some(steps.into_iter().rev().fold(last, |later, (condition, when, is_hit)| {
            let own = self.constant(is_hit);
            self.build(
                Op::Ite,
                &if when { [condition, own, later] } else { [condition, later, own] },
            )
        }))
    }

    /// `x + 1 = 3` is `x = 2`, so that every test of an index is about the index itself.
    fn without_offsets(&mut self, left: Term, right: Term) -> Option<Term> {
        let (sum, mut constant) =
            if self.bits(left).is_some() { (right, left) } else { (left, right) };
        let mut rest = self.bits(constant).map(|_| sum)?;
        for _ in 0..MAX_DEPTH {
            let (inner, undo, offset) = match (self.op(rest), self.arguments(rest)) {
                (Op::Bv(Add), &[x, y]) if self.bits(x).is_some() => (y, Sub, x),
                (Op::Bv(Add), &[x, y]) if self.bits(y).is_some() => (x, Sub, y),
                (Op::Bv(Sub), &[x, y]) if self.bits(y).is_some() => (x, Add, y),
                _ => return (rest != sum).then(|| self.build(Op::Eq, &[rest, constant])),
            };
            (rest, constant) = (inner, self.build(Op::Bv(undo), &[constant, offset]));
        }
        None
    }

    /// `x + 1` and `x + 2` differ, which keeps reads at neighbouring addresses apart.
    fn base_and_offset(&self, term: Term) -> (Term, Option<Term>) {
        let is_offset =
            |it: Term| self.value(it).and_then(Value::to_rational).is_some_and(|it| !it.is_zero());
        match (self.op(term), self.arguments(term)) {
            (Op::Add | Op::Bv(BvOp::Add), &[x, y]) if is_offset(y) => (x, Some(y)),
            (Op::Add | Op::Bv(BvOp::Add), &[x, y]) if is_offset(x) => (y, Some(x)),
            _ => (term, None),
        }
    }
}
