//! What floats and their operations are taken to be, as formulas of real arithmetic. The proofs
//! assume this file, and `tie_to_evaluator` tests it.

use anyhow::{Result, ensure};
use fpria_ast::{Class, Op, Sort, Value, operate};
use fpria_encode::{Expr, Formula};
use fpria_float::{Float, Format, RoundingMode, power_of_two};
use fpria_precision::{ErrorModel, embed, infinity, largest};

/// The binade, from two to this power, of the bounded ranges that the lemmas are tried with.
pub const BOUNDED_EXPONENT: i64 = 1;

/// One float: NaN, or the real that embeds it.
#[derive(Clone, Copy)]
pub struct Number<'f> {
    pub formula: &'f Formula,
    pub format: Format,
    pub is_nan: Expr<'f>,
    pub value: Expr<'f>,
    /// The sign bit, which `value` does not give for a zero.
    pub is_negative: Expr<'f>,
}

impl<'f> Number<'f> {
    /// Any float of the format, and any real between them.
    pub fn any(formula: &'f Formula, format: Format) -> Self {
        let [is_nan, is_negative] =
            ["nan", "negative"].map(|name| formula.unknown(name, Sort::Bool));
        let number = Self {
            formula,
            format,
            is_nan,
            value: formula.unknown("value", Sort::Real),
            is_negative,
        };
        let zero = formula.integer(0);
        formula.assert(number.is_finite() | number.is_infinite());
        formula.assert(is_negative.select(number.value.at_most(zero), number.value.at_least(zero)));
        number
    }

    fn of(formula: &'f Formula, float: &Float) -> Self {
        let [is_nan, is_negative] =
            [float.is_nan(), float.is_negative()].map(|truth| formula.constant(truth));
        Self {
            formula,
            format: float.format(),
            is_nan,
            value: formula.constant(embed(float)),
            is_negative,
        }
    }

    fn is_finite(self) -> Expr<'f> {
        let max = self.formula.constant(largest(self.format));
        self.value.between(-max, max)
    }

    fn is_infinite(self) -> Expr<'f> {
        let infinity = self.formula.constant(infinity(self.format));
        self.value.equals(infinity) | self.value.equals(-infinity)
    }

    fn is_zero(self) -> Expr<'f> {
        self.value.equals(self.formula.integer(0))
    }

    /// The error model: holds if this number may be `exact` rounded in `mode`, or in any mode.
    pub fn rounds(self, exact: Expr<'f>, mode: Option<RoundingMode>) -> Expr<'f> {
        let (formula, model) = (self.formula, ErrorModel::new(self.format, self.format));
        let [relative, absolute, max, infinity, binade] = [
            model.relative(),
            model.absolute(),
            largest(self.format),
            infinity(self.format),
            power_of_two(BOUNDED_EXPONENT),
        ]
        .map(|each| formula.constant(each));
        let side = |negative: bool| {
            let (exact, result) =
                if negative { (-exact, -self.value) } else { (exact, self.value) };
            let is_within = |error: Expr<'f>| result.between(exact - error, exact + error);
            let is_near = is_within(relative * exact + absolute) & result.at_most(max);
            let must_overflow = formula
                .constant(mode.is_some_and(|mode| mode.overflows_to_infinity(negative)))
                & exact.at_least(infinity);
            formula.all([
                exact.at_least(formula.integer(0)) & result.at_least(formula.integer(0)),
                exact.above(max).select(
                    result.equals(infinity) | (result.equals(max) & !must_overflow),
                    is_near,
                ),
                // In a low binade the error is at most that binade's ulp.
                result
                    .below((binade + binade).min(max))
                    .implies(is_within(relative * binade + absolute)),
            ])
        };
        !self.is_nan & self.is_negative.select(side(true), side(false))
    }

    /// Holds if this number may be the result of the operator. `quotient` must be `x / y` wherever
    /// `y` is not zero.
    pub fn results_from(
        self,
        op: Op,
        [x, y]: [Self; 2],
        quotient: Expr<'f>,
        mode: Option<RoundingMode>,
    ) -> Expr<'f> {
        let never = self.formula.constant(false);
        let signs_differ = !x.is_negative.equals(y.is_negative);
        let (is_invalid, is_infinite, is_negative, exact) = match op {
            Op::FpAdd => {
                let is_negative = x.is_infinite().select(x.is_negative, y.is_negative);
                (
                    x.is_infinite() & y.is_infinite() & signs_differ,
                    x.is_infinite() | y.is_infinite(),
                    is_negative,
                    x.value + y.value,
                )
            }
            Op::FpMul => {
                let is_invalid = (x.is_infinite() & y.is_zero()) | (x.is_zero() & y.is_infinite());
                (is_invalid, x.is_infinite() | y.is_infinite(), signs_differ, x.value * y.value)
            }
            Op::FpDiv => {
                let is_invalid = (x.is_zero() & y.is_zero()) | (x.is_infinite() & y.is_infinite());
                (
                    is_invalid,
                    x.is_infinite() | y.is_zero(),
                    signs_differ,
                    y.is_infinite().select(self.formula.integer(0), quotient),
                )
            }
            _ => (never, x.is_infinite(), x.is_negative, x.value),
        };
        let is_exact = matches!(op, Op::FpFromFloat(_)) && x.format.fits_in(self.format);
        let finite = if is_exact {
            !self.is_nan & self.value.equals(exact)
        } else {
            self.rounds(exact, mode)
        };
        let infinite = !self.is_nan & self.is_infinite() & self.is_negative.equals(is_negative);
        (x.is_nan | y.is_nan | is_invalid).select(self.is_nan, is_infinite.select(infinite, finite))
    }

    /// A comparison with `other`, or a class predicate.
    pub fn satisfies(self, op: Op, other: Self) -> Expr<'f> {
        let is_tiny = self
            .value
            .abs()
            .below(self.formula.constant(embed(&Float::smallest_normal(self.format))));
        let of_numbers = match op {
            Op::FpLt => self.value.below(other.value) & !other.is_nan,
            Op::FpLeq => self.value.at_most(other.value) & !other.is_nan,
            Op::FpEq => self.value.equals(other.value) & !other.is_nan,
            Op::FpIs(Class::NaN) => return self.is_nan,
            Op::FpIs(Class::Zero) => self.is_zero(),
            Op::FpIs(Class::Infinite) => self.is_infinite(),
            Op::FpIs(Class::Subnormal) => is_tiny & !self.is_zero(),
            Op::FpIs(Class::Normal) => !is_tiny & self.is_finite(),
            Op::FpIs(Class::Negative) => self.is_negative,
            Op::FpIs(Class::Positive) => !self.is_negative,
            _ => {
                return (self.is_nan & other.is_nan)
                    | (self.satisfies(Op::FpEq, other)
                        & self.is_negative.equals(other.is_negative));
            }
        };
        !self.is_nan & of_numbers
    }
}

