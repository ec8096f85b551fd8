//! Floats, and powers of two, keep their distance.

use super::Survey;
use super::lemmas::keeps_apart;
use crate::Expr;
use crate::relational::places::Dyadic;
use crate::relational::powers::{binade, shifted};
use fpria_ast::{Term, Value};
use fpria_float::{Float, RoundingMode, compare_ratios};
use fpria_precision::embed;
use num_rational::BigRational;
use num_traits::Signed;

/// Two values are compared across at most so many binades.
const MAX_SHIFT: i64 = 3;

/// For compared terms that differ in the model, but round to the same float.
pub fn compared<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |(x, y): (Term, Term)| {
        let (format, sides) = (survey.facts(x).format, [x, y].map(|it| survey.floats[&it].value));
        let [left, right] = sides.map(|side| survey.real(side));
        let rounded = |value: &BigRational| {
            Value::Real(embed(&Float::from_rational(format, RoundingMode::NearestEven, value)))
        };
        let order = compare_ratios(&left, &right);
        let [lesser, greater] = if order.is_lt() { sides } else { [sides[1], sides[0]] };
        let is_too_near = order.is_ne() && rounded(&left) == rounded(&right);
        is_too_near.then(|| keeps_apart(lesser, greater, format))
    };
    survey.comparisons().filter_map(lemma).collect()
}

/// The places, from the least in the model up.
fn sorted_places<'f>(survey: &Survey<'_, 'f>) -> Vec<(BigRational, Expr<'f>)> {
    let Some(places) = &survey.places else { return Vec::new() };
    let ulps = places.floats.iter().map(|term| places.ulps[term]);
    let all = ulps.chain(places.all.iter().map(|it| it.lowest));
    let mut sorted = Vec::from_iter(all.map(|place| (survey.real(place), place)));
    sorted.sort_by(|left, right| compare_ratios(&left.0, &right.0));
    sorted
}

/// The ratio of two powers of two is one too.
pub fn powers<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (sorted, mut lemmas) = (sorted_places(survey), Vec::new());
    for (place, (value, low)) in sorted.iter().enumerate().filter(|it| it.1.0.is_positive()) {
        let above = sorted[place..].iter().skip_while(|it| compare_ratios(&it.0, value).is_eq());
        for (greater, high) in above.take(2) {
            let Some(shift) = binade(&(greater / value)).filter(|&it| it <= MAX_SHIFT) else {
                break;
            };
            let [below, above] = [shift, shift + 1].map(|it| survey.power(it) * *low);
            lemmas.push(high.at_most(below) | high.at_least(above));
        }
    }
    lemmas
}

/// Each is a power of two.
pub fn binades<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |(value, place): (BigRational, Expr<'f>)| {
        let below = binade(&value)?;
        Some(place.at_most(survey.power(below)) | place.at_least(survey.power(below + 1)))
    };
    sorted_places(survey).into_iter().filter_map(lemma).collect()
}

/// Two values that differ do so by at least the lower of their lowest bits.
pub fn lattice<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let seen = |dyadic: &Dyadic<'f>| {
        let (value, lowest) = (survey.real(dyadic.value), survey.real(dyadic.lowest));
        Some((binade(&value)?, value, lowest, *dyadic))
    };
    let all = Vec::from_iter(survey.places.iter().flat_map(|it| &it.all).filter_map(seen));
    let mut lemmas = Vec::new();
    for (place, (own, value, lowest, x)) in all.iter().enumerate() {
        for (other, theirs, their_lowest, y) in &all[..place] {
            let shifts = (own - other - 1..=own - other + 1).filter(|it| it.abs() <= MAX_SHIFT);
            for shift in shifts.filter(|_| !x.value.is_constant() || !y.value.is_constant()) {
                let distance = (value.abs() - shifted(&theirs.abs(), shift)).abs();
                let is_near = [lowest, &shifted(their_lowest, shift)]
                    .iter()
                    .all(|it| compare_ratios(&distance, it).is_lt());
                if is_near {
                    let factor = survey.power(shift);
                    let signed =
                        if value.is_negative() == theirs.is_negative() { factor } else { -factor };
                    lemmas.push(are_spaced(
                        *x,
                        Dyadic { value: signed * y.value, lowest: factor * y.lowest },
                    ));
                }
            }
        }
    }
    lemmas
}

fn are_spaced<'f>(x: Dyadic<'f>, y: Dyadic<'f>) -> Expr<'f> {
    let (zero, distance) = (x.value.formula().integer(0), x.value - y.value);
    let are_alike = distance.equals(zero) & x.lowest.equals(y.lowest);
    let is_apart = distance.reaches(x.lowest) | distance.reaches(y.lowest);
    x.value.equals(zero) | y.value.equals(zero) | are_alike | is_apart
}
