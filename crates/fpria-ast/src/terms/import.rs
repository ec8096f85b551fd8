//! Copying terms from one pool to another.

use super::Arguments;
use crate::{Op, Term, TermMap, Terms};

impl Terms {
    /// Copies the roots from `source`, and returns what became of each term below them.
    pub fn import(&mut self, source: &Terms, roots: &[Term]) -> TermMap<Term> {
        self.import_newer(source, 0, roots)
    }

    /// Copies the roots from a pool that began as a copy of this one when it had `shared` terms.
    /// Returns what became of each term below them that is newer.
    pub fn import_newer(&mut self, source: &Terms, shared: usize, roots: &[Term]) -> TermMap<Term> {
        let mut copies = TermMap::default();
        self.copy(source, source.reachable_where(roots, |it| it.index() >= shared), &mut copies);
        copies
    }

    /// Copies the roots from `source`, except for the terms that have `copies`, and adds to those.
    #[doc(hidden)]
    pub fn import_beside(&mut self, source: &Terms, roots: &[Term], copies: &mut TermMap<Term>) {
        self.copy(source, source.reachable_where(roots, |it| !copies.contains_key(&it)), copies);
    }

    fn copy(&mut self, source: &Terms, order: Vec<Term>, copies: &mut TermMap<Term>) {
        copies.reserve(order.len());
        for term in order {
            let copy = self.import_leaf(source, term).unwrap_or_else(|| {
                let originals = source.arguments(term).iter();
                let arguments: Arguments =
                    originals.map(|each| *copies.get(each).unwrap_or(each)).collect();
                self.intern(source.op(term), &arguments, source.sort(term))
            });
            copies.insert(term, copy);
        }
    }

    /// A copy of `term` if it is a constant, or a new variable like it if it is one.
    pub fn import_leaf(&mut self, source: &Terms, term: Term) -> Option<Term> {
        match (source.name(term), source.label(term)) {
            (Some(name), _) => Some(self.variable(name, source.sort(term))),
            (_, Some(label)) => Some(self.labelled(label, source.sort(term))),
            _ if source.op(term) == Op::Bound => Some(self.bound(source.sort(term))),
            _ => source.value(term).map(|value| self.constant(value.clone())),
        }
    }
}
