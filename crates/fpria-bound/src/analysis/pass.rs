//! The forward pass over one box.

use super::forms::Forms;
use super::forward::forward;
use super::state::State;
use crate::node::{Id, Node};
use crate::subject::Subject;
use fpria_real::Interval;

pub struct Pass<'p> {
    pub subject: &'p Subject<'p>,
    pub inputs: &'p [Interval],
    pub stop: &'p dyn Fn() -> bool,
    /// By node. One within a loop has its state of the latest turn.
    pub states: &'p mut [State],
    pub forms: &'p mut Forms,
    /// The nodes of all the turns so far.
    pub work: usize,
    /// So many of them are visited whatever the time.
    pub free_work: usize,
    /// No more turns may be taken.
    pub is_exhausted: bool,
}

impl Pass<'_> {
    /// Bounds a node whose operands have been visited.
    #[inline]
    pub fn visit(&mut self, id: Id) {
        let graph = self.subject.graph;
        if let Node::Cycle(index) = graph.nodes[id] {
            return self.go_round(id, &graph.cycles[index]);
        }
        self.states[id] = forward(self.subject, self.states, id, self.inputs);
        if self.forms.is_active() {
            self.forms.follow(graph, self.states, id);
        }
    }
}
