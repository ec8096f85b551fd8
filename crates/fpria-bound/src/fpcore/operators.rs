//! FPCore's operators on numbers, as nodes.

use crate::graph::Graph;
use crate::node::{Id, Node, Trouble};
use fpria_float::RoundingMode::{self, *};
use fpria_float::{Float, Format};
use fpria_real::Function;
use num_rational::BigRational;
use num_traits::Zero;

pub const COMPARISONS: &[&str] = &["<", ">", "<=", ">=", "==", "!="];
pub const TESTS: &[&str] = &["isfinite", "isinf", "isnan", "isnormal", "signbit"];

#[rustfmt::skip]
pub const ARITHMETIC: &[&str] = &[
    "+", "-", "*", "/", "sqrt", "fabs", "fma", "fmin", "fmax", "cast", "fdim", "copysign", "fmod",
    "remainder", "ceil", "floor", "trunc", "round", "nearbyint",
];

/// The function of this name, if IEEE 754 leaves its rounding to a library.
pub fn library_function(name: &str) -> Option<Function> {
    Function::from_name(name).filter(|it| !matches!(it, Function::Pi | Function::Sqrt))
}

/// The exact result, or `None` if the operator does not take so many operands.
pub fn operate(graph: &mut Graph, name: &str, operands: &[Id], mode: RoundingMode) -> Option<Id> {
    let node = match (name, operands) {
        ("cast", &[x]) => return Some(x),
        ("-", &[x, y]) => return Some(graph.difference(x, y)),
        ("fmin" | "fmax", &[x, y]) => {
            let neutral = Some(name == "fmax");
            match [x, y].map(|it| infinity(graph, it) == neutral) {
                [true, _] => return Some(y),
                [_, true] => return Some(x),
                _ if name == "fmin" => return Some(graph.min(x, y)),
                _ => Node::Max(x, y),
            }
        }
        ("-", &[x]) => Node::Neg(x),
        ("+", &[x, y]) => Node::Add(x, y),
        ("*", &[x, y]) => Node::Mul(x, y),
        ("/", &[x, y]) => Node::Div(x, y),
        ("sqrt", &[x]) => Node::Sqrt(x),
        ("fabs", &[x]) => Node::Abs(x),
        ("fma", &[x, y, z]) => Node::Add(graph.add(Node::Mul(x, y)), z),
        ("fdim", &[x, y]) => Node::Max(graph.difference(x, y), graph.number(BigRational::zero())),
        ("copysign", &[x, y]) => {
            let size = graph.add(Node::Abs(x));
            Node::If(graph.add(Node::IsNegative(y)), graph.add(Node::Neg(size)), size)
        }
        ("fmod", &[x, y]) => return Some(remainder(graph, x, y, TowardZero)),
        ("remainder", &[x, y]) => return Some(remainder(graph, x, y, NearestEven)),
        ("ceil", &[x]) => Node::Whole(x, TowardPositive),
        ("floor", &[x]) => Node::Whole(x, TowardNegative),
        ("trunc", &[x]) => Node::Whole(x, TowardZero),
        ("round", &[x]) => Node::Whole(x, NearestAway),
        ("nearbyint", &[x]) => Node::Whole(x, mode),
        _ => return None,
    };
    Some(graph.add(node))
}

/// `x` less a whole multiple of `y`, between ends that it never passes but that ranges would miss.
fn remainder(graph: &mut Graph, x: Id, y: Id, mode: RoundingMode) -> Id {
    let quotient = graph.add(Node::Div(x, y));
    let count = graph.add(Node::Whole(quotient, mode));
    let multiple = graph.add(Node::Mul(count, y));
    let (rest, mut size) = (graph.difference(x, multiple), graph.add(Node::Abs(y)));
    if mode == NearestEven {
        let half = graph.number(fpria_float::power_of_two(-1));
        size = graph.add(Node::Mul(size, half));
    }
    let (mut floor, mut ceiling) = (graph.add(Node::Neg(size)), size);
    if mode == TowardZero {
        let zero = graph.number(BigRational::zero());
        let (below, above) = (graph.min(x, zero), graph.add(Node::Max(x, zero)));
        (floor, ceiling) = (graph.add(Node::Max(floor, below)), graph.min(ceiling, above));
    }
    let raised = graph.add(Node::Max(rest, floor));
    graph.min(raised, ceiling)
}

