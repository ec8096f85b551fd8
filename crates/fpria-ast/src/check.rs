//! Sort checking, and spelling out shorthand such as chained comparisons.

mod named_binders;
mod written;

use crate::terms::Arguments;
use crate::{BvOp, Op, Sort, Term, TermMap, Terms, Value};
use fpria_float::Format;
use fpria_real::Function;
use smallvec::{SmallVec, smallvec};

/// `distinct` becomes one comparison for each pair.
const MAX_DISTINCT: usize = 2000;

/// An operator was given arguments that it does not take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SortError {
    message: String,
    /// The application is valid SMT-LIB, but past a limit.
    pub(crate) is_refusal: bool,
}

impl SortError {
    pub(crate) fn new(message: String) -> Self {
        Self { message, is_refusal: false }
    }
}

impl Terms {
    /// Applies an operator as SMT-LIB would, to any number of arguments that it allows.
    /// An integer is accepted where a real is due.
    pub fn apply(&mut self, op: Op, arguments: &[Term]) -> Result<Term, SortError> {
        if self.is_as_written {
            return self.keep_written(op, arguments);
        }
        if op == Op::Distinct && arguments.len() > MAX_DISTINCT {
            let message = format!("`distinct` is limited to {MAX_DISTINCT} arguments");
            return Err(SortError { message, is_refusal: true });
        }
        let promoted = self.promote_integers(op, arguments);
        self.spell_out(op, &promoted).ok_or_else(|| {
            let sorts: Vec<Sort> = arguments.iter().map(|&each| self.sort(each)).collect();
            SortError { message: explain(op, &sorts), is_refusal: is_past_limit(op, &sorts) }
        })
    }

    /// `term` as a real if it is an integer, and otherwise as it is.
    pub(crate) fn promote(&mut self, term: Term) -> Term {
        match self.value(term) {
            Some(Value::Int(value)) => self.constant(Value::Real(value.clone().into())),
            _ if self.sort(term) == Sort::Int => self.intern(Op::ToReal, &[term], Sort::Real),
            _ => term,
        }
    }

    fn promote_integers(&mut self, op: Op, arguments: &[Term]) -> Arguments {
        if op.is_structural() || matches!(op, Op::Other(_)) {
            let due = arguments.first().and_then(|&first| due_sorts(op, self.sort(first)));
            let is_real =
                |index| due.as_ref().and_then(|due| due.0.get(index)) == Some(&Sort::Real);
            let promoted = |(index, &each)| if is_real(index) { self.promote(each) } else { each };
            return arguments.iter().enumerate().map(promoted).collect();
        }
        let wants_reals = matches!(
            op,
            Op::Div | Op::ToFp(_) | Op::FpFromReal(_) | Op::ToInt | Op::IsInt | Op::Real(_)
        ) || (!op.is_binder()
            && op != Op::Pattern
            && arguments.iter().any(|&each| self.sort(each) == Sort::Real));
        arguments.iter().map(|&each| if wants_reals { self.promote(each) } else { each }).collect()
    }

    fn checked(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        let sort = self.result_sort(op, arguments)?;
        Some(self.intern(op, arguments, sort))
    }

    pub(crate) fn result_sort(&self, op: Op, arguments: &[Term]) -> Option<Sort> {
        result_sort(
            op,
            &arguments.iter().map(|&each| self.sort(each)).collect::<SmallVec<[_; 4]>>(),
        )
    }

    /// A binder. Declared variables may stand for its own, which then replace them.
    pub(crate) fn bind(&mut self, op: Op, before: &[Term], body: Term) -> Option<Term> {
        let count = before.iter().take_while(|&&each| self.op(each) != Op::Pattern).count();
        let is_variable = |&each: &Term| matches!(self.op(each), Op::Variable | Op::Bound);
        if !before[..count].iter().all(is_variable)
            || before[count..].iter().any(|&each| self.op(each) != Op::Pattern)
        {
            return None;
        }
        let mut arguments = [before, &[body]].concat();
        if before.iter().any(|&each| self.op(each) == Op::Variable) {
            let images: TermMap<Term> =
                before[..count].iter().map(|&each| (each, self.bound_like(each))).collect();
            arguments.iter_mut().for_each(|each| *each = self.substitute(*each, images.clone()));
        }
        (count > 0).then(|| self.checked(op, &arguments))?
    }

