//! What `cargo xtask bench` takes.

use super::results::Limits;
use super::{corpus, solvers};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Experiment {
    /// Bounded model checking of three control systems.
    Bmc,
    /// Linear real arithmetic, translated to Float64.
    La,
    /// The same files as they stand, in reals.
    Lra,
    /// AutoSMTGen's linear systems in Float64, which have few solutions.
    Autosmtgen,
    /// SMT-LIB's griggio/fmcad12 family.
    Griggio,
    /// Compiler rewrites, error-free transformations and bit tricks.
    Bits,
    /// C kernels as ESBMC prints them.
    Esbmc,
    /// Goals as Why3 and Frama-C print them.
    Deductive,
    /// Florian Schanda's problems in the manner of SPARK.
    Schanda,
    /// Quantified queries of Ultimate Automizer.
    Ultimate,
    /// Claims on the round-off error of FPBench's programs.
    RoundOff,
    /// The slowest goals of Stainless on FdLibm.
    Stainless,
    /// Lemmas on addition and TwoSum.
    Twosum,
    /// Claims about library code, to the last place.
    Library,
    /// Bugs from everyday numerical code, each with its fix.
    Pairs,
    /// The files of bits, library and twosum in other words, by --seed.
    Respelt,
    /// Polynomials against the functions that they stand for.
    Approximations,
    /// PropaFP's goals on a sine and a square root in SPARK.
    Propafp,
    /// Small claims with elementary functions.
    Functions,
    /// Filters and controllers as Horn clauses, for any number of steps.
    Loops,
    /// `fpria-cli bound` on FPBench's programs, beside Gappa.
    Fpbench,
    /// `fpria-cli bound` beside published bounds with functions, and relative ones.
    Bounds,
    /// Thousands of small questions in one session, in SMT-LIB and from Python, beside Z3.
    Sessions,
}

impl Experiment {
    pub fn name(self) -> &'static str {
        match self {
            Experiment::Bmc => "bmc",
            Experiment::La => "la",
            Experiment::Lra => "lra",
            Experiment::Autosmtgen => "autosmtgen",
            Experiment::Griggio => "griggio",
            Experiment::Bits => "bits",
            Experiment::Esbmc => "esbmc",
            Experiment::Deductive => "deductive",
            Experiment::Schanda => "schanda",
            Experiment::Ultimate => "ultimate",
            Experiment::RoundOff => "round-off",
            Experiment::Stainless => "stainless",
            Experiment::Twosum => "twosum",
            Experiment::Library => "library",
            Experiment::Pairs => "pairs",
            Experiment::Respelt => "respelt",
            Experiment::Approximations => "approximations",
            Experiment::Propafp => "propafp",
            Experiment::Functions => "functions",
            Experiment::Loops => "loops",
            Experiment::Fpbench => "fpbench",
            Experiment::Bounds => "bounds",
            Experiment::Sessions => "sessions",
        }
    }
}

#[derive(clap::Args)]
pub struct Arguments {
    pub experiment: Experiment,
    #[command(flatten)]
    pub choice: solvers::Choice,
    /// Seconds of wall time for each file.
    #[arg(long, default_value_t = 10.0, value_parser = parse_seconds)]
    pub timeout: f64,
    /// Megabytes for each file, child processes included.
    #[arg(long, default_value_t = 3072)]
    pub memory: u64,
    /// Only files whose name contains one of these.
    #[arg(long, value_delimiter = ',')]
    pub filter: Vec<String>,
    /// Only every Nth file, starting with the Ith (from 1).
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    pub shard: Option<(usize, usize)>,
    /// For bmc, do not search for how near to each boundary our configurations decide.
    #[arg(long)]
    pub no_margins: bool,
    /// For respelt, the seeds. Each gives one spelling of every file.
    #[arg(long, value_delimiter = ',', default_value = "1001,1002")]
    pub seed: Vec<u64>,
    /// Measure again what is already recorded.
    #[arg(long)]
    pub rerun: bool,
    /// The folder for result files [default: .cache/results]
    #[arg(long, value_name = "FOLDER")]
    pub results: Option<PathBuf>,
    #[command(flatten)]
    pub source: corpus::Source,
}

impl Arguments {
    pub fn limits(&self) -> Limits {
        Limits { seconds: self.timeout, megabytes: self.memory }
    }

    /// Whether `--filter` lets a file or a program of this name run.
    pub fn wants(&self, name: &str) -> bool {
        self.filter.is_empty() || self.filter.iter().any(|part| name.contains(part))
    }
}

fn parse_seconds(text: &str) -> Result<f64> {
    let seconds = text.parse()?;
    ensure!(seconds > 0.0 && seconds < 1e9, "expected a positive number of seconds");
    Ok(seconds)
}

fn parse_shard(text: &str) -> Result<(usize, usize)> {
    let (index, count) = text.split_once('/').context("expected I/N, such as 2/8")?;
    let (index, count) = (index.parse()?, count.parse()?);
    ensure!((1..=count).contains(&index), "I must be from 1 to N");
    Ok((index, count))
}
