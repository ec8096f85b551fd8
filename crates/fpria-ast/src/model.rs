//! Models, and evaluating terms in them.

use crate::watch::Meter;
use crate::{BitVec, Op, Sort, Term, TermMap, Terms, Undefined, Value, operate};
use fpria_float::Float;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::sync::Arc;

/// A value grew beyond what the evaluator accepts, or it cannot compute one at all.
/// [`Evaluator::value`](crate::Evaluator::value) tells which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a number has more than two million bits")]
pub struct NumberTooLarge;

/// Values for variables, and for the results that SMT-LIB leaves unspecified.
///
/// A model is always complete: whatever it does not mention has [`Value::default_of`] its sort.
#[derive(Clone, Debug, Default)]
pub struct Model {
    variables: TermMap<Value>,
    definitions: TermMap<Term>,
    /// The defined functions whose calls stay calls.
    by_name: FxHashSet<Term>,
    choices: Arc<FxHashMap<(Op, Vec<Value>), Value>>,
    /// The elements of the declared sorts that do not have endlessly many.
    universes: FxHashMap<Sort, Arc<[Value]>>,
    is_partial: bool,
    unread: FxHashSet<Term>,
    rivals: Vec<[Term; 2]>,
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

    /// The variables that have a value, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (Term, &Value)> {
        self.variables.iter().map(|(&variable, value)| (variable, value))
    }

    /// Gives a variable the meaning of a closed term of the same pool, such as a lambda. That comes
    /// before any value.
    pub fn define(&mut self, variable: Term, definition: Term) {
        self.definitions.insert(variable, definition);
    }

    /// Defines a function that is never put in place of its calls, being recursive or large.
    #[doc(hidden)]
    pub fn define_by_name(&mut self, function: Term, lambda: Term) {
        self.define(function, lambda);
        self.by_name.insert(function);
    }

    /// Whether a function was [defined by name](Model::define_by_name).
    #[doc(hidden)]
    pub fn is_by_name(&self, function: Term) -> bool {
        self.by_name.contains(&function)
    }

    /// Gives a declared sort just these elements. Otherwise it has endlessly many.
    #[doc(hidden)]
    pub fn set_universe(&mut self, sort: Sort, elements: Vec<Value>) {
        self.universes.insert(sort, elements.into());
    }

    /// The elements of a declared sort, if it has been given a universe.
    #[doc(hidden)]
    pub fn universe(&self, sort: Sort) -> Option<&[Value]> {
        self.universes.get(&sort).map(|elements| &elements[..])
    }

    /// Marks this as the part that could be read of another solver's model. Its other unspecified
    /// results and its universes are then not known, and no default stands in for them.
    #[doc(hidden)]
    pub fn mark_partial(&mut self) {
        self.is_partial = true;
    }

    /// Whether the model was [marked as partial](Model::mark_partial).
    #[doc(hidden)]
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// Says that another solver gave this variable a value which could not be read.
    #[doc(hidden)]
    pub fn mark_unread(&mut self, variable: Term) {
        self.variables.remove(&variable);
        self.unread.insert(variable);
    }

    /// Lets defaults stand for the unread variables.
    #[doc(hidden)]
    pub fn forget_unread(&mut self) {
        self.unread.clear();
    }

    /// Gives a variable a value in place of whatever it had.
    #[doc(hidden)]
    pub fn settle(&mut self, variable: Term, value: Value) {
        self.definitions.remove(&variable);
        self.unread.remove(&variable);
        self.set(variable, value);
    }

    /// Whether a variable was [marked as unread](Model::mark_unread).
    #[doc(hidden)]
    pub fn is_unread(&self, variable: Term) -> bool {
        self.unread.contains(&variable)
    }

    /// Pairs of terms that an engine gave different unspecified results for equal arguments. The
    /// model could keep only one of them.
    #[doc(hidden)]
    pub fn rivals(&self) -> &[[Term; 2]] {
        &self.rivals
    }

    pub(crate) fn add_rivals(&mut self, rivals: [Term; 2]) {
        self.rivals.push(rivals);
    }

    /// The choices and the universes without any variable, so for any pool.
    #[doc(hidden)]
    pub fn background(&self) -> Self {
        let (choices, universes) = (self.choices.clone(), self.universes.clone());
        Self { choices, universes, is_partial: self.is_partial, ..Self::default() }
    }

    /// The term that a variable was defined as.
    pub fn definition(&self, variable: Term) -> Option<Term> {
        self.definitions.get(&variable).copied()
    }

    /// Each operator and arguments for which a result was chosen, with that result.
    pub fn choices(&self) -> impl Iterator<Item = (Op, &[Value], &Value)> {
        self.choices.iter().map(|((op, arguments), result)| (*op, &arguments[..], result))
    }

    /// Takes over the values and choices of a model of other variables.
    pub fn merge(&mut self, other: Self) {
        self.variables.extend(other.variables);
        self.definitions.extend(other.definitions);
        self.by_name.extend(other.by_name);
        Arc::make_mut(&mut self.choices).extend(Arc::unwrap_or_clone(other.choices));
        self.universes.extend(other.universes);
        self.is_partial |= other.is_partial;
        self.unread.extend(other.unread);
        self.rivals.extend(other.rivals);
    }

    /// The same model over another pool, without the variables that have no image there.
    pub fn renamed(self, image: impl Fn(Term) -> Option<Term>) -> Self {
        let variables = self.variables.into_iter();
        let definitions = self.definitions.into_iter();
        Self {
            variables: variables.filter_map(|(own, value)| Some((image(own)?, value))).collect(),
            definitions: definitions.filter_map(|(own, it)| image(own).zip(image(it))).collect(),
            by_name: self.by_name.into_iter().filter_map(&image).collect(),
            unread: self.unread.into_iter().filter_map(&image).collect(),
            rivals: Vec::new(),
            ..self
        }
    }

    /// Chooses the result of `op` on `arguments`, in case it is unspecified.
    pub fn choose(&mut self, op: Op, arguments: Vec<Value>, result: Value) {
        let is_allowed = match (op, &arguments[..], &result) {
            (Op::FpMin | Op::FpMax, ..) => arguments.contains(&result),
            (Op::FpToBits, [Value::Float(nan)], Value::BitVec(bits)) => {
                Float::from_bits(nan.format(), bits.bits()).is_nan()
            }
            _ => true,
        };
        if is_allowed {
            Arc::make_mut(&mut self.choices).insert((op, arguments), result);
        }
    }

    /// The exact values of the roots and of every term below them, but for those that are
    /// [inexact](Undefined::Inexact).
    pub fn evaluate_all(
        &self,
        terms: &Terms,
        roots: &[Term],
    ) -> Result<TermMap<Value>, NumberTooLarge> {
        let order = terms.reachable(roots);
        let mut values = TermMap::with_capacity_and_hasher(order.len(), Default::default());
        let mut meter = Meter::default();
        for term in order {
            let value = match self.step(terms, term, &values) {
                Err(Undefined::Inexact) => continue,
                outcome => outcome.map_err(|_| NumberTooLarge)?,
            };
            meter.charge(value.bulk(), terms.watch());
            if terms.is_stopped() {
                return Err(NumberTooLarge);
            }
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
        self.step(terms, term, known).map_err(|_| NumberTooLarge)
    }

    fn step(&self, terms: &Terms, term: Term, known: &TermMap<Value>) -> Result<Value, Undefined> {
        let rational = |it: Term| known.get(&it).filter(|_| !terms.may_be_irrational(it));
        let arguments = terms.arguments(term);
        if terms.sort(term) != Sort::Real && arguments.iter().any(|&it| terms.may_be_irrational(it))
        {
            let settled = terms.settle(term, &|it| rational(it).cloned());
            if settled != Err(Undefined::Inexact) {
                return settled;
            }
        }
        let values: Option<SmallVec<[&Value; 4]>> =
            arguments.iter().map(|it| known.get(it)).collect();
        self.operate(terms, term, &values.ok_or(Undefined::Inexact)?)
    }

    pub(crate) fn operate(
        &self,
        terms: &Terms,
        term: Term,
        arguments: &[&Value],
    ) -> Result<Value, Undefined> {
        let (op, sort) = (terms.op(term), terms.sort(term));
        let chosen = match op {
            Op::Constant => terms.value(term),
            Op::Variable if self.definition(term).is_some() => return Err(Undefined::Opaque),
            Op::Variable if self.is_unread(term) => return Err(Undefined::Unread),
            Op::Variable => self.get(term),
            _ if self.misjudges(op, arguments) => return Err(Undefined::Opaque),
            _ => match operate(op, arguments) {
                Err(Undefined::Unspecified) => {
                    match self.choices.get(&(op, arguments.iter().copied().cloned().collect())) {
                        None if self.is_partial => return Err(Undefined::Unread),
                        chosen => chosen,
                    }
                }
                result => return result,
            },
        };
        let chosen = chosen.filter(|value| value.sort() == sort);
        Ok(chosen.cloned().unwrap_or_else(|| Self::default_result(terms, term)))
    }

    /// Tables are compared as if a declared sort had no end of elements, which it may have here.
    fn misjudges(&self, op: Op, arguments: &[&Value]) -> bool {
        let compared = match (op, arguments) {
            _ if self.universes.is_empty() && !self.is_partial => return false,
            (Op::Eq, [left, right]) if left != right => arguments,
            (Op::Select | Op::Apply, [_, key @ ..]) => key,
            (Op::Store, [_, key @ .., _]) => key,
            _ => return false,
        };
        compared.iter().any(|it| !it.sort().is_scalar() && it.sort().has_elastic_index())
    }

    /// The value of a variable or an unspecified result about which a model says nothing.
    pub fn default_result(terms: &Terms, term: Term) -> Value {
        match terms.arguments(term).first().and_then(|&first| terms.sort(first).format()) {
            Some(format) if terms.op(term) == Op::FpToBits => {
                Value::BitVec(BitVec::new(format.width(), Float::nan(format).to_bits()))
            }
            _ => Value::default_of(terms.sort(term)),
        }
    }
}

impl FromIterator<(Term, Value)> for Model {
    fn from_iter<I: IntoIterator<Item = (Term, Value)>>(variables: I) -> Self {
        Self { variables: variables.into_iter().collect(), ..Self::default() }
    }
}
