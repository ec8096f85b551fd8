//! From a model of the reals to floats.

use super::RelationalEncoding;
use crate::formula::Values;
use crate::modes;
use fpria_ast::{BitVec, Model, Op, Sort, Term, TermMap, Value};
use fpria_float::Float;
use fpria_float::RoundingMode::{NearestEven, TowardNegative, TowardPositive};

impl RelationalEncoding<'_> {
    /// Rounds a model of the formula, and gives each free rounding mode the value that keeps its
    /// operation nearest to that model. The result is only a guess.
    pub fn candidate(&self, model: &Model) -> Model {
        let terms = &self.problem.terms;
        let floats =
            self.floats.values().flat_map(|each| [each.value, each.is_nan, each.zero_is_negative]);
        let values = self.formula.evaluate(model, floats.chain(self.others.values().copied()));
        let mut candidate: Model = self
            .problem
            .variables()
            .filter_map(|each| Some((each, self.rounded(each, &values)?)))
            .collect();

        let mut known = TermMap::default();
        for term in terms.iter() {
            let free_mode = terms
                .arguments(term)
                .first()
                .filter(|&mode| terms.op(term).takes_mode() && !self.others.contains_key(mode));
            if let (Some(&mode), Some(Value::Float(wanted))) =
                (free_mode, free_mode.and_then(|_| self.rounded(term, &values)))
            {
                let distance = |choice: &Value| {
                    known.insert(mode, choice.clone());
                    let result = candidate.evaluate_step(terms, term, &known).ok()?;
                    Some((result.as_float()?.ordinal() - wanted.ordinal()).into_parts().1)
                };
                let best = [NearestEven, TowardNegative, TowardPositive]
                    .map(Value::Mode)
                    .into_iter()
                    .min_by_key(distance);
                let best = best.unwrap_or(Value::Mode(NearestEven));
                known.insert(mode, best.clone());
                candidate.set(mode, best);
            }
            let Ok(value) = candidate.evaluate_step(terms, term, &known) else { break };
            known.insert(term, value);
        }
        candidate
    }

    /// The value of `term`'s sort that is nearest to the model's.
    fn rounded(&self, term: Term, values: &Values) -> Option<Value> {
        let terms = &self.problem.terms;
        if let (Sort::Float(format), Some(number)) = (terms.sort(term), self.floats.get(&term)) {
            return Some(Value::Float(
                match Float::from_rational(format, NearestEven, &values.real(number.value)) {
                    _ if values.holds(number.is_nan) => Float::nan(format),
                    zero if zero.is_zero() => {
                        Float::zero(format, values.holds(number.zero_is_negative))
                    }
                    other => other,
                },
            ));
        }
        let expr = *self.others.get(&term).filter(|_| terms.op(term) == Op::Variable)?;
        Some(match terms.sort(term) {
            Sort::Bool => values.holds(expr).into(),
            Sort::Mode => modes::decode(&values.real(expr)).into(),
            Sort::Int => Value::Int(values.real(expr).round().to_integer()),
            Sort::BitVec(width) => {
                Value::BitVec(BitVec::new(width, values.real(expr).round().to_integer()))
            }
            _ => values.real(expr).into(),
        })
    }
}
