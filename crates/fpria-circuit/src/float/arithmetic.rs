//! The operations that take floats and round to their format.

use super::round::Exact;
use super::{Mode, Packed, Unpacked, fraction_bits};
use crate::integer::Integer;
use crate::word::{Word, raised, resized};
use crate::{Bit, Circuit};
use fpria_float::RoundingMode::{NearestEven, TowardNegative};

/// Below an addend's own bits: a guard bit, one more for a cancellation, and a sticky bit.
const EXTRA_BITS: usize = 3;

impl Circuit {
    /// The sum or difference of two magnitudes, of which the first is no smaller, and if it is zero.
    fn merged(&mut self, large: &Unpacked, small: &Unpacked, subtracts: Bit) -> (Unpacked, Bit) {
        let distance = self.minus(&large.exponent, &small.exponent);
        let distance = distance.within(0, distance.high.clone());
        let aligned =
            self.lowered_sticky(&raised(&small.significand, EXTRA_BITS), distance.digits());
        let addend = self.zip(&aligned, &vec![subtracts; aligned.len()], Self::xor);
        let mut significand = self.sum(&raised(&large.significand, EXTRA_BITS), &addend, subtracts);
        significand[aligned.len()] = self.and(significand[aligned.len()], !subtracts);
        let is_zero = self.is_zero(&significand);
        (Unpacked { exponent: self.offset(&large.exponent, 1), significand }, is_zero)
    }

    /// The sign of a sum. One that cancels exactly is negative only when rounding downward.
    fn sign_of_sum(&mut self, mode: Mode, larger: Bit, subtracts: Bit, is_zero: Bit) -> Bit {
        let cancels = self.and(subtracts, is_zero);
        self.select(cancels, mode.is(TowardNegative), larger)
    }

    pub(crate) fn add(&mut self, mode: Mode, x: &Packed, y: &Packed) -> Packed {
        // A fixed order lets x + y share its gates with y - x and the like.
        let (x, y) = if x.magnitude <= y.magnitude { (x, y) } else { (y, x) };
        let (subtracts, mut swaps) =
            (self.xor(x.sign, y.sign), self.below(&x.magnitude, &y.magnitude));
        if x.infinite == Bit::FALSE
            && y.infinite == Bit::FALSE
            && (x.fields[1] < y.fields[0] || y.fields[1] < x.fields[0])
        {
            swaps = (x.fields[1] < y.fields[0]).into();
        }
        let (mut large, mut small) = (self.pick_float(swaps, y, x), self.pick_float(swaps, x, y));
        (large.fields[0], small.fields[1]) =
            (x.fields[0].max(y.fields[0]), x.fields[1].min(y.fields[1]));
        let (first, second) = (self.unpacked(&large), self.unpacked(&small));
        let (number, is_zero) = if x.magnitude == y.magnitude && subtracts == Bit::FALSE {
            (Unpacked { exponent: self.offset(&first.exponent, 1), ..first }, x.zero)
        } else {
            self.merged(&first, &second, subtracts)
        };
        // Without a cancellation, only the carry's place can be empty, or one more after a borrow.
        let slack = match (large.leads, subtracts) {
            (Bit::TRUE, Bit::FALSE) => 1,
            (Bit::TRUE, _) if large.fields[0] > small.fields[1].max(1) + 1 => 2,
            _ => usize::MAX,
        };
        let magnitude = self.rounded(x.format, mode, Exact { sign: large.sign, number, slack });
        let (clashes, infinite) =
            (self.all([x.infinite, y.infinite, subtracts]), self.or(x.infinite, y.infinite));
        let (nan, zero) = (self.any([x.nan, y.nan, clashes]), self.and(is_zero, !infinite));
        let sign = self.sign_of_sum(mode, large.sign, subtracts, zero);
        self.with_specials(x.format, [nan, sign, infinite, zero], &magnitude)
    }

