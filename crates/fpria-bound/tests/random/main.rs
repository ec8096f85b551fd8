//! Random programs and claims, against a plain evaluator.

mod claims;
mod exhaustive;
mod extremes;
mod functions;
mod loops;
mod tree;
