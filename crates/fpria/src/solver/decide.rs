//! Checks, optima and cores of what a solver has read.

use super::Solver;
use crate::{Answer, Error, Objective, Optimum, Reason, Report, Sort, Term};

impl Solver {
    /// Decides the assertions.
    pub fn check(&mut self) -> Answer {
        self.decide(self.assertions.clone(), &[], None).answer
    }

    /// Decides the assertions together with these formulas, which are not kept.
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        let formulas = self.assertions.iter().chain(assumptions).map(|&each| self.formula(each));
        Ok(self.decide(formulas.collect::<Result<_, _>>()?, &[], None).answer)
    }

    /// Finds the best model for the first objective, then among those for the second, and so on.
    /// [`Options::timeout`](crate::Options::timeout) is for the whole.
    pub fn optimize(&mut self, objectives: &[Objective]) -> Result<Optimum, Error> {
        objectives.iter().try_for_each(|objective| self.ensure_ordered(objective.term()))?;
        Ok(self.decide(self.assertions.clone(), objectives, None))
    }

    /// How the last check went.
    pub fn report(&self) -> &Report {
        self.checker.report()
    }

    pub(crate) fn ensure_ordered(&self, term: Term) -> Result<(), Error> {
        match self.sort(term)? {
            Sort::Float(_) | Sort::BitVec(_) | Sort::Int => Ok(()),
            other => Err(Error::NotAnObjective(other)),
        }
    }

    /// Decides `formulas` and the recursive definitions. `refusal` is why an assertion is missing.
    pub(crate) fn decide(
        &mut self,
        formulas: Vec<Term>,
        objectives: &[Objective],
        refusal: Option<&fpria_smtlib::Error>,
    ) -> Optimum {
        let formulas = self.with_axioms(formulas);
        let refusal = refusal.or(self.scope.axioms().find_map(Result::err));
        let doubt =
            refusal.map(|it| Reason::Incomplete(format!("an assertion was refused at {it}")));
        let objectives: Vec<Objective> = (objectives.iter().filter(|_| doubt.is_none()))
            .map(|objective| objective.with_term(self.as_checked(objective.term())))
            .collect();
        let ascent = self.checker.optimize(&self.terms, &formulas, &objectives, &self.options);
        if let (Some(_), Some(doubt)) = (&ascent.best, doubt) {
            self.checker.report.checked = false;
            for attempt in &mut self.checker.report.attempts {
                attempt.stopped.get_or_insert_with(|| doubt.clone());
            }
            return Optimum { answer: Answer::Unknown(doubt), best: None, intervals: Vec::new() };
        }
        let best = ascent.best.map(|valuation| self.present_promptly(valuation));
        let answer = match ascent.stopped {
            Some(reason) => Answer::Unknown(reason),
            None => best.clone().map_or(Answer::Unsat, Answer::Sat),
        };
        Optimum { answer, best, intervals: ascent.intervals }
    }

    /// The places of some `optional` formulas that have no model with the `fixed` ones.
    pub(crate) fn core(&mut self, fixed: Vec<Term>, optional: &[Term]) -> Vec<usize> {
        let fixed = self.with_axioms(fixed);
        let optional: Vec<Term> = optional.iter().map(|&each| self.as_checked(each)).collect();
        self.checker.core(&self.terms, &fixed, &optional, &self.options)
    }

    pub(crate) fn with_axioms(&mut self, mut formulas: Vec<Term>) -> Vec<Term> {
        formulas.extend(self.scope.axioms().flatten());
        formulas.iter_mut().for_each(|formula| *formula = self.as_checked(*formula));
        formulas
    }
}
