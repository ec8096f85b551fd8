//! Operations that round the same exact value give the same result.
//!
//! Wherever an operand is itself exact, its own operands stand in for it. So x + x + x meets 3x, and
//! the steps of an error-free transformation meet the sum that they began with.

use super::Words;
use super::polynomial::Polynomial;
use fpria_ast::{Op, Term, TermMap};
use fpria_float::Format;
use num_traits::Zero;
use rustc_hash::FxHashMap;

/// The most ways of seeing one term, and the most entries that are compared for one value.
const MAX_VIEWS: usize = 5;
const MAX_TWINS: usize = 8;

/// Under the premises, the atoms are finite and some value is this polynomial of them.
#[derive(Clone)]
struct View {
    premises: Vec<Term>,
    value: Polynomial,
}

/// What is known of a polynomial under the premises.
#[derive(Clone)]
struct Entry {
    premises: Vec<Term>,
    format: Format,
    /// A term that is the polynomial or its rounding, and whether of the negation. Without a term,
    /// it is only known that some float of the format is the polynomial.
    term: Option<(Term, bool)>,
    is_exact: bool,
}

#[derive(Default)]
struct Ledger {
    views: TermMap<Vec<View>>,
    places: FxHashMap<Polynomial, usize>,
    entries: Vec<Vec<Entry>>,
}

impl Ledger {
    fn about(&mut self, value: &Polynomial) -> (&mut Vec<Entry>, bool) {
        let (oriented, is_negated) = value.oriented();
        let place = *self.places.entry(oriented).or_insert(self.entries.len());
        self.entries.resize_with(self.entries.len().max(place + 1), Vec::new);
        (&mut self.entries[place], is_negated)
    }

    fn record(&mut self, view: &View, format: Format, term: Option<Term>, is_exact: bool) {
        let (entries, is_negated) = self.about(&view.value);
        let entry = Entry {
            premises: view.premises.clone(),
            format,
            term: term.map(|it| (it, is_negated)),
            is_exact,
        };
        entries.extend((entries.len() < MAX_TWINS).then_some(entry));
    }
}

impl View {
    fn given(&self, premises: &[Term]) -> Self {
        Self { premises: [&self.premises, premises].concat(), value: self.value.clone() }
    }
}

fn combined(
    left: &[View],
    right: &[View],
    op: fn(&Polynomial, &Polynomial) -> Option<Polynomial>,
) -> Vec<View> {
    let pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
    let mut views: Vec<View> = pairs
        .filter_map(|(x, y)| Some(View { value: op(&x.value, &y.value)?, ..x.given(&y.premises) }))
        .collect();
    views.sort_by_key(|view| view.premises.len());
    views
}

fn negated(views: &[View]) -> Vec<View> {
    views.iter().map(|view| View { value: view.value.negated(), ..view.clone() }).collect()
}

