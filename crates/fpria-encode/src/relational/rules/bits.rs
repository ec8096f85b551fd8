//! What the bits of a float say of its value and its last place.

use super::Survey;
use super::anchors::rivals;
use crate::Expr;
use crate::relational::casts::Cast;
use crate::relational::powers::{binade, shifted};
use fpria_ast::Term;
use fpria_float::{Float, RoundingMode};
use fpria_precision::embed;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// With more, the problem is one for circuits.
const MAX_CASTS: usize = 12;

/// A fraction is all zeros or all ones just at the ends of a binade.
pub fn fractions<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (one, two) = (survey.formula.integer(1), survey.formula.integer(2));
    let lemma = |cast: &Cast<'f>| {
        let (x, ulp) = (survey.floats[&cast.float], survey.places.as_ref()?.ulps[&cast.float]);
        let first = survey.power(cast.format.significand_bits() - 1);
        let cut = |last: Expr<'f>| {
            let is_above =
                cast.fraction.at_least(last + one) & x.value.reaches((first + last + one) * ulp);
            is_above | (cast.fraction.at_most(last) & x.value.within((first + last) * ulp))
        };
        let cuts = [survey.formula.integer(0), first - two].map(cut);
        Some(cuts.map(|cut| x.is_nan | cast.exponent.below(one) | cut))
    };
    survey.casts.iter().filter_map(lemma).flatten().collect()
}

/// The difference of two exponents is the logarithm of the ratio of their ulps.
pub fn exponents<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let Some(places) = survey.places.as_ref().filter(|_| survey.casts.len() <= MAX_CASTS) else {
        return Vec::new();
    };
    let formula = survey.formula;
    // The logarithm of the ulp, as a formula and in the model, and then by the model's ulp.
    let seen = |cast: &Cast<'f>| {
        let (offset, ulp) = (cast.format.min_ulp_exponent() - 1, places.ulps[&cast.float]);
        let logarithm = cast.exponent.max(formula.integer(1)) + formula.integer(offset);
        let by_field = survey.real(cast.exponent).to_f64()?.max(1.0) + offset as f64;
        Some((logarithm, by_field, ulp, survey.floats[&cast.float].is_nan))
    };
    let (all, mut lemmas) = (Vec::from_iter(survey.casts.iter().filter_map(seen)), Vec::new());
    for (place, x) in all.iter().enumerate() {
        for y in all[..place].iter().filter(|y| !survey.real(y.2).is_zero()) {
            let Some(by_ulps) = binade(&(survey.real(x.2) / survey.real(y.2))) else { continue };
            // Halfway between the two, so that a few lemmas find the edge that matters.
            let middle = (x.1 - y.1).midpoint(by_ulps as f64).clamp(-1e5, 1e5);
            let edge = middle.floor() as i64;
            let is_below =
                (x.0 - y.0).at_most(formula.integer(edge)) & x.2.at_most(survey.power(edge) * y.2);
            let is_above = (x.0 - y.0).at_least(formula.integer(edge + 1))
                & x.2.at_least(survey.power(edge + 1) * y.2);
            lemmas.push(x.3 | y.3 | is_below | is_above);
        }
    }
    lemmas
}

/// Magnitudes are in the order of their bits, at the constants that they are compared with.
pub fn thresholds<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (rivals, mut lemmas) = (rivals(survey), Vec::new());
    for cast in &survey.casts {
        let constant = |rival: &Term| survey.problem.terms.value(*rival)?.as_float();
        for limit in rivals.get(&cast.float).into_iter().flatten().filter_map(constant) {
            let size = limit.convert(cast.format, RoundingMode::TowardZero).abs();
            lemmas.extend([size.next_down(), size].iter().filter_map(|it| cut(survey, cast, it)));
        }
    }
    lemmas
}

/// The same, halfway between what the model has for the bits and for the value.
pub fn patterns<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |cast: &Cast<'f>| {
        let (size, format) = (survey.real(survey.floats[&cast.float].value).abs(), cast.format);
        let by_bits = shifted(&survey.real(cast.exponent), (format.significand_bits() - 1).into())
            + survey.real(cast.fraction);
        let by_value = Float::from_rational(format, RoundingMode::TowardZero, &size).to_bits();
        let middle = (by_bits.floor().to_integer().magnitude() + by_value) >> 1_u8;
        cut(survey, cast, &Float::from_bits(format, &middle))
    };
    survey.casts.iter().filter_map(lemma).collect()
}

/// The bits and the value are both at most `below`, or both above it.
fn cut<'f>(survey: &Survey<'_, 'f>, cast: &Cast<'f>, below: &Float) -> Option<Expr<'f>> {
    (below.is_finite() && below.is_positive()).then_some(())?;
    let (formula, x) = (survey.formula, survey.floats[&cast.float]);
    let bits = survey.power(cast.format.significand_bits() - 1) * cast.exponent + cast.fraction;
    let [[low_bits, low], [high_bits, high]] = [below.clone(), below.next_up()].map(|edge| {
        [BigRational::from_integer(edge.to_bits().into()), embed(&edge)]
            .map(|it| formula.constant(it))
    });
    let is_below = bits.at_most(low_bits) & x.value.within(low);
    Some(x.is_nan | is_below | (bits.at_least(high_bits) & x.value.reaches(high)))
}
