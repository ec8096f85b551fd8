//! What terms mean as they are written, and what is said about those that are written wrongly.

mod common;

use common::read;
use fpria_ast::Model;
use fpria_smtlib::ErrorKind;

#[track_caller]
fn holds(prelude: &str, facts: &[&str]) {
    for fact in facts {
        let (terms, assertions) = read(&format!("{prelude} (assert {fact})")).unwrap();
        assert!(Model::default().satisfies(&terms, &assertions), "{fact}");
    }
}

#[test]
fn every_spelling_of_a_float() {
    holds(
        "(define-sort Half () (_ FloatingPoint 5 11)) (define-const x Half (fp #b1 #b01111 #b1000000000))",
        &[
            "(= x ((_ to_fp 5 11) #xbe00) ((_ to_fp 5 11) RNE (- 1.5)) ((_ to_fp 5 11) roundTowardZero (/ (- 3) 2)))",
            "(= x (fp (_ bv1 1) (_ bv15 5) (_ bv512 10)) ((_ to_fp 5 11) RNA ((_ to_fp 8 24) RTP -1.5)) (as x Float16))",
            "(= ((_ to_fp 5 11) RNE #xff) ((_ to_fp 5 11) RNE (- 1)) (fp.neg ((_ to_fp_unsigned 5 11) RNE #b1)))",
            "(= ((_ to_fp 8 24) RNE 1e-3) ((_ to_fp 8 24) RNE 0.001) ((_ to_fp 8 24) RNE .1E-2))",
            "(distinct (_ +zero 5 11) (_ -zero 5 11) (_ +oo 5 11) (_ -oo 5 11) (_ NaN 5 11))",
            "(= (_ NaN 5 11) (fp #b1 #b11111 #b0000000001) (fp.neg (_ NaN 5 11)))",
            "(= (_ +zero 5 11) ((_ to_fp 5 11) RTN (- 0.0)))",
        ],
    );
}

#[test]
fn binders_macros_and_chains() {
    holds(
        "(declare-sort U 0) (define-fun |a b| ((x Int) (y Int)) Int (- x y)) (define-sort Id (T) T) (define-const x (Id Int) 7)",
        &[
            "(let ((x 1) (y x)) (and (= x 1) (= y 7) (let ((x 2)) (= x 2)) (= x 1)))",
            "(= (|a b| (|a b| 9 |x|) 1) (! 1 :named one :weight 3) one)",
            "(and (< 1 2 3) (not (< 1 3 2)) (>= 3 3 2.5) (not (distinct 1 2 1)))",
            "(and (=> false true false) (xor true true true) (or true) (and true))",
        ],
    );
}

#[test]
fn integers_and_bit_vectors() {
    holds(
        "",
        &[
            "(and (= (div (- 7) 2) (- 4)) (= (div 7 (- 2)) (- 3)) (= (mod (- 7) (- 2)) 1) (= (to_int (- 1.5)) (- 2)))",
            "(and (= (bvsdiv #x9 #x2) #xd) (= (bvsrem #x9 #x2) #xf) (= (bvsmod #x9 #x2) #x1) (= (bvsmod #x7 #xe) #xf))",
            "(and (= (bvudiv #x9 #x0) #xf) (= (bvurem #x9 #x0) #x9) (= (bvsdiv #x9 #x0) #x1) (= (bvsdiv #x8 #xf) #x8))",
            "(and (= (bvashr #x9 #x1) #xc) (= (bvashr #x9 #xf) #xf) (= (bvlshr #x9 #x4) #x0) (= (bvshl #x9 #x1) #x2))",
            "(and (= ((_ rotate_left 5) #x9) #x3) (= ((_ rotate_right 1) #x9) #xc) (= ((_ repeat 3) #b01) #b010101))",
            "(and (= ((_ extract 5 2) (concat #x9 #xc)) #x7) (= ((_ sign_extend 4) #x9) #xf9) (bvslt #x9 #x1) (bvugt #x9 #x1))",
            "(and (= ((_ fp.to_sbv 4) RTZ ((_ to_fp 8 24) RNE -8.5)) #x8) (= ((_ fp.to_ubv 4) RTZ ((_ to_fp 8 24) RNE -0.5)) #x0))",
            "(= (fp.to_real ((_ to_fp 3 3) RNE 0.3)) 0.3125)",
        ],
    );
}

