//! Terms from SMT-LIB text.

use crate::error::error;
use crate::interrupt::interruptibly;
use crate::pool::with_pool;
use crate::sort::PySort;
use crate::term::PyTerm;
use crate::writer::original_name;
use fpria_ast::{Scope, Term, TermMap, Terms};
use fpria_smtlib::{Command, Error, Expr};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// What a script says of a term: `assert`, `declare`, `minimize`, `maximize`, or `define` for the
/// axiom of a recursive function.
type Statement = (&'static str, Term);

/// The names that scripts have declared and defined, in a pool of their own.
#[pyclass(module = "fpria._native")]
#[derive(Clone)]
pub struct Reader {
    scope: Scope,
    terms: Terms,
    /// What Python calls the variables that it shared, and the recursive functions.
    python_names: TermMap<String>,
}

impl Reader {
    fn take(&mut self, expr: Expr<'_>, command: Command<'_>) -> Result<Vec<Statement>, Error> {
        let (scope, terms) = (&mut self.scope, &mut self.terms);
        Ok(match command {
            Command::Assert(formula) => vec![("assert", scope.formula(terms, formula)?)],
            Command::Rule(formula) => vec![("assert", scope.rule(terms, formula)?)],
            Command::Minimize(term) => vec![("minimize", scope.term(terms, term)?)],
            Command::Maximize(term) => vec![("maximize", scope.term(terms, term)?)],
            Command::Push(_)
            | Command::Pop(_)
            | Command::Reset
            | Command::ResetAssertions
            | Command::Query(..) => {
                return Err(expr.expected("a declaration or an assertion"));
            }
            Command::DeclareFun { .. } | Command::DeclareRel { .. } => {
                scope.declare(terms, &command)?;
                Vec::from_iter(scope.latest_variable().map(|symbol| ("declare", symbol)))
            }
            Command::DeclareRecursive(_) => {
                let known = scope.axioms().count();
                scope.declare(terms, &command)?;
                let statement = |it: Result<_, &Error>| Ok(("define", it.map_err(Error::clone)?));
                scope.axioms().skip(known).map(statement).collect::<Result<_, Error>>()?
            }
            // Other scripts and Python's own terms share the solver, so a logic changes nothing.
            Command::SetLogic(_) => Vec::new(),
            _ => scope.declare(terms, &command).map(|_| Vec::new())?,
        })
    }

    /// Fails if the script tells apart two symbols that have one name in Python.
    fn ensure_apart(&self, statements: &[Statement]) -> PyResult<()> {
        let declared = statements.iter().filter(|it| it.0 == "declare");
        let mut seen = FxHashMap::default();
        for name in declared.filter_map(|it| self.terms.name(it.1)) {
            if let Some(other) = seen.insert(original_name(name), name).filter(|&it| it != name) {
                return Err(error(format!("`|{other}|` and `|{name}|` are one name in Python")));
            }
        }
        Ok(())
    }

    fn python_name(&self, variable: Term) -> Option<&str> {
        let given = self.python_names.get(&variable).map(String::as_str);
        given.or_else(|| self.terms.name(variable).map(original_name))
    }
}

#[pymethods]
impl Reader {
    #[new]
    fn new() -> Self {
        let python_names = TermMap::default();
        Self { scope: Scope::shared(), terms: Terms::as_written(), python_names }
    }

    fn copy(&self) -> Self {
        self.clone()
    }

    fn share_sort(&mut self, name: &str, sort: PySort) {
        self.scope.share_sort(name, sort.0);
    }

    fn share_symbol(&mut self, name: &str, symbol: &PyTerm) -> PyResult<()> {
        let own = symbol.name().ok_or_else(|| error("expected a declared constant or function"))?;
        let variable = self.terms.variable(name, symbol.0.sort);
        self.scope.share_term(&self.terms, name, variable);
        self.python_names.insert(variable, own);
        Ok(())
    }

    /// `unique` names each recursive function. After an error, nothing of the script has been kept.
    fn read(
        &mut self,
        script: &str,
        unique: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<(&'static str, PyTerm)>> {
        let (mark, length) = (self.scope.mark(), self.terms.len());
        let statements = interruptibly(unique.py(), |watch| {
            self.terms.supervise(Some(watch.clone()));
            let mut statements = Vec::new();
            for tree in fpria_smtlib::Reader::new(script.as_bytes()).take_while(|_| !watch.poll()) {
                let tree = tree.map_err(error)?;
                let command = Command::parse(tree.root()).map_err(error)?;
                if matches!(command, Command::Exit) {
                    break;
                }
                statements.extend(self.take(tree.root(), command).map_err(error)?);
            }
            self.ensure_apart(&statements).map(|()| statements)
        });
        self.terms.supervise(None);
        let statements = statements.and_then(|statements| {
            for symbol in self.scope.recursive_symbols() {
                if let Entry::Vacant(entry) = self.python_names.entry(symbol) {
                    entry.insert(unique.call1((self.terms.name(symbol),))?.extract()?);
                }
            }
            Ok(statements)
        });
        let statements = statements.inspect_err(|_| self.scope.restore(mark))?;
        let (commands, roots): (Vec<_>, Vec<_>) = statements.into_iter().unzip();
        let handles = with_pool(|pool| pool.adopt(&self.terms, &roots, |it| self.python_name(it)));
        // Without a new name, nothing here refers to the new terms.
        if self.scope.mark() == mark {
            self.terms.truncate(length);
        }
        Ok(commands.into_iter().zip(handles.into_iter().map(PyTerm)).collect())
    }
}

/// A file's text, from any encoding that the reader takes.
#[pyfunction]
pub fn decode(data: &[u8]) -> String {
    fpria_smtlib::as_text(fpria_smtlib::decode(data))
}
