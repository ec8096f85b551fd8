//! What a subject's conditions say of its inputs and its other nodes.

mod implied;

use crate::analysis::Analyser;
use crate::clock::Clock;
use crate::graph::Graph;
use crate::ideal::Ideals;
use crate::node::{Id, Input, Node};
use crate::subject::Subject;
use fpria_float::RoundingMode::{TowardNegative, TowardPositive};
use fpria_real::Interval;
use implied::Conditions;
use std::collections::BTreeMap;

/// A bound reaches an input through at most this many others.
const ROUNDS: usize = 4;

/// A bound reaches an input through at most this many signs and absolute values.
const MAX_WRAPPERS: usize = 200;

/// Only this many nodes are compared with the conditions.
const MAX_LIMITED: usize = 1000;

fn comparisons(subject: &Subject) -> Vec<(Id, Id, bool)> {
    subject.graph.comparisons(subject.conditions.iter().map(|&id| (id, true)).collect())
}

/// Seeks the ends that `enclosing_box` did not find for these inputs, until it fails for one.
pub fn complete_box(
    graph: &Graph,
    conditions: &[Id],
    inputs: &mut [Interval],
    used: &[usize],
    clock: &Clock,
) {
    let open = Vec::from_iter(used.iter().copied().filter(|&it| inputs[it].most().is_infinite()));
    let Some(mut implied) = (!open.is_empty()).then(|| Conditions::of(graph, conditions)).flatten()
    else {
        return;
    };
    for index in open {
        let ends =
            implied.ends(index, inputs[index], &|| clock.is_overdue(), &|| clock.is_pressing());
        inputs[index] = snapped(graph.inputs[index], ends, false);
        if ends.most().is_infinite() {
            return;
        }
    }
}

/// The least and the greatest value of an input within these limits.
fn snapped(kind: Input, limits: Interval, is_strict: bool) -> Interval {
    let end = |end: f64, next: f64, mode| match end {
        _ if end.is_infinite() => end,
        _ => kind.snap(if is_strict { next } else { end }, mode).unwrap_or(end),
    };
    Interval {
        low: end(limits.low, limits.low.next_up(), TowardPositive),
        high: end(limits.high, limits.high.next_down(), TowardNegative),
    }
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
                let limits = snapped(subject.graph.inputs[index], limits, is_strict);
                return inputs[index] = inputs[index].meet(limits);
            }
            _ => return,
        };
    }
}
