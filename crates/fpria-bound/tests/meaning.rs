//! Whatever changes a program's meaning is obeyed, or refused by name.

mod common;

use common::{bound_for, tight};
use fpria_bound::Trouble;
use num_rational::BigRational;

#[test]
fn the_error_is_measured_against_the_specification() {
    let report = tight("(FPCore (x) :pre (<= 0 x 1) :spec (sqrt (+ 1 x)) (+ 1 (* 0.5 x)))", 1.01);
    let (lower, upper, worst) =
        (report.lower.unwrap().0, report.upper.unwrap(), 1.5 - 2_f64.sqrt());
    assert!(lower <= worst + 1e-15 && worst <= upper && upper <= 1.01 * worst);
    assert_eq!(report.range, Some([1.0, 1.5]));
}

#[test]
fn a_specification_that_rewrites_the_body_costs_no_precision() {
    let program = |spec| format!("(FPCore (x) :pre (<= 1 x 2) :spec {spec} (* (- x 1) (+ x 1)))");
    assert!(tight(&program("(- (* x x) 1)"), 4.0).upper.unwrap() < 1e-15);
    assert!((tight(&program("(* x x)"), 1.001).upper.unwrap() - 1.0).abs() < 1e-15);
    let undefined = tight(&program("(+ (* x x) (* 0 (sqrt (- x 1.5))))"), 1.0);
    assert_eq!((undefined.hazard.unwrap().trouble, undefined.upper), (Trouble::NoRealValue, None));
}

#[test]
fn a_specification_that_repeats_the_body_costs_no_precision() {
    for body in ["(sqrt (+ x 0.1))", "(fmax (* x 0.1) (/ 0.2 x))", "(if (< (* x 3) 9) (/ x 3) 0)"] {
        let text = format!("(FPCore (x) :pre (<= 1 x 2) :spec {body} {body})");
        assert!(tight(&text, 8.0).upper.unwrap() < 1e-15, "{body}");
    }
}

#[test]
fn a_specification_may_round() {
    let report =
        tight("(FPCore () :precision binary32 :spec (! :precision binary32 0.1) 0.1)", 1.0);
    assert_eq!(report.upper, Some(0.0));
}

#[test]
fn a_precondition_may_round() {
    let head = "(FPCore (x) :precision binary32 :pre (<= 0 x (! :precision binary32 0.1))";
    assert_eq!(tight(&format!("{head} (if (< x 0.1) 0 1))"), 1.0).range, Some([0.0, 1.0]));
    let report = tight(&format!("{head} (if (<= x 0.1) 0 1))"), 1.0);
    let (lower, witness) = report.lower.unwrap();
    assert_eq!((report.upper, lower), (Some(1.0), 1.0));
    assert_eq!(witness[0].1, BigRational::from_float(0.1_f32).unwrap());

    let half = "(! :precision binary16 (cast x))";
    let report = bound_for(&format!("(FPCore (x) :pre (and (<= 1 x 2) (== x {half})) {half})"), 20);
    assert_eq!(report.unwrap().lower.map_or(0.0, |it| it.0), 0.0);
}

#[test]
fn a_precondition_inherits_no_rounding_mode() {
    let text = "(FPCore (x) :round toZero :pre (<= 0 x (! :precision binary32 0.1)) x)";
    assert_eq!(bound_for(text, 0).unwrap().range, Some([0.0, f64::from(0.1_f32)]));
}

#[test]
fn mistakes_and_what_we_lack_are_refused_by_name() {
    for (properties, body, message) in [
        (":pre (and (<= 1 x 2) (<= xx 1.5))", "x", "unknown name `xx`"),
        (":pre (and (<= 1 x 2) (=< x 1.5))", "x", "unknown operator `=<`"),
        (":pre (and (<= 1 x 2) (not (< x 1) TRUE))", "x", "`not` has the wrong number"),
        (":pre (and (<= 1 x 2) (< x (digits 1 2)))", "x", "`digits` has the wrong number"),
        (":pre (and (<= 1 x 2) \"x is small\")", "x", "unknown name"),
        (":pre (<= 0 x 1) :pre (<= 1 x 2)", "x", "`:pre` is given twice"),
        (":precision binary32 :precision binary64", "1", "`:precision` is given twice"),
        ("", "(! :round toZero :round toPositive 1)", "`:round` is given twice"),
        (":precison binary32", "1", "`:precison`; did you mean `:precision`"),
        (":rounding-mode toZero", "1", "unknown property `:rounding-mode`"),
        (":type binary32", "1", "unknown property `:type`"),
        (":float-type binary32", "1", "unknown property `:float-type`"),
        (":precondition (< x 1)", "1", "unknown property `:precondition`"),
        ("", "(! :Round toZero 1)", "unknown property `:Round`"),
        (":name :round :cite toZero", "1", "`:name` has no value"),
        ("", "(! :pre (< x 1) x)", "`:pre` belongs to a whole program"),
        ("", "(! :spec (* x x) x)", "`:spec` belongs to a whole program"),
        (":spec (for ([i x]) () x)", "x", "not a constant, in :spec"),
        (":spec (< x 1)", "x", "expected a number"),
        (":round stochastic", "1", "found `stochastic`"),
        (":precision (fixed -8 8)", "1", "found `(fixed -8 8)`"),
        ("", "(let ([a 1] [a 2]) a)", "`a` is bound twice"),
        ("", "(let ([-1 5]) -1)", "expected [NAME VALUE]"),
    ] {
        let error = bound_for(&format!("(FPCore (x) {properties} {body})"), 0).unwrap_err();
        assert!(error.message.contains(message), "{properties} {body}: {error}");
    }
}

#[test]
fn what_is_left_out_is_noted() {
    let harmless = ":cite (a) :alt x :alt (sin x) :example ([x 1]) :herbie-target (sin x)";
    let report = |more: &str, conjunct: &str| {
        let text =
            format!("(FPCore (x) {harmless} {more} :pre (and (<= 1 x 2) {conjunct}) (* x x))");
        bound_for(&text, 0).unwrap()
    };
    assert_eq!(report("", "").notes, []);
    for (key, value) in [(":author", "\"me\""), (":flush-to-zero", "TRUE"), (":bound", "1e-3")] {
        let notes = report(&format!("{key} {value}"), "").notes;
        assert!(notes[0].message.contains(&format!("`{key}` is ignored")));
    }
    for conjunct in ["(for ([i x]) () TRUE)", "(while (< s 9) ([s x (* s 2)]) (< s 10))"] {
        let report = report("", conjunct);
        assert!(report.notes[0].message.contains("left out"), "{conjunct}");
        assert!(report.upper.is_some() && report.lower.is_none());
        assert!(report.profiles[0].errors.iter().all(|&it| it == 0.0));
    }
}
