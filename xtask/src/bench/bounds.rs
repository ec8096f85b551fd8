//! Our bounds beside the published ones that the corpus lists in `bounds.tsv`.

use super::arguments::Arguments;
use super::fpbench::{bound, cell};
use super::table::markdown;
use crate::workspace;
use anyhow::{Context, Result, bail};
use std::fs;
use std::path::Path;

/// The table, among the result files.
pub const SUMMARY: &str = "bounds.md";

const HEADER: [&str; 7] =
    ["Program", "Error", "Published", "Ours", "Ratio", "Wall / CPU s", "Source"];

pub fn run(arguments: &Arguments, results: &Path) -> Result<()> {
    let folder = arguments.source.folder("bounds")?;
    let path = folder.with_extension("tsv");
    let table =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let (ours, limits) = (workspace::release_program()?, arguments.limits());
    let mut rows = Vec::new();
    for (place, line) in table.lines().enumerate().skip(1) {
        let at = format!("{}:{}", path.display(), place + 1);
        let [file, name, flags, measure, published, source] = Vec::from_iter(line.split('\t'))[..]
        else {
            bail!("{at}: expected a file, a name, flags, a measure, a bound and its source");
        };
        if !arguments.wants(name) {
            continue;
        }
        let published: f64 = published.parse().with_context(|| at)?;
        let (reply, time) = bound(&ours, &folder.with_file_name(file), name, flags, limits)?;
        let found = reply["error"][measure].as_f64();
        let ratio = found.map_or("-".to_owned(), |it| format!("{:.3}", it / published));
        let measure = measure.replace("upper", "absolute");
        rows.push(vec![
            name.to_owned(),
            measure,
            cell(Some(published)),
            cell(found),
            ratio,
            time,
            source.to_owned(),
        ]);
    }
    let table = markdown(&HEADER, rows);
    fs::create_dir_all(results)?;
    fs::write(results.join(SUMMARY), &table)?;
    println!("{table}");
    Ok(())
}
