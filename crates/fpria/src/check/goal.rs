//! A problem as a tree of smaller ones, which get turns of growing length.
//!
//! So one that is too hard never keeps an easy one, which may settle everything, from its turn.

use super::{cases, induction, parts, selectors};
use crate::Reason;
use crate::race::{Contest, Halt, Race};
use fpria_ast::{Model, Origin, Problem, Term, Terms};
use std::sync::Arc;
use std::time::{Duration, Instant};

const FIRST_TURN: Duration = Duration::from_millis(25);
const GROWTH: u32 = 4;

/// What a problem gets before it is split into steps, or by the values of a selector.
const WHOLE_TURN: Duration = Duration::from_millis(300);

/// How often goals are split within each other.
const MAX_DEPTH: u32 = 8;

/// A model, or `None` if there is none.
type Verdict = Result<Option<Model>, Halt>;

/// Assertions over some pool, simplified.
pub struct Goal {
    source: Arc<Terms>,
    origin: Origin,
    node: Node,
    turn: Duration,
}

struct Node {
    problem: Arc<Problem>,
    contest: Option<Arc<Contest>>,
    split: Option<Split>,
    has_tried_steps: bool,
    depth: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Every child needs a model.
    Parts,
    /// Any child's model will do.
    Cases,
    /// Only refuting all of the children says anything.
    Steps,
}

struct Split {
    kind: Kind,
    open: Vec<Child>,
    /// The pool of the children's assertions, which starts with the problem's terms.
    terms: Arc<Terms>,
    /// What the parts have contributed so far.
    model: Model,
    refuted_cases: Vec<Term>,
    /// Why a child was given up, if one was.
    failure: Option<Reason>,
}

struct Child {
    assertions: Vec<Term>,
    goal: Option<Goal>,
}

#[derive(Clone, Copy)]
struct Turn {
    length: Duration,
    /// Whether any other goal is waiting. If not, the turn lasts until `end`.
    is_shared: bool,
    end: Option<Instant>,
}

impl Turn {
    fn until(self) -> Option<Instant> {
        let own = Instant::now().checked_add(self.length).filter(|_| self.is_shared);
        own.into_iter().chain(self.end).min()
    }
}

impl Goal {
    pub fn new(race: &mut Race, terms: &Arc<Terms>, assertions: &[Term]) -> Result<Self, Halt> {
        let (problem, origin) =
            race.prepare(|stop| fpria_ast::simplify_loosely(terms, assertions, stop))?;
        tracing::debug!(
            terms = problem.terms.len(),
            assertions = problem.assertions.len(),
            "simplified"
        );
        let (contest, split, has_tried_steps, depth) = Default::default();
        let node = Node { problem: Arc::new(problem), contest, split, has_tried_steps, depth };
        Ok(Self { source: terms.clone(), origin, node, turn: FIRST_TURN })
    }

    /// Solves until `end`, if there is one. After that it can be called again to go on.
    pub fn solve(&mut self, race: &mut Race, end: Option<Instant>) -> Verdict {
        loop {
            match self.advance(race, Turn { length: self.turn, is_shared: false, end }) {
                Err(Halt::OverBudget) => race.ensure_time(end)?,
                verdict => return verdict,
            }
            self.turn = self.turn.saturating_mul(GROWTH);
        }
    }

    fn advance(&mut self, race: &mut Race, turn: Turn) -> Verdict {
        let Some(model) = self.node.advance(race, turn)? else { return Ok(None) };
        let restored = self.origin.restore(&self.source, &model);
        restored.map(Some).map_err(|error| Halt::GaveUp(Reason::Incomplete(error.to_string())))
    }
}

