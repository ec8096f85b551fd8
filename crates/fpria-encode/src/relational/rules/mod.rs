//! Finds the facts about floats that a spurious model breaks.

use super::lemmas::{keeps_apart, skips_gap};
use super::{Errors, RelationalEncoding, Rounding};
use crate::formula::Values;
use crate::{Expr, modes};
use fpria_ast::{Model, Op, Sort, Term, TermMap, Value};
use fpria_float::RoundingMode::{self, TowardNegative, TowardPositive};
use fpria_float::{Float, Format, compare_ratios};
use fpria_precision::embed;
use num_rational::BigRational;
use std::collections::BTreeMap;

impl<'f> RelationalEncoding<'f> {
    /// Asserts lemmas that `model` breaks, and returns how many.
    ///
    /// Lemmas that relate terms come first, because each settles a whole region. Those about one
    /// value are the last resort.
    pub fn refine(&self, model: &Model) -> usize {
        let floats = self.floats.values().map(|number| number.value);
        let parts = self
            .roundings
            .iter()
            .chain(&self.wholes)
            .flat_map(|each| [each.exact, each.result].into_iter().chain(each.mode));
        let values =
            self.formula.evaluate(model, floats.chain(parts).chain(self.others.values().copied()));
        let is_bounded = self.errors == Errors::Bounded;
        let wrong: Vec<&Rounding<'f>> =
            self.roundings.iter().filter(|each| is_bounded && !is_correct(each, &values)).collect();
        let kinds: [&dyn Fn() -> Vec<Expr<'f>>; 2] = [
            &|| {
                [
                    self.error_bounds(&wrong),
                    self.anchors(&wrong),
                    self.whole_anchors(&wrong, &values),
                    self.orderings(&self.roundings, &values),
                    self.orderings(&self.wholes, &values),
                    self.distances(&values),
                ]
                .concat()
            },
            &|| [self.brackets(&wrong, &values), self.gaps(&values)].concat(),
        ];
        for lemmas in kinds.into_iter().map(|kind| kind()) {
            let checked = self.formula.evaluate(model, lemmas.iter().copied());
            let broken: Vec<Expr<'f>> =
                lemmas.into_iter().filter(|&lemma| !checked.holds(lemma)).collect();
            broken.iter().for_each(|&lemma| self.formula.assert(lemma));
            if !broken.is_empty() {
                return broken.len();
            }
        }
        0
    }

