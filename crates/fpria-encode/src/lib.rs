//! Floating-point formulas as formulas of real arithmetic, and the other way round.
//!
//! - [`IntervalEncoding`] is the paper's weak and strong extension.
//! - [`RelationalEncoding`] has one real for each term, and learns from spurious models.
//! - [`translate_to_floats`] turns a real formula into a floating-point one.
//!
//! ```
//! use fpria_ast::{Op, Sort, Terms, simplify};
//! use fpria_encode::{Extension, Formula, IntervalEncoding, Rung};
//! use fpria_float::Format;
//!
//! let mut terms = Terms::default();
//! let [x, y] = ["x", "y"].map(|name| terms.variable(name, Sort::Float(Format::FLOAT16)));
//! let assertion = terms.apply(Op::FpLt, &[x, y])?;
//! let (problem, _) = simplify(&terms, &[assertion], &|| false).unwrap();
//!
//! let formula = Formula::default();
//! let weak = IntervalEncoding::new(&formula, &problem, Extension::Weak, &|| false).unwrap();
//! assert_eq!(formula.logic(), "QF_LRA");
//! let rung = Rung { precision: Format::FLOAT16, is_flat: false };
//! assert!(weak.script(rung).contains("(< x.value y.value)"));
//! # Ok::<(), fpria_ast::SortError>(())
//! ```

mod facts;
mod formula;
mod interval;
mod modes;
mod relational;
mod translate;

pub use formula::Formula;
pub use interval::{Extension, IntervalEncoding, Rung};
pub use relational::{Errors, RelationalEncoding};
pub use translate::{TranslateError, translate_to_floats};

// Only for the project's own proofs.
#[doc(hidden)]
pub use {facts::Facts, formula::Expr, interval::Algebra, interval::Interval, interval::Truth};
