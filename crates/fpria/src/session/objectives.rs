//! Z3's `minimize`, `maximize` and `get-objectives`.

use super::Session;
use crate::{Objective, Term, Value};
use fpria_smtlib::{Error, Expr};

impl Session {
    pub(super) fn add_objective(
        &mut self,
        expr: Expr<'_>,
        objective: fn(Term) -> Objective,
    ) -> Result<(), Error> {
        let (scope, terms) = self.solver.parts();
        let term = scope.term(terms, expr)?;
        self.solver.ensure_ordered(term).map_err(|error| expr.error(error.to_string()))?;
        self.stack.objectives.push((objective(term), expr.to_string()));
        Ok(())
    }

    pub(super) fn get_objectives(&self, command: Expr<'_>) -> Result<String, Error> {
        super::inspect::model(self.last.as_ref(), command)?;
        let intervals = self.last.iter().flat_map(|check| &check.optimum.intervals);
        let line = |((_, text), [low, high]): (&(Objective, String), &[Option<Value>; 2])| {
            let end = |end: &Option<Value>, missing: &str| {
                end.as_ref().map_or(missing.to_owned(), Value::to_string)
            };
            match low {
                Some(value) if low == high => format!(" ({text} {value})\n"),
                _ => format!(
                    " ({text} (interval {} {}))\n",
                    end(low, "(* (- 1) oo)"),
                    end(high, "oo")
                ),
            }
        };
        Ok(format!(
            "(objectives\n{})",
            self.stack.objectives.iter().zip(intervals).map(line).collect::<String>()
        ))
    }
}
