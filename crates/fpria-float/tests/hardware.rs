//! The exact operations against the processor's, and the quick carrier against the exact one.

mod common;

use common::{corner_rich, for_each_pair};
use fpria_float::RoundingMode::{self, NearestEven as RNE, *};
use fpria_float::{Carrier, Float, Format};

macro_rules! agrees_with {
    ($name:ident, $hardware:ty, $format:expr) => {
        #[test]
        fn $name() {
            let exact = |value: $hardware| Float::from_bits($format, &value.to_bits().into());
            let mut random = fastrand::Rng::with_seed(2);
            for _ in 0..30_000 {
                let [a, b, c] = [(); 3].map(|()| corner_rich($format, &mut random));
                let [x, y, z] = [&a, &b, &c]
                    .map(|value| <$hardware>::from_bits(value.to_bits().try_into().unwrap()));
                assert_eq!(a.add(RNE, &b), exact(x + y), "{x} + {y}");
                assert_eq!(a.sub(RNE, &b), exact(x - y), "{x} - {y}");
                assert_eq!(a.mul(RNE, &b), exact(x * y), "{x} * {y}");
                assert_eq!(a.div(RNE, &b), exact(x / y), "{x} / {y}");
                assert_eq!(a.fma(RNE, &b, &c), exact(x.mul_add(y, z)), "{x} * {y} + {z}");
                assert_eq!(a.sqrt(RNE), exact(x.sqrt()));
                assert_eq!(a.round_to_integral(RNE), exact(x.round_ties_even()));
                assert_eq!(a.round_to_integral(NearestAway), exact(x.round()));
                assert_eq!(a.round_to_integral(TowardPositive), exact(x.ceil()));
                assert_eq!(a.round_to_integral(TowardNegative), exact(x.floor()));
                assert_eq!(a.round_to_integral(TowardZero), exact(x.trunc()));
                assert_eq!(a.compare(&b), x.partial_cmp(&y));
                assert_eq!((a.is_normal(), a.is_subnormal()), (x.is_normal(), x.is_subnormal()));
                assert_eq!(
                    a.convert(Format::FLOAT32, RNE).to_f64(RNE).to_string(),
                    f64::from(x as f32).to_string()
                );
                assert!(a.minimum(&b).is_none_or(|least| least == exact(x.min(y))));
                assert!(a.maximum(&b).is_none_or(|most| most == exact(x.max(y))));
            }
            for _ in 0..2000 {
                let value = corner_rich($format, &mut random);
                let hardware = <$hardware>::from_bits(value.to_bits().try_into().unwrap());
                assert_eq!(value.to_decimal(), format!("{hardware:?}"));
            }
        }
    };
}

agrees_with!(float32_agrees_with_the_processor, f32, Format::FLOAT32);
agrees_with!(float64_agrees_with_the_processor, f64, Format::FLOAT64);

#[test]
fn the_quick_carrier_is_exact() {
    let odd = [(11, 52), (11, 4), (3, 53)].map(|(eb, sb)| Format::new(eb, sb).unwrap());
    let formats = [&odd[..], &[Format::FLOAT16, Format::FLOAT32, Format::FLOAT64]].concat();
    for_each_pair(&formats, |a, b, c| {
        let format = a.format();
        let [x, y, z] = [a, b, c].map(f64::from_float);
        let same = |quick: f64, exact: Float| {
            let expected = f64::from_float(&exact);
            assert!(
                quick.to_bits() == expected.to_bits() || (quick.is_nan() && exact.is_nan()),
                "{a:?}, {b:?}: {quick:e}, not {exact:?}"
            );
        };
        for mode in RoundingMode::ALL {
            same(x.plus(format, mode, &y), a.add(mode, b));
            same(x.times(format, mode, &y), a.mul(mode, b));
            same(x.over(format, mode, &y), a.div(mode, b));
            same(x.times_plus(format, mode, &y, &z), a.fma(mode, b, c));
            same(x.root(format, mode), a.sqrt(mode));
            for target in [odd[1], Format::FLOAT16, Format::FLOAT32] {
                same(x.rounded(target, mode), a.convert(target, mode));
            }
        }
        if !a.is_nan() && !b.is_nan() {
            same(x.step(format, 1), a.next_up());
            same(x.step(format, -1), a.next_down());
            same(x.halfway(format, &y), a.halfway(format, b));
            assert_eq!(x.places_to(format, &y), a.places_to(format, b));
        }
    });
}
