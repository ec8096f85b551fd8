//! Affine forms for each node's real run and for its error. They know that two uses of a node are
//! the same number, so what cancels in a recurrence cancels in its bounds too.
//!
//! A node need not have forms: its state's intervals then stand in.

mod cascade;
mod derive;

use super::state::State;
use crate::cycle::Cycle;
use crate::graph::Graph;
use crate::node::{Id, Node};
use crate::subject::Subject;
pub use cascade::Cascade;
use cascade::MAX_CONDENSED;
use fpria_range::forms::{Degree, FIRST_PLAIN, Form, symbol};
use fpria_real::Interval;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// With up to so many inputs, their symbols are never condensed.
const MAX_KEPT_INPUTS: usize = 256;

/// Where too many forms are alive to be condensed, these bound nodes times symbols, and the
/// coefficients that are held at once.
const MAX_WORK: usize = 50_000_000;
const MAX_HELD: usize = 4_000_000;

/// The form of the real run, and that of the error.
pub type Pair = [Rc<Form>; 2];

#[derive(Clone, Copy, Default)]
struct Readers {
    last: Id,
    are_several: bool,
}

/// The default has none.
#[derive(Default)]
pub struct Forms {
    /// By node.
    readers: Vec<Readers>,
    /// The forms that will still be read.
    alive: FxHashMap<Id, Pair>,
    cascade: Cascade,
    /// How far the powers of the inputs are kept, if they are.
    degree: Option<Degree>,
    keeps_inputs: bool,
}

pub fn bounds(form: &Form) -> Interval {
    form.bounds().map_or(Interval::ANY, Into::into)
}

impl Forms {
    pub fn new(subject: &Subject) -> Self {
        let graph = subject.graph;
        let mut readers = vec![Readers::default(); graph.nodes.len()];
        graph.with_turns(subject.order.iter().copied(), &mut |id| {
            for operand in graph.nodes[id].operands() {
                let last = readers[operand].last;
                readers[operand] = Readers { last: id.max(last), are_several: last != 0 };
            }
            // A loop reads these again and again.
            if let Node::Cycle(index) = graph.nodes[id] {
                for own in held(&graph.cycles[index]) {
                    readers[own] = Readers { last: id.max(readers[own].last), are_several: true };
                }
            }
        });
        // An iteration that converges cancels far beyond the first order, and its test must see that.
        let has_cycles = !graph.cycles.is_empty();
        Self {
            readers,
            degree: Degree::for_inputs(graph.inputs.len()).filter(|_| has_cycles),
            keeps_inputs: graph.inputs.len() <= MAX_KEPT_INPUTS,
            ..Self::default()
        }
    }

    pub fn is_active(&self) -> bool {
        !self.readers.is_empty()
    }

    pub fn restart(&mut self) {
        self.alive.clear();
        self.cascade = Cascade::above(FIRST_PLAIN + MAX_KEPT_INPUTS);
    }

    /// Gives a node its forms, and tightens its state by them.
    pub fn follow(&mut self, graph: &Graph, states: &mut [State], id: Id) {
        let node = graph.nodes[id];
        if matches!(node, Node::Input(_) | Node::Constant(_)) {
            return;
        }
        for operand in node.operands() {
            self.admit(graph, states, operand);
        }
        let mut derived = [None, None];
        if states[id].fault.is_none() {
            derived = self.derive(graph, states, id);
        }
        for operand in node.operands().filter(|&it| self.readers[it].last == id) {
            self.alive.remove(&operand);
        }
        let (state, [real, mut error]) = (&mut states[id], derived);
        if state.fault.is_some() {
            return self.set(id, None);
        } else if let Node::Round(..) = node {
            // By now it may be the only holder of its operand's form.
            error =
                error.map(|it| Rc::new(Rc::unwrap_or_clone(it).widened(state.own_error.most())));
        } else if !matches!(node, Node::Neg(_)) {
            let [real, error] =
                [&real, &error].map(|it| it.as_deref().map_or(Interval::ANY, bounds));
            state.tighten(real, error);
        }
        self.keep(id, [better(real, state.runs[0]), better(error, state.error)]);
    }

