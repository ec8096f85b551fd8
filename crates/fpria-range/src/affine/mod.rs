//! Affine forms with rounding-error terms. Unlike plain bounds they know that two uses of a term
//! are the same number, so there is no wrapping effect.
//!
//! A term has a form only if it is finite in every model.

mod condense;
mod curve;
mod form;
mod functions;
mod offset;
mod operations;
mod system;

use crate::{Choices, Conflict, Enclosure, FloatRange, Range, Ranges};
use curve::Degree;
use form::Form;
pub use form::inflate;
use fpria_ast::{Op, Sort, Term};
use fpria_float::{Carrier, Format};
pub use offset::Offset;
use operations::Operand;
use std::rc::Rc;
pub use system::Relaxation;
use system::System;

/// The forms and their operations, for the bounds on round-off.
pub mod forms {
    pub use super::condense::condense;
    pub use super::curve::{Degree, FIRST_PLAIN, symbol};
    pub use super::form::{Form, inflate};
    pub use super::functions::call;
    pub use super::operations::{Operand, maximum, product, quotient, root, square};
}

/// A bound on the memory of the forms that are alive at once, in coefficients.
const MAX_ALIVE: usize = 2_000_000;

/// A bound on terms times symbols, without which time is quadratic in the length of a chain.
const MAX_WORK: usize = 100_000_000;

impl<C: Carrier> Ranges<'_, C> {
    /// Narrows the ranges by affine forms, and looks for a linear contradiction among the decided
    /// comparisons. Once `stop`, which is asked now and then, says so, the rest is left undone.
    pub fn relax(&mut self, stop: &dyn Fn() -> bool) -> Result<Relaxation, Conflict> {
        self.relax_over(Vec::new(), stop)
    }

    /// Like [`Ranges::relax`], but if there are few inputs, the forms keep their higher powers too.
    #[doc(hidden)]
    pub fn relax_closely(&mut self, stop: &dyn Fn() -> bool) -> Result<Relaxation, Conflict> {
        let terms = self.terms();
        let is_input = |&term: &Term| {
            let is_real = |it: Term| terms.sort(it) == Sort::Real;
            let is_leaf = !terms
                .arguments(term)
                .iter()
                .any(|&it| is_real(it) || terms.sort(it).format().is_some());
            let Enclosure { low, high } = self.get(term).number();
            is_leaf
                && (self.float(term).finite_bounds().is_some_and(|it| it.0.order(&it.1).is_ne())
                    || (is_real(term)
                        && terms.value(term).is_none()
                        && low < high
                        && (high - low).is_finite()))
        };
        let inputs = Vec::from_iter(terms.iter().filter(is_input).take(curve::MAX_INPUTS + 1));
        self.relax_over(if inputs.len() <= curve::MAX_INPUTS { inputs } else { Vec::new() }, stop)
    }

    fn relax_over(
        &mut self,
        inputs: Vec<Term>,
        stop: &dyn Fn() -> bool,
    ) -> Result<Relaxation, Conflict> {
        let (terms, degree) = (self.terms(), Degree::for_inputs(inputs.len()));
        let (forms, system) = (vec![None; terms.len()], System::default());
        let mut pass = Pass { forms, system, inputs, degree, ranges: self };
        let mut alive = 0;
        for term in terms.iter() {
            if term.index() % 64 == 63 && stop() {
                return self.propagate().map(|()| Relaxation::default());
            }
            match terms.sort(term) {
                Sort::Bool => pass.compare(term)?,
                Sort::Float(format) => {
                    pass.forms[term.index()] = pass.float(term, format, alive < MAX_ALIVE)?
                }
                Sort::Int | Sort::Real => {
                    pass.forms[term.index()] = pass.number(term, alive < MAX_ALIVE)?
                }
                _ => {}
            }
            alive += pass.forms[term.index()].as_ref().map_or(0, |form| form.noise.len());
            for argument in terms
                .arguments(term)
                .iter()
                .filter(|&&each| pass.ranges.parents(each).last() == Some(&term))
            {
                alive -= pass.forms[argument.index()].take().map_or(0, |form| form.noise.len());
            }
        }
        let relaxation = pass.system.solve()?;
        self.propagate()?;
        Ok(relaxation)
    }
}

struct Pass<'r, 'a, C> {
    ranges: &'r mut Ranges<'a, C>,
    forms: Vec<Option<Rc<Form>>>,
    system: System,
    /// The terms whose powers have symbols, and up to which degree.
    inputs: Vec<Term>,
    degree: Option<Degree>,
}