impl Words<'_> {
    pub(super) fn relate_twins(&mut self, operations: &[Term]) {
        let (mut ledger, bits) = (Ledger::default(), self.bits());
        let below = self.terms.reachable(operations);
        for term in below.into_iter().filter(|term| bits.contains_key(term)) {
            let (format, mut views) = (self.format(term), self.plain_views(term, &ledger));
            let unrounded = self.unrounded(term, &ledger);
            for view in &unrounded {
                // A value that some float of the format has is not changed by rounding.
                let (entries, _) = ledger.about(&view.value);
                let others = entries.iter().filter(|it| it.is_exact && it.format.fits_in(format));
                views.extend(others.map(|entry| view.given(&entry.premises)));
                ledger.record(view, format, Some(term), false);
            }
            if !unrounded.is_empty() {
                let is_exact = self.is_exact(term, bits[&term].1);
                let is_possible = self.terms.value(is_exact) != Some(&false.into());
                views.extend(
                    unrounded.iter().filter(|_| is_possible).map(|view| view.given(&[is_exact])),
                );
            }
            views.truncate(MAX_VIEWS);
            if self.terms.op(term) != Op::FpNeg {
                views.iter().for_each(|view| ledger.record(view, format, Some(term), true));
            }
            ledger.views.insert(term, views);
            self.record_errors(term, &mut ledger);
        }
        for entries in &ledger.entries {
            for (place, later) in entries.iter().enumerate() {
                entries[..place].iter().for_each(|earlier| self.equate(earlier, later));
            }
        }
    }

    /// What a term is without looking into any rounding.
    fn plain_views(&mut self, term: Term, ledger: &Ledger) -> Vec<View> {
        match (self.terms.op(term), self.terms.arguments(term)) {
            (Op::Constant, _) => {
                let number = self.float(term).and_then(|value| value.to_rational());
                Vec::from_iter(
                    number.map(|it| View { premises: Vec::new(), value: Polynomial::constant(it) }),
                )
            }
            (Op::FpNeg, &[x]) => negated(&ledger.views[&x]),
            (Op::FpFromFloat(format), &[_, x]) if self.format(x).fits_in(format) => {
                ledger.views[&x].clone()
            }
            _ => vec![View { premises: vec![self.is_finite(term)], value: Polynomial::atom(term) }],
        }
    }

    /// What an operation's result is before rounding.
    fn unrounded(&self, term: Term, ledger: &Ledger) -> Vec<View> {
        let of = |term: Term| &ledger.views[&term][..];
        match (self.terms.op(term), self.terms.arguments(term)) {
            (Op::FpAdd, &[_, x, y]) => combined(of(x), of(y), Polynomial::plus),
            (Op::FpMul, &[_, x, y]) => combined(of(x), of(y), Polynomial::times),
            (Op::FpFma, &[_, x, y, z]) => {
                let products = combined(of(x), of(y), Polynomial::times);
                combined(&products[..products.len().min(MAX_VIEWS)], of(z), Polynomial::plus)
            }
            (Op::FpDiv, &[_, x, y]) => {
                let divisor =
                    self.float(y).and_then(|it| it.to_rational()).filter(|it| !it.is_zero());
                let factor = divisor.map(|it| View {
                    premises: Vec::new(),
                    value: Polynomial::constant(it.recip()),
                });
                combined(of(x), factor.as_slice(), Polynomial::times)
            }
            (Op::FpFromFloat(format), &[_, x]) if !self.format(x).fits_in(format) => of(x).into(),
            _ => Vec::new(),
        }
    }

    /// The values that are floats whether or not any term has them: what is left of a sum without its
    /// larger addend, the error of a sum rounded to nearest, and the error of a product.
    fn record_errors(&mut self, term: Term, ledger: &mut Ledger) {
        let (op @ (Op::FpAdd | Op::FpMul), &[_, x, y]) =
            (self.terms.op(term), self.terms.arguments(term))
        else {
            return;
        };
        let plain = |term: Term| ledger.views[&term].iter().take(1).cloned().collect::<Vec<_>>();
        let (format, result, operands) = (self.format(term), plain(term), [x, y].map(plain));
        let exact = combined(
            &operands[0],
            &operands[1],
            if op == Op::FpAdd { Polynomial::plus } else { Polynomial::times },
        );
        let (errors, mut floats) =
            (combined(&exact, &negated(&result), Polynomial::plus), Vec::new());
        if op == Op::FpMul {
            let floor = self
                .power(term, format.min_ulp_exponent() + 2 * i64::from(format.significand_bits()));
            let premises = [self.sizes(Op::FpLt, floor, term), self.is_inside(term)];
            floats.extend(errors.iter().map(|error| error.given(&premises)));
        } else {
            floats.extend(
                errors.into_iter().filter(|_| self.mode(term).is_some_and(|it| it.is_nearest())),
            );
            for (larger, smaller, views) in [(x, y, &operands[0]), (y, x, &operands[1])] {
                let premise = self.sizes(Op::FpLeq, smaller, larger);
                floats.extend(
                    combined(&result, &negated(views), Polynomial::plus)
                        .iter()
                        .map(|it| it.given(&[premise])),
                );
            }
        }
        floats.iter().for_each(|view| ledger.record(view, format, None, true));
    }

    fn equate(&mut self, earlier: &Entry, later: &Entry) {
        let (Some((own, is_negated)), Some((other, other_is_negated))) = (earlier.term, later.term)
        else {
            return;
        };
        let (is_mirrored, mode) =
            (is_negated != other_is_negated, |it: Term| self.terms.arguments(it)[0]);
        let round_alike = || mode(own) == mode(other) && (!is_mirrored || self.is_symmetric(own));
        if own != other
            && earlier.format == later.format
            && (earlier.is_exact || later.is_exact || round_alike())
        {
            let other = if is_mirrored { self.negated(other) } else { other };
            let conclusion = self.make(Op::FpEq, [own, other]);
            self.lemma(&[&earlier.premises[..], &later.premises].concat(), conclusion);
        }
    }
}
