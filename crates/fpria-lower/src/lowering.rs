//! The passes in their order.

use crate::definitions::Definitions;
use crate::elements::Elements;
use crate::quantifiers::Quantifiers;
use crate::structures::Structures;
use crate::{completion, existentials, guards};
use fpria_ast::{Op, Term, Terms, forced_conjuncts};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Some formulas, and what the engines are to see of them so far.
pub struct Lowering {
    /// Starts with the terms of the formulas' own pool.
    pub(crate) terms: Arc<Terms>,
    /// How many terms that pool has.
    pub(crate) given: usize,
    /// The formulas' conjuncts as they were parsed, with a constant for each existential.
    pub(crate) conjuncts: Vec<Term>,
    pub(crate) definitions: Definitions,
    pub(crate) quantifiers: Quantifiers,
    pub(crate) structures: Structures,
    pub(crate) elements: Elements,
    pub(crate) assertions: Vec<Term>,
    /// Everything that was ever added, so that a repeated lemma is not taken for progress.
    pub(crate) added: FxHashSet<Term>,
}

/// Whether the engines can take the formulas as they are.
pub fn is_plain(terms: &Terms, formulas: &[Term]) -> bool {
    let is_plain =
        |term| terms.sort(term).is_scalar() && !matches!(terms.op(term), Op::Bound | Op::Other(_));
    terms.iter().all(is_plain) || terms.reachable(formulas).into_iter().all(is_plain)
}

/// Conjuncts that have a model if the formulas do, and none that the formulas lack.
fn without_guards(terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
    let conjuncts = forced_conjuncts(terms, formulas);
    let switches = completion::complete(terms, &conjuncts);
    guards::unguard(terms, [conjuncts, switches].concat())
}

impl Lowering {
    /// Lowers the formulas. Returns `None` once `stop`, which is asked between passes, says so.
    pub fn new(terms: Arc<Terms>, formulas: &[Term], stop: &dyn Fn() -> bool) -> Option<Self> {
        let (definitions, quantifiers, structures, elements, added) = Default::default();
        let (conjuncts, assertions) = (formulas.to_vec(), Vec::new());
        let mut lowering = Self {
            given: terms.len(),
            terms,
            conjuncts,
            definitions,
            quantifiers,
            structures,
            elements,
            assertions,
            added,
        };
        // Only a definition can give a variable an irrational value.
        if !lowering.terms.has_functions() && is_plain(&lowering.terms, formulas) {
            lowering.assertions = match guards::may_have_any(&lowering.terms) {
                true => without_guards(Arc::make_mut(&mut lowering.terms), formulas),
                false => formulas.to_vec(),
            };
            return (!lowering.terms.is_stopped()).then_some(lowering);
        }
        let terms = Arc::make_mut(&mut lowering.terms);
        let witnessed = existentials::name_witnesses(terms, formulas);
        lowering.conjuncts = fpria_ast::conjuncts(terms, &witnessed);
        let plainer = without_guards(terms, &witnessed);
        let rest = (!stop()).then(|| lowering.definitions.substitute(terms, &plainer))?;
        (!stop()).then(|| lowering.add(rest))?;
        (!lowering.terms.is_stopped()).then_some(lowering)
    }

    /// The pool, which starts with the terms of the formulas' own.
    pub fn terms(&self) -> &Arc<Terms> {
        &self.terms
    }

    /// What the engines must satisfy. It has no quantifier, and only terms of scalar sorts.
    pub fn assertions(&self) -> &[Term] {
        &self.assertions
    }

    /// Lowers and asserts the formulas that are new, and returns whether there were any.
    pub(crate) fn add(&mut self, mut formulas: Vec<Term>) -> bool {
        formulas.retain(|&formula| self.added.insert(formula));
        let is_progress = !formulas.is_empty();
        while !formulas.is_empty() && !self.terms.is_stopped() {
            let terms = Arc::make_mut(&mut self.terms);
            let ground = self.quantifiers.lower(terms, &formulas);
            let flat = self.structures.lower(terms, &ground);
            self.assertions.extend(self.elements.lower(terms, &flat));
            formulas = [self.quantifiers.take_pending(), self.structures.take_pending()].concat();
        }
        is_progress
    }
}
