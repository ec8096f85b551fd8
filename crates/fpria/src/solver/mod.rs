//! The assertion stack, and checking it.

mod decide;
mod functions;
mod values;

use crate::any_rounding::Freed;
use crate::limits::Limits;
use crate::pooled::Checker;
use crate::{Error, Function, Op, Options, Sort, Term, Value};
use fpria_ast::{Mark, Scope, Terms};
use fpria_smtlib::{Command, Reader};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Declarations, a stack of assertions, and the engines to decide them.
#[derive(Debug, Default)]
pub struct Solver {
    /// The settings, which may be changed between checks.
    pub options: Options,
    /// Shared with the queries that were read into it.
    pub(crate) terms: Arc<Terms>,
    pub(crate) scope: Scope,
    pub(crate) assertions: Vec<Term>,
    levels: Vec<(Mark, usize)>,
    freed: Freed,
    /// For a function, the bits of its ulps and a signature: the unknown that stands for its errors.
    drifts: FxHashMap<(Function, u64, Sort), Term>,
    checker: Checker,
}

impl Solver {
    /// A solver without declarations or assertions.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// What it takes to read one command, within the limits.
    pub(crate) fn parts(&mut self) -> (&mut Scope, &mut Terms) {
        let terms = Arc::make_mut(&mut self.terms);
        terms.supervise(Limits::between_checks(&self.options).watch());
        (&mut self.scope, terms)
    }

    /// The pool, for work that must not end early: an earlier command's watch may have tripped.
    fn unwatched(&mut self) -> &mut Terms {
        let terms = Arc::make_mut(&mut self.terms);
        terms.supervise(None);
        terms
    }

    /// Frees the newest terms, which nothing may hold any more, until `length` are left.
    pub(crate) fn truncate(&mut self, length: usize) {
        Arc::make_mut(&mut self.terms).truncate(length);
        self.freed.truncate(length);
        self.drifts.retain(|_, it| it.index() < length);
    }

    /// Declares a variable, which text that is [read](Solver::read) later can use as well.
    pub fn declare(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        if !sort.is_within_limits() {
            return Err(Error::SortOutOfLimits(sort));
        }
        let (scope, terms) = self.parts();
        scope
            .declare_variable(terms, name, sort)
            .ok_or_else(|| Error::AlreadyDeclared(name.to_owned()))
    }

    /// The term for a value: a `bool`, `f32`, `f64`, [`Float`](crate::Float),
    /// [`RoundingMode`](crate::RoundingMode) or any [`Value`].
    pub fn constant(&mut self, value: impl Into<Value>) -> Term {
        self.unwatched().constant(value)
    }

    /// Applies an operator to the arguments that SMT-LIB gives it.
    pub fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term, Error> {
        arguments.iter().try_for_each(|&argument| self.sort(argument).map(drop))?;
        let mut sorts =
            arguments.iter().skip((op == Op::Apply).into()).map(|&it| self.terms.sort(it));
        if sorts.any(|it| it.signature().is_some() && it.array_parts().is_none()) {
            return Err(Error::FunctionAsArgument);
        }
        Ok(self.unwatched().apply(op, arguments)?)
    }

    /// The term that a declared or defined name stands for.
    pub fn lookup(&self, name: &str) -> Option<Term> {
        self.scope.lookup(name)
    }

    /// A term's sort.
    pub fn sort(&self, term: Term) -> Result<Sort, Error> {
        (term.index() < self.terms.len()).then(|| self.terms.sort(term)).ok_or(Error::UnknownTerm)
    }

    fn formula(&self, term: Term) -> Result<Term, Error> {
        match self.sort(term)? {
            Sort::Bool => Ok(term),
            other => Err(Error::NotAFormula(other)),
        }
    }

    /// Adds an assertion.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        self.assertions.push(self.formula(formula)?);
        Ok(())
    }

    /// Takes the declarations, definitions and assertions of SMT-LIB text. Commands that only ask
    /// or set something, such as `check-sat`, are passed over: a [`Session`](crate::Session) runs
    /// those. After an error nothing of the text has been kept.
    pub fn read(&mut self, text: &str) -> Result<(), Error> {
        let before = self.level();
        Reader::new(text.as_bytes())
            .try_for_each(|tree| self.read_command(tree?.root()))
            .inspect_err(|_| self.return_to(before))
    }

    fn read_command(&mut self, expr: fpria_smtlib::Expr<'_>) -> Result<(), Error> {
        let (scope, terms) = self.parts();
        match Command::parse(expr)? {
            Command::Assert(formula) => {
                let formula = scope.formula(terms, formula)?;
                self.assertions.push(formula);
            }
            Command::Rule(formula) => {
                let formula = scope.rule(terms, formula)?;
                self.assertions.push(formula);
            }
            Command::Push(_)
            | Command::Query(..)
            | Command::Pop(_)
            | Command::Reset
            | Command::ResetAssertions
            | Command::Minimize(_)
            | Command::Maximize(_)
            | Command::BlockModelValues(_)
            | Command::CheckSatAssuming(_) => {
                return Err(expr
                    .error("this command needs a `Session`, or the `Solver` method of its name")
                    .into());
            }
            other => drop(scope.declare(terms, &other)?),
        }
        Ok(())
    }

    /// Starts a level of declarations and assertions.
    pub fn push(&mut self) {
        self.levels.push(self.level());
    }

    /// Forgets what was declared and asserted since the matching [`Solver::push`].
    pub fn pop(&mut self) -> Result<(), Error> {
        let level = self.levels.pop().ok_or(Error::NothingToPop(0))?;
        self.return_to(level);
        Ok(())
    }

    fn level(&self) -> (Mark, usize) {
        (self.scope.mark(), self.assertions.len())
    }

    fn return_to(&mut self, (mark, assertions): (Mark, usize)) {
        self.scope.restore(mark);
        self.assertions.truncate(assertions);
    }

    /// The term as the engines see it.
    pub(crate) fn as_checked(&mut self, term: Term) -> Term {
        if self.options.any_rounding {
            self.unwatched();
            self.freed.free(Arc::make_mut(&mut self.terms), term)
        } else {
            term
        }
    }
}