pub fn predicates() -> impl Iterator<Item = Op> {
    use Class::*;
    [Op::FpLt, Op::FpLeq, Op::FpEq, Op::Eq]
        .into_iter()
        .chain([Normal, Subnormal, Zero, Infinite, NaN, Negative, Positive].map(Op::FpIs))
}

/// Checks on every pair of values of tiny formats that the above agrees with the evaluator, and
/// returns the number of cases.
pub fn tie_to_evaluator() -> Result<usize> {
    let (formula, mut cases) = (Formula::default(), 0);
    let formats = [Format::new(2, 3)?, Format::new(3, 2)?, Format::new(3, 3)?];
    for (x, y) in formats.into_iter().flat_map(|format| {
        Float::all(format).flat_map(move |x| Float::all(format).map(move |y| (x.clone(), y)))
    }) {
        let (operands, [left, right]) = (
            [&x, &y].map(|each| Number::of(&formula, each)),
            [&x, &y].map(|each| Value::Float(each.clone())),
        );
        let quotient = formula.constant(if y.is_zero() || y.is_nan() {
            embed(&y)
        } else {
            embed(&x) / embed(&y)
        });
        let conversions = formats.map(Op::FpFromFloat).into_iter().filter(|_| x == y);
        for (op, mode) in [Op::FpAdd, Op::FpMul, Op::FpDiv]
            .into_iter()
            .chain(conversions)
            .flat_map(|op| RoundingMode::ALL.map(|mode| (op, mode)))
        {
            let arguments = [&mode.into(), &left, &right];
            let Ok(Value::Float(result)) =
                operate(op, &arguments[..if matches!(op, Op::FpFromFloat(_)) { 2 } else { 3 }])
            else {
                anyhow::bail!("{op} gave no float")
            };
            // Knowing the mode only narrows the model, so this covers the unknown mode too.
            let is_allowed =
                Number::of(&formula, &result).results_from(op, operands, quotient, Some(mode));
            ensure!(
                is_allowed.truth() == Some(true),
                "the error model forbids ({op} {mode} {x} {y}) = {result}"
            );
            cases += 1;
        }
        for op in predicates() {
            let expected =
                operate(op, &[&left, &right][..if matches!(op, Op::FpIs(_)) { 1 } else { 2 }])
                    .ok()
                    .and_then(|value| value.as_bool());
            ensure!(
                operands[0].satisfies(op, operands[1]).truth() == expected,
                "the model of {op} is wrong on {x} and {y}"
            );
            cases += 1;
        }
    }
    Ok(cases)
}
