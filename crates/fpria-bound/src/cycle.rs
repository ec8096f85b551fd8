//! A loop that is not unrolled. The graph has its turn once, and whoever evaluates it goes round.

use crate::graph::Graph;
use crate::node::{Id, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// At one point, a run is given up after so many nodes of turns.
pub const MAX_RUN_NODES: usize = 200_000;

/// What one turn hands to the next.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// Its [`Node::Carried`].
    pub id: Id,
    pub start: Id,
    pub next: Id,
}

/// A comparison of a variable with something that no turn changes.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub variable: Id,
    pub by: Id,
    /// The variable is at most that, and not at least.
    pub is_ceiling: bool,
}

/// What a test of convergence watches. In a run that leaves, it is zero or no larger in size than `most`.
#[derive(Clone, Copy, Debug)]
pub struct Residual {
    pub id: Id,
    pub most: Id,
}

#[derive(Debug, Default)]
pub struct Cycle {
    /// Those that the test or the result depends on.
    pub variables: Vec<Variable>,
    pub test: Id,
    /// The nodes that change with the variables, in order: those up to the test, and those after it.
    pub testing: Vec<Id>,
    pub stepping: Vec<Id>,
    /// The other nodes that it reads, which are evaluated before it.
    pub fixed: Vec<Id>,
    /// What holds in a run that leaves, and in one that goes on.
    pub leaving: Vec<Limit>,
    pub staying: Vec<Limit>,
    pub residual: Option<Residual>,
}

impl Cycle {
    /// The loop of these variables, which are in order, as far as its test and the `wanted` ones need it.
    pub fn new(
        graph: &Graph,
        all: &[Variable],
        test: Id,
        residual: Option<Residual>,
        mut wanted: Vec<Id>,
    ) -> Self {
        wanted.extend(residual.map(|it| it.id).into_iter().chain([test]));
        let by_id = FxHashMap::from_iter(all.iter().map(|it| (it.id, it)));
        let first = all.first().map_or(Id::MAX, |it| it.id);
        let needed = reach(graph, wanted, first, |id| by_id.get(&id).map(|it| [it.start, it.next]));
        let (mut varying, mut turn) = (FxHashSet::default(), Vec::new());
        for &id in needed.iter().filter(|&&id| id >= first) {
            if by_id.contains_key(&id) {
                varying.insert(id);
            } else if graph.operands(id).any(|it| varying.contains(&it)) {
                varying.insert(id);
                turn.push(id);
            }
        }
        let limits = |truth: bool| {
            let comparisons = graph.comparisons(vec![(test, truth)]).into_iter();
            comparisons
                .flat_map(|(small, large, _)| [(small, large, true), (large, small, false)])
                .filter(|it| by_id.contains_key(&it.0) && !varying.contains(&it.1))
                .map(|(variable, by, is_ceiling)| Limit { variable, by, is_ceiling })
                .collect()
        };
        Self {
            variables: all.iter().filter(|it| varying.contains(&it.id)).copied().collect(),
            test,
            stepping: turn.split_off(turn.partition_point(|&id| id <= test)),
            testing: turn,
            leaving: limits(false),
            staying: limits(true),
            residual,
            fixed: needed.into_iter().filter(|id| !varying.contains(id)).collect(),
        }
    }

    pub fn turn(&self) -> impl Iterator<Item = Id> + use<'_> {
        self.testing.iter().chain(&self.stepping).copied()
    }

    /// The work of a turn, in nodes.
    pub fn weight(&self) -> usize {
        1 + self.variables.len() + self.testing.len() + self.stepping.len()
    }
}

/// The variables whose final values these nodes, which come after the loop `id`, depend on.
pub fn wanted(graph: &Graph, id: Id, roots: Vec<Id>) -> Vec<Id> {
    let variable = |node: Id| match graph.nodes[node] {
        Node::Final(own, variable) if own == id => Some(variable),
        _ => None,
    };
    reach(graph, roots, id + 1, |_| None).into_iter().filter_map(variable).collect()
}

/// The roots and what they depend on, in order, but nothing below a node that is before `first`.
fn reach(
    graph: &Graph,
    mut pending: Vec<Id>,
    first: Id,
    more: impl Fn(Id) -> Option<[Id; 2]>,
) -> Vec<Id> {
    let mut seen = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if seen.insert(id) && id >= first {
            pending.extend(graph.operands(id).chain(more(id).into_iter().flatten()));
        }
    }
    let mut found = Vec::from_iter(seen);
    found.sort_unstable();
    found
}
