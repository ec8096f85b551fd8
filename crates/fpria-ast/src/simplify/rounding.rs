//! Rewrites that rest on how rounding works. `tests/rounding.rs` tries them on every input.

use crate::{Op, Term, Terms, Value};
use fpria_float::RoundingMode::NearestEven;
use fpria_float::{Float, Format};

/// Whether a sum, product, quotient or root that is rounded to nearest in `wide` and then in `narrow`
/// is as if rounded once. That takes over twice the bits, down to the smallest results of `narrow`
/// (Figueroa 1995; Roux 2014).
fn is_innocuous(wide: Format, narrow: Format) -> bool {
    let needed = 2 * narrow.significand_bits() + 2;
    wide.significand_bits() >= needed
        && wide.min_ulp_exponent() + i64::from(needed) <= narrow.min_ulp_exponent()
}

impl Terms {
    pub(super) fn rewrite_rounding(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        match (op, arguments) {
            (Op::FpDiv, &[mode, x, y]) => {
                let divisor = self.value(y).and_then(Value::as_float)?;
                let reciprocal =
                    Float::from_f64(divisor.format(), NearestEven, 1.0).div(NearestEven, divisor);
                let exponent =
                    divisor.exponent().filter(|&it| divisor.lowest_bit_exponent() == Some(it))?;
                let factor = (reciprocal.exponent() == Some(-exponent))
                    .then(|| self.constant(reciprocal))?;
                Some(self.build(Op::FpMul, &[mode, x, factor]))
            }
            (Op::FpFromFloat(narrow), &[mode, result]) => self.rounded_once(narrow, mode, result),
            _ => None,
        }
    }

    fn rounded_once(&mut self, narrow: Format, mode: Term, result: Term) -> Option<Term> {
        let (op, wide) = (self.op(result), self.sort(result).format()?);
        if !matches!(op, Op::FpAdd | Op::FpMul | Op::FpDiv | Op::FpSqrt) || !narrow.fits_in(wide) {
            return None;
        }
        let mut arguments = self.arguments(result).to_vec();
        let [outer, inner] = [mode, arguments[0]].map(|it| self.value(it).and_then(Value::as_mode));
        // Two steps in one direction never pass a float of the narrow format.
        let is_harmless = match outer.zip(inner) {
            Some((outer, inner)) if !outer.is_nearest() => outer == inner,
            Some((_, inner)) => inner.is_nearest() && is_innocuous(wide, narrow),
            None => mode == arguments[0] && is_innocuous(wide, narrow),
        };
        is_harmless.then_some(())?;
        arguments[0] = mode;
        for operand in &mut arguments[1..] {
            *operand = self.narrow_operand(narrow, *operand)?;
        }
        Some(self.build(op, &arguments))
    }

    /// The same value in the narrow format, if it is known to have one.
    fn narrow_operand(&mut self, narrow: Format, wide: Term) -> Option<Term> {
        match (self.op(wide), self.arguments(wide)) {
            (op @ (Op::FpNeg | Op::FpAbs), &[x])
                if !matches!(self.op(x), Op::FpNeg | Op::FpAbs) =>
            {
                let inner = self.narrow_operand(narrow, x)?;
                Some(self.build(op, &[inner]))
            }
            (Op::FpFromFloat(_), &[mode, x]) if self.sort(x).format()?.fits_in(narrow) => {
                Some(self.build(Op::FpFromFloat(narrow), &[mode, x]))
            }
            _ => {
                let value = self.value(wide).and_then(Value::as_float)?;
                let narrowed = value.convert(narrow, NearestEven);
                (narrowed.convert(value.format(), NearestEven) == *value)
                    .then(|| self.constant(narrowed))
            }
        }
    }
}
