//! The module `fpria._native`: the one pool of terms, and checks, models and scripts over it.
//!
//! The pool keeps terms as they were written. Whatever solves, simplifies or prints first copies the
//! terms that it needs into a pool of its own, and so needs neither the GIL nor any lock.

mod bound;
mod checker;
mod error;
mod excerpt;
mod interrupt;
mod model;
mod pool;
mod reader;
mod simplify;
mod sort;
mod term;
mod trace;
mod value;
mod writer;

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the command line, which ends the process.
#[pyfunction(name = "main")]
fn command_line(python: Python<'_>, arguments: Vec<OsString>) {
    python.detach(|| fpria_cli::main(arguments));
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("Error", module.py().get_type::<error::Error>())?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<sort::PySort>()?;
    module.add_class::<term::PyTerm>()?;
    module.add_class::<model::Model>()?;
    module.add_class::<checker::Checker>()?;
    module.add_class::<checker::Outcome>()?;
    module.add_class::<trace::Trace>()?;
    module.add_class::<reader::Reader>()?;
    module.add_function(wrap_pyfunction!(term::free_symbols, module)?)?;
    module.add_function(wrap_pyfunction!(term::pool_size, module)?)?;
    module.add_function(wrap_pyfunction!(writer::write, module)?)?;
    module.add_function(wrap_pyfunction!(reader::decode, module)?)?;
    module.add_function(wrap_pyfunction!(sort::round_to_bits, module)?)?;
    module.add_function(wrap_pyfunction!(bound::bound, module)?)?;
    module.add_function(wrap_pyfunction!(command_line, module)?)
}
