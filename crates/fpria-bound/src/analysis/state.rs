//! What is known of one node over one box.

use super::rounding::Digits;
use crate::node::{Fault, Runs};
use fpria_real::Interval;

#[derive(Clone, Copy, Debug)]
pub struct State {
    pub runs: Runs<Interval>,
    /// The float run's value less the real run's.
    pub error: Interval,
    /// The error that arises at this node.
    pub(super) own_error: Interval,
    /// No derivative passes through, because the operands' errors are part of `own_error`.
    pub(super) is_source: bool,
    pub(super) digits: Digits,
    pub fault: Option<Fault>,
}

impl State {
    /// A node through which errors pass by its derivative.
    pub(super) fn smooth(runs: Runs<Interval>, error: Interval, digits: Digits) -> Self {
        let error = error.meet(runs[1] - runs[0]);
        Self { runs, error, own_error: Interval::ZERO, is_source: false, digits, fault: None }
    }

    /// A node whose whole error counts as its own.
    pub(super) fn source(runs: Runs<Interval>, error: Interval, digits: Digits) -> Self {
        let state = Self::smooth(runs, error, digits);
        Self { own_error: state.error, is_source: true, ..state }
    }

    /// The values of both runs, and all between.
    pub(super) fn between(&self) -> Interval {
        self.runs[0].hull(self.runs[1])
    }

    /// With other bounds on the real run and on the error. They only contradict ours where no input
    /// counts, and are then left unused.
    pub(super) fn tighten(&mut self, real: Interval, error: Interval) {
        let (real, error) = (self.runs[0].meet(real), self.error.meet(error));
        let float = self.runs[1].meet(real + error);
        if !(real.is_empty() || error.is_empty() || float.is_empty()) {
            (self.runs, self.error) = ([real, float], error);
            if self.is_source {
                self.own_error = error;
            }
        }
    }

    /// The state at the inputs whose real run is within `limit`, if there are any.
    pub(super) fn confined(self, limit: Interval) -> Option<Self> {
        let real = self.runs[0].meet(limit);
        if real == self.runs[0] || self.fault.is_some() {
            return Some(self);
        }
        let float = self.runs[1].meet(real + self.error);
        (real.low <= real.high && float.low <= float.high)
            .then(|| Self::source([real, float], self.error, self.digits))
    }

    pub(super) fn faulty(fault: Option<Fault>) -> Self {
        Self { fault, ..Self::source([Interval::ANY; 2], Interval::ANY, Digits::UNKNOWN) }
    }
}
