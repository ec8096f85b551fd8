//! Integers whose bounds are known while the circuit is built. The bounds set the width, so nothing
//! overflows, and they decide comparisons for free.
//!
//! Where a value is outside its bounds the results mean nothing, and the caller must not use them.

use crate::word::{self, Word};
use crate::{Bit, Circuit, Values};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

#[derive(Clone, Debug)]
pub struct Integer {
    /// In two's complement.
    bits: Word,
    pub low: BigInt,
    pub high: BigInt,
}

fn width_for(low: &BigInt, high: &BigInt) -> usize {
    let bits = |end: &BigInt| if end.is_negative() { (!end).bits() } else { end.bits() };
    bits(low).max(bits(high)) as usize + 1
}

impl Integer {
    pub fn constant(value: impl Into<BigInt>) -> Self {
        let value = value.into();
        let bits = (0..width_for(&value, &value) as u64).map(|it| value.bit(it).into()).collect();
        Self { bits, low: value.clone(), high: value }
    }

    pub fn signed(word: &[Bit]) -> Self {
        let half = BigInt::one() << (word.len() - 1);
        Self { bits: word.into(), low: -&half, high: half - 1 }
    }

    pub fn natural(word: &[Bit]) -> Self {
        let (mut low, mut high) = (BigInt::ZERO, BigInt::ZERO);
        for (place, &bit) in word.iter().enumerate() {
            low.set_bit(place as u64, bit == Bit::TRUE);
            high.set_bit(place as u64, bit != Bit::FALSE);
        }
        Self { bits: word::resized(word, width_for(&low, &high)), low, high }
    }

    /// The same integer, of which the caller knows these bounds too.
    pub fn within(&self, low: impl Into<BigInt>, high: impl Into<BigInt>) -> Self {
        let (low, high) = (low.into().max(self.low.clone()), high.into().min(self.high.clone()));
        if low >= high {
            return Self::constant(low);
        }
        let mut bits = self.word(width_for(&low, &high));
        if low.is_negative() == high.is_negative() {
            bits.pop();
            bits.push(low.is_negative().into());
        }
        Self { bits, low, high }
    }

    /// The low bits in two's complement.
    pub fn word(&self, width: usize) -> Word {
        (0..width).map(|place| *self.bits.get(place).unwrap_or(&self.sign())).collect()
    }

    /// The bits of an integer that is not negative.
    pub fn digits(&self) -> &[Bit] {
        &self.bits[..self.bits.len() - 1]
    }

    pub fn sign(&self) -> Bit {
        self.bits[self.bits.len() - 1]
    }

    pub fn width(&self) -> usize {
        self.bits.len()
    }

    pub fn as_constant(&self) -> Option<&BigInt> {
        (self.low == self.high).then_some(&self.low)
    }

    /// The upper bound, of an integer that counts bits.
    pub fn most(&self) -> usize {
        self.high.to_usize().unwrap_or(if self.high.is_negative() { 0 } else { usize::MAX })
    }

    pub fn value(&self, values: &Values, lane: u32) -> BigInt {
        let wrap = BigInt::from(u8::from(values.get(self.sign(), lane))) << self.width();
        BigInt::from(values.number(&self.bits, lane)) - wrap
    }
}

impl Circuit {
    fn combined(
        &mut self,
        x: &Integer,
        y: &Integer,
        subtracts: bool,
        [low, high]: [BigInt; 2],
    ) -> Integer {
        let width = width_for(&low, &high);
        let addend: Word = y.word(width).into_iter().map(|bit| bit.flipped(subtracts)).collect();
        Integer::signed(&self.sum(&x.word(width), &addend, subtracts.into())[..width])
            .within(low, high)
    }

    pub(crate) fn plus(&mut self, x: &Integer, y: &Integer) -> Integer {
        self.combined(x, y, false, [&x.low + &y.low, &x.high + &y.high])
    }

