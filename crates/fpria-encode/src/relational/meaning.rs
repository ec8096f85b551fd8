//! What each unknown stands for.

use super::RelationalEncoding;
use crate::Expr;
use fpria_ast::{Sort, Term};
use fpria_float::Format;

/// The value that an unknown of a term has in the model that a model of the problem gives. The test of
/// the rules builds that model from these.
#[derive(Clone, Copy)]
#[cfg_attr(not(test), expect(dead_code, reason = "only that test reads the operands"))]
pub enum Meaning<'f> {
    /// The term's own. That of NaN is the low end of its range.
    Value,
    /// The same, as an integer.
    Whole,
    Holds,
    IsNan,
    IsNegative,
    /// Whether the term's mode is toward -∞.
    RoundsDown,
    /// This value, rounded as the term rounds.
    Rounded(Expr<'f>),
    /// What that rounding adds.
    Error(Expr<'f>),
    Product(Expr<'f>),
    /// Zero if the divisor is.
    Quotient(Expr<'f>, Expr<'f>),
    /// Zero if the radicand is negative.
    Root(Expr<'f>),
    Floor(Expr<'f>),
    Ulp(Expr<'f>, Format),
    LowestBit(Expr<'f>),
}

impl<'f> RelationalEncoding<'f> {
    /// A new unknown that belongs to `term`.
    pub(super) fn unknown(&self, term: Term, meaning: Meaning<'f>) -> Expr<'f> {
        let (part, sort) = match meaning {
            Meaning::Value => ("value", Sort::Real),
            Meaning::Whole => ("value", Sort::Int),
            Meaning::Holds => ("holds", Sort::Bool),
            Meaning::IsNan => ("nan", Sort::Bool),
            Meaning::IsNegative => ("negative", Sort::Bool),
            Meaning::RoundsDown => ("rounds_down", Sort::Bool),
            Meaning::Rounded(_) => ("rounded", Sort::Real),
            Meaning::Error(_) => ("error", Sort::Real),
            Meaning::Product(_) => ("product", Sort::Real),
            Meaning::Quotient(..) => ("quotient", Sort::Real),
            Meaning::Root(_) => ("root", Sort::Real),
            Meaning::Floor(_) => ("floor", Sort::Real),
            Meaning::Ulp(..) => ("ulp", Sort::Real),
            Meaning::LowestBit(_) => ("lowest", Sort::Real),
        };
        let name = self.problem.terms.name(term);
        let name = name.map_or_else(|| format!("t{}", term.index()), str::to_owned);
        let unknown = self.formula.unknown(&format!("{name}.{part}"), sort);
        #[cfg(test)]
        self.meanings.borrow_mut().push((unknown, term, meaning));
        unknown
    }
}
