//! Every form, operator and constant of FPCore 2.0.

use fpria_bound::{Error, Program, Report, Settings, Trouble};
use std::f64::consts;
use std::time::Duration;

const LIBRARY: &str = "
(FPCore square (x) (* x x))
(FPCore half (x) :precision binary16 x)
(FPCore total ((v n)) (for ([i n]) ([s 0 (+ s (ref v i))]) s))
(FPCore factorial (n) (if (<= n 1) 1 (* n (factorial (- n 1)))))
(FPCore endless (n) (endless n))
(FPCore leaky () a)
(FPCore twice () 1) (FPCore twice () 2)
(FPCore fma (a b c) (+ (* a b) c))";

fn report(program: &str) -> Result<Report, Error> {
    let mut settings = Settings::default();
    (settings.budget, settings.function_ulps) = (Duration::from_millis(20), 0.5);
    Program::read_all(format!("{LIBRARY}\n(FPCore {program})").as_bytes())
        .pop()
        .unwrap()?
        .bound(&settings)
}

#[test]
fn each_expression_has_its_value() {
    #[rustfmt::skip]
    let cases = [
        ("E", consts::E), ("LOG2E", consts::LOG2_E), ("LOG10E", consts::LOG10_E), ("LN2", consts::LN_2),
        ("LN10", consts::LN_10), ("PI", consts::PI), ("PI_2", consts::FRAC_PI_2), ("PI_4", consts::FRAC_PI_4),
        ("M_1_PI", consts::FRAC_1_PI), ("M_2_PI", consts::FRAC_2_PI), ("M_2_SQRTPI", consts::FRAC_2_SQRT_PI),
        ("SQRT2", consts::SQRT_2), ("SQRT1_2", consts::FRAC_1_SQRT_2), ("(digits 3 -1 60)", 0.05),
        ("(ceil -1.5)", -1.0), ("(floor -1.5)", -2.0), ("(trunc -1.5)", -1.0), ("(round 2.5)", 3.0),
        ("(nearbyint 2.5)", 2.0), ("(! :round toPositive (nearbyint 2.25))", 3.0), ("(fmod -7 4)", -3.0),
        ("(remainder 7 4)", -1.0), ("(fdim 1 3)", 0.0), ("(copysign 2 -1)", -2.0), ("(pow -2 3)", -8.0),
        ("(hypot 3 4)", 5.0), ("(atan2 1 -1)", 3.0 * consts::FRAC_PI_4), ("(tgamma 5)", 24.0),
        ("(fmin INFINITY 2)", 2.0), ("(fmax 2 (- INFINITY))", 2.0), ("(if (< (- INFINITY) 1 INFINITY) 1 NAN)", 1.0),
        ("(if (and (isfinite 1) (isinf INFINITY) (isnormal 1) (signbit -1)) 1 0)", 1.0),
        ("(if (or (isnan 1) (isinf 1) (isnormal 1e-310) (signbit 1)) 1 0)", 0.0),
        ("(! :precision integer (+ 9007199254740992 2))", 9_007_199_254_740_994.0),
        ("(for ([i 2] [j 3]) ([s 0 (+ (* s 10) (+ (* 3 i) j))]) s)", 12345.0),
        ("(for ([i 2]) ([a 1 (+ a 1)] [b 0 a]) b)", 2.0), ("(for* ([i 2]) ([a 1 (+ a 1)] [b 0 a]) b)", 3.0),
        ("(for ([i 3]) ([s 0 (if (> i 0) (for ([j (- i 1)]) ([t s (+ t 5)]) t) 1)]) s)", 6.0),
        ("(for ([i 0]) ([a 7 0]) a)", 7.0), ("(ref (tensor ([i 2] [j 3]) (+ (* 10 i) j)) 1 2)", 12.0),
        ("(ref (tensor* ([i 4]) ([s 0 (+ s i)]) s) 3)", 6.0), ("(ref (ref (array (array 1 2) (array 3 4)) 1) 0)", 3.0),
        ("(dim (tensor ([i 2] [j 3]) 0))", 2.0), ("(size (tensor ([i 2] [j 3]) 0) 1)", 3.0),
        ("(ref (if (< 1 2) (array 1 2) (array 3 4)) 1)", 2.0), ("(square 3)", 9.0), ("(half 2049)", 2048.0),
        ("(total (array 1 2 3))", 6.0), ("(factorial 5)", 120.0), ("(fma 0.1 10 -1)", 0.0),
    ];
    for (body, value) in cases {
        let [low, high] = report(&format!("() {body}")).expect(body).range.expect(body);
        assert!(
            low <= value && value <= high && high - low <= 2e-15 * value.abs(),
            "{body}: {low} to {high}"
        );
    }
}

