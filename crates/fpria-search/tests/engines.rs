//! The tape against the evaluator, and the engines through their interface.

use fpria_ast::{BitVec, BvOp, Op, Problem, Sort, Terms, Value, operate, simplify};
use fpria_engine::{Hints, Reason, Signal};
use fpria_float::{Carrier, Float, Format, RoundingMode};
use fpria_search::{Cell, LANES, Tape, branch_and_prune, local_search};

fn cell(value: &Value) -> Cell {
    match value {
        Value::Mode(mode) => Cell::Quick(*mode as usize as f64),
        Value::Float(float) if float.format().fits_in(Format::FLOAT64) => {
            Cell::Quick(f64::from_float(float))
        }
        other => Cell::Exact(other.clone()),
    }
}

/// Short significands make exact results and ties common, and exponents gather at the extremes.
fn corner(format: Format, random: &mut fastrand::Rng) -> Value {
    let top = format.max_exponent().min(1023) as i32;
    let exponent = [0, 0, 0, top, -top, top / 2, -top / 2, -(format.significand_bits() as i32)]
        [random.usize(..8)]
        + random.i32(-3..=1);
    let number = [random.f64(), f64::from(random.u8(..8)), random.f64() + 1.0, f64::NAN]
        [random.usize(..31) / 10]
        * 2_f64.powi(exponent);
    let value = Float::from_f64(
        format,
        RoundingMode::NearestEven,
        if random.bool() { number } else { -number },
    );
    Value::Float(if value.is_nan() { value } else { value.step(format, random.i64(-1..=1)) })
}

#[test]
fn the_tape_is_exact_in_every_mode() {
    let mut random = fastrand::Rng::with_seed(3);
    let operators = [
        (Op::FpAdd, 2),
        (Op::FpMul, 2),
        (Op::FpDiv, 2),
        (Op::FpSqrt, 1),
        (Op::FpFromFloat(Format::FLOAT32), 1),
    ];
    for format in [Format::FLOAT16, Format::FLOAT32, Format::FLOAT64, Format::FLOAT128] {
        for ((op, arity), is_fixed) in
            operators.into_iter().flat_map(|each| [(each, false), (each, true)])
        {
            let mut terms = Terms::default();
            let mode = if is_fixed {
                terms.constant(RoundingMode::NearestEven)
            } else {
                terms.variable("0", Sort::Mode)
            };
            let [x, y] = ["1", "2"].map(|name| terms.variable(name, Sort::Float(format)));
            let result = terms.apply(op, &[mode, x, y][..=arity]).unwrap();
            let expected = terms.variable("3", terms.sort(result));
            let differs = terms.apply(Op::Distinct, &[result, expected]).unwrap();
            let problem = simplify(&terms, &[differs], &|| false).unwrap().0;
            let mut tape = Tape::<LANES>::new(&problem);
            for _ in 0..400 {
                let spoilt = random.usize(..LANES);
                for lane in 0..LANES {
                    let mode = RoundingMode::ALL[if is_fixed { 0 } else { random.usize(..5) }];
                    let mut values =
                        vec![mode.into(), corner(format, &mut random), corner(format, &mut random)];
                    let exact = operate(op, &values[..=arity].iter().collect::<Vec<_>>())
                        .unwrap()
                        .as_float()
                        .unwrap()
                        .clone();
                    let other = if exact.is_nan() {
                        Float::zero(exact.format(), false)
                    } else {
                        exact.neg()
                    };
                    values.push(if lane == spoilt { other } else { exact }.into());
                    for variable in problem.variables() {
                        tape.set(
                            variable,
                            lane,
                            cell(
                                &values[problem
                                    .terms
                                    .name(variable)
                                    .unwrap()
                                    .parse::<usize>()
                                    .unwrap()],
                            ),
                        );
                    }
                }
                tape.run_all();
                assert_eq!(
                    tape.satisfying_lanes().collect::<Vec<_>>(),
                    [spoilt],
                    "{op} in {format}"
                );
            }
        }
    }
}

/// `(x + y) + z` is below `x + (y + z)`.
fn reassociation(format: Format) -> Problem {
    let mut terms = Terms::default();
    let [x, y, z] = ["x", "y", "z"].map(|name| terms.variable(name, Sort::Float(format)));
    let mode = terms.constant(RoundingMode::NearestEven);
    let mut add = |left, right| terms.apply(Op::FpAdd, &[mode, left, right]).unwrap();
    let (first, second) = (add(x, y), add(y, z));
    let sides = [add(first, z), add(x, second)];
    let assertion = terms.apply(Op::FpLt, &sides).unwrap();
    simplify(&terms, &[assertion], &|| false).unwrap().0
}

