//! Dropping guards and completing switches loses models, but never the last one, and adds none.

use fastrand::Rng;
use fpria_ast::{Model, Op, Sort, Term, Terms};
use fpria_lower::Lowering;

const SWITCHES: usize = 6;
const NAMES: usize = 3;

/// Formulas in the manner of a verifier, over Booleans and single bits.
fn formulas(terms: &mut Terms, random: &mut Rng) -> Vec<Term> {
    let switches = [(); SWITCHES].map(|()| terms.variable("p", Sort::Bool));
    let names = [(); NAMES].map(|()| terms.variable("x", Sort::BitVec(1)));
    let count = random.usize(4..12);
    let formula = |_| {
        let mut make = |op, arguments: &[Term]| terms.apply(op, arguments).unwrap();
        let [p, q, r] = [(); 3].map(|()| switches[random.usize(..SWITCHES)]);
        let [x, y, z] = [(); 3].map(|()| names[random.usize(..NAMES)]);
        let values = [y, make(Op::Bv(fpria_ast::BvOp::Not), &[y]), make(Op::Ite, &[r, y, z])];
        let [equation, other] = [(); 2].map(|()| make(Op::Eq, &[x, values[random.usize(..3)]]));
        let literals = [r, make(Op::Not, &[r]), make(Op::Distinct, &[y, z])];
        let literal = literals[random.usize(..3)];
        let body = make([Op::And, Op::And, Op::Or][random.usize(..3)], &[q, literal]);
        let named = make(Op::Eq, &[q, literal]);
        match random.u8(..12) {
            0..=3 => make(Op::Implies, &[p, equation]),
            4..=5 => make(Op::Eq, &[body, p]),
            6..=7 => make(Op::Implies, &[p, literal]),
            8 => make(Op::Implies, &[p, named]),
            9 => make(Op::Ite, &[p, equation, other]),
            10 => make(Op::Or, &[p, body]),
            _ => literal,
        }
    };
    (0..count).map(formula).collect()
}

#[test]
fn the_lowered_assertions_have_some_of_the_models() {
    let (mut narrowed, mut refuted) = (0, 0);
    for seed in 0..1500 {
        let mut terms = Terms::default();
        let formulas = formulas(&mut terms, &mut Rng::with_seed(seed));
        let lowering = Lowering::new(terms.into(), &formulas, &|| false).unwrap();
        let (terms, mut counts) = (lowering.terms(), [0, 0]);
        for bits in 0..1 << (SWITCHES + NAMES) {
            let value = |it: Term| {
                (it, terms.sort(it).all_values(2).unwrap().remove(bits >> it.index() & 1))
            };
            let model: Model = terms.iter().take(SWITCHES + NAMES).map(value).collect();
            let [before, after] =
                [&formulas[..], lowering.assertions()].map(|it| model.satisfies(terms, it));
            assert!(before || !after, "seed {seed} gains a model");
            counts = [counts[0] + usize::from(before), counts[1] + usize::from(after)];
        }
        assert_eq!(counts[0] > 0, counts[1] > 0, "seed {seed} loses the last model");
        narrowed += usize::from(counts[1] < counts[0]);
        refuted += usize::from(counts[0] == 0);
    }
    assert!(narrowed > 300 && refuted > 200, "{narrowed} and {refuted}");
}
