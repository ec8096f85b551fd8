//! Rewrites what is not in SMT-LIB, so that every backend reads the same.

use fpria_ast::{Op, Sort, Term, TermMap, Terms, Value};
use rustc_hash::FxHashMap;

/// Terms in plain SMT-LIB.
#[derive(Default)]
pub struct Standard {
    pub roots: Vec<Term>,
    /// What gives the new symbols their meaning.
    pub axioms: Vec<Term>,
    /// Whether a model says less than one of the original terms would. Only questions about
    /// another model are so: they name its elements and its unspecified results.
    pub only_refutes: bool,
}

pub fn standardise(terms: &mut Terms, roots: &[Term]) -> Standard {
    let (mut images, mut standard) = (TermMap::default(), Standard::default());
    let (mut functions, mut elements) = (FxHashMap::default(), Vec::<Vec<Term>>::new());
    for term in terms.reachable(roots) {
        let mut image = terms.with_arguments(term, |each| images[&each]);
        image = terms.plain_power(image).unwrap_or(image);
        let (op, sort, arguments) =
            (terms.op(image), terms.sort(image), terms.arguments(image).to_vec());
        if let Some(arity) = op.partial_arity().filter(|&arity| arguments.len() > arity) {
            image = terms.build(op, &arguments[..arity]);
            standard.only_refutes = true;
        }
        if op == Op::FpToBits {
            image = standard.bits_of(terms, arguments[0], &mut functions);
        } else if let Some(Value::Element(..)) = terms.value(term) {
            image = terms.variable("element", sort);
            match elements.iter_mut().find(|others| terms.sort(others[0]) == sort) {
                Some(others) => others.push(image),
                None => elements.push(vec![image]),
            }
            standard.only_refutes = true;
        }
        images.insert(term, image);
    }
    standard.axioms.extend(elements.iter().filter_map(|all| terms.apply(Op::Distinct, all).ok()));
    Standard { roots: roots.iter().map(|root| images[root]).collect(), ..standard }
}

impl Standard {
    /// `fp.to_ieee_bv`, as a declared function for each format.
    fn bits_of(
        &mut self,
        terms: &mut Terms,
        float: Term,
        functions: &mut FxHashMap<Sort, Term>,
    ) -> Term {
        let sort @ Sort::Float(format) = terms.sort(float) else { return float };
        let function = *functions.entry(sort).or_insert_with(|| {
            terms.variable("bits", Sort::function(&[sort], Sort::BitVec(format.width())))
        });
        let subject = if terms.is_open(float) { terms.bound(sort) } else { float };
        let bits = terms.build(Op::Apply, &[function, subject]);
        let back = terms.build(Op::FpFromBits(format), &[bits]);
        let round_trip = terms.build(Op::Eq, &[back, subject]);
        self.axioms.push(match subject == float {
            true => round_trip,
            false => terms.build(Op::Forall, &[subject, round_trip]),
        });
        terms.build(Op::Apply, &[function, float])
    }
}
