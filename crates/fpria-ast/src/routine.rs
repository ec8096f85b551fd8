//! The exact evaluator, for the same terms in one model after another.

use crate::{Evaluator, Model, Op, Term, Terms, Undefined, Value};
use smallvec::SmallVec;

/// Some terms in the order of their evaluation. What has no variable is computed once.
pub struct Routine {
    /// Each term that varies: its place in `values`, and those of its arguments.
    steps: Vec<(Term, usize, SmallVec<[usize; 4]>)>,
    roots: Vec<(Term, usize)>,
    values: Vec<Option<Value>>,
}

impl Routine {
    /// A routine that gives the values of the roots.
    pub fn new(terms: &Terms, roots: &[Term]) -> Self {
        let order = terms.reachable(roots);
        let place = |term: &Term| order.partition_point(|it| it < term);
        let (mut steps, mut values) = (Vec::new(), Vec::<Option<Value>>::new());
        for &term in &order {
            let places: SmallVec<_> = terms.arguments(term).iter().map(place).collect();
            let fixed = terms.value(term).cloned().or_else(|| {
                let operands = gather(&values, &places).filter(|it| !it.is_empty())?;
                crate::operate(terms.op(term), &operands).ok()
            });
            steps.extend(fixed.is_none().then_some((term, values.len(), places)));
            values.push(fixed);
        }
        Self { steps, roots: roots.iter().map(|root| (*root, place(root))).collect(), values }
    }

    /// The value of each root, as an [`Evaluator`] gives it. The pool must be the routine's own.
    pub fn run(&mut self, terms: &Terms, model: &Model) -> Result<Vec<Value>, Undefined> {
        for (term, place, places) in &self.steps {
            let op = terms.op(*term);
            let is_plain = !op.is_binder() && !matches!(op, Op::Bound | Op::Pattern);
            let operands = gather(&self.values, places).filter(|_| is_plain);
            self.values[*place] = operands.and_then(|it| model.operate(terms, *term, &it).ok());
        }
        // A part without a value may not matter, or may only need enclosures.
        let mut careful = Evaluator::new(model);
        let value = |&(root, place): &(Term, usize)| {
            self.values[place].clone().map_or_else(|| careful.value(terms, root), Ok)
        };
        self.roots.iter().map(value).collect()
    }
}

fn gather<'a>(values: &'a [Option<Value>], places: &[usize]) -> Option<SmallVec<[&'a Value; 4]>> {
    places.iter().map(|&place| values[place].as_ref()).collect()
}
