//! A quantifier becomes a Boolean variable, and what it says comes back an instance at a time.

mod boundaries;
mod equations;
mod matching;
mod splices;
mod staircases;
mod triggers;

pub use splices::spliced;

use crate::existentials::{Polarity, name_witnesses, polarities};
use crate::toolbox::{fresh, implication, merged, unseen};
use fpria_ast::{Evaluator, Op, Sort, Term, TermMap, Terms};
use matching::Matcher;
use rustc_hash::FxHashSet;

/// Matching stops for good after this many instances.
const MAX_INSTANCES: usize = 20_000;

/// A `forall` that must hold whenever its guard does.
pub struct Universal {
    pub guard: Term,
    pub binder: Term,
    triggers: Vec<Vec<Term>>,
}

#[derive(Default)]
pub struct Quantifiers {
    pub universals: Vec<Universal>,
    images: TermMap<Term>,
    /// The polarities of each quantifier that have been taken care of.
    served: TermMap<Polarity>,
    matcher: Matcher,
    matched: FxHashSet<(usize, Vec<Term>)>,
    /// Instances that no candidate has broken yet.
    reserve: Vec<Term>,
    pending: Vec<Term>,
}

impl Quantifiers {
    pub fn lower(&mut self, terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
        let formulas = name_witnesses(terms, formulas);
        self.matcher.feed(&formulas);
        let order = unseen(terms, &formulas, &TermMap::default());
        let is_quantifier = |terms: &Terms, term| matches!(terms.op(term), Op::Forall | Op::Exists);
        if !order.iter().any(|&term| is_quantifier(terms, term)) {
            return formulas;
        }
        let polarities = polarities(terms, &formulas, &order, |_, _| false);
        for term in order {
            let image = match self.images.get(&term) {
                Some(&known) => known,
                None if is_quantifier(terms, term) => fresh(terms, Sort::Bool),
                None if terms.op(term) == Op::Lambda => term,
                None => terms.rebuild(term, |each| self.images[&each]),
            };
            self.images.insert(term, image);
            if is_quantifier(terms, term) {
                self.serve(terms, term, image, polarities[&term]);
            }
        }
        formulas.iter().map(|formula| self.images[formula]).collect()
    }

    /// Formulas that must be lowered and asserted as well.
    pub fn take_pending(&mut self) -> Vec<Term> {
        std::mem::take(&mut self.pending)
    }

    /// Ties a quantifier's variable to it, in the directions that its polarity needs.
    fn serve(&mut self, terms: &mut Terms, quantifier: Term, variable: Term, mut needed: Polarity) {
        let (mut guard, mut parts) = (variable, terms.arguments(quantifier).to_vec());
        if let (Op::Exists, Some(body)) = (terms.op(quantifier), parts.last_mut()) {
            (guard, *body) = (terms.build(Op::Not, &[guard]), terms.build(Op::Not, &[*body]));
            needed = needed.flipped();
        }
        let universal = terms.apply(Op::Forall, &parts).unwrap_or(quantifier);
        let served = self.served.entry(quantifier).or_default();
        let is_new = [needed.positive && !served.positive, needed.negative && !served.negative];
        (served.positive, served.negative) =
            (served.positive | is_new[0], served.negative | is_new[1]);
        if is_new[0] {
            self.require(terms, guard, universal);
        }
        if is_new[1] {
            let variables = terms.binding(universal).0.to_vec();
            let witnesses: Vec<Term> =
                variables.iter().map(|&it| fresh(terms, terms.sort(it))).collect();
            let instance = terms.instance(universal, &witnesses);
            self.pending.push(implication(terms, instance, guard));
        }
    }

    /// Keeps each conjunct of the body as a universal of its own, over the variables that it needs.
    fn require(&mut self, terms: &mut Terms, guard: Term, universal: Term) {
        let universal = merged(terms, universal);
        let (variables, body) = terms.binding(universal);
        let (variables, patterns): (_, Vec<Vec<Term>>) =
            (variables.to_vec(), terms.patterns(universal).map(<[_]>::to_vec).collect());
        for conjunct in fpria_ast::conjuncts(terms, &[body]) {
            if terms.is_stopped() {
                break;
            }
            let conjunct = equations::eliminate(terms, &variables, conjunct);
            let below = terms.open_terms(conjunct);
            let used: Vec<Term> =
                variables.iter().copied().filter(|it| below.binary_search(it).is_ok()).collect();
            match terms.apply(Op::Forall, &[&used[..], &[conjunct]].concat()) {
                Ok(binder) => {
                    let triggers = triggers::choose(terms, &used, conjunct, &patterns);
                    self.universals.push(Universal { guard, binder, triggers });
                }
                Err(_) => self.pending.push(implication(terms, guard, conjunct)),
            }
        }
    }

    pub fn instance(&mut self, terms: &mut Terms, universal: usize, values: &[Term]) -> Term {
        let Universal { guard, binder, .. } = self.universals[universal];
        let body = terms.instance(binder, values);
        implication(terms, guard, body)
    }

    /// The instance at the [boundaries](boundaries::instance) of a counterexample, if it has any.
    pub fn boundary_instance(
        &self,
        terms: &mut Terms,
        universal: usize,
        [counterexample, others]: [&[Term]; 2],
        values: &mut Evaluator,
    ) -> Option<Term> {
        let Universal { guard, binder, .. } = self.universals[universal];
        let body = boundaries::instance(terms, binder, counterexample, others, values)?;
        Some(implication(terms, guard, body))
    }

    /// Makes one round of instances at the terms known so far, and returns whether any were new.
    pub fn match_round(&mut self, terms: &mut Terms) -> bool {
        let before = self.reserve.len();
        for index in 0..self.universals.len() {
            if terms.is_stopped() {
                break;
            }
            let Universal { binder, ref triggers, .. } = self.universals[index];
            for values in self.matcher.matches(terms, binder, triggers) {
                if self.matched.len() < MAX_INSTANCES
                    && self.matched.insert((index, values.clone()))
                {
                    let instance = self.instance(terms, index, &values);
                    self.reserve.push(instance);
                }
            }
        }
        self.matcher.feed(&self.reserve[before..]);
        self.reserve.len() > before
    }

    /// Takes the instances that are not true in a model, or all of them if there is none.
    pub fn take_instances(
        &mut self,
        terms: &Terms,
        mut values: Option<&mut Evaluator>,
    ) -> Vec<Term> {
        let is_due = |it: &mut Term| {
            values.as_mut().and_then(|values| values.truth(terms, *it)) != Some(true)
        };
        self.reserve.extract_if(.., is_due).collect()
    }

    /// The closed terms that have been seen, oldest first.
    pub fn ground_terms(&mut self, terms: &Terms) -> &[Term] {
        self.matcher.ground_terms(terms)
    }
}
