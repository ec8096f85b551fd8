//! Evaluating terms in a model: on demand, and with explicit stacks.

use crate::eval::Knowledge;
use crate::watch::Meter;
use crate::{Model, NumberTooLarge, Op, Term, TermMap, Terms, Undefined, Value};
use fpria_real::{Precision, Real};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A definition may call itself for ever.
const MAX_CALLS: u32 = 1_000_000;

/// The results of calls are forgotten once they take about this many machine words.
const MAX_REMEMBERED: u64 = 1 << 23;

type Outcome = Result<Value, Undefined>;

/// The values of one pool's terms in one model. It remembers what it has computed.
pub struct Evaluator<'a> {
    model: &'a Model,
    closed: TermMap<Outcome>,
    /// For each call in progress, the values of the terms that depend on its parameters.
    frames: Vec<TermMap<Outcome>>,
    results: FxHashMap<(Term, Vec<Value>), Outcome>,
    remembered: u64,
    calls: u32,
    meter: Meter,
}

enum Step {
    /// A term, and how many of its arguments have been looked at.
    Evaluate(Term, usize),
    /// The body of this lambda is done, for these arguments.
    Return(Term, Vec<Value>),
}

enum Progress {
    Done(Outcome),
    Needs(Term),
    Calls(Term, Vec<Value>),
}

impl Model {
    /// The exact value of `term`.
    pub fn evaluate(&self, terms: &Terms, term: Term) -> Result<Value, NumberTooLarge> {
        Evaluator::new(self).value(terms, term).map_err(|_| NumberTooLarge)
    }

    /// Whether every assertion is true.
    pub fn satisfies(&self, terms: &Terms, assertions: &[Term]) -> bool {
        let mut evaluator = Evaluator::new(self);
        assertions.iter().all(|&each| evaluator.truth(terms, each) == Some(true))
    }
}

impl Knowledge for (&Evaluator<'_>, &Terms) {
    fn value(&self, term: Term) -> Option<Value> {
        self.0.known(self.1, term)?.as_ref().ok().cloned()
    }

    fn definition(&self, variable: Term) -> Option<Term> {
        self.0.model.definition(variable)
    }

    /// Zero, as for all arguments that the model has chosen nothing for.
    fn unspecified(&self, op: Op, arguments: &[Real], precision: Precision) -> Option<Real> {
        let differs = |(chosen, real): (&Value, &Real)| {
            let order =
                chosen.to_rational().and_then(|it| precision.compare(&Real::Exact(it), real));
            order.is_some_and(|it| it.is_ne())
        };
        let mut choices = self.0.model.choices().filter(|choice| choice.0 == op);
        let is_clear = choices.all(|choice| choice.1.iter().zip(arguments).any(differs));
        (is_clear && !self.0.model.is_partial()).then(|| Real::from(0))
    }
}

impl<'a> Evaluator<'a> {
    /// An evaluator that has computed nothing yet.
    pub fn new(model: &'a Model) -> Self {
        let (closed, frames, results, meter) = Default::default();
        Self { model, closed, frames, results, remembered: 0, calls: 0, meter }
    }

    /// The exact value of `term`. The pool may grow between calls, but must stay the same one.
    pub fn value(&mut self, terms: &Terms, term: Term) -> Result<Value, Undefined> {
        let mut steps = vec![Step::Evaluate(term, 0)];
        while let Some(step) = steps.pop() {
            if terms.is_stopped() {
                self.frames.clear();
                return Err(Undefined::Stopped);
            }
            match step {
                Step::Evaluate(term, _) if self.known(terms, term).is_some() => {}
                Step::Evaluate(term, mut cursor) => match self.advance(terms, term, &mut cursor) {
                    Progress::Done(outcome) => {
                        self.meter.charge(self.effort(terms, term, &outcome), terms.watch());
                        let frame = self.frames.last_mut().filter(|_| terms.is_open(term));
                        frame.unwrap_or(&mut self.closed).insert(term, outcome);
                    }
                    Progress::Needs(part) => {
                        steps.extend([Step::Evaluate(term, cursor), Step::Evaluate(part, 0)]);
                    }
                    Progress::Calls(lambda, key) => {
                        let (parameters, body) = terms.binding(lambda);
                        let bindings = parameters.iter().copied().zip(key.iter().cloned().map(Ok));
                        self.frames.push(bindings.collect());
                        steps.extend([Step::Evaluate(term, cursor), Step::Return(lambda, key)]);
                        steps.push(Step::Evaluate(body, 0));
                    }
                },
                Step::Return(lambda, key) => {
                    let outcome = self.outcome(terms, terms.binding(lambda).1);
                    self.frames.pop();
                    self.remembered += key.iter().chain(&outcome).map(Value::weight).sum::<u64>();
                    if self.remembered > MAX_REMEMBERED {
                        (self.results, self.remembered) = Default::default();
                    }
                    self.results.insert((lambda, key), outcome);
                }
            }
        }
        self.outcome(terms, term)
    }

