//! Ratios and the forms of a higher order never lose a value, and are tight where they should be.

use fastrand::Rng;
use fpria_ast::{Model, Problem, Scope, Term, Terms, Value};
use fpria_float::{Carrier, Float, RoundingMode};
use fpria_range::{Analysis, Range, Ranges};

/// A problem about `x` and `y` in the box, in which `term` is compared with something. `M` is the mode.
fn problem(format: &str, mode: RoundingMode, [low, high]: [&str; 2], term: &str) -> Problem {
    let term = term.replace(" M ", &format!(" {} ", mode.short_name()));
    let script = format!(
        "(define-sort F () (_ FloatingPoint {format})) (define-fun n ((r Real)) F ((_ to_fp {format}) RNE r))
         (declare-const x F) (declare-const y F) (declare-const anyway Bool)
         (define-fun squares () F (fp.add RNE (fp.mul RNE x x) (fp.mul RNE y y)))
         (assert (fp.leq (n {low}) x (n {high}))) (assert (fp.leq (n 0.125) (fp.abs y) (n {high})))
         (assert (fp.geq squares (n 0.0625))) (assert (or anyway (fp.isZero {term})))"
    );
    let (mut terms, mut scope, mut roots) = (Terms::default(), Scope::default(), Vec::new());
    for tree in fpria_smtlib::Reader::new(script.as_bytes()).map(Result::unwrap) {
        match fpria_smtlib::Command::parse(tree.root()).unwrap() {
            fpria_smtlib::Command::Assert(it) => roots.push(scope.formula(&mut terms, it).unwrap()),
            other => assert!(scope.declare(&mut terms, &other).unwrap()),
        }
    }
    fpria_ast::simplify(&terms, &roots, &|| false).unwrap().0
}

fn named(problem: &Problem) -> [Term; 3] {
    ["x", "y", "anyway"]
        .map(|name| problem.variables().find(|&it| problem.terms.name(it) == Some(name)).unwrap())
}

/// If the point is a model, every term's value must be in its range.
fn check(problem: &Problem, ranges: &Ranges<f64>, [x, y]: [Float; 2]) -> bool {
    let model: Model =
        named(problem).into_iter().zip([x.into(), y.into(), Value::Bool(true)]).collect();
    let values = model.evaluate_all(&problem.terms, &problem.assertions).unwrap();
    let is_model = problem.assertions.iter().all(|it| values[it] == true.into());
    for (&term, value) in values.iter().filter(|_| is_model) {
        assert!(
            Range::of(value).is_within(ranges.get(term)),
            "{} at {model:?}",
            problem.terms.show(term)
        );
    }
    is_model
}

const COSINE: &str = "(fp.div M (fp.add M (fp.mul M x y) (fp.mul M y x)) squares)";

const TERMS: &[&str] = &[
    COSINE,
    "(fp.div M x (fp.sqrt M squares))",
    "(fp.div M (fp.fma M x x (fp.mul M (n 3.0) (fp.mul M y y))) squares)",
    "(let ((l (fp.sqrt M squares))) (fp.fma M (fp.div M x l) (fp.div M x l) (fp.mul M (fp.div M y l) (fp.div M y l))))",
    "(fp.div M (fp.sqrt M (fp.abs (fp.mul M x y))) (fp.add M (fp.abs x) (fp.abs y)))",
    "(fp.div M (fp.sub M x y) (fp.sqrt M (fp.fma M (fp.sub M y x) (fp.sub M y x) squares)))",
    "(ite (fp.lt (fp.mul M x y) (fp.mul M squares (n 0.75))) (fp.div M x y) x)",
    "(fp.mul M y (fp.sub M (n 2.0) (fp.mul M x (fp.mul M y (fp.sub M (n 2.0) (fp.mul M x y))))))",
    "(fp.sub M (fp.mul M (fp.sqrt M (fp.abs x)) (fp.sqrt M (fp.abs x))) (fp.mul M (fp.div M x y) y))",
];

#[test]
fn every_input_of_small_formats_is_within_the_ranges() {
    for (term, mode) in TERMS.iter().flat_map(|term| RoundingMode::ALL.map(|mode| (term, mode))) {
        for format in ["4 2", "4 3", "3 4"] {
            let problem = problem(format, mode, ["(- 2.0)", "2.0"], term);
            let mut ranges = Analysis::of(&problem, &|| false).ranges::<f64>(&problem).unwrap();
            ranges.relax_closely(&|| false).unwrap();
            let all = Float::all(problem.terms.sort(named(&problem)[0]).format().unwrap());
            let all = Vec::from_iter(all.filter(|it| it.exponent() <= Some(1) && it.is_finite()));
            let points = all.iter().flat_map(|x| all.iter().map(move |y| [x.clone(), y.clone()]));
            assert!(points.filter(|point| check(&problem, &ranges, point.clone())).count() > 100);
        }
    }
}

#[test]
fn points_of_small_boxes_are_within_the_closer_ranges() {
    let mut random = Rng::with_seed(0);
    for round in 0..1500 {
        let (term, mode) = (TERMS[round % TERMS.len()], RoundingMode::ALL[round % 5]);
        let problem = problem(["11 53", "8 24"][round % 2], mode, ["0.25", "4.0"], term);
        let format = problem.terms.sort(named(&problem)[0]).format().unwrap();
        let mut ranges = Analysis::of(&problem, &|| false).ranges::<f64>(&problem).unwrap();
        let near = |it: f64| f64::from_double(format, RoundingMode::NearestEven, it);
        // One input may be a point, which leaves more degrees for the other.
        let sides = [0.0, 0.3].map(|flat| {
            let (low, width) = (0.25 + 2.0 * random.f64(), 0.5_f64.powi(random.i32(0..30)));
            [near(low), near(if random.f64() < flat { low } else { low + width })]
        });
        for (variable, [low, high]) in named(&problem).into_iter().zip(sides) {
            ranges
                .assume(variable, &Range::Float(fpria_range::FloatRange::between(low, high)))
                .unwrap();
        }
        ranges.propagate().and_then(|()| ranges.relax_closely(&|| false)).unwrap();
        for _ in 0..12 {
            let point = sides.map(|[low, high]| {
                [low, high, near(low + (high - low) * random.f64()).min(high)][random.usize(..3)]
                    .to_float(format)
            });
            assert!(check(&problem, &ranges, point));
        }
    }
}

#[test]
fn a_cosine_is_within_a_few_roundings_of_one() {
    let problem = problem("11 53", RoundingMode::NearestEven, ["(- 1000.0)", "1000.0"], COSINE);
    let ranges = Analysis::of(&problem, &|| false).ranges::<f64>(&problem).unwrap();
    let cosine =
        problem.terms.iter().find(|&it| problem.terms.op(it) == fpria_ast::Op::FpDiv).unwrap();
    let (low, high) = ranges.float(cosine).numbers.unwrap();
    assert!(low == -high && (1.0..1.0 + 8.0 * f64::EPSILON).contains(&high), "{high}");
}
