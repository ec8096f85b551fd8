//! The real run of a graph as polynomials, which show what different expressions have in common.

use crate::graph::{Graph, Node};
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

const MAX_PRODUCTS: usize = 4096;
const MAX_BITS: u64 = 4096;
const MAX_DEGREE: usize = 64;

/// By sorted list of unknowns, its coefficient.
pub type Polynomial = BTreeMap<Vec<usize>, BigRational>;

#[derive(Default)]
pub struct Ideals {
    /// By node.
    forms: Vec<Polynomial>,
    /// What is not a polynomial is an unknown, known by its operator and operands.
    unknowns: BTreeMap<(&'static str, Vec<Polynomial>, usize), usize>,
}

fn collect(terms: impl IntoIterator<Item = (Vec<usize>, BigRational)>) -> Polynomial {
    let mut sum = Polynomial::new();
    terms
        .into_iter()
        .for_each(|(unknowns, coefficient)| *sum.entry(unknowns).or_default() += coefficient);
    sum.retain(|_, coefficient| !coefficient.is_zero());
    sum
}

fn product(x: &Polynomial, y: &Polynomial) -> Option<Polynomial> {
    let degree = |form: &Polynomial| form.keys().map(Vec::len).max().unwrap_or(0);
    let terms =
        x.iter().flat_map(|left| y.iter().map(move |right| (left, right))).map(|(left, right)| {
            let mut unknowns = [&left.0[..], right.0].concat();
            unknowns.sort_unstable();
            (unknowns, left.1 * right.1)
        });
    (x.len() * y.len() <= MAX_PRODUCTS && degree(x) + degree(y) <= MAX_DEGREE)
        .then(|| collect(terms))
}

impl Ideals {
    /// The value of a node in the real run, if it is the same wherever it is defined.
    pub fn constant(&mut self, graph: &Graph, id: usize) -> Option<BigRational> {
        let form = self.of(graph, id);
        form.keys().all(Vec::is_empty).then(|| form.values().next().cloned().unwrap_or_default())
    }

    /// `x - y` as `offset + scale * shape`, where the shape has no constant and its first coefficient is 1.
    pub fn split(
        &mut self,
        graph: &Graph,
        x: usize,
        y: Option<usize>,
    ) -> Option<([BigRational; 2], Polynomial)> {
        let taken = y
            .map(|y| self.of(graph, y).clone())
            .into_iter()
            .flatten()
            .map(|term| (term.0, -term.1));
        let mut shape = collect(taken.chain(self.of(graph, x).clone()));
        let (offset, scale) =
            (shape.remove(&[][..]).unwrap_or_default(), shape.values().next()?.clone());
        shape.values_mut().for_each(|coefficient| *coefficient /= &scale);
        Some(([offset, scale], shape))
    }

    fn of(&mut self, graph: &Graph, id: usize) -> &Polynomial {
        while self.forms.len() <= id {
            let next = self.forms.len();
            let form = self.form(graph, graph.nodes[next]).filter(|form| {
                form.len() <= MAX_PRODUCTS / 8
                    && form.values().all(|it| it.numer().bits() + it.denom().bits() <= MAX_BITS)
            });
            let form = form.unwrap_or_else(|| self.unknown("node", &[], next));
            self.forms.push(form);
        }
        &self.forms[id]
    }

    fn unknown(&mut self, name: &'static str, operands: &[usize], tag: usize) -> Polynomial {
        let (key, count) = (
            (name, operands.iter().map(|&it| self.forms[it].clone()).collect(), tag),
            self.unknowns.len(),
        );
        [(vec![*self.unknowns.entry(key).or_insert(count)], BigRational::one())].into()
    }

    fn form(&mut self, graph: &Graph, node: Node) -> Option<Polynomial> {
        Some(match node {
            Node::Constant(index) if graph.constants[index].radius.is_zero() => {
                collect([(Vec::new(), graph.constants[index].values[0].clone())])
            }
            Node::Round(x, ..) => self.forms[x].clone(),
            Node::Neg(x) => self.forms[x].iter().map(|term| (term.0.clone(), -term.1)).collect(),
            Node::Add(x, y) => {
                collect(self.forms[x].clone().into_iter().chain(self.forms[y].clone()))
            }
            Node::Mul(x, y) => product(&self.forms[x], &self.forms[y])?,
            Node::Div(x, y) => {
                let inverse = match self.constant(graph, y).filter(|divisor| !divisor.is_zero()) {
                    Some(divisor) => collect([(Vec::new(), divisor.recip())]),
                    None => self.unknown("inverse", &[y], 0),
                };
                product(&self.forms[x], &inverse)?
            }
            Node::Abs(x) => self.unknown("abs", &[x], 0),
            _ => return None,
        })
    }
}
