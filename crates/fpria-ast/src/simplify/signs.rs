//! A normal form for signs and exact conversions: a negation moves outward, past all that it can,
//! and a comparison drops what both of its sides share.

use crate::{Class, Op, Term, Terms};

impl Terms {
    pub(super) fn rewrite_signs(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        match (op, arguments) {
            (Op::FpMul | Op::FpDiv | Op::FpFromFloat(_) | Op::FpRoundToIntegral, &[mode, ..]) => {
                let mut arguments = arguments.to_vec();
                if let (Op::FpMul | Op::FpDiv, &[_, x, y]) = (op, &arguments[..])
                    && let Some((x, y)) = self.negations(x, y)
                {
                    return Some(self.build(op, &[mode, x, y]));
                }
                let mode = self.value(mode)?.as_mode()?;
                let place = arguments.iter().position(|&it| self.has_minus(it))?;
                arguments[place] = self.build(Op::FpNeg, &[arguments[place]]);
                arguments[0] = self.constant(mode.mirrored());
                let mirrored = self.build(op, &arguments);
                Some(self.build(Op::FpNeg, &[mirrored]))
            }
            (Op::FpLeq | Op::FpLt | Op::FpEq | Op::Eq, &[x, y]) => {
                let sides = self.negations(y, x).or_else(|| self.widened_alike(x, y))?;
                Some(self.build(op, &[sides.0, sides.1]))
            }
            (Op::FpIs(Class::NaN | Class::Infinite | Class::Zero), &[x]) => {
                let inner = self.operand_of(Op::FpNeg, x).or_else(|| self.widened(x))?;
                Some(self.build(op, &[inner]))
            }
            (Op::FpAbs, &[x]) => {
                let (narrow, mode) = (self.widened(x)?, self.arguments(x)[0]);
                let size = self.build(op, &[narrow]);
                Some(self.build(self.op(x), &[mode, size]))
            }
            _ => None,
        }
    }

    fn has_minus(&self, term: Term) -> bool {
        let constant = self.value(term).and_then(|it| it.as_float());
        self.op(term) == Op::FpNeg || constant.is_some_and(|it| it.is_negative())
    }

    /// What the two are the negations of.
    fn negations(&self, x: Term, y: Term) -> Option<(Term, Term)> {
        self.operand_of(Op::FpNeg, x).zip(self.operand_of(Op::FpNeg, y))
    }

    /// The operand, if this converts it to a format that it fits in.
    fn widened(&self, term: Term) -> Option<Term> {
        let format = self.sort(term).format()?;
        let operand = self.operand_of(Op::FpFromFloat(format), term)?;
        self.sort(operand).format()?.fits_in(format).then_some(operand)
    }

    fn widened_alike(&self, x: Term, y: Term) -> Option<(Term, Term)> {
        self.widened(x).zip(self.widened(y)).filter(|it| self.sort(it.0) == self.sort(it.1))
    }
}
