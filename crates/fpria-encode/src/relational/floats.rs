//! Float terms: their special cases, and the exact operations behind them.

use super::float_value::Number;
use super::{Errors, Meaning, RelationalEncoding, absorption};
use crate::interval::variables::in_domain;
use crate::{Expr, Facts, modes};
use fpria_ast::{Op, Term, Value};
use fpria_float::{Float, Format, RoundingMode};
use fpria_precision::embed;

impl<'f> RelationalEncoding<'f> {
    pub(super) fn float(&mut self, term: Term, format: Format) -> Number<'f> {
        let (formula, terms) = (self.formula, &self.problem.terms);
        let (op, arguments, facts) = (terms.op(term), terms.arguments(term), self.facts(term));
        if let Some(value) = terms.value(term).and_then(Value::as_float) {
            return self.literal(value);
        }
        let (zero, never) = (formula.integer(0), formula.constant(false));
        let operands: Vec<Number<'f>> =
            arguments.iter().filter_map(|each| self.floats.get(each).copied()).collect();
        let unrounded = match (op, &operands[..]) {
            (Op::Variable, _) => return self.variable(term, &facts),
            (Op::FpNeg, &[x]) => return x.negated(),
            (Op::FpAbs, &[x]) => {
                return Number {
                    value: x.value.abs(),
                    is_infinity: [x.is_infinite(), never],
                    zero_is_negative: never,
                    ..x
                };
            }
            (Op::Ite, &[x, y]) => return Number::select(self.other(arguments[0]), x, y),
            (Op::FpMin | Op::FpMax, &[x, y, ..]) => {
                let is_better =
                    if op == Op::FpMin { x.value.below(y.value) } else { x.value.above(y.value) };
                let chosen = Number::select(y.is_nan | (!x.is_nan & is_better), x, y);
                let is_open = !x.is_nan
                    & !y.is_nan
                    & x.is_zero()
                    & y.is_zero()
                    & !x.zero_is_negative.equals(y.zero_is_negative);
                return operands
                    .get(2)
                    .map_or(chosen, |&fallback| Number::select(is_open, fallback, chosen));
            }
            (Op::FpRem, &[x, y]) => return self.remainder(term, x, y, &facts),
            (Op::FpRoundToIntegral, &[x]) => return self.integral(term, x, &facts),
            (Op::FpAdd, &[x, y]) => self.sum(term, x, y),
            (Op::FpMul, &[x, y]) => x.times(y, self.product(term, x.value, y.value)),
            (Op::FpFma, &[x, y, z]) => {
                let product = self.product(term, x.value, y.value);
                self.sum(term, x.times(y, product), z)
            }
            (Op::FpDiv, &[x, y]) => {
                let by_zero =
                    formula.constant(self.facts(arguments[2]).range.has_zero()).and(|| y.is_zero());
                let is_invalid = by_zero.and(|| x.is_zero()) | (x.is_infinite() & y.is_infinite());
                let exact = y
                    .is_infinite()
                    .select(zero, self.quotient(term, x.value, y.value, by_zero | y.is_nan));
                Number::signed(
                    exact,
                    x.is_nan | y.is_nan | is_invalid,
                    x.is_infinite() | by_zero,
                    !x.is_negative().equals(y.is_negative()),
                )
            }
            (Op::FpSqrt, &[x]) => Number {
                value: self.root(term, x.value),
                is_nan: x.is_nan | x.value.below(zero),
                is_infinity: [x.is_infinity[0], never],
                ..x
            },
            (Op::FpFromFloat(_), &[x]) => Number { zero_is_negative: x.is_negative(), ..x },
            (Op::FpFromReal(_) | Op::FpFromUnsigned(_) | Op::FpFromSigned(_), _) => {
                let exact = if op == Op::FpFromSigned(format) {
                    self.signed(arguments[1])
                } else {
                    self.other(arguments[1])
                };
                Number::signed(exact, never, never, exact.below(zero))
            }
            _ => return self.variable(term, &facts),
        };
        formula.assert(formula.constant(facts.range.nan) | !unrounded.is_nan);
        let (rounded, overflows) = self.round(term, unrounded.value, &facts);
        let (limits, [plus, minus]) = (formula.limits(format), unrounded.is_infinity);
        Number {
            value: plus.select(limits.plus_infinity, minus.select(limits.minus_infinity, rounded)),
            is_nan: formula.constant(facts.range.nan) & unrounded.is_nan,
            is_infinity: [plus | (!minus & overflows[0]), !plus & (minus | overflows[1])],
            zero_is_negative: formula.constant(self.observes_zero_sign)
                & unrounded.zero_is_negative,
        }
    }

    fn literal(&self, value: &Float) -> Number<'f> {
        let flag = |truth: bool| self.formula.constant(truth);
        Number::signed(
            self.formula.constant(embed(value)),
            flag(value.is_nan()),
            flag(value.is_infinite()),
            flag(value.is_negative()),
        )
    }

    /// A variable, or a result about which only its range is known.
    fn variable(&self, term: Term, facts: &Facts) -> Number<'f> {
        let formula = self.formula;
        let Some((low, high)) = &facts.range.numbers else {
            return self.literal(&Float::nan(facts.format));
        };
        let allows_specials = self.errors != Errors::None || (low == high && low.is_infinite());
        let (value, limits) = (self.unknown(term, Meaning::Value), formula.limits(facts.format));
        let is_possible =
            |negative| formula.constant(allows_specials && facts.range.has_infinity(negative));
        let is_infinity = [
            is_possible(false).and(|| value.above(limits.max)),
            is_possible(true).and(|| value.below(limits.min)),
        ];
        if allows_specials {
            formula.assert(in_domain(value, facts));
        }
        self.assert_bounds(value, facts);
        if self.errors == Errors::Absorbing
            && (facts.may_overflow(false) || facts.may_overflow(true))
        {
            formula.assert(
                absorption::is_small_or_huge(value, facts.format) | is_infinity[0] | is_infinity[1],
            );
        }
        let flag =
            |is_needed: bool, part| formula.constant(is_needed).and(|| self.unknown(term, part));
        let zero_is_negative =
            flag(self.observes_zero_sign && facts.range.has_zero(), Meaning::IsNegative);
        Number {
            value,
            is_nan: flag(allows_specials && facts.range.nan, Meaning::IsNan),
            is_infinity,
            zero_is_negative,
        }
    }

    /// Asserts the bounds of a range, except those so far out that they would only slow a solver.
    pub(super) fn assert_bounds(&self, value: Expr<'f>, facts: &Facts) {
        let Some((low, high)) = &facts.range.numbers else { return };
        let is_plain = |bound: &Float| {
            !bound.is_infinite() && bound.exponent().is_none_or(|exponent| exponent.abs() < 100)
        };
        for (bound, relation) in [(low, Expr::at_least as fn(_, _) -> _), (high, Expr::at_most)] {
            if is_plain(bound) || low == high {
                self.formula.assert(relation(value, self.formula.constant(embed(bound))));
            }
        }
    }

    fn sum(&mut self, term: Term, x: Number<'f>, y: Number<'f>) -> Number<'f> {
        let (formula, exact) = (self.formula, x.value + y.value);
        let is_infinity = [0, 1].map(|side| x.is_infinity[side] | y.is_infinity[side]);
        let zero_is_negative = formula.constant(self.observes_zero_sign).and(|| {
            let rounds_down = match self.others.get(&self.problem.terms.arguments(term)[0]) {
                Some(mode) => mode.equals(modes::encode(formula, RoundingMode::TowardNegative)),
                None => self.unknown(term, Meaning::RoundsDown),
            };
            let cancelled =
                x.is_negative().equals(y.is_negative()).select(x.is_negative(), rounds_down);
            exact.equals(formula.integer(0)).select(cancelled, exact.below(formula.integer(0)))
        });
        let value = if self.errors == Errors::Absorbing {
            absorption::sum(x.value, y.value, self.facts(term).format)
        } else {
            exact
        };
        Number {
            value,
            is_nan: x.is_nan | y.is_nan | (is_infinity[0] & is_infinity[1]),
            is_infinity,
            zero_is_negative,
        }
    }

    fn remainder(&self, term: Term, x: Number<'f>, y: Number<'f>, facts: &Facts) -> Number<'f> {
        let (result, two) = (self.variable(term, facts), self.formula.integer(2));
        let is_nan = x.is_nan | y.is_nan | x.is_infinite() | y.is_zero();
        let is_unchanged = y.is_infinite() | (two * x.value.abs()).at_most(y.value.abs());
        let is_reduced = (two * result.value.abs()).at_most(y.value.abs());
        self.formula.assert(is_nan | is_unchanged.select(result.value.equals(x.value), is_reduced));
        Number { is_nan, zero_is_negative: x.is_negative(), ..result }
    }

    fn integral(&mut self, term: Term, x: Number<'f>, facts: &Facts) -> Number<'f> {
        let result = self.variable(term, facts);
        let is_near = self.is_whole_number_near(term, result.value, x.value);
        let ends = [x, result].map(|each| x.is_nan.select(x.zero(), each.value));
        self.note_whole(term, facts.format, ends);
        // A tiny format may have no whole number above its largest value but an infinity.
        self.formula.assert(
            x.is_nan
                | x.is_infinite()
                    .select(result.value.equals(x.value), is_near | result.is_infinite()),
        );
        Number { is_nan: x.is_nan, zero_is_negative: x.is_negative(), ..result }
    }
}
