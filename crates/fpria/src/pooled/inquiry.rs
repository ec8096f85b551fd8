//! The values of terms in a model.
//!
//! What the evaluator cannot compute is put to the solver, and a value is only given once every
//! other has been refuted. So it is right even where the model is only known in part.

use super::checker::Checker;
use super::valuation::{Contents, Valuation};
use crate::limits::Limits;
use crate::{Error, Options, Reason};
use fpria_ast::{
    Evaluator, Model, NumberTooLarge, Op, Sort, Term, TermMap, Terms, Undefined, Value,
};
use fpria_lower::Closer;
use std::sync::Arc;
use std::time::Duration;

/// Refuting one truth value may never end while the other is easy, so they take turns.
const FIRST_TURN: Duration = Duration::from_millis(100);

/// What a term stands for in a model.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// A value.
    Value(Value),
    /// A real that is not known to be rational, or a function, an array or a record that is no finite table. It mentions no symbol but
    /// functions that are recursive or large, under their names.
    Expression(Arc<Terms>, Term),
}

/// Some terms, with as much of a model as they need, in a pool of their own.
#[derive(Debug)]
pub struct Inquiry {
    terms: Terms,
    model: Model,
    asked: Vec<Term>,
}

impl Valuation {
    /// Prepares to evaluate terms of `source`. `checked` gives the number that a term had at the
    /// check, or `None` if it had none. It may also give `None` for any term but a symbol.
    pub fn pose(
        &self,
        source: &Terms,
        asked: &[Term],
        checked: impl Fn(Term) -> Option<Term>,
    ) -> Inquiry {
        let (mut terms, mut copies, mut symbols) = (Terms::default(), TermMap::default(), vec![]);
        for term in source.reachable(asked) {
            let Some(then) = checked(term) else { continue };
            if let Some(&own) = self.0.symbols.get(&then) {
                symbols
                    .extend((self.0.terms.sort(own) == source.sort(term)).then_some((term, own)));
            } else if let Some(&truth) = self.0.truths.get(&then) {
                copies.extend(
                    (source.sort(term) == Sort::Bool).then(|| (term, terms.constant(truth))),
                );
            }
        }
        let (model, own_copies) = self.0.copy(symbols.iter().map(|it| it.1).collect(), &mut terms);
        copies.extend(symbols.iter().map(|(term, own)| (*term, own_copies[own])));
        terms.import_beside(source, asked, &mut copies);
        Inquiry { asked: asked.iter().map(|term| copies[term]).collect(), terms, model }
    }
}

impl Contents {
    /// The model of these variables and of all that their definitions use, over another pool.
    fn copy(&self, mut pending: Vec<Term>, target: &mut Terms) -> (Model, TermMap<Term>) {
        let (mut needed, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                needed.push(term);
                pending.extend(self.terms.arguments(term).iter().copied());
                pending.extend(self.model.definition(term));
            }
        }
        let (copies, mut model) = (target.import(&self.terms, &needed), self.model.background());
        for variable in needed.into_iter().filter(|&it| self.terms.op(it) == Op::Variable) {
            let copy = copies[&variable];
            match (self.model.definition(variable), self.model.get(variable)) {
                (Some(it), _) if self.model.is_by_name(variable) => {
                    model.define_by_name(copy, copies[&it])
                }
                (Some(definition), _) => model.define(copy, copies[&definition]),
                (_, Some(value)) => model.set(copy, value.clone()),
                _ if self.model.is_unread(variable) => model.mark_unread(copy),
                _ => {}
            }
        }
        (model, copies)
    }
}

impl Inquiry {
    /// The meaning of each term. They share the limits of one check.
    pub fn meanings(self, options: &Options) -> Vec<Result<Meaning, Error>> {
        self.meanings_within(options, &Limits::of_check(options), Duration::MAX)
    }

    /// The value of each term, where the evaluator can give it.
    pub(crate) fn evaluate(mut self, limits: &Limits) -> Vec<Option<Value>> {
        self.terms.supervise(limits.watch());
        let mut values = Evaluator::new(&self.model);
        self.asked.iter().map(|&term| values.value(&self.terms, term).ok()).collect()
    }

