//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};
use fpria::{Backend, Encoding, Engine, Format, RoundingMode};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  fpria-cli problem.smt2                  the same as `fpria-cli solve problem.smt2`
  fpria-cli solve --model --timeout 10 problem.smt2
  fpria-cli solve --model --trace --plot trace.svg loop.smt2
  fpria-cli bound --plot error.svg filter.fpcore
  fpria-cli encode --mode weak problem.smt2 | z3 -in

Exit status: 0 for any verdict, 1 after an error in the input, 2 for a wrong call.";

const CLIENT_FLAGS: &str = "\
Flags that clients pass to Z3 or cvc5 work too: -smt2, -in, -T:SECONDS, -t:MS, -memory:MB, -v:N,
-st, name=value, --lang, --incremental, --tlimit MS, --tlimit-per MS, --rlimit N, --quiet. Those
that only tune them, such as --strings-exp, are ignored.";

/// An SMT solver for IEEE 754 floating-point formulas.
#[derive(Parser)]
#[command(name = "fpria-cli", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub task: Task,
}

#[derive(Subcommand)]
pub enum Task {
    /// Run an SMT-LIB script, and print its replies. This is the default.
    #[command(after_help = CLIENT_FLAGS, args_override_self = true)]
    Solve(Box<Solve>),
    /// Say how large the result and the round-off error of FPCore programs can get.
    Bound(Bound),
    /// Print a floating-point script as one of real arithmetic.
    Encode(Encode),
    /// Print a QF_LRA, QF_RDL or QF_NRA script as one of floats, or as their intervals.
    Translate(Translate),
    /// Print a completion script for a shell.
    Completions {
        /// The shell.
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Solve {
    /// The script; `-` or nothing reads standard input.
    pub file: Option<PathBuf>,
    /// The engines that race, separated by commas [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = by_name(Engine::ALL, Engine::name))]
    pub engine: Vec<Engine>,
    /// The only solver to ask about reals, and to hand off to [default: builtin, and z3 or cvc5 for the hand-off]
    #[arg(long, value_name = "NAME", value_parser = by_name(BACKENDS, Backend::name))]
    pub backend: Option<Backend>,
    /// Run the interval engine at full precision only.
    #[arg(long)]
    pub no_ladder: bool,
    /// Never ask a backend's own theories.
    #[arg(long)]
    pub no_handoff: bool,
    /// Give every operation a free rounding mode, so that `unsat` holds under every mode.
    #[arg(long)]
    pub any_rounding: bool,
    /// Answer `unknown` and stop after this much wall time, reading included.
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Answer `unknown` beyond this much memory, backends included.
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..))]
    pub memory_limit: Option<u32>,
    /// How many cores to use, backends included [default: all]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The seed of the local search.
    #[arg(long, value_name = "N", default_value_t = 0, alias = "random-seed")]
    pub seed: u64,
    /// Print the model after `sat`, with each float's shortest decimal.
    #[arg(long)]
    pub model: bool,
    /// Print the trace after Horn clauses are refuted, a line for each step.
    #[arg(long)]
    pub trace: bool,
    /// Draw that trace: each signal over time, beside its limits.
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// Print each reply as one line of JSON, which tells how a verdict was reached.
    #[arg(long)]
    pub json: bool,
    /// Tell on standard error how each verdict was reached; twice, follow the engines.
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
    #[command(flatten)]
    pub client: crate::compatibility::ClientFlags,
}

#[derive(Args)]
pub struct Bound {
    /// The FPCore file; `-` or nothing reads standard input.
    pub file: Option<PathBuf>,
    /// Only the program of this name.
    #[arg(long)]
    pub name: Option<String>,
    /// The inputs are reals, rounded on entry, instead of floats.
    #[arg(long)]
    pub real_inputs: bool,
    /// How many ulps a function such as exp may be off; 0.5 means correctly rounded.
    #[arg(long, value_name = "U", default_value_t = 1.0, value_parser = function_ulps)]
    pub function_ulps: f64,
    /// Gives an input a range, or narrows the one of :pre. May be repeated.
    #[arg(long = "range", value_name = "NAME=LOW:HIGH")]
    pub ranges: Vec<fpria::bound::Range>,
    /// Checks the absolute error: exits with 0 if proved, 3 if exceeded, and 4 if undecided.
    #[arg(long, value_name = "LIMIT", value_parser = limit)]
    pub max_error: Option<Limit>,
    /// The same for the relative error.
    #[arg(long, value_name = "LIMIT", value_parser = limit)]
    pub max_relative: Option<Limit>,
    /// The same for the error in ulps.
    #[arg(long, value_name = "LIMIT", value_parser = limit)]
    pub max_ulps: Option<Limit>,
    /// How long to tighten the bounds of each program [default: 1, and up to 10 for a first bound]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Print one line of JSON for each program.
    #[arg(long)]
    pub json: bool,
    /// Draw the errors found over each input, and each operation's share.
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// Draw the errors in ulps, as --max-ulps does too.
    #[arg(long, requires = "plot")]
    pub plot_ulps: bool,
}