    pub fn get(&self, id: Id) -> Option<Pair> {
        self.alive.get(&id).cloned()
    }

    pub fn set(&mut self, id: Id, pair: Option<Pair>) {
        match pair {
            Some(pair) => self.alive.insert(id, pair),
            None => self.alive.remove(&id),
        };
    }

    pub fn real_or_range(&self, states: &[State], id: Id) -> Rc<Form> {
        self.part(states, id, 0)
    }

    /// Gives a node symbols of its own for its intervals.
    pub fn name(&mut self, states: &[State], id: Id) {
        self.keep(id, self.of(states, id));
    }

    /// Until [`Forms::resume`], the symbols so far are not condensed.
    pub fn suspend(&mut self) -> Cascade {
        self.cascade.suspend()
    }

    pub fn resume(&mut self, outer: Cascade) {
        self.cascade.resume(outer);
    }

    /// Before a loop, so that what it reads is the same in every turn.
    pub fn enter(&mut self, graph: &Graph, states: &[State], fixed: &[Id]) -> Cascade {
        fixed.iter().for_each(|&id| self.admit(graph, states, id));
        self.suspend()
    }

    pub fn leave(&mut self, outer: Cascade, id: Id, cycle: &Cycle) {
        for own in held(cycle).chain(cycle.turn()).filter(|&it| self.readers[it].last <= id) {
            self.alive.remove(&own);
        }
        self.resume(outer);
    }

    /// An input gets its symbol when it is first read, since an array may have very many.
    fn admit(&mut self, graph: &Graph, states: &[State], id: Id) {
        let Some(index) = graph.input_at(id).filter(|_| !self.alive.contains_key(&id)) else {
            return;
        };
        let own = match self.degree {
            Some(_) => symbol(index),
            None if self.keeps_inputs => FIRST_PLAIN + index,
            None => self.cascade.fresh(),
        };
        let [real, error] = self.of(states, id);
        self.alive.insert(id, [Rc::new(Rc::unwrap_or_clone(real).sealed(own, usize::MAX)), error]);
    }

    fn of(&self, states: &[State], id: Id) -> Pair {
        [0, 1].map(|part| self.part(states, id, part))
    }

    fn part(&self, states: &[State], id: Id, part: usize) -> Rc<Form> {
        match self.alive.get(&id) {
            Some(pair) => Rc::clone(&pair[part]),
            None => Rc::new(Form::covering([states[id].runs[0], states[id].error][part].into())),
        }
    }

    /// A form that is read only once can do without a symbol for its slack.
    fn keep(&mut self, id: Id, mut pair: Pair) {
        let most = match self.alive.len() {
            ..=MAX_CONDENSED => usize::MAX,
            count => (MAX_WORK / self.readers.len()).max(32).min(MAX_HELD / count).max(2),
        };
        for form in &mut pair {
            if (self.readers[id].are_several && form.slack != 0.0) || form.noise.len() > most {
                let own = Rc::make_mut(form);
                *own = std::mem::take(own).sealed(self.cascade.fresh(), most);
            }
        }
        self.alive.insert(id, pair);
        self.cascade.tidy(&mut self.alive);
    }
}

/// The nodes whose forms must last as long as a loop or its turn does.
fn held(cycle: &Cycle) -> impl Iterator<Item = Id> {
    let variables = cycle.variables.iter().flat_map(|it| [it.id, it.next]);
    cycle.fixed.iter().copied().chain(variables).chain(cycle.residual.map(|it| it.id))
}

/// A tangent that misses by more than the whole range is worse than no correlation at all.
fn better(derived: Option<Rc<Form>>, values: Interval) -> Rc<Form> {
    let plain = Form::covering(values.into());
    derived.filter(|it| it.slack < plain.slack).unwrap_or_else(|| Rc::new(plain))
}
