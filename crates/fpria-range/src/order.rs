//! Finds comparisons that go round in a circle, which bounds would refute only an ulp at a time.

use crate::{Conflict, Ranges};
use fpria_ast::Op;
use fpria_float::Carrier;

impl<C: Carrier> Ranges<'_, C> {
    /// Fails if the decided comparisons put a term strictly below itself.
    pub fn check_order(&self) -> Result<(), Conflict> {
        let terms = self.terms();
        let (mut above, mut strict) = (vec![Vec::new(); terms.len()], Vec::new());
        for atom in terms.iter() {
            if let (Op::Ite, &[condition, then, otherwise]) =
                (terms.op(atom), terms.arguments(atom))
                && let Some(truth) = self.get(condition).decided()
            {
                let taken = if truth { then } else { otherwise }.index();
                above[taken].push(atom.index());
                above[atom.index()].push(taken);
            }
            let (op, &[left, right]) = (terms.op(atom), terms.arguments(atom)) else { continue };
            let is_ordered = || !self.float(left).nan && !self.float(right).nan;
            let (low, high, is_strict) = match (op, self.get(atom).decided()) {
                (Op::FpLeq | Op::Leq, Some(true)) => (left, right, false),
                (Op::FpLt | Op::Lt, Some(true)) => (left, right, true),
                (Op::FpLeq | Op::Leq, Some(false)) if is_ordered() => (right, left, true),
                (Op::FpLt | Op::Lt, Some(false)) if is_ordered() => (right, left, false),
                (Op::FpEq | Op::Eq, Some(true)) => {
                    above[right.index()].push(left.index());
                    (left, right, false)
                }
                _ => continue,
            };
            above[low.index()].push(high.index());
            strict.extend(is_strict.then_some((low.index(), high.index())));
        }
        if strict.is_empty() {
            return Ok(());
        }
        let component = strong_components(&above);
        if strict.iter().any(|&(low, high)| component[low] == component[high]) {
            Err(Conflict)
        } else {
            Ok(())
        }
    }
}

/// Kosaraju's algorithm, with explicit stacks. Returns a representative for each node.
fn strong_components(successors: &[Vec<usize>]) -> Vec<Option<usize>> {
    let count = successors.len();
    let (mut seen, mut finished, mut predecessors) =
        (vec![false; count], Vec::new(), vec![Vec::new(); count]);
    let mut pending: Vec<(usize, bool)> = (0..count).map(|node| (node, false)).collect();
    while let Some((node, is_done)) = pending.pop() {
        if is_done {
            finished.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            pending.push((node, true));
            for &next in &successors[node] {
                predecessors[next].push(node);
                pending.push((next, false));
            }
        }
    }
    let mut component = vec![None; count];
    let mut pending: Vec<(usize, usize)> = finished.into_iter().map(|node| (node, node)).collect();
    while let Some((node, leader)) = pending.pop() {
        if component[node].is_none() {
            component[node] = Some(leader);
            pending.extend(predecessors[node].iter().map(|&previous| (previous, leader)));
        }
    }
    component
}
