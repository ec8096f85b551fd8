//! Near misses that engines pass to the local search.

use fpria_ast::Model;
use std::sync::{Mutex, PoisonError};

/// Older hints are dropped beyond this many, since an engine's later ones are better.
const CAPACITY: usize = 8;

/// Candidate models that one engine could not confirm and another may repair.
#[derive(Debug, Default)]
pub struct Hints(Mutex<Vec<Model>>, Mutex<Option<Model>>);

impl Hints {
    /// Adds a candidate.
    pub fn offer(&self, candidate: Model) {
        let mut candidates = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if candidates.len() == CAPACITY {
            candidates.remove(0);
        }
        candidates.push(candidate);
    }

    /// Tells the other engines of the local search's best candidate so far.
    pub fn post_best(&self, candidate: Model) {
        *self.1.lock().unwrap_or_else(PoisonError::into_inner) = Some(candidate);
    }

    /// The local search's best candidate so far.
    pub fn best(&self) -> Option<Model> {
        self.1.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Removes the newest candidate.
    pub fn take(&self) -> Option<Model> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }
}
