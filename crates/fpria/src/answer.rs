//! What a check returns.

use crate::{Backend, Engine, Format, Op, Reason, RoundingMode, Sort, Value};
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

/// A meaning for every declared symbol. [`Solver::evaluate`](crate::Solver::evaluate) gives the
/// value of any other term.
///
/// It prints as the reply to `get-model`. With `{:#}`, comments add each float's shortest decimal.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) values: fpria_ast::Model,
    pub(crate) symbols: Vec<(String, Meaning)>,
    pub(crate) freed_modes: Vec<(Op, RoundingMode)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    Value(Value),
    /// A function or an array that is no finite table, as text.
    Expression(Sort, String),
}

impl Model {
    /// A variable's value.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|variable| variable.0 == name).map(|variable| variable.1)
    }

    /// The variables and their values, in the order of declaration. A function or an array is left
    /// out if it is no finite [`Table`](crate::Table).
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.symbols.iter().filter_map(|(name, meaning)| match meaning {
            Meaning::Value(value) => Some((name.as_str(), value)),
            Meaning::Expression(..) => None,
        })
    }

    /// The symbols that [`Model::iter`] leaves out, with their sorts and their definitions in
    /// SMT-LIB. A function's parameters are `x!0`, `x!1` and so on.
    pub fn expressions(&self) -> impl Iterator<Item = (&str, Sort, &str)> {
        self.symbols.iter().filter_map(|(name, meaning)| match meaning {
            Meaning::Value(_) => None,
            Meaning::Expression(sort, text) => Some((name.as_str(), *sort, text.as_str())),
        })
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
        for (name, meaning) in &self.symbols {
            let (sort, text, value) = match meaning {
                Meaning::Value(value) => (value.sort(), &value.to_string(), Some(value)),
                Meaning::Expression(sort, text) => (*sort, text, None),
            };
            let signature = sort.signature().filter(|_| sort.array_parts().is_none());
            let (parameters, result) = signature.unwrap_or((&[], sort));
            let parameters: Vec<String> = parameters
                .iter()
                .enumerate()
                .map(|(at, sort)| format!("(x!{at} {sort})"))
                .collect();
            let (name, parameters) = (fpria_smtlib::quote_symbol(name), parameters.join(" "));
            write!(out, "  (define-fun {name} ({parameters}) {result} {text})")?;
            match value {
                Some(Value::Float(float)) if out.alternate() => {
                    writeln!(out, " ; {}", float.to_decimal())?
                }
                Some(Value::Mode(mode)) if out.alternate() => {
                    writeln!(out, " ; {}", mode.long_name())?
                }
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
    /// Whether the model was checked against every assertion. That is so for every `sat`, unless it
    /// is the hand-off's, for a script with universal quantifiers or theories that we lack.
    pub checked: bool,
    /// The wall time of lowering and simplification.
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
