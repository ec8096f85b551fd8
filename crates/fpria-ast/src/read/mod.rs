//! From S-expressions to sorts and terms: the names in scope, and the commands that add to them.

mod binders;
mod call;
mod datatypes;
mod declare;
mod derived;
mod literal;
mod meanings;
mod members;
mod model;
mod overloads;
mod rules;
mod sorts;
mod term;
mod theories;

use crate::{Op, Sort, SortError, Term, Terms, Value};
use fpria_smtlib::{Error, Expr, excerpt};
use meanings::{Alias, Member, Symbol};
use rustc_hash::FxHashMap;

/// One change to a scope, kept so that it can be undone.
#[derive(Clone, Debug)]
enum Change {
    Declared(String, Term),
    /// A declaration took another's place among its namesakes.
    Redeclared {
        name: String,
        place: usize,
        old: Term,
        new: Term,
    },
    Named(String, Term),
    /// A label of Z3, and the truth value for which it is reported.
    Label(String, Term, bool),
    Defined(String),
    Recursive(String, Term),
    /// A variable of `declare-var`.
    Universal(String),
    DefinedSort(String),
    Member(String),
    /// What a recursive definition says, or why it was refused.
    Axiom(Result<Term, Error>),
    Refused(String),
}

/// A state of a [`Scope`] to come back to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark(usize);

/// The names that a script has declared or defined. They win over those of the theories.
///
/// After an error the scope is as it was, except that it remembers the names of a declaration that
/// was [refused](Error::is_refusal), so that a term which uses one is refused too.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    symbols: FxHashMap<String, Symbol>,
    /// Later symbols of the same names, which take other sorts.
    overloads: FxHashMap<String, Vec<Symbol>>,
    sorts: FxHashMap<String, Alias>,
    /// Constructors and selectors. Several datatypes may share a name.
    members: FxHashMap<String, Vec<Member>>,
    /// An entry for each refused command that would have introduced the name.
    refused: FxHashMap<String, Vec<()>>,
    changes: Vec<Change>,
    /// The variables of `declare-var`, in order.
    universals: Vec<Term>,
    numerals_are_real: bool,
    may_redeclare: bool,
}

pub(crate) fn is_predefined(name: &str) -> bool {
    Op::from_name(name).is_some() || literal::named(name).is_some()
}

pub(crate) fn is_indexed(name: &str) -> bool {
    literal::indexed_form(name).is_some()
}

/// The value of a closed term, such as one in another solver's model.
pub fn read_value(expr: Expr<'_>) -> Result<Value, Error> {
    let mut terms = Terms::default();
    let term = Scope::default().term(&mut terms, expr)?;
    // What a result such as `(/ 1 0)` is in that model is not known here.
    let mut model = crate::Model::default();
    model.mark_partial();
    model.evaluate(&terms, term).map_err(|_| expr.expected("a value"))
}

/// Leaves no empty list behind, so that a long session does not grow.
fn pop_entry<T>(lists: &mut FxHashMap<String, Vec<T>>, name: &str) -> Option<T> {
    let list = lists.get_mut(name)?;
    let last = list.pop();
    if list.is_empty() {
        lists.remove(name);
    }
    last
}

impl SortError {
    fn at(self, expr: Expr<'_>) -> Error {
        expr.error(self.to_string()).refusing_if(self.is_refusal)
    }
}

impl Scope {
    /// Declares a variable without any text. Returns `None` if the name is taken.
    pub fn declare_variable(&mut self, terms: &mut Terms, name: &str, sort: Sort) -> Option<Term> {
        let variable = (!self.symbols.contains_key(name)).then(|| terms.variable(name, sort))?;
        self.symbols.insert(name.to_owned(), Symbol::Term(variable));
        self.changes.push(Change::Declared(name.to_owned(), variable));
        Some(variable)
    }

    /// Has every term that uses this name refused.
    #[deprecated(note = "every theory has terms now; use `Scope::declare`")]
    pub fn declare_foreign(&mut self, name: Expr<'_>) -> Result<(), Error> {
        self.vacant(name).map(|name| self.refuse(name))
    }

    /// Reads a term.
    pub fn term(&mut self, terms: &mut Terms, expr: Expr<'_>) -> Result<Term, Error> {
        self.read_closed(terms, expr, None)
    }

    /// Reads a term that must be Boolean.
    pub fn formula(&mut self, terms: &mut Terms, expr: Expr<'_>) -> Result<Term, Error> {
        self.read_closed(terms, expr, Some(Sort::Bool))
            .inspect_err(|error| self.refuse_names(error, declare::annotated_names(expr)))
    }

    fn read_closed(
        &mut self,
        terms: &mut Terms,
        expr: Expr<'_>,
        sort: Option<Sort>,
    ) -> Result<Term, Error> {
        self.atomically(|scope| {
            let term = term::read(scope, terms, &[], expr, sort)?;
            scope.ensure_closed(terms, term, expr)
        })
    }

    /// The term that a name stands for.
    pub fn lookup(&self, name: &str) -> Option<Term> {
        self.namesakes(name).find_map(Symbol::term)
    }

