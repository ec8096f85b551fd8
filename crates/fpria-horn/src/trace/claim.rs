//! What a trace's query compares with constants, so that a plot can show how near each step is.

use super::replay::{Fact, Move};
use crate::program::Program;
use fpria_ast::{BvOp, Model, Op, Sort, Term, Terms, Value};

const MAX_WATCHED: usize = 8;
const MAX_NAME_BYTES: usize = 400;

/// A constant that the query compares something with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The name of an argument, or of a [watched](super::Step::watched) term.
    pub signal: String,
    /// The constant.
    pub value: Value,
}

#[derive(Default)]
pub struct Claim {
    place: usize,
    watched: Vec<(String, Term)>,
    pub limits: Vec<Limit>,
}

impl Claim {
    /// A query may only name a relation such as `error`, so this is of the last move from a state.
    pub fn of(terms: &Terms, program: &Program, moves: &[Move]) -> Self {
        let mut transitions = moves.iter().rev().map(|it| &program.transitions[it.transition]);
        let last = transitions.find_map(|it| {
            it.sources.first().filter(|source| !source.state.is_empty()).map(|source| (it, source))
        });
        let Some((transition, source)) = last else { return Self::default() };
        let mut claim = Self { place: source.place, ..Self::default() };
        for atom in terms.reachable_where(&transition.guard, |it| terms.sort(it) == Sort::Bool) {
            let Some((term, limit)) = compared(terms, atom) else { continue };
            let (term, limits) = match (terms.op(term), terms.arguments(term), limit) {
                (Op::FpAbs, &[inner], Value::Float(size)) => {
                    (inner, vec![size.neg().into(), limit.clone()])
                }
                _ => (term, vec![limit.clone()]),
            };
            let mut variables = terms.reachable(&[term]);
            variables.retain(|&it| terms.op(it) == Op::Variable);
            if variables.iter().all(|it| source.state.contains(it))
                && let Some(signal) = claim.signal(terms, term)
            {
                let limit = |value| Limit { signal: signal.clone(), value };
                claim.limits.extend(limits.into_iter().map(limit));
            }
        }
        claim
    }

    fn signal(&mut self, terms: &Terms, term: Term) -> Option<String> {
        if let Some(name) = terms.name(term) {
            return Some(name.to_owned());
        }
        let name = terms.show_with_decimals(term, MAX_NAME_BYTES)?;
        if !self.watched.iter().any(|it| it.1 == term) {
            (self.watched.len() < MAX_WATCHED).then(|| self.watched.push((name.clone(), term)))?;
        }
        Some(name)
    }

    /// The watched terms that have a value in this state.
    pub fn watch(&self, terms: &Terms, program: &Program, fact: &Fact) -> Vec<(&str, Value)> {
        if self.watched.is_empty() || fact.0 != self.place {
            return Vec::new();
        }
        let parameters = program.places[self.place].parameters.iter().copied();
        let mut model: Model = parameters.zip(fact.1.iter().cloned()).collect();
        model.mark_partial();
        let value = |term| model.evaluate(terms, term).ok();
        self.watched.iter().filter_map(|(name, term)| Some((&**name, value(*term)?))).collect()
    }
}

/// The two sides of an order between a term and a constant.
fn compared(terms: &Terms, atom: Term) -> Option<(Term, &Value)> {
    use BvOp::{Sge, Sgt, Sle, Slt, Uge, Ugt, Ule, Ult};
    match (terms.op(atom), terms.arguments(atom)) {
        (
            Op::FpLeq
            | Op::FpLt
            | Op::Leq
            | Op::Lt
            | Op::Bv(Ult | Ule | Ugt | Uge | Slt | Sle | Sgt | Sge),
            &[left, right],
        ) => [(left, right), (right, left)]
            .into_iter()
            .find_map(|it| Some((it.0, terms.value(it.1)?))),
        _ => None,
    }
}
