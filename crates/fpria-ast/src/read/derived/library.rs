//! Elementary functions of floats, as a library computes them that may be some ulps off.
//!
//! An unknown function of the arguments, the *drift*, picks a point near the true value. The result is
//! the float nearest to that point if a library may give it, and else the correctly rounded one. So
//! the term needs no assertion beside it, and ranges see at once that it is near the true value.

use super::rounded::{Call, Cases};
use super::{Built, Speller};
use crate::{BvOp, Class, Function, Op, Sort, SortError, Term, Terms};
use fpria_float::RoundingMode::*;
use fpria_float::{Float, Format, power_of_two};
use num_rational::BigRational;

/// The drift has this many bits more than the ulps have, which makes its steps less than a quarter
/// of an ulp. No float that is allowed lies between two steps.
const SPARE_BITS: u32 = 6;

/// The bits of the drift.
fn width(ulps: f64) -> u32 {
    ulps.log2().ceil().max(0.0) as u32 + SPARE_BITS
}

impl Terms {
    /// The sort of the unknown function that stands for a library's errors.
    #[doc(hidden)]
    pub fn drift_sort(
        &self,
        function: Function,
        ulps: f64,
        arguments: &[Term],
    ) -> Result<Sort, SortError> {
        let format = self.format_of_call(function, arguments)?;
        // A result is then at most one binade below the true value.
        let most = 2_f64.powi(format.significand_bits().min(35) as i32 - 3);
        if !(0.5..=most).contains(&ulps) {
            let sort = Sort::Float(format);
            return Err(SortError::new(format!(
                "a library for {sort} is from 0.5 to {most} ulps off, not {ulps}"
            )));
        }
        Ok(Sort::function(&vec![Sort::Float(format); arguments.len()], Sort::BitVec(width(ulps))))
    }

    /// What a library gives for these floats. Calls with the same `drift` agree.
    #[doc(hidden)]
    pub fn library_call(
        &mut self,
        function: Function,
        ulps: f64,
        drift: Term,
        arguments: &[Term],
    ) -> Built {
        if self.sort(drift) != self.drift_sort(function, ulps, arguments)? {
            return Err(SortError::new("this is the function of another library".to_owned()));
        }
        let (mode, format) =
            (self.constant(NearestEven), self.format_of_call(function, arguments)?);
        if ulps == 0.5 || function == Function::Sqrt {
            return self.rounded_call(function, mode, arguments);
        }
        let (call, mut speller) = (Call { function, format, mode, arguments }, Speller(self));
        let value = speller.true_value(call)?;
        let correct = speller.op(Op::FpFromReal(format), [mode, value])?;
        let mut cases = speller.special_cases(call)?;
        cases.extend(speller.exact_tests(call)?.into_iter().map(|test| (test, correct)));
        cases.push(speller.drifted(call, ulps, drift, [value, correct])?);
        speller.first_of(cases, correct)
    }
}

impl Speller<'_> {
    /// The ordinary arguments at which Annex F fixes the result.
    fn exact_tests(&mut self, call: Call) -> Result<Vec<Term>, SortError> {
        let points = match call.function {
            Function::Lgamma => vec![1.0, 2.0],
            Function::Hypot | Function::Atan2 => vec![0.0],
            other => Vec::from_iter(other.anchor().map(|it| f64::from(it.0))),
        };
        let pairs = call.arguments.iter().flat_map(|&x| points.iter().map(move |&at| (x, at)));
        let test = |(x, at)| {
            let at = self.float(call, at);
            self.op(Op::FpEq, [x, at])
        };
        pairs.map(test).collect()
    }

    /// Whether the float that the drift picks is allowed, and that float.
    fn drifted(
        &mut self,
        call: Call,
        ulps: f64,
        drift: Term,
        [value, correct]: [Term; 2],
    ) -> Result<(Term, Term), SortError> {
        let (format, most) = (call.format, BigRational::from_float(ulps).unwrap_or_default());
        let ratio = &most * power_of_two(1 - i64::from(format.significand_bits()));
        let floor = &most * power_of_two(format.min_ulp_exponent());
        let [ratio, floor, most] = [ratio, floor, most].map(|it| self.0.constant(it));
        let size = self.op(Op::Abs, [value])?;
        let scaled = self.op(Op::Mul, [ratio, size])?;
        let reach = self.op(Op::Add, [scaled, floor])?;
        let share = self.share(drift, width(ulps), call.arguments)?;
        let offset = self.op(Op::Mul, [share, reach])?;
        let point = self.op(Op::Add, [value, offset])?;
        let near = self.op(Op::FpFromReal(format), [call.mode, point])?;
        let result = self.confined(call, near)?;

        let real = self.op(Op::FpToReal, [result])?;
        let error = self.op(Op::Sub, [real, value])?;
        let error = self.op(Op::Abs, [error])?;
        let ulp = self.ulp(format, size)?;
        let limit = self.op(Op::Mul, [most, ulp])?;
        let signs = [self.is(Class::Negative, result)?, self.is(Class::Negative, correct)?];
        let is_infinite = self.is(Class::Infinite, result)?;
        let tests = [
            self.op(Op::Not, [is_infinite])?,
            self.op(Op::Eq, signs)?,
            self.op(Op::Leq, [error, limit])?,
            // This follows from the last, and needs no reasoning about binades.
            self.op(Op::Leq, [error, reach])?,
        ];
        Ok((self.op(Op::And, tests)?, result))
    }

    /// The drift as a real from -1 to 1.
    fn share(&mut self, drift: Term, width: u32, arguments: &[Term]) -> Built {
        let bits = self.0.apply(Op::Apply, &[&[drift], arguments].concat())?;
        let count = self.bv(BvOp::ToNat, [bits])?;
        let count = self.op(Op::ToReal, [count])?;
        let step = self.0.constant(BigRational::new(2.into(), ((1_u64 << width) - 1).into()));
        let sides = [self.op(Op::Mul, [step, count])?, self.int(1)];
        self.op(Op::Sub, sides)
    }

    /// The float, or the end of the function's range that it is past.
    fn confined(&mut self, call: Call, x: Term) -> Built {
        let (range, mut cases) = (call.function.range(), Cases::new());
        for (end, mode, is_past) in
            [(range.low, TowardNegative, Op::FpLt), (range.high, TowardPositive, Op::FpGt)]
        {
            if end.is_finite() {
                let end = self.0.constant(Float::from_f64(call.format, mode, end));
                cases.push((self.op(is_past, [x, end])?, end));
            }
        }
        self.first_of(cases, x)
    }

    /// The spacing of the floats at a real that is not negative.
    fn ulp(&mut self, format: Format, size: Term) -> Built {
        let [down, up] = [TowardZero, TowardPositive].map(|it| self.0.constant(it));
        let [tiny, top] =
            [Float::zero(format, false).next_up(), Float::largest(format, false).next_down()]
                .map(|it| self.0.constant(it));
        let floor = self.op(Op::FpFromReal(format), [down, size])?;
        let has_next = self.op(Op::FpLt, [floor, top])?;
        let floor = self.op(Op::Ite, [has_next, floor, top])?;
        let next = self.op(Op::FpAdd, [up, floor, tiny])?;
        let spacing = self.op(Op::FpSub, [up, next, floor])?;
        self.op(Op::FpToReal, [spacing])
    }
}
