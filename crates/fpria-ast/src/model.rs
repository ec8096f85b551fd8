//! Models, and evaluating terms in them.

use crate::{Op, Term, TermMap, Terms, Undefined, Value, operate};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// An integer or real grew beyond what the evaluator accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a number has more than two million bits")]
pub struct NumberTooLarge;

/// Values for variables, and for the results that SMT-LIB leaves unspecified.
///
/// A model is always complete: whatever it does not mention has [`Value::default_of`] its sort.
#[derive(Clone, Debug, Default)]
pub struct Model {
    variables: TermMap<Value>,
    choices: FxHashMap<(Op, Vec<Value>), Value>,
}

impl Model {
    /// Gives a variable a value. One of the wrong sort is ignored when evaluating.
    pub fn set(&mut self, variable: Term, value: Value) {
        self.variables.insert(variable, value);
    }

    /// The value that was set for a variable.
    pub fn get(&self, variable: Term) -> Option<&Value> {
        self.variables.get(&variable)
    }

    /// Chooses the result of `op` on `arguments`, in case it is unspecified.
    pub fn choose(&mut self, op: Op, arguments: Vec<Value>, result: Value) {
        // `fp.min` and `fp.max` may only choose between the zeros.
        if !matches!(op, Op::FpMin | Op::FpMax) || arguments.contains(&result) {
            self.choices.insert((op, arguments), result);
        }
    }

    /// The exact value of `term`.
    pub fn evaluate(&self, terms: &Terms, term: Term) -> Result<Value, NumberTooLarge> {
        self.evaluate_all(terms, &[term])?.remove(&term).ok_or(NumberTooLarge)
    }

    /// Whether every assertion is true.
    pub fn satisfies(&self, terms: &Terms, assertions: &[Term]) -> bool {
        self.evaluate_all(terms, assertions)
            .is_ok_and(|values| assertions.iter().all(|each| values[each] == Value::Bool(true)))
    }

    /// The exact values of the roots and of every term below them.
    pub fn evaluate_all(
        &self,
        terms: &Terms,
        roots: &[Term],
    ) -> Result<TermMap<Value>, NumberTooLarge> {
        let order = terms.reachable(roots);
        let mut values = TermMap::with_capacity_and_hasher(order.len(), Default::default());
        for term in order {
            let value = self.evaluate_step(terms, term, &values)?;
            values.insert(term, value);
        }
        Ok(values)
    }

    /// The value of `term`, given the values of its arguments.
    pub fn evaluate_step(
        &self,
        terms: &Terms,
        term: Term,
        known: &TermMap<Value>,
    ) -> Result<Value, NumberTooLarge> {
        let (op, sort) = (terms.op(term), terms.sort(term));
        let chosen = match op {
            Op::Constant => terms.value(term),
            Op::Variable => self.get(term),
            _ => {
                let arguments: SmallVec<[&Value; 4]> =
                    terms.arguments(term).iter().filter_map(|each| known.get(each)).collect();
                match operate(op, &arguments) {
                    Err(Undefined::Unspecified) => {
                        self.choices.get(&(op, arguments.into_iter().cloned().collect()))
                    }
                    result => return result.map_err(|_| NumberTooLarge),
                }
            }
        };
        Ok(chosen
            .filter(|value| value.sort() == sort)
            .cloned()
            .unwrap_or_else(|| Value::default_of(sort)))
    }
}

impl FromIterator<(Term, Value)> for Model {
    fn from_iter<I: IntoIterator<Item = (Term, Value)>>(variables: I) -> Self {
        Self { variables: variables.into_iter().collect(), choices: FxHashMap::default() }
    }
}
