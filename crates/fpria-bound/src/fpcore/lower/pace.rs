//! Estimates, as a loop is unrolled, whether the rest of it will fit.

/// Parts of the room for a program. A loop that keeps its pace is judged once it has taken the first,
/// and any other at the second, since its counter may double or its turns get cheaper.
const EARLY: f64 = 0.002;
const LATE: f64 = 0.03;

/// A steady loop that seems to need this many times the room is not unrolled to the limit.
const FAR_TOO_LONG: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Outlook {
    Fits,
    TooLong,
    Hopeless,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub turn: usize,
    /// What part of the room is taken.
    pub fullness: f64,
    /// How far the loop is from its end, in any unit, or NaN.
    pub gap: f64,
}

pub struct Pace {
    start: f64,
    last: Mark,
    /// What a turn added to the fullness and took from the gap, up to the last mark.
    rates: [f64; 2],
    /// Whether the rest has been tried as one node.
    pub was_shortened: bool,
}

impl Pace {
    pub fn new(first: Mark) -> Self {
        Self { start: first.fullness, last: first, rates: [f64::NAN; 2], was_shortened: false }
    }

    /// To be asked whenever the turns have doubled. It goes by those since the last time.
    pub fn outlook(&mut self, now: Mark) -> Outlook {
        let last = std::mem::replace(&mut self.last, now);
        let turns = (now.turn - last.turn) as f64;
        let [cost, speed] = [now.fullness - last.fullness, last.gap - now.gap].map(|it| it / turns);
        let [old_cost, old_speed] = std::mem::replace(&mut self.rates, [cost, speed]);
        let is_steady = cost >= 0.9 * old_cost && (speed / old_speed - 1.0).abs() < 0.01;
        let turns_left = Some(now.gap / speed).filter(|&it| it >= 0.0).unwrap_or(f64::INFINITY);
        let (spent, all) = (now.fullness - self.start, now.fullness + cost * turns_left);
        if all > FAR_TOO_LONG && spent > LATE && is_steady {
            Outlook::Hopeless
        } else if all > 1.0 && spent > if is_steady { EARLY } else { LATE } {
            Outlook::TooLong
        } else {
            Outlook::Fits
        }
    }
}
