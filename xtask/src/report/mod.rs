//! `cargo xtask report`: the paper's tables and plots, as Markdown and SVG.

mod chart;
mod overview;
mod plots;
mod tables;

use crate::bench::results::{Results, Runs};
use crate::bench::{self, Experiment, margins, table};
use crate::workspace;
use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder of result files [default: .cache/results]
    #[arg(long, value_name = "FOLDER")]
    results: Option<PathBuf>,
    /// The Markdown file. Plots go to plots/ beside it. In a file that exists, only the text
    /// between `<!-- begin NAME -->` and `<!-- end NAME -->` changes [default: .cache/report/report.md]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Starts a page that has every section. One that was written by hand has those that it marks.
const TITLE: &str = "# Results\n";

pub fn run(arguments: &Arguments) -> Result<()> {
    let folder = arguments.results.clone().unwrap_or_else(bench::default_results_folder);
    let out = arguments.out.clone().unwrap_or_else(|| workspace::cache().join("report/report.md"));
    let pictures = out.with_file_name("plots");
    fs::create_dir_all(&pictures)
        .with_context(|| format!("cannot create {}", pictures.display()))?;
    let sections = sections(&folder, &pictures)?;
    ensure!(
        !sections.is_empty(),
        "{} holds no results; run `cargo xtask bench` first",
        folder.display()
    );
    let mut page = if out.exists() { fs::read_to_string(&out)? } else { TITLE.to_owned() };
    for (name, text) in sections {
        if page.starts_with(TITLE) || page.contains(&format!("<!-- begin {name} -->")) {
            splice(&mut page, &name, &text);
        }
    }
    fs::write(&out, page)?;
    println!("wrote {}", out.display());
    Ok(())
}

fn sections(folder: &Path, pictures: &Path) -> Result<Vec<(String, String)>> {
    let (mut sections, mut ablations, mut sets) = (Vec::new(), Vec::new(), Vec::new());
    for &experiment in Experiment::value_variants().iter().rev() {
        let name = experiment.name();
        let (mut results, ablation) =
            (Results::load(folder, name)?, Results::load(&folder.join("ablation"), name)?);
        results.ensure_consistent().and(ablation.ensure_consistent())?;
        ablations.extend((!ablation.0.is_empty()).then_some((name, ablation)));
        if results.0.is_empty() {
            continue;
        }
        let unfinished = set_aside_unfinished(&mut results);
        let mut parts = vec![table::summary(&results), plots::cactus(&results, name, pictures)?];
        if experiment == Experiment::Bmc {
            parts.push(plots::bmc_times(&results, pictures)?);
        }
        parts.extend(unfinished);
        sections.push((name.to_owned(), parts.join("\n")));
        let details = [tables::exclusive(&results), tables::setups(&results)];
        sections.push((format!("{name}-details"), details.join("\n")));
        sets.insert(0, (name, results));
    }
    if !sets.is_empty() {
        let overviews = [("sets", overview::sets(&sets)), ("paper", overview::paper(&sets))];
        sections.splice(..0, overviews.map(|(name, table)| (name.to_owned(), table)));
    }
    for file in [bench::fpbench::SUMMARY, bench::bounds::SUMMARY, bench::sessions::SUMMARY] {
        let name = file.trim_end_matches(".md").to_owned();
        sections.extend(fs::read_to_string(folder.join(file)).map(|table| (name, table)));
    }
    let near = Results::load(folder, margins::NAME)?;
    if !near.0.is_empty() {
        sections.push((
            margins::NAME.to_owned(),
            [margins::table(&near), plots::bmc_margins(&near, pictures)?].join("\n"),
        ));
    }
    sections.extend(
        (!ablations.is_empty()).then(|| ("ablation".to_owned(), tables::ablation(&ablations))),
    );
    Ok(sections)
}

/// Removes the solvers that have run fewer files than another, since their rows would mislead, and
/// returns a table of them.
fn set_aside_unfinished(results: &mut Results) -> Option<String> {
    let files = results.0.values().map(|runs| runs.len()).max()?;
    let (finished, unfinished): (_, BTreeMap<_, _>) =
        std::mem::take(&mut results.0).into_iter().partition(|(_, runs)| runs.len() == files);
    results.0 = finished;
    let row = |(solver, runs): (&String, &Runs)| {
        vec![solver.clone(), format!("{} of {files}", runs.len())]
    };
    (!unfinished.is_empty()).then(|| {
        table::markdown(&["Left out as unfinished", "Files run"], unfinished.iter().map(row))
    })
}

/// Replaces a section's text, or appends the section.
fn splice(page: &mut String, name: &str, text: &str) {
    let (begin, end) = (format!("<!-- begin {name} -->"), format!("<!-- end {name} -->"));
    match page.find(&begin).zip(page.find(&end)).filter(|(from, to)| from < to) {
        Some((from, to)) => page.replace_range(from + begin.len()..to, &format!("\n{text}")),
        None => page.push_str(&format!("\n## {name}\n\n{begin}\n{text}{end}\n")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_keeps_the_prose_and_escapes_names() {
        let folder = tempfile::tempdir().unwrap();
        let results = r#"{"setup":{"format":1,"solver":"<b>|&","version":"1","commit":"0","hardware":"any","limits":{"seconds":10.0,"megabytes":9},"started":5}}
{"run":{"file":"one","status":"sat","outcome":"sat","wall":0.5,"cpu":0.75,"megabytes":4.0}}"#;
        fs::write(folder.path().join("la.jsonl"), results).unwrap();
        let out = folder.path().join("page.md");
        fs::write(&out, "before\n<!-- begin la -->\nstale\n<!-- end la -->\nafter\n").unwrap();
        run(&Arguments { results: Some(folder.path().into()), out: Some(out.clone()) }).unwrap();
        let page = fs::read_to_string(out).unwrap();
        assert!(
            page.starts_with("before\n") && page.ends_with("after\n") && !page.contains("stale"),
            "{page}"
        );
        assert!(page.contains(r"| \<b\>\|\& |"), "{page}");
        assert!(
            fs::read_to_string(folder.path().join("plots/la-cactus.svg"))
                .unwrap()
                .contains("&lt;b&gt;|&amp;")
        );
    }
}
