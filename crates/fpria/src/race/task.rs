//! The things that run on one core each.

use super::backends::Backends;
use super::contest::Contest;
use crate::conclusion::Conclusion;
use crate::{Backend, Engine, Options, Reason, handoff};
use fpria_ast::{Term, Terms};
use fpria_encode::Extension;
use fpria_engine::{Finding, Signal};
use fpria_ladder::Driver;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Prune,
    RoundOff,
    Search,
    Circuits,
    Cases,
    Guess,
    Refine,
    Interval(Extension),
    Handoff,
}

/// What a task works on.
pub enum Subject {
    Contest(Arc<Contest>),
    Formulas(Arc<Terms>, Vec<Term>),
}

/// What a task finds out about its subject.
#[allow(clippy::large_enum_variant, reason = "a task yields once")]
pub enum Yield {
    Finding(Finding),
    Conclusion(Conclusion),
}

impl Task {
    pub fn engine(self) -> Engine {
        match self {
            Self::Prune | Self::RoundOff => Engine::Prune,
            Self::Search => Engine::Search,
            Self::Circuits | Self::Cases => Engine::Exact,
            Self::Guess | Self::Refine => Engine::Relational,
            Self::Interval(_) => Engine::Interval,
            Self::Handoff => Engine::Handoff,
        }
    }

    pub fn mode(self) -> Option<&'static str> {
        match self {
            Self::RoundOff => Some("round-off"),
            Self::Circuits => Some("circuits"),
            Self::Cases => Some("cases"),
            Self::Guess => Some("guess"),
            Self::Refine => Some("refinement"),
            Self::Interval(extension) => Some(extension.name()),
            _ => None,
        }
    }

    /// The backend that the task needs, if it needs one.
    pub fn backend(
        self,
        options: &Options,
        backends: &mut Backends,
    ) -> Result<Option<fpria_backend::Backend>, Reason> {
        let found = match self {
            Self::Handoff => {
                handoff::ensure_floats(options)?;
                backends.find(options, &[Backend::Z3, Backend::Cvc5]).map_err(|reason| match reason
                {
                    Reason::NoBackend(advice) => Reason::NoBackend(format!(
                        "a backend would add the hand-off of other theories, but {advice}"
                    )),
                    other => other,
                })
            }
            Self::Guess | Self::Refine | Self::Interval(_) => {
                backends.find(options, &[Backend::Builtin])
            }
            _ => return Ok(None),
        };
        found.map(Some)
    }

    /// Runs the task to its end. A panic only ends the task.
    pub fn run(
        self,
        subject: Subject,
        options: &Options,
        backend: Option<fpria_backend::Backend>,
        signal: &Arc<Signal>,
    ) -> Result<Yield, Reason> {
        let work = AssertUnwindSafe(|| self.work(subject, options, backend, signal));
        catch_unwind(work)
            .unwrap_or_else(|_| Err(Reason::Internal("an engine panicked".to_owned())))
    }

    fn work(
        self,
        subject: Subject,
        options: &Options,
        backend: Option<fpria_backend::Backend>,
        signal: &Arc<Signal>,
    ) -> Result<Yield, Reason> {
        let backend = backend.ok_or_else(|| {
            Reason::Internal("an engine was started without its backend".to_owned())
        });
        let contest = match subject {
            Subject::Contest(contest) => contest,
            Subject::Formulas(terms, formulas) => {
                let session = fpria_backend::Session::new(backend?);
                return handoff::hand_off(&terms, &formulas, session, signal)
                    .map(Yield::Conclusion);
            }
        };
        let Contest { problem, analysis, hints, exact, .. } = &*contest;
        let driver = |backend| Driver::new(problem, backend, hints, signal).starting_from(analysis);
        let finding = match self {
            Self::Prune => fpria_search::branch_and_prune_from(problem, analysis, hints, signal),
            Self::RoundOff => fpria_bound::refute_by_round_off(problem, analysis, signal),
            Self::Search => {
                fpria_search::local_search_from(problem, analysis, contest.seed, hints, signal)
            }
            Self::Circuits => exact.lend(signal, |exact| {
                exact.enter_check(contest.check);
                exact.solve(problem, analysis, hints, signal)
            }),
            Self::Cases => fpria_exact::split_cases(problem, analysis, hints, signal),
            Self::Guess => driver(backend?).guess(),
            Self::Interval(extension) => driver(backend?).climb(extension, options.ladder),
            Self::Refine | Self::Handoff => driver(backend?).refine(),
        };
        finding.map(Yield::Finding)
    }
}
