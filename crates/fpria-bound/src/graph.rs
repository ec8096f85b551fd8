//! A computation as exact operations and explicit roundings. It has two runs: the real one, in which
//! a rounding does nothing, and the float one.

use crate::cycle::Cycle;
use crate::node::{Id, Input, Node, Runs};
use crate::places::Places;
use crate::ratio::{are_equal, around, bits, gap, round, truth};
use fpria_float::{Format, compare_ratios};
use fpria_real::{Function, Interval, Real};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// Constants are folded while they have at most this many bits, or the fewer in a hurry.
const MAX_FOLDED_BITS: u64 = 4096;
const MAX_HURRIED_BITS: u64 = 256;

/// All the constants may have this many bits. Long ones are folded until half of them are used.
pub const MAX_CONSTANT_BITS: u64 = 1 << 30;

#[derive(Debug)]
pub struct Constant {
    pub values: Runs<BigRational>,
    /// How far an irrational number may be from its values.
    pub radius: BigRational,
    /// The same, to either side of zero.
    pub slack: Interval,
    pub bounds: Runs<Interval>,
    pub error: Interval,
    /// If the float run's value is a binary fraction: the exponent of its lowest bit, and its length.
    pub digits: Option<(i64, u64)>,
}

#[derive(Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub constants: Vec<Constant>,
    pub inputs: Vec<Input>,
    pub cycles: Vec<Cycle>,
    /// Only short constants are folded, because time is short.
    pub is_hurried: bool,
    constant_bits: u64,
    places: Places,
    /// By a hash of its values, a constant. Two that collide are just not shared.
    numbers: FxHashMap<u64, Id>,
}

fn digits(value: &BigRational) -> Option<(i64, u64)> {
    let (above, below) = (value.numer().trailing_zeros()?, value.denom().trailing_zeros()?);
    (value.denom().bits() == below + 1)
        .then(|| (above as i64 - below as i64, value.numer().bits() - above))
}

impl Graph {
    pub fn input(&mut self, kind: Input) -> Id {
        self.inputs.push(kind);
        self.add(Node::Input(self.inputs.len() - 1))
    }

    pub fn number(&mut self, value: BigRational) -> Id {
        self.constant([value.clone(), value], BigRational::zero())
    }