/// Whether the node is negative, if it is the constant `INFINITY` or its negation.
pub fn infinity(graph: &Graph, id: Id) -> Option<bool> {
    let is_infinite = |id: Id| matches!(graph.nodes[id], Node::Fail(Trouble::Infinity, _));
    if let Node::Neg(x) = graph.nodes[id] {
        is_infinite(x).then_some(true)
    } else {
        is_infinite(id).then_some(false)
    }
}

/// True, but like `x` it has no value where that has none.
fn is_finite(graph: &mut Graph, x: Id) -> Id {
    let [zero, one] = [false, true].map(|it| graph.truth(it));
    let nothing = graph.add(Node::Mul(zero, x));
    graph.add(Node::Below(nothing, one))
}

/// A test of one number's class. Over the reals, every number but zero is normal.
pub fn classify(graph: &mut Graph, name: &str, x: Id, format: Option<Format>) -> Id {
    match (name, infinity(graph, x)) {
        ("signbit", Some(is_negative)) => graph.truth(is_negative),
        (_, Some(_)) => graph.truth(name == "isinf"),
        ("signbit", _) => graph.add(Node::IsNegative(x)),
        ("isnormal", _) => {
            let least = format.and_then(|it| Float::smallest_normal(it).to_rational());
            let (order, size) = (if least.is_some() { ">=" } else { ">" }, graph.add(Node::Abs(x)));
            let least = graph.number(least.unwrap_or_default());
            relate(graph, order, size, least)
        }
        _ => {
            let holds = is_finite(graph, x);
            if name == "isfinite" { holds } else { not(graph, holds) }
        }
    }
}

fn below(graph: &mut Graph, x: Id, y: Id) -> Id {
    let (finite, holds) = match [x, y].map(|it| infinity(graph, it)) {
        [None, None] => return graph.add(Node::Below(x, y)),
        [Some(first), Some(second)] => return graph.truth(first && !second),
        [Some(is_negative), None] => (y, is_negative),
        [None, Some(is_negative)] => (x, !is_negative),
    };
    let is_finite = is_finite(graph, finite);
    if holds { is_finite } else { not(graph, is_finite) }
}

/// One of [`COMPARISONS`].
pub fn relate(graph: &mut Graph, name: &str, x: Id, y: Id) -> Id {
    let (strict, is_negated) = match name {
        "<" | ">=" => (below(graph, x, y), name == ">="),
        ">" | "<=" => (below(graph, y, x), name == "<="),
        _ => {
            let sides = [below(graph, x, y), below(graph, y, x)];
            (connect(graph, false, &sides), name == "==")
        }
    };
    if is_negated { not(graph, strict) } else { strict }
}

pub fn compare(graph: &mut Graph, name: &str, operands: &[Id]) -> Option<Id> {
    // `!=` relates every pair, and the others relate neighbours.
    let (count, reach) = (operands.len(), if name == "!=" { operands.len() } else { 2 });
    let pairs = (0..count)
        .flat_map(|i| (i + 1..count.min(i + reach)).map(move |j| (operands[i], operands[j])));
    let parts =
        Vec::from_iter(pairs.take_while(|_| reach <= 100).map(|(x, y)| relate(graph, name, x, y)));
    (!parts.is_empty()).then(|| connect(graph, true, &parts))
}

pub fn not(graph: &mut Graph, test: Id) -> Id {
    let [no, yes] = [false, true].map(|it| graph.truth(it));
    graph.add(Node::If(test, no, yes))
}

pub fn connect(graph: &mut Graph, is_and: bool, parts: &[Id]) -> Id {
    let [neutral, decisive] = [is_and, !is_and].map(|it| graph.truth(it));
    let join = |rest, test| {
        graph.add(if is_and {
            Node::If(test, rest, decisive)
        } else {
            Node::If(test, decisive, rest)
        })
    };
    parts.iter().rev().copied().reduce(join).unwrap_or(neutral)
}
