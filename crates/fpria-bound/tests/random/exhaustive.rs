//! On random programs, the true worst error over every input lies between the two bounds.

use crate::tree::{context, generate, ulp};
use fastrand::Rng;
use fpria_bound::{Program, Settings};
use fpria_float::{Float, Format, RoundingMode};
use num_rational::BigRational;
use num_traits::Signed;
use std::time::Duration;

/// Returns how many of the programs had an upper bound. Their parts may have the `inner` formats.
fn check(
    format: Format,
    inner: &[Format],
    inputs: usize,
    has_real_inputs: bool,
    has_contexts: bool,
    seeds: std::ops::Range<u64>,
) -> usize {
    let finer = Format::new(
        format.exponent_bits(),
        format.significand_bits() + 2 * u32::from(has_real_inputs),
    )
    .unwrap();
    let all: Vec<BigRational> = Float::all(finer).filter_map(|it| it.to_rational()).collect();
    let is_bounded = |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let (tree, mode) =
            (generate(random, inputs, inner, 5), random.usize(..10).saturating_sub(5));
        let (mut points, mut pre) = (vec![Vec::new()], String::new());
        for index in 0..inputs {
            let length = random.usize(1..if inputs == 1 { (all.len() / 2).min(600) } else { 24 });
            // Zero and the subnormals are in the middle.
            let middle = random.usize(..length) + all.len() / 2 - length;
            let side = &all
                [[random.usize(..all.len() - length), middle][usize::from(random.u8(..4) == 0)]..]
                [..length];
            pre += &format!("(<= {} x{index} {})", side[0], side[length - 1]);
            points = points
                .iter()
                .flat_map(|point: &Vec<_>| {
                    side.iter().map(|it| [&point[..], std::slice::from_ref(it)].concat())
                })
                .collect();
        }
        if inputs == 2 && random.bool() {
            let gap = random.choice(&points).map(|point| &point[0] - &point[1]).unwrap();
            pre += &format!("(<= (- x0 x1) {gap})");
            points.retain(|point| &point[0] - &point[1] <= gap);
        }
        // Roundings that are part of what is meant, in a format and a mode of their own.
        let (mut spec, mut properties) = (None, String::new());
        if has_contexts {
            let (coarse, own) = (Format::new(8, 2).unwrap(), random.usize(..5));
            let context = format!("! {}", context(coarse, own));
            let rounding = Some((coarse, RoundingMode::ALL[own]));
            let snap = |it: &BigRational| {
                Float::from_rational(coarse, RoundingMode::ALL[own], it).to_rational().unwrap()
            };
            let end = random.choice(&points).unwrap()[0].clone();
            pre += &format!("({context} (<= (cast x0) {end}))");
            points.retain(|point| snap(&point[0]) <= snap(&end));
            let other = generate(random, inputs, &[], 2);
            (properties, spec) = match random.u8(..3) {
                0 => (format!(":spec {}", tree.text()), None),
                1 => (format!(":spec {}", other.text()), Some((other, None))),
                _ => (format!(":spec ({context} {})", other.text()), Some((other, rounding))),
            };
        }
        let (names, body) = (["x0", "x0 x1"][inputs - 1], tree.text());
        let text = format!(
            "(FPCore ({names}) {} :pre (and {pre}) {properties} {body})",
            context(format, mode)
        );
        let mut settings = Settings::default();
        (settings.real_inputs, settings.budget) =
            (has_real_inputs, Duration::from_millis(seed % 3));
        let report =
            Program::read_all(text.as_bytes()).remove(0).unwrap().bound(&settings).expect(&text);

        let rounding = Some((format, RoundingMode::ALL[mode]));
        let exact = |bound: f64| BigRational::from_float(bound).unwrap();
        // The runs at a point, and how far our own real run may be off.
        let runs = |point: &[BigRational]| {
            let mut is_exact = true;
            let (meant, meant_rounding) = spec.as_ref().map_or((&tree, None), |it| (&it.0, it.1));
            let real = meant.run(
                &Vec::from_iter(point.iter().cloned().map(Some)),
                meant_rounding,
                &mut is_exact,
            );
            let entered =
                point.iter().map(|it| Float::from_rational(format, RoundingMode::ALL[mode], it));
            // An input that overflows on entry has no value, but it may be unused.
            let entered: Vec<_> = entered.map(|it| it.to_rational()).collect();
            let float = tree.run(&entered, rounding, &mut is_exact);
            (is_exact || !(tree.has_branches() || meant.has_branches()))
                .then(|| (real.zip(float), exact(if is_exact { 0.0 } else { 1e-14 })))
        };
        if let Some(upper) = report.upper {
            let [low, high] = report.range.unwrap_or([f64::MIN, f64::MAX]).map(exact);
            for (point, (values, slack)) in
                points.iter().filter_map(|point| Some((point, runs(point)?)))
            {
                let (real, float) = values.unwrap_or_else(|| panic!("{text} fails at {point:?}"));
                let error = (&float - &real).abs() - slack;
                assert!(
                    error <= exact(upper) && low <= float && float <= high,
                    "{text} at {point:?}: {report:?}"
                );
                assert!(
                    report.relative.is_none_or(|it| error <= exact(it) * real.abs()),
                    "{text} at {point:?}"
                );
                assert!(
                    report.ulps.is_none_or(|it| error <= exact(it) * ulp(format, &real)),
                    "{text} at {point:?}"
                );
            }
        }
        if let Some((lower, witness)) = &report.lower {
            let point: Vec<BigRational> = witness.iter().map(|it| it.1.clone()).collect();
            assert!(has_real_inputs || points.contains(&point), "{text}: {point:?} is no input");
            if let Some((values, slack)) = runs(&point) {
                let (real, float) = values.expect(&text);
                assert!(exact(*lower) <= (float - real).abs() + slack, "{text} at {point:?}");
            }
        }
        assert!(report.upper.is_some() || report.hazard.is_some(), "{text}");
        report.upper.is_some()
    };
    seeds.filter(is_bounded).count()
}

#[test]
fn tiny_formats() {
    assert!(check(Format::new(3, 4).unwrap(), &[], 1, false, false, 0..900) > 450);
    assert!(check(Format::new(4, 3).unwrap(), &[], 2, false, false, 1000..1900) > 450);
}

#[test]
fn real_inputs() {
    assert!(check(Format::new(4, 4).unwrap(), &[], 1, true, false, 2000..2300) > 150);
    assert!(check(Format::new(3, 3).unwrap(), &[], 2, true, false, 3000..3400) > 200);
}

#[test]
fn binary16() {
    assert!(check(Format::FLOAT16, &[], 1, false, false, 4000..4300) > 150);
    assert!(check(Format::FLOAT16, &[], 2, false, false, 5000..5300) > 150);
}

#[test]
fn specifications_and_rounded_preconditions() {
    assert!(check(Format::new(4, 4).unwrap(), &[], 1, false, true, 6000..6400) > 150);
    assert!(check(Format::new(3, 3).unwrap(), &[], 2, true, true, 7000..7300) > 100);
}

#[test]
fn mixed_formats_and_modes() {
    let inner =
        [(3, 2), (2, 6), (5, 3), (4, 9), (11, 5)].map(|it| Format::new(it.0, it.1).unwrap());
    assert!(check(Format::new(4, 4).unwrap(), &inner, 1, false, false, 8000..8600) > 200);
    assert!(check(Format::new(3, 3).unwrap(), &inner, 2, false, false, 9000..9600) > 200);
}
