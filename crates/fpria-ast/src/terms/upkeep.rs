//! Keeping a pool within limits: stopping its growth, and taking terms back.

use crate::watch::Meter;
use crate::{Op, Terms, Watch};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

impl Terms {
    /// Has `watch` asked now and then by all that works on this pool, or on one that is simplified
    /// from it. Once it has tripped, substitutions end early, and their results are meaningless.
    pub fn supervise(&mut self, watch: Option<Watch>) {
        (self.watch, self.meter) = (watch, Meter::default());
    }

    /// Whether the pool's watch has tripped. Loops that make terms should end then.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.watch.as_ref().is_some_and(Watch::has_tripped)
    }

    /// Like [`Terms::is_stopped`], but asks the watch again. For long work that makes no terms.
    #[doc(hidden)]
    pub fn should_stop(&self) -> bool {
        self.watch().is_some_and(Watch::poll)
    }

    pub(crate) fn watch(&self) -> Option<&Watch> {
        self.watch.as_ref()
    }

    /// A pool without terms, under the same watch.
    #[doc(hidden)]
    pub fn sibling(&self) -> Self {
        Self { watch: self.watch.clone(), ..Self::default() }
    }

    /// Takes back the newest terms, until `length` are left. Their numbers will be used again.
    #[doc(hidden)]
    pub fn truncate(&mut self, length: usize) {
        for term in self.iter_from(length).rev() {
            let Some(node) = self.nodes.pop() else { break };
            let (table, hash) = match (node.op, node.arguments.iter().max()) {
                (Op::Bound, _) if node.payload == 0 => continue,
                (Op::Variable | Op::Bound, _) => {
                    self.names.pop();
                    continue;
                }
                (Op::Constant, _) => {
                    let hash = self.values.pop().map(|value| FxBuildHasher.hash_one(&value));
                    (&mut self.constants, hash.unwrap_or_default())
                }
                // The newest term is the first on its list, if it is on one.
                (_, Some(newest)) if self.nodes[newest.index()].first_filed == Some(term) => {
                    self.nodes[newest.index()].first_filed = node.next_filed;
                    continue;
                }
                (op, _) => (&mut self.overflow, FxBuildHasher.hash_one((op, &node.arguments[..]))),
            };
            if let Ok(entry) = table.find_entry(hash, |&known| known == term) {
                entry.remove();
            }
        }
    }
}