    /// Whether the script has anything of this name that can be applied.
    #[doc(hidden)]
    pub fn has_name(&self, name: &str) -> bool {
        self.symbols.contains_key(name) || self.is_member(name)
    }

    /// The declared variables, in order. A function is a variable of a function sort.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Term)> {
        self.changes.iter().filter_map(|change| match change {
            Change::Declared(name, term) | Change::Redeclared { name, new: term, .. } => {
                Some((name.as_str(), *term))
            }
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

    /// The formulas with `:lblpos` or `:lblneg`: the label as written, and the truth value it marks.
    pub fn labels(&self) -> impl Iterator<Item = (&str, Term, bool)> {
        self.changes.iter().filter_map(|change| match change {
            Change::Label(name, term, truth) => Some((name.as_str(), *term, *truth)),
            _ => None,
        })
    }

    /// What each recursive definition asserts, used or not, or why it was refused.
    pub fn axioms(&self) -> impl Iterator<Item = Result<Term, &Error>> {
        self.changes.iter().filter_map(|change| match change {
            Change::Axiom(axiom) => Some(axiom.as_ref().copied()),
            _ => None,
        })
    }

    /// The symbols that the [axioms](Scope::axioms) define.
    #[doc(hidden)]
    pub fn recursive_symbols(&self) -> impl Iterator<Item = Term> {
        self.changes.iter().filter_map(|change| match change {
            Change::Recursive(_, symbol) => Some(*symbol),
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
                Change::Declared(name, _)
                | Change::Named(name, _)
                | Change::Defined(name)
                | Change::Recursive(name, _) => {
                    pop_entry(&mut self.overloads, &name).or_else(|| self.symbols.remove(&name));
                }
                Change::Universal(name) => {
                    drop((self.symbols.remove(&name), self.universals.pop()))
                }
                Change::Redeclared { name, place, old, .. } => self.replace(&name, place, old),
                Change::DefinedSort(name) => drop(self.sorts.remove(&name)),
                Change::Member(name) => drop(pop_entry(&mut self.members, &name)),
                Change::Refused(name) => drop(pop_entry(&mut self.refused, &name)),
                Change::Axiom(_) | Change::Label(..) => {}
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

    fn vacant<'a>(&self, name: Expr<'a>) -> Result<&'a str, Error> {
        let text = name.symbol().ok_or_else(|| name.expected("a name"))?;
        if self.symbols.contains_key(text) || matches!(text, "true" | "false") {
            return Err(name.error(format!("`{}` is already declared", excerpt(text))));
        }
        Ok(text)
    }

    fn bind(
        &mut self,
        name: Expr<'_>,
        symbol: Symbol,
        change: impl FnOnce(String) -> Change,
    ) -> Result<(), Error> {
        let text = self.vacant(name)?;
        self.symbols.insert(text.to_owned(), symbol);
        self.changes.push(change(text.to_owned()));
        Ok(())
    }

    /// Like [`Scope::bind`], but the name may be taken by symbols with other parameters.
    fn overload(
        &mut self,
        terms: &Terms,
        name: Expr<'_>,
        symbol: Symbol,
        change: impl FnOnce(String) -> Change,
    ) -> Result<(), Error> {
        let text = name.symbol().unwrap_or_default();
        if !self.symbols.contains_key(text) || self.rival(terms, text, &symbol).is_some() {
            return self.bind(name, symbol, change);
        }
        self.overloads.entry(text.to_owned()).or_default().push(symbol);
        self.changes.push(change(text.to_owned()));
        Ok(())
    }

    /// The namesake with the same parameters, and its place among them all.
    fn rival(&self, terms: &Terms, name: &str, symbol: &Symbol) -> Option<(usize, &Symbol)> {
        let mut namesakes = self.namesakes(name).enumerate();
        namesakes.find(|(_, other)| other.parameter_sorts(terms) == symbol.parameter_sorts(terms))
    }

    fn replace(&mut self, name: &str, place: usize, term: Term) {
        let later = self.overloads.get_mut(name).into_iter().flatten();
        if let Some(symbol) = self.symbols.get_mut(name).into_iter().chain(later).nth(place) {
            *symbol = Symbol::Term(term);
        }
    }

    fn namesakes(&self, name: &str) -> impl Iterator<Item = &Symbol> {
        let later = std::iter::once_with(move || self.overloads.get(name));
        self.symbols.get(name).into_iter().chain(later.flatten().flatten())
    }

    fn refuse(&mut self, name: &str) {
        self.refused.entry(name.to_owned()).or_default().push(());
        self.changes.push(Change::Refused(name.to_owned()));
    }

    fn refuse_names<'a>(&mut self, error: &Error, names: impl IntoIterator<Item = Expr<'a>>) {
        if error.is_refusal() {
            names.into_iter().filter_map(Expr::symbol).for_each(|name| self.refuse(name));
        }
    }

    /// Fails if `name` belongs to a declaration that was refused.
    fn ensure_accepted(&self, expr: Expr<'_>, name: &str) -> Result<(), Error> {
        match self.refused.get(name) {
            Some(_) => {
                Err(expr.unsupported(format!("the declaration of `{}` was refused", excerpt(name))))
            }
            _ => Ok(()),
        }
    }
}
