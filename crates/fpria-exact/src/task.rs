//! One question to the circuits.

use crate::numbers::Numbers;
use fpria_ast::{Problem, Term};
use fpria_engine::{Hints, Signal};
use fpria_range::Ranges;
use std::sync::Arc;

pub struct Subject<'a> {
    pub problem: &'a Problem,
    /// By term.
    pub keys: Vec<Term>,
    pub hints: &'a Hints,
    pub signal: &'a Arc<Signal>,
}

impl Subject<'_> {
    pub fn key(&self, term: Term) -> Term {
        self.keys[term.index()]
    }
}

pub struct Task<'a, C> {
    pub subject: &'a Subject<'a>,
    /// The assertions that are built into the circuits. The others are only assumed.
    pub base: &'a [Term],
    /// They may assume the base, and nothing else.
    pub ranges: &'a Ranges<'a, C>,
    pub numbers: Numbers,
    /// After how many conflicts in one search to give up.
    pub patience: Option<i32>,
}
