//! Every enclosure against MPFR, at random and where each function is hardest.
#![cfg(feature = "mpfr-oracle")]

use fpria_float::{Float, Format, RoundingMode};
use fpria_real::Function::{self, *};
use fpria_real::{Gap, Interval, Precision, Real};
use num_rational::BigRational;
use rug::float::{Constant, Round};
use rug::ops::{AssignRound, Pow as _};
use rug::{Float as Mpfr, Rational};
use std::f64::consts::FRAC_PI_2;

fn rounds(usual: usize) -> usize {
    usual * std::env::var("FPRIA_FUZZ_ROUNDS").map_or(1, |it| it.parse().unwrap())
}

/// MPFR's value, rounded one way, or `None` outside the domain.
fn directed(function: Function, arguments: &[Mpfr], bits: u32, round: Round) -> Option<Mpfr> {
    let mut out = Mpfr::new(bits);
    let (x, y) =
        (arguments.first().unwrap_or(&out).clone(), arguments.last().unwrap_or(&out).clone());
    macro_rules! by {
        ($value:expr) => {
            out.assign_round($value, round)
        };
    }
    let is_exact = match function {
        Pi => by!(Constant::Pi),
        Sqrt => by!(x.sqrt_ref()),
        Cbrt => by!(x.cbrt_ref()),
        Exp => by!(x.exp_ref()),
        Exp2 => by!(x.exp2_ref()),
        Expm1 => by!(x.exp_m1_ref()),
        Log => by!(x.ln_ref()),
        Log2 => by!(x.log2_ref()),
        Log10 => by!(x.log10_ref()),
        Log1p => by!(x.ln_1p_ref()),
        Sin => by!(x.sin_ref()),
        Cos => by!(x.cos_ref()),
        Tan => by!(x.tan_ref()),
        Asin => by!(x.asin_ref()),
        Acos => by!(x.acos_ref()),
        Atan => by!(x.atan_ref()),
        Sinh => by!(x.sinh_ref()),
        Cosh => by!(x.cosh_ref()),
        Tanh => by!(x.tanh_ref()),
        Asinh => by!(x.asinh_ref()),
        Acosh => by!(x.acosh_ref()),
        Atanh => by!(x.atanh_ref()),
        Erf => by!(x.erf_ref()),
        Erfc => by!(x.erfc_ref()),
        Tgamma => by!(x.gamma_ref()),
        Lgamma => {
            (&mut out, &mut std::cmp::Ordering::Equal).assign_round(x.ln_abs_gamma_ref(), round)
        }
        Pow => by!((&x).pow(&y)),
        Atan2 if x == 0 && y == 0 => return None,
        Atan2 => by!(x.atan2_ref(&y)),
        Hypot => by!(x.hypot_ref(&y)),
        other => panic!("{other:?} has no oracle"),
    }
    .is_eq();
    (!(out.is_nan() || (out.is_infinite() && is_exact))).then_some(out)
}

/// The true value is from the first to the second.
fn truth(function: Function, arguments: &[f64], bits: u32) -> Option<[Mpfr; 2]> {
    let arguments = Vec::from_iter(arguments.iter().map(|it| Mpfr::with_val(53, it + 0.0)));
    let [low, high] = [Round::Down, Round::Up].map(|it| directed(function, &arguments, bits, it));
    Some([low?, high?])
}

fn rational(value: &BigRational) -> Rational {
    let part =
        |it: &num_bigint::BigInt| rug::Integer::from_str_radix(&it.to_str_radix(16), 16).unwrap();
    Rational::from((part(value.numer()), part(value.denom())))
}

fn mpfr(value: &Float) -> Mpfr {
    match value.to_rational() {
        Some(exact) => Mpfr::with_val(1100, rational(&exact)),
        None => Mpfr::with_val(53, value.to_f64(RoundingMode::NearestEven)),
    }
}

fn argument(random: &mut fastrand::Rng) -> f64 {
    // The ends of domains, of overflow and underflow, and the zeros of `lgamma` and of its slope.
    const EDGES: [f64; 20] = [
        0.0,
        1.0,
        2.0,
        0.5,
        10.0,
        f64::MAX,
        f64::MIN_POSITIVE,
        709.782712893384,
        745.1332191019411,
        708.3964185322641,
        710.4758600739439,
        1024.0,
        1074.0,
        171.6243769563027,
        27.226,
        5.92,
        2.4570247382208006,
        1.4616321449683622,
        19.06,
        5.319372648326541e255,
    ];
    let size = match random.u8(..8) {
        0 => f64::from_bits(random.u64(..f64::MAX.to_bits())),
        1 | 2 => EDGES[random.usize(..EDGES.len())],
        3 => FRAC_PI_2 * (random.u64(..) >> random.u32(20..64)) as f64,
        4 => f64::from(random.u8(..200)),
        5 => random.f64(),
        _ => random.f64() * 2_f64.powi(random.i32(-30..11)),
    };
    let steps = if random.bool() { random.i64(-3..4) << (random.u32(..4) / 3 * 30) } else { 0 };
    let size = f64::from_bits(size.to_bits().saturating_add_signed(steps)).min(f64::MAX);
    if random.u8(..3) == 0 { -size } else { size }
}

fn arguments(function: Function, random: &mut fastrand::Rng) -> Vec<f64> {
    (0..function.arity()).map(|_| argument(random)).collect()
}

/// A box with `point` at a corner or within.
fn surround(point: &[f64], random: &mut fastrand::Rng) -> Vec<Interval> {
    let mut end = |x: f64, side: f64| match random.u8(..8) {
        0..3 => x,
        3 => side * f64::INFINITY,
        4 => x + side * x.abs() * 2_f64.powi(random.i32(-52..1)),
        _ => x + side * random.f64() * 2_f64.powi(random.i32(-8..3)),
    };
    point.iter().map(|&x| Interval { low: end(x, -1.0), high: end(x, 1.0) }).collect()
}

