//! What each method does with a turn. Whatever one proposes is checked before it is a verdict.

use crate::bounds::{self, Lemmas, Manner};
use crate::invariant::{Candidate, Failure};
use crate::modes::{self, Features};
use crate::program::Program;
use crate::runs::Runs;
use crate::system::Rules;
use crate::trace::{Move, Trace};
use crate::turn::Turn;
use crate::unroll::Unrolling;
use crate::{polytope, samples};
use fpria_ast::{Model, Terms};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// The unit of time in the first round, and how many times as long it is in the next.
const FIRST_UNIT: Duration = Duration::from_millis(6);
const GROWTH: u32 = 4;

/// A candidate is likely to be right, so its check gets so many units.
const CHECKING: u32 = 100;

/// By round, what later rounds do more closely or allow more of.
const BOUND_GROWTHS: [f64; 3] = [3.0, 1.6, 1.25];
const MAX_FACES: [usize; 3] = [300, 1200, 3000];
const MAX_STATES: [usize; 3] = [256, 1024, 4096];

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

impl Method {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        ["runs", "polytope", "bounds", "unrolling", "modes", "states"][self as usize]
    }
}

/// What a search finds.
#[derive(Debug)]
pub enum Verdict {
    /// The clauses hold in this model, which defines each predicate in the search's pool.
    Safe(Model),
    /// They have no model.
    Unsafe(Trace),
}

pub struct Methods {
    rules: Rules,
    program: Rc<Program>,
    runs: Runs,
    unrolling: Unrolling,
    /// The methods with a candidate whose check ran out of time.
    unchecked: Vec<Method>,
    /// Whether the exact evaluator has refused a trace.
    has_refused_trace: bool,
    pub round: u32,
}

impl Methods {
    pub fn new(terms: &mut Terms, rules: Rules, seed: u64) -> Option<Self> {
        let program = Rc::new(Program::new(terms, &rules)?);
        let runs = Runs::new(terms, &program, seed)?;
        let (unrolling, unchecked, has_refused_trace, round) = Default::default();
        Some(Self { rules, program, runs, unrolling, unchecked, has_refused_trace, round })
    }

    pub fn unit(&self) -> Duration {
        FIRST_UNIT * GROWTH.pow(self.round.min(10))
    }

    pub fn take_turn(&mut self, method: Method, turn: &mut Turn) -> Option<Verdict> {
        let program = &*Rc::clone(&self.program);
        let nothing_known = |program: &Program| vec![Vec::new(); program.places.len()];
        match method {
            Method::Runs => {
                let moves = self.runs.explore(program, turn)?;
                self.confirm_trace(moves, turn)
            }
            Method::Unrolling => {
                let moves = self.runs.unblock(program, turn);
                moves.and_then(|it| self.confirm_trace(it, turn)).or_else(|| {
                    let moves = self.unrolling.advance(program, turn)?;
                    self.confirm_trace(moves, turn)
                })
            }
            Method::Polytope => self.by_polytope(method, program, &nothing_known(program), turn),
            Method::Bounds => self.by_bounds(method, program, turn),
            Method::Modes => self.by_modes(turn),
            Method::States => {
                let features = program.places.iter().map(|it| it.parameters.clone()).collect();
                let states = modes::split(program, &features, self.by_round(&MAX_STATES), turn)?;
                self.confirm_lemmas(method, &states, &nothing_known(&states), turn)
            }
        }
    }

    /// How far a method has got without an answer.
    pub fn outcome(&self, method: Method) -> String {
        match method {
            Method::Runs | Method::Unrolling if self.has_refused_trace => {
                "a run fails, but rests on a quantifier or on a result that SMT-LIB leaves open"
                    .to_owned()
            }
            Method::Runs => format!("no failure in {} steps", self.runs.steps()),
            Method::Unrolling => format!("no trace of up to {} steps", self.unrolling.depth),
            _ if self.unchecked.contains(&method) => {
                "an invariant could not be checked in time".to_owned()
            }
            _ => "no invariant".to_owned(),
        }
    }

    fn by_round<T: Copy>(&self, settings: &[T]) -> T {
        settings[(self.round as usize).min(settings.len() - 1)]
    }

    fn by_modes(&mut self, turn: &mut Turn) -> Option<Verdict> {
        let choices: Vec<Features> = modes::features(turn.terms, &self.program, &self.runs);
        choices.iter().find_map(|features| {
            turn.within(turn.left() * 2 / 3, |turn| {
                let program = modes::split(&self.program, features, MAX_MODES, turn)?;
                self.by_bounds(Method::Modes, &program, turn)
            })
        })
    }

    /// Bounds on each value, then a polytope within those, and then the same with bounds on pairs.
    fn by_bounds(&mut self, method: Method, program: &Program, turn: &mut Turn) -> Option<Verdict> {
        [false, true].into_iter().find_map(|is_relational| {
            let (start, samples) =
                (Instant::now(), samples::collect(turn.terms, program, &self.runs));
            let manner = Manner { growth: self.by_round(&BOUND_GROWTHS), is_relational };
            let mut lemmas = bounds::ascend(program, &samples, manner, turn)?;
            if bounds::suffice(program, &lemmas, turn) {
                let time = start.elapsed().max(4 * FIRST_UNIT);
                turn.beside(time, |turn| bounds::thin_out(program, &mut lemmas, turn));
                return self.confirm_lemmas(method, program, &lemmas, turn);
            }
            let time = if is_relational { turn.left() } else { turn.left() / 2 };
            turn.within(time, |turn| self.by_polytope(method, program, &lemmas, turn))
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
        let proposal = polytope::propose(program, facts, &samples, self.by_round(&MAX_FACES), turn);
        if let Some(candidate) = proposal.candidate {
            return self.confirm_invariant(method, &candidate, turn);
        }
        turn.beside(4 * self.unit(), |turn| {
            proposal.leads.into_iter().find_map(|mut hints| {
                hints.iter_mut().for_each(|hint| hint.place = program.places[hint.place].predicate);
                let moves = self.runs.follow(&self.program, turn, &hints)?;
                self.confirm_trace(moves, turn)
            })
        })
    }

    fn confirm_lemmas(
        &mut self,
        method: Method,
        program: &Program,
        lemmas: &Lemmas,
        turn: &mut Turn,
    ) -> Option<Verdict> {
        self.confirm_invariant(method, &program.candidate(turn.terms, lemmas), turn)
    }

    fn confirm_invariant(
        &mut self,
        method: Method,
        candidate: &Candidate,
        turn: &mut Turn,
    ) -> Option<Verdict> {
        let outcome =
            turn.beside(CHECKING * self.unit(), |turn| candidate.check(&self.rules, turn));
        tracing::debug!(method = method.name(), ?outcome, "checked");
        self.unchecked.extend((outcome == Err(Failure::Open)).then_some(method));
        outcome.ok().map(|()| Verdict::Safe(candidate.model(&self.rules, turn.terms)))
    }

    fn confirm_trace(&mut self, moves: Vec<Move>, turn: &Turn) -> Option<Verdict> {
        let confirm = |moves| Trace::confirm(turn.terms, &self.rules, &self.program, moves);
        let trace =
            self.runs.shorten(&self.program, &moves).and_then(confirm).or_else(|| confirm(moves));
        self.has_refused_trace |= trace.is_none() && !turn.terms.is_stopped();
        trace.map(Verdict::Unsafe)
    }
}
