//! The operators, and the one table of their names.

use crate::{Compound, Sort};
use fpria_float::{Float, Format};
use fpria_real::Function;
use fpria_smtlib::quote_symbol;
use std::fmt;

/// An operator. Arguments are in SMT-LIB's order, so a rounding mode comes first.
///
/// Those marked as shorthand are accepted by [`Terms::apply`](crate::Terms::apply), which spells
/// them out, so no term has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "most variants are the SMT-LIB operator of the same name")]
pub enum Op {
    Variable,
    Constant,

    Not,
    And,
    Or,
    Eq,
    Ite,
    /// Shorthand.
    Xor,
    /// Shorthand.
    Implies,
    /// Shorthand.
    Distinct,

    FpAbs,
    FpNeg,
    FpAdd,
    FpSub,
    FpMul,
    FpDiv,
    FpFma,
    FpSqrt,
    FpRem,
    FpRoundToIntegral,
    FpMin,
    FpMax,
    FpLeq,
    FpLt,
    FpEq,
    /// Shorthand.
    FpGeq,
    /// Shorthand.
    FpGt,
    FpIs(Class),
    /// `fp`, of a sign, an exponent and a fraction.
    FpFromFields,
    /// Shorthand for whichever of the next four fits the arguments.
    ToFp(Format),
    FpFromBits(Format),
    FpFromFloat(Format),
    FpFromReal(Format),
    FpFromSigned(Format),
    FpFromUnsigned(Format),
    FpToUbv(u32),
    FpToSbv(u32),
    FpToReal,

    Add,
    /// With one argument, shorthand for [`Op::Neg`].
    Sub,
    Neg,
    Mul,
    /// `/`
    Div,
    /// `div`
    IntDiv,
    Mod,
    Abs,
    Leq,
    Lt,
    /// Shorthand.
    Geq,
    /// Shorthand.
    Gt,
    ToReal,
    ToInt,
    IsInt,

    Bv(BvOp),

    /// `fp.to_ieee_bv`. Which of NaN's bit patterns it gives is unspecified.
    FpToBits,

    Select,
    Store,
    /// `(as const SORT)`
    ConstArray(Compound),
    /// The first argument is a variable of a [function sort](Sort::function).
    Apply,
    /// A datatype's constructor, by its place in [`Sort::constructors`].
    Construct(Compound, u32),
    /// Whether a value was made by the constructor in this place.
    Test(u32),
    /// A selector, by the places of its constructor and its field.
    Field(u32, u32),

    /// A variable that belongs to a quantifier, a lambda or a definition.
    Bound,
    /// Its arguments are the variables, any patterns, and the body.
    Forall,
    /// Like [`Op::Forall`].
    Exists,
    /// An array or a function. Its arguments are the variables and the body.
    Lambda,
    /// Terms that, when they all occur, call for an instance of a quantifier.
    Pattern,

    /// An operator that only a backend interprets, such as `str.len`, by its name and signature.
    Other(Compound),

    /// An elementary function of reals, whose result is unspecified outside its domain.
    /// [`Function::Pi`] is shorthand for the arc cosine of -1.
    Real(Function),
}

/// What a class predicate such as `fp.isNormal` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each variant is the SMT-LIB predicate of the same name")]
pub enum Class {
    Normal,
    Subnormal,
    Zero,
    Infinite,
    NaN,
    Negative,
    Positive,
}

/// An operator of the bit-vector theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is the SMT-LIB operator of the same name")]
pub enum BvOp {
    Concat,
    Extract(u32, u32),
    Repeat(u32),
    ZeroExtend(u32),
    SignExtend(u32),
    RotateLeft(u32),
    RotateRight(u32),
    Not,
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Xnor,
    Comp,
    Neg,
    Add,
    Sub,
    Mul,
    Udiv,
    Urem,
    Sdiv,
    Srem,
    Smod,
    Shl,
    Lshr,
    Ashr,
    Ult,
    Ule,
    Ugt,
    Uge,
    Slt,
    Sle,
    Sgt,
    Sge,
    /// `bv2nat`
    ToNat,
    /// `int2bv`
    FromInt(u32),
}

impl Class {
    /// Whether the predicate holds of `value`.
    pub fn contains(self, value: &Float) -> bool {
        match self {
            Self::Normal => value.is_normal(),
            Self::Subnormal => value.is_subnormal(),
            Self::Zero => value.is_zero(),
            Self::Infinite => value.is_infinite(),
            Self::NaN => value.is_nan(),
            Self::Negative => value.is_negative(),
            Self::Positive => value.is_positive(),
        }
    }
}

