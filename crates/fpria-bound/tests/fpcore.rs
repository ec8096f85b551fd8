//! Reading FPCore, and the reports on programs whose answers are known.

mod common;

use common::{bound_for, tight};
use fpria_bound::{Program, Settings, Trouble, exact_text};
use num_rational::BigRational;
use std::time::Duration;

const SAMPLE: &str = r#"; A "comment" [
(FPCore f (x (! :precision binary32 y))
  :name "say \"é\" ]" :cite (someone) :round toZero
  :pre (and (<= 1/2 x 0x1.8p+1) (< (fabs y) 1e1) (!= x y PI))
  (let* ([z (fma x y -.5)] [w (if (>= z 0) (sqrt z) (fmin z (digits 3 -1 2)))])
    (while (< i 3) ([i 0 (+ i 1)] [s w (/ s x)]) (cast (! :precision (float 5 16) s)))))
"#;

#[test]
fn encodings_and_line_ends_keep_names_and_places() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("{SAMPLE}(FPCore (x) :pre (< 0 x 1)\n (sine x))").replace('\n', end);
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let latin1 = text.chars().map(|letter| letter as u8).collect();
        for bytes in [
            text.clone().into_bytes(),
            format!("\u{feff}{text}").into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            latin1,
        ] {
            let programs: Vec<Program> =
                Program::read_all(&bytes).into_iter().map(Result::unwrap).collect();
            assert_eq!([programs[0].name(), programs[1].name()], ["say \"é\" ]", "line 7"]);
            assert_eq!(
                programs[1].bound(&Settings::default()).unwrap_err().to_string(),
                "8:3: unknown operator `sine`; did you mean `sin`?"
            );
        }
    }
    assert!(tight(SAMPLE, 1e15).upper.is_some());
}

#[test]
fn exact_operations_have_no_error() {
    for body in [
        "(- x y)",
        "(* x 4)",
        "(/ x 2)",
        "(fmax (- x) y)",
        "(if (< x y) x 0.5)",
        "(! :precision binary64 (* x y))",
    ] {
        let report = bound_for(
            &format!("(FPCore (x y) :precision binary32 :pre (and (<= 1 x 2) (<= 1 y 2)) {body})"),
            5,
        );
        assert_eq!(report.unwrap().upper, Some(0.0), "{body}");
    }
}

#[test]
fn wide_formats_and_conditions_that_are_no_box() {
    let report = tight("(FPCore (x) :precision binary128 :pre (<= 1 x 1.25) (* x x))", 1.1);
    assert_eq!(report.upper, Some(2_f64.powi(-113)));
    let heron = "(FPCore (a b c) :pre (and (<= 1 a 9) (<= 1 b 9) (<= 1 c 9) (> (+ b c) (+ a 1e-6)))
        (sqrt (- (/ (+ (+ a b) c) 2) a)))";
    assert!(tight(heron, 1e6).upper.unwrap() < 1e-10);
}

#[test]
fn a_loop_may_end_sooner_over_the_reals() {
    let report = tight("(FPCore () (while (< t 1) ([t 0 (+ t 0.1)] [n 0 (+ n 1)]) n))", 1.0);
    assert_eq!(
        (report.range, report.upper, report.lower.unwrap().0),
        (Some([11.0; 2]), Some(1.0), 1.0)
    );
}

#[test]
fn troubles_are_named_with_an_input() {
    for (body, trouble) in [
        ("(/ 1 (- x 1.25))", Trouble::DivisionByZero),
        ("(sqrt (- x 1))", Trouble::NaN),
        ("(* x 1e308)", Trouble::Overflow),
    ] {
        let report = tight(&format!("(FPCore (x) :pre (<= 0 x 3)\n{body})"), 1.0);
        let hazard = report.hazard.unwrap();
        assert_eq!((hazard.trouble, hazard.position.line, report.upper), (trouble, 2, None));
        assert!(hazard.witness.is_some(), "{body}");
    }
}

