//! The normal forms of signs and of slices keep every value, and make respellings one term.

mod common;

use fastrand::Rng;
use fpria_ast::{BitVec, BvOp, Class, Model, Op, Sort, Term, Terms, Value};
use fpria_float::Format;

/// Each term as it was written, and as it was built.
struct Twins {
    terms: Terms,
    made: Vec<[Term; 2]>,
    random: Rng,
}

impl Twins {
    fn pick(&mut self, sort: Sort) -> [Term; 2] {
        let known = Vec::from_iter(self.made.iter().filter(|it| self.terms.sort(it[0]) == sort));
        if known.is_empty() || self.random.u8(..5) == 0 {
            let values = sort.all_values(1 << 12).unwrap();
            return [self.terms.constant(self.random.choice(values).unwrap()); 2];
        }
        *known[self.random.usize(..known.len()).max(self.random.usize(..known.len()))]
    }

    fn make(&mut self, op: Op, sorts: &[Sort]) {
        let arguments = Vec::from_iter(sorts.iter().map(|&sort| self.pick(sort)));
        let [written, built] =
            [0, 1].map(|side| Vec::from_iter(arguments.iter().map(|it| it[side])));
        self.made.push([self.terms.apply(op, &written).unwrap(), self.terms.build(op, &built)]);
    }

    /// Compares the twins at every value of the first two, and returns how many are different terms.
    fn compare(&self) -> usize {
        let variables = [0, 1].map(|it| self.made[it][0]);
        let [xs, ys] = variables.map(|it| self.terms.sort(it).all_values(64).unwrap());
        for point in xs.iter().flat_map(|x| ys.iter().map(move |y| [x, y])) {
            let model: Model = variables.into_iter().zip(point.map(Value::clone)).collect();
            let values = model.evaluate_all(&self.terms, self.made.as_flattened()).unwrap();
            for [written, built] in &self.made {
                assert_eq!(
                    values[written],
                    values[built],
                    "{} at {point:?}",
                    self.terms.show(*written)
                );
            }
        }
        self.made.iter().filter(|it| it[0] != it[1]).count()
    }
}

fn twins(seed: u64, sorts: [Sort; 2]) -> Twins {
    let mut terms = Terms::default();
    let made = sorts.map(|sort| [terms.variable("x", sort); 2]).into();
    Twins { terms, made, random: Rng::with_seed(seed) }
}

#[test]
fn signs_and_conversions_keep_every_value() {
    let formats = [(2, 2), (3, 2), (2, 3), (4, 6)].map(|it| Format::new(it.0, it.1).unwrap());
    let mut rewritten = 0;
    for seed in 0..400 {
        let own = Sort::Float(formats[seed as usize % 3]);
        let mut twins =
            twins(seed, [own, if seed % 2 == 0 { Sort::Mode } else { Sort::Float(formats[0]) }]);
        for _ in 0..30 {
            let format = formats[twins.random.usize(..4)];
            let float = if twins.random.bool() { own } else { Sort::Float(format) };
            let class = [Class::NaN, Class::Zero, Class::Infinite, Class::Normal, Class::Negative];
            let kind = twins.random.usize(..60);
            match twins.random.u8(..12) {
                0..=2 => twins.make([Op::FpNeg, Op::FpNeg, Op::FpAbs][kind % 3], &[float]),
                3..=5 => twins.make(Op::FpFromFloat(format), &[Sort::Mode, float]),
                6..=7 => twins
                    .make([Op::FpMul, Op::FpDiv, Op::FpSub][kind % 3], &[Sort::Mode, float, float]),
                8 => twins.make(Op::FpRoundToIntegral, &[Sort::Mode, float]),
                9 => twins.make([Op::FpLeq, Op::FpLt, Op::FpEq, Op::Eq][kind % 4], &[float, float]),
                10 => twins.make(Op::FpIs(class[kind % 5]), &[float]),
                _ => twins.make(Op::Ite, &[Sort::Bool, float, float]),
            }
        }
        rewritten += twins.compare();
    }
    assert!(rewritten > 4000, "{rewritten}");
}

