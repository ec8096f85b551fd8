//! The functions, and the facts about each that need no computing.

use std::cmp::Ordering;

/// A function of real numbers, by its name in C's `math.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is C's function of the same name")]
pub enum Function {
    /// The number π, which takes no argument.
    Pi,
    Sqrt,
    Cbrt,
    Exp,
    Exp2,
    Expm1,
    Log,
    Log2,
    Log10,
    Log1p,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    Tgamma,
    Lgamma,
    /// A negative base needs a whole exponent, and zero one that is not negative. 0⁰ is 1.
    Pow,
    /// Of `y` and `x`, in (-π, π]. It has no value at the origin.
    Atan2,
    Hypot,
}

use Function::*;

#[rustfmt::skip]
const NAMES: [(Function, &str); 29] = [
    (Pi, "pi"), (Sqrt, "sqrt"), (Cbrt, "cbrt"), (Exp, "exp"), (Exp2, "exp2"), (Expm1, "expm1"),
    (Log, "log"), (Log2, "log2"), (Log10, "log10"), (Log1p, "log1p"), (Sin, "sin"), (Cos, "cos"),
    (Tan, "tan"), (Asin, "asin"), (Acos, "acos"), (Atan, "atan"), (Sinh, "sinh"), (Cosh, "cosh"),
    (Tanh, "tanh"), (Asinh, "asinh"), (Acosh, "acosh"), (Atanh, "atanh"), (Erf, "erf"),
    (Erfc, "erfc"), (Tgamma, "tgamma"), (Lgamma, "lgamma"), (Pow, "pow"), (Atan2, "atan2"),
    (Hypot, "hypot"),
];

impl Function {
    /// Every function.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|entry| entry.0)
    }

    /// Its name in C.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// The function that has this name in C.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|it| it.name() == name)
    }

    /// The number of its arguments.
    pub fn arity(self) -> usize {
        match self {
            Pi => 0,
            Pow | Atan2 | Hypot => 2,
            _ => 1,
        }
    }

    /// Whether some reals are outside its domain.
    pub fn is_partial(self) -> bool {
        self.domain_ends() != [None; 2] || matches!(self, Tan | Tgamma | Lgamma | Pow | Atan2)
    }

    /// The lower and the upper end of its domain, each with whether it belongs to the domain.
    #[doc(hidden)]
    pub fn domain_ends(self) -> [Option<(i8, bool)>; 2] {
        match self {
            Sqrt => [Some((0, true)), None],
            Log | Log2 | Log10 => [Some((0, false)), None],
            Log1p => [Some((-1, false)), None],
            Acosh => [Some((1, true)), None],
            Asin | Acos | Atanh => [-1, 1].map(|end| Some((end, self != Atanh))),
            _ => [None; 2],
        }
    }

    /// The whole numbers that its values come near from within, and never reach.
    #[doc(hidden)]
    pub fn asymptotes(self) -> [Option<i8>; 2] {
        match self {
            Exp | Exp2 => [Some(0), None],
            Expm1 => [Some(-1), None],
            Tanh | Erf => [Some(-1), Some(1)],
            Erfc => [Some(0), Some(2)],
            _ => [None; 2],
        }
    }

    /// Whether it rises or falls, if it does so strictly on all of its domain.
    #[doc(hidden)]
    pub fn rises(self) -> Option<bool> {
        match self {
            Pi | Sin | Cos | Tan | Cosh | Tgamma | Lgamma | Pow | Atan2 | Hypot => None,
            _ => Some(!matches!(self, Acos | Erfc)),
        }
    }

    /// The one-argument function that undoes it on all of its domain.
    #[doc(hidden)]
    pub fn inverse(self) -> Option<Self> {
        let pairs = [(Exp, Log), (Exp2, Log2), (Expm1, Log1p), (Sinh, Asinh), (Tanh, Atanh)];
        let undone = [(Asin, Sin), (Acos, Cos), (Atan, Tan), (Acosh, Cosh)];
        let mut all = pairs.into_iter().flat_map(|(f, g)| [(f, g), (g, f)]).chain(undone);
        all.find(|pair| pair.0 == self).map(|pair| pair.1)
    }

    /// A whole argument at which its value is whole, and that value.
    #[doc(hidden)]
    pub fn anchor(self) -> Option<(i8, i8)> {
        match self {
            Pi | Tgamma | Lgamma | Pow | Atan2 | Hypot => None,
            Log | Log2 | Log10 | Acos | Acosh => Some((1, 0)),
            Exp | Exp2 | Cos | Cosh | Erfc => Some((0, 1)),
            _ => Some((0, 0)),
        }
    }

    /// If its tangent at the anchor has a whole slope: that, and how the function compares with the
    /// tangent to the left and to the right. It does so everywhere, but for `tan` only up to ±1.
    #[doc(hidden)]
    pub fn tangent(self) -> Option<(i8, [Ordering; 2])> {
        use Ordering::{Greater, Less};
        Some(match self {
            Exp | Expm1 => (1, [Greater, Greater]),
            Log | Log1p => (1, [Less, Less]),
            Sin | Atan | Tanh | Asinh => (1, [Greater, Less]),
            Tan | Asin | Sinh | Atanh => (1, [Less, Greater]),
            Cosh => (0, [Greater, Greater]),
            _ => return None,
        })
    }

    /// About its value, and what C gives for infinities, NaN and arguments outside its domain.
    /// Missing arguments count as NaN.
    pub fn estimate(self, arguments: &[f64]) -> f64 {
        let [x, y] = [0, 1].map(|place| arguments.get(place).copied().unwrap_or(f64::NAN));
        match self {
            Pi => std::f64::consts::PI,
            Sqrt => x.sqrt(),
            Cbrt => pxfm::f_cbrt(x),
            Exp => pxfm::f_exp(x),
            Exp2 => pxfm::f_exp2(x),
            Expm1 => pxfm::f_expm1(x),
            Log => pxfm::f_log(x),
            Log2 => pxfm::f_log2(x),
            Log10 => pxfm::f_log10(x),
            Log1p => pxfm::f_log1p(x),
            Sin => pxfm::f_sin(x),
            Cos => pxfm::f_cos(x),
            Tan => pxfm::f_tan(x),
            Asin => pxfm::f_asin(x),
            Acos => pxfm::f_acos(x),
            Atan => pxfm::f_atan(x),
            Sinh => pxfm::f_sinh(x),
            Cosh => pxfm::f_cosh(x),
            Tanh => pxfm::f_tanh(x),
            Asinh => pxfm::f_asinh(x),
            Acosh => pxfm::f_acosh(x),
            Atanh => pxfm::f_atanh(x),
            Erf => pxfm::f_erf(x),
            Erfc => pxfm::f_erfc(x),
            Tgamma => pxfm::f_tgamma(x),
            Lgamma => pxfm::f_lgamma(x),
            Pow => pxfm::f_pow(x, y),
            Atan2 => pxfm::f_atan2(x, y),
            Hypot => pxfm::f_hypot(x, y),
        }
    }
}
