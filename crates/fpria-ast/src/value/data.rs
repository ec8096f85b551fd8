//! The value of a datatype.

use super::Extent;
use crate::{Compound, Op, Sort, Value};
use rustc_hash::FxBuildHasher;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

/// A constructor, applied to values. Copies share their memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Data(Arc<Contents>);

#[derive(Debug, PartialEq, Eq)]
struct Contents {
    hash: u64,
    sort: Compound,
    constructor: u32,
    fields: Vec<Value>,
    extent: Extent,
}

impl Data {
    pub(crate) fn new(sort: Compound, constructor: u32, fields: Vec<Value>) -> Self {
        let hash = FxBuildHasher.hash_one((constructor, &fields));
        let extent = Extent::around(&fields);
        Self(Arc::new(Contents { hash, sort, constructor, fields, extent }))
    }

    /// The datatype.
    pub fn sort(&self) -> Sort {
        Sort::Compound(self.0.sort)
    }

    /// The constructor's place in [`Sort::constructors`].
    pub fn constructor(&self) -> u32 {
        self.0.constructor
    }

    /// The constructor's arguments.
    pub fn fields(&self) -> &[Value] {
        &self.0.fields
    }

    pub(crate) fn op(&self) -> Op {
        Op::Construct(self.0.sort, self.0.constructor)
    }

    pub(super) fn extent(&self) -> Extent {
        self.0.extent
    }
}

impl Hash for Data {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}

impl fmt::Display for Data {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.fields().is_empty() {
            return self.op().fmt(out);
        }
        write!(out, "({}", self.op())?;
        for field in self.fields() {
            out.write_str(" ")?;
            field.fmt(out)?;
        }
        out.write_str(")")
    }
}
