//! Rounding modes as reals: each is its index.

use crate::{Expr, Formula};
use fpria_ast::{Sort, Term, Terms, Value};
use fpria_float::RoundingMode;
use num_rational::BigRational;
use num_traits::ToPrimitive;

pub fn encode(formula: &Formula, mode: RoundingMode) -> Expr<'_> {
    formula.integer(mode as i64)
}

pub fn decode(code: &BigRational) -> RoundingMode {
    *code
        .to_usize()
        .and_then(|index| RoundingMode::ALL.get(index))
        .unwrap_or(&RoundingMode::NearestEven)
}

/// A constant's code, or a new unknown that is one of the codes.
pub fn leaf<'f>(formula: &'f Formula, terms: &Terms, term: Term) -> Expr<'f> {
    if let Some(mode) = terms.value(term).and_then(Value::as_mode) {
        return encode(formula, mode);
    }
    let code =
        formula.unknown(&format!("{}.mode", terms.name(term).unwrap_or_default()), Sort::Real);
    formula.assert(formula.any(RoundingMode::ALL.map(|mode| code.equals(encode(formula, mode)))));
    code
}
