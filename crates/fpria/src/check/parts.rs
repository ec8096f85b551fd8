//! Assertions that share no variable can be solved apart.

use fpria_ast::{Op, Problem, Term};
use std::collections::BTreeMap;

/// More parts are bundled, and a bundle is split again if it is hard.
const MAX_PARTS: usize = 8;

/// The assertions in groups that share no variable, small ones first, if there are several.
pub fn find(problem: &Problem) -> Option<Vec<Vec<Term>>> {
    let terms = &problem.terms;
    // A forest in which each term points to a newer one of its part.
    let mut leaders: Vec<usize> = (0..terms.len()).collect();
    for term in terms.iter() {
        for argument in terms.arguments(term).iter().filter(|&&it| terms.op(it) != Op::Constant) {
            let mut member = argument.index();
            while member != term.index() {
                let next = std::mem::replace(&mut leaders[member], term.index());
                member = if next == member { term.index() } else { next };
            }
        }
    }
    let mut sizes = vec![0; terms.len()];
    for index in (0..terms.len()).rev() {
        leaders[index] = leaders[leaders[index]];
        sizes[leaders[index]] += 1;
    }
    let mut parts: BTreeMap<(usize, usize), Vec<Term>> = BTreeMap::new();
    for &assertion in &problem.assertions {
        let leader = leaders[assertion.index()];
        parts.entry((sizes[leader], leader)).or_default().push(assertion);
    }
    let parts: Vec<Vec<Term>> = parts.into_values().collect();
    (parts.len() > 1)
        .then(|| parts.chunks(parts.len().div_ceil(MAX_PARTS)).map(<[_]>::concat).collect())
}
