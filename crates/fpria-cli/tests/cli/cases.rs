//! The regression files and the examples, each of which carries its own answer.

use crate::{bare, fpria, run};
use fpria_backend::{Backend, Session, Solver, Verdict};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each script below `tests/cases/folder`, with its name and its status.
fn cases(folder: &str) -> Vec<(String, String, String)> {
    let (mut pending, mut cases) =
        (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder)], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending
                .extend(path.read_dir().unwrap().map(|entry| -> PathBuf { entry.unwrap().path() }));
            continue;
        }
        let script = std::fs::read_to_string(&path).unwrap();
        let status = script
            .split(":status ")
            .nth(1)
            .and_then(|rest| rest.split(')').next())
            .unwrap()
            .to_owned();
        cases.push((path.file_stem().unwrap().to_string_lossy().into_owned(), script, status));
    }
    assert!(!cases.is_empty());
    cases
}

/// The cases that are left undecided. A wrong answer or a failure of any part is fatal.
fn undecided(cases: &[(String, String, String)], command: impl Fn() -> Command) -> Vec<&str> {
    let is_open = |(name, script, status): &&(String, String, String)| {
        let reply = run(command().arg("--json"), script).json();
        assert!(reply["result"] == **status || reply["result"] == "unknown", "{name}: {reply}");
        assert!(reply["result"] != "sat" || reply["checked"] == true, "{name}: {reply}");
        assert!(
            !["internal error", "backend failure"]
                .iter()
                .any(|fault| reply.to_string().contains(fault)),
            "{name}: {reply}"
        );
        reply["result"] == "unknown"
    };
    cases.iter().filter(is_open).map(|case| case.0.as_str()).collect()
}

#[test]
fn the_built_in_engines_decide_them() {
    let cases = [
        "soundness",
        "users",
        "found",
        "reports",
        "old-z3",
        "rounds",
        "structures",
        "rounding",
        "numbers",
        "functions",
    ]
    .map(cases)
    .concat();
    for jobs in ["--jobs 1 --timeout 60", "--jobs 2 --timeout 60"] {
        assert_eq!(undecided(&cases, || bare(jobs)), [""; 0]);
    }
}

#[test]
fn library_code_is_proved_and_its_bugs_are_found() {
    let cases = ["library", "pairs", "last-place"].map(cases).concat();
    assert_eq!(undecided(&cases, || bare("--timeout 120")), [""; 0]);
}

#[test]
fn loops_get_their_invariants_and_traces() {
    let cases = ["loops", "horn"].map(cases).concat();
    assert_eq!(undecided(&cases, || bare("--timeout 120")), [""; 0]);
}

#[test]
#[ignore = "needs Z3 and Yices"]
fn the_claims_on_rounding_are_decided_with_a_backend_too() {
    for backend in ["z3", "yices"] {
        let command = || fpria(&format!("--no-handoff --backend {backend} --timeout 60"));
        assert_eq!(undecided(&cases("rounding"), command), [""; 0]);
    }
}

#[test]
fn both_encodings_need_nothing_installed() {
    let cases = cases("soundness");
    for engine in ["interval", "interval --no-ladder", "relational --backend builtin"] {
        let open = undecided(&cases, || bare(&format!("--engine {engine} --timeout 1")));
        assert!(open.len() < cases.len() * 2 / 3, "{engine}: {open:?}");
    }
}

#[test]
fn a_check_keeps_its_own_time_limit_in_little_memory() {
    for (name, script, status) in cases("limits") {
        for engines in ["prune,search,exact", "exact", "relational"] {
            // The limits of the whole run would end it, before the echo.
            let flags = format!("-t:300 --timeout 60 --memory-limit 1400 --engine {engines}");
            let output = run(&mut bare(&flags), format!("{script} (echo \"alive\")"));
            let replies: Vec<&str> = output.stdout.lines().collect();
            let allowed = [&*status, "unknown"].map(|verdict| vec![verdict, "\"alive\""]);
            assert!(allowed.contains(&replies), "{name}: {replies:?}");
            assert!(!output.stderr.contains("panicked"), "{name}: {}", output.stderr);
        }
    }
}

#[test]
fn the_exact_engine_decides_them_alone() {
    let cases = ["soundness", "old-z3", "rounds"].map(cases).concat();
    assert_eq!(undecided(&cases, || bare("--engine exact --timeout 60")), [""; 0]);
}

#[test]
#[ignore = "needs Z3"]
fn scripts_that_two_readers_could_disagree_on_get_their_status() {
    for (name, script, status) in cases("faults") {
        let output = run(&mut fpria("--timeout 60"), &script).stdout;
        if name == "refused-assertion-is-not-true" {
            assert_eq!(output.lines().last(), Some("unknown"), "{output}");
        } else {
            assert!(
                output.lines().any(|line| line == status) && !output.contains("(error"),
                "{name}: {output}"
            );
        }
    }
}

#[test]
#[ignore = "needs Z3"]
fn z3_is_not_believed_where_it_miscounts_an_index() {
    for (name, script, status) in cases("miscounted") {
        let output = run(&mut fpria("--engine handoff --backend z3 --timeout 60"), script).stdout;
        assert!([&*status, "unknown"].contains(&output.trim()), "{name}: {output}");
    }
}

#[test]
#[ignore = "needs Z3"]
fn the_hand_off_gives_checked_models() {
    let mut cases = [cases("soundness"), cases("users")].concat();
    cases.retain(|case| {
        ["zeros-", "-free", "nan-", "real-variable"].iter().any(|part| case.0.contains(part))
    });
    assert_eq!(undecided(&cases, || fpria("--engine handoff --timeout 60")), [""; 0]);
}

#[test]
#[ignore = "needs Z3, Yices, cvc5 and CVC4"]
fn every_backend_serves_both_encodings() {
    let cases = cases("soundness");
    for backend in Solver::ALL.iter().map(|solver| solver.name()) {
        for engine in ["interval", "interval --no-ladder", "relational"] {
            let open = undecided(&cases, || {
                fpria(&format!("--backend {backend} --engine {engine} --timeout 1"))
            });
            assert!(open.len() < cases.len() * 2 / 3, "{backend}, {engine}: {open:?}");
        }
    }
}

#[test]
#[ignore = "needs Z3 and cvc5"]
fn printed_encodings_run_as_they_are_and_err_on_their_own_side() {
    let signal = fpria_engine::Signal::default();
    for solver in [Solver::Z3, Solver::Cvc5] {
        let mut session = Session::new(Backend::find(solver).unwrap());
        for (name, script, status) in cases("soundness") {
            for mode in ["weak", "strong", "relational", "weak --precision 4,4"] {
                let encoded = run(&mut fpria(&format!("encode --mode {mode}")), &script).stdout;
                let (logic, body) =
                    encoded.split_once("(set-logic ").unwrap().1.split_once(')').unwrap();
                session.load(logic, body.strip_suffix("(check-sat)\n").unwrap());
                let verdict =
                    session.check(&signal, Some(std::time::Duration::from_millis(500))).unwrap();
                let (conclusive, meaning) = if mode == "strong" {
                    (Verdict::Sat, "sat")
                } else {
                    (Verdict::Unsat, "unsat")
                };
                assert!(verdict != conclusive || status == meaning, "{name}, {mode}");
            }
        }
    }
}
