//! Simplification, negation normal form and printing.

mod common;

use common::read;
use fpria_ast::{Model, Op, Printer, Problem, Value, negation_normal_form, simplify};

fn simplified(assertions: &str) -> Problem {
    let (terms, assertions) =
        read(&format!("(declare-const x Float32) (declare-const y Float32) {assertions}")).unwrap();
    simplify(&terms, &assertions, &|| false).unwrap().0
}

#[test]
fn definitions_are_substituted_and_restored() {
    let script = "(declare-const x Float32) (declare-const y Float32)
        (assert (and (= y (fp.mul RNE x x)) (= ((_ to_fp 8 24) RNE 3.0) x)))";
    let (terms, assertions) = read(script).unwrap();
    let (problem, origin) = simplify(&terms, &assertions, &|| false).unwrap();
    assert!(problem.assertions.is_empty());
    let y = terms.iter().find(|&term| terms.name(term) == Some("y")).unwrap();
    assert_eq!(origin.restore(&terms, &Model::default()).unwrap().get(y), Some(&9.0_f32.into()));
}

#[test]
fn a_circle_of_definitions_keeps_one_variable() {
    let problem = simplified("(assert (= x (fp.sqrt RNE y))) (assert (= y (fp.abs x)))");
    assert_eq!((problem.variables().count(), problem.assertions.len()), (1, 1));
}

#[test]
fn fp_eq_defines_only_where_zeros_are_alike() {
    assert_eq!(simplified("(assert (fp.eq x y)) (assert (fp.isNormal x))").variables().count(), 1);
    assert_eq!(
        simplified("(assert (fp.eq x y)) (assert (fp.isNegative x))").variables().count(),
        2
    );
}

#[test]
fn normal_form_is_equivalent_and_linear() {
    let declarations: String = (0..6).map(|n| format!("(declare-const p{n} Bool)")).collect();
    let nest = |inner: String, n: usize| match (n % 4, n % 6, (n + 1) % 6) {
        (0, a, _) => format!("(xor p{a} {inner})"),
        (1, a, b) => format!("(ite {inner} p{a} (not p{b}))"),
        (2, a, _) => format!("(= {inner} p{a})"),
        (_, a, b) => format!("(not (=> (and p{a} p{b}) {inner}))"),
    };
    let (mut terms, roots) =
        read(&format!("{declarations} (assert {})", (0..203).fold("p5".to_owned(), nest))).unwrap();
    let before = terms.len();
    let normal = negation_normal_form(&mut terms, &roots);
    assert!(terms.len() < 8 * before);
    for term in terms.reachable(&normal) {
        let is_literal =
            terms.op(term) == Op::Not && terms.op(terms.arguments(term)[0]) == Op::Variable;
        assert!(is_literal || matches!(terms.op(term), Op::And | Op::Or | Op::Variable));
    }
    for bits in 0..64 {
        let model: Model = terms
            .iter()
            .take(6)
            .map(|each| (each, Value::Bool(bits >> each.index() & 1 == 1)))
            .collect();
        assert_eq!(model.evaluate(&terms, roots[0]), model.evaluate(&terms, normal[0]));
    }
}

#[test]
fn printing_keeps_sharing_and_awkward_names() {
    let doubling = (0..100).fold("(fp.add RNE |t!5| |a b|)".to_owned(), |inner, _| {
        format!("(let ((s {inner})) (fp.add RNE s s))")
    });
    let script = format!(
        "(declare-const |t!5| Float32) (declare-const |a b| Float32) (declare-const and Bool) (assert (or and (fp.isNaN {doubling})))"
    );
    let (terms, roots) = read(&script).unwrap();
    let mut printed = String::new();
    Printer::default().assert(&terms, &roots, &mut printed);
    assert!(printed.len() < 10_000 && printed.contains("|a b|"));
    assert_eq!(read(&printed).unwrap().0.len(), terms.len());
}

#[test]
fn a_printed_quantifier_reads_back_with_its_sharing() {
    let doubling =
        (0..60).fold("(f i)".to_owned(), |inner, _| format!("(let ((s {inner})) (+ s s))"));
    let (terms, roots) = read(&format!(
        "(declare-fun f (Int) Int) (assert (forall ((i Int)) (! (exists ((j Int)) (< j {doubling})) :pattern ((f i)))))"
    ))
    .unwrap();
    let mut printed = String::new();
    Printer::anonymous().assert(&terms, &roots, &mut printed);
    assert_eq!(read(&printed).unwrap().0.len(), terms.len(), "{printed}");
}

#[test]
fn a_defined_variable_keeps_the_sign_that_adding_zero_gives() {
    let script = "(declare-const x Float32) (declare-const y Float32)
        (assert (= y (fp.add RNE x (_ +zero 8 24)))) (assert (fp.isZero y))";
    let (terms, assertions) = read(script).unwrap();
    let (problem, origin) = simplify(&terms, &assertions, &|| false).unwrap();
    assert!(problem.terms.iter().all(|term| problem.terms.op(term) != Op::FpAdd));
    let model: Model = problem.variables().map(|x| (x, Value::from(-0.0_f32))).collect();
    assert!(origin.restore(&terms, &model).unwrap().satisfies(&terms, &assertions));
}
