//! A model, which knows its symbols by name and sort, and so needs nothing of the pool.

use crate::error::error;
use crate::excerpt::Excerpt;
use crate::interrupt::interruptibly;
use crate::pool::{Handle, Snapshot};
use crate::simplify::simplify;
use crate::sort::PySort;
use crate::term::PyTerm;
use fpria::Options;
use fpria::pooled::{Meaning, Valuation};
use fpria_ast::{Op, Sort, Term, TermMap, Terms, Value, Watch};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;
use std::slice::from_ref;

type Symbol = (String, Sort);

#[pyclass(module = "fpria._native", frozen)]
pub struct Model {
    valuation: Valuation,
    /// Each symbol's number at the check. They ascend from left to right.
    symbols: FxHashMap<Symbol, Term>,
    /// The formulas and their numbers at the check, if the evaluator may not tell that they hold.
    formulas: (Vec<Handle>, Vec<Term>),
    options: Options,
}

fn symbol(terms: &Terms, variable: Term) -> Symbol {
    (terms.name(variable).unwrap_or_default().to_owned(), terms.sort(variable))
}

fn as_term(terms: &mut Terms, meaning: Meaning) -> Term {
    match meaning {
        Meaning::Value(value) => terms.constant(value),
        Meaning::Expression(source, root) => terms.import(&source, &[root])[&root],
    }
}

impl Model {
    /// The excerpt's first roots are those of `formulas`.
    pub fn new(
        valuation: Valuation,
        checked: &Excerpt,
        formulas: &[Handle],
        options: Options,
    ) -> Self {
        let terms = &checked.terms;
        let is_opaque = terms.iter().any(|it| matches!(terms.op(it), Op::Bound | Op::Other(_)));
        let count = if is_opaque { formulas.len() } else { 0 };
        Self {
            valuation,
            symbols: checked.symbols.iter().map(|&it| (symbol(terms, it), it)).collect(),
            formulas: (formulas[..count].to_vec(), checked.roots[..count].to_vec()),
            options,
        }
    }

    fn number(&self, symbol: &PyTerm) -> Option<Term> {
        self.symbols.get(&(symbol.name()?, symbol.0.sort)).copied()
    }

    fn meanings(&self, excerpt: &Excerpt, asked: &[Term], watch: &Watch) -> PyResult<Vec<Meaning>> {
        let number = |&it: &Term| Some((it, *self.symbols.get(&symbol(&excerpt.terms, it))?));
        let mut numbers: TermMap<Term> = excerpt.symbols.iter().filter_map(number).collect();
        let formulas = excerpt.landmarks.iter().zip(&self.formulas.1);
        for (copy, &then) in formulas {
            let is_compound = |&it: &Term| !excerpt.terms.arguments(it).is_empty();
            numbers.extend(copy.filter(is_compound).map(|copy| (copy, then)));
        }
        let mut options = self.options.clone();
        options.watch = Some(watch.clone());
        let inquiry = self.valuation.pose(&excerpt.terms, asked, |it| numbers.get(&it).copied());
        let explain = |cause| error(format!("the model gives this no value: {cause}"));
        inquiry.meanings(&options).into_iter().map(|it| it.map_err(explain)).collect()
    }

    fn meaning(&self, python: Python<'_>, term: &PyTerm) -> PyResult<Meaning> {
        let snapshot = term.snapshot(python, &self.formulas.0);
        interruptibly(python, |watch| {
            let excerpt = Excerpt::for_engines(snapshot, watch)?;
            Ok(self.meanings(&excerpt, &excerpt.roots, watch)?.remove(0))
        })
    }

    fn in_part(&self, term: Snapshot, kept: &[Symbol], watch: &Watch) -> PyResult<(Terms, Term)> {
        let excerpt = Excerpt::for_rewrites(term, watch)?;
        let mut asked = excerpt.symbols.clone();
        asked.retain(|&it| !kept.contains(&symbol(&excerpt.terms, it)));
        let meanings = self.meanings(&excerpt, &asked, watch)?;
        let Excerpt { mut terms, roots, .. } = excerpt;
        let images = meanings.into_iter().map(|it| as_term(&mut terms, it));
        let images = asked.into_iter().zip(images).collect();
        let root = terms.substitute(roots[0], images);
        simplify(&mut terms, root).map(|root| (terms, root))
    }
}

#[pymethods]
impl Model {
    /// A predicate's invariant as text to read.
    fn invariant(&self, predicate: &PyTerm) -> Option<String> {
        let (terms, lambda) = self.valuation.invariant(self.number(predicate)?)?;
        terms.show_readably(lambda, &terms.parameter_names(lambda, &|_| false), 0, &|_| false)
    }

    fn symbols(&self) -> Vec<PyTerm> {
        let mut symbols = Vec::from_iter(&self.symbols);
        symbols.sort_unstable_by_key(|entry| entry.1);
        symbols.into_iter().map(|((name, sort), _)| PyTerm::symbol(name, PySort(*sort))).collect()
    }

    fn has(&self, symbol: &PyTerm) -> bool {
        self.number(symbol).is_some()
    }

    /// The term's value, or if some symbols are to be `kept`, what is left of it. Any other symbol
    /// that the check did not have may be anything, and gets its sort's simplest value.
    fn evaluate(&self, python: Python<'_>, term: &PyTerm, kept: Vec<PyTerm>) -> PyResult<PyTerm> {
        if let Some(value) = self.number(term).and_then(|it| self.valuation.value_at_hand(it)) {
            return Ok(PyTerm::constant(value.clone()));
        }
        if kept.is_empty() {
            return Ok(match self.meaning(python, term)? {
                Meaning::Value(value) => PyTerm::constant(value),
                Meaning::Expression(terms, root) => PyTerm::adopt(&terms, root),
            });
        }
        let kept = Vec::from_iter(kept.iter().filter_map(|it| Some((it.name()?, it.0.sort))));
        let snapshot = term.snapshot(python, &[]);
        let (terms, root) = interruptibly(python, |watch| self.in_part(snapshot, &kept, watch))?;
        Ok(PyTerm::adopt(&terms, root))
    }

    /// A function's entries, each as its arguments and its result, and its result for any other
    /// arguments as a term of the `parameters`.
    fn table(
        &self,
        python: Python<'_>,
        function: &PyTerm,
        parameters: Vec<PyTerm>,
    ) -> PyResult<(Vec<Vec<PyTerm>>, PyTerm)> {
        let meaning = self.meaning(python, function)?;
        if let Meaning::Value(Value::Table(table)) = &meaning {
            let mut rows =
                Vec::from_iter(table.exceptions().map(|(key, it)| [key, from_ref(it)].concat()));
            rows.sort_by_cached_key(|row| {
                Vec::from_iter(row.iter().map(|it| (it.to_rational(), it.to_string())))
            });
            let rows = rows.into_iter().map(|row| row.into_iter().map(PyTerm::constant).collect());
            return Ok((rows.collect(), PyTerm::constant(table.default().clone())));
        }
        let mut terms = Terms::default();
        let mut parts = vec![as_term(&mut terms, meaning)];
        for parameter in parameters {
            parts.push(terms.variable(&parameter.name().unwrap_or_default(), parameter.0.sort));
        }
        let call = terms.apply(Op::Apply, &parts).map_err(error)?;
        let body = terms.rebuild(call, |part| part);
        Ok((Vec::new(), PyTerm::adopt(&terms, body)))
    }
}
