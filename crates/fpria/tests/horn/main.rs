//! Horn clauses, through the library.

#[path = "../common/mod.rs"]
#[allow(dead_code, reason = "not every helper is for these tests")]
mod common;
mod random;
mod system;

use common::converse;
use fpria::{Answer, Engine, Solver, Value};

const ENGINES: &[Engine] = &[Engine::Horn];

const COUNTER: &str = "(declare-fun count (Int) Bool)
    (assert (count 0))
    (assert (forall ((n Int)) (=> (and (count n) (< n 2)) (count (+ n 1)))))";

fn solver(script: &str) -> Solver {
    let mut solver = Solver::default();
    solver.options.engines = ENGINES.to_vec();
    solver.options.timeout = Some(std::time::Duration::from_millis(500));
    solver.read(script).unwrap();
    solver
}

#[test]
fn an_invariant_is_a_model_and_a_trace_is_a_proof() {
    let dialogue = "(push)
        (assert (forall ((n Int)) (=> (count n) (<= n 2))))
        (check-sat) => sat
        (get-model) => ( (define-fun count ((n Int)) Bool (<= n 2)) )
        (get-value ((count 2) (count 3))) => (((count 2) true) ((count 3) false))
        (get-proof) => unsupported
        (pop)
        (assert (not (exists ((n Int) (m Int)) (and (count n) (= 2 n) (<= 7 m 7)))))
        (check-sat) => unsat
        (get-proof) => ((count 0) (count 1) (count 2) (! false :inputs ((m 7))))
        (assert true)
        (get-proof) => unsupported";
    converse(ENGINES, &format!("{COUNTER}\n{dialogue}"));
}

#[test]
fn a_trace_has_its_states_and_the_limit() {
    let mut solver =
        solver(&format!("{COUNTER} (assert (forall ((n Int)) (=> (count n) (< (* 3 n) 6))))"));
    solver.options.timeout = None;
    assert!(matches!(solver.check(), Answer::Unsat));
    let (trace, int) = (solver.report().trace.clone().unwrap(), |it: i32| Value::Int(it.into()));
    let steps = Vec::from_iter(trace.steps());
    assert_eq!(
        Vec::from_iter(steps.iter().map(|it| it.predicate)),
        [Some("count"), Some("count"), Some("count"), None]
    );
    assert_eq!(
        (&steps[2].state[..], &steps[2].watched[..]),
        (&[("n", int(2))][..], &[("(* 3 n)", int(6))][..])
    );
    assert_eq!((&*trace.limits()[0].signal, &trace.limits()[0].value), ("(* 3 n)", &int(6)));
}

/// Each has a model, which gives a meaning of its own to what a trace would rely on.
#[test]
fn no_trace_relies_on_what_a_model_may_choose() {
    for script in [
        "(declare-fun p (Int) Bool) (assert (p 0))
         (assert (forall ((n Int)) (=> (p n) (p (div 1 n))))) (assert (forall ((n Int)) (=> (p n) (< n 1))))",
        "(declare-fun p (Float32) Bool) (assert (forall ((x Float32)) (=> (fp.isZero x) (p (fp.max x (fp.neg x))))))
         (assert (forall ((x Float32)) (=> (p x) (fp.isNegative x))))",
        "(declare-fun p (Float32) Bool) (assert (forall ((x Float32)) (=> (fp.isZero x) (p (fp.max x (fp.neg x))))))
         (assert (forall ((x Float32)) (=> (p x) (fp.isPositive x))))",
        "(declare-fun p ((_ BitVec 8)) Bool) (assert (forall ((x Float32)) (=> (fp.isNaN x) (p ((_ fp.to_ubv 8) RNE x)))))
         (assert (forall ((x (_ BitVec 8))) (=> (p x) (= x #x07))))",
        "(declare-sort U 0) (declare-fun p (U) Bool) (assert (forall ((x U)) (p x)))
         (assert (forall ((x U) (y U)) (=> (and (p x) (p y)) (= x y))))",
    ] {
        let mut solver = solver(script);
        solver.options.engines.extend([Engine::Exact, Engine::Relational]);
        assert!(!matches!(solver.check(), Answer::Unsat), "{script}");
    }
}

#[test]
fn what_is_not_horn_goes_the_ordinary_way() {
    let engines = [Engine::Horn, Engine::Exact];
    for (formulas, verdict) in [
        ("(assert (forall ((x (_ BitVec 2))) (or (p x) (q x)))) (assert (not (p #b01)))", "sat"),
        (
            "(assert (forall ((x (_ BitVec 2))) (= (p x) (not (q x))))) (assert (p #b01)) (assert (q #b01))",
            "unsat",
        ),
        (
            "(assert (exists ((x (_ BitVec 2))) (p x))) (assert (forall ((x (_ BitVec 2))) (=> (p x) (= x #b11))))",
            "sat",
        ),
        (
            "(declare-const c (_ BitVec 2)) (assert (p c)) (assert (forall ((x (_ BitVec 2))) (=> (p x) (= x #b11))))",
            "sat",
        ),
    ] {
        let mut solver = solver(&format!(
            "(declare-fun p ((_ BitVec 2)) Bool) (declare-fun q ((_ BitVec 2)) Bool) {formulas}"
        ));
        (solver.options.engines, solver.options.timeout) = (engines.to_vec(), None);
        assert_eq!(solver.check().to_string(), verdict, "{formulas}");
        assert_eq!(solver.report().loop_attempts(), None);
    }
}

#[test]
fn a_conjunction_in_a_head_and_a_disjunction_in_a_body_are_several_clauses() {
    let clauses = "(declare-fun p (Int) Bool)
        (declare-fun q (Int) Bool)
        (assert (and (p 1) (q 5)))
        (assert (forall ((n Int)) (=> (or (p n) (q n)) (forall ((m Int)) (=> (< 0 m n) (and (< m 9) (ite (< m 3) (p m) (q m))))))))
        (check-sat-assuming ((not (p 3)) (not (q 2)))) => sat
        (check-sat-assuming ((not (p 2)))) => unsat
        (check-sat-assuming ((q 10))) => unsat";
    converse(ENGINES, clauses);
}

#[test]
fn a_name_that_would_hide_something_is_not_used_for_a_parameter() {
    let dialogue = "(declare-fun p (Int Int Int) Bool)
        (assert (p 0 0 0))
        (assert (forall ((|a b| Int) (<= Int) (p! Int)) (=> (p |a b| <= p!) (p |a b| <= p!))))
        (assert (forall ((x Int) (y Int) (z Int)) (=> (p x y z) (< y 1))))
        (check-sat) => sat
        (get-model) => ( (define-fun p ((|a b| Int) (x!1 Int) (x!2 Int)) Bool (< x!1 1)) )";
    converse(ENGINES, dialogue);
}

#[test]
fn a_quantifier_in_a_constraint_is_left_to_the_ordinary_way() {
    let query = "(assert (forall ((n Int)) (=> (count n) (exists ((m Int)) (< n m 3)))))";
    converse(Engine::ALL, &format!("{COUNTER}\n{query}\n(check-sat) => unsat"));
}

#[test]
fn unknown_says_what_was_tried() {
    let mut solver = solver(
        "(declare-fun p (Int) Bool) (assert (p 0)) (assert (forall ((n Int)) (=> (p n) (p (+ n 1)))))
         (assert (forall ((n Int)) (=> (p n) (< n 1000000000000000))))",
    );
    assert!(matches!(solver.check(), Answer::Unknown(fpria::Reason::Timeout)));
    assert!(solver.report().loop_attempts().unwrap().starts_with("tried runs (no failure in "));
}
