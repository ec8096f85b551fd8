//! `while`, which is unrolled as long as its test is a constant and its end is in reach.

use super::Lowerer;
use super::loops::Rows;
use crate::cycle::{Cycle, Residual, Variable, wanted};
use crate::fpcore::operators::COMPARISONS;
use crate::fpcore::properties::Context;
use crate::fpcore::value::Value;
use crate::graph::Graph;
use crate::node::{Id, Node};
use fpria_smtlib::{Error, ErrorKind, Expr};
use num_traits::{ToPrimitive, Zero};

/// After this part of the room for a program, it is estimated whether the rest of a loop will fit.
const PROBE: f64 = 0.002;

pub struct While<'a> {
    pub expr: Expr<'a>,
    pub test: Expr<'a>,
    pub rows: Rows<'a, 3>,
    pub body: Expr<'a>,
    pub context: Context,
}

const CHANGES_KIND: &str = "this is of one kind in one turn, and of another in the next";

/// The operand of an absolute value that the test waits for. If a variable brings that value from the
/// turn before, one more is added to bring the operand.
fn residual(graph: &mut Graph, test: Id, variables: &mut Vec<Variable>) -> Option<Residual> {
    let (size, most, _) = *graph.comparisons(vec![(test, false)]).first()?;
    let own = variables.iter().find(|it| it.id == size).copied();
    let Node::Abs(next) = graph.nodes[own.map_or(size, |it| it.next)] else { return None };
    let Some(own) = own else { return Some(Residual { id: next, most }) };
    let zero = graph.truth(false);
    let start = graph.add(Node::Max(own.start, zero));
    let id = graph.add(Node::Carried(graph.nodes.len()));
    variables.push(Variable { id, start, next });
    Some(Residual { id, most })
}

impl<'a> Lowerer<'a> {
    /// A loop's counter is rounded too, so the two runs may leave it at different times.
    pub(super) fn repeat(&mut self, parts: &While<'a>) -> Result<Value, Error> {
        let &While { test, ref rows, body, context, .. } = parts;
        let (mut results, fullness) = ([None, None], self.builder.fullness());
        self.assign(rows, 1, context)?;
        let mut first_gap = self.gap(test, context);
        loop {
            let goes_on = self.condition(test, context)?;
            let ends = self.builder.graph.known(goes_on).map(|it| it.each_ref().map(Zero::is_zero));
            let spent = self.builder.fullness() - fullness;
            let is_too_long = ends == Some([false; 2])
                && first_gap.take_if(|_| spent > PROBE).is_some_and(|first| {
                    let left = self.gap(test, context).map(|gap| spent * gap / (first - gap));
                    left.is_some_and(|left| self.builder.fullness() + left > 1.0)
                });
            let rest = match ends {
                None if context.is_meant => {
                    let message = "this loop has no fixed count, since its test is not a constant";
                    return Err(self.uncounted(test, goes_on, message));
                }
                None => Some(self.cycle(parts)?),
                Some(_) if is_too_long && !context.is_meant => {
                    Some(self.cycle(parts).map_err(|error| match error.kind {
                        ErrorKind::Unsupported => self.builder.too_long(test),
                        _ => error,
                    })?)
                }
                Some(_) => None,
            };
            for (run, result) in results.iter_mut().enumerate().filter(|it| it.1.is_none()) {
                *result = match ends {
                    Some(ends) if ends[run] => Some(self.lower(body, context)?),
                    _ => rest.clone(),
                };
            }
            let [Some(real), Some(float)] = &results else {
                self.assign(rows, 2, context)?;
                continue;
            };
            self.builder.charge(body, real.weight() - 1)?;
            let joined = real.zip(float, &mut |runs| self.builder.graph.by_run(runs));
            return joined.ok_or_else(|| body.error(CHANGES_KIND));
        }
    }

    /// How far apart the sides of a comparison of constants are. It only guides an estimate.
    fn gap(&mut self, test: Expr<'a>, context: Context) -> Option<f64> {
        let [_, x, y] = test.tuple().filter(|it| COMPARISONS.contains(&it[0].text()))?;
        let mut value = |side: Expr<'a>| {
            let id = self.number(side, context).ok()?;
            self.builder.graph.known(id)?[0].to_f64()
        };
        Some(value(x)? - value(y)?)
    }

    /// The rest of the loop as one node, from the values that its names have now.
    fn cycle(&mut self, parts: &While<'a>) -> Result<Value, Error> {
        let &While { expr, test, ref rows, body, context } = parts;
        let (mut variables, mut carried) = (Vec::new(), Vec::new());
        for name in rows.names() {
            let value = self.builder.atom(name, context)?;
            self.builder.charge(name, value.weight())?;
            let graph = &mut self.builder.graph;
            carried.push(value.map_all(&mut |start| {
                let id = graph.add(Node::Carried(graph.nodes.len()));
                variables.push(Variable { id, start, next: id });
                id
            }));
        }
        self.builder.attribute(expr);
        self.rebind(rows, &carried);
        let goes_on = self.condition(test, context)?;
        self.assign(rows, 2, context)?;
        let mut unset = variables.iter_mut();
        for (name, value) in rows.names().zip(&carried) {
            let set = &mut |[_, next]: [Id; 2]| {
                unset.next().into_iter().for_each(|it| it.next = next);
                next
            };
            value
                .zip(&self.builder.atom(name, context)?, set)
                .ok_or_else(|| name.error(CHANGES_KIND))?;
        }
        let graph = &mut self.builder.graph;
        let residual = residual(graph, goes_on, &mut variables);
        let index = graph.cycles.len();
        graph.cycles.push(Cycle::default());
        let id = graph.add(Node::Cycle(index));
        let finals = Vec::from_iter(
            carried.iter().map(|it| it.map_all(&mut |own| graph.add(Node::Final(id, own)))),
        );
        self.builder.attribute(expr);
        self.rebind(rows, &finals);
        let (result, mut roots) = (self.lower(body, context)?, Vec::new());
        result.map_all(&mut |root| {
            roots.push(root);
            root
        });
        let graph = &mut self.builder.graph;
        graph.cycles[index] =
            Cycle::new(graph, &variables, goes_on, residual, wanted(graph, id, roots));
        Ok(result)
    }

    fn rebind(&mut self, rows: &Rows<'a, 3>, values: &[Value]) {
        for (name, value) in rows.names().zip(values) {
            self.builder.bind(name.text(), value.clone());
        }
    }
}
