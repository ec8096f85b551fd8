//! A computation as exact operations and explicit roundings. It has two runs: the real one, in which
//! a rounding does nothing, and the float one.

use crate::interval::Interval;
use fpria_float::{Float, Format, RoundingMode};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

/// Constants are folded while they have at most this many bits.
const MAX_CONSTANT_BITS: u64 = 4096;

/// A node's place. Its operands come before it.
pub type Id = usize;

/// Something in the real run, and in the float run.
pub type Runs<T> = [T; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Input(usize),
    Constant(usize),
    Neg(Id),
    Add(Id, Id),
    Mul(Id, Id),
    Div(Id, Id),
    Sqrt(Id),
    Max(Id, Id),
    Abs(Id),
    Round(Id, Format, RoundingMode),
    /// Truth values are the numbers 0 and 1.
    Below(Id, Id),
    If(Id, Id, Id),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (operands, count) = match self {
            Self::Input(_) | Self::Constant(_) => ([0; 3], 0),
            Self::Neg(x) | Self::Sqrt(x) | Self::Abs(x) | Self::Round(x, ..) => ([x; 3], 1),
            Self::Add(x, y)
            | Self::Mul(x, y)
            | Self::Div(x, y)
            | Self::Max(x, y)
            | Self::Below(x, y) => ([x, y, y], 2),
            Self::If(test, x, y) => ([test, x, y], 3),
        };
        operands.into_iter().take(count)
    }
}

#[derive(Debug)]
pub struct Constant {
    pub values: Runs<BigRational>,
    /// How far an irrational number may be from its values.
    pub radius: BigRational,
    pub bounds: Runs<Interval>,
    pub error: Interval,
    /// If the float run's value is a binary fraction: the exponent of its lowest bit, and its length.
    pub digits: Option<(i64, u64)>,
}

#[derive(Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub constants: Vec<Constant>,
    /// The format of each input, or `None` for a real.
    pub inputs: Vec<Option<Format>>,
    places: FxHashMap<Node, Id>,
    numbers: FxHashMap<(Runs<BigRational>, BigRational), Id>,
}

fn digits(value: &BigRational) -> Option<(i64, u64)> {
    let (above, below) = (value.numer().trailing_zeros()?, value.denom().trailing_zeros()?);
    (value.denom().bits() == below + 1)
        .then(|| (above as i64 - below as i64, value.numer().bits() - above))
}

pub fn truth(holds: bool) -> BigRational {
    BigRational::from_integer(u8::from(holds).into())
}

impl Graph {
    pub fn input(&mut self, format: Option<Format>) -> Id {
        self.inputs.push(format);
        self.add(Node::Input(self.inputs.len() - 1))
    }

    pub fn number(&mut self, value: BigRational) -> Id {
        self.constant([value.clone(), value], BigRational::zero())
    }

