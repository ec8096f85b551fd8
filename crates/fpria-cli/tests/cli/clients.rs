//! Real client libraries, which wait for each reply before they send more.

use crate::PROGRAM;

#[test]
fn easy_smt_drives_it_as_z3() {
    let mut context = easy_smt::ContextBuilder::new()
        .solver(PROGRAM)
        .solver_args(["-smt2", "-in"])
        .build()
        .unwrap();
    let x = context.declare_const("x", context.atom("Float16")).unwrap();
    let is = |context: &easy_smt::Context, class: &str| context.list(vec![context.atom(class), x]);
    context.assert(context.and(is(&context, "fp.isZero"), is(&context, "fp.isNegative"))).unwrap();
    context.push().unwrap();
    context.assert(context.named("odd", is(&context, "fp.isNaN"))).unwrap();
    assert_eq!(context.check().unwrap(), easy_smt::Response::Unsat);
    let core = context.get_unsat_core().unwrap();
    assert_eq!(context.display(core).to_string(), "(odd)");
    context.pop().unwrap();
    assert_eq!(context.check().unwrap(), easy_smt::Response::Sat);
    let values = context.get_value(vec![x]).unwrap();
    assert_eq!(context.display(values[0].1).to_string(), "(_ -zero 5 11)");
}

#[derive(Clone, Copy)]
struct AsText;

impl rsmt2::parse::IdentParser<String, String, &str> for AsText {
    fn parse_ident(self, text: &str) -> rsmt2::SmtRes<String> {
        Ok(text.to_owned())
    }

    fn parse_type(self, text: &str) -> rsmt2::SmtRes<String> {
        Ok(text.to_owned())
    }
}

impl rsmt2::parse::ModelParser<String, String, String, &str> for AsText {
    fn parse_value(
        self,
        text: &str,
        _: &String,
        _: &[(String, String)],
        _: &String,
    ) -> rsmt2::SmtRes<String> {
        Ok(text.to_owned())
    }
}

#[test]
fn rsmt2_drives_it_as_z3_and_as_cvc4() {
    for mut configuration in [rsmt2::SmtConf::z3(PROGRAM), rsmt2::SmtConf::cvc4(PROGRAM)] {
        configuration.models();
        configuration.incremental();
        configuration.check_success();
        let mut solver = configuration.spawn(AsText).unwrap();
        solver.declare_const("x", "Float16").unwrap();
        solver.assert("(fp.lt ((_ to_fp 5 11) RNE 65504.0) x)").unwrap();
        solver.push(1).unwrap();
        solver.assert("(fp.isNormal x)").unwrap();
        assert!(!solver.check_sat().unwrap());
        solver.pop(1).unwrap();
        assert!(solver.check_sat().unwrap());
        let model: Vec<(String, _, String, String)> = solver.get_model().unwrap();
        assert_eq!((model[0].0.as_str(), model[0].3.as_str()), ("x", "(_ +oo 5 11)"));
        solver.kill().unwrap();
    }
}

/// Each line of a dialogue is a command, and after `=>` the reply that the client waits for.
#[test]
fn verifiers_get_the_replies_that_they_wait_for() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/dialogues");
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        let (commands, replies): (Vec<_>, Vec<_>) = text
            .lines()
            .map(|line| {
                line.split_once(") => ")
                    .map_or((line.to_owned(), String::new()), |(command, reply)| {
                        (format!("{command})"), format!("{reply}\n"))
                    })
            })
            .unzip();
        let output = crate::run(&mut crate::bare("-smt2 -in -T:60"), commands.join("\n"));
        assert_eq!(output.stdout, replies.concat(), "{}", path.display());
    }
}

#[test]
fn flags_that_tune_other_solvers_are_ignored_and_misspelt_ones_are_not() {
    let tuning = "--strings-exp --enum-inst --full-saturate-quant --no-cbqi --arrays-exp --inst-when=full --prenex-quant=none";
    assert_eq!(crate::run(&mut crate::bare(tuning), "(check-sat)").stdout, "sat\n");
    for flag in ["--timout=1", "--modle", "--no-handof", "--no-lader", "--engin=prune"] {
        assert_eq!(crate::run(&mut crate::bare(flag), "").status, Some(2), "{flag}");
    }
    for (flag, option) in
        [("--rlimit=1000", ""), ("rlimit=1000", ""), ("", "(set-option :rlimit 1000)")]
    {
        assert_eq!(
            crate::run(&mut crate::bare(flag), format!("{option}{}", crate::HARD)).stdout,
            "unknown\n"
        );
    }
}
