//! The best model for some objectives, by bisecting each one's values in turn.

use super::Solver;
use crate::{Answer, BitVec, BvOp, Class, Error, Float, Model, Op, Reason, Sort, Term, Value};
use num_bigint::BigInt;

/// An integer that gets this many bits long is taken to have no bound that could be found.
const MAX_INTEGER_BITS: u64 = 4096;

/// A float, an unsigned bit-vector or an integer to optimise. NaN is worse than every number, and
/// -0 is below +0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Make it as small as possible.
    Minimize(Term),
    /// Make it as large as possible.
    Maximize(Term),
}

/// What [`Solver::optimize`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// `Sat` only if the model is the best one.
    pub answer: Answer,
    /// The best model that was found.
    pub best: Option<Model>,
    /// If there is one: for each objective, the least and the most that its optimum can be. `None`
    /// is an integer's missing end.
    pub intervals: Vec<[Option<Value>; 2]>,
}

/// Numbers an objective's values so that the better one is higher.
struct Scale {
    term: Term,
    sort: Sort,
    sign: i32,
}

impl Scale {
    /// The worst and the best rank, where there are such.
    fn ends(&self) -> [Option<BigInt>; 2] {
        let ends = match self.sort {
            Sort::Float(format) => {
                [true, false].map(|negative| Some(Float::infinity(format, negative).ordinal()))
            }
            Sort::BitVec(width) => [Some(0.into()), Some((BigInt::from(1) << width) - 1)],
            _ => [None, None],
        };
        self.oriented(ends.map(|end| end.map(|end| end * self.sign)))
    }

    fn oriented<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.sign > 0 { [first, second] } else { [second, first] }
    }

    fn rank(&self, value: &Value) -> BigInt {
        match value {
            Value::Float(value) if value.is_nan() => self.ends()[0].clone().unwrap_or_default() - 1,
            Value::Float(value) => value.ordinal() * self.sign,
            Value::BitVec(value) => value.unsigned() * self.sign,
            other => other.to_rational().unwrap_or_default().to_integer() * self.sign,
        }
    }

    fn value(&self, rank: &BigInt) -> Value {
        match self.sort {
            Sort::Float(format) if self.ends()[0].as_ref().is_some_and(|worst| rank < worst) => {
                Float::nan(format).into()
            }
            Sort::Float(format) => Float::from_ordinal(format, rank * self.sign).into(),
            Sort::BitVec(width) => Value::BitVec(BitVec::new(width, rank * self.sign)),
            _ => Value::Int(rank * self.sign),
        }
    }
}

impl Objective {
    pub(crate) fn term(self) -> Term {
        let (Self::Minimize(term) | Self::Maximize(term)) = self;
        term
    }
}

impl Solver {
    /// Finds the best model for the first objective, then among those for the second, and so on.
    /// [`Options::timeout`](crate::Options::timeout) is for the whole.
    pub fn optimize(&mut self, objectives: &[Objective]) -> Result<Optimum, Error> {
        objectives.iter().try_for_each(|objective| self.ensure_ordered(objective.term()))?;
        Ok(self.optimize_over(self.assertions.clone(), objectives, None))
    }

    pub(crate) fn ensure_ordered(&self, term: Term) -> Result<(), Error> {
        match self.sort(term)? {
            Sort::Float(_) | Sort::BitVec(_) | Sort::Int => Ok(()),
            other => Err(Error::NotAnObjective(other)),
        }
    }

    pub(crate) fn optimize_over(
        &mut self,
        mut formulas: Vec<Term>,
        objectives: &[Objective],
        refusal: Option<&fpria_smtlib::Error>,
    ) -> Optimum {
        let deadline = self.options.deadline;
        self.options.deadline = self.options.limits().deadline;
        let mut optimum = Optimum {
            answer: self.decide(formulas.clone(), refusal),
            best: None,
            intervals: Vec::new(),
        };
        if let Answer::Sat(mut model) = optimum.answer.clone() {
            let mut stopped = None;
            for &objective in objectives {
                let sign = if matches!(objective, Objective::Maximize(_)) { 1 } else { -1 };
                let scale =
                    Scale { term: objective.term(), sort: self.terms.sort(objective.term()), sign };
                let mut ranks = scale.ends();
                stopped = stopped
                    .or_else(|| self.climb(&scale, &mut formulas, &mut model, &mut ranks).err());
                optimum
                    .intervals
                    .push(scale.oriented(ranks.map(|rank| rank.map(|rank| scale.value(&rank)))));
            }
            optimum.answer = stopped.map_or_else(|| Answer::Sat(model.clone()), Answer::Unknown);
            optimum.best = Some(model);
        }
        self.options.deadline = deadline;
        optimum
    }

    /// Narrows `ranks` to the optimum, which then becomes one more formula.
    fn climb(
        &mut self,
        scale: &Scale,
        formulas: &mut Vec<Term>,
        model: &mut Model,
        ranks: &mut [Option<BigInt>; 2],
    ) -> Result<(), Reason> {
        let (mut report, mut stride) = (self.report.clone(), BigInt::from(1));
        loop {
            let value = self
                .evaluate(model, scale.term)
                .map_err(|error| Reason::Incomplete(error.to_string()))?;
            let reached = scale.rank(&value);
            ranks[0] = Some(reached.clone());
            let target = match &ranks[1] {
                Some(ceiling) if *ceiling <= reached => {
                    let best = self.constant(value);
                    formulas.push(self.parts().1.build(Op::Eq, &[scale.term, best]));
                    self.report = report;
                    return Ok(());
                }
                Some(ceiling) => (&reached + ceiling + 1) >> 1,
                None if stride.bits() > MAX_INTEGER_BITS => {
                    return Err(Reason::Incomplete(
                        "the objective seems to have no bound".to_owned(),
                    ));
                }
                None => {
                    stride = &stride * &stride + 1;
                    &reached + &stride
                }
            };
            let demand = self.at_least(scale, &target);
            match self.decide([&formulas[..], &[demand]].concat(), None) {
                Answer::Sat(better) => (*model, report) = (better, self.report.clone()),
                Answer::Unsat => ranks[1] = Some(target - 1),
                Answer::Unknown(reason) => return Err(reason),
            }
        }
    }

    fn at_least(&mut self, scale: &Scale, rank: &BigInt) -> Term {
        let (value, terms) = (scale.value(rank), self.parts().1);
        let is_better_zero =
            value.as_float().is_some_and(|it| it.is_zero() && it.is_negative() == (scale.sign < 0));
        let sides = scale.oriented([terms.constant(value), scale.term]);
        match scale.sort {
            Sort::Float(_) if is_better_zero => {
                let class = if scale.sign > 0 { Class::Positive } else { Class::Negative };
                terms.build(Op::FpIs(class), &[scale.term])
            }
            Sort::Float(_) => terms.build(Op::FpLeq, &sides),
            Sort::BitVec(_) => terms.build(Op::Bv(BvOp::Ule), &sides),
            _ => terms.build(Op::Leq, &sides),
        }
    }
}
