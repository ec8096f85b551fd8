//! Bounds a result and its error over one box.
//!
//! Think of each rounding as adding its error to an exact run. As the errors grow from zero to their
//! true values, the real run turns into the float run. By the mean value theorem the result's error
//! is then the sum of each error times a derivative, taken somewhere on the way. One backward pass
//! bounds all the derivatives, over ranges that include the whole way.

mod drift;
mod forward;
mod functions;
mod gap;
mod rounding;
mod state;

use crate::measure::Measure;
use crate::node::{Id, Node};
use crate::subject::Subject;
use drift::Drifts;
use forward::{forward, lead, sign};
use fpria_real::Interval;
use state::State;

/// A pass looks at its `stop` after so many nodes.
const STRIDE: usize = 1024;

pub struct Analyser<'a> {
    pub subject: &'a Subject<'a>,
    states: Vec<State>,
    slopes: Vec<Interval>,
    drifts: Option<Drifts>,
    /// The nodes below the gap to a specification, if there is one that varies.
    gap: Vec<Id>,
    /// The conditions may hold somewhere in the latest box.
    is_open: bool,
}

impl<'a> Analyser<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let count = subject.order.last().map_or(0, |last| last + 1);
        let gap = match subject.graph.nodes[subject.result] {
            Node::Against(_, _, gap) if subject.graph.known(gap).is_none() => {
                subject.graph.cone(&[gap])
            }
            _ => Vec::new(),
        };
        Self {
            subject,
            drifts: None,
            gap,
            states: vec![State::faulty(None); count],
            slopes: vec![Interval::ZERO; count],
            is_open: true,
        }
    }

    /// Makes this the latest box. If `stop` cuts the pass short, the result can be anything in it.
    pub fn examine(&mut self, inputs: &[Interval], stop: &dyn Fn() -> bool) {
        let Subject { graph, result, conditions, order, limits, .. } = self.subject;
        self.is_open = true;
        for (place, &id) in order.iter().enumerate() {
            if place % STRIDE == STRIDE - 1 && stop() {
                let roots = conditions.iter().chain([result]);
                return roots.for_each(|&root| self.states[root] = State::faulty(None));
            }
            self.states[id] = forward(self.subject, &self.states, id, inputs);
            if self.gap.last() == Some(&id) && self.states[id].fault.is_none() {
                let values = gap::enclose(graph, &self.gap, &self.states, inputs, stop);
                let real = &mut self.states[id].runs[0];
                *real = Some(real.meet(values.unwrap_or(*real)))
                    .filter(|it| !it.is_empty())
                    .unwrap_or(*real);
            }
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

    /// The size of the result's error over the latest box.
    pub fn measure(&mut self, measure: Measure) -> f64 {
        let (error, subject) = (self.error(), self.subject);
        let plain = measure.of(error, self.real_values(subject.result), subject.format).high;
        if measure == Measure::Absolute
            || plain == 0.0
            || self.states[subject.result].fault.is_some()
        {
            return plain;
        }
        let drifts = self.drifts.get_or_insert_with(|| Drifts::new(self.states.len()));
        let ratio = drifts.follow(subject, &self.states, false).ratio.most();
        let Some(format) = subject.format.filter(|_| measure == Measure::Ulps) else {
            return if measure == Measure::Relative { plain.min(ratio) } else { plain };
        };
        let ulps = |drifts: &Drifts| {
            let whole = drifts.ulps(&self.states, subject.result, format);
            // The last rounding is half an ulp or so whatever the binade, unless the error before
            // it has led into the next one.
            let (x, own, most) = match subject.graph.nodes[subject.result] {
                Node::Round(x, own, mode) if own == format && mode.is_nearest() => (x, 0.5, 0.5),
                Node::Round(x, own, _) if own == format => (x, 1.0, 2.0),
                Node::Library(x, own, mode)
                    if own == format && (subject.function_ulps >= 1.0 || mode.is_nearest()) =>
                {
                    (x, subject.function_ulps, 2.0 * subject.function_ulps)
                }
                _ => return whole,
            };
            match drifts.ulps(&self.states, x, format) {
                0.0 => whole.min(own),
                before if before < 2_f64.powi(format.significand_bits() as i32 - 1) => whole.min(
                    (Interval::point(before) + Interval::point(before.min(1.0).max(most))).high,
                ),
                _ => whole,
            }
        };
        let pure = ulps(drifts);
        drifts.follow(subject, &self.states, true);
        plain.min(pure).min(ulps(drifts))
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
                Node::Input(_) | Node::Constant(_) | Node::Fail(..) | Node::RoundBoth(..) => {}
                Node::Below(..) | Node::IsNegative(_) | Node::Whole(..) => {}
                Node::Round(x, ..) | Node::Library(x, ..) | Node::Against(x, ..) => pass(x, slope),
                Node::Call(function, x, y) => {
                    let slopes = function.slopes(&[of(x), of(y)][..function.arity()]);
                    pass(x, slope * slopes[0]);
                    pass(y, slope * slopes[1]);
                }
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
                Node::Max(x, y) | Node::Guard(x, y) => {
                    let first = lead(of(x), of(y));
                    pass(x, slope * first);
                    pass(y, slope * (Interval::ONE - first));
                }
            }
        }
    }
}