    /// The exact product's magnitude, whose highest bit may be zero, and its four flags.
    fn exact_product(&mut self, x: &Packed, y: &Packed) -> (Unpacked, [Bit; 4]) {
        let (left, right) = (self.normalised(x), self.normalised(y));
        let (infinite, zero) = (self.or(x.infinite, y.infinite), self.or(x.zero, y.zero));
        let (clashes, exponent) =
            (self.and(infinite, zero), self.plus(&left.exponent, &right.exponent));
        let nan = self.any([x.nan, y.nan, clashes]);
        let matters = self.all([!nan, !infinite, !zero]);
        let significand = self.product(
            &left.significand,
            &right.significand,
            2 * left.significand.len(),
            matters,
        );
        (
            Unpacked { exponent: self.offset(&exponent, 1), significand },
            [nan, self.xor(x.sign, y.sign), infinite, zero],
        )
    }

    pub(crate) fn multiply(&mut self, mode: Mode, x: &Packed, y: &Packed) -> Packed {
        let (number, flags) = self.exact_product(x, y);
        let magnitude = self.rounded(x.format, mode, Exact { sign: flags[1], number, slack: 1 });
        self.with_specials(x.format, flags, &magnitude)
    }

    pub(crate) fn multiply_add(
        &mut self,
        mode: Mode,
        x: &Packed,
        y: &Packed,
        z: &Packed,
    ) -> Packed {
        let (product, [nan, sign, infinite, zero]) = self.exact_product(x, y);
        let (top, mut addend) =
            (product.significand[product.significand.len() - 1], self.normalised(z));
        let doubled = resized(&raised(&product.significand, 1), product.significand.len());
        let product = Unpacked {
            exponent: self.minus(&product.exponent, &Integer::natural(&[!top])),
            significand: self.choose(top, &product.significand, &doubled),
        };
        addend.significand = raised(&addend.significand, addend.significand.len());
        // A zero is the smaller addend, and adds nothing.
        let [product, addend] = [(product, zero), (addend, z.zero)].map(|(it, zero)| Unpacked {
            significand: self.choose(zero, &[], &it.significand),
            ..it
        });
        let (is_level, is_shorter) = (
            self.same(&product.exponent, &addend.exponent),
            self.below(&product.significand, &addend.significand),
        );
        let is_lower = self.less(&product.exponent, &addend.exponent);
        let is_smaller = self.select(is_level, is_shorter, is_lower);
        let swaps = self.select(z.zero, Bit::FALSE, is_smaller);
        let swaps = self.or(zero, swaps);
        let [large, small] = [swaps, !swaps].map(|takes_addend| Unpacked {
            exponent: self.pick(takes_addend, &addend.exponent, &product.exponent),
            significand: self.choose(takes_addend, &addend.significand, &product.significand),
        });
        let (subtracts, larger) = (self.xor(sign, z.sign), self.select(swaps, z.sign, sign));
        let (number, is_zero) = self.merged(&large, &small, subtracts);
        let magnitude =
            self.rounded(x.format, mode, Exact { sign: larger, number, slack: usize::MAX });
        let (clashes, finite_sign) = (
            self.all([infinite, z.infinite, subtracts]),
            self.sign_of_sum(mode, larger, subtracts, is_zero),
        );
        let other_sign = self.select(z.infinite, z.sign, finite_sign);
        let flags = [
            self.any([nan, z.nan, clashes]),
            self.select(infinite, sign, other_sign),
            self.or(infinite, z.infinite),
            is_zero,
        ];
        self.with_specials(x.format, flags, &magnitude)
    }

    /// The quotient of two normalised numbers, with enough bits to be rounded to `precision`.
    pub(super) fn quotient(
        &mut self,
        x: &Unpacked,
        y: &Unpacked,
        precision: usize,
        matters: Bit,
    ) -> Unpacked {
        let digits =
            (precision + 2).max((x.significand.len() + 1).saturating_sub(y.significand.len()));
        let dividend =
            raised(&x.significand, y.significand.len() + digits - 1 - x.significand.len());
        let [quotient, rest] = self.division(&dividend, &y.significand, matters);
        let significand = [&[!self.is_zero(&rest)], &quotient[..digits]].concat();
        Unpacked { exponent: self.minus(&x.exponent, &y.exponent), significand }
    }

