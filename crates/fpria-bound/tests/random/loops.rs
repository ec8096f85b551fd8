//! On random recurrences and loops, the true worst error over every input lies between the two bounds.

use crate::tree::{Tree, context, generate};
use fastrand::Rng;
use fpria_bound::{Program, Settings};
use fpria_float::{Float, Format, RoundingMode};
use num_rational::BigRational;
use num_traits::Signed;
use std::time::Duration;

/// `x0` is a parameter and `x1` a limit. `x2` counts, and the others carry the recurrence.
const PARAMETER: usize = 0;
const LIMIT: usize = 1;
const COUNTER: usize = 2;
const FIRST: usize = 3;

/// We give a run up after so many turns.
const MAX_TURNS: usize = 700;

/// Our real run is in this format, whose round-off is far below that of the programs.
const FINE: Format = Format::FLOAT128;

type Rounding = (Format, RoundingMode);

/// It goes on while the first of each test is below the second.
struct Loop {
    tests: Vec<[Tree; 2]>,
    /// From the counter on, each variable's start and its next value.
    rows: Vec<[Tree; 2]>,
    result: Tree,
}

fn apply<const N: usize>(name: &'static str, operands: [Tree; N]) -> Tree {
    Tree::Apply(name, operands.into())
}

/// A linear step that turns and shrinks, or does not quite, with something on top.
fn step(random: &mut Rng, order: usize) -> Tree {
    let (radius, cosine) = (0.3 + 0.72 * random.f64(), 2.0 * random.f64() - 1.0);
    let weights = [if order == 1 { radius } else { 2.0 * radius * cosine }, -radius * radius, 0.05];
    let term = |place: usize| {
        let weight = Tree::Literal((weights[place] * 101.0) as i32, 101);
        apply("*", [weight, Tree::Input(FIRST + place)])
    };
    let linear = (0..order).fold(Tree::Input(PARAMETER), |sum, it| apply("+", [sum, term(it)]));
    let (limit, own) = (Tree::Literal(random.i32(1..30), 7), || Tree::Input(FIRST));
    match random.u8(..10) {
        0 => apply("fmin", [linear, limit]),
        1 => apply("fabs", [linear]),
        2 => apply("/", [linear, apply("+", [Tree::Literal(1, 1), apply("*", [own(), own()])])]),
        3 => apply("if<", [own(), limit, linear, term(0)]),
        4 => {
            let other = generate(random, FIRST + order, &[], 2);
            apply("fma", [Tree::Literal(1, 11), other, linear])
        }
        _ => linear,
    }
}

fn draw(random: &mut Rng, is_counted: bool) -> Loop {
    let (order, of) = (random.usize(1..4), Tree::Input);
    let stride = if is_counted || random.u8(..4) > 0 { 1 } else { 3 };
    let mut rows = vec![[Tree::Literal(0, 1), apply("+", [of(COUNTER), Tree::Literal(1, stride)])]];
    rows.push([generate(random, 1, &[], 0), step(random, order)]);
    rows.extend((0..order).map(|it| [Tree::Literal(random.i32(-2..3), 1), of(FIRST + it)]));
    let change = || apply("fabs", [apply("-", [of(FIRST), of(FIRST + 1)])]);
    let (size, tolerance) = (FIRST + order + 1, Tree::Literal(1, 7 << random.u8(..7)));
    rows.push([Tree::Literal(9, 1), change()]);
    let mut tests = vec![match random.u8(..9) {
        _ if is_counted => [of(COUNTER), Tree::Literal(random.i32(8..120), 1)],
        0 | 1 => [tolerance, change()],
        2 => [tolerance, of(size)],
        3 => [of(FIRST), Tree::Literal(random.i32(1..30), 7)],
        _ => [of(COUNTER), of(LIMIT)],
    }];
    if !is_counted && random.u8(..6) == 0 {
        tests.push([of(COUNTER), of(LIMIT)]);
    }
    let result = if random.bool() { of(FIRST) } else { generate(random, size + 1, &[], 1) };
    Loop { tests, rows, result }
}

impl Loop {
    fn text(&self) -> String {
        let test = |[x, y]: &[Tree; 2]| format!("(< {} {})", x.text(), y.text());
        let row = |(place, [start, next]): (usize, &[Tree; 2])| {
            format!("[x{} {} {}]", COUNTER + place, start.text(), next.text())
        };
        let (tests, rows) = (self.tests.iter().map(test), self.rows.iter().enumerate().map(row));
        let (tests, rows) = (String::from_iter(tests), String::from_iter(rows));
        let test = if self.tests.len() > 1 { format!("(and {tests})") } else { tests };
        format!("(while {test} ({rows}) {})", self.result.text())
    }

