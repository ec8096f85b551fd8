//! How a check went.

use crate::{Backend, Engine, Format, Reason, Trace};
use std::time::Duration;

/// How a check went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// What each engine that started did.
    pub attempts: Vec<Attempt>,
    /// Whether the model was checked against every assertion. That is so for every `sat`, unless it
    /// is the hand-off's, for a script with universal quantifiers or theories that we lack.
    pub checked: bool,
    /// The wall time of lowering and simplification.
    pub simplify_time: Duration,
    /// The wall time of the whole check.
    pub time: Duration,
    /// If [`Engine::Horn`] has refuted the assertions, the run that breaks them.
    pub trace: Option<Trace>,
}

impl Report {
    /// If the assertions were Horn clauses, what each method for them found short of an answer.
    pub fn loop_attempts(&self) -> Option<String> {
        let describe = |attempt: &Attempt| match (attempt.engine, &attempt.stopped) {
            (Engine::Horn, Some(Reason::Incomplete(outcome))) => {
                Some(format!("{} ({outcome})", attempt.mode?))
            }
            _ => None,
        };
        let tried = Vec::from_iter(self.attempts.iter().filter_map(describe));
        (!tried.is_empty()).then(|| format!("tried {}", tried.join(", ")))
    }

    /// The attempt that decided. There is none for `unknown`, or if simplification was enough.
    pub fn winner(&self) -> Option<&Attempt> {
        self.attempts.iter().find(|attempt| attempt.stopped.is_none())
    }
}

/// One engine's part in a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The engine.
    pub engine: Engine,
    /// Which of its methods, such as `weak` or `strong`.
    pub mode: Option<&'static str>,
    /// The precision of the rung that decided.
    pub rung: Option<Format>,
    /// The external solver that it used.
    pub backend: Option<Backend>,
    /// How long it was allowed to run.
    pub time: Duration,
    /// Why it stopped, unless it decided.
    pub stopped: Option<Reason>,
}
