//! Shares the cores among the tasks until one decides.
//!
//! Each task has a thread. Those that have had the least time for their weight run, and the others
//! are paused, backends included.

use super::features::Features;
use super::plan::{Entry, Failure, Task, plan};
use super::{Conclusion, Contest};
use crate::options::Limits;
use crate::{Attempt, Reason};
use fpria_engine::Signal;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Slices start short, so that a quick task is not kept waiting, and grow to this.
const LONGEST_SLICE: Duration = Duration::from_millis(20);
const SHORTEST_SLICE: Duration = Duration::from_millis(1);

/// How long to wait for losers to kill and reap their backends. A late one does so by itself.
const WIND_DOWN: Duration = Duration::from_millis(30);

type Message = (usize, Result<Conclusion, Failure>);

struct Runner {
    entry: Entry,
    signal: Arc<Signal>,
    /// Its place among the attempts, once it has started.
    attempt: Option<usize>,
}

struct Race<'a> {
    contest: &'a Arc<Contest>,

    limits: Limits,
    waiting: VecDeque<Entry>,
    runners: Vec<Runner>,
    attempts: &'a mut Vec<Attempt>,
    sender: Sender<Message>,
}

pub fn run(
    contest: &Arc<Contest>,
    limits: Limits,
    attempts: &mut Vec<Attempt>,
) -> Result<Conclusion, Reason> {
    let (features, (sender, messages)) = (Features::of(&contest.problem), channel());
    tracing::debug!(?features, "race starts");
    let mut waiting = VecDeque::from(plan(contest, features));
    if let Some(deadline) = limits.deadline {
        // Under a short limit, a task must still start early enough to be of use.
        let latest = deadline.saturating_duration_since(Instant::now()) / 3;
        waiting.iter_mut().for_each(|entry| entry.delay = entry.delay.min(latest));
    }
    let mut race = Race { contest, limits, waiting, runners: Vec::new(), attempts, sender };
    let conclusion = race.until_decided(&messages);
    race.wind_down(&messages, conclusion.as_ref().err());
    conclusion
}

fn all_cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

