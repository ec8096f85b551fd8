//! Bounds on the round-off error of FPBench's programs, with real inputs: ours, Gappa's, and the
//! figures that FPTaylor's authors publish.

use super::arguments::Arguments;
use super::measure;
use super::results::{Limits, Usage};
use super::table::markdown;
use crate::install::Tool;
use crate::workspace;
use anyhow::{Context, Result};
use fpria::bound::Program;
use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

/// The table of the programs that have a published bound. The one of all is beside it.
pub const SUMMARY: &str = "fpbench.md";
const EVERYTHING: &str = "fpbench-all.md";

const HEADER: [&str; 7] =
    ["Program", "FPTaylor", "Upper", "Lower", "Wall / CPU s", "Gappa", "Wall / CPU s"];

pub fn run(arguments: &Arguments, results: &Path) -> Result<()> {
    let folder = arguments.source.folder("fpbench")?;
    Tool::Gappa.install()?;
    let (ours, scratch) = (workspace::release_program()?, tempfile::tempdir()?);
    let limits = arguments.limits();
    let published = fs::read_to_string(folder.with_extension("tsv")).unwrap_or_default();
    let mut files: Vec<_> =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    files.sort();
    let (mut rows, mut ratios) = (Vec::new(), Vec::new());
    for file in files {
        for program in Program::read_all(&fs::read(&file)?) {
            let program = program.with_context(|| format!("in {}", file.display()))?;
            let name = program.name();
            if !arguments.wants(name) {
                continue;
            }
            let key = format!("{}\t{name}\t", file.file_name().unwrap_or_default().display());
            let taylor = published
                .lines()
                .find_map(|line| line.strip_prefix(&key)?.trim().parse::<f64>().ok());
            let (reply, time) = bound(&ours, &file, name, "--real-inputs", limits)?;
            let [upper, lower] = ["upper", "lower"].map(|key| reply["error"][key].as_f64());
            let reason = reply["failure"]["message"].as_str().or(reply["hazard"]["kind"].as_str());
            let mut row = vec![
                name.to_owned(),
                cell(taylor),
                reason.map_or(cell(upper), str::to_owned),
                cell(lower),
                time,
            ];
            row.extend(gappa(&program, scratch.path(), limits)?);
            ratios.extend(taylor.map(|taylor| {
                upper
                    .zip(lower)
                    .map_or([f64::INFINITY; 2], |(upper, lower)| [upper / taylor, upper / lower])
            }));
            rows.push(row);
        }
    }
    let everything = markdown(&HEADER, rows.clone());
    let summary = markdown(&HEADER, rows.into_iter().filter(|row| row[1] != "-"));
    fs::create_dir_all(results)?;
    fs::write(results.join(EVERYTHING), &everything)?;
    fs::write(results.join(SUMMARY), summary + &verdict(&ratios))?;
    println!("{everything}{}", verdict(&ratios));
    Ok(())
}

/// What `bound --json` says of one program with these flags, and its times.
pub fn bound(
    ours: &Path,
    file: &Path,
    name: &str,
    flags: &str,
    limits: Limits,
) -> Result<(serde_json::Value, String)> {
    let words = ["bound", "--json", "--name", name]
        .into_iter()
        .chain(flags.split_whitespace())
        .map(OsStr::new);
    let (text, time) = capture(
        &Vec::from_iter([ours.as_os_str()].into_iter().chain(words).chain([file.as_os_str()])),
        limits,
    )?;
    Ok((serde_json::from_str(&text).with_context(|| format!("{name}: {text}"))?, time))
}

pub fn cell(bound: Option<f64>) -> String {
    bound.map_or("-".to_owned(), |bound| format!("{bound:.3e}"))
}

fn gappa(program: &Program, scratch: &Path, limits: Limits) -> Result<[String; 2]> {
    let Some(script) = program.to_gappa() else { return Ok(["-", "-"].map(str::to_owned)) };
    let path = scratch.join("script.g");
    fs::write(&path, script)?;
    let (text, time) = capture(&[OsStr::new("gappa"), path.as_os_str()], limits)?;
    // The upper end is last, as in `[0, 5b-54 {2.77556e-16, 2^(-51.678)}]`.
    let end = text
        .lines()
        .find(|line| line.contains("| in ["))
        .and_then(|line| line.rsplit_once('{')?.1.split(',').next());
    Ok([cell(end.and_then(|end| end.parse().ok())), time])
}

/// What a command prints, and its times.
fn capture(words: &[&OsStr], limits: Limits) -> Result<(String, String)> {
    let mut command = Command::new("sh");
    command.args(["-c", r#"exec "$@" 2>&1"#, "sh"]).args(words);
    let (Usage { wall, cpu, .. }, text) = measure::capture(command, limits)?;
    Ok((text, format!("{wall:.2} / {cpu:.2}")))
}

fn verdict(ratios: &[[f64; 2]]) -> String {
    let mut slack: Vec<f64> = ratios.iter().map(|it| it[1]).collect();
    slack.sort_by(f64::total_cmp);
    let Some(median) = slack.get(slack.len() / 2) else { return String::new() };
    let mean = (ratios.iter().map(|it| it[0].ln()).sum::<f64>() / ratios.len() as f64).exp();
    let most = ratios.iter().map(|it| it[0]).fold(0.0, f64::max);
    format!(
        "\nUpper over FPTaylor's: {mean:.3} in the geometric mean, and at most {most:.3}. Upper over lower: {median:.2} in the median.\n"
    )
}
