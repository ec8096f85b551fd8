//! The clauses as a program that can be run: transitions from a state and inputs to the next state.
//!
//! Nothing here is trusted. Invariants and traces are checked against the clauses themselves.

use crate::invariant::{Candidate, Case};
use crate::system::{Clause, Rules};
use crate::transition::{Source, Transition};
use fpria_ast::{BvOp, Op, Term, TermMap, Terms, conjuncts};

/// A clause whose constraint defines the next state case by case becomes up to so many transitions.
const MAX_CASES: usize = 64;

/// The states of a predicate that are in one mode.
#[derive(Clone, Debug)]
pub struct Place {
    pub predicate: usize,
    pub parameters: Vec<Term>,
    pub mode: Vec<Term>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    /// How many predicates there are.
    pub predicates: usize,
    /// Whether bit-vectors are meant to have signs.
    pub is_signed: bool,
}

impl Program {
    /// It has a place for each predicate. There is none if the pool's watch trips.
    pub fn new(terms: &mut Terms, rules: &Rules) -> Option<Self> {
        use BvOp::{Sge, Sgt, Sle, Slt};
        let is_signed =
            terms.iter().any(|it| matches!(terms.op(it), Op::Bv(Slt | Sle | Sgt | Sge)));
        let mut program = Self { is_signed, predicates: rules.predicates.len(), ..Self::default() };
        for (predicate, it) in rules.predicates.iter().enumerate() {
            let parameters = it.parameters.clone();
            program.places.push(Place { predicate, parameters, mode: Vec::new() });
        }
        for (number, clause) in rules.clauses.iter().enumerate() {
            let (mut pending, mut count) = (vec![program.draft(terms, number, clause)], 1);
            while let Some(mut transition) = pending.pop() {
                (!terms.should_stop()).then_some(())?;
                while transition.define_inputs(terms) && !terms.is_stopped() {}
                let cases = transition.cases(terms).filter(|it| count + it.len() <= MAX_CASES);
                count += cases.as_ref().map_or(0, |cases| cases.len() - 1);
                match cases {
                    Some(cases) => pending.extend(cases.into_iter().rev()),
                    None if transition.is_idle(terms) => {}
                    None => program.transitions.push(transition),
                }
            }
        }
        Some(program)
    }

    fn draft(&self, terms: &mut Terms, number: usize, clause: &Clause) -> Transition {
        let (mut sources, mut guard) = (Vec::new(), clause.constraints.clone());
        let mut images = TermMap::default();
        for call in &clause.body {
            let mut state = self.places[call.predicate].parameters.clone();
            if !sources.is_empty() {
                state.iter_mut().for_each(|it| *it = terms.variable("state", terms.sort(*it)));
            }
            for (&variable, &argument) in state.iter().zip(&call.arguments) {
                if clause.variables.contains(&argument) && !images.contains_key(&argument) {
                    images.insert(argument, variable);
                } else {
                    guard.push(terms.build(Op::Eq, &[variable, argument]));
                }
            }
            sources.push(Source { place: call.predicate, state });
        }
        let mut transition = Transition {
            clause: number,
            sources,
            inputs: clause.variables.clone(),
            guard,
            target: clause.head.as_ref().map(|head| head.predicate),
            next: clause.head.iter().flat_map(|head| head.arguments.clone()).collect(),
            bindings: clause.variables.clone(),
        };
        transition.replace(terms, images);
        transition
    }

    /// What a formula about the parameters of a place says of these terms.
    pub fn instance(&self, terms: &mut Terms, place: usize, formula: Term, state: &[Term]) -> Term {
        let parameters = self.places[place].parameters.iter().copied();
        terms.substitute(formula, parameters.zip(state.iter().copied()).collect())
    }

    /// A transition's guard, and the lemmas of each of its sources.
    pub fn premises(&self, terms: &mut Terms, of: &Transition, lemmas: &[Vec<Term>]) -> Vec<Term> {
        let mut premises = of.guard.clone();
        for Source { place, state } in &of.sources {
            premises
                .extend(lemmas[*place].iter().map(|&it| self.instance(terms, *place, it, state)));
        }
        premises
    }

    /// What the queries from a place want to be true of its state, where that needs no quantifier.
    pub fn claims(&self, terms: &mut Terms, place: usize) -> Vec<Term> {
        let goals = self.transitions.iter().filter(|it| it.next.is_empty() && it.inputs.is_empty());
        let claim = |goal: &Transition| {
            let fails = terms.build(Op::And, &goal.guard);
            terms.build(Op::Not, &[fails])
        };
        let claims = Vec::from_iter(goals.filter(|it| it.only_source() == Some(place)).map(claim));
        let mut claims = conjuncts(terms, &claims);
        claims.retain(|&it| terms.value(it).is_none());
        claims
    }

    /// The candidate that has these lemmas for each place.
    pub fn candidate(&self, terms: &Terms, lemmas: &[Vec<Term>]) -> Candidate {
        let mut cases = vec![Vec::new(); self.predicates];
        for (place, lemmas) in self.places.iter().zip(lemmas) {
            if !lemmas.iter().any(|&it| terms.value(it) == Some(&false.into())) {
                cases[place.predicate]
                    .push(Case { mode: place.mode.clone(), lemmas: lemmas.clone() });
            }
        }
        Candidate { cases, hints: TermMap::default() }
    }
}
