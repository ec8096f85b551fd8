//! What can be measured of a problem before solving it.

use fpria_ast::{Op, Problem, Sort};

#[derive(Clone, Copy, Debug)]
pub struct Features {
    /// No product, quotient or root has unknowns on both sides.
    pub is_linear: bool,
    /// Without floats there are no errors to leave out.
    pub has_floats: bool,
    /// There are integers or reals.
    pub has_numbers: bool,
    /// There are so many disjunctions that it takes clause learning.
    pub is_combinatorial: bool,
    /// There are enough of them for clause learning to be worth a try.
    pub has_cases: bool,
    /// There are bit-vectors or integers, which suit circuits better than ranges.
    pub is_discrete: bool,
    /// There are so many float operations that their circuits would be huge.
    pub is_long: bool,
    /// A rounded result is taken as a real, as a claim of accuracy does.
    pub measures_error: bool,
    /// There are elementary functions, which circuits know nothing of.
    pub has_functions: bool,
}

/// From about this many case splits, a search without learning no longer finishes.
const MANY_CASES: usize = 24;
const SOME_CASES: usize = 8;
const MANY_OPERATIONS: usize = 48;

impl Features {
    pub fn of(problem: &Problem) -> Self {
        let terms = &problem.terms;
        let is_open = |term| terms.op(term) != Op::Constant;
        let is_nonlinear = |term| match (terms.op(term), terms.arguments(term)) {
            (Op::FpMul | Op::FpFma, &[_, x, y, ..]) | (Op::Mul, &[x, y]) => {
                is_open(x) && is_open(y)
            }
            (Op::FpDiv, &[_, _, y]) | (Op::Div, &[_, y, ..]) => is_open(y),
            (op, _) => matches!(op, Op::FpSqrt | Op::Real(_)),
        };
        // Asserted conjunctions are gone, so any that is left is below a negation or a disjunction.
        let cases = terms
            .iter()
            .filter(|&term| matches!(terms.op(term), Op::Or | Op::And | Op::Ite))
            .count();
        Self {
            is_linear: !terms.iter().any(is_nonlinear),
            has_floats: terms.iter().any(|term| terms.sort(term).format().is_some()),
            has_numbers: terms
                .iter()
                .any(|term| matches!(terms.sort(term), Sort::Int | Sort::Real)),
            is_combinatorial: cases >= MANY_CASES,
            is_long: terms.iter().filter(|&term| terms.op(term).takes_mode()).count()
                >= MANY_OPERATIONS,
            measures_error: terms.iter().any(|term| {
                terms.op(term) == Op::FpToReal && terms.op(terms.arguments(term)[0]) != Op::Variable
            }),
            has_functions: terms.has_functions(),
            has_cases: cases >= SOME_CASES,
            is_discrete: terms
                .iter()
                .any(|term| matches!(terms.sort(term), Sort::BitVec(_) | Sort::Int)),
        }
    }
}
