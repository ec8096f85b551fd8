//! How large the error of one rounding is, and when there is none.

use crate::measure::{power, scaled, ulp_exponent};
use fpria_float::RoundingMode::{self, TowardNegative, TowardPositive, TowardZero};
use fpria_float::{Carrier, Float, Format};
use fpria_real::{Function, Interval};

/// What is known of the binary digits of a value in the float run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digits {
    /// The value is a multiple of two to this power.
    pub unit: i64,
    /// From its highest to its lowest set bit, it is at most this long.
    pub length: i64,
}

/// Stands for no knowledge. Sums of it with any true figure stay far beyond every format.
const FAR: i64 = 1 << 40;

impl Digits {
    pub const UNKNOWN: Self = Self { unit: -FAR, length: FAR };

    pub const WHOLE: Self = Self { unit: 0, ..Self::UNKNOWN };

    pub fn of_float(format: Format, values: Interval) -> Self {
        let least = if values.least() < f64::MIN_POSITIVE { -FAR } else { binade(values.least()) };
        Self { unit: format.ulp_exponent(least), length: format.significand_bits().into() }
    }

    /// With what is plain if the value is just one double.
    pub fn given(self, values: Interval) -> Self {
        if !values.is_point() || !values.low.is_normal() {
            return self;
        }
        let length = 53 - i64::from((values.low.to_bits() | 1 << 52).trailing_zeros());
        Self { unit: binade(values.low) + 1 - length, length }
    }

    pub fn either(self, other: Self) -> Self {
        Self { unit: self.unit.min(other.unit), length: self.length.max(other.length) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { length: FAR, ..self.either(other) }
    }

    pub fn times(self, other: Self) -> Self {
        let is_scaling = self.length == 1 || other.length == 1;
        let is_vague = self.unit.min(other.unit) < -FAR / 2;
        Self {
            unit: if is_vague { -FAR } else { (self.unit + other.unit).min(FAR / 4) },
            length: (self.length + other.length - i64::from(is_scaling)).min(FAR),
        }
    }
}

/// The exponent of the largest power of two that a normal number reaches. Too high for the others.
fn binade(value: f64) -> i64 {
    (value.to_bits() >> 52 & 0x7ff) as i64 - 1023
}

/// Between the largest float and the next power of two, only rounding away from zero overflows.
fn overflows(value: f64, format: Format, mode: RoundingMode) -> bool {
    value.is_infinite()
        || binade(value) > format.max_exponent()
        || (binade(value) == format.max_exponent()
            && Float::from_f64(format, mode, value).is_infinite())
}

pub struct Rounded {
    pub values: Interval,
    pub error: Interval,
    pub digits: Digits,
}

/// Rounds the members of `exact`, or returns `None` if one may overflow.
pub fn round(
    exact: Interval,
    digits: Digits,
    format: Format,
    mode: RoundingMode,
) -> Option<Rounded> {
    if overflows(exact.low, format, mode) || overflows(exact.high, format, mode) {
        return None;
    }
    // A power of two has no error, so the binade below it counts.
    let top = binade(exact.most().next_down().max(0.0));
    let ulp = format.ulp_exponent(top);
    let is_short = digits.length <= format.significand_bits().into();
    let is_normal = Digits::of_float(format, exact).unit > format.min_ulp_exponent();
    if exact == Interval::ZERO
        || digits.unit >= ulp
        || (is_short && (is_normal || digits.unit >= format.min_ulp_exponent()))
    {
        let own = Digits::of_float(format, exact);
        let digits =
            Digits { unit: digits.unit.max(own.unit), length: digits.length.min(own.length) };
        return Some(Rounded { values: exact, error: Interval::ZERO, digits });
    }
    // A short value only loses bits by underflow.
    let ulp = if is_short { format.min_ulp_exponent() } else { ulp };
    let radius = power(ulp - i64::from(mode.is_nearest())).high;
    let falls = mode == TowardNegative || (mode == TowardZero && exact.low >= 0.0);
    let rises = mode == TowardPositive || (mode == TowardZero && exact.high <= 0.0);
    let error =
        Interval { low: if rises { 0.0 } else { -radius }, high: if falls { 0.0 } else { radius } };
    let values = match () {
        () if format.fits_in(Format::FLOAT64) => Interval {
            low: exact.low.rounded(format, mode),
            high: exact.high.rounded(format, mode),
        },
        () if Format::FLOAT64.fits_in(format) => exact,
        () => exact + error,
    };
    let own = Digits::of_float(format, values);
    Some(Rounded {
        values,
        error: error.meet(values - exact),
        digits: Digits { unit: own.unit.max(digits.unit), ..own },
    })
}

/// The whole numbers that the members round to.
pub fn whole(values: Interval, mode: RoundingMode) -> Interval {
    let [low, high] = [values.low, values.high]
        .map(|end| if end.is_finite() { end.integral(Format::FLOAT64, mode) } else { end });
    Interval { low, high }
}

/// A rounding's error is within the first part times its operand, or else within the second. A
/// library's may be so many `ulps`, which is zero for any other.
pub fn error_parts(format: Format, mode: RoundingMode, ulps: f64) -> [Interval; 2] {
    let ulps = Interval::within(ulps.max(if mode.is_nearest() { 0.5 } else { 1.0 }));
    [1 - i64::from(format.significand_bits()), format.min_ulp_exponent()].map(|it| scaled(ulps, it))
}

/// What a library makes of these values of a function: a float within so many ulps that has their
/// sign and the function's range, or else the correctly rounded one. `None` if it may overflow.
pub fn library(
    function: Function,
    exact: Interval,
    format: Format,
    mode: RoundingMode,
    ulps: f64,
) -> Option<Rounded> {
    let correct = round(exact, Digits::UNKNOWN.given(exact), format, mode)?;
    // An enclosure is just 0 or 1 only where C's Annex F fixes the result, as for exp(0).
    if exact == Interval::ZERO || exact == Interval::ONE {
        return Some(correct);
    }
    // Those that stay within ±1 are only there at such a point.
    let most = if function.range().most() == 1.0 {
        exact.most().min(1_f64.next_down())
    } else {
        exact.most()
    };
    let reach = scaled(Interval::within(ulps), ulp_exponent(format, most));
    let [ratio, floor] = error_parts(format, mode, ulps);
    let near = |end: f64| Interval::point(end) + Interval::point(end) * ratio + floor;
    let mut values = (exact + reach).meet(exact.signs());
    if ratio.high < 1.0 {
        values = values.meet(Interval { low: near(exact.low).low, high: near(exact.high).high });
    }
    let mut range = function.range();
    if format.fits_in(Format::FLOAT64) {
        range = Interval {
            low: range.low.rounded(format, TowardNegative),
            high: range.high.rounded(format, TowardPositive),
        };
    } else if !Format::FLOAT64.fits_in(format) {
        range = Interval::ANY;
    }
    values = values.meet(range);
    if overflows(values.low, format, TowardZero) || overflows(values.high, format, TowardZero) {
        return None;
    } else if format.fits_in(Format::FLOAT64) {
        values = Interval {
            low: values.low.rounded(format, TowardPositive),
            high: values.high.rounded(format, TowardNegative),
        };
    }
    let values = if values.is_empty() { correct.values } else { values.hull(correct.values) };
    Some(Rounded {
        values,
        error: reach.hull(correct.error).meet(values - exact),
        digits: Digits::of_float(format, values),
    })
}
