//! Loops: invariants to paste, traces to look at, and Z3's rules.

use crate::{bare, run};

const FILTER: &str = include_str!("../cases/loops/filter-tight.smt2");

const RULES: &str = "(set-option :fixedpoint.engine spacer)
    (declare-rel count (Float32 Int)) (declare-rel error ())
    (declare-var x Float32) (declare-var n Int)
    (rule (count ((_ to_fp 8 24) RNE 0.5) 0) start)
    (rule (=> (and (count x n) (< n 2)) (count (fp.add RNE x x) (+ n 1))))";

const DOUBLING: &str = "(declare-fun |a<b| (Float32) Bool) (assert (|a<b| ((_ to_fp 8 24) RNE 1.0)))
    (assert (forall ((|x&\ny| Float32) (u Float32))
      (=> (and (|a<b| |x&\ny|) (fp.leq ((_ to_fp 8 24) RNE 2.0) u ((_ to_fp 8 24) RNE 2.0))) (|a<b| (fp.mul RNE u |x&\ny|)))))
    (assert (forall ((x Float32)) (=> (|a<b| x) (fp.leq (fp.abs x) ((_ to_fp 8 24) RNE 3.5)))))
    (check-sat)";

#[test]
fn a_printed_invariant_takes_the_place_of_its_declaration() {
    let output = run(&mut bare("--model"), FILTER).stdout;
    let model = output.strip_prefix("sat\n(").and_then(|it| it.strip_suffix(")\n")).unwrap();
    assert!(
        model.contains("((x0 ") && model.contains("RNE 9.014)") && !model.contains("#b"),
        "{model}"
    );
    let pasted = FILTER.replace("(declare-fun reached (Float32 Float32) Bool)", model);
    assert_eq!(run(&mut bare("--timeout 100"), &pasted).stdout, "sat\n");
    let tighter = pasted.replace("x0) ((_ to_fp 8 24) RNE 9.014)", "x0) ((_ to_fp 8 24) RNE 8.0)");
    assert_eq!(run(&mut bare("--timeout 100"), tighter).stdout, "unsat\n");
}

#[test]
fn a_trace_is_text_json_and_a_plot() {
    let text = "unsat
; 0  a<b  |x& y| = 1.0
; 1  a<b  |x& y| = 2.0  given u = 2.0
; 2  a<b  |x& y| = 4.0  given u = 2.0
; 3  false
";
    assert_eq!(run(&mut bare("--trace"), DOUBLING).stdout, text);
    assert_eq!(run(&mut bare(""), DOUBLING).stdout, "unsat\n");
    let reply = run(&mut bare("--trace --json"), DOUBLING).json();
    let (trace, step) = (reply["trace"].as_array().unwrap(), &reply["trace"][2]);
    assert!(trace.len() == 4 && trace[3]["relation"].is_null() && reply["engine"] == "horn");
    assert!(step["state"]["x&\ny"]["decimal"] == "4.0" && step["inputs"]["u"]["decimal"] == "2.0");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.svg");
    assert_eq!(run(bare("--plot").arg(&path), DOUBLING).stdout, "unsat\n");
    let picture = std::fs::read_to_string(&path).unwrap();
    assert!(
        picture.contains(">x&amp; y ends at 4.0<")
            && picture.contains(">3.5<")
            && picture.contains("step 2<")
    );
    // A verdict without a trace leaves the picture as it is.
    assert!(run(bare("--plot").arg(&path), FILTER).stderr.contains("no trace to plot"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), picture);
    let unwritten = run(bare("--plot").arg(folder.path()), DOUBLING);
    assert!(unwritten.stdout.contains("cannot write the plot") && unwritten.status == Some(1));
}

#[test]
fn a_long_trace_makes_a_small_plot() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.svg");
    run(bare("--plot").arg(&path), include_str!("../cases/loops/clock-fails.smt2"));
    let picture = std::fs::read_to_string(&path).unwrap();
    assert!(picture.contains("fails at step 62") && picture.len() < 50_000);
}

