//! Takes arrays, functions and datatypes apart, until only variables are left of them.
//!
//! A read, a selector or a tester is pushed through stores, constructors and `ite` down to a
//! variable, and there becomes a fresh variable. That may be an array or a record in turn.

mod arrays;
mod consequences;
mod equality;
mod rebuild;
mod records;
mod relevance;

pub use rebuild::Claims;

use crate::elements::is_element;
use crate::toolbox::{fresh, unseen};
use fpria_ast::{Op, Sort, Term, TermMap, Terms};
use rustc_hash::FxHashMap;

/// Reads may take this many steps for each term, and this many more, before they are deferred.
const STEPS_PER_TERM: usize = 2;
const FREE_STEPS: usize = 200_000;

/// A read that is this near to its store is never deferred.
const SHORT_WALK: usize = 8;

/// A call is moved into so many choices between its arguments.
const MAX_CHOICES: u32 = 6;
const STEPS_PER_MOVE: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Observer {
    Read(Term),
    Field(u32, u32),
    Test(u32),
}

/// What has been asked of one variable.
#[derive(Default)]
struct Parts {
    /// An array's or a function's arguments and results.
    reads: Vec<(Vec<Term>, Term)>,
    tag: Option<Term>,
    /// By constructor and field.
    fields: Vec<(u32, u32, Term)>,
}

#[derive(Default)]
pub struct Structures {
    images: TermMap<Term>,
    observed: FxHashMap<(Observer, Term), Term>,
    parts: TermMap<Parts>,
    /// For a variable that is a field: the whole, and the constructor that has the field.
    wholes: TermMap<(Term, u32)>,
    /// Selectors that may meet another constructor: the operator, its argument and the result.
    selections: Vec<(Op, Term, Term)>,
    /// A function for each operator of another theory.
    others: FxHashMap<Op, Term>,
    runs: arrays::Runs,
    /// Reads that were not followed through their stores: the array, the index and the result.
    deferred: Vec<[Term; 3]>,
    steps_left: usize,
    equalities: equality::Equalities,
    heights: TermMap<Term>,
    pending: Vec<Term>,
}

pub fn is_structured(sort: Sort) -> bool {
    !sort.is_scalar() && !is_element(sort)
}

impl Structures {
    pub fn lower(&mut self, terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
        let order = unseen(terms, formulas, &self.images);
        self.steps_left = FREE_STEPS + STEPS_PER_TERM * order.len();
        for term in order {
            let image = match terms.op(term) {
                _ if terms.is_stopped() => return Vec::new(),
                Op::Lambda => term,
                _ => self.flatten(terms, term),
            };
            self.images.insert(term, image);
        }
        formulas.iter().map(|formula| self.images[formula]).collect()
    }

    /// Formulas that must be lowered and asserted as well.
    pub fn take_pending(&mut self) -> Vec<Term> {
        std::mem::take(&mut self.pending)
    }

    fn flatten(&mut self, terms: &mut Terms, term: Term) -> Term {
        let arguments: Vec<Term> = terms.arguments(term).iter().map(|it| self.images[it]).collect();
        match (terms.op(term), &arguments[..]) {
            (Op::Select, &[array, index]) => self.observe(terms, Observer::Read(index), array),
            (Op::Field(made, field), &[it]) => {
                self.observe(terms, Observer::Field(made, field), it)
            }
            (Op::Test(made), &[it]) => self.observe(terms, Observer::Test(made), it),
            (Op::Eq, &[left, right]) => self.equal(terms, left, right, 0),
            (Op::Apply | Op::Other(_), _) => {
                let flat = terms.with_arguments(term, |each| self.images[&each]);
                self.application(terms, flat, 0)
            }
            _ => terms.rebuild(term, |each| self.images[&each]),
        }
    }

    fn application(&mut self, terms: &mut Terms, flat: Term, depth: u32) -> Term {
        let (mut key, sort) = (terms.arguments(flat).to_vec(), terms.sort(flat));
        if let Some(&known) = self.images.get(&flat) {
            return known;
        }
        // Each branch may be the argument of another call, which then needs no lemma. Only a predicate
        // is moved, since a choice between results would be split again by the next call.
        let may_move = sort == Sort::Bool && depth < MAX_CHOICES && self.steps_left > 0;
        let is_choice = |it: &Term| terms.op(*it) == Op::Ite;
        if let Some(choice) = key.iter().copied().find(is_choice).filter(|_| may_move) {
            self.steps_left = self.steps_left.saturating_sub(STEPS_PER_MOVE);
            let [condition, then, otherwise] = [0, 1, 2].map(|it| terms.arguments(choice)[it]);
            let [then, otherwise] = [then, otherwise].map(|branch| {
                let call = terms.with_arguments(flat, |it| if it == choice { branch } else { it });
                self.application(terms, call, depth + 1)
            });
            let result = terms.build(Op::Ite, &[condition, then, otherwise]);
            self.images.insert(flat, result);
            return result;
        }
        let function = match terms.op(flat) {
            Op::Apply => key.remove(0),
            op => *self.others.entry(op).or_insert_with(|| {
                let sorts: Vec<Sort> = key.iter().map(|&each| terms.sort(each)).collect();
                fresh(terms, Sort::function(&sorts, sort))
            }),
        };
        let result = fresh(terms, sort);
        self.parts.entry(function).or_default().reads.push((key, result));
        self.images.insert(flat, result);
        result
    }

    /// What `observer` sees of a flat term.
    fn observe(&mut self, terms: &mut Terms, observer: Observer, root: Term) -> Term {
        let (mut pending, mut steps) = (vec![root], 0);
        while let Some(&term) = pending.last() {
            if self.observed.contains_key(&(observer, term)) {
                pending.pop();
                continue;
            }
            (steps, self.steps_left) = (steps + 1, self.steps_left.saturating_sub(1));
            if let Observer::Read(index) = observer
                && self.steps_left == 0
                && steps > SHORT_WALK
            {
                let result = self.defer(terms, root, index);
                self.observed.insert((observer, root), result);
                break;
            }
            match self.step(terms, observer, term) {
                Ok(seen) => drop(self.observed.insert((observer, term), seen)),
                Err(needed) => pending.push(needed),
            }
        }
        self.observed[&(observer, root)]
    }

    /// What `observer` sees of `term`, or else a part of it that must be observed first.
    fn step(&mut self, terms: &mut Terms, observer: Observer, term: Term) -> Result<Term, Term> {
        if let (Op::Ite, &[condition, then, otherwise]) = (terms.op(term), terms.arguments(term)) {
            let branches = [self.seen(observer, then)?, self.seen(observer, otherwise)?];
            return Ok(terms.build(Op::Ite, &[condition, branches[0], branches[1]]));
        }
        match observer {
            Observer::Read(index) => self.read(terms, term, index),
            Observer::Field(constructor, field) => Ok(self.field(terms, term, constructor, field)),
            Observer::Test(constructor) => Ok(self.test(terms, term, constructor)),
        }
    }

    fn seen(&self, observer: Observer, term: Term) -> Result<Term, Term> {
        self.observed.get(&(observer, term)).copied().ok_or(term)
    }
}
