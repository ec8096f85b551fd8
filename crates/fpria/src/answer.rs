//! What a check returns.

use crate::{Backend, Engine, Format, Op, Reason, RoundingMode, Value};
use std::fmt;
use std::time::Duration;

/// The result of a check. It prints as `sat`, `unsat` or `unknown`.
#[derive(Clone, Debug)]
pub enum Answer {
    /// The assertions hold in this model.
    Sat(Model),
    /// The assertions have no model.
    Unsat,
    /// Neither could be shown.
    Unknown(Reason),
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Sat(_) => "sat",
            Self::Unsat => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// A value for every declared variable. [`Solver::evaluate`](crate::Solver::evaluate) gives the
/// value of any other term.
///
/// It prints as the reply to `get-model`. With `{:#}`, comments add each float's shortest decimal.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) values: fpria_ast::Model,
    pub(crate) variables: Vec<(String, Value)>,
    pub(crate) freed_modes: Vec<(Op, RoundingMode)>,
}

impl Model {
    /// A variable's value.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|variable| variable.0 == name).map(|variable| variable.1)
    }

    /// The variables and their values, in the order of declaration.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.variables.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// Under [`Options::any_rounding`](crate::Options::any_rounding), each operation and the mode
    /// that it was given, in the order in which they were read.
    pub fn freed_modes(&self) -> &[(Op, RoundingMode)] {
        &self.freed_modes
    }
}

impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "(")?;
        for (name, value) in self.iter() {
            write!(
                out,
                "  (define-fun {} () {} {value})",
                fpria_smtlib::quote_symbol(name),
                value.sort()
            )?;
            match value {
                Value::Float(float) if out.alternate() => {
                    writeln!(out, " ; {}", float.to_decimal())?
                }
                Value::Mode(mode) if out.alternate() => writeln!(out, " ; {}", mode.long_name())?,
                _ => writeln!(out)?,
            }
        }
        for (index, (op, mode)) in self.freed_modes.iter().enumerate() {
            if out.alternate() {
                writeln!(out, "  ; operation {}, {op}: {}", index + 1, mode.long_name())?;
            }
        }
        write!(out, ")")
    }
}

/// How a check went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// What each engine that started did.
    pub attempts: Vec<Attempt>,
    /// Whether the exact evaluator accepted the model against every assertion. That is so for every
    /// `sat`, unless the script uses theories that only a backend knows.
    pub checked: bool,
    /// The wall time of simplification.
    pub simplify_time: Duration,
    /// The wall time of the whole check.
    pub time: Duration,
}

impl Report {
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
