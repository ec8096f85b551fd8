//! The real run of a graph as polynomials, which show what different expressions have in common.
//!
//! A node may always count as an unknown of its own. That is what happens past each limit.

use crate::graph::Graph;
use crate::node::{Id, Node};
use crate::ratio::bits;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::BTreeMap;
use std::rc::Rc;

const MAX_PRODUCTS: usize = 4096;
const MAX_TERMS: usize = 512;
const MAX_BITS: u64 = 4096;
const MAX_DEGREE: usize = 64;

/// No polynomial is expanded once those that are kept take about this much.
const MAX_BYTES: usize = 128 << 20;

/// A sorted list of unknowns, and its coefficient.
type Monomial = (Vec<usize>, BigRational);

/// A polynomial without its constant, in order.
pub type Shape = Rc<[Monomial]>;

/// A polynomial. Nodes that differ by a rounding or a constant share their shape.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Form {
    offset: BigRational,
    shape: Shape,
}

impl Form {
    fn monomials(&self) -> impl Iterator<Item = (&[usize], &BigRational)> {
        let constant = Some((&[][..], &self.offset)).filter(|it| !it.1.is_zero());
        constant.into_iter().chain(self.shape.iter().map(|it| (&it.0[..], &it.1)))
    }

    fn degree(&self) -> usize {
        self.shape.iter().map(|it| it.0.len()).max().unwrap_or(0)
    }

    /// About what it takes beside a shape that it shares.
    fn own_bytes(&self) -> usize {
        size_of::<Self>() + 64 + bits(&self.offset) as usize / 8
    }

    fn constant(offset: BigRational) -> Option<Self> {
        (bits(&offset) <= MAX_BITS).then(|| Self { offset, ..Self::default() })
    }

    fn unknown(id: Id) -> Self {
        Self { shape: [(vec![id], BigRational::one())].into(), ..Self::default() }
    }
}

pub struct Ideals<'a> {
    graph: &'a Graph,
    stop: &'a dyn Fn() -> bool,
    /// By node.
    forms: Vec<Form>,
    /// For an operator that gives no polynomial and its operands, the first such node.
    unknowns: BTreeMap<(&'static str, Vec<Form>), Id>,
    bytes: usize,
}

impl<'a> Ideals<'a> {
    /// Once `stop` holds, nothing more is found out.
    pub fn new(graph: &'a Graph, stop: &'a dyn Fn() -> bool) -> Self {
        Self { graph, stop, forms: Vec::new(), unknowns: BTreeMap::new(), bytes: 0 }
    }

    /// The value of a node in the real run, if it is the same wherever it is defined.
    pub fn constant(&mut self, id: Id) -> Option<BigRational> {
        self.of(id).filter(|form| form.shape.is_empty()).map(|form| form.offset)
    }

    /// `x - y` as `offset + scale * shape`, where the shape's first coefficient is 1.
    pub fn split(&mut self, x: Id, y: Option<Id>) -> Option<([BigRational; 2], Shape)> {
        let mut form = self.of(x).filter(|_| self.bytes <= MAX_BYTES)?;
        if let Some(y) = y {
            let taken = self.of(y)?;
            let negated = self.negation(&taken)?;
            form = self.sum(&form, &negated)?;
        }
        let scale = form.shape.first()?.1.clone();
        let scaled = form.shape.iter().map(|it| (it.0.clone(), &it.1 / &scale));
        let shape = self.collect(scaled)?.shape;
        Some(([form.offset, scale], shape))
    }

    fn of(&mut self, id: Id) -> Option<Form> {
        while self.forms.len() <= id && !(self.stop)() {
            let next = self.forms.len();
            let form = self.form(next).unwrap_or_else(|| Form::unknown(next));
            self.bytes += form.own_bytes();
            self.forms.push(form);
        }
        self.forms.get(id).cloned()
    }