impl Race<'_> {
    fn until_decided(&mut self, messages: &Receiver<Message>) -> Result<Conclusion, Reason> {
        let start = Instant::now();
        loop {
            self.limits.check()?;
            self.admit(start.elapsed());
            if self.runners.is_empty() {
                return Err(self.best_explanation());
            }
            self.share_cores();
            let slice = (start.elapsed() / 4).clamp(SHORTEST_SLICE, LONGEST_SLICE);
            let left = self
                .limits
                .deadline
                .map_or(slice, |deadline| deadline.saturating_duration_since(Instant::now()));
            let Ok((index, result)) = messages.recv_timeout(slice.min(left)) else { continue };
            self.retire(index);
            let attempt = &mut self.attempts[index];
            match result {
                Ok(conclusion) => {
                    (attempt.mode, attempt.rung, attempt.stopped) =
                        (conclusion.mode.or(attempt.mode), conclusion.rung, None);
                    return Ok(conclusion);
                }
                Err(Failure { reason, found_model }) => {
                    tracing::debug!(engine = attempt.engine.name(), mode = attempt.mode, %reason, "stopped");
                    attempt.stopped = Some(reason);
                    if found_model {
                        self.waiting.retain(|entry| entry.task == Task::Handoff);
                        self.runners.retain(|runner| {
                            runner.attempt.is_some() || runner.entry.task == Task::Handoff
                        });
                        self.runners
                            .iter()
                            .filter(|runner| runner.entry.task != Task::Handoff)
                            .for_each(|runner| runner.signal.cancel());
                    }
                }
            }
        }
    }

    fn admit(&mut self, elapsed: Duration) {
        let first =
            self.waiting.front().filter(|_| self.runners.is_empty()).map(|entry| entry.delay);
        let horizon = elapsed.max(first.unwrap_or_default());
        while let Some(&entry) = self.waiting.front().filter(|entry| entry.delay <= horizon) {
            self.waiting.pop_front();
            let signal = Arc::new(Signal::new(self.limits.deadline));
            signal.pause();
            self.runners.push(Runner { entry, signal, attempt: None });
        }
    }

    fn share_cores(&mut self) {
        self.runners
            .sort_by_cached_key(|runner| runner.signal.running_time() / runner.entry.weight);
        let jobs =
            self.contest.options.jobs.map_or_else(all_cores, usize::from).min(self.runners.len());
        self.runners[jobs..].iter().for_each(|runner| runner.signal.pause());
        for index in 0..jobs {
            self.runners[index].signal.resume();
            if self.runners[index].attempt.is_none() {
                self.runners[index].attempt = Some(
                    self.start(self.runners[index].entry.task, self.runners[index].signal.clone()),
                );
            }
        }
    }

    fn start(&mut self, task: Task, signal: Arc<Signal>) -> usize {
        let (index, backend) = (self.attempts.len(), task.backend(self.contest));
        let solver = backend.iter().flatten().map(|backend| backend.solver()).next();
        self.attempts.push(task.attempt(solver, Reason::Cancelled));
        let (contest, sender) = (self.contest.clone(), self.sender.clone());
        let work = move || {
            let result = catch_unwind(AssertUnwindSafe(|| task.run(&contest, backend?, &signal)));
            // Letting go first spares the solver a copy of its terms.
            drop(contest);
            let _ = sender.send((
                index,
                result.unwrap_or_else(|_| {
                    Err(Reason::Internal("an engine panicked".to_owned()).into())
                }),
            ));
        };
        if let Err(error) =
            std::thread::Builder::new().name(task.engine().name().to_owned()).spawn(work)
        {
            let _ = self.sender.send((
                index,
                Err(Reason::Internal(format!("cannot start a thread: {error}")).into()),
            ));
        }
        index
    }

    fn retire(&mut self, index: usize) {
        for runner in self.runners.extract_if(.., |runner| runner.attempt == Some(index)) {
            self.attempts[index].time = runner.signal.running_time();
        }
    }

    /// Of the reasons why the engines stopped, the one that the user can do most about.
    fn best_explanation(&self) -> Reason {
        let rank = |reason: &&Reason| match reason {
            Reason::Timeout | Reason::MemoryOut => 0,
            Reason::Internal(_) => 1,
            Reason::Backend(_) => 2,
            Reason::NoBackend(_) => 3,
            Reason::Cancelled => 5,
            _ => 4,
        };
        let reasons = self.attempts.iter().filter_map(|attempt| attempt.stopped.as_ref());
        let no_engine = || {
            self.contest
                .foreign
                .as_ref()
                .map_or("no engine was chosen".to_owned(), |foreign| foreign.cause.clone())
        };
        reasons.min_by_key(rank).cloned().unwrap_or_else(|| Reason::Incomplete(no_engine()))
    }

    fn wind_down(&mut self, messages: &Receiver<Message>, reason: Option<&Reason>) {
        for runner in &self.runners {
            runner.signal.cancel();
            if let Some(index) = runner.attempt {
                self.attempts[index].time = runner.signal.running_time();
                self.attempts[index].stopped = Some(reason.cloned().unwrap_or(Reason::Cancelled));
            }
        }
        // An `unknown` should say what is missing, even if time ran out before it was needed.
        let unstarted = self.waiting.iter().chain(
            self.runners
                .iter()
                .filter(|runner| runner.attempt.is_none())
                .map(|runner| &runner.entry),
        );
        for task in unstarted.map(|entry| entry.task).filter(|_| reason.is_some()) {
            if let Err(missing @ Reason::NoBackend(_)) = task.backend(self.contest) {
                self.attempts.push(task.attempt(None, missing));
            }
        }
        let give_up = Instant::now() + WIND_DOWN;
        while self
            .runners
            .iter()
            .filter_map(|runner| runner.attempt)
            .any(|index| self.attempts[index].backend.is_some())
            && let Ok((index, _)) =
                messages.recv_timeout(give_up.saturating_duration_since(Instant::now()))
        {
            self.retire(index);
        }
    }
}
