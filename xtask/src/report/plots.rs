//! The paper's figures.

use super::chart::{Chart, Panel};
use crate::bench::bmc::{self, System};
use crate::bench::margins;
use crate::bench::results::{Results, Runs, Verdict};
use anyhow::Result;
use clap::ValueEnum;
use std::path::Path;

fn panel(results: &Results, title: String, line: impl Fn(&Runs) -> Vec<(f64, f64)>) -> Panel {
    Panel { title, lines: results.ranked().into_iter().map(|(_, runs)| line(runs)).collect() }
}

fn legend(results: &Results) -> Vec<&str> {
    results.ranked().into_iter().map(|solver| solver.0).collect()
}

pub fn cactus(results: &Results, experiment: &str, folder: &Path) -> Result<String> {
    let panels = Verdict::BOTH.map(|verdict| {
        panel(results, verdict.to_string(), |runs| {
            let mut times: Vec<f64> = runs
                .values()
                .filter(|(_, run)| run.verdict() == Some(verdict))
                .map(|(_, run)| run.usage.wall)
                .collect();
            times.sort_by(f64::total_cmp);
            (1..).map(f64::from).zip(times).collect()
        })
    });
    let chart = Chart {
        legend: legend(results),
        columns: 2,
        x_label: "files decided",
        y_label: "wall seconds a file",
        is_x_logarithmic: false,
        nests_markers: false,
        panels: panels.into(),
    };
    chart.save(folder, &format!("{experiment}-cactus"), "Files decided within a time")
}

pub fn bmc_times(results: &Results, folder: &Path) -> Result<String> {
    let cases = Verdict::BOTH
        .iter()
        .flat_map(|verdict| System::value_variants().iter().map(move |&system| (system, *verdict)));
    let panels = cases.map(|(system, verdict)| {
        panel(results, format!("{}, {verdict}", system.name()), |runs| {
            let time = |steps: usize| {
                let (_, run) = runs.get(&bmc::instance_name(system, steps, verdict))?;
                run.verdict().map(|_| (steps as f64, run.usage.wall))
            };
            bmc::STEPS.into_iter().filter_map(time).collect()
        })
    });
    let chart = Chart {
        legend: legend(results),
        columns: 3,
        x_label: "steps",
        y_label: "wall seconds",
        is_x_logarithmic: true,
        nests_markers: false,
        panels: panels.collect(),
    };
    chart.save(folder, "bmc-times", "Time by the number of steps; a missing point was not decided")
}

pub fn bmc_margins(results: &Results, folder: &Path) -> Result<String> {
    let panels = System::value_variants().iter().map(|&system| {
        panel(results, system.name().to_owned(), |runs| {
            let width = |steps: usize| {
                Some((
                    steps as f64,
                    Verdict::BOTH
                        .iter()
                        .map(|&side| margins::least(runs, system, steps, side))
                        .sum::<Option<f64>>()?,
                ))
            };
            margins::STEPS.into_iter().filter_map(width).collect()
        })
    });
    let chart = Chart {
        legend: legend(results),
        columns: 3,
        x_label: "steps",
        y_label: "Δ⁻ + Δ⁺, relative",
        is_x_logarithmic: true,
        nests_markers: true,
        panels: panels.collect(),
    };
    chart.save(folder, "bmc-margins", "The width of the undecided band around each boundary")
}
