//! One way to ask about a real formula, whether our own solver answers or another program.

use fpria_arith::{Error, Round};
use fpria_ast::{Model, Term, Value};
use fpria_backend::{Backend, Session, Solver, Verdict};
use fpria_encode::Formula;
use fpria_engine::{Reason, Signal};
use std::time::Duration;

/// Each model is near the last, in a region that lemmas may never exhaust. So after this many, and
/// then after ever more, the solver starts afresh in another order.
const MODELS_PER_START: usize = 8;

pub enum Reply {
    Refuted,
    Model(Model),
    /// Not a model, but as good a guess. Asking again goes further.
    Near(Model),
    GaveUp,
    OverBudget,
}

impl std::fmt::Display for Reply {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Refuted => "unsat",
            Self::Model(_) => "sat",
            Self::Near(_) => "near",
            Self::GaveUp => "unknown",
            Self::OverBudget => "over budget",
        })
    }
}

pub trait Arithmetic {
    /// Starts afresh, with these values for the formula's parameters.
    fn load(&mut self, formula: &Formula, parameters: &[(Term, Value)]);

    /// Works on all that the formula asserts by now, for at most `budget` of running time.
    fn ask(
        &mut self,
        formula: &Formula,
        signal: &Signal,
        budget: Option<Duration>,
    ) -> Result<Reply, Reason>;

    /// Has it keep what it has learnt, however many of its models are refused.
    fn persevere(&mut self) {}

    /// Whether its last guess was wrong about an elementary function, or a product beside one.
    fn is_closing_in(&self) -> bool {
        false
    }

    /// An empty formula, for what this solver can be told.
    fn formula(&self) -> Formula;
}

pub fn open(backend: Backend) -> Box<dyn Arithmetic> {
    match backend.solver() {
        Solver::Builtin => Box::<Builtin>::default(),
        _ => Box::new(External(Session::new(backend))),
    }
}

#[derive(Default)]
struct Builtin {
    parameters: Vec<(Term, Value)>,
    /// The solver, and how many of the formula's assertions it has.
    work: Option<(fpria_arith::Solver, usize)>,
    starts: usize,
    /// How many models it has given since the last start.
    models: usize,
    perseveres: bool,
}

impl Builtin {
    fn start(&mut self) -> Result<fpria_arith::Solver, Error> {
        let mut solver = fpria_arith::Solver::default();
        solver.leave_room();
        if self.starts > 0 {
            solver.shuffle(self.starts as u64);
        }
        self.parameters.iter().try_for_each(|(term, value)| solver.fix(*term, value))?;
        (self.starts, self.models) = (self.starts + 1, 0);
        Ok(solver)
    }

    fn round(&mut self, formula: &Formula, stop: &dyn Fn() -> bool) -> Result<Round, Error> {
        let work = match self
            .work
            .take()
            .filter(|_| self.perseveres || self.models < MODELS_PER_START * self.starts)
        {
            Some(work) => work,
            None => (self.start()?, 0),
        };
        let (solver, asserted) = self.work.insert(work);
        for &assertion in &formula.assertions()[*asserted..] {
            solver.assert(&formula.terms(), assertion, stop)?;
            *asserted += 1;
        }
        solver.round(stop).inspect(|it| self.models += usize::from(matches!(it, Round::Model(_))))
    }
}

impl Arithmetic for Builtin {
    fn load(&mut self, _: &Formula, parameters: &[(Term, Value)]) {
        *self = Self { parameters: parameters.into(), ..Self::default() };
    }

    fn ask(
        &mut self,
        formula: &Formula,
        signal: &Signal,
        budget: Option<Duration>,
    ) -> Result<Reply, Reason> {
        let end = budget.map(|budget| signal.running_time() + budget);
        let (calls, is_stopped) = (std::cell::Cell::new(0_u32), std::cell::Cell::new(false));
        let stop = || {
            if calls.replace(calls.get().wrapping_add(1)).is_multiple_of(8) {
                is_stopped.set(
                    signal.check().is_err() || end.is_some_and(|end| signal.running_time() >= end),
                );
            }
            is_stopped.get()
        };
        match self.round(formula, &stop) {
            Ok(Round::Refuted) => Ok(Reply::Refuted),
            Ok(Round::Model(model)) => Ok(Reply::Model(model)),
            Ok(Round::Near(model)) => Ok(Reply::Near(model)),
            Err(Error::Stopped) => signal.status().map(|()| Reply::OverBudget),
            Err(Error::NotLinear | Error::TooLarge) => Ok(Reply::GaveUp),
            Err(fault) => Err(Reason::Internal(fault.to_string())),
        }
    }

    fn persevere(&mut self) {
        self.perseveres = true;
    }

    fn is_closing_in(&self) -> bool {
        self.work.as_ref().is_some_and(|work| work.0.is_closing_in())
    }

    fn formula(&self) -> Formula {
        Formula::native()
    }
}

struct External(Session);

impl External {
    fn model(&mut self, formula: &Formula, signal: &Signal) -> Result<Model, Reason> {
        let (unknowns, symbols) = formula.printed_unknowns();
        let values = self.0.values(&symbols, signal)?.into_iter().map(|value| match value {
            Some(Value::Int(whole)) => Some(Value::Real(whole.into())),
            other => other,
        });
        Ok(unknowns
            .into_iter()
            .zip(values)
            .filter_map(|(unknown, value)| Some((unknown, value?)))
            .collect())
    }
}

impl Arithmetic for External {
    fn load(&mut self, formula: &Formula, parameters: &[(Term, Value)]) {
        self.0.load(formula.logic(), &formula.script(parameters));
    }

    fn ask(
        &mut self,
        formula: &Formula,
        signal: &Signal,
        budget: Option<Duration>,
    ) -> Result<Reply, Reason> {
        let lemmas = formula.print_new();
        if !lemmas.is_empty() {
            self.0.extend(&lemmas);
        }
        Ok(match self.0.check(signal, budget)? {
            Verdict::Sat => Reply::Model(self.model(formula, signal)?),
            Verdict::Unsat => Reply::Refuted,
            Verdict::OverBudget => Reply::OverBudget,
            _ => Reply::GaveUp,
        })
    }

    fn formula(&self) -> Formula {
        Formula::default()
    }
}
