//! A trace as an SVG picture: each signal over time, beside the limits that the query has for it.

use super::short;
use crate::plot::{Axis, BLUE, LINE, MARGIN, Picture, RED};
use fpria::{RoundingMode, Trace, Value};
use num_traits::ToPrimitive;

const PANEL: [f64; 2] = [720.0, 130.0];

/// A longer trace shares a column among several steps, and shows their least and greatest value.
const COLUMNS: u64 = 720;

const MAX_SIGNALS: usize = 32;

struct Signal {
    name: String,
    is_input: bool,
    /// The column, and the least and the greatest finite value in it.
    columns: Vec<(u64, [f64; 2])>,
    /// The first step at which it is NaN or infinite, and that value.
    escape: Option<(u64, String)>,
    last: (u64, Value),
}

pub fn draw(trace: &Trace) -> String {
    // The query's own step only matters if it has inputs.
    let (length, mut signals) = (trace.length(), Vec::<Signal>::new());
    let (per_column, mut is_cut) = (length.div_ceil(COLUMNS), false);
    for (number, step) in (0..).zip(trace.steps()) {
        let states = step.state.into_iter().chain(step.watched).map(|it| (it, false));
        for ((name, value), is_input) in states.chain(step.inputs.into_iter().map(|it| (it, true)))
        {
            let Some(height) = number_of(&value) else { continue };
            let known = signals.iter().position(|it| it.name == name && it.is_input == is_input);
            if known.is_none() && signals.len() == MAX_SIGNALS {
                is_cut = true;
                continue;
            }
            let place = known.unwrap_or_else(|| {
                let last = (number, value.clone());
                signals.push(Signal {
                    name: name.to_owned(),
                    is_input,
                    columns: Vec::new(),
                    escape: None,
                    last,
                });
                signals.len() - 1
            });
            signals[place].record(number, number / per_column, height, value);
        }
    }
    let limits = |signal: &Signal| {
        let own = trace.limits().iter().filter(|it| it.signal == signal.name && !signal.is_input);
        Vec::from_iter(own.map(|it| &it.value))
    };
    signals.sort_by_key(|it| (limits(it).is_empty(), it.is_input));
    let end = signals.iter().map(|it| it.last.0).max().unwrap_or(0);
    let mut picture = Picture::default();
    picture.title(&format!("The claim fails at step {end}"));
    picture.line(
        "",
        "Blue: each signal over time. Red: the constants that the query compares it with.",
    );
    if is_cut {
        picture.line("", &format!("Only {MAX_SIGNALS} of the signals are drawn."));
    }
    let time = Axis::of_counts(end.max(1));
    signals.iter().for_each(|it| it.draw(&mut picture, &time, per_column, &limits(it)));
    picture.finish(PANEL[0] + crate::plot::GUTTER + 4.0 * MARGIN)
}

impl Signal {
    fn record(&mut self, step: u64, column: u64, height: f64, value: Value) {
        match self.columns.last_mut() {
            _ if !height.is_finite() => {
                self.escape.get_or_insert_with(|| (step, short(&value)));
            }
            Some((last, [low, high])) if *last == column => {
                (*low, *high) = (low.min(height), high.max(height))
            }
            _ => self.columns.push((column, [height; 2])),
        }
        self.last = (step, value);
    }

    fn draw(&self, picture: &mut Picture, time: &Axis, per_column: u64, limits: &[&Value]) {
        let mut limits = Vec::from_iter(limits.iter().filter_map(|&it| Some((it, number_of(it)?))));
        let seen = self.columns.iter().flat_map(|it| it.1);
        let [low, high] =
            [seen.clone().reduce(f64::min), seen.reduce(f64::max)].map(|it| it.unwrap_or(0.0));
        let distance = |limit: f64| (low - limit).max(limit - high);
        let nearest = limits.iter().map(|it| distance(it.1)).fold(f64::INFINITY, f64::min);
        // A limit on the far side would leave little to see of the signal.
        limits.retain(|it| it.1.is_finite() && distance(it.1) <= nearest.max(2.0 * (high - low)));
        let heights = self.columns.iter().flat_map(|it| it.1).chain(limits.iter().map(|it| it.1));
        let heights = Axis::around(heights);
        let kind = if self.is_input { "Input " } else { "" };
        picture.top += LINE / 2.0;
        picture.line(
            r#"font-weight="bold""#,
            &format!("{kind}{} ends at {}", self.name, short(&self.last.1)),
        );
        let [left, top] = picture.corner(0, PANEL);
        let at = |step: u64, height: f64| {
            [
                left + PANEL[0] * time.share(step as f64),
                top + PANEL[1] * (1.0 - heights.share(height)),
            ]
        };
        picture.panel([left, top], PANEL, &heights);
        for (limit, height) in limits {
            let level = at(0, height)[1];
            picture.bar([left, level - 1.0], [PANEL[0], 2.0], RED);
            picture.text(
                [left + PANEL[0] + 6.0, level + 4.0],
                &format!(r#"fill="{RED}" font-size="11""#),
                &short(limit),
            );
        }
        let points = self
            .columns
            .iter()
            .flat_map(|(column, ends)| ends.map(|it| at(column * per_column, it)));
        picture.curve(points, BLUE);
        if let Some((step, text)) = &self.escape {
            let place = at(*step, 0.0)[0];
            picture.bar([place - 1.0, top], [2.0, PANEL[1]], RED);
            picture.text(
                [place, top - 4.0],
                &format!(r#"fill="{RED}" text-anchor="end""#),
                &format!("{text} at step {step}"),
            );
        }
        picture.axes([left, top], PANEL, [(time, "step"), (&heights, "")]);
        picture.top += PANEL[1] + 3.0 * LINE;
    }
}

/// Where a value is drawn, if it can be. A bit-vector has no sign.
fn number_of(value: &Value) -> Option<f64> {
    match value {
        Value::Bool(truth) => Some(u8::from(*truth).into()),
        Value::Float(float) => Some(float.to_f64(RoundingMode::NearestEven)),
        other => other.to_rational()?.to_f64(),
    }
}
