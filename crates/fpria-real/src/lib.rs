//! Rigorous enclosures of real numbers, and of the elementary functions.
//!
//! An [`Interval`] is quick, and holds a function's values over a whole range. A [`Real`] holds one
//! number, as closely as a [`Precision`] asks for.
//!
//! ```
//! use fpria_float::{Format, RoundingMode::NearestEven};
//! use fpria_real::{Function, Interval, Precision, Real};
//!
//! let cosines = Function::Cos.over(&[Interval { low: -0.5, high: 0.5 }]);
//! assert!(0.877 < cosines.low && cosines.high == 1.0);
//!
//! let e = Precision::new(96).call(Function::Exp, &[Real::from(1)]).unwrap();
//! let rounded = e.round(Format::FLOAT64, NearestEven).unwrap();
//! assert_eq!(rounded.to_f64(NearestEven), std::f64::consts::E);
//! ```

mod function;
mod interval;
mod precise;
mod ranges;
mod rational;
mod real;
mod series;
mod special;

pub use function::Function;
pub use interval::Interval;
pub use precise::Gap;
pub use real::{Precision, Real};
