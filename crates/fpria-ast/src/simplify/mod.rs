//! From assertions as they were parsed to the [`Problem`] that engines work on, and back.

mod bits;
mod definitions;
mod rewrite;
mod rounding;
mod signs;
mod slices;
mod unspecified;

pub use definitions::dependency_order;

use crate::{
    Model, NumberTooLarge, Op, Term, TermMap, Terms, Undefined, forced_conjuncts, operate,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Substituting can expose further definitions, but seldom for long.
const MAX_ROUNDS: usize = 8;

/// [`simplify`] ties each unspecified result to this many earlier ones. Leaving the rest out only
/// weakens the problem.
const TIED_APPLICATIONS: usize = 48;

/// Simplified assertions, in a pool of their own.
///
/// No assertion is a conjunction, `fp.sub` is addition of a negation, and every result that SMT-LIB
/// leaves unspecified is given by an extra last argument.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The assertions and the terms below them. [`simplify`] leaves nothing else here.
    pub terms: Terms,
    /// What must all be true.
    pub assertions: Vec<Term>,
}

impl Problem {
    /// A problem whose pool also has terms that are only there to be evaluated.
    #[doc(hidden)]
    pub fn unsimplified(terms: Terms, assertions: Vec<Term>) -> Self {
        Self { terms, assertions }
    }

    /// The variables, in order.
    pub fn variables(&self) -> impl Iterator<Item = Term> {
        self.terms.iter().filter(|&term| self.terms.op(term) == Op::Variable)
    }

    /// Whether `model` makes every assertion true.
    pub fn accepts(&self, model: &Model) -> bool {
        model.satisfies(&self.terms, &self.assertions)
    }

    /// The same problem in [negation normal form](crate::negation_normal_form). Its pool starts
    /// with this one's terms, so the two share their models.
    pub fn in_negation_normal_form(&self) -> Self {
        let mut terms = self.terms.clone();
        let assertions = crate::negation_normal_form(&mut terms, &self.assertions);
        Self { terms, assertions }
    }

    /// Whether anything can tell +0 from -0.
    pub fn observes_zero_sign(&self) -> bool {
        self.terms.iter().any(|term| definitions::observes_zero_sign(&self.terms, term))
    }
}

/// Turns models of a [`Problem`] into models of the assertions that it came from.
#[derive(Debug)]
pub struct Origin {
    terms: Terms,
    /// What each of the original terms that a model must cover has become.
    images: TermMap<Term>,
    /// The problem's variables, by their terms in `terms`.
    kept: TermMap<Term>,
}

impl Origin {
    /// The model over `original`, the pool that was simplified. It is not checked.
    pub fn restore(&self, original: &Terms, model: &Model) -> Result<Model, NumberTooLarge> {
        let given =
            self.kept.iter().filter_map(|(&own, &kept)| Some((own, model.get(kept)?.clone())));
        let roots: Vec<Term> = self.images.values().copied().collect();
        let values = given.collect::<Model>().evaluate_all(&self.terms, &roots)?;
        let value_of = |term: &Term| values.get(&self.images[term]);
        let (mut restored, mut owners) = (Model::default(), FxHashMap::default());
        let mut covered: Vec<Term> = self.images.keys().copied().collect();
        covered.sort_unstable();
        for term in covered {
            // An irrational number has no place in a model, whose check then decides.
            let (op, Some(value)) = (original.op(term), value_of(&term)) else { continue };
            if op == Op::Variable {
                restored.set(term, value.clone());
            } else if op.partial_arity().is_some() {
                let arguments: Option<Vec<_>> =
                    original.arguments(term).iter().map(value_of).collect();
                let is_open = |it: &Vec<_>| operate(op, it) == Err(Undefined::Unspecified);
                let Some(arguments) = arguments.filter(is_open) else { continue };
                let key: Vec<_> = arguments.into_iter().cloned().collect();
                match owners.insert((op, key.clone()), term) {
                    None => restored.choose(op, key, value.clone()),
                    Some(earlier) if value_of(&earlier) != Some(value) => {
                        restored.add_rivals([earlier, term]);
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(restored)
    }
}

/// Folds constants, splits conjunctions and substitutes definitions. The result is satisfiable if
/// the assertions are. They must have no quantifier, and only terms of scalar sorts.
///
/// Returns `None` once `stop`, which is asked now and then, says so.
pub fn simplify(
    original: &Terms,
    assertions: &[Term],
    stop: &dyn Fn() -> bool,
) -> Option<(Problem, Origin)> {
    simplify_tying(original, assertions, TIED_APPLICATIONS, stop)
}

/// Like [`simplify`], but equal arguments may get different unspecified results. That suits a caller
/// who adds a congruence whenever a model breaks one.
pub fn simplify_loosely(
    original: &Terms,
    assertions: &[Term],
    stop: &dyn Fn() -> bool,
) -> Option<(Problem, Origin)> {
    simplify_tying(original, assertions, 0, stop)
}

fn simplify_tying(
    original: &Terms,
    assertions: &[Term],
    ties: usize,
    stop: &dyn Fn() -> bool,
) -> Option<(Problem, Origin)> {
    let (mut terms, mut images, congruences) =
        unspecified::make_total(original, assertions, ties, stop)?;
    let mut conjuncts: Vec<Term> =
        assertions.iter().map(|each| images[each]).chain(congruences).collect();
    let mut needed = FxHashSet::default();
    for &term in images.keys() {
        if original.op(term) == Op::Variable || original.op(term).partial_arity().is_some() {
            needed.insert(term);
            needed.extend(original.arguments(term));
        }
    }
    images.retain(|term, _| needed.contains(term));

    conjuncts = forced_conjuncts(&mut terms, &conjuncts);
    for _ in 0..MAX_ROUNDS {
        let found = definitions::find(&mut terms, &conjuncts);
        if found.is_empty() {
            break;
        }
        let mut roots: Vec<Term> = images.values().copied().collect();
        roots.sort_unstable();
        roots.splice(0..0, conjuncts.iter().copied());
        let (next, replaced) = definitions::substitute(&terms, &roots, found, stop)?;
        terms = next;
        images.values_mut().chain(&mut conjuncts).for_each(|term| *term = replaced[term]);
        conjuncts = forced_conjuncts(&mut terms, &conjuncts);
    }

    let (mut problem, mut kept) = extract(&terms, &conjuncts);
    let sums = definitions::idle_sums(&problem.terms, &problem.assertions);
    if !sums.is_empty() {
        let (mut plainer, replaced) =
            definitions::substitute(&problem.terms, &problem.assertions, sums, stop)?;
        let conjuncts: Vec<Term> = problem.assertions.iter().map(|each| replaced[each]).collect();
        let conjuncts = forced_conjuncts(&mut plainer, &conjuncts);
        let (last, copies) = extract(&plainer, &conjuncts);
        kept = kept
            .into_iter()
            .filter_map(|(own, copy)| Some((own, *copies.get(replaced.get(&copy)?)?)))
            .collect();
        problem = last;
    }
    (!terms.is_stopped()).then_some((problem, Origin { terms, images, kept }))
}

/// The conjuncts in a pool of their own, and the copy of each variable.
fn extract(terms: &Terms, conjuncts: &[Term]) -> (Problem, TermMap<Term>) {
    let mut compact = terms.sibling();
    let mut copies = compact.import(terms, conjuncts);
    let assertions = conjuncts.iter().map(|each| copies[each]).collect();
    copies.retain(|&own, _| terms.op(own) == Op::Variable);
    (Problem { terms: compact, assertions }, copies)
}