#[test]
fn a_seed_fixes_the_model() {
    for format in [Format::FLOAT64, Format::FLOAT128] {
        let problem = reassociation(format);
        let values = |seed| {
            let model = local_search(&problem, seed, &Hints::default(), &Signal::default())
                .unwrap()
                .model
                .unwrap();
            assert!(problem.accepts(&model));
            problem.variables().map(|each| model.get(each).cloned()).collect::<Vec<_>>()
        };
        assert_eq!(values(7), values(7));
        assert_ne!(values(7), values(8));
    }
}

#[test]
fn a_cancelled_engine_says_so() {
    let (problem, hints, signal) =
        (reassociation(Format::FLOAT64), Hints::default(), Signal::default());
    signal.cancel();
    assert_eq!(local_search(&problem, 0, &hints, &signal).unwrap_err(), Reason::Cancelled);
    assert_eq!(branch_and_prune(&problem, &hints, &signal).unwrap_err(), Reason::Cancelled);
}

/// Checks `op` on the tape. A `None` among `sorts` stands for a constant rounding mode.
fn check_lanes(op: Op, sorts: &[Option<Sort>], random: &mut fastrand::Rng) {
    let (mut terms, mode) = (Terms::default(), RoundingMode::ALL[random.usize(..5)]);
    let mut operand = |(place, sort): (usize, &Option<Sort>)| match *sort {
        Some(sort) => terms.variable(&place.to_string(), sort),
        None => terms.constant(mode),
    };
    let operands: Vec<_> = sorts.iter().enumerate().map(&mut operand).collect();
    let result = terms.apply(op, &operands).unwrap();
    let expected = terms.variable(&sorts.len().to_string(), terms.sort(result));
    let differs = terms.apply(Op::Distinct, &[result, expected]).unwrap();
    let problem = simplify(&terms, &[differs], &|| false).unwrap().0;
    let mut tape = Tape::<LANES>::new(&problem);
    let mut any = |sort: &Option<Sort>| match *sort {
        Some(Sort::BitVec(width)) => {
            let word = random.i64(..) >> random.u32(..64);
            Value::BitVec(BitVec::new(width, word))
        }
        Some(Sort::Float(format)) if random.bool() => corner(format, random),
        Some(Sort::Float(format)) => {
            Float::from_f64(format, mode, f64::from(random.i16(..)) / 256.0).into()
        }
        _ => mode.into(),
    };
    for _ in 0..40 {
        for lane in 0..LANES {
            let values = std::iter::repeat_with(|| {
                let values: Vec<Value> = sorts.iter().map(&mut any).collect();
                let exact = operate(op, &values.iter().collect::<Vec<_>>()).ok()?;
                Some([values, vec![exact]].concat())
            });
            let values = values.flatten().next().unwrap();
            for variable in problem.variables() {
                let place =
                    problem.terms.name(variable).and_then(|name| name.parse::<usize>().ok());
                match place.map(|place| &values[place]) {
                    Some(Value::Bool(truth)) => {
                        tape.set(variable, lane, Cell::Quick(if *truth { 1.0 } else { -1.0 }))
                    }
                    Some(value) => tape.set(variable, lane, cell(value)),
                    None => {}
                }
            }
        }
        tape.run_all();
        assert_eq!(tape.satisfying_lanes().count(), 0, "{op} on {sorts:?} in {mode:?}");
    }
}

#[test]
fn the_tape_is_exact_on_bit_vectors_and_conversions() {
    use BvOp::*;
    let random = &mut fastrand::Rng::with_seed(5);
    for width in [1, 7, 32, 33, 63, 64] {
        let word = Some(Sort::BitVec(width));
        for op in [
            Concat, And, Or, Xor, Add, Sub, Mul, Udiv, Urem, Sdiv, Shl, Lshr, Ashr, Ult, Ule, Slt,
            Sle,
        ] {
            check_lanes(Op::Bv(op), &[word, word], random);
        }
        for op in [Not, Neg, Extract(width - 1, width / 2), ZeroExtend(1), SignExtend(64 - width)] {
            check_lanes(Op::Bv(op), &[word], random);
        }
        for format in [Format::FLOAT32, Format::FLOAT64].repeat(4) {
            let float = Some(Sort::Float(format));
            check_lanes(Op::FpFromSigned(format), &[None, word], random);
            check_lanes(Op::FpFromUnsigned(format), &[None, word], random);
            check_lanes(Op::FpToSbv(width), &[None, float], random);
            check_lanes(Op::FpToUbv(width), &[None, float], random);
            check_lanes(Op::FpRoundToIntegral, &[None, float], random);
        }
    }
    for (format, width) in [(Format::FLOAT32, 32), (Format::FLOAT64, 64)] {
        check_lanes(Op::FpFromBits(format), &[Some(Sort::BitVec(width))], random);
        check_lanes(Op::FpToBits, &[Some(Sort::Float(format))], random);
    }
}
