//! How to solve.

use crate::{Backend, Reason};
use std::cell::Cell;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A busy machine should not make an easy check run out of resources.
const LEAST_RESOURCES: Duration = Duration::from_millis(100);

/// A way of deciding a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Branch-and-prune over ranges and affine forms. Built in.
    Prune,
    /// Local search for models. Built in.
    Search,
    /// One real for each term, refined by lemmas. Needs a backend.
    Relational,
    /// The paper's weak and strong interval extensions. Needs a backend.
    Interval,
    /// A backend's own theories, for what the other engines leave open.
    Handoff,
    /// Circuits for a SAT solver, and clause learning over ranges. Built in.
    Exact,
}

impl Engine {
    /// Every engine, the cheap ones first.
    pub const ALL: &[Self] =
        &[Self::Prune, Self::Search, Self::Exact, Self::Relational, Self::Interval, Self::Handoff];

    /// The name that `--engine` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prune => "prune",
            Self::Search => "search",
            Self::Exact => "exact",
            Self::Relational => "relational",
            Self::Interval => "interval",
            Self::Handoff => "handoff",
        }
    }
}

/// Settings for a [`Solver`](crate::Solver). Start from the default and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The engines that race. By default, all.
    pub engines: Vec<Engine>,
    /// The external solver. By default it is chosen among those installed, to suit the formula.
    pub backend: Option<Backend>,
    /// The program to run as the backend, instead of looking for one.
    pub backend_program: Option<PathBuf>,
    /// Whether [`Engine::Interval`] tries coarse precisions first.
    pub ladder: bool,
    /// The time that each check may take.
    pub timeout: Option<Duration>,
    /// The time at which every check gives up.
    pub deadline: Option<Instant>,
    /// The resident memory, in bytes, at which a check gives up. It counts the whole process and
    /// its children, and needs Linux.
    pub memory_limit: Option<u64>,
    /// How many cores may be busy at once, backends included. By default, all.
    pub jobs: Option<NonZeroUsize>,
    /// The seed of the local search.
    pub seed: u64,
    /// Gives each operation a free rounding mode, so that `unsat` holds under every mode. Literals
    /// keep theirs.
    pub any_rounding: bool,
    /// Z3's `rlimit` for each check. A unit counts as a microsecond, and a check gets at least 0.1 s.
    pub resource_limit: Option<u64>,
    /// While another thread has this set, checks end with [`Reason::Cancelled`].
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engines: Engine::ALL.to_vec(),
            backend: None,
            backend_program: None,
            ladder: true,
            timeout: None,
            deadline: None,
            memory_limit: None,
            jobs: None,
            seed: 0,
            any_rounding: false,
            resource_limit: None,
            interrupt: None,
        }
    }
}

impl Options {
    /// The limits of a check that starts now.
    pub(crate) fn limits(&self) -> Limits {
        let resources =
            self.resource_limit.map(|units| Duration::from_micros(units).max(LEAST_RESOURCES));
        let own = self
            .timeout
            .into_iter()
            .chain(resources)
            .min()
            .and_then(|timeout| Instant::now().checked_add(timeout));
        Limits {
            deadline: own.into_iter().chain(self.deadline).min(),
            memory: self.memory_limit,
            interrupt: self.interrupt.clone(),
        }
    }

    /// The chosen backend, or else the first of `preferred` that is installed.
    pub(crate) fn find_backend(
        &self,
        preferred: &[Backend],
    ) -> Result<fpria_backend::Backend, Reason> {
        match (self.backend, &self.backend_program) {
            (solver, Some(program)) => {
                Ok(fpria_backend::Backend::at(solver.unwrap_or(Backend::Z3), program))
            }
            (Some(solver), None) => fpria_backend::Backend::find(solver),
            (None, None) => fpria_backend::Backend::find_any(preferred.iter().copied()),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub deadline: Option<Instant>,
    pub memory: Option<u64>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Limits {
    /// Says to stop once a limit is reached, or at once if `is_over`. It is cheap enough to be asked
    /// often, because it looks at the memory only now and then.
    pub fn watch(&self, is_over: bool) -> impl Fn() -> bool {
        let (looked, is_over) = (Cell::new(Instant::now()), Cell::new(is_over));
        move || {
            if !is_over.get() && looked.get().elapsed() > Duration::from_millis(2) {
                is_over.set(self.check().is_err());
                looked.set(Instant::now());
            }
            is_over.get()
        }
    }

    pub fn check(&self) -> Result<(), Reason> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Reason::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Reason::Timeout)
        } else if self
            .memory
            .is_some_and(|limit| fpria_backend::resident_bytes(std::process::id()) > limit)
        {
            Err(Reason::MemoryOut)
        } else {
            Ok(())
        }
    }
}
