//! When a backend's word is not enough for an answer that we cannot check.

use crate::{Backend, Format, Reason};
use fpria_ast::{Op, Term, Terms};
use fpria_backend::Session;
use fpria_engine::Signal;

/// Z3's `fp.to_real` goes wrong once normalising a subnormal takes more places than its exponent
/// can count. Of the formats tried, this holds of every one on which it does.
fn has_deep_subnormals(format: Format) -> bool {
    format.significand_bits() > 1 << (format.exponent_bits() - 1)
}

/// Fails if the answer may rest on a part of the backend that is known or likely to be wrong.
pub fn ensure(
    terms: &Terms,
    formulas: &[Term],
    session: &mut Session,
    signal: &Signal,
) -> Result<(), Reason> {
    let (below, solver) = (terms.reachable(formulas), session.solver());
    let converted = below.iter().filter(|&&term| terms.op(term) == Op::FpToReal);
    let mut formats = converted.filter_map(|&term| terms.sort(terms.arguments(term)[0]).format());
    if let Some(format) =
        formats.find(|&format| solver == Backend::Z3 && has_deep_subnormals(format))
    {
        return Err(Reason::Backend(format!(
            "z3's answer was not taken, because its fp.to_real is wrong on some subnormals of {format}"
        )));
    }
    if !below.iter().any(|&term| terms.sort(term).has_floats()) {
        return Ok(());
    }
    let (name, tested) = (solver.name(), solver.tested_version());
    let found = match session.version(signal)? {
        Some(version) if version >= tested => return Ok(()),
        Some(version) => format!("{name} {version} is older than {tested}"),
        None => format!("{name} does not tell its version"),
    };
    Err(Reason::Backend(format!(
        "{found}, so its unchecked answer about floats was not taken; get a newer one with {}",
        solver.how_to_install()
    )))
}
