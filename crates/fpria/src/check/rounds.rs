//! Solves the lowered formulas again and again, until a candidate survives its review.

use super::goal::Goal;
use crate::Reason;
use crate::conclusion::{Conclusion, Solution};
use crate::race::{Halt, Race};
use fpria_ast::{Model, Term, Terms, Undefined};
use fpria_lower::{Lowering, Question, Review};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How long the engines get before more instances are added without waiting for a candidate.
const FIRST_PATIENCE: Duration = Duration::from_millis(200);
const MOST_PATIENCE: Duration = Duration::from_secs(3600);

/// A question about a quantifier first gets this long, since another may have a quick counterexample.
const QUICK_LOOK: Duration = Duration::from_millis(50);

/// One about integers or reals, which may never end, then gets this long.
const LONG_LOOK: Duration = Duration::from_secs(1);

/// Rounds of counterexamples that need not come to an end.
const MAX_ENDLESS_ROUNDS: u32 = 64;

/// After so many rounds of lemmas and instances, and then after ever more, they are dropped.
const FIRST_ALLOWANCE: u64 = 20;

/// Questions within questions, one for each alternation of quantifiers.
const MAX_DEPTH: u32 = 16;

fn incomplete(cause: &str) -> Halt {
    Halt::GaveUp(Reason::Incomplete(cause.to_owned()))
}

/// Decides the formulas by `end`, if there is one.
pub fn solve(
    race: &mut Race,
    terms: &Arc<Terms>,
    formulas: &[Term],
    end: Option<Instant>,
    depth: u32,
) -> Result<Conclusion, Halt> {
    let mut lowering = race.prepare(|stop| Lowering::new(terms.clone(), formulas, stop))?;
    if depth == 0 && !fpria_lower::is_plain(terms, formulas) {
        race.hasten_hand_off();
    }
    let (mut endless_rounds, mut rounds, mut allowance) = (0, 0, FIRST_ALLOWANCE);
    loop {
        race.ensure_time(end)?;
        // Instances can breed for ever around one unlucky candidate, where another start ends at once.
        if rounds == allowance && lowering.has_universals() {
            lowering = race.prepare(|stop| Lowering::new(terms.clone(), formulas, stop))?;
            (endless_rounds, rounds, allowance) = (0, 0, 2 * allowance);
            race.reseed();
        }
        rounds += 1;
        let Some(candidate) = candidate(race, &mut lowering, end)? else {
            return Ok(Conclusion::Refuted);
        };
        let model = match lowering.review(candidate) {
            Review::Accepted(model) => model,
            Review::Unconfirmed(model) if depth < MAX_DEPTH && !lowering.has_other_theories() => {
                let mut examiner = Examiner { race, end, depth };
                if !examiner.confirm(&mut lowering, &model, &mut endless_rounds)? {
                    continue;
                }
                model
            }
            Review::Refined => continue,
            Review::Stuck(Undefined::TooLarge) => {
                return Err(incomplete("a value of the model is too large to check"));
            }
            Review::Stuck(Undefined::Inexact) => {
                return Err(incomplete("no enclosure of its irrational values confirms the model"));
            }
            Review::Stuck(Undefined::IllSorted) if fpria_lower::is_plain(terms, formulas) => {
                let fault = "the exact evaluator rejected a model of the simplified problem";
                return Err(Halt::GaveUp(Reason::Internal(fault.to_owned())));
            }
            _ if lowering.has_other_theories() => {
                return Err(incomplete(
                    "the script uses a theory that only the hand-off can decide",
                ));
            }
            _ => return Err(incomplete("no model that can be checked was found")),
        };
        let solution = Solution {
            model,
            terms: lowering.terms().clone(),
            is_checked: true,
            has_invariants: false,
        };
        return Ok(Conclusion::Satisfied(solution.into()));
    }
}

