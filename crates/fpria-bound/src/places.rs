//! Finds the node of a graph that equals a given one.
//!
//! In a long program a hash table of all the nodes takes most of the time and the memory. But most
//! nodes are the only reader of their latest operand, and so can be found through that.

use crate::node::{Id, Node};
use rustc_hash::FxHashMap;
use std::num::NonZeroU32;

#[derive(Debug, Default)]
pub struct Places {
    /// By node, the first one that has it as its latest operand.
    readers: Vec<Option<NonZeroU32>>,
    /// The rest, and what became of those that were folded or simplified.
    others: FxHashMap<Node, Id>,
}

impl Places {
    pub fn get(&self, nodes: &[Node], node: Node) -> Option<Id> {
        let reader = node.operands().max().and_then(|latest| *self.readers.get(latest)?);
        let reader = reader.map(|it| it.get() as Id).filter(|&it| nodes[it] == node);
        reader.or_else(|| self.others.get(&node).copied())
    }

    pub fn insert(&mut self, nodes: &[Node], node: Node, id: Id) {
        self.readers.resize(nodes.len(), None);
        let short = u32::try_from(id).ok().and_then(NonZeroU32::new);
        match node.operands().max().map(|latest| &mut self.readers[latest]) {
            Some(reader @ None) if nodes[id] == node && short.is_some() => *reader = short,
            _ => drop(self.others.insert(node, id)),
        }
    }
}
