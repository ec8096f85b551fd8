//! The commands that ask about the model and the session.

use super::{Check, Session, UNSUPPORTED};
use crate::pooled::Meaning;
use crate::{Answer, Model, Optimum, Reason, Sort, text};
use fpria_smtlib::{Error, Expr, List, excerpt, quote_string, quote_symbol};

pub(super) fn parenthesised(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    format!("({})", items.into_iter().collect::<Vec<_>>().join(separator))
}

pub(super) fn model<'a>(last: Option<&'a Check>, command: Expr<'_>) -> Result<&'a Model, Error> {
    match last.map(|check| &check.optimum) {
        Some(Optimum { best: Some(model), .. }) => Ok(model),
        Some(Optimum { answer, .. }) => {
            Err(command.error(format!("there is no model: the last check was {answer}")))
        }
        None => {
            Err(command.error("there is no model: the present assertions have not been checked"))
        }
    }
}

impl Session {
    /// Fails if a value of this sort is written with a name that hides a constructor or a selector.
    fn ensure_writable(&self, sort: Sort, is_expression: bool) -> Result<(), crate::Error> {
        let is_function = sort.signature().is_some() && sort.array_parts().is_none();
        match is_function || is_expression {
            true => text::ensure_unhidden(self.solver.scope.member_names()),
            false => Ok(()),
        }
    }

    fn text(
        &self,
        asked: Expr<'_>,
        meaning: Result<Meaning, crate::Error>,
    ) -> Result<String, Error> {
        let written = meaning.and_then(|meaning| match meaning {
            Meaning::Value(value) => {
                self.ensure_writable(value.sort(), false).and(text::of(&value))
            }
            Meaning::Expression(terms, term) => self
                .ensure_writable(terms.sort(term), true)
                .and(text::of_expression(&self.solver.scope, &terms, term)),
        });
        written.map_err(|cause| asked.error(format!("the value is not known: {cause}")))
    }

    pub(super) fn get_model(&self, command: Expr<'_>) -> Result<String, Error> {
        let model = self.solver.complete(model(self.last.as_ref(), command)?);
        if let Some((name, cause)) = model.unknowns().next() {
            return Err(
                command.error(format!("the value of `{}` is not known: {cause}", excerpt(name)))
            );
        }
        let tables = model.iter().map(|it| (it.1.sort(), false));
        (tables.chain(model.expressions().map(|it| (it.1, true))))
            .try_for_each(|(sort, is_expression)| self.ensure_writable(sort, is_expression))
            .and_then(|()| text::of(&model))
            .map_err(|cause| command.error(format!("the model cannot be given: {cause}")))
    }

    pub(super) fn get_value(
        &mut self,
        command: Expr<'_>,
        asked: List<'_>,
    ) -> Result<String, Error> {
        let values = self.values(command, &Vec::from_iter(asked.clone()))?;
        Ok(parenthesised(asked.zip(values).map(|(expr, value)| format!("({expr} {value})")), "\n "))
    }

    pub(super) fn values(
        &mut self,
        command: Expr<'_>,
        asked: &[Expr<'_>],
    ) -> Result<Vec<String>, Error> {
        let model = model(self.last.as_ref(), command)?;
        let (mark, length) = (self.solver.scope.mark(), self.solver.terms.len());
        let (scope, terms) = self.solver.parts();
        let read: Result<Vec<_>, Error> =
            asked.iter().map(|&expr| scope.term(terms, expr)).collect();
        scope.restore(mark);
        let meanings = read.map(|terms| self.solver.meanings(model, &terms));
        self.solver.truncate(length);
        asked.iter().zip(meanings?).map(|(&expr, meaning)| self.text(expr, meaning)).collect()
    }

    pub(super) fn get_assignment(&mut self, command: Expr<'_>) -> Result<String, Error> {
        let model = model(self.last.as_ref(), command)?;
        let named = self
            .solver
            .scope
            .named_terms()
            .filter(|&(_, term)| self.solver.terms.sort(term) == Sort::Bool);
        let (names, terms): (Vec<_>, Vec<_>) =
            named.map(|(name, term)| (quote_symbol(name).into_owned(), term)).unzip();
        let meanings = self.solver.meanings(model, &terms);
        let pair = |(name, meaning)| Ok(format!("({name} {})", self.text(command, meaning)?));
        let pairs: Vec<String> =
            names.iter().zip(meanings).map(pair).collect::<Result<_, Error>>()?;
        Ok(parenthesised(pairs, "\n "))
    }

    pub(super) fn get_assertions(&self) -> String {
        parenthesised(self.stack.assertions.iter().map(|formula| formula.text.clone()), "\n ")
    }

    pub(super) fn get_info(&self, command: Expr<'_>, key: &str) -> Result<String, Error> {
        let value = match (key, self.last.as_ref().map(|check| &check.optimum.answer)) {
            (":name", _) => quote_string("fpria"),
            (":version", _) => quote_string(env!("CARGO_PKG_VERSION")),
            (":authors", _) => quote_string("The fpria maintainers"),
            (":error-behavior", _) => "continued-execution".to_owned(),
            (":assertion-stack-levels", _) => self.stack.depth().to_string(),
            (
                ":reason-unknown",
                Some(Answer::Unknown(reason @ (Reason::Timeout | Reason::MemoryOut))),
            ) => reason.to_string(),
            (":reason-unknown", Some(Answer::Unknown(reason))) => quote_string(&reason.to_string()),
            (":reason-unknown", _) => return Err(command.error("the last check was not unknown")),
            (":all-statistics", _) => return Ok(self.statistics()),
            _ => return Ok(UNSUPPORTED.to_owned()),
        };
        Ok(format!("({key} {value})"))
    }

    /// The reply to `(get-info :all-statistics)`.
    pub fn statistics(&self) -> String {
        let report = self.report();
        let mut entries = vec![
            format!(":time {:.6}", report.time.as_secs_f64()),
            format!(":simplify-time {:.6}", report.simplify_time.as_secs_f64()),
        ];
        entries.extend(report.winner().map(|winner| format!(":engine {}", winner.engine.name())));
        entries.extend(report.attempts.iter().map(|attempt| {
            let mode = attempt.mode.map(|mode| format!("-{mode}")).unwrap_or_default();
            format!(":{}{mode}-time {:.6}", attempt.engine.name(), attempt.time.as_secs_f64())
        }));
        parenthesised(entries, "\n ")
    }
}