    pub fn constant(&mut self, values: Runs<BigRational>, radius: BigRational) -> Id {
        let key = (values, radius);
        if let Some(&known) = self.numbers.get(&key) {
            return known;
        }
        let (values, radius) = key.clone();
        let slack = Interval::within(Interval::around(&radius).high);
        self.constants.push(Constant {
            bounds: values.each_ref().map(|value| Interval::around(value) + slack),
            error: Interval::around(&(&values[1] - &values[0])),
            digits: digits(&values[1]).filter(|_| radius.is_zero()),
            values,
            radius,
        });
        self.nodes.push(Node::Constant(self.constants.len() - 1));
        self.numbers.insert(key, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    /// The values of a node that is a rational constant.
    pub fn known(&self, id: Id) -> Option<&Runs<BigRational>> {
        let Node::Constant(index) = self.nodes[id] else { return None };
        Some(&self.constants[index]).filter(|it| it.radius.is_zero()).map(|it| &it.values)
    }

    /// Equal nodes are shared, and so have one rounding error.
    pub fn add(&mut self, node: Node) -> Id {
        if let [Some(real), Some(float)] = [0, 1].map(|run| self.fold(node, run)) {
            return self.constant([real, float], BigRational::zero());
        }
        let agreed =
            |id: Id| self.known(id).filter(|[real, float]| real == float).map(|it| it[0].clone());
        let node = match node {
            Node::Add(x, y) => Node::Add(x.min(y), x.max(y)),
            Node::Mul(x, y) => Node::Mul(x.min(y), x.max(y)),
            Node::Div(x, y) => match agreed(y).filter(|divisor| !divisor.is_zero()) {
                Some(divisor) => Node::Mul(x, self.number(divisor.recip())),
                None => node,
            },
            Node::If(test, x, y) => match agreed(test) {
                Some(truth) => return if truth.is_one() { x } else { y },
                None => node,
            },
            Node::Neg(x) => match self.nodes[x] {
                Node::Neg(inner) => return inner,
                _ => node,
            },
            _ => node,
        };
        *self.places.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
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

    fn fold(&self, node: Node, run: usize) -> Option<BigRational> {
        let of = |id: Id| self.known(id).map(|values| &values[run]);
        let value = match node {
            Node::Input(_) | Node::Constant(_) | Node::Sqrt(_) => return None,
            Node::Neg(x) => -of(x)?,
            Node::Abs(x) => of(x)?.abs(),
            Node::Add(x, y) => of(x)? + of(y)?,
            Node::Mul(x, y) => of(x)? * of(y)?,
            Node::Div(x, y) => of(x)? / of(y).filter(|divisor| !divisor.is_zero())?,
            Node::Max(x, y) => {
                if (of(y)? - of(x)?).is_positive() { of(y)? } else { of(x)? }.clone()
            }
            Node::Below(x, y) => truth((of(y)? - of(x)?).is_positive()),
            Node::If(test, x, y) => of(if of(test)?.is_one() { x } else { y })?.clone(),
            Node::Round(x, ..) if run == 0 => of(x)?.clone(),
            Node::Round(x, format, mode) => round(of(x)?, format, mode)?,
        };
        (value.numer().bits() + value.denom().bits() <= MAX_CONSTANT_BITS).then_some(value)
    }

    /// The nodes that the roots depend on, in order.
    pub fn cone(&self, roots: &[Id]) -> Vec<Id> {
        let mut is_needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| is_needed[root] = true);
        for id in (0..self.nodes.len()).rev() {
            if is_needed[id] {
                self.nodes[id].operands().for_each(|operand| is_needed[operand] = true);
            }
        }
        (0..self.nodes.len()).filter(|&id| is_needed[id]).collect()
    }
}

/// The rounded value, or `None` on overflow, which a directed mode may turn into the largest float.
pub fn round(value: &BigRational, format: Format, mode: RoundingMode) -> Option<BigRational> {
    let rounded = Float::from_rational(format, mode, value);
    let result = rounded.to_rational()?;
    let is_clamped =
        rounded.is_largest() && !mode.is_nearest() && (value.abs() - result.abs()).is_positive();
    (!is_clamped).then_some(result)
}

/// A graph's result, over the inputs within a box at which some conditions hold.
pub struct Subject<'a> {
    pub graph: &'a Graph,
    pub result: Id,
    pub conditions: &'a [Id],
    /// The nodes that matter, in order.
    pub order: Vec<Id>,
    /// For some of the first nodes, bounds on the real run that hold wherever the conditions do.
    pub limits: Vec<Option<Interval>>,
}

impl<'a> Subject<'a> {
    pub fn new(graph: &'a Graph, result: Id, conditions: &'a [Id]) -> Self {
        Self {
            graph,
            result,
            conditions,
            limits: Vec::new(),
            order: graph.cone(&[conditions, &[result]].concat()),
        }
    }
}

/// What can keep a result from having a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trouble {
    /// A result is beyond the largest float of its format.
    Overflow,
    /// A divisor is zero.
    DivisionByZero,
    /// The square root of a negative number is NaN.
    NaN,
    /// The program has no value over the reals, though it has one in floats.
    NoRealValue,
}

impl std::fmt::Display for Trouble {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Overflow => "overflow",
            Self::DivisionByZero => "division by zero",
            Self::NaN => "NaN",
            Self::NoRealValue => "no value over the reals",
        })
    }
}

/// A trouble, and the node where it arises.
pub type Fault = (Trouble, Id);
