//! Pausing and cancelling an engine from another thread.

use crate::Reason;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const RUNNING: u8 = 0;
const PAUSED: u8 = 1;
const CANCELLED: u8 = 2;

/// Tells one engine whether to go on. Engines call [`Signal::check`] at least every millisecond or
/// so, and that is all it takes to share cores and to stop at once.
#[derive(Debug)]
pub struct Signal {
    /// Read without the lock, but only changed under it.
    state: AtomicU8,
    clock: Mutex<Clock>,
    changed: Condvar,
    deadline: Option<Instant>,
}

#[derive(Debug)]
struct Clock {
    banked: Duration,
    running_since: Option<Instant>,
}

impl Default for Signal {
    fn default() -> Self {
        Self::new(None)
    }
}

impl Signal {
    /// A signal that lets its engine run, until `deadline` if there is one.
    pub fn new(deadline: Option<Instant>) -> Self {
        let clock = Clock { banked: Duration::ZERO, running_since: Some(Instant::now()) };
        Self {
            state: AtomicU8::new(RUNNING),
            clock: Mutex::new(clock),
            changed: Condvar::new(),
            deadline,
        }
    }

    /// Waits while the engine is paused, and fails once it must stop.
    pub fn check(&self) -> Result<(), Reason> {
        if self.is_paused() {
            drop(self.changed.wait_while(self.lock(), |_| self.is_paused()));
        }
        self.status()
    }

    /// Like [`Signal::check`], but never waits.
    pub fn status(&self) -> Result<(), Reason> {
        if self.state.load(Ordering::Relaxed) == CANCELLED {
            Err(Reason::Cancelled)
        } else if self.remaining().is_some_and(|time| time.is_zero()) {
            Err(Reason::Timeout)
        } else {
            Ok(())
        }
    }

    /// Whether [`Signal::check`] would wait.
    pub fn is_paused(&self) -> bool {
        self.state.load(Ordering::Relaxed) == PAUSED
    }

    /// The wall time until the deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// How long the engine has been allowed to run. Budgets use this, so that pauses cost nothing.
    pub fn running_time(&self) -> Duration {
        let clock = self.lock();
        clock.banked + clock.running_since.map_or(Duration::ZERO, |since| since.elapsed())
    }

    /// Makes the engine wait at its next check.
    pub fn pause(&self) {
        self.enter(PAUSED);
    }

    /// Lets a paused engine go on.
    pub fn resume(&self) {
        self.enter(RUNNING);
    }

    /// Stops the engine for good.
    pub fn cancel(&self) {
        self.enter(CANCELLED);
    }

    fn enter(&self, state: u8) {
        let mut clock = self.lock();
        if ![state, CANCELLED].contains(&self.state.load(Ordering::Relaxed)) {
            let stretch =
                clock.running_since.take().map_or(Duration::ZERO, |since| since.elapsed());
            clock.banked += stretch;
            clock.running_since = (state == RUNNING).then(Instant::now);
            self.state.store(state, Ordering::Relaxed);
            self.changed.notify_all();
        }
    }

    fn lock(&self) -> MutexGuard<'_, Clock> {
        self.clock.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
