//! Arithmetic on enclosures, against the rationals within them.

use fpria_float::{Float, Format, RoundingMode, power_of_two};
use fpria_real::{Function, Interval, Precision, Real};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// A fraction, and a number that stands for it.
fn sample(random: &mut fastrand::Rng, precision: Precision) -> (BigRational, Real) {
    let value =
        BigRational::new(random.i32(-40..40).into(), [1, 2, 3, 8][random.usize(..4)].into());
    let mut reach = || [0.0, 0.0, 0.1, 3.0, f64::INFINITY][random.usize(..5)];
    let around = Interval::around(&value) + Interval { low: -reach(), high: reach() };
    let real = if random.bool() { Real::Exact(value.clone()) } else { precision.within(around) };
    (value, real)
}

#[test]
fn arithmetic_keeps_the_true_result() {
    let (mut random, precision) = (fastrand::Rng::with_seed(0), Precision::new(12));
    for _ in 0..5000 {
        let ((x, left), (y, right)) =
            (sample(&mut random, precision), sample(&mut random, precision));
        let quotient = precision.div(&left, &right);
        assert!(!y.is_zero() || quotient.is_none());
        assert!(precision.compare(&left, &right).is_none_or(|it| it == x.cmp(&y)));
        let results = [
            (&x + &y, precision.add(&left, &right)),
            (&x * &y, precision.mul(&left, &right)),
            (x.clone().max(y.clone()), precision.max(&left, &right)),
            (x.abs(), left.abs()),
        ];
        for (value, real) in results.into_iter().chain(quotient.map(|it| (&x / &y, it))) {
            let place = format!("{x} and {y}: {value} in {real:?}");
            match &real {
                Real::Exact(exact) => assert_eq!(*exact, value, "{place}"),
                Real::Between(low, high) => {
                    assert!(
                        low.to_rational().map_or(low.is_negative(), |it| it < value),
                        "{place}"
                    );
                    assert!(
                        high.to_rational().map_or(high.is_positive(), |it| it > value),
                        "{place}"
                    );
                }
            }
            for mode in RoundingMode::ALL {
                let format = Format::new(3, 4).unwrap();
                let rounded = Float::from_rational(format, mode, &value);
                assert!(real.round(format, mode).is_none_or(|it| it == rounded), "{place}");
                let whole = Float::from_rational(Format::FLOAT64, mode, &value).to_integer(mode);
                assert!(real.whole(mode).is_none_or(|it| Some(it) == whole), "{place}");
            }
        }
    }
}

#[test]
fn huge_and_tiny_arguments_get_an_answer() {
    let sizes = [-500_000, -1100, 30, 1100, 20_000, 2_000_000].map(power_of_two);
    for (function, size) in Function::all().flat_map(|it| sizes.iter().map(move |size| (it, size)))
    {
        for argument in [size.clone(), -size] {
            let arguments = vec![Real::Exact(argument.clone()); function.arity()];
            let value = Precision::new(200).call(function, &arguments);
            assert_eq!(value.is_ok(), function.is_defined_at(&vec![&argument; function.arity()]));
        }
    }
}

#[test]
fn the_ends_of_intervals_are_rounded_outward_and_no_further() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut number = || match random.u8(..4) {
        0 => f64::from(random.i8(..)),
        1 => random.f64() - 0.5,
        2 => [f64::MAX, -f64::MAX, f64::MIN_POSITIVE, 1e-290, 1e-145][random.usize(..5)],
        _ => Some(f64::from_bits(random.u64(..))).filter(|it| it.is_finite()).unwrap_or(1.0),
    };
    for _ in 0..20_000 {
        let (x, y) = (number(), number());
        let ([left, right], [a, b]) = (
            [x, y].map(Interval::point),
            [x, y].map(|it| Float::from_f64(Format::FLOAT64, RoundingMode::NearestEven, it)),
        );
        type Exact = fn(&Float, RoundingMode, &Float) -> Float;
        let results: [(Interval, Exact); 3] =
            [(left + right, Float::add), (left * right, Float::mul), (left / right, Float::div)];
        for (result, exact) in &results[..2 + usize::from(y != 0.0)] {
            let [low, high] = [RoundingMode::TowardNegative, RoundingMode::TowardPositive]
                .map(|mode| exact(&a, mode, &b).to_f64(mode));
            assert_eq!(*result, Interval { low, high }, "{x:e} and {y:e}");
        }
    }
}