#[test]
fn shifts_masks_and_offsets_keep_every_value() {
    use BvOp::*;
    let mut rewritten = 0;
    for seed in 0..1500 {
        let width = seed as u32 % 5 + 1;
        let word = Sort::BitVec(width);
        let mut twins = twins(seed, [word, Sort::BitVec(2)]);
        for _ in 0..24 {
            let (high, kind) = (twins.random.u32(..width), twins.random.usize(..56));
            let (low, rest) = (twins.random.u32(..=high), width - high - 1);
            let part = Sort::BitVec(high + 1);
            match twins.random.u8(..12) {
                0..=3 => twins.make(
                    Op::Bv([Shl, Lshr, Ashr, And, Or, Or, Add, Sub][kind % 8]),
                    &[word, word],
                ),
                4..=5 => {
                    twins.make(Op::Bv(Extract(high, if kind < 28 { 0 } else { low })), &[word])
                }
                6 => twins.make(Op::Bv([ZeroExtend, SignExtend][kind % 2](rest)), &[part]),
                7 if rest > 0 => twins.make(Op::Bv(Concat), &[Sort::BitVec(rest), part]),
                8 => twins.make(Op::Ite, &[Sort::Bool, word, word]),
                9 => twins.make(Op::Not, &[Sort::Bool]),
                _ => twins.make(Op::Eq, &[word, word]),
            }
        }
        rewritten += twins.compare();
    }
    assert!(rewritten > 10_000, "{rewritten}");
}

#[test]
fn a_float_that_is_taken_apart_by_words_is_put_together_as_itself() {
    let mut terms = Terms::default();
    let bits = terms.variable("bits", Sort::BitVec(64));
    let [shift, mask] =
        [32, 0xffff_ffff_u64].map(|it| terms.constant(Value::BitVec(BitVec::new(64, it))));
    let mut make = |op, arguments: &[Term]| terms.build(Op::Bv(op), arguments);
    let shifted = make(BvOp::Ashr, &[bits, shift]);
    let high = make(BvOp::Extract(31, 0), &[shifted]);
    let wide = make(BvOp::SignExtend(32), &[high]);
    let words = [make(BvOp::Shl, &[wide, shift]), make(BvOp::And, &[bits, mask])];
    assert_eq!(make(BvOp::Or, &words), bits);
}

#[test]
fn a_negated_quotient_in_a_wider_format_is_the_narrow_one() {
    let (terms, assertions) = common::read(
        "(declare-const x Float32) (declare-const y Float32)
         (assert (distinct (fp.neg (fp.div RTN x y))
           ((_ to_fp 8 24) RTP (fp.div RTP ((_ to_fp 11 53) RNE (fp.neg x)) ((_ to_fp 11 53) RTZ y)))))"
    )
    .unwrap();
    let (problem, _) = fpria_ast::simplify(&terms, &assertions, &|| false).unwrap();
    assert_eq!(problem.terms.value(problem.assertions[0]), Some(&false.into()));
}

#[test]
fn a_condition_under_many_negations_needs_no_stack() {
    let mut terms = Terms::default();
    let [x, y] = ["x", "y"].map(|name| terms.variable(name, Sort::Int));
    let plain = terms.variable("p", Sort::Bool);
    let negated = (0..100_001).fold(plain, |it, _| terms.apply(Op::Not, &[it]).unwrap());
    assert_eq!(terms.build(Op::Ite, &[negated, x, y]), terms.build(Op::Ite, &[plain, y, x]));
}

#[test]
fn the_three_finite_classes_are_what_is_not_special() {
    let (own, mut rewritten) = (Sort::Float(Format::new(2, 2).unwrap()), 0);
    for choice in 0..4 * 4 * 8 {
        let mut twins = twins(0, [own; 2]);
        let classes = [Class::Zero, Class::Subnormal, Class::Normal, Class::Infinite];
        let cases = [(choice % 4, 0), (choice / 4 % 4, 0), (choice / 16 % 4, choice / 64)].map(
            |(class, x)| twins.terms.apply(Op::FpIs(classes[class]), &[twins.made[x][0]]).unwrap(),
        );
        let built = twins.terms.build(Op::Or, &cases);
        twins.made.push([twins.terms.apply(Op::Or, &cases).unwrap(), built]);
        twins.compare();
        rewritten += usize::from(twins.terms.op(built) == Op::Not);
    }
    assert_eq!(rewritten, 6);
}
