//! Reports as an SVG picture: the errors found over each input, and each operation's share.

use super::describe::{assumption, down, up};
use crate::plot::{Axis, BLUE, GUTTER, LINE, MARGIN, Picture, RED};
use fpria::bound::Report;

const PANEL: [f64; 2] = [320.0, 170.0];
const COLUMNS: usize = 2;

pub fn draw(reports: &[(String, Report)], shows_ulps: bool) -> String {
    let mut picture = Picture::default();
    reports.iter().for_each(|(name, report)| picture.report(name, report, shows_ulps));
    picture.finish(COLUMNS as f64 * (PANEL[0] + GUTTER + MARGIN) + 2.0 * MARGIN)
}

impl Picture {
    fn report(&mut self, name: &str, report: &Report, shows_ulps: bool) {
        self.title(name);
        let (upper, lower, measure, unit) = match shows_ulps {
            true => (report.ulps, &report.lower_ulps, "error in ulps", " ulps"),
            false => (report.upper, &report.lower, "absolute error", ""),
        };
        let found = lower.as_ref().map_or(0.0, |lower| lower.0);
        let bound = upper.map_or("There is no bound".to_owned(), |upper| {
            format!("Red: the bound, {}{unit}", up(upper))
        });
        self.line(
            "",
            &format!(
                "{bound}. Blue: the errors found over each input, up to {}{unit}.",
                down(found)
            ),
        );
        report
            .function_ulps
            .iter()
            .for_each(|&it| self.line("", &format!("The bound assumes that {}.", assumption(it))));
        report.notes.iter().for_each(|note| self.line("", &note.to_string()));
        let heights = Axis::of_errors(upper, found);
        for row in report.profiles.chunks(COLUMNS) {
            for (column, profile) in row.iter().enumerate() {
                let corner = self.corner(column, PANEL);
                self.bars(
                    corner,
                    if shows_ulps { &profile.ulps } else { &profile.errors },
                    upper,
                    &heights,
                );
                self.axes(
                    corner,
                    PANEL,
                    [(&Axis::linear(profile.range), &profile.name), (&heights, measure)],
                );
            }
            self.top += PANEL[1] + 3.5 * LINE;
        }
        if !report.shares.is_empty() {
            self.line("", "Each operation's share of the bound:");
        }
        for share in report.shares.iter().take(10) {
            self.top += LINE;
            self.bar([MARGIN, self.top - 11.0], [PANEL[0] * share.fraction, 13.0], BLUE);
            let label =
                format!("{:.0}% at {}: {}", share.fraction * 100.0, share.position, share.text);
            self.text([MARGIN + PANEL[0] * report.shares[0].fraction + 8.0, self.top], "", &label);
        }
    }

    fn bars(&mut self, [left, top]: [f64; 2], errors: &[f64], upper: Option<f64>, heights: &Axis) {
        let ([width, height], slice) = (PANEL, PANEL[0] / errors.len() as f64);
        self.panel([left, top], PANEL, heights);
        for (place, &error) in errors.iter().enumerate() {
            let size = height * heights.share(error);
            self.bar([left + place as f64 * slice, top + height - size], [slice + 0.1, size], BLUE);
        }
        if let Some(upper) = upper {
            self.bar([left, top + height * (1.0 - heights.share(upper)) - 1.0], [width, 2.0], RED);
        }
    }
}
