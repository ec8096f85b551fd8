//! From S-expressions to sorts and terms: the names in scope, and the commands that add to them.

mod literal;
mod sorts;
mod term;

use crate::{Op, Sort, Term, Terms, Value};
use fpria_float::RoundingMode;
use fpria_smtlib::{Command, Error, ErrorKind, Expr, List, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};
use sorts::Alias;

#[derive(Clone, Debug)]
enum Symbol {
    Term(Term),
    /// A `define-fun` with parameters. `order` lists the terms of the body that depend on them.
    Macro {
        parameters: Vec<Term>,
        order: Vec<Term>,
        body: Term,
    },
    /// Something of a theory that has no terms here.
    Foreign,
}

/// One change to a scope, kept so that it can be undone.
#[derive(Clone, Debug)]
enum Change {
    Declared(String, Term),
    Named(String, Term),
    Defined(String),
    DefinedSort(String),
    Mentioned(String),
}

/// A state of a [`Scope`] to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark(usize);

/// The names that a script has declared or defined.
///
/// Arrays, functions, datatypes and quantifiers can be declared, but a term that uses them is an
/// error of the kind [`ErrorKind::Foreign`]. After any error the scope is as it was.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    symbols: FxHashMap<String, Symbol>,
    sorts: FxHashMap<String, Alias>,
    /// Every name inside a declaration of datatypes or recursive functions.
    mentioned: FxHashSet<String>,
    changes: Vec<Change>,
    numerals_are_real: bool,
}

pub(crate) fn is_predefined(name: &str) -> bool {
    Op::from_name(name).is_some() || literal::named(name).is_some()
}

/// The value of a closed term, such as one in another solver's model.
pub fn read_value(expr: Expr<'_>) -> Result<Value, Error> {
    let mut terms = Terms::default();
    let term = Scope::default().term(&mut terms, expr)?;
    crate::Model::default().evaluate(&terms, term).map_err(|error| expr.error(error.to_string()))
}

fn foreign(expr: Expr<'_>) -> Error {
    let message = format!(
        "`{}` is outside the theories of floats, bit-vectors and arithmetic",
        excerpt(expr.text())
    );
    expr.error(message).of_kind(ErrorKind::Foreign)
}

fn unless_foreign<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(error) if error.kind == ErrorKind::Foreign => Ok(None),
        other => other.map(Some),
    }
}

impl Scope {
    /// Carries out a command that declares or defines something, or sets the logic. Returns whether
    /// it was one.
    pub fn declare(&mut self, terms: &mut Terms, command: &Command<'_>) -> Result<bool, Error> {
        self.atomically(|scope| {
            match command {
                Command::SetLogic(logic) => {
                    scope.numerals_are_real =
                        ["LRA", "NRA", "RDL"].iter().any(|reals| logic.ends_with(reals));
                }
                Command::DeclareFun { name, parameters, sort } => {
                    scope.declare_function(terms, *name, parameters, *sort)?
                }
                Command::DefineFun { name, parameters, sort, body } => {
                    let symbol = unless_foreign(scope.definition(terms, parameters, *sort, *body))?;
                    scope.bind(*name, symbol.unwrap_or(Symbol::Foreign), Change::Defined)?;
                }
                Command::DeclareSort { name } => scope.bind_sort(*name, Alias::Foreign)?,
                Command::DefineSort { name, parameters, body } => {
                    let alias = unless_foreign(scope.alias(parameters, *body))?;
                    scope.bind_sort(*name, alias.unwrap_or(Alias::Foreign))?;
                }
                Command::DeclareRecursive(contents) => scope.mention(contents.clone()),
                _ => return Ok(false),
            }
            Ok(true)
        })
    }

    /// Declares a variable without any text. Returns `None` if the name is taken.
    pub fn declare_variable(&mut self, terms: &mut Terms, name: &str, sort: Sort) -> Option<Term> {
        let variable = (!self.symbols.contains_key(name)).then(|| terms.variable(name, sort))?;
        self.symbols.insert(name.to_owned(), Symbol::Term(variable));
        self.changes.push(Change::Declared(name.to_owned(), variable));
        Some(variable)
    }

    /// Declares a name for something that has no term here.
    pub fn declare_foreign(&mut self, name: Expr<'_>) -> Result<(), Error> {
        self.bind(name, Symbol::Foreign, Change::Defined)
    }