/// The largest rounding error of a result of at most this magnitude.
fn rounding_error(format: Format, modes: Choices, magnitude: f64) -> f64 {
    let exponent = (magnitude.to_bits() >> 52) as i64 - 1023;
    let ulp_exponent =
        format.ulp_exponent(exponent) - i64::from(modes.modes().all(|mode| mode.is_nearest()));
    f64::from_bits(((ulp_exponent.max(-1022) + 1023) as u64) << 52)
}

impl<C: Carrier> Pass<'_, '_, C> {
    fn operand(&self, term: Term) -> Option<Operand<'_>> {
        let bounds = match self.ranges.get(term) {
            Range::Float(range) => Enclosure::around(range),
            other => other.number(),
        };
        Some(Operand { form: self.forms[term.index()].as_ref()?, bounds, degree: self.degree })
    }

    fn float(
        &mut self,
        term: Term,
        format: Format,
        has_room: bool,
    ) -> Result<Option<Rc<Form>>, Conflict> {
        let derived = if has_room { self.derive(term, format) } else { None };
        if let Some(bounds) = derived.as_ref().and_then(|form| form.bounds()) {
            self.ranges
                .assume(term, &Range::Float(FloatRange::within(format, bounds.low, bounds.high)))?;
        }
        let range = self.ranges.float(term);
        let plain = range
            .finite_bounds()
            .map(|_| Form::covering(Enclosure::around(&range)))
            .filter(|form| form.bounds().is_some());
        Ok(plain.map(|plain| self.settle(term, derived, plain)))
    }

    fn number(&mut self, term: Term, has_room: bool) -> Result<Option<Rc<Form>>, Conflict> {
        let derived = if has_room { self.derive_number(term) } else { None };
        if let Some(bounds) = derived.as_ref().and_then(|form| form.bounds()) {
            self.ranges.assume(term, &Range::Number(bounds))?;
        }
        let plain = Form::covering(self.ranges.get(term).number());
        Ok(plain.bounds().map(|_| self.settle(term, derived, plain)))
    }

    /// The better of a term's derived form and the plain one of its range, with its own symbol.
    fn settle(&mut self, term: Term, derived: Option<Rc<Form>>, plain: Form) -> Rc<Form> {
        let input = self.inputs.iter().position(|&it| it == term).filter(|_| derived.is_none());
        let symbol = input.map_or(curve::FIRST_PLAIN + term.index(), curve::symbol);
        if self.ranges.terms().op(term) == Op::Variable {
            self.system.variables.insert(symbol, (term, plain.centre, plain.slack));
        }
        // A tangent that misses by more than the whole range is worse than no correlation at all.
        let mut form =
            derived.filter(|form| form.slack < plain.slack).unwrap_or_else(|| Rc::new(plain));
        if form.slack != 0.0 {
            form = Rc::new(
                Rc::unwrap_or_clone(form).sealed(symbol, (MAX_WORK / self.forms.len()).max(32)),
            );
        }
        form
    }

    fn choice(&self, condition: Term, branches: [Term; 2]) -> Option<Rc<Form>> {
        let [then, otherwise] = branches.map(|branch| self.forms[branch.index()].as_ref());
        match self.ranges.get(condition).decided() {
            Some(truth) => if truth { then } else { otherwise }.cloned(),
            None => Some(Rc::new(Form::join(then?, otherwise?))),
        }
    }

    /// The form of an integer or a real from those of its arguments.
    fn derive_number(&self, term: Term) -> Option<Rc<Form>> {
        let (terms, operand) = (self.ranges.terms(), |term| self.operand(term));
        let sum =
            |x, sign, y| Some(Form::combine(1.0, operand(x)?.form, sign, operand(y)?.form, 0.0));
        Some(Rc::new(match (terms.op(term), terms.arguments(term)) {
            (Op::FpToReal | Op::ToReal, &[x, ..]) => return self.forms[x.index()].clone(),
            (Op::Ite, &[condition, then, otherwise]) => {
                return self.choice(condition, [then, otherwise]);
            }
            (Op::Abs, &[x]) if operand(x)?.bounds.low >= 0.0 => {
                return self.forms[x.index()].clone();
            }
            (Op::Abs, &[x]) if operand(x)?.bounds.high <= 0.0 => operand(x)?.form.negated(),
            (Op::Neg, &[x]) => operand(x)?.form.negated(),
            (Op::Add, &[x, y]) => sum(x, 1.0, y)?,
            (Op::Sub, &[x, y]) => sum(x, -1.0, y)?,
            (Op::Mul, &[x, y]) if x == y => operations::square(operand(x)?),
            (Op::Mul, &[x, y]) => operations::product(operand(x)?, operand(y)?),
            (Op::Div, &[x, y, ..]) => operations::quotient(operand(x)?, operand(y)?)?,
            (Op::Real(function), arguments) => {
                let operands = arguments.iter().take(function.arity()).map(|&it| operand(it));
                functions::call(function, &operands.collect::<Option<Vec<_>>>()?)?
            }
            _ => return None,
        }))
    }

    /// The form of `term` from those of its arguments.
    fn derive(&self, term: Term, format: Format) -> Option<Rc<Form>> {
        let terms = self.ranges.terms();
        let (arguments, operand) = (terms.arguments(term), |term| self.operand(term));
        let same_as = |term: Term| self.forms[term.index()].clone();
        let exact = match (terms.op(term), arguments) {
            (Op::FpNeg, &[x]) => return Some(Rc::new(operand(x)?.form.negated())),
            (Op::FpAbs, &[x]) if operand(x)?.bounds.low >= 0.0 => return same_as(x),
            (Op::FpAbs, &[x]) if operand(x)?.bounds.high <= 0.0 => {
                return Some(Rc::new(operand(x)?.form.negated()));
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                return self.choice(condition, [then, otherwise]);
            }
            (Op::FpFromFloat(_), &[_, x]) if terms.sort(x).format()?.fits_in(format) => {
                return same_as(x);
            }
            (Op::FpFromFloat(_) | Op::FpFromReal(_), &[_, x]) => operand(x)?.form.clone(),
            (Op::FpAdd, &[_, x, y]) => {
                Form::combine(1.0, operand(x)?.form, 1.0, operand(y)?.form, 0.0)
            }
            (Op::FpMul, &[_, x, y]) if x == y => operations::square(operand(x)?),
            (Op::FpMul, &[_, x, y]) => operations::product(operand(x)?, operand(y)?),
            (Op::FpFma, &[_, x, y, z]) => Form::combine(
                1.0,
                &operations::product(operand(x)?, operand(y)?),
                1.0,
                operand(z)?.form,
                0.0,
            ),
            (Op::FpDiv, &[_, x, y]) => operations::quotient(operand(x)?, operand(y)?)?,
            (Op::FpSqrt, &[_, x]) => operations::root(operand(x)?)?,
            (Op::FpRoundToIntegral, &[_, x]) => operand(x)?.form.clone().widened(1.0),
            _ => return None,
        };
        let magnitude = |bounds: Enclosure| bounds.high.max(-bounds.low);
        let by_form = magnitude(exact.bounds()?);
        let by_range = magnitude(Enclosure::around(&self.ranges.float(term)));
        // Rounding is monotone, so a result below the largest float was not an overflow, and the
        // exact value was in no higher binade.
        let largest = magnitude(Enclosure::around(&FloatRange::<C>::finite(format))).next_down();
        let size = Some(by_form.min(by_range)).filter(|&size| size < largest)?;
        Some(Rc::new(exact.widened(rounding_error(
            format,
            self.ranges.get(arguments[0]).choices(),
            size,
        ))))
    }

    /// Decides a comparison by the difference of its sides, or else adds it to the system.
    fn compare(&mut self, atom: Term) -> Result<(), Conflict> {
        let terms = self.ranges.terms();
        let (op @ (Op::FpLeq | Op::FpLt | Op::FpEq | Op::Eq | Op::Leq | Op::Lt), &[left, right]) =
            (terms.op(atom), terms.arguments(atom))
        else {
            return Ok(());
        };
        let (Some(x), Some(y)) = (&self.forms[left.index()], &self.forms[right.index()]) else {
            return Ok(());
        };
        // The box itself already says all that a bound on a variable does.
        if [left, right].iter().all(|&side| terms.arguments(side).is_empty())
            && (x.noise.is_empty() || y.noise.is_empty())
        {
            return Ok(());
        }
        let difference = Form::combine(1.0, x, -1.0, y, 0.0);
        let Some(bounds) = difference.bounds() else { return Ok(()) };
        let is_order = !matches!(op, Op::FpEq | Op::Eq);
        if bounds.low > 0.0 || bounds.high < 0.0 {
            return self.ranges.assume(atom, &Range::truth(is_order && bounds.high < 0.0));
        }
        match (self.ranges.get(atom).decided(), is_order) {
            (Some(true), true) => self.system.require_not_positive(difference),
            (Some(false), true) => self.system.require_not_positive(difference.negated()),
            (Some(true), false) => {
                self.system.require_not_positive(difference.negated());
                self.system.require_not_positive(difference);
            }
            _ => {}
        }
        Ok(())
    }
}
