//! The exact engine. Given time, it decides any problem of floats and bit-vectors.
//!
//! [`Exact::solve`] turns the problem into circuits for CaDiCaL. Ranges narrow them, large products
//! and quotients stay abstract until a model keeps breaking them, and lemmas on whole words state
//! what no circuit makes obvious. [`split_cases`] lets CaDiCaL own only the Boolean structure, with
//! ranges as its theory.
//!
//! ```
//! use fpria_ast::{Op, Sort, Terms, simplify};
//! use fpria_engine::{Hints, Signal};
//! use fpria_exact::Exact;
//! use fpria_float::{Format, RoundingMode};
//! use fpria_range::Analysis;
//!
//! // Can x + x + x differ from 3x?
//! let mut terms = Terms::default();
//! let x = terms.variable("x", Sort::Float(Format::FLOAT64));
//! let [mode, three] = [terms.constant(RoundingMode::NearestEven), terms.constant(3.0_f64)];
//! let twice = terms.apply(Op::FpAdd, &[mode, x, x])?;
//! let sides = [terms.apply(Op::FpAdd, &[mode, twice, x])?, terms.apply(Op::FpMul, &[mode, x, three])?];
//! let assertion = terms.apply(Op::Distinct, &sides)?;
//! let (problem, _) = simplify(&terms, &[assertion], &|| false).unwrap();
//!
//! let (analysis, signal) = (Analysis::of(&problem, &|| false), Signal::default().into());
//! assert!(Exact::default().solve(&problem, &analysis, &Hints::default(), &signal)?.model.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cases;
mod keys;
mod narrow;
mod numbers;
mod sat;
mod session;
mod words;

pub use cases::split_cases;

use fpria_ast::Problem;
use fpria_engine::{Finding, Hints, Outcome, Reason, Signal};
use fpria_float::{Carrier, Float};
use fpria_range::Analysis;
use keys::Keys;
use numbers::Numbers;
use session::{Session, Task};
use std::sync::Arc;

/// About what a gate costs, in the circuit and in the SAT solver together.
const BYTES_PER_GATE: u64 = 450;

/// What the circuits may take unless the user allows more.
const DEFAULT_MEMORY: u64 = 800 << 20;

const MAX_SESSIONS: usize = 64;

/// The engine, with what it has learnt. A problem that only adds assertions to an earlier one, as
/// after a lemma, goes on with that one's circuits and clauses.
pub struct Exact {
    keys: Keys,
    /// The latest is last.
    sessions: Vec<Session>,
    max_gates: usize,
}

impl Default for Exact {
    fn default() -> Self {
        Self::with_memory(DEFAULT_MEMORY)
    }
}

impl Exact {
    /// An engine that gives up on circuits which would take more than about this many bytes.
    pub fn with_memory(bytes: u64) -> Self {
        // A literal has 31 bits.
        let max_gates = (bytes / BYTES_PER_GATE).min(1 << 29) as usize;
        Self { keys: Keys::default(), sessions: Vec::new(), max_gates }
    }

    /// Decides the problem, which `analysis` must be of. Near misses go to `hints`.
    pub fn solve(
        &mut self,
        problem: &Problem,
        analysis: &Analysis,
        hints: &Hints,
        signal: &Arc<Signal>,
    ) -> Outcome {
        let solve = if fpria_range::fits_f64(problem) {
            Self::solve_by::<f64>
        } else {
            Self::solve_by::<Float>
        };
        solve(self, problem, analysis, hints, signal)
    }

    fn solve_by<C: Carrier>(
        &mut self,
        problem: &Problem,
        analysis: &Analysis,
        hints: &Hints,
        signal: &Arc<Signal>,
    ) -> Outcome {
        let Ok(ranges) = analysis.ranges::<C>(problem) else {
            return Ok(Finding::refutation().by("ranges", None));
        };
        let mut terms = problem.terms.clone();
        let lemmas = words::lemmas(&mut terms);
        let keys = self.keys.of(&terms);
        let task = Task {
            problem,
            terms: &terms,
            lemmas: &lemmas,
            keys: &keys,
            ranges: &ranges,
            hints,
            signal,
        };
        for numbers in Numbers::attempts(&ranges) {
            let is_complete = numbers.is_complete();
            let mut session = self.session(&task, numbers);
            let outcome = session.solve(&task, self.max_gates);
            self.keep(session);
            match outcome {
                Ok(Finding { model: None, .. }) if !is_complete => {}
                Err(Reason::Incomplete(cause)) if cause == session::SPURIOUS => {}
                outcome => return outcome,
            }
        }
        Err(Reason::Incomplete("there are integers or reals that circuits cannot cover".to_owned()))
    }

    fn session<C>(&mut self, task: &Task<C>, numbers: Numbers) -> Session {
        match self.sessions.iter().rposition(|session| session.can_resume(task, &numbers)) {
            Some(place) => self.sessions.remove(place),
            None => Session::new(numbers),
        }
    }

    fn keep(&mut self, session: Session) {
        self.sessions.extend(session.is_usable().then_some(session));
        let gates = |sessions: &[Session]| sessions.iter().map(Session::gates).sum::<usize>();
        while self.sessions.len() > MAX_SESSIONS
            || (self.sessions.len() > 1 && gates(&self.sessions) > self.max_gates / 4)
        {
            self.sessions.remove(0);
        }
    }
}
