//! The tables that compare solvers.

use crate::bench::results::{Results, Runs, Usage, Verdict};
use crate::bench::table::markdown;
use std::collections::{BTreeMap, BTreeSet};

fn decided<'a>(runs: &'a Runs, file: &str) -> Option<&'a Usage> {
    runs.get(file).filter(|(_, run)| run.verdict().is_some()).map(|(_, run)| &run.usage)
}

/// Who decides what another does not, and what the files that both decide cost them.
pub fn exclusive(results: &Results) -> String {
    let solvers = results.ranked();
    let header: Vec<&str> =
        ["Row against column"].into_iter().chain(solvers.iter().map(|solver| solver.0)).collect();
    let row = |&(name, own): &(&str, &Runs)| {
        let cell = |&(other_name, other): &(&str, &Runs)| {
            let [unsat, sat] = Verdict::BOTH.map(|verdict| {
                let gives = |usage: &Usage| usage.outcome.verdict() == Some(verdict);
                let open = other.keys().filter(|file| decided(other, file).is_none());
                open.filter(|file| decided(own, file).is_some_and(gives)).count()
            });
            let only = format!("{unsat}+{sat}");
            let both = other
                .keys()
                .filter_map(|file| Some((decided(own, file)?.cpu, decided(other, file)?.cpu)));
            let (own_time, other_time) =
                both.fold((0.0, 0.0), |sum, each| (sum.0 + each.0, sum.1 + each.1));
            match other_time / own_time {
                _ if name == other_name => String::new(),
                ratio if ratio >= 10.0 => format!("{only} ({ratio:.0}×)"),
                ratio if ratio >= 0.1 => format!("{only} ({ratio:.1}×)"),
                _ => only,
            }
        };
        [name.to_owned()].into_iter().chain(solvers.iter().map(cell)).collect()
    };
    let legend = "Files, `unsat`+`sat`, that the row decides and the column does not. In parentheses: how many times\n\
        less CPU time the row takes on the files that both decide, unless it takes over ten times more.\n\n";
    legend.to_owned() + &markdown(&header, solvers.iter().map(row))
}

/// What was run, and where.
pub fn setups(results: &Results) -> String {
    let mut solvers: BTreeMap<Vec<String>, BTreeSet<&str>> = BTreeMap::new();
    for (setup, _) in results.0.values().flat_map(Runs::values) {
        let limits = format!("{} s, {} MB", setup.limits.seconds, setup.limits.megabytes);
        solvers
            .entry(vec![setup.version.clone(), limits, setup.hardware.clone()])
            .or_default()
            .insert(&setup.solver);
    }
    let row = |(details, names): (Vec<String>, BTreeSet<&str>)| {
        [vec![Vec::from_iter(names).join(", ")], details].concat()
    };
    markdown(&["Solver", "Version", "Limits", "Hardware"], solvers.into_iter().map(row))
}

/// For each set of engines and each experiment: the files decided, and their wall and CPU time.
pub fn ablation(experiments: &[(&str, Results)]) -> String {
    let header: Vec<&str> =
        ["Engines"].into_iter().chain(experiments.iter().map(|each| each.0)).collect();
    let solvers: BTreeSet<&String> = experiments.iter().flat_map(|each| each.1.0.keys()).collect();
    let row = |solver: &String| {
        let cell = |(_, results): &(&str, Results)| {
            let runs = results.0.get(solver)?;
            let times: Vec<&Usage> = runs.keys().filter_map(|file| decided(runs, file)).collect();
            let (wall, cpu) =
                times.iter().fold((0.0, 0.0), |sum, usage| (sum.0 + usage.wall, sum.1 + usage.cpu));
            Some(format!("{} of {} ({wall:.1} s, CPU {cpu:.1} s)", times.len(), runs.len()))
        };
        [solver.clone()]
            .into_iter()
            .chain(experiments.iter().map(|each| cell(each).unwrap_or_default()))
            .collect()
    };
    markdown(&header, solvers.into_iter().map(row))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exclusive_files_are_counted_by_verdict() {
        let solver = |name: &str, cpu: u32, outcomes: [&str; 4]| {
            let setup = format!(
                r#"{{"setup":{{"format":1,"solver":"{name}","version":"1","commit":"0","hardware":"any","limits":{{"seconds":9,"megabytes":9}},"started":5}}}}"#
            );
            let runs = outcomes.iter().enumerate().map(|(file, outcome)| {
                format!(
                    r#"{{"run":{{"file":"{file}","status":null,"outcome":"{outcome}","wall":1,"cpu":{cpu},"megabytes":4}}}}"#
                )
            });
            [setup].into_iter().chain(runs).map(|line| line + "\n").collect::<String>()
        };
        let lines = solver("a", 1, ["sat", "sat", "sat", "timeout"])
            + &solver("b", 2, ["sat", "unknown", "error", "unsat"]);
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("la.jsonl"), lines).unwrap();
        let table = exclusive(&Results::load(folder.path(), "la").unwrap()).replace(' ', "");
        assert!(table.ends_with("|a||0+2(2.0×)|\n|b|1+0(0.5×)||\n"), "{table}");
    }
}
