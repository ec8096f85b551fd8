//! An unrolled loop, with a claim about its last state. The claim may hold after every step, and follow
//! for each from the one before.
//!
//! If it fails in the end, there is a first step at which it does. Each case is one such step, with all
//! that went before left open. So a model of a case means nothing, but refuting all of them does.

use fpria_ast::{Op, Problem, Term, TermMap, Terms};
use fpria_float::Float;
use fpria_range::Analysis;
use std::ops::RangeInclusive;

const STEPS: RangeInclusive<usize> = 3..=256;
const MAX_TERMS: usize = 5000;

/// The assertion that denies the claim, and the states, the last first.
pub struct Chain {
    denial: Term,
    states: Vec<Term>,
}

/// Whether two terms have one operator, and in some order their arguments do too, with as many constants.
fn is_alike(terms: &Terms, x: Term, y: Term) -> bool {
    let shape = |term: Term| {
        let constants = terms.arguments(term).iter().filter(|&&it| terms.op(it) == Op::Constant);
        (terms.op(term), terms.sort(term), constants.count())
    };
    let count = |term: Term, like: Term| {
        terms.arguments(term).iter().filter(|&&it| shape(it) == shape(like)).count()
    };
    shape(x) == shape(y) && terms.arguments(x).iter().all(|&it| count(x, it) == count(y, it))
}

/// Whether this is a float that is more than the negation or the size of another.
fn is_result(terms: &Terms, term: Term) -> bool {
    let op = terms.op(term);
    (op.takes_mode() || matches!(op, Op::Ite | Op::FpMin | Op::FpMax))
        && terms.sort(term).format().is_some()
}

fn has_roundings(terms: &Terms, formula: Term) -> bool {
    terms.reachable(&[formula]).into_iter().any(|it| terms.op(it).takes_mode())
}

pub fn find(problem: &Problem) -> Option<Chain> {
    let terms = Some(&problem.terms).filter(|terms| terms.len() <= MAX_TERMS)?;
    let last = terms.iter().rfind(|&it| is_result(terms, it))?;
    let denial = *problem.assertions.iter().rfind(|&&it| it > last)?;
    let (mut states, mut is_below) = (vec![last], vec![false; terms.len()]);
    is_below[last.index()] = terms.reachable(&[denial]).contains(&last);
    for term in terms.iter().rev() {
        if is_below[term.index()] {
            states.extend((term != last && is_alike(terms, last, term)).then_some(term));
            terms.arguments(term).iter().for_each(|it| is_below[it.index()] = true);
        }
    }
    STEPS.contains(&states.len()).then_some(Chain { denial, states })
}

impl Chain {
    /// A pool that starts with the problem's terms, and the assertions of each case.
    pub fn cases(&self, problem: &Problem, analysis: &Analysis) -> Option<(Terms, Vec<Vec<Term>>)> {
        let (ranges, mut terms) = (analysis.ranges::<Float>(problem).ok()?, problem.terms.clone());
        let mut premises = problem.assertions.clone();
        premises.retain(|&it| !has_roundings(&terms, it));
        let at = |&state: &Term| {
            terms.substitute(self.denial, [(self.states[0], state)].into_iter().collect())
        };
        let (denials, mut cases) = (Vec::from_iter(self.states.iter().map(at)), Vec::new());
        for (place, &denial) in denials.iter().enumerate() {
            let Some(&before) = self.states.get(place + 1) else {
                cases.push(vec![denial]);
                continue;
            };
            let (mut case, mut open) =
                (vec![denial, terms.build(Op::Not, &[denials[place + 1]])], TermMap::default());
            let earlier = terms.reachable(&[before]);
            let is_cut = |it: Term| is_result(&terms, it) && earlier.binary_search(&it).is_ok();
            let inside = terms.reachable_where(&case, |it| !is_cut(it));
            let edge =
                inside.iter().flat_map(|&it| terms.arguments(it)).copied().filter(|&it| is_cut(it));
            for term in std::collections::BTreeSet::from_iter(edge) {
                let variable = terms.variable(&format!("step!{}", term.index()), terms.sort(term));
                if let Some((low, high)) = ranges.float(term).finite_bounds() {
                    let [low, high] = [low, high].map(|it| terms.constant(it.clone()));
                    case.extend([[low, term], [term, high]].map(|it| terms.build(Op::FpLeq, &it)));
                }
                open.insert(term, variable);
            }
            cases.push(case.into_iter().map(|it| terms.substitute(it, open.clone())).collect());
        }
        for case in &mut cases {
            let below = terms.reachable(case);
            let is_known =
                |&it: &Term| terms.op(it) != Op::Variable || below.binary_search(&it).is_ok();
            case.extend(premises.iter().filter(|&&it| terms.reachable(&[it]).iter().all(is_known)));
        }
        Some((terms, cases))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fpria_ast::{Sort, simplify};
    use fpria_engine::{Hints, Signal};
    use fpria_float::{Format, RoundingMode};

    /// For each case of a sum of six inputs from 0 to `limits`, whether it can make the sum pass 3.5.
    fn open_cases(limits: [f64; 6]) -> Vec<bool> {
        let (mut terms, mut assertions) = (Terms::default(), Vec::new());
        let [mode, zero] = [terms.constant(RoundingMode::NearestEven), terms.constant(0.0)];
        let inputs = limits.map(|limit| {
            let (input, limit) =
                (terms.variable("x", Sort::Float(Format::FLOAT64)), terms.constant(limit));
            assertions.push(terms.apply(Op::FpLeq, &[zero, input, limit]).unwrap());
            input
        });
        let sum =
            inputs.into_iter().reduce(|sum, it| terms.build(Op::FpAdd, &[mode, sum, it])).unwrap();
        let limit = terms.constant(3.5);
        assertions.push(terms.build(Op::FpLt, &[limit, sum]));
        let (problem, _) = simplify(&terms, &assertions, &|| false).unwrap();
        let analysis = Analysis::of(&problem, &|| false);
        let (terms, cases) = find(&problem).unwrap().cases(&problem, &analysis).unwrap();
        let is_open = |case: &Vec<Term>| {
            let (case, _) = simplify(&terms, case, &|| false).unwrap();
            let finding =
                fpria_search::branch_and_prune(&case, &Hints::default(), &Signal::default());
            finding.unwrap().model.is_some()
        };
        cases.iter().rev().map(is_open).collect()
    }

    #[test]
    fn the_step_at_which_a_claim_first_fails_is_a_case() {
        // The first case has the first three inputs, and each other one input.
        for (place, case) in [0, 0, 0, 1, 2, 3].into_iter().enumerate() {
            let cases = open_cases(std::array::from_fn(|it| if it == place { 4.0 } else { 0.25 }));
            assert_eq!(cases.iter().position(|&is_open| is_open), Some(case));
        }
    }
}
