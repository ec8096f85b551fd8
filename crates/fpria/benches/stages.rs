//! The speed of each stage on one generated formula: `cargo bench -p fpria`.
#![allow(missing_docs, reason = "criterion generates the public functions")]

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use fpria_ast::{Problem, Scope, Sort, Terms, simplify};
use fpria_encode::{Errors, Extension, Formula, IntervalEncoding, RelationalEncoding};
use fpria_range::Ranges;
use fpria_search::{Cell, LANES, Tape};
use fpria_smtlib::{Command, Reader};
use std::hint::black_box;

/// A damped, slightly non-linear recurrence of 100 steps, with a bound on every input and state.
fn script(format: &str, mode: &str) -> String {
    let number = |text: &str| format!("((_ to_fp {format}) RNE {text})");
    let [zero, one, gain, limit] = ["0.0", "1.0", "0.3", "9.0"].map(number);
    let sort = format!("(_ FloatingPoint {format})");
    let step = |n: usize| {
        let product = format!("(fp.mul {mode} y{} (fp.mul {mode} {gain} x{n}))", n - 1);
        format!(
            "(declare-const x{n} {sort}) (define-const y{n} {sort} (fp.add {mode} x{n} {product}))\n(assert (fp.leq {zero} x{n} {one})) (assert (fp.lt y{n} {limit}))\n"
        )
    };
    format!("(define-const y0 {sort} {one})\n{}", (1..=100).map(step).collect::<String>())
}

fn read(script: &str) -> Problem {
    let (mut terms, mut scope, mut assertions) = (Terms::default(), Scope::default(), Vec::new());
    for tree in Reader::new(script.as_bytes()).map(Result::unwrap) {
        match Command::parse(tree.root()).unwrap() {
            Command::Assert(formula) => {
                assertions.push(scope.formula(&mut terms, formula).unwrap())
            }
            other => assert!(scope.declare(&mut terms, &other).unwrap()),
        }
    }
    simplify(&terms, &assertions, &|| false).unwrap().0
}

fn stages(criterion: &mut Criterion) {
    let text = script("11 53", "RNE");
    let problem = read(&text);
    criterion
        .bench_function("parse", |bencher| bencher.iter(|| Reader::new(text.as_bytes()).count()));
    criterion.bench_function("read and simplify", |bencher| bencher.iter(|| read(&text)));
    criterion.bench_function("encode weak", |bencher| {
        bencher.iter(|| {
            IntervalEncoding::new(&Formula::default(), &problem, Extension::Weak, &|| false)
                .is_some()
        })
    });
    criterion.bench_function("encode relational", |bencher| {
        bencher.iter(|| {
            RelationalEncoding::new(&Formula::default(), &problem, Errors::Bounded, &|| false)
                .is_some()
        })
    });
    criterion.bench_function("propagate", |bencher| {
        bencher.iter(|| Ranges::<f64>::narrowed(&problem).is_ok())
    });
    let mut ranges = Ranges::<f64>::narrowed(&problem).unwrap();
    criterion.bench_function("affine forms", |bencher| bencher.iter(|| ranges.relax(&|| false)));
}

fn tape<const L: usize>(criterion: &mut Criterion, name: &str, problem: &Problem) {
    let mut tape = Tape::<L>::new(problem);
    for variable in problem.variables().filter(|&each| problem.terms.sort(each) != Sort::Mode) {
        (0..L).for_each(|lane| {
            tape.set(variable, lane, Cell::Quick(f64::from(0.7_f32 / (lane + 1) as f32)))
        });
    }
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(L as u64));
    group.bench_function(format!("{L} lanes"), |bencher| {
        bencher.iter(|| {
            black_box(&mut tape).run_all();
            tape.satisfying_lanes().count()
        })
    });
}

fn tapes(criterion: &mut Criterion) {
    for (name, format, mode) in [
        ("Float32 RNE", "8 24", "RNE"),
        ("Float64 RNE", "11 53", "RNE"),
        ("Float64 RTZ", "11 53", "RTZ"),
    ] {
        let problem = read(&script(format, mode));
        tape::<1>(criterion, &format!("tape {name}"), &problem);
        tape::<LANES>(criterion, &format!("tape {name}"), &problem);
    }
}

criterion_group!(benches, stages, tapes);
criterion_main!(benches);
