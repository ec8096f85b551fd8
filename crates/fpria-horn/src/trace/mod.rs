//! A run that breaks the claim.

mod claim;
mod replay;

pub use claim::Limit;
pub use replay::Move;

use crate::program::Program;
use crate::system::Rules;
use crate::transition::Transition;
use claim::Claim;
use fpria_ast::{Model, Term, Terms, Value};
use replay::Replay;
use std::fmt;
use std::sync::Arc;

/// A run from a first state to one that a query forbids, which the exact evaluator has replayed.
///
/// It only stores the inputs, and computes the states again when they are asked for.
#[derive(Clone)]
pub struct Trace(Arc<Contents>);

struct Contents {
    terms: Terms,
    rules: Rules,
    program: Program,
    moves: Vec<Move>,
    choices: Model,
    claim: Claim,
}

/// One use of a clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The predicate that it derives. The last step is the query, and has none.
    pub predicate: Option<&'a str>,
    /// That predicate's arguments, named as the clauses name them.
    pub state: Vec<(&'a str, Value)>,
    /// The clause's variables that are not just parts of a state.
    pub inputs: Vec<(&'a str, Value)>,
    /// How many predicates the clause's body has. They are the latest that no step has used.
    pub premises: usize,
    /// If the query starts from this predicate, the terms that it compares with constants, other
    /// than the arguments themselves. They are named by their text.
    pub watched: Vec<(&'a str, Value)>,
}

impl Trace {
    /// The trace of these moves, if they do refute the clauses.
    pub(crate) fn confirm(
        source: &Terms,
        rules: &Rules,
        program: &Program,
        moves: Vec<Move>,
    ) -> Option<Self> {
        let choices = replay::confirm(source, rules, program, &moves)?;
        let (mut terms, rules, program) = (source.clone(), rules.clone(), program.clone());
        terms.supervise(None);
        let claim = Claim::of(&terms, &program, &moves);
        Some(Self(Arc::new(Contents { terms, rules, program, moves, choices, claim })))
    }

    /// How many steps it has, the query included.
    pub fn length(&self) -> u64 {
        self.0.moves.iter().map(|it| it.count).sum()
    }

    /// The steps in order. Each is computed exactly when it is reached.
    pub fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let Contents { terms, rules, program, moves, choices, claim } = &*self.0;
        let mut replay = Replay::new(terms, rules, program, choices);
        let inputs = Vec::from_iter(program.transitions.iter().map(|it| shown_inputs(rules, it)));
        let named = move |variables: &[Term], values: &[Value]| {
            let names = variables.iter().map(|&it| terms.name(it).unwrap_or_default());
            names.zip(values.iter().cloned()).collect()
        };
        moves.iter().flat_map(|it| (0..it.count).map(move |_| it)).map_while(move |next| {
            replay.step(next)?;
            let transition = &program.transitions[next.transition];
            let fact = replay.facts.last().filter(|_| transition.target.is_some());
            let predicate = fact.map(|fact| &rules.predicates[fact.0]);
            let input = |&it: &Term| Some((terms.name(it)?, replay.value(it)?.clone()));
            let inputs = inputs[next.transition].iter().filter_map(input).collect();
            Some(Step {
                predicate: predicate.and_then(|it| terms.name(it.symbol)),
                state: predicate
                    .zip(fact)
                    .map_or(Vec::new(), |it| named(&it.0.parameters, &it.1.1)),
                inputs,
                premises: transition.sources.len(),
                watched: fact.map_or(Vec::new(), |fact| claim.watch(terms, program, fact)),
            })
        })
    }

    /// The constants that the query compares states with.
    pub fn limits(&self) -> &[Limit] {
        &self.0.claim.limits
    }
}

/// The variables of a transition's clause, but for those that only name a state's values.
fn shown_inputs(rules: &Rules, transition: &Transition) -> Vec<Term> {
    let clause = &rules.clauses[transition.clause];
    let is_argument =
        |it: &&Term| clause.body.iter().chain(&clause.head).any(|call| call.arguments.contains(it));
    clause
        .variables
        .iter()
        .filter(|it| transition.inputs.contains(it) || !is_argument(it))
        .copied()
        .collect()
}

impl fmt::Debug for Trace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Trace").field("length", &self.length()).finish_non_exhaustive()
    }
}
