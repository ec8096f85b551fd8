//! Reals, integers, and what rounds to a whole number.

use super::bit_vectors::MAX_WIDTH;
use super::{Meaning, RelationalEncoding, Rounding};
use crate::{Expr, modes};
use fpria_ast::{BvOp, Op, Sort, Term, Value};
use fpria_float::RoundingMode::{self, *};
use fpria_float::{Format, power_of_two};

impl<'f> RelationalEncoding<'f> {
    pub(super) fn number(&mut self, term: Term) -> Expr<'f> {
        let (formula, terms) = (self.formula, &self.problem.terms);
        if let Some(value) = terms.value(term).and_then(Value::to_rational) {
            return formula.constant(value);
        }
        let (op, arguments, zero) = (terms.op(term), terms.arguments(term), formula.integer(0));
        let is_number =
            |each: &&Term| matches!(terms.sort(**each), Sort::Int | Sort::Real | Sort::BitVec(_));
        let parts: Vec<Expr<'f>> =
            arguments.iter().filter(is_number).map(|&each| self.other(each)).collect();
        match (op, &parts[..]) {
            (Op::Add, &[x, y]) => x + y,
            (Op::Sub, &[x, y]) => x - y,
            (Op::Mul, &[x, y]) => x * y,
            (Op::Neg, &[x]) => -x,
            (Op::Abs, &[x]) => x.abs(),
            (Op::ToReal | Op::Bv(BvOp::ToNat | BvOp::ZeroExtend(_)), &[x]) => x,
            (Op::Div, _) if formula.is_native() => Expr::on_reals(op, &parts),
            (Op::Div, &[x, y, ref fallback @ ..]) => {
                let quotient = self.quotient(term, x, y, y.equals(zero));
                fallback
                    .first()
                    .map_or(quotient, |&fallback| y.equals(zero).select(fallback, quotient))
            }
            (Op::FpToReal, &[fallback]) => {
                let x = self.floats[&arguments[0]];
                (x.is_nan | x.is_infinite()).select(fallback, x.value)
            }
            (Op::Bv(op), _) => self.bit_vector(term, op).unwrap_or_else(|| self.relaxed(term)),
            _ if !formula.is_native() => self.relaxed(term),
            (Op::Variable, _) if terms.sort(term) == Sort::Int => {
                self.unknown(term, Meaning::Whole).to_real()
            }
            // The formula is evaluated as it is refined, and only an unknown always has a value.
            (Op::Real(_), _) => {
                let result = self.unknown(term, Meaning::Value);
                formula.assert(result.equals(Expr::on_reals(op, &parts)));
                result
            }
            (Op::ToInt, &[x]) => x.floor(),
            (Op::IntDiv | Op::Mod, _) => Expr::on_integers(op, &parts),
            _ => self.relaxed(term),
        }
    }

    /// A new unknown, with what is cheap to say about it.
    pub(super) fn relaxed(&mut self, term: Term) -> Expr<'f> {
        let (formula, terms) = (self.formula, &self.problem.terms);
        let (result, one) = (self.unknown(term, Meaning::Value), formula.integer(1));
        let power = |exponent: u32| formula.constant(power_of_two(exponent.into()));
        if let Sort::BitVec(width @ ..=MAX_WIDTH) = terms.sort(term) {
            formula.assert(result.between(formula.integer(0), power(width) - one));
        }
        match (terms.op(term), terms.arguments(term)) {
            (Op::ToInt, &[x]) => {
                formula.assert(result.at_most(self.other(x)) & self.other(x).below(result + one))
            }
            (
                op @ (Op::FpToUbv(width @ ..=MAX_WIDTH) | Op::FpToSbv(width @ ..=MAX_WIDTH)),
                &[_, x, ..],
            ) => {
                self.others.insert(term, result);
                let (whole, low, high) = match op {
                    Op::FpToUbv(_) => (result, formula.integer(0), power(width) - one),
                    _ => (self.signed(term), -power(width - 1), power(width - 1) - one),
                };
                let (format, x) = (self.facts(x).format, self.floats[&x]);
                // Toward zero, a fraction beyond either end is dropped.
                let truncates = terms.value(terms.arguments(term)[0]) == Some(&TowardZero.into());
                let is_within = match truncates {
                    true => x.value.above(low - one) & x.value.below(high + one),
                    false => x.value.between(low, high),
                };
                let fits = !x.is_nan & !x.is_infinite() & is_within;
                formula.assert(fits.implies(self.is_whole_number_near(term, whole, x.value)));
                self.note_whole(term, format, [x.value, whole].map(|it| fits.select(it, x.zero())));
            }
            _ => {}
        }
        result
    }

    /// Tells the rules of a rounding to a whole number.
    pub(super) fn note_whole(
        &mut self,
        term: Term,
        format: Format,
        [exact, result]: [Expr<'f>; 2],
    ) {
        let mode = self.others.get(&self.problem.terms.arguments(term)[0]).copied();
        let (may_overflow, may_underflow) = ([true; 2], true);
        self.wholes.push(Rounding {
            term,
            exact,
            result,
            format,
            mode,
            may_overflow,
            may_underflow,
        });
    }

    /// Holds if `whole` is `exact` rounded to a whole number in the mode of `term`.
    pub(super) fn is_whole_number_near(
        &self,
        term: Term,
        whole: Expr<'f>,
        exact: Expr<'f>,
    ) -> Expr<'f> {
        let formula = self.formula;
        let (zero, one, half) =
            (formula.integer(0), formula.integer(1), formula.constant(power_of_two(-1)));
        let mode = self.others.get(&self.problem.terms.arguments(term)[0]);
        let is = |wanted: RoundingMode| {
            mode.map_or(formula.constant(false), |code| code.equals(modes::encode(formula, wanted)))
        };
        formula.all([
            (whole - exact).abs().below(one),
            (is(NearestEven) | is(NearestAway)).implies((whole - exact).between(-half, half)),
            (is(TowardPositive) | (is(TowardZero) & exact.at_most(zero)))
                .implies(whole.at_least(exact)),
            (is(TowardNegative) | (is(TowardZero) & exact.at_least(zero)))
                .implies(whole.at_most(exact)),
        ])
    }
}
