//! How to solve.

use crate::Backend;
use fpria_ast::Watch;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// A way of deciding a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Branch-and-prune over ranges and affine forms. Built in.
    Prune,
    /// Local search for models. Built in.
    Search,
    /// One real for each term, refined by lemmas.
    Relational,
    /// The paper's weak and strong interval extensions.
    Interval,
    /// A backend's own theories, for what the other engines leave open.
    Handoff,
    /// Circuits for a SAT solver, and clause learning over ranges. Built in.
    Exact,
    /// Invariants and traces for Horn clauses. It asks the other chosen engines, or else all that
    /// are built in.
    Horn,
}

impl Engine {
    /// Every engine, the cheap ones first.
    pub const ALL: &[Self] = &[
        Self::Prune,
        Self::Search,
        Self::Exact,
        Self::Relational,
        Self::Interval,
        Self::Handoff,
        Self::Horn,
    ];

    /// The name that `--engine` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prune => "prune",
            Self::Search => "search",
            Self::Exact => "exact",
            Self::Relational => "relational",
            Self::Interval => "interval",
            Self::Handoff => "handoff",
            Self::Horn => "horn",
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
    /// While another thread has this set, checks end with
    /// [`Reason::Cancelled`](crate::Reason::Cancelled), and so does reading a long term.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Like `interrupt`, but polled very often, and only by the thread that asked for the work.
    #[doc(hidden)]
    pub watch: Option<Watch>,
    /// The formulas are Horn clauses, and a model must show that a goal cannot be derived.
    pub(crate) is_query: bool,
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
            watch: None,
            is_query: false,
        }
    }
}
