//! Invariants as the methods propose them, and the check on which `sat` rests.

use crate::system::{Call, Clause, Rules};
use crate::turn::{Reply, Turn};
use fpria_ast::{Model, Op, Term, TermMap, Terms};
use rustc_hash::FxHashSet;

/// Formulas about a predicate's parameters, which hold together.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// Those that tell it from the other cases.
    pub mode: Vec<Term>,
    pub lemmas: Vec<Term>,
}

/// For each predicate, the disjunction of some cases.
#[derive(Clone, Debug, Default)]
pub struct Candidate {
    pub cases: Vec<Vec<Case>>,
    /// For some lemmas, the few from which they should follow. Leaving premises out is never wrong.
    pub hints: TermMap<FxHashSet<Term>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// A clause does not hold under the candidate.
    Broken,
    /// The solver could not tell in time.
    Open,
}

impl Candidate {
    /// Has the solver refute the negation of every clause, a case and a lemma at a time.
    pub fn check(&self, rules: &Rules, turn: &mut Turn) -> Result<(), Failure> {
        self.is_closed(rules, turn.terms).then_some(()).ok_or(Failure::Broken)?;
        for clause in &rules.clauses {
            let counts =
                Vec::from_iter(clause.body.iter().map(|it| self.cases[it.predicate].len()));
            for choice in choices(&counts) {
                (!turn.is_over()).then_some(()).ok_or(Failure::Open)?;
                let case = |(call, place): (&Call, usize)| &self.cases[call.predicate][place];
                let body = Vec::from_iter(clause.body.iter().zip(choice).map(case));
                self.check_from(rules, turn, clause, &body)?;
            }
        }
        Ok(())
    }

    /// Whether each predicate's cases speak of nothing but its parameters.
    fn is_closed(&self, rules: &Rules, terms: &Terms) -> bool {
        rules.predicates.iter().zip(&self.cases).all(|(predicate, cases)| {
            let formulas = Vec::from_iter(
                cases.iter().flat_map(|it| it.mode.iter().chain(&it.lemmas)).copied(),
            );
            let is_own =
                |it: Term| terms.op(it) != Op::Variable || predicate.parameters.contains(&it);
            terms.reachable(&formulas).into_iter().all(is_own)
        })
    }

    /// The head holds if one of its modes does, and each mode that does implies its lemmas.
    fn check_from(
        &self,
        rules: &Rules,
        turn: &mut Turn,
        clause: &Clause,
        body: &[&Case],
    ) -> Result<(), Failure> {
        let (mut given, mut lemmas) = (clause.constraints.clone(), Vec::new());
        for (call, case) in clause.body.iter().zip(body) {
            given.extend(case.mode.iter().map(|&it| rules.instance(turn.terms, call, it)));
            lemmas.extend(case.lemmas.iter().map(|&it| (it, rules.instance(turn.terms, call, it))));
        }
        let refute = |turn: &mut Turn, claims: &[Term], hint: Option<&FxHashSet<Term>>| {
            let chosen = lemmas.iter().filter(|it| hint.is_none_or(|hint| hint.contains(&it.0)));
            let formulas = given.iter().copied().chain(chosen.map(|it| it.1));
            match turn.ask(&Vec::from_iter(formulas.chain(claims.iter().copied()))) {
                Reply::Refuted => Ok(()),
                Reply::Model(_) => Err(Failure::Broken),
                Reply::Open => Err(Failure::Open),
            }
        };
        let Some(head) = &clause.head else { return refute(turn, &[], None) };
        let mode = |case: &Case| {
            let mode = turn.terms.build(Op::And, &case.mode);
            rules.instance(turn.terms, head, mode)
        };
        let modes = Vec::from_iter(self.cases[head.predicate].iter().map(mode));
        let outside = Vec::from_iter(modes.iter().map(|&it| turn.terms.build(Op::Not, &[it])));
        refute(turn, &outside, None)?;
        for (case, mode) in self.cases[head.predicate].iter().zip(modes) {
            for lemma in &case.lemmas {
                let next = rules.instance(turn.terms, head, *lemma);
                let claims = [mode, turn.terms.build(Op::Not, &[next])];
                match refute(turn, &claims, self.hints.get(lemma)) {
                    Err(Failure::Broken) if self.hints.contains_key(lemma) => {
                        refute(turn, &claims, None)?
                    }
                    outcome => outcome?,
                }
            }
        }
        Ok(())
    }

    /// Defines each predicate as its invariant.
    pub fn model(&self, rules: &Rules, terms: &mut Terms) -> Model {
        let mut model = Model::default();
        for (predicate, cases) in rules.predicates.iter().zip(&self.cases) {
            let case = |case: &Case| {
                let parts = [case.mode.clone(), as_ranges(terms, &case.lemmas)].concat();
                connect(terms, Op::And, &parts)
            };
            let cases = Vec::from_iter(cases.iter().map(case));
            let (formula, parameters) = (connect(terms, Op::Or, &cases), &predicate.parameters);
            let twin = |&parameter: &Term| {
                let name = terms.name(parameter).unwrap_or_default().to_owned();
                terms.labelled(&name, terms.sort(parameter))
            };
            let bound = Vec::from_iter(parameters.iter().map(twin));
            let images = parameters.iter().copied().zip(bound.iter().copied()).collect();
            let body = terms.substitute(formula, images);
            let definition = if bound.is_empty() { body } else { terms.function_of(&bound, body) };
            model.define(predicate.symbol, definition);
        }
        model
    }
}

/// Every list with a number below each count.
pub fn choices(counts: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let first = (!counts.contains(&0)).then(|| vec![0; counts.len()]);
    std::iter::successors(first, move |last| {
        let place = (0..counts.len()).find(|&it| last[it] + 1 < counts[it])?;
        Some([&vec![0; place][..], &[last[place] + 1], &last[place + 1..]].concat())
    })
}

/// A conjunction or a disjunction that keeps the order of its parts.
fn connect(terms: &mut Terms, op: Op, parts: &[Term]) -> Term {
    terms.apply(op, parts).unwrap_or_else(|_| terms.build(op, parts))
}

/// The same lemmas, with a term's lower and upper bound in one conjunction.
fn as_ranges(terms: &mut Terms, lemmas: &[Term]) -> Vec<Term> {
    let (mut parts, mut rest) = (Vec::new(), Vec::from_iter(lemmas.iter().rev().copied()));
    while let Some(lemma) = rest.pop() {
        let meets = |pair: &[Term; 2]| match pair.map(|it| (terms.op(it), terms.arguments(it))) {
            [(Op::FpLeq | Op::Leq, &[_, middle]), (Op::FpLeq | Op::Leq, &[same, _])] => {
                middle == same && terms.value(middle).is_none()
            }
            _ => false,
        };
        let pair = rest.iter().flat_map(|&other| [[lemma, other], [other, lemma]]).find(meets);
        rest.retain(|it| pair.is_none_or(|pair| !pair.contains(it)));
        parts.push(pair.map_or(lemma, |pair| connect(terms, Op::And, &pair)));
    }
    parts
}