/// The operators without indices. The first name of each is the one that is printed.
#[rustfmt::skip]
pub(crate) const NAMES: &[(&str, Op)] = &[
    ("not", Op::Not), ("and", Op::And), ("or", Op::Or), ("=", Op::Eq), ("ite", Op::Ite),
    ("xor", Op::Xor), ("=>", Op::Implies), ("implies", Op::Implies), ("distinct", Op::Distinct),
    ("if", Op::Ite),

    ("fp.add", Op::FpAdd), ("fp.sub", Op::FpSub), ("fp.mul", Op::FpMul), ("fp.div", Op::FpDiv),
    ("fp.leq", Op::FpLeq), ("fp.lt", Op::FpLt), ("fp.geq", Op::FpGeq), ("fp.gt", Op::FpGt),
    ("fp.eq", Op::FpEq), ("fp", Op::FpFromFields), ("fp.abs", Op::FpAbs), ("fp.neg", Op::FpNeg),
    ("fp.fma", Op::FpFma), ("fp.sqrt", Op::FpSqrt), ("fp.rem", Op::FpRem),
    ("fp.roundToIntegral", Op::FpRoundToIntegral), ("fp.min", Op::FpMin), ("fp.max", Op::FpMax),
    ("fp.isNormal", Op::FpIs(Class::Normal)), ("fp.isSubnormal", Op::FpIs(Class::Subnormal)),
    ("fp.isZero", Op::FpIs(Class::Zero)), ("fp.isInfinite", Op::FpIs(Class::Infinite)),
    ("fp.isNaN", Op::FpIs(Class::NaN)), ("fp.isNegative", Op::FpIs(Class::Negative)),
    ("fp.isPositive", Op::FpIs(Class::Positive)), ("fp.to_real", Op::FpToReal),
    ("fp.to_ieee_bv", Op::FpToBits), ("to_ieee_bv", Op::FpToBits),

    ("select", Op::Select), ("store", Op::Store),

    ("+", Op::Add), ("-", Op::Sub), ("-", Op::Neg), ("*", Op::Mul), ("/", Op::Div),
    ("div", Op::IntDiv), ("mod", Op::Mod), ("abs", Op::Abs),
    ("<=", Op::Leq), ("<", Op::Lt), (">=", Op::Geq), (">", Op::Gt),
    ("to_real", Op::ToReal), ("to_int", Op::ToInt), ("is_int", Op::IsInt),

    ("concat", Op::Bv(BvOp::Concat)), ("bvnot", Op::Bv(BvOp::Not)), ("bvand", Op::Bv(BvOp::And)),
    ("bvor", Op::Bv(BvOp::Or)), ("bvxor", Op::Bv(BvOp::Xor)), ("bvnand", Op::Bv(BvOp::Nand)),
    ("bvnor", Op::Bv(BvOp::Nor)), ("bvxnor", Op::Bv(BvOp::Xnor)), ("bvcomp", Op::Bv(BvOp::Comp)),
    ("bvneg", Op::Bv(BvOp::Neg)), ("bvadd", Op::Bv(BvOp::Add)), ("bvsub", Op::Bv(BvOp::Sub)),
    ("bvmul", Op::Bv(BvOp::Mul)), ("bvudiv", Op::Bv(BvOp::Udiv)), ("bvurem", Op::Bv(BvOp::Urem)),
    ("bvsdiv", Op::Bv(BvOp::Sdiv)), ("bvsrem", Op::Bv(BvOp::Srem)), ("bvsmod", Op::Bv(BvOp::Smod)),
    ("bvshl", Op::Bv(BvOp::Shl)), ("bvlshr", Op::Bv(BvOp::Lshr)), ("bvashr", Op::Bv(BvOp::Ashr)),
    ("bvult", Op::Bv(BvOp::Ult)), ("bvule", Op::Bv(BvOp::Ule)), ("bvugt", Op::Bv(BvOp::Ugt)),
    ("bvuge", Op::Bv(BvOp::Uge)), ("bvslt", Op::Bv(BvOp::Slt)), ("bvsle", Op::Bv(BvOp::Sle)),
    ("bvsgt", Op::Bv(BvOp::Sgt)), ("bvsge", Op::Bv(BvOp::Sge)),
    ("bv2nat", Op::Bv(BvOp::ToNat)), ("bv2int", Op::Bv(BvOp::ToNat)),
    ("ubv_to_int", Op::Bv(BvOp::ToNat)),

    // Z3 prints these where it has ruled out the special cases.
    ("bvudiv_i", Op::Bv(BvOp::Udiv)), ("bvurem_i", Op::Bv(BvOp::Urem)),
    ("bvsdiv_i", Op::Bv(BvOp::Sdiv)), ("bvsrem_i", Op::Bv(BvOp::Srem)),
    ("bvsmod_i", Op::Bv(BvOp::Smod)),
];

