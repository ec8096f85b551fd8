//! A grid of line charts with one legend, on axes that may be logarithmic.

use anyhow::Result;
use plotters::prelude::*;
use std::path::Path;

/// Colours that stay distinct for people with colour blindness (Okabe and Ito).
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 0, 0),
    RGBColor(130, 130, 130),
    RGBColor(86, 180, 233),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(204, 121, 167),
    RGBColor(213, 94, 0),
];
const FONT: &str = "sans-serif";

pub struct Panel {
    pub title: String,
    /// The points of each solver, in the order of the legend.
    pub lines: Vec<Vec<(f64, f64)>>,
}

pub struct Chart<'a> {
    pub legend: Vec<&'a str>,
    pub columns: usize,
    pub x_label: &'a str,
    pub y_label: &'a str,
    /// The vertical axis always is.
    pub is_x_logarithmic: bool,
    /// Draws each solver's markers smaller than the last one's, so that equal points all show.
    pub nests_markers: bool,
    pub panels: Vec<Panel>,
}

impl Chart<'_> {
    /// A built-in solver has the same colour in every chart.
    fn colour(&self, index: usize) -> RGBColor {
        COLOURS.get(crate::bench::solvers::rank(self.legend[index])).copied().unwrap_or_else(|| {
            let (red, green, blue) = Palette99::pick(index).rgb();
            RGBColor(red, green, blue)
        })
    }

    /// Writes `name.svg` into `folder`, and returns the Markdown that shows it.
    pub fn save(&self, folder: &Path, name: &str, description: &str) -> Result<String> {
        let (path, rows) =
            (folder.join(format!("{name}.svg")), self.panels.len().div_ceil(self.columns));
        let canvas = SVGBackend::new(&path, (1000, 320 * rows as u32)).into_drawing_area();
        canvas.fill(&WHITE)?;
        let (grid, key) = canvas.split_horizontally(850);
        for (index, name) in self.legend.iter().enumerate() {
            let y = 50 + 22 * index as i32;
            key.draw(&PathElement::new([(8, y), (32, y)], self.colour(index).stroke_width(3)))?;
            key.draw(&Text::new(*name, (40, y - 6), (FONT, 16)))?;
        }
        let place = |&(x, y): &(f64, f64)| {
            (if self.is_x_logarithmic { x.log10() } else { x }, y.max(1e-30).log10())
        };
        let all = || self.panels.iter().flat_map(|panel| panel.lines.iter().flatten()).map(place);
        let span = |part: fn((f64, f64)) -> f64| {
            let (low, high) = (
                all().map(part).reduce(f64::min).unwrap_or(0.0),
                all().map(part).reduce(f64::max).unwrap_or(0.0),
            );
            low.floor()..high.ceil().max(low.floor() + 1.0)
        };
        let power = |exponent: &f64| match exponent.round() as i32 {
            _ if exponent.fract().abs() > 1e-6 => String::new(),
            small @ -3..=3 => 10_f64.powi(small).to_string(),
            large => format!("1e{large}"),
        };
        let x_text = |x: &f64| if self.is_x_logarithmic { power(x) } else { format!("{x:.0}") };
        for (panel, area) in self.panels.iter().zip(grid.split_evenly((rows, self.columns))) {
            let mut chart = ChartBuilder::on(&area)
                .caption(&panel.title, (FONT, 19))
                .margin(14)
                .x_label_area_size(40)
                .y_label_area_size(58)
                .build_cartesian_2d(span(|point| point.0), span(|point| point.1))?;
            chart
                .configure_mesh()
                .max_light_lines(0)
                .x_labels(6)
                .y_labels(8)
                .label_style((FONT, 15))
                .x_desc(self.x_label)
                .y_desc(self.y_label)
                .x_label_formatter(&x_text)
                .y_label_formatter(&power)
                .draw()?;
            for (index, line) in panel.lines.iter().enumerate() {
                let colour = self.colour(index);
                let later_lines =
                    if self.nests_markers { panel.lines.len() - 1 - index } else { 0 };
                let marker = if line.len() < 20 { 3 + 2 * later_lines as u32 } else { 0 };
                chart
                    .draw_series(LineSeries::new(line.iter().map(place), colour.stroke_width(2)))?;
                chart.draw_series(
                    line.iter()
                        .filter(|_| marker > 0)
                        .map(|point| Circle::new(place(point), marker, colour.filled())),
                )?;
            }
        }
        canvas.present()?;
        Ok(format!("![{description}](plots/{name}.svg)\n"))
    }
}
