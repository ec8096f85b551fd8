//! The names of the commands, and what each takes.

/// Each command, and the form of its arguments.
pub const FORMS: &[(&str, &str)] = &[
    ("assert", " TERM"),
    ("check-sat", ""),
    ("check-sat-assuming", " (TERM ...)"),
    ("declare-const", " NAME SORT"),
    ("declare-datatype", " NAME (CONSTRUCTOR ...)"),
    ("declare-datatypes", " ((NAME ARITY) ...) ((CONSTRUCTOR ...) ...)"),
    ("declare-fun", " NAME (SORT ...) SORT"),
    ("declare-sort", " NAME ARITY"),
    ("declare-sort-parameter", " NAME"),
    ("define-const", " NAME SORT TERM"),
    ("define-fun", " NAME ((NAME SORT) ...) SORT TERM"),
    ("define-fun-rec", " NAME ((NAME SORT) ...) SORT TERM"),
    ("define-funs-rec", " (DECLARATION ...) (TERM ...)"),
    ("define-sort", " NAME (NAME ...) SORT"),
    ("echo", " \"TEXT\""),
    ("exit", ""),
    ("get-assertions", ""),
    ("get-assignment", ""),
    ("get-info", " :KEYWORD"),
    ("get-model", ""),
    ("get-option", " :KEYWORD"),
    ("get-proof", ""),
    ("get-unsat-assumptions", ""),
    ("get-unsat-core", ""),
    ("get-value", " (TERM ...)"),
    ("pop", " LEVELS"),
    ("push", " LEVELS"),
    ("reset", ""),
    ("reset-assertions", ""),
    ("set-info", " :KEYWORD VALUE"),
    ("set-logic", " NAME"),
    ("set-option", " :KEYWORD VALUE"),
];

/// The same for the commands of Z3 and cvc5, whose names are not reserved.
pub const OTHER_FORMS: &[(&str, &str)] = &[
    ("block-model-values", " (TERM ...)"),
    ("check-sat-using", " TACTIC"),
    ("declare-rel", " NAME (SORT ...)"),
    ("declare-var", " NAME SORT"),
    ("eval", " TERM"),
    ("get-objectives", ""),
    ("labels", ""),
    ("maximize", " TERM"),
    ("minimize", " TERM"),
    ("query", " RELATION"),
    ("rule", " TERM"),
];

pub fn is_command(name: &str) -> bool {
    FORMS.iter().any(|form| form.0 == name)
}
