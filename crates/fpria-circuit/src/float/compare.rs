//! Classes and the order of floats.

use super::Packed;
use crate::{Bit, Circuit};
use fpria_ast::{Class, Op};

impl Circuit {
    pub(crate) fn has_class(&mut self, x: &Packed, class: Class) -> Bit {
        match class {
            Class::NaN => x.nan,
            Class::Normal => self.all([!x.nan, x.leads, !x.infinite]),
            Class::Subnormal => self.all([!x.nan, !x.leads, !x.zero]),
            Class::Zero => self.and(!x.nan, x.zero),
            Class::Infinite => self.and(!x.nan, x.infinite),
            Class::Negative => self.and(!x.nan, x.sign),
            Class::Positive => self.and(!x.nan, !x.sign),
        }
    }

    pub(crate) fn identical(&mut self, x: &Packed, y: &Packed) -> Bit {
        let is_same = self.equal(&x.bits(), &y.bits());
        let as_numbers = self.and(!y.nan, is_same);
        self.select(x.nan, y.nan, as_numbers)
    }

    /// Whether `x` is below `y`, if both are numbers.
    fn precedes(&mut self, x: &Packed, y: &Packed) -> Bit {
        let (is_smaller, is_larger) =
            (self.below(&x.magnitude, &y.magnitude), self.below(&y.magnitude, &x.magnitude));
        let (from_negative, from_positive) =
            (self.or(!y.sign, is_larger), self.and(!y.sign, is_smaller));
        let (by_bits, are_zeros) =
            (self.select(x.sign, from_negative, from_positive), self.and(x.zero, y.zero));
        self.and(by_bits, !are_zeros)
    }

    pub(crate) fn compare(&mut self, op: Op, x: &Packed, y: &Packed) -> Bit {
        let as_numbers = match op {
            Op::FpLt => self.precedes(x, y),
            Op::FpLeq => !self.precedes(y, x),
            _ => {
                let (is_same, are_zeros) =
                    (self.equal(&x.bits(), &y.bits()), self.and(x.zero, y.zero));
                self.or(is_same, are_zeros)
            }
        };
        self.all([!x.nan, !y.nan, as_numbers])
    }

    /// `fallback` is the result for opposite zeros, unless they cannot meet.
    pub(crate) fn extreme(
        &mut self,
        is_maximum: bool,
        x: &Packed,
        y: &Packed,
        fallback: Option<&Packed>,
    ) -> Packed {
        let is_beaten = if is_maximum { self.precedes(x, y) } else { self.precedes(y, x) };
        let beaten_by_number = self.and(!y.nan, is_beaten);
        let (takes_other, signs_differ) =
            (self.or(x.nan, beaten_by_number), self.xor(x.sign, y.sign));
        let (chosen, is_open) = (
            self.pick_float(takes_other, y, x),
            self.all([!x.nan, !y.nan, x.zero, y.zero, signs_differ]),
        );
        fallback.map_or(chosen.clone(), |fallback| self.pick_float(is_open, fallback, &chosen))
    }
}
