//! Rounding does not pass a float.

use super::Survey;
use crate::Expr;
use crate::relational::Rounding;
use crate::relational::powers::{binade, shifted};
use fpria_ast::{Op, Sort, Term, TermMap};
use fpria_float::{Format, compare_ratios};
use num_rational::BigRational;
use num_traits::Signed;
use std::collections::BTreeSet;

const MAX_RIVALS: usize = 24;
const MAX_PASSED: usize = 4;

const MAX_SHIFT: i64 = 3;

/// The operands, their doubles, and whatever the result is compared with.
pub fn nearby<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (formula, terms, rivals) = (survey.formula, &survey.problem.terms, rivals(survey));
    let mut lemmas = Vec::new();
    for rounding in &survey.wrong {
        let limits = formula.limits(rounding.format);
        let operands = terms.arguments(rounding.term).iter().map(|&each| (each, [1, -1, 2]));
        let compared = rivals.get(&rounding.term).into_iter().flatten().map(|&it| (it, [1, -1, 1]));
        for (anchor, factors) in operands.chain(compared) {
            let Some(format) = terms.sort(anchor).format().filter(|it| it.fits_in(rounding.format))
            else {
                continue;
            };
            let (value, facts) = (survey.floats[&anchor].value, survey.facts(anchor));
            let is_small = facts.is_finite() && facts.binades()[1] < Some(format.max_exponent());
            for float in factors.map(|factor| formula.integer(factor) * value) {
                let is_finite =
                    !formula.constant(!is_small).and(|| !float.between(limits.min, limits.max));
                lemmas.push(is_finite.implies(rounding.stops_at(float)));
            }
        }
    }
    lemmas
}

/// For each float, those that it is compared with, seen through `ite`, signs and conversions.
pub fn rivals(survey: &Survey) -> TermMap<Vec<Term>> {
    let (terms, mut rivals) = (&survey.problem.terms, TermMap::<Vec<Term>>::default());
    for (x, y) in survey.comparisons() {
        rivals.entry(x).or_default().push(y);
        rivals.entry(y).or_default().push(x);
    }
    for term in terms.iter().rev() {
        let heirs = match (terms.op(term), terms.arguments(term)) {
            (Op::Ite | Op::FpFromFloat(_), [_, heirs @ ..])
            | (Op::FpNeg | Op::FpAbs | Op::FpMin | Op::FpMax, heirs) => heirs,
            _ => continue,
        };
        let inherited: Vec<Term> =
            rivals.get(&term).into_iter().flatten().copied().take(MAX_RIVALS).collect();
        heirs.iter().for_each(|&heir| rivals.entry(heir).or_default().extend(&inherited));
    }
    rivals
}

/// The integers and bit-vectors that a result has passed in the model.
pub fn wholes<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let terms = &survey.problem.terms;
    let wholes = terms.iter().filter(|&it| matches!(terms.sort(it), Sort::Int | Sort::BitVec(_)));
    let wholes = wholes.filter_map(|it| survey.others.get(&it)).map(|&it| (it, survey.real(it)));
    let (wholes, mut lemmas) = (Vec::from_iter(wholes), Vec::new());
    for rounding in &survey.wrong {
        let ends = [rounding.exact, rounding.result].map(|it| survey.real(it));
        let passed = wholes.iter().filter(|it| is_passed(&ends, &it.1)).map(|it| it.0);
        let is_signed = matches!(terms.op(rounding.term), Op::FpFromSigned(_));
        let anchors = passed.take(MAX_PASSED).chain(is_signed.then_some(rounding.exact));
        lemmas.extend(anchors.map(|it| rounding.stops_at_whole(it)));
    }
    lemmas
}

/// The whole numbers beside one that something was rounded to.
pub fn neighbours<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let mut lemmas = Vec::new();
    for (whole, step) in
        survey.wholes.iter().flat_map(|it| [-1, 0, 1].map(|step| (it.result, step)))
    {
        let value = survey.real(whole) + BigRational::from_integer(step.into());
        for rounding in survey.wrong.iter().filter(|_| survey.is_small) {
            if is_passed(&[rounding.exact, rounding.result].map(|it| survey.real(it)), &value) {
                lemmas.push(rounding.stops_at_whole(whole + survey.formula.integer(step)));
            }
        }
    }
    lemmas
}

/// Whether the result is not on the exact value's side of the anchor, nor at it.
fn is_passed([exact, result]: &[BigRational; 2], anchor: &BigRational) -> bool {
    let side = compare_ratios(result, anchor);
    side.is_ne() && side != compare_ratios(exact, anchor)
}

/// A real that is a float of the format, or one of its infinities, if `premise` holds.
struct Anchor<'f> {
    value: Expr<'f>,
    format: Format,
    premise: Expr<'f>,
}

/// Any float of the problem, and one.
pub fn passed<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let anchor = |&term: &Term| Anchor {
        value: survey.floats[&term].value,
        format: survey.facts(term).format,
        premise: survey.formula.constant(true),
    };
    let mut anchors = Vec::from_iter(survey.places.iter().flat_map(|it| &it.floats).map(anchor));
    let formats = BTreeSet::from_iter(anchors.iter().map(|it| it.format));
    let (value, premise) = (survey.formula.integer(1), survey.formula.constant(true));
    anchors.extend(formats.into_iter().map(|format| Anchor { value, format, premise }));
    multiples(survey, anchors, MAX_SHIFT)
}

