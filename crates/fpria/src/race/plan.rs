//! Which tasks race, with which backend, from when, and for what share of the cores.

use super::features::Features;
use super::{Conclusion, Contest};
use crate::{Attempt, Backend, Engine, Options, Reason, handoff};
use fpria_encode::Extension;
use fpria_engine::Signal;
use fpria_ladder::Driver;
use std::time::Duration;

/// Something that runs on one core.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Prune,
    Search,
    Guess,
    Refine,
    /// The same refinement with Z3, beside the one with Yices.
    RefineAgain,
    Interval(Extension),
    Handoff,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub task: Task,
    /// How long the cheaper tasks run alone, unless they all stop sooner.
    pub delay: Duration,
    /// The task's share of running time, relative to the others.
    pub weight: u32,
}

/// The entries, by ascending delay. `docs/architecture.md` gives the reasons for these figures.
pub fn plan(contest: &Contest, features: Features) -> Vec<Entry> {
    use Task::*;
    let mut table = if features.is_combinatorial {
        vec![(Prune, 0, 1), (Search, 0, 6), (Guess, 20, 8), (Refine, 20, 12), (Handoff, 500, 4)]
    } else {
        vec![(Prune, 0, 6), (Search, 0, 8), (Guess, 200, 2), (Refine, 50, 6), (Handoff, 1000, 4)]
    };
    // Beside the relational engine, the interval engine is a last resort at best.
    let has_relational = contest.options.engines.contains(&Engine::Relational);
    let (delay, weight) = if has_relational { (3000, 1) } else { (50, 4) };
    if !has_relational || !features.is_combinatorial {
        table.extend(
            [Extension::Weak, Extension::Strong]
                .map(|extension| (Interval(extension), delay, weight)),
        );
    }
    let entry = |(task, delay, weight)| {
        let (delay, weight) = match task {
            Handoff if contest.foreign.is_some() => (10, 30),
            Handoff if features.is_discrete => (100, 12),
            _ => (delay, weight),
        };
        Entry { task, delay: Duration::from_millis(delay), weight }
    };
    let mut entries: Vec<Entry> = table
        .into_iter()
        .filter(|row| contest.options.engines.contains(&row.0.engine()))
        .map(entry)
        .collect();
    // Solvers for non-linear arithmetic are erratic, and each finishes where the other does not.
    let is_installed = |&solver: &Backend| fpria_backend::Backend::find(solver).is_ok();
    let Options { backend, backend_program, .. } = &contest.options;
    if !features.is_linear
        && has_relational
        && backend.is_none()
        && backend_program.is_none()
        && [Backend::Yices, Backend::Z3].iter().all(is_installed)
    {
        entries.push(entry((RefineAgain, 300, 3)));
    }
    // An engine that was asked for by itself has nothing to wait for.
    if contest.options.engines.len() == 1 {
        entries.iter_mut().for_each(|entry| entry.delay = Duration::ZERO);
    }
    entries.sort_by_key(|entry| entry.delay);
    entries
}

impl Task {
    pub fn engine(self) -> Engine {
        match self {
            Self::Prune => Engine::Prune,
            Self::Search => Engine::Search,
            Self::Guess | Self::Refine | Self::RefineAgain => Engine::Relational,
            Self::Interval(_) => Engine::Interval,
            Self::Handoff => Engine::Handoff,
        }
    }

    /// The record of a task that has had no time yet.
    pub fn attempt(self, backend: Option<Backend>, stopped: Reason) -> Attempt {
        let mode = match self {
            Self::Guess => Some("guess"),
            Self::Refine | Self::RefineAgain => Some("refinement"),
            Self::Interval(extension) => Some(extension.name()),
            Self::Prune | Self::Search | Self::Handoff => None,
        };
        Attempt {
            engine: self.engine(),
            mode,
            rung: None,
            backend,
            time: Duration::ZERO,
            stopped: Some(stopped),
        }
    }

    /// The backend that the task needs, if it needs one.
    pub fn backend(self, contest: &Contest) -> Result<Option<fpria_backend::Backend>, Reason> {
        use Backend::{Cvc4, Cvc5, Yices, Z3};
        let (found, gain) = match self {
            Self::Prune | Self::Search => return Ok(None),
            Self::Handoff => {
                (handoff::find_backend(&contest.options), "the hand-off of other theories")
            }
            Self::Guess | Self::Refine => {
                (contest.options.find_backend(&[Yices, Z3, Cvc5, Cvc4]), RELATIONAL_GAIN)
            }
            Self::RefineAgain => (contest.options.find_backend(&[Z3]), RELATIONAL_GAIN),
            Self::Interval(_) => {
                (contest.options.find_backend(Backend::ALL), "the interval engine")
            }
        };
        found.map(Some).map_err(|reason| match reason {
            Reason::NoBackend(advice) => {
                Reason::NoBackend(format!("a backend would add {gain}, but {advice}"))
            }
            other => other,
        })
    }

    /// Runs the task to its end.
    pub fn run(
        self,
        contest: &Contest,
        backend: Option<fpria_backend::Backend>,
        signal: &Signal,
    ) -> Result<Conclusion, Failure> {
        let Contest { problem, hints, options, .. } = contest;
        let driver = |backend| Driver::new(problem, backend, hints, signal);
        let finding = match (self, backend) {
            (Self::Prune, _) => fpria_search::branch_and_prune(problem, hints, signal)?,
            (Self::Search, _) => fpria_search::local_search(problem, options.seed, hints, signal)?,
            (Self::Guess, Some(backend)) => driver(backend).guess()?,
            (Self::Refine | Self::RefineAgain, Some(backend)) => driver(backend).refine()?,
            (Self::Interval(extension), Some(backend)) => {
                driver(backend).climb(extension, options.ladder)?
            }
            (Self::Handoff, Some(backend)) => {
                let session = fpria_backend::Session::new(backend);
                return Ok(handoff::hand_off(
                    &contest.original,
                    &contest.formulas,
                    contest.foreign.as_ref(),
                    session,
                    signal,
                )?);
            }
            (_, None) => {
                return Err(Reason::Internal(
                    "an engine was started without its backend".to_owned(),
                )
                .into());
            }
        };
        let conclusion = contest
            .conclude(finding.model.as_ref())
            .map_err(|reason| Failure { reason, found_model: true })?;
        Ok(Conclusion { mode: finding.mode, rung: finding.rung, ..conclusion })
    }
}

const RELATIONAL_GAIN: &str =
    "the relational engine, for many case splits and for proofs about rounding";

pub struct Failure {
    pub reason: Reason,
    /// The simplified problem has a model, so our own engines have nothing more to find.
    pub found_model: bool,
}

impl From<Reason> for Failure {
    fn from(reason: Reason) -> Self {
        Self { reason, found_model: false }
    }
}
