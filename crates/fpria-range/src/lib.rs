//! Sound ranges and affine forms for every term of a problem.
//!
//! The invariant of [`Ranges`]: in every model that respects what was assumed, each term's value
//! lies in its range. So an empty range, a [`Conflict`], proves that there is no such model.
//!
//! ```
//! use fpria_ast::{Op, Sort, Terms, simplify};
//! use fpria_float::{Format, RoundingMode};
//! use fpria_range::Ranges;
//!
//! let mut terms = Terms::default();
//! let x = terms.variable("x", Sort::Float(Format::FLOAT64));
//! let [mode, nine] = [terms.constant(RoundingMode::NearestEven), terms.constant(9.0_f64)];
//! let square = terms.apply(Op::FpMul, &[mode, x, x])?;
//! let assertion = terms.apply(Op::FpLt, &[square, nine])?;
//! let (problem, _) = simplify(&terms, &[assertion], &|| false).unwrap();
//!
//! let ranges = Ranges::<f64>::narrowed(&problem).unwrap();
//! let x = problem.variables().next().unwrap();
//! assert_eq!(ranges.float(x).numbers, Some((-3.0, 3.0)));
//! # Ok::<(), fpria_ast::SortError>(())
//! ```

mod affine;
mod analysis;
mod dirty;
mod float_range;
mod order;
mod range;
mod ranges;
mod ratios;
mod transfer;
mod view;

pub use affine::Relaxation;
#[doc(hidden)]
pub use affine::{Offset, forms};
pub use analysis::{Analysis, fits_f64};
pub use float_range::FloatRange;
pub use range::{Choices, Enclosure, Range};
pub use ranges::{Checkpoint, Conflict, Ranges};
