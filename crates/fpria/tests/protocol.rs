//! SMT-LIB sessions.

mod common;

use common::{built_in, converse};
use fpria::Engine;

#[test]
fn the_stack() {
    converse(
        &built_in(),
        "
        (declare-const x Float16)
        (push)
        (declare-const y Float16)
        (assert (fp.lt x y))
        (push 4000000000)
        (assert (fp.lt y x))
        (check-sat) => unsat
        (get-value (x)) => error
        (pop 4000000002) => error
        (get-assertions) => ((fp.lt x y) (fp.lt y x))
        (pop 3999999999)
        (get-info :assertion-stack-levels) => (:assertion-stack-levels 2)
        (check-sat) => sat
        (pop 2)
        (get-model) => error
        (assert (fp.isNaN y)) => error
        (assert false)
        (reset-assertions)
        (declare-const x Bool)
        (check-sat-assuming (x)) => sat
        (get-model) => ( (define-fun x () Bool true) )
        (set-option :global-declarations true)
        (push 1)
        (declare-const kept Bool)
        (pop)
        (assert kept)
    ",
    );
}

#[test]
fn options_and_information() {
    converse(
        &built_in(),
        r#"
        (set-option :print-success true) => success
        (set-logic QF_AUFBV) => success
        (set-info :status sat) => success
        (set-option :no-such-thing 1) => unsupported
        (set-option :timeout fast) => error
        (set-option :random-seed 5) => success
        (get-option :random-seed) => 5
        (get-option :no-such-thing) => unsupported
        (get-info :name) => (:name "fpria")
        (echo "a ""b""") => "a ""b"""
        (reset) => success
        (get-option :random-seed) => 0
        (set-option :print-success true) => success
        (exit) => success
    "#,
    );
    converse(
        &[Engine::Search],
        "
        (set-option :timeout 20)
        (declare-const x Float64)
        (declare-const y Float64)
        (get-info :reason-unknown) => error
        (check-sat-assuming ((fp.isZero (fp.sub RNE x y)) (fp.lt x y))) => unknown
        (get-info :reason-unknown) => (:reason-unknown timeout)
    ",
    );
}

#[test]
fn values_assignments_and_cores() {
    converse(&built_in(), "
        (declare-const |a b| Float16)
        (declare-const p Bool)
        (declare-const q Bool)
        (define-fun fp.isFinite16 ((x Float16)) Bool (not (or (fp.isInfinite x) (fp.isNaN x))))
        (assert (! (fp.isNegative |a b|) :named negative))
        (assert (! (and (not (! (fp.isFinite16 |a b|) :named finite))) :named large))
        (assert (and (! p :named lost) undeclared)) => error
        (assert (! (=> p (fp.isZero |a b|)) :named lost))
        (check-sat) => sat
        (get-value (|a b| (fp.abs |a b|) RTZ)) => ((|a b| (_ -oo 5 11)) ((fp.abs |a b|) (_ +oo 5 11)) (RTZ RTZ))
        (get-assignment) => ((negative true) (finite false) (large true) (lost true))
        (get-unsat-core) => error
        (check-sat-assuming ((not q) p)) => unsat
        (get-unsat-assumptions) => (p)
        (get-unsat-core) => (large lost)
    ");
}

#[test]
fn unspecified_results_are_functions_that_the_model_keeps() {
    converse(&built_in(), "
        (declare-const x Float16)
        (declare-const y Float16)
        (assert (and (fp.isNaN x) (fp.isNaN y) (= ((_ fp.to_ubv 4) RTZ x) #x5) (= (fp.to_real x) 7.0)))
        (check-sat) => sat
        (get-value (((_ fp.to_ubv 4) RTZ y) (fp.to_real y))) => ((((_ fp.to_ubv 4) RTZ y) #b0101) ((fp.to_real y) 7.0))
        (check-sat-assuming ((= ((_ fp.to_ubv 4) RTZ y) #x6))) => unsat
        (check-sat-assuming ((= (fp.to_real y) 8.0))) => unsat
    ");
}
