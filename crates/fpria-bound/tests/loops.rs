//! Recurrences get bounds near their true errors, however many turns they take.

use fpria_bound::{Program, Report, Settings, Trouble};
use std::time::Duration;

const ANY_COUNT: &str = "(u n) :pre (and (<= -1 u 1) (<= 0 n 1e15))";
const FILTER: &str = "[a 0 (+ u (- (* 1.4 a) (* 0.7 b)))] [b 0 a]";

/// The report after one round, however slow the machine is.
fn first(text: &str) -> Report {
    let mut settings = Settings::default();
    (settings.budget, settings.patience) = (Duration::ZERO, Duration::MAX);
    Program::read_all(text.as_bytes()).remove(0).unwrap().bound(&settings).expect(text)
}

fn assert_within(text: &str, size: f64, error: f64) {
    let Report { range, upper, lower, .. } = first(text);
    let is_within = range.is_some_and(|[low, high]| -size < low && high < size)
        && upper.is_some_and(|it| it < error && lower.is_none_or(|lower| lower.0 <= it));
    assert!(is_within, "{text}: {range:?} {upper:?}");
}

#[test]
fn correlations_survive_a_recurrence() {
    let filter = include_str!("cases/loose-stable-filter.fpcore");
    assert_within(filter, 3.34, 1e-13);
    let shares = first(filter).shares;
    assert!(shares.len() >= 4 && shares[0].fraction < 0.6, "{shares:?}");
    assert_within(include_str!("cases/lorenz.fpcore"), 40.0, 1e-11);
}

#[test]
fn a_wave_keeps_its_energy() {
    let each = |range: std::ops::Range<usize>, text: &dyn Fn(usize) -> String| {
        String::from_iter(range.map(text))
    };
    let step = each(0..11, &|it| format!("[h{it} (- h{it} (* 0.6 (- e{} e{it})))]", it + 1))
        + &each(1..11, &|it| format!("[e{it} (- e{it} (* 0.6 (- h{it} h{})))]", it - 1));
    let (inputs, pre) =
        (each(0..12, &|it| format!("e{it} ")), each(0..12, &|it| format!("(<= -1 e{it} 1)")));
    let steps = each(0..11, &|it| format!("[h{it} 0]")) + &step.repeat(100);
    assert_within(&format!("(FPCore ({inputs}) :pre (and {pre}) (let* ({steps}) e6))"), 5.0, 1e-12);
}

#[test]
fn a_stable_loop_is_bounded_for_any_number_of_turns() {
    for (rows, size, error) in [
        (FILTER, 5.0, 1e-13),
        ("[a 0 (+ u (- (* 1.9 a) (* 0.98 b)))] [b 0 a]", 30.0, 1e-10),
        ("[a u (- (* 0.8 a) (* 0.55 b))] [b 1 (+ (* 0.55 a) (* 0.8 b))]", 1.5, 1e-12),
        ("[a 0 (let ([v (+ (* 0.9 a) u)]) (if (> v 3) 3 (if (< v -3) -3 v)))]", 3.1, 1e-13),
        ("[a 0 (+ u (* 0.5 (sin a)))]", 1.6, 1e-14),
    ] {
        let text = format!("(FPCore {ANY_COUNT} (while (< i n) ([i 0 (+ i 1)] {rows}) a))");
        assert_within(&text, size, error);
    }
}

#[test]
fn a_count_may_be_too_large_to_unroll() {
    for head in ["while (< i 1e12) ([i 0 (+ i 1)]", "for ([i 1e12]) ("] {
        assert_within(&format!("(FPCore {ANY_COUNT} ({head} {FILTER}) a))"), 3.4, 1e-13);
    }
    assert_eq!(first("(FPCore () (for ([i 1e12]) ([a 0 i]) i))").range, Some([1e12 - 1.0; 2]));
    let [low, high] = first("(FPCore () (for ([i 1e12]) ([a 0 i]) a))").range.unwrap();
    assert!(low <= 1e12 - 1.0 && (1e12 - 1.0..=1e12).contains(&high));
}

#[test]
fn a_loop_that_grows_is_bounded_by_its_turns_or_not_at_all() {
    let sum = |most: &str, step: &str| {
        format!(
            "(FPCore (u n) :pre (and (<= -1 u 1) (<= 0 n {most})) (while (< i n) ([i 0 (+ i 1)] [s 0 {step}]) s))"
        )
    };
    assert_within(&sum("300", "(+ s u)"), 300.1, 1e-11);
    let report = first(&sum("1e9", "(+ (* 1.5 s) u)"));
    assert!(report.upper.is_none() && report.hazard.is_some());
}

