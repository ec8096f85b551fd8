//! Ties each rounded result to its exact value.

use super::{Errors, Meaning, RelationalEncoding, Rounding};
use crate::interval::variables::in_domain;
use crate::{Expr, Facts};
use fpria_ast::{Op, Term, Value};
use fpria_float::{Float, Format, RoundingMode, power_of_two};

impl<'f> RelationalEncoding<'f> {
    /// The rounded value, and whether it overflows to +∞, then -∞.
    pub(super) fn round(
        &mut self,
        term: Term,
        exact: Expr<'f>,
        facts: &Facts,
    ) -> (Expr<'f>, [Expr<'f>; 2]) {
        let (formula, terms, format) = (self.formula, &self.problem.terms, facts.format);
        let arguments = terms.arguments(term);
        // With a special operand the exact value is arbitrary, so the result's range says nothing of it.
        let is_ordinary = facts.is_finite()
            && arguments[1..]
                .iter()
                .all(|&each| terms.sort(each).format().is_none() || self.facts(each).is_finite());
        let facts = if is_ordinary { facts.clone() } else { Facts::none(format) };
        let may_overflow = [false, true].map(|negative| facts.may_overflow(negative));
        let no_overflow = [formula.constant(false); 2];
        if self.is_exact(term, &facts) {
            return (exact, no_overflow);
        }
        let mode = self.others.get(&arguments[0]).copied();
        let mut rounding = Rounding {
            term,
            exact,
            result: exact,
            format,
            mode,
            may_overflow,
            may_underflow: terms.op(term) != Op::FpAdd,
        };
        if self.errors != Errors::Bounded {
            self.roundings.push(rounding);
            return (exact, no_overflow);
        }

        if let Some(top) = facts.moderate_exponent() {
            // As a sum, the result is substituted into its uses, so a linear chain collapses to an
            // affine form over the inputs and the errors.
            let error = self.unknown(term, Meaning::Error(exact));
            let bound = formula.constant(power_of_two(
                format.ulp_exponent(top) - i64::from(rounding.is_nearest()),
            ));
            formula.assert(error.between(-bound, bound));
            rounding.result = exact + error;
        } else {
            rounding.result = self.unknown(term, Meaning::Rounded(exact));
            formula.assert(in_domain(rounding.result, &facts));
            formula.assert(rounding.error_bound(rounding.rungs()[0]));
        }
        self.assert_bounds(rounding.result, &facts);
        formula.assert(rounding.direction());
        let (result, limits) = (
            rounding.result.named(|| format!("t{}.rounded", term.index())),
            formula.limits(format),
        );
        self.roundings.push(rounding);
        let is_possible = |negative| formula.constant(facts.range.has_infinity(negative));
        (
            result,
            [
                is_possible(false).and(|| result.above(limits.max)),
                is_possible(true).and(|| result.below(limits.min)),
            ],
        )
    }

    /// Whether the rounding changes nothing, whatever the operands are.
    fn is_exact(&self, term: Term, facts: &Facts) -> bool {
        let terms = &self.problem.terms;
        let is_zero =
            |&term: &Term| terms.value(term).and_then(Value::as_float).is_some_and(Float::is_zero);
        match (terms.op(term), terms.arguments(term)) {
            (Op::FpFromFloat(format), &[_, x]) if self.facts(x).format.fits_in(format) => true,
            (Op::FpAdd, [_, addends @ ..]) if addends.iter().any(is_zero) => true,
            _ => self.exact_digits(term).is_some_and(|digits| digits.fit(facts)),
        }
    }
}

impl Rounding<'_> {
    pub fn fixed_mode(&self) -> Option<RoundingMode> {
        self.mode?.value().map(|code| crate::modes::decode(&code))
    }

    pub fn is_nearest(&self) -> bool {
        self.fixed_mode().is_some_and(RoundingMode::is_nearest)
    }

    /// The precisions at which the error is bounded. Small coefficients keep exact simplex quick, so
    /// a finer one is only used once a model breaks it.
    pub fn rungs(&self) -> [Format; 2] {
        [self.format.narrowed_to(Format::FLOAT16), self.format]
    }
}
