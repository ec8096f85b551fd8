//! Frees `guard ⇒ name = term` of its guard, where the name is of no account without it.
//!
//! Verifiers write each step of a program so. Take a model in which all of a name's guards fail. If no
//! assertion can see the name then, it may as well be the term.

use crate::structures::is_structured;
use crate::toolbox::fresh;
use fpria_ast::{Op, Propagation, Term, TermMap, Terms, dependency_order};
use std::collections::{BTreeMap, BTreeSet};

/// How many steps all the trials may take, for each term.
const STEPS_PER_TERM: usize = 200;

/// A name with more definitions is a state of some machine, and no step of a program.
const MAX_DEFINITIONS: usize = 8;

/// The name is `meaning`, unless `excuse` holds.
struct Definition {
    excuse: Term,
    meaning: Term,
    /// The conjunct that says just this, if one does.
    source: Option<Term>,
}

/// The name and the meaning, if the formula is such an equation.
fn equation(terms: &Terms, formula: Term) -> Option<(Term, Term)> {
    let (Op::Eq, &[left, right]) = (terms.op(formula), terms.arguments(formula)) else {
        return None;
    };
    [(left, right), (right, left)].into_iter().find(|it| terms.op(it.0) == Op::Variable)
}

/// Whether the pool has anything like a guarded definition.
pub fn may_have_any(terms: &Terms) -> bool {
    let is_equation = |&formula: &Term| equation(terms, formula).is_some();
    let mut choices = terms.iter().filter(|&it| matches!(terms.op(it), Op::Or | Op::Ite));
    choices.any(|choice| terms.arguments(choice).iter().any(is_equation))
}

/// By term, whether its value may be too large, take too long, or not be known. A model needs no such
/// value while the guard fails, so the guard stays.
fn dear_terms(terms: &Terms) -> Vec<bool> {
    let may_recur = terms.iter().any(|it| terms.op(it) == Op::Forall);
    let mut is_dear = Vec::with_capacity(terms.len());
    for term in terms.iter() {
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        let is_product = matches!(op, Op::Mul | Op::Div)
            && arguments.iter().all(|&it| terms.value(it).is_none());
        let is_opaque =
            op.is_binder() || matches!(op, Op::Other(_)) || (op == Op::Apply && may_recur);
        is_dear.push(is_product || is_opaque || arguments.iter().any(|it| is_dear[it.index()]));
    }
    is_dear
}

fn definitions(terms: &mut Terms, conjuncts: &[Term]) -> BTreeMap<Term, Vec<Definition>> {
    let mut found = BTreeMap::<Term, Vec<Definition>>::new();
    for &conjunct in conjuncts {
        let clauses = match (terms.op(conjunct), terms.arguments(conjunct)) {
            (Op::Or, cases) => vec![cases.to_vec()],
            (Op::Ite, &[condition, then, otherwise]) => {
                vec![vec![terms.build(Op::Not, &[condition]), then], vec![condition, otherwise]]
            }
            _ => continue,
        };
        for mut excuses in clauses {
            let Some(place) = excuses.iter().rposition(|&it| equation(terms, it).is_some()) else {
                continue;
            };
            if let Some((name, meaning)) = equation(terms, excuses.remove(place)) {
                let excuse = terms.build(Op::Or, &excuses);
                let source = Some(conjunct).filter(|&it| terms.op(it) == Op::Or);
                found.entry(name).or_default().push(Definition { excuse, meaning, source });
            }
        }
    }
    let is_dear = dear_terms(terms);
    found.retain(|_, all| {
        all.len() <= MAX_DEFINITIONS && !all.iter().any(|it| is_dear[it.meaning.index()])
    });
    for definitions in found.values_mut() {
        // Of two under one guard, that which is only another name says less.
        definitions.sort_by_key(|it| (it.excuse, terms.op(it.meaning) == Op::Variable));
        definitions.dedup_by(|later, earlier| later.excuse == earlier.excuse);
    }
    found
}

