//! Bounds a result and its error over one box.
//!
//! Think of each rounding as adding its error to an exact run. As the errors grow from zero to their
//! true values, the real run turns into the float run. By the mean value theorem the result's error
//! is then the sum of each error times a derivative, taken somewhere on the way. One backward pass
//! bounds all the derivatives, over ranges that include the whole way.

mod forward;
mod rounding;
mod state;

use crate::graph::{Id, Node};
use crate::subject::Subject;
use forward::{forward, lead, sign};
use fpria_real::Interval;
use state::State;

/// A pass looks at its `stop` after so many nodes.
const STRIDE: usize = 1024;

pub struct Analyser<'a> {
    pub subject: &'a Subject<'a>,
    states: Vec<State>,
    slopes: Vec<Interval>,
    /// The conditions may hold somewhere in the latest box.
    is_open: bool,
}

impl<'a> Analyser<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let count = subject.order.last().map_or(0, |last| last + 1);
        Self {
            subject,
            states: vec![State::faulty(None); count],
            slopes: vec![Interval::ZERO; count],
            is_open: true,
        }
    }

    /// Makes this the latest box. If `stop` cuts the pass short, the result can be anything in it.
    pub fn examine(&mut self, inputs: &[Interval], stop: &dyn Fn() -> bool) {
        let Subject { graph, result, conditions, order, limits } = self.subject;
        self.is_open = true;
        for (place, &id) in order.iter().enumerate() {
            if place % STRIDE == STRIDE - 1 && stop() {
                let roots = conditions.iter().chain([result]);
                return roots.for_each(|&root| self.states[root] = State::faulty(None));
            }
            self.states[id] = forward(graph, &self.states, id, inputs);
            if let Some(&Some(limit)) = limits.get(id) {
                match self.states[id].confined(limit) {
                    Some(state) => self.states[id] = state,
                    None => return self.is_open = false,
                }
            }
        }
        self.is_open = conditions.iter().all(|&id| self.states[id].runs[0].high > 0.0);
    }

    /// The result over the latest box, or `None` if the conditions hold nowhere in it.
    pub fn result(&self) -> Option<State> {
        self.is_open.then(|| self.states[self.subject.result])
    }

    /// Whether the conditions hold all over the latest box.
    pub fn is_inside(&self) -> bool {
        self.subject.conditions.iter().all(|&condition| self.states[condition].runs[0].low > 0.0)
    }

    pub fn real_values(&self, id: Id) -> Interval {
        self.states[id].runs[0]
    }

    /// The result's error over the latest box.
    pub fn error(&mut self) -> Interval {
        let result = self.states[self.subject.result];
        if result.fault.is_some() {
            return Interval::ANY;
        }
        self.differentiate();
        self.shares().fold(Interval::ZERO, |sum, share| sum + share.1).meet(result.error)
    }

    /// What each node's own error adds to the latest [`Analyser::error`].
    pub fn shares(&self) -> impl Iterator<Item = (Id, Interval)> {
        let sources =
            self.subject.order.iter().filter(|&&id| self.states[id].own_error != Interval::ZERO);
        sources.map(|&id| (id, self.slopes[id] * self.states[id].own_error))
    }

    fn differentiate(&mut self) {
        self.subject.order.iter().for_each(|&id| self.slopes[id] = Interval::ZERO);
        self.slopes[self.subject.result] = Interval::ONE;
        for &id in self.subject.order.iter().rev() {
            let (slope, states) = (self.slopes[id], &self.states);
            if slope == Interval::ZERO || states[id].is_source {
                continue;
            }
            let mut pass =
                |operand: Id, part: Interval| self.slopes[operand] = self.slopes[operand] + part;
            let of = |operand: Id| states[operand].between;
            match self.subject.graph.nodes[id] {
                Node::Input(_) | Node::Constant(_) | Node::Below(..) | Node::RoundBoth(..) => {}
                Node::Round(x, ..) => pass(x, slope),
                Node::Neg(x) => pass(x, -slope),
                Node::Abs(x) => pass(x, slope * sign(of(x))),
                Node::Sqrt(x) => pass(x, slope / (of(id) + of(id))),
                // Both runs take one branch here, though only one of them may show which.
                Node::If(test, x, y) => pass(
                    if states[test].runs.iter().any(|run| run.low > 0.0) { x } else { y },
                    slope,
                ),
                Node::Add(x, y) => [x, y].into_iter().for_each(|operand| pass(operand, slope)),
                Node::Mul(x, y) => {
                    pass(x, slope * of(y));
                    pass(y, slope * of(x));
                }
                Node::Div(x, y) => {
                    pass(x, slope / of(y));
                    pass(y, -(slope * of(id) / of(y)));
                }
                Node::Max(x, y) => {
                    let first = lead(&states[x], &states[y]);
                    pass(x, slope * first);
                    pass(y, slope * (Interval::ONE - first));
                }
            }
        }
    }
}
