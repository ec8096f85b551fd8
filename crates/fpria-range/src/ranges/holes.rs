//! A range cannot have a hole around zero, but that of the absolute value tells of one. It keeps a
//! square positive, and a quotient finite.

use super::{Conflict, Ranges};
use crate::{FloatRange, Range};
use fpria_ast::{Op, Term};
use fpria_float::RoundingMode::{TowardPositive, TowardZero};
use fpria_float::{Carrier, Float};

impl<C: Carrier> Ranges<'_, C> {
    pub(crate) fn use_holes(&mut self) -> Result<(), Conflict> {
        let terms = self.terms();
        for size in terms.iter().filter(|&it| terms.op(it) == Op::FpAbs) {
            let x = terms.arguments(size)[0];
            let Some([least, _]) = self.finite_ends(size).filter(|it| !it[0].is_zero()) else {
                continue;
            };
            for term in self.parents(x).to_vec() {
                let (low, high) = match (terms.op(term), terms.arguments(term)) {
                    (Op::FpMul, &[_, left, right]) if left == right => {
                        (least.mul(TowardZero, &least), Float::infinity(least.format(), false))
                    }
                    (Op::FpDiv, &[_, dividend, divisor]) if divisor == x => {
                        let Some(ends) = self.finite_ends(dividend) else { continue };
                        let [first, second] = ends.map(|it| it.abs().div(TowardPositive, &least));
                        let most = std::cmp::max_by(first, second, Float::total_cmp);
                        (most.neg(), most)
                    }
                    _ => continue,
                };
                self.assume(
                    term,
                    &Range::Float(FloatRange::between(C::from_float(&low), C::from_float(&high))),
                )?;
            }
        }
        self.propagate()
    }

    fn finite_ends(&self, term: Term) -> Option<[Float; 2]> {
        let (format, range) = (self.terms().sort(term).format()?, self.float(term));
        range.finite_bounds().map(|(low, high)| [low.to_float(format), high.to_float(format)])
    }
}
