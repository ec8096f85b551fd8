//! One way through a transition's branches, on which every term is affine.

use super::fit::Fit;
use super::linear::{Linear, radius, rounding_error, size};
use crate::numbers::{Span, is_numeric};
use fpria_ast::{Class, Op, Term, TermMap, Terms};
use fpria_search::Cell;

/// Terms are taken apart by recursion.
const MAX_DEPTH: usize = 400;

/// Each uncertain gain doubles the paths, so any after these are fitted.
const MAX_GAINS: usize = 4;

/// The solver has to split a product's box to see that it holds, and needs this much room to stop.
const GAIN_ROOM: f64 = 0.02;

/// A transition, as far as it matters.
pub struct Outline<'a> {
    pub state: &'a [Term],
    pub guard: &'a [Term],
    pub next: &'a [Term],
    /// For every numeric variable, finite ends.
    pub spans: &'a TermMap<Span>,
}

#[derive(Clone)]
struct Quantity {
    form: Linear,
    /// It may be narrower than the form's own.
    span: Span,
}

pub struct Path<'a> {
    terms: &'a Terms,
    outline: &'a Outline<'a>,
    fits: &'a mut TermMap<Option<Fit>>,
    /// The branch at each fork, and how many forks have been met. At a new one it is `true`.
    pub decisions: Vec<bool>,
    used: usize,
    depth: usize,
    pub spans: Vec<Span>,
    quantities: TermMap<Option<Quantity>>,
    truths: TermMap<bool>,
    pub guards: Vec<Linear>,
    pub inputs: Vec<(Term, usize)>,
    /// How many more uncertain factors may be taken at their two ends.
    gains_left: usize,
}

impl<'a> Path<'a> {
    pub fn new(
        terms: &'a Terms,
        outline: &'a Outline,
        fits: &'a mut TermMap<Option<Fit>>,
        decisions: Vec<bool>,
    ) -> Self {
        let (quantities, truths, guards, inputs, used, depth) = Default::default();
        let (spans, gains_left) =
            (outline.state.iter().map(|it| outline.spans[it]).collect(), MAX_GAINS);
        Self {
            terms,
            outline,
            fits,
            decisions,
            used,
            depth,
            spans,
            quantities,
            truths,
            guards,
            inputs,
            gains_left,
        }
    }

    /// A term's value on this path, if it has a model.
    pub fn form(&mut self, term: Term) -> Option<Linear> {
        Some(self.quantity(term)?.form)
    }

    fn fork(&mut self) -> bool {
        self.used += 1;
        self.decisions.resize(self.decisions.len().max(self.used), true);
        self.decisions[self.used - 1]
    }

    /// A formula's truth value on this path.
    pub fn truth(&mut self, formula: Term) -> bool {
        if let Some(&known) = self.truths.get(&formula) {
            return known;
        }
        self.depth += 1;
        let decided = (self.depth < MAX_DEPTH).then(|| self.decide(formula)).flatten();
        let truth = decided.unwrap_or_else(|| self.fork());
        self.depth -= 1;
        self.truths.insert(formula, truth);
        truth
    }

    /// `None` if nothing can be said of the formula.
    fn decide(&mut self, formula: Term) -> Option<bool> {
        Some(match (self.terms.op(formula), self.terms.arguments(formula)) {
            (Op::Constant, _) => self.terms.value(formula)?.as_bool()?,
            (Op::Not, &[negated]) => !self.truth(negated),
            (Op::And, parts) => parts.iter().all(|&it| self.truth(it)),
            (Op::Or, parts) => parts.iter().any(|&it| self.truth(it)),
            (Op::Ite, &[test, then, otherwise]) => {
                let branch = if self.truth(test) { then } else { otherwise };
                self.truth(branch)
            }
            (Op::FpLt | Op::Lt, &[x, y]) => self.is_below(x, y)?,
            (Op::FpLeq | Op::Leq, &[x, y]) => !self.is_below(y, x)?,
            (Op::FpEq | Op::Eq, &[x, y]) => !self.is_below(x, y)? && !self.is_below(y, x)?,
            // Only an input can be no number.
            (Op::FpIs(Class::NaN | Class::Infinite), &[x]) => (self.terms.op(x) != Op::Variable
                || self.outline.state.contains(&x))
            .then_some(false)?,
            _ => return None,
        })
    }

