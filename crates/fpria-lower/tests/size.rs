//! Lowering makes terms in proportion to its input.

use fpria_ast::{Op, Sort, Term, Terms, Value};
use fpria_lower::Lowering;

/// The size of the lowered pool, as a multiple of the input's.
fn growth(
    count: i32,
    formulas: impl Fn(&mut Terms, &[Term]) -> Vec<Term>,
    is_symbolic: bool,
) -> f64 {
    let mut terms = Terms::default();
    let index = |number: i32| match is_symbolic {
        true => terms.variable("i", Sort::Int),
        false => terms.constant(Value::Int(number.into())),
    };
    let indices: Vec<Term> = (0..count).map(index).collect();
    let (formulas, before) = (formulas(&mut terms, &indices), terms.len());
    Lowering::new(terms.into(), &formulas, &|| false).unwrap().terms().len() as f64 / before as f64
}

#[test]
fn a_chain_of_stores_that_is_read_everywhere() {
    let formulas = |terms: &mut Terms, indices: &[Term]| {
        let base = terms.variable("a", Sort::array(Sort::Int, Sort::Bool));
        let array = indices.iter().fold(base, |array, &index| {
            let element = terms.variable("p", Sort::Bool);
            terms.apply(Op::Store, &[array, index, element]).unwrap()
        });
        indices.iter().map(|&index| terms.apply(Op::Select, &[array, index]).unwrap()).collect()
    };
    assert!(growth(100_000, formulas, false) < 1.1);
    assert!(growth(100_000, formulas, true) < 8.0);
}

#[test]
fn many_applications_of_one_function() {
    let formulas = |terms: &mut Terms, indices: &[Term]| {
        let f = terms.variable("f", Sort::function(&[Sort::Int], Sort::Bool));
        indices.iter().map(|&index| terms.apply(Op::Apply, &[f, index]).unwrap()).collect()
    };
    assert!(growth(100_000, formulas, true) < 2.0);
}