    /// The checks that it takes have only `patience` between them.
    pub(crate) fn meanings_within(
        mut self,
        options: &Options,
        limits: &Limits,
        patience: Duration,
    ) -> Vec<Result<Meaning, Error>> {
        self.terms.supervise(limits.watch());
        let mut values = Evaluator::new(&self.model);
        let outcomes: Vec<_> = self.asked.iter().map(|&it| values.value(&self.terms, it)).collect();
        let (terms, model) = (&mut self.terms, &self.model);
        let mut study = Study { terms, model, options, limits: &limits.within(patience) };
        let mut printable = Closer::for_printing(&self.model);
        let found = self.asked.iter().zip(outcomes).map(|(&term, outcome)| match outcome {
            Ok(value) => Ok(Found::Value(value)),
            Err(Undefined::TooLarge) => Err(NumberTooLarge.into()),
            Err(Undefined::Inexact) if study.terms.sort(term) == Sort::Real => {
                Ok(Found::Expression(printable.close(study.terms, term)))
            }
            Err(_) => {
                let found = study.find(term, &mut printable);
                Ok(limits.ensure_unbroken().and(found)?)
            }
        });
        let found: Vec<Result<Found, Error>> = found.collect();
        self.terms.supervise(None);
        let terms = Arc::new(self.terms);
        let meaning = |found| match found {
            Found::Value(value) => Meaning::Value(value),
            Found::Expression(term) => Meaning::Expression(terms.clone(), term),
        };
        found.into_iter().map(|found| found.map(meaning)).collect()
    }
}

enum Found {
    Value(Value),
    Expression(Term),
}

/// Looks for the meanings that the evaluator could not give.
struct Study<'a> {
    terms: &'a mut Terms,
    model: &'a Model,
    options: &'a Options,
    limits: &'a Limits,
}

impl Study<'_> {
    fn find(&mut self, term: Term, printable: &mut Closer) -> Result<Found, Reason> {
        self.limits.check()?;
        let sort = self.terms.sort(term);
        if sort.signature().is_some() || !sort.constructors().is_empty() {
            let definition = self.model.definition(term).unwrap_or(term);
            let written = printable.close(self.terms, definition);
            match Evaluator::new(self.model).value(self.terms, written) {
                Ok(value) => return Ok(Found::Value(value)),
                Err(_) if self.is_written_out(written) => return Ok(Found::Expression(written)),
                Err(_) => {}
            }
        }
        let mut closer = Closer::new(self.model);
        let closed = closer.close(self.terms, term);
        let context = closer.context(self.terms, closed);
        let candidates = match Evaluator::new(self.model).value(self.terms, closed) {
            Ok(value) => return Ok(Found::Value(value)),
            Err(_) if sort == Sort::Bool => vec![true.into(), false.into()],
            Err(_) => vec![self.propose(closed, &context)?],
        };
        self.confirm(closed, &context, candidates).map(Found::Value)
    }

    /// Whether every part that should be a value is one, and only lambdas are left.
    fn is_written_out(&self, root: Term) -> bool {
        let terms = &*self.terms;
        let spine = terms.reachable_where(&[root], |term| terms.op(term) != Op::Lambda);
        let is_value = |term: Term| {
            matches!(
                terms.op(term),
                Op::Constant | Op::Store | Op::ConstArray(_) | Op::Construct(..)
            )
        };
        let is_known = |term: Term| terms.op(term) != Op::Variable || self.model.is_by_name(term);
        spine.into_iter().all(is_value) && terms.reachable(&[root]).into_iter().all(is_known)
    }

    /// A value that `closed` can have.
    fn propose(&mut self, closed: Term, context: &[Term]) -> Result<Value, Reason> {
        let unknown = self.terms.variable("value", self.terms.sort(closed));
        let formulas = [context, &[self.terms.build(Op::Eq, &[unknown, closed])]].concat();
        self.limits.ensure_unbroken()?;
        let found =
            Checker::default().solve_apart(self.terms, &formulas, self.options, self.limits)?;
        let value = found
            .and_then(|(it, copies)| it.model.evaluate(&it.terms, *copies.get(&unknown)?).ok());
        value.ok_or_else(|| Reason::Incomplete("the term has no value that can be written".into()))
    }

    /// The candidate for which every other value is refuted.
    fn confirm(
        &mut self,
        closed: Term,
        context: &[Term],
        mut candidates: Vec<Value>,
    ) -> Result<Value, Reason> {
        let mut failure =
            Reason::Incomplete("the value rests on a part of the model that is not known".into());
        let mut turn = FIRST_TURN;
        while let Some(candidate) = candidates.pop() {
            self.limits.check()?;
            let value = self.terms.constant(candidate.clone());
            let equal = self.terms.build(Op::Eq, &[closed, value]);
            let formulas = [context, &[self.terms.build(Op::Not, &[equal])]].concat();
            let limits =
                self.limits.within(if candidates.is_empty() { Duration::MAX } else { turn });
            match Checker::default().solve_apart(self.terms, &formulas, self.options, &limits) {
                Ok(None) => return Ok(candidate),
                Ok(Some(_)) => {}
                Err(Reason::Timeout) if !candidates.is_empty() => candidates.insert(0, candidate),
                Err(reason) => failure = reason,
            }
            turn = turn.saturating_mul(2);
        }
        Err(failure)
    }
}
