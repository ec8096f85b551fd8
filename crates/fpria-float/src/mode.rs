//! Rounding modes.

use std::cmp::Ordering;
use std::fmt;

/// The five rounding modes of IEEE 754 and SMT-LIB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum RoundingMode {
    /// `RNE`
    NearestEven,
    /// `RNA`
    NearestAway,
    /// `RTP`
    TowardPositive,
    /// `RTN`
    TowardNegative,
    /// `RTZ`
    TowardZero,
}

impl RoundingMode {
    /// Every mode, each at the index that `mode as usize` gives.
    pub const ALL: [Self; 5] = [
        Self::NearestEven,
        Self::NearestAway,
        Self::TowardPositive,
        Self::TowardNegative,
        Self::TowardZero,
    ];

    /// The SMT-LIB abbreviation, such as `RNE`.
    pub const fn short_name(self) -> &'static str {
        ["RNE", "RNA", "RTP", "RTN", "RTZ"][self as usize]
    }

    /// The full SMT-LIB name, such as `roundNearestTiesToEven`.
    pub const fn long_name(self) -> &'static str {
        match self {
            Self::NearestEven => "roundNearestTiesToEven",
            Self::NearestAway => "roundNearestTiesToAway",
            Self::TowardPositive => "roundTowardPositive",
            Self::TowardNegative => "roundTowardNegative",
            Self::TowardZero => "roundTowardZero",
        }
    }

    /// The mode with this short or long name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|mode| name == mode.short_name() || name == mode.long_name())
    }

    /// Whether the mode picks a nearest float.
    pub const fn is_nearest(self) -> bool {
        matches!(self, Self::NearestEven | Self::NearestAway)
    }

    /// The mode that rounds `-x` to the negation of what this one rounds `x` to.
    pub const fn mirrored(self) -> Self {
        match self {
            Self::TowardPositive => Self::TowardNegative,
            Self::TowardNegative => Self::TowardPositive,
            symmetric => symmetric,
        }
    }

    /// Whether an inexact value moves away from zero, given how the dropped part compares with
    /// half a unit and whether the kept part is odd.
    #[inline]
    pub(crate) fn rounds_away(self, negative: bool, dropped: Ordering, odd: bool) -> bool {
        match self {
            Self::NearestEven => dropped.is_gt() || (dropped.is_eq() && odd),
            Self::NearestAway => dropped.is_ge(),
            Self::TowardPositive => !negative,
            Self::TowardNegative => negative,
            Self::TowardZero => false,
        }
    }

    /// Whether a value of this sign that is far too large becomes an infinity, rather than the
    /// largest finite value.
    #[inline]
    pub fn overflows_to_infinity(self, negative: bool) -> bool {
        self.rounds_away(negative, Ordering::Greater, false)
    }
}

/// Prints the short name.
impl fmt::Display for RoundingMode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.short_name())
    }
}
