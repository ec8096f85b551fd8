//! Shifts by constants and masks, as slices and concatenations.
//!
//! Library code takes a float's words apart with these, and puts them together again. As slices they
//! cancel, and what is left are the fields.

use crate::BvOp::{self, *};
use crate::{BitVec, Op, Term, Terms, Value};

/// A mask that changes more often between zeros and ones is no selection of fields.
const MAX_PARTS: usize = 3;

/// Wider vectors are memories, and no words.
const MAX_WIDTH: u32 = 128;

impl Terms {
    pub(super) fn rewrite_slices(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        let (Op::Bv(op), &[x, y]) = (op, arguments) else { return None };
        let width = Some(self.width(x)).filter(|&width| width <= MAX_WIDTH)?;
        match op {
            Shl | Lshr | Ashr => {
                let shift = u32::try_from(self.bits(y)?.bits())
                    .ok()
                    .filter(|it| (1..width).contains(it))?;
                let kept = if op == Shl {
                    self.slice(x, width - shift, 0)
                } else {
                    self.slice(x, width, shift)
                };
                let zeros = self.constant(Value::BitVec(BitVec::new(shift, 0)));
                Some(match op {
                    Shl => self.build(Op::Bv(Concat), &[kept, zeros]),
                    Lshr => self.build(Op::Bv(Concat), &[zeros, kept]),
                    _ => self.build(Op::Bv(SignExtend(shift)), &[kept]),
                })
            }
            And | Or => [(x, y), (y, x)].into_iter().find_map(|(term, other)| {
                self.masked(op, term, other).or_else(|| self.merged(op, term, other))
            }),
            _ => None,
        }
    }

    fn slice(&mut self, term: Term, end: u32, low: u32) -> Term {
        self.build(Op::Bv(Extract(end - 1, low)), &[term])
    }

    fn masked(&mut self, op: BvOp, term: Term, mask: Term) -> Option<Term> {
        let (bits, width) = (self.bits(mask)?.bits().clone(), self.width(mask));
        let is_set = |place: u32| bits.bit(place.into());
        let inner = (1..width).filter(|&it| is_set(it) != is_set(it - 1));
        let edges = Vec::from_iter([0].into_iter().chain(inner).chain([width]));
        (edges.len() <= MAX_PARTS + 1).then_some(())?;
        let source = |low: u32| if is_set(low) == (op == And) { term } else { mask };
        let parts =
            Vec::from_iter(edges.windows(2).map(|it| self.slice(source(it[0]), it[1], it[0])));
        parts.into_iter().reduce(|low, high| self.build(Op::Bv(Concat), &[high, low]))
    }

    /// The union with something whose low part is zeros, where the other's high part is.
    fn merged(&mut self, op: BvOp, term: Term, raised: Term) -> Option<Term> {
        let (Or, Op::Bv(Concat), &[high, zeros]) = (op, self.op(raised), self.arguments(raised))
        else {
            return None;
        };
        let (point, width) = (self.width(zeros), self.width(term));
        (self.is_zeros(zeros) && matches!(self.op(term), Op::Bv(Concat | ZeroExtend(_))))
            .then_some(())?;
        let [top, low] = [self.slice(term, width, point), self.slice(term, point, 0)];
        self.is_zeros(top).then(|| self.build(Op::Bv(Concat), &[high, low]))
    }
}
