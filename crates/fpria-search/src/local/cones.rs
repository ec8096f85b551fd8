//! What depends on a variable, and which variables a term depends on.

use fpria_ast::{Op, Term, TermMap, Terms};
use fpria_float::Carrier;
use fpria_range::Ranges;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The caches are emptied when they hold this many terms together.
const MAX_CACHED: usize = 4_000_000;

#[derive(Default)]
pub struct Cones {
    above: TermMap<Rc<[Term]>>,
    below: TermMap<Rc<[Term]>>,
    cached: usize,
}

impl Cones {
    /// The terms to evaluate again after these variables change, children first.
    pub fn above<C: Carrier>(&mut self, ranges: &Ranges<C>, variables: &[Term]) -> Rc<[Term]> {
        let &[variable] = variables else { return ancestors(ranges, variables) };
        self.make_room();
        let cone = self.above.entry(variable).or_insert_with(|| {
            let cone = ancestors(ranges, variables);
            self.cached += cone.len();
            cone
        });
        cone.clone()
    }

    /// The variables below `term`.
    pub fn below(&mut self, terms: &Terms, term: Term) -> Rc<[Term]> {
        self.make_room();
        let variables = self.below.entry(term).or_insert_with(|| {
            let variables: Rc<[Term]> = terms
                .reachable(&[term])
                .into_iter()
                .filter(|&each| terms.op(each) == Op::Variable)
                .collect();
            self.cached += variables.len();
            variables
        });
        variables.clone()
    }

    fn make_room(&mut self) {
        if self.cached > MAX_CACHED {
            *self = Self::default();
        }
    }
}

fn ancestors<C: Carrier>(ranges: &Ranges<C>, variables: &[Term]) -> Rc<[Term]> {
    let parents = |term: Term| ranges.parents(term).iter().copied().map(std::cmp::Reverse);
    let mut pending: BinaryHeap<_> =
        variables.iter().flat_map(|&variable| parents(variable)).collect();
    let mut cone = Vec::new();
    while let Some(std::cmp::Reverse(term)) = pending.pop() {
        if cone.last() != Some(&term) {
            cone.push(term);
            pending.extend(parents(term));
        }
    }
    cone.into()
}
