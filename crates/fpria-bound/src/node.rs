//! The operations that a graph is made of.

use fpria_float::{Carrier, Format, RoundingMode};
use fpria_real::Function;

/// A node's place. Its operands come before it.
pub type Id = usize;

/// Something in the real run, and in the float run.
pub type Runs<T> = [T; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Input(usize),
    Constant(usize),
    /// Has no value. The number tells apart those of different places.
    Fail(Trouble, usize),
    Neg(Id),
    Add(Id, Id),
    Mul(Id, Id),
    Div(Id, Id),
    Sqrt(Id),
    /// The true function. One that has one argument repeats it.
    Call(Function, Id, Id),
    Max(Id, Id),
    /// A maximum that is only used where a test has shown it to be its first operand.
    Guard(Id, Id),
    Abs(Id),
    /// The nearest whole number in this mode, in both runs.
    Whole(Id, RoundingMode),
    Round(Id, Format, RoundingMode),
    /// The rounding of a call by a library, which may be some ulps off.
    Library(Id, Format, RoundingMode),
    /// A rounding that a precondition or a specification asks for, which the real run makes too.
    RoundBoth(Id, Format, RoundingMode),
    /// Truth values are the numbers 0 and 1.
    Below(Id, Id),
    /// The sign bit, which a zero of the float run may have or not.
    IsNegative(Id),
    If(Id, Id, Id),
    /// The first in the float run, and the second in the real run. The third is the second less the
    /// first, over the reals.
    Against(Id, Id, Id),
    /// A variable of a loop that is not unrolled, as a turn finds it. The number tells them apart.
    Carried(usize),
    /// Goes round the graph's loop of this number. It is true if that ends, and has no value if not.
    Cycle(usize),
    /// What a cycle leaves in one of its variables, which is no operand.
    Final(Id, Id),
}

impl Node {
    /// The same operation on other operands.
    #[inline(always)]
    pub fn map(self, mut to: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::Input(_) | Self::Constant(_) | Self::Fail(..) => self,
            Self::Carried(_) | Self::Cycle(_) => self,
            Self::Final(cycle, variable) => Self::Final(to(cycle), variable),
            Self::Neg(x) => Self::Neg(to(x)),
            Self::Sqrt(x) => Self::Sqrt(to(x)),
            Self::Abs(x) => Self::Abs(to(x)),
            Self::IsNegative(x) => Self::IsNegative(to(x)),
            Self::Whole(x, mode) => Self::Whole(to(x), mode),
            Self::Round(x, format, mode) => Self::Round(to(x), format, mode),
            Self::Library(x, format, mode) => Self::Library(to(x), format, mode),
            Self::RoundBoth(x, format, mode) => Self::RoundBoth(to(x), format, mode),
            Self::Call(function, x, _) if function.arity() == 1 => Self::unary(function, to(x)),
            Self::Call(function, x, y) => Self::Call(function, to(x), to(y)),
            Self::Add(x, y) => Self::Add(to(x), to(y)),
            Self::Mul(x, y) => Self::Mul(to(x), to(y)),
            Self::Div(x, y) => Self::Div(to(x), to(y)),
            Self::Max(x, y) => Self::Max(to(x), to(y)),
            Self::Guard(x, y) => Self::Guard(to(x), to(y)),
            Self::Below(x, y) => Self::Below(to(x), to(y)),
            Self::If(test, x, y) => Self::If(to(test), to(x), to(y)),
            Self::Against(body, spec, gap) => Self::Against(to(body), to(spec), to(gap)),
        }
    }

    pub fn unary(function: Function, x: Id) -> Self {
        if function == Function::Sqrt { Self::Sqrt(x) } else { Self::Call(function, x, x) }
    }

    #[inline]
    pub fn operands(self) -> impl Iterator<Item = Id> + Clone {
        let (mut operands, mut count) = ([0; 3], 0);
        self.map(|operand| {
            (operands[count], count) = (operand, count + 1);
            operand
        });
        operands.into_iter().take(count)
    }
}

/// The values that an input takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Real,
    Float(Format),
    Whole,
}

impl Input {
    /// The nearest of its values in that direction, if doubles hold all of them around there.
    pub fn snap(self, value: f64, mode: RoundingMode) -> Option<f64> {
        match self {
            Self::Float(format) if format.fits_in(Format::FLOAT64) => {
                Some(value.rounded(format, mode))
            }
            Self::Whole if value.abs() < 2_f64.powi(52) => {
                Some(value.integral(Format::FLOAT64, mode))
            }
            _ => None,
        }
    }
}

/// What can keep a result from having a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Trouble {
    /// A result is beyond the largest float of its format.
    Overflow,
    /// A divisor is zero.
    DivisionByZero,
    /// The square root of a negative number is NaN, and so is the constant `NAN`.
    NaN,
    /// The program, or its `:spec`, has no value over the reals, though there is one in floats.
    NoRealValue,
    /// A function's argument is outside its domain, or at a pole.
    Domain,
    /// The constant `INFINITY` is computed with.
    Infinity,
    /// An index is not one of its array's.
    Index,
    /// A run does not leave a loop.
    Endless,
    /// A loop may go on for longer than it can be followed, and no bounds were found that all its turns keep.
    NoInvariant,
}

impl std::fmt::Display for Trouble {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Overflow => "overflow",
            Self::DivisionByZero => "division by zero",
            Self::NaN => "NaN",
            Self::NoRealValue => "no value over the reals",
            Self::Domain => "domain error",
            Self::Infinity => "infinity",
            Self::Index => "index out of range",
            Self::Endless => "endless loop",
            Self::NoInvariant => "unbounded growth in a loop",
        })
    }
}

/// A trouble, and the node where it arises.
pub type Fault = (Trouble, Id);
