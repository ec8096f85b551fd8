//! The engines that drive a solver for real arithmetic: the paper's Algorithm 1, and the
//! refinement loop of the relational encoding.
//!
//! ```no_run
//! use fpria_ast::{Op, Sort, Terms, simplify};
//! use fpria_backend::{Backend, Solver};
//! use fpria_encode::Extension;
//! use fpria_engine::{Hints, Signal};
//! use fpria_float::Format;
//! use fpria_ladder::Driver;
//!
//! let mut terms = Terms::default();
//! let [x, y] = ["x", "y"].map(|name| terms.variable(name, Sort::Float(Format::FLOAT32)));
//! let assertions = [terms.apply(Op::FpLt, &[x, y])?, terms.apply(Op::FpLt, &[y, x])?];
//! let (problem, _) = simplify(&terms, &assertions, &|| false).unwrap();
//!
//! let (hints, signal) = (Hints::default(), Signal::default());
//! let driver = Driver::new(&problem, Backend::find(Solver::Z3)?, &hints, &signal);
//! assert!(driver.climb(Extension::Weak, true)?.model.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod climb;
mod relational;

use fpria_ast::{Model, Problem, Value};
use fpria_backend::{Backend, Session};
use fpria_encode::Formula;
use fpria_engine::{Hints, Reason, Signal};
use fpria_range::Analysis;

/// One backend session at work on one problem.
pub struct Driver<'a> {
    problem: &'a Problem,
    analysis: Option<&'a Analysis>,
    session: Session,
    hints: &'a Hints,
    signal: &'a Signal,
}

impl<'a> Driver<'a> {
    /// No process starts yet. Candidates that do not quite work will go to `hints`.
    pub fn new(
        problem: &'a Problem,
        backend: Backend,
        hints: &'a Hints,
        signal: &'a Signal,
    ) -> Self {
        Self { problem, analysis: None, session: Session::new(backend), hints, signal }
    }

    /// Uses an analysis of the problem that has been made already.
    pub fn starting_from(self, analysis: &'a Analysis) -> Self {
        Self { analysis: Some(analysis), ..self }
    }

    fn stop(&self) -> impl Fn() -> bool + use<'a> {
        let signal = self.signal;
        move || signal.check().is_err()
    }

    /// Why an encoder was told to stop.
    fn interruption(&self) -> Reason {
        self.signal.status().err().unwrap_or(Reason::Cancelled)
    }

    /// The backend's model of `formula`.
    fn real_model(&mut self, formula: &Formula) -> Result<Model, Reason> {
        let (unknowns, symbols) = formula.printed_unknowns();
        let values =
            self.session.values(&symbols, self.signal)?.into_iter().map(|value| match value {
                Some(Value::Int(whole)) => Some(Value::Real(whole.into())),
                other => other,
            });
        Ok(unknowns
            .into_iter()
            .zip(values)
            .filter_map(|(unknown, value)| Some((unknown, value?)))
            .collect())
    }

    /// Returns the candidate if it is a model, and otherwise passes it on.
    fn confirm(&self, candidate: Model) -> Option<Model> {
        if self.problem.accepts(&candidate) {
            return Some(candidate);
        }
        self.hints.offer(candidate);
        None
    }
}
