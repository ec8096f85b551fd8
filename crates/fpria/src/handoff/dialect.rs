//! Rewrites the one operator of ours that is not in SMT-LIB, so that every backend reads the same.

use fpria_ast::{Op, Sort, Term, TermMap, Terms};
use std::collections::BTreeMap;

/// The roots with a declared function for `fp.to_ieee_bv`, and the axioms that give it its meaning.
pub fn standardise(terms: &mut Terms, roots: &[Term]) -> (Vec<Term>, Vec<Term>) {
    let (mut images, mut functions, mut axioms) = (TermMap::default(), BTreeMap::new(), Vec::new());
    for term in terms.reachable(roots) {
        let mut image = terms.with_arguments(term, |each| images[&each]);
        if let (Op::FpToBits, &[float]) = (terms.op(image), terms.arguments(image))
            && let sort @ Sort::Float(format) = terms.sort(float)
        {
            let function = *functions.entry(format).or_insert_with(|| {
                terms.variable("bits", Sort::function(&[sort], Sort::BitVec(format.width())))
            });
            image = terms.build(Op::Apply, &[function, float]);
            let subject = if terms.is_open(float) { terms.bound(sort) } else { float };
            let bits = terms.build(Op::Apply, &[function, subject]);
            let back = terms.build(Op::FpFromBits(format), &[bits]);
            let round_trip = terms.build(Op::Eq, &[back, subject]);
            axioms.push(if subject == float {
                round_trip
            } else {
                terms.build(Op::Forall, &[subject, round_trip])
            });
        }
        images.insert(term, image);
    }
    (roots.iter().map(|root| images[root]).collect(), axioms)
}
