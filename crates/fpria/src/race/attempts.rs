//! The record of what each task did, over all the races of a check.

use super::task::Task;
use crate::{Attempt, Backend, Reason};
use fpria_engine::Finding;
use std::time::Duration;

#[derive(Default)]
pub struct Attempts {
    entries: Vec<(Task, Attempt)>,
    /// The task that decided last.
    winner: Option<Task>,
}

/// Of the reasons why the engines stopped, the one that the user can do most about.
pub fn most_telling(reasons: impl IntoIterator<Item = Reason>) -> Reason {
    let rank = |reason: &Reason| match reason {
        Reason::Timeout | Reason::MemoryOut => 0,
        Reason::Internal(_) => 1,
        Reason::Backend(_) => 2,
        Reason::NoBackend(_) => 3,
        Reason::Cancelled => 5,
        _ => 4,
    };
    reasons
        .into_iter()
        .min_by_key(rank)
        .unwrap_or_else(|| Reason::Incomplete("no engine was chosen".to_owned()))
}

impl Attempts {
    fn of(&mut self, task: Task) -> &mut Attempt {
        let place = self.entries.iter().position(|entry| entry.0 == task).unwrap_or_else(|| {
            let (engine, mode, stopped) = (task.engine(), task.mode(), Some(Reason::Cancelled));
            let attempt =
                Attempt { engine, mode, rung: None, backend: None, time: Duration::ZERO, stopped };
            self.entries.push((task, attempt));
            self.entries.len() - 1
        });
        &mut self.entries[place].1
    }

    pub fn started(&mut self, task: Task, backend: Option<Backend>) {
        self.of(task).backend = backend;
    }

    pub fn ran(&mut self, task: Task, time: Duration) {
        self.of(task).time += time;
    }

    pub fn stopped(&mut self, task: Task, reason: Reason) {
        let attempt = self.of(task);
        attempt.stopped = Some(most_telling([reason].into_iter().chain(attempt.stopped.take())));
    }

    pub fn decided(&mut self, task: Task, finding: Option<&Finding>) {
        self.winner = Some(task);
        let attempt = self.of(task);
        attempt.mode = finding.and_then(|finding| finding.mode).or(task.mode());
        attempt.rung = finding.and_then(|finding| finding.rung);
    }

    pub fn hand_off_failure(&self) -> Option<Reason> {
        self.entries.iter().find(|entry| entry.0 == Task::Handoff)?.1.stopped.clone()
    }

    /// `reason` is why there is no answer, if there is none.
    pub fn into_report(self, reason: Option<&Reason>) -> Vec<Attempt> {
        let last_word = |(task, mut attempt): (Task, Attempt)| {
            match reason {
                None if self.winner == Some(task) => attempt.stopped = None,
                Some(reason) if attempt.stopped == Some(Reason::Cancelled) => {
                    attempt.stopped = Some(reason.clone())
                }
                _ => {}
            }
            attempt
        };
        self.entries.into_iter().map(last_word).collect()
    }
}
