//! Horn clauses: an invariant that shows a loop safe for any number of steps, or a trace that does not.
//!
//! Several methods propose, and two small parts check. An invariant is a [`Verdict::Safe`] once an
//! [`Oracle`] has refuted the negation of every clause under it, in `invariant.rs`. A [`Trace`] has
//! been replayed by the exact evaluator, in `trace/replay.rs`. Beside those, only `system.rs` is trusted.

mod bounds;
mod features;
mod invariant;
mod kernel;
mod methods;
mod modes;
mod numbers;
mod polytope;
mod program;
mod runs;
mod samples;
mod search;
mod system;
mod trace;
mod transition;
mod turn;
mod unroll;

pub use methods::{Method, Verdict};
pub use search::{Effort, Search};
pub use system::{NotHorn, System};
pub use trace::{Limit, Step, Trace};
pub use turn::{Oracle, Reply};
