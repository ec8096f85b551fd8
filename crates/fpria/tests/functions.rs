//! Elementary functions in formulas.

use fpria::{Answer, Engine, Function, Op, Options, RoundingMode, Solver, Value};
use std::time::Duration;

const ENGINES: [Engine; 5] =
    [Engine::Prune, Engine::Relational, Engine::Exact, Engine::Interval, Engine::Search];

fn solver(engines: &[Engine], milliseconds: u64, script: &str) -> Solver {
    let mut options = Options::default();
    (options.engines, options.timeout) =
        (engines.to_vec(), Some(Duration::from_millis(milliseconds)));
    let mut solver = Solver::new(options);
    solver.read(script).unwrap_or_else(|error| panic!("{error} in {script}"));
    solver
}

fn verdict(assertions: &str) -> &'static str {
    let script = format!(
        "(declare-const x Real) (declare-const y Real) (declare-const f Float32) {assertions}"
    );
    match solver(&ENGINES, 60_000, &script).check() {
        Answer::Sat(_) => "sat",
        Answer::Unsat => "unsat",
        _ => "unknown",
    }
}

#[test]
fn true_claims_are_proved() {
    for claim in [
        "(<= (- 1) (sin x) 1)",
        "(> (exp x) x)",
        "(= (+ (* (sin x) (sin x)) (* (cos x) (cos x))) 1)",
        "(=> (< x y) (< (arctan x) (arctan y)))",
        "(=> (> x 0) (= (exp (log x)) x))",
        "(=> (>= x 0) (= (* (sqrt x) (sqrt x)) x))",
        "(= (sin real.pi) (cos (/ real.pi 2)) (+ 1 (cos (* 3 real.pi))) 0)",
        "(< (* 2 (arctan x)) real.pi)",
        "(=> (<= 0 x 1) (= (sin (arcsin x)) x))",
        "(=> (= x y) (= (log x) (log y)))",
        "(< 3.14159265358979323846264 real.pi 3.14159265358979323846265)",
        "(= (pow 8 (/ 1 3)) (log2 4) (hypot 1.2 1.6))",
        "(< (- 0.8523) (sin 10000000000000000000000) (- 0.8522))",
        "(fp.isZero ((_ to_fp 11 53) RNE (tgamma (- 48800664249.5))))",
        "(fp.isInfinite ((_ to_fp 8 24) RNE (exp 1e300)))",
        "(=> (fp.leq (_ +zero 8 24) f ((_ to_fp 8 24) RNE 3)) (fp.isPositive ((_ to_fp 8 24) RNE (sin (fp.to_real f)))))",
    ] {
        assert_eq!(verdict(&format!("(assert (not {claim}))")), "unsat", "{claim}");
    }
}

#[test]
fn models_are_found_outside_domains_and_under_a_script_s_own_names() {
    for assertions in [
        "(assert (< 0.5 (sin x) 0.5001))",
        "(assert (= y (exp x))) (assert (< 1 x 2))",
        "(assert (= (log x) 7)) (assert (< x 0))",
        "(assert (= (sqrt (- 1)) (- 5))) (assert (= (arcsin 2) 9))",
        "(assert (= y (ite (<= 0 2) (sqrt 2) (^ 2.0 0.5))))",
        "(declare-fun sin (Real) Real) (assert (> (sin x) 2))",
        "(define-fun exp ((a Real)) Real (- a)) (assert (< (exp x) 0))",
    ] {
        assert_eq!(verdict(assertions), "sat", "{assertions}");
    }
}

#[test]
fn what_no_enclosure_settles_is_not_satisfied() {
    let answer = solver(&ENGINES, 300, "(assert (= (exp (log 2)) 2))").check();
    assert!(matches!(answer, Answer::Unknown(_)));
}

#[test]
fn a_printed_value_is_not_caught_by_a_script_s_own_name() {
    let own = "(define-fun arcsin ((a Real)) Real 7.0)";
    let script = format!("{own} (declare-const y Real) (assert (= y (asin 0.5)))");
    let Answer::Sat(model) = solver(&ENGINES, 60_000, &script).check() else { panic!("no model") };
    let (_, _, text) = model.expressions().next().unwrap();
    assert_eq!(verdict(&format!("{own} (assert (< 0.52 {text} 0.53))")), "sat", "{text}");
}

#[test]
fn calls_on_floats_are_rounded_or_the_same_for_equal_arguments() {
    let mut solver = solver(
        &ENGINES,
        60_000,
        "(declare-const x Float32) (declare-const y Float32) (assert (= x y))",
    );
    let [up, one] = [solver.constant(RoundingMode::TowardPositive), solver.constant(1.0_f32)];
    let e = solver.correctly_rounded(Function::Exp, up, &[one]).unwrap();
    let Answer::Sat(model) = solver.check() else { panic!("no model") };
    assert_eq!(solver.evaluate(&model, e), Ok(std::f32::consts::E.next_up().into()));
    assert!(solver.correctly_rounded(Function::Pow, up, &[one]).is_err());
    assert!(solver.library_call(Function::Exp, f64::NAN, &[one]).is_err());
    let calls = ["x", "y"]
        .map(|it| solver.library_call(Function::Sin, 2.0, &[solver.lookup(it).unwrap()]).unwrap());
    let differ = solver.apply(Op::Distinct, &calls).unwrap();
    assert!(matches!(solver.check_assuming(&[differ]), Ok(Answer::Unsat)));
}