#[test]
fn ranges_and_domains_hold_every_value() {
    let mut random = fastrand::Rng::with_seed(1);
    for function in Function::all() {
        for round in 0..rounds(2000) {
            let point = arguments(function, &mut random);
            let points = Vec::from_iter(point.iter().map(|&it| Interval::point(it)));
            let boxes = if round % 2 == 0 { points } else { surround(&point, &mut random) };
            let (truth, values) = (truth(function, &point, 64), function.over(&boxes));
            let place = format!("{function:?} at {point:?} in {boxes:?}: {values:?}, {truth:?}");
            assert_ne!(function.admits(&boxes), Some(truth.is_none()), "{place}");
            let Some([low, high]) = truth else { continue };
            assert!(values.low <= low && high >= low && high <= values.high, "{place}");
            let is_tight = values.high - values.low <= 4e-15 * values.most().max(1.0);
            assert!(round % 2 == 1 || is_tight || values.most().is_infinite(), "{place}");
        }
    }
}

#[test]
fn close_enclosures_hold_the_value_and_round_as_it_does() {
    let mut random = fastrand::Rng::with_seed(2);
    for function in Function::all() {
        for round in 0..rounds(150) {
            let (point, bits) = (arguments(function, &mut random), [48, 96, 96, 200][round % 4]);
            let exact = Vec::from_iter(
                point.iter().map(|&it| Real::Exact(BigRational::from_float(it).unwrap())),
            );
            let (value, place) = (
                Precision::new(bits).call(function, &exact),
                format!("{function:?} at {point:?} in {bits} bits"),
            );
            let Some([least, most]) = truth(function, &point, 300) else {
                assert_eq!(value.err(), Some(Gap::Outside), "{place}");
                continue;
            };
            let value = value.expect(&place);
            match &value {
                Real::Exact(value) => {
                    assert!(least <= rational(value) && most >= rational(value), "{place}")
                }
                Real::Between(low, high) => {
                    let (low, high) = (mpfr(low), mpfr(high));
                    assert!(low <= least && low < most && most <= high && least < high, "{place}");
                }
            }
            for (mode, round) in [
                (RoundingMode::TowardNegative, Round::Down),
                (RoundingMode::TowardPositive, Round::Up),
            ] {
                let expected =
                    if round == Round::Down { &least } else { &most }.to_f64_round(round);
                let rounded = value.round(Format::FLOAT64, mode).map(|it| it.to_f64(mode));
                assert!(rounded.is_none_or(|it| it == expected), "{place}");
                assert!(
                    rounded.is_some()
                        || bits < 200
                        || function.arity() == 2
                        || matches!(function, Tgamma),
                    "{place}"
                );
            }
            assert!(
                bits < 200 || value.round(Format::FLOAT64, RoundingMode::NearestEven).is_some(),
                "{place}"
            );
        }
    }
}

#[test]
fn an_enclosed_argument_gives_an_enclosure() {
    let (mut random, precision) = (fastrand::Rng::with_seed(3), Precision::new(96));
    for function in Function::all() {
        for _ in 0..rounds(100) {
            let point = arguments(function, &mut random);
            let boxes = Vec::from_iter(
                surround(&point, &mut random).into_iter().map(|it| precision.within(it)),
            );
            match (precision.call(function, &boxes), truth(function, &point, 300)) {
                (Ok(Real::Between(low, high)), Some([least, most])) => {
                    assert!(
                        mpfr(&low) <= least && most <= mpfr(&high),
                        "{function:?} at {point:?} in {boxes:?}"
                    );
                }
                (Err(Gap::Unsettled), _) | (Err(Gap::Outside), None) => {}
                other => panic!("{function:?} at {point:?} in {boxes:?}: {other:?}"),
            }
        }
    }
}

/// Taylor's theorem, with the last coefficient taken over the whole way.
#[test]
fn series_and_slopes_predict_other_values() {
    let mut random = fastrand::Rng::with_seed(4);
    for function in Function::all().filter(|it| it.arity() > 0) {
        let mut checked = 0;
        for _ in 0..rounds(600) {
            let (from, order) = (arguments(function, &mut random), random.usize(1..9));
            let way = surround(&from, &mut random);
            let to =
                Vec::from_iter(way.iter().map(|it| if random.bool() { it.low } else { it.high }));
            let start = Vec::from_iter(from.iter().map(|&it| Interval::point(it)));
            if to.iter().any(|it| it.is_infinite()) || function.admits(&way) != Some(true) {
                continue;
            }
            let steps = Vec::from_iter(
                to.iter().zip(&start).map(|(&to, &from)| Interval::point(to) - from),
            );
            let changes =
                function.slopes(&way).into_iter().zip(&steps).map(|(slope, &step)| slope * step);
            let by_slopes = changes.fold(function.over(&start), |sum, it| sum + it);
            let last = function.series(&[&way[..1], &start[1..]].concat(), order)[order];
            let by_series = function.series(&start, order)[..order]
                .iter()
                .rev()
                .fold(last, |sum, &it| sum * steps[0] + it);
            for (predicted, point) in
                [(by_slopes, to.clone()), (by_series, [&to[..1], &from[1..]].concat())]
            {
                let [low, high] = truth(function, &point, 64).unwrap();
                assert!(
                    predicted.low <= low && high <= predicted.high,
                    "{function:?} from {from:?} to {point:?}, order {order}: {predicted:?}, {low}"
                );
                checked += usize::from(predicted.most().is_finite());
            }
        }
        assert!(checked > 40, "{function:?}: {checked}");
    }
}
