//! The rest of a loop as one node, whose turn is lowered once.

use super::Lowerer;
use super::loops::Rows;
use super::pace::{Mark, Outlook, Pace};
use crate::cycle::{Cycle, Residual, Variable, wanted};
use crate::fpcore::operators::infinity;
use crate::fpcore::properties::Context;
use crate::fpcore::value::Value;
use crate::graph::Graph;
use crate::node::{Id, Node};
use fpria_smtlib::{Error, Expr};

pub const CHANGES_KIND: &str = "this is of one kind in one turn, and of another in the next";

pub struct Loop<'r, 'a> {
    pub expr: Expr<'a>,
    pub rows: &'r Rows<'a, 3>,
    pub body: Expr<'a>,
    pub context: Context,
}

/// What ends a loop.
#[derive(Clone, Copy)]
pub enum Until<'a> {
    Fails(Expr<'a>),
    /// The index of a `for` runs from `next` to below `size`.
    Counted {
        index: &'a str,
        next: usize,
        size: usize,
    },
}

fn carried(graph: &mut Graph) -> Id {
    graph.add(Node::Carried(graph.nodes.len()))
}

/// The operand of an absolute value that the test waits for. If a variable brings that value from the
/// turn before, one more is added to bring the operand.
fn residual(graph: &mut Graph, test: Id, variables: &mut Vec<Variable>) -> Option<Residual> {
    let (size, most, _) = *graph.comparisons(vec![(test, false)]).first()?;
    let own = variables.iter().find(|it| it.id == size).copied();
    let Node::Abs(next) = graph.nodes[own.map_or(size, |it| it.next)] else { return None };
    let Some(own) = own else { return Some(Residual { id: next, most }) };
    let zero = graph.truth(false);
    let start = match graph.nodes[own.start] {
        Node::Abs(start) => start,
        _ => graph.add(Node::Max(own.start, zero)),
    };
    let id = carried(graph);
    variables.push(Variable { id, start, next });
    Some(Residual { id, most })
}

impl<'a> Lowerer<'a> {
    /// The loop's result, if the rest of it is too long to unroll and its turn needs no constants.
    pub(super) fn shorten(
        &mut self,
        parts: &Loop<'_, 'a>,
        until: Until<'a>,
        pace: &mut Pace,
        now: Mark,
    ) -> Result<Option<Value>, Error> {
        let outlook = pace.outlook(now);
        if outlook != Outlook::Fits && !parts.context.is_meant && !pace.was_shortened {
            let bound = self.builder.bindings();
            pace.was_shortened = true;
            match self.cycle(parts, until) {
                Ok(result) => return Ok(Some(result)),
                Err(_) => self.builder.unbind_to(bound),
            }
        }
        if outlook == Outlook::Hopeless { Err(self.builder.too_long(parts.expr)) } else { Ok(None) }
    }

    /// The first name that is the constant `INFINITY` now, or has it as an element.
    pub(super) fn infinite_name(&self, rows: &Rows<'a, 3>) -> Option<Expr<'a>> {
        let is_infinite = |id: Id| infinity(&self.builder.graph, id).is_some();
        rows.names()
            .find(|it| self.builder.lookup(it.text()).is_some_and(|it| it.any(&is_infinite)))
    }

    /// A variable would hide that constant from the operators that take it.
    fn refuse_infinity(&self, rows: &Rows<'a, 3>) -> Result<(), Error> {
        let message = "this is INFINITY past the first turns of a loop that is not unrolled";
        self.infinite_name(rows).map_or(Ok(()), |name| Err(name.unsupported(message)))
    }

    /// The loop's result, from the values that its names have now.
    pub(super) fn cycle(&mut self, parts: &Loop<'_, 'a>, until: Until<'a>) -> Result<Value, Error> {
        let &Loop { expr, rows, body, context } = parts;
        self.refuse_infinity(rows)?;
        let (mut variables, mut values) = (Vec::new(), Vec::new());
        for name in rows.names() {
            let value = self.builder.atom(name, context)?;
            self.builder.charge(name, value.weight())?;
            values.push(value.map_all(&mut |start| {
                let id = carried(&mut self.builder.graph);
                variables.push(Variable { id, start, next: id });
                id
            }));
        }
        self.builder.attribute(expr);
        self.rebind(rows, &values);
        let test = match until {
            Until::Fails(test) => self.condition(test, context)?,
            Until::Counted { index, next, size } => {
                self.counter(&mut variables, index, [next, size])
            }
        };
        self.builder.attribute(expr);
        self.assign(rows, 2, context)?;
        self.refuse_infinity(rows)?;
        let mut unset = variables.iter_mut();
        for (name, value) in rows.names().zip(&values) {
            let set = &mut |[_, next]: [Id; 2]| {
                unset.next().into_iter().for_each(|it| it.next = next);
                next
            };
            let next = self.builder.atom(name, context)?;
            value.zip(&next, set).ok_or_else(|| name.error(CHANGES_KIND))?;
        }
        if let Until::Counted { index, size, .. } = until {
            let last = self.builder.whole(size - 1);
            self.builder.bind(index, Value::Number(last));
        }
        let graph = &mut self.builder.graph;
        let (residual, place) = (residual(graph, test, &mut variables), graph.cycles.len());
        graph.cycles.push(Cycle::default());
        let id = graph.add(Node::Cycle(place));
        let finals = values.iter().map(|it| it.map_all(&mut |own| graph.add(Node::Final(id, own))));
        let finals = Vec::from_iter(finals);
        self.builder.attribute(expr);
        self.rebind(rows, &finals);
        let (result, mut roots) = (self.lower(body, context)?, Vec::new());
        let graph = &mut self.builder.graph;
        // Even a result that reads no variable has a value only if the loop ends.
        let result = result.map_all(&mut |root| {
            roots.push(root);
            graph.add(Node::If(id, root, root))
        });
        graph.cycles[place] =
            Cycle::new(graph, &variables, test, residual, wanted(graph, id, roots));
        Ok(result)
    }

    /// Binds an index to one more variable, which is never rounded, and returns the loop's test.
    fn counter(&mut self, variables: &mut Vec<Variable>, index: &'a str, ends: [usize; 2]) -> Id {
        let [start, size, one] = [ends[0], ends[1], 1].map(|it| self.builder.whole(it));
        let graph = &mut self.builder.graph;
        let id = carried(graph);
        let test = graph.add(Node::Below(id, size));
        variables.push(Variable { id, start, next: graph.add(Node::Add(id, one)) });
        self.builder.bind(index, Value::Number(id));
        test
    }

    fn rebind(&mut self, rows: &Rows<'a, 3>, values: &[Value]) {
        for (name, value) in rows.names().zip(values) {
            self.builder.bind(name.text(), value.clone());
        }
    }
}
