//! Gives every operation a rounding mode of its own.

use fpria_ast::{Op, Sort, SortError, Term, TermMap, Terms};

/// Remembers what it made of each term, so that a model also fits terms that are asked for later.
#[derive(Clone, Debug, Default)]
pub struct Freed {
    /// Each term's image, and whether it has any variable.
    images: TermMap<(Term, bool)>,
    pub modes: Vec<(Op, Term)>,
}

impl Freed {
    pub fn free(&mut self, terms: &mut Terms, root: Term) -> Result<Term, SortError> {
        for term in terms.reachable_where(&[root], |term| !self.images.contains_key(&term)) {
            let op = terms.op(term);
            let (mut arguments, open): (Vec<Term>, Vec<bool>) =
                terms.arguments(term).iter().map(|each| self.images[each]).unzip();
            // `((_ to_fp 8 24) RNE 0.1)` is how a constant is written, and no operation.
            let is_freed = op.takes_mode() && (!matches!(op, Op::FpFromReal(_)) || open[1]);
            if is_freed {
                arguments[0] = terms.variable("mode", Sort::Mode);
                self.modes.push((op, arguments[0]));
            }
            let image = if arguments.is_empty() { term } else { terms.apply(op, &arguments)? };
            self.images
                .insert(term, (image, is_freed || op == Op::Variable || open.contains(&true)));
        }
        Ok(self.images[&root].0)
    }
}
