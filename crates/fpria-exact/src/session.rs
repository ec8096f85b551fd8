//! One SAT solver at work on a growing set of assertions.

use crate::narrow::narrowed;
use crate::numbers::Numbers;
use crate::sat::Sat;
use fpria_ast::{Model, Op, Problem, Term, TermMap, Terms};
use fpria_circuit::{Circuit, Values, Wires};
use fpria_engine::{Finding, Hints, Outcome, Reason, Signal};
use fpria_float::Carrier;
use fpria_range::Ranges;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub const SPURIOUS: &str = "the circuits have a model that is not one of the problem";

/// How long the solver stays near the local search's best candidate.
const GUIDED_CONFLICTS: i32 = 300;

pub struct Task<'a, C> {
    pub problem: &'a Problem,
    /// The problem's terms, and then those of the lemmas.
    pub terms: &'a Terms,
    pub lemmas: &'a [Term],
    /// By term.
    pub keys: &'a [Term],
    pub ranges: &'a Ranges<'a, C>,
    pub hints: &'a Hints,
    pub signal: &'a Arc<Signal>,
}

pub struct Session {
    numbers: Numbers,
    circuit: Circuit,
    sat: Sat,
    /// By key. They are narrowed by ranges that hold wherever the assertions do.
    wires: TermMap<Wires>,
    asserted: FxHashSet<Term>,
    /// Set while gates or clauses are being added, since that cannot be resumed.
    is_torn: bool,
}

impl Session {
    pub fn new(numbers: Numbers) -> Self {
        let (circuit, sat, wires, asserted) = Default::default();
        Self { numbers, circuit, sat, wires, asserted, is_torn: false }
    }

    pub fn can_resume<C>(&self, task: &Task<C>, numbers: &Numbers) -> bool {
        let kept = || {
            task.problem
                .assertions
                .iter()
                .map(|it| task.keys[it.index()])
                .filter(|it| self.asserted.contains(it))
        };
        self.numbers == *numbers && kept().collect::<FxHashSet<_>>().len() == self.asserted.len()
    }

    pub fn is_usable(&self) -> bool {
        !self.is_torn
    }

    pub fn gates(&self) -> usize {
        self.circuit.gates().len()
    }

    pub fn solve<C: Carrier>(&mut self, task: &Task<C>, max_gates: usize) -> Outcome {
        let signal = task.signal.clone();
        self.circuit.supervise(move |gates| gates <= max_gates && signal.check().is_ok());
        self.extend(task, |session| session.encode(task))?;
        tracing::debug!(gates = self.gates(), lemmas = task.lemmas.len(), "circuits built");
        let mut guided = task.hints.best().and_then(|best| self.solve_near(task, &best));
        loop {
            let Some(values) =
                guided.take().map_or_else(|| self.sat.solve(&self.circuit, task.signal), Ok)?
            else {
                return Ok(Finding::refutation().by("circuits", None));
            };
            let value = |variable: Term| {
                Some((variable, self.wires.get(&task.keys[variable.index()])?.value(&values, 0)?))
            };
            let candidate: Model = task.problem.variables().filter_map(value).collect();
            if task.problem.accepts(&candidate) {
                return Ok(Finding::model(candidate).by("circuits", None));
            }
            task.hints.offer(candidate);
            let broken = self.extend(task, |session| Ok(session.circuit.refine(&values)))?;
            tracing::debug!(broken, gates = self.gates(), "model is spurious");
            if broken == 0 {
                return Err(Reason::Incomplete(SPURIOUS.to_owned()));
            }
        }
    }

    /// Adds to the circuit, and passes what that requires to the solver.
    fn extend<C, T>(
        &mut self,
        task: &Task<C>,
        build: impl FnOnce(&mut Self) -> Result<T, Reason>,
    ) -> Result<T, Reason> {
        self.is_torn = true;
        let result = build(self)?;
        if self.circuit.is_abandoned() {
            task.signal.status()?;
            return Err(Reason::Incomplete(
                "the circuits would take too much memory; raise the memory limit".to_owned(),
            ));
        }
        self.sat.absorb(&mut self.circuit, task.signal)?;
        self.is_torn = false;
        Ok(result)
    }

    fn encode<C: Carrier>(&mut self, task: &Task<C>) -> Result<(), Reason> {
        let (terms, roots) = (task.terms, [&task.problem.assertions, task.lemmas].concat());
        for term in terms.reachable(&roots) {
            let key = task.keys[term.index()];
            task.signal.check()?;
            if self.circuit.is_abandoned() {
                return Ok(());
            } else if self.wires.contains_key(&key) {
                continue;
            }
            let arguments: Vec<&Wires> = terms
                .arguments(term)
                .iter()
                .map(|it| &self.wires[&task.keys[it.index()]])
                .collect();
            let wires = match (terms.op(term), terms.value(term)) {
                (Op::Variable, _) => {
                    Some(self.numbers.variable(&mut self.circuit, task.ranges, term))
                }
                (_, Some(value)) => self.circuit.constant(value),
                (op, _) => self.circuit.apply(op, &arguments),
            };
            let mut wires = wires.unwrap_or_else(|| self.circuit.anything(terms.sort(term)));
            if term.index() < task.problem.terms.len() {
                wires = narrowed(&mut self.circuit, task.ranges, term, wires);
            }
            self.wires.insert(key, wires);
        }
        let truths = roots.iter().filter_map(|root| self.wires[&task.keys[root.index()]].truth());
        truths.for_each(|truth| self.circuit.require(truth));
        self.asserted.extend(task.problem.assertions.iter().map(|it| task.keys[it.index()]));
        Ok(())
    }

    fn solve_near<C>(&mut self, task: &Task<C>, candidate: &Model) -> Option<Option<Values>> {
        let mut inputs = vec![0; self.gates()];
        for (variable, value) in candidate.iter() {
            for (bit, is_set) in self.wires.get(&task.keys[variable.index()])?.assignment(value) {
                inputs[bit.gate()] = u64::from(is_set != bit.is_negated());
            }
        }
        self.sat.solve_near(
            &self.circuit,
            &self.circuit.simulate(|gate| inputs[gate]),
            GUIDED_CONFLICTS,
            task.signal,
        )
    }
}
