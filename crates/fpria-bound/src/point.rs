//! One run at one point, in rationals and close enclosures, with correctly rounded functions.

use crate::cycle::{Cycle, MAX_RUN_NODES, Variable};
use crate::graph::Graph;
use crate::node::{Fault, Id, Node, Trouble};
use crate::ratio::{bits, round};
use fpria_float::{Float, Format, RoundingMode};
use fpria_real::{Function, Gap, Precision, Real};
use num_rational::BigRational;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A point is given up when its values have this many bits.
const MAX_RUN_BITS: u64 = 1 << 30;

/// `None` stands for a value that the enclosures are too coarse for.
pub type Outcome = Result<Real, Option<Fault>>;

pub struct Run<'a> {
    graph: &'a Graph,
    inputs: &'a [BigRational],
    is_float: bool,
    precision: Precision,
    values: FxHashMap<Id, Outcome>,
    /// The length of the values, and the nodes of turns so far.
    bits: u64,
    work: usize,
}

impl<'a> Run<'a> {
    /// Evaluates the nodes of `order`, until `stop` says so.
    pub fn new(
        graph: &'a Graph,
        order: &[Id],
        inputs: &'a [BigRational],
        is_float: bool,
        precision: Precision,
        stop: &dyn Fn() -> bool,
    ) -> Self {
        let values = FxHashMap::default();
        let mut run = Self { graph, inputs, is_float, precision, values, bits: 0, work: 0 };
        run.visit(order, stop);
        run
    }

    /// Returns `None` if it gave up.
    fn visit(&mut self, ids: &[Id], stop: &dyn Fn() -> bool) -> Option<()> {
        for &id in ids {
            (self.bits <= MAX_RUN_BITS && !stop()).then_some(())?;
            let value = match self.graph.nodes[id] {
                Node::Cycle(index) => self.go_round(&self.graph.cycles[index], stop),
                _ => self.evaluate(id),
            };
            self.set(id, value);
        }
        Some(())
    }

    fn set(&mut self, id: Id, value: Outcome) {
        let length = |value: &Outcome| value.as_ref().ok().and_then(Real::exact).map_or(0, bits);
        self.bits += length(&value);
        self.bits -= self.values.insert(id, value).as_ref().map_or(0, length);
    }

    fn go_round(&mut self, cycle: &Cycle, stop: &dyn Fn() -> bool) -> Outcome {
        let mut from: fn(&Variable) -> Id = |it| it.start;
        while self.work <= MAX_RUN_NODES {
            let due = Vec::from_iter(
                cycle.variables.iter().map(|it| (it.id, self.value(from(it)).cloned())),
            );
            due.into_iter().for_each(|(id, value)| self.set(id, value));
            self.visit(&cycle.testing, stop).ok_or(None)?;
            if self.value(cycle.test)?.sign().ok_or(None)?.is_eq() {
                return Ok(Real::from(1));
            }
            self.visit(&cycle.stepping, stop).ok_or(None)?;
            from = |it| it.next;
            self.work += cycle.weight();
        }
        Err(None)
    }

    pub fn value(&self, id: Id) -> Result<&Real, Option<Fault>> {
        self.values.get(&id).ok_or(None)?.as_ref().map_err(|fault| *fault)
    }

    fn evaluate(&self, id: Id) -> Outcome {
        let (of, precision) = (|operand: Id| self.value(operand), self.precision);
        let (sign, truth) = (
            |operand: Id| of(operand)?.sign().ok_or(None),
            |holds: bool| Real::from(i64::from(holds)),
        );
        let call = |function: Function, operands: &[Id], trouble: Trouble| {
            let operands: Vec<Real> =
                operands.iter().map(|&it| of(it).cloned()).collect::<Result<_, _>>()?;
            precision
                .call(function, &operands)
                .map_err(|gap| (gap == Gap::Outside).then_some((trouble, id)))
        };
        Ok(match self.graph.nodes[id] {
            Node::Input(index) => Real::Exact(self.inputs[index].clone()),
            Node::Constant(index) => {
                let constant = &self.graph.constants[index];
                let value = Real::Exact(constant.values[usize::from(self.is_float)].clone());
                match self.graph.known(id) {
                    Some(_) => value,
                    None => precision.add(&value, &precision.within(constant.slack)),
                }
            }
            Node::Fail(trouble, _) => return Err(Some((trouble, id))),
            Node::Neg(x) => of(x)?.negated(),
            Node::Abs(x) => of(x)?.abs(),
            Node::Add(x, y) => precision.add(of(x)?, of(y)?),
            Node::Mul(x, y) => precision.mul(of(x)?, of(y)?),
            Node::Max(x, y) | Node::Guard(x, y) => precision.max(of(x)?, of(y)?),
            Node::Below(x, y) => truth(precision.compare(of(x)?, of(y)?).ok_or(None)?.is_lt()),
            Node::Div(x, y) if of(x).and(sign(y))?.is_eq() => {
                return Err(Some((Trouble::DivisionByZero, id)));
            }
            Node::Div(x, y) => precision.div(of(x)?, of(y)?).ok_or(None)?,
            Node::Sqrt(x) => call(Function::Sqrt, &[x], Trouble::NaN)?,
            // These hinge on the sign of a zero, which is not kept.
            Node::IsNegative(x) if self.is_float && sign(x)?.is_eq() => return Err(None),
            Node::Call(Function::Atan2, y, x)
                if self.is_float && sign(y)?.is_eq() && sign(x)?.is_le() =>
            {
                return Err(None);
            }
            Node::IsNegative(x) => truth(sign(x)?.is_lt()),
            Node::Call(function, x, y) => {
                call(function, &[x, y][..function.arity()], Trouble::Domain)?
            }
            Node::Whole(x, mode) => Real::Exact(of(x)?.whole(mode).ok_or(None)?.into()),
            Node::Round(x, ..) | Node::Library(x, ..) if !self.is_float => of(x)?.clone(),
            Node::Round(x, format, mode)
            | Node::Library(x, format, mode)
            | Node::RoundBoth(x, format, mode) => Real::Exact(
                self.rounded(of(x)?, format, mode)
                    .ok_or(None)?
                    .ok_or(Some((Trouble::Overflow, id)))?,
            ),
            Node::If(test, x, y) => of(if sign(test)?.is_gt() { x } else { y })?.clone(),
            Node::Against(body, spec, _) => of(if self.is_float { body } else { spec })?.clone(),
            Node::Final(cycle, variable) => of(cycle).and(of(variable))?.clone(),
            // They are set by going round.
            Node::Carried(_) | Node::Cycle(_) => return Err(None),
        })
    }

    /// The rounded value, or none on overflow, if either is certain.
    fn rounded(
        &self,
        value: &Real,
        format: Format,
        mode: RoundingMode,
    ) -> Option<Option<BigRational>> {
        if let Some(exact) = value.exact() {
            return Some(round(exact, format, mode));
        }
        let rounded: Float = value.round(format, mode)?;
        let limit = || Real::Exact(fpria_float::power_of_two(format.max_exponent() + 1));
        let is_clamped = rounded.is_largest()
            && self.precision.compare(&value.abs(), &limit())? != Ordering::Less;
        Some(rounded.to_rational().filter(|_| !is_clamped))
    }
}
