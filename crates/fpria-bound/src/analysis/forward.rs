//! Bounds each node over a box, from the inputs on.

use super::rounding::{Digits, round};
use super::state::State;
use crate::graph::{Graph, Id, Node};
use crate::subject::Trouble;
use fpria_real::Interval;

fn can_be(truth: Interval, value: bool) -> bool {
    if value { truth.high > 0.0 } else { truth.low < 1.0 }
}

fn below(x: Interval, y: Interval) -> Interval {
    Interval { low: f64::from(x.high < y.low), high: f64::from(x.low < y.high) }
}

/// The state of a node, given those of its operands.
pub fn forward(graph: &Graph, states: &[State], id: Id, inputs: &[Interval]) -> State {
    let of = |operand: Id| &states[operand];
    let node = graph.nodes[id];
    let strict = node.operands().take(if matches!(node, Node::If(..)) { 1 } else { 2 });
    if let Some(fault) = strict.filter_map(|operand| of(operand).fault).next() {
        return State::faulty(Some(fault));
    }
    let fail = |trouble| State::faulty(Some((trouble, id)));
    let each = |x: Id, y: Id, op: fn(Interval, Interval) -> Interval, error, digits| {
        let (x, y) = (of(x), of(y));
        State::smooth(
            [0, 1].map(|run| op(x.runs[run], y.runs[run])),
            op(x.between, y.between),
            error,
            digits,
        )
    };
    match node {
        Node::Input(index) => {
            let digits = graph.inputs[index]
                .map_or(Digits::UNKNOWN, |it| Digits::of_float(it, inputs[index]));
            State::source([inputs[index]; 2], Interval::ZERO, digits)
        }
        Node::Constant(index) => {
            let constant = &graph.constants[index];
            let digits = constant
                .digits
                .map_or(Digits::UNKNOWN, |(unit, length)| Digits { unit, length: length as i64 });
            State::source(constant.bounds, constant.error, digits)
        }
        Node::Neg(x) => each(x, x, |x, _| -x, -of(x).error, of(x).digits),
        Node::Abs(x) => each(x, x, |x, _| x.abs(), of(x).error * sign(of(x).between), of(x).digits),
        Node::Add(x, y) => {
            each(x, y, |x, y| x + y, of(x).error + of(y).error, of(x).digits.plus(of(y).digits))
        }
        Node::Mul(x, y) => {
            let error = of(x).error * of(y).runs[1] + of(x).runs[0] * of(y).error;
            each(
                x,
                y,
                if x == y { |x, _| x.square() } else { |x, y| x * y },
                error,
                of(x).digits.times(of(y).digits),
            )
        }
        Node::Max(x, y) => {
            let error = match lead(of(x), of(y)) {
                Interval::ONE => of(x).error,
                Interval::ZERO => of(y).error,
                _ => of(x).error.hull(of(y).error),
            };
            each(x, y, Interval::max, error, of(x).digits.either(of(y).digits))
        }
        Node::Div(_, y) if of(y).runs[1].least() == 0.0 => fail(Trouble::DivisionByZero),
        Node::Div(_, y) if of(y).runs[0].least() == 0.0 => fail(Trouble::NoRealValue),
        Node::Div(x, y) => {
            let error = (of(x).error - of(x).runs[0] / of(y).runs[0] * of(y).error) / of(y).runs[1];
            let state = each(x, y, |x, y| x / y, error, Digits::UNKNOWN);
            if of(y).between.least() > 0.0 {
                state
            } else {
                State::source(state.runs, error, state.digits)
            }
        }
        Node::Sqrt(x) if of(x).runs[1].low < 0.0 => fail(Trouble::NaN),
        Node::Sqrt(x) if of(x).runs[0].low < 0.0 => fail(Trouble::NoRealValue),
        Node::Sqrt(x) => {
            let runs = of(x).runs.map(Interval::sqrt);
            // Near zero the slope has no bound, but two roots differ by at most that of the gap.
            let error = (of(x).error / (runs[0] + runs[1]))
                .meet(Interval::within(of(x).error.abs().sqrt().high));
            if of(x).between.low > 0.0 {
                State::smooth(runs, of(x).between.sqrt(), error, Digits::UNKNOWN)
            } else {
                State::source(runs, error, Digits::UNKNOWN)
            }
        }
        Node::Round(x, format, mode) => match round(of(x).runs[1], of(x).digits, format, mode) {
            None => fail(Trouble::Overflow),
            Some(it) => {
                let between = of(x).between + it.error.hull(Interval::ZERO);
                let state = State::smooth(
                    [of(x).runs[0], it.values],
                    between,
                    of(x).error + it.error,
                    it.digits,
                );
                State { own_error: it.error, ..state }
            }
        },
        // Its operand is made of inputs and such roundings, and so is the same in both runs.
        Node::RoundBoth(x, format, mode) => {
            match round(of(x).runs[1], of(x).digits, format, mode) {
                None => fail(Trouble::Overflow),
                Some(it) => State::source([it.values; 2], Interval::ZERO, it.digits),
            }
        }
        Node::Below(x, y) => {
            let is_faithful = [of(x).error, of(y).error] == [Interval::ZERO; 2];
            let error = if is_faithful { Interval::ZERO } else { Interval::within(1.0) };
            State::source(
                [0, 1].map(|run| below(of(x).runs[run], of(y).runs[run])),
                error,
                Digits::UNKNOWN,
            )
        }
        Node::If(test, x, y) => choose(of(test), [of(y), of(x)]),
    }
}

/// The slope of the absolute value.
pub fn sign(values: Interval) -> Interval {
    Interval {
        low: if values.low >= 0.0 { 1.0 } else { -1.0 },
        high: if values.high < 0.0 { -1.0 } else { 1.0 },
    }
}

/// The slope of the maximum in its first operand.
pub fn lead(x: &State, y: &State) -> Interval {
    if x.between.low >= y.between.high { Interval::ONE } else { below(y.between, x.between) }
}

/// The two runs may take different branches, unless the test has no error.
fn choose(test: &State, branches: [&State; 2]) -> State {
    let pairs = [[false, false], [true, true], [false, true], [true, false]].into_iter();
    let possible = pairs.filter(|&[real, float]| {
        can_be(test.runs[0], real)
            && can_be(test.runs[1], float)
            && (real == float || test.error != Interval::ZERO)
    });
    let outcomes = possible.map(|taken| {
        let [real, float] = taken.map(|truth| branches[usize::from(truth)]);
        if taken[0] == taken[1] {
            return State { own_error: Interval::ZERO, is_source: false, ..*real };
        }
        State {
            fault: float.fault.or(real.fault),
            ..State::source([real.runs[0], float.runs[1]], Interval::ANY, float.digits)
        }
    });
    let join = |x: State, y: State| State {
        fault: x.fault.or(y.fault),
        ..State::source(
            [0, 1].map(|run| x.runs[run].hull(y.runs[run])),
            x.error.hull(y.error),
            x.digits.either(y.digits),
        )
    };
    outcomes.reduce(join).unwrap_or(State::faulty(None))
}
