//! A float as one real and a few conditions.

use crate::Expr;

/// A float. `value` is always the [embedding](fpria_precision::embed) of some float, even if this one is NaN.
#[derive(Clone, Copy)]
pub struct Number<'f> {
    pub value: Expr<'f>,
    pub is_nan: Expr<'f>,
    /// Whether `value` stands for +∞, then -∞.
    pub is_infinity: [Expr<'f>; 2],
    /// The sign, in case `value` is zero.
    pub zero_is_negative: Expr<'f>,
}

impl<'f> Number<'f> {
    pub fn zero(self) -> Expr<'f> {
        self.value.formula().integer(0)
    }

    pub fn is_zero(self) -> Expr<'f> {
        self.value.equals(self.zero())
    }

    pub fn is_infinite(self) -> Expr<'f> {
        self.is_infinity[0] | self.is_infinity[1]
    }

    pub fn is_negative(self) -> Expr<'f> {
        self.value.below(self.zero()) | self.zero_is_negative.and(|| self.is_zero())
    }

    pub fn negated(self) -> Self {
        let [plus, minus] = self.is_infinity;
        Self {
            value: -self.value,
            is_infinity: [minus, plus],
            zero_is_negative: !self.zero_is_negative,
            ..self
        }
    }

    pub fn select(condition: Expr<'f>, then: Self, otherwise: Self) -> Self {
        Self {
            value: condition.select(then.value, otherwise.value),
            is_nan: condition.select(then.is_nan, otherwise.is_nan),
            is_infinity: [0, 1]
                .map(|side| condition.select(then.is_infinity[side], otherwise.is_infinity[side])),
            zero_is_negative: condition.select(then.zero_is_negative, otherwise.zero_is_negative),
        }
    }

    /// An unrounded result, which is `exact` unless it is NaN or infinite.
    pub fn signed(
        exact: Expr<'f>,
        is_nan: Expr<'f>,
        is_infinite: Expr<'f>,
        is_negative: Expr<'f>,
    ) -> Self {
        Self {
            value: exact,
            is_nan,
            is_infinity: [is_infinite & !is_negative, is_infinite & is_negative],
            zero_is_negative: is_negative,
        }
    }

    /// `product` is that of the values.
    pub fn times(self, other: Self, product: Expr<'f>) -> Self {
        let is_invalid =
            self.is_infinite().and(|| other.is_zero()) | other.is_infinite().and(|| self.is_zero());
        let is_negative = !self.is_negative().equals(other.is_negative());
        Self::signed(
            product,
            self.is_nan | other.is_nan | is_invalid,
            self.is_infinite() | other.is_infinite(),
            is_negative,
        )
    }
}
