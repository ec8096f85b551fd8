//! Elementary functions of floats, correctly rounded, with the special cases of C's Annex F.

use super::{Built, Speller};
use crate::{Class, Function, Op, Sort, SortError, Term, Terms};
use fpria_float::{Float, Format, RoundingMode};
use num_rational::BigRational;

/// Tests and their results. The first test that holds counts.
pub(super) type Cases = Vec<(Term, Term)>;

/// A function's call on floats of one format.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub function: Function,
    pub format: Format,
    pub mode: Term,
    pub arguments: &'a [Term],
}

impl Terms {
    /// The function's value at these floats, rounded once.
    #[doc(hidden)]
    pub fn rounded_call(&mut self, function: Function, mode: Term, arguments: &[Term]) -> Built {
        let call =
            Call { function, format: self.format_of_call(function, arguments)?, mode, arguments };
        let mut speller = Speller(self);
        let value = speller.true_value(call)?;
        let result = speller.op(Op::FpFromReal(call.format), [mode, value])?;
        let cases = speller.special_cases(call)?;
        speller.first_of(cases, result)
    }

    pub(super) fn format_of_call(
        &self,
        function: Function,
        arguments: &[Term],
    ) -> Result<Format, SortError> {
        let format = arguments.first().and_then(|&it| self.sort(it).format());
        let fits = |&format: &Format| {
            arguments.len() == function.arity()
                && arguments.iter().all(|&it| self.sort(it) == Sort::Float(format))
        };
        format.filter(fits).ok_or_else(|| {
            let due = ["no float; round its real value", "one float", "two floats of one format"];
            SortError::new(format!("`{}` takes {}", function.name(), due[function.arity()]))
        })
    }
}