    pub(crate) fn divide(&mut self, mode: Mode, x: &Packed, y: &Packed) -> Packed {
        let (infinite, zero) = (self.or(x.infinite, y.zero), self.or(x.zero, y.infinite));
        let (clashes, sign) = (self.and(infinite, zero), self.xor(x.sign, y.sign));
        let nan = self.any([x.nan, y.nan, clashes]);
        let (dividend, divisor, matters) =
            (self.normalised(x), self.normalised(y), self.all([!nan, !infinite, !zero]));
        let number = self.quotient(&dividend, &divisor, fraction_bits(x.format) + 1, matters);
        let magnitude = self.rounded(x.format, mode, Exact { sign, number, slack: 1 });
        self.with_specials(x.format, [nan, sign, infinite, zero], &magnitude)
    }

    pub(crate) fn square_root(&mut self, mode: Mode, x: &Packed) -> Packed {
        let (Unpacked { exponent, significand }, is_regular) =
            (self.normalised(x), self.is_regular(x));
        let (halved, length) = (exponent.word(exponent.width() + 1), significand.len());
        // An odd exponent moves one place into the significand.
        let square = self.choose(
            halved[0],
            &raised(&significand, length + 2),
            &raised(&significand, length + 1),
        );
        let matters = self.and(is_regular, !x.sign);
        let (root, is_inexact) = self.root(&square, matters);
        let exponent = Integer::signed(&halved[1..]).within(exponent.low >> 1, exponent.high >> 1);
        let significand: Word = [&[is_inexact], &root[..length], &[Bit::TRUE]].concat();
        let magnitude = self.rounded(
            x.format,
            mode,
            Exact { sign: Bit::FALSE, number: Unpacked { exponent, significand }, slack: 0 },
        );
        let is_negative = self.and(x.sign, !x.zero);
        let nan = self.or(x.nan, is_negative);
        self.with_specials(x.format, [nan, x.sign, x.infinite, x.zero], &magnitude)
    }

    pub(crate) fn remainder(&mut self, x: &Packed, y: &Packed) -> Packed {
        let (dividend, divisor, nan) =
            (self.normalised(x), self.normalised(y), self.any([x.nan, y.nan, x.infinite, y.zero]));
        // In halves of the divisor's last place, the divisor is `unit`.
        let (distance, unit) =
            (self.minus(&dividend.exponent, &divisor.exponent), raised(&divisor.significand, 1));
        let distance = self.offset(&distance, 1);
        let (shift, stays) =
            (self.positive_part(&distance), self.any([distance.sign(), x.zero, y.infinite]));
        // The residue modulo twice the divisor also tells whether the quotient is odd.
        let matters = self.and(!nan, !stays);
        let residue =
            self.residue(&dividend.significand, shift.digits(), &raised(&unit, 1), matters);
        let (less, is_odd) = self.difference(&residue, &unit);
        let rest = resized(&self.choose(is_odd, &less, &residue), unit.len());
        let (is_short, is_past) =
            (self.below(&rest, &divisor.significand), self.below(&divisor.significand, &rest));
        let (flips, (other, _)) =
            (self.select(is_odd, !is_short, is_past), self.difference(&unit, &rest));
        let significand = self.choose(flips, &other, &rest);
        let (sign, is_zero) = (self.xor(x.sign, flips), self.is_zero(&significand));
        let exact = Exact {
            sign,
            number: Unpacked { exponent: divisor.exponent, significand },
            slack: usize::MAX,
        };
        let magnitude = self.rounded(x.format, Mode::of(NearestEven), exact);
        let reduced =
            self.with_specials(x.format, [Bit::FALSE, sign, Bit::FALSE, is_zero], &magnitude);
        Packed { nan, ..self.pick_float(stays, x, &reduced) }
    }
}
