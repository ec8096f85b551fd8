//! The operators of the FloatingPoint theory.

use super::Undefined::{self, IllSorted, Unspecified};
use crate::Value::{BitVec as Bits, Float as F};
use crate::{BitVec, Op, Value};
use fpria_float::{Float, Format, RoundingMode};
use std::cmp::Ordering;

pub fn operate(op: Op, arguments: &[&Value]) -> Result<Value, Undefined> {
    Ok(match (op, arguments) {
        (Op::FpAbs, [F(x)]) => x.abs().into(),
        (Op::FpNeg, [F(x)]) => x.neg().into(),
        (Op::FpRem, [F(x), F(y)]) => x.rem(y).into(),
        (Op::FpMin, [F(x), F(y)]) => x.minimum(y).ok_or(Unspecified)?.into(),
        (Op::FpMax, [F(x), F(y)]) => x.maximum(y).ok_or(Unspecified)?.into(),
        (Op::FpLeq, [F(x), F(y)]) => x.compare(y).is_some_and(Ordering::is_le).into(),
        (Op::FpLt, [F(x), F(y)]) => x.compare(y).is_some_and(Ordering::is_lt).into(),
        (Op::FpEq, [F(x), F(y)]) => x.compare(y).is_some_and(Ordering::is_eq).into(),
        (Op::FpIs(class), [F(x)]) => class.contains(x).into(),
        (Op::FpToReal, [F(x)]) => x.to_rational().ok_or(Unspecified)?.into(),
        (Op::FpToBits, [F(x)]) if x.is_nan() => return Err(Unspecified),
        (Op::FpToBits, [F(x)]) => Bits(BitVec::new(x.format().width(), x.to_bits())),
        (Op::FpFromBits(format), [Bits(bits)]) => Float::from_bits(format, bits.bits()).into(),
        (Op::FpFromFields, [Bits(sign), Bits(exponent), Bits(fraction)]) => {
            let format =
                Format::new(exponent.width(), fraction.width() + 1).map_err(|_| IllSorted)?;
            let high = sign.bits() << exponent.width() | exponent.bits();
            Float::from_bits(format, &(high << fraction.width() | fraction.bits())).into()
        }
        _ => return Err(IllSorted),
    })
}

pub fn operate_rounded(
    op: Op,
    mode: RoundingMode,
    operands: &[&Value],
) -> Result<Value, Undefined> {
    Ok(match (op, operands) {
        (Op::FpAdd, [F(x), F(y)]) => x.add(mode, y).into(),
        (Op::FpSub, [F(x), F(y)]) => x.sub(mode, y).into(),
        (Op::FpMul, [F(x), F(y)]) => x.mul(mode, y).into(),
        (Op::FpDiv, [F(x), F(y)]) => x.div(mode, y).into(),
        (Op::FpFma, [F(x), F(y), F(z)]) => x.fma(mode, y, z).into(),
        (Op::FpSqrt, [F(x)]) => x.sqrt(mode).into(),
        (Op::FpRoundToIntegral, [F(x)]) => x.round_to_integral(mode).into(),
        (Op::FpFromFloat(format), [F(x)]) => x.convert(format, mode).into(),
        (Op::FpFromReal(format), [Value::Real(x)]) => Float::from_rational(format, mode, x).into(),
        (Op::FpFromSigned(format), [Bits(x)]) => {
            Float::from_rational(format, mode, &x.signed().into()).into()
        }
        (Op::FpFromUnsigned(format), [Bits(x)]) => {
            Float::from_rational(format, mode, &x.unsigned().into()).into()
        }
        (Op::FpToUbv(width) | Op::FpToSbv(width), [F(x)]) => {
            let integer = x.to_integer(mode).ok_or(Unspecified)?;
            let bits = BitVec::new(width, integer.clone());
            let read_back = if op == Op::FpToUbv(width) { bits.unsigned() } else { bits.signed() };
            (read_back == integer).then_some(Bits(bits)).ok_or(Unspecified)?
        }
        _ => return Err(IllSorted),
    })
}
