//! Terms as literals and sums.

use crate::Error;
use crate::functions::Functions;
use crate::linear::Point;
use crate::literal::Literal;
use crate::operators::Operators;
use crate::sum::Sum;
use fpria_ast::{Model, Op, Sort, Term, TermMap, Terms, Value};
use fpria_simplex::Rational;

#[derive(Default)]
pub struct Translation {
    pub operators: Operators,
    pub functions: Functions,
    truths: TermMap<Literal>,
    numbers: TermMap<Sum>,
    variables: Vec<(Term, Sort)>,
}

impl Translation {
    fn has(&self, term: Term) -> bool {
        self.truths.contains_key(&term) || self.numbers.contains_key(&term)
    }

    /// Has a term that was not read yet stand for a value.
    pub fn fix(&mut self, term: Term, value: &Value) -> Result<(), Error> {
        match (value, value.to_rational()) {
            (Value::Bool(truth), _) => drop(self.truths.insert(term, (*truth).into())),
            (Value::Int(_) | Value::Real(_), Some(number)) => {
                let sum = self.operators.shortened(Rational::from(&number).into())?;
                self.numbers.insert(term, sum);
            }
            _ => return Err(Error::Unsupported(Op::Constant)),
        }
        Ok(())
    }

    pub fn literal(
        &mut self,
        terms: &Terms,
        root: Term,
        stop: &dyn Fn() -> bool,
    ) -> Result<Literal, Error> {
        self.read(terms, root, stop)?;
        self.truths.get(&root).copied().ok_or(Error::Unsupported(terms.op(root)))
    }

    /// If a formula that will always hold gives a function's result a new name, makes the two one
    /// variable. Its products are then known to be the function's.
    pub fn adopt_name(
        &mut self,
        terms: &Terms,
        formula: Term,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Error> {
        let (Op::Eq, &[left, right]) = (terms.op(formula), terms.arguments(formula)) else {
            return Ok(());
        };
        let (name, call) =
            if terms.op(left) == Op::Variable { (left, right) } else { (right, left) };
        if let (Op::Variable, Op::Real(_)) = (terms.op(name), terms.op(call)) {
            self.read(terms, call, stop)?;
            if !self.has(name) {
                self.numbers.insert(name, self.numbers[&call].clone());
                self.variables.push((name, Sort::Real));
            }
        }
        Ok(())
    }

    fn read(&mut self, terms: &Terms, root: Term, stop: &dyn Fn() -> bool) -> Result<(), Error> {
        for term in terms.reachable_where(&[root], |term| !self.has(term)) {
            if stop() {
                return Err(Error::Stopped);
            }
            self.translate(terms, term)?;
        }
        Ok(())
    }

    fn translate(&mut self, terms: &Terms, term: Term) -> Result<(), Error> {
        let (op, sort, arguments) = (terms.op(term), terms.sort(term), terms.arguments(term));
        if let Some(value) = terms.value(term) {
            return self.fix(term, value);
        }
        let truths = Vec::from_iter(arguments.iter().filter_map(|it| self.truths.get(it).copied()));
        let numbers = Vec::from_iter(arguments.iter().filter_map(|it| self.numbers.get(it)));
        match sort {
            Sort::Bool => {
                let literal = truth(&mut self.operators, op, &truths, &numbers)?;
                self.truths.insert(term, literal);
            }
            Sort::Int | Sort::Real => {
                let sum = match op {
                    Op::Real(function) if function.arity() > 0 => {
                        let operands =
                            Vec::from_iter(numbers[..function.arity()].iter().copied().cloned());
                        let fallback = numbers.get(function.arity()).copied();
                        self.functions.apply(&mut self.operators, function, &operands, fallback)
                    }
                    _ => number(&mut self.operators, op, sort, &truths, &numbers)?,
                };
                self.numbers.insert(term, self.operators.shortened(sum)?);
            }
            _ => return Err(Error::Unsupported(op)),
        }
        self.variables.extend((op == Op::Variable).then_some((term, sort)));
        Ok(())
    }

    pub fn model(&self, point: &Point) -> Model {
        let value = |sum: &Sum, sort: Sort| match point.evaluate(sum) {
            number if sort == Sort::Int => Value::Int((&number.floor()).into()),
            number => Value::Real((&number).into()),
        };
        let mut model = Model::default();
        for &(variable, sort) in &self.variables {
            model.set(
                variable,
                match sort {
                    Sort::Bool => point.holds(self.truths[&variable]).into(),
                    _ => value(&self.numbers[&variable], sort),
                },
            );
        }
        for division in
            self.operators.divisions.iter().filter(|it| point.evaluate(&it.divisor).is_zero())
        {
            let sort = if division.op == Op::Div { Sort::Real } else { Sort::Int };
            let arguments = vec![value(&division.dividend, sort), value(&division.divisor, sort)];
            model.choose(division.op, arguments, value(&division.result, sort));
        }
        model
    }
}

fn truth(
    operators: &mut Operators,
    op: Op,
    truths: &[Literal],
    numbers: &[&Sum],
) -> Result<Literal, Error> {
    let system = &mut operators.system;
    Ok(match (op, truths, numbers) {
        (Op::Variable, ..) => system.boolean(),
        (Op::Not, &[x], _) => !x,
        (Op::And, ..) => system.all(truths.iter().copied()),
        (Op::Or, ..) => system.any(truths.iter().copied()),
        (Op::Eq, &[x, y], _) => system.select(x, y, !y),
        (Op::Ite, &[condition, x, y], _) => system.select(condition, x, y),
        (Op::Eq, _, &[x, y]) => system.is_zero(&(x - y)),
        (Op::Leq, _, &[x, y]) => system.is_not_positive(&(x - y)),
        (Op::Lt, _, &[x, y]) => !system.is_not_negative(&(x - y)),
        (Op::IsInt, _, &[x]) => operators.is_whole(x),
        _ => return Err(Error::Unsupported(op)),
    })
}

fn number(
    operators: &mut Operators,
    op: Op,
    sort: Sort,
    truths: &[Literal],
    numbers: &[&Sum],
) -> Result<Sum, Error> {
    Ok(match (op, truths, numbers) {
        (Op::Variable, ..) => operators.fresh(sort == Sort::Int),
        (Op::Ite, &[condition], &[x, y]) => operators.select(condition, x, y),
        (Op::Add, _, &[x, y]) => x + y,
        (Op::Sub, _, &[x, y]) => x - y,
        (Op::Mul, _, &[x, y]) => operators.multiply(x, y),
        (Op::Neg, _, &[x]) => -x,
        (Op::Abs, _, &[x]) => operators.abs(x),
        (Op::ToReal, _, &[x]) => x.clone(),
        (Op::ToInt, _, &[x]) => operators.floor(x),
        (Op::Div | Op::IntDiv | Op::Mod, _, &[x, y, ref fallback @ ..]) => {
            operators.divide(op, x, y, fallback.first().copied())
        }
        _ => return Err(Error::Unsupported(op)),
    })
}
