//! Facts about one value at a time.

use super::Survey;
use super::anchors::rivals;
use super::lemmas::skips_gap;
use crate::Expr;
use crate::relational::{Errors, Rounding};
use fpria_ast::{Op, Sort, Term};
use fpria_float::RoundingMode;
use fpria_precision::{infinity, largest};
use num_rational::BigRational;
use num_traits::Signed;

pub fn error_bounds<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    survey.wrong.iter().map(|each| each.error_bound(each.rungs()[1])).collect()
}

/// Where results begin to overflow.
pub fn overflows<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let mut lemmas = Vec::new();
    for rounding in survey.wrong.iter().filter(|_| survey.is_small) {
        let (beyond, mode) = (infinity(rounding.format), survey.mode(rounding));
        let sides =
            [((*rounding).clone(), mode), (rounding.mirrored(), mode.map(RoundingMode::mirrored))];
        for (side, mode) in sides.into_iter().filter(|it| it.0.may_overflow[0]) {
            lemmas.push(side.lower_bound_near(&beyond, mode));
            let mode = mode.map(RoundingMode::mirrored);
            lemmas.push(side.mirrored().lower_bound_near(&-largest(side.format), mode));
        }
    }
    lemmas
}

/// Where results begin to reach, and to pass, the constants that they are compared with.
pub fn limits<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (rivals, mut lemmas) = (rivals(survey), Vec::new());
    for rounding in survey.wrong.iter().filter(|_| survey.is_small) {
        let constant = |rival: &Term| survey.problem.terms.value(*rival)?.as_float()?.to_rational();
        for limit in rivals.get(&rounding.term).into_iter().flatten().filter_map(constant) {
            let limit =
                if survey.real(rounding.exact).is_negative() { -limit.abs() } else { limit.abs() };
            lemmas.extend(bracket(survey, rounding, limit));
        }
    }
    lemmas
}

/// The error is also small beside the result.
pub fn result_bounds<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |rounding: &&Rounding<'f>| {
        let unit =
            i64::from(!rounding.is_nearest()) - i64::from(rounding.format.significand_bits());
        let is_close =
            rounding.result.reaches(survey.power(-unit) * (rounding.result - rounding.exact).abs());
        (rounding.is_inside() & rounding.is_normal()).implies(is_close)
    };
    survey.wrong.iter().filter(|_| survey.is_small).map(lemma).collect()
}

/// Near the model's exact value, the result is the right neighbour.
pub fn brackets<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    survey.wrong.iter().flat_map(|it| bracket(survey, it, survey.real(it.exact))).collect()
}

fn bracket<'f>(
    survey: &Survey<'_, 'f>,
    rounding: &Rounding<'f>,
    near: BigRational,
) -> [Expr<'f>; 2] {
    let mode = survey.mode(rounding);
    [
        rounding.lower_bound_near(&near, mode),
        rounding.mirrored().lower_bound_near(&-near, mode.map(RoundingMode::mirrored)),
    ]
}

/// For variables and results whose values are not floats, or not whole where they must be.
pub fn gaps<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (formula, terms) = (survey.formula, &survey.problem.terms);
    let is_whole = |whole: Expr<'f>| {
        let value = survey.real(whole);
        whole.at_most(formula.constant(value.floor()))
            | whole.at_least(formula.constant(value.ceil()))
    };
    let lemma = |term: Term| match (terms.sort(term), terms.op(term)) {
        (_, Op::Constant) => None,
        (Sort::Int | Sort::BitVec(_), _) => Some(is_whole(*survey.others.get(&term)?)),
        (_, Op::FpRoundToIntegral) => {
            survey.floats.get(&term).map(|it| it.is_nan | is_whole(it.value))
        }
        (Sort::Float(format), op) if op == Op::Variable || survey.errors == Errors::Bounded => {
            let float = survey.floats.get(&term)?.value;
            Some(skips_gap(float, format, &survey.real(float)))
        }
        _ => None,
    };
    terms.iter().filter_map(lemma).chain(survey.quotients.iter().map(|&it| is_whole(it))).collect()
}
