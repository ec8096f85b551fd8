//! The operators of SMT-LIB 2.7 and of Z3 that are short for others, and so have no terms of their own.

mod declarations;
mod host;
mod library;
mod named;
mod rounded;
mod z3py;

use crate::BvOp::{self, *};
use crate::{BitVec, Function, Op, Sort, SortError, Term, Terms, Value};
use fpria_float::{Format, power_of_two};
use fpria_smtlib::{Error, Expr, excerpt};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

#[rustfmt::skip]
pub const NAMES: &[&str] = &[
    "iff", "@", "rem", "^", "**", "sbv_to_int", "sbv2int", "bvredor", "bvredand", "mkbv",
    "ext_rotate_left", "ext_rotate_right", "bvnego", "bvuaddo", "bvsaddo", "bvumulo", "bvsmulo",
    "bvusubo", "bvssubo", "bvsdivo", "bvumul_noovfl", "bvsmul_noovfl", "bvsmul_noudfl",
    "csc", "sec", "cot",
];

pub const INDEXED: &[&str] =
    &["divisible", "bit2bool", "at-most", "at-least", "pble", "pbge", "pbeq"];

/// A power with a constant exponent up to this becomes a product.
const MAX_POWER: u32 = 64;

/// No format reaches this power of two.
const MAX_SCALE: i64 = 1 << 20;

type Built = Result<Term, SortError>;

pub fn spell_out(
    terms: &mut Terms,
    expr: Expr<'_>,
    name: &str,
    indices: &[Expr<'_>],
    arguments: &[Term],
) -> Result<Term, Error> {
    let indices: Vec<BigInt> = indices.iter().map(|it| it.numeral()).collect::<Result<_, _>>()?;
    Speller(terms).any(name, &indices, arguments).map_err(|error| error.at(expr))
}

/// `to_fp` of a mode, a real significand and a whole power of two, in either order.
pub fn scaled_float(
    terms: &mut Terms,
    expr: Expr<'_>,
    format: Format,
    arguments: &[Term],
) -> Result<Term, Error> {
    let (significand, exponent) = match terms.sort(arguments[2]) {
        Sort::Real if terms.sort(arguments[1]) == Sort::Int => (arguments[2], arguments[1]),
        _ => (arguments[1], arguments[2]),
    };
    let exponent = whole_constant(terms, exponent).filter(|it| it.abs() <= MAX_SCALE);
    let exponent = exponent.ok_or_else(|| {
        expr.unsupported(format!("the exponent must be a whole constant up to {MAX_SCALE}"))
    })?;
    let scale = terms.constant(power_of_two(exponent));
    let exact = terms.apply(Op::Mul, &[significand, scale]);
    exact
        .and_then(|it| terms.apply(Op::FpFromReal(format), &[arguments[0], it]))
        .map_err(|it| it.at(expr))
}

/// A datatype's value with one field changed, if its constructor has that field.
pub fn updated(
    terms: &mut Terms,
    expr: Expr<'_>,
    field: Op,
    arguments: &[Term],
) -> Result<Term, Error> {
    let (Op::Field(constructor, changed), &[whole, part]) = (field, arguments) else {
        return Err(expr.expected("((_ update-field SELECTOR) VALUE FIELD)"));
    };
    Speller(terms).update(constructor, changed, whole, part).map_err(|error| error.at(expr))
}

fn whole_constant(terms: &Terms, term: Term) -> Option<i64> {
    let is_negated = terms.op(term) == Op::Neg;
    let plain = if is_negated { terms.arguments(term)[0] } else { term };
    let number = terms.value(plain).filter(|it| matches!(it, Value::Int(_) | Value::Real(_)));
    let whole = number?.to_rational().filter(|it| it.is_integer())?.to_integer().to_i64()?;
    whole.checked_mul(if is_negated { -1 } else { 1 })
}

struct Speller<'t>(&'t mut Terms);

