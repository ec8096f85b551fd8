//! Pools that keep terms as they were written, for callers who show them to people.
//!
//! There `a >= b` stays what it is, a sum has any number of operands, and a binder's variables may
//! be declared ones. No engine and no rewrite takes such terms: [`Terms::import_spelt`] comes first.

use crate::{Op, Sort, SortError, Term, Terms, Value};

impl Terms {
    /// An empty pool in which [`Terms::apply`] checks sorts, and spells nothing out.
    #[doc(hidden)]
    pub fn as_written() -> Self {
        let mut terms = Self::default();
        terms.is_as_written = true;
        terms
    }

    pub(super) fn keep_written(&mut self, op: Op, arguments: &[Term]) -> Result<Term, SortError> {
        let op = if op == Op::Sub && arguments.len() == 1 { Op::Neg } else { op };
        let arguments = self.promote_integers(op, arguments);
        let sort = match self.result_sort(op, &arguments) {
            Some(sort) => sort,
            None => {
                let mut sample = arguments.to_vec();
                // Spelling out every pair would take quadratic time.
                if op == Op::Distinct && sample.len() > 2 {
                    sample.dedup_by_key(|each| self.sort(*each));
                    sample.truncate(2);
                    sample.push(sample[0]);
                }
                self.sort_by_trial(&sample, |terms, stand_ins| terms.apply(op, stand_ins))?
            }
        };
        Ok(self.intern(op, &arguments, sort))
    }

    /// The sort of what `spell` makes of variables like the arguments, in a pool that is dropped.
    /// Real constants stay what they are.
    pub(crate) fn sort_by_trial(
        &self,
        arguments: &[Term],
        spell: impl FnOnce(&mut Self, &[Term]) -> Result<Term, SortError>,
    ) -> Result<Sort, SortError> {
        let mut trial = Self::default();
        let stand_in = |&it: &Term| match self.value(it) {
            Some(number @ Value::Real(_)) => trial.constant(number.clone()),
            _ => trial.variable("", self.sort(it)),
        };
        let stand_ins = Vec::from_iter(arguments.iter().map(stand_in));
        spell(&mut trial, &stand_ins).map(|term| trial.sort(term))
    }
}