#[test]
fn near_misses_are_shown_the_right_form() {
    let cases = [
        ("(declare-const y Float)", "2:18: unknown sort `Float`; write Float32"),
        ("(declare-const y (FloatingPoint 8 24))", "write (_ FloatingPoint 8 24)"),
        ("(assert (fp.isNaN (fp.add x x)))", "a rounding mode comes first, as in (fp.add RNE ...)"),
        ("(assert (fp.isNaN ((_ to_fp 8 24) 1.5)))", "as in ((_ to_fp 8 24) RNE ...)"),
        ("(assert (fp.lt x 1.5))", "((_ to_fp 8 24) RNE 1.5)"),
        ("(assert (< x x))", "for floats write (fp.lt a b)"),
        ("(assert (fp.isNan x))", "2:10: unknown name `fp.isNan`; did you mean `fp.isNaN`?"),
        ("(assert (fp.eq x (fp.sqrt rne x)))", "did you mean `RNE`?"),
        ("(assert (fp.eq x NaN))", "is written (_ NaN eb sb)"),
        ("(assert (fp.eq x ((_ to_fp 8 24) RNE -0.0)))", "(_ -zero eb sb)"),
        ("(assert (fp.eq x (_ +oo 11 53)))", "change the format with"),
        ("(echo “hello”)", "straight quotes"),
        ("(assert x)", "expected a term of sort Bool"),
        ("(declare-const x Bool)", "`x` is already declared"),
    ];
    for (command, expected) in cases {
        let message =
            read(&format!("(declare-const x Float32)\n{command}")).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let doubling: String = (1..60)
        .map(|n| format!("(define-fun f{n} ((x Int)) Int (f{0} (f{0} x)))", n - 1))
        .collect();
    let cases = [
        ("(declare-const x (_ FloatingPoint 64 24))".to_owned(), "2 to 20 exponent bits"),
        ("(declare-const x (_ BitVec 4000000000))".to_owned(), "1 to 1048576 bits"),
        ("(assert (= #x1 ((_ repeat 4000000000) #x1)))".to_owned(), "1 to 1048576 bits"),
        ("(assert (= 1.0 1e999999999999))".to_owned(), "20000 digits"),
        (format!("(assert (= 1 {}))", "9".repeat(30_000)), "20000 digits"),
        (format!("(define-fun f0 ((x Int)) Int (+ x 1)) {doubling}"), "expand to more than"),
    ];
    for (script, expected) in cases {
        let message = read(&script).unwrap_err().message;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn what_is_lacking_is_told_from_mistakes() {
    let prelude = "(declare-fun f (Int) Int) (declare-const a (Array Int Int)) (declare-datatypes ((U 0)) (((unit) (wrap (inner Int)))))";
    let error = |formula: &str| read(&format!("{prelude} (assert {formula})")).unwrap_err();
    assert_eq!(error("(set.member 1 a)").kind, ErrorKind::Unsupported);
    assert!(error("(fp.isNaN (_ NaN 30 5))").is_refusal());
    for formula in [
        "(= (g 1) 1)",
        "(= (f true) 1)",
        "(select a true)",
        "(= (inner 1) 1)",
        "(match unit ((unit true)))",
        "(forall ((x Int)) x)",
        "(forall ((x Int)) (! (= x 1) :named open))",
        "(fp.isNaN (_ NaN 1 5))",
    ] {
        assert!(!error(formula).is_refusal(), "{formula}");
    }
    let endless = read("(declare-datatype S ((more (rest S))))").unwrap_err();
    assert!(endless.message.contains("no finite value"));
}

#[test]
fn the_operators_of_smtlib_2_7_and_z3() {
    holds(
        "(declare-datatype P ((p (x Int) (y Int))))",
        &[
            "(and (bvnego #x8) (not (bvnego #x7)) (bvuaddo #x8 #x8) (not (bvuaddo #x8 #x7)) (bvsaddo #x4 #x4) (not (bvsaddo #x8 #x7)))",
            "(and (bvumulo #x4 #x4) (not (bvumulo #x3 #x5)) (bvsmulo #x2 #x4) (not (bvsmulo #xe #x4)) (bvsdivo #x8 #xf))",
            "(and (bvusubo #x1 #x2) (bvssubo #x8 #x1) (not (bvssubo #xf #x7)) (bvumul_noovfl #x3 #x5))",
            "(and (bvsmul_noovfl #x8 #x2) (not (bvsmul_noudfl #x8 #x2)) (not (bvsmul_noovfl #x4 #x2)))",
            "(and (= (sbv_to_int #x9) (- 7)) (= (bvredor #x2) #b1) (= (bvredand #xe) #b0) (= (mkbv true false) #b01))",
            "(and (= (ext_rotate_left #x9 #x5) #x3) (= (ext_rotate_right #x9 #x0) #x9) ((_ bit2bool 3) #x8))",
            "(and ((_ divisible 3) (- 6)) (not ((_ divisible 4) 6)) (= (rem 7 (- 2)) (- 1)) (= (^ 2 10) 1024) (iff true true))",
            "(and ((_ at-most 1) true false) (not ((_ at-least 2) true false)) ((_ pbeq 5 2 3 4) true true false))",
            "(and (= (fp.to_ieee_bv ((_ to_fp 5 11) RNE 1.25 3)) #x4900) (fp.isNaN ((_ to_fp 5 11) (fp.to_ieee_bv (_ NaN 5 11)))))",
            "(and (= ((_ update-field x) (p 1 2) 5) (p 5 2)) (= (select (lambda ((i Int)) (+ i 1)) 2) 3))",
            "(= (select ((_ map +) ((as const (Array Int Int)) 2) ((as const (Array Int Int)) 3)) 0) 5)",
            r#"(and (= "A\u{42}\u0043" "ABC") (distinct "\u{110000}" ""))"#,
        ],
    );
}
