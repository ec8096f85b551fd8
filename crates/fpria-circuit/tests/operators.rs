//! Every circuit gives what the evaluator does: on all inputs of tiny sorts, and on samples of others.

use fastrand::Rng;
use fpria_ast::{BitVec, BvOp, Class, Op, Sort, Undefined, Value, operate};
use fpria_circuit::{Circuit, FloatFacts, Gate, Wires};
use fpria_float::{Carrier, Float, Format, RoundingMode};
use num_rational::BigRational;

fn format(eb: u32, sb: u32) -> Format {
    Format::new(eb, sb).unwrap()
}

fn domain(sort: Sort) -> Vec<Value> {
    match sort {
        Sort::Mode => RoundingMode::ALL.map(Value::Mode).into(),
        Sort::Float(format) => Float::all(format).map(Value::Float).collect(),
        Sort::BitVec(width) => {
            (0..1 << width).map(|it| Value::BitVec(BitVec::new(width, it))).collect()
        }
        _ => vec![false.into(), true.into()],
    }
}

fn product(domains: &[Vec<Value>]) -> Vec<Vec<Value>> {
    domains.iter().fold(vec![vec![]], |points, values| {
        points
            .iter()
            .flat_map(|point| values.iter().map(|it| [point.clone(), vec![it.clone()]].concat()))
            .collect()
    })
}

/// Free wires, a bit-vector's among them, and how to feed them a value.
fn operand(
    circuit: &mut Circuit,
    sort: Sort,
) -> (Wires, impl Fn(&Value) -> Vec<(usize, bool)> + use<>) {
    let (first, wires) = (circuit.gates().len(), circuit.anything(sort));
    let own = wires.clone();
    let feed = move |value: &Value| match value {
        &Value::Mode(mode) => {
            let code = [0, 1, 3, 5, 7][mode as usize];
            (0..3).map(|place| (first + place, code >> place & 1 == 1)).collect()
        }
        _ => own.assignment(value).into_iter().map(|(bit, is_set)| (bit.gate(), is_set)).collect(),
    };
    (wires, feed)
}

/// Runs the circuit of `op` on the points. With `is_narrowed`, it knows the bounds of their floats.
fn check(op: Op, points: &[Vec<Value>], is_narrowed: bool) {
    let mut circuit = Circuit::default();
    circuit.defer_nothing();
    let (mut wires, feeds): (Vec<_>, Vec<_>) =
        points[0].iter().map(|it| operand(&mut circuit, it.sort())).unzip();
    for (place, wires) in wires.iter_mut().enumerate().filter(|_| is_narrowed) {
        let floats = || points.iter().filter_map(|point| point[place].as_float());
        let numbers = || floats().filter(|it| !it.is_nan()).cloned();
        let smallest = numbers().map(|it| it.abs()).min_by(Float::total_cmp);
        let numbers = numbers().min_by(Float::total_cmp).zip(numbers().max_by(Float::total_cmp));
        *wires = circuit.narrow_float(
            wires.clone(),
            &FloatFacts { numbers, smallest, may_be_nan: floats().any(Float::is_nan) },
        );
    }
    let (result, facts) =
        (circuit.apply(op, &wires.iter().collect::<Vec<_>>()).unwrap(), circuit.take_facts());
    for batch in points.chunks(64) {
        let mut lanes =
            vec![0; circuit.gates().iter().rposition(|it| *it == Gate::Input).unwrap() + 1];
        for (lane, point) in batch.iter().enumerate() {
            for (gate, is_set) in feeds.iter().zip(point).flat_map(|(feed, value)| feed(value)) {
                lanes[gate] |= u64::from(is_set) << lane;
            }
        }
        let values = circuit.simulate(|gate| lanes[gate]);
        for (point, lane) in batch.iter().zip(0..) {
            let expected = operate(op, &point.iter().collect::<Vec<_>>());
            let shown = || point.iter().map(Value::to_string).collect::<Vec<_>>();
            assert!(facts.iter().all(|&fact| values.get(fact, lane)), "{op} loses {:?}", shown());
            if expected != Err(Undefined::Unspecified) {
                assert_eq!(result.value(&values, lane), expected.ok(), "{op} of {:?}", shown());
            }
        }
    }
}

