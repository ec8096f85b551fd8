//! What a subject's conditions say of its inputs and its other nodes.

use crate::analysis::Analyser;
use crate::graph::{Graph, Id, Node, grid};
use crate::ideal::Ideals;
use crate::subject::Subject;
use fpria_float::Carrier;
use fpria_float::RoundingMode::{TowardNegative, TowardPositive};
use fpria_real::Interval;
use num_traits::Zero;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A bound reaches an input through at most this many others.
const ROUNDS: usize = 4;

/// A bound reaches an input through at most this many signs and absolute values.
const MAX_WRAPPERS: usize = 200;

/// Only this many nodes are compared with the conditions.
const MAX_LIMITED: usize = 1000;

/// The comparisons that the conditions imply: the smaller side, the larger, and whether it is strict.
fn comparisons(subject: &Subject) -> Vec<(Id, Id, bool)> {
    let is_constant =
        |id: Id, truth: bool| subject.graph.known(id).is_some_and(|it| it[0].is_zero() != truth);
    let mut pending = Vec::from_iter(subject.conditions.iter().map(|&id| (id, true)));
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some((id, truth)) = pending.pop() {
        match subject.graph.nodes[id] {
            _ if !seen.insert((id, truth)) => {}
            Node::If(test, x, y) if is_constant(y, !truth) => {
                pending.extend([(test, true), (x, truth)])
            }
            Node::If(test, x, y) if is_constant(x, !truth) => {
                pending.extend([(test, false), (y, truth)])
            }
            Node::Below(x, y) => found.push(if truth { (x, y, true) } else { (y, x, false) }),
            _ => {}
        }
    }
    found
}

/// A side that no condition bounds is infinite, and one that is empty has its ends crossed.
pub fn enclosing_box(graph: &Graph, conditions: &[Id]) -> Vec<Interval> {
    let mut inputs = vec![Interval::ANY; graph.inputs.len()];
    let Some(&first) = conditions.first() else { return inputs };
    let subject = &Subject::new(graph, first, conditions);
    let (mut analyser, comparisons) = (Analyser::new(subject), comparisons(subject));
    for _ in 0..ROUNDS {
        let before = inputs.clone();
        analyser.examine(&inputs, &|| false);
        for &(small, large, is_strict) in &comparisons {
            let (low, high) = (analyser.real_values(small).low, analyser.real_values(large).high);
            confine(subject, &mut inputs, small, Interval { high, ..Interval::ANY }, is_strict);
            confine(subject, &mut inputs, large, Interval { low, ..Interval::ANY }, is_strict);
        }
        if inputs == before || inputs.iter().any(|side| side.low > side.high) {
            break;
        }
    }
    inputs
}

/// Bounds for the nodes that are a multiple of what a condition bounds, such as `s - a` in Heron's
/// formula under the triangle inequality. No box could show those. After `stop`, no more are found.
pub fn limits(subject: &Subject, stop: &dyn Fn() -> bool) -> Vec<Option<Interval>> {
    let graph = subject.graph;
    let (mut ideals, mut shapes) = (Ideals::new(graph, stop), BTreeMap::new());
    for (small, large, _) in
        comparisons(subject).into_iter().filter(|it| it.0.max(it.1) < MAX_LIMITED)
    {
        if let Some(([offset, scale], shape)) = ideals
            .split(large, Some(small))
            .filter(|it| it.1.iter().flat_map(|term| &term.0).count() > 1)
        {
            let bounds = (Interval { low: 0.0, ..Interval::ANY } - Interval::around(&offset))
                / Interval::around(&scale);
            let known = shapes.entry(shape).or_insert(bounds);
            *known = known.meet(bounds);
        }
    }
    let limit = |id: Id| {
        let ([offset, scale], shape) = ideals.split(id, None)?;
        Some(Interval::around(&offset) + Interval::around(&scale) * *shapes.get(&shape)?)
    };
    let count = if shapes.is_empty() { 0 } else { graph.nodes.len().min(MAX_LIMITED) };
    (0..count).map(limit).collect()
}

fn confine(
    subject: &Subject,
    inputs: &mut [Interval],
    mut id: Id,
    mut limits: Interval,
    is_strict: bool,
) {
    for _ in 0..MAX_WRAPPERS {
        (id, limits) = match subject.graph.nodes[id] {
            Node::Neg(x) => (x, -limits),
            Node::Abs(x) => (x, Interval::within(limits.high)),
            Node::Input(index) => {
                if let Some(format) = grid(subject.graph.inputs[index]) {
                    let end = |end: f64, next: f64, mode| match end {
                        _ if end.is_infinite() => end,
                        _ => if is_strict { next } else { end }.rounded(format, mode),
                    };
                    limits.low = end(limits.low, limits.low.next_up(), TowardPositive);
                    limits.high = end(limits.high, limits.high.next_down(), TowardNegative);
                }
                return inputs[index] = inputs[index].meet(limits);
            }
            _ => return,
        };
    }
}
