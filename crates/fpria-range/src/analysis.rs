//! What the ranges say about a whole problem. It is computed once, and every engine starts from it.

use crate::ranges::Snapshot;
use crate::{Conflict, Ranges, Relaxation};
use fpria_ast::Problem;
use fpria_float::{Carrier, Float};
use std::any::Any;

/// The ranges of one problem under its assertions, and what its affine forms suggest.
#[derive(Debug)]
pub struct Analysis {
    /// A [`Snapshot`] for `f64` if the problem [fits](crate::fits_f64) it, and else for [`Float`].
    snapshot: Result<Box<dyn Any + Send + Sync>, &'static str>,
    relaxation: Relaxation,
}

impl Analysis {
    /// Analyses `problem`. Once `stop`, which is asked now and then, says so, the ranges stay wider.
    pub fn of(problem: &Problem, stop: &dyn Fn() -> bool) -> Self {
        let analyse = if fits_f64(problem) { Self::by::<f64> } else { Self::by::<Float> };
        analyse(problem, stop).unwrap_or_else(|method| Self {
            snapshot: Err(method),
            relaxation: Relaxation::default(),
        })
    }

    fn by<C: Carrier>(problem: &Problem, stop: &dyn Fn() -> bool) -> Result<Self, &'static str> {
        let mut ranges = Ranges::<C>::narrowed(problem).map_err(|_| "ranges")?;
        ranges.use_holes().and_then(|()| ranges.join_branches(stop)).map_err(|_| "ranges")?;
        ranges.bound_ratios(stop).map_err(|_| "ratios")?;
        let relaxation =
            ranges.check_order().and_then(|()| ranges.relax(stop)).map_err(|_| "affine")?;
        Ok(Self { snapshot: Ok(Box::new(ranges.into_snapshot())), relaxation })
    }

    /// The method, `ranges`, `ratios` or `affine`, that showed that the problem has no model.
    pub fn refuted_by(&self) -> Option<&'static str> {
        self.snapshot.as_ref().err().copied()
    }

    /// A copy of the ranges of `problem`, which must be the one that was analysed.
    pub fn ranges<'a, C: Carrier>(&self, problem: &'a Problem) -> Result<Ranges<'a, C>, Conflict> {
        match self.snapshot.as_ref().map_err(|_| Conflict)?.downcast_ref::<Snapshot<C>>() {
            Some(snapshot) => Ok(Ranges::resume(problem, snapshot)),
            None => Ranges::narrowed(problem),
        }
    }

    /// What the affine forms suggest.
    pub fn relaxation(&self) -> &Relaxation {
        &self.relaxation
    }
}

/// Whether `f64` can carry every float in the problem.
pub fn fits_f64(problem: &fpria_ast::Problem) -> bool {
    let formats = problem.terms.iter().filter_map(|term| problem.terms.sort(term).format());
    formats.into_iter().all(|format| format.fits_in(fpria_float::Format::FLOAT64))
}
