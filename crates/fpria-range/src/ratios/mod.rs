//! Bounds on quotients whose two sides grow together, as in a cosine or a normalised vector.
//!
//! No box is small enough for those, since the worst case is a whole surface. Instead each side's
//! size is a polynomial in the sizes of other terms, and the two are compared term by term. That
//! covers the inequality of Cauchy and Schwarz.

mod polynomial;
mod size;

use crate::{Conflict, FloatRange, Range, Ranges};
use fpria_ast::{Op, Term, Terms};
use fpria_float::Carrier;
use size::{Side, Sizes};

const MAX_OPERATIONS: usize = 128;

/// A bound on one quotient may show that a later term is finite, which then gets its own.
const MAX_PASSES: usize = 3;

impl<C: Carrier> Ranges<'_, C> {
    pub(crate) fn bound_ratios(&mut self, stop: &dyn Fn() -> bool) -> Result<(), Conflict> {
        let terms = self.terms();
        let operations = terms.iter().filter(|&it| terms.op(it).takes_mode()).count();
        if operations > MAX_OPERATIONS || !terms.iter().any(|it| is_curved(terms, it)) {
            return Ok(());
        }
        for _ in 0..MAX_PASSES {
            let mut findings = findings(self, stop);
            findings.retain(|(term, range)| !self.get(*term).is_within(range));
            findings.iter().try_for_each(|(term, range)| self.assume(*term, range))?;
            self.propagate()?;
            if findings.is_empty() {
                break;
            }
        }
        Ok(())
    }
}

/// Whether this multiplies two unknowns, or divides by one.
fn is_curved(terms: &Terms, term: Term) -> bool {
    let is_open = |term: &Term| terms.op(*term) != Op::Constant;
    match (terms.op(term), terms.arguments(term)) {
        (Op::FpMul | Op::FpFma, [_, x, y, ..]) => is_open(x) && is_open(y),
        (op, arguments) => op == Op::FpDiv && is_open(&arguments[2]),
    }
}

fn findings<C: Carrier>(ranges: &Ranges<C>, stop: &dyn Fn() -> bool) -> Vec<(Term, Range<C>)> {
    let (terms, mut sizes, mut findings) = (ranges.terms(), Sizes::new(ranges), Vec::new());
    let mut has_quotient = vec![false; terms.len()];
    for term in terms.iter().take_while(|_| !stop()) {
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        has_quotient[term.index()] = (op == Op::FpDiv && is_curved(terms, term))
            || arguments.iter().any(|it| has_quotient[it.index()]);
        match (op, arguments) {
            (Op::FpLeq | Op::FpLt, &[x, y])
                if arguments.iter().all(|&it| terms.op(it) != Op::Constant) =>
            {
                let mut truths = [(x, y, true), (y, x, false)].into_iter();
                let truth = truths.find(|it| is_below(&mut sizes, it.0, it.1));
                findings.extend(truth.map(|it| (term, Range::truth(it.2))));
            }
            _ if op.takes_mode() && has_quotient[term.index()] => {
                findings.extend(range(&mut sizes, term))
            }
            _ => {}
        }
    }
    findings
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