#[test]
fn the_largest_float_is_no_overflow_until_an_unbounded_exponent_would_pass_it() {
    let cases = [("toZero", ""), ("toZero", "-"), ("toNegative", ""), ("toPositive", "-")];
    for (mode, sign) in cases {
        let report = |input: &str, most: u32, body: &str| {
            let head = format!("(FPCore ({input}) :precision binary16 :round {mode}");
            let size = if sign.is_empty() { "x" } else { "(- x)" };
            tight(&format!("{head} :pre (<= 65000 {size} {most}) {body})"), 64.0)
        };
        let (real, toward) = ("(! :precision real x)", if sign.is_empty() { "+" } else { "-" });
        let moved = |step: u32| format!("({toward} x {step})");
        for fine in [report("x", 65504, &moved(31)), report(real, 65535, "(cast x)")] {
            assert!(fine.hazard.is_none() && fine.upper.unwrap() <= 32.0, "{mode} {sign}");
            assert_eq!(fine.range.unwrap()[1 - sign.len()].abs(), 65504.0);
        }
        for over in [report("x", 65504, &moved(32)), report(real, 65600, "(cast x)")] {
            assert_eq!((over.hazard.unwrap().trouble, over.upper), (Trouble::Overflow, None));
        }
    }
    for (mode, addend, overflows) in
        [("toPositive", 1, true), ("nearestEven", 15, false), ("nearestAway", 16, true)]
    {
        let head = format!("(FPCore (x) :precision binary16 :round {mode}");
        let report = tight(&format!("{head} :pre (<= 65000 x 65504) (+ x {addend}))"), 64.0);
        assert_eq!(report.hazard.is_some_and(|it| it.witness.is_some()), overflows, "{mode}");
    }
    let wide = "(FPCore (x) :precision (float 5 80) :pre (<= 40000 x 60000) (+ x 1))";
    assert!(bound_for(wide, 0).unwrap().upper.is_some());
}

#[test]
fn bad_programs_say_where_and_why() {
    let deep = format!("(FPCore () {}1{})", "(- ".repeat(100_000), ")".repeat(100_000));
    for (text, message) in [
        ("(FPCore (x) (+ x 1))", "1:10: the input `x` is unbounded"),
        ("(FPCore (x) :pre (< 2 x 1) x)", "1:18: no input satisfies"),
        ("(FPCore (x x) 1)", "1:12: expected a new name"),
        (
            "(FPCore (x) :pre (< 0 x 1) :spec (while (< s 9) ([s x (+ s x)]) s) x)",
            "1:41: this loop has no fixed count",
        ),
        ("(FPCore () 1e99999999)", "1:12: expected a number"),
        ("(FPCore () (+ 1 (< 1 2)))", "1:17: expected a number"),
        ("(FPCore () :precision posit8 1)", "1:23: expected binary16"),
        (&deep, "limit of 200"),
    ] {
        let error = bound_for(text, 60_000).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_witness_is_exact_text() {
    for (above, below, text) in [
        (3, 1, "0x1.8p+1"),
        (-1, 8, "-0x1p-3"),
        (0, 1, "0x0p+0"),
        (1, 3, "1/3"),
        (66, 1, "0x1.08p+6"),
    ] {
        assert_eq!(exact_text(&BigRational::new(above.into(), below.into())), text);
    }
}

/// `FPRIA_FUZZ_ROUNDS` makes it longer.
#[test]
fn damaged_programs_never_panic() {
    let rounds = std::env::var("FPRIA_FUZZ_ROUNDS").map_or(4000, |text| text.parse().unwrap());
    let words: Vec<&str> = SAMPLE.split_inclusive([' ', '(', ')', '[', ']']).collect();
    let extras = [
        "0 ",
        "1e308 ",
        "1e-400 ",
        "1e4000 ",
        "real ",
        "binary128 ",
        "(float 2 4) ",
        "\\",
        "\"",
        "|",
        "() ",
        "TRUE ",
        "é",
        "(- x) ",
        "(log x) ",
        "(pow x y) ",
        "(tgamma y) ",
        "INFINITY ",
        "(array x y) ",
        "(ref (tensor ([i 3]) x) y) ",
        "(f x y) ",
        "(v 2) ",
        ":spec x ",
        ":spec (! :precision binary16 (/ x y)) ",
        "(! :precision binary16 (cast x)) ",
    ];
    let (mut random, mut settings, mut reports) =
        (fastrand::Rng::with_seed(9), Settings::default(), 0);
    settings.budget = Duration::ZERO;
    for _ in 0..rounds {
        let mut words = words.clone();
        for _ in 0..random.usize(1..4) {
            let (place, other) = (random.usize(..words.len()), words[random.usize(..words.len())]);
            words[place] = [other, "", extras[random.usize(..extras.len())]][random.usize(..3)];
        }
        settings.real_inputs = random.bool();
        for report in Program::read_all(words.concat().as_bytes())
            .iter()
            .flatten()
            .flat_map(|it| it.bound(&settings))
        {
            assert!(
                report.upper.zip(report.lower).is_none_or(|(upper, lower)| lower.0 <= upper),
                "{}",
                words.concat()
            );
            reports += 1;
        }
    }
    assert!(reports > rounds / 50);
}
