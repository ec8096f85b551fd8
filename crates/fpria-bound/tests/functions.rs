//! Functions, errors in proportion, implied ranges, guards and limits, on programs whose answers are known.

mod common;

use common::{bound_for, tight};
use fpria_bound::{Program, Report, Settings, Trouble, Verdict};
use std::time::Duration;

/// The first report that is good enough, from ever longer times, however slow the machine is.
fn once(text: &str, change: impl Fn(&mut Settings), is_good: impl Fn(&Report) -> bool) -> Report {
    let (program, mut settings) =
        (Program::read_all(text.as_bytes()).pop().unwrap().unwrap(), Settings::default());
    change(&mut settings);
    let mut reports = [10, 100, 1000, 20_000].into_iter().map(|milliseconds| {
        settings.budget = Duration::from_millis(milliseconds);
        program.bound(&settings)
    });
    reports.find_map(|it| it.ok().filter(&is_good)).expect(text)
}

fn is_below(bound: Option<f64>, limit: f64) -> bool {
    bound.is_some_and(|it| it <= limit)
}

#[test]
fn absolute_errors_stay_small_where_ranges_alone_fail() {
    for (inputs, pre, body, limit) in [
        ("t", "(<= 0.01 t 2)", "(/ (- 1 (cos t)) (* t t))", 2e-12),
        ("x y", "(and (<= 0 x 1) (<= 0 y 1))", "(if (< x y) (sqrt (- y x)) 0)", 1e-15),
        (
            "b c",
            "(and (<= 0 b 3) (<= 0 c 3))",
            "(let ([d (- (* b b) c)]) (if (> d 0) (sqrt d) 0))",
            1e-7,
        ),
        ("x", "(<= -3 x 3)", "(if (<= (fabs x) 1) (asin x) 0)", 1e-15),
        ("x", "(<= 0 x 3)", "(if (and (> x 0.125) (< x 2)) (sqrt (- x 0.125)) 0)", 1e-15),
        ("x y", "(and (<= 0 x) (<= 0 y) (<= (+ x y) 1))", "(* x y)", 1e-16),
        ("x y", "(<= (+ (* x x) (* y y)) 1)", "(* x y)", 1e-16),
        ("x y", "(and (<= (fabs (+ x y)) 1) (<= (fabs (- x y)) 1))", "(* x y)", 1e-16),
        ("x y", "(<= (hypot x y) 1)", "(* x y)", 1e-16),
        ("x", "(or (<= 1 x 2) (<= 3 x 4))", "(sqrt (- x 1))", 1e-15),
        ("x y", "(<= 0 x 1)", "(/ x 3)", 1e-16),
        (
            "a b c d",
            "(and (<= 0 a 1) (<= 0 b 1) (<= 0 c 1) (<= 0 d 1))",
            "(let ([u (- (* a b) c)] [v (- (* b c) d)]) (sqrt (+ (* u u) (* v v))))",
            1e-15,
        ),
    ] {
        once(
            &format!("(FPCore ({inputs}) :pre {pre} {body})"),
            |_| {},
            |it| is_below(it.upper, limit) && it.lower.is_some(),
        );
    }
}

#[test]
fn errors_in_proportion_stay_small_on_wide_ranges_and_through_zero() {
    let wide = "(x y z) :pre (and (<= 1e-9 x 1e9) (<= 1e-9 y 1e9) (<= 1e-9 z 1e9))";
    for (program, relative, ulps) in [
        (format!("{wide} (/ (* x y) z)"), 2.3e-16, 2.01),
        (format!("{wide} (sqrt (+ (* x x) (* y z)))"), 2.3e-16, 2.01),
        ("(t) :pre (<= -0.75 t 0.75) (* t (- 1 (* (* t t) 0.1875)))".to_owned(), 3e-16, 2.0),
        ("(t) :pre (<= -1 t 1) (- t (/ (* t (* t t)) 6))".to_owned(), 3e-16, 2.0),
        ("(x) :pre (<= -700 x 700) (exp x)".to_owned(), 2.3e-16, 1.0),
        ("(t) :precision binary32 :pre (<= -0.02 t 0.02) :spec (sin t) (- t (/ (* t (* t t)) 6))".to_owned(), 1e-7, 0.7),
    ] {
        once(&format!("(FPCore {program})"), |_| {}, |it| is_below(it.relative, relative) && is_below(it.ulps, ulps));
    }
}

#[test]
fn a_polynomial_in_binary64_is_bounded_to_a_fraction_of_an_ulp() {
    let body = (1..9).rev().fold("1".to_owned(), |rest, k| format!("(+ 1 (* (/ x {k}) {rest}))"));
    let text = format!("(FPCore (x) :pre (<= 0 x 1/32) :spec (exp x) {body})");
    once(
        &text,
        |_| {},
        |it| is_below(it.ulps, 0.7) && it.lower_ulps.as_ref().is_some_and(|it| it.0 > 0.45),
    );
}

