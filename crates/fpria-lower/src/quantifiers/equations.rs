//! `forall x. x ≠ t or P(x)` is `P(t)`. An equation such as `x + a = t` is solved for `x` first.

use fpria_ast::conjuncts;
use fpria_ast::{BitVec, BvOp, Op, Term, Terms, Value};
use rustc_hash::FxHashSet;

/// The inverse of a wider factor takes too long to compute.
const MAX_INVERTED_WIDTH: u32 = 4096;

/// The body of a universal, without the variables that one of its premises determines.
pub fn eliminate(terms: &mut Terms, variables: &[Term], mut body: Term) -> Term {
    for _ in variables {
        let negated = terms.build(Op::Not, &[body]);
        let mut sides = Vec::new();
        for premise in conjuncts(terms, &[negated]) {
            if let (Op::Eq, &[left, right]) = (terms.op(premise), terms.arguments(premise)) {
                sides.extend([(left, right), (right, left)]);
            }
        }
        // A variable that stands alone leaves the triggers as they are written.
        sides.sort_by_key(|side| !variables.contains(&side.0));
        let Some((variable, value)) = sides.into_iter().find_map(|(own, other)| {
            variables.iter().find_map(|&it| Some((it, solved(terms, it, own, other)?)))
        }) else {
            break;
        };
        let body_alone = terms.function_of(&[variable], body);
        body = terms.instance(body_alone, &[value]);
    }
    body
}

/// The one value of `variable` for which `own` equals `other`.
fn solved(terms: &mut Terms, variable: Term, mut own: Term, mut other: Term) -> Option<Term> {
    if terms.is_stopped() || terms.open_terms(other).binary_search(&variable).is_ok() {
        return None;
    }
    let mut dependent = FxHashSet::default();
    for term in terms.open_terms(own) {
        let depends = terms.arguments(term).iter().any(|each| dependent.contains(each));
        dependent.extend((depends || term == variable).then_some(term));
    }
    while own != variable {
        let arguments = terms.arguments(own).to_vec();
        let mut places = (0..arguments.len()).filter(|&it| dependent.contains(&arguments[it]));
        let place = places.next().filter(|_| places.next().is_none())?;
        other = undone(terms, terms.op(own), &arguments, place, other)?;
        own = arguments[place];
    }
    Some(other)
}

/// The one argument in this place for which the operator gives `result`.
fn undone(
    terms: &mut Terms,
    op: Op,
    arguments: &[Term],
    place: usize,
    result: Term,
) -> Option<Term> {
    use BvOp::{Add, Mul, Neg, Not, RotateLeft, RotateRight, Sub, Xor};
    let beside = arguments[arguments.len() - 1 - place];
    Some(match op {
        Op::Not | Op::Neg | Op::FpNeg | Op::Bv(Not | Neg) => terms.build(op, &[result]),
        Op::Bv(RotateLeft(count)) => terms.build(Op::Bv(RotateRight(count)), &[result]),
        Op::Bv(RotateRight(count)) => terms.build(Op::Bv(RotateLeft(count)), &[result]),
        Op::Bv(Xor) => terms.build(op, &[result, beside]),
        Op::Add => terms.build(Op::Sub, &[result, beside]),
        Op::Bv(Add) => terms.build(Op::Bv(Sub), &[result, beside]),
        Op::Sub | Op::Bv(Sub) if place == 1 => terms.build(op, &[beside, result]),
        Op::Sub => terms.build(Op::Add, &[result, beside]),
        Op::Bv(Sub) => terms.build(Op::Bv(Add), &[result, beside]),
        Op::Bv(Mul) => {
            let Value::BitVec(factor) = terms.value(beside)? else { return None };
            let width = Some(factor.width()).filter(|&it| it <= MAX_INVERTED_WIDTH)?;
            let inverse = factor.unsigned().modinv(&(BitVec::new(width, -1).unsigned() + 1))?;
            let inverse = terms.constant(Value::BitVec(BitVec::new(width, inverse)));
            terms.build(op, &[result, inverse])
        }
        _ => return None,
    })
}
