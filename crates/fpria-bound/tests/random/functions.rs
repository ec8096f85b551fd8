//! Random binary16 programs with functions, at every input, with a library that errs as far as it may.

use fastrand::Rng;
use fpria_bound::{Program, Report, Settings};
use fpria_float::RoundingMode::{self, *};
use fpria_float::{Carrier, Float, Format};
use fpria_real::{Function, Interval};
use num_traits::ToPrimitive;
use std::time::Duration;

const HALF: Format = Format::FLOAT16;
const MODES: [(&str, RoundingMode); 3] =
    [("nearestEven", NearestEven), ("toZero", TowardZero), ("toPositive", TowardPositive)];

#[rustfmt::skip]
const OPERATORS: [(&str, usize); 21] = [
    ("+", 2), ("+", 2), ("-", 2), ("-", 2), ("*", 2), ("*", 2), ("*", 2), ("/", 2), ("sqrt", 1),
    ("fabs", 1), ("fmax", 2), ("fdim", 2), ("fmod", 2), ("remainder", 2), ("copysign", 2),
    ("floor", 1), ("round", 1), ("trunc", 1), ("if", 4), ("if", 4), ("if", 4),
];

#[derive(Clone)]
enum Tree {
    Input(usize),
    Literal(f64),
    Apply(&'static str, Vec<Tree>),
}

/// Parts recur, so that tests guard what their branches use.
fn generate(random: &mut Rng, inputs: usize, depth: u32, seen: &mut Vec<Tree>) -> Tree {
    let tree = match random.u8(..12) {
        0..3 if !seen.is_empty() => seen[random.usize(..seen.len())].clone(),
        choice if depth > 0 && choice < 11 => {
            let function = Function::all().nth(random.usize(2..Function::all().count())).unwrap();
            let (name, arity) = if random.u8(..5) < 2 {
                (function.name(), function.arity())
            } else {
                random.choice(OPERATORS).unwrap()
            };
            let operand = |_| {
                let depth = random.u32(..depth);
                generate(random, inputs, depth, seen)
            };
            Tree::Apply(name, (0..arity).map(operand).collect())
        }
        3..6 => Tree::Literal(
            random.choice([0.0, 0.0, 1.0, 1.0, 2.0, -1.0, 3.0, 0.5, 0.1, -0.3]).unwrap(),
        ),
        _ => Tree::Input(random.usize(..inputs)),
    };
    seen.push(tree.clone());
    tree
}

fn ulp(size: f64) -> f64 {
    2_f64.powi((size.abs().log2().floor() as i32).max(-14) - 10)
}

/// How the float run rounds: the mode, the ulps that a function may be off, and which way it is.
#[derive(Clone, Copy)]
struct Library(RoundingMode, f64, u64);

impl Library {
    fn round(self, exact: Interval) -> Option<f64> {
        let [low, high] = [exact.low, exact.high].map(|it| it.rounded(HALF, self.0));
        (low == high).then_some(if exact.least() >= 65536.0 { f64::INFINITY } else { low })
    }

    fn call(self, function: Function, arguments: &[f64]) -> Option<f64> {
        let points = Vec::from_iter(arguments.iter().map(|&it| Interval::point(it)));
        if function == Function::Atan2 && arguments[0] == 0.0 {
            return Some(arguments[0].atan2(arguments[1]).rounded(HALF, self.0));
        } else if function.admits(&points) != Some(true) {
            return Some(f64::NAN);
        }
        let exact = function.over(&points);
        let (correct, reach) = (self.round(exact)?, self.1 * ulp(exact.least() * (1.0 - 1e-12)));
        let rough = match self.2.wrapping_mul(arguments[0].to_bits() >> 40 | 1).count_ones() % 2 {
            0 => (exact.low + reach).rounded(HALF, TowardNegative),
            _ => (exact.high - reach).rounded(HALF, TowardPositive),
        };
        let range = function.range();
        let is_allowed = (rough - exact.low).abs() <= reach
            && rough * correct > 0.0
            && (range.low..=range.high).contains(&rough);
        Some(if self.1 > 0.5 && self.2 > 0 && is_allowed && !exact.is_point() {
            rough
        } else {
            correct
        })
    }
}

impl Tree {
    fn text(&self) -> String {
        match self {
            Self::Input(index) => format!("x{index}"),
            Self::Literal(value) => value.to_string(),
            Self::Apply(name, operands) => {
                match &Vec::from_iter(operands.iter().map(Self::text))[..] {
                    [x, y, then, otherwise] => format!("(if (< {x} {y}) {then} {otherwise})"),
                    operands => format!("({name} {})", operands.join(" ")),
                }
            }
        }
    }

