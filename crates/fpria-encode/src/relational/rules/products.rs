//! What is known of [products](crate::relational::products).

use super::Survey;
use crate::Expr;
use crate::relational::Rounding;
use crate::relational::powers::{binade, shifted, times};
use crate::relational::products::Product;
use fpria_ast::Op;
use fpria_float::{compare_ratios, power_of_two};
use num_rational::BigRational;
use num_traits::{One, Signed};
use std::collections::BTreeSet;

const FEW: usize = 8;
const MAX_SHIFT: i64 = 8;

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
    let mut lemmas = Vec::new();
    for_each_pair(survey, |low, high| {
        let [x, y, whole] = [0, 1, 2].map(|it| compare_ratios(&low.sizes[it], &high.sizes[it]));
        if x.is_le() && y.is_le() && whole > x.min(y) {
            lemmas.push(is_smaller(
                &low.product,
                &high.product,
                [0, 1].map(|_| survey.formula.integer(1)),
            ));
        }
    });
    lemmas
}

/// The same, where factors differ by a power of two, or by a few roundings.
pub fn near_sizes<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let precisions =
        BTreeSet::from_iter(survey.roundings.iter().map(|it| it.format.significand_bits()));
    let mut steps = vec![BigRational::one()];
    for unit in precisions.into_iter().map(|it| power_of_two(-i64::from(it))) {
        let growths = [0, 1, 3].map(|it| BigRational::one() + &unit * power_of_two(it));
        steps.extend(growths.into_iter().flat_map(|it| [it.recip(), it]));
        steps.push(BigRational::one() - unit);
    }
    steps.sort();
    let ratio = |low: &BigRational, high: &BigRational| {
        let (own, other) = binade(low).zip(binade(high))?;
        let shifts = (own - other - 1..=own - other + 1).filter(|it| it.abs() <= MAX_SHIFT);
        let near = shifts.into_iter().find_map(|shift| {
            let is_above = |step: &BigRational| {
                compare_ratios(low, &shifted(&times(high, step), shift)).is_gt()
            };
            let step =
                is_above(steps.first()?).then(|| steps.get(steps.partition_point(is_above)))??;
            Some(step * power_of_two(shift))
        });
        near.or_else(|| compare_ratios(low, high).is_le().then(BigRational::one))
    };
    let mut lemmas = Vec::new();
    for_each_pair(survey, |low, high| {
        if let Some(x) = ratio(&low.sizes[0], &high.sizes[0])
            && let Some(y) = ratio(&low.sizes[1], &high.sizes[1])
            && compare_ratios(&low.sizes[2], &times(&times(&x, &y), &high.sizes[2])).is_gt()
        {
            lemmas.push(is_smaller(
                &low.product,
                &high.product,
                [x, y].map(|it| survey.formula.constant(it)),
            ));
        }
        // A quotient or a root goes the other way, from the whole to its first factor.
        let exact_shift = |place: usize| {
            let shift = binade(&low.sizes[place])? - binade(&high.sizes[place])?;
            let is_exact =
                compare_ratios(&low.sizes[place], &shifted(&high.sizes[place], shift)).is_eq();
            (is_exact && shift.abs() <= MAX_SHIFT).then_some(shift)
        };
        if let Some(whole) = exact_shift(2).filter(|_| exact_shift(0).is_none())
            && let Some(y) = exact_shift(1)
                .or(low.product.factors[0].is(low.product.factors[1]).then_some(whole / 2))
        {
            lemmas.push(is_smaller(
                &low.product,
                &high.product,
                [whole - y, y].map(|it| survey.power(it)),
            ));
        }
    });
    lemmas
}

/// A product with the sizes of its factors and of the whole in the model.
struct Seen<'f> {
    product: Product<'f>,
    sizes: [BigRational; 3],
}

