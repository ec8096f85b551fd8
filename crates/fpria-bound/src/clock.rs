//! One program's time limit and its caller's wish to stop, which every stage consults.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

/// How long past the budget a step may take to finish.
const GRACE: Duration = Duration::from_millis(100);

/// The watcher hears from us this often, whatever the stage.
const BEAT: Duration = Duration::from_millis(100);

pub struct Clock<'a> {
    pub budget: Duration,
    /// How long the first bound may take, until there is one.
    patience: Cell<Duration>,
    start: Instant,
    watch: RefCell<&'a mut dyn FnMut(f64, f64) -> bool>,
    /// The bounds that the watcher was told last, and when.
    told: Cell<(f64, f64, Duration)>,
    is_interrupted: Cell<bool>,
}

impl<'a> Clock<'a> {
    pub fn start(budget: Duration, watch: &'a mut dyn FnMut(f64, f64) -> bool) -> Self {
        Self {
            budget,
            patience: Cell::new(Duration::ZERO),
            start: Instant::now(),
            watch: RefCell::new(watch),
            told: Cell::new((0.0, f64::INFINITY, Duration::ZERO)),
            is_interrupted: Cell::new(false),
        }
    }

    /// Lets the work under way go on past the budget, until so long after the start.
    pub fn allow(&self, patience: Duration) {
        self.patience.set(patience);
    }

    /// Gives the watcher the error's bounds, unless it has asked to stop.
    pub fn tell(&self, lower: f64, upper: f64) {
        if !self.is_interrupted() {
            self.is_interrupted.set(!self.watch.borrow_mut()(lower, upper));
            self.told.set((lower, upper, self.start.elapsed()));
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.get()
    }

    /// Preparation that only makes bounds tighter must end, to leave time for finding them.
    pub fn is_pressing(&self) -> bool {
        self.has_passed(self.budget.saturating_add(GRACE) / 2)
    }

    /// No new round may begin.
    pub fn is_spent(&self) -> bool {
        self.has_passed(self.budget)
    }

    /// Whatever is under way must be dropped.
    pub fn is_overdue(&self) -> bool {
        self.has_passed(self.budget.saturating_add(GRACE).max(self.patience.get()))
    }

    /// What to say where the work was dropped before there was any bound.
    pub fn excuse(&self) -> &'static str {
        if self.is_interrupted() {
            "interrupted here, before there was any bound"
        } else {
            "the time ran out here, before there was any bound; raise the timeout"
        }
    }

    fn has_passed(&self, limit: Duration) -> bool {
        let (elapsed, (lower, upper, told_at)) = (self.start.elapsed(), self.told.get());
        if elapsed >= told_at + BEAT {
            self.tell(lower, upper);
        }
        self.is_interrupted() || elapsed >= limit
    }
}