/// cvc5's names and their like, where they are not C's.
#[rustfmt::skip]
const REAL_NAMES: [(&str, Function); 7] = [
    ("real.pi", Function::Pi), ("arcsin", Function::Asin), ("arccos", Function::Acos),
    ("arctan", Function::Atan), ("arcsinh", Function::Asinh), ("arccosh", Function::Acosh),
    ("arctanh", Function::Atanh),
];

impl Op {
    /// These names are not reserved, since scripts often have functions of their own by them.
    pub(crate) fn from_real_name(name: &str) -> Option<Self> {
        let listed = REAL_NAMES.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        let bare = name.strip_prefix("real.").unwrap_or(name);
        listed.or_else(|| Function::from_name(bare)).map(Self::Real)
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        NAMES.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Whether the first argument is a rounding mode.
    pub fn takes_mode(self) -> bool {
        use Op::*;
        matches!(self, FpAdd | FpSub | FpMul | FpDiv | FpFma | FpSqrt | FpRoundToIntegral)
            || matches!(self, FpFromFloat(_) | FpFromReal(_) | FpFromSigned(_) | FpFromUnsigned(_))
            || matches!(self, FpToUbv(_) | FpToSbv(_))
    }

    /// Whether this is a quantifier or a lambda.
    pub fn is_binder(self) -> bool {
        matches!(self, Self::Forall | Self::Exists | Self::Lambda)
    }

    /// Whether this makes or takes apart an array, a function or a value of a datatype.
    pub fn is_structural(self) -> bool {
        use Op::*;
        matches!(self, Select | Store | ConstArray(_) | Apply | Construct(..) | Test(_) | Field(..))
    }

    /// The number of arguments, if SMT-LIB leaves the result open for some of them. In a
    /// simplified [`Problem`](crate::Problem), one more argument may give that result.
    pub fn partial_arity(self) -> Option<usize> {
        use Op::*;
        match self {
            FpToReal | FpToBits => Some(1),
            FpMin | FpMax | FpToUbv(_) | FpToSbv(_) | Div | IntDiv | Mod => Some(2),
            // No rational is a pole of the tangent, so no model needs a result for one.
            Real(function) if function.is_partial() && function != Function::Tan => {
                Some(function.arity())
            }
            _ => None,
        }
    }
}

/// Prints the SMT-LIB name, with any indices.
impl fmt::Display for Op {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Op::*;
        let widths =
            |format: Format| format!("{} {}", format.exponent_bits(), format.significand_bits());
        match *self {
            ToFp(format) | FpFromBits(format) | FpFromFloat(format) | FpFromReal(format)
            | FpFromSigned(format) => write!(out, "(_ to_fp {})", widths(format)),
            FpFromUnsigned(format) => write!(out, "(_ to_fp_unsigned {})", widths(format)),
            FpToUbv(width) => write!(out, "(_ fp.to_ubv {width})"),
            FpToSbv(width) => write!(out, "(_ fp.to_sbv {width})"),
            Bv(BvOp::Extract(high, low)) => write!(out, "(_ extract {high} {low})"),
            Bv(BvOp::Repeat(count)) => write!(out, "(_ repeat {count})"),
            Bv(BvOp::ZeroExtend(count)) => write!(out, "(_ zero_extend {count})"),
            Bv(BvOp::SignExtend(count)) => write!(out, "(_ sign_extend {count})"),
            Bv(BvOp::RotateLeft(count)) => write!(out, "(_ rotate_left {count})"),
            Bv(BvOp::RotateRight(count)) => write!(out, "(_ rotate_right {count})"),
            Bv(BvOp::FromInt(width)) => write!(out, "(_ int2bv {width})"),
            ConstArray(sort) => write!(out, "(as const {sort})"),
            Construct(sort, index) => {
                let constructor = Sort::Compound(sort).constructors().get(index as usize);
                let name = quote_symbol(constructor.map_or("?", |each| &each.name));
                // The arguments need not determine a parametric datatype.
                match sort.shape().arguments[..] {
                    [] => out.write_str(&name),
                    _ => write!(out, "(as {name} {sort})"),
                }
            }
            Forall => out.write_str("forall"),
            Exists => out.write_str("exists"),
            Lambda => out.write_str("lambda"),
            Other(signature) => out.write_str(signature.name()),
            Real(function) => {
                let listed = REAL_NAMES.iter().find(|entry| entry.1 == function);
                out.write_str(listed.map_or(function.name(), |entry| entry.0))
            }
            plain => match NAMES.iter().find(|entry| entry.1 == plain) {
                Some((name, _)) => out.write_str(name),
                None => write!(out, "{plain:?}"),
            },
        }
    }
}
