//! Arrays, functions, datatypes and quantifiers, in our own engines and through the hand-off.

mod common;

use common::{built_in, converse};
use fpria::{Engine, Options, Solver};

const ARRAYS: &str = "
    (declare-const a (Array Int Float16))
    (declare-const x Float16)
    (assert (! (= (select a 0) x) :named stored))
    (assert (! (fp.isInfinite x) :named infinite))
    (assert (! (fp.isPositive x) :named positive))
    (check-sat) => sat
    (get-value ((select a 0))) => (((select a 0) (_ +oo 5 11)))
    (push)
    (assert (! (forall ((i Int)) (fp.isZero (select a i))) :named zeros))
    (check-sat) => unsat
    (get-unsat-core) => (stored infinite zeros)
    (reset-assertions)
    (declare-fun f (Bool) Bool)
    (declare-const p Bool)
    (check-sat-assuming (p (f p))) => sat
    (get-value ((f true))) => (((f true) true))
";

const DATATYPES: &str = "
    (declare-sort U 0)
    (declare-datatypes ((Tree 1) (Forest 1)) ((par (T) ((node (label T) (children (Forest T))))) (par (T) ((none) (more (first (Tree T)) (rest (Forest T)))))))
    (declare-const t (Tree U))
    (declare-const u U)
    (declare-const m (Array U (Array Int Bool)))
    (assert (match (children t) ((none false) ((more child _) (distinct (label child) u)))))
    (assert (and (select (select m u) 3) (not (select (select m u) 4))))
    (check-sat) => sat
    (get-value ((is-more (children t)) (select m u 3))) => (((is-more (children t)) true) ((select m u 3) true))
    (check-sat-assuming ((= (children t) (as none (Forest U))))) => unsat
    (check-sat-assuming ((= t (first (children t))))) => unsat
    (check-sat-assuming ((= (label (first (as none (Forest U)))) u))) => sat
";

#[test]
fn our_own_engines_decide_structures() {
    [ARRAYS, DATATYPES].into_iter().for_each(|dialogue| converse(&built_in(), dialogue));
}

#[test]
#[ignore = "needs Z3"]
fn the_hand_off_reads_back_structures() {
    converse(&[Engine::Handoff], DATATYPES);
    converse(
        &[Engine::Handoff],
        r#"
        (declare-fun f (Int) Int)
        (declare-const s String)
        (assert (forall ((i Int)) (>= (f i) 0)))
        (assert (and (= (str.len s) 2) (str.in_re s (re.* (str.to_re "\u{e9}")))))
        (check-sat) => sat
        (get-value ((>= (f 7) 0) s (str.len s))) => (((>= (f 7) 0) true) (s "\u{e9}\u{e9}") ((str.len s) 2))
    "#,
    );
}

