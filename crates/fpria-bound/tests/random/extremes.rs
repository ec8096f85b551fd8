//! Bounds are kept in Float64, so they are most at risk near its ends and in wider formats.

use crate::tree::{context, generate, ulp};
use fastrand::Rng;
use fpria_bound::{Program, Settings};
use fpria_float::{Format, RoundingMode, power_of_two};
use num_rational::BigRational;
use num_traits::Signed;
use std::time::Duration;

const EXPONENTS: [i64; 12] = [-1074, -1060, -1023, -537, -512, -149, -53, 0, 53, 127, 511, 1021];

#[test]
fn the_bounds_cover_the_corners_and_the_witness() {
    let formats = [(11, 53), (11, 53), (15, 113), (15, 20), (10, 70), (11, 52), (12, 53)]
        .map(|it| Format::new(it.0, it.1).unwrap());
    let exact = |bound: f64| BigRational::from_float(bound).unwrap();
    let is_bounded = |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let (format, mode) = (random.choice(formats).unwrap(), random.usize(..5));
        let tree = generate(random, 2, &formats[..seed as usize % 2 * formats.len()], 4);
        let [x, y] = [(); 2].map(|()| {
            let (unit, low) = (power_of_two(random.choice(EXPONENTS).unwrap()), random.i32(-7..7));
            [low, random.i32(low..8)].map(|it| &unit * exact(it.into()))
        });
        let text = format!(
            "(FPCore ((! :precision binary64 x0) (! :precision binary64 x1)) {} \
             :pre (and (<= {} x0 {}) (<= {} x1 {})) {})",
            context(format, mode),
            x[0],
            x[1],
            y[0],
            y[1],
            tree.text()
        );
        let mut settings = Settings::default();
        settings.budget = Duration::from_millis(seed % 3);
        let report =
            Program::read_all(text.as_bytes()).remove(0).unwrap().bound(&settings).expect(&text);
        let Some(upper) = report.upper else { return false };
        assert!(report.hazard.is_none(), "{text}");
        assert!(report.lower.as_ref().is_none_or(|lower| lower.0 <= upper), "{text}: {report:?}");
        let [low, high] = report.range.unwrap_or([f64::MIN, f64::MAX]).map(exact);
        // The evaluator's roots are too coarse for these formats.
        for corner in (0..4).filter(|_| !text.contains("sqrt")) {
            let point = [&x[corner % 2], &y[corner / 2]].map(|it| Some(it.clone()));
            let [real, float] = [None, Some((format, RoundingMode::ALL[mode]))]
                .map(|rounding| tree.run(&point, rounding, &mut true).expect(&text));
            let error = (&float - &real).abs();
            assert!(error <= exact(upper), "{text}");
            assert!(report.range.is_none() || (low <= float && float <= high), "{text}");
            assert!(report.relative.is_none_or(|it| error <= exact(it) * real.abs()), "{text}");
            assert!(report.ulps.is_none_or(|it| error <= exact(it) * ulp(format, &real)), "{text}");
        }
        true
    };
    assert!((0..1000).filter(is_bounded).count() > 400);
}