    /// Reads a term.
    pub fn term(&mut self, terms: &mut Terms, expr: Expr<'_>) -> Result<Term, Error> {
        self.atomically(|scope| term::read(scope, terms, &[], expr, None))
    }

    /// Reads a term that must be Boolean.
    pub fn formula(&mut self, terms: &mut Terms, expr: Expr<'_>) -> Result<Term, Error> {
        self.atomically(|scope| term::read(scope, terms, &[], expr, Some(Sort::Bool)))
    }

    /// The term that a name stands for.
    pub fn lookup(&self, name: &str) -> Option<Term> {
        if let Symbol::Term(term) = self.symbols.get(name)? { Some(*term) } else { None }
    }

    /// The declared variables, in order.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Term)> {
        self.changes.iter().filter_map(|change| match change {
            Change::Declared(name, term) => Some((name.as_str(), *term)),
            _ => None,
        })
    }

    /// The terms with a `:named` annotation, in order.
    pub fn named_terms(&self) -> impl Iterator<Item = (&str, Term)> {
        self.changes.iter().filter_map(|change| match change {
            Change::Named(name, term) => Some((name.as_str(), *term)),
            _ => None,
        })
    }

    /// The present state.
    pub fn mark(&self) -> Mark {
        Mark(self.changes.len())
    }

    /// Forgets every name that came after `mark`.
    pub fn restore(&mut self, mark: Mark) {
        for change in self.changes.split_off(mark.0.min(self.changes.len())) {
            match change {
                Change::Declared(name, _) | Change::Named(name, _) | Change::Defined(name) => {
                    drop(self.symbols.remove(&name))
                }
                Change::DefinedSort(name) => drop(self.sorts.remove(&name)),
                Change::Mentioned(name) => drop(self.mentioned.remove(&name)),
            }
        }
    }

    fn atomically<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mark = self.mark();
        step(self).inspect_err(|_| self.restore(mark))
    }

    fn bind(
        &mut self,
        name: Expr<'_>,
        symbol: Symbol,
        change: impl FnOnce(String) -> Change,
    ) -> Result<(), Error> {
        let text = name.symbol().ok_or_else(|| name.expected("a name"))?;
        if self.symbols.contains_key(text)
            || matches!(text, "true" | "false")
            || RoundingMode::from_name(text).is_some()
        {
            return Err(name.error(format!("`{}` is already declared", excerpt(text))));
        }
        self.symbols.insert(text.to_owned(), symbol);
        self.changes.push(change(text.to_owned()));
        Ok(())
    }

    fn declare_function(
        &mut self,
        terms: &mut Terms,
        name: Expr<'_>,
        parameters: &[Expr<'_>],
        sort: Expr<'_>,
    ) -> Result<(), Error> {
        for &parameter in parameters {
            unless_foreign(self.sort(parameter))?;
        }
        match unless_foreign(self.sort(sort))? {
            Some(sort) if parameters.is_empty() => {
                let variable = terms.variable(name.symbol().unwrap_or_default(), sort);
                self.bind(name, Symbol::Term(variable), |name| Change::Declared(name, variable))
            }
            _ => self.declare_foreign(name),
        }
    }

    fn definition(
        &mut self,
        terms: &mut Terms,
        parameters: &[[Expr<'_>; 2]],
        sort: Expr<'_>,
        body: Expr<'_>,
    ) -> Result<Symbol, Error> {
        let mut locals = Vec::new();
        for &[name, sort] in parameters {
            let name = name.symbol().unwrap_or_default();
            locals.push((name, terms.variable(name, self.sort(sort)?)));
        }
        let sort = self.sort(sort)?;
        let body = term::read(self, terms, &locals, body, Some(sort))?;
        let parameters: Vec<Term> = locals.iter().map(|local| local.1).collect();
        let Some(&last) = parameters.last() else { return Ok(Symbol::Term(body)) };
        // Whatever is older than the parameters cannot depend on them.
        Ok(Symbol::Macro {
            order: terms.reachable_where(&[body], |term| term > last),
            parameters,
            body,
        })
    }

    fn mention(&mut self, contents: List<'_>) {
        let mut pending: Vec<Expr<'_>> = contents.collect();
        while let Some(expr) = pending.pop() {
            pending.extend(expr.list().into_iter().flatten());
            if let Some(name) = expr.symbol()
                && self.mentioned.insert(name.to_owned())
            {
                self.changes.push(Change::Mentioned(name.to_owned()));
            }
        }
    }
}
