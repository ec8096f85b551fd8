//! A node's forms from those of its operands.

use super::Forms;
use crate::analysis::backward::slopes;
use crate::analysis::state::State;
use crate::graph::Graph;
use crate::node::{Id, Node};
use fpria_range::forms::{self, Form, Operand, inflate};
use fpria_real::Interval;
use std::rc::Rc;

/// The product with a form that has no symbols, such as a constant's.
fn times(x: Operand, factor: &Form) -> Form {
    x.form.scaled(factor.centre, 0.0).widened(factor.slack * Interval::from(x.bounds).most())
}

impl Forms {
    /// The form of the real run and that of the error, where there are any. That of a
    /// [`Node::Round`] still lacks its own error, which is added without a copy.
    pub(super) fn derive(&self, graph: &Graph, states: &[State], id: Id) -> [Option<Rc<Form>>; 2] {
        [self.real(graph, states, id), self.error(graph, states, id)]
    }

    fn real(&self, graph: &Graph, states: &[State], id: Id) -> Option<Rc<Form>> {
        let of = |x: Id| self.part(states, x, 0);
        let operand =
            |form, x: Id| Operand { form, bounds: states[x].runs[0].into(), degree: self.degree };
        let node = graph.nodes[id];
        let mut operands = node.operands();
        let first = operands.next()?;
        match node {
            Node::Round(x, ..) | Node::Library(x, ..) => return Some(of(x)),
            Node::If(test, x, y) => {
                return Some(match states[test].runs[0] {
                    Interval::ONE => of(x),
                    Interval::ZERO => of(y),
                    _ => Rc::new(Form::join(&of(x), &of(y))),
                });
            }
            _ if node.operands().any(|it| states[it].runs[0].most().is_infinite()) => return None,
            _ => {}
        }
        let second = operands.next().unwrap_or(first);
        let pair = [of(first), of(second)];
        let (x, y) = (operand(&pair[0], first), operand(&pair[1], second));
        Some(Rc::new(match node {
            Node::Neg(_) => x.form.negated(),
            Node::Add(..) => Form::combine(1.0, x.form, 1.0, y.form, 0.0),
            Node::Mul(..) if first == second => forms::square(x),
            Node::Mul(..) if x.form.noise.is_empty() => times(y, x.form),
            Node::Mul(..) if y.form.noise.is_empty() => times(x, y.form),
            Node::Mul(..) => forms::product(x, y),
            Node::Div(..) => forms::quotient(x, y)?,
            Node::Sqrt(_) => forms::root(x)?,
            Node::Call(function, ..) => forms::call(function, &[x, y][..function.arity()])?,
            Node::Max(..) | Node::Guard(..) => forms::maximum(x, y)?,
            Node::Abs(_) => {
                let bounds = (-states[first].runs[0]).into();
                forms::maximum(x, Operand { form: &x.form.negated(), bounds, ..x })?
            }
            _ => return None,
        }))
    }

    fn error(&self, graph: &Graph, states: &[State], id: Id) -> Option<Rc<Form>> {
        let (state, of) = (&states[id], |x: Id| self.part(states, x, 1));
        match graph.nodes[id] {
            _ if state.error == Interval::ZERO => return None,
            Node::If(test, x, y) if state.is_source && states[test].error == Interval::ZERO => {
                return Some(Rc::new(Form::join(&of(x), &of(y))));
            }
            _ if state.is_source => return None,
            Node::Neg(x) => return Some(Rc::new(of(x).negated())),
            Node::Round(x, ..) => return Some(of(x)),
            _ => {}
        }
        // The middle of each slope multiplies a form, and the rest of it only that form's size.
        let own = Form::covering(state.own_error.into());
        let (mut terms, mut count, mut slack) = ([None, None], 0, own.slack);
        slopes(graph, states, id, |operand, slope| {
            if states[operand].error != Interval::ZERO && slope != Interval::ZERO {
                let slope = Form::covering(slope.into());
                slack = inflate(slack + slope.slack * states[operand].error.most());
                (terms[count], count) = (Some((slope.centre, of(operand))), count + 1);
            }
        });
        let nothing = Form::default();
        let [(a, x), (b, y)] =
            terms.each_ref().map(|it| it.as_ref().map_or((0.0, &nothing), |it| (it.0, &*it.1)));
        Some(Rc::new(Form::combine(a, x, b, y, own.centre).widened(slack)))
    }
}
