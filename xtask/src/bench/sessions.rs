//! Thousands of small questions in one session: fpria without a backend, and Z3, side by side.

use super::arguments::Arguments;
use super::measure;
use super::results::{Limits, Usage};
use super::solvers::Contender;
use super::table::markdown;
use crate::install::Tool;
use crate::workspace;
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const SUMMARY: &str = "sessions.md";

const HEADER: [&str; 6] = ["Session", "Rounds", "Wall / CPU s", "MB", "Z3: wall / CPU s", "MB"];

#[derive(Clone, Copy)]
enum Door {
    /// A script: its start, and the commands of each round.
    Script(&'static str, fn(usize) -> String),
    /// A function of `benchmarks/sessions.py`.
    Python(&'static str),
}

/// Each is run for its number of rounds, and for ten times as many.
const SESSIONS: [(&str, Door, usize); 4] = [
    ("A new word", Door::Script("", new_word), 10_000),
    ("A new float", Door::Script(FLOAT_BASE, new_float), 10_000),
    ("Python: a new word", Door::Python("new_word"), 2500),
    ("Python: one base", Door::Python("one_base"), 300),
];

const FLOAT_BASE: &str = "(declare-const low Float32) (assert (fp.lt ((_ to_fp 8 24) RNE 9) low))";

fn new_word(round: usize) -> String {
    let (word, goal) = (format!("v{round}"), round % 65536);
    format!("(declare-const {word} (_ BitVec 16)) (assert (= (bvadd {word} #x0001) #x{goal:04x}))")
}

fn new_float(round: usize) -> String {
    let (float, high) = (format!("x{round}"), round % 100);
    format!(
        "(declare-const {float} Float32) (assert (fp.lt low {float} ((_ to_fp 8 24) RNE {high})))"
    )
}

pub fn run(arguments: &Arguments, results: &Path) -> Result<()> {
    let limits = arguments.limits();
    let is_wanted = |name: &str| {
        arguments.filter.is_empty() || arguments.filter.iter().any(|part| name.contains(part))
    };
    let mut rows = Vec::new();
    for (name, door, rounds) in SESSIONS.into_iter().filter(|session| is_wanted(session.0)) {
        let sizes = [rounds, 10 * rounds];
        for (rounds, [ours, z3]) in sizes.into_iter().zip(commands(door, sizes, limits)?) {
            let (ours, z3) = (measure::capture(ours, limits)?, measure::capture(z3, limits)?);
            let agree = ours.1.lines().zip(z3.1.lines()).all(|(own, other)| own.starts_with(other));
            ensure!(agree, "fpria and Z3 reply differently to {rounds} rounds of `{name}`");
            let label = [name.to_owned(), rounds.to_string()];
            rows.push([label, cells(&ours, rounds), cells(&z3, rounds)].concat());
        }
    }
    let table = markdown(&HEADER, rows);
    fs::create_dir_all(results)?;
    fs::write(results.join(SUMMARY), &table)?;
    println!("{table}");
    Ok(())
}

/// A run that was cut short has no time, but says how far it came.
fn cells((usage, replies): &(Usage, String), rounds: usize) -> [String; 2] {
    let time = match replies.lines().filter(|line| matches!(*line, "sat" | "unsat")).count() {
        answers if answers == rounds => format!("{:.2} / {:.2}", usage.wall, usage.cpu),
        answers => format!("{answers} rounds in {:.0} s", usage.wall),
    };
    [time, format!("{:.0}", usage.megabytes)]
}

/// For each size, our command and Z3's.
fn commands(door: Door, sizes: [usize; 2], limits: Limits) -> Result<Vec<[Command; 2]>> {
    match door {
        Door::Script(start, round) => {
            let named = |name| Contender::named(name, limits.seconds);
            let contenders = [named("alone")?, named("z3")?];
            let pair = |rounds: usize| {
                let body =
                    (0..rounds).map(|it| format!("(push 1) {} (check-sat) (pop 1)\n", round(it)));
                let script = start.to_owned() + &body.collect::<String>();
                let path = super::corpus::store("sessions", &rounds.to_string(), &script)?;
                Ok(contenders.each_ref().map(|contender| contender.command(&path)))
            };
            sizes.into_iter().map(pair).collect()
        }
        Door::Python(function) => {
            let (python, packages) = (workspace::python()?, install_packages()?);
            let command = |(module, folder): &(&str, PathBuf), rounds: usize| {
                let mut command = Command::new(&python);
                command.env_clear().env("PYTHONPATH", folder);
                command.env("XDG_DATA_HOME", workspace::cache().join("nothing"));
                command.arg(workspace::root().join("benchmarks/sessions.py"));
                command.args([*module, function, &rounds.to_string()]);
                command
            };
            Ok(sizes.map(|rounds| packages.each_ref().map(|it| command(it, rounds))).into())
        }
    }
}

/// Our module, built for release, and Z3's, each with its folder.
fn install_packages() -> Result<[(&'static str, PathBuf); 2]> {
    Tool::Z3.install()?;
    let ours = workspace::cache().join("python");
    let mut pip = Command::new("python3");
    pip.args(["-m", "pip", "install", "--quiet", "--upgrade", "--target"]);
    workspace::run(pip.arg(&ours).arg(workspace::root()))?;
    Ok([("fpria", ours), ("z3", Tool::Z3.folder()?)])
}
