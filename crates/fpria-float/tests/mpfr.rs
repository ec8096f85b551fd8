//! Every operation against MPFR, in every mode: exhaustively on tiny formats, sampled on others.
#![cfg(feature = "mpfr-oracle")]

mod common;

use fpria_float::{Float, Format, RoundingMode};
use rug::float::{Round, Special};
use rug::{Float as Mpfr, Integer};
use std::cmp::Ordering;

/// Decodes the bits without the help of the code under test.
fn to_mpfr(value: &Float) -> Mpfr {
    let (eb, sb) = (value.format().exponent_bits(), value.format().significand_bits());
    let bits: Integer = value.to_bits().to_string().parse().unwrap();
    let fraction = bits.clone().keep_bits(sb - 1);
    let biased = Integer::from(&bits >> (sb - 1)).keep_bits(eb).to_i32().unwrap();
    let scale = biased.max(1) - ((1 << (eb - 1)) - 1) - (sb as i32 - 1);
    let magnitude = match biased {
        0 => Mpfr::with_val(sb, fraction) << scale,
        _ if biased < (1 << eb) - 1 => {
            Mpfr::with_val(sb, fraction + (Integer::from(1) << (sb - 1))) << scale
        }
        _ => Mpfr::with_val(sb, if fraction == 0 { Special::Infinity } else { Special::Nan }),
    };
    if bits.get_bit(eb + sb - 1) { -magnitude } else { magnitude }
}

type Operation<'a> = &'a dyn Fn(u32, Round) -> (Mpfr, Ordering);

/// MPFR's result, with the format's subnormals and overflow.
fn in_format(format: Format, round: Round, operation: Operation) -> Mpfr {
    let (sb, emax) = (format.significand_bits(), format.max_exponent() as i32);
    let (mut result, direction) = operation(sb, round);
    let (truncated, exactness) = operation(sb, Round::Zero);
    let smallest = Mpfr::with_val(sb, 1) << (2 - emax - sb as i32);
    let negative = result.is_sign_negative();
    let inward = round == Round::Zero || round == if negative { Round::Up } else { Round::Down };
    if truncated.is_normal() && *truncated.as_abs() < smallest {
        let half = smallest.clone() >> 1;
        let above_half =
            *truncated.as_abs() > half || (*truncated.as_abs() == half && exactness.is_ne());
        let away = if round == Round::Nearest { above_half } else { !inward };
        return (smallest * u8::from(away)).copysign(&result);
    }
    result.subnormalize_round(2 - emax, direction, round);
    if result.get_exp().is_some_and(|exponent| exponent > emax + 1) {
        let mut limit = Mpfr::with_val(sb, 1) << (emax + 1);
        limit.next_down();
        return if inward { limit } else { Mpfr::with_val(sb, Special::Infinity) }
            .copysign(&result);
    }
    result
}

fn expected(format: Format, mode: RoundingMode, operation: Operation) -> Mpfr {
    let rounded = |round| in_format(format, round, operation);
    match mode {
        RoundingMode::NearestEven => rounded(Round::Nearest),
        RoundingMode::TowardPositive => rounded(Round::Up),
        RoundingMode::TowardNegative => rounded(Round::Down),
        RoundingMode::TowardZero => rounded(Round::Zero),
        // MPFR has no such mode: it differs from ties-to-even only on an exact midpoint.
        RoundingMode::NearestAway => {
            let precision = format.significand_bits() + 2;
            let (exact, exactness) = operation(precision, Round::Zero);
            let (inner, outer) = (rounded(Round::Zero), rounded(Round::AwayZero));
            let is_tie =
                exactness.is_eq() && exact == Mpfr::with_val(precision, &inner + &outer) >> 1;
            if is_tie { outer } else { rounded(Round::Nearest) }
        }
    }
}

fn check(actual: Float, mode: RoundingMode, operands: &[&Float], operation: Operation) {
    let (ours, theirs) = (to_mpfr(&actual), expected(actual.format(), mode, operation));
    let same = ours == theirs && ours.is_sign_negative() == theirs.is_sign_negative();
    assert!(
        same || (ours.is_nan() && theirs.is_nan()),
        "{mode} {operands:?}: {ours}, not {theirs}"
    );
}

#[test]
fn operations_agree_with_mpfr() {
    let large = [Format::FLOAT16, Format::FLOAT32, Format::FLOAT64, Format::FLOAT128];
    common::for_each_pair(&large, |a, b, c| {
        let [x, y, z] = &[a, b, c].map(to_mpfr);
        for mode in RoundingMode::ALL {
            check(a.add(mode, b), mode, &[a, b], &|p, r| Mpfr::with_val_round(p, x + y, r));
            check(a.sub(mode, b), mode, &[a, b], &|p, r| Mpfr::with_val_round(p, x - y, r));
            check(a.mul(mode, b), mode, &[a, b], &|p, r| Mpfr::with_val_round(p, x * y, r));
            check(a.div(mode, b), mode, &[a, b], &|p, r| Mpfr::with_val_round(p, x / y, r));
            check(a.sqrt(mode), mode, &[a], &|p, r| Mpfr::with_val_round(p, x.sqrt_ref(), r));
            check(a.fma(mode, b, c), mode, &[a, b, c], &|p, r| {
                Mpfr::with_val_round(p, x.mul_add_ref(y, z), r)
            });
            check(a.rem(b), mode, &[a, b], &|p, r| Mpfr::with_val_round(p, x.remainder_ref(y), r));
        }
    });
}

#[test]
fn fma_agrees_with_mpfr_on_every_triple() {
    let values: Vec<Float> = Float::all(Format::new(2, 3).unwrap()).collect();
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        for (c, mode) in values.iter().flat_map(|c| RoundingMode::ALL.map(|mode| (c, mode))) {
            let [x, y, z] = &[a, b, c].map(to_mpfr);
            check(a.fma(mode, b, c), mode, &[a, b, c], &|p, r| {
                Mpfr::with_val_round(p, x.mul_add_ref(y, z), r)
            });
        }
    }
}

#[test]
fn conversions_agree_with_mpfr() {
    for value in Float::all(Format::new(5, 6).unwrap()) {
        let x = &to_mpfr(&value);
        let wholes = [
            x.clone().round_even(),
            x.clone().round(),
            x.clone().ceil(),
            x.clone().floor(),
            x.clone().trunc(),
        ];
        for (mode, whole) in RoundingMode::ALL.into_iter().zip(&wholes) {
            check(value.round_to_integral(mode), mode, &[&value], &|p, r| {
                Mpfr::with_val_round(p, whole, r)
            });
            assert_eq!(
                value.to_integer(mode).map(|n| n.to_string()),
                whole.to_integer().map(|n| n.to_string())
            );
            for format in common::tiny_formats() {
                check(value.convert(format, mode), mode, &[&value], &|p, r| {
                    Mpfr::with_val_round(p, x, r)
                });
                if let Some(exact) = value.to_rational().filter(|_| !value.is_zero()) {
                    let third =
                        Float::from_rational(format, mode, &(exact / num_bigint::BigInt::from(3)));
                    check(third, mode, &[&value], &|p, r| Mpfr::with_val_round(p, x / 3, r));
                }
            }
        }
    }
}
