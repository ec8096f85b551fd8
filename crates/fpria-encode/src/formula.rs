//! A formula of real arithmetic under construction, with operators for writing it plainly.

use fpria_ast::{Model, Op, Printer, Sort, Term, TermMap, Terms, Value};
use fpria_float::Format;
use num_rational::BigRational;
use rustc_hash::FxHashMap;
use std::cell::{Cell, Ref, RefCell};
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not, Sub};

/// The terms and assertions of a real formula, and how much of it has been printed.
#[derive(Default)]
pub struct Formula {
    terms: RefCell<Terms>,
    printer: RefCell<Printer>,
    unknowns: RefCell<Vec<Term>>,
    assertions: RefCell<Vec<Term>>,
    printed: Cell<usize>,
    /// What has been printed for [`Formula::script`].
    text: RefCell<String>,
    is_native: bool,
    is_nonlinear: Cell<bool>,
    integers: RefCell<FxHashMap<i64, Term>>,
    limits: RefCell<FxHashMap<Format, [Term; 4]>>,
}

/// A real or Boolean term of a [`Formula`]. Constants are folded as it is built.
#[derive(Clone, Copy)]
pub struct Expr<'f> {
    formula: &'f Formula,
    term: Term,
}

/// Where a format's finite values end, and the reals that stand for its infinities.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'f> {
    pub max: Expr<'f>,
    pub min: Expr<'f>,
    pub plus_infinity: Expr<'f>,
    pub minus_infinity: Expr<'f>,
}

/// A name for something that each format has.
pub(crate) fn per_format(name: &str, format: Format) -> String {
    format!("{name}.{}.{}", format.exponent_bits(), format.significand_bits())
}

impl Formula {
    /// A formula for our own solver, which takes integers and divisions as they are. In one that is
    /// printed they are relaxed to reals and products.
    #[doc(hidden)]
    pub fn native() -> Self {
        Self { is_native: true, ..Self::default() }
    }

    pub(crate) fn is_native(&self) -> bool {
        self.is_native
    }

