//! Arrays, whose elements are nodes like any other.

use super::Lowerer;
use crate::fpcore::operators::{connect, relate};
use crate::fpcore::properties::Context;
use crate::fpcore::value::Value;
use crate::graph::Graph;
use crate::node::{Id, Input, Node, Trouble};
use fpria_float::RoundingMode;
use fpria_smtlib::{Error, Expr};

/// An array has at most this many dimensions.
const MAX_DIMENSIONS: usize = 32;

/// How far below an index it is looked whether that is whole.
const MAX_WHOLE_DEPTH: u32 = 8;

impl<'a> Lowerer<'a> {
    pub(super) fn on_arrays(
        &mut self,
        expr: Expr<'a>,
        name: &str,
        operands: &[Expr<'a>],
        context: Context,
    ) -> Result<Value, Error> {
        if name == "array" {
            let elements = operands.iter().map(|&it| self.lower(it, context));
            let elements = elements.collect::<Result<_, _>>()?;
            return self.array(expr, &[operands.len()], elements);
        }
        let wrong_count =
            || expr.error(format!("`{name}` does not take {} operands", operands.len()));
        let (&first, rest) = operands.split_first().ok_or_else(wrong_count)?;
        let array = self.lower(first, context)?;
        let sizes = array.sizes();
        match (name, rest) {
            ("dim", []) => Ok(Value::Number(self.builder.whole(sizes.len()))),
            ("size", &[dimension]) => {
                let size = sizes.get(self.size(dimension, context)?);
                let size = size.ok_or_else(|| {
                    dimension.expected(&format!("a dimension below {}", sizes.len()))
                })?;
                Ok(Value::Number(self.builder.whole(*size)))
            }
            ("ref", [_, ..]) => rest.iter().try_fold(array, |array, &place| {
                let index = self.number(place, context)?;
                let elements = array.elements().filter(|it| !it.is_empty());
                self.element(
                    place,
                    elements.ok_or_else(|| {
                        place.error("there is no element for this index to choose")
                    })?,
                    index,
                )
            }),
            _ => Err(wrong_count()),
        }
    }

    /// An array of these sizes, whose elements must have one shape.
    pub fn array(
        &mut self,
        expr: Expr<'a>,
        sizes: &[usize],
        elements: Vec<Value>,
    ) -> Result<Value, Error> {
        let inner = elements.first().map(Value::sizes).unwrap_or_default();
        if sizes.len() + inner.len() > MAX_DIMENSIONS {
            return Err(
                expr.error(format!("this array passes the limit of {MAX_DIMENSIONS} dimensions"))
            );
        }
        // Elements may share their parts, but not once they are chosen among.
        self.builder.charge(
            expr,
            sizes.iter().chain(&inner).fold(1_usize, |all, &size| all.saturating_mul(size.max(1))),
        )?;
        let are_alike = elements.iter().all(|it| it.zip(&elements[0], &mut |ids| ids[0]).is_some());
        let array = Value::nest(sizes, &mut elements.into_iter()).filter(|_| are_alike);
        array.ok_or_else(|| {
            expr.error("the elements of this array are of different kinds or shapes")
        })
    }

    /// The element at an index. One that depends on an input chooses among all of them.
    fn element(&mut self, expr: Expr<'a>, elements: &[Value], index: Id) -> Result<Value, Error> {
        if let Some(element) = self.builder.natural(index).and_then(|it| elements.get(it)) {
            return Ok(element.clone());
        }
        let (chosen, missing) =
            (self.choose(expr, elements, index, 0)?, self.builder.fail(Trouble::Index, expr));
        let ends = [0, elements.len() - 1].map(|it| self.builder.whole(it));
        let graph = &mut self.builder.graph;
        let mut tests =
            vec![relate(graph, "<=", ends[0], index), relate(graph, "<=", index, ends[1])];
        if !is_whole(graph, index, MAX_WHOLE_DEPTH) {
            let floor = graph.add(Node::Whole(index, RoundingMode::TowardNegative));
            tests.push(relate(graph, "==", floor, index));
        }
        let is_there = connect(graph, true, &tests);
        let element = chosen.map(&mut |id| graph.add(Node::If(is_there, id, missing)));
        self.builder.attribute(expr);
        Ok(element)
    }

    /// The element at an index that is known to be one. The first has the index `first`.
    pub fn choose(
        &mut self,
        expr: Expr<'a>,
        elements: &[Value],
        index: Id,
        first: usize,
    ) -> Result<Value, Error> {
        let (lower, upper) = elements.split_at(elements.len() / 2);
        if lower.is_empty() {
            return Ok(upper[0].clone());
        }
        self.builder.charge(expr, upper[0].weight())?;
        let middle = first + lower.len();
        let halves =
            [self.choose(expr, lower, index, first)?, self.choose(expr, upper, index, middle)?];
        let (middle, graph) = (self.builder.whole(middle), &mut self.builder.graph);
        let is_lower = relate(graph, "<", index, middle);
        let chosen = halves[0].zip(&halves[1], &mut |[x, y]| graph.add(Node::If(is_lower, x, y)));
        self.builder.attribute(expr);
        chosen.ok_or_else(|| {
            expr.error("the elements of this array are of different kinds or shapes")
        })
    }
}

/// Whether the node is plainly a whole number in both runs.
fn is_whole(graph: &Graph, id: Id, depth: u32) -> bool {
    match graph.nodes[id] {
        Node::Input(index) => matches!(graph.inputs[index], Input::Whole),
        Node::Whole(..) => true,
        node @ (Node::Neg(_)
        | Node::Abs(_)
        | Node::Add(..)
        | Node::Mul(..)
        | Node::Max(..)
        | Node::Round(..)) => depth > 0 && node.operands().all(|it| is_whole(graph, it, depth - 1)),
        _ => graph.known(id).is_some_and(|runs| runs.iter().all(|it| it.is_integer())),
    }
}