impl Speller<'_> {
    fn any(&mut self, name: &str, indices: &[BigInt], arguments: &[Term]) -> Built {
        let sorts: Vec<Sort> = arguments.iter().map(|&each| self.0.sort(each)).collect();
        let built = match (&sorts[..], indices) {
            (&[Sort::BitVec(width), ..], _) => self.bit_vector(name, width, indices, arguments)?,
            ([Sort::Bool, ..] | [], [_, ..]) => self.count(name, indices, arguments)?,
            (&[first, ..], _) => self.other(name, first, indices, arguments)?,
            _ => None,
        };
        built.ok_or_else(|| {
            let given: Vec<String> = sorts.iter().take(6).map(Sort::to_string).collect();
            let (name, given) = (excerpt(name), given.join(" "));
            SortError::new(format!("`{name}` does not take arguments of the sorts ({given})"))
        })
    }

    fn update(&mut self, constructor: u32, changed: u32, whole: Term, part: Term) -> Built {
        let has_field = self.op(Op::Test(constructor), [whole])?;
        let sort @ Sort::Compound(datatype) = self.0.sort(whole) else { return Ok(whole) };
        let field = |it| {
            if it == changed { Ok(part) } else { self.op(Op::Field(constructor, it), [whole]) }
        };
        let places = 0..sort.constructors()[constructor as usize].fields.len() as u32;
        let fields = places.map(field).collect::<Result<Vec<_>, _>>()?;
        let made = self.0.apply(Op::Construct(datatype, constructor), &fields)?;
        self.op(Op::Ite, [has_field, made, whole])
    }

    fn op<const N: usize>(&mut self, op: Op, arguments: [Term; N]) -> Built {
        self.0.apply(op, &arguments)
    }

    fn bv<const N: usize>(&mut self, op: BvOp, arguments: [Term; N]) -> Built {
        self.op(Op::Bv(op), arguments)
    }

    fn bits(&mut self, width: u32, value: impl Into<BigInt>) -> Term {
        self.0.constant(Value::BitVec(BitVec::new(width, value)))
    }

    fn int(&mut self, value: impl Into<BigInt>) -> Term {
        self.0.constant(Value::Int(value.into()))
    }

    fn as_bit(&mut self, condition: Term) -> Built {
        let [one, zero] = [1, 0].map(|bit| self.bits(1, bit));
        self.op(Op::Ite, [condition, one, zero])
    }

    /// The exact result of `op` in enough bits, and the result that wraps, extended to as many.
    fn exact_and_wrapped(
        &mut self,
        op: BvOp,
        extend: BvOp,
        [x, y]: [Term; 2],
    ) -> Result<[Term; 2], SortError> {
        let (wide, narrow) = ([self.bv(extend, [x])?, self.bv(extend, [y])?], self.bv(op, [x, y])?);
        Ok([self.bv(op, wide)?, self.bv(extend, [narrow])?])
    }

    fn overflows(&mut self, op: BvOp, extend: BvOp, operands: [Term; 2]) -> Built {
        let results = self.exact_and_wrapped(op, extend, operands)?;
        self.op(Op::Distinct, results)
    }

    fn bit_vector(
        &mut self,
        name: &str,
        width: u32,
        indices: &[BigInt],
        arguments: &[Term],
    ) -> Result<Option<Term>, SortError> {
        let half = BigInt::from(1) << (width - 1);
        let [zero, ones, least] =
            [0.into(), (-1).into(), half.clone()].map(|it: BigInt| self.bits(width, it));
        Ok(Some(match (name, arguments) {
            ("bvnego", &[x]) => self.op(Op::Eq, [x, least])?,
            ("bvuaddo", &[x, y]) => self.overflows(Add, ZeroExtend(1), [x, y])?,
            ("bvsaddo", &[x, y]) => self.overflows(Add, SignExtend(1), [x, y])?,
            ("bvusubo", &[x, y]) => self.bv(Ult, [x, y])?,
            ("bvssubo", &[x, y]) => self.overflows(Sub, SignExtend(1), [x, y])?,
            ("bvumulo", &[x, y]) => self.overflows(Mul, ZeroExtend(width), [x, y])?,
            ("bvsmulo", &[x, y]) => self.overflows(Mul, SignExtend(width), [x, y])?,
            ("bvsdivo", &[x, y]) => {
                let both = [self.op(Op::Eq, [x, least])?, self.op(Op::Eq, [y, ones])?];
                self.op(Op::And, both)?
            }
            ("bvumul_noovfl", &[x, y]) => {
                let results = self.exact_and_wrapped(Mul, ZeroExtend(width), [x, y])?;
                self.op(Op::Eq, results)?
            }
            ("bvsmul_noovfl" | "bvsmul_noudfl", &[x, y]) => {
                let [exact, _] = self.exact_and_wrapped(Mul, SignExtend(width), [x, y])?;
                let (order, limit) =
                    if name == "bvsmul_noovfl" { (Slt, half) } else { (Sge, -half) };
                let limit = self.bits(2 * width, limit);
                self.bv(order, [exact, limit])?
            }
            ("bvredor", &[x]) => self.op(Op::Distinct, [x, zero]).and_then(|it| self.as_bit(it))?,
            ("bvredand", &[x]) => self.bv(Comp, [x, ones])?,
            ("sbv_to_int" | "sbv2int", &[x]) => {
                let (natural, wrap) = (self.bv(ToNat, [x])?, self.int(half * 2));
                let cases = [self.bv(Slt, [x, zero])?, self.op(Op::Sub, [natural, wrap])?, natural];
                self.op(Op::Ite, cases)?
            }
            ("ext_rotate_left" | "ext_rotate_right", &[x, count]) => {
                let [first, second] =
                    if name == "ext_rotate_left" { [Shl, Lshr] } else { [Lshr, Shl] };
                let whole = self.bits(width, width);
                let count = self.bv(Urem, [count, whole])?;
                let rest = self.bv(Sub, [whole, count])?;
                let halves = [self.bv(first, [x, count])?, self.bv(second, [x, rest])?];
                self.bv(Or, halves)?
            }
            ("bit2bool", &[x]) if indices.len() == 1 => {
                let place = indices[0].to_u32().unwrap_or(u32::MAX);
                let sides = [self.bv(Extract(place, place), [x])?, self.bits(1, 1)];
                self.op(Op::Eq, sides)?
            }
            _ => return Ok(None),
        }))
    }

    /// Compares a weighted count of true arguments with the first index.
    fn count(
        &mut self,
        name: &str,
        indices: &[BigInt],
        arguments: &[Term],
    ) -> Result<Option<Term>, SortError> {
        let ones = vec![BigInt::from(1); arguments.len()];
        let (order, weights) = match (name, &indices[1..]) {
            ("at-most", []) => (Op::Bv(Ule), &ones[..]),
            ("at-least", []) => (Op::Bv(Uge), &ones[..]),
            ("pble", weights) if weights.len() == ones.len() => (Op::Bv(Ule), weights),
            ("pbge", weights) if weights.len() == ones.len() => (Op::Bv(Uge), weights),
            ("pbeq", weights) if weights.len() == ones.len() => (Op::Eq, weights),
            _ => return Ok(None),
        };
        // Both sides start high enough that no negative number takes them below zero.
        let numbers = || weights.iter().chain(&indices[..1]);
        let start = -numbers().filter(|it| it.is_negative()).sum::<BigInt>();
        let width = numbers().map(BigInt::abs).sum::<BigInt>().bits().max(1) as u32;
        let (zero, mut sum) = (self.bits(width, 0), self.bits(width, start.clone()));
        for (&condition, weight) in arguments.iter().zip(weights) {
            let weight = self.bits(width, weight.clone());
            let share = self.op(Op::Ite, [condition, weight, zero])?;
            sum = self.bv(Add, [sum, share])?;
        }
        let limit = self.bits(width, start + &indices[0]);
        self.op(order, [sum, limit]).map(Some)
    }

    fn other(
        &mut self,
        name: &str,
        first: Sort,
        indices: &[BigInt],
        arguments: &[Term],
    ) -> Result<Option<Term>, SortError> {
        Ok(Some(match (name, first, indices, arguments) {
            ("iff", Sort::Bool, ..) => self.0.apply(Op::Eq, arguments)?,
            ("mkbv", Sort::Bool, _, &[lowest, ref higher @ ..]) => {
                higher.iter().try_fold(self.as_bit(lowest)?, |low, &next| {
                    self.as_bit(next).and_then(|high| self.bv(Concat, [high, low]))
                })?
            }
            ("select" | "@", .., &[array, _, ..]) => {
                arguments[1..].iter().try_fold(array, |row, &it| self.op(Op::Select, [row, it]))?
            }
            ("store", .., &[array, ref outer @ .., last, element]) => {
                let mut rows = vec![array];
                for &index in outer {
                    rows.push(self.op(Op::Select, [rows[rows.len() - 1], index])?);
                }
                let places = rows.into_iter().zip([outer, &[last]].concat());
                places.rev().try_fold(element, |it, (row, at)| self.op(Op::Store, [row, at, it]))?
            }
            ("divisible", Sort::Int, [divisor], &[x]) if divisor.is_positive() => {
                let divisor = self.int(divisor.clone());
                let sides = [self.op(Op::Mod, [x, divisor])?, self.int(0)];
                self.op(Op::Eq, sides)?
            }
            ("rem", Sort::Int, _, &[x, y]) => {
                let (modulus, zero) = (self.op(Op::Mod, [x, y])?, self.int(0));
                let cases = [self.op(Op::Lt, [y, zero])?, self.op(Op::Neg, [modulus])?, modulus];
                self.op(Op::Ite, cases)?
            }
            ("csc" | "sec" | "cot", Sort::Int | Sort::Real, _, &[x]) => {
                let one = self.int(1);
                let [sine, cosine] =
                    [Function::Sin, Function::Cos].map(|it| self.op(Op::Real(it), [x]));
                let above = if name == "cot" { cosine.clone()? } else { one };
                self.op(Op::Div, [above, if name == "sec" { cosine? } else { sine? }])?
            }
            ("^" | "**", Sort::Int | Sort::Real, _, &[base, exponent]) => {
                match whole_constant(self.0, exponent)
                    .filter(|it| (1..=MAX_POWER.into()).contains(it))
                {
                    Some(count) => self.0.apply(Op::Mul, &vec![base; count as usize])?,
                    None => {
                        let whole = first == Sort::Int && self.0.sort(exponent) == Sort::Int;
                        let sort = if whole { Sort::Int } else { Sort::Real };
                        self.op(super::theories::other("^", &[sort; 2], sort), [base, exponent])?
                    }
                }
            }
            _ => return Ok(None),
        }))
    }
}
