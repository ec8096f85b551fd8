//! Ranges of bit-vectors and bit casts never lose a model.

use fastrand::Rng;
use fpria_ast::{BitVec, BvOp, Model, Op, Sort, Term, Terms, Value, simplify};
use fpria_float::{Format, RoundingMode};
use fpria_range::{Range, Ranges};

const WIDTH: u32 = 5;

fn word(number: u8) -> Value {
    Value::BitVec(BitVec::new(WIDTH, number))
}

/// A random operation, whose result is as wide as its operands.
fn operation(terms: &mut Terms, [x, y]: [Term; 2], random: &mut Rng) -> Term {
    use BvOp::*;
    let (format, mode) =
        (Format::new(2, 3).unwrap(), terms.constant(RoundingMode::ALL[random.usize(..5)]));
    let (cut, one) = (random.u32(1..WIDTH), terms.constant(word(1)));
    let mut apply = |op, arguments: &[Term]| terms.apply(op, arguments).unwrap();
    let low = apply(Op::Bv(Extract(cut - 1, 0)), &[x]);
    let high = apply(Op::Bv(Extract(WIDTH - 1, cut)), &[y]);
    let float = match random.u8(..4) {
        0 => apply(Op::FpFromSigned(format), &[mode, x]),
        1 => apply(Op::FpFromUnsigned(format), &[mode, x]),
        _ => apply(Op::FpFromBits(format), &[x]),
    };
    let (float, binary) =
        (apply(Op::FpNeg, &[float]), [And, Or, Xor, Add, Sub, Mul, Udiv, Urem, Shl, Lshr, Ashr]);
    match random.u8(..16) {
        0 => apply(Op::Bv([Not, Neg][random.usize(..2)]), &[x]),
        1 => apply(Op::Bv(ZeroExtend(WIDTH - cut)), &[low]),
        2 => apply(Op::Bv(SignExtend(WIDTH - cut)), &[low]),
        3 => apply(Op::Bv(Concat), &[low, high]),
        4 | 5 => apply(Op::FpToBits, &[float]),
        6 => apply(Op::FpToSbv(WIDTH), &[mode, float]),
        7 => {
            let test = apply(Op::Bv([Slt, Sle, Ult][random.usize(..3)]), &[x, y]);
            apply(Op::Ite, &[test, y, one])
        }
        _ => apply(Op::Bv(binary[random.usize(..binary.len())]), &[x, y]),
    }
}

#[test]
fn every_model_stays_within_the_ranges() {
    let (mut random, mut models) = (Rng::with_seed(4), 0);
    for seed in 0..1500 {
        let mut terms = Terms::default();
        let [x, y] = ["x", "y"].map(|name| terms.variable(name, Sort::BitVec(WIDTH)));
        let result = operation(&mut terms, [x, y], &mut random);
        let mut assertions = Vec::new();
        for term in [x, y, result] {
            let mut ends = [random.u8(..32), random.u8(..32)];
            ends.sort_unstable();
            let [low, high] = ends.map(|end| terms.constant(word(end)));
            assertions.extend(
                [[low, term], [term, high]].map(|it| terms.apply(Op::Bv(BvOp::Ule), &it).unwrap()),
            );
        }
        let problem = simplify(&terms, &assertions, &|| false).unwrap().0;
        let ranges = Ranges::<f64>::assuming(&problem, &problem.assertions);
        let variables: Vec<Term> = problem
            .variables()
            .filter(|&it| problem.terms.sort(it) == Sort::BitVec(WIDTH))
            .collect();
        for point in 0..1024_u32 {
            let value = |(place, &variable): (usize, &Term)| {
                (variable, word((point >> (5 * place) & 31) as u8))
            };
            let model: Model = variables.iter().enumerate().map(value).collect();
            if problem.accepts(&model) {
                models += 1;
                let ranges = ranges.as_ref().unwrap_or_else(|_| panic!("case {seed} was refuted"));
                assert!(
                    model
                        .iter()
                        .all(|(variable, value)| Range::of(value).is_within(ranges.get(variable))),
                    "case {seed}"
                );
            }
        }
    }
    assert!(models > 10_000);
}
