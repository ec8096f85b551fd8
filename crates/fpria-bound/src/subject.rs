//! What is bounded.

use crate::graph::Graph;
use crate::node::{Id, Node};
use fpria_float::Format;
use fpria_real::Interval;

/// A graph's result, over the inputs within a box at which some conditions hold.
pub struct Subject<'a> {
    pub graph: &'a Graph,
    pub result: Id,
    pub conditions: &'a [Id],
    /// The nodes that matter, in order.
    pub order: Vec<Id>,
    /// For some of the first nodes, bounds on the real run that hold wherever the conditions do.
    pub limits: Vec<Option<Interval>>,
    /// The format whose ulps the error is counted in.
    pub format: Option<Format>,
    /// How many ulps a library's function may be off.
    pub function_ulps: f64,
}

impl<'a> Subject<'a> {
    pub fn new(graph: &'a Graph, result: Id, conditions: &'a [Id]) -> Self {
        Self {
            graph,
            result,
            conditions,
            limits: Vec::new(),
            order: graph.cone(&[conditions, &[result]].concat()),
            format: None,
            function_ulps: 1.0,
        }
    }

    /// The most roundings on a way to the result.
    pub fn depth(&self) -> u32 {
        let mut depths = vec![0; self.graph.nodes.len()];
        for &id in &self.order {
            let node = self.graph.nodes[id];
            let own = u32::from(matches!(node, Node::Round(..) | Node::Library(..)));
            depths[id] = own + node.operands().map(|it| depths[it]).max().unwrap_or(0);
        }
        depths[self.result]
    }
}
