//! The facts about floats that a spurious model may break.
//!
//! [`RULES`] is the only way to a lemma, and `tests.rs` walks it. A rule looks at the model only to
//! choose its lemmas: each holds whatever the model was.

mod anchors;
mod bits;
mod lemmas;
mod local;
mod order;
mod products;
mod spacing;
mod survey;
mod ulps;

use super::RelationalEncoding;
use crate::Expr;
use fpria_ast::Model;
use survey::Survey;

struct Rule {
    name: &'static str,
    lemmas: for<'f> fn(&Survey<'_, 'f>) -> Vec<Expr<'f>>,
}

const fn rule(name: &'static str, lemmas: for<'f> fn(&Survey<'_, 'f>) -> Vec<Expr<'f>>) -> Rule {
    Rule { name, lemmas }
}

/// In stages. One is only used once the model keeps to those before it, whose lemmas are cheaper or
/// settle more.
const RULES: &[&[Rule]] = &[
    &[
        rule("error bound", local::error_bounds),
        rule("overflow", local::overflows),
        rule("anchor", anchors::nearby),
        rule("whole anchor", anchors::wholes),
        rule("order", order::roundings),
        rule("order of wholes", order::wholes),
        rule("distance", spacing::compared),
        rule("sign of a product", products::signs),
        rule("threshold", bits::thresholds),
    ],
    &[
        rule("any anchor", anchors::passed),
        rule("residual", anchors::residuals),
        rule("rest of a sum", anchors::rests),
        rule("cancellation", anchors::cancellations),
        rule("short result", ulps::short_results),
        rule("scaled order", order::scaled),
        rule("size of a product", products::sizes),
        rule("root of a product", products::roots),
        rule("whole neighbour", anchors::neighbours),
        rule("limit", local::limits),
    ],
    &[
        rule("near products", products::near_sizes),
        rule("error beside the result", local::result_bounds),
    ],
    &[rule("product", products::definitions)],
    &[
        rule("places", ulps::definitions),
        rule("half an ulp", ulps::errors),
        rule("end of a binade", bits::fractions),
        rule("exponent fields", bits::exponents),
        rule("powers of two", spacing::powers),
    ],
    &[
        rule("exactness", ulps::exactness),
        rule("lowest bit of a sum", ulps::sums),
        rule("lowest bit of a product", ulps::products),
        rule("whole result", ulps::wholes),
        rule("nearest", anchors::nearest),
        rule("lattice", spacing::lattice),
    ],
    &[
        rule("bracket", local::brackets),
        rule("gap", local::gaps),
        rule("binade", spacing::binades),
        rule("bit pattern", bits::patterns),
    ],
];

/// The stages before that of the places.
const ROUGH_STAGES: usize = 4;

impl RelationalEncoding<'_> {
    /// Asserts lemmas that `model` breaks, and returns how many.
    pub fn refine(&self, model: &Model) -> usize {
        self.refine_by(RULES, model)
    }

    /// Like [`RelationalEncoding::refine`], but without the rules about the last place.
    #[doc(hidden)]
    pub fn refine_roughly(&self, model: &Model) -> usize {
        self.refine_by(&RULES[..ROUGH_STAGES], model)
    }

    fn refine_by(&self, stages: &[&[Rule]], model: &Model) -> usize {
        let survey = Survey::new(self, model);
        for stage in stages {
            let lemmas = Vec::from_iter(stage.iter().map(|rule| (rule.lemmas)(&survey)));
            let (values, mut count) = (self.formula.evaluate(model, lemmas.concat()), 0);
            for (rule, mut lemmas) in stage.iter().zip(lemmas) {
                // A model may break what it was told, if that is not linear.
                lemmas
                    .retain(|&it| !values.holds(it) && self.stated.borrow_mut().insert(it.term()));
                if !lemmas.is_empty() {
                    tracing::debug!(rule = rule.name, lemmas = lemmas.len(), "broken");
                }
                count += lemmas.len();
                lemmas.into_iter().for_each(|lemma| self.formula.assert(lemma));
            }
            if count > 0 {
                return count;
            }
        }
        0
    }
}

#[cfg(test)]
mod tests;
