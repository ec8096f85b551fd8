//! What ties values to their [places](crate::relational::places).

use super::Survey;
use crate::Expr;
use crate::relational::Rounding;
use crate::relational::places::Dyadic;
use fpria_ast::{Op, Term};
use fpria_float::RoundingMode::{NearestAway, NearestEven};

/// A value with few enough digits is a float, unless it is too large or too small.
pub fn short_results<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (formula, terms) = (survey.formula, &survey.problem.terms);
    let lemma = |rounding: &&Rounding<'f>| {
        let Rounding { term, exact, result, format, .. } = **rounding;
        let digits = survey.exact_digits(term).filter(|_| survey.is_small)?;
        (digits.count <= format.significand_bits().into()).then_some(())?;
        let operands = terms.arguments(term).iter().filter_map(|it| survey.floats.get(it));
        let are_finite = formula.all(operands.map(|it| !it.is_nan & !it.is_infinite()));
        let has_place = formula.constant(digits.lowest >= format.min_ulp_exponent());
        let fits = rounding.is_inside() & (has_place | rounding.is_normal());
        Some((are_finite & fits).implies(result.equals(exact)))
    };
    survey.wrong.iter().filter_map(lemma).collect()
}

pub fn definitions<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let Some(places) = &survey.places else { return Vec::new() };
    let (zero, one) = (survey.formula.integer(0), survey.formula.integer(1));
    let of_float = |term: &Term| {
        let (Dyadic { value, lowest }, ulp) = (places.of[term], places.ulps[term]);
        let format = survey.facts(*term).format;
        let (precision, least) =
            (format.significand_bits(), survey.power(format.min_ulp_exponent()));
        let known = survey.digits[term].lowest.min(format.max_exponent());
        survey.formula.all([
            ulp.between(least, lowest),
            value.within((survey.power(precision) - one) * ulp),
            value.reaches(survey.power(precision - 1) * ulp) | ulp.at_most(least),
            survey.floats[term].is_nan | lowest.at_least(survey.power(known)),
        ])
    };
    let of_any = |&Dyadic { value, lowest }: &Dyadic<'f>| {
        lowest.above(zero)
            & value.equals(zero).select(lowest.equals(places.beyond), value.reaches(lowest))
    };
    places.floats.iter().map(of_float).chain(places.all.iter().map(of_any)).collect()
}

/// Whether the term's value is this rounding's result, and no overflow.
fn is_plain<'f>(survey: &Survey<'_, 'f>, rounding: &Rounding<'f>) -> Expr<'f> {
    survey.floats[&rounding.term].value.equals(rounding.result) & rounding.is_inside()
}

/// The error in units of the last place, and which way a tie goes.
pub fn errors<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let Some(places) = &survey.places else { return Vec::new() };
    let lemma = |rounding: &Rounding<'f>| {
        let Rounding { term, exact, result, format, .. } = *rounding;
        let (error, ulp, half) = (result - exact, places.ulps[&term], survey.power(-1));
        let is_close = |ulp: Expr<'f>| {
            !error.reaches(ulp) & rounding.rounds_to_nearest().implies(error.within(half * ulp))
        };
        // Below a power of two, the floats are twice as dense.
        let stays_in_binade = exact.reaches(survey.power(format.significand_bits() - 1) * ulp)
            | ulp.at_most(survey.power(format.min_ulp_exponent()));
        let tie = rounding.breaks_tie(places.of[&term].lowest, ulp);
        let bounds = is_close(ulp) & (stays_in_binade | is_close(half * ulp));
        is_plain(survey, rounding).implies(bounds & tie)
    };
    survey.roundings.iter().filter(|_| !survey.wrong.is_empty()).map(lemma).collect()
}

/// A result is exact just if the exact value has no bit below its last place.
pub fn exactness<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let Some(places) = &survey.places else { return Vec::new() };
    let lemma = |rounding: &Rounding<'f>| {
        let Rounding { term, exact, result, format, .. } = *rounding;
        let (lowest, half) =
            (places.exact.get(&term)?.lowest, survey.power(-1) * places.ulps[&term]);
        let length = survey.power(format.significand_bits()) + survey.formula.integer(1);
        let is_lost = survey.formula.all([
            lowest.at_most(half),
            is_odd_multiple(result - exact, lowest),
            exact.reaches(length * lowest) | lowest.below(survey.power(format.min_ulp_exponent())),
            rounding
                .rounds_to_nearest()
                .implies((result - exact).within(half - lowest) | lowest.at_least(half)),
        ]);
        let is_kept = places.of[&term].lowest.equals(lowest);
        Some(is_plain(survey, rounding).implies(result.equals(exact).select(is_kept, is_lost)))
    };
    // An operation without an error has no rounding.
    let copied =
        places.floats.iter().filter_map(|it| Some((places.of[it], *places.exact.get(it)?)));
    let copied = copied
        .map(|(own, exact)| own.value.equals(exact.value).implies(own.lowest.equals(exact.lowest)));
    survey.roundings.iter().filter_map(lemma).chain(copied).collect()
}

