//! A model as the user sees it: by the names of the declared symbols.

use crate::pooled::Valuation;
use crate::{Error, Op, RoundingMode, Sort, Value};
use std::fmt;
use std::sync::Arc;

/// A meaning for every declared symbol. [`Solver::evaluate`](crate::Solver::evaluate) gives the
/// value of any other term.
///
/// It prints as the reply to `get-model`. With `{:#}`, comments add each float's shortest decimal.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) valuation: Valuation,
    /// In the order of declaration, except that a function follows those that it calls.
    pub(crate) symbols: Arc<[(String, Entry)]>,
    pub(crate) freed_modes: Vec<(Op, RoundingMode)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Value(Value),
    /// An irrational number, or a function or an array that is no finite table.
    Expression {
        sort: Sort,
        text: String,
        is_recursive: bool,
        /// For an invariant, the names that the script gave its parameters, and its lines with those.
        readable: Option<(Vec<String>, String)>,
    },
    Unknown(Error),
}

impl Model {
    /// A variable's value.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|variable| variable.0 == name).map(|variable| variable.1)
    }

    /// The variables and their values, in the order of declaration. The others are among the
    /// [`expressions`](Model::expressions) or the [`unknowns`](Model::unknowns).
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.symbols.iter().filter_map(|(name, entry)| match entry {
            Entry::Value(value) => Some((name.as_str(), value)),
            _ => None,
        })
    }

    /// The reals that may be irrational, and the functions and arrays that are no finite
    /// [`Table`](crate::Table), with their sorts and their definitions in SMT-LIB. A function's
    /// parameters are `x!0`, `x!1` and so on.
    pub fn expressions(&self) -> impl Iterator<Item = (&str, Sort, &str)> {
        self.symbols.iter().filter_map(|(name, entry)| match entry {
            Entry::Expression { sort, text, .. } => Some((name.as_str(), *sort, text.as_str())),
            _ => None,
        })
    }

    /// The symbols whose values could not be computed or read from a backend, and why.
    pub fn unknowns(&self) -> impl Iterator<Item = (&str, &Error)> {
        self.symbols.iter().filter_map(|(name, entry)| match entry {
            Entry::Unknown(cause) => Some((name.as_str(), cause)),
            _ => None,
        })
    }

    /// Under [`Options::any_rounding`](crate::Options::any_rounding), each operation and the mode
    /// that it was given, in the order in which they were read.
    pub fn freed_modes(&self) -> &[(Op, RoundingMode)] {
        &self.freed_modes
    }
}

fn define(
    out: &mut fmt::Formatter<'_>,
    command: &str,
    name: &str,
    sort: Sort,
    names: &[String],
    body: impl fmt::Display,
) -> fmt::Result {
    let signature = sort.signature().filter(|_| sort.array_parts().is_none());
    let (parameters, result) = signature.unwrap_or((&[], sort));
    let parameter = |(at, sort): (usize, &Sort)| match names.get(at) {
        Some(name) => format!("({name} {sort})"),
        None => format!("(x!{at} {sort})"),
    };
    let parameters = Vec::from_iter(parameters.iter().enumerate().map(parameter)).join(" ");
    let gap = if names.is_empty() { " " } else { "\n    " };
    write!(out, "  ({command} {name} ({parameters}) {result}{gap}{body})")
}

impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "(")?;
        for (name, entry) in self.symbols.iter() {
            let name = fpria_smtlib::quote_symbol(name);
            match entry {
                Entry::Value(value) => define(out, "define-fun", &name, value.sort(), &[], value)?,
                Entry::Expression { sort, readable: Some((names, body)), .. } => {
                    define(out, "define-fun", &name, *sort, names, body)?
                }
                Entry::Expression { sort, text, is_recursive, .. } => {
                    let command = if *is_recursive { "define-fun-rec" } else { "define-fun" };
                    define(out, command, &name, *sort, &[], text)?
                }
                Entry::Unknown(cause) => {
                    let remark = format!("the value of {name} is not known: {cause}");
                    write!(out, "  ; {}", remark.replace(['\n', '\r'], " "))?
                }
            }
            match entry {
                Entry::Value(Value::Float(float)) if out.alternate() => {
                    writeln!(out, " ; {}", float.to_decimal())?
                }
                Entry::Value(Value::Mode(mode)) if out.alternate() => {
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
