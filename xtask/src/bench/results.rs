//! Result files: JSON Lines, only ever appended to. `docs/benchmarks.md` describes the format.

use super::solvers::Contender;
use crate::workspace;
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Sat,
    Unsat,
}

impl Verdict {
    /// In the order of the paper's tables and plots.
    pub const BOTH: [Verdict; 2] = [Verdict::Unsat, Verdict::Sat];
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Verdict::Sat => "sat",
            Verdict::Unsat => "unsat",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Sat,
    Unsat,
    Unknown,
    Timeout,
    MemoryOut,
    Error,
}

impl Outcome {
    pub fn verdict(self) -> Option<Verdict> {
        match self {
            Outcome::Sat => Some(Verdict::Sat),
            Outcome::Unsat => Some(Verdict::Unsat),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub seconds: f64,
    pub megabytes: u64,
}

/// What one run did and cost. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Usage {
    pub outcome: Outcome,
    pub wall: f64,
    pub cpu: f64,
    pub megabytes: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    pub file: String,
    /// The answer known beforehand, if any.
    pub status: Option<Verdict>,
    #[serde(flatten)]
    pub usage: Usage,
}

impl Measurement {
    pub fn verdict(&self) -> Option<Verdict> {
        self.usage.outcome.verdict()
    }

    pub fn is_wrong(&self) -> bool {
        matches!((self.verdict(), self.status), (Some(given), Some(known)) if given != known)
    }
}

/// The circumstances of the measurements that follow it in a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub format: u32,
    pub solver: String,
    pub version: String,
    pub commit: String,
    pub hardware: String,
    pub limits: Limits,
    /// Seconds since 1970. Of two measurements of the same thing, the later one counts.
    pub started: u64,
}

