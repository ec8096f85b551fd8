//! Programs in FPCore, the format of FPBench.

mod builder;
mod gappa;
mod guards;
mod inputs;
mod lower;
mod meaning;
mod numbers;
mod operators;
mod program;
mod properties;
mod settings;
mod source;
mod summary;
mod value;

#[doc(hidden)]
pub use numbers::literal;
pub use program::Program;
pub use settings::{Range, RangeError, Settings};
