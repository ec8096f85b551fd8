//! Bounds a result and its error over one box.
//!
//! A forward pass bounds each node's two runs and its error. By the mean value theorem, that error
//! is the node's own plus each operand's times a slope between the two runs. So the result's error is
//! a sum over all the nodes' own, and one backward pass bounds what each is multiplied by.
//!
//! Along a recurrence, intervals grow with each turn. There the forward pass also carries affine forms.

mod backward;
mod drift;
mod forms;
mod forward;
mod functions;
mod gap;
mod loops;
mod pass;
mod rounding;
mod state;

use crate::measure::Measure;
use crate::node::{Id, Node};
use crate::subject::Subject;
use backward::Slopes;
use drift::Drifts;
use forms::Forms;
use fpria_real::Interval;
use pass::Pass;
use state::State;

/// A pass looks at its `stop` after so many nodes.
const STRIDE: usize = 1024;

fn is_due(count: usize) -> bool {
    count % STRIDE == STRIDE - 1
}

/// A first pass visits so many nodes of turns whatever the time, so that a short loop always gets a bound.
const FREE_WORK: usize = 20_000;

pub struct Analyser<'a> {
    pub subject: &'a Subject<'a>,
    states: Vec<State>,
    forms: Forms,
    slopes: Slopes,
    /// The result's error over the latest box, once that has been asked for.
    error: Option<Interval>,
    drifts: Option<Drifts>,
    /// The nodes below the gap to a specification, if there is one that varies.
    gap: Vec<Id>,
    /// The conditions may hold somewhere in the latest box.
    is_open: bool,
    /// The latest pass was cut short, and has left states of an earlier box.
    is_cut: bool,
    is_first: bool,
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
            forms: Forms::default(),
            slopes: Slopes::default(),
            error: None,
            is_open: true,
            is_cut: false,
            is_first: true,
        }
    }

    /// Whether later passes carry affine forms, which makes them slower and tighter.
    pub fn correlate(&mut self, is_wanted: bool) {
        self.forms = if is_wanted { Forms::new(self.subject) } else { Forms::default() };
    }

    /// Makes this the latest box. If `stop` cuts the pass short, the result can be anything in it.
    pub fn examine(&mut self, inputs: &[Interval], stop: &dyn Fn() -> bool) {
        let Subject { graph, result, conditions, order, limits, .. } = self.subject;
        (self.is_open, self.is_cut, self.error) = (true, false, None);
        self.forms.restart();
        let (subject, states, forms) = (self.subject, &mut self.states[..], &mut self.forms);
        let free_work = if std::mem::take(&mut self.is_first) { FREE_WORK } else { 0 };
        let mut pass =
            Pass { subject, inputs, stop, states, forms, work: 0, free_work, is_exhausted: false };
        for (place, &id) in order.iter().enumerate() {
            // A loop that ran out of time still has a state, which only the first pass makes do with.
            if (is_due(place) && stop()) || (pass.is_exhausted && free_work == 0) {
                self.is_cut = true;
                let roots = conditions.iter().chain([result]);
                return roots.for_each(|&root| self.states[root] = State::faulty(None));
            }
            pass.visit(id);
            if self.gap.last() == Some(&id) && pass.states[id].fault.is_none() {
                let values = gap::enclose(graph, &self.gap, pass.states, inputs, stop);
                let real = &mut pass.states[id].runs[0];
                *real = Some(real.meet(values.unwrap_or(*real)))
                    .filter(|it| !it.is_empty())
                    .unwrap_or(*real);
            }
            if let Some(&Some(limit)) = limits.get(id) {
                match pass.states[id].confined(limit) {
                    Some(state) => pass.states[id] = state,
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

    pub fn is_correlated(&self) -> bool {
        self.forms.is_active()
    }

    pub fn is_cut(&self) -> bool {
        self.is_cut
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
        if result.fault.is_some() || self.is_cut {
            return Interval::ANY;
        }
        *self.error.get_or_insert_with(|| {
            self.slopes.error(self.subject, &self.states, self.forms.is_active()).meet(result.error)
        })
    }

    /// The size of the result's error over the latest box.
    pub fn measure(&mut self, measure: Measure, stop: &dyn Fn() -> bool) -> f64 {
        let (error, subject) = (self.error(), self.subject);
        let plain = measure.of(error, self.real_values(subject.result), subject.format).high;
        if measure == Measure::Absolute
            || plain == 0.0
            || self.is_cut
            || (subject.order.len() >= STRIDE && stop())
            || self.states[subject.result].fault.is_some()
        {
            return plain;
        }
        let drifts = self.drifts.get_or_insert_with(|| Drifts::new(self.states.len()));
        let Some(drift) = drifts.follow(subject, &self.states, false, stop) else { return plain };
        let Some(format) = subject.format.filter(|_| measure == Measure::Ulps) else {
            return if measure == Measure::Relative {
                plain.min(drift.ratio.most())
            } else {
                plain
            };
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
        let pure = plain.min(ulps(drifts));
        drifts.follow(subject, &self.states, true, stop).map_or(pure, |_| pure.min(ulps(drifts)))
    }

    /// What each node's own error adds to the latest [`Analyser::error`].
    pub fn shares(&self) -> impl Iterator<Item = (Id, Interval)> {
        self.slopes.shares(self.subject, &self.states)
    }
}
