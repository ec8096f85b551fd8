//! Bounds each node over a box, from the inputs on.

use super::functions::{call, root_gap};
use super::rounding::{Digits, Rounded, library, round, whole};
use super::state::State;
use crate::node::{Id, Input, Node, Trouble};
use crate::subject::Subject;
use fpria_float::{Carrier, Format, RoundingMode};
use fpria_real::{Function, Interval};

pub fn can_be(truth: Interval, value: bool) -> bool {
    if value { truth.high > 0.0 } else { truth.low < 1.0 }
}

pub fn below(x: Interval, y: Interval) -> Interval {
    Interval { low: f64::from(x.high < y.low), high: f64::from(x.low < y.high) }
}

/// The state of a node, given those of its operands.
pub fn forward(subject: &Subject, states: &[State], id: Id, inputs: &[Interval]) -> State {
    let of = |operand: Id| &states[operand];
    let (graph, node) = (subject.graph, subject.graph.nodes[id]);
    let strict = node.operands().take(if matches!(node, Node::If(..)) { 1 } else { 3 });
    if let Some(fault) = strict.filter_map(|operand| of(operand).fault).next() {
        return State::faulty(Some(fault));
    }
    let fail = |trouble| State::faulty(Some((trouble, id)));
    let each = |x: Id, y: Id, op: fn(Interval, Interval) -> Interval, error, digits| {
        let (x, y) = (of(x), of(y));
        State::smooth([op(x.runs[0], y.runs[0]), op(x.runs[1], y.runs[1])], error, digits)
    };
    let rounded = |x: Id, result: Option<Rounded>| {
        let Some(it) = result else { return fail(Trouble::Overflow) };
        let state = State::smooth(
            [of(x).runs[0], it.values],
            of(x).error + it.error,
            it.digits.given(it.values),
        );
        State { own_error: it.error, ..state }
    };
    match node {
        Node::Fail(trouble, _) => fail(trouble),
        Node::Input(index) => {
            let digits = match graph.inputs[index] {
                Input::Float(format) => Digits::of_float(format, inputs[index]),
                Input::Whole => Digits::WHOLE,
                Input::Real => Digits::UNKNOWN,
            };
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
        Node::Abs(x) => {
            each(x, x, |x, _| x.abs(), of(x).error * sign(of(x).between()), of(x).digits)
        }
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
        Node::Max(x, y) | Node::Guard(x, y) => {
            let error = match lead(of(x).between(), of(y).between()) {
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
            each(x, y, |x, y| x / y, error, Digits::UNKNOWN)
        }
        Node::Sqrt(x) if of(x).runs[1].low < 0.0 => fail(Trouble::NaN),
        Node::Sqrt(x) if of(x).runs[0].low < 0.0 => fail(Trouble::NoRealValue),
        Node::Sqrt(x) => {
            let runs = of(x).runs.map(Interval::sqrt);
            let mut error = of(x).error / (runs[0] + runs[1]);
            // Near zero the slope has no bound.
            if of(x).runs[0].low <= of(x).runs[0].high / 4.0 || of(x).between().low <= 0.0 {
                error = error.meet(root_gap(graph, states, x));
            }
            if of(x).between().low > 0.0 {
                State::smooth(runs, error, Digits::UNKNOWN)
            } else {
                State::source(runs, error, Digits::UNKNOWN)
            }
        }
        Node::Call(function, x, y) => call(function, [of(x), of(y)]).unwrap_or_else(fail),
        Node::Whole(x, mode) => {
            let (runs, both) =
                (of(x).runs.map(|it| whole(it, mode)), of(x).runs[0].hull(of(x).runs[1]));
            // Runs on opposite sides of zero are truncated in opposite directions.
            let is_split = mode == RoundingMode::TowardZero && both.low < 0.0 && both.high > 0.0;
            let jump = if of(x).error == Interval::ZERO {
                0.0
            } else if is_split {
                2.0
            } else {
                1.0
            };
            State::source(runs, of(x).error + Interval::within(jump), Digits::WHOLE)
        }
        Node::Round(x, format, mode) => {
            let mut result = round(of(x).runs[1], of(x).digits, format, mode);
            // The ends of a sum were rounded outward, where the sum itself may round the other way.
            if let (Some(result), Node::Add(y, z), Format::FLOAT64) =
                (&mut result, graph.nodes[x], format)
            {
                let (y, z) = (of(y).runs[1], of(z).runs[1]);
                let (low, high) =
                    (y.low.plus(format, mode, &z.low), y.high.plus(format, mode, &z.high));
                result.values = result.values.meet(Interval { low, high });
            }
            rounded(x, result)
        }
        Node::Library(x, format, mode) => {
            // A call is only folded where the result is exact.
            let Node::Call(function, base, exponent) = graph.nodes[x] else { return *of(x) };
            let mut exact = of(x).runs[1];
            // Annex F does not fix the powers of -1.
            if function == Function::Pow
                && exact == Interval::ONE
                && of(base).runs[1].low < 0.0
                && of(exponent).runs[1] != Interval::ZERO
            {
                exact.high = exact.high.next_up();
            }
            rounded(x, library(function, exact, format, mode, subject.function_ulps))
        }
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
        Node::IsNegative(x) => {
            let [real, float] = of(x).runs;
            let may_be =
                Interval { low: f64::from(float.high < 0.0), high: f64::from(float.low <= 0.0) };
            let runs = [below(real, Interval::ZERO), may_be];
            let is_faithful = of(x).error == Interval::ZERO && float.least() > 0.0;
            State::source(
                runs,
                if is_faithful { Interval::ZERO } else { Interval::ANY },
                Digits::UNKNOWN,
            )
        }
        Node::Against(body, spec, gap) => {
            let runs = [of(spec).runs[0], of(body).runs[1]];
            let state = State::smooth(runs, of(body).error - of(gap).runs[0], of(body).digits);
            State { own_error: -of(gap).runs[0], ..state }
        }
        Node::If(test, x, y) => choose(of(test), [of(y), of(x)]),
        // The pass sets these as it goes round.
        Node::Carried(_) | Node::Cycle(_) => *of(id),
        Node::Final(_, variable) => *of(variable),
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
pub fn lead(x: Interval, y: Interval) -> Interval {
    if x.low >= y.high { Interval::ONE } else { below(y, x) }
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
