//! Boolean terms.

use super::float_value::Number;
use super::{Meaning, RelationalEncoding};
use crate::Expr;
use fpria_ast::{BvOp, Class, Op, Term, Value};
use fpria_float::{Float, Format};

impl<'f> RelationalEncoding<'f> {
    pub(super) fn truth(&mut self, term: Term) -> Expr<'f> {
        use BvOp::{Sge, Sgt, Sle, Slt, Uge, Ugt, Ule, Ult};
        let (formula, terms) = (self.formula, &self.problem.terms);
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        if let Some(format) = arguments.first().and_then(|&first| terms.sort(first).format()) {
            let [x, y] = [0, arguments.len() - 1].map(|index| self.floats[&arguments[index]]);
            return self
                .float_atom(op, format, x, y)
                .unwrap_or_else(|| self.unknown(term, Meaning::Holds));
        }
        let is_signed = matches!(op, Op::Bv(Slt | Sle | Sgt | Sge));
        let parts: Vec<Expr<'f>> = arguments
            .iter()
            .map(|&each| if is_signed { self.signed(each) } else { self.other(each) })
            .collect();
        match (op, &parts[..]) {
            (Op::Constant, _) => formula.constant(terms.value(term) == Some(&Value::Bool(true))),
            (Op::Not, &[x]) => !x,
            (Op::And, _) => formula.all(parts),
            (Op::Or, _) => formula.any(parts),
            (Op::Eq, &[x, y]) if self.width(arguments[0]) > 0 => {
                !self.is_less(x, y) & !self.is_less(y, x)
            }
            (Op::Eq, &[x, y]) => x.equals(y),
            (Op::IsInt, &[x]) if formula.is_native() => x.at_most(x.floor()),
            (Op::Leq, &[x, y]) => x.at_most(y),
            (Op::Bv(Ule | Sle), &[x, y]) | (Op::Bv(Uge | Sge), &[y, x]) => !self.is_less(y, x),
            (Op::Lt, &[x, y]) => x.below(y),
            (Op::Bv(Ult | Slt), &[x, y]) | (Op::Bv(Ugt | Sgt), &[y, x]) => self.is_less(x, y),
            _ => self.unknown(term, Meaning::Holds),
        }
    }

    /// Compares two whole numbers, which differ by at least one if at all.
    fn is_less(&self, x: Expr<'f>, y: Expr<'f>) -> Expr<'f> {
        self.formula.assert(x.below(y).implies((x + self.formula.integer(1)).at_most(y)));
        x.below(y)
    }

    fn float_atom(&self, op: Op, format: Format, x: Number<'f>, y: Number<'f>) -> Option<Expr<'f>> {
        let formula = self.formula;
        let is_tiny = || {
            x.value
                .abs()
                .below(formula.constant(fpria_precision::embed(&Float::smallest_normal(format))))
        };
        let of_numbers = match op {
            Op::FpLt => x.value.below(y.value),
            Op::FpLeq => x.value.at_most(y.value),
            Op::FpEq => x.value.equals(y.value),
            Op::Eq => {
                // Where nothing observes the sign of a zero, one side is a constant other than zero.
                let signs_differ = formula
                    .constant(self.observes_zero_sign)
                    .and(|| x.is_zero() & !x.zero_is_negative.equals(y.zero_is_negative));
                return Some(
                    (x.is_nan | y.is_nan)
                        .select(x.is_nan & y.is_nan, x.value.equals(y.value) & !signs_differ),
                );
            }
            Op::FpIs(Class::NaN) => return Some(x.is_nan),
            Op::FpIs(Class::Zero) => x.is_zero(),
            Op::FpIs(Class::Infinite) => x.is_infinite(),
            Op::FpIs(Class::Subnormal) => is_tiny() & !x.is_zero(),
            Op::FpIs(Class::Normal) => !is_tiny() & !x.is_infinite(),
            Op::FpIs(Class::Negative) => x.is_negative(),
            Op::FpIs(Class::Positive) => !x.is_negative(),
            _ => return None,
        };
        Some(formula.all([!x.is_nan, !y.is_nan, of_numbers]))
    }
}
