//! Every verdict, invariant and trace on random systems, against their states by brute force.

use crate::system::{Fact, System, product, values_of};
use fpria::{Answer, Model, Op, Solver, Trace};
use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

/// The facts of which the model, as it is printed, is true.
fn facts(system: &System, model: &Model) -> HashSet<Fact> {
    let (text, mut solver) = (model.to_string(), Solver::default());
    solver.read(&text[1..text.len() - 1]).unwrap();
    let names = Vec::from_iter((0..system.sorts.len()).map(|it| format!("s{it}")));
    let variables = Vec::from_iter(
        names.iter().zip(&system.sorts).map(|(name, &sort)| solver.declare(name, sort).unwrap()),
    );
    for predicate in 0..system.predicates {
        solver
            .read(&format!(
                "(define-fun holds{predicate} () Bool (p{predicate} {}))",
                names.join(" ")
            ))
            .unwrap();
    }
    let mut facts = HashSet::new();
    for state in product(&Vec::from_iter(system.sorts.iter().map(|&it| values_of(it)))) {
        let equation = |(&variable, value): (_, &fpria::Value)| {
            let value = solver.constant(value.clone());
            solver.apply(Op::Eq, &[variable, value]).unwrap()
        };
        let equations = Vec::from_iter(variables.iter().zip(&state).map(equation));
        let Ok(Answer::Sat(point)) = solver.check_assuming(&equations) else {
            panic!("a state has a model")
        };
        for predicate in 0..system.predicates {
            let holds = solver.lookup(&format!("holds{predicate}")).unwrap();
            if solver.evaluate(&point, holds).unwrap() == true.into() {
                facts.insert((predicate, state.clone()));
            }
        }
    }
    facts
}

fn is_run(system: &System, trace: &Trace, zeros: usize) -> bool {
    let (mut facts, mut count) = (Vec::<Fact>::new(), 0);
    let is_allowed = trace.steps().all(|step| {
        let head = step.predicate.map(|name| name[1..].parse().unwrap());
        let (used, state) = (
            facts.split_off(facts.len() - step.premises),
            Vec::from_iter(step.state.into_iter().map(|it| it.1)),
        );
        let mut clauses = system.clauses.iter().filter(|it| it.head == head);
        let follows =
            clauses.any(|it| system.successors(it, &Vec::from_iter(&used), zeros).contains(&state));
        facts.extend(head.map(|head| (head, state)));
        count += 1;
        follows
    });
    is_allowed && facts.is_empty() && count == trace.length()
}

#[test]
fn random_systems_agree_with_brute_force() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |it: String| it.parse().unwrap());
    let (first, rounds): (u64, u64) =
        (setting("FPRIA_FUZZ_SEED", 0), setting("FPRIA_FUZZ_ROUNDS", 60));
    let mut tally = BTreeMap::<String, u64>::new();
    for seed in first..first + rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut system = System::random(&mut random);
        system.add_query(&mut random);
        let mut solver = Solver::default();
        solver.options.engines = vec![fpria::Engine::Horn];
        solver.options.timeout = Some(Duration::from_secs(5));
        solver.read(&system.to_string()).unwrap();
        let (answer, text) = (solver.check(), system.to_string());
        let mut zeros = 0..if text.contains("fp.min") { 16 } else { 1 };
        match (&answer, &solver.report().trace) {
            (Answer::Sat(model), _) => {
                let facts = facts(&system, model);
                let is_invariant =
                    |it| system.is_model(&facts, it) && system.reachable(it).is_subset(&facts);
                assert!(zeros.any(is_invariant), "seed {seed}\n{text}{model}");
            }
            (Answer::Unsat, trace) => {
                assert!(trace.iter().all(|trace| is_run(&system, trace, 0)), "seed {seed}\n{text}");
                assert!(
                    zeros.all(|it| !system.is_model(&system.reachable(it), it)),
                    "seed {seed}\n{text}"
                );
            }
            (Answer::Unknown(reason), _) => {
                assert!(!matches!(reason, fpria::Reason::Internal(_)), "seed {seed}\n{text}");
                println!("seed {seed} is open: {:?}", solver.report().loop_attempts());
            }
        }
        let winner = solver.report().winner().filter(|it| it.engine == fpria::Engine::Horn);
        *tally
            .entry(format!("{answer} by {}", winner.and_then(|it| it.mode).unwrap_or("no method")))
            .or_default() += 1;
    }
    println!("{tally:#?}");
    let count =
        |start: &str| tally.iter().filter(|it| it.0.starts_with(start)).map(|it| it.1).sum::<u64>();
    assert!(
        count("sat") > rounds / 4 && count("unsat") > rounds / 4 && count("unknown") <= rounds / 10
    );
}
