//! An index into tables of floats. Each of its values leaves a small problem, with tight ranges.

use fpria_ast::{Op, Problem, Sort, Term, Terms};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// How many constants a selector is compared with.
const VALUES: RangeInclusive<usize> = 4..=64;

/// A larger problem takes too long to simplify once for each value.
const MAX_TERMS: usize = 2000;

/// The tests of one variable against constants.
pub struct Selector(Vec<Term>);

pub fn find(problem: &Problem) -> Option<Selector> {
    let terms = &problem.terms;
    (terms.len() <= MAX_TERMS && terms.iter().any(|it| terms.op(it).takes_mode())).then_some(())?;
    let mut tests = BTreeMap::<Term, Vec<Term>>::new();
    let denials = problem.assertions.iter().filter(|&&it| terms.op(it) == Op::Not);
    let denied = BTreeSet::from_iter(denials.map(|&it| terms.arguments(it)[0]));
    for test in terms.iter().filter(|it| terms.op(*it) == Op::Eq && !denied.contains(it)) {
        let side = |op| terms.arguments(test).iter().copied().find(|&it| terms.op(it) == op);
        if let Some((variable, _)) = side(Op::Variable).zip(side(Op::Constant))
            && matches!(terms.sort(variable), Sort::BitVec(_) | Sort::Int)
        {
            tests.entry(variable).or_default().push(test);
        }
    }
    tests.into_values().filter(|it| VALUES.contains(&it.len())).max_by_key(Vec::len).map(Selector)
}

impl Selector {
    /// A pool that starts with the problem's terms, and the assertions of each case. In the first, the
    /// variable has none of the values.
    pub fn cases(&self, problem: &Problem) -> (Terms, Vec<Vec<Term>>) {
        let mut terms = problem.terms.clone();
        let any = terms.build(Op::Or, &self.0);
        let none = terms.build(Op::Not, &[any]);
        let case = |&choice: &Term| [&[choice], &problem.assertions[..]].concat();
        (terms, [&none].into_iter().chain(&self.0).map(case).collect())
    }
}
