//! One SAT solver at work on one task.

use crate::narrow::narrowed;
use crate::sat::{Query, Sat};
use crate::task::Task;
use fpria_ast::{Model, Op, Term, TermMap};
use fpria_circuit::{Bit, Circuit, Values, Wires};
use fpria_engine::{Finding, Outcome, Reason};
use fpria_float::Carrier;
use rustc_hash::FxHashSet;

pub const SPURIOUS: &str = "the circuits have a model that is not one of the problem";

/// How long the solver stays near the local search's best candidate.
const GUIDED_CONFLICTS: i32 = 300;

/// This many wires count as one gate. Shifts and extractions make wires without any.
const WIRES_PER_GATE: usize = 48;

/// What a session leaves for the next.
#[derive(Default)]
pub struct State {
    circuit: Circuit,
    sat: Sat,
    /// By key.
    wires: TermMap<Wires>,
    wire_count: usize,
}

impl State {
    /// A circuit that was stopped in the middle of an operation cannot go on.
    pub fn is_usable(&self, max_gates: usize) -> bool {
        !self.circuit.is_abandoned() && self.size() <= max_gates
    }

    /// The memory that it takes, in gates.
    pub fn size(&self) -> usize {
        self.circuit.gates().len() + self.wire_count / WIRES_PER_GATE
    }

    pub fn terms(&self) -> usize {
        self.wires.len()
    }
}

pub struct Session<'a, C> {
    pub task: &'a Task<'a, C>,
    pub state: &'a mut State,
    pub max_gates: usize,
}

impl<C: Carrier> Session<'_, C> {
    pub fn solve(mut self) -> Outcome {
        let (subject, max_gates) = (self.task.subject, self.max_gates);
        let signal = subject.signal.clone();
        self.state.circuit.supervise(move |gates| gates <= max_gates && signal.check().is_ok());
        let assumptions = self.encode()?;
        self.absorb(&assumptions)?;
        tracing::debug!(gates = self.state.size(), "circuits built");
        let query = Query { assumptions: &assumptions, conflicts: self.task.patience };
        let mut guided = subject.hints.best().and_then(|best| self.solve_near(&best, &assumptions));
        loop {
            let State { circuit, sat, .. } = &mut *self.state;
            let Some(values) =
                guided.take().map_or_else(|| sat.solve(circuit, query, subject.signal), Ok)?
            else {
                return Ok(Finding::refutation().by("circuits", None));
            };
            let value = |variable: Term| Some((variable, self.wires(variable)?.value(&values, 0)?));
            let candidate: Model = subject.problem.variables().filter_map(value).collect();
            if subject.problem.accepts(&candidate) {
                return Ok(Finding::model(candidate).by("circuits", None));
            }
            subject.hints.offer(candidate);
            let broken = self.state.circuit.refine(&values);
            self.absorb(&[])?;
            tracing::debug!(broken, gates = self.state.size(), "model is spurious");
            if broken == 0 {
                return Err(Reason::Incomplete(SPURIOUS.to_owned()));
            }
        }
    }

    fn wires(&self, term: Term) -> Option<&Wires> {
        self.state.wires.get(&self.task.subject.key(term))
    }

    fn ensure_room(&self) -> Result<(), Reason> {
        if self.state.is_usable(self.max_gates) {
            return Ok(());
        }
        self.task.subject.signal.status()?;
        Err(Reason::Incomplete(
            "the circuits would take too much memory; raise the memory limit".into(),
        ))
    }

    /// Passes the circuit's new facts to the solver, and the gates below these bits.
    fn absorb(&mut self, bits: &[Bit]) -> Result<(), Reason> {
        self.ensure_room()?;
        let (State { circuit, sat, .. }, signal) = (&mut *self.state, self.task.subject.signal);
        sat.absorb(circuit, signal)?;
        sat.include(circuit, bits.to_vec(), signal)
    }

    /// Requires the base, and returns the bits of the other assertions.
    fn encode(&mut self) -> Result<Vec<Bit>, Reason> {
        let Task { subject, base, .. } = *self.task;
        let assertions = &subject.problem.assertions;
        for term in subject.problem.terms.reachable(assertions) {
            if self.wires(term).is_none() {
                subject.signal.check()?;
                self.wire(term);
                self.ensure_room()?;
            }
        }
        let bits = |roots: &[Term]| -> Vec<Bit> {
            roots.iter().filter_map(|&root| self.wires(root)?.truth()).collect()
        };
        let required = bits(base);
        let is_required: FxHashSet<&Bit> = required.iter().collect();
        let mut assumed = bits(assertions);
        assumed.retain(|bit| !is_required.contains(bit));
        required.into_iter().for_each(|bit| self.state.circuit.require(bit));
        Ok(assumed)
    }

    fn wire(&mut self, term: Term) {
        let Task { subject, ranges, ref numbers, .. } = *self.task;
        let (State { circuit, wires: known, wire_count, .. }, terms) =
            (&mut *self.state, &subject.problem.terms);
        let arguments: Vec<&Wires> =
            terms.arguments(term).iter().map(|&it| &known[&subject.key(it)]).collect();
        let wires = match (terms.op(term), terms.value(term)) {
            (Op::Variable, _) => Some(numbers.variable(circuit, ranges, term)),
            (_, Some(value)) => circuit.constant(value),
            (op, _) => circuit.apply(op, &arguments),
        };
        let wires = wires.unwrap_or_else(|| circuit.anything(terms.sort(term)));
        let wires = narrowed(circuit, ranges, term, wires);
        *wire_count += wires.count();
        known.insert(subject.key(term), wires);
    }

    fn solve_near(&mut self, candidate: &Model, assumptions: &[Bit]) -> Option<Option<Values>> {
        let mut inputs = vec![0; self.state.circuit.gates().len()];
        for (variable, value) in candidate.iter() {
            for (bit, is_set) in self.wires(variable)?.assignment(value) {
                inputs[bit.gate()] = u64::from(is_set != bit.is_negated());
            }
        }
        let State { circuit, sat, .. } = &mut *self.state;
        let query = Query { assumptions, conflicts: Some(GUIDED_CONFLICTS) };
        sat.solve_near(
            circuit,
            &circuit.simulate(|gate| inputs[gate]),
            query,
            self.task.subject.signal,
        )
    }
}