/// The values of the formulas' variables in a model, or `None` if they have none. A pool of its own
/// keeps the question cheap, however large `source` is.
pub fn solve_apart(
    race: &mut Race,
    source: &Terms,
    formulas: &[Term],
    end: Option<Instant>,
    depth: u32,
) -> Result<Option<Model>, Halt> {
    let mut terms = source.sibling();
    let copies = terms.import(source, formulas);
    let formulas = Vec::from_iter(formulas.iter().map(|it| copies[it]));
    let Conclusion::Satisfied(answer) = solve(race, &Arc::new(terms), &formulas, end, depth)?
    else {
        return Ok(None);
    };
    let mut values = fpria_ast::Evaluator::new(&answer.model);
    let variables = copies.iter().filter(|entry| source.name(*entry.0).is_some());
    let value = |(&own, &copy)| Some((own, values.value(&answer.terms, copy).ok()?));
    Ok(Some(variables.filter_map(value).collect()))
}

/// A model of the lowered assertions, or `None` if they have none.
fn candidate(
    race: &mut Race,
    lowering: &mut Lowering,
    end: Option<Instant>,
) -> Result<Option<Model>, Halt> {
    let mut patience = lowering.has_universals().then_some(FIRST_PATIENCE);
    // An engine that gives up at once would otherwise draw instances for ever.
    let mut rounds = 0..MAX_ENDLESS_ROUNDS;
    loop {
        let mut goal = Goal::new(race, lowering.terms(), lowering.assertions())?;
        let pause = patience.map(|patience| Instant::now() + patience).into_iter().chain(end).min();
        match goal.solve(race, pause) {
            Err(Halt::OverBudget | Halt::GaveUp(_))
                if race.ensure_time(end).is_ok()
                    && rounds.next().is_some()
                    && lowering.add_instances() =>
            {
                patience = patience.map(|patience| (patience * 2).min(MOST_PATIENCE));
            }
            Err(Halt::OverBudget) => return goal.solve(race, end),
            outcome => return outcome,
        }
    }
}

/// Asks our own solver about what the evaluator cannot judge.
struct Examiner<'r, 'k> {
    race: &'r mut Race<'k>,
    end: Option<Instant>,
    depth: u32,
}

impl Examiner<'_, '_> {
    /// Whether the model is right. If it is not, instances that rule it out have been added.
    fn confirm(
        &mut self,
        lowering: &mut Lowering,
        model: &Model,
        endless_rounds: &mut u32,
    ) -> Result<bool, Halt> {
        let mut open = lowering.counterexample_questions(model);
        *endless_rounds += u32::from(open.iter().any(|question| !question.is_finite));
        if *endless_rounds > MAX_ENDLESS_ROUNDS {
            return Err(incomplete("the instances of a quantifier did not come to an end"));
        }
        let unchecked = || incomplete("a quantifier could not be checked in the candidate model");
        for is_quick in [true, false] {
            let (mut is_refined, mut is_stuck) = (false, false);
            for question in std::mem::take(&mut open) {
                match self.ask(lowering, &question, is_quick)? {
                    Some(None) => {}
                    Some(Some(answer)) => {
                        is_refined |= lowering.add_counterexample(&question, model, &answer);
                        is_stuck = true;
                    }
                    None if is_quick => open.push(question),
                    None => is_stuck = true,
                }
                if is_stuck && !is_quick {
                    break;
                }
            }
            if is_refined || (is_stuck && lowering.add_instances()) {
                return Ok(false);
            } else if is_stuck {
                return Err(unchecked());
            }
        }
        for question in lowering.final_questions(model) {
            if !matches!(self.ask(lowering, &question, false)?, Some(None)) {
                return if lowering.add_instances() { Ok(false) } else { Err(unchecked()) };
            }
        }
        Ok(true)
    }

    /// A counterexample, or that there is none, if either is found.
    fn ask(
        &mut self,
        lowering: &Lowering,
        question: &Question,
        is_quick: bool,
    ) -> Result<Option<Option<Model>>, Halt> {
        let budget =
            if is_quick { Some(QUICK_LOOK) } else { (!question.is_finite).then_some(LONG_LOOK) };
        let end = budget.map(|budget| Instant::now() + budget).into_iter().chain(self.end).min();
        match solve_apart(self.race, lowering.terms(), &[question.formula], end, self.depth + 1) {
            Err(Halt::OverBudget | Halt::GaveUp(_)) => {
                self.race.ensure_time(self.end).map(|()| None)
            }
            verdict => verdict.map(Some),
        }
    }
}