impl Speller<'_> {
    pub(super) fn true_value(&mut self, call: Call) -> Built {
        let reals = call.arguments.iter().map(|&it| self.op(Op::FpToReal, [it]));
        let reals = reals.collect::<Result<Vec<_>, _>>()?;
        self.0.apply(Op::Real(call.function), &reals)
    }

    pub(super) fn first_of(&mut self, cases: Cases, otherwise: Term) -> Built {
        cases
            .into_iter()
            .rev()
            .try_fold(otherwise, |rest, (test, it)| self.op(Op::Ite, [test, it, rest]))
    }

    pub(super) fn float(&mut self, call: Call, value: f64) -> Term {
        self.0.constant(Float::from_f64(call.format, RoundingMode::NearestEven, value))
    }

    pub(super) fn is(&mut self, class: Class, x: Term) -> Built {
        self.op(Op::FpIs(class), [x])
    }

    /// Where the result is no rounding of the real function's value, or is a zero with a sign.
    pub(super) fn special_cases(&mut self, call: Call) -> Result<Cases, SortError> {
        let tests = call.arguments.iter().map(|&it| self.is(Class::NaN, it));
        let tests = tests.collect::<Result<Vec<_>, _>>()?;
        let nan = (self.0.apply(Op::Or, &tests)?, self.float(call, f64::NAN));
        Ok(match (call.function, call.arguments) {
            (Function::Pow, &[x, y]) => self.of_power(call, [x, y], nan)?,
            (Function::Atan2, &[y, x]) => [vec![nan], self.of_angle(call, [y, x])?].concat(),
            (_, &[x, y]) => {
                let tests = [self.is(Class::Infinite, x)?, self.is(Class::Infinite, y)?];
                vec![(self.op(Op::Or, tests)?, self.float(call, f64::INFINITY)), nan]
            }
            _ => [vec![nan], self.of_one(call, call.arguments[0])?].concat(),
        })
    }

    fn of_one(&mut self, call: Call, x: Term) -> Result<Cases, SortError> {
        let (function, nan) = (call.function, self.float(call, f64::NAN));
        let mut points = vec![f64::INFINITY, f64::NEG_INFINITY];
        let mut cases = Cases::new();
        for (place, end) in function.domain_ends().into_iter().enumerate() {
            let Some((end, is_inside)) = end else { continue };
            let sides = [x, self.float(call, end.into())];
            cases.push((self.op([Op::FpLt, Op::FpGt][place], sides)?, nan));
            points.extend((!is_inside && end != 0).then_some(f64::from(end)));
        }
        let at_zero = function.estimate(&[0.0]);
        if at_zero == 0.0 || at_zero.is_infinite() {
            points.extend([0.0, -0.0]);
        }
        for point in points {
            let (at, value) = (self.float(call, point), function.estimate(&[point]));
            let result = match function {
                Function::Atan if point.is_infinite() => {
                    self.eighths(call, 2 * value.signum() as i8)?
                }
                _ => self.float(call, value),
            };
            cases.push((self.op(Op::Eq, [x, at])?, result));
        }
        if matches!(function, Function::Tgamma | Function::Lgamma) {
            let tests = [self.is(Class::Negative, x)?, self.is_whole(x)?];
            cases.push((self.op(Op::And, tests)?, self.float(call, function.estimate(&[-1.0]))));
        }
        Ok(cases)
    }

    fn of_power(
        &mut self,
        call: Call,
        [x, y]: [Term; 2],
        nan: (Term, Term),
    ) -> Result<Cases, SortError> {
        let [zero, half, one, infinity] =
            [0.0, 0.5, 1.0, f64::INFINITY].map(|it| self.float(call, it));
        let size = self.op(Op::FpAbs, [x])?;
        let is_unit = [self.op(Op::FpEq, [size, one])?, self.is(Class::Infinite, y)?];
        let is_one =
            [self.is(Class::Zero, y)?, self.op(Op::FpEq, [x, one])?, self.op(Op::And, is_unit)?];
        let is_limit = [self.is(Class::Zero, x)?, self.is(Class::Infinite, x)?, is_unit[1]];
        let grows = [self.op(Op::FpLt, [size, one])?, self.is(Class::Negative, y)?];
        let grows = self.op(Op::Eq, grows)?;
        let limit = self.op(Op::Ite, [grows, infinity, zero])?;
        let halved = self.op(Op::FpMul, [call.mode, y, half])?;
        let [is_whole, is_even] = [self.is_whole(y)?, self.is_whole(halved)?];
        let is_negative = self.is(Class::Negative, x)?;
        let has_sign = [is_negative, is_whole, self.op(Op::Not, [is_even])?];
        let signed = [self.op(Op::And, has_sign)?, self.op(Op::FpNeg, [limit])?, limit];
        let is_complex = [is_negative, self.op(Op::Not, [is_whole])?];
        Ok(vec![
            (self.op(Op::Or, is_one)?, one),
            nan,
            (self.op(Op::Or, is_limit)?, self.op(Op::Ite, signed)?),
            (self.op(Op::And, is_complex)?, nan.1),
        ])
    }

    fn of_angle(&mut self, call: Call, [y, x]: [Term; 2]) -> Result<Cases, SortError> {
        let [is_below, is_left] = [self.is(Class::Negative, y)?, self.is(Class::Negative, x)?];
        let [is_steep, is_flat] = [self.is(Class::Infinite, y)?, self.is(Class::Infinite, x)?];
        let is_level = [is_flat, self.is(Class::Zero, y)?];
        let tests = [self.op(Op::And, [is_steep, is_flat])?, is_steep, self.op(Op::Or, is_level)?];
        let mut signed = |count: i8| {
            let below =
                if count == 0 { self.float(call, -0.0) } else { self.eighths(call, -count)? };
            let above = self.eighths(call, count)?;
            self.op(Op::Ite, [is_below, below, above])
        };
        let turns = [signed(0)?, signed(1)?, signed(2)?, signed(3)?, signed(4)?];
        let diagonal = self.op(Op::Ite, [is_left, turns[3], turns[1]])?;
        let level = self.op(Op::Ite, [is_left, turns[4], turns[0]])?;
        Ok(tests.into_iter().zip([diagonal, turns[2], level]).collect())
    }

    /// So many eighths of a turn, rounded.
    fn eighths(&mut self, call: Call, count: i8) -> Built {
        if count == 0 {
            return Ok(self.float(call, 0.0));
        }
        let factors = [
            self.0.constant(BigRational::new(count.into(), 4.into())),
            self.op(Op::Real(Function::Pi), [])?,
        ];
        let angle = self.op(Op::Mul, factors)?;
        self.op(Op::FpFromReal(call.format), [call.mode, angle])
    }

    fn is_whole(&mut self, x: Term) -> Built {
        let mode = self.0.constant(RoundingMode::TowardZero);
        let whole = self.op(Op::FpRoundToIntegral, [mode, x])?;
        self.op(Op::FpEq, [x, whole])
    }
}
