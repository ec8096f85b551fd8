//! Races the engines on one simplified problem after another. The hand-off works on the formulas as
//! they were given, so it goes on from each race to the next.

mod attempts;
mod backends;
mod circuits;
mod contest;
mod features;
mod halt;
mod kept;
mod plan;
mod schedule;
mod task;

pub use contest::Contest;
pub use halt::Halt;
pub use kept::Kept;

use crate::conclusion::Conclusion;
use crate::limits::Limits;
use crate::{Engine, Options, Reason, Report};
use attempts::Attempts;
use features::Features;
use fpria_ast::{Model, Problem, Term, Terms};
use fpria_engine::Hints;
use fpria_range::Analysis;
use schedule::Schedule;
use std::sync::Arc;
use std::time::{Duration, Instant};
use task::{Subject, Task, Yield};

pub struct Race<'a> {
    options: &'a Options,
    limits: &'a Limits,
    schedule: Schedule<'a>,
    preparation: Duration,
    seed: u64,
}

impl<'a> Race<'a> {
    pub fn new(
        terms: &Arc<Terms>,
        formulas: &[Term],
        options: &'a Options,
        limits: &'a Limits,
        kept: &'a mut Kept,
    ) -> Self {
        kept.checks += 1;
        let mut schedule = Schedule::new(options, limits, kept);
        // Alone, it starts even if it must refuse, to say why.
        if options.engines == [Engine::Handoff]
            || (options.engines.contains(&Engine::Handoff)
                && crate::handoff::ensure_plain_reals(terms, formulas).is_ok())
        {
            schedule.enter(plan::HAND_OFF, Subject::Formulas(terms.clone(), formulas.into()));
        }
        Self { options, limits, schedule, preparation: Duration::ZERO, seed: options.seed }
    }

    /// Fails once the check is out of time or memory, or `end` has passed.
    pub fn ensure_time(&self, end: Option<Instant>) -> Result<(), Halt> {
        self.limits.check().map_err(Halt::Limit)?;
        if end.is_some_and(|end| Instant::now() >= end) { Err(Halt::OverBudget) } else { Ok(()) }
    }

    /// Runs a stage that comes before the engines, and that gives `None` if it is told to stop.
    pub fn prepare<T>(
        &mut self,
        stage: impl FnOnce(&dyn Fn() -> bool) -> Option<T>,
    ) -> Result<T, Halt> {
        let start = Instant::now();
        self.ensure_time(None)?;
        let result = stage(&|| self.limits.check().is_err());
        self.preparation += start.elapsed();
        result.ok_or_else(|| Halt::Limit(self.limits.check().err().unwrap_or(Reason::MemoryOut)))
    }

    /// Starts the hand-off sooner, because the formulas have more than the engines are best at.
    pub fn hasten_hand_off(&mut self) {
        self.schedule.promote(plan::EARLY_HAND_OFF);
    }

    /// Has later contests search with other dice.
    pub fn reseed(&mut self) {
        self.seed = self.seed.wrapping_add(1);
    }

    pub fn contest(&mut self, problem: Arc<Problem>) -> Arc<Contest> {
        let is_needed =
            self.options.engines.iter().any(|it| !matches!(it, Engine::Interval | Engine::Handoff));
        let analysis = Analysis::of(&problem, &|| !is_needed || self.limits.check().is_err());
        Arc::new(Contest {
            features: Features::of(&problem),
            problem,
            analysis,
            hints: Hints::default(),
            seed: self.seed,
            check: self.schedule.kept.checks,
            exact: self.schedule.kept.exact(self.limits.memory),
        })
    }

    /// A model of the contest's problem, or `None` if it has none. The engines have until `end`.
    pub fn run(
        &mut self,
        contest: &Arc<Contest>,
        end: Option<Instant>,
    ) -> Result<Option<Model>, Halt> {
        tracing::debug!(features = ?contest.features, "race starts");
        for (task, time) in plan::first_looks(contest, self.options, self.schedule.kept) {
            if let Some(Yield::Finding(finding)) = self.schedule.run_here(task, contest, time) {
                return Ok(finding.model);
            }
        }
        self.schedule.promote(plan::hand_off(contest.features));
        for entry in plan::plan(contest.features, self.options) {
            self.schedule.enter(entry, Subject::Contest(contest.clone()));
        }
        let outcome = self.schedule.run(end, |task| task != Task::Handoff);
        self.schedule.clear(|task| task != Task::Handoff);
        match outcome? {
            Yield::Finding(finding) => Ok(finding.model),
            Yield::Conclusion(conclusion) => Err(Halt::HandedOff(conclusion)),
        }
    }

    /// Leaves the check to the hand-off, now that our own engines have stopped for `reason`.
    pub fn await_hand_off(
        &mut self,
        reason: Reason,
        end: Option<Instant>,
    ) -> Result<Conclusion, Reason> {
        match self.schedule.run(end, |_| true) {
            Ok(Yield::Conclusion(conclusion)) => Ok(conclusion),
            Err(Halt::Limit(limit)) => Err(limit),
            Err(Halt::OverBudget) => Err(Reason::Timeout),
            _ => Err(attempts::most_telling(
                [reason].into_iter().chain(self.attempts().hand_off_failure()),
            )),
        }
    }

    fn attempts(&self) -> &Attempts {
        &self.schedule.attempts
    }

    /// Stops every task. `reason` is why there is no answer, if there is none.
    pub fn finish(mut self, reason: Option<&Reason>) -> Report {
        self.schedule.wind_down(reason);
        if reason == Some(&Reason::MemoryOut) {
            self.schedule.kept.release();
        }
        let attempts = std::mem::take(&mut self.schedule.attempts).into_report(reason);
        Report { attempts, simplify_time: self.preparation, ..Report::default() }
    }
}
