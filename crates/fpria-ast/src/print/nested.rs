//! Terms as single expressions, which share by `let`. Below a binder nothing else can.

use super::sorts::SortNames;
use crate::watch::Meter;
use crate::{Op, Sort, Term, TermMap, Terms};
use rustc_hash::FxHashSet;

/// Sibling binders share no `let`, so a term's text can be exponentially longer than the term.
const MAX_BYTES: usize = 1 << 26;

/// Stands for what was not printed. No solver takes it.
const OMITTED: &str = "(_ too-large-to-print 0)";

enum Piece {
    Text(String),
    /// A term, by its name if it has one here.
    Term(Term),
    Spelt(Term),
    /// A binder's body, with a `let` for each shared term that has no name yet.
    Body(Term, Vec<Term>),
    Name(Term),
    Forget(Term),
}

pub(super) struct Nested<'a, F> {
    pub terms: &'a Terms,
    pub sorts: &'a SortNames,
    /// Gives the text of the terms that are printed elsewhere.
    pub outside: F,
    /// The variables of the definition whose body this is.
    pub parameters: &'a [Term],
    /// Whether the reader will have a symbol of this name, which hides an elementary function.
    pub is_taken: &'a dyn Fn(&str) -> bool,
}

impl<F: Fn(Term) -> Option<String>> Nested<'_, F> {
    pub fn print(&self, root: Term) -> String {
        self.print_within(root, MAX_BYTES).unwrap_or_else(|| OMITTED.to_owned())
    }

    /// `None` if the text would be longer, or the pool's watch trips.
    pub fn print_within(&self, root: Term, bytes: usize) -> Option<String> {
        let (mut text, mut named) = (String::new(), FxHashSet::default());
        let (mut pending, mut meter) = (vec![Piece::Body(root, Vec::new())], Meter::default());
        while let Some(piece) = pending.pop() {
            meter.charge(1, self.terms.watch());
            if text.len() > bytes || self.terms.is_stopped() {
                return None;
            }
            let mut pieces = Vec::new();
            match piece {
                Piece::Text(part) => text += &part,
                Piece::Term(term) if named.contains(&term) => {
                    text += &format!("l!{}", term.index())
                }
                Piece::Term(term) | Piece::Spelt(term) => pieces = self.spell(term),
                Piece::Body(body, patterns) => pieces = self.body(body, &patterns, &named),
                Piece::Name(term) => drop(named.insert(term)),
                Piece::Forget(term) => drop(named.remove(&term)),
            }
            pending.extend(pieces.into_iter().rev());
        }
        Some(text)
    }

    fn variable(&self, term: Term) -> String {
        match self.parameters.iter().position(|&each| each == term) {
            Some(place) => format!("x!{place}"),
            None => format!("b!{}", term.index()),
        }
    }

    fn spell(&self, term: Term) -> Vec<Piece> {
        let (terms, op) = (self.terms, self.terms.op(term));
        if let Some(text) = (self.outside)(term).or((op == Op::Bound).then(|| self.variable(term)))
        {
            return vec![Piece::Text(text)];
        }
        if op.is_binder() {
            let (variables, body) = terms.binding(term);
            let sorted =
                |&it: &Term| format!("({} {})", self.variable(it), self.sorts.name(terms.sort(it)));
            let head = format!("({op} ({}) ", variables.iter().map(sorted).collect::<String>());
            let patterns = terms.arguments(term).iter().filter(|&&it| terms.op(it) == Op::Pattern);
            let body = Piece::Body(body, patterns.copied().collect());
            return vec![Piece::Text(head), body, Piece::Text(")".into())];
        }
        let arguments = terms.arguments(term);
        let first = arguments.first().map_or(Sort::Bool, |&first| terms.sort(first));
        let mut pieces = vec![Piece::Text(match (op, arguments) {
            (Op::Real(function), [_, ..]) if (self.is_taken)(&op.to_string()) => {
                format!("(real.{} ", function.name())
            }
            (_, []) => return vec![Piece::Text(self.sorts.operator(op, first, terms.sort(term)))],
            (Op::Apply | Op::Pattern, _) => "(".into(),
            _ => format!("({} ", self.sorts.operator(op, first, terms.sort(term))),
        })];
        for (index, &argument) in arguments.iter().enumerate() {
            let after = if index + 1 < arguments.len() { " " } else { ")" };
            pieces.extend([Piece::Term(argument), Piece::Text(after.into())]);
        }
        pieces
    }

    fn body(&self, body: Term, patterns: &[Term], named: &FxHashSet<Term>) -> Vec<Piece> {
        let (mut uses, mut pending) = (TermMap::<u32>::default(), vec![body]);
        while let Some(term) = pending.pop() {
            let arguments = self.terms.arguments(term);
            if arguments.is_empty() || named.contains(&term) || (self.outside)(term).is_some() {
                continue;
            }
            let count = uses.entry(term).or_default();
            *count += 1;
            if *count == 1 && !self.terms.op(term).is_binder() {
                pending.extend(arguments);
            }
        }
        let mut shared: Vec<Term> = uses.into_iter().filter(|it| it.1 > 1).map(|it| it.0).collect();
        shared.sort_unstable();
        let mut pieces = Vec::from_iter(patterns.first().map(|_| Piece::Text("(! ".into())));
        for &term in &shared {
            let opening = Piece::Text(format!("(let ((l!{} ", term.index()));
            pieces.extend([
                opening,
                Piece::Spelt(term),
                Piece::Text(")) ".into()),
                Piece::Name(term),
            ]);
        }
        pieces.extend([Piece::Term(body), Piece::Text(")".repeat(shared.len()))]);
        pieces.extend(shared.into_iter().map(Piece::Forget));
        for &pattern in patterns {
            pieces.extend([Piece::Text(" :pattern ".into()), Piece::Term(pattern)]);
        }
        pieces.extend(patterns.first().map(|_| Piece::Text(")".into())));
        pieces
    }
}

impl Terms {
    /// A term as one expression, with the script's own names. For a function's lambda it is the
    /// body alone, whose parameters are `x!0`, `x!1` and so on. In place of more than 64 MB, it
    /// gives an expression that no solver takes.
    pub fn show(&self, term: Term) -> String {
        self.show_beside(term, &|_| false)
    }

    /// Like [`Terms::show`], for a reader who has symbols of some names.
    #[doc(hidden)]
    pub fn show_beside(&self, term: Term, is_taken: &dyn Fn(&str) -> bool) -> String {
        self.show_within(term, MAX_BYTES, is_taken).unwrap_or_else(|| OMITTED.to_owned())
    }

    /// Like [`Terms::show_beside`], but `None` if the text would take more than about `bytes`.
    #[doc(hidden)]
    pub fn show_within(
        &self,
        term: Term,
        bytes: usize,
        is_taken: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        let is_function = self.op(term) == Op::Lambda && self.sort(term).array_parts().is_none();
        let (parameters, root) = if is_function { self.binding(term) } else { (&[][..], term) };
        let outside = |leaf: Term| {
            let name = self.name(leaf).map(|name| fpria_smtlib::quote_symbol(name).into_owned());
            name.or_else(|| Some(self.value(leaf)?.to_string()))
        };
        Nested { terms: self, sorts: &SortNames::default(), outside, parameters, is_taken }
            .print_within(root, bytes)
    }
}
