//! Local rewrites. Each holds for all values, the zeros, infinities and NaN included.

use crate::terms::Arguments;
use crate::{Class, Op, Sort, Term, Terms, Value, operate};
use fpria_float::{Float, RoundingMode};
use num_traits::ToPrimitive;
use smallvec::SmallVec;

impl Terms {
    /// Applies an operator that is not shorthand, and simplifies the result. This is for code that
    /// generates terms; [`Terms::apply`] is for input.
    ///
    /// # Panics
    /// If the application is ill-sorted.
    pub fn build(&mut self, op: Op, arguments: &[Term]) -> Term {
        let sort = match op {
            Op::And | Op::Or if arguments.is_empty() => Some(Sort::Bool),
            _ if op.partial_arity().is_some_and(|arity| arguments.len() == arity + 1) => {
                self.result_sort(op, &arguments[..arguments.len() - 1])
            }
            _ => self.result_sort(op, arguments),
        };
        self.rewrite(
            op,
            arguments,
            sort.unwrap_or_else(|| panic!("generated an ill-sorted `{op}`")),
        )
    }

    /// `term`'s operator applied to other arguments of the same sorts, and simplified.
    pub fn rebuild(&mut self, term: Term, replace: impl Fn(Term) -> Term) -> Term {
        let arguments: Arguments = self.arguments(term).iter().map(|&each| replace(each)).collect();
        if arguments.is_empty() {
            term
        } else {
            self.rewrite(self.op(term), &arguments, self.sort(term))
        }
    }

    pub(crate) fn rewrite(&mut self, op: Op, arguments: &[Term], sort: Sort) -> Term {
        if op.is_structural() || op.is_binder() {
            let simpler = self.rewrite_structure(op, arguments);
            return simpler.unwrap_or_else(|| self.intern(op, arguments, sort));
        }
        if let Some(value) = self.fold(op, arguments) {
            return self.constant(value);
        }
        let mut arguments = Arguments::from_slice(arguments);
        match op {
            Op::And | Op::Or => return self.connective(op, arguments),
            Op::Eq | Op::FpEq | Op::Add | Op::Mul => arguments.sort_unstable(),
            Op::FpAdd | Op::FpMul => arguments[1..].sort_unstable(),
            _ => {}
        }
        self.rewrite_core(op, &arguments)
            .or_else(|| self.rewrite_signs(op, &arguments))
            .or_else(|| self.rewrite_float(op, &arguments))
            .or_else(|| self.rewrite_rounding(op, &arguments))
            .or_else(|| self.rewrite_bits(op, &arguments))
            .or_else(|| self.rewrite_slices(op, &arguments))
            .or_else(|| self.rewrite_number(op, &arguments))
            .unwrap_or_else(|| self.intern(op, &arguments, sort))
    }

    fn fold(&self, op: Op, arguments: &[Term]) -> Option<Value> {
        let values: SmallVec<[&Value; 4]> =
            arguments.iter().map_while(|&each| self.value(each)).collect();
        // A partial operator may have its value without its last argument, the fallback.
        let is_complete = values.len() >= op.partial_arity().unwrap_or(arguments.len());
        is_complete.then(|| operate(op, &values).ok())?
    }

    fn truth(&self, term: Term) -> Option<bool> {
        self.value(term)?.as_bool()
    }

    pub(super) fn operand_of(&self, op: Op, term: Term) -> Option<Term> {
        (self.op(term) == op).then(|| self.arguments(term).last().copied())?
    }

    fn connective(&mut self, op: Op, mut arguments: Arguments) -> Term {
        let neutral = op == Op::And;
        arguments.retain(|each| self.truth(*each) != Some(neutral));
        arguments.sort_unstable();
        arguments.dedup();
        let decides = |&each: &Term| {
            self.truth(each).is_some()
                || self
                    .operand_of(Op::Not, each)
                    .is_some_and(|plain| arguments.binary_search(&plain).is_ok())
        };
        match arguments[..] {
            _ if arguments.iter().any(decides) => self.constant(!neutral),
            [] => self.constant(neutral),
            [only] => only,
            _ => self
                .finite(op, &arguments)
                .or_else(|| self.at_most(op, &arguments))
                .unwrap_or_else(|| self.intern(op, &arguments, Sort::Bool)),
        }
    }

