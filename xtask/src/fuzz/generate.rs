//! Random terms over the whole theory, rich in corner values.

use fastrand::Rng;
use fpria_ast::{BitVec, BvOp, Class, Model, Op, Sort, Term, Terms, Value};
use fpria_float::{Carrier, Float, Format, RoundingMode};
use num_rational::BigRational;

const TINY: [(u32, u32); 5] = [(2, 2), (2, 3), (3, 2), (3, 3), (2, 4)];
const LARGE: [(u32, u32); 10] =
    [(5, 11), (8, 24), (8, 24), (11, 53), (11, 53), (8, 8), (11, 4), (3, 40), (12, 20), (15, 113)];

pub struct Generator {
    pub terms: Terms,
    pub variables: Vec<Term>,
    pub random: Rng,
    /// Everything made so far, to be shared.
    made: Vec<Term>,
    formats: [Format; 2],
    /// Whether operators beyond the paper's may appear.
    is_exotic: bool,
    /// How many more assignments brute force can afford to try, as a factor.
    room: f64,
}

/// Every value of a sort, if there are few.
pub fn domain(sort: Sort) -> Option<Vec<Value>> {
    match sort {
        Sort::Bool => Some(vec![false.into(), true.into()]),
        Sort::Mode => Some(RoundingMode::ALL.map(Value::Mode).into()),
        Sort::Float(format) if format.width() <= 6 => {
            Some(Float::all(format).map(Value::Float).collect())
        }
        Sort::BitVec(width @ ..=6) => {
            Some((0..1 << width).map(|bits| Value::BitVec(BitVec::new(width, bits))).collect())
        }
        _ => None,
    }
}

