//! Takes assertions apart.

use crate::propagation::{Propagation, is_connective};
use crate::{Op, Term, Terms};
use rustc_hash::FxHashSet;

/// The formulas whose conjunction the roots are.
pub fn conjuncts(terms: &mut Terms, roots: &[Term]) -> Vec<Term> {
    let literals = split(terms, roots);
    spell(terms, literals)
}

/// Like [`conjuncts`], with what unit propagation finds, and without what that makes idle. It is just
/// `false` if they clash.
#[doc(hidden)]
pub fn forced_conjuncts(terms: &mut Terms, roots: &[Term]) -> Vec<Term> {
    let mut literals = split(terms, roots);
    let mut seen = FxHashSet::default();
    let is_plain = |&(formula, _): &(Term, bool)| {
        !is_connective(terms, formula) && terms.op(formula) != Op::Constant && seen.insert(formula)
    };
    if !literals.iter().all(is_plain) {
        let Some(propagation) = Propagation::new(terms, roots) else {
            return vec![terms.constant(false)];
        };
        let mut due = FxHashSet::from_iter(propagation.essentials());
        literals.extend(propagation.essentials());
        literals.retain(|literal| due.remove(literal));
    }
    spell(terms, literals)
}

fn split(terms: &Terms, roots: &[Term]) -> Vec<(Term, bool)> {
    let mut pending: Vec<(Term, bool)> = roots.iter().rev().map(|&root| (root, true)).collect();
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some((term, truth)) = pending.pop() {
        match (terms.op(term), truth) {
            _ if !seen.insert((term, truth)) => {}
            (Op::Not, _) => pending.push((terms.arguments(term)[0], !truth)),
            (Op::And, true) | (Op::Or, false) => {
                pending.extend(terms.arguments(term).iter().rev().map(|&each| (each, truth)));
            }
            _ => found.push((term, truth)),
        }
    }
    found
}

fn spell(terms: &mut Terms, literals: Vec<(Term, bool)>) -> Vec<Term> {
    let spell = |(term, truth)| if truth { term } else { terms.build(Op::Not, &[term]) };
    literals.into_iter().map(spell).collect()
}
