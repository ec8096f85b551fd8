//! Lowers arrays, functions, datatypes and quantifiers to what the engines know.
//!
//! The lowered assertions are weaker than the formulas, so refuting them refutes the formulas. A
//! model of them is only a candidate: [`Lowering::review`] rebuilds it for the formulas, and either
//! accepts it or adds the lemmas that it breaks.
//!
//! ```
//! use fpria_ast::{Model, Op, Sort, Terms};
//! use fpria_lower::{Lowering, Review};
//!
//! let mut terms = Terms::default();
//! let f = terms.variable("f", Sort::function(&[Sort::Int], Sort::Bool));
//! let x = terms.variable("x", Sort::Int);
//! let formula = terms.apply(Op::Apply, &[f, x])?;
//! let mut lowering = Lowering::new(terms.into(), &[formula], &|| false).unwrap();
//!
//! // The application has become a variable.
//! let candidate: Model = [(lowering.assertions()[0], true.into())].into_iter().collect();
//! let Review::Accepted(model) = lowering.review(candidate) else { panic!("it is a model") };
//! assert!(model.satisfies(lowering.terms(), &[formula]));
//! # Ok::<(), fpria_ast::SortError>(())
//! ```

mod close;
mod completion;
mod congruence;
mod definitions;
mod elements;
mod existentials;
mod guards;
mod lowering;
mod quantifiers;
mod questions;
mod recursion;
mod review;
mod structures;
mod toolbox;

pub use close::{Closer, settle_definitions};
pub use existentials::name_witnesses;
#[doc(inline)]
pub use fpria_ast::conjuncts;
pub use lowering::{Lowering, is_plain};
pub use questions::Question;
pub use review::Review;