#[test]
fn the_library_is_as_exact_as_the_settings_say() {
    for ulps in [0.5, 1.0, 3.0] {
        let text = "(FPCore (x) :pre (<= 0.1 x 0.6) (exp x))";
        let report = once(text, |it| it.function_ulps = ulps, |it| it.lower_ulps.is_some());
        assert_eq!(
            (report.upper, report.ulps, report.function_ulps),
            (Some(ulps * f64::EPSILON), Some(ulps), Some(ulps))
        );
        assert!(report.lower_ulps.unwrap().0 <= 0.5);
    }
    for (body, upper) in [
        ("(exp 0)", 0.0),
        ("(sin 0)", 0.0),
        ("(exp2 3)", 8.0 * f64::EPSILON),
        ("(log10 10)", f64::EPSILON),
    ] {
        let found = bound_for(&format!("(FPCore () {body})"), 0).unwrap().upper.unwrap();
        assert!(found == upper || (upper > 0.0 && found > upper), "{body}: {found}");
    }
    assert_eq!(bound_for("(FPCore () :spec (exp 0) 1)", 0).unwrap().function_ulps, None);
}

#[test]
fn a_domain_error_has_its_place_and_an_input() {
    for (body, trouble) in [
        ("(log (- x 1))", Trouble::Domain),
        ("(acos x)", Trouble::Domain),
        ("(pow (- x) 0.5)", Trouble::Domain),
        ("(exp (* x 1000))", Trouble::Overflow),
        ("(exp (* x 1e300))", Trouble::Overflow),
        ("(pow 3 (* x 1e300))", Trouble::Overflow),
    ] {
        let hazard =
            tight(&format!("(FPCore (x) :pre (<= 0 x 3) (+ 1\n{body}))"), 1.0).hazard.unwrap();
        assert_eq!(
            (hazard.trouble, hazard.position.line, hazard.witness.is_some()),
            (trouble, 2, true),
            "{body}"
        );
    }
    assert_eq!(
        bound_for("(FPCore (x) :pre (<= 1e300 x 1e308) (sin x))", 5).unwrap().range,
        Some([-1.0, 1.0])
    );
}

#[test]
fn a_limit_is_proved_exceeded_or_left_open() {
    let (square, exponential) =
        ("(FPCore (x) :pre (<= 1 x 2) (* x x))", "(FPCore (x) :pre (<= 1 x 2) (exp x))");
    let pole = "(FPCore (x) :pre (<= -1 x 2) (/ 1 x))";
    for (text, ulps, verdict) in [
        (square, 0.5, Verdict::Proved),
        (square, 0.4, Verdict::Exceeded),
        (exponential, 0.7, Verdict::Undecided),
        (pole, 9.0, Verdict::Exceeded),
    ] {
        let report =
            once(text, |it| it.max_ulps = Some(ulps), |it| it.checks[0].verdict == verdict);
        assert_eq!(report.checks[0].witness.is_some(), verdict == Verdict::Exceeded);
    }
    let limits = |it: &mut Settings| (it.max_error, it.max_relative) = (Some(1e-15), Some(1e-16));
    once(square, limits, |it| {
        it.checks.iter().map(|it| it.verdict).eq([Verdict::Proved, Verdict::Exceeded])
    });
}

#[test]
fn a_range_gives_or_narrows_ends() {
    for (text, ranges, ends) in [
        ("(FPCore (x) x)", &["x=-1/2:0x1p3"][..], [-0.5, 8.0]),
        ("(FPCore (a:b) :pre (<= 0 a:b 5) a:b)", &["a:b=-1:2", "y=0:1"], [0.0, 2.0]),
        (
            "(FPCore ((v n)) (for ([i n]) ([s 0 (+ s (ref v i))]) s))",
            &["n=3:3", "v=0:1", "v[1]=1:1"],
            [1.0, 3.0],
        ),
        ("(FPCore ((v 2 2)) (ref v 0 1))", &["v=0:100", "v[0]=0:1"], [0.0, 1.0]),
    ] {
        once(
            text,
            |it| it.ranges = ranges.iter().map(|it| it.parse().unwrap()).collect(),
            |it| it.range == Some(ends),
        );
    }
    for text in ["x", "x=1", "=0:1", "x=2:1", "x=0:inf", "x=0,5:1"] {
        assert!(text.parse::<fpria_bound::Range>().is_err(), "{text}");
    }
    for (range, message) in [("v[7]=0:1", "no element of this"), ("n=5:9", "outside its range")] {
        let mut settings = Settings::default();
        settings.ranges = vec![range.parse().unwrap()];
        let program = Program::read_all(b"(FPCore ((v n)) :pre (== n 2) 1)").remove(0).unwrap();
        assert!(program.bound(&settings).unwrap_err().message.contains(message), "{range}");
    }
    let error = bound_for("(FPCore (x y) :pre (<= (* x y) 1) (* x y))", 60_000).unwrap_err();
    assert!(error.message.contains("--range x=LOW:HIGH"), "{error}");
}

#[test]
fn runs_on_opposite_sides_of_zero_are_truncated_toward_each_other() {
    for (text, error) in [
        (
            "(FPCore (x) :precision binary32 :pre (== x 3e7) (fmod (- (- (+ x 0.9) x) 0.45) 0.5))",
            0.89,
        ),
        (
            "(FPCore (x) :pre (<= -0.9 x -0.85) (let ([c (- (+ 1e17 1.8) 1e17)]) (- (trunc (+ x c)) c)))",
            1.79,
        ),
        ("(FPCore () (- (pow -1 2) 1))", 2e-16),
    ] {
        assert!(bound_for(text, 20).unwrap().upper.unwrap() > error, "{text}");
    }
}
