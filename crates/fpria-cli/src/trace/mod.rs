//! A trace of Horn clauses as text and as JSON. It may have millions of steps, so it is given in parts.

pub mod plot;

use crate::describe::{by_name, decimal, plain, value_as_json};
use fpria::{Step, Trace, Value};
use fpria_smtlib::quote_symbol;
use serde_json::json;

/// A line for each step. They are comments, so that a client's reader passes over them.
pub fn lines(trace: &Trace) -> impl Iterator<Item = String> {
    let width = (trace.length() - 1).to_string().len();
    trace.steps().enumerate().map(move |(number, Step { predicate, state, inputs, .. })| {
        let mut parts = vec![
            format!("; {number:width$}"),
            predicate.map_or("false".into(), quote_symbol).into(),
        ];
        parts.extend((!state.is_empty()).then(|| equations(&state)));
        parts.extend((!inputs.is_empty()).then(|| format!("given {}", equations(&inputs))));
        plain(&parts.join("  ")) + "\n"
    })
}

/// The parts of a JSON list with an object for each step.
pub fn json_parts(trace: &Trace) -> impl Iterator<Item = String> {
    let object = |values: &[(&str, Value)]| {
        by_name(values.iter().map(|it| (it.0.to_owned(), value_as_json(&it.1))))
    };
    let steps = trace.steps().enumerate().map(move |(number, step)| {
        let step = json!({
            "relation": step.predicate,
            "state": object(&step.state),
            "inputs": object(&step.inputs),
            "premises": step.premises,
        });
        format!("{}{step}", if number == 0 { "" } else { "," })
    });
    ["[".to_owned()].into_iter().chain(steps).chain(["]".to_owned()])
}

pub fn short(value: &Value) -> String {
    match value {
        Value::Float(float) => decimal(float),
        Value::Int(number) => number.to_string(),
        Value::Real(number) => number.to_string(),
        other => other.to_string(),
    }
}

fn equations(values: &[(&str, Value)]) -> String {
    let equations =
        values.iter().map(|(name, value)| format!("{} = {}", quote_symbol(name), short(value)));
    Vec::from_iter(equations).join(", ")
}
