//! The pool that makes every term.

mod import;
mod upkeep;

use crate::watch::Meter;
use crate::{Op, Sort, Value, Watch};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use std::hash::BuildHasher;
use std::num::NonZeroU32;

/// A term of one [`Terms`] pool. Equal applications are the same term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(NonZeroU32);

impl Term {
    /// The term's place in its pool, which is after the places of its arguments.
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    fn at(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }
}

/// A map with terms as keys.
pub type TermMap<T> = FxHashMap<Term, T>;

pub(crate) type Arguments = SmallVec<[Term; 4]>;

#[derive(Clone, Debug)]
struct Node {
    op: Op,
    sort: Sort,
    may_be_irrational: bool,
    /// A variable's place in `names`, or a constant's in `values`. For a bound variable it is one
    /// more than its label's place in `names`, or zero.
    payload: u32,
    arguments: Arguments,
    /// The oldest bound variable below the term whose binder is not.
    free: Option<Term>,
    /// The list of applications whose newest argument is this term.
    first_filed: Option<Term>,
    next_filed: Option<Term>,
}

const MAX_FILED: usize = 12;

/// A pool of well-sorted terms.
///
/// Passing it a term of another pool is a programming error, which may panic.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    nodes: Vec<Node>,
    names: Vec<Box<str>>,
    values: Vec<Value>,
    /// The applications that are not filed under an argument.
    overflow: HashTable<Term>,
    constants: HashTable<Term>,
    watch: Option<Watch>,
    meter: Meter,
    pub(crate) is_as_written: bool,
}

