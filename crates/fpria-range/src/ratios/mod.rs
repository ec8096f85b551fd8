//! Bounds on quotients whose two sides grow together, as in a cosine or a normalised vector.
//!
//! No box is small enough for those, since the worst case is a whole surface. Instead each side's
//! size is a polynomial in the sizes of other terms, and the two are compared term by term. That
//! covers the inequality of Cauchy and Schwarz.

mod polynomial;
mod size;

use crate::{Conflict, FloatRange, Range, Ranges};
use fpria_ast::{Op, Term};
use fpria_float::Carrier;
use size::{Side, Sizes};

const MAX_OPERATIONS: usize = 128;

impl<C: Carrier> Ranges<'_, C> {
    pub(crate) fn bound_ratios(&mut self, stop: &dyn Fn() -> bool) -> Result<(), Conflict> {
        let terms = self.terms();
        let is_open = |term: &Term| terms.op(*term) != Op::Constant;
        let is_curved = |term: Term| match (terms.op(term), terms.arguments(term)) {
            (Op::FpMul | Op::FpFma, [_, x, y, ..]) => is_open(x) && is_open(y),
            (op, arguments) => op == Op::FpDiv && is_open(&arguments[2]),
        };
        let operations = terms.iter().filter(|&it| terms.op(it).takes_mode()).count();
        if operations > MAX_OPERATIONS || !terms.iter().any(is_curved) {
            return Ok(());
        }
        let (mut sizes, mut findings) = (Sizes::new(self), Vec::new());
        for term in terms.iter().take_while(|_| !stop()) {
            match (terms.op(term), terms.arguments(term)) {
                (Op::FpDiv, _) if is_curved(term) => findings.extend(range(&mut sizes, term)),
                (Op::FpLeq | Op::FpLt, &[x, y]) if is_open(&x) && is_open(&y) => {
                    let truths = [(x, y, true), (y, x, false)].into_iter();
                    let mut truths = truths.filter(|it| is_below(&mut sizes, it.0, it.1));
                    findings.extend(truths.next().map(|it| (term, Range::truth(it.2))));
                }
                (Op::FpLeq | Op::FpLt, sides) => {
                    findings.extend(sides.iter().filter_map(|&side| range(&mut sizes, side)));
                }
                _ => {}
            }
        }
        findings.iter().try_for_each(|(term, range)| self.assume(*term, range))?;
        self.propagate()
    }
}

/// The term's range, if it has a quotient in it whose size is bounded.
fn range<C: Carrier>(sizes: &mut Sizes<C>, term: Term) -> Option<(Term, Range<C>)> {
    let (format, ends) = (sizes.ranges.terms().sort(term).format()?, sizes.ends(term)?);
    let [least, most] = [Side::Lower, Side::Upper].map(|side| {
        sizes
            .of(term, side)
            .filter(|size| size.has_divisor())
            .and_then(|size| sizes.limit(&size, side))
    });
    let (least, most) = (least.unwrap_or(0.0), most.unwrap_or(f64::MAX));
    let low = if ends.low >= 0.0 && least > 0.0 { least } else { -most };
    let high = if ends.high <= 0.0 && least > 0.0 { -least } else { most };
    Some((term, Range::Float(FloatRange::within(format, low, high))))
}

/// Whether `x` is less than `y`, because one is positive or negative and larger in size.
fn is_below<C: Carrier>(sizes: &mut Sizes<C>, x: Term, y: Term) -> bool {
    let Some((low, high)) = sizes.ends(x).zip(sizes.ends(y)) else { return false };
    let (smaller, larger) = match () {
        () if high.low > 0.0 => (x, y),
        () if low.high < 0.0 => (y, x),
        () => return false,
    };
    let quotient = sizes.quotient(smaller, larger, Side::Upper);
    quotient.and_then(|it| sizes.limit(&it, Side::Upper)).is_some_and(|most| most < 1.0)
}
