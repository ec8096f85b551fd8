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

    /// The same bounds, for a node that does not know where they come from.
    pub(super) fn cut_off(&self) -> Self {
        Self { fault: self.fault, ..Self::source(self.runs, self.error, self.digits) }
    }

    /// A state that holds wherever either does.
    pub(super) fn hull(&self, other: &Self) -> Self {
        Self {
            runs: [0, 1].map(|run| self.runs[run].hull(other.runs[run])),
            error: self.error.hull(other.error),
            digits: match [self, other].map(|it| it.runs[1] == Interval::ZERO) {
                [true, _] => other.digits,
                [_, true] => self.digits,
                _ => self.digits.either(other.digits),
            },
            fault: self.fault.or(other.fault),
            ..*self
        }
    }

    /// Whether it holds wherever the other does. One with a fault claims nothing.
    pub(super) fn covers(&self, other: &Self) -> bool {
        let has = |own: Interval, other: Interval| own.low <= other.low && other.high <= own.high;
        let has_digits =
            other.runs[1] == Interval::ZERO || self.digits.either(other.digits) == self.digits;
        self.fault.is_some()
            || (other.fault.is_none()
                && (0..2).all(|run| has(self.runs[run], other.runs[run]))
                && has(self.error, other.error)
                && has_digits)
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