impl Terms {
    /// A new variable, distinct from any other of the same name.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        self.meter.charge(1, self.watch.as_ref());
        self.names.push(name.into());
        self.push(Op::Variable, sort, self.names.len() - 1, &[])
    }

    /// A new variable for a binder. Make those of outer binders first.
    pub fn bound(&mut self, sort: Sort) -> Term {
        self.push(Op::Bound, sort, 0, &[])
    }

    /// Like [`Terms::bound`], for a variable that its author called `label`.
    #[doc(hidden)]
    pub fn labelled(&mut self, label: &str, sort: Sort) -> Term {
        self.names.push(label.into());
        self.push(Op::Bound, sort, self.names.len(), &[])
    }

    /// The term for a value. That of an array, a function or a datatype is not a single constant.
    pub fn constant(&mut self, value: impl Into<Value>) -> Term {
        let value = value.into();
        if let Some(spelt) = self.spell_value(&value) {
            return spelt;
        }
        self.meter.charge(value.weight(), self.watch.as_ref());
        let hash = FxBuildHasher.hash_one(&value);
        if let Some(&known) = self.constants.find(hash, |&term| self.value(term) == Some(&value)) {
            return known;
        }
        let term = self.push(Op::Constant, value.sort(), self.values.len(), &[]);
        self.values.push(value);
        let value_of = |term: &Term| &self.values[self.nodes[term.index()].payload as usize];
        self.constants.insert_unique(hash, term, |term| FxBuildHasher.hash_one(value_of(term)));
        term
    }

    /// The application, which the caller knows to be well-sorted.
    pub(crate) fn intern(&mut self, op: Op, arguments: &[Term], sort: Sort) -> Term {
        self.meter.charge(1, self.watch.as_ref());
        // An application is filed under its newest argument, which is usually still in the cache.
        // Only when that has many does it go to the hash table, whose misses would otherwise make
        // large inputs slower than linear.
        let is_same =
            |terms: &Self, term: Term| terms.arguments(term) == arguments && terms.op(term) == op;
        if let Some(newest) = arguments.iter().max().map(|each| each.index()) {
            let (first, mut filed) = (self.nodes[newest].first_filed, 0);
            for known in std::iter::successors(first, |term| self.nodes[term.index()].next_filed) {
                if is_same(self, known) {
                    return known;
                }
                filed += 1;
            }
            if filed < MAX_FILED {
                let term = self.push(op, sort, 0, arguments);
                (self.nodes[newest].first_filed, self.nodes[term.index()].next_filed) =
                    (Some(term), first);
                return term;
            }
        }
        let hash = FxBuildHasher.hash_one((op, arguments));
        if let Some(&known) = self.overflow.find(hash, |&term| is_same(self, term)) {
            return known;
        }
        let term = self.push(op, sort, 0, arguments);
        self.overflow.insert_unique(hash, term, |term| {
            let node = &self.nodes[term.index()];
            FxBuildHasher.hash_one((node.op, &node.arguments[..]))
        });
        term
    }

    fn push(&mut self, op: Op, sort: Sort, payload: usize, arguments: &[Term]) -> Term {
        let oldest = arguments.iter().filter_map(|each| self.nodes[each.index()].free).min();
        let free = match op {
            Op::Bound => Some(Term::at(self.nodes.len())),
            _ if op.is_binder() => {
                oldest.filter(|oldest| !arguments[..arguments.len() - 1].contains(oldest))
            }
            _ => oldest,
        };
        let may_be_irrational = sort == Sort::Real
            && (matches!(op, Op::Real(_))
                || arguments.iter().any(|&it| self.may_be_irrational(it)));
        self.nodes.push(Node {
            may_be_irrational,
            free,
            op,
            sort,
            payload: payload as u32,
            arguments: Arguments::from_slice(arguments),
            first_filed: None,
            next_filed: None,
        });
        Term::at(self.nodes.len() - 1)
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Every term, children first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Term> + use<> {
        self.iter_from(0)
    }

    /// Every term but the `skipped` oldest, children first.
    #[doc(hidden)]
    pub fn iter_from(&self, skipped: usize) -> impl DoubleEndedIterator<Item = Term> + use<> {
        (skipped..self.nodes.len()).map(Term::at)
    }

    /// A term's operator.
    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    /// A term's sort.
    #[inline]
    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    /// A term's arguments.
    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        &self.nodes[term.index()].arguments
    }

    /// Whether the term has a bound variable without its binder.
    #[inline]
    pub fn is_open(&self, term: Term) -> bool {
        self.nodes[term.index()].free.is_some()
    }

    /// Whether the term is a real that is computed from an elementary function, with no rounding since.
    #[inline]
    #[doc(hidden)]
    pub fn may_be_irrational(&self, term: Term) -> bool {
        self.nodes[term.index()].may_be_irrational
    }

    /// Whether any term of the pool applies an elementary function.
    #[doc(hidden)]
    pub fn has_functions(&self) -> bool {
        self.nodes.iter().any(|node| node.may_be_irrational)
    }

    /// A constant's value.
    #[inline]
    pub fn value(&self, term: Term) -> Option<&Value> {
        let node = &self.nodes[term.index()];
        matches!(node.op, Op::Constant).then(|| &self.values[node.payload as usize])
    }

    /// A variable's name.
    pub fn name(&self, term: Term) -> Option<&str> {
        let node = &self.nodes[term.index()];
        matches!(node.op, Op::Variable).then(|| &*self.names[node.payload as usize])
    }

    /// What a bound variable was called. It only serves to show values to people.
    #[doc(hidden)]
    pub fn label(&self, term: Term) -> Option<&str> {
        let node = &self.nodes[term.index()];
        let place = node.payload.checked_sub(1).filter(|_| node.op == Op::Bound)?;
        Some(&self.names[place as usize])
    }

    /// A new bound variable with the sort of this variable, and its name or label.
    pub(crate) fn bound_like(&mut self, variable: Term) -> Term {
        match self.name(variable).or(self.label(variable)).map(String::from) {
            Some(label) => self.labelled(&label, self.sort(variable)),
            None => self.bound(self.sort(variable)),
        }
    }

    /// The roots and everything below them, children first.
    pub fn reachable(&self, roots: &[Term]) -> Vec<Term> {
        self.reachable_where(roots, |_| true)
    }

    /// Like [`Terms::reachable`], but neither lists nor enters a term that `wanted` rejects.
    pub fn reachable_where(&self, roots: &[Term], wanted: impl Fn(Term) -> bool) -> Vec<Term> {
        let (mut seen, mut found) = (vec![0_u64; self.len().div_ceil(64)], Vec::new());
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            let (word, bit) = (&mut seen[term.index() / 64], 1 << (term.index() % 64));
            if *word & bit == 0 && wanted(term) {
                *word |= bit;
                found.push(term);
                pending.extend_from_slice(self.arguments(term));
            }
        }
        found.sort_unstable();
        found
    }

    /// `term`'s operator applied to other arguments of the same sorts.
    pub fn with_arguments(&mut self, term: Term, replace: impl Fn(Term) -> Term) -> Term {
        let arguments: Arguments = self.arguments(term).iter().map(|&each| replace(each)).collect();
        if arguments.is_empty() {
            term
        } else {
            self.intern(self.op(term), &arguments, self.sort(term))
        }
    }
}
