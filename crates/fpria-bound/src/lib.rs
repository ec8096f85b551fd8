//! How large a floating-point result and its round-off error can get.
//!
//! An upper bound comes from the derivatives by each rounding error, maximised over the inputs by
//! branch-and-bound. A lower bound comes from a search, and has an input that gives it.
//!
//! ```
//! use fpria_bound::{Program, Settings};
//!
//! let text = "(FPCore (x) :precision binary32 :pre (<= 1 x 2) (/ x 3))";
//! let program = Program::read_all(text.as_bytes()).remove(0)?;
//! let report = program.bound(&Settings::default())?;
//! let (lower, witness) = report.lower.unwrap();
//! assert!(0.0 < lower && lower <= report.upper.unwrap() && report.upper < Some(3e-8));
//! assert_eq!(witness[0].0, "x");
//! # Ok::<(), fpria_bound::Error>(())
//! ```

mod analysis;
mod claims;
mod clock;
mod cycle;
mod domain;
mod fpcore;
mod graph;
mod ideal;
mod maximise;
mod measure;
mod node;
mod places;
mod point;
mod ratio;
mod report;
mod subject;
mod survey;
mod witness;

pub use claims::refute_by_round_off;
#[doc(hidden)]
pub use fpcore::literal;
pub use fpcore::{Program, Range, RangeError, Settings};
pub use fpria_smtlib::{Error, Position};
pub use measure::Measure;
pub use node::Trouble;
pub use report::{Check, Hazard, Inputs, Profile, Report, Share, Verdict, exact_text};
