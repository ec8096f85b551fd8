//! What becomes of a model of the lowered assertions.

use crate::close::universes;
use crate::structures::Claims;
use crate::{Lowering, congruence};
use fpria_ast::{Evaluator, Model, Op, Undefined, Value};
use std::sync::Arc;

/// A candidate that survives this many rounds of matching in a row is worth a closer look.
const QUIET_ROUNDS: usize = 3;

/// The verdict on a candidate.
#[derive(Debug)]
#[non_exhaustive]
pub enum Review {
    /// The exact evaluator accepts this model against every formula.
    Accepted(Model),
    /// The candidate breaks lemmas or instances, which have been added.
    Refined,
    /// The evaluator finds no fault with this model, but cannot judge its quantifiers: see
    /// [`Lowering::counterexample_questions`] and [`Lowering::final_questions`].
    Unconfirmed(Model),
    /// It is no model, or none that can be checked, and there is nothing to add.
    Stuck(Undefined),
}

impl Lowering {
    /// Rebuilds a model of [`Lowering::assertions`] for the formulas, and checks it against them.
    pub fn review(&mut self, mut candidate: Model) -> Review {
        let relevant = self.structures.relevant(&self.terms, &self.assertions, &candidate);
        self.elements.decode(&self.terms, self.given, &mut candidate);
        let claims = self.structures.rebuild(&self.terms, &mut candidate, &relevant);
        let mut model = self.definitions.complete(candidate.clone());
        let mut values = Evaluator::new(&model);
        let due = self.conjuncts.iter().filter(|&&it| !self.definitions.is_self_evident(it));
        let outcomes: Vec<_> = due.map(|&conjunct| values.value(&self.terms, conjunct)).collect();
        if outcomes.iter().all(|outcome| *outcome == Ok(true.into())) {
            return Review::Accepted(model);
        }
        // Here a recursive function is still the table that the engines chose.
        let (terms, mut chosen) = (Arc::make_mut(&mut self.terms), Evaluator::new(&candidate));
        let pressing = claims.among(&self.structures, &relevant);
        let mut lemmas = self.structures.lemmas(terms, &candidate, &pressing);
        lemmas.extend(candidate.rivals().iter().map(|&it| congruence::of_rivals(terms, it)));
        if self.add(lemmas)
            || self.add_lemmas(&candidate, &claims)
            || (0..QUIET_ROUNDS).any(|_| self.instantiate(Some(&mut chosen)))
        {
            return Review::Refined;
        }
        match outcomes
            .into_iter()
            .find(|it| !matches!(it, Ok(Value::Bool(true)) | Err(Undefined::Opaque)))
        {
            None => {
                universes::fix(&self.terms, &self.conjuncts, &mut model);
                self.quantifiers.add_staircases(Arc::make_mut(&mut self.terms), &mut model);
                Review::Unconfirmed(model)
            }
            Some(_) if self.add_instances() || self.explain_unclaimed(&candidate) => {
                Review::Refined
            }
            Some(outcome) => Review::Stuck(outcome.err().unwrap_or(
                if self.has_other_theories() || self.has_universals() {
                    Undefined::Opaque
                } else if self.terms.has_functions() {
                    Undefined::Inexact
                } else {
                    Undefined::IllSorted
                },
            )),
        }
    }

    fn add_lemmas(&mut self, candidate: &Model, claims: &Claims) -> bool {
        let lemmas = self.structures.lemmas(Arc::make_mut(&mut self.terms), candidate, claims);
        self.add(lemmas)
    }

    /// An equality that no assertion mentions may still decide what another one compares.
    fn explain_unclaimed(&mut self, candidate: &Model) -> bool {
        let lemmas = self.structures.unclaimed_lemmas(Arc::make_mut(&mut self.terms), candidate);
        self.add(lemmas)
    }

    /// Whether there is any universal to make instances of.
    pub fn has_universals(&self) -> bool {
        !self.quantifiers.universals.is_empty()
    }

    /// Whether the formulas have operators that the evaluator does not know, such as of strings.
    pub fn has_other_theories(&self) -> bool {
        let mut ops = self.terms.reachable(&self.conjuncts).into_iter().map(|it| self.terms.op(it));
        ops.any(|op| matches!(op, Op::Other(_)))
    }

    /// Adds a round of instances without waiting for a candidate, and returns whether any were new.
    pub fn add_instances(&mut self) -> bool {
        self.instantiate(None)
    }

    fn instantiate(&mut self, mut values: Option<&mut Evaluator>) -> bool {
        if !self.has_universals() {
            return false;
        }
        let terms = Arc::make_mut(&mut self.terms);
        let mut due = self.quantifiers.take_instances(terms, values.as_deref_mut());
        if due.is_empty() && self.quantifiers.match_round(terms) {
            due = self.quantifiers.take_instances(terms, values);
        }
        self.add(due)
    }
}
