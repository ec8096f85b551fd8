//! The relational encoding: one real for each term, tied to its exact operation by an error bound.
//!
//! With [`Errors::Bounded`], every model of the problem gives a model of the formula, and that
//! stays so as lemmas are added. So if the formula has no model, neither has the problem.

mod absorption;
mod atoms;
mod bit_vectors;
mod candidate;
mod casts;
mod digits;
mod float_value;
mod floats;
mod meaning;
mod numbers;
mod places;
mod powers;
mod products;
mod rounding;
mod rules;

use crate::{Expr, Facts, Formula, facts};
use float_value::Number;
use fpria_ast::{Op, Problem, Sort, Term, TermMap};
use fpria_float::Format;
use fpria_range::Analysis;
use meaning::Meaning;
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// How rounding is modelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Errors {
    /// Not at all, and variables are finite. This only suggests candidates.
    None,
    /// Variables are small, huge or infinite, and a huge operand absorbs a small one. Everything
    /// else is exact. This only suggests candidates.
    Absorbing,
    /// Every rounding that can happen is allowed.
    Bounded,
}

/// One rounding. In the model that a float model gives, `result` is the embedding of `exact`
/// rounded, whatever the operands are. Every lemma follows from that alone.
#[derive(Clone)]
struct Rounding<'f> {
    term: Term,
    exact: Expr<'f>,
    result: Expr<'f>,
    format: Format,
    /// The mode's code, or `None` if nothing else uses the mode.
    mode: Option<Expr<'f>>,
    /// Whether the exact value may be beyond the finite ones: above, then below.
    may_overflow: [bool; 2],
    /// Whether a subnormal result may be inexact, which that of a sum never is.
    may_underflow: bool,
}

/// A problem as a formula over one real for each term.
pub struct RelationalEncoding<'f> {
    formula: &'f Formula,
    problem: &'f Problem,
    errors: Errors,
    facts: Vec<Option<Facts>>,
    observes_zero_sign: bool,
    /// By term, how many others use it.
    uses: Vec<u32>,
    floats: TermMap<Number<'f>>,
    /// Truth values, the codes of modes that matter beyond one operation, and other numbers.
    others: TermMap<Expr<'f>>,
    roundings: Vec<Rounding<'f>>,
    /// Roundings to whole numbers. Of the lemmas, only those about their order apply.
    wholes: Vec<Rounding<'f>>,
    digits: TermMap<digits::Digits>,
    /// By a bit-vector and a place, its bits from there up.
    prefixes: TermMap<BTreeMap<u32, Expr<'f>>>,
    /// The unknowns that are whole numbers, and belong to no term.
    quotients: Vec<Expr<'f>>,
    casts: Vec<casts::Cast<'f>>,
    /// Whether errors are bounded, and the problem is small enough for the finer rules.
    is_small: bool,
    /// Only a small problem has these two.
    products: Vec<products::Product<'f>>,
    places: Option<places::Places<'f>>,
    /// The lemmas that have been asserted.
    stated: RefCell<FxHashSet<Term>>,
    #[cfg(test)]
    meanings: RefCell<Vec<(Expr<'f>, Term, Meaning<'f>)>>,
}

impl<'f> RelationalEncoding<'f> {
    /// Encodes `problem` into an empty `formula`. Returns `None` once `stop` says so.
    pub fn new(
        formula: &'f Formula,
        problem: &'f Problem,
        errors: Errors,
        stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        Self::starting_from(formula, problem, &Analysis::of(problem, stop), errors, stop)
    }

    /// Like [`RelationalEncoding::new`], from an analysis of the problem that has been made already.
    pub fn starting_from(
        formula: &'f Formula,
        problem: &'f Problem,
        analysis: &Analysis,
        errors: Errors,
        stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let terms = &problem.terms;
        let mut encoding = Self {
            formula,
            problem,
            errors,
            facts: Vec::new(),
            observes_zero_sign: problem.observes_zero_sign(),
            uses: vec![0; terms.len()],
            floats: TermMap::default(),
            others: TermMap::default(),
            roundings: Vec::new(),
            wholes: Vec::new(),
            digits: TermMap::default(),
            prefixes: TermMap::default(),
            quotients: Vec::new(),
            casts: Vec::new(),
            is_small: errors == Errors::Bounded && places::is_small(terms),
            products: Vec::new(),
            places: None,
            stated: RefCell::default(),
            #[cfg(test)]
            meanings: Default::default(),
        };
        let Ok(facts) = facts::analysed(problem, analysis) else {
            formula.assert(formula.constant(false));
            return Some(encoding);
        };
        encoding.facts = facts;
        for argument in terms.iter().flat_map(|term| terms.arguments(term)) {
            encoding.uses[argument.index()] += 1;
        }
        for term in terms.iter() {
            if term.index() % 64 == 63 && stop() {
                return None;
            }
            encoding.encode(term);
        }
        problem.assertions.iter().for_each(|assertion| formula.assert(encoding.others[assertion]));
        encoding.places = encoding.is_small.then(|| encoding.find_places());
        Some(encoding)
    }

    /// Whether the problem is small enough for the rules about the last place, whose proofs are long.
    #[doc(hidden)]
    pub fn has_fine_rules(&self) -> bool {
        self.is_small
    }

    /// Bounds every rounding error at one precision now, instead of when a model breaks the bound.
    pub fn bound_errors(&self, rung: fpria_float::Format) {
        self.roundings.iter().for_each(|rounding| self.formula.assert(rounding.error_bound(rung)));
        self.products.iter().for_each(|product| self.formula.assert(product.definition()));
    }

    fn encode(&mut self, term: Term) {
        let terms = &self.problem.terms;
        let expr = match (terms.sort(term), terms.op(term), terms.arguments(term)) {
            (Sort::Float(format), ..) => {
                let number = self.float(term, format);
                self.floats.insert(term, number);
                self.digits.insert(term, self.rounded_digits(term, &self.facts(term)));
                if let Op::FpFromBits(_) = terms.op(term) {
                    self.tie_bits(term, terms.arguments(term)[0]);
                }
                return;
            }
            // Such a mode gets a code only if something turns out to compare it.
            (Sort::Mode, Op::Variable, _) if self.uses[term.index()] == 1 => return,
            (Sort::Mode, _, []) => crate::modes::leaf(self.formula, terms, term),
            (_, Op::Ite, &[condition, then, otherwise]) => {
                self.other(condition).select(self.other(then), self.other(otherwise))
            }
            (Sort::Bool, ..) => self.truth(term),
            _ => self.number(term),
        };
        self.others.insert(term, expr);
        if terms.op(term) == Op::FpToBits {
            self.tie_bits(terms.arguments(term)[0], term);
        }
    }

    /// The encoding of a term that is no float.
    fn other(&mut self, term: Term) -> Expr<'f> {
        *self
            .others
            .entry(term)
            .or_insert_with(|| crate::modes::leaf(self.formula, &self.problem.terms, term))
    }

    fn facts(&self, term: Term) -> Facts {
        let format = self.problem.terms.sort(term).format().unwrap_or(fpria_float::Format::FLOAT64);
        self.facts[term.index()].clone().unwrap_or_else(|| Facts::none(format))
    }
}