/// The lowest bit of a product is the product of the factors'. Linearly: a factor's known digits raise
/// the other's lowest bit, and two halves of the precision give an exact result.
pub fn products<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let Some(places) = &survey.places else { return Vec::new() };
    let (terms, zero, mut lemmas) = (&survey.problem.terms, survey.formula.integer(0), Vec::new());
    for &([x, y], product) in &places.products {
        for (own, other) in [(x, y), (y, x)] {
            let (number, lowest) =
                (survey.floats[&own], survey.power(survey.digits[&own].lowest.min(0)));
            let is_raised = product.lowest.at_least(lowest * places.of[&other].lowest);
            lemmas.push(number.is_nan | product.value.equals(zero) | is_raised);
        }
    }
    for rounding in survey.wrong.iter().filter(|it| terms.op(it.term) == Op::FpMul) {
        let [x, y] = [1, 2].map(|it| places.of[&terms.arguments(rounding.term)[it]]);
        let is_short =
            |it: Dyadic<'f>, count: u32| !it.value.reaches(survey.power(count) * it.lowest);
        let precision = rounding.format.significand_bits();
        let [few, more] = [precision / 2, precision.div_ceil(2)];
        let fits = (is_short(x, few) & is_short(y, more)) | (is_short(x, more) & is_short(y, few));
        let is_plain = rounding.is_inside() & rounding.is_normal();
        lemmas.push((fits & is_plain).implies(rounding.result.equals(rounding.exact)));
    }
    lemmas
}

/// As much of that as is linear.
fn is_odd_multiple<'f>(value: Expr<'f>, step: Expr<'f>) -> Expr<'f> {
    value.reaches(step) & (value.within(step) | value.reaches(step.formula().integer(3) * step))
}

/// The lower of the addends' lowest bits is that of the sum. Equal ones cancel.
pub fn sums<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (zero, two) = (survey.formula.integer(0), survey.formula.integer(2));
    let lemma = |&[x, y, sum]: &[Dyadic<'f>; 3]| {
        let decides = |low: Dyadic<'f>, high: Dyadic<'f>| {
            (two * low.lowest).at_most(high.lowest) & sum.lowest.equals(low.lowest)
        };
        let carries = sum.lowest.at_least(two * x.lowest) | sum.value.equals(zero);
        decides(x, y) | decides(y, x) | (x.lowest.equals(y.lowest) & carries)
    };
    survey.places.iter().flat_map(|places| &places.sums).map(lemma).collect()
}

/// Whole numbers have no bit below one, and rounding to them breaks ties like any other.
pub fn wholes<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let Some(places) = &survey.places else { return Vec::new() };
    let (terms, one) = (&survey.problem.terms, survey.formula.integer(1));
    let whole = |term: Term| match terms.op(term) {
        Op::FpToSbv(_) | Op::FpToUbv(_) => places.of.get(&term),
        Op::FpFromSigned(_) | Op::FpFromUnsigned(_) => places.exact.get(&term),
        _ => None,
    };
    let tie = |rounding: &Rounding<'f>| {
        let Dyadic { value, lowest } = *places.of.get(&rounding.term)?;
        let is_plain = value.equals(rounding.result)
            & value.within(survey.formula.limits(rounding.format).max);
        Some(is_plain.implies(rounding.breaks_tie(lowest, one)))
    };
    let wholes = terms.iter().filter_map(whole).map(|it| it.lowest.at_least(one));
    wholes.chain(survey.wholes.iter().filter_map(tie)).collect()
}

impl<'f> Rounding<'f> {
    /// The result has this lowest bit, and was rounded to a multiple of `step`.
    fn breaks_tie(&self, lowest: Expr<'f>, step: Expr<'f>) -> Expr<'f> {
        let (formula, error) = (step.formula(), self.result - self.exact);
        let (zero, two) = (formula.integer(0), formula.integer(2));
        let is_outward = error.above(zero).equals(self.exact.above(zero));
        (two * error).reaches(step).implies(
            self.mode_is(NearestEven).implies(lowest.at_least(two * step))
                & self.mode_is(NearestAway).implies(is_outward),
        )
    }
}
