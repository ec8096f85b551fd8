//! Exact IEEE 754 values and operations, in any binary format and all five rounding modes.
//!
//! Each operation of [`Float`] settles its special cases, computes the exact result, and rounds it
//! once. As in SMT-LIB there is a single NaN.
//!
//! ```
//! use fpria_float::{Float, Format, RoundingMode::*};
//!
//! let tenth = Float::from_f64(Format::FLOAT32, NearestEven, 0.1);
//! let ten = Float::from_f64(Format::FLOAT32, NearestEven, 10.0);
//! assert_eq!(tenth.mul(NearestEven, &ten).to_decimal(), "1.0");
//! assert_eq!(tenth.mul(TowardPositive, &ten).to_decimal(), "1.0000001");
//! ```
//!
//! Code that must be quick is written against [`Carrier`], which `f64` also implements for the
//! formats that fit into it.

mod arithmetic;
mod carrier;
mod convert;
mod float;
mod format;
mod mode;
mod native;
mod round;
mod text;

pub use carrier::Carrier;
pub use convert::{compare_ratios, power_of_two};
pub use float::Float;
pub use format::{Format, FormatError};
pub use mode::RoundingMode;
