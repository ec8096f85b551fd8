//! Makes a Boolean that only switches assertions on false, unless something demands it.
//!
//! Verifiers write `path ⇒ switch` and `switch ⇒ fact`. Fix all else in a model, and take the least
//! values that the rules allow. Every assertion still holds, and each switch is the disjunction of
//! its reasons. This is Clark's completion.

use fpria_ast::{Op, Sort, Term, Terms};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// `head` holds unless one of the `excuses` does, or, for an equation, just if its `body` does.
enum Rule {
    Clause { excuses: Vec<Term> },
    Equation { body: Term },
}

fn is_switch(terms: &Terms, term: Term) -> bool {
    terms.op(term) == Op::Variable && terms.sort(term) == Sort::Bool
}

/// The conjunct as a rule, with its head.
fn rule(terms: &Terms, conjunct: Term) -> Option<(Term, Rule)> {
    let negated = |term: Term| (terms.op(term) == Op::Not).then(|| terms.arguments(term)[0]);
    let plain = |&term: &Term| negated(term).and_then(negated).unwrap_or(term);
    let mut rest = Vec::from_iter(terms.arguments(conjunct).iter().map(plain));
    // Of two names for one thing, the one that was declared later is the copy.
    let switches = rest.iter().enumerate().filter(|it| is_switch(terms, *it.1));
    let (place, _) = switches.max_by_key(|it| it.1)?;
    let head = rest.remove(place);
    match (terms.op(conjunct), &rest[..]) {
        (Op::Or, _) => Some((head, Rule::Clause { excuses: rest })),
        (Op::Eq, &[body]) => Some((head, Rule::Equation { body })),
        _ => None,
    }
}

/// Equations that can be added to the conjuncts without losing every model.
pub fn complete(terms: &mut Terms, conjuncts: &[Term]) -> Vec<Term> {
    let (mut rules, mut pending) = (BTreeMap::<Term, Vec<Rule>>::new(), Vec::new());
    // Each pending formula comes with the value that it must not lose as switches go off.
    for &conjunct in conjuncts {
        let Some((head, rule)) = rule(terms, conjunct) else {
            pending.push((conjunct, true));
            continue;
        };
        match &rule {
            Rule::Clause { excuses } => pending.extend(excuses.iter().map(|&it| (it, true))),
            Rule::Equation { body } => pending.push((*body, false)),
        }
        rules.entry(head).or_default().push(rule);
    }
    // A second rule could demand the head of an equation while its body fails.
    let is_equation = |rule: &Rule| matches!(rule, Rule::Equation { .. });
    let overruled = rules.iter().filter(|it| it.1.len() > 1 && it.1.iter().any(is_equation));
    pending.extend(overruled.map(|it| (*it.0, true)));
    let mut kept = FxHashSet::default();
    while let Some((term, truth)) = pending.pop() {
        match (terms.op(term), terms.arguments(term)) {
            _ if !kept.insert((term, truth)) => {}
            (Op::Variable, _) => {
                // The value stays as it is, and so must that of any body that it is equated with.
                for rule in rules.get(&term).into_iter().flatten().filter(|_| truth) {
                    pending.extend(if let Rule::Equation { body } = rule {
                        Some((*body, true))
                    } else {
                        None
                    });
                }
            }
            (Op::Not, &[only]) => pending.push((only, !truth)),
            (Op::And | Op::Or, parts) => pending.extend(parts.iter().map(|&it| (it, truth))),
            (_, parts) => pending.extend(parts.iter().flat_map(|&it| [(it, true), (it, false)])),
        }
    }
    let mut equations = Vec::new();
    for (head, rules) in rules.into_iter().filter(|it| !kept.contains(&(it.0, true))) {
        let reason = |rule: Rule| match rule {
            Rule::Clause { excuses } => {
                let excused = terms.build(Op::Or, &excuses);
                Some(terms.build(Op::Not, &[excused]))
            }
            Rule::Equation { .. } => None,
        };
        if let Some(reasons) = rules.into_iter().map(reason).collect::<Option<Vec<_>>>() {
            let demanded = terms.build(Op::Or, &reasons);
            equations.push(terms.build(Op::Eq, &[head, demanded]));
        }
    }
    equations
}