    /// The truth value of a formula, if it has one that can be computed.
    pub fn truth(&mut self, terms: &Terms, formula: Term) -> Option<bool> {
        self.value(terms, formula).ok()?.as_bool()
    }

    /// A small result may have come from large operands.
    fn effort(&self, terms: &Terms, term: Term, outcome: &Outcome) -> u64 {
        let operand = terms.arguments(term).last().and_then(|&last| self.known(terms, last));
        operand.into_iter().chain([outcome]).flatten().map(Value::bulk).sum::<u64>() + 1
    }

    fn known(&self, terms: &Terms, term: Term) -> Option<&Outcome> {
        self.frames.last().filter(|_| terms.is_open(term)).unwrap_or(&self.closed).get(&term)
    }

    fn outcome(&self, terms: &Terms, term: Term) -> Outcome {
        self.known(terms, term).cloned().unwrap_or(Err(Undefined::Opaque))
    }

    fn same_as(&self, terms: &Terms, term: Term) -> Progress {
        self.known(terms, term).cloned().map_or(Progress::Needs(term), Progress::Done)
    }

    fn advance(&mut self, terms: &Terms, term: Term, cursor: &mut usize) -> Progress {
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        let mut lambda = None;
        match op {
            Op::Bound | Op::Forall | Op::Exists | Op::Lambda | Op::Pattern => {
                return Progress::Done(Err(Undefined::Opaque));
            }
            Op::Variable if self.model.definition(term).is_some() => {
                self.calls += 1;
                return if self.calls > MAX_CALLS {
                    Progress::Done(Err(Undefined::TooLarge))
                } else {
                    self.same_as(terms, self.model.definition(term).unwrap_or(term))
                };
            }
            Op::Ite => {
                return match self.known(terms, arguments[0]) {
                    Some(Ok(Value::Bool(true))) => self.same_as(terms, arguments[1]),
                    Some(Ok(_)) => self.same_as(terms, arguments[2]),
                    _ => self.same_as(terms, arguments[0]),
                };
            }
            Op::Select | Op::Apply => {
                let head = self.model.definition(arguments[0]).unwrap_or(arguments[0]);
                lambda = (terms.op(head) == Op::Lambda && !terms.is_open(head)).then_some(head);
                *cursor = (*cursor).max(lambda.iter().len());
            }
            _ => {}
        }
        // One argument can decide a connective, even if another has no value.
        let deciding = matches!(op, Op::And | Op::Or).then_some(op == Op::Or);
        while let Some(&argument) = arguments.get(*cursor) {
            match self.known(terms, argument) {
                None => return Progress::Needs(argument),
                Some(&Ok(Value::Bool(truth))) if Some(truth) == deciding => {
                    return Progress::Done(Ok(truth.into()));
                }
                Some(_) => *cursor += 1,
            }
        }
        let known = arguments[lambda.iter().len()..].iter().flat_map(|&it| self.known(terms, it));
        let values: SmallVec<[&Value; 4]> = match known.clone().map(Result::as_ref).collect() {
            Ok(values) => values,
            Err(Undefined::Inexact) => {
                let other =
                    known.filter_map(|it| it.as_ref().err()).find(|&&it| it != Undefined::Inexact);
                return Progress::Done(match other {
                    Some(&undefined) => Err(undefined),
                    None => terms.settle(term, &(&*self, terms)),
                });
            }
            Err(&undefined) => return Progress::Done(Err(undefined)),
        };
        let Some(lambda) = lambda else {
            return Progress::Done(self.model.operate(terms, term, &values));
        };
        let call = (lambda, values.into_iter().cloned().collect());
        self.calls += 1;
        match self.results.get(&call) {
            Some(outcome) => Progress::Done(outcome.clone()),
            None if self.calls > MAX_CALLS => Progress::Done(Err(Undefined::TooLarge)),
            None => Progress::Calls(call.0, call.1),
        }
    }
}
