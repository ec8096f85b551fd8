//! The clauses as a program that can be run: transitions from a state and inputs to the next state.
//!
//! Nothing here is trusted. Invariants and traces are checked against the clauses themselves.

use crate::invariant::{Candidate, Case};
use crate::system::{Clause, Rules};
use fpria_ast::{BvOp, Class, Op, Sort, Term, TermMap, Terms, conjuncts, dependency_order};

/// A clause whose constraint defines the next state case by case becomes up to so many transitions.
const MAX_CASES: usize = 64;

/// The states of a predicate that are in one mode.
#[derive(Clone, Debug)]
pub struct Place {
    pub predicate: usize,
    pub parameters: Vec<Term>,
    pub mode: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Source {
    pub place: usize,
    /// Variables. Those of a transition's first source are the place's parameters.
    pub state: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub clause: usize,
    pub sources: Vec<Source>,
    pub inputs: Vec<Term>,
    pub guard: Vec<Term>,
    /// A query has none.
    pub target: Option<usize>,
    pub next: Vec<Term>,
    /// What each of the clause's variables stands for.
    pub bindings: Vec<Term>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    /// Whether bit-vectors are meant to have signs.
    pub is_signed: bool,
}

impl Program {
    /// It has a place for each predicate.
    pub fn new(terms: &mut Terms, rules: &Rules) -> Self {
        use BvOp::{Sge, Sgt, Sle, Slt};
        let is_signed =
            terms.iter().any(|it| matches!(terms.op(it), Op::Bv(Slt | Sle | Sgt | Sge)));
        let mut program = Self { is_signed, ..Self::default() };
        for (predicate, it) in rules.predicates.iter().enumerate() {
            let parameters = it.parameters.clone();
            program.places.push(Place { predicate, parameters, mode: Vec::new() });
        }
        for (number, clause) in rules.clauses.iter().enumerate() {
            let (mut pending, mut count) = (vec![program.draft(terms, number, clause)], 1);
            while let Some(mut transition) = pending.pop() {
                while transition.define_inputs(terms) && !terms.is_stopped() {}
                let cases = transition.cases(terms).filter(|it| count + it.len() <= MAX_CASES);
                count += cases.as_ref().map_or(0, |cases| cases.len() - 1);
                match cases {
                    Some(cases) => pending.extend(cases.into_iter().rev()),
                    None if transition.is_idle(terms) => {}
                    None => program.transitions.push(transition),
                }
            }
        }
        program
    }

    fn draft(&self, terms: &mut Terms, number: usize, clause: &Clause) -> Transition {
        let (mut sources, mut guard) = (Vec::new(), clause.constraints.clone());
        let mut images = TermMap::default();
        for call in &clause.body {
            let mut state = self.places[call.predicate].parameters.clone();
            if !sources.is_empty() {
                state.iter_mut().for_each(|it| *it = terms.variable("state", terms.sort(*it)));
            }
            for (&variable, &argument) in state.iter().zip(&call.arguments) {
                if clause.variables.contains(&argument) && !images.contains_key(&argument) {
                    images.insert(argument, variable);
                } else {
                    guard.push(terms.build(Op::Eq, &[variable, argument]));
                }
            }
            sources.push(Source { place: call.predicate, state });
        }
        let mut transition = Transition {
            clause: number,
            sources,
            inputs: clause.variables.clone(),
            guard,
            target: clause.head.as_ref().map(|head| head.predicate),
            next: clause.head.iter().flat_map(|head| head.arguments.clone()).collect(),
            bindings: clause.variables.clone(),
        };
        transition.replace(terms, images);
        transition
    }

    /// What a formula about the parameters of a place says of these terms.
    pub fn instance(&self, terms: &mut Terms, place: usize, formula: Term, state: &[Term]) -> Term {
        let parameters = self.places[place].parameters.iter().copied();
        terms.substitute(formula, parameters.zip(state.iter().copied()).collect())
    }

    /// A transition's guard, and the lemmas of each of its sources.
    pub fn premises(&self, terms: &mut Terms, of: &Transition, lemmas: &[Vec<Term>]) -> Vec<Term> {
        let mut premises = of.guard.clone();
        for Source { place, state } in &of.sources {
            premises
                .extend(lemmas[*place].iter().map(|&it| self.instance(terms, *place, it, state)));
        }
        premises
    }

    /// The candidate that has these lemmas for each place.
    pub fn candidate(&self, terms: &Terms, predicates: usize, lemmas: &[Vec<Term>]) -> Candidate {
        let mut cases = vec![Vec::new(); predicates];
        for (place, lemmas) in self.places.iter().zip(lemmas) {
            if !lemmas.iter().any(|&it| terms.value(it) == Some(&false.into())) {
                cases[place.predicate]
                    .push(Case { mode: place.mode.clone(), lemmas: lemmas.clone() });
            }
        }
        Candidate { cases, hints: TermMap::default() }
    }
}

impl Transition {
    /// Whether its guard is plainly false.
    pub fn is_idle(&self, terms: &Terms) -> bool {
        self.guard.iter().any(|&it| terms.value(it) == Some(&false.into()))
    }

