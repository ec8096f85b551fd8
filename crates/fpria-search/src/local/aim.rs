//! Walks from a violated assertion down to a variable, working out what value would help.

use super::Searcher;
use crate::Cell;
use fpria_ast::{BitVec, BvOp, Class, Op, Sort, Term, Value};
use fpria_float::{Carrier, Float};

impl<C: Carrier> Searcher<'_, C> {
    fn number(&self, term: Term) -> f64 {
        self.tape.row(term)[0]
    }

    /// One of `terms` that is not a constant.
    fn pick(&mut self, terms: &[Term]) -> Option<Term> {
        let start = self.random.usize(..terms.len().max(1));
        terms[start..]
            .iter()
            .chain(&terms[..start])
            .copied()
            .find(|&each| self.problem.terms.op(each) != Op::Constant)
    }

    /// An atom or Boolean variable below `formula` whose change would help to flip it.
    pub(super) fn blame(&mut self, mut formula: Term) -> Term {
        let terms = &self.problem.terms;
        loop {
            let holds = self.number(formula) > 0.0;
            let next = match (terms.op(formula), terms.arguments(formula)) {
                (Op::And | Op::Or, arguments) => {
                    let culprits: Vec<Term> = arguments
                        .iter()
                        .copied()
                        .filter(|&each| (self.number(each) > 0.0) == holds)
                        .collect();
                    // The better of two draws favours a near miss without insisting on it.
                    let draws = [self.pick(&culprits), self.pick(&culprits)].into_iter().flatten();
                    draws.min_by(|&left, &right| {
                        self.number(left).abs().total_cmp(&self.number(right).abs())
                    })
                }
                (Op::Ite, &[condition, then, otherwise]) => self.pick(&[
                    condition,
                    if self.number(condition) > 0.0 { then } else { otherwise },
                ]),
                (Op::Not | Op::Eq, arguments) if terms.sort(arguments[0]) == Sort::Bool => {
                    self.pick(arguments)
                }
                _ => None,
            };
            let Some(next) = next else { return formula };
            formula = next;
        }
    }

    /// A variable below `atom`, and a value for it that would about flip the atom.
    pub(super) fn aim(&mut self, atom: Term) -> Option<(Term, Cell)> {
        let terms = &self.problem.terms;
        let (mut term, mut target) = (atom, Cell::Quick(-self.number(atom)));
        while terms.op(term) != Op::Variable {
            let (op, arguments) = (terms.op(term), terms.arguments(term));
            let operands = match (op, arguments) {
                (Op::Ite, &[condition, then, otherwise]) => {
                    if self.random.u8(..4) == 0 {
                        term = self.blame(condition);
                        target = Cell::Quick(-self.number(term));
                    } else {
                        term = if self.number(condition) > 0.0 { then } else { otherwise };
                    }
                    continue;
                }
                _ if op.takes_mode() && self.random.u8(..8) != 0 => &arguments[1..],
                _ => arguments,
            };
            let next = self.pick(operands).or_else(|| self.pick(arguments))?;
            let other = operands.iter().copied().rfind(|&each| each != next).unwrap_or(next);
            target = self.invert(term, &target, next, other);
            term = if terms.sort(next) == Sort::Bool { self.blame(next) } else { next };
        }
        Some((term, target))
    }

    /// The same for the operators that only move or flip bits.
    fn invert_bits(
        &self,
        op: BvOp,
        target: &BitVec,
        is_left: bool,
        sides: [Term; 2],
    ) -> Option<Cell> {
        let [Cell::Exact(Value::BitVec(own)), Cell::Exact(Value::BitVec(other))] =
            sides.map(|it| self.tape.get(it, 0))
        else {
            return None;
        };
        let bits = match op {
            BvOp::Concat if is_left => target.unsigned() >> (target.width() - own.width()),
            BvOp::Extract(_, low) => {
                let present = BitVec::new(target.width(), own.unsigned() >> low);
                own.unsigned() ^ (present.unsigned() ^ target.unsigned()) << low
            }
            BvOp::Xor => target.unsigned() ^ other.unsigned(),
            BvOp::Not => !target.unsigned(),
            _ => target.unsigned(),
        };
        Some(Cell::Exact(Value::BitVec(BitVec::new(own.width(), bits))))
    }

    /// What `operand` should be for `term` to become `target`, while `other` stays as it is.
    fn invert(&mut self, term: Term, target: &Cell, operand: Term, other: Term) -> Cell {
        let terms = &self.problem.terms;
        let (op, sort, arguments) = (terms.op(term), terms.sort(operand), terms.arguments(term));
        let (goal, own, beside) = (target.number(), self.number(operand), self.number(other));
        let is_left = arguments[usize::from(op.takes_mode())] == operand;
        let sign = if self.random.bool() { 1.0 } else { -1.0 };
        let number = match (op, target) {
            _ if matches!(sort, Sort::Bool | Sort::Mode) => return Cell::Quick(-own),
            (Op::FpIs(class), _) => sign * example(class, sort, own, sign),
            _ if terms.sort(term) == Sort::Bool && terms.sort(other) == sort => {
                return self.tape.get(other, 0);
            }
            _ if terms.sort(term) == sort
                && op
                    .partial_arity()
                    .is_some_and(|arity| arguments.get(arity) == Some(&operand)) =>
            {
                return target.clone();
            }
            (Op::FpFromBits(format), _) => {
                let bits = target
                    .clone()
                    .into_value(Sort::Float(format))
                    .as_float()
                    .map(Float::to_bits)
                    .unwrap_or_default();
                return Cell::Exact(Value::BitVec(BitVec::new(format.width(), bits)));
            }
            (Op::FpToBits, Cell::Exact(Value::BitVec(bits))) if is_left => {
                return sort.format().map_or(target.clone(), |it| {
                    Cell::of(&Float::from_bits(it, bits.bits()).into())
                });
            }
            (Op::Bv(op), Cell::Exact(Value::BitVec(bits)))
                if matches!(op, BvOp::Concat | BvOp::Extract(..) | BvOp::Xor | BvOp::Not) =>
            {
                return self
                    .invert_bits(op, bits, is_left, [operand, other])
                    .unwrap_or(target.clone());
            }
            (Op::FpNeg | Op::Neg | Op::Bv(BvOp::Neg), _) => -goal,
            (Op::FpAbs | Op::Abs, _) => sign * goal,
            (Op::FpAdd | Op::Add | Op::Bv(BvOp::Add), _) => {
                if operand == other {
                    goal / 2.0
                } else {
                    goal - beside
                }
            }
            (Op::Sub | Op::Bv(BvOp::Sub), _) => {
                if is_left {
                    goal + beside
                } else {
                    beside - goal
                }
            }
            (Op::FpMul | Op::Mul | Op::Bv(BvOp::Mul), _) => {
                if operand == other {
                    sign * goal.sqrt()
                } else {
                    goal / beside
                }
            }
            (Op::FpDiv | Op::Div | Op::IntDiv, _) => {
                if is_left {
                    goal * beside
                } else {
                    beside / goal
                }
            }
            (Op::FpFma, _) => {
                let [x, y, z] = [1, 2, 3].map(|index| self.number(arguments[index]));
                if operand == arguments[3] {
                    goal - x * y
                } else {
                    (goal - z) / if is_left { y } else { x }
                }
            }
            (Op::FpSqrt, _) => goal * goal,
            (Op::FpRem | Op::Mod, _) if is_left => own + goal - self.number(term),
            (Op::FpToSbv(_), Cell::Exact(Value::BitVec(bits))) => {
                crate::cell::approximate(&Value::Int(bits.signed()))
            }
            _ => goal,
        };
        Cell::near(sort, number)
    }
}

/// A magnitude at the edge of a class.
fn example(class: Class, sort: Sort, present: f64, sign: f64) -> f64 {
    match (class, sort.format()) {
        (Class::NaN, _) if present.is_nan() => 1.0,
        (Class::NaN, _) => f64::NAN,
        (Class::Infinite, _) => f64::INFINITY,
        (Class::Normal | Class::Subnormal, Some(format)) => {
            f64::from_float(&Float::smallest_normal(format))
        }
        (Class::Negative | Class::Positive, _) => -present * sign,
        _ => 0.0,
    }
}