/// A limit on an error, as doubles.
#[derive(Clone, Copy)]
pub struct Limit {
    pub nearest: f64,
    /// A double is within the limit just if it is within this.
    pub below: f64,
}

fn limit(text: &str) -> Result<Limit, String> {
    let read = |exact: BigRational| {
        let nearest = exact.to_f64().filter(|_| !exact.is_negative())?;
        let is_above = BigRational::from_float(nearest)? > exact;
        Some(Limit { nearest, below: if is_above { nearest.next_down() } else { nearest } })
    };
    let limit = fpria::bound::literal(text).and_then(read);
    limit.ok_or_else(|| {
        "expected a number that is not negative, such as 2, 1e-15 or 0x1p-53".to_owned()
    })
}

fn function_ulps(text: &str) -> Result<f64, String> {
    let ulps = text.parse().ok().filter(|it| (0.5..f64::INFINITY).contains(it));
    ulps.ok_or_else(|| "expected a number of at least 0.5".to_owned())
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Mode {
    /// The weak interval extension: its `unsat` carries over.
    Weak,
    /// The strong interval extension: its `sat` carries over.
    Strong,
    /// One real for each term: its `unsat` carries over.
    Relational,
}

impl From<Mode> for Encoding {
    fn from(mode: Mode) -> Self {
        match mode {
            Mode::Weak => Self::Weak,
            Mode::Strong => Self::Strong,
            Mode::Relational => Self::Relational,
        }
    }
}

#[derive(Args)]
pub struct Encode {
    /// The script; `-` or nothing reads standard input.
    pub file: Option<PathBuf>,
    /// The encoding.
    #[arg(long)]
    pub mode: Mode,
    /// Use the rounding errors of this format where it is coarser than a term's own.
    #[arg(long, value_name = "EB,SB", value_parser = format)]
    pub precision: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Target {
    /// Floating-point arithmetic.
    Fpa,
    /// Real-interval arithmetic: the floating-point script, encoded.
    Ria,
}

#[derive(Args)]
pub struct Translate {
    /// The script; `-` or nothing reads standard input.
    pub file: Option<PathBuf>,
    /// What to translate to.
    #[arg(long)]
    pub to: Target,
    /// The format of every real: Float16, Float32, Float64, Float128 or EB,SB.
    #[arg(long, default_value = "Float64", value_parser = format)]
    pub format: Format,
    /// The mode of every operation: RNE, RNA, RTP, RTN or RTZ [default: a free mode for each]
    #[arg(long, value_name = "MODE", value_parser = rounding)]
    pub rounding: Option<RoundingMode>,
    /// The encoding, for `--to ria` [default: weak]
    #[arg(long)]
    pub mode: Option<Mode>,
    /// A coarser precision for the rounding errors, for `--to ria`.
    #[arg(long, value_name = "EB,SB", value_parser = format)]
    pub precision: Option<Format>,
}

fn by_name<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&each| name(each))).try_map(move |chosen| {
        all.iter().copied().find(|&each| name(each) == chosen).ok_or("unknown name")
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("expected a positive number of seconds, such as 2.5")
}

fn format(text: &str) -> Result<Format, String> {
    let widths = || {
        text.split_once(',')
            .and_then(|(eb, sb)| Some((eb.trim().parse().ok()?, sb.trim().parse().ok()?)))
    };
    match (text.to_lowercase().as_str(), widths()) {
        ("float16", _) => Ok(Format::FLOAT16),
        ("float32", _) => Ok(Format::FLOAT32),
        ("float64", _) => Ok(Format::FLOAT64),
        ("float128", _) => Ok(Format::FLOAT128),
        (_, Some((eb, sb))) => Format::new(eb, sb).map_err(|error| error.to_string()),
        _ => Err("expected a name such as Float32, or widths such as 8,24".to_owned()),
    }
}

fn rounding(text: &str) -> Result<RoundingMode, &'static str> {
    RoundingMode::from_name(text)
        .or(RoundingMode::from_name(&text.to_uppercase()))
        .ok_or("expected RNE, RNA, RTP, RTN or RTZ")
}

const BACKENDS: &[Backend] =
    &[Backend::Builtin, Backend::Z3, Backend::Yices, Backend::Cvc5, Backend::Cvc4];