    /// The result, which is `None` if it is not finite. There is none if the loop goes on too long.
    fn run(&self, inputs: &[BigRational], rounding: Rounding) -> Option<Option<BigRational>> {
        let of = |tree: &Tree, values: &[_]| tree.run(values, Some(rounding), &mut true);
        let mut values = Vec::from_iter(inputs.iter().cloned().map(Some));
        for turn in 0..MAX_TURNS {
            let due = Vec::from_iter(self.rows.iter().map(|it| of(&it[turn.min(1)], &values)));
            values.splice(COUNTER.., due);
            for [x, y] in &self.tests {
                let Some((x, y)) = of(x, &values).zip(of(y, &values)) else { return Some(None) };
                // Our real run is not exact enough to call a tie.
                let gap = (&x - &y).abs();
                if rounding.0 == FINE && gap.is_positive() && gap < fpria_float::power_of_two(-90) {
                    return None;
                } else if x >= y {
                    return Some(of(&self.result, &values));
                }
            }
        }
        None
    }
}

/// Some floats in a row, or evenly spread, from about this value up.
fn side(random: &mut Rng, format: Format, from: f64, count: usize) -> Vec<BigRational> {
    let stride = [0.002, 0.03, 0.4][random.usize(..3)] * from.abs().max(0.1);
    let float =
        |it: usize| Float::from_f64(format, RoundingMode::TowardZero, from + stride * it as f64);
    let mut values = Vec::from_iter((0..count).filter_map(|it| float(it).to_rational()));
    values.dedup();
    values
}

/// Returns whether there was an upper bound, and an input to check it at.
fn check(seed: u64, is_counted: bool) -> bool {
    let random = &mut Rng::with_seed(seed);
    let format =
        [Format::new(5, 6).unwrap(), Format::new(6, 8).unwrap(), Format::FLOAT16, Format::FLOAT32]
            [random.usize(..4)];
    let (program, mode) = (draw(random, is_counted), random.usize(..10).saturating_sub(5));
    let starts = [4.0 * random.f64() - 2.0, 1.0 + 150.0 * random.f64().powi(3)];
    let sides =
        [(starts[0], 5), (starts[1], 3)].map(|(from, count)| side(random, format, from, count));
    let [parameter, limit] =
        sides.each_ref().map(|it| [it[0].to_string(), it[it.len() - 1].to_string()]);
    // Only an invariant gets as far as the larger limit.
    let most = if format == Format::FLOAT32 && random.bool() { "1e7" } else { &limit[1] };
    let text = format!(
        "(FPCore (x0 x1) {} :pre (and (<= {} x0 {}) (<= {} x1 {most})) {})",
        context(format, mode),
        parameter[0],
        parameter[1],
        limit[0],
        program.text()
    );
    let mut settings = Settings::default();
    settings.budget = Duration::from_millis(seed % 3 * 4);
    let report = match Program::read_all(text.as_bytes()).remove(0).unwrap().bound(&settings) {
        Err(error) if error.message.contains("the time ran out") => return false,
        outcome => outcome.expect(&text),
    };
    let exact = |bound: f64| BigRational::from_float(bound).unwrap();
    // The float result and its error, and how far that may be off.
    let outcome = |point: &[BigRational]| {
        let float = program.run(point, (format, RoundingMode::ALL[mode]))?;
        let real = program.run(point, (FINE, RoundingMode::NearestEven))?;
        let (float, real) = float.zip(real).unwrap_or_else(|| panic!("{text} fails at {point:?}"));
        Some(((&float - &real).abs(), (real.abs() + exact(1.0)) * exact(1e-20), float))
    };
    let Some(upper) = report.upper else { return false };
    if let Some((lower, witness)) = &report.lower
        && let Some((error, slack, _)) =
            outcome(&Vec::from_iter(witness.iter().map(|it| it.1.clone())))
    {
        assert!(exact(*lower) <= error + slack, "{text} at {witness:?}");
    }
    let [low, high] = report.range.unwrap_or([f64::MIN, f64::MAX]).map(exact);
    let limits = &sides[1][..if is_counted { 1 } else { sides[1].len() }];
    let points = sides[0].iter().flat_map(|x| limits.iter().map(|y| [x.clone(), y.clone()]));
    let is_within = |point: [BigRational; 2]| {
        let (error, slack, float) = outcome(&point)?;
        let holds = error - slack <= exact(upper) && low <= float && float <= high;
        assert!(holds, "{text} at {point:?}: {:?} {upper:e}", report.range);
        Some(())
    };
    // After one input at which the loop does not end, the others are not worth their time.
    points.map_while(is_within).count() > 0
}

/// `FPRIA_FUZZ_ROUNDS` makes it longer.
fn fuzz(is_counted: bool) {
    let rounds = std::env::var("FPRIA_FUZZ_ROUNDS").map_or(20, |text| text.parse().unwrap());
    let checked = (0..rounds).filter(|&seed| check(seed, is_counted)).count() as u64;
    assert!(3 * checked > rounds, "only {checked} programs had a bound");
}

#[test]
fn recurrences_with_a_count() {
    fuzz(true);
}

#[test]
fn loops_that_end_by_their_inputs() {
    fuzz(false);
}
