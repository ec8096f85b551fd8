//! `cargo xtask bench`: runs solvers over an experiment's files and records what they do.

mod arguments;
pub mod bmc;
pub mod bounds;
mod corpus;
mod download;
pub mod fpbench;
pub mod margins;
mod measure;
mod recorder;
pub mod results;
pub mod sessions;
pub mod solvers;
pub mod table;

pub use arguments::{Arguments, Experiment};

use crate::workspace;
use anyhow::{Result, bail};
use corpus::Instance;
use recorder::{Recorder, progress_bar};
use results::{Results, Setup};
use std::path::PathBuf;

pub fn default_results_folder() -> PathBuf {
    workspace::cache().join("results")
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let folder = arguments.results.clone().unwrap_or_else(default_results_folder);
    match arguments.experiment {
        Experiment::Fpbench => return fpbench::run(arguments, &folder),
        Experiment::Bounds => return bounds::run(arguments, &folder),
        Experiment::Sessions => return sessions::run(arguments, &folder),
        _ => {}
    }
    let instances = select_instances(arguments)?;
    let contenders = solvers::select(&arguments.choice, arguments.experiment, arguments.timeout)?;
    let experiment = arguments.experiment.name();
    let limits = arguments.limits();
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
        Experiment::Lra => corpus::linear_reals(&arguments.source, "real_status")?,
        Experiment::Griggio => corpus::griggio(&arguments.source)?,
        own @ (Experiment::Library | Experiment::Pairs | Experiment::Functions) => {
            corpus::cases(own.name())?
        }
        Experiment::Respelt => corpus::respelt(&arguments.source, &arguments.seed)?,
        other => corpus::scripts(&arguments.source, other.name())?,
    };
    instances.retain(|each| arguments.wants(&each.name));
    if instances.is_empty() {
        bail!("no file of this experiment matches --filter {}", arguments.filter.join(","));
    }
    let (index, count) = arguments.shard.unwrap_or((1, 1));
    Ok(instances.into_iter().skip(index - 1).step_by(count).collect())
}
