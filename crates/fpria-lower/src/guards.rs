//! Frees `guard ⇒ name = term` of its guard, where the name is of no account without it.
//!
//! Verifiers write each step of a program so. Take a model in which all of a name's guards fail. If no
//! assertion can see the name then, it may as well be the term.

use fpria_ast::{Op, Propagation, Term, TermMap, Terms, dependency_order};
use std::collections::{BTreeMap, BTreeSet};

/// How many steps all the trials may take, for each term.
const STEPS_PER_TERM: usize = 200;

/// A name with more definitions is a state of some machine, and no step of a program.
const MAX_DEFINITIONS: usize = 8;

/// The name is `meaning`, unless one of the `excuses` holds.
struct Definition {
    excuses: Vec<Term>,
    meaning: Term,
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
                found.entry(name).or_default().push(Definition { excuses, meaning });
            }
        }
    }
    found.retain(|_, definitions| definitions.len() <= MAX_DEFINITIONS);
    found
}

/// Equations that can be added to the conjuncts without losing every model.
pub fn unguarded(terms: &mut Terms, conjuncts: &[Term]) -> Vec<Term> {
    let (mut meanings, mut trials) = (TermMap::default(), BTreeMap::<_, Vec<Term>>::new());
    for (name, definitions) in definitions(terms, conjuncts) {
        let excuses = Vec::from_iter(definitions.iter().map(|it| terms.build(Op::Or, &it.excuses)));
        let cases = definitions.iter().map(|it| it.meaning).zip(&excuses).rev();
        let chosen = cases.fold(None, |later, (own, &excuse)| {
            Some(later.map_or(own, |later| terms.build(Op::Ite, &[excuse, later, own])))
        });
        meanings.extend(chosen.map(|meaning| (name, meaning)));
        trials.entry(excuses).or_default().push(name);
    }
    let Some(mut trial) = (!trials.is_empty()).then(|| Trial::new(terms, conjuncts)).flatten()
    else {
        return Vec::new();
    };
    let names = Vec::from_iter(trials.iter().flat_map(|(it, names)| trial.unseen(it, names)));
    let mut kept = TermMap::from_iter(names.iter().map(|name| (*name, meanings[name])));
    // The names take their meanings one after another, so none may lead back to itself.
    dependency_order(terms, &names, &mut kept);
    let equation = |name: &Term| Some(terms.build(Op::Eq, &[*name, *kept.get(name)?]));
    names.iter().filter_map(equation).collect()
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
        if self.steps_left == 0 || self.terms.is_stopped() {
            return Vec::new();
        }
        let known = self.propagation.known();
        let is_possible = self.propagation.assume(excuses.iter().map(|&it| (it, true)).collect());
        self.steps_left = self.steps_left.saturating_sub(self.propagation.known() - known);
        let unseen =
            names.iter().copied().filter(|&it| !is_possible || !self.is_seen(it)).collect();
        self.propagation.forget(known);
        unseen
    }

    /// Follows upward the terms whose values may change with the name's.
    fn is_seen(&mut self, name: Term) -> bool {
        let (mut pending, mut changed) = (BTreeSet::from([name]), BTreeSet::new());
        while let Some(term) = pending.pop_first() {
            let arguments = self.terms.arguments(term);
            let steps = arguments.len() + self.parents[term.index()].len();
            self.steps_left = self.steps_left.saturating_sub(steps);
            let stays = |it: &Term| self.propagation.truth(*it).filter(|_| !changed.contains(it));
            let is_masked = match (self.terms.op(term), arguments) {
                (op @ (Op::And | Op::Or), _) => {
                    arguments.iter().any(|it| stays(it) == Some(op == Op::Or))
                }
                (Op::Ite, [condition, then, otherwise]) => stays(condition)
                    .is_some_and(|truth| !changed.contains(if truth { then } else { otherwise })),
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
