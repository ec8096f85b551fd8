//! How a program is bounded.

use super::numbers::literal;
use fpria_float::compare_ratios;
use num_rational::BigRational;
use std::time::Duration;

/// How a program is bounded. Start from the default and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The inputs are reals, which are rounded on entry. Otherwise they are floats.
    pub real_inputs: bool,
    /// How long a program may take. Its bounds are sound however short this is, but a large program
    /// that cannot even be unrolled in time is an error.
    pub budget: Duration,
    /// How long a program's first bound may take, if that is longer than the budget. The default is zero.
    pub patience: Duration,
    /// How many ulps a function such as `exp` may be from its true value. The default is 1. The least
    /// is 0.5, which means correctly rounded.
    pub function_ulps: f64,
    /// Ranges of inputs, beside `:pre`. One for a name that the program lacks has no effect.
    pub ranges: Vec<Range>,
    /// An absolute error to prove the program within, or to refute.
    pub max_error: Option<f64>,
    /// The same for the relative error.
    pub max_relative: Option<f64>,
    /// The same for the error in ulps.
    pub max_ulps: Option<f64>,
}

impl Settings {
    /// The [`patience`](Settings::patience) of the program and of Python, unless a timeout is given.
    pub const USUAL_PATIENCE: Duration = Duration::from_secs(10);

    /// By measure, what is to be proved.
    pub(super) fn limits(&self) -> [Option<f64>; 3] {
        [self.max_error, self.max_relative, self.max_ulps]
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            real_inputs: false,
            budget: Duration::from_secs(1),
            patience: Duration::ZERO,
            function_ulps: 1.0,
            ranges: Vec::new(),
            max_error: None,
            max_relative: None,
            max_ulps: None,
        }
    }
}

/// The ends of an input, or of every element of an array. It is read from `NAME=LOW:HIGH`, with
/// FPCore's literals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Range {
    /// The input, an element such as `v[0]`, or the size of an array.
    pub name: String,
    /// The least value and the greatest.
    pub ends: [BigRational; 2],
}

/// Text that is no [`Range`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RangeError(String);

impl std::str::FromStr for Range {
    type Err = RangeError;

    fn from_str(text: &str) -> Result<Self, RangeError> {
        // A name may have either mark, and a number neither.
        let parts = text
            .rsplit_once('=')
            .and_then(|(name, ends)| Some((name.trim(), ends.split_once(':')?)));
        let (name, (low, high)) = parts
            .filter(|it| !it.0.is_empty())
            .ok_or_else(|| RangeError("expected NAME=LOW:HIGH, as in x=-1:1".to_owned()))?;
        let end = |text: &str| {
            let message = format!(
                "`{}` is not a number such as 1.5, -1e-3, 1/3 or 0x1p-4",
                fpria_smtlib::excerpt(text)
            );
            literal(text.trim()).ok_or(RangeError(message))
        };
        let ends = [end(low)?, end(high)?];
        if compare_ratios(&ends[0], &ends[1]).is_gt() {
            return Err(RangeError("the low end is above the high one".to_owned()));
        }
        Ok(Self { name: name.to_owned(), ends })
    }
}