    pub fn constant(&mut self, values: Runs<BigRational>, radius: BigRational) -> Id {
        // The hash of a ratio itself recurses as deep as it is long.
        let parts = [&values[0], &values[1], &radius];
        let key = FxBuildHasher.hash_one(parts.map(|it| (it.numer(), it.denom())));
        if let Some(&known) = self.numbers.get(&key)
            && let Node::Constant(index) = self.nodes[known]
            && let Constant { values: [real, float], radius, .. } = &self.constants[index]
            && [real, float, radius].into_iter().zip(parts).all(|(x, y)| are_equal(x, y))
        {
            return known;
        }
        self.constant_bits += bits(&values[0]) + bits(&values[1]);
        let (slack, real) = (Interval::within(around(&radius).high), around(&values[0]));
        let (float, error) = match are_equal(&values[0], &values[1]) {
            true => (real, Interval::ZERO),
            false => (around(&values[1]), around(&gap(&values[1], &values[0]))),
        };
        self.constants.push(Constant {
            bounds: [real + slack, float + slack],
            error,
            digits: digits(&values[1]).filter(|_| radius.is_zero()),
            values,
            slack,
            radius,
        });
        self.nodes.push(Node::Constant(self.constants.len() - 1));
        self.numbers.insert(key, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    pub fn truth(&mut self, holds: bool) -> Id {
        self.number(truth(holds))
    }

    /// Whether its builder must stop, because the constants take too much memory.
    pub fn is_full(&self) -> bool {
        self.constant_bits > MAX_CONSTANT_BITS
    }

    /// Frees what only serves to share nodes, once no more will be added.
    pub fn close(&mut self) {
        (self.places, self.numbers) = Default::default();
    }

    /// The values of a node that is a rational constant.
    pub fn known(&self, id: Id) -> Option<&Runs<BigRational>> {
        let Node::Constant(index) = self.nodes[id] else { return None };
        Some(&self.constants[index]).filter(|it| it.radius.is_zero()).map(|it| &it.values)
    }

    /// Which input the node is, if it is one.
    pub fn input_at(&self, id: Id) -> Option<usize> {
        if let Node::Input(index) = self.nodes[id] { Some(index) } else { None }
    }

    /// The node that this operation has given, if it was ever added.
    pub fn find(&self, node: Node) -> Option<Id> {
        self.places.get(&self.nodes, node)
    }

    /// Equal nodes are shared, and so have one rounding error.
    pub fn add(&mut self, node: Node) -> Id {
        let node = match node {
            Node::Add(x, y) => Node::Add(x.min(y), x.max(y)),
            Node::Mul(x, y) => Node::Mul(x.min(y), x.max(y)),
            _ => node,
        };
        if let Some(known) = self.find(node) {
            return known;
        }
        let id = match self.fold(node, 0).and_then(|real| Some([real, self.fold(node, 1)?])) {
            Some(values) => self.constant(values, BigRational::zero()),
            None => self.simplified(node).unwrap_or_else(|| {
                self.nodes.push(node);
                self.nodes.len() - 1
            }),
        };
        self.places.insert(&self.nodes, node, id);
        id
    }

    fn simplified(&mut self, node: Node) -> Option<Id> {
        let agreed =
            |id: Id| self.known(id).filter(|it| are_equal(&it[0], &it[1])).map(|it| &it[0]);
        let is_zero = |id: Id| agreed(id).is_some_and(Zero::is_zero);
        match node {
            Node::Add(zero, x) | Node::Add(x, zero) if is_zero(zero) => Some(x),
            Node::Round(x, format, _) => self.format_of(x)?.fits_in(format).then_some(x),
            Node::Div(x, y) => {
                let inverse = self.number(agreed(y).filter(|it| !it.is_zero())?.recip());
                Some(self.add(Node::Mul(x, inverse)))
            }
            Node::If(test, x, y) => Some(if agreed(test)?.is_one() { x } else { y }),
            Node::Neg(x) => match self.nodes[x] {
                Node::Neg(inner) => Some(inner),
                _ => None,
            },
            _ => None,
        }
    }

    /// A format that the float run's value is plainly in.
    fn format_of(&self, id: Id) -> Option<Format> {
        let bare = |&id: &Id| {
            if let Node::Neg(x) | Node::Abs(x) = self.nodes[id] { Some(x) } else { None }
        };
        match self.nodes[std::iter::successors(Some(id), bare).take(4).last()?] {
            Node::Round(_, format, _) | Node::Library(_, format, _) => Some(format),
            Node::Input(index) => {
                if let Input::Float(format) = self.inputs[index] {
                    Some(format)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    pub fn min(&mut self, x: Id, y: Id) -> Id {
        let [x, y] = [x, y].map(|it| self.add(Node::Neg(it)));
        let larger = self.add(Node::Max(x, y));
        self.add(Node::Neg(larger))
    }

    pub fn difference(&mut self, x: Id, y: Id) -> Id {
        let negated = self.add(Node::Neg(y));
        self.add(Node::Add(x, negated))
    }

    /// A node that is one thing in the real run, and another in the float run.
    pub fn by_run(&mut self, [real, float]: Runs<Id>) -> Id {
        if real == float {
            return real;
        }
        let is_real = self.constant([truth(true), truth(false)], BigRational::zero());
        self.add(Node::If(is_real, real, float))
    }

    fn fold(&self, node: Node, run: usize) -> Option<BigRational> {
        let is_thrifty = self.is_hurried || self.constant_bits > MAX_CONSTANT_BITS / 2;
        let most = if is_thrifty { MAX_HURRIED_BITS } else { MAX_FOLDED_BITS };
        let of = |id: Id| self.known(id).map(|it| &it[run]).filter(|it| bits(it) <= 4 * most);
        let value = match node {
            Node::Input(_) | Node::Constant(_) | Node::Fail(..) | Node::Against(..) => return None,
            Node::Carried(_) | Node::Cycle(_) | Node::Final(..) => return None,
            Node::Sqrt(x) => Function::Sqrt.exactly(&[of(x)?])?,
            // At any other argument a library may be off, even if the true value is a float.
            Node::Call(function, x, y) => {
                let (x, y) = (of(x)?, of(y)?);
                let is_anchor =
                    function.anchor().is_some_and(|it| are_equal(x, &BigInt::from(it.0).into()));
                (is_anchor || (function == Function::Pow && x.is_zero()))
                    .then(|| function.exactly(&[x, y][..function.arity()]))??
            }
            Node::Whole(x, mode) => Real::Exact(of(x)?.clone()).whole(mode)?.into(),
            Node::IsNegative(x) => truth(of(x).filter(|it| !it.is_zero())?.is_negative()),
            Node::Neg(x) => -of(x)?,
            Node::Abs(x) => of(x)?.abs(),
            Node::Add(x, y) => of(x)? + of(y)?,
            Node::Mul(x, y) => of(x)? * of(y)?,
            Node::Div(x, y) => of(x)? / of(y).filter(|divisor| !divisor.is_zero())?,
            Node::Max(x, y) | Node::Guard(x, y) => {
                std::cmp::max_by(of(x)?, of(y)?, |x, y| compare_ratios(x, y)).clone()
            }
            Node::Below(x, y) => truth(compare_ratios(of(x)?, of(y)?).is_lt()),
            Node::If(test, x, y) => of(if of(test)?.is_one() { x } else { y })?.clone(),
            Node::Round(x, ..) if run == 0 => of(x)?.clone(),
            Node::Library(x, ..) => of(x)?.clone(),
            Node::Round(x, format, mode) | Node::RoundBoth(x, format, mode) => {
                round(of(x)?, format, mode)?
            }
        };
        (bits(&value) <= most).then_some(value)
    }

    /// The comparisons that hold wherever each condition has its truth value: the smaller side, the
    /// larger, and whether it is strict. They hold in each run of which the conditions do.
    pub fn comparisons(&self, mut pending: Vec<(Id, bool)>) -> Vec<(Id, Id, bool)> {
        let is = |id: Id, truth: bool| {
            self.known(id).is_some_and(|it| it.iter().all(|it| it.is_zero() != truth))
        };
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some((id, truth)) = pending.pop() {
            match self.nodes[id] {
                _ if !seen.insert((id, truth)) => {}
                Node::If(test, x, y) if is(y, !truth) => pending.extend([(test, true), (x, truth)]),
                Node::If(test, x, y) if is(x, !truth) => {
                    pending.extend([(test, false), (y, truth)])
                }
                Node::Below(x, y) => found.push(if truth { (x, y, true) } else { (y, x, false) }),
                _ => {}
            }
        }
        found
    }

    /// The nodes that must be evaluated before this one. Those of a loop's turn are its own business.
    pub fn operands(&self, id: Id) -> impl Iterator<Item = Id> {
        let node = self.nodes[id];
        let fixed = if let Node::Cycle(index) = node { &self.cycles[index].fixed[..] } else { &[] };
        node.operands().chain(fixed.iter().copied())
    }

    /// These nodes, each loop among them after the nodes of its turn.
    pub fn with_turns(&self, ids: impl Iterator<Item = Id>, visit: &mut dyn FnMut(Id)) {
        for id in ids {
            if let Node::Cycle(index) = self.nodes[id] {
                self.with_turns(self.cycles[index].turn(), visit);
            }
            visit(id);
        }
    }

    /// The nodes that the roots depend on, in order.
    pub fn cone(&self, roots: &[Id]) -> Vec<Id> {
        let mut is_needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| is_needed[root] = true);
        for id in (0..self.nodes.len()).rev() {
            if is_needed[id] {
                self.operands(id).for_each(|operand| is_needed[operand] = true);
            }
        }
        (0..self.nodes.len()).filter(|&id| is_needed[id]).collect()
    }
}
