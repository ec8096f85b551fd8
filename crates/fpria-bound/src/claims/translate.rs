//! A problem's arithmetic as a graph, whose float run gives each term its true value.

use crate::graph::Graph;
use crate::node::{Id, Input, Node};
use crate::ratio::{bits, to_double};
use fpria_ast::{Op, Sort, Term, TermMap, Terms, Value};
use fpria_float::Carrier;
use fpria_float::RoundingMode::{NearestEven, TowardNegative, TowardPositive};
use fpria_range::{Range, Ranges};
use fpria_real::Interval;
use num_rational::BigRational;
use num_traits::Zero;

/// A float constant within this many ulps of a real one is taken to stand for it.
const NEAR_ULPS: f64 = 4.0;

/// Terms beyond so many nodes are left out.
pub const MAX_NODES: usize = 1 << 20;

/// A constant that is longer than this is only known by its range.
const MAX_BITS: u64 = 1 << 16;

#[derive(Default)]
pub struct Translation {
    pub graph: Graph,
    /// Terms that may be infinite or NaN at the inputs have none.
    pub nodes: TermMap<Id>,
    pub inputs: Vec<Interval>,
    /// The real constants, with their negations and inverses, in order.
    reals: Vec<(f64, BigRational)>,
}

impl Translation {
    pub fn of<C: Carrier>(ranges: &Ranges<C>, stop: &dyn Fn() -> bool) -> Self {
        let (terms, mut this) = (ranges.terms(), Self::default());
        for term in terms.iter().take_while(|_| !stop()) {
            if let Some(Value::Real(value)) = terms.value(term)
                && !value.is_zero()
                && bits(value) <= MAX_BITS
            {
                let relatives = [value.clone(), -value, value.recip(), -value.recip()];
                this.reals.extend(relatives.map(|it| (to_double(&it, NearestEven), it)));
            }
        }
        this.reals.sort_by(|x, y| x.0.total_cmp(&y.0));
        for term in terms.iter().take_while(|_| !stop()) {
            if this.graph.is_full() || this.graph.nodes.len() >= MAX_NODES {
                break;
            }
            let node = this.operation(terms, term).or_else(|| this.input(ranges, term));
            this.nodes.extend(node.map(|node| (term, node)));
        }
        this
    }

    fn input<C: Carrier>(&mut self, ranges: &Ranges<C>, term: Term) -> Option<Id> {
        let sort = ranges.terms().sort(term);
        let side = match ranges.get(term) {
            Range::Float(range) if !range.nan => {
                let (low, high) = range.numbers.as_ref()?;
                Interval {
                    low: low.to_double(TowardNegative),
                    high: high.to_double(TowardPositive),
                }
            }
            Range::Number(bounds) if sort == Sort::Real => {
                Interval { low: bounds.low, high: bounds.high }
            }
            _ => return None,
        };
        side.most().is_finite().then(|| {
            self.inputs.push(side);
            self.graph.input(sort.format().map_or(Input::Real, Input::Float))
        })
    }

    fn constant(&mut self, value: &Value) -> Option<Id> {
        let exact = match value {
            Value::Float(float) => float.to_rational(),
            Value::Real(real) => Some(real.clone()),
            _ => None,
        };
        let exact = exact.filter(|it| bits(it) <= MAX_BITS)?;
        let Value::Float(float) = value else { return Some(self.graph.number(exact)) };
        // Any choice is sound. The right one makes the real run equal the twin.
        let near = float.to_f64(NearestEven);
        let reach =
            near.abs() * NEAR_ULPS * 0.5_f64.powi(float.format().significand_bits() as i32 - 1);
        let from = self.reals.partition_point(|it| it.0 < near - reach);
        let close = self.reals[from..].iter().take_while(|it| it.0 <= near + reach);
        let ideal = close.min_by(|x, y| (x.0 - near).abs().total_cmp(&(y.0 - near).abs()));
        Some(self.graph.constant([ideal.map_or(&exact, |it| &it.1).clone(), exact], Zero::zero()))
    }

    fn operation(&mut self, terms: &Terms, term: Term) -> Option<Id> {
        if let Some(value) = terms.value(term) {
            return self.constant(value);
        }
        let (op, mut arguments, mut rounding) = (terms.op(term), terms.arguments(term), None);
        if op.takes_mode() {
            let Value::Mode(mode) = terms.value(arguments[0])? else { return None };
            (rounding, arguments) = (Some((terms.sort(term).format()?, *mode)), &arguments[1..]);
        } else if op == Op::FpToReal {
            return self.nodes.get(&arguments[0]).copied();
        }
        // The value for a zero divisor or outside a domain never matters, since such a box gets no bound.
        arguments = &arguments[..op.partial_arity().unwrap_or(usize::MAX).min(arguments.len())];
        let operands: Vec<Id> =
            arguments.iter().map(|it| self.nodes.get(it).copied()).collect::<Option<_>>()?;
        let graph = &mut self.graph;
        let exact = match (op, &operands[..]) {
            (Op::FpFromFloat(_) | Op::FpFromReal(_), &[x]) => x,
            (Op::Neg | Op::FpNeg, &[x]) => graph.add(Node::Neg(x)),
            (Op::Abs | Op::FpAbs, &[x]) => graph.add(Node::Abs(x)),
            (Op::Real(function), &[x]) => graph.add(Node::unary(function, x)),
            (Op::Real(function), &[x, y]) => graph.add(Node::Call(function, x, y)),
            (Op::FpSqrt, &[x]) => graph.add(Node::Sqrt(x)),
            (Op::Add | Op::FpAdd, &[x, y]) => graph.add(Node::Add(x, y)),
            (Op::Sub, &[x, y]) => graph.difference(x, y),
            (Op::Mul | Op::FpMul, &[x, y]) => graph.add(Node::Mul(x, y)),
            (Op::Div | Op::FpDiv, &[x, y]) => graph.add(Node::Div(x, y)),
            (Op::FpFma, &[x, y, z]) => {
                let product = graph.add(Node::Mul(x, y));
                graph.add(Node::Add(product, z))
            }
            // A comparison of reals stands for the difference of its sides.
            (Op::Leq | Op::Lt, &[x, y]) => graph.difference(x, y),
            _ => return None,
        };
        Some(rounding.map_or(exact, |(format, mode)| graph.add(Node::Round(exact, format, mode))))
    }
}
