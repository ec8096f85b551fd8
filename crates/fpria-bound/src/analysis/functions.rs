//! The state of a function's call, and of a square root.

use super::rounding::Digits;
use super::state::State;
use crate::graph::Graph;
use crate::node::{Id, Node, Trouble};
use fpria_real::Function::{self, *};
use fpria_real::Interval;

/// So many nodes below a root are searched for squares, and about so many below all the roots.
const MAX_SEARCHED: usize = 512;
const MAX_SEARCHED_IN_ALL: usize = 1 << 20;

/// The state of a call, or what keeps it from having one.
pub fn call(function: Function, operands: [&State; 2]) -> Result<State, Trouble> {
    let count = function.arity();
    let [real, mut float] = [0, 1].map(|run| operands.map(|it| it.runs[run]));
    // A zero may be negative, and then its angle is on the other side of the cut.
    let may_jump = function == Atan2 && float[0].least() == 0.0 && float[1].low <= 0.0;
    if may_jump {
        float[0].low = float[0].low.min(-f64::from_bits(1));
    } else if function.admits(&float[..count]) != Some(true) {
        return Err(Trouble::Domain);
    }
    if function.admits(&real[..count]) != Some(true) {
        return Err(Trouble::NoRealValue);
    }
    let values = function.over(&real[..count]);
    let runs = [values, if float == real { values } else { function.over(&float[..count]) }];
    let (way, errors) = (operands.map(|it| it.between()), operands.map(|it| it.error));
    if may_jump || errors == [Interval::ZERO; 2] {
        return Ok(State::source(
            runs,
            if may_jump { Interval::ANY } else { Interval::ZERO },
            Digits::UNKNOWN,
        ));
    }
    let slopes = function.slopes(&way[..count]);
    let error =
        (slopes[0] * errors[0] + slopes[1] * errors[1]).meet(steepest(function, way, errors));
    Ok(
        match slopes
            .iter()
            .zip(errors)
            .all(|(slope, error)| slope.most().is_finite() || error == Interval::ZERO)
        {
            true if function.admits(&way[..count]) == Some(true) => {
                State::smooth(runs, error, Digits::UNKNOWN)
            }
            _ => State::source(runs, error, Digits::UNKNOWN),
        },
    )
}

/// Where a slope has no bound, a root of the error in the argument may still bound that of the result.
fn steepest(function: Function, [x, y]: [Interval; 2], errors: [Interval; 2]) -> Interval {
    let (size, times) = (errors[0].abs(), Interval::point);
    Interval::within(match function {
        Asin | Acos => (times(2.23) * size.sqrt()).high,
        Acosh => (times(1.42) * size.sqrt()).high,
        Cbrt => (times(1.59) * Cbrt.over(&[size])).high,
        Pow if errors[1] == Interval::ZERO && x.low >= 0.0 && y.low > 0.0 && y.high <= 1.0 => {
            Pow.over(&[size, y]).high
        }
        _ => f64::INFINITY,
    })
}

/// How far apart the roots of a node's two runs can be. A length moves no more than its vector does,
/// so this stays small for a sum of squares that may be zero.
pub fn root_gap(graph: &Graph, states: &[State], id: Id) -> Interval {
    search(graph, states, id, &mut (MAX_SEARCHED_IN_ALL / states.len()).min(MAX_SEARCHED))
}

fn search(graph: &Graph, states: &[State], id: Id, left: &mut usize) -> Interval {
    let state = &states[id];
    let roots = state.runs.map(Interval::sqrt);
    let plain = (state.error / (roots[0] + roots[1])).most().min(state.error.abs().sqrt().high);
    let is_positive = |x: Id| states[x].runs.iter().all(|it| it.low >= 0.0);
    let may_go_on = plain > 0.0 && *left > 0 && graph.nodes[id].operands().all(is_positive);
    *left = left.saturating_sub(1);
    let mut of = |x: Id| search(graph, states, x, left).abs();
    let by_parts = match graph.nodes[id] {
        Node::Mul(x, y) if x == y => states[x].error,
        _ if !may_go_on => Interval::ANY,
        Node::Add(x, y) => Hypot.over(&[of(x), of(y)]),
        Node::Mul(x, y) => of(x) * states[y].runs[1].sqrt() + of(y) * states[x].runs[0].sqrt(),
        Node::Round(x, format, mode) => {
            // The rounding's relative part moves the root by as much of itself, and underflow by its own root.
            let [ratio, floor] = super::rounding::error_parts(format, mode, 0.0);
            of(x) + ratio * states[x].runs[1].sqrt() + Interval::point(floor.most()).sqrt()
        }
        _ => Interval::ANY,
    };
    Interval::within(plain.min(by_parts.most()))
}
