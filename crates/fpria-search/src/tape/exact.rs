//! The steps that have no kernel: wide formats, rare operators, and the other theories.

use super::row::distance_cost;
use super::{Tape, room};
use crate::cell::Cell;
use fpria_ast::{Op, Sort, Term, Undefined, Value, operate};
use smallvec::SmallVec;

impl<const L: usize> Tape<'_, L> {
    #[inline(never)]
    pub(super) fn run_exactly(&mut self, term: Term) {
        let terms = &self.problem.terms;
        let (op, arguments, sort) = (terms.op(term), terms.arguments(term), terms.sort(term));
        // A real that may be irrational is only estimated here, so what comes of it is worked out anew.
        let is_settled =
            sort != Sort::Real && arguments.iter().any(|&it| terms.may_be_irrational(it));
        for lane in 0..L {
            let value = |it: Term| self.get(it, lane).into_value(terms.sort(it));
            let result = if is_settled {
                terms.settle(term, &|it: Term| (!terms.may_be_irrational(it)).then(|| value(it)))
            } else {
                let values: SmallVec<[Value; 4]> = arguments.iter().map(|&it| value(it)).collect();
                let values: SmallVec<[&Value; 4]> = values.iter().collect();
                match (op, operate(op, &values)) {
                    (Op::Real(function), Err(Undefined::Inexact)) => {
                        let numbers =
                            Vec::from_iter(arguments.iter().map(|&it| self.row(it)[lane]));
                        let estimate = function.estimate(&numbers).clamp(-f64::MAX, f64::MAX);
                        Ok(Cell::near(sort, estimate).into_value(sort))
                    }
                    (_, result) => result,
                }
            };
            let result = result.ok().filter(|value| room::admits(self.problem, value));
            self.is_exact &= result.is_some() || terms.may_be_irrational(term);
            let cell = match (result.unwrap_or_else(|| Value::default_of(sort)), arguments) {
                (Value::Bool(holds), &[x, y]) => {
                    let cost = distance_cost(self.row(x)[lane], self.row(y)[lane], 1.0);
                    Cell::Quick(if holds { cost } else { -cost })
                }
                (value, _) => Cell::of(&value),
            };
            self.set(term, lane, cell);
        }
    }
}
