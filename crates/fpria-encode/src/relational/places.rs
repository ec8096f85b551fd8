//! The last place and the lowest set bit of each value, as reals that are powers of two.
//!
//! What they say is linear and knows no exponent, so one proof serves every binade. That is enough for
//! Sterbenz's lemma and the error-free transformations. Only rules mention them.

use super::{Meaning, RelationalEncoding};
use crate::Expr;
use fpria_ast::{BvOp, Op, Sort, Term, TermMap, Terms};
use num_traits::Zero;

/// With more operations, a problem is not about the last place of any. Some rules try all pairs.
const MAX_OPERATIONS: usize = 48;
const MAX_VALUES: usize = 200;

/// Formats beyond this make numbers that are too long to work with.
const MAX_EXPONENT: i64 = 1 << 14;
const MAX_WHOLE_BITS: u32 = 128;

/// A multiple of a power of two.
#[derive(Clone, Copy)]
pub struct Dyadic<'f> {
    pub value: Expr<'f>,
    /// The greatest power of two that divides it, or [`Places::beyond`] if it is zero.
    pub lowest: Expr<'f>,
}

pub struct Places<'f> {
    /// A power of two above every value.
    pub beyond: Expr<'f>,
    /// Each float term, and each rounding to a bit-vector.
    pub of: TermMap<Dyadic<'f>>,
    /// Each float term's unit in the last place.
    pub ulps: TermMap<Expr<'f>>,
    /// What a term is before it is rounded.
    pub exact: TermMap<Dyadic<'f>>,
    /// Two addends and their sum.
    pub sums: Vec<[Dyadic<'f>; 3]>,
    /// Two factors that are not constants, and their product.
    pub products: Vec<([Term; 2], Dyadic<'f>)>,
    /// Every value with a lowest bit of its own.
    pub all: Vec<Dyadic<'f>>,
    /// The float terms that are no mere copy of another, in order.
    pub floats: Vec<Term>,
}

/// The greatest exponent or precision of any float.
fn top(terms: &Terms) -> Option<i64> {
    let formats = terms.iter().filter_map(|term| terms.sort(term).format());
    formats.map(|it| it.max_exponent().max(it.significand_bits().into())).max()
}

pub fn is_small(terms: &Terms) -> bool {
    let is_operation = |op: Op| op.takes_mode() || matches!(op, Op::Bv(BvOp::Mul) | Op::Div);
    terms.iter().filter(|&it| is_operation(terms.op(it))).count() <= MAX_OPERATIONS
        && terms.iter().filter(|&it| terms.sort(it).format().is_some()).count() <= MAX_VALUES
        && top(terms).is_some_and(|top| top <= MAX_EXPONENT)
}

impl<'f> RelationalEncoding<'f> {
    pub(super) fn find_places(&mut self) -> Places<'f> {
        let terms = &self.problem.terms;
        let beyond = self.power(2 * top(terms).unwrap_or(0).max(MAX_WHOLE_BITS.into()) + 4);
        let (of, ulps, exact, sums, products, all, floats) = Default::default();
        let mut places = Places { beyond, of, ulps, exact, sums, products, all, floats };
        for term in terms.iter() {
            if terms.sort(term).format().is_some() {
                self.place_float(&mut places, term);
                let exact = self.place_exact(&mut places, term);
                places.exact.extend(exact.map(|exact| (term, exact)));
            } else if let Some(value) = self.whole_result(term) {
                let whole = self.dyadic(&mut places, term, value);
                places.of.insert(term, whole);
            }
        }
        places
    }

    fn whole_result(&mut self, term: Term) -> Option<Expr<'f>> {
        match self.problem.terms.op(term) {
            Op::FpToSbv(..=MAX_WHOLE_BITS) => Some(self.signed(term)),
            Op::FpToUbv(..=MAX_WHOLE_BITS) => Some(self.other(term)),
            _ => None,
        }
    }

    fn dyadic(&self, places: &mut Places<'f>, term: Term, value: Expr<'f>) -> Dyadic<'f> {
        if let Some(&known) = places.all.iter().find(|it| it.value.is(value)) {
            return known;
        }
        let lowest = match value.value() {
            Some(number) if number.is_zero() => places.beyond,
            Some(number) => self.power(super::powers::lowest_bit(&number)),
            None => self.unknown(term, Meaning::LowestBit(value)),
        };
        places.all.push(Dyadic { value, lowest });
        Dyadic { value, lowest }
    }

    fn place_float(&self, places: &mut Places<'f>, term: Term) {
        let (terms, value) = (&self.problem.terms, self.floats[&term].value);
        let format = self.facts(term).format;
        let (lowest, ulp) = match (terms.op(term), terms.arguments(term)) {
            (Op::FpNeg | Op::FpAbs, [x]) => (places.of[x].lowest, places.ulps[x]),
            (Op::Ite, [condition, x, y]) => {
                let holds = self.others[condition];
                let lowest = holds.select(places.of[x].lowest, places.of[y].lowest);
                (lowest, holds.select(places.ulps[x], places.ulps[y]))
            }
            _ => {
                places.floats.push(term);
                let ulp = match value.value() {
                    Some(number) => self.power(super::powers::last_place(&number, format)),
                    None => self.unknown(term, Meaning::Ulp(value, format)),
                };
                (self.dyadic(places, term, value).lowest, ulp)
            }
        };
        places.of.insert(term, Dyadic { value, lowest });
        places.ulps.insert(term, ulp);
    }

    fn place_exact(&mut self, places: &mut Places<'f>, term: Term) -> Option<Dyadic<'f>> {
        let terms = &self.problem.terms;
        let addends = match (terms.op(term), terms.arguments(term)) {
            (Op::FpFromFloat(_), [_, x]) => return Some(places.of[x]),
            (op @ (Op::FpFromSigned(_) | Op::FpFromUnsigned(_)), &[_, x]) => {
                matches!(terms.sort(x), Sort::BitVec(..=MAX_WHOLE_BITS)).then_some(())?;
                let is_signed = matches!(op, Op::FpFromSigned(_));
                let value = if is_signed { self.signed(x) } else { self.other(x) };
                return Some(self.dyadic(places, term, value));
            }
            (Op::FpMul, &[_, x, y]) => return Some(self.place_product(places, term, [x, y])),
            (Op::FpAdd, [_, x, y]) => [places.of[x], places.of[y]],
            (Op::FpFma, &[_, x, y, z]) => [self.place_product(places, term, [x, y]), places.of[&z]],
            _ => return None,
        };
        let sum = self.dyadic(places, term, addends[0].value + addends[1].value);
        places.sums.push([addends[0], addends[1], sum]);
        Some(sum)
    }

    fn place_product(
        &mut self,
        places: &mut Places<'f>,
        term: Term,
        factors: [Term; 2],
    ) -> Dyadic<'f> {
        let [x, y] = factors.map(|it| places.of[&it]);
        let value = self.product(term, x.value, y.value);
        if x.value.is_constant() || y.value.is_constant() {
            let is_zero = value.equals(self.formula.integer(0));
            let (open, constant) = if x.value.is_constant() { (y, x) } else { (x, y) };
            let lowest = is_zero.select(places.beyond, open.lowest.scaled(constant.lowest));
            return Dyadic { value, lowest };
        }
        let product = self.dyadic(places, term, value);
        places.products.push((factors, product));
        product
    }
}