/// What a rounding leaves over is often a float too, whether or not any term has it.
pub fn residuals<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (formula, terms) = (survey.formula, &survey.problem.terms);
    let anchor = |rounding: &Rounding<'f>| {
        let Rounding { term, exact, result, format, .. } = *rounding;
        let operand = |place: usize| survey.floats[&terms.arguments(term)[place]];
        let precision = i64::from(format.significand_bits());
        // Its lowest bit may be twice the precision down.
        let is_large =
            |it: Expr<'f>| it.reaches(survey.power(format.min_ulp_exponent() + 2 * precision));
        let (value, premise) = match terms.op(term) {
            Op::FpAdd => (exact - result, rounding.rounds_to_nearest()),
            Op::FpMul => (exact - result, is_large(result)),
            Op::FpDiv => {
                let [x, y] = [1, 2].map(operand);
                let is_plain = !y.is_nan & !y.is_infinite() & !y.is_zero();
                let premise = is_plain & is_large(x.value) & rounding.is_normal();
                (x.value - result * y.value, premise)
            }
            Op::FpSqrt => {
                let x = operand(1).value;
                let is_plain = is_large(x) & x.above(formula.integer(0)) & rounding.is_normal();
                (x - result * result, is_plain & rounding.rounds_to_nearest())
            }
            _ => return None,
        };
        Some(Anchor { value, format, premise: premise & rounding.is_inside() })
    };
    let roundings = survey.roundings.iter().filter(|_| survey.is_small);
    multiples(survey, roundings.filter_map(anchor).collect(), -1)
}

/// A sum less its larger addend is a float, in any mode.
pub fn rests<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let mut anchors = Vec::new();
    for (rounding, [x, y]) in survey.sums() {
        anchors.extend([(x, y), (y, x)].map(|(larger, smaller)| Anchor {
            value: rounding.result - larger,
            format: rounding.format,
            premise: rounding.is_inside() & smaller.within(larger.abs()),
        }));
    }
    multiples(survey, anchors, -1)
}

/// A sum that is no larger than either addend is exact. This is Sterbenz's lemma.
pub fn cancellations<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let lemma = |(rounding, [x, y]): (&Rounding<'f>, [Expr<'f>; 2])| {
        let Rounding { exact, result, .. } = *rounding;
        let cancels = (exact.within(x.abs()) & exact.within(y.abs())) | !rounding.is_normal();
        (cancels & rounding.is_inside()).implies(result.equals(exact))
    };
    survey.sums().map(lemma).collect()
}

/// The lemmas for those of the anchors that a result passes, with any sign. Beyond `max_shift`, a
/// multiple by a power of two must be the exact value itself.
fn multiples<'f>(
    survey: &Survey<'_, 'f>,
    anchors: Vec<Anchor<'f>>,
    max_shift: i64,
) -> Vec<Expr<'f>> {
    let formula = survey.formula;
    let values = formula.evaluate(survey.model, anchors.iter().map(|it| it.value));
    let sizes = Vec::from_iter(anchors.iter().filter_map(|anchor| {
        let value = values.real(anchor.value);
        Some((anchor, binade(&value)?, value.is_negative(), value.abs()))
    }));
    let mut lemmas = Vec::new();
    for rounding in &survey.wrong {
        let ends = [rounding.exact, rounding.result].map(|it| survey.real(it));
        let Some(own) = binade(&ends[0]) else { continue };
        let is_negative = ends[0].is_negative();
        let (ends, mut found) = (ends.map(|it| if is_negative { -it } else { it }), Vec::new());
        for (anchor, other, has_minus, size) in &sizes {
            let fits = anchor.format.significand_bits() <= rounding.format.significand_bits();
            for shift in (own - other - 1..=own - other + 1).filter(|_| fits) {
                let multiple = shifted(size, shift);
                let is_exact = compare_ratios(&multiple, &ends[0]).is_eq();
                if is_passed(&ends, &multiple) && (is_exact || shift.abs() <= max_shift) {
                    found.push((!is_exact, shift, *has_minus != is_negative, anchor));
                }
            }
        }
        found.sort_by_key(|it| (it.0, it.1.abs()));
        for (_, shift, is_opposite, anchor) in found.into_iter().take(MAX_PASSED) {
            let float =
                survey.power(shift) * if is_opposite { -anchor.value } else { anchor.value };
            let format = rounding.format;
            let has_place = anchor.format.min_ulp_exponent() + shift >= format.min_ulp_exponent();
            let is_float = float.within(formula.limits(format).max)
                & (formula.constant(has_place) | float.reaches(rounding.smallest_normal()));
            lemmas.push((anchor.premise & is_float).implies(rounding.stops_at(float)));
        }
    }
    lemmas
}

/// No addend is nearer to a sum than its result is.
pub fn nearest<'f>(survey: &Survey<'_, 'f>) -> Vec<Expr<'f>> {
    let (terms, mut lemmas) = (&survey.problem.terms, Vec::new());
    for rounding in survey.wrong.iter().filter(|_| survey.is_small) {
        if let (Op::FpAdd | Op::FpFma, [_, operands @ ..]) =
            (terms.op(rounding.term), terms.arguments(rounding.term))
        {
            lemmas.extend(operands.iter().map(|it| rounding.beats(survey.floats[it].value)));
        }
    }
    lemmas
}
