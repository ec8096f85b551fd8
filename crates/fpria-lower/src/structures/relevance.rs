//! What a candidate relies on.
//!
//! A read on a path that is not taken has any value, and clashes with others for no reason. Lemmas
//! about it would only make the next round slower.

use super::Structures;
use crate::elements::is_element;
use fpria_ast::{Evaluator, Model, Op, Term, TermMap, Terms};
use rustc_hash::FxHashSet;

impl Structures {
    /// Terms whose values are enough to make the assertions true, and the reads that lead to them.
    pub fn relevant(&self, terms: &Terms, assertions: &[Term], model: &Model) -> FxHashSet<Term> {
        if self.parts.is_empty() && self.equalities.open.is_empty() {
            return FxHashSet::default();
        }
        let (mut sources, mut pending) = (TermMap::<Vec<Term>>::default(), assertions.to_vec());
        for (&whole, parts) in &self.parts {
            for (key, result) in &parts.reads {
                sources.insert(*result, [&key[..], &[whole]].concat());
                // The assertions have a bit-vector in place of an element.
                pending.extend(is_element(terms.sort(*result)).then_some(*result));
            }
            let others = parts.tag.into_iter().chain(parts.fields.iter().map(|field| field.2));
            sources.extend(others.map(|part| (part, vec![whole])));
        }
        for &[left, right, variable] in self.equalities.open.iter().chain(&self.deferred) {
            sources.insert(variable, vec![left, right]);
        }
        pending.sort_unstable();
        let (mut values, mut relevant) = (Evaluator::new(model), FxHashSet::default());
        while let Some(term) = pending.pop().filter(|_| !terms.is_stopped()) {
            if !relevant.insert(term) {
                continue;
            }
            let (op, arguments) = (terms.op(term), terms.arguments(term));
            let reasons = match (op, arguments) {
                (Op::Variable, _) => sources.get(&term).cloned(),
                (Op::And | Op::Or, _) => {
                    let deciding = arguments
                        .iter()
                        .filter(|it| values.truth(terms, **it) == Some(op == Op::Or));
                    deciding.min_by_key(|it| !relevant.contains(it)).map(|&it| vec![it])
                }
                (Op::Ite, &[condition, then, otherwise]) => values
                    .truth(terms, condition)
                    .map(|it| vec![condition, if it { then } else { otherwise }]),
                _ => None,
            };
            pending.extend(reasons.as_deref().unwrap_or(arguments));
        }
        relevant
    }
}
