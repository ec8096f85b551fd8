//! Arrays, whose elements are nodes like any other.

use super::Lowerer;
use crate::fpcore::operators::relate;
use crate::fpcore::properties::Context;
use crate::fpcore::value::Value;
use crate::node::{Id, Node, Trouble};
use fpria_smtlib::{Error, Expr};

/// An array has at most this many dimensions.
const MAX_DIMENSIONS: usize = 32;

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
    pub fn element(
        &mut self,
        expr: Expr<'a>,
        elements: &[Value],
        index: Id,
    ) -> Result<Value, Error> {
        if let Some(element) = self.builder.natural(index).and_then(|it| elements.get(it)) {
            return Ok(element.clone());
        }
        let missing = self.builder.fail(Trouble::Index, expr);
        let mut chosen = elements[0].zip(&elements[0], &mut |_| missing);
        for (place, element) in elements.iter().enumerate().rev() {
            self.builder.charge(expr, element.weight())?;
            let (place, graph) = (self.builder.whole(place), &mut self.builder.graph);
            let is_here = relate(graph, "==", index, place);
            chosen = chosen.and_then(|rest| {
                element.zip(&rest, &mut |[x, y]| graph.add(Node::If(is_here, x, y)))
            });
        }
        self.builder.attribute(expr);
        chosen.ok_or_else(|| {
            expr.error("the elements of this array are of different kinds or shapes")
        })
    }
}
