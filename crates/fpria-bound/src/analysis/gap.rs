//! The difference between a specification and the body over the reals, as a Taylor model.
//!
//! Intervals forget that the two move together, and would need a box for each float.

use super::forward::lead;
use super::state::State;
use crate::graph::Graph;
use crate::node::{Id, Node};
use crate::point::Run;
use fpria_range::Offset;
use fpria_real::{Function, Interval, Precision};
use num_rational::BigRational;

/// The value at the centre is worked out closely if doubles leave more doubt than this, beside the rest.
const DOUBT: f64 = 1.0 / 64.0;

/// Each node may have a coefficient for each input, and all are kept.
const MAX_COEFFICIENTS: usize = 4_000_000;

/// A node's value at the centre of the box, and its distance from that elsewhere.
type Expansion = (Interval, Offset);

/// The real run's values of the last node of `cone`, given the states of all of them.
pub fn enclose(
    graph: &Graph,
    cone: &[Id],
    states: &[State],
    inputs: &[Interval],
    stop: &dyn Fn() -> bool,
) -> Option<Interval> {
    let used = cone.iter().filter_map(|&id| graph.input_at(id));
    let moving = Vec::from_iter(used.filter(|&it| !inputs[it].is_point()));
    (cone.len().saturating_mul(moving.len()) <= MAX_COEFFICIENTS).then_some(())?;
    let middles = Vec::from_iter(
        inputs
            .iter()
            .map(|it| Some(it.low.midpoint(it.high)).filter(|it| it.is_finite()).unwrap_or(0.0)),
    );
    let mut expansions: Vec<Option<Expansion>> = Vec::with_capacity(cone.len());
    for &id in cone {
        if expansions.len() % 64 == 63 && stop() {
            return None;
        }
        expansions.push(match graph.nodes[id] {
            Node::Input(index) => {
                let centre = Interval::point(middles[index]);
                let offset =
                    |place| Offset::input(place, moving.len(), (inputs[index] - centre).most());
                Some((
                    centre,
                    moving.iter().position(|&it| it == index).map(offset).unwrap_or_default(),
                ))
            }
            _ if states[id].fault.is_some() => None,
            _ => expand(graph, states, id, |it| expansions[cone.binary_search(&it).ok()?].as_ref()),
        });
    }
    let ((centre, offset), &gap) = (expansions.pop()??, cone.last()?);
    let rest = offset.bounds();
    let is_doubtful = (centre.high - centre.low) > DOUBT * (centre.least() + rest.most());
    let close = is_doubtful.then(|| {
        let point: Vec<_> =
            middles.iter().map(|&it| BigRational::from_float(it)).collect::<Option<_>>()?;
        Some(
            Run::new(graph, cone, &point, false, Precision::new(128), stop)
                .value(gap)
                .ok()?
                .interval(),
        )
    });
    Some(close.flatten().unwrap_or(centre) + rest)
}

fn expand<'a>(
    graph: &Graph,
    states: &[State],
    id: Id,
    of: impl Fn(Id) -> Option<&'a Expansion>,
) -> Option<Expansion> {
    // A condition may have narrowed a range to less than the centre.
    let span = |x: Id| Some(states[x].runs[0].hull(of(x)?.0));
    let negated = |x: Id| of(x).map(|it| (-it.0, it.1.negated()));
    let product =
        |x: &Expansion, y: &Expansion| (x.0 * y.0, Offset::of_product([(x.0, &x.1), (y.0, &y.1)]));
    let call = |function: Function, operands: &[(&Expansion, Interval)]| {
        let centres = Vec::from_iter(operands.iter().map(|it| it.0.0));
        let (offsets, spans): (Vec<_>, Vec<_>) = operands.iter().map(|it| (&it.0.1, it.1)).unzip();
        (function.admits(&spans) == Some(true)).then(|| {
            (function.over(&centres), Offset::of_call(function, &centres, &offsets, &spans))
        })
    };
    let operand = |x: Id| Some((of(x)?, span(x)?));
    let blunt = |centre: Interval| (centre, Offset::within(states[id].runs[0] - centre));
    let expansion = match graph.nodes[id] {
        Node::Constant(index) => (graph.constants[index].bounds[0], Offset::default()),
        Node::Round(x, ..) | Node::Library(x, ..) => of(x)?.clone(),
        Node::Neg(x) => negated(x)?,
        Node::Add(x, y) => (of(x)?.0 + of(y)?.0, of(x)?.1.plus(&of(y)?.1)),
        Node::Mul(x, y) => product(of(x)?, of(y)?),
        Node::Div(x, y) => {
            let minus_one = (-Interval::ONE, Offset::default());
            product(of(x)?, &call(Function::Pow, &[operand(y)?, (&minus_one, minus_one.0)])?)
        }
        Node::Sqrt(x) => call(Function::Sqrt, &[operand(x)?])?,
        Node::Call(function, x, y) => {
            call(function, &[operand(x)?, operand(y)?][..function.arity()])?
        }
        Node::Abs(x) if span(x)?.low >= 0.0 => of(x)?.clone(),
        Node::Abs(x) if span(x)?.high <= 0.0 => negated(x)?,
        Node::Abs(x) => blunt(of(x)?.0.abs()),
        Node::Max(x, y) | Node::Guard(x, y) => match lead(span(x)?, span(y)?) {
            Interval::ONE => of(x)?.clone(),
            Interval::ZERO => of(y)?.clone(),
            _ => blunt(of(x)?.0.max(of(y)?.0)),
        },
        Node::Below(x, y) => {
            let truth =
                Some(super::forward::below(span(x)?, span(y)?)).filter(|it| it.is_point())?;
            (truth, Offset::default())
        }
        Node::If(test, x, y) => {
            of(if Some(span(test)?).filter(|it| it.is_point())?.low > 0.0 { x } else { y })?.clone()
        }
        Node::Whole(x, mode) => (
            Some(super::rounding::whole(span(x)?, mode)).filter(|it| it.is_point())?,
            Offset::default(),
        ),
        Node::IsNegative(x) => (
            Some(super::forward::below(span(x)?, Interval::ZERO)).filter(|it| it.is_point())?,
            Offset::default(),
        ),
        _ => return None,
    };
    Some(if expansion.1.bounds().most().is_finite() { expansion } else { blunt(expansion.0) })
}