impl Generator {
    pub fn new(mut random: Rng, is_tiny: bool) -> Self {
        let widths = if is_tiny { &TINY[..] } else { &LARGE[..] };
        let formats = [(); 2]
            .map(|()| widths[random.usize(..widths.len())])
            .map(|(eb, sb)| Format::new(eb, sb).expect("the widths are valid"));
        let (is_exotic, room) = (random.bool(), if is_tiny { 1200.0 } else { 1e9 });
        Self {
            terms: Terms::default(),
            variables: Vec::new(),
            random,
            made: Vec::new(),
            formats,
            is_exotic,
            room,
        }
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    pub fn value(&mut self, sort: Sort) -> Value {
        let small = self.random.i64(-4..=9);
        match sort {
            Sort::Bool => self.random.bool().into(),
            Sort::Mode => self.pick(&RoundingMode::ALL).into(),
            Sort::Float(format) => self.float(format).into(),
            Sort::BitVec(width) => Value::BitVec(BitVec::new(
                width,
                if self.random.bool() { small.into() } else { self.random.i128(..) },
            )),
            Sort::Int => Value::Int(small.into()),
            _ => Value::Real(BigRational::new(small.into(), self.pick(&[1, 2, 3, 10, 64]).into())),
        }
    }

    fn float(&mut self, format: Format) -> Float {
        let near = |number: f64| Float::from_f64(format, RoundingMode::NearestEven, number);
        let centre = match self.random.u8(..16) {
            0 => return Float::nan(format),
            1 | 2 => near(0.0),
            3 => near(f64::INFINITY),
            4 => Float::largest(format, false),
            5 => Float::smallest_normal(format),
            6 => self.pick(&[Float::largest as fn(_, _) -> _, |format, _| {
                Float::smallest_normal(format)
            }])(format, false)
            .sqrt(RoundingMode::NearestEven),
            7 => near(2_f64.powi(format.significand_bits() as i32 - self.random.i32(0..3))),
            8..=11 => near(self.pick(&[1.0, 2.0, 0.5, 3.0, 1.5, 0.1, 4.0, 10.0])),
            12 => near(f64::from_bits(self.random.u64(..) >> 2)),
            _ => near(self.random.f64() * 8.0),
        };
        let value = centre.step(format, self.pick(&[0, 0, 0, 0, 1, -1, 2]));
        if self.random.u8(..3) == 0 { value.neg() } else { value }
    }

    /// Corner values for all the variables so far.
    pub fn assignment(&mut self) -> Model {
        self.variables
            .clone()
            .into_iter()
            .map(|variable| (variable, self.value(self.terms.sort(variable))))
            .collect()
    }

    fn leaf(&mut self, sort: Sort) -> Term {
        let known: Vec<Term> =
            self.variables.iter().copied().filter(|&each| self.terms.sort(each) == sort).collect();
        let cost = domain(sort).map_or(1500.0, |values| values.len() as f64);
        let wants_variable = self.random.u8(..4) < if sort.format().is_some() { 3 } else { 1 };
        if wants_variable && cost <= self.room && self.random.usize(..=2 * known.len()) == 0 {
            self.room /= cost.min(100.0);
            self.variables.push(self.terms.variable(&format!("v{}", self.variables.len()), sort));
            return self.variables[self.variables.len() - 1];
        }
        if wants_variable && !known.is_empty() {
            return self.pick(&known);
        }
        let value = self.value(sort);
        self.terms.constant(value)
    }

    pub fn float_sort(&mut self) -> Sort {
        Sort::Float(self.formats[usize::from(self.random.u8(..5) == 0)])
    }

    pub fn term(&mut self, sort: Sort, depth: u32) -> Term {
        let shared: Vec<Term> =
            self.made.iter().copied().filter(|&each| self.terms.sort(each) == sort).collect();
        if !shared.is_empty() && self.random.u8(..5) == 0 {
            return self.pick(&shared);
        }
        if depth == 0
            || self.random.u8(..if sort == Sort::Bool { 20 } else { 4 }) == 0
            || (sort == Sort::Mode && self.random.u8(..20) != 0)
        {
            return self.leaf(sort);
        }
        let (op, sorts) = self.signature(sort);
        let arguments: Vec<Term> =
            sorts.into_iter().map(|each| self.term(each, depth - 1)).collect();
        self.made.push(self.terms.apply(op, &arguments).expect("the signature is well-sorted"));
        self.made[self.made.len() - 1]
    }

    /// An operator that gives `sort`, and the sorts of its arguments.
    fn signature(&mut self, sort: Sort) -> (Op, Vec<Sort>) {
        use Op::*;
        use Sort::{Bool, Int, Mode, Real};
        let (float, bits) =
            (self.float_sort(), Sort::BitVec(self.pick(&[3, 4, self.formats[0].width()])));
        let number = self.pick(&[Int, Real]);
        let is_exotic = self.is_exotic && self.random.u8(..3) == 0;
        match (sort, is_exotic, self.random.u8(..12)) {
            (Mode, ..) | (_, _, 0) => (Ite, vec![Bool, sort, sort]),
            (Bool, _, 1 | 2) => (self.pick(&[And, Or, Or, Xor, Implies, Eq]), vec![Bool; 2]),
            (Bool, _, 3) => (Not, vec![Bool]),
            (Bool, _, 4 | 5) => {
                use Class::*;
                (
                    FpIs(self.pick(&[Normal, Subnormal, Zero, Infinite, NaN, Negative, Positive])),
                    vec![float],
                )
            }
            (Bool, true, 6) => (Eq, vec![self.pick(&[Mode, bits, number]); 2]),
            (Bool, true, 7) => (self.pick(&[Leq, Lt, Geq, Gt]), vec![number; 2]),
            (Bool, true, 8) => {
                use BvOp::*;
                (Bv(self.pick(&[Ult, Ule, Ugt, Uge, Slt, Sle, Sgt, Sge])), vec![bits; 2])
            }
            (Bool, ..) => {
                (self.pick(&[FpLeq, FpLt, FpGeq, FpGt, FpEq, Eq, Distinct]), vec![float; 2])
            }
            (Sort::Float(_), false, 1 | 2) => (self.pick(&[FpNeg, FpAbs]), vec![sort]),
            (Sort::Float(format), false, 3) => {
                (ToFp(format), vec![Mode, Sort::Float(self.pick(&{ self.formats }))])
            }
            (Sort::Float(_), false, _) => {
                (self.pick(&[FpAdd, FpSub, FpMul, FpDiv]), vec![Mode, sort, sort])
            }
            (Sort::Float(_), true, 1 | 2) => (FpFma, vec![Mode, sort, sort, sort]),
            (Sort::Float(_), true, 3..=5) => {
                (self.pick(&[FpSqrt, FpRoundToIntegral]), vec![Mode, sort])
            }
            (Sort::Float(_), true, 6..=8) => (self.pick(&[FpRem, FpMin, FpMax]), vec![sort; 2]),
            (Sort::Float(format), true, 9) => (ToFp(format), vec![Sort::BitVec(format.width())]),
            (Sort::Float(format), true, 10) => (ToFp(format), vec![Mode, Real]),
            (Sort::Float(format), true, _) => {
                (self.pick(&[ToFp(format), FpFromUnsigned(format)]), vec![Mode, bits])
            }
            (Sort::BitVec(width), _, 1..=3) if self.formats[0].width() == width => {
                (FpToBits, vec![Sort::Float(self.formats[0])])
            }
            (Sort::BitVec(width @ 2..), _, 5) => {
                let low = self.random.u32(1..width);
                (Bv(BvOp::Concat), vec![Sort::BitVec(width - low), Sort::BitVec(low)])
            }
            (Sort::BitVec(width), _, 1..=5) => {
                (self.pick(&[FpToUbv(width), FpToSbv(width)]), vec![Mode, float])
            }
            (Sort::BitVec(width), _, 6) => {
                let low = self.random.u32(..3);
                (Bv(BvOp::Extract(width + low - 1, low)), vec![Sort::BitVec(width + 2)])
            }
            (Sort::BitVec(width @ 2..), _, 7) => (
                Bv(self.pick(&[BvOp::ZeroExtend(1), BvOp::SignExtend(1)])),
                vec![Sort::BitVec(width - 1)],
            ),
            (Sort::BitVec(_), _, 8) => (
                Bv(self.pick(&[BvOp::Not, BvOp::Neg, BvOp::RotateLeft(1), BvOp::RotateRight(2)])),
                vec![sort],
            ),
            (Sort::BitVec(_), ..) => {
                use BvOp::*;
                (
                    Bv(self.pick(&[
                        Add, Sub, Mul, And, Or, Xor, Nand, Udiv, Urem, Sdiv, Srem, Smod, Shl, Lshr,
                        Ashr,
                    ])),
                    vec![sort; 2],
                )
            }
            (Real, _, 1..=6) => (FpToReal, vec![float]),
            (Real, _, 7) => (ToReal, vec![Int]),
            (Real, ..) => (self.pick(&[Add, Sub, Mul, Div]), vec![sort; 2]),
            (_, _, 1..=4) => (ToInt, vec![Real]),
            (_, _, 5) => (Bv(BvOp::ToNat), vec![bits]),
            (_, _, 6) => (self.pick(&[Abs, Sub]), vec![sort]),
            _ => (self.pick(&[Add, Sub, Mul, IntDiv, Mod]), vec![sort; 2]),
        }
    }
}
