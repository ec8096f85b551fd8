//! How large the floats of a script can be, which says where a scaling is exact.

use fpria_ast::{Op, Term, TermMap, Terms};
use fpria_float::Float;
use fpria_range::Ranges;

/// Whether an assertion rounds nothing but constants.
pub fn is_plain_bound(terms: &Terms, assertion: Term) -> bool {
    let has_variable =
        |term| terms.reachable(&[term]).iter().any(|&it| terms.op(it) == Op::Variable);
    !terms
        .reachable(&[assertion])
        .into_iter()
        .any(|it| terms.op(it).takes_mode() && has_variable(it))
}

/// For each float that the bounds keep finite, an exponent that its own does not exceed.
pub fn tops(terms: &Terms, bounds: &[Term]) -> TermMap<i64> {
    // Simplifying renames the terms, so each gets a variable that is compared with it, to no effect.
    let (mut terms, mut assertions) = (terms.clone(), bounds.to_vec());
    let floats = Vec::from_iter(terms.iter().filter(|&it| terms.sort(it).format().is_some()));
    for (place, &float) in floats.iter().enumerate() {
        let probe = terms.variable(&format!("probe {place}"), terms.sort(float));
        let cases = [
            terms.build(Op::FpLt, &[probe, float]),
            terms.variable("excuse", fpria_ast::Sort::Bool),
        ];
        assertions.push(terms.build(Op::Or, &cases));
    }
    let Some((problem, _)) = fpria_ast::simplify(&terms, &assertions, &|| false) else {
        return TermMap::default();
    };
    let Ok(ranges) = Ranges::<Float>::narrowed(&problem) else { return TermMap::default() };
    let top = |probe: Term| {
        let place: usize = problem.terms.name(probe)?.strip_prefix("probe ")?.parse().ok()?;
        let range = ranges.float(problem.terms.arguments(*ranges.parents(probe).first()?)[1]);
        let (low, high) = range.finite_bounds()?;
        Some((*floats.get(place)?, low.exponent().max(high.exponent()).unwrap_or(0)))
    };
    problem.variables().filter_map(top).collect()
}