    fn form(&mut self, id: Id) -> Option<Form> {
        let node = self.graph.nodes[id];
        if let Node::Round(x, ..) | Node::Library(x, ..) = node {
            return Some(self.forms[x].clone());
        } else if self.bytes > MAX_BYTES {
            return None;
        }
        let operands = Vec::from_iter(node.operands().map(|it| self.forms[it].clone()));
        match (node, &operands[..]) {
            (Node::Constant(_), _) => Form::constant(self.graph.known(id)?[0].clone()),
            (Node::Neg(_), [x]) => self.negation(x),
            (Node::Add(..), [x, y]) => self.sum(x, y),
            (Node::Mul(..), [x, y]) => self.product(x, y),
            (Node::Div(..), [x, y]) if y.shape.is_empty() && !y.offset.is_zero() => {
                self.product(x, &Form::constant(y.offset.recip())?)
            }
            (Node::Div(..), [x, y]) => {
                // The inverse is no node, so it takes a number beyond them all.
                let inverse = self.unknown("inverse", vec![y.clone()], self.graph.nodes.len() + id);
                self.product(x, &inverse)
            }
            (Node::Abs(_), _) => Some(self.unknown("abs", operands, id)),
            (Node::Sqrt(_), _) => Some(self.unknown("sqrt", operands, id)),
            (Node::Call(function, ..), _) => Some(self.unknown(function.name(), operands, id)),
            (Node::Max(..) | Node::Guard(..), _) => Some(self.unknown("max", operands, id)),
            (Node::Below(..), _) => Some(self.unknown("below", operands, id)),
            (Node::If(..), _) => Some(self.unknown("if", operands, id)),
            _ => None,
        }
    }

    fn unknown(&mut self, operator: &'static str, operands: Vec<Form>, fresh: Id) -> Form {
        self.bytes += operands.iter().map(Form::own_bytes).sum::<usize>();
        Form::unknown(*self.unknowns.entry((operator, operands)).or_insert(fresh))
    }

    fn negation(&mut self, x: &Form) -> Option<Form> {
        self.collect(x.monomials().map(|it| (it.0.to_vec(), -it.1)))
    }

    fn sum(&mut self, x: &Form, y: &Form) -> Option<Form> {
        if x.shape.is_empty() || y.shape.is_empty() {
            let shape = if x.shape.is_empty() { &y.shape } else { &x.shape }.clone();
            return Some(Form { shape, ..Form::constant(&x.offset + &y.offset)? });
        }
        self.collect(x.monomials().chain(y.monomials()).map(|it| (it.0.to_vec(), it.1.clone())))
    }

    fn product(&mut self, x: &Form, y: &Form) -> Option<Form> {
        let count = x.monomials().count() * y.monomials().count();
        if count > MAX_PRODUCTS || x.degree() + y.degree() > MAX_DEGREE {
            return None;
        }
        let pairs = x.monomials().flat_map(|left| y.monomials().map(move |right| (left, right)));
        self.collect(pairs.map(|(left, right)| {
            let mut unknowns = [left.0, right.0].concat();
            unknowns.sort_unstable();
            (unknowns, left.1 * right.1)
        }))
    }

    fn collect(&mut self, monomials: impl Iterator<Item = Monomial>) -> Option<Form> {
        let mut sum = BTreeMap::new();
        for (unknowns, part) in monomials {
            let total = sum.entry(unknowns).and_modify(|it| *it += &part).or_insert(part);
            if bits(total) > MAX_BITS || (self.stop)() {
                return None;
            }
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        let offset = sum.remove(&[][..]).unwrap_or_default();
        let shape = (sum.len() <= MAX_TERMS).then(|| Shape::from_iter(sum))?;
        // Each has three allocations.
        let size = |it: &Monomial| size_of_val(it) + 96 + 8 * it.0.len() + bits(&it.1) as usize / 8;
        self.bytes += shape.iter().map(size).sum::<usize>();
        Some(Form { offset, shape })
    }
}
