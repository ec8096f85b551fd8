//! What the rules see of a model.

use crate::formula::Values;
use crate::relational::places::Places;
use crate::relational::{Errors, RelationalEncoding, Rounding};
use crate::{Expr, modes};
use fpria_ast::{Model, Op, Sort, Term};
use fpria_float::RoundingMode::{self, TowardNegative, TowardPositive};
use fpria_float::{Float, compare_ratios};
use fpria_precision::embed;
use num_rational::BigRational;
use std::ops::Deref;

pub struct Survey<'e, 'f> {
    encoding: &'e RelationalEncoding<'f>,
    pub model: &'e Model,
    values: Values,
    /// The roundings whose results the model gets wrong.
    pub wrong: Vec<&'e Rounding<'f>>,
}

impl<'f> Deref for Survey<'_, 'f> {
    type Target = RelationalEncoding<'f>;

    fn deref(&self) -> &Self::Target {
        self.encoding
    }
}

impl<'e, 'f> Survey<'e, 'f> {
    pub fn new(encoding: &'e RelationalEncoding<'f>, model: &'e Model) -> Self {
        let RelationalEncoding { floats, others, roundings, wholes, places, casts, .. } = encoding;
        let mut roots = Vec::from_iter(floats.values().map(|number| number.value));
        for rounding in roundings.iter().chain(wholes) {
            roots.extend([rounding.exact, rounding.result].into_iter().chain(rounding.mode));
        }
        roots.extend(others.values().chain(&encoding.quotients));
        roots.extend(casts.iter().flat_map(|cast| [cast.exponent, cast.fraction]));
        roots.extend(
            encoding.products.iter().flat_map(|it| [it.factors[0], it.factors[1], it.whole]),
        );
        if let Some(Places { all, ulps, .. }) = places {
            roots.extend(all.iter().flat_map(|it| [it.value, it.lowest]));
            roots.extend(ulps.values());
        }
        let values = encoding.formula.evaluate(model, roots);
        let mut survey = Self { encoding, model, values, wrong: Vec::new() };
        let is_wrong =
            |it: &&Rounding<'f>| encoding.errors == Errors::Bounded && !survey.is_correct(it);
        survey.wrong = roundings.iter().filter(is_wrong).collect();
        survey
    }

    /// The value of a term, a rounding's part or a place.
    pub fn real(&self, expr: Expr<'f>) -> BigRational {
        self.values.real(expr)
    }

    pub fn mode(&self, rounding: &Rounding<'f>) -> Option<RoundingMode> {
        rounding.mode.map(|code| modes::decode(&self.real(code)))
    }

    /// Whether the result is what the mode, or any if that is free, makes of the exact value.
    fn is_correct(&self, rounding: &Rounding<'f>) -> bool {
        let (exact, result) = (self.real(rounding.exact), self.real(rounding.result));
        let modes = self.mode(rounding).map_or([TowardNegative, TowardPositive], |mode| [mode; 2]);
        let rounded = |mode| embed(&Float::from_rational(rounding.format, mode, &exact));
        modes.into_iter().any(|mode| compare_ratios(&rounded(mode), &result).is_eq())
    }

    /// The rounded sums of a small problem, with their addends.
    pub fn sums(&self) -> impl Iterator<Item = (&Rounding<'f>, [Expr<'f>; 2])> {
        let terms = &self.problem.terms;
        let sums =
            self.roundings.iter().filter(|it| self.is_small && terms.op(it.term) == Op::FpAdd);
        sums.map(|it| (it, [1, 2].map(|place| self.floats[&terms.arguments(it.term)[place]].value)))
    }

    /// The pairs of floats that are compared.
    pub fn comparisons(&self) -> impl Iterator<Item = (Term, Term)> {
        let terms = &self.problem.terms;
        terms.iter().filter_map(move |atom| match (terms.sort(atom), terms.arguments(atom)) {
            (Sort::Bool, &[x, y]) if terms.sort(x).format().is_some() => Some((x, y)),
            _ => None,
        })
    }
}
