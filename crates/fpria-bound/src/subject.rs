//! What is bounded, and what can keep it from having a bound.

use crate::graph::{Graph, Id};
use fpria_real::Interval;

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
    /// The program, or its `:spec`, has no value over the reals, though there is one in floats.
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
