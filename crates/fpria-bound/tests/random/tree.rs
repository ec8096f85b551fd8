//! Random expressions, and a plain evaluator of them.

use fastrand::Rng;
use fpria_float::{Float, Format, RoundingMode};
use num_rational::BigRational;
use num_traits::Signed;

const MODES: [&str; 5] = ["nearestEven", "nearestAway", "toPositive", "toNegative", "toZero"];
const OPERATORS: [(&str, usize); 15] = [
    ("+", 2),
    ("+", 2),
    ("-", 2),
    ("-", 2),
    ("*", 2),
    ("*", 2),
    ("/", 2),
    ("sqrt", 1),
    ("fabs", 1),
    ("cast", 1),
    ("fma", 3),
    ("fmin", 2),
    ("fmax", 2),
    ("if<", 4),
    ("if>=", 4),
];

pub enum Tree {
    Input(usize),
    Literal(i32, i32),
    Apply(&'static str, Vec<Tree>),
    /// An annotation: a format, and the place of a mode.
    Within(Format, usize, Box<Tree>),
}

/// Some parts are annotated with one of `formats`.
pub fn generate(random: &mut Rng, inputs: usize, formats: &[Format], depth: u32) -> Tree {
    if let Some(&format) = random.choice(formats).filter(|_| random.u8(..3) == 0) {
        let inner = generate(random, inputs, formats, depth);
        return Tree::Within(format, random.usize(..5), inner.into());
    }
    match random.u8(..12) {
        choice if depth > 0 && choice > 0 => {
            let (name, arity) = OPERATORS[random.usize(..OPERATORS.len())];
            let operand = |_| {
                let depth = random.u32(..depth);
                generate(random, inputs, formats, depth)
            };
            Tree::Apply(name, (0..arity).map(operand).collect())
        }
        0..4 => Tree::Literal(random.i32(-5..8), [1, 1, 2, 10, 3][random.usize(..5)]),
        _ => Tree::Input(random.usize(..inputs)),
    }
}

impl Tree {
    pub fn text(&self) -> String {
        match self {
            Self::Input(index) => format!("x{index}"),
            Self::Literal(above, below) => format!("{above}/{below}"),
            Self::Within(format, mode, inner) => {
                format!("(! {} {})", context(*format, *mode), inner.text())
            }
            Self::Apply(name, operands) => match (
                name.strip_prefix("if"),
                &operands.iter().map(Self::text).collect::<Vec<_>>()[..],
            ) {
                (Some(test), [x, y, then, otherwise]) => {
                    format!("(if ({test} {x} {y}) {then} {otherwise})")
                }
                (_, operands) => format!("({name} {})", operands.join(" ")),
            },
        }
    }

    /// The float run, or the real one if there is no format. It is `None` if it is not finite, and
    /// its flag is cleared if a root made it inexact.
    pub fn run(
        &self,
        inputs: &[Option<BigRational>],
        rounding: Option<(Format, RoundingMode)>,
        is_exact: &mut bool,
    ) -> Option<BigRational> {
        let round = |exact: BigRational| {
            rounding.map_or(Some(exact.clone()), |(format, mode)| {
                Float::from_rational(format, mode, &exact).to_rational()
            })
        };
        let (name, operands) = match self {
            Self::Input(index) => return inputs[*index].clone(),
            &Self::Literal(above, below) => {
                return round(BigRational::new(above.into(), below.into()));
            }
            Self::Within(format, mode, inner) => {
                let rounding = rounding.map(|_| (*format, RoundingMode::ALL[*mode]));
                return inner.run(inputs, rounding, is_exact);
            }
            Self::Apply(name, operands) => (*name, operands),
        };
        let mut of = |place: usize| operands[place].run(inputs, rounding, is_exact);
        round(match name {
            "+" => of(0)? + of(1)?,
            "-" => of(0)? - of(1)?,
            "*" => of(0)? * of(1)?,
            "/" => of(0)? / of(1).filter(|it| *it != BigRational::default())?,
            "fma" => of(0)? * of(1)? + of(2)?,
            "cast" => of(0)?,
            "fabs" => of(0)?.abs(),
            "fmin" => of(0)?.min(of(1)?),
            "fmax" => of(0)?.max(of(1)?),
            "sqrt" => {
                let (square, mode) = (of(0)?, RoundingMode::NearestEven);
                let root = Float::from_rational(Format::FLOAT128, mode, &square)
                    .sqrt(mode)
                    .to_rational()?;
                *is_exact &= rounding.is_some() || &root * &root == square;
                root
            }
            _ if (of(0)? < of(1)?) == (name == "if<") => return of(2),
            _ => return of(3),
        })
    }

    pub fn has_branches(&self) -> bool {
        self.text().contains("(if")
    }
}

/// The properties that make operations round so.
pub fn context(format: Format, mode: usize) -> String {
    let (exponent, width) = (format.exponent_bits(), format.width());
    format!(":precision (float {exponent} {width}) :round {}", MODES[mode])
}

/// The spacing of a format's floats at a number, as if they had no largest.
pub fn ulp(format: Format, real: &BigRational) -> BigRational {
    let wide = Float::from_rational(Format::new(20, 2).unwrap(), RoundingMode::TowardZero, real);
    fpria_float::power_of_two(
        wide.exponent().map_or(format.min_ulp_exponent(), |it| format.ulp_exponent(it)),
    )
}
