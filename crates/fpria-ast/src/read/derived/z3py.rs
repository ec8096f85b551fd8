//! The derived operators that z3py builds, where they go beyond those of scripts.

use super::{Built, MAX_POWER, Speller, whole_constant};
use crate::read::theories::other;
use crate::{Function, Op, Sort, SortError, Term, Terms, Value};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// A constant exponent up to this is spelt out by squaring.
const MAX_CONSTANT_POWER: u64 = 1 << 16;

impl Terms {
    /// The function for a power with this exponent, and how zero must compare with the base.
    fn power_function(&self, exponent: Term) -> (Op, Function) {
        match self.value(exponent).and_then(Value::to_rational) {
            Some(it) if it == BigRational::new(1.into(), 2.into()) => (Op::Leq, Function::Sqrt),
            Some(it) if it.is_positive() => (Op::Leq, Function::Pow),
            _ => (Op::Lt, Function::Pow),
        }
    }

    /// A backend's `^`, if `term` is that with one case spelt out as a function.
    #[doc(hidden)]
    pub fn plain_power(&self, term: Term) -> Option<Term> {
        let (Op::Ite, &[test, call, power]) = (self.op(term), self.arguments(term)) else {
            return None;
        };
        let (Op::Other(name), operands @ &[base, exponent]) =
            (self.op(power), self.arguments(power))
        else {
            return None;
        };
        let (order, function) = self.power_function(exponent);
        let is_zero =
            |it: Term| self.value(it).and_then(Value::to_rational).is_some_and(|it| it.is_zero());
        let is_same = name.name() == "^"
            && (self.op(call), self.arguments(call))
                == (Op::Real(function), &operands[..function.arity()])
            && self.op(test) == order
            && matches!(*self.arguments(test), [zero, x] if is_zero(zero) && x == base);
        is_same.then_some(power)
    }
}

impl Speller<'_> {
    pub(super) fn z3py(&mut self, name: &str, indices: &[BigInt], arguments: &[Term]) -> Built {
        let place = |index: &BigInt| index.to_u32().unwrap_or(u32::MAX);
        match (name, indices, arguments) {
            ("^" | "**", [], &[base, exponent]) => self.power(base, exponent),
            ("update-field", [constructor, field], &[whole, part]) => {
                self.update(place(constructor), place(field), whole, part)
            }
            ("union" | "intersection" | "setminus" | "complement" | "subset", [], [_, ..]) => {
                self.of_sets(name, arguments)
            }
            _ => self.call(name, arguments).unwrap_or_else(|| self.any(name, indices, arguments)),
        }
    }

    /// `fp.exp` and its like take a mode and floats. `library.exp` takes a drift, its ulps and floats.
    fn call(&mut self, name: &str, arguments: &[Term]) -> Option<Built> {
        let (family, name) = name.split_once('.')?;
        Some(match (family, Function::from_name(name)?, arguments) {
            ("fp", function, [mode, floats @ ..]) => self.0.rounded_call(function, *mode, floats),
            ("library", function, [drift, ulps, floats @ ..]) => {
                let ulps = self.0.value(*ulps)?.to_rational()?.to_f64()?;
                self.0.library_call(function, ulps, *drift, floats)
            }
            _ => return None,
        })
    }

    fn of_sets(&mut self, name: &str, sets: &[Term]) -> Built {
        let sort = self.0.sort(sets[0]);
        let (index, _) =
            sort.array_parts().ok_or_else(|| SortError::new(format!("{sort} is no set")))?;
        let element = self.0.bound(index);
        let tests = sets.iter().map(|&set| self.op(Op::Select, [set, element]));
        let mut tests = tests.collect::<Result<Vec<_>, _>>()?;
        if matches!(name, "setminus" | "complement") {
            let last = tests.len() - 1;
            tests[last] = self.op(Op::Not, [tests[last]])?;
        }
        let [binder, connective] = match name {
            "union" => [Op::Lambda, Op::Or],
            "subset" => [Op::Forall, Op::Implies],
            _ => [Op::Lambda, Op::And],
        };
        let body = self.0.apply(connective, &tests)?;
        self.op(binder, [element, body])
    }

    /// The small exponents are spelt out case by case. Others of an integer are left to a backend.
    fn power(&mut self, base: Term, exponent: Term) -> Built {
        let sort = self.0.sort(base);
        let mut power = self.op(other("^", &[sort; 2], sort), [base, exponent])?;
        let constant = whole_constant(self.0, exponent);
        if let Some(count) = constant.filter(|it| it.unsigned_abs() <= MAX_CONSTANT_POWER) {
            return self.whole_power(base, count, power);
        }
        // What is shown to people, and to other solvers, keeps the plain power.
        if sort == Sort::Real && !self.0.is_as_written {
            power = self.real_power(base, exponent, power)?;
        }
        if self.0.value(exponent).is_none() {
            for count in 0..=i64::from(MAX_POWER) {
                let number = self.int(count);
                let test = self.op(Op::Eq, [exponent, number])?;
                let case = self.whole_power(base, count, power)?;
                power = self.op(Op::Ite, [test, case, power])?;
            }
        }
        Ok(power)
    }

    /// The function, where it means what a backend's `power` does.
    fn real_power(&mut self, base: Term, exponent: Term, power: Term) -> Built {
        let ((order, function), zero) = (self.0.power_function(exponent), self.int(0));
        let test = self.op(order, [zero, base])?;
        let call = self.0.apply(Op::Real(function), &[base, exponent][..function.arity()])?;
        self.op(Op::Ite, [test, call, power])
    }

    /// Zero to the zero is 1 among the integers, and among the reals it is `unspecified`.
    fn whole_power(&mut self, base: Term, count: i64, unspecified: Term) -> Built {
        let is_integer = self.0.sort(base) == Sort::Int;
        let one = self.int(1);
        if count == 0 && !is_integer {
            let zero = self.0.constant(Value::default_of(Sort::Real));
            let is_zero = self.op(Op::Eq, [base, zero])?;
            return self.op(Op::Ite, [is_zero, unspecified, one]);
        }
        let mut product = if count == 0 { one } else { base };
        for bit in (0..count.unsigned_abs().max(1).ilog2()).rev() {
            product = self.op(Op::Mul, [product, product])?;
            if count.unsigned_abs() >> bit & 1 == 1 {
                product = self.op(Op::Mul, [product, base])?;
            }
        }
        match count {
            0.. => Ok(product),
            _ => self.op(if is_integer { Op::IntDiv } else { Op::Div }, [one, product]),
        }
    }
}
