//! The script that a backend gets, and the model that its replies make.

use super::dialect::{self, Standard};
use crate::{Reason, Sort, Value};
use fpria_ast::{Model, Op, Printer, Term, TermMap, Terms};
use fpria_backend::Session;
use fpria_engine::Signal;

/// A script, and how to make a model of the replies to it.
pub struct Request {
    pub script: String,
    pub only_refutes: bool,
    printer: Printer,
    variables: Vec<Term>,
    /// The terms whose results may be unspecified. The backend's choices are part of its model.
    partial: Vec<Term>,
    /// The scalar terms whose values are needed, and their expressions.
    asked: (Vec<Term>, Vec<String>),
    /// Variables that equal the other terms whose values are needed.
    stand_ins: TermMap<Term>,
}

/// What a backend has told of its model.
pub struct Replies {
    definitions: Model,
    exact: TermMap<Value>,
    /// Rationals near the irrational values.
    approximate: TermMap<Value>,
}

/// What becomes of the parts of a model that could not be read.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// They get approximations and defaults. Such a model counts only if the evaluator accepts it.
    Completed,
    /// They stay unknown.
    Literal,
}

impl Request {
    pub fn new(terms: &mut Terms, formulas: &[Term]) -> Self {
        let below = terms.reachable(formulas);
        let is_partial = |&term: &Term| match (terms.op(term), terms.arguments(term)) {
            (Op::Field(..), &[whole]) => terms.sort(whole).constructors().len() > 1,
            // This only spells out a power, and the backend does not see it.
            (Op::Real(_), _) => false,
            (op, _) => op.partial_arity().is_some(),
        };
        let partial: Vec<Term> =
            below.iter().copied().filter(is_partial).filter(|&it| !terms.is_open(it)).collect();
        let mut variables: Vec<Term> =
            below.into_iter().filter(|&it| terms.op(it) == Op::Variable).collect();
        let mut needed: Vec<Term> =
            partial.iter().flat_map(|&it| [terms.arguments(it), &[it]].concat()).collect();
        needed.extend(&variables);
        needed.sort_unstable();
        needed.dedup();
        let (asked, mut compound): (Vec<Term>, Vec<Term>) =
            needed.iter().partition(|&&it| terms.sort(it).is_scalar());
        compound.retain(|&term| terms.op(term) != Op::Variable);

        let (mut assertions, mut stand_ins) = (formulas.to_vec(), TermMap::default());
        for term in compound {
            let variable = terms.variable("stand-in", terms.sort(term));
            assertions.push(terms.build(Op::Eq, &[variable, term]));
            variables.push(variable);
            stand_ins.insert(term, variable);
        }
        let Standard { roots, axioms, only_refutes } =
            dialect::standardise(terms, &[&asked[..], &assertions].concat());
        let (mut printer, mut script) = (Printer::anonymous(), String::new());
        let mut expressions = printer.expressions(terms, &[roots, axioms].concat(), &mut script);
        script.extend(
            expressions.drain(asked.len()..).map(|formula| format!("(assert {formula})\n")),
        );
        Self {
            script,
            only_refutes,
            printer,
            variables,
            partial,
            asked: (asked, expressions),
            stand_ins,
        }
    }

    pub fn ask(
        &self,
        terms: &mut Terms,
        session: &mut Session,
        signal: &Signal,
    ) -> Result<Replies, Reason> {
        let known = |values: Vec<Option<Value>>| -> TermMap<Value> {
            let promoted = |term: Term, value: Value| match terms.sort(term) {
                Sort::Real => value.to_rational().map_or(value, Into::into),
                _ => value,
            };
            let pairs = self.asked.0.iter().zip(values);
            let values = pairs.filter_map(|(&term, value)| Some((term, promoted(term, value?))));
            values.filter(|(term, value)| value.sort() == terms.sort(*term)).collect()
        };
        let exact = known(session.exact_values(&self.asked.1, signal)?);
        let is_complete = exact.len() == self.asked.0.len();
        let approximate = if is_complete {
            TermMap::default()
        } else {
            known(session.values(&self.asked.1, signal)?)
        };
        let mut definitions = Model::default();
        if self.variables.iter().any(|variable| !exact.contains_key(variable)) {
            let reply = session.query("(get-model)", signal)?;
            definitions = self.printer.read_model(terms, reply.root()).map_err(|error| {
                let name = session.solver().name();
                Reason::Backend(format!("cannot read {name}'s model: {}", error.message))
            })?;
        }
        Ok(Replies { definitions, exact, approximate })
    }

    pub fn model(&self, terms: &mut Terms, replies: &Replies, reading: Reading) -> Model {
        let (mut model, mut known) = (replies.definitions.clone(), replies.exact.clone());
        match reading {
            Reading::Completed => {
                known.extend(replies.approximate.clone());
                model.forget_unread();
            }
            Reading::Literal => model.mark_partial(),
        }
        for &variable in &self.variables {
            let is_missing =
                terms.sort(variable).is_scalar() && model.definition(variable).is_none();
            match known.get(&variable) {
                Some(value) => model.settle(variable, value.clone()),
                None if is_missing && reading == Reading::Literal => model.mark_unread(variable),
                None => {}
            }
        }
        let mut model = fpria_lower::settle_definitions(terms, &model, &self.variables);
        for &term in &self.partial {
            let value = |term: &Term| {
                known.get(term).or(model.get(*self.stand_ins.get(term).unwrap_or(term))).cloned()
            };
            if let Some((key, result)) =
                terms.arguments(term).iter().map(value).collect::<Option<_>>().zip(value(&term))
            {
                model.choose(terms.op(term), key, result);
            }
        }
        model
    }
}
