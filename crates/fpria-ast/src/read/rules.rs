//! Z3's rules and queries, in which the variables of `declare-var` stand for all values.

use super::{Change, Scope, Symbol, declare, term};
use crate::{Op, Sort, Term, Terms};
use fpria_smtlib::{Error, Expr, excerpt};

impl Scope {
    /// Reads a formula, and quantifies the variables of `declare-var` in it.
    #[doc(hidden)]
    pub fn rule(&mut self, terms: &mut Terms, expr: Expr<'_>) -> Result<Term, Error> {
        self.read_rule(terms, expr, false)
    }

    /// The rule that a goal never holds. The goal may be just the name of a relation.
    #[doc(hidden)]
    pub fn query(&mut self, terms: &mut Terms, goal: Expr<'_>) -> Result<Term, Error> {
        let relation = goal.symbol().and_then(|name| self.lookup(name));
        let Some((relation, (sorts, Sort::Bool))) =
            relation.and_then(|it| Some((it, terms.sort(it).signature()?)))
        else {
            return self.read_rule(terms, goal, true);
        };
        let variables = Vec::from_iter(sorts.iter().map(|&sort| terms.bound(sort)));
        let mut apply = |op, parts: &[Term]| terms.apply(op, parts).map_err(|it| it.at(goal));
        let call = apply(Op::Apply, &[&[relation], &variables[..]].concat())?;
        let body = apply(Op::Not, &[call])?;
        apply(Op::Forall, &[&variables[..], &[body]].concat())
    }

    pub(super) fn declare_universal(
        &mut self,
        terms: &mut Terms,
        name: Expr<'_>,
        sort: Expr<'_>,
    ) -> Result<(), Error> {
        let variable = terms.variable(name.symbol().unwrap_or_default(), self.sort(sort)?);
        self.bind(name, Symbol::Term(variable), Change::Universal)?;
        self.universals.push(variable);
        Ok(())
    }

    /// Fails if a term has a variable of `declare-var`, which would have no meaning there.
    pub(super) fn ensure_closed(
        &self,
        terms: &Terms,
        term: Term,
        expr: Expr<'_>,
    ) -> Result<Term, Error> {
        self.universals_in(terms, term).first().map_or(Ok(term), |&variable| {
            let name = excerpt(terms.name(variable).unwrap_or_default());
            Err(expr.unsupported(format!(
                "`{name}` is from `declare-var`, so only `rule` and `query` may use it"
            )))
        })
    }

    fn read_rule(
        &mut self,
        terms: &mut Terms,
        expr: Expr<'_>,
        is_negated: bool,
    ) -> Result<Term, Error> {
        let read = |scope: &mut Self| {
            let mut body = term::read(scope, terms, &[], expr, Some(Sort::Bool))?;
            let mut parts = scope.universals_in(terms, body);
            let mut apply = |op, parts: &[Term]| terms.apply(op, parts).map_err(|it| it.at(expr));
            if is_negated {
                body = apply(Op::Not, &[body])?;
            }
            parts.push(body);
            if parts.len() == 1 { Ok(body) } else { apply(Op::Forall, &parts) }
        };
        self.atomically(read)
            .inspect_err(|error| self.refuse_names(error, declare::annotated_names(expr)))
    }

    fn universals_in(&self, terms: &Terms, term: Term) -> Vec<Term> {
        let Some(&oldest) = self.universals.first() else { return Vec::new() };
        let mut found = terms.reachable_where(&[term], |it| it >= oldest);
        found.retain(|it| self.universals.binary_search(it).is_ok());
        found
    }
}
