//! Which tasks race, from when, and for what share of the cores.
//!
//! `docs/architecture.md` gives the reasons for these figures.

use super::contest::Contest;
use super::features::Features;
use super::kept::Kept;
use super::task::Task::{self, *};
use crate::{Engine, Options};
use fpria_encode::Extension;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub task: Task,
    /// How long the cheaper tasks run alone, unless they all stop sooner.
    pub delay: Duration,
    /// The task's share of running time, relative to the others.
    pub weight: u32,
}

const fn entry(task: Task, milliseconds: u64, weight: u32) -> Entry {
    Entry { task, delay: Duration::from_millis(milliseconds), weight }
}

pub const HAND_OFF: Entry = entry(Handoff, 1000, 4);
pub const EARLY_HAND_OFF: Entry = entry(Handoff, 100, 12);

pub fn hand_off(features: Features) -> Entry {
    match features {
        Features { is_discrete: true, .. }
        | Features { has_floats: false, is_linear: false, .. } => EARLY_HAND_OFF,
        Features { is_combinatorial: true, .. } => entry(Handoff, 500, 4),
        _ => HAND_OFF,
    }
}

/// A larger problem takes longer to set up than a thread does.
const MAX_SMALL: usize = 2000;

/// For how many checks a win of the circuits earns them a first look.
const CREDIT: u64 = 32;

/// While the circuits keep winning they look first, except in one of this many checks.
const STREAK: u64 = 16;

/// The tasks that the calling thread tries before any other starts, and for how long.
pub fn first_looks(contest: &Contest, options: &Options, kept: &Kept) -> Vec<(Task, Duration)> {
    let has_credit = kept.circuits_won.is_some_and(|check| kept.checks - check < CREDIT);
    // A loser of the last race may hold the circuits for a while yet.
    let circuits = (has_credit && contest.exact.is_free()).then_some((Circuits, 20_000));
    let is_refuted = contest.analysis.refuted_by().is_some();
    let is_streak = kept.circuits_won.is_some_and(|check| kept.checks - check <= 1)
        && !kept.checks.is_multiple_of(STREAK)
        && !is_refuted;
    let (first, last) = if is_streak { (circuits, None) } else { (None, circuits) };
    let cheap = [(Search, 100), (Prune, 100)].into_iter().skip(is_refuted.into());
    let looks = first.into_iter().chain(cheap).chain(last);
    let is_small = contest.problem.terms.len() <= MAX_SMALL;
    (looks.filter(|(task, _)| is_small && options.engines.contains(&task.engine())))
        .map(|(task, microseconds)| (task, Duration::from_micros(microseconds)))
        .collect()
}

/// The tasks that work on a simplified problem.
pub fn plan(features: Features, options: &Options) -> Vec<Entry> {
    let mut entries = match features {
        Features { has_functions: true, .. } => {
            vec![
                entry(Prune, 0, 30),
                entry(Search, 0, 8),
                entry(Refine, 0, 30),
                entry(Guess, 50, 2),
            ]
        }
        Features { has_floats: false, has_numbers: true, .. } => {
            vec![entry(Prune, 0, 1), entry(Search, 0, 4), entry(Refine, 0, 40)]
        }
        Features { is_combinatorial: true, .. } if features.is_long || !features.is_discrete => {
            vec![
                entry(Prune, 0, 1),
                entry(Search, 0, 6),
                entry(Guess, 20, 8),
                entry(Refine, 20, 12),
            ]
        }
        Features { is_long: true, is_linear: false, .. } => {
            vec![
                entry(Prune, 0, 6),
                entry(Search, 0, 8),
                entry(Refine, 1000, 4),
                entry(Guess, 1000, 2),
            ]
        }
        Features { is_long: true, .. } => {
            vec![
                entry(Prune, 0, 6),
                entry(Search, 0, 8),
                entry(Refine, 200, 4),
                entry(Guess, 20, 6),
            ]
        }
        _ => {
            vec![
                entry(Prune, 0, 6),
                entry(Search, 0, 16),
                entry(Refine, 2, 36),
                entry(Guess, 50, 2),
            ]
        }
    };
    let has_relational = options.engines.contains(&Engine::Relational);
    // On many cases of pure arithmetic, a simplex is far ahead of circuits and of ranges.
    let is_outdone = features.is_combinatorial && !features.is_discrete && has_relational;
    entries.push(match features {
        Features { has_functions: true, .. } => entry(Circuits, 30, 6),
        _ if is_outdone => entry(Circuits, 2000, 1),
        Features { is_discrete: true, .. } => entry(Circuits, 2, 40),
        Features { is_long: true, is_combinatorial: false, .. } => entry(Circuits, 1000, 6),
        _ => entry(Circuits, 30, 30),
    });
    entries.extend(features.measures_error.then_some(entry(RoundOff, 0, 30)));
    entries.extend((features.has_cases && !is_outdone).then_some(entry(Cases, 5, 8)));
    // Beside the relational engine, the interval engine is a last resort at best.
    let (delay, weight) = if has_relational { (3000, 1) } else { (50, 4) };
    if !has_relational || (features.has_floats && !features.is_combinatorial) {
        entries.extend(
            [Extension::Weak, Extension::Strong].map(|it| entry(Interval(it), delay, weight)),
        );
    }
    entries.retain(|entry| options.engines.contains(&entry.task.engine()));
    entries
}
