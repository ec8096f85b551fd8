//! A predicate for people: a line for each part, decimals for numbers, and ranges as one comparison.

use super::nested::Nested;
use super::sorts::SortNames;
use crate::read::{is_indexed, is_predefined};
use crate::{Op, Term, Terms, Value};
use fpria_float::Float;
use fpria_smtlib::quote_symbol;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

/// Conjunctions and disjunctions within so many others stay on one line.
const MAX_LEVELS: usize = 3;

/// A number with more digits than this, on either side of the point, is no easier to read.
const MAX_DIGITS: usize = 24;

const MAX_PART_BYTES: usize = 1 << 21;

impl Terms {
    /// What the parameters of a lambda can be called in its text: their labels if that is safe, and
    /// otherwise `x!0`, `x!1` and so on.
    #[doc(hidden)]
    pub fn parameter_names(&self, lambda: Term, is_taken: &dyn Fn(&str) -> bool) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for (place, &parameter) in self.binding(lambda).0.iter().enumerate() {
            let is_safe = |label: &&str| {
                let is_builtin = is_predefined(label)
                    || is_indexed(label)
                    || Op::from_real_name(label).is_some();
                !label.is_empty() && !label.contains('!') && !is_builtin && !is_taken(label)
            };
            let label = self.label(parameter).filter(is_safe).map(|it| quote_symbol(it).into());
            names.push(label.filter(|it| !names.contains(it)).unwrap_or(format!("x!{place}")));
        }
        names
    }

    /// The body of a lambda without free symbols, whose parameters have these names, or else are
    /// `x!0`, `x!1` and so on. Lines after the first are indented by more than `margin`. It is `None`
    /// if the text would be too long.
    #[doc(hidden)]
    pub fn show_readably(
        &self,
        lambda: Term,
        names: &[String],
        margin: usize,
        is_taken: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        let (parameters, body) = self.binding(lambda);
        let outside = |leaf: Term| match self.value(leaf) {
            Some(value) => Some(decimal(value).unwrap_or_else(|| value.to_string())),
            None => names.get(parameters.iter().position(|&it| it == leaf)?).cloned(),
        };
        let sorts = &SortNames::default();
        lay_out(&Nested { terms: self, sorts, outside, parameters, is_taken }, body, margin, 0)
    }

    /// A term as a label, with floats as bare decimals, which no solver reads. It is `None`
    /// if it would take more than about `bytes`.
    #[doc(hidden)]
    pub fn show_with_decimals(&self, term: Term, bytes: usize) -> Option<String> {
        let outside = |leaf: Term| match self.value(leaf) {
            Some(Value::Float(float)) => Some(float.to_decimal()),
            Some(value) => Some(decimal(value).unwrap_or_else(|| value.to_string())),
            None => self.name(leaf).map(|name| quote_symbol(name).into_owned()),
        };
        let (sorts, is_taken) = (&SortNames::default(), &|_: &str| false);
        Nested { terms: self, sorts, outside, parameters: &[], is_taken }.print_within(term, bytes)
    }
}

fn lay_out(
    printer: &Nested<impl Fn(Term) -> Option<String>>,
    formula: Term,
    margin: usize,
    level: usize,
) -> Option<String> {
    let (terms, plain) = (printer.terms, |term| printer.print_within(term, MAX_PART_BYTES));
    if let Some((op, sides)) = as_range(terms, formula) {
        let [low, middle, high] = sides.map(plain);
        return Some(format!("({op} {} {} {})", low?, middle?, high?));
    }
    let op = terms.op(formula);
    if !matches!(op, Op::And | Op::Or) || level == MAX_LEVELS {
        return plain(formula);
    }
    let mut text = format!("({op}");
    for &part in terms.arguments(formula) {
        let indent = " ".repeat(margin + 2);
        text += &format!("\n{indent}{}", lay_out(printer, part, margin + 2, level + 1)?);
    }
    Some(text + ")")
}

/// The comparison and the three sides of `low ≤ middle ∧ middle ≤ high`.
fn as_range(terms: &Terms, formula: Term) -> Option<(Op, [Term; 3])> {
    let (Op::And, &[first, second]) = (terms.op(formula), terms.arguments(formula)) else {
        return None;
    };
    let op = terms.op(first);
    match (op, terms.arguments(first), terms.arguments(second)) {
        (Op::FpLeq | Op::Leq, &[low, middle], &[same, high]) => {
            (terms.op(second) == op && middle == same).then_some((op, [low, middle, high]))
        }
        _ => None,
    }
}

fn decimal(value: &Value) -> Option<String> {
    match value {
        Value::Float(float) if float.is_finite() => float_decimal(float),
        Value::Real(real) if real.is_negative() => Some(format!("(- {})", real_decimal(&-real)?)),
        Value::Real(real) => real_decimal(real),
        _ => None,
    }
}

fn float_decimal(float: &Float) -> Option<String> {
    let shortest = float.abs().to_decimal();
    let (digits, exponent) = shortest.split_once('e').unwrap_or((&shortest, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits: BigInt = [whole, fraction].concat().parse().ok()?;
    let scale = exponent.parse::<i32>().ok()? - fraction.len() as i32;
    let size = real_decimal(&(BigRational::from_integer(10.into()).pow(scale) * digits))?;
    let size = format!("({} RNE {size})", Op::ToFp(float.format()));
    Some(if float.is_negative() { format!("(fp.neg {size})") } else { size })
}

/// For a number that is not negative, if it has a short one.
fn real_decimal(real: &BigRational) -> Option<String> {
    let scaled = real * BigInt::from(10).pow(MAX_DIGITS as u32);
    let digits = format!("{:0>1$}", scaled.numer().to_string(), MAX_DIGITS + 1);
    let (whole, fraction) = digits.split_at(digits.len() - MAX_DIGITS);
    (scaled.is_integer() && whole.len() <= MAX_DIGITS)
        .then(|| format!("{whole}.{:0<1}", fraction.trim_end_matches('0')))
}
