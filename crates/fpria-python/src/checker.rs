//! Checks, optima and cores.

use crate::error::error;
use crate::excerpt::Excerpt;
use crate::interrupt::interruptibly;
use crate::model::Model;
use crate::pool::Snapshot;
use crate::term::{PyTerm, handles};
use crate::trace::Trace;
use fpria::pooled::{self, Ascent};
use fpria::{Objective, Options, Reason, Report};
use fpria_ast::Watch;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

/// The timeout in milliseconds, the resource limit and the seed.
#[derive(Clone, Copy, FromPyObject)]
struct Limits(Option<u64>, Option<u64>, Option<u64>);

impl Limits {
    fn options(self) -> Options {
        let mut options = Options::default();
        options.timeout = self.0.map(Duration::from_millis);
        (options.resource_limit, options.seed) = (self.1, self.2.unwrap_or_default());
        options
    }
}

#[pyclass(module = "fpria._native", frozen, get_all)]
pub struct Outcome {
    answer: &'static str,
    reason: String,
    /// With objectives, there may be one even if the answer is `unknown`.
    model: Option<Py<Model>>,
    intervals: Vec<[Option<PyTerm>; 2]>,
    seconds: f64,
    /// For Horn clauses, the run that refutes them, and what was tried short of an answer.
    trace: Option<Py<Trace>>,
    tried: String,
}

/// Keeps what one solver's checks have in common.
#[pyclass(module = "fpria._native", frozen)]
#[derive(Default)]
pub struct Checker {
    checker: Mutex<pooled::Checker>,
    interrupt: Arc<AtomicBool>,
}

impl Checker {
    fn begin(
        &self,
        limits: Limits,
        watch: &Watch,
    ) -> PyResult<(MutexGuard<'_, pooled::Checker>, Options)> {
        let checker = match self.checker.try_lock() {
            Ok(checker) => checker,
            Err(TryLockError::WouldBlock) => return Err(error("this solver is in use already")),
            // What a check that panicked has kept is not to be trusted.
            Err(TryLockError::Poisoned(poison)) => {
                let mut checker = poison.into_inner();
                *checker = pooled::Checker::default();
                self.checker.clear_poison();
                checker
            }
        };
        self.interrupt.store(false, Ordering::Relaxed);
        let mut options = limits.options();
        (options.interrupt, options.watch) = (Some(self.interrupt.clone()), Some(watch.clone()));
        Ok((checker, options))
    }
}

#[pymethods]
impl Checker {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Each objective comes with whether it is to be large.
    fn check(
        &self,
        python: Python<'_>,
        formulas: Vec<PyTerm>,
        objectives: Vec<(PyTerm, bool)>,
        limits: Limits,
    ) -> PyResult<Outcome> {
        let (start, count, mut roots) = (Instant::now(), formulas.len(), handles(formulas));
        roots.extend(objectives.iter().map(|it| it.0.0.clone()));
        let snapshot = Snapshot::new(python, &roots, &[]);
        let (model, stopped, intervals, report) = interruptibly(python, |watch| {
            let (mut checker, mut options) = self.begin(limits, watch)?;
            // Spelling out counts toward the timeout too.
            options.deadline = options.timeout.and_then(|it| start.checked_add(it));
            let (signals, deadline) = (watch.clone(), options.deadline);
            let is_late = move || deadline.is_some_and(|it| Instant::now() >= it);
            let spelling = Watch::new(move || signals.poll() || is_late());
            let mut excerpt = match Excerpt::for_engines(snapshot, &spelling) {
                Err(_) if spelling.has_tripped() => {
                    return Ok((None, Some(Reason::Timeout), vec![], Report::default()));
                }
                other => other?,
            };
            excerpt.terms.supervise(None);
            let (terms, (formulas, aims)) = (&excerpt.terms, excerpt.roots.split_at(count));
            let aim = |(&term, &(_, is_maximum)): (_, &(PyTerm, bool))| {
                if is_maximum { Objective::Maximize(term) } else { Objective::Minimize(term) }
            };
            let Ascent { best, stopped, intervals } = if aims.is_empty() {
                match checker.check(terms, formulas, &options) {
                    Ok(best) => Ascent { best, ..Ascent::default() },
                    Err(reason) => Ascent { stopped: Some(reason), ..Ascent::default() },
                }
            } else {
                let aims = Vec::from_iter(aims.iter().zip(&objectives).map(aim));
                checker.optimize(terms, formulas, &aims, &options)
            };
            let model = best.map(|it| Model::new(it, &excerpt, &roots[..count], limits.options()));
            Ok((model, stopped, intervals, checker.report().clone()))
        })?;
        let as_terms = |ends: [_; 2]| ends.map(|end: Option<_>| end.map(PyTerm::constant));
        Ok(Outcome {
            answer: match (&stopped, &model) {
                (Some(_), _) => "unknown",
                (None, Some(_)) => "sat",
                (None, None) => "unsat",
            },
            reason: stopped.map(|reason| reason.to_string()).unwrap_or_default(),
            model: model.map(|model| Py::new(python, model)).transpose()?,
            intervals: intervals.into_iter().map(as_terms).collect(),
            seconds: start.elapsed().as_secs_f64(),
            tried: report.loop_attempts().unwrap_or_default(),
            trace: report.trace.map(|trace| Py::new(python, Trace(trace))).transpose()?,
        })
    }

    /// The places of some `optional` formulas that have no model with the `fixed` ones. All of them
    /// together must have none.
    fn core(
        &self,
        python: Python<'_>,
        fixed: Vec<PyTerm>,
        optional: Vec<PyTerm>,
        limits: Limits,
    ) -> PyResult<Vec<usize>> {
        let (count, roots) = (fixed.len(), handles([fixed, optional].concat()));
        let snapshot = Snapshot::new(python, &roots, &[]);
        interruptibly(python, |watch| {
            let (mut checker, options) = self.begin(limits, watch)?;
            let excerpt = Excerpt::for_engines(snapshot, watch)?;
            let (fixed, optional) = excerpt.roots.split_at(count);
            Ok(checker.core(&excerpt.terms, fixed, optional, &options))
        })
    }

    fn interrupt(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }
}