/// Visits pairs in both orders, and with the factors of one in both orders. Products that share no
/// factor's size are only paired if there are few.
fn for_each_pair<'f>(survey: &Survey<'_, 'f>, mut visit: impl FnMut(&Seen<'f>, &Seen<'f>)) {
    let (one, never) = (survey.formula.integer(1), survey.formula.constant(false));
    let seen = |product: Product<'f>| {
        let parts = [product.factors[0], product.factors[1], product.whole];
        Seen { product, sizes: parts.map(|it| it.value().unwrap_or_else(|| survey.real(it)).abs()) }
    };
    let both_ways =
        |it: Product<'f>| [it, Product { factors: [it.factors[1], it.factors[0]], ..it }].map(seen);
    let all = Vec::from_iter(survey.products.iter().copied().map(both_ways));
    for (place, [own, _]) in all.iter().enumerate() {
        let units = own
            .product
            .factors
            .map(|it| both_ways(Product { factors: [it, one], whole: it, excuse: never }));
        let shares = |other: &&Seen| {
            (0..2).any(|it| compare_ratios(&own.sizes[it], &other.sizes[it]).is_eq())
        };
        for other in
            all[..place].iter().chain(&units).flatten().filter(|it| all.len() <= FEW || shares(it))
        {
            visit(own, other);
            visit(other, own);
        }
    }
}

/// If no factor of `low` is over its ratio times that of `high`, then the whole is not over both.
fn is_smaller<'f>(low: &Product<'f>, high: &Product<'f>, [x, y]: [Expr<'f>; 2]) -> Expr<'f> {
    let [[a, b, less], [c, d, more]] =
        [low, high].map(|it| [it.factors[0], it.factors[1], it.whole].map(Expr::abs));
    let (c, d, more) = (x * c, y * d, x * y * more);
    let is_strict = (a.below(c) | b.below(d)) & more.above(more.formula().integer(0));
    let holds = less.at_most(more) & is_strict.implies(less.below(more));
    low.excuse | high.excuse | (a.at_most(c) & b.at_most(d)).implies(holds)
}

/// To nearest, the root of a square is the number again. So that of a product is between its factors.
pub fn roots<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (terms, mut lemmas) = (&survey.problem.terms, Vec::new());
    let all = |op: Op| {
        survey.roundings.iter().filter(move |it| survey.is_small && terms.op(it.term) == op)
    };
    let operand =
        |it: &Rounding, place: usize| survey.floats[&terms.arguments(it.term)[place]].value;
    for root in all(Op::FpSqrt) {
        for product in all(Op::FpMul).filter(|it| it.format == root.format) {
            let ([x, y], radicand) = ([1, 2].map(|it| operand(product, it)), operand(root, 1));
            let ends = binade(&survey.real(x)).zip(binade(&survey.real(y)));
            let balance =
                ends.map(|it| (it.1 - it.0) / 2).filter(|it| (1..=MAX_SHIFT).contains(&it.abs()));
            // The square of this is normal.
            let floor = survey.power(((1 - root.format.max_exponent()) >> 1) + 1);
            for shift in balance.into_iter().chain([0]) {
                let (x, y) = (survey.power(shift) * x.abs(), survey.power(-shift) * y.abs());
                let is_plain = survey.formula.all([
                    x.at_least(floor) & y.at_least(floor) & product.is_inside(),
                    product.result.above(survey.formula.integer(0))
                        & radicand.at_least(survey.formula.integer(0)),
                    product.rounds_to_nearest() & root.rounds_to_nearest(),
                ]);
                let is_above = root.result.at_least(x) | root.result.at_least(y);
                let is_below = root.result.at_most(x) | root.result.at_most(y);
                lemmas.push(is_plain.implies(
                    radicand.at_least(product.result).implies(is_above)
                        & radicand.at_most(product.result).implies(is_below),
                ));
            }
        }
    }
    lemmas
}

pub fn definitions<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    survey.products.iter().map(Product::definition).collect()
}
