//! Z3's `query`, and the trace as the reply to `get-proof`.

use super::stack::Formula;
use super::{Reply, Session, UNSUPPORTED};
use crate::{Answer, Step, Term, Trace, text};
use fpria_horn::System;
use fpria_smtlib::{Error, Expr, List, quote_symbol};
use std::fmt;

impl Session {
    /// Checks the rules with the clause that the goal never holds.
    pub(super) fn query_rules(
        &mut self,
        goal: Expr<'_>,
        attributes: List<'_>,
    ) -> Result<Reply, Error> {
        let mark = self.solver.scope.mark();
        let (scope, terms) = self.solver.parts();
        let term = scope.query(terms, goal)?;
        scope.restore(mark);
        self.ensure_rules(term).map_err(|cause| goal.unsupported(cause))?;
        self.solver.options.is_query = true;
        let answer = self.check(vec![Formula::of(term, goal)]);
        self.solver.options.is_query = false;
        let mut pairs = attributes.clone().zip(attributes.skip(1));
        let wants_reasons = pairs.any(|(key, value)| {
            matches!((key.text(), value.text()), (":print-certificate" | ":print-answer", "true"))
        });
        let reasons = match answer {
            Answer::Sat(_) if wants_reasons => Some(self.get_model(goal)),
            Answer::Unsat if wants_reasons => Some(self.get_proof(goal)),
            _ => None,
        };
        Ok(Reply::Query { answer, certificate: reasons.and_then(Result::ok) })
    }

    /// Of other formulas, a refutation would not show that the goal can be derived, nor a model that it
    /// cannot.
    fn ensure_rules(&mut self, query: Term) -> Result<(), String> {
        if self.solver.options.any_rounding {
            return Err(
                "a query cannot free the rounding modes; give the rules a variable for each".into(),
            );
        }
        let rules =
            self.solver.with_axioms(self.stack.assertions.iter().map(|it| it.term).collect());
        let read = |formulas: &[Term]| {
            System::read(&self.solver.terms, formulas)
                .map_err(|cause| format!("a query needs Horn clauses, but {cause}"))
        };
        if read(&rules)?.has_query() {
            Err("a query needs each rule and assertion to conclude a relation".into())
        } else if read(&[query])?.has_rule() {
            Err("a query's goal cannot negate a relation".into())
        } else {
            Ok(())
        }
    }

    pub(super) fn get_proof(&self, command: Expr<'_>) -> Result<String, Error> {
        let is_refuted =
            self.last.as_ref().is_some_and(|it| matches!(it.optimum.answer, Answer::Unsat));
        let Some(trace) = self.report().trace.as_ref().filter(|_| is_refuted) else {
            return Ok(UNSUPPORTED.to_owned());
        };
        text::of(&Derivation(trace))
            .map_err(|cause| command.error(format!("the trace cannot be given: {cause}")))
    }
}

/// A list of the facts in the order in which they are derived, each with its inputs.
struct Derivation<'a>(&'a Trace);

impl fmt::Display for Derivation<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, Step { predicate, state, inputs, .. }) in self.0.steps().enumerate() {
            let mut fact = predicate.map_or("false".into(), quote_symbol).into_owned();
            if !state.is_empty() {
                fact = format!(
                    "({fact}{})",
                    String::from_iter(state.iter().map(|it| format!(" {}", it.1)))
                );
            }
            if !inputs.is_empty() {
                let pairs =
                    inputs.iter().map(|(name, value)| format!("({} {value})", quote_symbol(name)));
                fact = format!("(! {fact} :inputs ({}))", Vec::from_iter(pairs).join(" "));
            }
            write!(out, "{}{fact}", if number == 0 { "(" } else { "\n " })?;
        }
        out.write_str(")")
    }
}
