//! Horn clauses: rounds of the search for an invariant or a trace, by turns with the ordinary way.

use super::{ordinary, rounds};
use crate::conclusion::{Conclusion, Solution};
use crate::limits::Limits;
use crate::race::{Kept, Race};
use crate::{Attempt, Engine, Options, Reason, Report};
use fpria_ast::{Term, Terms};
use fpria_horn::{Effort, Method, Oracle, Reply, Search, System, Verdict};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Without a time limit the search gives up after so many rounds, which take a few minutes at most.
const ROUNDS: u32 = 5;

/// With one it goes on, for so many in all.
const MAX_ROUNDS: u32 = 12;

/// Instances of clauses hardly ever settle a loop, so the ordinary way gets only this part of the time.
const SHARE_IN_LOOPS: u32 = 10;

const SHORTEST_TURN: Duration = Duration::from_millis(20);
const FAIR_TURN: Duration = Duration::from_millis(500);

/// Our own engines, for the search's questions.
struct Engines<'a>(Race<'a>);

impl Oracle for Engines<'_> {
    fn decide(&mut self, terms: &Terms, formulas: &[Term], end: Instant) -> Reply {
        match rounds::solve_apart(&mut self.0, terms, formulas, Some(end), 1) {
            Ok(Some(model)) => Reply::Model(model.into()),
            Ok(None) => Reply::Refuted,
            Err(_) => Reply::Open,
        }
    }
}

/// `system` is what the formulas are as clauses.
pub fn decide(
    system: System,
    terms: &Arc<Terms>,
    formulas: &[Term],
    options: &Options,
    limits: &Limits,
    kept: &mut Kept,
) -> (Result<Conclusion, Reason>, Report) {
    let (policy, own) = (Policy::of(&system, options), own_engines(options));
    let Some(mut search) = Search::new(system, options.seed) else {
        return (Err(limits.check().err().unwrap_or(Reason::Cancelled)), Report::default());
    };
    let (mut failure, mut report) = (None, Report::default());
    let count = if limits.deadline.is_some() { MAX_ROUNDS } else { ROUNDS };
    for round in u32::from(!policy.goes_first)..=count {
        let (start, mut has_panicked) = (Instant::now(), false);
        if round > 0 {
            let mut engines = Engines(Race::new(terms, &[], &own, limits, kept));
            let outcome = catch_unwind(AssertUnwindSafe(|| search.round(&mut engines)));
            engines.0.finish(limits.ensure_unbroken().err().as_ref());
            has_panicked = outcome.is_err();
            if let (Ok(Some((method, verdict))), Ok(())) = (outcome, limits.ensure_unbroken()) {
                return conclude(search, method, verdict, report);
            }
        }
        let is_last = round == count || has_panicked;
        if limits.check().is_ok() && (failure.is_none() || (is_last && policy.is_sidelined)) {
            let end = (!is_last).then(|| Instant::now() + policy.turn(start.elapsed()));
            let options = if policy.is_sidelined && !is_last { &own } else { options };
            let conclusion;
            (conclusion, report) = ordinary(terms, formulas, options, limits, kept, end);
            match conclusion.and_then(|it| policy.admit(it)) {
                Err(reason) => {
                    report
                        .attempts
                        .iter_mut()
                        .for_each(|it| _ = it.stopped.get_or_insert(reason.clone()));
                    failure = Some(reason).filter(|it| *it != Reason::Timeout);
                }
                conclusion => return (conclusion, with_efforts(report, search.efforts(), None)),
            }
        }
        if has_panicked {
            failure = Some(Reason::Internal("the search for an invariant panicked".to_owned()));
        }
        if is_last || limits.check().is_err() {
            break;
        }
    }
    let report = with_efforts(report, search.efforts(), None);
    let reason = match (limits.check(), failure) {
        (Err(reason), _) | (_, Some(reason @ Reason::Internal(_))) => reason,
        _ => Reason::Incomplete(report.loop_attempts().unwrap_or_default()),
    };
    (Err(reason), report)
}

/// What part the ordinary way plays.
struct Policy {
    /// It is the only one that can refute the clauses.
    goes_first: bool,
    /// It gets little time, and no hand-off, until the search has given up.
    is_sidelined: bool,
    /// A model is taken to say that something is safe.
    means_safety: bool,
    has_open_result: bool,
}

impl Policy {
    fn of(system: &System, options: &Options) -> Self {
        let (is_loop, goes_first) = (system.is_recursive(), system.has_inner_quantifier());
        Self {
            goes_first,
            is_sidelined: is_loop && !goes_first,
            means_safety: is_loop || options.is_query,
            has_open_result: system.has_open_result(),
        }
    }

    /// Its turn after a round of this length.
    fn turn(&self, round: Duration) -> Duration {
        match self.is_sidelined {
            true => (round / SHARE_IN_LOOPS).max(SHORTEST_TURN),
            false => (2 * round).max(FAIR_TURN),
        }
    }

    /// A model may make a loop look safe by what it chooses for an overflow, and another solver's
    /// model is not checked.
    fn admit(&self, conclusion: Conclusion) -> Result<Conclusion, Reason> {
        match conclusion {
            Conclusion::Satisfied(it)
                if self.means_safety && (self.has_open_result || !it.is_checked) =>
            {
                Err(Reason::Incomplete(
                    "a model was found, but it is no proof of safety".to_owned(),
                ))
            }
            other => Ok(other),
        }
    }
}

/// The chosen engines that are our own, or all of those if none is.
fn own_engines(options: &Options) -> Options {
    let own = |engines: &[Engine]| {
        let is_own = |it: &Engine| !matches!(it, Engine::Handoff | Engine::Horn);
        Some(Vec::from_iter(engines.iter().copied().filter(is_own))).filter(|it| !it.is_empty())
    };
    Options {
        engines: own(&options.engines).or(own(Engine::ALL)).unwrap_or_default(),
        ..options.clone()
    }
}

fn conclude(
    search: Search,
    method: Method,
    verdict: Verdict,
    report: Report,
) -> (Result<Conclusion, Reason>, Report) {
    let mut report = with_efforts(report, search.efforts(), Some(method));
    let conclusion = match verdict {
        Verdict::Safe(model) => {
            let mut terms = search.into_terms();
            terms.supervise(None);
            let solution =
                Solution { model, terms: terms.into(), is_checked: true, has_invariants: true };
            Conclusion::Satisfied(solution.into())
        }
        Verdict::Unsafe(trace) => {
            report.trace = Some(trace);
            Conclusion::Refuted
        }
    };
    (Ok(conclusion), report)
}

fn with_efforts(mut report: Report, efforts: &[Effort], winner: Option<Method>) -> Report {
    let attempt = |effort: &Effort| Attempt {
        engine: Engine::Horn,
        mode: Some(effort.method.name()),
        rung: None,
        backend: None,
        time: effort.time,
        stopped: (winner != Some(effort.method))
            .then(|| Reason::Incomplete(effort.outcome.clone())),
    };
    report.attempts.splice(0..0, efforts.iter().map(attempt));
    report
}
