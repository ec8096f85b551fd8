//! Set-up, checks and experiments: `cargo xtask --help`.

mod bench;
mod check;
mod fuzz;
mod install;
mod report;
mod respell;
mod verify;
mod workspace;

use bench::bmc::System;
use clap::Parser;

/// Set-up, checks and experiments for fpria.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install solvers for fpria to use or to be compared with.
    Setup {
        /// What to install.
        #[arg(default_values = ["z3", "yices"])]
        tools: Vec<install::Tool>,
    },
    /// Install what the tests need, then run every check and test.
    Test,
    /// Run an experiment and print its table.
    Bench(Box<bench::Arguments>),
    /// Make tables and plots from the results of experiments.
    Report(report::Arguments),
    /// Print one instance of the BMC experiment.
    Generate {
        system: System,
        #[arg(value_parser = clap::value_parser!(u32).range(1..))]
        steps: u32,
        /// The output to be reached [default: the boundary between sat and unsat]
        #[arg(allow_negative_numbers = true)]
        threshold: Option<f64>,
    },
    /// Prove the lemmas of the interval method about the encoder's own definitions.
    Verify,
    /// Compare each engine with brute force and with a reference solver, on random formulas.
    Fuzz(fuzz::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Setup { tools } => tools.into_iter().try_for_each(install::Tool::install),
        Task::Test => check::run(),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Report(arguments) => report::run(&arguments),
        Task::Generate { system, steps, threshold } => {
            let threshold = threshold.unwrap_or_else(|| system.boundary(steps as usize));
            anyhow::ensure!(threshold.is_finite(), "the threshold must be a finite number");
            Ok(std::io::Write::write_all(
                &mut std::io::stdout(),
                system.script(steps as usize, threshold).as_bytes(),
            )?)
        }
        Task::Verify => install::Tool::Yices.install().and_then(|()| verify::run()),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
    }
}