    /// The pool, which cannot grow while this is held.
    #[doc(hidden)]
    pub fn terms(&self) -> Ref<'_, Terms> {
        self.terms.borrow()
    }

    /// The assertions, oldest first.
    #[doc(hidden)]
    pub fn assertions(&self) -> Ref<'_, Vec<Term>> {
        self.assertions.borrow()
    }

    fn wrap(&self, term: Term) -> Expr<'_> {
        Expr { formula: self, term }
    }

    fn build(&self, op: Op, arguments: &[Term]) -> Expr<'_> {
        self.wrap(self.terms.borrow_mut().build(op, arguments))
    }

    /// A truth value or a rational.
    #[doc(hidden)]
    pub fn constant(&self, value: impl Into<Value>) -> Expr<'_> {
        self.wrap(self.terms.borrow_mut().constant(value))
    }

    /// A whole number, as a real.
    #[doc(hidden)]
    pub fn integer(&self, value: i64) -> Expr<'_> {
        let mut known = self.integers.borrow_mut();
        self.wrap(
            *known
                .entry(value)
                .or_insert_with(|| self.constant(BigRational::from_integer(value.into())).term),
        )
    }

    /// A new variable of sort `Real` or `Bool`.
    #[doc(hidden)]
    pub fn unknown(&self, name: &str, sort: Sort) -> Expr<'_> {
        let term = self.terms.borrow_mut().variable(name, sort);
        self.unknowns.borrow_mut().push(term);
        self.wrap(term)
    }

    /// A symbol that the script does not declare, so that it can be defined in front of it.
    pub(crate) fn parameter(&self, name: &str, sort: Sort) -> Expr<'_> {
        let term = self.terms.borrow_mut().variable(name, sort);
        self.printer.borrow_mut().expressions(&self.terms.borrow(), &[term], &mut String::new());
        self.wrap(term)
    }

    pub(crate) fn limits(&self, format: Format) -> Limits<'_> {
        let terms = *self.limits.borrow_mut().entry(format).or_insert_with(|| {
            let (max, infinity) =
                (fpria_precision::largest(format), fpria_precision::infinity(format));
            let named = [
                ("max", max.clone()),
                ("min", -max),
                ("plus_infinity", infinity.clone()),
                ("minus_infinity", -infinity),
            ];
            named.map(|(name, value)| self.constant(value).named(|| per_format(name, format)).term)
        });
        let [max, min, plus_infinity, minus_infinity] = terms.map(|term| self.wrap(term));
        Limits { max, min, plus_infinity, minus_infinity }
    }

    /// The conjunction.
    #[doc(hidden)]
    pub fn all<'f>(&'f self, parts: impl IntoIterator<Item = Expr<'f>>) -> Expr<'f> {
        self.build(Op::And, &parts.into_iter().map(|part| part.term).collect::<Vec<_>>())
    }

    /// The disjunction.
    #[doc(hidden)]
    pub fn any<'f>(&'f self, parts: impl IntoIterator<Item = Expr<'f>>) -> Expr<'f> {
        self.build(Op::Or, &parts.into_iter().map(|part| part.term).collect::<Vec<_>>())
    }

    /// Adds an assertion.
    #[doc(hidden)]
    pub fn assert(&self, assertion: Expr<'_>) {
        if assertion.truth() != Some(true) {
            self.assertions.borrow_mut().push(assertion.term);
        }
    }

    /// The SMT-LIB logic of what has been built.
    pub fn logic(&self) -> &'static str {
        if self.is_nonlinear.get() { "QF_NRA" } else { "QF_LRA" }
    }

    /// The commands for the assertions that were added since the last call.
    pub fn print_new(&self) -> String {
        let (assertions, mut script) = (self.assertions.borrow(), String::new());
        let new = &assertions[self.printed.replace(assertions.len())..];
        self.printer.borrow_mut().assert(&self.terms.borrow(), new, &mut script);
        script
    }

    /// Definitions of the parameters, and the commands for all the assertions. Those must not have
    /// been printed in any other way.
    #[doc(hidden)]
    pub fn script(&self, parameters: &[(Term, Value)]) -> String {
        self.keep_new();
        self.definitions(parameters) + &self.text.borrow()
    }

    /// Prints the new assertions for [`Formula::script`].
    pub(crate) fn keep_new(&self) {
        self.text.borrow_mut().push_str(&self.print_new());
    }

    pub(crate) fn definitions(&self, parameters: &[(Term, Value)]) -> String {
        let printer = self.printer.borrow();
        let define = |(parameter, value): &(Term, Value)| {
            let symbol = printer.symbol(*parameter).unwrap_or_default();
            format!("(define-fun {symbol} () {} {value})\n", value.sort())
        };
        parameters.iter().map(define).collect()
    }

    /// The variables that have been printed, and their symbols.
    pub fn printed_unknowns(&self) -> (Vec<Term>, Vec<String>) {
        let printer = self.printer.borrow();
        self.unknowns
            .borrow()
            .iter()
            .filter_map(|&term| Some((term, printer.symbol(term)?.to_owned())))
            .unzip()
    }

    /// The values of these expressions in a model.
    pub(crate) fn evaluate<'f>(
        &'f self,
        model: &Model,
        roots: impl IntoIterator<Item = Expr<'f>>,
    ) -> Values {
        let roots: Vec<Term> = roots.into_iter().map(|root| root.term).collect();
        Values(model.evaluate_all(&self.terms.borrow(), &roots).unwrap_or_default())
    }
}

/// What [`Formula::evaluate`] found. Anything else reads as zero or false.
pub(crate) struct Values(TermMap<Value>);

impl Values {
    pub fn real(&self, expr: Expr<'_>) -> BigRational {
        self.0.get(&expr.term).and_then(Value::to_rational).unwrap_or_default()
    }

    pub fn holds(&self, expr: Expr<'_>) -> bool {
        self.0.get(&expr.term) == Some(&Value::Bool(true))
    }
}