    fn spell_out(&mut self, op: Op, arguments: &[Term]) -> Option<Term> {
        use Op::*;
        match (op, arguments) {
            (And | Or, []) => Some(self.constant(op == And)),
            (And | Or | Xor, &[only]) => (self.sort(only) == Sort::Bool).then_some(only),
            (Add | Mul, &[only]) => {
                matches!(self.sort(only), Sort::Int | Sort::Real).then_some(only)
            }
            (ToReal, &[only]) if self.sort(only) == Sort::Real => Some(only),
            (Forall | Exists | Lambda, [before @ .., body]) => self.bind(op, before, *body),
            (Select, &[array, index]) if self.op(array) == Lambda => {
                self.result_sort(op, arguments)?;
                let (variables, body) = self.binding(array);
                Some(self.substitute(body, [(variables[0], index)].into_iter().collect()))
            }
            (Real(Function::Pi), []) => {
                let cosine = self.constant(Value::Real(num_bigint::BigInt::from(-1).into()));
                self.checked(Real(Function::Acos), &[cosine])
            }
            (Sub, [_]) => self.checked(Neg, arguments),
            (Xor, [_, _]) => {
                self.result_sort(And, arguments).and_then(|_| self.spell_out(Distinct, arguments))
            }
            (Implies, [premises @ .., conclusion]) if !premises.is_empty() => {
                let negated = premises.iter().map(|&premise| self.checked(Not, &[premise]));
                let cases: Arguments = negated.chain([Some(*conclusion)]).collect::<Option<_>>()?;
                self.checked(Or, &cases)
            }
            (Distinct, [_, _, ..]) => {
                let mut differences = Vec::new();
                for (index, &right) in arguments.iter().enumerate() {
                    for &left in &arguments[..index] {
                        let equal = self.checked(Eq, &[left, right])?;
                        differences.push(self.checked(Not, &[equal])?);
                    }
                    if self.is_stopped() {
                        break;
                    }
                }
                self.spell_out(And, &differences)
            }
            (Eq | FpEq | FpLeq | FpLt | FpGeq | FpGt | Leq | Lt | Geq | Gt, [_, _, _, ..]) => {
                let links: Option<Arguments> =
                    arguments.windows(2).map(|pair| self.spell_out(op, pair)).collect();
                self.checked(And, &links?)
            }
            (FpGeq, &[left, right]) => self.checked(FpLeq, &[right, left]),
            (FpGt, &[left, right]) => self.checked(FpLt, &[right, left]),
            (Geq, &[left, right]) => self.checked(Leq, &[right, left]),
            (Gt, &[left, right]) => self.checked(Lt, &[right, left]),
            (_, [first, rest @ ..]) if rest.len() > 1 && associates_left(op) => {
                rest.iter().try_fold(*first, |left, &right| self.spell_out(op, &[left, right]))
            }
            (ToFp(format), _) => [FpFromBits, FpFromFloat, FpFromReal, FpFromSigned]
                .into_iter()
                .find_map(|conversion| self.checked(conversion(format), arguments)),
            _ => self.checked(op, arguments),
        }
    }
}

fn associates_left(op: Op) -> bool {
    use BvOp::{Add, And, Concat, Mul, Or, Xnor, Xor};
    matches!(op, Op::Xor | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::IntDiv)
        || matches!(op, Op::Bv(Concat | And | Or | Xor | Xnor | Add | Mul))
}

