//! Finds the files of each set, and what is known about them.

use super::download;
use super::results::Verdict;
use crate::respell::respell;
use crate::workspace;
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// One file of an experiment.
pub struct Instance {
    pub name: String,
    pub path: PathBuf,
    pub status: Option<Verdict>,
}

#[derive(clap::Args)]
pub struct Source {
    /// A folder that holds griggio/, lra/ and the other sets [default: ../shared/corpus, then .cache/corpus]
    #[arg(long, env = "FPRIA_CORPUS", value_name = "FOLDER")]
    corpus: Option<PathBuf>,
    /// Take the files from this copy of SMT-LIB's QF_FP.tar.zst, QF_LRA.tar.zst or QF_RDL.tar.zst.
    /// May be repeated.
    #[arg(long, value_name = "FILE")]
    archive: Vec<PathBuf>,
    /// Where to download those archives when no corpus is found.
    #[arg(long, value_name = "URL", default_value = download::RELEASE)]
    mirror: String,
}

pub fn griggio(source: &Source) -> Result<Vec<Instance>> {
    with_statuses(&source.locate(&download::GRIGGIO)?)
}

/// A set that is a plain folder of the corpus, and cannot be downloaded.
pub fn scripts(source: &Source, name: &str) -> Result<Vec<Instance>> {
    with_statuses(&source.folder(name)?)
}

/// A folder of the project's own cases.
pub fn cases(name: &str) -> Result<Vec<Instance>> {
    with_statuses(&workspace::root().join("crates/fpria-cli/tests/cases").join(name))
}

/// For each seed, the sets on the last place in other words, in the cache.
pub fn respelt(source: &Source, seeds: &[u64]) -> Result<Vec<Instance>> {
    let (sets, mut instances) =
        ([scripts(source, "bits")?, cases("library")?, scripts(source, "twosum")?], Vec::new());
    for (place, Instance { name, path, status }) in sets.iter().flatten().enumerate() {
        let script = fs::read_to_string(path)?;
        for seed in seeds {
            let text = respell(&script, seed << 16 | place as u64)
                .with_context(|| format!("cannot respell {name}"))?;
            let name = format!("{name}-{seed}");
            instances.push(Instance {
                path: store("respelt", &name, &text)?,
                name,
                status: *status,
            });
        }
    }
    Ok(instances)
}

fn with_statuses(folder: &Path) -> Result<Vec<Instance>> {
    let mut instances = list(folder, "status")?;
    for instance in instances.iter_mut().filter(|instance| instance.status.is_none()) {
        let text = String::from_utf8_lossy(&fs::read(&instance.path)?).into_owned();
        let declared =
            text.split_once("(set-info :status ").and_then(|(_, rest)| rest.split(')').next());
        instance.status = declared.and_then(verdict);
    }
    Ok(instances)
}

/// The LA files as they stand, with their statuses from this column of their table.
pub fn linear_reals(source: &Source, column: &str) -> Result<Vec<Instance>> {
    let folder = source.locate(&download::LRA)?;
    let missing = download::LRA.missing_from(&folder);
    if let Some(example) = missing.first() {
        eprintln!(
            "warning: {} lacks {} of the files in benchmarks/la-files.txt, such as {example}",
            folder.display(),
            missing.len()
        );
    }
    list(&folder, column)
}

/// The LA files, translated to Float64 in the cache.
pub fn linear_arithmetic(source: &Source) -> Result<Vec<Instance>> {
    let mut instances = linear_reals(source, "float_status")?;
    let program = workspace::release_program()?;
    for instance in &mut instances {
        let mut translate = Command::new(&program);
        let text =
            workspace::output(translate.args(["translate", "--to", "fpa"]).arg(&instance.path))?;
        instance.path = store("la", &instance.name, &text)?;
    }
    Ok(instances)
}

/// Puts a generated instance in the cache, in one step because shards may share the folder.
pub fn store(experiment: &str, name: &str, script: &str) -> Result<PathBuf> {
    let folder = workspace::cache().join(experiment);
    fs::create_dir_all(&folder)?;
    let staging = tempfile::NamedTempFile::new_in(&folder)?;
    fs::write(&staging, script)?;
    let path = folder.join(format!("{name}.smt2"));
    staging.persist(&path)?;
    Ok(path)
}

impl Source {
    fn locate(&self, set: &download::Set) -> Result<PathBuf> {
        let cache = workspace::cache().join("corpus");
        if !self.archive.is_empty() {
            return set.unpack(&self.archive, &cache);
        }
        self.find(set.folder)?.map_or_else(|| set.fetch(&self.mirror, &cache), Ok)
    }

    /// A folder that cannot be downloaded.
    pub fn folder(&self, name: &str) -> Result<PathBuf> {
        self.find(name)?
            .with_context(|| format!("no corpus has a folder {name}/; name one with --corpus"))
    }

    fn find(&self, name: &str) -> Result<Option<PathBuf>> {
        if let Some(corpus) = &self.corpus {
            let folder = corpus.join(name);
            ensure!(folder.is_dir(), "the corpus {} has no folder {name}/", corpus.display());
            return Ok(Some(folder));
        }
        let places =
            [workspace::root().join("../shared/corpus"), workspace::cache().join("corpus")];
        Ok(places.iter().map(|place| place.join(name)).find(|folder| folder.is_dir()))
    }
}

fn verdict(status: &str) -> Option<Verdict> {
    match status.trim() {
        "sat" => Some(Verdict::Sat),
        "unsat" => Some(Verdict::Unsat),
        _ => None,
    }
}

/// The scripts in `folder`, with their statuses from `column` of the table beside it, if any.
fn list(folder: &Path, column: &str) -> Result<Vec<Instance>> {
    let table = fs::read_to_string(folder.with_extension("tsv")).unwrap_or_default();
    let column =
        table.lines().next().and_then(|header| header.split('\t').position(|name| name == column));
    let statuses: HashMap<&str, Verdict> = table
        .lines()
        .filter_map(|row| Some((row.split('\t').next()?, verdict(row.split('\t').nth(column?)?)?)))
        .collect();
    let mut instances = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if let Some(name) = file.strip_suffix(".smt2") {
            let status = statuses.get(file.as_str()).copied();
            instances.push(Instance { name: name.to_owned(), path, status });
        }
    }
    ensure!(!instances.is_empty(), "{} holds no .smt2 file", folder.display());
    instances.sort_by(|left, right| left.name.cmp(&right.name));
    Ok(instances)
}
