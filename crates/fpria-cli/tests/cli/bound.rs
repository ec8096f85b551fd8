//! `bound`, as a user runs it.

use crate::{bare, run};

const PROGRAMS: &str = r#"(FPCore (x) :name "wave" :pre (<= 0 x 1) (sine x))
(FPCore (x<y) :name "a <b> & c" :precision binary32 :pre (<= 1 x<y 2) (/ x<y -3))"#;

#[test]
fn every_program_is_reported_and_bounds_are_rounded_outward() {
    let output = run(&mut bare("bound --timeout 0.05"), PROGRAMS);
    assert!(
        output.stdout.starts_with(
            "wave\n  no bound  <stdin>:1:43: unknown operator `sine`; did you mean `sin`?\n\na <b> & c\n"
        ),
        "{}",
        output.stdout
    );
    assert!(
        output
            .stdout
            .contains("range     [-6.666667e-1, -3.333333e-1]\n  error     at most 2.980233e-8\n"),
        "{}",
        output.stdout
    );
    assert!(output.stdout.contains("100%  2:71    (/ x<y -3)"), "{}", output.stdout);
    assert_eq!(output.status, Some(1));
}

#[test]
fn json_and_the_plot_keep_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = bare("bound --json --timeout 0.05 --plot error.svg --name");
    let output = run(command.arg("a <b> & c").current_dir(&folder), PROGRAMS);
    let reply = output.json();
    assert_eq!(
        (&reply["name"], &reply["error"]["upper"], output.status),
        (&"a <b> & c".into(), &2.980233e-8.into(), Some(0))
    );
    assert!(reply["error"]["witness"]["x<y"].as_str().unwrap().starts_with("0x1"));
    let picture = std::fs::read_to_string(folder.path().join("error.svg")).unwrap();
    assert!(picture.contains(">a &lt;b&gt; &amp; c<") && !picture.contains("x<y"));
    let output = run(&mut bare("bound --name wav"), PROGRAMS);
    assert!(
        output.stderr.contains("did you mean `wave`") && output.status == Some(1),
        "{}",
        output.stderr
    );
}

#[test]
fn a_loop_without_an_invariant_is_named() {
    let program =
        "(FPCore (n) :pre (<= 0 n 1e15) (while (< i n) ([i 0 (+ i 1)] [s 0 (+ s 0.1)]) s))";
    let output = run(&mut bare("bound --timeout 0.05"), program);
    let line = "  no bound  <stdin>:1:32: no invariant was found for this loop";
    assert!(output.stdout.contains(line), "{}", output.stdout);
}

#[test]
fn a_conjunct_that_is_left_out_is_named_and_a_misspelt_one_is_an_error() {
    let program = |conjunct| format!("(FPCore (x) :pre (and (<= 1 x 2) {conjunct}) (* x x))");
    let halves = "(while (> y 1) ([y x (/ y 2)]) (< y 0.9))";
    let output = run(&mut bare("bound --timeout 0.05"), program(halves));
    let note = "  note      <stdin>:1:41: this loop has no fixed count";
    assert!(output.stdout.contains(note) && !output.stdout.contains("found"), "{}", output.stdout);
    assert_eq!(output.status, Some(0));
    let reply = run(&mut bare("bound --json --timeout 0.05"), program(halves)).json();
    assert_eq!(reply["notes"][0]["column"], 41);
    let output = run(&mut bare("bound"), program("(<= xx 1.5)"));
    assert!(output.stdout.contains("1:38: unknown name `xx`"), "{}", output.stdout);
    assert_eq!(output.status, Some(1));
}

#[test]
fn the_status_of_a_check_tells_proved_from_exceeded_from_undecided() {
    let program = "(FPCore (x) :precision binary32 :pre (<= 1 x 2) (exp x))";
    for (flags, line, status) in [
        ("--max-ulps 1", "ulps at most 1: proved", 0),
        ("--max-ulps 0.5 --function-ulps 0.5", "functions are correctly rounded", 0),
        ("--max-ulps 0.75 --timeout 0.1", "ulps at most 0.75: undecided", 4),
        ("--max-relative 1 --max-error 1e-12", "error at most 1e-12: exceeded at x = 0x1", 3),
        ("--max-error 2.4e-7 --range x=0:1.25", "error at most 2.4e-7: proved", 0),
    ] {
        let output = run(&mut bare(&format!("bound {flags}")), program);
        assert!(output.stdout.contains(line), "{flags}: {}", output.stdout);
        assert_eq!(output.status, Some(status), "{flags}");
    }
    // The double that is nearest to a tenth is more than a tenth.
    assert_eq!(run(&mut bare("bound --max-error 0.1"), "(FPCore () :spec 0 0.1)").status, Some(3));
}

#[test]
fn bad_flags_and_unbounded_inputs_say_what_to_write() {
    for (flags, message, status) in [
        ("", "--range x=", 1),
        ("--range y=0:1", "--range names `y`, which is no input here", 1),
        ("--range x=1:0", "the low end is above the high one", 2),
        ("--range x", "expected NAME=LOW:HIGH", 2),
        ("--function-ulps 0.4", "0.5", 2),
    ] {
        let output = run(&mut bare(&format!("bound {flags}")), "(FPCore (x) (sin x))");
        assert!((output.stdout + &output.stderr).contains(message), "{flags}: {}", output.stderr);
        assert_eq!(output.status, Some(status), "{flags}");
    }
}
