//! Sorted, hash-consed terms, with a reader, a printer, a simplifier and the exact evaluator.
//!
//! A [`Term`] is an index into one [`Terms`] pool, where children come before their parents. Every
//! pass is therefore a loop, and no depth of input can overflow the stack.
//!
//! ```
//! use fpria_ast::{Model, Op, Sort, Terms, Value};
//! use fpria_float::{Float, Format};
//!
//! let mut terms = Terms::default();
//! let x = terms.variable("x", Sort::Float(Format::FLOAT32));
//! let equals_itself = terms.apply(Op::FpEq, &[x, x])?;
//!
//! let mut model = Model::default();
//! model.set(x, Value::Float(Float::nan(Format::FLOAT32)));
//! assert_eq!(model.evaluate(&terms, equals_itself)?, Value::Bool(false));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binder;
mod check;
mod conjuncts;
mod eval;
mod evaluator;
mod model;
mod nnf;
mod op;
mod print;
mod propagation;
mod read;
mod routine;
mod simplify;
mod sort;
mod terms;
mod value;
mod watch;

pub use check::SortError;
pub use conjuncts::{conjuncts, forced_conjuncts};
pub use eval::{Undefined, operate};
pub use evaluator::Evaluator;
pub use fpria_real::Function;
pub use model::{Model, NumberTooLarge};
pub use nnf::negation_normal_form;
pub use op::{BvOp, Class, Op};
pub use print::Printer;
pub use propagation::Propagation;
pub use read::{Mark, Scope, read_value};
#[doc(hidden)]
pub use routine::Routine;
pub use simplify::{Origin, Problem, dependency_order, simplify, simplify_loosely};
pub use sort::{Compound, Constructor, Sort};
pub use terms::{Term, TermMap, Terms};
pub use value::{BitVec, Data, Table, Value};
pub use watch::Watch;
