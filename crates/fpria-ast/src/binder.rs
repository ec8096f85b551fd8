//! Quantifiers and lambdas, and substituting below them.
//!
//! A binder's arguments are its variables, any patterns, and its body. Its variables are newer than
//! those of every binder around it, and a substitution renames the binders that it passes, so
//! nothing is ever captured.

use crate::terms::Arguments;
use crate::{Op, Sort, Term, TermMap, Terms, Value};
use rustc_hash::FxHashSet;

impl Terms {
    /// A binder's variables and body.
    ///
    /// # Panics
    /// If the term has no arguments.
    pub fn binding(&self, binder: Term) -> (&[Term], Term) {
        let (&body, rest) = self.arguments(binder).split_last().expect("a binder has a body");
        (&rest[..rest.iter().take_while(|&&each| self.op(each) == Op::Bound).count()], body)
    }

    /// The terms of each of a quantifier's patterns.
    pub fn patterns(&self, quantifier: Term) -> impl Iterator<Item = &[Term]> {
        let arguments = self.arguments(quantifier).iter();
        arguments.filter(|&&each| self.op(each) == Op::Pattern).map(|&each| self.arguments(each))
    }

    /// The function of these bound variables that gives `body`.
    pub fn function_of(&mut self, parameters: &[Term], body: Term) -> Term {
        let sorts: Vec<Sort> = parameters.iter().map(|&each| self.sort(each)).collect();
        let sort = Sort::function(&sorts, self.sort(body));
        self.intern(Op::Lambda, &[parameters, &[body]].concat(), sort)
    }

    /// A binder's body, simplified, with these terms for its variables.
    pub fn instance(&mut self, binder: Term, values: &[Term]) -> Term {
        let (variables, body) = self.binding(binder);
        let images = variables.iter().copied().zip(values.iter().copied()).collect();
        self.substitute_by(body, images, Self::rewrite)
    }

    /// `root` with terms of the same sorts for some terms, and otherwise as it is.
    pub fn substitute(&mut self, root: Term, images: TermMap<Term>) -> Term {
        self.substitute_by(root, images, Self::intern)
    }

    fn substitute_by(
        &mut self,
        root: Term,
        mut images: TermMap<Term>,
        make: fn(&mut Self, Op, &[Term], Sort) -> Term,
    ) -> Term {
        let region = if images.keys().all(|&key| self.op(key) == Op::Bound) {
            self.open_terms(root)
        } else {
            self.reachable(&[root])
        };
        let binders = region.iter().filter(|&&each| self.op(each).is_binder());
        let mut inner: Vec<Term> = binders.flat_map(|&it| self.binding(it).0).copied().collect();
        inner.sort_unstable();
        for variable in inner {
            images.insert(variable, self.bound_like(variable));
        }
        for term in region {
            if self.is_stopped() {
                return self.variable("stopped", self.sort(root));
            }
            let arguments: Arguments =
                self.arguments(term).iter().map(|each| *images.get(each).unwrap_or(each)).collect();
            if !arguments.is_empty() && !images.contains_key(&term) {
                images.insert(term, make(self, self.op(term), &arguments, self.sort(term)));
            }
        }
        *images.get(&root).unwrap_or(&root)
    }

    /// The open terms below `root`, children first. The time does not depend on the pool's size.
    pub fn open_terms(&self, root: Term) -> Vec<Term> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![root]);
        while let Some(term) = pending.pop() {
            if self.is_open(term) && seen.insert(term) {
                pending.extend_from_slice(self.arguments(term));
            }
        }
        let mut found = Vec::from_iter(seen);
        found.sort_unstable();
        found
    }

    /// A table or a datatype's value as a term.
    pub(crate) fn spell_value(&mut self, value: &Value) -> Option<Term> {
        let (sort, table) = match (value.sort(), value) {
            (sort, Value::Table(_) | Value::Data(_)) if self.is_stopped() => {
                return Some(self.variable("stopped", sort));
            }
            (Sort::Compound(sort), Value::Table(table)) => (sort, table),
            (sort, Value::Data(data)) => {
                let fields: Vec<_> =
                    data.fields().iter().map(|field| self.constant(field.clone())).collect();
                return Some(self.intern(data.op(), &fields, sort));
            }
            _ => return None,
        };
        let (default, whole) = (self.constant(table.default().clone()), value.sort());
        if whole.array_parts().is_some() {
            let base = self.intern(Op::ConstArray(sort), &[default], whole);
            return Some(table.ordered().into_iter().fold(base, |array, (key, element)| {
                let [index, element] = [&key[0], element].map(|each| self.constant(each.clone()));
                self.intern(Op::Store, &[array, index, element], whole)
            }));
        }
        let parameters: Vec<Term> = whole.signature()?.0.iter().map(|&it| self.bound(it)).collect();
        let body = self.case_split(&parameters, table.ordered(), default);
        Some(self.function_of(&parameters, body))
    }

    /// The value of the case whose key `subjects` equal, or else `default`.
    pub fn case_split<'v>(
        &mut self,
        subjects: &[Term],
        cases: impl IntoIterator<Item = (&'v [Value], &'v Value)>,
        default: Term,
    ) -> Term {
        cases.into_iter().fold(default, |otherwise, (key, result)| {
            let test = |(&subject, part): (&Term, &Value)| {
                let part = self.constant(part.clone());
                self.build(Op::Eq, &[subject, part])
            };
            let tests: Vec<Term> = subjects.iter().zip(key).map(test).collect();
            let arguments = [self.build(Op::And, &tests), self.constant(result.clone()), otherwise];
            self.build(Op::Ite, &arguments)
        })
    }
}
