//! A trace of Horn clauses, whose steps are only computed when they are asked for.

use crate::term::PyTerm;
use crate::value::to_python;
use fpria::{Format, RoundingMode, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// The values of a state, and the inputs that led to it by name.
type Row = (Vec<Py<PyAny>>, Vec<(String, Py<PyAny>)>);

#[pyclass(module = "fpria._native", frozen)]
pub struct Trace(pub fpria::Trace);

#[pymethods]
impl Trace {
    /// How many steps it has, the query included.
    #[getter]
    fn length(&self) -> u64 {
        self.0.length()
    }

    fn rows(&self, python: Python<'_>) -> PyResult<Vec<Row>> {
        let row = |step: fpria::Step| {
            python.check_signals()?;
            let input = |(name, value): (&str, Value)| Ok((name.to_owned(), plain(python, value)?));
            Ok((
                step.state.into_iter().map(|it| plain(python, it.1)).collect::<PyResult<_>>()?,
                step.inputs.into_iter().map(input).collect::<PyResult<_>>()?,
            ))
        };
        self.0.steps().map(row).collect()
    }
}

/// A `float`, an `int` or a `bool` if that holds the value exactly, and otherwise its term.
fn plain(python: Python<'_>, value: Value) -> PyResult<Py<PyAny>> {
    match value {
        Value::Float(float) if float.format().fits_in(Format::FLOAT64) => {
            float.to_f64(RoundingMode::NearestEven).into_py_any(python)
        }
        Value::Bool(_) | Value::Int(_) | Value::BitVec(_) => to_python(python, Some(value)),
        other => PyTerm::constant(other).into_py_any(python),
    }
}
