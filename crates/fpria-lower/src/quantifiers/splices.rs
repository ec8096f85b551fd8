//! Names parts of a counterexample's bits.
//!
//! Where a body equates a slice of a variable with a term, the instance that has the term in that place
//! rules out every value of the term at once.

use fpria_ast::{BvOp, Evaluator, Op, Sort, Term, Terms};

/// The counterexample, with each slice that has such a term's value replaced by the term.
pub fn spliced(
    terms: &mut Terms,
    binder: Term,
    counterexample: &[Term],
    values: &mut Evaluator,
) -> Vec<Term> {
    let (variables, body) = terms.binding(binder);
    let mut slices = Vec::new();
    for equation in terms.open_terms(body).into_iter().filter(|&it| terms.op(it) == Op::Eq) {
        let &[left, right] = terms.arguments(equation) else { continue };
        for (slice, name) in [(left, right), (right, left)] {
            if let (Op::Bv(BvOp::Extract(high, low)), [whole]) =
                (terms.op(slice), terms.arguments(slice))
                && variables.contains(whole)
                && !terms.is_open(name)
            {
                slices.push((terms.sort(*whole), high, low, name));
            }
        }
    }
    let splice = |&constant: &Term| {
        let Sort::BitVec(width) = terms.sort(constant) else { return constant };
        let mut whole = constant;
        for &(_, high, low, name) in slices.iter().filter(|it| it.0 == Sort::BitVec(width)) {
            let mut slice = |of: Term, end: u32, low: u32| {
                (low < end).then(|| terms.build(Op::Bv(BvOp::Extract(end - 1, low)), &[of]))
            };
            let parts = [slice(whole, width, high + 1), Some(name), slice(whole, low, 0)];
            let own = slice(constant, high + 1, low).and_then(|it| terms.value(it)).cloned();
            if own.is_some() && own == values.value(terms, name).ok() {
                let join = |high, low| terms.build(Op::Bv(BvOp::Concat), &[high, low]);
                whole = parts.into_iter().flatten().reduce(join).unwrap_or(whole);
            }
        }
        whole
    };
    counterexample.iter().map(splice).collect()
}