    /// The float run, which is NaN after any trouble, or `None` if doubles cannot tell.
    fn float(&self, inputs: &[f64], library: Library) -> Option<f64> {
        let (name, operands) = match self {
            Self::Input(index) => return Some(inputs[*index]),
            Self::Literal(value) => return Some(value.rounded(HALF, library.0)),
            Self::Apply(name, operands) => (*name, operands),
        };
        let values: Vec<f64> =
            operands.iter().take(2).map(|it| it.float(inputs, library)).collect::<Option<_>>()?;
        let (x, y) = (values[0], values[values.len() - 1]);
        let result = match name {
            _ if x.is_nan() || y.is_nan() => f64::NAN,
            "if" => operands[if x < y { 2 } else { 3 }].float(inputs, library)?,
            _ if name != "sqrt" && Function::from_name(name).is_some() => {
                library.call(Function::from_name(name)?, &values)?
            }
            _ => {
                let exact = match name {
                    "+" => x + y,
                    "-" => x - y,
                    "*" => x * y,
                    "/" => x / y,
                    "sqrt" => x.sqrt(),
                    "fabs" => x.abs(),
                    "fmax" => x.max(y),
                    "fdim" => (x - y).max(0.0),
                    "fmod" => x % y,
                    "remainder" => x.remainder(HALF, &y),
                    "copysign" => x.copysign(y),
                    "floor" => x.floor(),
                    "trunc" => x.trunc(),
                    _ => x.round(),
                };
                if exact.is_nan() { exact } else { library.round(Interval::point(exact))? }
            }
        };
        Some(if result.is_finite() { result } else { f64::NAN })
    }

    /// The real run, if it certainly has a value and doubles can follow its jumps.
    fn real(&self, inputs: &[f64]) -> Option<Interval> {
        let (name, operands) = match self {
            Self::Input(index) => return Some(Interval::point(inputs[*index] + 0.0)),
            Self::Literal(value) => {
                return Some(Interval::point((value * 10.0).round()) / Interval::point(10.0));
            }
            Self::Apply(name, operands) => (*name, operands),
        };
        let values: Vec<Interval> =
            operands.iter().take(2).map(|it| it.real(inputs)).collect::<Option<_>>()?;
        let (x, y) = (values[0], values[values.len() - 1]);
        let whole = |it: Interval, to: fn(f64) -> f64| {
            (to(it.low) == to(it.high)).then(|| Interval::point(to(it.low)))
        };
        let is_less = |x: Interval, y: Interval| {
            (x.high < y.low || x.low >= y.high).then_some(x.high < y.low)
        };
        let result = match name {
            "if" => operands[if is_less(x, y)? { 2 } else { 3 }].real(inputs)?,
            "+" => x + y,
            "-" => x - y,
            "*" => x * y,
            "/" => x / y,
            "fabs" => x.abs(),
            "fmax" => x.max(y),
            "fdim" => (x - y).max(Interval::ZERO),
            "fmod" => x - y * whole(x / y, f64::trunc)?,
            "remainder" => x - y * whole(x / y, f64::round_ties_even)?,
            "copysign" => {
                x.abs() * Interval::point(if is_less(y, Interval::ZERO)? { -1.0 } else { 1.0 })
            }
            "floor" => whole(x, f64::floor)?,
            "trunc" => whole(x, f64::trunc)?,
            "round" => whole(x, f64::round)?,
            _ => Function::from_name(name)
                .filter(|it| it.admits(&values) == Some(true))?
                .over(&values),
        };
        Some(result).filter(|it| it.most().is_finite())
    }
}

struct Case {
    text: String,
    body: Tree,
    spec: Tree,
    points: Vec<Vec<f64>>,
    mode: RoundingMode,
    ulps: f64,
}

impl Case {
    fn new(seed: u64, all: &[f64]) -> Self {
        let (random, seen) = (&mut Rng::with_seed(seed), &mut Vec::new());
        let (inputs, (mode_name, mode)) =
            (random.usize(1..3), MODES[random.usize(..6).saturating_sub(3)]);
        let body = generate(random, inputs, 4, seen);
        let spec = (random.u8(..4) == 0).then(|| generate(random, inputs, 2, seen));
        let (mut points, mut pre) = (vec![Vec::new()], String::new());
        for index in 0..inputs {
            let length = if inputs == 2 {
                random.usize(1..40)
            } else {
                random.usize(1..[600, 600, 600, 20_000][seed as usize % 4])
            };
            let centre =
                [all.len() / 2, all.partition_point(|&it| it < 1.0), random.usize(..all.len())]
                    [random.usize(..3)];
            let side = &all
                [centre.saturating_sub(random.usize(..=length)).min(all.len() - length)..]
                [..length];
            pre += &format!("(<= {:.24} x{index} {:.24})", side[0], side[length - 1]);
            points = points
                .iter()
                .flat_map(|point| side.iter().map(move |&it| [&point[..], &[it]].concat()))
                .collect();
        }
        let (names, against) =
            (["x0", "x0 x1"][inputs - 1], spec.as_ref().map(|it| format!(":spec {}", it.text())));
        let text = format!(
            "(FPCore ({names}) :precision binary16 :round {mode_name} :pre (and {pre}) {} {})",
            against.unwrap_or_default(),
            body.text()
        );
        Self {
            text,
            spec: spec.unwrap_or(body.clone()),
            body,
            points,
            mode,
            ulps: random.choice([0.5, 0.75, 1.0, 1.0, 4.0]).unwrap(),
        }
    }

