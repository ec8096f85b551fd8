//! What a method works with while it has its turn: the pool, the solver and the clock.

use fpria_ast::{Model, Term, Terms};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// So many replies are remembered, which lets a method that was cut short go on where it was.
const MAX_REMEMBERED: usize = 20_000;

/// A solver for formulas without predicates.
pub trait Oracle {
    /// Decides the formulas, unless that takes until `end`.
    fn decide(&mut self, terms: &Terms, formulas: &[Term], end: Instant) -> Reply;
}

/// What an [`Oracle`] finds out.
#[derive(Clone, Debug)]
pub enum Reply {
    /// The formulas have no model.
    Refuted,
    /// The values of their variables in a model.
    Model(Rc<Model>),
    /// Neither was shown.
    Open,
}

/// The replies that were not open. They stay true, since the pool only grows.
pub type Memory = FxHashMap<Vec<Term>, Reply>;

pub struct Turn<'a> {
    pub terms: &'a mut Terms,
    pub oracle: &'a mut dyn Oracle,
    pub memory: &'a mut Memory,
    pub end: Instant,
}

impl Turn<'_> {
    pub fn is_over(&self) -> bool {
        Instant::now() >= self.end || self.terms.should_stop()
    }

    pub fn left(&self) -> Duration {
        self.end.saturating_duration_since(Instant::now())
    }

    /// Does some work in at most so much of the turn.
    pub fn within<T>(&mut self, time: Duration, work: impl FnOnce(&mut Self) -> T) -> T {
        let end = std::mem::replace(&mut self.end, Instant::now());
        self.end = end.min(self.end + time);
        let result = work(self);
        self.end = end;
        result
    }

    /// Does some work in time of its own, which is not taken from the turn.
    pub fn beside<T>(&mut self, time: Duration, work: impl FnOnce(&mut Self) -> T) -> T {
        let left = self.left();
        self.end = Instant::now() + time;
        let result = work(self);
        self.end = Instant::now() + left;
        result
    }

    /// Asks for the rest of the turn.
    pub fn ask(&mut self, formulas: &[Term]) -> Reply {
        self.ask_within(formulas, Duration::MAX)
    }

    pub fn ask_within(&mut self, formulas: &[Term], time: Duration) -> Reply {
        if let Some(known) = self.memory.get(formulas) {
            return known.clone();
        } else if self.is_over() {
            return Reply::Open;
        }
        let end = Instant::now() + time.min(self.left());
        let reply = self.oracle.decide(self.terms, formulas, end);
        if self.memory.len() == MAX_REMEMBERED {
            self.memory.clear();
        }
        if !matches!(reply, Reply::Open) {
            self.memory.insert(formulas.to_vec(), reply.clone());
        }
        reply
    }
}
