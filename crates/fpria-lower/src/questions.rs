//! What a solver is asked about a candidate that the evaluator cannot judge, and what its answers add.

use crate::quantifiers::spliced;
use crate::toolbox::fresh;
use crate::{Closer, Lowering};
use fpria_ast::{Evaluator, Model, Op, Sort, Term, Terms, Value};
use rustc_hash::FxHashMap;
use std::sync::Arc;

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

impl Question {
    fn new(terms: &mut Terms, claim: Term, mut context: Vec<Term>) -> Self {
        let is_endless = |&term: &Term| {
            matches!(terms.op(term), Op::Variable | Op::Bound)
                && matches!(terms.sort(term), Sort::Int | Sort::Real)
        };
        let is_finite = context.is_empty() && !terms.reachable(&[claim]).iter().any(is_endless);
        context.push(terms.build(Op::Not, &[claim]));
        Self { formula: terms.build(Op::And, &context), is_finite, universal: None }
    }
}

impl Lowering {
    /// For each universal that the model relies on, the question whether it has a counterexample.
    pub fn counterexample_questions(&mut self, model: &Model) -> Vec<Question> {
        let terms = Arc::make_mut(&mut self.terms);
        let (mut closer, mut values, mut questions) =
            (Closer::new(model), Evaluator::new(model), Vec::new());
        for (index, universal) in self.quantifiers.universals.iter().enumerate() {
            if terms.is_stopped()
                || values.truth(terms, universal.guard) != Some(true)
                || terms.reachable(&[universal.binder]).iter().any(|&it| model.is_by_name(it))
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
            let context = closer.context(terms, closed);
            let universal = Some((index, variables));
            questions.push(Question { universal, ..Question::new(terms, claim, context) });
        }
        questions
    }

    /// For each formula that the evaluator cannot judge, the question whether the model falsifies it.
    pub fn final_questions(&mut self, model: &Model) -> Vec<Question> {
        let (terms, mut closer) = (Arc::make_mut(&mut self.terms), Closer::new(model));
        let mut questions = Vec::new();
        for conjunct in self.conjuncts.iter().filter(|it| !self.definitions.is_self_evident(**it)) {
            let claim = closer.close(terms, *conjunct);
            if terms.value(claim) != Some(&true.into()) {
                let context = closer.context(terms, claim);
                questions.push(Question::new(terms, claim, context));
            }
        }
        questions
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
        let is_elastic = sorts.iter().any(|sort| sort.is_elastic());
        // A term says more than its present value does, and only a term can name an element.
        let mut names = Names::default();
        for &term in self.quantifiers.ground_terms(terms).iter().rev() {
            let sort = terms.sort(term);
            if (sorts.contains(&sort) && terms.op(term) != Op::Constant)
                || (is_elastic && sort.declared_name().is_some())
            {
                names.0.extend(values.value(terms, term).ok().map(|value| (value, term)));
            }
        }
        let [named, spelt] = [true, false].map(|prefers_names| {
            let term_for = |&variable: &Term| {
                let default = || Value::default_of(terms.sort(variable));
                let value = answer.get(variable).cloned().unwrap_or_else(default);
                let name = names.0.get(&value).copied().filter(|_| prefers_names);
                name.unwrap_or_else(|| names.spell(terms, &value))
            };
            Vec::from_iter(variables.iter().map(term_for))
        });
        let binder = self.quantifiers.universals[*universal].binder;
        let spliced = spliced(terms, binder, &spelt, &mut values);
        let mut instances = Vec::from(
            [&named, &spelt, &spliced].map(|it| self.quantifiers.instance(terms, *universal, it)),
        );
        instances.extend(self.quantifiers.boundary_instance(
            terms,
            *universal,
            [&spelt, &named],
            &mut values,
        ));
        // A counterexample may lie wherever a table has its default. One instance settles them all.
        let body = terms.reachable(&[binder]);
        if body.iter().any(|&term| matches!(terms.op(term), Op::Select | Op::Apply)) {
            let defaults: Vec<Term> =
                sorts.iter().map(|&sort| self.structures.default_index(terms, sort)).collect();
            instances.push(self.quantifiers.instance(terms, *universal, &defaults));
            // The index is ours to choose, and says nothing of the default if it is a constant's value.
            for index in defaults
                .into_iter()
                .filter(|&it| matches!(terms.sort(it), Sort::BitVec(32..)))
                .collect::<Vec<_>>()
            {
                let is_older = |&&it: &&Term| {
                    it < index
                        && terms.op(it) == Op::Variable
                        && terms.sort(it) == terms.sort(index)
                };
                for constant in Vec::from_iter(
                    self.quantifiers.ground_terms(terms).iter().filter(is_older).copied(),
                ) {
                    let hits = terms.build(Op::Eq, &[constant, index]);
                    instances.push(terms.build(Op::Not, &[hits]));
                }
            }
        }
        self.add(instances)
    }
}

/// For some values, a term that has it in the candidate.
#[derive(Default)]
struct Names(FxHashMap<Value, Term>);

impl Names {
    /// The value, with a name for each element in it. A constant element would not do: an instance
    /// with two would claim that the sort has two, which is only so in this candidate.
    fn spell(&mut self, terms: &mut Terms, value: &Value) -> Term {
        let (spelt, mut images) = (terms.constant(value.clone()), fpria_ast::TermMap::default());
        if !value.sort().is_elastic() {
            return spelt;
        }
        for term in terms.reachable(&[spelt]) {
            let image = match terms.value(term).cloned() {
                Some(element) if element.sort().is_elastic() => {
                    let sort = element.sort();
                    *self.0.entry(element).or_insert_with(|| fresh(terms, sort))
                }
                _ => terms.with_arguments(term, |each| images[&each]),
            };
            images.insert(term, image);
        }
        images[&spelt]
    }
}