fn result_sort(op: Op, sorts: &[Sort]) -> Option<Sort> {
    use Op::*;
    use Sort::{BitVec, Bool, Float, Int, Mode, Real};
    let same_from = |start: usize| sorts[start..].iter().all(|&sort| sort == sorts[start]);
    match (op, sorts) {
        (Forall | Exists, [_, .., Bool]) | (Pattern, [_, ..]) => Some(Bool),
        (Lambda, &[index, element]) => Some(Sort::array(index, element)),
        (
            Select | Store | ConstArray(_) | Apply | Construct(..) | Test(_) | Field(..) | Other(_),
            _,
        ) => {
            let (due, result) = due_sorts(op, sorts.first().copied().unwrap_or(Bool))?;
            (due[..] == *sorts).then_some(result)
        }
        (Op::Real(function), _) => (sorts == &[Real; 2][..function.arity()]).then_some(Real),
        (FpToBits, &[Float(format)]) => Some(BitVec(format.width())),
        (Not, [Bool]) => Some(Bool),
        (And | Or, [Bool, ..]) if same_from(0) => Some(Bool),
        (Eq, [_, _]) | (FpLeq | FpLt | FpEq, [Float(_), _]) | (Leq | Lt, [Int | Real, _])
            if same_from(0) =>
        {
            Some(Bool)
        }
        (Ite, &[Bool, sort, _]) if same_from(1) => Some(sort),
        (FpAbs | FpNeg, [Float(_)]) | (FpRem | FpMin | FpMax, [Float(_), _]) if same_from(0) => {
            Some(sorts[0])
        }
        (FpSqrt | FpRoundToIntegral, [Mode, Float(_)])
        | (FpAdd | FpSub | FpMul | FpDiv, [Mode, Float(_), _])
        | (FpFma, [Mode, Float(_), _, _])
            if same_from(1) =>
        {
            Some(sorts[1])
        }
        (FpIs(_), [Float(_)]) | (IsInt, [Real]) => Some(Bool),
        (FpFromFields, &[BitVec(1), BitVec(exponent), BitVec(fraction)]) => {
            Format::new(exponent, fraction + 1).ok().map(Float)
        }
        (FpFromBits(format), &[BitVec(width)]) if width == format.width() => Some(Float(format)),
        (FpFromFloat(format), [Mode, Float(_)])
        | (FpFromReal(format), [Mode, Real])
        | (FpFromSigned(format) | FpFromUnsigned(format), [Mode, BitVec(_)]) => Some(Float(format)),
        (FpToUbv(width) | FpToSbv(width), [Mode, Float(_)]) => bit_vector(width.into()),
        (FpToReal, [Float(_)]) | (ToReal, [Int]) | (Div, [Real, Real]) => Some(Real),
        (Neg | Abs, [Int | Real]) | (Add | Sub | Mul, [Int | Real, _]) if same_from(0) => {
            Some(sorts[0])
        }
        (IntDiv | Mod, [Int, Int]) | (ToInt, [Real]) => Some(Int),
        (Bv(BvOp::FromInt(width)), [Int]) => bit_vector(width.into()),
        (Bv(op), &[BitVec(width)]) => unary_bit_vector_sort(op, width.into()),
        (Bv(BvOp::Concat), &[BitVec(high), BitVec(low)]) => {
            bit_vector(u64::from(high) + u64::from(low))
        }
        (Bv(op), &[BitVec(width), _]) if same_from(0) => binary_bit_vector_sort(op, width),
        _ => None,
    }
}

/// What an operator of a structure or of another theory takes and gives, given its first argument.
fn due_sorts(op: Op, first: Sort) -> Option<(SmallVec<[Sort; 4]>, Sort)> {
    let constructor = |sort: Sort, index: u32| sort.constructors().get(index as usize);
    Some(match op {
        Op::Select => first.array_parts().map(|(index, it)| (smallvec![first, index], it))?,
        Op::Store => first.array_parts().map(|(index, it)| (smallvec![first, index, it], first))?,
        Op::ConstArray(sort) => {
            (smallvec![Sort::Compound(sort).array_parts()?.1], Sort::Compound(sort))
        }
        Op::Apply if first.array_parts().is_none() => {
            let (parameters, result) = first.signature()?;
            ([first].iter().chain(parameters).copied().collect(), result)
        }
        Op::Construct(sort, index) => {
            let fields = &constructor(Sort::Compound(sort), index)?.fields;
            (fields.iter().map(|field| field.1).collect(), Sort::Compound(sort))
        }
        Op::Test(index) => constructor(first, index).map(|_| (smallvec![first], Sort::Bool))?,
        Op::Field(index, field) => {
            (smallvec![first], constructor(first, index)?.fields.get(field as usize)?.1)
        }
        Op::Other(signature) => {
            let (&result, parameters) = signature.shape().arguments.split_last()?;
            (parameters.into(), result)
        }
        _ => return None,
    })
}

/// Whether only the size of the result keeps these arguments from being taken.
fn is_past_limit(op: Op, sorts: &[Sort]) -> bool {
    use BvOp::{Concat, FromInt, Repeat, SignExtend, ZeroExtend};
    use Sort::{BitVec, Float, Int, Mode};
    match (op, sorts) {
        (Op::Bv(Concat), [_, _, ..]) => sorts.iter().all(|sort| matches!(sort, BitVec(_))),
        (Op::Bv(Repeat(1..) | ZeroExtend(_) | SignExtend(_)), [BitVec(_)])
        | (Op::Bv(FromInt(1..)), [Int])
        | (Op::FpToUbv(1..) | Op::FpToSbv(1..), [Mode, Float(_)])
        | (Op::FpFromFields, [BitVec(1), BitVec(2..), BitVec(_)]) => true,
        _ => false,
    }
}

