//! Programs that would take very long or fill the memory end in a report, or in an error that says so.

use fpria_bound::{Error, Program, Report, Settings};
use std::time::Duration;

fn bound(
    text: &str,
    budget: Duration,
    watch: &mut dyn FnMut(f64, f64) -> bool,
) -> Result<Report, Error> {
    let mut settings = Settings::default();
    settings.budget = budget;
    Program::read_all(text.as_bytes()).remove(0)?.bound_watched(&settings, watch)
}

/// Without limits, each of these takes minutes or more before it has a bound.
fn slow_programs() -> [String; 3] {
    let literals: String = (0..20_000).map(|it| format!("[a {it}7e-19999]")).collect();
    let annotation = ":cite a ".repeat(100_000);
    [
        format!("(FPCore () (let* ({literals}) a))"),
        format!("(FPCore () (while TRUE ([a 0 (! {annotation} a)]) a))"),
        format!("(FPCore (x) :pre (and {}) 1)", "(while (< s 9) ([s x s]) TRUE) ".repeat(200_000)),
    ]
}

#[test]
fn unrolling_ends_with_the_time_or_when_the_watcher_says_so() {
    for text in slow_programs() {
        let error = bound(&text, Duration::ZERO, &mut |_, _| true).unwrap_err();
        assert!(error.message.contains("the time ran out"), "{error}");
        let error = bound(&text, Duration::MAX, &mut |_, _| false).unwrap_err();
        assert!(error.message.contains("interrupted"), "{error}");
    }
}

#[test]
fn polynomials_give_way_to_the_bounds() {
    let text = "(FPCore (x y) :pre (and (<= 0.1 x 0.5) (<= 0.1 y 0.5) (<= x y))
        (while (< i 200) ([i 0 (+ i 1)] [a x (* 2.7182818 (* a (- 1 a)))]) a))";
    let mut calls = 0;
    let report = bound(text, Duration::MAX, &mut |_, _| {
        calls += 1;
        false
    });
    assert!(calls == 1 && report.is_ok());
}

#[test]
fn a_literal_in_a_loop_is_read_once() {
    let text =
        "(FPCore (x) :pre (<= 0 x 1) (while (< i 10000) ([i 0 (+ i 1)] [s x (+ s 1e-20000)]) s))";
    let report = bound(text, Duration::MAX, &mut |_, upper| upper.is_infinite()).unwrap();
    assert!(report.upper.unwrap() < 1e-11);
}

#[test]
fn the_longest_literal_does_not_overflow_the_stack() {
    let mut random = fastrand::Rng::with_seed(1);
    let digits: String = (0..19_990).map(|_| random.digit(10)).collect();
    let text = format!("(FPCore () 0.{digits})");
    let report = bound(&text, Duration::MAX, &mut |_, upper| upper.is_infinite()).unwrap();
    assert!(report.upper.unwrap() < 1e-15);
}

#[test]
fn sizes_have_limits() {
    for body in [
        "(tensor ([i 1e9]) i)",
        "(for ([i 1e5] [j 1e5]) ([s 0 (+ s j)]) s)",
        "(while (< i 1e9) ([i 0 (+ i 1)] [s 0 (for ([j (fmin i 1)]) () s)]) s)",
    ] {
        let error = bound(&format!("(FPCore () {body})"), Duration::MAX, &mut |_, _| true);
        assert!(error.unwrap_err().message.contains("limit of 8000000 expressions"), "{body}");
    }
    for (rest, limit) in
        [("a ".repeat(200_000), "100000 forms"), ("(".repeat(8_100_000), "8000000 words")]
    {
        let programs = Program::read_all(format!("(FPCore () 1)\n{rest}").as_bytes());
        let error = programs.last().unwrap().as_ref().unwrap_err();
        assert!(programs[0].is_ok() && error.message.contains(limit), "{error}");
    }
}
