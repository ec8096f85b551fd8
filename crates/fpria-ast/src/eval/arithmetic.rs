//! The operators on integers and reals.

use super::Undefined::{self, IllSorted, TooLarge, Unspecified};
use crate::Value::{Int, Real};
use crate::{Op, Value};
use fpria_float::compare_ratios;
use num_traits::{Euclid, Signed, Zero};

/// Repeated squaring would otherwise fill the memory from a few lines of input.
const MAX_BITS: u64 = 1 << 21;

pub fn operate(op: Op, arguments: &[&Value]) -> Result<Value, Undefined> {
    let bits = |value: &&Value| match value {
        Int(value) => value.bits(),
        Real(value) => value.numer().bits() + value.denom().bits(),
        _ => 0,
    };
    if arguments.iter().map(bits).sum::<u64>() > MAX_BITS {
        return Err(TooLarge);
    }
    Ok(match (op, arguments) {
        (Op::Neg, [Int(x)]) => Int(-x),
        (Op::Abs, [Int(x)]) => Int(x.abs()),
        (Op::Add, [Int(x), Int(y)]) => Int(x + y),
        (Op::Sub, [Int(x), Int(y)]) => Int(x - y),
        (Op::Mul, [Int(x), Int(y)]) => Int(x * y),
        (Op::IntDiv | Op::Mod, [_, Int(y)]) if y.is_zero() => return Err(Unspecified),
        (Op::IntDiv, [Int(x), Int(y)]) => Int(x.div_euclid(y)),
        (Op::Mod, [Int(x), Int(y)]) => Int(x.rem_euclid(y)),
        (Op::Leq, [Int(x), Int(y)]) => (x <= y).into(),
        (Op::Lt, [Int(x), Int(y)]) => (x < y).into(),
        (Op::ToReal, [Int(x)]) => Real(x.clone().into()),

        (Op::Neg, [Real(x)]) => Real(-x),
        (Op::Abs, [Real(x)]) => Real(x.abs()),
        (Op::Add, [Real(x), Real(y)]) => Real(x + y),
        (Op::Sub, [Real(x), Real(y)]) => Real(x - y),
        (Op::Mul, [Real(x), Real(y)]) => Real(x * y),
        (Op::Div, [_, Real(y)]) if y.is_zero() => return Err(Unspecified),
        (Op::Div, [Real(x), Real(y)]) => Real(x / y),
        (Op::Leq, [Real(x), Real(y)]) => compare_ratios(x, y).is_le().into(),
        (Op::Lt, [Real(x), Real(y)]) => compare_ratios(x, y).is_lt().into(),
        (Op::ToInt, [Real(x)]) => Int(x.floor().to_integer()),
        (Op::IsInt, [Real(x)]) => x.is_integer().into(),
        _ => return Err(IllSorted),
    })
}
