//! What range analysis says about a float, so that an encoder can leave out impossible cases.

use fpria_ast::{Problem, Term};
use fpria_float::{Carrier, Float, Format};
use fpria_range::{Analysis, Conflict, FloatRange, Ranges};

/// A range that a float is known to be in.
#[derive(Clone, Debug)]
pub struct Facts {
    pub(crate) format: Format,
    pub(crate) range: FloatRange<Float>,
}

impl Facts {
    /// Nothing is known but the format.
    pub fn none(format: Format) -> Self {
        Self { format, range: FloatRange::full(format) }
    }

    /// The float is from `low` to `high`, or NaN if `nan` says so.
    pub fn between(low: Float, high: Float, nan: bool) -> Self {
        Self { format: low.format(), range: FloatRange::between(low, high).with_nan(nan) }
    }

    pub(crate) fn negated(&self) -> Self {
        let numbers = self.range.numbers.as_ref().map(|(low, high)| (high.neg(), low.neg()));
        Self { format: self.format, range: FloatRange { numbers, nan: self.range.nan } }
    }

    /// Whether every number has this sign.
    pub(crate) fn has_sign(&self, negative: bool) -> bool {
        self.range.numbers.as_ref().is_none_or(|(low, high)| {
            low.is_negative() == negative && high.is_negative() == negative
        })
    }

    /// Whether an exact result beyond the finite values on this side is possible.
    pub(crate) fn may_overflow(&self, negative: bool) -> bool {
        let end = self.range.numbers.as_ref().map(|(low, high)| if negative { low } else { high });
        end.is_some_and(|end| {
            end.is_negative() == negative && (end.is_infinite() || end.is_largest())
        })
    }

    /// The highest binade of the numbers, if it is low enough for one error bound to serve them all.
    pub(crate) fn moderate_exponent(&self) -> Option<i64> {
        const LIMIT: i64 = 40;
        let (low, high) = self
            .range
            .numbers
            .as_ref()
            .filter(|_| !self.may_overflow(false) && !self.may_overflow(true))?;
        low.exponent().max(high.exponent()).filter(|&top| top < LIMIT)
    }

    /// The least and the greatest exponent of a finite value, where `None` stands for zero.
    pub(crate) fn binades(&self) -> [Option<i64>; 2] {
        let Some((low, high)) = &self.range.numbers else { return [None; 2] };
        let exponent = |it: &Float| {
            if it.is_infinite() { Some(self.format.max_exponent()) } else { it.exponent() }
        };
        let ends = [low, high].map(exponent);
        let has_one_sign = low.is_negative() == high.is_negative();
        [ends[0].min(ends[1]).filter(|_| has_one_sign), ends[0].max(ends[1])]
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.range.finite_bounds().is_some()
    }
}

/// The facts about each float of a problem, by its index.
type Table = Result<Vec<Option<Facts>>, Conflict>;

/// What holds in any model of `assumptions`, by their bounds alone.
pub(crate) fn assuming(problem: &Problem, assumptions: &[Term]) -> Table {
    match fpria_range::fits_f64(problem) {
        true => Ranges::<f64>::assuming(problem, assumptions).map(tabulate),
        false => Ranges::<Float>::assuming(problem, assumptions).map(tabulate),
    }
}

/// What holds in any model of the problem.
pub(crate) fn analysed(problem: &Problem, analysis: &Analysis) -> Table {
    match fpria_range::fits_f64(problem) {
        true => analysis.ranges::<f64>(problem).map(tabulate),
        false => analysis.ranges::<Float>(problem).map(tabulate),
    }
}

fn tabulate<C: Carrier>(ranges: Ranges<C>) -> Vec<Option<Facts>> {
    let facts = |term: Term| {
        let (format, range) = (ranges.terms().sort(term).format()?, ranges.float(term));
        let numbers =
            range.numbers.as_ref().map(|(low, high)| (low.to_float(format), high.to_float(format)));
        Some(Facts { format, range: FloatRange { numbers, nan: range.nan } })
    };
    ranges.terms().iter().map(facts).collect()
}
