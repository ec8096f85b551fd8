//! What becomes of a model of the lowered assertions.

use crate::{Closer, Lowering, congruence, fresh};
use fpria_ast::{Evaluator, Model, Op, Term, Terms, Undefined, Value};
use rustc_hash::FxHashMap;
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

/// A formula without any of the script's symbols, which has no model if the candidate is right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The formula, in [`Lowering::terms`].
    pub formula: Term,
    /// Whether its variables have finitely many values, so that solving it must end.
    pub is_finite: bool,
    /// The universal that it asks for a counterexample to, and the variables for one.
    universal: Option<(usize, Vec<Term>)>,
}

impl Lowering {
    /// Rebuilds a model of [`Lowering::assertions`] for the formulas, and checks it against them.
    pub fn review(&mut self, mut candidate: Model) -> Review {
        self.elements.decode(&self.terms, &mut candidate);
        let claims = self.structures.rebuild(&self.terms, &mut candidate);
        let model = self.definitions.complete(candidate.clone());
        let mut values = Evaluator::new(&model);
        let due = self.conjuncts.iter().filter(|it| !self.definitions.self_evident.contains(it));
        let outcomes: Vec<_> = due.map(|&conjunct| values.value(&self.terms, conjunct)).collect();
        if outcomes.iter().all(|outcome| *outcome == Ok(true.into())) {
            return Review::Accepted(model);
        }
        // Here a recursive function is still the table that the engines chose.
        let (terms, mut chosen) = (Arc::make_mut(&mut self.terms), Evaluator::new(&candidate));
        let mut lemmas = self.structures.lemmas(terms, &candidate, &claims);
        for twins in congruence::unspecified_twins(terms, &self.assertions, &mut chosen) {
            lemmas.push(congruence::of_twins(terms, twins));
        }
        if self.add(lemmas) || (0..QUIET_ROUNDS).any(|_| self.instantiate(Some(&mut chosen))) {
            return Review::Refined;
        }
        match outcomes
            .into_iter()
            .find(|it| !matches!(it, Ok(Value::Bool(true)) | Err(Undefined::Opaque)))
        {
            None => Review::Unconfirmed(model),
            Some(_) if self.add_instances() || self.tie_unspecified() => Review::Refined,
            Some(outcome) => Review::Stuck(outcome.err().unwrap_or(
                if self.has_other_theories() || self.has_universals() {
                    Undefined::Opaque
                } else {
                    Undefined::IllSorted
                },
            )),
        }
    }

    /// A clash within an operand changes that operand's value, and so may hide the twins.
    fn tie_unspecified(&mut self) -> bool {
        let terms = Arc::make_mut(&mut self.terms);
        let pairs = congruence::unspecified_neighbours(terms, &self.assertions);
        let lemmas = pairs.into_iter().map(|twins| congruence::of_twins(terms, twins)).collect();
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

    /// For each universal that the model relies on, the question whether it has a counterexample.
    pub fn counterexample_questions(&mut self, model: &Model) -> Vec<Question> {
        let terms = Arc::make_mut(&mut self.terms);
        let (mut closer, mut values, mut questions) =
            (Closer::new(model), Evaluator::new(model), Vec::new());
        for (index, universal) in self.quantifiers.universals.iter().enumerate() {
            let is_recursion = |&term: &Term| self.definitions.is_recursive(term);
            if values.truth(terms, universal.guard) != Some(true)
                || terms.reachable(&[universal.binder]).iter().any(is_recursion)
            {
                continue;
            }
            let closed = closer.close(terms, universal.binder);
            let sorts: Vec<_> =
                terms.binding(universal.binder).0.iter().map(|&it| terms.sort(it)).collect();
            let variables: Vec<Term> = sorts.iter().map(|&sort| fresh(terms, sort)).collect();
            let is_same = terms.op(closed) == Op::Forall
                && terms.is_open(terms.binding(closed).1)
                && terms.binding(closed).0 == terms.binding(universal.binder).0;
            let claim = if is_same { terms.instance(closed, &variables) } else { closed };
            questions.push(question(terms, claim, Some((index, variables))));
        }
        questions
    }

    /// For each formula that the evaluator cannot judge, the question whether the model falsifies it.
    pub fn final_questions(&mut self, model: &Model) -> Vec<Question> {
        let (terms, mut closer) = (Arc::make_mut(&mut self.terms), Closer::new(model));
        let due = self.conjuncts.iter().filter(|it| !self.definitions.self_evident.contains(it));
        let mut claims: Vec<Term> = due.map(|&conjunct| closer.close(terms, conjunct)).collect();
        claims.retain(|&claim| terms.value(claim) != Some(&true.into()));
        claims.into_iter().map(|claim| question(terms, claim, None)).collect()
    }

    /// Adds the instances that a model of `question` calls for, and returns whether any were new.
    pub fn add_counterexample(
        &mut self,
        question: &Question,
        model: &Model,
        answer: &Model,
    ) -> bool {
        let Some((universal, variables)) = &question.universal else { return false };
        let (terms, mut values) = (Arc::make_mut(&mut self.terms), Evaluator::new(model));
        let sorts: Vec<_> = variables.iter().map(|&variable| terms.sort(variable)).collect();
        // A term says more than its present value does, and only a term can name an element.
        let mut names = FxHashMap::default();
        for &term in self.quantifiers.ground_terms(terms).iter().rev() {
            if sorts.contains(&terms.sort(term)) && terms.op(term) != Op::Constant {
                names.extend(values.value(terms, term).ok().map(|value| (value, term)));
            }
        }
        let mut instance = |terms: &mut Terms, prefers_names: bool| {
            let term_for = |&variable: &Term| {
                let sort = terms.sort(variable);
                let value =
                    answer.get(variable).cloned().unwrap_or_else(|| Value::default_of(sort));
                match names.get(&value) {
                    Some(&name) if prefers_names || sort.is_elastic() => name,
                    _ if sort.is_elastic() => {
                        *names.entry(value).or_insert_with(|| fresh(terms, sort))
                    }
                    _ => terms.constant(value),
                }
            };
            let values: Vec<Term> = variables.iter().map(term_for).collect();
            self.quantifiers.instance(terms, *universal, &values)
        };
        let mut instances = vec![instance(terms, true), instance(terms, false)];
        // A counterexample may lie wherever a table has its default. One instance settles them all.
        let body = terms.reachable(&[self.quantifiers.universals[*universal].binder]);
        if body.iter().any(|&term| matches!(terms.op(term), Op::Select | Op::Apply)) {
            let defaults: Vec<Term> =
                sorts.iter().map(|&sort| self.structures.default_index(terms, sort)).collect();
            instances.push(self.quantifiers.instance(terms, *universal, &defaults));
        }
        self.add(instances)
    }
}

fn question(terms: &mut Terms, claim: Term, universal: Option<(usize, Vec<Term>)>) -> Question {
    let is_endless = |&term: &Term| {
        matches!(terms.op(term), Op::Variable | Op::Bound)
            && matches!(terms.sort(term), fpria_ast::Sort::Int | fpria_ast::Sort::Real)
    };
    let is_finite = !terms.reachable(&[claim]).iter().any(is_endless);
    Question { formula: terms.build(Op::Not, &[claim]), is_finite, universal }
}
