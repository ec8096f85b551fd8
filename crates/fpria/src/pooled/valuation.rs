//! A model that needs nothing but itself, and never changes.

use crate::conclusion::Solution;
use fpria_ast::{Model, Op, Term, TermMap, Terms, Value};
use std::sync::Arc;

/// What a check chose for its symbols. It knows terms by the numbers that they had at the check.
#[derive(Clone, Debug, Default)]
pub struct Valuation(pub(super) Arc<Contents>);

#[derive(Debug, Default)]
pub(super) struct Contents {
    /// Only ever copied from, since its watch is that of the check.
    pub terms: Arc<Terms>,
    pub model: Model,
    /// The variable here of each symbol of the check.
    pub symbols: TermMap<Term>,
    /// The parts of the check's formulas that have one truth value in all their models. The
    /// evaluator may not be able to tell.
    pub truths: TermMap<bool>,
    pub has_invariants: bool,
}

impl Valuation {
    /// `copies` are those in the solution's pool of the terms below `formulas`.
    pub(super) fn new(
        source: &Terms,
        formulas: &[Term],
        mut copies: TermMap<Term>,
        Solution { model, terms, is_checked, has_invariants }: Solution,
    ) -> Self {
        let is_opaque = |term: &Term| matches!(source.op(*term), Op::Bound | Op::Other(_));
        let truths = match !is_checked || copies.keys().any(is_opaque) {
            true => forced_truths(source, formulas),
            false => TermMap::default(),
        };
        copies.retain(|&term, _| source.op(term) == Op::Variable);
        Self(Arc::new(Contents { terms, model, symbols: copies, truths, has_invariants }))
    }

    /// The symbols of the check, in no particular order. Any other may have any value.
    pub fn symbols(&self) -> impl Iterator<Item = Term> {
        self.0.symbols.keys().copied()
    }

    /// Whether the check had this symbol.
    pub fn knows(&self, symbol: Term) -> bool {
        self.0.symbols.contains_key(&symbol)
    }

    /// A predicate's invariant as a lambda, and its pool, if the formulas were Horn clauses.
    pub fn invariant(&self, symbol: Term) -> Option<(&Terms, Term)> {
        let lambda = self.0.model.definition(*self.0.symbols.get(&symbol)?)?;
        (self.0.has_invariants && self.0.terms.op(lambda) == Op::Lambda)
            .then_some((&self.0.terms, lambda))
    }

    /// A symbol's value, if it is at hand. Otherwise it takes an [`Inquiry`](super::Inquiry).
    pub fn value_at_hand(&self, symbol: Term) -> Option<&Value> {
        let (own, model) = (*self.0.symbols.get(&symbol)?, &self.0.model);
        let is_fit = |value: &&Value| value.sort() == self.0.terms.sort(own);
        model.get(own).filter(is_fit).filter(|_| model.definition(own).is_none())
    }
}

fn forced_truths(terms: &Terms, formulas: &[Term]) -> TermMap<bool> {
    let mut pending: Vec<(Term, bool)> = formulas.iter().map(|&it| (it, true)).collect();
    let mut truths = TermMap::default();
    while let Some((term, truth)) = pending.pop() {
        let parts = terms.arguments(term).iter();
        match (truths.insert(term, truth), terms.op(term), truth) {
            (None, Op::Not, _) => pending.extend(parts.map(|&it| (it, !truth))),
            (None, Op::And, true) | (None, Op::Or, false) => {
                pending.extend(parts.map(|&it| (it, truth)))
            }
            _ => {}
        }
    }
    truths
}