/// Conjuncts with fewer guards, which have a model if these do, and none that these lack.
pub fn unguard(terms: &mut Terms, mut conjuncts: Vec<Term>) -> Vec<Term> {
    let (definitions, mut trials) =
        (definitions(terms, &conjuncts), BTreeMap::<_, Vec<Term>>::new());
    for (&name, definitions) in &definitions {
        trials
            .entry(Vec::from_iter(definitions.iter().map(|it| it.excuse)))
            .or_default()
            .push(name);
    }
    let Some(mut trial) = (!trials.is_empty()).then(|| Trial::new(terms, &conjuncts)).flatten()
    else {
        return conjuncts;
    };
    let unseen = BTreeSet::from_iter(trials.iter().flat_map(|(it, names)| trial.unseen(it, names)));
    let mut meanings = TermMap::default();
    for (&name, definitions) in &definitions {
        // An equation of arrays is dear, and worth a choice that may fall on a new name.
        let sort = terms.sort(name);
        let last = match unseen.contains(&name) {
            true => None,
            false if is_structured(sort) => Some(fresh(terms, sort)),
            false => continue,
        };
        let chosen =
            definitions.iter().rev().fold(last, |later, it| {
                Some(later.map_or(it.meaning, |later| {
                    terms.build(Op::Ite, &[it.excuse, later, it.meaning])
                }))
            });
        meanings.extend(chosen.map(|meaning| (name, meaning)));
    }
    // The names take their meanings one after another, so none may lead back to itself.
    dependency_order(terms, &Vec::from_iter(definitions.keys().copied()), &mut meanings);
    let idle = BTreeSet::from_iter(meanings.keys().filter_map(|name| definitions[name][0].source));
    conjuncts.retain(|conjunct| !idle.contains(conjunct));
    let equation = |name: &Term| Some(terms.build(Op::Eq, &[*name, *meanings.get(name)?]));
    conjuncts.extend(definitions.keys().filter_map(equation));
    conjuncts
}

struct Trial<'t> {
    terms: &'t Terms,
    propagation: Propagation<'t>,
    /// By term.
    parents: Vec<Vec<Term>>,
    conjuncts: BTreeSet<Term>,
    steps_left: usize,
}

impl<'t> Trial<'t> {
    fn new(terms: &'t Terms, conjuncts: &[Term]) -> Option<Self> {
        let (below, mut parents) = (terms.reachable(conjuncts), vec![Vec::new(); terms.len()]);
        for &term in &below {
            terms.arguments(term).iter().for_each(|it| parents[it.index()].push(term));
        }
        let (propagation, steps_left) =
            (Propagation::new(terms, conjuncts)?, STEPS_PER_TERM * below.len());
        let conjuncts = conjuncts.iter().copied().collect();
        Some(Self { terms, propagation, parents, conjuncts, steps_left })
    }

    /// Those of the names that no conjunct can see, in any model of the excuses.
    fn unseen(&mut self, excuses: &[Term], names: &[Term]) -> Vec<Term> {
        if self.steps_left == 0 || self.terms.should_stop() {
            return Vec::new();
        }
        let known = self.propagation.known();
        let is_possible = self.assume(excuses.iter().map(|&it| (it, true)).collect());
        let unseen =
            names.iter().copied().filter(|&it| !is_possible || !self.is_seen(it)).collect();
        self.propagation.forget(known);
        unseen
    }

    /// Whether the formula has this value, as it stands or because the other leads to a clash.
    fn must_be(&mut self, formula: Term, truth: bool) -> bool {
        self.propagation.truth(formula).map(|it| it == truth).unwrap_or_else(|| {
            let known = self.propagation.known();
            let clashes = self.steps_left > 0 && !self.assume(vec![(formula, !truth)]);
            self.propagation.forget(known);
            clashes
        })
    }

    fn assume(&mut self, truths: Vec<(Term, bool)>) -> bool {
        let before = self.propagation.steps();
        let is_possible = self.propagation.assume(truths);
        self.steps_left = self.steps_left.saturating_sub(self.propagation.steps() - before);
        is_possible
    }

    /// Follows upward the terms whose values may change with the name's.
    fn is_seen(&mut self, name: Term) -> bool {
        let (mut pending, mut changed) = (BTreeSet::from([name]), BTreeSet::new());
        while let Some(term) = pending.pop_first() {
            let arguments = self.terms.arguments(term);
            let steps = arguments.len() + self.parents[term.index()].len();
            self.steps_left = self.steps_left.saturating_sub(steps);
            let is_masked = match (self.terms.op(term), arguments) {
                (op @ (Op::And | Op::Or), _) => arguments
                    .iter()
                    .any(|it| !changed.contains(it) && self.must_be(*it, op == Op::Or)),
                (Op::Ite, [condition, then, otherwise]) if !changed.contains(condition) => {
                    let mut branches = [(then, true), (otherwise, false)].into_iter();
                    branches.any(|it| !changed.contains(it.0) && self.must_be(*condition, it.1))
                }
                _ => false,
            };
            if self.steps_left == 0 || (!is_masked && self.conjuncts.contains(&term)) {
                return true;
            } else if !is_masked {
                changed.insert(term);
                pending.extend(&self.parents[term.index()]);
            }
        }
        false
    }
}
