//! Reports as an SVG picture: the errors found over each input, and each operation's share.

use super::axis::Axis;
use super::describe::{assumption, down, plain, up};
use fpria::bound::Report;

const PANEL: [f64; 2] = [320.0, 170.0];
const COLUMNS: usize = 2;
/// The room for the scale to the left of a panel.
const GUTTER: f64 = 68.0;
const MARGIN: f64 = 24.0;
const LINE: f64 = 18.0;
const BLUE: &str = "#3b6fb6";
const INK: &str = "#333333";
const RED: &str = "#c0392b";

#[derive(Default)]
struct Picture {
    elements: Vec<String>,
    /// Where the next row starts.
    top: f64,
}

pub fn draw(reports: &[(String, Report)], shows_ulps: bool) -> String {
    let mut picture = Picture::default();
    reports.iter().for_each(|(name, report)| picture.report(name, report, shows_ulps));
    let (width, height) =
        (COLUMNS as f64 * (PANEL[0] + GUTTER + MARGIN) + 2.0 * MARGIN, picture.top + MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n</svg>\n",
        picture.elements.join("\n")
    )
}

impl Picture {
    fn text(&mut self, [x, y]: [f64; 2], style: &str, text: &str) {
        let text = plain(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#));
    }

    fn bar(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], colour: &str) {
        self.elements.push(format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#));
    }

    fn line(&mut self, style: &str, text: &str) {
        self.top += LINE;
        self.text([MARGIN, self.top], style, text);
    }

    fn report(&mut self, name: &str, report: &Report, shows_ulps: bool) {
        self.top += LINE;
        self.line(r#"font-size="16" font-weight="bold""#, name);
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
                let corner = [
                    MARGIN + GUTTER + column as f64 * (PANEL[0] + GUTTER + MARGIN),
                    self.top + LINE,
                ];
                self.bars(
                    corner,
                    if shows_ulps { &profile.ulps } else { &profile.errors },
                    upper,
                    &heights,
                );
                self.axes(
                    corner,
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
        self.bar([left, top], PANEL, "#f2f2f2");
        for (share, _) in heights.ticks() {
            self.bar([left, top + height * (1.0 - share) - 0.5], [width, 1.0], "#d9d9d9");
        }
        for (place, &error) in errors.iter().enumerate() {
            let size = height * heights.share(error);
            self.bar([left + place as f64 * slice, top + height - size], [slice + 0.1, size], BLUE);
        }
        if let Some(upper) = upper {
            self.bar([left, top + height * (1.0 - heights.share(upper)) - 1.0], [width, 2.0], RED);
        }
    }

    /// The axis below a panel and the one to its left, each with its title.
    fn axes(&mut self, [left, top]: [f64; 2], [across, upward]: [(&Axis, &str); 2]) {
        let ([width, height], bottom) = (PANEL, top + PANEL[1]);
        self.bar([left, bottom], [width, 1.0], INK);
        self.bar([left - 1.0, top], [1.0, height], INK);
        for (share, label) in across.0.ticks() {
            self.bar([left + width * share - 0.5, bottom], [1.0, 5.0], INK);
            self.text(
                [left + width * share, bottom + 17.0],
                r#"text-anchor="middle" font-size="11""#,
                &label,
            );
        }
        for (share, label) in upward.0.ticks() {
            let level = bottom - height * share;
            self.bar([left - 5.0, level - 0.5], [5.0, 1.0], INK);
            self.text([left - 8.0, level + 4.0], r#"text-anchor="end" font-size="11""#, &label);
        }
        self.text([left + width / 2.0, bottom + 34.0], r#"text-anchor="middle""#, across.1);
        let ([x, y], scale) = (
            [left - GUTTER + 8.0, top + height / 2.0],
            if upward.0.is_logarithmic { ", log scale" } else { "" },
        );
        self.text(
            [x, y],
            &format!(r#"text-anchor="middle" transform="rotate(-90 {x:.1} {y:.1})""#),
            &format!("{}{scale}", upward.1),
        );
    }
}
