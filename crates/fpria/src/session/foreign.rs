//! The options with which clients tune Z3 and cvc5. None of them changes what a reply means.

const FAMILIES: &[&str] = &[
    "arith",
    "array",
    "arrays",
    "bv",
    "cbqi",
    "cegqi",
    "combined_solver",
    "e_matching",
    "enum",
    "fixedpoint",
    "fmf",
    "fp",
    "inst",
    "model",
    "nl",
    "nlsat",
    "nnf",
    "opt",
    "parallel",
    "pi",
    "pp",
    "prenex",
    "qi",
    "quant",
    "rewriter",
    "sat",
    "sls",
    "smt",
    "spacer",
    "strings",
    "tactic",
    "trigger",
];

const NAMES: &[&str] = &[
    "async_commands",
    "auto_config",
    "case_split",
    "condense_function_values",
    "decision",
    "delay_units",
    "finite_model_find",
    "full_saturate_quant",
    "macros_quant",
    "mbqi",
    "multi_trigger",
    "phase_selection",
    "pre_skolem_quant",
    "relevancy",
    "restart_factor",
    "restart_strategy",
    "simplification",
    "strict_parsing",
    "type_check",
    "user_pat",
    "verbose",
    "warning",
    "well_sorted_check",
];

/// Whether `name`, in any case and with or without its dashes or colon, only tunes another solver.
#[doc(hidden)]
pub fn is_foreign_option(name: &str) -> bool {
    let name = name.trim_start_matches([':', '-']).to_ascii_lowercase().replace(['-', '.'], "_");
    let name = name.strip_prefix("no_").unwrap_or(&name);
    let continues =
        |start: &str| name.strip_prefix(start).is_some_and(|rest| rest.starts_with('_'));
    let is_whole = NAMES.contains(&name) || ["cbqi", "cegqi", "e_matching"].contains(&name);
    is_whole || FAMILIES.iter().chain(NAMES).any(|start| continues(start))
}
