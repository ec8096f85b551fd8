//! The operators of QF_BV.

use crate::BvOp::{self, *};
use crate::{BitVec, Value};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

fn bits(width: u32, value: impl Into<BigInt>) -> Value {
    Value::BitVec(BitVec::new(width, value))
}

pub fn operate(op: BvOp, arguments: &[&Value]) -> Option<Value> {
    match (op, arguments) {
        (FromInt(width), [Value::Int(value)]) => Some(bits(width, value.clone())),
        (_, [Value::BitVec(only)]) => unary(op, only),
        (_, [Value::BitVec(left), Value::BitVec(right)]) => binary(op, left, right),
        _ => None,
    }
}

fn unary(op: BvOp, operand: &BitVec) -> Option<Value> {
    let (width, x) = (operand.width(), operand.unsigned());
    let rotated = |left: u32| bits(width, &x << left | &x >> (width - left));
    Some(match op {
        Not => bits(width, !x),
        Neg => bits(width, -x),
        Extract(high, low) => bits(high.checked_sub(low)? + 1, x >> low),
        Repeat(count) => {
            let ones = |width: u32| BitVec::new(width, -1).unsigned();
            bits(width * count, x * (ones(width * count) / ones(width)))
        }
        ZeroExtend(extra) => bits(width + extra, x),
        SignExtend(extra) => bits(width + extra, operand.signed()),
        RotateLeft(count) => rotated(count.checked_rem(width)?),
        RotateRight(count) => rotated(width - count.checked_rem(width)?),
        ToNat => Value::Int(x),
        _ => return None,
    })
}

fn binary(op: BvOp, left: &BitVec, right: &BitVec) -> Option<Value> {
    let width = left.width();
    let (x, y) = match op {
        Sdiv | Srem | Smod | Slt | Sle | Sgt | Sge => (left.signed(), right.signed()),
        Ashr => (left.signed(), right.unsigned()),
        _ => (left.unsigned(), right.unsigned()),
    };
    let distance = y.to_u32().unwrap_or(width).min(width);
    Some(match op {
        Concat => bits(width + right.width(), x << right.width() | y),
        And => bits(width, x & y),
        Or => bits(width, x | y),
        Xor => bits(width, x ^ y),
        Nand => bits(width, !(x & y)),
        Nor => bits(width, !(x | y)),
        Xnor => bits(width, !(x ^ y)),
        Comp => bits(1, u8::from(x == y)),
        Add => bits(width, x + y),
        Sub => bits(width, x - y),
        Mul => bits(width, x * y),
        Udiv | Sdiv if y.is_zero() => bits(width, if x.is_negative() { 1 } else { -1 }),
        Urem | Srem | Smod if y.is_zero() => bits(width, x),
        Udiv | Sdiv => bits(width, x / y),
        Urem | Srem => bits(width, x % y),
        Smod => bits(width, x.mod_floor(&y)),
        Shl => bits(width, x << distance),
        Lshr | Ashr => bits(width, x >> distance),
        Ult | Slt => (x < y).into(),
        Ule | Sle => (x <= y).into(),
        Ugt | Sgt => (x > y).into(),
        Uge | Sge => (x >= y).into(),
        _ => return None,
    })
}