impl<'f> Expr<'f> {
    pub(crate) fn formula(self) -> &'f Formula {
        self.formula
    }

    fn binary(self, op: Op, other: Self) -> Self {
        self.formula.build(op, &[self.term, other.term])
    }

    pub(crate) fn value(self) -> Option<BigRational> {
        self.formula.terms.borrow().value(self.term)?.to_rational()
    }

    /// The truth value, if this has folded to one.
    pub fn truth(self) -> Option<bool> {
        self.formula.terms.borrow().value(self.term)?.as_bool()
    }

    pub(crate) fn is_constant(self) -> bool {
        self.formula.terms.borrow().op(self.term) == Op::Constant
    }

    pub(crate) fn is(self, other: Self) -> bool {
        self.term == other.term
    }

    pub(crate) fn term(self) -> Term {
        self.term
    }

    pub(crate) fn on_reals(op: Op, arguments: &[Self]) -> Self {
        arguments[0].formula.build(op, &Vec::from_iter(arguments.iter().map(|it| it.term)))
    }

    /// An operator of the integers, on these reals rounded down. Its result is a real again.
    pub(crate) fn on_integers(op: Op, arguments: &[Self]) -> Self {
        let formula = arguments[0].formula;
        let wholes =
            Vec::from_iter(arguments.iter().map(|it| formula.build(Op::ToInt, &[it.term]).term));
        formula.build(op, &wholes).to_real()
    }

    /// The greatest whole number that is not above it.
    pub(crate) fn floor(self) -> Self {
        self.formula.build(Op::ToInt, &[self.term]).to_real()
    }

    pub(crate) fn to_real(self) -> Self {
        self.formula.build(Op::ToReal, &[self.term])
    }

    /// Has the script define this under a name.
    pub(crate) fn named(self, name: impl FnOnce() -> String) -> Self {
        self.formula.printer.borrow_mut().label(self.term, name());
        self
    }

    /// `self ≤ other`
    pub fn at_most(self, other: Self) -> Self {
        self.binary(Op::Leq, other)
    }

    /// `self < other`
    pub fn below(self, other: Self) -> Self {
        self.binary(Op::Lt, other)
    }

    /// `self ≥ other`
    pub fn at_least(self, other: Self) -> Self {
        other.at_most(self)
    }

    /// `self > other`
    pub fn above(self, other: Self) -> Self {
        other.below(self)
    }

    /// `low ≤ self ≤ high`
    pub fn between(self, low: Self, high: Self) -> Self {
        low.at_most(self) & self.at_most(high)
    }

    /// `|self| ≤ limit`
    pub(crate) fn within(self, limit: Self) -> Self {
        self.between(-limit, limit)
    }

    /// `|self| ≥ limit`
    pub(crate) fn reaches(self, limit: Self) -> Self {
        self.at_least(limit) | self.at_most(-limit)
    }

    /// `self = other`, of reals or of truth values.
    pub fn equals(self, other: Self) -> Self {
        self.binary(Op::Eq, other)
    }

    /// `self ⇒ other`
    pub fn implies(self, other: Self) -> Self {
        !self | other
    }

    /// `self ∧ other`, without building `other` if `self` is plainly false.
    pub(crate) fn and(self, other: impl FnOnce() -> Self) -> Self {
        if self.truth() == Some(false) { self } else { self & other() }
    }

    /// `then` if this holds, and `otherwise` if not.
    pub fn select(self, then: Self, otherwise: Self) -> Self {
        self.formula.build(Op::Ite, &[self.term, then.term, otherwise.term])
    }

    /// The lesser.
    pub fn min(self, other: Self) -> Self {
        self.at_most(other).select(self, other)
    }

    /// The greater.
    pub fn max(self, other: Self) -> Self {
        self.at_most(other).select(other, self)
    }

    /// The absolute value.
    pub fn abs(self) -> Self {
        self.at_least(self.formula.integer(0)).select(self, -self)
    }

    /// The product with something that is a constant by the time a solver sees it.
    pub(crate) fn scaled(self, factor: Self) -> Self {
        factor.binary(Op::Mul, self)
    }

    /// `1 / self`, which is any number where this is zero.
    pub(crate) fn reciprocal(self) -> Self {
        let one = self.formula.integer(1);
        if self.is(self.formula.integer(0)) {
            return one;
        }
        self.formula.is_nonlinear.set(self.formula.is_nonlinear.get() || !self.is_constant());
        one.binary(Op::Div, self)
    }
}

impl Mul for Expr<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let is_linear = self.is_constant() || other.is_constant();
        self.formula.is_nonlinear.set(self.formula.is_nonlinear.get() || !is_linear);
        if self.is_constant() || (!is_linear && self.term < other.term) {
            other.scaled(self)
        } else {
            self.scaled(other)
        }
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident($($other:ident)?) = $op:ident;)*) => {$(
        impl $trait for Expr<'_> {
            type Output = Self;

            fn $method(self $(, $other: Self)?) -> Self {
                self.formula.build(Op::$op, &[self.term $(, $other.term)?])
            }
        }
    )*};
}

operators! {
    Add add(other) = Add;
    Sub sub(other) = Sub;
    BitAnd bitand(other) = And;
    BitOr bitor(other) = Or;
    Neg neg() = Neg;
    Not not() = Not;
}
