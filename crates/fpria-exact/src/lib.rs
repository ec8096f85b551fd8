//! The exact engine. Given time, it decides any problem of floats and bit-vectors.
//!
//! [`Exact::solve`] turns the problem into circuits for CaDiCaL. Ranges narrow them, and large
//! products and quotients stay abstract until a model keeps breaking them. [`split_cases`] lets CaDiCaL
//! own only the Boolean structure, with ranges as its theory.
//!
//! ```
//! use fpria_ast::{Op, Sort, Terms, simplify};
//! use fpria_engine::{Hints, Signal};
//! use fpria_exact::Exact;
//! use fpria_float::{Float, Format, RoundingMode};
//! use fpria_range::Analysis;
//!
//! // Can x + x + x differ from 3x in Float16?
//! let mut terms = Terms::default();
//! let x = terms.variable("x", Sort::Float(Format::FLOAT16));
//! let three = Float::from_f64(Format::FLOAT16, RoundingMode::NearestEven, 3.0);
//! let [mode, three] = [terms.constant(RoundingMode::NearestEven), terms.constant(three)];
//! let twice = terms.apply(Op::FpAdd, &[mode, x, x])?;
//! let sides = [terms.apply(Op::FpAdd, &[mode, twice, x])?, terms.apply(Op::FpMul, &[mode, x, three])?];
//! let assertion = terms.apply(Op::Distinct, &sides)?;
//! let (problem, _) = simplify(&terms, &[assertion], &|| false).unwrap();
//!
//! let (analysis, signal) = (Analysis::of(&problem, &|| false), Signal::default().into());
//! assert!(Exact::default().solve(&problem, &analysis, &Hints::default(), &signal)?.model.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cases;
mod engine;
mod keys;
mod narrow;
mod numbers;
mod sat;
mod session;
mod shelf;
mod task;

pub use cases::split_cases;
pub use engine::Exact;
