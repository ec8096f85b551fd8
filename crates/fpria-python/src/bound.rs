//! Bounds on FPCore programs.

use crate::error::error;
use crate::interrupt::interruptibly;
use fpria::bound::{Program, Settings};
use pyo3::prelude::*;
use std::time::Duration;

/// The report on one FPCore program, as JSON. It is `assumed` that functions are within so many ulps, and
/// inputs within these ranges. The `limits` are on the absolute error, the relative one and the ulps.
#[pyfunction]
pub fn bound(
    python: Python<'_>,
    text: &[u8],
    name: Option<&str>,
    real_inputs: bool,
    seconds: Option<f64>,
    assumed: (f64, Vec<String>),
    limits: [Option<f64>; 3],
) -> PyResult<String> {
    let mut settings = Settings::default();
    settings.real_inputs = real_inputs;
    match seconds.map(Duration::try_from_secs_f64) {
        Some(Ok(timeout)) => settings.budget = timeout,
        Some(Err(_)) => return Err(error("the timeout is a number of seconds, and not negative")),
        None => settings.patience = Settings::USUAL_PATIENCE,
    }
    settings.function_ulps = assumed.0;
    settings.ranges =
        assumed.1.iter().map(|it| it.parse()).collect::<Result<_, _>>().map_err(error)?;
    [settings.max_error, settings.max_relative, settings.max_ulps] = limits;
    let mut programs: Vec<Program> =
        Program::read_all(text).into_iter().collect::<Result<_, _>>().map_err(error)?;
    programs.retain(|program| name.is_none_or(|name| program.name() == name));
    let [program] = &programs[..] else {
        return Err(error(format!(
            "expected one FPCore program, found {}; `name` chooses among several",
            programs.len()
        )));
    };
    if let Some(range) = settings.ranges.iter().find(|it| !program.has_input(&it.name)) {
        return Err(error(format!("`{}` has a range, but is no input", range.name)));
    }
    let report = interruptibly(python, |watch| {
        program.bound_watched(&settings, &mut |_, _| !watch.poll()).map_err(error)
    })?;
    Ok(fpria_cli::report_as_json(Some(program.name()), &Ok(report), "").to_string())
}
