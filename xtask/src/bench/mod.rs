//! `cargo xtask bench`: runs solvers over an experiment's files and records what they do.

pub mod bmc;
mod corpus;
mod download;
pub mod fpbench;
pub mod margins;
mod measure;
pub mod results;
pub mod solvers;
pub mod table;

use crate::workspace;
use anyhow::{Context, Result, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use results::{Limits, Log, Measurement, Results, Setup, Verdict};
use solvers::Contender;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Experiment {
    /// Bounded model checking of three control systems.
    Bmc,
    /// Linear real arithmetic, translated to Float64.
    La,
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
    /// `fpria-cli bound` on FPBench's programs, beside Gappa.
    Fpbench,
}

impl Experiment {
    pub fn name(self) -> &'static str {
        match self {
            Experiment::Bmc => "bmc",
            Experiment::La => "la",
            Experiment::Griggio => "griggio",
            Experiment::Bits => "bits",
            Experiment::Esbmc => "esbmc",
            Experiment::Deductive => "deductive",
            Experiment::Schanda => "schanda",
            Experiment::Ultimate => "ultimate",
            Experiment::RoundOff => "round-off",
            Experiment::Fpbench => "fpbench",
        }
    }
}

#[derive(clap::Args)]
pub struct Arguments {
    experiment: Experiment,
    /// Who runs: default, one-core, alone, paper-z3, paper-ladder, paper-cvc4, z3, cvc5, bitwuzla, or the
    /// groups ours, paper, peers, all. What is missing gets installed [default: default]
    #[arg(long, value_delimiter = ',')]
    solvers: Vec<String>,
    /// Also run fpria with just these engines. May be repeated.
    #[arg(long, value_name = "LIST")]
    engine: Vec<String>,
    /// Run --engine without the ladder.
    #[arg(long, requires = "engine")]
    no_ladder: bool,
    /// Also run this command, with the file appended.
    #[arg(long, value_name = "NAME=COMMAND")]
    command: Vec<String>,
    /// Seconds of wall time for each file.
    #[arg(long, default_value_t = 10.0, value_parser = parse_seconds)]
    timeout: f64,
    /// Megabytes for each file, child processes included.
    #[arg(long, default_value_t = 3072)]
    memory: u64,
    /// Only files whose name contains one of these.
    #[arg(long, value_delimiter = ',')]
    filter: Vec<String>,
    /// Only every Nth file, starting with the Ith (from 1).
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    shard: Option<(usize, usize)>,
    /// For bmc, do not search for how near to each boundary our configurations decide.
    #[arg(long)]
    no_margins: bool,
    /// Measure again what is already recorded.
    #[arg(long)]
    rerun: bool,
    /// The folder for result files [default: .cache/results]
    #[arg(long, value_name = "FOLDER")]
    results: Option<PathBuf>,
    #[command(flatten)]
    source: corpus::Source,
}

/// One file of an experiment.
pub struct Instance {
    pub name: String,
    pub path: PathBuf,
    pub status: Option<Verdict>,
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

pub fn default_results_folder() -> PathBuf {
    workspace::cache().join("results")
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let folder = arguments.results.clone().unwrap_or_else(default_results_folder);
    if arguments.experiment == Experiment::Fpbench {
        return fpbench::run(arguments, &folder);
    }
    let instances = select_instances(arguments)?;
    let contenders = solvers::select(arguments)?;
    let experiment = arguments.experiment.name();
    let limits = Limits { seconds: arguments.timeout, megabytes: arguments.memory };
    let mut recorder = Recorder::open(&folder, experiment, arguments)?;
    for contender in &contenders {
        let setup = Setup::here(contender, limits);
        let due: Vec<_> = instances
            .iter()
            .filter(|each| recorder.earlier(&setup, &each.name).is_none())
            .collect();
        let progress = progress_bar(&contender.name, due.len())?;
        for instance in due {
            recorder.measure(contender, &setup, instance, &progress)?;
            progress.inc(1);
        }
    }
    if arguments.experiment == Experiment::Bmc && !arguments.no_margins {
        margins::measure(arguments, &folder, &contenders, &instances, limits)?;
    }
    let mut results = Results::load(&folder, experiment)?;
    let has_run = |solver: &str| contenders.iter().any(|contender| contender.name == solver);
    results.keep(|_, file| instances.iter().any(|instance| instance.name == file));
    let consistency = results.ensure_consistent_for(has_run);
    results.keep(|setup, _| has_run(&setup.solver));
    println!("{}", table::summary(&results));
    consistency
}

fn select_instances(arguments: &Arguments) -> Result<Vec<Instance>> {
    let mut instances = match arguments.experiment {
        Experiment::Bmc => bmc::instances()?,
        Experiment::La => corpus::linear_arithmetic(&arguments.source)?,
        Experiment::Griggio => corpus::griggio(&arguments.source)?,
        other => corpus::scripts(&arguments.source, other.name())?,
    };
    if !arguments.filter.is_empty() {
        instances.retain(|each| arguments.filter.iter().any(|part| each.name.contains(part)));
    }
    if instances.is_empty() {
        bail!("no file of this experiment matches --filter {}", arguments.filter.join(","));
    }
    let (index, count) = arguments.shard.unwrap_or((1, 1));
    Ok(instances.into_iter().skip(index - 1).step_by(count).collect())
}

fn progress_bar(name: &str, length: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{prefix} {bar:30} {pos}/{len}, {eta} left  {msg}")?;
    Ok(ProgressBar::new(length as u64).with_style(style).with_prefix(name.to_owned()))
}

/// Takes measurements and stores each as it arrives.
struct Recorder {
    earlier: Results,
    log: Log,
}

impl Recorder {
    fn open(folder: &Path, name: &str, arguments: &Arguments) -> Result<Self> {
        let stored = Results::load(folder, name)?;
        let earlier = if arguments.rerun { Results::default() } else { stored };
        Ok(Self { earlier, log: Log::open(folder, name, arguments.shard)? })
    }

    /// What an earlier run of the same version found on `file`, under the same limits.
    fn earlier(&self, setup: &Setup, file: &str) -> Option<&Measurement> {
        let (old, measurement) = self.earlier.0.get(&setup.solver)?.get(file)?;
        (old.version == setup.version && old.limits == setup.limits).then_some(measurement)
    }

    fn measure(
        &mut self,
        contender: &Contender,
        setup: &Setup,
        instance: &Instance,
        progress: &ProgressBar,
    ) -> Result<Measurement> {
        progress.set_message(instance.name.clone());
        let usage = measure::run(contender.command(&instance.path), setup.limits)?;
        let measurement =
            Measurement { file: instance.name.clone(), status: instance.status, usage };
        if measurement.is_wrong() {
            progress.suspend(|| eprintln!("WRONG: {} on {}", contender.name, instance.name));
        }
        self.log.append(setup, &measurement)?;
        Ok(measurement)
    }
}