    /// Forks if need be, and narrows the two to fit.
    fn is_below(&mut self, x: Term, y: Term) -> Option<bool> {
        let (left, right) = (self.quantity(x)?, self.quantity(y)?);
        let gap = self.sum(right.clone(), -1.0, &left);
        if gap.span[0] > 0.0 || gap.span[1] <= 0.0 {
            return Some(gap.span[0] > 0.0);
        }
        let is_below = self.fork();
        let ([small, large], [floor, ceiling]) = match is_below {
            true => ([x, y], [left.span[0], right.span[1]]),
            false => ([y, x], [right.span[0], left.span[1]]),
        };
        let mut is_said = false;
        for (term, other, limits) in
            [(small, large, [floor, ceiling]), (large, small, [floor, ceiling])]
        {
            let span = &mut self.quantities.get_mut(&term)?.as_mut()?.span;
            *span = [span[0].max(limits[0]), span[1].min(limits[1])];
            if let Some(input) = self.inputs.iter().find(|it| it.0 == term) {
                (self.spans[input.1], is_said) =
                    (*span, is_said || self.terms.value(other).is_some());
            }
        }
        self.guards.extend((!is_said).then(|| gap.form.times(if is_below { 1.0 } else { -1.0 })));
        Some(is_below)
    }

    fn quantity(&mut self, term: Term) -> Option<Quantity> {
        if let Some(known) = self.quantities.get(&term) {
            return known.clone();
        }
        self.depth += 1;
        let is_possible = self.depth < MAX_DEPTH && is_numeric(self.terms.sort(term));
        let quantity = is_possible.then(|| self.derive(term).or_else(|| self.fit(term))).flatten();
        self.depth -= 1;
        self.quantities.insert(term, quantity.clone());
        quantity
    }

    fn derive(&mut self, term: Term) -> Option<Quantity> {
        let (terms, op) = (self.terms, self.terms.op(term));
        let (mode, operands) = terms.arguments(term).split_at(op.takes_mode().into());
        let exact = match (op, operands) {
            (Op::Constant, _) => Some(Cell::of(terms.value(term)?).number())
                .filter(|it| it.is_finite())
                .map(fixed)?,
            (Op::Variable, _) => {
                let place = self.outline.state.iter().position(|&it| it == term);
                let span = *self.outline.spans.get(&term)?;
                self.inputs.extend(place.is_none().then_some((term, self.spans.len())));
                place.map_or_else(
                    || self.column(span),
                    |it| Quantity { form: Linear::column(it), span },
                )
            }
            // This is how an equation that also admits the other zero is written.
            (Op::Ite, &[test, then, otherwise]) if is_zero_flip(terms, test, then, otherwise) => {
                self.quantity(otherwise)?
            }
            (Op::Ite, &[test, then, otherwise]) => {
                let branch = if self.truth(test) { then } else { otherwise };
                self.quantity(branch)?
            }
            (Op::FpMin | Op::FpMax, &[x, y]) => {
                let takes_first = self.is_below(x, y)? == (op == Op::FpMin);
                self.quantity(if takes_first { x } else { y })?
            }
            (Op::FpAbs | Op::Abs, &[x]) => {
                let value = self.quantity(x)?;
                let is_forked = value.span[0] < 0.0 && value.span[1] > 0.0;
                let is_positive = if is_forked { self.fork() } else { value.span[0] >= 0.0 };
                let Quantity { form, span } = scaled(&value, if is_positive { 1.0 } else { -1.0 });
                self.guards.extend(is_forked.then(|| form.clone()));
                Quantity { form, span: [span[0].max(0.0), span[1]] }
            }
            (Op::FpNeg | Op::Neg, &[x]) => scaled(&self.quantity(x)?, -1.0),
            (Op::FpFromFloat(_) | Op::FpFromReal(_) | Op::FpToReal | Op::ToReal, &[x]) => {
                self.quantity(x)?
            }
            (Op::FpAdd | Op::Add | Op::Sub, &[x, y]) => {
                let (x, y) = (self.quantity(x)?, self.quantity(y)?);
                self.sum(x, if op == Op::Sub { -1.0 } else { 1.0 }, &y)
            }
            (Op::FpMul | Op::Mul, &[x, y]) => self.product(x, y)?,
            (Op::FpFma, &[x, y, z]) => {
                let (product, z) = (self.product(x, y)?, self.quantity(z)?);
                self.sum(product, 1.0, &z)
            }
            (Op::FpDiv | Op::Div, &[x, y]) => {
                let divisor = self
                    .quantity(y)
                    .filter(|it| it.form.is_constant() && it.form.constant != 0.0)?;
                scaled(&self.quantity(x)?, 1.0 / divisor.form.constant)
            }
            _ => return None,
        };
        let Some((&mode, format)) = mode.first().zip(terms.sort(term).format()) else {
            return Some(exact);
        };
        let is_nearest =
            terms.value(mode).and_then(|it| it.as_mode()).is_some_and(|it| it.is_nearest());
        let error = rounding_error(format, size(exact.span)) * if is_nearest { 1.0 } else { 2.0 };
        Some(if exact.form.is_constant() { exact } else { self.blurred(exact, error) })
    }

