//! Gives each method a turn, in rounds that grow longer.

use crate::methods::{Method, Methods, Verdict};
use crate::system::System;
use crate::turn::{Memory, Oracle, Turn};
use fpria_ast::Terms;
use std::time::{Duration, Instant};

/// The methods in their order, each with its units of time.
const PLAN: [(Method, u32); 7] = [
    (Method::Runs, 1),
    (Method::Polytope, 20),
    (Method::Bounds, 24),
    (Method::Modes, 24),
    (Method::Unrolling, 5),
    (Method::States, 5),
    (Method::Runs, 20),
];

/// What one method has done so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Effort {
    /// The method.
    pub method: Method,
    /// Its time, with that for checking what it proposed.
    pub time: Duration,
    /// How far it got without an answer.
    pub outcome: String,
}

/// Looks for an invariant or a trace.
pub struct Search {
    terms: Terms,
    memory: Memory,
    methods: Methods,
    efforts: Vec<Effort>,
}

impl Search {
    /// A search that has had no round yet. All of it stops once the pool's watch trips, and
    /// there is none if that happens now.
    pub fn new(System { mut terms, rules }: System, seed: u64) -> Option<Self> {
        let methods = Methods::new(&mut terms, rules, seed)?;
        Some(Self { terms, memory: Memory::default(), methods, efforts: Vec::new() })
    }

    /// Gives each method a turn, until one has an answer. A round takes up to four times as long as
    /// the one before, and the first up to about a second.
    pub fn round(&mut self, oracle: &mut dyn Oracle) -> Option<(Method, Verdict)> {
        let Self { terms, memory, methods, efforts } = self;
        let mut turn = Turn { terms, oracle, memory, end: Instant::now() };
        for (method, units) in PLAN {
            let start = Instant::now();
            turn.end = start + methods.unit() * units;
            let verdict = methods.take_turn(method, &mut turn);
            let (time, outcome) = (start.elapsed(), methods.outcome(method));
            tracing::debug!(method = method.name(), round = methods.round, ?time, "turn");
            match efforts.iter_mut().find(|it| it.method == method) {
                Some(effort) => (effort.time, effort.outcome) = (effort.time + time, outcome),
                None => efforts.push(Effort { method, time, outcome }),
            }
            if verdict.is_some() || turn.terms.should_stop() {
                return verdict.map(|verdict| (method, verdict));
            }
        }
        methods.round += 1;
        None
    }

    /// What each method that has had a turn has done.
    pub fn efforts(&self) -> &[Effort] {
        &self.efforts
    }

    /// The pool of a model's definitions, which starts with the terms of the formulas.
    pub fn into_terms(self) -> Terms {
        self.terms
    }
}