/// It rests for a thousand turns, far longer than it takes to look settled.
#[test]
fn what_happens_late_is_not_missed() {
    let rows = "[i 0 (+ i 1)] [a 0 (+ (* 0.5 a) (if (< i 1000) u 100))]";
    let report = first(&format!("(FPCore {ANY_COUNT} (while (< i n) ({rows}) a))"));
    assert!(report.range.unwrap()[1] >= 200.0);
}

#[test]
fn runs_that_converge_leave_close_together() {
    let (inputs, step) = ("(u y) :pre (and (<= -1 u 1) (<= -1 y 1))", "[x y (+ (* 0.7 x) u)]");
    for head in [
        format!("while (> (fabs (- x p)) 1e-9) ([p 5 x] {step})"),
        format!("while* (> e 1e-9) ([p 0 x] {step} [e 1 (fabs (- x p))])"),
    ] {
        let text = format!("(FPCore {inputs} ({head} x))");
        assert_within(&text, 3.4, 1e-8);
        // One run may well take a turn more.
        assert!(first(&text).upper > Some(6e-10));
    }
}

#[test]
fn a_witness_runs_the_loop_to_each_run_s_own_end() {
    let text = "(FPCore (x) :pre (<= 1 x 1) (while (< t x) ([t 0 (+ t 0.1)] [n 0 (+ n 1)]) n))";
    let report = first(text);
    assert_eq!(
        (report.range, report.upper, report.lower.unwrap().0),
        (Some([11.0; 2]), Some(1.0), 1.0)
    );
}

#[test]
fn loops_nest_and_carry_arrays_and_conditions() {
    let inner = "(while (< j n) ([j 0 (+ j 1)] [y (ref v 1) (+ (* 0.5 y) u)]) y)";
    let rows = format!(
        "[i 0 (+ i 1)] [go TRUE (< i 5)] [v (array 0 0) (array {inner} (* 0.5 (ref v 0)))]"
    );
    assert_within(&format!("(FPCore {ANY_COUNT} (while (and go (< i n)) ({rows}) v))"), 2.3, 1e-14);
}

#[test]
fn a_loop_that_cannot_end_has_no_bound() {
    for body in ["(while (< s 9) ([s x s]) s)", "(while TRUE () 1)"] {
        let report = first(&format!("(FPCore (x) :pre (<= 0 x 1) {body})"));
        let hazard = report.hazard.unwrap();
        assert_eq!((hazard.trouble, hazard.position.column), (Trouble::Endless, 29));
        assert!(report.upper.is_none() && report.lower.is_none());
    }
}

#[test]
fn a_variable_may_start_at_infinity() {
    let program = |body: &str| format!("(FPCore (x n) :pre (and (<= 1 x 2) (<= 1 n 10)) {body})");
    let least = "(while (< i n) ([i 0 (+ i 1)] [m INFINITY (fmin m (* x i))]) m)";
    assert_within(&program(least), 1e-9, 1e-14);
    let rows = "[i 0 (+ i 1)] [o 0 y] [y x (* 0.5 (+ y 1))] [e INFINITY (fabs (- y o))]";
    assert_within(&program(&format!("(while* (and (< i n) (> e 1e-6)) ({rows}) y)")), 2.0, 0.5);
    let kept = program("(while (< i n) ([i 0 (+ i 1)] [m INFINITY m] [y 0 (fmin m x)]) y)");
    let error = Program::read_all(kept.as_bytes()).remove(0).unwrap().bound(&Settings::default());
    assert!(error.unwrap_err().message.contains("INFINITY past the first turns"));
}

/// Their first turns suggest far more.
#[test]
fn a_loop_that_fits_is_unrolled_whatever_its_pace() {
    let halve = "(tensor ([i (/ 2048 s)]) (+ (ref a (* 2 i)) (ref a (+ (* 2 i) 1))))";
    let sum = "(for ([i (if (< k 1) 5000 2)]) ([t a (+ t v)]) t)";
    let flag = "[i 0 (+ i 1)] [done 0 (if (< i 2990) 0 1)] [a 0 (+ a (ref w i))]";
    for body in [
        format!("(while (< s 4096) ([s 1 (* 2 s)] [a (tensor ([i 4096]) v) {halve}]) (ref a 0))"),
        format!("(for ([k 1000]) ([a 0 {sum}]) a)"),
        format!("(let ([w (tensor ([k 3000]) v)]) (while (== done 0) ({flag}) a))"),
    ] {
        assert_within(&format!("(FPCore (v) :pre (<= 0 v 1) {body})"), 7e3, 1e-8);
    }
}