    /// "Zero, subnormal or normal" as "not NaN and not infinite", which ranges can use.
    fn finite(&mut self, op: Op, cases: &[Term]) -> Option<Term> {
        let (Op::Or, &[first, _, _]) = (op, cases) else { return None };
        let x = *self.arguments(first).first()?;
        let has = |class| cases.iter().any(|&it| self.operand_of(Op::FpIs(class), it) == Some(x));
        [Class::Zero, Class::Subnormal, Class::Normal].into_iter().all(has).then_some(())?;
        let specials = [Class::NaN, Class::Infinite].map(|class| self.build(Op::FpIs(class), &[x]));
        let is_special = self.build(Op::Or, &specials);
        Some(self.build(Op::Not, &[is_special]))
    }

    /// "Less or equal", as Why3 spells it, as one comparison.
    fn at_most(&mut self, op: Op, cases: &[Term]) -> Option<Term> {
        let (Op::Or, &[first, second]) = (op, cases) else { return None };
        let (less, equal) =
            if self.op(first) == Op::Lt { (first, second) } else { (second, first) };
        let (Op::Lt, Op::Eq, &[x, y]) = (self.op(less), self.op(equal), self.arguments(less))
        else {
            return None;
        };
        [[x, y], [y, x]]
            .iter()
            .any(|it| it == self.arguments(equal))
            .then(|| self.build(Op::Leq, &[x, y]))
    }

    fn rewrite_structure(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        let (&first, rest) = arguments.split_first()?;
        match (op, self.op(first), self.arguments(first)) {
            (Op::Forall | Op::Exists, ..) => rest.last().copied().filter(|&it| !self.is_open(it)),
            (Op::Select | Op::Apply, Op::Lambda, _) => Some(self.instance(first, rest)),
            (Op::Select, Op::ConstArray(_), &[element]) => Some(element),
            (Op::Select, Op::Store, &[_, index, element]) if rest == [index] => Some(element),
            (Op::Test(asked), Op::Construct(_, made), _) => Some(self.constant(asked == made)),
            (Op::Test(_), ..) if self.sort(first).constructors().len() == 1 => {
                Some(self.constant(true))
            }
            (Op::Field(asked, field), Op::Construct(_, made), fields) if asked == made => {
                fields.get(field as usize).copied()
            }
            _ => None,
        }
    }

    fn rewrite_core(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        match (op, arguments) {
            (Op::Not | Op::Neg | Op::FpNeg, &[operand]) => self.operand_of(op, operand),
            (Op::Eq | Op::Leq, [left, right]) if left == right => Some(self.constant(true)),
            (Op::Lt | Op::FpLt, [left, right]) if left == right => Some(self.constant(false)),
            (Op::Eq, &[branch, choice])
                if self.op(choice) == Op::Ite
                    && self.op(branch) != Op::Constant
                    && self.arguments(choice)[1..].contains(&branch) =>
            {
                let [condition, then, otherwise] = [0, 1, 2].map(|it| self.arguments(choice)[it]);
                let is_taken =
                    if then == branch { condition } else { self.build(Op::Not, &[condition]) };
                let sides = [then.min(otherwise), then.max(otherwise)];
                // The branches may be choices in turn, so this does not go on into them.
                let are_alike = self.intern(Op::Eq, &sides, Sort::Bool);
                Some(self.build(Op::Or, &[is_taken, are_alike]))
            }
            (Op::Eq, &[left, right]) => {
                let (truth, other) = self
                    .truth(left)
                    .map(|truth| (truth, right))
                    .or_else(|| Some((self.truth(right)?, left)))?;
                Some(if truth { other } else { self.build(Op::Not, &[other]) })
            }
            (Op::Ite, &[_, then, otherwise]) if then == otherwise => Some(then),
            (Op::Ite, &[condition, then, otherwise]) => {
                if let Some(truth) = self.truth(condition) {
                    return Some(if truth { then } else { otherwise });
                }
                let negations =
                    std::iter::successors(Some(condition), |&it| self.operand_of(Op::Not, it));
                if let Some((count @ 1.., plain)) = negations.enumerate().last() {
                    let (then, otherwise) =
                        if count % 2 == 0 { (then, otherwise) } else { (otherwise, then) };
                    return Some(self.build(op, &[plain, then, otherwise]));
                }
                let (when, result, other) = match self.truth(then) {
                    Some(result) => (true, result, otherwise),
                    None => (false, self.truth(otherwise)?, then),
                };
                let guard =
                    if when == result { condition } else { self.build(Op::Not, &[condition]) };
                Some(self.build(if result { Op::Or } else { Op::And }, &[guard, other]))
            }
            _ => None,
        }
    }

