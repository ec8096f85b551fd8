//! Affine forms for each node's real run and for its error. They know that two uses of a node are
//! the same number, so what cancels in a recurrence cancels in its bounds too.
//!
//! A node need not have forms: its state's intervals then stand in.

mod cascade;
mod derive;

use super::state::State;
use crate::graph::Graph;
use crate::node::{Id, Node};
use crate::subject::Subject;
use cascade::{Cascade, MAX_CONDENSED};
use fpria_range::forms::{Degree, FIRST_PLAIN, Form, symbol};
use fpria_real::Interval;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// With up to so many inputs, their symbols are never condensed.
const MAX_KEPT_INPUTS: usize = 64;

/// Where too many forms are alive to be condensed, these bound nodes times symbols, and the
/// coefficients that are held at once.
const MAX_WORK: usize = 50_000_000;
const MAX_HELD: usize = 4_000_000;

/// The form of the real run, and that of the error.
type Pair = [Rc<Form>; 2];

#[derive(Clone, Copy, Default)]
struct Readers {
    last: Id,
    are_several: bool,
}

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
        let mut readers = vec![Readers::default(); subject.graph.nodes.len()];
        for &id in &subject.order {
            for operand in subject.graph.nodes[id].operands() {
                readers[operand] = Readers { last: id, are_several: readers[operand].last != 0 };
            }
        }
        Self {
            readers,
            alive: FxHashMap::default(),
            cascade: Cascade::above(FIRST_PLAIN),
            degree: None,
            keeps_inputs: subject.graph.inputs.len() <= MAX_KEPT_INPUTS,
        }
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
        let derived = states[id].fault.is_none().then(|| self.derive(graph, states, id));
        for operand in node.operands().filter(|&it| self.readers[it].last == id) {
            self.alive.remove(&operand);
        }
        let Some(derived) = derived else { return drop(self.alive.remove(&id)) };
        let state = &mut states[id];
        let [real, error] =
            derived.each_ref().map(|it| it.as_deref().map_or(Interval::ANY, bounds));
        state.tighten(real, error);
        let [real, error] = derived;
        self.keep(id, [better(real, state.runs[0]), better(error, state.error)]);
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

/// A tangent that misses by more than the whole range is worse than no correlation at all.
fn better(derived: Option<Rc<Form>>, values: Interval) -> Rc<Form> {
    let plain = Form::covering(values.into());
    derived.filter(|it| it.slack < plain.slack).unwrap_or_else(|| Rc::new(plain))
}
