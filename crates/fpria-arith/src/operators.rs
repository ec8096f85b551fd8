//! The operators that are not linear, as new variables and the clauses that define them.

use crate::Error;
use crate::linear::{Point, System};
use crate::literal::Literal;
use crate::products::Products;
use crate::sum::Sum;
use fpria_ast::Op;
use fpria_simplex::Rational;
use rustc_hash::FxHashMap;

/// A longer sum gets a variable, so that a chain of steps takes linear time and space.
const MAX_WORDS: usize = 256;

/// A product is only multiplied out up to this many parts, and this degree.
const MAX_EXPANSION: usize = 36;
const MAX_DEGREE: usize = 6;

/// Nothing could stop one operation on a constant that is much longer.
const MAX_CONSTANT_WORDS: usize = 1 << 11;

/// A division, whose result is only a function of the dividend if the divisor is zero.
pub struct Division {
    pub op: Op,
    pub dividend: Sum,
    pub divisor: Sum,
    pub result: Sum,
}

/// Each definition can be met whatever the older variables are, so none needs to be taken back.
#[derive(Default)]
pub struct Operators {
    pub system: System,
    pub products: Products,
    pub divisions: Vec<Division>,
    names: FxHashMap<Sum, Sum>,
    quotients: FxHashMap<[Sum; 2], Sum>,
}

impl Operators {
    pub fn fresh(&mut self, is_integer: bool) -> Sum {
        self.system.variable(is_integer).into()
    }

    pub fn equate(&mut self, excuses: &[Literal], x: &Sum, y: &Sum) {
        let is_equal = self.system.is_zero(&(x - y));
        self.system.require(excuses, is_equal);
    }

    fn name(&mut self, sum: &Sum) -> Sum {
        self.names.get(sum).cloned().unwrap_or_else(|| {
            let name = self.fresh(self.system.is_whole(sum));
            self.equate(&[], &name, sum);
            self.names.insert(sum.clone(), name.clone());
            name
        })
    }

    /// The same number, in a form that is short enough to keep.
    pub fn shortened(&mut self, sum: Sum) -> Result<Sum, Error> {
        match sum.words() {
            words if words > MAX_CONSTANT_WORDS * (1 + sum.parts.len()) => Err(Error::TooLarge),
            words if words > MAX_WORDS && !sum.parts.is_empty() => Ok(self.name(&sum)),
            _ => Ok(sum),
        }
    }

    pub fn select(&mut self, condition: Literal, then: &Sum, otherwise: &Sum) -> Sum {
        if condition == Literal::TRUE || then == otherwise {
            return then.clone();
        } else if condition == Literal::FALSE {
            return otherwise.clone();
        }
        let result = self.fresh(self.system.is_whole(then) && self.system.is_whole(otherwise));
        self.equate(&[!condition], &result, then);
        self.equate(&[condition], &result, otherwise);
        result
    }

    pub fn is_whole(&mut self, x: &Sum) -> Literal {
        let fraction = x - &self.floor(x);
        self.system.is_not_positive(&fraction)
    }

    pub fn abs(&mut self, x: &Sum) -> Sum {
        let is_itself = self.system.is_not_negative(x);
        self.select(is_itself, x, &-x)
    }

    pub fn multiply(&mut self, x: &Sum, y: &Sum) -> Sum {
        if let Some(factor) = x.as_constant() {
            return y.times(factor);
        } else if let Some(factor) = y.as_constant() {
            return x.times(factor);
        }
        let degrees = [x, y].map(|half| self.products.degree(half));
        let is_large =
            x.parts.len() * y.parts.len() > MAX_EXPANSION || degrees[0] + degrees[1] > MAX_DEGREE;
        let [x, y] = [(x, degrees[0]), (y, degrees[1])].map(|(half, degree)| {
            if is_large && (half.parts.len() > 1 || degree > 1) {
                self.name(half)
            } else {
                half.clone()
            }
        });
        self.products.multiply(&mut self.system, &x, &y)
    }

    pub fn floor(&mut self, x: &Sum) -> Sum {
        if self.system.is_whole(x) {
            return x.clone();
        }
        self.whole_quotient(x, &Rational::ONE.into())
    }

    /// `/`, `div` or `mod`. The result for a divisor of zero is `fallback`, if there is one.
    pub fn divide(&mut self, op: Op, x: &Sum, y: &Sum, fallback: Option<&Sum>) -> Sum {
        let is_by_zero = self.system.is_zero(y);
        let fallback = match fallback {
            _ if is_by_zero == Literal::FALSE => Sum::default(),
            Some(given) => given.clone(),
            None => {
                let result = self.fresh(op != Op::Div);
                self.divisions.push(Division {
                    op,
                    dividend: x.clone(),
                    divisor: y.clone(),
                    result: result.clone(),
                });
                result
            }
        };
        let result = match (op, y.as_constant()) {
            (Op::Div, Some(y)) => x.times(&y.reciprocal()),
            (Op::Div, None) => {
                // As one variable for both cases, a quotient keeps its identities.
                let quotient = self.system.variable(false);
                self.products.note_quotient(quotient, x, y);
                let product = self.multiply(&quotient.into(), y);
                self.equate(&[is_by_zero], &product, x);
                self.equate(&[!is_by_zero], &quotient.into(), &fallback);
                return quotient.into();
            }
            (Op::Mod, _) => {
                let quotient = self.whole_quotient(x, y);
                x - &self.multiply(&quotient, y)
            }
            _ => self.whole_quotient(x, y),
        };
        self.select(is_by_zero, &fallback, &result)
    }

    /// The quotient that leaves no negative remainder. It is any integer if `y` is zero.
    fn whole_quotient(&mut self, x: &Sum, y: &Sum) -> Sum {
        if let Some((x, y)) = x.as_constant().zip(y.as_constant()) {
            let size = Rational::from((x * &y.abs().reciprocal()).floor());
            return if y.sign().is_lt() { -&size } else { size }.into();
        }
        let key = [x.clone(), y.clone()];
        if let Some(known) = self.quotients.get(&key) {
            return known.clone();
        }
        let (quotient, is_by_zero) = (self.fresh(true), self.system.is_zero(y));
        let remainder = x - &self.multiply(&quotient, y);
        let excess = &remainder - &self.abs(y);
        for end in [self.system.is_not_negative(&remainder), !self.system.is_not_negative(&excess)]
        {
            self.system.require(&[is_by_zero], end);
        }
        self.quotients.insert(key, quotient.clone());
        quotient
    }

    /// Rules the point out and returns true, if it divides one number by zero with two results.
    pub fn tie_divisions(&mut self, point: &Point) -> bool {
        let (mut firsts, mut is_tied) = (FxHashMap::default(), false);
        for own in self.divisions.iter().filter(|it| point.evaluate(&it.divisor).is_zero()) {
            let first = *firsts.entry((own.op, point.evaluate(&own.dividend))).or_insert(own);
            let gap = &own.result - &first.result;
            if !point.evaluate(&gap).is_zero() {
                let premises = [&own.divisor, &first.divisor, &(&own.dividend - &first.dividend)];
                let excuses = premises.map(|it| !self.system.is_zero(it));
                let is_same = self.system.is_zero(&gap);
                self.system.require(&excuses, is_same);
                is_tied = true;
            }
        }
        is_tied
    }
}
