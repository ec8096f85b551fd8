//! Keeps the symbols few, so that a pass costs little more than its length.
//!
//! Condensing symbols widens what they stand for. If all of them were condensed again and again, that
//! would grow exponentially. So they are merged as digits carry in counting: first a batch of new
//! ones, then several batches, and so on. Each takes part only a few times (Kühn, 1998).

use super::Pair;
use crate::node::Id;
use fpria_range::forms::condense;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Condensing takes the square of the forms' count for each symbol.
pub const MAX_CONDENSED: usize = 200;

/// A batch has at least so many symbols, and so many for each node that is alive.
const MIN_BATCH: usize = 64;
const BATCH_PER_NODE: usize = 2;

/// So many groups of one rank make one of the next.
const FAN: usize = 4;

#[derive(Default)]
pub struct Cascade {
    next: usize,
    /// The first symbol of the present batch.
    batch: usize,
    /// The first symbol and the rank of each group that has been condensed, the oldest first.
    groups: Vec<(usize, u32)>,
}

impl Cascade {
    /// It hands out symbols from this one up, and leaves those below alone.
    pub fn above(first: usize) -> Self {
        Self { next: first, batch: first, groups: Vec::new() }
    }

    /// Begins anew above all symbols so far, and returns what [`Cascade::resume`] needs.
    pub fn suspend(&mut self) -> Self {
        std::mem::replace(self, Self::above(self.next))
    }

    /// The symbols since then join the batch that was under way.
    pub fn resume(&mut self, outer: Self) {
        *self = Self { next: self.next, ..outer };
    }

    pub fn fresh(&mut self) -> usize {
        self.next += 1;
        self.next - 1
    }

    /// Condenses what is due.
    pub fn tidy(&mut self, alive: &mut FxHashMap<Id, Pair>) {
        if self.next - self.batch < MIN_BATCH.max(BATCH_PER_NODE * alive.len()) {
            return;
        }
        let (mut first, mut rank) = (self.batch, 0);
        while let Some(start) = self.groups.len().checked_sub(FAN - 1)
            && self.groups[start].1 == rank
        {
            (first, rank) = (self.groups[start].0, rank + 1);
            self.groups.truncate(start);
        }
        // Values and errors differ so much in size that they are kept apart.
        for part in 0..2 {
            let forms = alive.values_mut().map(|pair| &mut pair[part]);
            let affected = forms.filter(|form| form.noise.last().is_some_and(|it| it.0 >= first));
            let mut affected = Vec::from_iter(affected.map(Rc::make_mut));
            if affected.len() <= MAX_CONDENSED {
                condense(&mut affected, first, &mut self.next);
                affected.into_iter().for_each(|form| form.prune());
            }
        }
        self.groups.push((first, rank));
        self.batch = self.next;
    }
}
