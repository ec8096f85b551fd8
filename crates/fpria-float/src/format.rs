//! Binary floating-point formats.

use std::fmt;

/// The widths of a float's exponent and significand. The significand counts the hidden bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Format {
    exponent_bits: u16,
    significand_bits: u16,
}

/// The widths asked for are outside the supported limits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "a format has 2 to {eb} exponent bits and 2 to {sb} significand bits, not {0} and {1}",
    eb = Format::MAX_EXPONENT_BITS,
    sb = Format::MAX_SIGNIFICAND_BITS
)]
pub struct FormatError(u32, u32);

impl Format {
    /// Exact values need up to 2<sup>eb</sup> bits, which sets this limit. Float256 has 19.
    pub const MAX_EXPONENT_BITS: u32 = 20;
    /// The widest significand. Float256 has 237 bits.
    pub const MAX_SIGNIFICAND_BITS: u32 = 1024;

    /// IEEE 754 binary16.
    pub const FLOAT16: Self = Self { exponent_bits: 5, significand_bits: 11 };
    /// IEEE 754 binary32.
    pub const FLOAT32: Self = Self { exponent_bits: 8, significand_bits: 24 };
    /// IEEE 754 binary64.
    pub const FLOAT64: Self = Self { exponent_bits: 11, significand_bits: 53 };
    /// IEEE 754 binary128.
    pub const FLOAT128: Self = Self { exponent_bits: 15, significand_bits: 113 };

    /// The format of `(_ FloatingPoint exponent_bits significand_bits)`.
    pub const fn new(exponent_bits: u32, significand_bits: u32) -> Result<Self, FormatError> {
        match (exponent_bits, significand_bits) {
            (2..=Self::MAX_EXPONENT_BITS, 2..=Self::MAX_SIGNIFICAND_BITS) => Ok(Self {
                exponent_bits: exponent_bits as u16,
                significand_bits: significand_bits as u16,
            }),
            _ => Err(FormatError(exponent_bits, significand_bits)),
        }
    }

    /// SMT-LIB's `eb`.
    pub const fn exponent_bits(self) -> u32 {
        self.exponent_bits as u32
    }

    /// SMT-LIB's `sb`.
    pub const fn significand_bits(self) -> u32 {
        self.significand_bits as u32
    }

    /// The number of bits in the interchange encoding.
    pub const fn width(self) -> u32 {
        self.exponent_bits() + self.significand_bits()
    }

    /// The exponent of the largest finite values.
    pub const fn max_exponent(self) -> i64 {
        (1 << (self.exponent_bits - 1)) - 1
    }

    /// The smallest subnormal is two to this power.
    pub const fn min_ulp_exponent(self) -> i64 {
        2 - self.max_exponent() - self.significand_bits as i64
    }

    /// The exponent of the spacing between floats from 2<sup>`exponent`</sup> up to twice that.
    #[inline]
    pub fn ulp_exponent(self, exponent: i64) -> i64 {
        (exponent + 1 - i64::from(self.significand_bits)).max(self.min_ulp_exponent())
    }

    /// Whether every value of this format is also one of `other`.
    pub const fn fits_in(self, other: Self) -> bool {
        self.exponent_bits <= other.exponent_bits && self.significand_bits <= other.significand_bits
    }

    /// The widest format that fits in both.
    pub fn narrowed_to(self, other: Self) -> Self {
        Self {
            exponent_bits: self.exponent_bits.min(other.exponent_bits),
            significand_bits: self.significand_bits.min(other.significand_bits),
        }
    }
}

/// Prints the SMT-LIB sort.
impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "(_ FloatingPoint {} {})", self.exponent_bits, self.significand_bits)
    }
}
