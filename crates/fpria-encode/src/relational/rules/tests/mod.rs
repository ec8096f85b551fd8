//! Walks the table. Spurious models draw lemmas from a rule, and each lemma must hold at every input.

mod examples;
mod truth;

use super::{RULES, Rule, Survey};
use crate::relational::{Errors, RelationalEncoding};
use crate::{Expr, Formula};
use fastrand::Rng;
use fpria_ast::{Model, Problem, Scope, Terms, Value};
use fpria_float::{RoundingMode, power_of_two};
use num_rational::BigRational;

/// How many spurious models each example gets, and how many lemmas are kept from them.
const MODELS: usize = 150;
const LEMMAS: usize = 10;

/// `F` is the format, `N` converts to it, `W` to a wider one, and `M` is the mode.
fn problem(format: (u32, u32), mode: &str, claim: &str) -> Problem {
    let (eb, sb) = format;
    let claim = claim
        .replace("(N ", &format!("((_ to_fp {eb} {sb}) "))
        .replace("(W ", &format!("((_ to_fp {} {}) RNE ", eb + 2, 2 * sb))
        .replace(" M ", &format!(" {mode} "));
    let script = format!(
        "(define-sort F () (_ FloatingPoint {eb} {sb})) (declare-const x F) (declare-const y F)
         (declare-const i (_ BitVec {0})) (declare-const j (_ BitVec {0}))
         (declare-const m RoundingMode) (declare-const anyway Bool) {1}",
        eb + sb,
        if claim.starts_with("(assert") { claim } else { format!("(assert (or anyway {claim}))") },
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

/// A true model with a few reals a little off.
fn spoilt(model: &Model, random: &mut Rng) -> Model {
    let mut values = Vec::from_iter(model.iter().map(|(unknown, value)| (unknown, value.clone())));
    values.sort_by_key(|it| it.0);
    for (_, value) in values.iter_mut() {
        if let (Value::Real(_), Some(number), 0) = (&value, value.to_rational(), random.u8(..3)) {
            let step = power_of_two(random.i64(-6..=1))
                * BigRational::from_integer([-1, 1, 3][random.usize(..3)].into());
            *value = if random.bool() { &number + &number * step } else { number + step }.into();
        }
    }
    values.into_iter().collect()
}

/// Checks the encoding, and lemmas of the rules, at every input. Returns how many lemmas were broken.
fn check(problem: &Problem, rules: &[&Rule], random: &mut Rng, name: &str) -> usize {
    let formula = Formula::default();
    let encoding = RelationalEncoding::new(&formula, problem, Errors::Bounded, &|| false).unwrap();
    let models = truth::models(&encoding);
    let mut lemmas: Vec<Expr> = Vec::new();
    for _ in 0..MODELS.min(models.len()) {
        let model = spoilt(&models[random.usize(..models.len())].1, random);
        let survey = Survey::new(&encoding, &model);
        let drawn = Vec::from_iter(rules.iter().flat_map(|rule| (rule.lemmas)(&survey)));
        let values = formula.evaluate(&model, drawn.iter().copied());
        lemmas.extend(drawn.into_iter().filter(|&it| !values.holds(it)));
    }
    lemmas.sort_by_key(|it| it.term());
    lemmas.dedup_by_key(|it| it.term());
    random.shuffle(&mut lemmas);
    lemmas.truncate(LEMMAS * rules.len() * rounds());
    let claims =
        [&formula.assertions()[..], &Vec::from_iter(lemmas.iter().map(|it| it.term()))].concat();
    let terms = formula.terms();
    for (inputs, model) in &models {
        let values = model.evaluate_all(&terms, &claims).unwrap();
        if let Some(&broken) = claims.iter().find(|it| values[it] != true.into()) {
            let inputs = Vec::from_iter(
                inputs.iter().map(|it| format!("{} = {}", problem.terms.show(it.0), it.1)),
            );
            panic!("{name}: at {inputs:?}, {} is false", terms.show(broken));
        }
    }
    lemmas.len()
}

/// More lemmas, and more random claims, for a long run.
fn rounds() -> usize {
    std::env::var("FPRIA_FUZZ_ROUNDS").map_or(1, |it| it.parse().unwrap())
}

#[test]
fn each_rule_holds_at_every_input_in_every_mode() {
    let rules = Vec::from_iter(RULES.iter().copied().flatten());
    let walk = |rule: &&Rule| {
        let mut random = Rng::with_seed(rounds() as u64);
        let examples = examples::of(rule.name);
        assert!(!examples.is_empty(), "the rule {:?} has no example", rule.name);
        for &(formats, claim) in examples {
            let mut count = 0;
            for (&format, mode) in
                formats.iter().flat_map(|it| RoundingMode::ALL.map(|mode| (it, mode)))
            {
                let name = format!("{} on {claim} in {format:?}, {mode}", rule.name);
                count +=
                    check(&problem(format, mode.short_name(), claim), &[rule], &mut random, &name);
            }
            assert!(count > 0, "{claim} draws no lemma from {:?}", rule.name);
        }
    };
    std::thread::scope(|scope| {
        for half in rules.chunks(rules.len().div_ceil(2)) {
            scope.spawn(|| half.iter().for_each(walk));
        }
    });
}

#[test]
fn all_rules_hold_on_random_claims() {
    let (rules, mut count) = (Vec::from_iter(RULES.iter().copied().flatten()), 0);
    for seed in 0..24 * rounds() as u64 {
        let mut random = Rng::with_seed(seed);
        let (format, claim) = examples::random(&mut random);
        let mode = ["RNE", "RNA", "RTP", "RTN", "RTZ", "RNE", "m"][random.usize(..7)];
        let name = format!("{claim} in {format:?}, {mode}");
        count += check(&problem(format, mode, &claim), &rules, &mut random, &name);
    }
    assert!(count > 500, "{count}");
}
