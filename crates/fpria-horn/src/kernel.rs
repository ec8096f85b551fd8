//! Some terms in a pool of their own, for the tape to evaluate.

use fpria_ast::{Class, Op, Problem, Term, TermMap, Terms};
use fpria_search::{Cell, Tape};

pub struct Kernel {
    problem: Problem,
    variables: Vec<Term>,
    outputs: Vec<Term>,
}

impl Kernel {
    pub fn new(source: &Terms, variables: &[Term], guard: &[Term], outputs: &[Term]) -> Self {
        let (mut all, roots) = (source.sibling(), [variables, guard, outputs].concat());
        let own = all.import(source, &roots);
        let mut images = TermMap::<Term>::default();
        for term in all.iter() {
            let image = match (all.op(term), all.arguments(term)) {
                // The tape has no quick step for these. It may take either zero.
                (op @ (Op::FpMin | Op::FpMax), &[x, y]) => {
                    let [x, y] = [images[&x], images[&y]];
                    let order = if op == Op::FpMin { [x, y] } else { [y, x] };
                    let reasons =
                        [all.build(Op::FpLt, &order), all.build(Op::FpIs(Class::NaN), &[y])];
                    let test = all.build(Op::Or, &reasons);
                    all.build(Op::Ite, &[test, x, y])
                }
                _ => all.rebuild(term, |it| images[&it]),
            };
            images.insert(term, image);
        }
        let mut terms = source.sibling();
        let copies = terms.import(&all, &Vec::from_iter(roots.iter().map(|it| images[&own[it]])));
        let [variables, guard, outputs] = [variables, guard, outputs]
            .map(|part| part.iter().map(|it| copies[&images[&own[it]]]).collect());
        Self { problem: Problem::unsimplified(terms, guard), variables, outputs }
    }

    pub fn start(&self) -> Machine<'_> {
        Machine { kernel: self, tape: Tape::new(&self.problem) }
    }
}

pub struct Machine<'a> {
    kernel: &'a Kernel,
    tape: Tape<'a, 1>,
}

impl Machine<'_> {
    /// Evaluates everything at these values of the variables, and returns whether the guard holds.
    pub fn run<'c>(&mut self, values: impl IntoIterator<Item = &'c Cell>) -> bool {
        for (&variable, value) in self.kernel.variables.iter().zip(values) {
            self.tape.set(variable, 0, value.clone());
        }
        self.tape.run_all();
        self.tape.satisfying_lanes().next().is_some()
    }

    /// The outputs of the latest run.
    pub fn outputs(&self) -> impl Iterator<Item = Cell> {
        self.kernel.outputs.iter().map(|&output| self.tape.get(output, 0))
    }

    /// About how far the guard was from holding in the latest run.
    pub fn distance(&self) -> f64 {
        let scores = self.kernel.problem.assertions.iter().map(|&it| self.tape.get(it, 0).number());
        scores.map(|score| (-score).max(0.0)).sum()
    }
}
