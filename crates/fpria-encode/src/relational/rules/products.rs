//! What is known of [products](crate::relational::products).

use super::Survey;
use crate::Expr;
use crate::relational::Rounding;
use crate::relational::products::Product;
use fpria_ast::Op;
use fpria_float::compare_ratios;
use num_traits::Signed;

pub fn signs<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let zero = survey.formula.integer(0);
    let lemma = |&Product { factors: [x, y], whole, excuse }: &Product<'f>| {
        let is_negative = !x.below(zero).equals(y.below(zero));
        let has_sign = is_negative.select(whole.below(zero), whole.above(zero));
        excuse | (x.equals(zero) | y.equals(zero)).select(whole.equals(zero), has_sign)
    };
    survey.products.iter().map(lemma).collect()
}

/// Larger factors give a larger product. Each is also compared with its own factors times one.
pub fn sizes<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (formula, mut lemmas) = (survey.formula, Vec::new());
    let (one, never) = (formula.integer(1), formula.constant(false));
    let size = |it: Expr<'f>| it.value().unwrap_or_else(|| survey.real(it)).abs();
    let sizes = |it: &Product<'f>| [it.factors[0], it.factors[1], it.whole].map(size);
    for (place, own) in survey.products.iter().enumerate() {
        let units = own.factors.map(|it| Product { factors: [it, one], whole: it, excuse: never });
        for other in survey.products[..place].iter().chain(&units) {
            let swapped = Product { factors: [other.factors[1], other.factors[0]], ..*other };
            for (low, high) in [(own, other), (other, own), (own, &swapped), (&swapped, own)] {
                let (lows, highs) = (sizes(low), sizes(high));
                let [x, y, whole] = [0, 1, 2].map(|it| compare_ratios(&lows[it], &highs[it]));
                if x.is_le() && y.is_le() && whole > x.min(y) {
                    lemmas.push(is_smaller(low, high));
                }
            }
        }
    }
    lemmas
}

fn is_smaller<'f>(low: &Product<'f>, high: &Product<'f>) -> Expr<'f> {
    let [[a, b, less], [c, d, more]] =
        [low, high].map(|it| [it.factors[0], it.factors[1], it.whole].map(Expr::abs));
    let is_strict = (a.below(c) | b.below(d)) & more.above(more.formula().integer(0));
    let holds = less.at_most(more) & is_strict.implies(less.below(more));
    low.excuse | high.excuse | (a.at_most(c) & b.at_most(d)).implies(holds)
}

/// To nearest, the root of a square is the number again.
pub fn roots_of_squares<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (terms, mut lemmas) = (&survey.problem.terms, Vec::new());
    let all = |op: Op| {
        survey.roundings.iter().filter(move |it| survey.is_small && terms.op(it.term) == op)
    };
    let operand =
        |it: &Rounding, place: usize| survey.floats[&terms.arguments(it.term)[place]].value;
    for root in all(Op::FpSqrt) {
        for square in all(Op::FpMul).filter(|it| it.format == root.format) {
            let ([x, y], radicand) = ([1, 2].map(|it| operand(square, it).abs()), operand(root, 1));
            let is_plain = survey.formula.all([
                x.equals(y) & square.exact.above(square.smallest_normal()) & square.is_inside(),
                square.rounds_to_nearest() & root.rounds_to_nearest(),
                radicand.at_least(survey.formula.integer(0)),
            ]);
            lemmas.push(is_plain.implies(
                radicand.at_least(square.result).implies(root.result.at_least(x))
                    & radicand.at_most(square.result).implies(root.result.at_most(x)),
            ));
        }
    }
    lemmas
}

pub fn definitions<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    survey.products.iter().map(Product::definition).collect()
}