    /// The place that it starts from, if there is just one.
    pub fn only_source(&self) -> Option<usize> {
        if let [only] = &self.sources[..] { Some(only.place) } else { None }
    }

    /// Puts terms for variables, and simplifies. Of a cycle of replacements, one is left out.
    pub fn replace(&mut self, terms: &mut Terms, mut definitions: TermMap<Term>) {
        let roots = [&self.guard[..], &self.next, &self.bindings].concat();
        let mut images = TermMap::<Term>::default();
        for term in dependency_order(terms, &roots, &mut definitions) {
            let image = match definitions.get(&term) {
                Some(definition) => images[definition],
                None => terms.rebuild(term, |it| images[&it]),
            };
            images.insert(term, image);
        }
        let parts = self.guard.iter_mut().chain(&mut self.next).chain(&mut self.bindings);
        parts.for_each(|it| *it = images[it]);
        self.inputs.retain(|input| !definitions.contains_key(input));
        self.guard = conjuncts(terms, &self.guard);
        self.guard.retain(|&it| terms.value(it) != Some(&true.into()));
    }

    /// The input that a formula says to equal a term without that input, and the term.
    fn equation(&self, terms: &mut Terms, formula: Term) -> Option<(Term, Term)> {
        let sides = match (terms.op(formula), terms.arguments(formula)) {
            (Op::Variable, _) => [formula, terms.constant(true)],
            (Op::Not, &[negated]) => [negated, terms.constant(false)],
            (Op::Eq | Op::FpEq, &[left, right]) => [left, right],
            _ => return None,
        };
        [(sides[1], sides[0]), (sides[0], sides[1])].into_iter().find(|(input, term)| {
            self.inputs.contains(input) && !terms.reachable(&[*term]).contains(input)
        })
    }

    /// Replaces the inputs that the guard fixes, and returns whether there were any.
    fn define_inputs(&mut self, terms: &mut Terms) -> bool {
        let (mut definitions, mut signs) = (TermMap::default(), Vec::new());
        for formula in self.guard.clone() {
            let Some((input, mut term)) = self.equation(terms, formula) else { continue };
            if definitions.contains_key(&input) {
                continue;
            } else if terms.op(formula) == Op::FpEq {
                // The other zero would do as well.
                let flips = terms.variable("sign", Sort::Bool);
                let is_zero = terms.build(Op::FpIs(Class::Zero), &[term]);
                let choice =
                    [terms.build(Op::And, &[flips, is_zero]), terms.build(Op::FpNeg, &[term])];
                term = terms.build(Op::Ite, &[choice[0], choice[1], term]);
                signs.push(flips);
            }
            definitions.insert(input, term);
        }
        let before = self.inputs.len();
        self.replace(terms, definitions);
        let has_changed = self.inputs.len() < before;
        self.inputs.extend(signs.into_iter().filter(|_| has_changed));
        has_changed
    }

    /// A transition for each case of a disjunction in the guard, if its cases define inputs.
    fn cases(&self, terms: &mut Terms) -> Option<Vec<Self>> {
        let (place, cases) = self.guard.iter().enumerate().find_map(|(place, &formula)| {
            let cases = disjuncts(terms, formula)?;
            let parts = terms.reachable_where(&[formula], |it| terms.sort(it) == Sort::Bool);
            let defines = |part: Term| {
                let equation = self.equation(terms, part);
                equation
                    .is_some_and(|it| terms.sort(it.0) != Sort::Bool || terms.op(part) == Op::Eq)
            };
            parts.into_iter().any(defines).then_some((place, cases))
        })?;
        let case = |parts: Vec<Term>| {
            let mut transition = self.clone();
            transition.guard.splice(place..=place, parts);
            transition.guard = conjuncts(terms, &transition.guard);
            transition
        };
        Some(cases.into_iter().map(case).collect())
    }
}

/// The conjunctions whose disjunction a formula is, if there are several.
fn disjuncts(terms: &mut Terms, formula: Term) -> Option<Vec<Vec<Term>>> {
    match (terms.op(formula), terms.arguments(formula).to_vec().as_slice()) {
        (Op::Or, cases) => Some(cases.iter().map(|&it| vec![it]).collect()),
        (Op::Ite, &[test, then, otherwise]) => {
            Some(vec![vec![test, then], vec![terms.build(Op::Not, &[test]), otherwise]])
        }
        (Op::Not, &[negated]) if terms.op(negated) == Op::And => {
            let parts = terms.arguments(negated).to_vec();
            Some(parts.into_iter().map(|it| vec![terms.build(Op::Not, &[it])]).collect())
        }
        _ => None,
    }
}
