//! An SMT solver for IEEE 754 floating-point formulas, which reasons about reals and rounding errors
//! instead of circuits.
//!
//! A [`Solver`] reads text or builds terms, and gives a typed [`Answer`]:
//!
//! ```
//! use fpria::{Answer, Format, Op, RoundingMode, Solver, Sort};
//!
//! let mut solver = Solver::default();
//! let x = solver.declare("x", Sort::Float(Format::FLOAT32))?;
//! let [mode, one] = [solver.constant(RoundingMode::NearestEven), solver.constant(1.0_f32)];
//! let sum = solver.apply(Op::FpAdd, &[mode, x, one])?;
//! let absorbs_one = solver.apply(Op::FpEq, &[sum, x])?;
//! solver.assert(absorbs_one)?;
//! solver.read("(assert (fp.leq (_ +zero 8 24) x ((_ to_fp 8 24) RNE 16777216.0)))")?;
//!
//! let Answer::Sat(model) = solver.check() else { panic!("there is such a float") };
//! assert_eq!(model.get("x"), Some(&16_777_216.0_f32.into()));
//! # Ok::<(), fpria::Error>(())
//! ```
//!
//! A [`Session`] speaks the whole SMT-LIB protocol, and a [`Query`] prints encodings and
//! translations. Every call blocks, and none needs an async runtime.

mod answer;
mod any_rounding;
mod check;
mod conclusion;
mod error;
mod handoff;
mod limits;
mod model;
mod options;
#[doc(hidden)]
pub mod pooled;
mod query;
mod race;
mod report;
mod session;
mod solver;
mod text;

pub use answer::{Answer, Optimum};
pub use error::Error;
pub use model::Model;
pub use options::{Engine, Options};
pub use pooled::Objective;
pub use query::{Encoding, Query};
pub use report::{Attempt, Report};
#[doc(hidden)]
pub use session::is_foreign_option;
pub use session::{Channel, Reply, Session};
pub use solver::Solver;

/// Bounds on the results of FPCore programs, and on their round-off errors.
pub mod bound {
    #[doc(hidden)]
    pub use fpria_bound::literal;
    pub use fpria_bound::{
        Check, Error, Hazard, Inputs, Measure, Position, Profile, Program, Range, RangeError,
        Report, Settings, Share, Trouble, Verdict, exact_text,
    };
}

pub use fpria_ast::{
    BitVec, BvOp, Class, Compound, Constructor, Data, Function, Op, Sort, Table, Term, Value,
};
pub use fpria_backend::Solver as Backend;
pub use fpria_engine::Reason;
pub use fpria_float::{Float, Format, RoundingMode};
pub use fpria_horn::{Limit, Step, Trace};
