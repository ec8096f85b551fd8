//! Sorts.

use fpria_float::Format;
use std::fmt;

/// The sort of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// `Bool`
    Bool,
    /// `RoundingMode`
    Mode,
    /// `(_ FloatingPoint eb sb)`
    Float(Format),
    /// `(_ BitVec width)`
    BitVec(u32),
    /// `Int`
    Int,
    /// `Real`
    Real,
}

impl Sort {
    /// The widest bit-vector.
    pub const MAX_WIDTH: u32 = 1 << 20;

    /// The format, if this is a floating-point sort.
    pub fn format(self) -> Option<Format> {
        if let Self::Float(format) = self { Some(format) } else { None }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => out.write_str("Bool"),
            Self::Mode => out.write_str("RoundingMode"),
            Self::Float(format) => format.fmt(out),
            Self::BitVec(width) => write!(out, "(_ BitVec {width})"),
            Self::Int => out.write_str("Int"),
            Self::Real => out.write_str("Real"),
        }
    }
}