#[test]
fn a_model_defines_every_symbol() {
    converse(&built_in(), "
        (declare-sort U 0)
        (declare-datatype P ((p (x Int) (y Bool))))
        (declare-const a (Array Int Int))
        (declare-fun f (Int Bool) P)
        (declare-fun g (Int) Int)
        (declare-const u U)
        (assert (and (= (select a 2) 5) (= (f 1 true) (p 3 true)) (forall ((i Int)) (= (g i) (+ i (select a 2))))))
        (check-sat) => sat
        (get-model) => ( (define-fun a () (Array Int Int) (store ((as const (Array Int Int)) 0) 2 5)) (define-fun f ((x!0 Int) (x!1 Bool)) P (ite (and (= x!0 1) (= x!1 true)) (p 3 true) (p 0 false))) (define-fun g ((x!0 Int)) Int (+ x!0 5)) (define-fun u () U (as @U_0 U)) )
        (get-value ((g 10) (exists ((b Bool)) (y (f 1 b))) (forall ((b Bool)) (y (f 1 b))))) => (((g 10) 15) ((exists ((b Bool)) (y (f 1 b))) true) ((forall ((b Bool)) (y (f 1 b))) false))
    ");
}

#[test]
fn arrays_are_equal_by_their_contents() {
    converse(&built_in(), "
        (define-sort Small () (Array Bool Int))
        (declare-const a (Array Int Int))
        (declare-const b (Array Int Int))
        (declare-const p Bool)
        (check-sat-assuming ((distinct (store (store ((as const Small) 0) true 1) false 1) ((as const Small) 1)))) => unsat
        (check-sat-assuming ((= (store ((as const (Array Int Int)) 0) 1 1) ((as const (Array Int Int)) 1)))) => unsat
        (check-sat-assuming ((distinct a (store a 3 (select a 3))))) => unsat
        (check-sat-assuming ((or p (= a (store b 1 2))) (or p (= b ((as const (Array Int Int)) 7))) (not p))) => sat
        (get-value ((select a 1) (select a 99))) => (((select a 1) 2) ((select a 99) 7))
    ");
}

#[test]
fn a_recursive_definition_is_an_axiom_until_it_is_popped() {
    converse(
        &built_in(),
        "
        (define-fun-rec factorial ((n Int)) Int (ite (<= n 0) 1 (* n (factorial (- n 1)))))
        (check-sat-assuming ((= (factorial 4) 24))) => sat
        (get-value ((factorial 10))) => (((factorial 10) 3628800))
        (check-sat-assuming ((= (factorial 4) 25))) => unsat
        (push)
        (define-funs-rec ((odd ((b Bool)) Bool) (even ((b Bool)) Bool)) ((not (even b)) (odd b)))
        (check-sat) => unsat
        (pop)
        (check-sat) => sat
    ",
    );
}

#[test]
fn a_universal_that_cannot_be_checked_is_never_sat() {
    converse(
        &built_in(),
        "
        (declare-fun f (Int) Int)
        (set-option :timeout 300)
        (check-sat-assuming ((forall ((i Int)) (< (f i) (f (+ i 1)))))) => unknown
    ",
    );
}

#[test]
fn a_refused_assertion_rules_out_sat_until_it_is_popped() {
    for refused in [
        "(assert (fp.isNaN (_ NaN 24 9))) => error",
        "(assert (< (arccot 1.0) 0.0)) => error",
        "(declare-const wide (_ BitVec 9999999)) => error \n (check-sat) => sat \n (assert (= wide wide)) => error",
        "(define-fun abs ((n Int)) Int (ite (fp.isNaN (_ NaN 24 9)) 0 1)) => error \n (assert (= (abs 5) 5)) => error",
        "(define-fun-rec f ((n Int)) Bool (and (fp.isNaN (_ NaN 24 9)) (not (f n)))) => error",
    ] {
        converse(
            &built_in(),
            &format!(
                "
            (assert (fp.isNan 1)) => error
            (check-sat) => sat
            (push)
            {refused}
            (get-model) => error
            (check-sat) => unknown
            (check-sat-assuming (false)) => unsat
            (pop)
            (check-sat) => sat
        "
            ),
        );
    }
}

fn verdict(options: Options, script: &str) -> String {
    let mut solver = Solver::new(Options::default());
    solver.options = options;
    solver.options.engines = built_in();
    solver.read(script).unwrap();
    solver.check().to_string()
}

#[test]
fn any_rounding_frees_each_use_of_a_definition_by_axiom() {
    let script = "(declare-fun third (Float32) Float32)
        (assert (forall ((x Float32)) (= (third x) (fp.div RNE x ((_ to_fp 8 24) RNE 3.0)))))
        (define-const two Float32 ((_ to_fp 8 24) RNE 2.0))
        (assert (distinct (fp.mul RNE two (third two)) (third (fp.mul RNE two two))))";
    let mut options = Options::default();
    assert_eq!(verdict(options.clone(), script), "unsat");
    options.any_rounding = true;
    assert_eq!(verdict(options, script), "sat");
}

#[test]
fn deep_structures_need_no_stack() {
    let depth = 20_000;
    let nest = |opening: &str, core: &str, closing: &str| {
        opening.repeat(depth) + core + &closing.repeat(depth)
    };
    let prelude =
        "(declare-const a (Array Int Int)) (declare-const i Int) (declare-fun f (Bool) Bool)
        (declare-datatype L ((nil) (cons (head Int) (tail L)))) (declare-const l L)";
    for (formula, expected) in [
        (format!("(= 2 (select {} i))", nest("(store ", "a", " i 1)")), "unsat"),
        (nest("(exists ((p Bool)) (and p ", "true", "))"), "sat"),
        (nest("(f ", "true", ")"), "sat"),
        (format!("(= l {})", nest("(cons 1 ", "nil", ")")), "unknown"),
    ] {
        assert_eq!(verdict(Options::default(), &format!("{prelude} (assert {formula})")), expected);
    }
    let sort = nest("(Array Int ", "Int", ")");
    let Err(fpria::Error::Input(error)) =
        Solver::default().read(&format!("(declare-const a {sort})"))
    else {
        panic!("the sort is past the limit")
    };
    assert!(error.is_refusal());
}
