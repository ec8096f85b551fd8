//! Why there is no answer.

use fpria_ast::Op;
use fpria_simplex::Halt;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The caller asked to stop.
    #[error("stopped")]
    Stopped,
    /// A term is not one of Booleans, integers and reals, or an assertion is not a Boolean.
    #[error("`{0}` is not an operator of arithmetic here")]
    Unsupported(Op),
    /// A number has too many digits to compute with.
    #[error("a number has too many digits")]
    TooLarge,
    /// Lines and planes come ever closer to a product or a function, but do not settle it.
    #[error("linearising the products neither refutes them nor meets a rational solution")]
    NotLinear,
    /// The simplex gave a conflict or a model that failed its exact check.
    #[error("the simplex gave a wrong {0}")]
    Rejected(&'static str),
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        if halt == Halt::Stopped { Self::Stopped } else { Self::TooLarge }
    }
}
