//! Negation normal form.

use crate::terms::Arguments;
use crate::{Op, Sort, Term, TermMap, Terms};

/// Rewrites each root so that its only connectives are `and`, `or`, and `not` directly above an
/// atom. The conditions of any `ite` below the atoms are rewritten too.
///
/// Both polarities of each term are built once, so the time is linear in the DAG.
pub fn negation_normal_form(terms: &mut Terms, roots: &[Term]) -> Vec<Term> {
    // Each term's plain form, then its negation. Other sorts just repeat the plain form.
    let mut forms: TermMap<[Term; 2]> = TermMap::default();
    for term in terms.reachable(roots) {
        let arguments: Vec<[Term; 2]> =
            terms.arguments(term).iter().map(|each| forms[each]).collect();
        let joins_formulas =
            terms.arguments(term).last().is_some_and(|&last| terms.sort(last) == Sort::Bool);
        let side =
            |polarity: usize| arguments.iter().map(|each| each[polarity]).collect::<Arguments>();
        let form = match (terms.op(term), &arguments[..]) {
            (Op::Not, &[[plain, negated]]) => [negated, plain],
            (Op::And, _) => [terms.build(Op::And, &side(0)), terms.build(Op::Or, &side(1))],
            (Op::Or, _) => [terms.build(Op::Or, &side(0)), terms.build(Op::And, &side(1))],
            (Op::Eq, &[left, [plain, negated]]) if joins_formulas => {
                [cases(terms, left, plain, negated), cases(terms, left, negated, plain)]
            }
            (Op::Ite, &[condition, then, otherwise]) if joins_formulas => {
                [0, 1].map(|polarity| cases(terms, condition, then[polarity], otherwise[polarity]))
            }
            _ => {
                let plain = terms.with_arguments(term, |each| forms[&each][0]);
                let is_atom = terms.sort(term) == Sort::Bool;
                [plain, if is_atom { terms.build(Op::Not, &[plain]) } else { plain }]
            }
        };
        forms.insert(term, form);
    }
    roots.iter().map(|root| forms[root][0]).collect()
}

fn cases(terms: &mut Terms, [holds, fails]: [Term; 2], then: Term, otherwise: Term) -> Term {
    let branches = [[holds, then], [fails, otherwise]].map(|case| terms.build(Op::And, &case));
    terms.build(Op::Or, &branches)
}
