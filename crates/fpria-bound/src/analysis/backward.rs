//! The result's error as the sum of each node's own, times how much the result moves with that node.

use super::forward::{lead, sign};
use super::state::State;
use crate::graph::Graph;
use crate::node::{Id, Node};
use crate::subject::Subject;
use fpria_real::Interval;

/// A smaller slope is not passed on, since products near underflow are slow.
const LEAST_SLOPE: f64 = 1e-200;

/// A node's error is its own plus, for each call of `pass`, that operand's times a member of the
/// interval. The node must be no source.
#[inline]
pub fn slopes(graph: &Graph, states: &[State], id: Id, mut pass: impl FnMut(Id, Interval)) {
    let between = |operand: Id| states[operand].between();
    let [real, float] = [0, 1].map(|run| move |operand: Id| states[operand].runs[run]);
    match graph.nodes[id] {
        Node::Input(_) | Node::Constant(_) | Node::Fail(..) | Node::RoundBoth(..) => {}
        Node::Below(..) | Node::IsNegative(_) | Node::Whole(..) => {}
        Node::Carried(_) | Node::Cycle(_) | Node::Final(..) => {}
        Node::Round(x, ..) | Node::Library(x, ..) | Node::Against(x, ..) => pass(x, Interval::ONE),
        Node::Call(function, x, y) => {
            let slopes = function.slopes(&[between(x), between(y)][..function.arity()]);
            pass(x, slopes[0]);
            pass(y, slopes[1]);
        }
        Node::Neg(x) => pass(x, -Interval::ONE),
        Node::Abs(x) => pass(x, sign(between(x))),
        Node::Sqrt(x) => pass(x, Interval::ONE / (real(id) + float(id))),
        // Both runs take one branch here, though only one of them may show which.
        Node::If(test, x, y) => pass(
            if states[test].runs.iter().any(|run| run.low > 0.0) { x } else { y },
            Interval::ONE,
        ),
        Node::Add(x, y) => [x, y].into_iter().for_each(|operand| pass(operand, Interval::ONE)),
        Node::Mul(x, y) => {
            pass(x, float(y));
            pass(y, real(x));
        }
        Node::Div(x, y) => {
            pass(x, Interval::ONE / float(y));
            pass(y, -(real(id) / float(y)));
        }
        Node::Max(x, y) | Node::Guard(x, y) => {
            let first = lead(between(x), between(y));
            pass(x, first);
            pass(y, Interval::ONE - first);
        }
    }
}

/// By node, how much the result moves with it.
#[derive(Default)]
pub struct Slopes(Vec<Interval>);

impl Slopes {
    /// The result's error. Along a recurrence the slopes would widen with each turn. So with
    /// `is_centred` a node passes on only the middle of its slope, and the rest is multiplied by the
    /// error that the forward pass found there.
    pub fn error(&mut self, subject: &Subject, states: &[State], is_centred: bool) -> Interval {
        let (all, mut rest) = (&mut self.0, Interval::ZERO);
        all.resize(states.len(), Interval::ZERO);
        subject.order.iter().for_each(|&id| all[id] = Interval::ZERO);
        all[subject.result] = Interval::ONE;
        for &id in subject.order.iter().rev() {
            if all[id] == Interval::ZERO || states[id].is_source {
                continue;
            }
            if is_centred {
                let middle = all[id].low.midpoint(all[id].high);
                let is_usable = (LEAST_SLOPE..f64::MAX).contains(&middle.abs());
                let middle = if is_usable { Interval::point(middle) } else { Interval::ZERO };
                rest = rest + (all[id] - middle) * states[id].error;
                all[id] = middle;
            }
            let slope = all[id];
            slopes(subject.graph, states, id, |operand, own| {
                all[operand] =
                    all[operand] + if own == Interval::ONE { slope } else { slope * own };
            });
        }
        self.shares(subject, states).fold(rest, |sum, share| sum + share.1)
    }

    /// What each node's own error adds to the latest [`Slopes::error`].
    pub fn shares(
        &self,
        subject: &Subject,
        states: &[State],
    ) -> impl Iterator<Item = (Id, Interval)> {
        let sources = subject.order.iter().filter(|&&id| states[id].own_error != Interval::ZERO);
        sources.map(|&id| (id, self.0[id] * states[id].own_error))
    }
}
