//! The two-scale world of [`Errors::Absorbing`](super::Errors::Absorbing).

use crate::Expr;
use fpria_float::{Format, power_of_two};

/// The bound on small variables, and the size of huge ones, which no small one can change.
fn scales(format: Format) -> [num_rational::BigRational; 2] {
    let bits = i64::from(format.significand_bits());
    [bits / 3, bits + bits / 3 + 12]
        .map(|exponent| power_of_two(exponent.min(format.max_exponent())))
}

pub fn is_small_or_huge(value: Expr<'_>, format: Format) -> Expr<'_> {
    let [small, huge] = scales(format).map(|scale| value.formula().constant(scale));
    value.between(-small, small) | value.equals(huge) | value.equals(-huge)
}

/// The sum, in which a huge addend absorbs a small one.
pub fn sum<'f>(x: Expr<'f>, y: Expr<'f>, format: Format) -> Expr<'f> {
    let formula = x.formula();
    let [_, huge] = scales(format);
    let threshold = formula.constant(huge * power_of_two(-8));
    let [x_is_huge, y_is_huge] =
        [x, y].map(|each| each.at_least(threshold) | each.at_most(-threshold));
    (x_is_huge & !y_is_huge).select(x, (y_is_huge & !x_is_huge).select(y, x + y))
}