    pub(crate) fn minus(&mut self, x: &Integer, y: &Integer) -> Integer {
        self.combined(x, y, true, [&x.low - &y.high, &x.high - &y.low])
    }

    pub(crate) fn offset(&mut self, x: &Integer, by: i64) -> Integer {
        self.plus(x, &Integer::constant(by))
    }

    pub(crate) fn less(&mut self, x: &Integer, y: &Integer) -> Bit {
        self.minus(x, y).sign()
    }

    pub(crate) fn same(&mut self, x: &Integer, y: &Integer) -> Bit {
        let width = x.width().max(y.width());
        if x.high < y.low || y.high < x.low {
            Bit::FALSE
        } else {
            self.equal(&x.word(width), &y.word(width))
        }
    }

    pub(crate) fn pick(&mut self, condition: Bit, then: &Integer, otherwise: &Integer) -> Integer {
        if let Some(holds) = condition.known() {
            return if holds { then } else { otherwise }.clone();
        }
        let width = then.width().max(otherwise.width());
        let bits = self.choose(condition, &then.word(width), &otherwise.word(width));
        Integer::signed(&bits).within(
            (&then.low).min(&otherwise.low).clone(),
            (&then.high).max(&otherwise.high).clone(),
        )
    }

    /// The integer, or zero if it is negative.
    pub(crate) fn positive_part(&mut self, x: &Integer) -> Integer {
        self.pick(x.sign(), &Integer::constant(0), x).within(0, x.high.clone())
    }

    pub(crate) fn opposite_if(&mut self, negate: Bit, x: &Integer) -> Integer {
        let reach = x.low.abs().max(x.high.abs());
        let result = Integer::signed(&self.negated_if(negate, &x.word(x.width() + 1)));
        match negate.known() {
            Some(false) => x.clone(),
            Some(true) => result.within(-&x.high, -&x.low),
            None => result.within(-&reach, reach),
        }
    }

    pub(crate) fn magnitude(&mut self, x: &Integer) -> Integer {
        self.opposite_if(x.sign(), x).within(0, x.low.abs().max(x.high.abs()))
    }

    pub(crate) fn times(&mut self, x: &Integer, y: &Integer) -> Integer {
        if let Some((_, other)) =
            [(x, y), (y, x)].into_iter().find(|it| it.0.as_constant().is_some_and(One::is_one))
        {
            return other.clone();
        }
        let (left, right, sign) =
            (self.magnitude(x), self.magnitude(y), self.xor(x.sign(), y.sign()));
        let product = self.product(
            left.digits(),
            right.digits(),
            left.width() + right.width() - 2,
            Bit::TRUE,
        );
        let mut corners = [&x.low * &y.low, &x.low * &y.high, &x.high * &y.low, &x.high * &y.high];
        corners.sort();
        let [low, _, _, high] = corners;
        self.opposite_if(sign, &Integer::natural(&product)).within(low, high)
    }

    /// The quotient and the remainder that is not negative, for a divisor that is not zero.
    pub(crate) fn euclid(&mut self, x: &Integer, y: &Integer) -> [Integer; 2] {
        // For a negative x, divide -x - 1 instead, and mirror both results.
        let (divisor, is_negative) = (self.magnitude(y), x.sign());
        let mirror = |circuit: &mut Self, word: &[Bit]| {
            circuit.zip(word, &vec![is_negative; word.len()], Self::xor)
        };
        let dividend = mirror(self, x.digits());
        let [quotient, rest] =
            self.division(&dividend, divisor.digits(), Bit::TRUE).map(|it| Integer::natural(&it));
        let [floor, short] = [quotient, rest].map(|it| Integer::signed(&mirror(self, &it.bits)));
        let correction = self.pick(is_negative, &divisor, &Integer::constant(0));
        [
            self.opposite_if(y.sign(), &floor),
            self.plus(&short, &correction).within(0, &divisor.high - 1),
        ]
    }
}