pub(crate) fn bit_vector(width: u64) -> Option<Sort> {
    (1..=Sort::MAX_WIDTH.into()).contains(&width).then_some(Sort::BitVec(width as u32))
}

fn unary_bit_vector_sort(op: BvOp, width: u64) -> Option<Sort> {
    use BvOp::*;
    match op {
        Not | Neg | RotateLeft(_) | RotateRight(_) => bit_vector(width),
        Extract(high, low) if u64::from(high) < width => {
            bit_vector(u64::from(high.checked_sub(low)?) + 1)
        }
        Repeat(count) => bit_vector(width * u64::from(count)),
        ZeroExtend(extra) | SignExtend(extra) => bit_vector(width + u64::from(extra)),
        ToNat => Some(Sort::Int),
        _ => None,
    }
}

fn binary_bit_vector_sort(op: BvOp, width: u32) -> Option<Sort> {
    use BvOp::*;
    match op {
        And | Or | Xor | Nand | Nor | Xnor | Shl | Lshr | Ashr => Some(Sort::BitVec(width)),
        Add | Sub | Mul | Udiv | Urem | Sdiv | Srem | Smod => Some(Sort::BitVec(width)),
        Comp => Some(Sort::BitVec(1)),
        Ult | Ule | Ugt | Uge | Slt | Sle | Sgt | Sge => Some(Sort::Bool),
        _ => None,
    }
}

/// Says what was given, and shows the right form for the usual slips.
fn explain(op: Op, sorts: &[Sort]) -> String {
    let mut given: Vec<String> = sorts.iter().take(6).map(Sort::to_string).collect();
    given.extend((sorts.len() > 6).then(|| "...".to_owned()));
    let format = sorts.iter().find_map(|sort| sort.format()).filter(|_| !op.is_structural());
    let has_number = sorts.iter().any(|sort| matches!(sort, Sort::Int | Sort::Real));
    let advice = match (op, format, float_counterpart(op)) {
        (_, Some(_), Some(form)) => format!("; for floats write {form}"),
        (Op::Real(function), Some(format), _) if function.arity() == 1 => {
            format!("; for floats write ({} RNE ({op} (fp.to_real a)))", Op::ToFp(format))
        }
        (Op::Real(function), ..) => {
            format!("; it takes {}", ["nothing", "one real", "two reals"][function.arity()])
        }
        (Op::ToFp(format), ..) if matches!(sorts, [Sort::BitVec(_)]) => {
            format!("; it takes {} bits, or a rounding mode and a signed integer", format.width())
        }
        _ if (op.takes_mode() || matches!(op, Op::ToFp(_)))
            && sorts.first() != Some(&Sort::Mode) =>
        {
            format!("; a rounding mode comes first, as in ({op} RNE ...)")
        }
        (_, Some(format), _) if has_number => {
            format!("; a number becomes a float with ({} RNE 1.5)", Op::ToFp(format))
        }
        (_, Some(format), _)
            if sorts.iter().any(|sort| sort.format().is_some_and(|other| other != format)) =>
        {
            format!("; change the format with ({} RNE ...)", Op::ToFp(format))
        }
        (Op::FpFromFields, _, _) => format!(
            "; it takes 1 sign bit, 2 to {} exponent bits and up to {} fraction bits",
            Format::MAX_EXPONENT_BITS,
            Format::MAX_SIGNIFICAND_BITS - 1
        ),
        (
            Op::Bv(
                BvOp::Concat
                | BvOp::Repeat(_)
                | BvOp::ZeroExtend(_)
                | BvOp::SignExtend(_)
                | BvOp::FromInt(_),
            )
            | Op::FpToUbv(_)
            | Op::FpToSbv(_),
            ..,
        ) => {
            format!("; the result must be a bit-vector of 1 to {} bits", Sort::MAX_WIDTH)
        }
        _ => String::new(),
    };
    format!("`{op}` does not take arguments of the sorts ({}){advice}", given.join(" "))
}

fn float_counterpart(op: Op) -> Option<&'static str> {
    Some(match op {
        Op::Add => "(fp.add RNE a b)",
        Op::Sub => "(fp.sub RNE a b) or (fp.neg a)",
        Op::Mul => "(fp.mul RNE a b)",
        Op::Div => "(fp.div RNE a b)",
        Op::Abs => "(fp.abs a)",
        Op::Leq => "(fp.leq a b)",
        Op::Lt => "(fp.lt a b)",
        Op::Geq => "(fp.geq a b)",
        Op::Gt => "(fp.gt a b)",
        _ => return None,
    })
}