/// A real term over `x`, `y` and the float `f`.
fn expression(random: &mut fastrand::Rng, depth: u32) -> String {
    let choice = random.u32(if depth == 0 { 0..4 } else { 2..16 });
    let function = random.choice(Vec::from_iter(Function::all())).unwrap();
    let (constant, mode) = (number(random), random.choice(["RNE", "RTZ", "RTP"]).unwrap());
    let mut part = || expression(random, depth - 1);
    match choice {
        0 => constant,
        1 => "(fp.to_real f)".to_owned(),
        2 => "x".to_owned(),
        3 => "y".to_owned(),
        4..8 => format!("({} {} {})", ["+", "-", "*", "/"][choice as usize - 4], part(), part()),
        8 => format!("(fp.to_real ((_ to_fp 5 11) {mode} {}))", part()),
        _ if function == Function::Pi => "real.pi".to_owned(),
        _ if function.arity() == 1 => format!("({} {})", function.name(), part()),
        _ => format!("({} {} {})", function.name(), part(), part()),
    }
}

fn number(random: &mut fastrand::Rng) -> String {
    match random.u32(0..4) {
        0 => random.choice(["0.0", "1.0", "(- 1.0)", "2.0", "0.5", "(- 2.0)"]).unwrap().to_owned(),
        1 => format!("{:e}", (random.f64() - 0.5) * 10_f64.powi(random.i32(-12..4))),
        _ => format!("(/ {} 64.0)", random.i32(-300..300)),
    }
}

/// Assertions that hold at a point, and barely: boxes around it, and what the evaluator says there.
fn planted(random: &mut fastrand::Rng) -> String {
    let point =
        [number(random), number(random), format!("((_ to_fp 5 11) RTZ {})", number(random))];
    let mut script =
        "(declare-const x Real) (declare-const y Real) (declare-const f Float16)".to_owned();
    let at =
        format!("{script} (assert (and (= x {}) (= y {}) (= f {})))", point[0], point[1], point[2]);
    let mut oracle = solver(&ENGINES, 60_000, &at);
    let Answer::Sat(model) = oracle.check() else { panic!("{at}") };
    // A value that no enclosure settles takes a check of its own, which need not end.
    oracle.options.timeout = Some(Duration::from_millis(200));
    let centres = [point[0].clone(), point[1].clone(), format!("(fp.to_real {})", point[2])];
    for (term, centre) in ["x", "y", "(fp.to_real f)"].into_iter().zip(centres) {
        let [below, above] =
            [(); 2].map(|()| random.choice(["0", "1e-9", "0.01", "1", "50"]).unwrap());
        if random.u32(0..6) > 0 {
            script += &format!("\n(assert (<= (- {centre} {below}) {term} (+ {centre} {above})))");
        }
    }
    let mut value = |sort: &str, text: &str| {
        oracle.push();
        oracle.read(&format!("(define-fun it () {sort} {text})")).unwrap();
        let value = oracle.evaluate(&model, oracle.lookup("it").unwrap()).ok();
        oracle.pop().unwrap();
        value
    };
    for _ in 0..random.u32(1..4) {
        let [first, second] = [(); 2].map(|()| {
            let depth = random.u32(1..4);
            expression(random, depth)
        });
        let (order, format) =
            (format!("(<= {first} {second})"), random.choice(["8 24", "11 53", "15 64"]).unwrap());
        script.extend(value("Bool", &order).map(|truth| format!("\n(assert (= {truth} {order}))")));
        for (mode, sign) in [("RTN", "<="), ("RTP", ">=")] {
            let end = value(
                &format!("(_ FloatingPoint {format})"),
                &format!("((_ to_fp {format}) {mode} {first})"),
            );
            let end = end.filter(|it| matches!(it, Value::Float(it) if it.is_finite()));
            script.extend(end.map(|end| format!("\n(assert ({sign} (fp.to_real {end}) {first}))")));
        }
    }
    script
}

#[test]
fn no_engine_loses_a_planted_model() {
    let rounds = std::env::var("FPRIA_FUZZ_ROUNDS").map_or(60, |it| it.parse().unwrap());
    let mut found = 0;
    for seed in 0..rounds {
        let script = planted(&mut fastrand::Rng::with_seed(seed));
        for engine in &ENGINES[..3] {
            match solver(&[*engine], 25, &script).check() {
                Answer::Unsat => panic!("seed {seed}: {engine:?} refutes\n{script}"),
                Answer::Unknown(fpria::Reason::Internal(cause)) => {
                    panic!("seed {seed}: {cause}\n{script}")
                }
                answer => found += u64::from(matches!(answer, Answer::Sat(_))),
            }
        }
    }
    println!("{found} models of {rounds} scripts");
    assert!(found > 0);
}