#[test]
fn a_query_is_sat_if_its_goal_can_be_derived() {
    let replies = |commands: &str| run(&mut bare(""), format!("{RULES} {commands}")).stdout;
    assert_eq!(
        replies("(query count) (query error) (query (count x 2)) (query (count x 3))"),
        "sat\nunsat\nsat\nunsat\n"
    );
    assert_eq!(
        replies("(push) (rule (=> (count x 1) error)) (query error) (pop) (query error)"),
        "sat\nunsat\n"
    );
    assert!(replies("(query (count x 1) :print-answer true)").ends_with(" 1)\n false)\n"));
    assert!(
        replies("(query (count x 3) :print-certificate true)")
            .starts_with("unsat\n(\n  (define-fun count ((x ")
    );
    assert_eq!(run(&mut bare("--json"), format!("{RULES} (query count)")).json()["result"], "sat");
}

#[test]
fn a_query_of_other_than_horn_clauses_is_an_error() {
    for (flags, commands, cause) in [
        ("", "(declare-const c Int) (rule (=> (count x c) error))", "`c` is neither a relation"),
        ("", "(rule (=> (not (count x 1)) error))", "a relation is negated"),
        ("", "(rule (=> (count x n) (> n 0)))", "to conclude a relation"),
        ("--any-rounding", "", "cannot free the rounding modes"),
        ("", "(assert (= n 1))", "`n` is from `declare-var`"),
    ] {
        let output = run(&mut bare(flags), format!("{RULES} {commands} (query error)"));
        assert!(
            output.stdout.contains(cause) && !output.stdout.contains("sat\n"),
            "{}",
            output.stdout
        );
    }
}

#[test]
fn a_goal_that_negates_a_relation_is_no_rule_for_it() {
    let output =
        run(&mut bare(""), format!("{RULES} (query (and (count x n) (not error)))")).stdout;
    assert!(output.contains("cannot negate a relation") && !output.contains("sat\n"), "{output}");
}

#[test]
fn rules_without_variables_have_a_trace_too() {
    let script = "(declare-rel p (Int)) (rule (p 1)) (rule (=> (p 1) (p 2))) (query (p 2) :print-answer true)";
    assert_eq!(run(&mut bare(""), script).stdout, "sat\n((p 1)\n (p 2)\n false)\n");
}

#[test]
fn nothing_is_safe_by_the_choice_of_a_result_that_is_left_open() {
    let rules = "(declare-rel p (Int)) (declare-var n Int) (rule (p (div 1 0)))";
    for commands in [
        "(query (and (p n) (> n 0)))",
        "(rule (=> (p n) (p n))) (rule (=> (p n) (<= n 0))) (check-sat)",
    ] {
        assert_eq!(run(&mut bare("-t:1500"), format!("{rules} {commands}")).stdout, "unknown\n");
    }
}

#[test]
fn a_check_of_many_premises_or_many_relations_keeps_its_time_limit() {
    let variables = String::from_iter((0..12).map(|it| format!("(n{it} Int)")));
    let premises = String::from_iter((0..12).map(|it| format!("(p n{it})")));
    let sum = String::from_iter((0..12).map(|it| format!("(* n{it} n{it} n{it})")));
    let modes = format!(
        "(declare-fun p (Int) Bool) (assert (p 0)) (assert (forall ((n Int)) (=> (p n) (p (mod (+ (* 5 n) 10) 80)))))
         (assert (forall ({variables}) (=> (and {premises}) (distinct (+ {sum}) 1234567))))"
    );
    let link = |it| {
        format!(
            "(declare-fun p{it} (Int) Bool) (assert (forall ((n Int)) (=> (p{} n) (p{it} (+ n 1)))))",
            it - 1
        )
    };
    let links = String::from_iter((1..5000).map(link));
    let chain =
        format!("(declare-fun p0 (Int) Bool) (assert (p0 0)) {links} (assert (not (p4999 1)))");
    for script in [modes, chain] {
        // The limit of the whole run would end it, before the echo.
        let output = run(
            &mut bare("-t:1000 --timeout 60"),
            format!("{script} (check-sat) (echo \"alive\")"),
        );
        assert!(
            ["sat", "unknown"].map(|it| format!("{it}\n\"alive\"\n")).contains(&output.stdout),
            "{}",
            output.stdout
        );
    }
}
