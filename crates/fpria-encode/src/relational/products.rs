//! Products of unknowns, which a small problem first knows only by their signs and their order.
//!
//! Most claims about the last place need no more, and are then settled by linear arithmetic.

use super::{Meaning, RelationalEncoding};
use crate::Expr;
use fpria_ast::Term;

/// `whole` is the product of the factors, unless `excuse` holds.
#[derive(Clone, Copy)]
pub struct Product<'f> {
    pub factors: [Expr<'f>; 2],
    pub whole: Expr<'f>,
    pub excuse: Expr<'f>,
}

impl<'f> Product<'f> {
    pub fn definition(&self) -> Expr<'f> {
        self.excuse | (self.factors[0] * self.factors[1]).equals(self.whole)
    }
}

impl<'f> RelationalEncoding<'f> {
    pub(super) fn product(&mut self, term: Term, x: Expr<'f>, y: Expr<'f>) -> Expr<'f> {
        if !self.is_small || x.is_constant() || y.is_constant() {
            return x * y;
        }
        let is_same = |it: &&Product<'f>| {
            it.excuse.truth() == Some(false) && (it.factors[0] * it.factors[1]).is(x * y)
        };
        self.products.iter().find(is_same).map(|it| it.whole).unwrap_or_else(|| {
            let whole = self.unknown(term, Meaning::Product(x * y));
            self.require(Product { factors: [x, y], whole, excuse: self.formula.constant(false) });
            whole
        })
    }

    /// `x / y`, which is any number if `excuse` holds. It must hold where `y` is zero.
    pub(super) fn quotient(
        &mut self,
        term: Term,
        x: Expr<'f>,
        y: Expr<'f>,
        excuse: Expr<'f>,
    ) -> Expr<'f> {
        if y.is_constant() {
            return x * y.reciprocal();
        }
        let quotient = self.unknown(term, Meaning::Quotient(x, y));
        self.require(Product { factors: [quotient, y], whole: x, excuse });
        quotient
    }

    /// The root, or any number that is not negative if there is none.
    pub(super) fn root(&mut self, term: Term, x: Expr<'f>) -> Expr<'f> {
        let (root, zero) = (self.unknown(term, Meaning::Root(x)), self.formula.integer(0));
        self.formula.assert(root.at_least(zero));
        self.require(Product { factors: [root, root], whole: x, excuse: x.below(zero) });
        root
    }

    fn require(&mut self, product: Product<'f>) {
        // Building the definition tells a backend, from the start, that the logic is not linear.
        let definition = product.definition();
        if self.is_small { self.products.push(product) } else { self.formula.assert(definition) }
    }
}
