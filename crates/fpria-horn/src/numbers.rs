//! Between values and the doubles that the methods think in.

use fpria_ast::{BitVec, Problem, Sort, Term, Terms, Value, conjuncts};
use fpria_float::{Float, RoundingMode};
use fpria_range::{Range, Ranges};
use fpria_search::Cell;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The least and the greatest number.
pub type Span = [f64; 2];

pub const ANY: Span = [f64::NEG_INFINITY, f64::INFINITY];

pub fn is_numeric(sort: Sort) -> bool {
    matches!(sort, Sort::Float(_) | Sort::BitVec(_) | Sort::Int | Sort::Real)
}

/// About where a value lies.
pub fn position(cell: &Cell, is_signed: bool) -> f64 {
    match cell {
        Cell::Exact(Value::BitVec(bits)) if is_signed => bits.signed().to_f64().unwrap_or(f64::NAN),
        _ => cell.number(),
    }
}

/// The least multiple of a power of ten that is not below `value`. The power is the greatest that
/// is not above `slack`.
pub fn short_above(value: f64, slack: f64) -> f64 {
    let exponent = slack.log10().floor();
    let count = (value / 10_f64.powf(exponent)).ceil();
    format!("{count}e{exponent}").parse().ok().filter(|it: &f64| it.is_finite()).unwrap_or(value)
}

/// The same for the nearest multiple.
pub fn short_near(value: f64, slack: f64) -> f64 {
    short_above(value - 10_f64.powf(slack.log10().floor()) / 2.0, slack)
}

/// The number that a finite double's shortest decimal stands for.
pub fn decimal(number: f64) -> Option<BigRational> {
    let text = format!("{number:e}");
    let (digits, exponent) = text.split_once('e')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits: BigInt = [whole, fraction].concat().parse().ok()?;
    let scale = exponent.parse::<i32>().ok()? - fraction.len() as i32;
    Some(BigRational::from_integer(10.into()).pow(scale) * digits)
}

/// The value of a numeric sort that is nearest to a number's decimal, if it has one around there.
pub fn nearest(sort: Sort, number: f64, is_signed: bool) -> Option<Value> {
    let whole = || Some(BigRational::from_float(number)?.round().to_integer());
    Some(match sort {
        Sort::Float(format) if !number.is_finite() => {
            Float::from_f64(format, RoundingMode::NearestEven, number).into()
        }
        Sort::Float(format) => {
            Float::from_rational(format, RoundingMode::NearestEven, &decimal(number)?).into()
        }
        Sort::BitVec(width) => {
            let bits = BitVec::new(width, whole()?);
            let read_back = if is_signed { bits.signed() } else { bits.unsigned() };
            (read_back == whole()?).then_some(Value::BitVec(bits))?
        }
        Sort::Int => Value::Int(whole()?),
        _ => Value::Real(decimal(number)?),
    })
}

/// What the formulas say of each variable by itself. It is `None` if they are seen to have no model.
pub fn ranges(source: &Terms, formulas: &[Term], variables: &[Term]) -> Option<Vec<Range<Float>>> {
    let is_plain = |&formula: &Term| {
        let is_scalar = |it: Term| source.sort(it).is_scalar() && !source.op(it).is_binder();
        source.reachable(&[formula]).into_iter().all(is_scalar)
    };
    let formulas = Vec::from_iter(formulas.iter().copied().filter(is_plain));
    let mut terms = source.sibling();
    let copies = terms.import(source, &formulas);
    let assertions = conjuncts(&mut terms, &Vec::from_iter(formulas.iter().map(|it| copies[it])));
    let problem = Problem::unsimplified(terms, assertions);
    let ranges = Ranges::<Float>::narrowed(&problem).ok()?;
    let range = |variable: &Term| match copies.get(variable) {
        Some(&copy) => ranges.get(copy).clone(),
        None => Range::full(source.sort(*variable)),
    };
    Some(variables.iter().map(range).collect())
}

/// The ends of a range of numbers.
pub fn span(range: &Range<Float>) -> Span {
    match range {
        Range::Float(range) => range.numbers.as_ref().map_or(ANY, |(low, high)| {
            [low, high].map(|end| end.to_f64(RoundingMode::NearestEven))
        }),
        Range::Number(bounds) => [bounds.low, bounds.high],
        _ => ANY,
    }
}

/// The least span that has all the numbers, leaving out those that are not finite.
pub fn hull(numbers: impl IntoIterator<Item = f64>) -> Option<Span> {
    let finite = numbers.into_iter().filter(|it| it.is_finite());
    finite.map(|it| [it, it]).reduce(|hull, it| [hull[0].min(it[0]), hull[1].max(it[1])])
}
