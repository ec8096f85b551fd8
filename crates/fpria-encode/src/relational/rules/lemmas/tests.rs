use super::*;
use crate::Formula;
use fpria_ast::{Sort, Terms};

fn format() -> Format {
    Format::new(2, 3).unwrap()
}

/// The floats, the midpoints, values between those, and values beyond the largest float.
fn exact_values() -> Vec<BigRational> {
    (-80..=80)
        .chain([-999, 999])
        .map(|sixteenths| BigRational::new(sixteenths.into(), 16.into()))
        .collect()
}

/// A true rounding as constants, so that a lemma about it folds to a truth value.
fn rounding<'f>(
    formula: &'f Formula,
    exact: &BigRational,
    mode: RoundingMode,
    is_known: bool,
) -> Rounding<'f> {
    Rounding {
        term: Terms::default().variable("any", Sort::Real),
        exact: formula.constant(exact.clone()),
        result: formula.constant(embed(&Float::from_rational(format(), mode, exact))),
        format: format(),
        mode: is_known.then(|| modes::encode(formula, mode)),
        may_overflow: [true; 2],
        may_underflow: true,
    }
}

fn for_each_rounding(check: impl Fn(&Formula, &Rounding, RoundingMode)) {
    let formula = Formula::default();
    for (exact, mode) in
        exact_values().iter().flat_map(|exact| RoundingMode::ALL.map(|mode| (exact, mode)))
    {
        for is_known in [false, true] {
            check(&formula, &rounding(&formula, exact, mode, is_known), mode);
        }
    }
}

fn holds(lemma: Expr) -> bool {
    lemma.truth().unwrap()
}

#[test]
fn error_bounds_and_directions_hold() {
    for_each_rounding(|_, rounding, _| {
        for each in [rounding.clone(), rounding.mirrored()] {
            assert!(holds(
                each.error_bound(format())
                    & each.error_bound(Format::new(2, 2).unwrap())
                    & each.direction()
            ));
        }
    });
}

#[test]
fn no_result_passes_a_float() {
    for_each_rounding(|formula, rounding, _| {
        for float in Float::all(format()).filter_map(|float| float.to_rational()) {
            assert!(holds(rounding.stops_at(formula.constant(float))));
        }
    });
}

#[test]
fn no_result_passes_a_small_whole_number() {
    for (exponent, significand) in [(2, 2), (2, 3), (2, 5), (3, 2), (3, 3), (4, 2), (4, 3)] {
        let (formula, format) = (Formula::default(), Format::new(exponent, significand).unwrap());
        for (halves, mode) in (-40..=40).flat_map(|it| RoundingMode::ALL.map(|mode| (it, mode))) {
            let exact = BigRational::new(halves.into(), 2.into());
            let result = formula.constant(embed(&Float::from_rational(format, mode, &exact)));
            let rounding = Rounding { result, format, ..rounding(&formula, &exact, mode, true) };
            assert!((-20..=20).all(|whole| holds(rounding.stops_at_whole(formula.integer(whole)))));
        }
    }
}

#[test]
fn rounding_is_monotone_and_symmetric() {
    let others: Vec<BigRational> = exact_values().into_iter().step_by(3).collect();
    for_each_rounding(|formula, first, _| {
        for (exact, mode) in others
            .iter()
            .flat_map(|exact| RoundingMode::ALL.map(|mode| (exact, mode)))
            .filter(|_| first.mode.is_some())
        {
            let second = rounding(formula, exact, mode, true);
            assert!(holds(
                first.keeps_order_with(&second) & first.keeps_order_with(&second.mirrored())
            ));
        }
    });
}

#[test]
fn bounds_near_a_value_hold_everywhere_and_are_tight_there() {
    let values = exact_values();
    for_each_rounding(|formula, rounding, mode| {
        let known = rounding.mode.map(|_| mode);
        assert!(values.iter().all(|near| holds(rounding.lower_bound_near(near, known))));
        if known.is_some() {
            let too_low = Rounding {
                result: rounding.result - formula.constant(power_of_two(-9)),
                ..*rounding
            };
            assert!(!holds(too_low.lower_bound_near(&rounding.exact.value().unwrap(), known)));
        }
    });
}

#[test]
fn floats_skip_gaps_and_keep_apart() {
    let formula = Formula::default();
    let floats: Vec<Expr> = Float::all(Format::new(3, 3).unwrap())
        .map(|float| formula.constant(embed(&float)))
        .collect();
    for &float in &floats {
        assert!(exact_values().iter().all(|value| holds(skips_gap(
            float,
            Format::new(3, 3).unwrap(),
            value
        ))));
        assert!(floats.iter().all(|&other| holds(keeps_apart(
            float,
            other,
            Format::new(3, 3).unwrap()
        ))));
    }
    let between = BigRational::new(9.into(), 8.into());
    assert!(!holds(skips_gap(formula.constant(between.clone()), format(), &between)));
    assert!(!holds(keeps_apart(formula.integer(1), formula.constant(between), format())));
}
