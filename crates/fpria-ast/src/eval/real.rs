//! The elementary functions, and what is computed from their irrational values.

use super::Undefined::{self, IllSorted, Inexact, Stopped, Unspecified};
use crate::{Op, Sort, Term, TermMap, Terms, Value};
use fpria_float::RoundingMode::TowardNegative;
use fpria_real::{Function, Gap, Precision, Real};
use num_rational::BigRational;
use smallvec::SmallVec;

/// The bits that are tried in turn. The first takes only doubles.
const PRECISIONS: [u32; 4] = [53, 96, 256, Precision::MAX_BITS];

pub fn operate(function: Function, arguments: &[&Value]) -> Result<Value, Undefined> {
    let arguments = arguments.iter().map(|it| if let Value::Real(x) = it { Some(x) } else { None });
    let arguments: SmallVec<[&BigRational; 2]> =
        arguments.collect::<Option<_>>().ok_or(IllSorted)?;
    match function.exactly(&arguments) {
        Some(value) => Ok(Value::Real(value)),
        None if function.is_defined_at(&arguments) => Err(Inexact),
        None => Err(Unspecified),
    }
}

/// What a caller knows of the terms below one that it wants [settled](Terms::settle).
pub trait Knowledge {
    /// The term's value, unless it is a real that must be enclosed.
    fn value(&self, term: Term) -> Option<Value>;

    /// The term that a variable stands for.
    fn definition(&self, _variable: Term) -> Option<Term> {
        None
    }

    /// The result that is left unspecified for these arguments.
    fn unspecified(&self, _op: Op, _arguments: &[Real], _precision: Precision) -> Option<Real> {
        None
    }
}

impl<F: Fn(Term) -> Option<Value>> Knowledge for F {
    fn value(&self, term: Term) -> Option<Value> {
        self(term)
    }
}

impl Terms {
    /// The value of a comparison or a rounding of reals, from ever closer enclosures of them. It
    /// stays [`Undefined::Inexact`] if the closest still allows two results.
    #[doc(hidden)]
    pub fn settle(&self, term: Term, known: &dyn Knowledge) -> Result<Value, Undefined> {
        let (op, arguments) = (self.op(term), self.arguments(term));
        let meaning =
            |it| std::iter::successors(Some(it), |&it| known.definition(it)).take(64).last();
        match (op, arguments) {
            (Op::Eq | Op::Leq | Op::Lt, &[x, y]) if meaning(x) == meaning(y) => {
                return Ok((op != Op::Lt).into());
            }
            (Op::Eq | Op::Leq | Op::Lt | Op::FpFromReal(_) | Op::ToInt | Op::IsInt, _) => {}
            _ => return Err(Inexact),
        }
        let reals = &arguments[usize::from(op.takes_mode())..];
        if reals.iter().any(|&it| self.sort(it) != Sort::Real) {
            return Err(Inexact);
        }
        let needed = match op {
            Op::FpFromReal(format) => format.significand_bits().min(256) + 8,
            _ => 0,
        };
        for precision in PRECISIONS.into_iter().filter(|&bits| bits >= needed).map(Precision::new) {
            let mut study = Study { terms: self, known, precision, reals: TermMap::default() };
            let reals: Option<SmallVec<[Real; 2]>> =
                reals.iter().map(|&it| study.enclose(it)).collect();
            let value = reals.and_then(|reals| match (op, &reals[..]) {
                (Op::FpFromReal(format), [x]) => {
                    Some(x.round(format, known.value(arguments[0])?.as_mode()?)?.into())
                }
                (Op::ToInt, [x]) => x.whole(TowardNegative).map(Value::Int),
                (Op::IsInt, [x]) => {
                    let floor = Real::Exact(x.whole(TowardNegative)?.into());
                    Some(precision.compare(x, &floor)?.is_eq().into())
                }
                (_, [x, y]) => precision.compare(x, y).map(|order| match op {
                    Op::Eq => order.is_eq().into(),
                    Op::Leq => order.is_le().into(),
                    _ => order.is_lt().into(),
                }),
                _ => None,
            });
            match value {
                Some(value) => return Ok(value),
                None if self.should_stop() => return Err(Stopped),
                None => {}
            }
        }
        Err(Inexact)
    }
}

/// Enclosures at one precision. `None` is a real that has none.
struct Study<'a> {
    terms: &'a Terms,
    known: &'a dyn Knowledge,
    precision: Precision,
    reals: TermMap<Option<Real>>,
}

impl Study<'_> {
    fn enclose(&mut self, root: Term) -> Option<Real> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if self.reals.len() % 16 == 15 && self.terms.should_stop() {
                return None;
            }
            match self.step(term) {
                Ok(real) => drop(self.reals.insert(pending.pop()?, real)),
                Err(needed) => pending.push(needed),
            }
        }
        self.reals[&root].clone()
    }

    /// The term's enclosure, or else another term whose enclosure comes first.
    fn step(&self, term: Term) -> Result<Option<Real>, Term> {
        let (op, arguments, precision) =
            (self.terms.op(term), self.terms.arguments(term), self.precision);
        let of = |term: Term| self.reals.get(&term).cloned().ok_or(term);
        match (self.known.value(term), op, self.known.definition(term)) {
            (Some(Value::Real(value)), ..) => return Ok(Some(Real::Exact(value))),
            (_, _, Some(definition)) => return of(definition),
            (_, Op::Ite, _) => {
                let truth = self.known.value(arguments[0]).and_then(|it| it.as_bool());
                return truth.map_or(Ok(None), |truth| of(arguments[2 - usize::from(truth)]));
            }
            (_, Op::FpToReal, _) => {
                return match (self.known.value(arguments[0]).map(|it| it.to_rational()), arguments)
                {
                    (Some(None), &[_, fallback]) => of(fallback),
                    (value, _) => Ok(value.flatten().map(Real::Exact)),
                };
            }
            (_, Op::Real(_) | Op::Neg | Op::Abs | Op::Add | Op::Sub | Op::Mul | Op::Div, _) => {}
            _ => return Ok(None),
        }
        let (operands, fallback) =
            arguments.split_at(op.partial_arity().unwrap_or(arguments.len()));
        let operands: Option<SmallVec<[Real; 2]>> =
            operands.iter().map(|&it| of(it)).collect::<Result<_, _>>()?;
        let Some(operands) = operands else { return Ok(None) };
        let result = match (op, &operands[..]) {
            (Op::Real(function), _) => precision.call(function, &operands),
            (Op::Neg, [x]) => Ok(x.negated()),
            (Op::Abs, [x]) => Ok(x.abs()),
            (Op::Add, [x, y]) => Ok(precision.add(x, y)),
            (Op::Sub, [x, y]) => Ok(precision.sub(x, y)),
            (Op::Mul, [x, y]) => Ok(precision.mul(x, y)),
            (Op::Div, [_, y]) if y.sign().is_some_and(|it| it.is_eq()) => Err(Gap::Outside),
            (Op::Div, [x, y]) => precision.div(x, y).ok_or(Gap::Unsettled),
            _ => Err(Gap::Unsettled),
        };
        match (result, fallback) {
            (Err(Gap::Outside), &[fallback]) => of(fallback),
            (Err(Gap::Outside), _) => Ok(self.known.unspecified(op, &operands, precision)),
            (result, _) => Ok(result.ok()),
        }
    }
}