    fn product(&mut self, x: Term, y: Term) -> Option<Quantity> {
        let width = self.outline.state.len();
        let is_gain = |it: &Quantity| (0..width).all(|column| it.form.weight(column) == 0.0);
        match (self.quantity(x)?, self.quantity(y)?) {
            (factor, other) | (other, factor) if factor.form.is_constant() => {
                Some(scaled(&other, factor.form.constant))
            }
            // A polytope is convex, so if it bears an uncertain gain at both ends, it does between.
            (gain, other) | (other, gain) if is_gain(&gain) && !is_gain(&other) => {
                self.gains_left = self.gains_left.checked_sub(1)?;
                let end = gain.span[usize::from(self.fork())];
                let error = GAIN_ROOM * radius(gain.span) * size(other.span);
                Some(self.blurred(scaled(&other, end), error))
            }
            _ => None,
        }
    }

    fn fit(&mut self, term: Term) -> Option<Quantity> {
        let (terms, spans) = (self.terms, self.outline.spans);
        let fit = self.fits.entry(term).or_insert_with(|| {
            let variables =
                terms.reachable(&[term]).into_iter().filter(|&it| terms.op(it) == Op::Variable);
            let variables = Vec::from_iter(
                variables.map(|it| (it, spans.get(&it).copied().unwrap_or_default())),
            );
            Fit::new(terms, term, &variables).filter(|_| terms.op(term) != Op::Variable)
        });
        let Fit { weights, constant, error, span } = fit.clone()?;
        let mut sum = fixed(constant);
        for (variable, weight) in weights {
            let part = self.quantity(variable)?;
            sum = self.sum(sum, weight, &part);
        }
        let rounding =
            terms.sort(term).format().map_or(0.0, |it| 8.0 * rounding_error(it, size(span)));
        Some(Quantity { span, ..self.blurred(sum, error + rounding) })
    }

    fn column(&mut self, span: Span) -> Quantity {
        self.spans.push(span);
        Quantity { form: Linear::column(self.spans.len() - 1), span }
    }

    fn blurred(&mut self, value: Quantity, error: f64) -> Quantity {
        let error = self.column([-error, error]);
        self.sum(value, 1.0, &error)
    }

    fn sum(&self, x: Quantity, factor: f64, y: &Quantity) -> Quantity {
        let (form, [low, high]) = (x.form.plus(factor, &y.form), scaled(y, factor).span);
        let own = form.span(&self.spans);
        Quantity { form, span: [own[0].max(x.span[0] + low), own[1].min(x.span[1] + high)] }
    }
}

fn fixed(number: f64) -> Quantity {
    Quantity { form: Linear::constant(number), span: [number; 2] }
}

fn scaled(value: &Quantity, factor: f64) -> Quantity {
    let [x, y] = value.span.map(|end| factor * end);
    Quantity { form: value.form.times(factor), span: [x.min(y), x.max(y)] }
}

fn is_zero_flip(terms: &Terms, test: Term, then: Term, otherwise: Term) -> bool {
    let is_negation = |x: Term, y: Term| terms.op(x) == Op::FpNeg && terms.arguments(x) == [y];
    (is_negation(then, otherwise) || is_negation(otherwise, then))
        && terms.op(test) == Op::And
        && terms.arguments(test).iter().any(|&it| terms.op(it) == Op::FpIs(Class::Zero))
}