    fn check_upper_bounds(&self, report: &Report) {
        for (point, way) in self.points.iter().flat_map(|it| (0..3).map(move |way| (it, way))) {
            let Some(float) =
                self.body.float(point, Library(self.mode, self.ulps, way * 0x9e37_79b9))
            else {
                continue;
            };
            let place = || {
                format!(
                    "{} within {} ulps at {point:?} is {float}: {report:?}",
                    self.text, self.ulps
                )
            };
            assert!(report.upper.is_none() || !float.is_nan(), "{}", place());
            assert!(
                report.range.is_none_or(|[low, high]| (low..=high).contains(&float)),
                "{}",
                place()
            );
            let Some(real) = self.spec.real(point).filter(|_| !float.is_nan()) else { continue };
            let error = (Interval::point(float) - real).least();
            for (bound, unit) in [
                (report.upper, 1.0),
                (report.relative, real.most()),
                (report.ulps, ulp(real.most())),
            ] {
                assert!(bound.is_none_or(|it| error <= (it * unit).next_up()), "{}", place());
            }
        }
    }

    fn check_witnesses(&self, report: &Report) {
        let doubles = |inputs: &fpria_bound::Inputs| {
            Vec::from_iter(inputs.iter().map(|it| it.1.to_f64().unwrap()))
        };
        let float = |point: &[f64]| self.body.float(point, Library(self.mode, 0.5, 0));
        for (found, is_in_ulps) in [(&report.lower, false), (&report.lower_ulps, true)] {
            let Some((lower, point)) = found.as_ref().map(|it| (it.0, doubles(&it.1))) else {
                continue;
            };
            assert!(self.points.contains(&point), "{}: {point:?} is no input", self.text);
            let Some((float, real)) = float(&point).zip(self.spec.real(&point)) else { continue };
            let unit = if is_in_ulps { ulp(real.least() * (1.0 - 1e-12)) } else { 1.0 };
            assert!(
                lower * unit <= (Interval::point(float) - real).most(),
                "{} at {point:?}: {report:?}",
                self.text
            );
        }
        if let Some(point) = report.hazard.as_ref().and_then(|it| it.witness.as_ref()).map(doubles)
        {
            assert!(
                float(&point).is_none_or(f64::is_nan) || self.spec.real(&point).is_none(),
                "{} at {point:?}",
                self.text
            );
        }
    }
}

/// `FPRIA_FUZZ_ROUNDS` makes it longer.
#[test]
fn every_input_keeps_to_the_bounds() {
    let rounds = std::env::var("FPRIA_FUZZ_ROUNDS").map_or(500, |text| text.parse().unwrap());
    let all =
        Vec::from_iter(Float::all(HALF).filter(Float::is_finite).map(|it| it.to_f64(NearestEven)));
    let has_bounds = |&seed: &u64| {
        let (case, mut settings) = (Case::new(seed, &all), Settings::default());
        (settings.function_ulps, settings.budget) =
            (case.ulps, Duration::from_millis(seed % 3 * 2));
        let report = Program::read_all(case.text.as_bytes())
            .remove(0)
            .unwrap()
            .bound(&settings)
            .expect(&case.text);
        case.check_upper_bounds(&report);
        case.check_witnesses(&report);
        report.ulps.is_some()
    };
    assert!((0..rounds).filter(has_bounds).count() as u64 > rounds / 2);
}
