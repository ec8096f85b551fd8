//! One clause as a step from a state and inputs to the next state.

use fpria_ast::{Class, Op, Sort, Term, TermMap, Terms, conjuncts, dependency_order};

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
    pub fn define_inputs(&mut self, terms: &mut Terms) -> bool {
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
    pub fn cases(&self, terms: &mut Terms) -> Option<Vec<Self>> {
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
