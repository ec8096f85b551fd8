//! Rounding keeps the order, and commutes with signs and with powers of two.

use super::Survey;
use crate::Expr;
use crate::relational::powers::{binade, shifted};
use crate::relational::{Errors, Rounding};
use fpria_float::{Format, RoundingMode, compare_ratios};
use num_rational::BigRational;
use std::collections::BTreeMap;

/// A rounding in the model, perhaps negated, and times two to `shift`.
struct View<'e, 'f> {
    exact: BigRational,
    result: BigRational,
    rounding: &'e Rounding<'f>,
    is_mirrored: bool,
    shift: i64,
}

impl<'f> View<'_, 'f> {
    fn rounding(&self) -> Rounding<'f> {
        if self.is_mirrored { self.rounding.mirrored() } else { self.rounding.clone() }
    }
}

pub fn roundings<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |first: &View<'_, 'f>, second: &View<'_, 'f>| {
        first.rounding().keeps_order_with(&second.rounding())
    };
    inversions(survey, &survey.roundings, |_| 0, lemma)
}

pub fn wholes<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |first: &View<'_, 'f>, second: &View<'_, 'f>| {
        first.rounding().keeps_order_with(&second.rounding())
    };
    inversions(survey, &survey.wholes, |_| 0, lemma)
}

/// The order once every exact value is moved into one binade.
pub fn scaled<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |first: &View<'_, 'f>, second: &View<'_, 'f>| {
        let ([own, other], shift) =
            ([first, second].map(View::rounding), first.shift - second.shift);
        let is_plain = own.is_inside() & own.is_normal() & other.is_inside() & other.is_normal();
        let [exact, result] = [own.exact, own.result].map(|it| survey.power(shift) * it);
        is_plain.implies(Rounding { exact, result, ..own }.keeps_order_with(&other))
    };
    let roundings = if survey.is_small { &survey.roundings[..] } else { &[] };
    inversions(survey, roundings, |exact| -binade(exact).unwrap_or(0), lemma)
}

/// Sorts the roundings of each format and mode by exact value. If any two results are in the wrong
/// order, then so are two neighbours.
fn inversions<'f>(
    survey: &Survey<'_, 'f>,
    roundings: &[Rounding<'f>],
    shift: fn(&BigRational) -> i64,
    lemma: impl Fn(&View<'_, 'f>, &View<'_, 'f>) -> Expr<'f>,
) -> Vec<Expr<'f>> {
    let mut groups: BTreeMap<(Format, RoundingMode), Vec<View>> = BTreeMap::new();
    for rounding in roundings.iter().filter(|_| survey.errors == Errors::Bounded) {
        let Some(mode) = survey.mode(rounding) else { continue };
        let shift = shift(&survey.real(rounding.exact));
        let ends = [rounding.exact, rounding.result].map(|it| shifted(&survey.real(it), shift));
        let views = [(mode.mirrored(), ends.clone().map(|it| -it), true), (mode, ends, false)];
        for (mode, [exact, result], is_mirrored) in views {
            let view = View { exact, result, rounding, is_mirrored, shift };
            groups.entry((rounding.format, mode)).or_default().push(view);
        }
    }
    let mut lemmas = Vec::new();
    for group in groups.values_mut() {
        group.sort_by(|left, right| {
            let by_exact = compare_ratios(&left.exact, &right.exact);
            by_exact.then_with(|| compare_ratios(&right.result, &left.result))
        });
        let is_inverted = |pair: &&[View]| compare_ratios(&pair[0].result, &pair[1].result).is_gt();
        lemmas.extend(group.windows(2).filter(is_inverted).map(|pair| lemma(&pair[0], &pair[1])));
    }
    lemmas
}