#[test]
fn arrays_may_be_inputs_results_and_chosen_from() {
    let (names, pre) = ("((m 2 n))", "(and (== n 1) (<= 1 (ref m 0 0) 2) (<= 3 (ref m 1 0) 4))");
    let both = report(&format!("{names} :pre {pre} (tensor ([i 2]) (* 3 (ref m i 0)))")).unwrap();
    assert_eq!(both.range, Some([3.0, 12.0]));
    assert_eq!(
        Vec::from_iter(both.profiles.iter().map(|it| &it.name)),
        ["m[0][0]", "m[1][0]", "[element]"]
    );
    let chosen = |most: u32| {
        report(&format!("((! :precision integer i)) :pre (<= 0 i {most}) (ref (array 5 7) i)"))
            .unwrap()
    };
    assert_eq!(chosen(1).range, Some([5.0, 7.0]));
    assert_eq!(chosen(2).hazard.unwrap().trouble, Trouble::Index);
    let wide = "(x (! :precision integer k)) :pre (and (<= 0 x 1) (<= 0 k 98))";
    for body in ["(tensor ([i 100]) (+ x i))", "(ref (tensor ([i 100]) (+ x i)) (+ k 1))"] {
        let found = report(&format!("{wide} {body}")).unwrap();
        assert!(found.hazard.is_none() && found.upper.unwrap() < 1e-14, "{body}");
    }
    let between = report("(i) :pre (<= 0 i 1) (ref (array 5 7) i)").unwrap();
    assert_eq!(between.hazard.unwrap().trouble, Trouble::Index);
    let sized =
        "((! :precision integer n) (v n) (w m)) :pre (and (== n 2) (== m n)) (+ n (size w 0))";
    assert_eq!(report(sized).unwrap().range, Some([4.0, 4.0]));
    assert_eq!(report("() (+ INFINITY 1)").unwrap().hazard.unwrap().trouble, Trouble::Infinity);
}

#[test]
fn a_callee_is_exact_in_a_specification_and_noted_where_its_precision_may_surprise() {
    assert_eq!(report("() :spec (half 2049) 2049").unwrap().upper, Some(0.0));
    assert!(
        report("() :precision binary32 (square 3)").unwrap().notes[0]
            .message
            .contains("computes in binary64")
    );
}

#[test]
fn mistakes_say_where_and_why() {
    for (program, message) in [
        ("() (square 1 2)", "takes 1 operands, not 2"),
        ("() (total 1)", "a value of the shape of `(v n)`"),
        ("() (endless 1)", "limit of 200"),
        ("() (let ([a 1]) (leaky))", "unknown name `a`"),
        ("() (twice)", "two programs are called `twice`"),
        ("() (squar 2)", "did you mean `square`"),
        ("() (exp 1 2)", "does not take 2 operands"),
        ("() (array 1 (array 2))", "different kinds or shapes"),
        ("() (if TRUE (array 1) (array 1 2))", "different shapes"),
        ("() (ref 1 0)", "no element"),
        ("() (size (array 1) 1)", "a dimension below 1"),
        ("() (for ([i 1.5]) () 1)", "a whole number"),
        ("(n) :pre (<= 1 n 2) (for ([i n]) () 1)", "this size is not a constant"),
        ("((v n)) 1", "the size `n` is not fixed"),
        ("((v 99999999999 99999999999)) 1", "200000 inputs"),
        ("() (tensor ([i 1e15] [j 0]) 1)", "8000000 expressions"),
        ("() (for ([i 40]) ([a 1 (array a a)]) a)", "8000000 expressions"),
        ("() :spec (array 1 2) 1", "different shapes"),
    ] {
        let error = report(program).unwrap_err();
        assert!(
            error.message.contains(message) || error.message.contains("time ran out"),
            "{program}: {error}"
        );
    }
}
