//! One external solver process: start, ask, read, pause and cancel.
//!
//! Nothing that the process does can hang a [`Session`], and the process dies with its session.
//! The calls block; tokio is only used inside, to serve three pipes and a clock at once.
//!
//! ```no_run
//! use fpria_backend::{Backend, Session, Solver, Verdict};
//! use fpria_engine::Signal;
//!
//! let mut session = Session::new(Backend::find(Solver::Z3)?);
//! session.load("QF_LRA", "(declare-const x Real) (assert (< 1.0 x 0.0))");
//! assert_eq!(session.check(&Signal::default(), None)?, Verdict::Unsat);
//! # Ok::<(), fpria_engine::Reason>(())
//! ```

mod locate;
mod memory;
mod process;
mod session;
mod spawn;
mod version;

pub use locate::{Backend, Solver, data_folder};
pub use memory::resident_bytes;
pub use session::{Session, Verdict};
pub use version::Version;