fn float_operators(own: Format, others: &[Format], widths: &[u32]) -> Vec<(Op, Vec<Sort>)> {
    use {Class::*, Op::*};
    let (float, mode) = (Sort::Float(own), Sort::Mode);
    let mut all = vec![
        (FpFma, vec![mode, float, float, float]),
        (FpToBits, vec![float, Sort::BitVec(own.width())]),
    ];
    let classes = [Normal, Subnormal, Zero, Infinite, NaN, Negative, Positive].map(FpIs);
    all.extend([FpNeg, FpAbs, FpToReal].into_iter().chain(classes).map(|op| (op, vec![float])));
    all.extend([FpRem, FpMin, FpMax, FpLt, FpLeq, FpEq, Eq].map(|op| (op, vec![float; 2])));
    all.extend([FpAdd, FpSub, FpMul, FpDiv].map(|op| (op, vec![mode, float, float])));
    all.extend(
        [FpSqrt, FpRoundToIntegral]
            .into_iter()
            .chain(others.iter().map(|&it| FpFromFloat(it)))
            .map(|op| (op, vec![mode, float])),
    );
    for &width in widths {
        all.extend(
            [FpToUbv(width), FpToSbv(width)].map(|op| (op, vec![mode, float, Sort::BitVec(width)])),
        );
        all.extend(
            [FpFromSigned(own), FpFromUnsigned(own)]
                .map(|op| (op, vec![mode, Sort::BitVec(width)])),
        );
    }
    all.push((FpFromBits(own), vec![Sort::BitVec(own.width())]));
    all
}

#[test]
fn floats_of_tiny_formats_in_every_mode() {
    let formats =
        [format(2, 2), format(2, 3), format(3, 2), format(2, 5), format(3, 4), format(5, 2)];
    let mut random = Rng::with_seed(0);
    for own in formats {
        for (op, sorts) in float_operators(own, &formats, &[1, 2, 5]) {
            let domains: Vec<_> = sorts.into_iter().map(domain).collect();
            if op != Op::FpFma || own.width() <= 5 {
                check(op, &product(&domains), false);
            }
            for _ in 0..12 {
                let stretch =
                    |values: &Vec<Value>| {
                        let mut values = values.clone();
                        values.sort_by_key(|it| it.as_float().map(Float::ordinal));
                        let (start, length) = (random.usize(..values.len()), random.usize(1..=14));
                        let mut chosen: Vec<Value> =
                            values.into_iter().skip(start).take(length).collect();
                        let extra = chosen[0].as_float().filter(|_| random.bool());
                        chosen.extend(extra.map(|it| {
                            if random.bool() { it.neg() } else { Float::nan(own) }.into()
                        }));
                        chosen
                    };
                check(op, &product(&domains.iter().map(stretch).collect::<Vec<_>>()), true);
            }
        }
    }
}

fn sample(sort: Sort, near: &Float, random: &mut Rng) -> Value {
    let sparse = random.u128(..) >> random.u32(..128) << random.u32(..64);
    match (sort, random.u8(..8)) {
        (Sort::Mode, _) => RoundingMode::ALL[random.usize(..5)].into(),
        (Sort::BitVec(width), _) => Value::BitVec(BitVec::new(width, sparse)),
        (Sort::Float(format), 0) => {
            Float::from_bits(format, BitVec::new(format.width(), sparse).bits()).into()
        }
        (Sort::Float(format), 1) => {
            let special = [0.0, -0.0, f64::NAN, f64::INFINITY, 1.0, 0.5, -2.5][random.usize(..7)];
            Float::from_f64(format, RoundingMode::NearestEven, special).into()
        }
        (Sort::Float(format), 2 | 3) => {
            Float::from_bits(format, BitVec::new(format.width(), random.u128(..)).bits()).into()
        }
        (_, kind) => {
            let moved = near.step(
                near.format(),
                random.i64(..) >> random.u32(66 - near.format().significand_bits().min(56) - 8..64),
            );
            if kind % 2 == 0 { moved } else { moved.neg() }.into()
        }
    }
}

