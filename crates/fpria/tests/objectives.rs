//! `minimize` and `maximize`, and claims of accuracy.

mod common;

use common::{built_in, converse};
use fpria::{Answer, Engine, Objective, Solver};

#[test]
fn objectives_are_met_in_order_and_popped() {
    converse(&built_in(), "
        (declare-const x Float16)
        (declare-const b (_ BitVec 8))
        (declare-const n Int)
        (assert (and (bvult b #x65) (<= (- 7) n (bv2nat b)) (fp.lt (fp.mul RNE x x) ((_ to_fp 5 11) RNE 4))))
        (push)
        (maximize n)
        (minimize b)
        (maximize x)
        (check-sat) => sat
        (get-objectives) => (objectives (n 100) (b #b01100100) (x (fp #b0 #b01111 #b1111111111)) )
        (pop)
        (minimize b)
        (minimize n)
        (maximize (> n 0)) => error
        (check-sat) => sat
        (get-objectives) => (objectives (b #b00000000) (n (- 7)) )
        (eval n) => (- 7)
        (assert (> n 200))
        (check-sat) => unsat
        (get-objectives) => error
    ");
}

#[test]
fn zeros_have_an_order_and_nan_is_worst() {
    converse(
        &built_in(),
        "
        (declare-const x Float32)
        (declare-const y Float32)
        (declare-const z Float32)
        (assert (and (or (fp.isZero x) (fp.isNaN x)) (fp.isZero y) (fp.isNaN z)))
        (minimize x)
        (maximize y)
        (maximize z)
        (check-sat) => sat
        (get-objectives) => (objectives (x (_ -zero 8 24)) (y (_ +zero 8 24)) (z (_ NaN 8 24)) )
    ",
    );
}

#[test]
fn an_unfinished_search_keeps_its_best_model_and_an_interval() {
    let mut solver = Solver::default();
    (solver.options.engines, solver.options.timeout) =
        (vec![Engine::Search], Some(std::time::Duration::from_secs(2)));
    // The local search can never show that there is nothing better.
    solver.read("(declare-const b (_ BitVec 16)) (assert (= (bvmul b b) #x0009))").unwrap();
    let b = solver.lookup("b").unwrap();
    let optimum = solver.optimize(&[Objective::Maximize(b)]).unwrap();
    let [low, high] = &optimum.intervals[0];
    assert!(matches!(optimum.answer, Answer::Unknown(_)) && low != high);
    assert_eq!(optimum.best.unwrap().get("b"), low.as_ref());
}

#[test]
fn a_claim_of_accuracy_holds_exactly_from_the_true_error_on() {
    // Over every Float16 from 1 to 2, x / (x + 0.1) is at most between these from its real twin.
    for (limit, answer) in [("0.001", "unsat"), ("0.0005", "sat")] {
        converse(&[Engine::Prune], &format!("
            (declare-const x Float16)
            (define-fun r () Real (fp.to_real x))
            (assert (and (fp.isNormal x) (<= 1.0 r 2.0)))
            (assert (> (abs (- (fp.to_real (fp.div RNE x (fp.add RNE x ((_ to_fp 5 11) RNE 0.1)))) (/ r (+ 0.1 r)))) {limit}))
            (check-sat) => {answer}
        "));
    }
    converse(
        &built_in(),
        "
        (declare-const x Float64)
        (define-fun r () Real (fp.to_real x))
        (assert (and (fp.isNormal x) (<= 1.0 r 2.0)))
        (define-fun y () Real (fp.to_real (fp.div RNE x (fp.add RNE x ((_ to_fp 11 53) RNE 0.1)))))
        (check-sat-assuming ((> y (+ (/ r (+ 0.1 r)) 2e-16)))) => unsat
        (check-sat-assuming ((> y (+ (/ r (+ 0.1 r)) 1e-16)))) => sat
        (check-sat-assuming ((> y (+ (/ r (+ 0.1000001 r)) 2e-16)))) => sat
    ",
    );
}
