//! `forall x. x ≠ t or P(x)` is `P(t)`.

use crate::definitions::conjuncts;
use fpria_ast::{Op, Term, Terms};

/// The body of a universal, without the variables that one of its premises determines.
pub fn eliminate(terms: &mut Terms, variables: &[Term], mut body: Term) -> Term {
    for _ in variables {
        let negated = terms.build(Op::Not, &[body]);
        let premises = conjuncts(terms, &[negated]);
        let Some((variable, value)) =
            premises.into_iter().find_map(|it| solved(terms, variables, it))
        else {
            break;
        };
        let body_alone = terms.function_of(&[variable], body);
        body = terms.instance(body_alone, &[value]);
    }
    body
}

/// A variable, and the term that the premise equates it with.
fn solved(terms: &Terms, variables: &[Term], premise: Term) -> Option<(Term, Term)> {
    let (Op::Eq, &[left, right]) = (terms.op(premise), terms.arguments(premise)) else {
        return None;
    };
    [(left, right), (right, left)].into_iter().find(|&(own, other)| {
        variables.contains(&own) && terms.open_terms(other).binary_search(&own).is_err()
    })
}