    fn error_bounds(&self, wrong: &[&Rounding<'f>]) -> Vec<Expr<'f>> {
        wrong.iter().map(|each| each.error_bound(each.rungs()[1])).collect()
    }

    /// The floats that a result may not pass: its operands, their doubles, and whatever it is
    /// compared with.
    fn anchors(&self, wrong: &[&Rounding<'f>]) -> Vec<Expr<'f>> {
        let (formula, terms) = (self.formula, &self.problem.terms);
        let rivals = self.rivals();
        let mut lemmas = Vec::new();
        for rounding in wrong {
            let limits = formula.limits(rounding.format);
            let operands = terms.arguments(rounding.term).iter().map(|&each| (each, [1, -1, 2]));
            let compared =
                rivals.get(&rounding.term).into_iter().flatten().map(|&each| (each, [1, -1, 1]));
            for (anchor, factors) in operands.chain(compared) {
                let Some(format) =
                    terms.sort(anchor).format().filter(|format| format.fits_in(rounding.format))
                else {
                    continue;
                };
                let (value, facts) = (self.floats[&anchor].value, self.facts(anchor));
                let is_small = facts.range.finite_bounds().is_some_and(|(low, high)| {
                    low.exponent().max(high.exponent()) < Some(format.max_exponent())
                });
                for float in factors.map(|factor| formula.integer(factor) * value) {
                    let is_finite =
                        !formula.constant(!is_small).and(|| !float.between(limits.min, limits.max));
                    lemmas.push(is_finite.implies(rounding.stops_at(float)));
                }
            }
        }
        lemmas
    }

    /// The integers and bit-vectors that a result has passed in the model.
    fn whole_anchors(&self, wrong: &[&Rounding<'f>], values: &Values) -> Vec<Expr<'f>> {
        let terms = &self.problem.terms;
        let wholes =
            terms.iter().filter(|&it| matches!(terms.sort(it), Sort::Int | Sort::BitVec(_)));
        let wholes = Vec::from_iter(
            wholes.filter_map(|it| self.others.get(&it)).map(|&it| (it, values.real(it))),
        );
        let mut lemmas = Vec::new();
        for rounding in wrong {
            let ends = [rounding.exact, rounding.result].map(|it| values.real(it));
            let is_passed =
                |value| compare_ratios(&ends[0], value) != compare_ratios(&ends[1], value);
            let passed = wholes.iter().filter(|it| is_passed(&it.1)).map(|it| it.0).take(4);
            let is_signed = matches!(terms.op(rounding.term), Op::FpFromSigned(_));
            lemmas.extend(
                passed
                    .chain(is_signed.then_some(rounding.exact))
                    .map(|it| rounding.stops_at_whole(it)),
            );
        }
        lemmas
    }

    /// For each float, those that it is compared with, seen through `ite`, signs and conversions.
    fn rivals(&self) -> TermMap<Vec<Term>> {
        const MAX_RIVALS: usize = 24;
        let terms = &self.problem.terms;
        let mut rivals: TermMap<Vec<Term>> = TermMap::default();
        for (x, y) in self.comparisons() {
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

    fn comparisons(&self) -> impl Iterator<Item = (Term, Term)> {
        let terms = &self.problem.terms;
        terms.iter().filter_map(move |atom| match (terms.sort(atom), terms.arguments(atom)) {
            (Sort::Bool, &[x, y]) if terms.sort(x).format().is_some() => Some((x, y)),
            _ => None,
        })
    }

    /// Sorts the roundings of each format and mode by exact value. If any two results are in the
    /// wrong order, then so are two neighbours.
    fn orderings(&self, roundings: &[Rounding<'f>], values: &Values) -> Vec<Expr<'f>> {
        let mut groups: BTreeMap<(Format, RoundingMode), Vec<_>> = BTreeMap::new();
        for rounding in roundings.iter().filter(|_| self.errors == Errors::Bounded) {
            let Some(mode) = mode_in(rounding, values) else { continue };
            let (exact, result) = (values.real(rounding.exact), values.real(rounding.result));
            groups
                .entry((rounding.format, mirror(mode)))
                .or_default()
                .push((-&exact, -&result, rounding, true));
            groups
                .entry((rounding.format, mode))
                .or_default()
                .push((exact, result, rounding, false));
        }
        let mut lemmas = Vec::new();
        for group in groups.values_mut() {
            group.sort_by(|left, right| {
                compare_ratios(&left.0, &right.0).then_with(|| compare_ratios(&right.1, &left.1))
            });
            for pair in
                group.windows(2).filter(|pair| compare_ratios(&pair[0].1, &pair[1].1).is_gt())
            {
                let [first, second] = [&pair[0], &pair[1]]
                    .map(|entry| if entry.3 { entry.2.mirrored() } else { entry.2.clone() });
                lemmas.push(first.keeps_order_with(&second));
            }
        }
        lemmas
    }

    /// For compared terms that differ in the model, but round to the same float.
    fn distances(&self, values: &Values) -> Vec<Expr<'f>> {
        let lemma = |(x, y): (Term, Term)| {
            let (format, sides) =
                (self.facts(x).format, [x, y].map(|each| self.floats[&each].value));
            let [left, right] = sides.map(|side| values.real(side));
            let rounded = |value: &BigRational| {
                Value::Real(embed(&Float::from_rational(format, RoundingMode::NearestEven, value)))
            };
            let order = compare_ratios(&left, &right);
            let is_ascending = order.is_lt();
            (order.is_ne() && rounded(&left) == rounded(&right)).then(|| {
                keeps_apart(
                    sides[usize::from(!is_ascending)],
                    sides[usize::from(is_ascending)],
                    format,
                )
            })
        };
        self.comparisons().filter_map(lemma).collect()
    }

    fn brackets(&self, wrong: &[&Rounding<'f>], values: &Values) -> Vec<Expr<'f>> {
        let both_sides = |rounding: &&Rounding<'f>| {
            let (exact, mode) = (values.real(rounding.exact), mode_in(rounding, values));
            [
                rounding.lower_bound_near(&exact, mode),
                rounding.mirrored().lower_bound_near(&-exact, mode.map(mirror)),
            ]
        };
        wrong.iter().flat_map(both_sides).collect()
    }

    /// For variables and results whose values are not floats, or not whole where they must be.
    fn gaps(&self, values: &Values) -> Vec<Expr<'f>> {
        let (formula, terms) = (self.formula, &self.problem.terms);
        let lemma = |term: Term| match (terms.sort(term), terms.op(term)) {
            (_, Op::Constant) => None,
            (Sort::Int | Sort::BitVec(_), _) | (_, Op::FpRoundToIntegral) => {
                let float = self.floats.get(&term).map(|number| (number.value, number.is_nan));
                let (whole, is_nan) =
                    float.or_else(|| Some((*self.others.get(&term)?, formula.constant(false))))?;
                let value = values.real(whole);
                Some(
                    is_nan
                        | whole.at_most(formula.constant(value.floor()))
                        | whole.at_least(formula.constant(value.ceil())),
                )
            }
            (Sort::Float(format), op) if op == Op::Variable || self.errors == Errors::Bounded => {
                let float = self.floats.get(&term)?.value;
                Some(skips_gap(float, format, &values.real(float)))
            }
            _ => None,
        };
        terms.iter().filter_map(lemma).collect()
    }
}

fn mirror(mode: RoundingMode) -> RoundingMode {
    match mode {
        TowardPositive => TowardNegative,
        TowardNegative => TowardPositive,
        symmetric => symmetric,
    }
}

fn mode_in(rounding: &Rounding<'_>, values: &Values) -> Option<RoundingMode> {
    rounding.mode.map(|code| modes::decode(&values.real(code)))
}

/// Whether the model's result is what its mode, or any if that is free, makes of its exact value.
fn is_correct(rounding: &Rounding<'_>, values: &Values) -> bool {
    let (exact, result) = (values.real(rounding.exact), values.real(rounding.result));
    let modes =
        mode_in(rounding, values).map_or([TowardNegative, TowardPositive], |mode| [mode; 2]);
    modes.into_iter().any(|mode| {
        compare_ratios(&embed(&Float::from_rational(rounding.format, mode, &exact)), &result)
            .is_eq()
    })
}
