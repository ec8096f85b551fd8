//! The engines that need no external solver: branch-and-prune, and local search.
//!
//! ```
//! use fpria_ast::{Op, Sort, Terms, simplify};
//! use fpria_engine::{Hints, Signal};
//! use fpria_float::{Format, RoundingMode};
//!
//! // Is there a number that adding one does not change?
//! let mut terms = Terms::default();
//! let x = terms.variable("x", Sort::Float(Format::FLOAT32));
//! let [mode, one] = [terms.constant(RoundingMode::NearestEven), terms.constant(1.0_f32)];
//! let sum = terms.apply(Op::FpAdd, &[mode, x, one])?;
//! let assertion = terms.apply(Op::FpEq, &[sum, x])?;
//! let (problem, _) = simplify(&terms, &[assertion], &|| false).unwrap();
//!
//! let finding = fpria_search::local_search(&problem, 0, &Hints::default(), &Signal::default())?;
//! assert!(problem.accepts(&finding.model.unwrap()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cell;
mod local;
mod prune;
mod tape;

pub use local::{local_search, local_search_from};
pub use prune::{branch_and_prune, branch_and_prune_from};

// Only for the project's own crates, tests and benchmarks.
#[doc(hidden)]
pub use {cell::Cell, tape::LANES, tape::Tape};
