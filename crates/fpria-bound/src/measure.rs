//! The ways of measuring an error.

use fpria_float::Format;
use fpria_real::Interval;

/// What an error is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The distance between the float result and the real one.
    Absolute,
    /// That distance over the size of the real result.
    Relative,
    /// That distance over the spacing, at the real result, of the floats of the program's `:precision`.
    Ulps,
}

/// Two to this power.
pub fn power(exponent: i64) -> Interval {
    let exact = match exponent {
        ..-1074 => return Interval { low: 0.0, high: f64::from_bits(1) },
        1024.. => return Interval { low: f64::MAX, high: f64::INFINITY },
        -1074..-1022 => f64::from_bits(1 << (exponent + 1074)),
        _ => f64::from_bits(((exponent + 1023) as u64) << 52),
    };
    Interval::point(exact)
}

/// The exponent of the spacing of floats at a size, which is not negative.
pub fn ulp_exponent(format: Format, size: f64) -> i64 {
    match size.to_bits() & (u64::MAX >> 1) {
        0 => format.min_ulp_exponent(),
        bits if bits >> 52 == 0 => format.ulp_exponent(i64::from(bits.ilog2()) - 1074),
        bits => format.ulp_exponent((bits >> 52) as i64 - 1023),
    }
}

/// An amount times two to a power that a double may not hold.
pub fn scaled(amount: Interval, exponent: i64) -> Interval {
    amount * power(exponent / 2) * power(exponent - exponent / 2)
}

impl Measure {
    pub(crate) const ALL: [Self; 3] = [Self::Absolute, Self::Relative, Self::Ulps];

    /// The size of any of these errors at any of these real results. There are no ulps without a format.
    pub(crate) fn of(self, error: Interval, real: Interval, format: Option<Format>) -> Interval {
        let (error, real) = (error.abs(), real.abs());
        match (self, format) {
            (Self::Ulps, None) => Interval { low: 0.0, ..Interval::ANY },
            _ if error == Interval::ZERO => error,
            (Self::Absolute, _) => error,
            (Self::Relative, _) if real.low > 0.0 => error / real,
            (Self::Relative, _) => {
                let most = Interval::point(real.high.clamp(f64::from_bits(1), f64::MAX));
                Interval {
                    low: if real.high.is_finite() { (error / most).low } else { 0.0 },
                    ..Interval::ANY
                }
            }
            (Self::Ulps, Some(format)) => Interval {
                low: if real.high.is_finite() {
                    scaled(error, -ulp_exponent(format, real.high)).low
                } else {
                    0.0
                },
                high: scaled(error, -ulp_exponent(format, real.low)).high,
            },
        }
    }
}
