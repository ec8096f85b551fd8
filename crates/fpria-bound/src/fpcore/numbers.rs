//! FPCore's literals, constants and rounding contexts.

use fpria_float::{Format, RoundingMode, power_of_two};
use fpria_smtlib::{Error, Expr};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

/// A literal has at most this many characters, and its exponent is at most this large.
const MAX_DIGITS: usize = 20_000;

/// How operations round. No format means that they are exact.
#[derive(Clone, Copy)]
pub struct Context {
    pub format: Option<Format>,
    pub mode: RoundingMode,
}

impl Context {
    pub const REAL: Self = Self { format: None, mode: RoundingMode::NearestEven };

    /// The context after some properties, each a keyword and a value.
    pub fn with(mut self, properties: &[Expr]) -> Result<Self, Error> {
        for pair in properties.chunks(2) {
            match *pair {
                [key, value] if key.text() == ":precision" => self.format = precision(value)?,
                [key, value] if key.text() == ":round" => self.mode = mode(value)?,
                [key, _] if key.text().starts_with(':') => {}
                _ => return Err(pair[0].expected("a property such as `:precision binary32`")),
            }
        }
        Ok(self)
    }
}

fn precision(name: Expr) -> Result<Option<Format>, Error> {
    Ok(Some(match (name.text(), name.tuple()) {
        ("real", _) => return Ok(None),
        ("binary16", _) => Format::FLOAT16,
        ("binary32", _) => Format::FLOAT32,
        ("binary64", _) => Format::FLOAT64,
        ("binary128", _) => Format::FLOAT128,
        (_, Some([head, exponent, width])) if head.text() == "float" => {
            let (exponent, width): (u32, u32) = (exponent.numeral()?, width.numeral()?);
            Format::new(exponent, width.saturating_sub(exponent))
                .map_err(|error| name.error(error.to_string()))?
        }
        _ => {
            return Err(
                name.expected("binary16, binary32, binary64, binary128, real or (float e n)")
            );
        }
    }))
}

fn mode(name: Expr) -> Result<RoundingMode, Error> {
    Ok(match name.text() {
        "nearestEven" => RoundingMode::NearestEven,
        "nearestAway" => RoundingMode::NearestAway,
        "toPositive" => RoundingMode::TowardPositive,
        "toNegative" => RoundingMode::TowardNegative,
        "toZero" => RoundingMode::TowardZero,
        _ => {
            return Err(name.expected("nearestEven, nearestAway, toPositive, toNegative or toZero"));
        }
    })
}

fn natural(digits: &str, radix: u32) -> Option<BigInt> {
    digits
        .chars()
        .all(|digit| digit.is_digit(radix))
        .then(|| BigInt::parse_bytes(digits.as_bytes(), radix))?
}

/// `base` to a power that is within the limit.
pub fn power(base: u32, exponent: &str) -> Option<BigRational> {
    let exponent =
        exponent.parse::<i32>().ok().filter(|it| it.unsigned_abs() as usize <= MAX_DIGITS)?;
    (2..=16).contains(&base).then(|| BigRational::from_integer(base.into()).pow(exponent))
}

/// A decimal, a hexadecimal float or a fraction.
pub fn literal(text: &str) -> Option<BigRational> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text).to_ascii_lowercase();
    let value = match unsigned.split_once('/') {
        _ if text.len() > MAX_DIGITS => return None,
        Some((above, below)) => {
            BigRational::new(natural(above, 10)?, natural(below, 10).filter(|it| !it.is_zero())?)
        }
        None => {
            let (body, radix, mark, base) = unsigned
                .strip_prefix("0x")
                .map_or((&*unsigned, 10, 'e', 10), |rest| (rest, 16, 'p', 2));
            let (digits, exponent) = body.split_once(mark).unwrap_or((body, "0"));
            let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
            let scale = BigInt::from(radix).pow(fraction.len());
            BigRational::new(natural(&[whole, fraction].concat(), radix)?, scale)
                * power(base, exponent)?
        }
    };
    Some(if text.starts_with('-') { -value } else { value })
}

/// An irrational constant: a value, and how far from it the constant may be.
pub fn irrational(name: &str) -> Option<(BigRational, BigRational)> {
    let digits = match name {
        "PI" => "3.14159265358979323846264338327950288419716939937510",
        "E" => "2.71828182845904523536028747135266249775724709369995",
        _ => return None,
    };
    Some((literal(digits)?, power_of_two(-160)))
}
