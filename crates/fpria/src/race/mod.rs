//! One check from start to end: simplify, race the engines, and check the winner's model.

mod features;
mod plan;
mod schedule;

use crate::handoff::Foreign;
use crate::options::Limits;
use crate::{Engine, Options, Reason, Report};
use fpria_ast::{Model, Origin, Problem, Term, Terms};
use fpria_engine::Hints;
use std::sync::Arc;
use std::time::Instant;

/// A decision about the formulas as they were given.
pub struct Conclusion {
    /// `None` if there is none.
    pub model: Option<Model>,
    /// A backend that holds the parts of the model which are foreign to us.
    pub session: Option<fpria_backend::Session>,
    mode: Option<&'static str>,
    rung: Option<crate::Format>,
}

impl Conclusion {
    pub fn refutation() -> Self {
        Self { model: None, session: None, mode: None, rung: None }
    }

    pub fn model(model: Model, session: Option<fpria_backend::Session>) -> Self {
        Self { model: Some(model), session, ..Self::refutation() }
    }
}

/// What the engines of one check share.
struct Contest {
    original: Arc<Terms>,
    formulas: Vec<Term>,
    foreign: Option<Foreign>,
    problem: Problem,
    origin: Origin,
    hints: Hints,
    options: Options,
}

impl Contest {
    /// Turns an engine's finding about the simplified problem into a conclusion. Every model of our
    /// own passes through here, and is checked against the formulas as they were parsed.
    fn conclude(&self, model: Option<&Model>) -> Result<Conclusion, Reason> {
        let Some(model) = model else { return Ok(Conclusion::refutation()) };
        if let Some(foreign) = &self.foreign {
            return Err(Reason::Incomplete(foreign.cause.clone()));
        }
        let model = self
            .origin
            .restore(&self.original, model)
            .map_err(|error| Reason::Incomplete(error.to_string()))?;
        if !model.satisfies(&self.original, &self.formulas) {
            return Err(Reason::Internal(
                "the exact evaluator rejected a model of the simplified problem".to_owned(),
            ));
        }
        Ok(Conclusion::model(model, None))
    }
}

pub fn decide(
    terms: &Arc<Terms>,
    formulas: Vec<Term>,
    foreign: Option<Foreign>,
    options: &Options,
) -> (Result<Conclusion, Reason>, Report) {
    let (start, limits, is_foreign) = (Instant::now(), options.limits(), foreign.is_some());
    let mut report = Report::default();
    let conclusion = prepare(terms, formulas, foreign, options, limits).and_then(|contest| {
        report.simplify_time = start.elapsed();
        tracing::debug!(
            terms = contest.problem.terms.len(),
            assertions = contest.problem.assertions.len(),
            "simplified"
        );
        let problem = &contest.problem;
        match problem.assertions[..] {
            [] if !is_foreign => contest.conclude(Some(&Model::default())),
            [only] if problem.terms.value(only) == Some(&false.into()) => contest.conclude(None),
            _ => schedule::run(&Arc::new(contest), limits, &mut report.attempts),
        }
    });
    report.checked = !is_foreign && matches!(conclusion, Ok(Conclusion { model: Some(_), .. }));
    report.time = start.elapsed();
    (conclusion, report)
}

fn prepare(
    terms: &Arc<Terms>,
    formulas: Vec<Term>,
    foreign: Option<Foreign>,
    options: &Options,
    limits: Limits,
) -> Result<Contest, Reason> {
    limits.check()?;
    let simplified = fpria_ast::simplify(terms, &formulas, &|| limits.check().is_err());
    let (problem, origin) =
        simplified.ok_or_else(|| limits.check().err().unwrap_or(Reason::MemoryOut))?;
    let mut options = options.clone();
    // A foreign script is passed on as it was written, with its own rounding modes.
    if options.any_rounding && foreign.is_some() {
        options.engines.retain(|&engine| engine != Engine::Handoff);
    }
    Ok(Contest {
        original: terms.clone(),
        formulas,
        foreign,
        problem,
        origin,
        hints: Hints::default(),
        options,
    })
}
