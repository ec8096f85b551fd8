//! Unsatisfiable cores, shrunk by leaving out formulas and checking again.

use super::inspect::parenthesised;
use super::{Formula, Session, decide};
use crate::Answer;
use fpria_smtlib::{Error, Expr};
use std::time::{Duration, Instant};

/// The time for shrinking one core, unless the session has a limit of its own for each check.
const SHRINKING_TIME: Duration = Duration::from_secs(10);

/// A trial may take this long more than a few times the original check.
const TRIAL_ALLOWANCE: Duration = Duration::from_millis(500);

impl Session {
    pub(super) fn get_unsat_core(&mut self, command: Expr<'_>) -> Result<String, Error> {
        self.core(command, |formula, is_assumption| formula.name.clone().filter(|_| !is_assumption))
    }

    pub(super) fn get_unsat_assumptions(&mut self, command: Expr<'_>) -> Result<String, Error> {
        self.core(command, |formula, is_assumption| is_assumption.then(|| formula.text.clone()))
    }

    /// The labels of a subset of the labelled formulas that is unsatisfiable with all the others.
    fn core(
        &mut self,
        command: Expr<'_>,
        label: fn(&Formula, bool) -> Option<String>,
    ) -> Result<String, Error> {
        let check =
            self.last.as_ref().filter(|check| matches!(check.optimum.answer, Answer::Unsat));
        let check =
            check.ok_or_else(|| command.error("there is no core: the last check was not unsat"))?;
        let assertions =
            self.stack.assertions.iter().map(|formula| (formula, label(formula, false)));
        let formulas: Vec<_> = assertions
            .chain(check.assumptions.iter().map(|formula| (formula, label(formula, true))))
            .collect();

        let (options, report) = (self.solver.options.clone(), self.solver.report().clone());
        let end = Instant::now().checked_add(options.timeout.unwrap_or(SHRINKING_TIME));
        self.solver.options.deadline = end.into_iter().chain(options.deadline).min();
        self.solver.options.timeout = Some(report.time * 4 + TRIAL_ALLOWANCE);

        let mut is_kept = vec![true; formulas.len()];
        // A group that cannot go as a whole is tried again in halves.
        let mut groups: Vec<Vec<usize>> =
            vec![(0..formulas.len()).filter(|&index| formulas[index].1.is_some()).collect()];
        while let Some(mut group) = groups
            .pop()
            .filter(|group| !group.is_empty() && self.solver.options.limits().check().is_ok())
        {
            group.iter().for_each(|&index| is_kept[index] = false);
            let trial: Vec<&Formula> = formulas
                .iter()
                .zip(&is_kept)
                .filter(|(_, is_kept)| **is_kept)
                .map(|(formula, _)| formula.0)
                .collect();
            if !matches!(decide(&mut self.solver, &self.stack, &trial), Answer::Unsat) {
                group.iter().for_each(|&index| is_kept[index] = true);
                if group.len() > 1 {
                    groups.extend([group.split_off(group.len() / 2), group]);
                }
            }
        }
        self.solver.options = options;
        self.solver.restore_report(report);
        Ok(parenthesised(
            formulas
                .into_iter()
                .zip(is_kept)
                .filter_map(|(formula, is_kept)| formula.1.filter(|_| is_kept)),
            " ",
        ))
    }
}
