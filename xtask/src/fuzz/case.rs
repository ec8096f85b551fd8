//! A formula under test, what is known about it without any engine, and smaller versions of it.

use super::generate::{Generator, domain};
use fastrand::Rng;
use fpria_ast::{Model, Op, Printer, Sort, Term, TermMap, Terms, Value};
use fpria_float::Carrier;

#[derive(Clone)]
pub struct Case {
    pub terms: Terms,
    pub assertions: Vec<Term>,
    /// An assignment that may be a model.
    pub planted: Model,
}

impl Case {
    /// Most tiny cases that simplification alone decides are passed over. A large one is kept, as a
    /// test of the evaluator against the reference.
    pub fn generate(mut random: Rng, is_tiny: bool) -> Self {
        loop {
            let case = Self::draw(random.fork(), is_tiny);
            let simplified = fpria_ast::simplify(&case.terms, &case.assertions, &|| false);
            if !is_tiny
                || random.u8(..8) == 0
                || simplified.is_some_and(|(problem, _)| problem.variables().next().is_some())
            {
                return case;
            }
        }
    }

    /// Half of all cases are made to hold at corner values, with tight bounds around some terms
    /// there. An engine that loses that one model then says `unsat`, whatever the format.
    fn draw(random: Rng, is_tiny: bool) -> Self {
        let mut generator = Generator::new(random, is_tiny);
        let count = generator.random.usize(1..=4);
        let mut assertions: Vec<Term> =
            (0..count).map(|index| generator.term(Sort::Bool, 2 + index as u32 % 3)).collect();
        let planted = generator.assignment();
        let Generator { mut terms, mut random, .. } = generator;
        if let (true, Ok(values)) = (random.bool(), planted.evaluate_all(&terms, &assertions)) {
            let floats = terms
                .reachable(&assertions)
                .into_iter()
                .filter(|&each| terms.op(each) != Op::Constant);
            for term in floats.collect::<Vec<_>>() {
                let Some(value) = values[&term]
                    .as_float()
                    .filter(|_| random.u8(..3) == 0 || terms.op(term) == Op::Variable)
                else {
                    continue;
                };
                let mut bound = |sign: i64| {
                    terms.constant(if value.is_nan() {
                        value.clone()
                    } else {
                        value.step(value.format(), sign * [0, 0, 1, 3, 1000][random.usize(..5)])
                    })
                };
                let chain = [bound(-1), term, bound(1)];
                assertions.extend(terms.apply(Op::FpLeq, &chain));
            }
            for assertion in &mut assertions {
                if planted.evaluate(&terms, *assertion) == Ok(Value::Bool(false)) {
                    *assertion = terms.build(Op::Not, &[*assertion]);
                }
            }
        }
        Self { terms, assertions, planted }
    }

    pub fn script(&self) -> String {
        let mut script = String::new();
        Printer::default().assert(&self.terms, &self.assertions, &mut script);
        script
    }

    /// Whether there is a model, if the planted one or brute force can tell.
    pub fn is_satisfiable(&self) -> Option<bool> {
        if self.planted.satisfies(&self.terms, &self.assertions) {
            return Some(true);
        }
        let order = self.terms.reachable(&self.assertions);
        let variables = order.iter().filter(|&&each| self.terms.op(each) == Op::Variable);
        let domains: Vec<(Term, Vec<Value>)> = variables
            .map(|&each| Some((each, domain(self.terms.sort(each))?)))
            .collect::<Option<_>>()?;
        let points = Some(domains.iter().map(|each| each.1.len()).product::<usize>())
            .filter(|&points| points <= 5000)?;
        let (mut model, mut values) = (Model::default(), TermMap::default());
        for mut rest in 0..points {
            for (variable, domain) in &domains {
                model.set(*variable, domain[rest % domain.len()].clone());
                rest /= domain.len();
            }
            let holds = order.iter().all(|&term| {
                let value =
                    model.evaluate_step(&self.terms, term, &values).unwrap_or(Value::Bool(false));
                let fails = value == Value::Bool(false) && self.assertions.contains(&term);
                values.insert(term, value);
                !fails
            });
            if holds {
                return Some(true);
            }
        }
        // Only one choice of the unspecified results was tried.
        order.iter().all(|&term| self.terms.op(term).partial_arity().is_none()).then_some(false)
    }

    /// The case with an assertion left out, or with a term replaced by an argument or a constant.
    pub fn smaller(&self) -> Vec<Self> {
        let mut cases = Vec::new();
        for index in 0..self.assertions.len() {
            cases.push(self.clone());
            cases[index].assertions.remove(index);
        }
        for term in self
            .terms
            .reachable(&self.assertions)
            .into_iter()
            .rev()
            .filter(|&each| self.terms.op(each) != Op::Constant)
        {
            let mut base = self.clone();
            let constant = self
                .planted
                .evaluate(&self.terms, term)
                .ok()
                .map(|value| base.terms.constant(value));
            let arguments = self
                .terms
                .arguments(term)
                .iter()
                .copied()
                .filter(|&each| self.terms.sort(each) == self.terms.sort(term));
            cases.extend(
                arguments
                    .chain(constant)
                    .filter_map(|replacement| base.clone().replacing(term, replacement)),
            );
        }
        cases
    }

    fn replacing(mut self, old: Term, new: Term) -> Option<Self> {
        let mut images = TermMap::from_iter([(old, new)]);
        for term in self.terms.reachable_where(&self.assertions, |term| term > old) {
            let arguments: Vec<Term> = self
                .terms
                .arguments(term)
                .iter()
                .map(|each| *images.get(each).unwrap_or(each))
                .collect();
            if !arguments.is_empty() {
                images.insert(term, self.terms.apply(self.terms.op(term), &arguments).ok()?);
            }
        }
        self.assertions.iter_mut().for_each(|each| *each = *images.get(each).unwrap_or(each));
        Some(self)
    }
}
