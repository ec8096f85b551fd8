//! Ties a float to its bits. Only the classes are stated here, and rules add the rest.

use super::RelationalEncoding;
use super::bit_vectors::MAX_WIDTH;
use crate::Expr;
use fpria_ast::{Op, Term};
use fpria_float::{Float, Format};
use fpria_precision::embed;

/// A float, and the bits that it has unless it is NaN.
pub struct Cast<'f> {
    pub float: Term,
    pub format: Format,
    pub exponent: Expr<'f>,
    pub fraction: Expr<'f>,
}

impl<'f> RelationalEncoding<'f> {
    /// Both terms must have been encoded.
    pub(super) fn tie_bits(&mut self, float: Term, bits: Term) {
        let (formula, x, format) = (self.formula, self.floats[&float], self.facts(float).format);
        let (width, point) = (format.width(), format.significand_bits() - 1);
        if width > MAX_WIDTH {
            return;
        }
        let [sign, exponent, fraction] = [(width, width - 1), (width - 1, point), (point, 0)]
            .map(|(end, low)| self.slice(bits, end, low));
        let (zero, one) = (formula.integer(0), formula.integer(1));
        let is_top = exponent.above(self.power(format.exponent_bits()) - one - one);
        let (is_bottom, is_round) = (exponent.below(one), fraction.below(one));
        let normal = formula.constant(embed(&Float::smallest_normal(format)));
        // The bits of NaN are another assertion's business.
        let is_given = formula.constant(self.problem.terms.op(bits) != Op::FpToBits);
        formula.assert((is_given | !x.is_nan).implies(x.is_nan.equals(is_top & !is_round)));
        formula.assert(
            x.is_nan
                | formula.all([
                    x.is_infinite().equals(is_top),
                    x.is_zero().equals(is_bottom & is_round),
                    (x.value.below(normal) & x.value.above(-normal)).equals(is_bottom),
                    x.is_zero() | x.value.below(zero).equals(sign.above(zero)),
                    !(formula.constant(self.observes_zero_sign) & x.is_zero())
                        | x.zero_is_negative.equals(sign.above(zero)),
                ]),
        );
        self.casts.push(Cast { float, format, exponent, fraction });
    }
}
