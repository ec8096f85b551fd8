//! Set-up, checks and experiments: `cargo xtask --help`.

mod bench;
mod install;
mod workspace;

use clap::Parser;

/// Set-up, checks and experiments for fpria.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install solvers for fpria to use or to be compared with.
    Setup {
        /// What to install.
        #[arg(default_value = "z3")]
        tools: Vec<install::Tool>,
    },
    /// Run an experiment and print its table.
    Bench(Box<bench::Arguments>),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Setup { tools } => tools.into_iter().try_for_each(install::Tool::install),
        Task::Bench(arguments) => bench::run(&arguments),
    }
}