    fn rewrite_float(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        let is_power = |term: Term, exponent: i64| {
            self.value(term).and_then(Value::as_float).is_some_and(|value| {
                value.is_positive()
                    && [value.exponent(), value.lowest_bit_exponent()] == [Some(exponent); 2]
            })
        };
        let is_nan =
            |&term: &Term| self.value(term).and_then(Value::as_float).is_some_and(Float::is_nan);
        match (op, arguments) {
            (Op::FpSub, &[mode, left, right]) => {
                let negated = self.build(Op::FpNeg, &[right]);
                Some(self.build(Op::FpAdd, &[mode, left, negated]))
            }
            (Op::FpMul | Op::FpDiv, &[_, left, right]) if is_power(right, 0) => Some(left),
            (Op::FpMul, &[_, left, right]) if is_power(left, 0) => Some(right),
            (Op::FpMul, &[mode, left, right]) if is_power(left, 1) || is_power(right, 1) => {
                let doubled = if is_power(left, 1) { right } else { left };
                Some(self.build(Op::FpAdd, &[mode, doubled, doubled]))
            }
            (Op::FpLeq | Op::FpLt | Op::FpEq, sides) if sides.iter().any(is_nan) => {
                Some(self.constant(false))
            }
            (Op::FpLeq | Op::FpEq, &[left, right]) if left == right => {
                let is_nan = self.build(Op::FpIs(Class::NaN), &[left]);
                Some(self.build(Op::Not, &[is_nan]))
            }
            (Op::FpMin | Op::FpMax, &[left, right, ..]) if left == right => Some(left),
            (Op::FpAbs, &[operand]) => {
                let inner =
                    self.operand_of(Op::FpNeg, operand).or(self.operand_of(Op::FpAbs, operand))?;
                Some(self.build(op, &[inner]))
            }
            (Op::FpFromFloat(target), &[mode, operand]) => {
                let source = self.sort(operand).format()?;
                if source == target {
                    return Some(operand);
                }
                // Widening is exact, so it can be skipped, and its mode does not matter.
                if let Some(inner) = self.operand_of(Op::FpFromFloat(source), operand)
                    && self.sort(inner).format()?.fits_in(source)
                {
                    return Some(self.build(op, &[mode, inner]));
                }
                let mode =
                    source.fits_in(target).then(|| self.constant(RoundingMode::NearestEven))?;
                Some(self.intern(op, &[mode, operand], Sort::Float(target)))
            }
            _ => None,
        }
    }

    fn rewrite_number(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        let is = |term: Term, number: u8| match self.value(term) {
            Some(Value::Int(value)) => value.to_u8() == Some(number),
            Some(Value::Real(value)) => value.is_integer() && value.numer().to_u8() == Some(number),
            _ => false,
        };
        match (op, arguments) {
            (Op::Add | Op::Sub, &[left, right]) if is(right, 0) => Some(left),
            (Op::Add, &[left, right]) if is(left, 0) => Some(right),
            (Op::Mul, &[left, right]) if is(left, 0) || is(right, 1) => Some(left),
            (Op::Mul, &[left, right]) if is(right, 0) || is(left, 1) => Some(right),
            // Only where no backend will see it, since not all of them have `abs` on reals.
            (Op::Ite, &[condition, then, otherwise]) if self.may_be_irrational(then) => {
                let (Op::Leq | Op::Lt, &[small, large]) =
                    (self.op(condition), self.arguments(condition))
                else {
                    return None;
                };
                let negates =
                    |x: Term, negation: Term| self.operand_of(Op::Neg, negation) == Some(x);
                let is_size = (is(small, 0) && then == large && negates(then, otherwise))
                    || (is(large, 0) && otherwise == small && negates(otherwise, then));
                is_size
                    .then_some(if is(small, 0) { large } else { small })
                    .map(|it| self.build(Op::Abs, &[it]))
            }
            (Op::Sub, &[left, right]) if left == right => {
                Some(self.constant(Value::default_of(self.sort(left))))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests;