#[test]
fn samples_of_the_standard_formats() {
    let (formats, mut random) =
        ([Format::FLOAT16, Format::FLOAT32, Format::FLOAT64], Rng::with_seed(2));
    for own in formats {
        for (op, sorts) in float_operators(own, &formats, &[8, 32, 64]) {
            let point = |_| {
                let centre = [1.0, 1e4, 3e-5, 1e-38, 1e38, 1e-308, 1e308, 8e6][random.usize(..8)];
                let near =
                    Float::from_f64(own, RoundingMode::TowardZero, centre * (1.0 + random.f64()));
                sorts.iter().map(|&sort| sample(sort, &near, &mut random)).collect()
            };
            check(op, &(0..3000).map(point).collect::<Vec<_>>(), false);
        }
    }
}

#[test]
fn bit_vectors_of_small_widths() {
    use BvOp::*;
    for width in 1..=5 {
        let words = domain(Sort::BitVec(width));
        let unary = [
            Not,
            Neg,
            Extract(width - 1, width / 2),
            Repeat(2),
            ZeroExtend(2),
            SignExtend(2),
            RotateLeft(7),
            RotateRight(3),
            ToNat,
        ];
        unary
            .into_iter()
            .for_each(|op| check(Op::Bv(op), &product(std::slice::from_ref(&words)), false));
        for op in [
            Concat, And, Or, Xor, Nand, Nor, Xnor, Comp, Add, Sub, Mul, Udiv, Urem, Sdiv, Srem,
            Smod, Shl, Lshr, Ashr, Ult, Ule, Ugt, Uge, Slt, Sle, Sgt, Sge,
        ] {
            check(Op::Bv(op), &product(&[words.clone(), words.clone()]), false);
        }
    }
}

#[test]
fn bounded_integers_and_reals() {
    use Op::*;
    let mut random = Rng::with_seed(3);
    for _ in 0..4000 {
        let (sort, mut circuit) = ([Sort::Int, Sort::Real][random.usize(..2)], Circuit::default());
        circuit.defer_nothing();
        let [x, y, z] = [(); 3].map(|()| {
            let (low, denominator) =
                (random.i32(-20..12), if sort == Sort::Int { 1 } else { random.i32(1..9) });
            circuit.multiple(
                sort,
                [low.into(), (low + random.i32(0..30)).into()],
                denominator.into(),
            )
        });
        let mode = circuit.anything(Sort::Mode);
        let ops = match sort {
            Sort::Int => [(IntDiv, 3), (Mod, 3), (ToReal, 1), (Bv(BvOp::FromInt(3)), 1)],
            _ => [(Div, 3), (ToInt, 1), (IsInt, 1), (FpFromReal(format(3, 3)), 0)],
        };
        let shared = [(Add, 2), (Sub, 2), (Mul, 2), (Lt, 2), (Leq, 2), (Eq, 2), (Neg, 1), (Abs, 1)];
        let (op, arity) = [&ops[..], &shared].concat()[random.usize(..12)];
        // A quotient has a denominator that is no constant.
        let x = if sort == Sort::Real && random.bool() {
            circuit.apply(Div, &[&z, &y, &x]).unwrap()
        } else {
            x
        };
        let arguments = if arity == 0 { vec![&mode, &x] } else { [&x, &y, &z][..arity].to_vec() };
        let (result, facts) = (circuit.apply(op, &arguments).unwrap(), circuit.take_facts());
        let values = circuit.simulate(|_| random.u64(..));
        for lane in (0..64).filter(|&lane| facts.iter().all(|&fact| values.get(fact, lane))) {
            let point: Vec<Value> =
                arguments.iter().map(|it| it.value(&values, lane).unwrap()).collect();
            assert_eq!(
                result.value(&values, lane),
                operate(op, &point.iter().collect::<Vec<_>>()).ok(),
                "{op} of {point:?}"
            );
        }
    }
    let third = Value::Real(BigRational::new(1.into(), 3.into()));
    let mut circuit = Circuit::default();
    let (unknown, known) = (circuit.anything(Sort::Real), circuit.constant(&third).unwrap());
    let open = circuit.apply(Lt, &[&unknown, &known]).unwrap().truth().unwrap();
    assert_eq!(circuit.gates()[open.gate()], Gate::Input);
}
