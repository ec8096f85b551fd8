//! A model checker asserts one disjunction: some property fails under the assumptions before it.
//! The inputs' bounds are inside the disjuncts, so each is best solved with ranges of its own.

use fpria_ast::{Op, Problem, Term, Terms};
use fpria_lower::conjuncts;
use std::collections::HashSet;

/// More disjuncts are bundled, and a bundle is split again.
const MAX_CASES: usize = 48;

/// With more connectives outside the disjunction, it is only one choice among many.
const MAX_OTHER_CHOICES: usize = 8;

fn disjuncts(terms: &mut Terms, formula: Term) -> Vec<Term> {
    let negated = terms.build(Op::Not, &[formula]);
    conjuncts(terms, &[negated]).into_iter().map(|each| terms.build(Op::Not, &[each])).collect()
}

fn is_connective(terms: &Terms, term: Term, plain: Op, negated: Op) -> bool {
    terms.op(term) == plain
        || (terms.op(term) == Op::Not && terms.op(terms.arguments(term)[0]) == negated)
}

/// If the problem is mostly one disjunction of conjunctions: a pool that starts with its terms, and
/// for each case its assertions, of which the disjunct is the first.
pub fn find(problem: &Problem) -> Option<(Terms, Vec<Vec<Term>>)> {
    let is_disjunction = |&&each: &&Term| is_connective(&problem.terms, each, Op::Or, Op::And);
    let choices: Vec<Term> = problem.assertions.iter().filter(is_disjunction).copied().collect();
    let sized = choices.iter().filter(|_| choices.len() <= MAX_OTHER_CHOICES);
    let (below, widest) =
        sized.map(|&it| (problem.terms.reachable(&[it]), it)).max_by_key(|it| it.0.len())?;
    let outside = problem.terms.iter().filter(|term| below.binary_search(term).is_err());
    let others = outside.filter(|&term| matches!(problem.terms.op(term), Op::And | Op::Or)).count();
    if others > MAX_OTHER_CHOICES || 2 * below.len() < problem.terms.len() {
        return None;
    }
    let mut terms = problem.terms.clone();
    let mut all = disjuncts(&mut terms, widest);
    if !all.iter().any(|&each| is_connective(&terms, each, Op::And, Op::Or)) {
        return None;
    }
    // A program's earlier properties are its older terms.
    all.sort_by_key(|&each| terms.arguments(each).iter().copied().max());
    let rest = problem.assertions.iter().copied().filter(|&each| each != widest);
    let case =
        |bundle: &[Term]| [terms.build(Op::Or, bundle)].into_iter().chain(rest.clone()).collect();
    let cases = all.chunks(all.len().div_ceil(MAX_CASES)).map(case).collect();
    Some((terms, cases))
}

/// That the refuted cases are false, without what `case` assumes anyway. For a model checker this
/// leaves just the properties that were proved.
pub fn lemmas(terms: &mut Terms, case: Term, refuted: &[Term]) -> Vec<Term> {
    if refuted.is_empty() {
        return Vec::new();
    }
    let assumed: HashSet<Term> = conjuncts(terms, &[case]).into_iter().collect();
    let mut lemmas = Vec::new();
    for &earlier in refuted {
        let mut rest = conjuncts(terms, &[earlier]);
        rest.retain(|each| !assumed.contains(each));
        // A longer clause would tell the ranges nothing, and only be more to satisfy.
        lemmas.extend((rest.len() == 1).then(|| terms.build(Op::Not, &rest)));
    }
    lemmas
}
