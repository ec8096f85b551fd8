//! What the SVG pictures share: text, panels and their axes.

mod axis;

pub use axis::Axis;

use crate::describe::plain;

/// The room for the scale to the left of a panel.
pub const GUTTER: f64 = 68.0;
pub const MARGIN: f64 = 24.0;
pub const LINE: f64 = 18.0;
pub const BLUE: &str = "#3b6fb6";
pub const RED: &str = "#c0392b";
const INK: &str = "#333333";

#[derive(Default)]
pub struct Picture {
    elements: Vec<String>,
    /// Where the next row starts.
    pub top: f64,
}

impl Picture {
    pub fn finish(self, width: f64) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"12\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n</svg>\n",
            self.top + MARGIN,
            self.elements.join("\n")
        )
    }

    pub fn text(&mut self, [x, y]: [f64; 2], style: &str, text: &str) {
        let text = plain(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#));
    }

    pub fn bar(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], colour: &str) {
        self.elements.push(format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#));
    }

    pub fn line(&mut self, style: &str, text: &str) {
        self.top += LINE;
        self.text([MARGIN, self.top], style, text);
    }

    pub fn title(&mut self, text: &str) {
        self.top += LINE;
        self.line(r#"font-size="16" font-weight="bold""#, text);
    }

    pub fn curve(&mut self, points: impl Iterator<Item = [f64; 2]>, colour: &str) {
        let points = Vec::from_iter(points.map(|[x, y]| format!("{x:.1},{y:.1}"))).join(" ");
        self.elements.push(format!(r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="1.5" stroke-linejoin="round" stroke-linecap="round"/>"#));
    }

    /// Where a panel in this column of the next row starts.
    pub fn corner(&self, column: usize, [width, _]: [f64; 2]) -> [f64; 2] {
        [MARGIN + GUTTER + column as f64 * (width + GUTTER + MARGIN), self.top + LINE]
    }

    /// A panel's ground, with a line at each tick of its heights.
    pub fn panel(&mut self, [left, top]: [f64; 2], [width, height]: [f64; 2], heights: &Axis) {
        self.bar([left, top], [width, height], "#f2f2f2");
        for (share, _) in heights.ticks() {
            self.bar([left, top + height * (1.0 - share) - 0.5], [width, 1.0], "#d9d9d9");
        }
    }

    /// The axis below a panel and the one to its left, each with its title.
    pub fn axes(
        &mut self,
        [left, top]: [f64; 2],
        [width, height]: [f64; 2],
        [across, upward]: [(&Axis, &str); 2],
    ) {
        let bottom = top + height;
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
