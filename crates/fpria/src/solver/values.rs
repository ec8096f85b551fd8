//! Models as the user sees them, and the values of terms in them.

use super::Solver;
use crate::answer::{Meaning, Model};
use crate::conclusion::{Conclusion, Solution};
use crate::{Error, Op, Reason, Term, Value, check};
use fpria_ast::{Evaluator, NumberTooLarge, Terms, Undefined};
use fpria_lower::{Closer, settle_definitions};
use std::sync::Arc;

impl Solver {
    /// The exact value of any term in one of this solver's models. If the term has a quantifier or
    /// a theory that the evaluator lacks, this takes a check of its own, within the usual limits.
    pub fn evaluate(&mut self, model: &Model, term: Term) -> Result<Value, Error> {
        self.sort(term)?;
        let term = self.as_checked(term);
        match Evaluator::new(&model.values).value(&self.terms, term) {
            Ok(value) => Ok(value),
            Err(Undefined::Opaque) => self.solve_for(model, term),
            Err(_) => Err(NumberTooLarge.into()),
        }
    }

    /// The value of a term as SMT-LIB text. An array that is no finite table is a `lambda`.
    pub(crate) fn describe(&mut self, model: &Model, term: Term) -> Result<String, Error> {
        match model.values.definition(term) {
            Some(definition) => Ok(self.terms.show(definition)),
            None => self.evaluate(model, term).map(|value| value.to_string()),
        }
    }

    fn solve_for(&self, model: &Model, term: Term) -> Result<Value, Error> {
        let mut terms = Terms::clone(&self.terms);
        let closed = Closer::new(&model.values).close(&mut terms, term);
        let unknown = terms.variable("value", terms.sort(term));
        let axioms = self
            .scope
            .axioms()
            .flatten()
            .filter(|_| terms.reachable(&[closed]).iter().any(|&it| terms.name(it).is_some()));
        let mut formulas: Vec<Term> = axioms.collect();
        formulas.push(terms.build(Op::Eq, &[unknown, closed]));
        let no_value =
            || Reason::Incomplete("the term has no value that can be written".to_owned());
        match check::decide(&Arc::new(terms), &formulas, &self.options).0? {
            Conclusion::Satisfied(found) => {
                Ok(found.model.evaluate(&found.terms, unknown).map_err(|_| no_value())?)
            }
            Conclusion::Refuted => Err(no_value().into()),
        }
    }

    /// Brings the solution's definitions into our own pool, and lists the declared symbols.
    pub(super) fn present(&mut self, Solution { model, mut terms, .. }: Solution) -> Model {
        let variables: Vec<Term> =
            self.terms.iter().filter(|&it| self.terms.op(it) == Op::Variable).collect();
        let mut values = model;
        if variables.iter().any(|&variable| values.definition(variable).is_some()) {
            let (shared, terms) = (self.terms.len(), Arc::make_mut(&mut terms));
            values = settle_definitions(terms, &values, &variables);
            let definitions: Vec<Term> =
                variables.iter().filter_map(|&it| values.definition(it)).collect();
            let copies = self.parts().1.import_newer(terms, shared, &definitions);
            values = values.renamed(|term| Some(*copies.get(&term).unwrap_or(&term)));
        } else {
            // The numbers of the lowering's own variables will be given to other terms.
            values = values.renamed(|term| (term.index() < self.terms.len()).then_some(term));
        }
        let meaning =
            |variable: Term| match (values.definition(variable), self.terms.sort(variable)) {
                (Some(definition), sort) => Meaning::Expression(sort, self.terms.show(definition)),
                (None, sort) => Meaning::Value(
                    values.get(variable).cloned().unwrap_or_else(|| Value::default_of(sort)),
                ),
            };
        let freed = self.freed.modes.iter();
        Model {
            symbols: self
                .scope
                .variables()
                .map(|(name, it)| (name.to_owned(), meaning(it)))
                .collect(),
            freed_modes: freed
                .filter_map(|&(op, mode)| Some((op, values.get(mode)?.as_mode()?)))
                .collect(),
            values,
        }
    }
}
