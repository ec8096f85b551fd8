//! Gives each method a turn, in rounds that grow longer.

use crate::bounds::{self, Lemmas, Manner};
use crate::invariant::{Candidate, Failure};
use crate::modes::{self, Features};
use crate::program::Program;
use crate::runs::Runs;
use crate::system::{Rules, System};
use crate::trace::{Move, Trace};
use crate::turn::{Memory, Oracle, Turn};
use crate::unroll::Unrolling;
use crate::{polytope, samples};
use fpria_ast::{Model, Terms};
use std::time::{Duration, Instant};

/// The unit of time in the first round, and how many times as long it is in the next.
const FIRST_UNIT: Duration = Duration::from_millis(6);
const GROWTH: u32 = 4;

/// A candidate is likely to be right, so its check gets so many units.
const CHECKING: u32 = 100;

const MAX_MODES: usize = 48;

/// A way to look for an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Running the loop, which finds traces.
    Runs,
    /// Half-spaces, which also guide runs to a failure.
    Polytope,
    /// Bounds on each value, and on pairs.
    Bounds,
    /// Asking for a trace of each length.
    Unrolling,
    /// Bounds or half-spaces for each mode.
    Modes,
    /// Listing the states.
    States,
}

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

/// What a search finds.
#[derive(Debug)]
pub enum Verdict {
    /// The clauses hold in this model, which defines each predicate in the search's pool.
    Safe(Model),
    /// They have no model.
    Unsafe(Trace),
}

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

struct Methods {
    rules: Rules,
    program: Program,
    runs: Runs,
    unrolling: Unrolling,
    /// The candidates whose checks ran out of time, with the methods that proposed them.
    unchecked: Vec<(Method, Candidate)>,
    /// The traces that the exact evaluator refused.
    refused_traces: u32,
    round: u32,
}

impl Method {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        ["runs", "polytope", "bounds", "unrolling", "modes", "states"][self as usize]
    }
}

impl Search {
    /// A search that has had no round yet. All of it stops once the pool's watch trips.
    pub fn new(System { mut terms, rules }: System, seed: u64) -> Self {
        let program = Program::new(&mut terms, &rules);
        let runs = Runs::new(&terms, &program, seed);
        let (unrolling, unchecked, refused_traces, round) = Default::default();
        let methods = Methods { rules, program, runs, unrolling, unchecked, refused_traces, round };
        Self { terms, memory: Memory::default(), methods, efforts: Vec::new() }
    }