impl Setup {
    pub fn here(contender: &Contender, limits: Limits) -> Self {
        let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = processors.lines().find_map(|line| line.strip_prefix("model name"));
        let model =
            model.map_or(std::env::consts::ARCH, |rest| rest.trim_matches([' ', '\t', ':']));
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            format: FORMAT_VERSION,
            solver: contender.name.clone(),
            version: contender.version.clone(),
            commit: workspace::solver_commit(),
            hardware: format!("{model}, {cores} cores"),
            limits,
            started: std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Line {
    Setup(Setup),
    Run(Measurement),
}

/// A result file that is being written.
pub struct Log {
    file: File,
    current: Option<Setup>,
}

impl Log {
    pub fn open(folder: &Path, experiment: &str, shard: Option<(usize, usize)>) -> Result<Self> {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        let part = shard.map(|(index, count)| format!(".{index}-of-{count}")).unwrap_or_default();
        let path = folder.join(format!("{experiment}{part}.jsonl"));
        let file = File::options().create(true).append(true).open(&path);
        let mut file = file.with_context(|| format!("cannot write {}", path.display()))?;
        // An interrupted run may have left half a line.
        if fs::read(&path)?.last().is_some_and(|&byte| byte != b'\n') {
            file.write_all(b"\n")?;
        }
        Ok(Self { file, current: None })
    }

    pub fn append(&mut self, setup: &Setup, measurement: &Measurement) -> Result<()> {
        if self.current.as_ref() != Some(setup) {
            self.write(&Line::Setup(setup.clone()))?;
            self.current = Some(setup.clone());
        }
        self.write(&Line::Run(measurement.clone()))
    }

    fn write(&mut self, line: &Line) -> Result<()> {
        Ok(self.file.write_all((serde_json::to_string(line)? + "\n").as_bytes())?)
    }
}

/// One solver's latest measurements, by file name.
pub type Runs = BTreeMap<String, (Setup, Measurement)>;

/// An experiment's latest measurements, by solver name, merged from all of its files.
#[derive(Default)]
pub struct Results(pub BTreeMap<String, Runs>);

impl Results {
    pub fn load(folder: &Path, experiment: &str) -> Result<Self> {
        let mut results = Self::default();
        for entry in folder.read_dir().into_iter().flatten() {
            let path = entry?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with(&format!("{experiment}.")) && name.ends_with(".jsonl") {
                results.merge(&path)?;
            }
        }
        Ok(results)
    }

    fn merge(&mut self, path: &Path) -> Result<()> {
        let mut current = None;
        let text = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let text = String::from_utf8_lossy(&text);
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            let place = || format!("{}:{}", path.display(), index + 1);
            let value: serde_json::Value = match serde_json::from_str(line) {
                // Half a line from an interrupted run: that file is simply measured again.
                Err(error) if error.is_eof() => continue,
                parsed => parsed.with_context(place)?,
            };
            let format = value["setup"]["format"].as_u64().unwrap_or(0);
            ensure!(
                format <= FORMAT_VERSION.into(),
                "{}: format {format} needs a newer fpria",
                place()
            );
            match serde_json::from_value(value).with_context(place)? {
                Line::Setup(setup) => current = Some(setup),
                Line::Run(run) => {
                    let setup = current
                        .clone()
                        .with_context(|| format!("{}: a run before any setup", place()))?;
                    let runs = self.0.entry(setup.solver.clone()).or_default();
                    if runs.get(&run.file).is_none_or(|(old, _)| old.started <= setup.started) {
                        runs.insert(run.file.clone(), (setup, run));
                    }
                }
            }
        }
        Ok(())
    }

    /// The solvers, in the order of tables and legends.
    pub fn ranked(&self) -> Vec<(&str, &Runs)> {
        let mut solvers: Vec<_> = self.0.iter().map(|(name, runs)| (name.as_str(), runs)).collect();
        solvers.sort_by_key(|solver| super::solvers::rank(solver.0));
        solvers
    }

    pub fn keep(&mut self, wanted: impl Fn(&Setup, &str) -> bool) {
        for runs in self.0.values_mut() {
            runs.retain(|file, (setup, _)| wanted(setup, file));
        }
        self.0.retain(|_, runs| !runs.is_empty());
    }

    /// Fails if an answer contradicts a known status or another solver.
    pub fn ensure_consistent(&self) -> Result<()> {
        self.ensure_consistent_for(|_| true)
    }

    /// The same for the answers of the `judged` solvers only. Every solver is still a witness.
    pub fn ensure_consistent_for(&self, judged: impl Fn(&str) -> bool) -> Result<()> {
        let mut conflicts = Vec::new();
        for (solver, runs) in self.0.iter().filter(|(solver, _)| judged(solver)) {
            for (file, (_, run)) in runs {
                let Some(verdict) = run.verdict() else { continue };
                let opponent = match run.status {
                    Some(known) => (known != verdict).then_some("the known status"),
                    None => self.opponent(file, verdict),
                };
                conflicts.extend(
                    opponent
                        .map(|other| format!("{file}: {solver} says {verdict}, against {other}")),
                );
            }
        }
        if !conflicts.is_empty() {
            bail!("CONTRADICTION\n{}", conflicts.join("\n"));
        }
        Ok(())
    }

    /// A solver that gave the opposite of `verdict` on `file`.
    fn opponent(&self, file: &str, verdict: Verdict) -> Option<&str> {
        self.0.iter().find_map(|(solver, runs)| {
            (runs.get(file)?.1.verdict()? != verdict).then_some(solver.as_str())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file as the first release wrote it. Every later one must read it.
    const FORMAT_1: &str = concat!(
        r#"{"setup":{"format":1,"solver":"a","version":"1","commit":"0a1b2c3","hardware":"any, 2 cores","#,
        r#""limits":{"seconds":10.0,"megabytes":3072},"started":5}}"#,
        "\n",
        r#"{"run":{"file":"one","status":null,"outcome":"sat","wall":0.5,"cpu":0.75,"megabytes":4.0}}"#,
        "\n",
    );

    fn load(files: &[(&str, &str)]) -> Result<Results> {
        let folder = tempfile::tempdir()?;
        files.iter().try_for_each(|(name, text)| fs::write(folder.path().join(name), text))?;
        Results::load(folder.path(), "la")
    }

    #[test]
    fn format_1_opens_whole() {
        let (setup, run) = load(&[("la.jsonl", FORMAT_1)]).unwrap().0["a"]["one"].clone();
        let lines = [Line::Setup(setup), Line::Run(run)]
            .map(|line| serde_json::to_string(&line).unwrap() + "\n");
        assert_eq!(lines.concat(), FORMAT_1);
    }

    #[test]
    fn shards_merge_and_the_later_run_counts() {
        let later = FORMAT_1.replace("\"started\":5", "\"started\":6").replace("0.5", "0.25");
        let other = FORMAT_1.replace("one", "two");
        let results = load(&[
            ("la.1-of-2.jsonl", &later),
            ("la.2-of-2.jsonl", &other),
            ("la.jsonl", FORMAT_1),
        ])
        .unwrap();
        assert_eq!(
            results.0["a"].values().map(|(_, run)| run.usage.wall).collect::<Vec<_>>(),
            [0.25, 0.5]
        );
    }

    #[test]
    fn an_interrupted_line_loses_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("la.jsonl"), format!("{FORMAT_1}{{\"run\":{{\"fi")).unwrap();
        let (setup, run) = Results::load(folder.path(), "la").unwrap().0["a"]["one"].clone();
        Log::open(folder.path(), "la", None)
            .unwrap()
            .append(&setup, &Measurement { file: "two".to_owned(), ..run })
            .unwrap();
        assert_eq!(Results::load(folder.path(), "la").unwrap().0["a"].len(), 2);
    }

    #[test]
    fn a_newer_format_is_refused_with_its_place() {
        let error = load(&[("la.jsonl", &FORMAT_1.replace("\"format\":1", "\"format\":99"))])
            .err()
            .unwrap();
        assert!(
            error.to_string().ends_with("la.jsonl:1: format 99 needs a newer fpria"),
            "{error}"
        );
    }

    #[test]
    fn contradictions_fail() {
        let rival = FORMAT_1.replace("\"a\"", "\"b\"").replace("\"sat\"", "\"unsat\"");
        let known = FORMAT_1.replace("null", "\"unsat\"");
        assert!(load(&[("la.jsonl", FORMAT_1)]).unwrap().ensure_consistent().is_ok());
        for text in [format!("{FORMAT_1}{rival}"), known] {
            assert!(load(&[("la.jsonl", &text)]).unwrap().ensure_consistent().is_err());
        }
    }

    #[test]
    fn a_solver_is_judged_against_those_that_ran_earlier() {
        let rival = FORMAT_1.replace("\"a\"", "\"b\"").replace("\"sat\"", "\"unsat\"");
        let bystander = FORMAT_1.replace("\"a\"", "\"c\"").replace("\"sat\"", "\"timeout\"");
        let results = load(&[("la.jsonl", &format!("{FORMAT_1}{rival}{bystander}"))]).unwrap();
        let error = results.ensure_consistent_for(|solver| solver == "b").unwrap_err();
        assert_eq!(error.to_string(), "CONTRADICTION\none: b says unsat, against a");
        assert!(results.ensure_consistent_for(|solver| solver == "c").is_ok());
    }
}
