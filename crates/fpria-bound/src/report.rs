//! What is found out about a program.

use crate::measure::Measure;
use crate::node::Trouble;
use fpria_smtlib::{Error, Position};
use num_rational::BigRational;
use num_traits::Signed;

/// A value for each input, by name.
pub type Inputs = Vec<(String, BigRational)>;

/// The bounds of one program. The error is the float result less the real one, in absolute value.
/// The real result is that of the program's `:spec`, if it has one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// No float result is outside these ends.
    pub range: Option<[f64; 2]>,
    /// No error is larger.
    pub upper: Option<f64>,
    /// The largest error that was found, rounded down, and the input that gives it.
    pub lower: Option<(f64, Inputs)>,
    /// No error is larger in proportion to the real result.
    pub relative: Option<f64>,
    /// No error is more units in the last place of the real result, in the program's `:precision`.
    pub ulps: Option<f64>,
    /// The most ulps that were found, rounded down, and the input that gives them.
    pub lower_ulps: Option<(f64, Inputs)>,
    /// How many ulps the bounds allow a library's function to be off, if the program calls one.
    pub function_ulps: Option<f64>,
    /// What became of each limit of the settings.
    pub checks: Vec<Check>,
    /// Where the error comes from at the inputs with the highest bound, the largest first.
    pub shares: Vec<Share>,
    /// What keeps the program from having bounds.
    pub hazard: Option<Hazard>,
    /// For each input, the errors that were seen over its range.
    pub profiles: Vec<Profile>,
    /// What was read but not used, and why: an unknown property, or a conjunct of `:pre` that needs
    /// something we lack. Without a conjunct the bounds cover more inputs, and there is no witness.
    pub notes: Vec<Error>,
}

/// A limit on the error, and whether the program keeps to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// What the limit is in.
    pub measure: Measure,
    /// The most that the error may be.
    pub limit: f64,
    /// Whether it is.
    pub verdict: Verdict,
    /// If the limit is exceeded, an input at which it is, or at which a hazard comes true.
    pub witness: Option<Inputs>,
}

/// Whether a limit holds. Of several, the greatest speaks for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// For every input.
    Proved,
    /// The bound is above the limit, but no input was found whose error is.
    Undecided,
    /// Not for some input.
    Exceeded,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(["proved", "undecided", "exceeded"][*self as usize])
    }
}

/// What one operation, literal or input adds to the bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Share {
    /// Where it is.
    pub position: Position,
    /// How it starts in the source.
    pub text: String,
    /// Its part of all the shares, from 0 to 1.
    pub fraction: f64,
}

/// A trouble that could not be ruled out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hazard {
    /// What may happen.
    pub trouble: Trouble,
    /// At which operation.
    pub position: Position,
    /// An input at which it does, if one was found.
    pub witness: Option<Inputs>,
}

/// The errors that the search saw over one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The input.
    pub name: String,
    /// Its least and its greatest value.
    pub range: [f64; 2],
    /// About the largest error in each of some equal slices of that range.
    pub errors: Vec<f64>,
    /// The same in ulps.
    pub ulps: Vec<f64>,
}

/// A number as exact text: a hexadecimal float such as `0x1.8p+1` if it is one, or else a fraction.
pub fn exact_text(value: &BigRational) -> String {
    let (Some(zeros), Some(scale)) =
        (value.numer().trailing_zeros(), value.denom().trailing_zeros())
    else {
        return "0x0p+0".to_owned();
    };
    if value.denom().bits() != scale + 1 {
        return value.to_string();
    }
    let places = value.numer().bits() - 1 - zeros;
    let digits = format!(
        "{:x}",
        (value.numer().magnitude() >> zeros) << (places.next_multiple_of(4) - places)
    );
    let (sign, point) =
        (if value.is_negative() { "-" } else { "" }, if places > 0 { "." } else { "" });
    format!("{sign}0x1{point}{}p{:+}", &digits[1..], (places + zeros) as i64 - scale as i64)
}
