//! The ways in which clients call Z3 and cvc5.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::Path;

/// cvc5's flags. Those of Z3 are rewritten to these, or to our own.
#[derive(clap::Args)]
pub struct ClientFlags {
    /// Milliseconds for the whole run; 0 is no limit.
    #[arg(long, hide = true, default_value_t = 0)]
    pub tlimit: u64,
    /// Milliseconds for each check; 0 is no limit.
    #[arg(long, hide = true, default_value_t = 0)]
    pub tlimit_per: u64,
    /// Resource units for each check; 0 is no limit.
    #[arg(long, hide = true, default_value_t = 0, aliases = ["rlimit-per", "reproducible-resource-limit"])]
    pub rlimit: u64,
    #[arg(long, hide = true, alias = "stats-internal")]
    pub stats: bool,
    #[arg(long, hide = true)]
    pub print_success: bool,
    #[arg(long, short, hide = true)]
    pub quiet: bool,
    #[arg(long, short = 'L', hide = true, aliases = ["input-language", "output-lang"], value_parser = language)]
    lang: Option<String>,
    /// What these ask for is always so.
    #[arg(long, short, short_alias = 'm', hide = true, aliases = [
        "interactive", "no-interactive", "produce-models", "produce-unsat-cores", "produce-assignments", "fp-exp",
    ])]
    incremental: bool,
}

fn language(name: &str) -> Result<String, &'static str> {
    name.starts_with("smt").then(|| name.to_owned()).ok_or("the only language is smt2")
}

/// Adds the subcommand `solve` if there is none, and rewrites Z3's flags.
pub fn normalise(mut words: Vec<OsString>) -> Vec<OsString> {
    match words.get(1).map(|first| first.to_str().unwrap_or_default()) {
        Some(
            "bound" | "encode" | "translate" | "completions" | "help" | "-h" | "--help" | "-V"
            | "--version",
        ) => return words,
        Some("-version") => return words.into_iter().take(1).chain(["--version".into()]).collect(),
        None if std::io::stdin().is_terminal() => return words,
        Some("solve") => {}
        _ => words.insert(words.len().min(1), "solve".into()),
    }
    let literal =
        words.split_off(words.iter().position(|word| word == "--").unwrap_or(words.len()));
    let rewritten = |word: OsString| {
        word.to_str()
            .and_then(rewrite)
            .map_or(vec![word], |words| words.into_iter().map(OsString::from).collect())
    };
    words.into_iter().flat_map(rewritten).chain(literal).collect()
}

/// What stands for one of Z3's arguments, or `None` if `word` is not one.
fn rewrite(word: &str) -> Option<Vec<String>> {
    let with = |flag: &str, value: &str| Some(vec![format!("--{flag}={value}")]);
    match (word, word.split_once(':'), word.split_once('=')) {
        ("-smt2" | "-in" | "-nw", ..) | (_, Some(("-T" | "-memory" | "-v", "0")), _) => {
            Some(Vec::new())
        }
        _ if word.starts_with("--") && fpria::is_foreign_option(word.split('=').next()?) => {
            Some(Vec::new())
        }
        (_, Some(("-rlimit", units)), _) => with("rlimit", units),
        ("-st", ..) => Some(vec!["--stats".to_owned()]),
        ("-model", ..) => Some(vec!["--model".to_owned()]),
        (_, Some(("-T", seconds)), _) => with("timeout", seconds),
        (_, Some(("-t", milliseconds)), _) => with("tlimit-per", milliseconds),
        (_, Some(("-memory", megabytes)), _) => with("memory-limit", megabytes),
        (_, Some(("-v", level)), _) => {
            level.parse::<u32>().ok().map(|_| vec!["--verbose".to_owned()])
        }
        (.., Some((name, value))) if is_parameter(name) && !Path::new(word).exists() => {
            match (name.rsplit('.').next()?, value) {
                ("rlimit", _) => with("rlimit", value),
                ("timeout", _) => with("tlimit-per", value),
                ("random_seed" | "seed", _) => with("seed", value),
                ("smtlib2_compliant", "true") => Some(vec!["--print-success".to_owned()]),
                _ => Some(Vec::new()),
            }
        }
        _ => None,
    }
}

fn is_parameter(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "._-".contains(letter))
}
