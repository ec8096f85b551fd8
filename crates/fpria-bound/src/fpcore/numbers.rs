//! FPCore's literals and constants.

use fpria_real::Function::{self, *};
use fpria_real::{Precision, Real};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow as _, Zero};

/// A literal has at most this many characters, and its exponent is at most this large.
const MAX_DIGITS: usize = 20_000;

/// Whether a word starts as only a number does.
pub fn looks_numeric(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|first: char| first.is_ascii_digit())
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
    let is_small = exponent.unsigned_abs() as usize * base.checked_ilog2().unwrap_or(0) as usize
        <= 4 * MAX_DIGITS;
    (base >= 2 && is_small).then(|| BigRational::from_integer(base.into()).pow(exponent))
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
            let value = BigRational::new(natural(&[whole, fraction].concat(), radix)?, scale);
            if exponent == "0" { value } else { value * power(base, exponent)? }
        }
    };
    Some(if text.starts_with('-') { -value } else { value })
}

/// The value of one of FPCore's irrational constants, and how far from that it may be.
pub fn irrational(name: &str) -> Option<(BigRational, BigRational)> {
    let precision = Precision::new(200);
    let of = |function: Function, x: i64| precision.call(function, &[Real::from(x)]).ok();
    let (pi, over) =
        (|| of(Acos, -1), |above: i64, below: Real| precision.div(&Real::from(above), &below));
    let value = match name {
        "E" => of(Exp, 1),
        "LN2" => of(Log, 2),
        "LN10" => of(Log, 10),
        "LOG2E" => over(1, of(Log, 2)?),
        "LOG10E" => over(1, of(Log, 10)?),
        "PI" => pi(),
        "PI_2" => of(Asin, 1),
        "PI_4" => of(Atan, 1),
        "M_1_PI" => over(1, pi()?),
        "M_2_PI" => over(2, pi()?),
        "M_2_SQRTPI" => over(2, precision.call(Sqrt, &[pi()?]).ok()?),
        "SQRT2" => of(Sqrt, 2),
        "SQRT1_2" => over(1, of(Sqrt, 2)?),
        _ => None,
    };
    let Real::Between(low, high) = value? else { return None };
    let (low, high) = (low.to_rational()?, high.to_rational()?);
    Some((low.clone(), high - low))
}
