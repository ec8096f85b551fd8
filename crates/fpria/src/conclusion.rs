//! What a check finds out about the formulas as they were given.

use fpria_ast::{Model, Terms};
use std::sync::Arc;

pub enum Conclusion {
    Refuted,
    Satisfied(Box<Solution>),
}

pub struct Solution {
    pub model: Model,
    /// The pool of the model's definitions. It starts with the terms of the formulas' own.
    pub terms: Arc<Terms>,
    /// Whether the model was checked against every formula, and nothing rests on a backend's word.
    pub is_checked: bool,
    /// Whether its definitions are invariants of Horn clauses, which were written for people to read.
    pub has_invariants: bool,
}
