//! What the engines share while they work on one problem.

use super::circuits::SharedExact;
use super::features::Features;
use fpria_ast::Problem;
use fpria_engine::Hints;
use fpria_range::Analysis;
use std::sync::Arc;

/// The ranges and the hints are of this problem, and never leave it.
pub struct Contest {
    pub(super) problem: Arc<Problem>,
    pub(super) features: Features,
    pub(super) analysis: Analysis,
    pub(super) hints: Hints,
    pub(super) seed: u64,
    pub(super) exact: Arc<SharedExact>,
    /// The number of the check, in its session.
    pub(super) check: u64,
}

impl Contest {
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }
}