impl Node {
    fn advance(&mut self, race: &mut Race, turn: Turn) -> Verdict {
        match self.problem.assertions[..] {
            [] => return Ok(Some(Model::default())),
            [only] if self.problem.terms.value(only) == Some(&false.into()) => return Ok(None),
            _ => {}
        }
        let (is_first, may_split) =
            (self.contest.is_none() && self.split.is_none(), self.depth < MAX_DEPTH);
        if is_first && may_split {
            self.split = cases::find(&self.problem)
                .map(|(terms, cases)| Split::new(Kind::Cases, terms, cases));
        }
        let Some(split) = &mut self.split else {
            // Parts are only worth their overhead if the whole is not easy.
            let parts = (is_first && may_split).then(|| parts::find(&self.problem)).flatten();
            if parts.is_none() && may_split {
                return self.race_then_split(race, turn);
            }
            let verdict =
                self.race(race, Turn { is_shared: turn.is_shared || parts.is_some(), ..turn });
            return match (verdict, parts) {
                (Err(Halt::OverBudget | Halt::GaveUp(_)), Some(parts)) => {
                    self.split = Some(Split::new(Kind::Parts, self.problem.terms.clone(), parts));
                    self.advance(race, turn)
                }
                (verdict, _) => verdict,
            };
        };
        let verdict = split.advance(race, turn, self.depth + 1);
        // Many hard cases may be easier together, for an engine that learns from one about the next.
        let (share, is_cases) = (
            (split.open.len() as u32 / 2).max((split.kind == Kind::Steps).into()),
            split.kind != Kind::Parts,
        );
        match verdict {
            Ok(Some(_)) | Err(Halt::GaveUp(_)) if split.kind == Kind::Steps => {
                self.split = None;
                Err(Halt::OverBudget)
            }
            Err(Halt::OverBudget) if is_cases && share > 0 && turn.length > FIRST_TURN => {
                let length = turn.length.saturating_mul(share);
                match self.race(race, Turn { length, is_shared: true, ..turn }) {
                    Err(Halt::GaveUp(_)) => Err(Halt::OverBudget),
                    verdict => verdict,
                }
            }
            verdict => verdict,
        }
    }

    /// Tries the whole. Once that has had a fair turn, it is split into steps or by a selector.
    fn race_then_split(&mut self, race: &mut Race, turn: Turn) -> Verdict {
        let chain = (!self.has_tried_steps).then(|| induction::find(&self.problem)).flatten();
        let selector = selectors::find(&self.problem);
        if chain.is_none() && selector.is_none() {
            return self.race(race, turn);
        }
        let length = if turn.is_shared { turn.length } else { turn.length.max(WHOLE_TURN) };
        let verdict = self.race(race, Turn { length, is_shared: true, ..turn });
        if matches!(verdict, Err(Halt::OverBudget)) && length >= WHOLE_TURN {
            let steps = chain
                .zip(self.contest.as_ref())
                .and_then(|it| it.0.cases(&self.problem, it.1.analysis()));
            let cases = || selector.map(|it| (Kind::Cases, it.cases(&self.problem)));
            let split = steps.map(|it| (Kind::Steps, it)).or_else(cases);
            (self.split, self.has_tried_steps) =
                (split.map(|(kind, it)| Split::new(kind, it.0, it.1)), true);
        }
        verdict
    }

    fn race(&mut self, race: &mut Race, turn: Turn) -> Verdict {
        let contest = self.contest.get_or_insert_with(|| race.contest(self.problem.clone()));
        race.run(contest, turn.until())
    }
}

impl Split {
    fn new(kind: Kind, terms: Terms, children: Vec<Vec<Term>>) -> Self {
        let open =
            children.into_iter().map(|assertions| Child { assertions, goal: None }).collect();
        let (model, refuted_cases, failure) = Default::default();
        Self { kind, open, terms: Arc::new(terms), model, refuted_cases, failure }
    }

    /// Gives each open child one turn.
    fn advance(&mut self, race: &mut Race, turn: Turn, depth: u32) -> Verdict {
        let mut place = 0;
        while place < self.open.len() {
            race.ensure_time(turn.end)?;
            // A step leaves out premises, so even the last may be harder than the whole.
            let has_rival = self.open.len() > 1 || self.kind == Kind::Steps;
            let turn = Turn { is_shared: turn.is_shared || has_rival, ..turn };
            let Child { assertions, goal } = &mut self.open[place];
            let goal = match goal {
                Some(goal) => goal,
                None => {
                    let lemmas = cases::lemmas(
                        Arc::make_mut(&mut self.terms),
                        assertions[0],
                        &self.refuted_cases,
                    );
                    let goal = goal.insert(Goal::new(
                        race,
                        &self.terms,
                        &[&assertions[..], &lemmas].concat(),
                    )?);
                    goal.node.depth = depth;
                    goal
                }
            };
            match (goal.advance(race, turn), self.kind) {
                (Ok(Some(model)), Kind::Parts) => self.model.merge(model),
                (Ok(None), Kind::Cases) => self.refuted_cases.push(assertions[0]),
                (Ok(None), Kind::Steps) => {}
                (Err(Halt::GaveUp(reason)), _) => self.failure = Some(reason),
                (Err(Halt::OverBudget), _) => {
                    place += 1;
                    continue;
                }
                (verdict, _) => return verdict,
            }
            self.open.remove(place);
        }
        match &self.failure {
            _ if !self.open.is_empty() => Err(Halt::OverBudget),
            Some(reason) => Err(Halt::GaveUp(reason.clone())),
            None => Ok((self.kind == Kind::Parts).then(|| std::mem::take(&mut self.model))),
        }
    }
}