    /// Gives each method a turn, until one has an answer. A round takes up to four times as long as
    /// the one before, and the first up to about half a second.
    pub fn round(&mut self, oracle: &mut dyn Oracle) -> Option<(Method, Verdict)> {
        let Self { terms, memory, methods, efforts } = self;
        let mut turn = Turn { terms, oracle, memory, end: Instant::now() };
        for (method, units) in PLAN {
            let start = Instant::now();
            turn.end = start + methods.unit() * units;
            let verdict = methods.take_turn(method, &mut turn);
            let earlier =
                efforts.iter().position(|it| it.method == method).map(|it| efforts.remove(it));
            let time = start.elapsed() + earlier.map_or(Duration::ZERO, |it| it.time);
            tracing::debug!(method = method.name(), round = methods.round, ?time, "turn");
            efforts.push(Effort { method, time, outcome: methods.outcome(method) });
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

impl Methods {
    fn unit(&self) -> Duration {
        FIRST_UNIT * GROWTH.pow(self.round.min(10))
    }

    fn take_turn(&mut self, method: Method, turn: &mut Turn) -> Option<Verdict> {
        if let Some(place) = self.unchecked.iter().position(|it| it.0 == method) {
            let (_, candidate) = self.unchecked.remove(place);
            if let found @ Some(_) = self.confirm_invariant(method, candidate, turn) {
                return found;
            }
        }
        let program = &self.program.clone();
        match method {
            Method::Runs => {
                let moves = self.runs.explore(program, turn);
                moves.and_then(|it| self.confirm_trace(it, turn))
            }
            Method::Unrolling => {
                let moves = self.runs.unblock(program, turn);
                moves.and_then(|it| self.confirm_trace(it, turn)).or_else(|| {
                    let moves = self.unrolling.advance(program, turn)?;
                    self.confirm_trace(moves, turn)
                })
            }
            Method::Polytope => {
                self.by_polytope(method, program, &vec![Vec::new(); program.places.len()], turn)
            }
            Method::Bounds => self.by_bounds(method, program, turn),
            Method::Modes => self.by_modes(turn),
            Method::States => {
                let features = program.places.iter().map(|it| it.parameters.clone()).collect();
                let states =
                    modes::split(program, &features, 256 << (2 * self.round.min(2)), turn)?;
                let lemmas = vec![Vec::new(); states.places.len()];
                self.confirm_lemmas(method, &states, &lemmas, turn)
            }
        }
    }

    fn by_modes(&mut self, turn: &mut Turn) -> Option<Verdict> {
        let discrete = modes::discrete(turn.terms, &self.program, &self.runs);
        let (mut flags, mut branches) = (discrete.clone(), discrete.clone());
        flags
            .iter_mut()
            .for_each(|it| it.retain(|&it| !crate::numbers::is_numeric(turn.terms.sort(it))));
        modes::add_conditions(turn.terms, &self.program, &mut branches);
        let mut tried: Vec<Features> = vec![vec![Vec::new(); discrete.len()]];
        let end = turn.end;
        [discrete, flags, branches].into_iter().find_map(|features| {
            (!tried.contains(&features)).then(|| tried.push(features.clone()))?;
            turn.end = end;
            turn.end -= turn.left() / 3;
            let program = modes::split(&self.program, &features, MAX_MODES, turn)?;
            self.by_bounds(Method::Modes, &program, turn)
        })
    }

    /// Bounds on each value, then a polytope within those, and then bounds on pairs too.
    fn by_bounds(&mut self, method: Method, program: &Program, turn: &mut Turn) -> Option<Verdict> {
        let growth = [3.0, 1.6, 1.25][self.round.min(2) as usize];
        [false, true].into_iter().find_map(|is_relational| {
            let samples = samples::collect(turn.terms, program, &self.runs);
            let mut lemmas =
                bounds::ascend(program, &samples, Manner { growth, is_relational }, turn)?;
            if !bounds::suffice(program, &lemmas, turn) {
                let end = turn.end;
                turn.end -= turn.left() / if is_relational { u32::MAX } else { 2 };
                let verdict = self.by_polytope(method, program, &lemmas, turn);
                turn.end = end;
                return verdict;
            }
            bounds::thin_out(program, &mut lemmas, turn);
            self.confirm_lemmas(method, program, &lemmas, turn)
        })
    }

    fn by_polytope(
        &mut self,
        method: Method,
        program: &Program,
        facts: &Lemmas,
        turn: &mut Turn,
    ) -> Option<Verdict> {
        let samples = samples::collect(turn.terms, program, &self.runs);
        let (predicates, max_faces) = (self.rules.predicates.len(), 200 << self.round.min(3));
        let proposal = polytope::propose(program, predicates, facts, &samples, max_faces, turn);
        if let Some(candidate) = proposal.candidate {
            return self.confirm_invariant(method, candidate, turn);
        }
        let end = std::mem::replace(&mut turn.end, Instant::now() + 4 * self.unit());
        let verdict = proposal.leads.into_iter().find_map(|mut hints| {
            hints.iter_mut().for_each(|hint| hint.place = program.places[hint.place].predicate);
            let moves = self.runs.follow(&self.program, turn, &hints)?;
            self.confirm_trace(moves, turn)
        });
        turn.end = end;
        verdict
    }

    fn confirm_lemmas(
        &mut self,
        method: Method,
        program: &Program,
        lemmas: &Lemmas,
        turn: &mut Turn,
    ) -> Option<Verdict> {
        let candidate = program.candidate(turn.terms, self.rules.predicates.len(), lemmas);
        self.confirm_invariant(method, candidate, turn)
    }

    /// The check's time is not taken from the turn.
    fn confirm_invariant(
        &mut self,
        method: Method,
        candidate: Candidate,
        turn: &mut Turn,
    ) -> Option<Verdict> {
        let left = turn.left();
        turn.end = Instant::now() + self.unit() * CHECKING;
        let outcome = candidate.check(&self.rules, turn);
        tracing::debug!(method = method.name(), ?outcome, "checked");
        turn.end = Instant::now() + left;
        match outcome {
            Ok(()) => return Some(Verdict::Safe(candidate.model(&self.rules, turn.terms))),
            Err(Failure::Open) if self.unchecked.is_empty() => {
                self.unchecked.push((method, candidate))
            }
            Err(_) => {}
        }
        None
    }

    fn confirm_trace(&mut self, moves: Vec<Move>, turn: &Turn) -> Option<Verdict> {
        let trace = Trace::confirm(turn.terms, &self.rules, &self.program, moves);
        self.refused_traces += u32::from(trace.is_none() && !turn.terms.is_stopped());
        trace.map(Verdict::Unsafe)
    }

    fn outcome(&self, method: Method) -> String {
        match method {
            Method::Runs | Method::Unrolling if self.refused_traces > 0 => {
                "a trace rests on a result that is unspecified, or could not be replayed".to_owned()
            }
            Method::Runs => format!("no failure in {} steps", self.runs.steps()),
            Method::Unrolling => format!("no trace of up to {} steps", self.unrolling.depth),
            _ if self.unchecked.iter().any(|it| it.0 == method) => {
                "an invariant could not be checked in time".to_owned()
            }
            _ => "no invariant".to_owned(),
        }
    }
}
