//! The multi-precision scheme: each format's error parameters, its rounding operators, and the
//! rungs of the ladder.
//!
//! ```
//! use fpria_float::Format;
//! use fpria_precision::{ErrorModel, rungs};
//! use num_rational::BigRational;
//!
//! let ladder = rungs([Format::FLOAT32]);
//! assert_eq!(ladder, [Format::new(4, 4)?, Format::FLOAT16, Format::FLOAT32]);
//!
//! // On the first rung, a Float32 result of about 8 is only known to within an eighth.
//! let coarse = ErrorModel::new(Format::FLOAT32, ladder[0]);
//! assert_eq!(coarse.round_up(&BigRational::from_integer(8.into())).to_string(), "4609/512");
//! # Ok::<(), fpria_float::FormatError>(())
//! ```

use fpria_float::{Float, Format, power_of_two};
use num_rational::BigRational;
use num_traits::Signed;

/// The precisions of Algorithm 1, and then one that every format fits in.
const LADDER: [(u32, u32); 6] = [
    (4, 4),
    (5, 11),
    (8, 24),
    (11, 53),
    (15, 113),
    (Format::MAX_EXPONENT_BITS, Format::MAX_SIGNIFICAND_BITS),
];

/// The rungs for a formula with these formats, from coarse to exact. None repeats another.
pub fn rungs(formats: impl IntoIterator<Item = Format>) -> Vec<Format> {
    let (eb, sb) = formats.into_iter().fold((2, 2), |(eb, sb), format| {
        (format.exponent_bits().max(eb), format.significand_bits().max(sb))
    });
    let mut rungs: Vec<Format> =
        LADDER.iter().flat_map(|rung| Format::new(rung.0.min(eb), rung.1.min(sb))).collect();
    rungs.dedup();
    rungs
}

/// The largest finite value of a format.
pub fn largest(format: Format) -> BigRational {
    embed(&Float::largest(format, false))
}

/// The real that stands for positive infinity: one ulp above the largest finite value. It keeps the
/// order of floats, but no arithmetic may be done on it.
pub fn infinity(format: Format) -> BigRational {
    power_of_two(format.max_exponent() + 1)
}

/// A float as a real, with ±[`infinity`] for the infinities and zero for NaN.
pub fn embed(value: &Float) -> BigRational {
    match value.to_rational() {
        None if value.is_negative() => -infinity(value.format()),
        None if value.is_positive() => infinity(value.format()),
        finite => finite.unwrap_or_default(),
    }
}

/// A linear bound on the rounding errors of one format, on one rung.
///
/// A coarse rung widens the errors, but the range stays that of the format.
#[derive(Clone, Copy, Debug)]
pub struct ErrorModel {
    format: Format,
    precision: Format,
}

impl ErrorModel {
    /// The model of `format`, no finer than `rung`.
    pub fn new(format: Format, rung: Format) -> Self {
        Self { format, precision: format.narrowed_to(rung) }
    }

    /// The paper's 1/ed: the error of a normal result, relative to its size.
    pub fn relative(self) -> BigRational {
        power_of_two(1 - i64::from(self.precision.significand_bits()))
    }

    /// The paper's em: the error of a subnormal result, which is the smallest subnormal.
    pub fn absolute(self) -> BigRational {
        power_of_two(self.precision.min_ulp_exponent())
    }

    /// A lower bound on the [embedding](embed) of `exact` rounded in any mode.
    pub fn round_down(self, exact: &BigRational) -> BigRational {
        let bound = exact - exact.abs() * self.relative() - self.absolute();
        // However large a value is, directed rounding may turn it into the largest float.
        if bound < -largest(self.format) {
            -infinity(self.format)
        } else {
            bound.min(largest(self.format))
        }
    }

    /// An upper bound on the [embedding](embed) of `exact` rounded in any mode.
    pub fn round_up(self, exact: &BigRational) -> BigRational {
        -self.round_down(&-exact)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fpria_float::RoundingMode;
    use num_traits::ToPrimitive;

    fn ratio(numerator: i64, denominator: i64) -> BigRational {
        BigRational::new(numerator.into(), denominator.into())
    }

    #[test]
    fn the_papers_examples_come_out() {
        let format = Format::new(4, 4).unwrap();
        let model = ErrorModel::new(format, format);
        let shown =
            |value: BigRational, digits: usize| format!("{:.digits$}", value.to_f64().unwrap());
        assert_eq!(shown(model.round_down(&ratio(1, 10)), 7), "0.0855469");
        assert_eq!(shown(model.round_up(&ratio(1, 10)), 6), "0.114453");
        assert_eq!(shown(model.round_down(&ratio(1, 2)), 6), "0.435547");
    }

    #[test]
    fn every_rung_encloses_every_rounding() {
        let format = Format::new(4, 5).unwrap();
        let finer = Format::new(5, 7).unwrap();
        for exact in Float::all(finer).filter_map(|value| value.to_rational()) {
            for rung in [Format::new(2, 2).unwrap(), Format::new(4, 4).unwrap(), format] {
                let model = ErrorModel::new(format, rung);
                let bounds = model.round_down(&exact)..=model.round_up(&exact);
                for mode in RoundingMode::ALL {
                    assert!(
                        bounds.contains(&embed(&Float::from_rational(format, mode, &exact))),
                        "{exact} {mode}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_last_rung_is_exact_for_every_format() {
        let formats = [Format::new(19, 8).unwrap(), Format::new(3, 237).unwrap()];
        let last = *rungs(formats).last().unwrap();
        assert!(formats.iter().all(|format| format.fits_in(last)));
    }
}
