//! The frame that every chart shares: axes, marks, a legend and one pen for each solver.

use std::error::Error;
use std::ops::Range;

use plotters::prelude::*;

use super::scale::{Axis, Scale};
use super::{MOST_LETTERS, text_width};
use crate::report::shortened;

const WIDTH: u32 = 820;
const FONT: (&str, u32) = ("sans-serif", 16);
/// The size at which plotters writes `FONT`, and the height of a line of the legend, in pixels.
const TEXT: f64 = 13.0;
const LINE: u32 = 20;
/// Labels that need more room than this make the chart wider, not its plot narrower.
const USUAL_LABELS: u32 = 240;

/// Okabe and Ito's colours, which stay apart for colour-blind readers, without their pale yellow.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(90, 90, 90),
];

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub colour: RGBColor,
    /// The length of a dash, or 0 for a solid line.
    pub dash: u32,
}

impl Pen {
    pub const INK: Pen = Pen { colour: BLACK, dash: 0 };

    /// The pen of solver number `index`. Dashes tell apart those that share a colour.
    pub fn of(index: usize) -> Pen {
        Pen { colour: COLOURS[index % COLOURS.len()], dash: [0, 9, 3][index / COLOURS.len() % 3] }
    }

    pub fn hex(self) -> String {
        format!("#{:02X}{:02X}{:02X}", self.colour.0, self.colour.1, self.colour.2)
    }
}

pub(super) type Points = Vec<(f64, f64)>;

/// The percentage of sorted values that are at most x, for x over a range. Infinite values are never reached.
pub(super) fn staircase(sorted: &[f64], range: Range<f64>) -> Points {
    // Finer steps than these would not show.
    const MOST_STEPS: usize = 500;
    let share = |x: f64| 100.0 * sorted.partition_point(|&value| value <= x) as f64 / sorted.len() as f64;
    let finite = &sorted[..sorted.partition_point(|value| value.is_finite())];
    let corners = finite.chunks(sorted.len().div_ceil(MOST_STEPS).max(1)).map(|chunk| chunk[chunk.len() - 1]);
    let mut points = vec![(range.start, share(range.start))];
    for x in corners.chain([range.end]) {
        points.extend([(x, points[points.len() - 1].1), (x, share(x))]);
    }
    points
}

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Line,
    /// A filled polygon of this opacity.
    Area(f64),
    Dots,
    Diamonds,
    Rings,
}

#[derive(Default)]
pub(super) struct Plot {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<(Mark, Pen, Points)>,
    pub legend: Vec<(Mark, Pen, String)>,
    /// Lines of text below the legend.
    pub notes: Vec<String>,
    /// The height of the plotting area, if not the usual one.
    pub height: Option<u32>,
}

type Canvas<'a> = DrawingArea<SVGBackend<'a>, plotters::coord::Shift>;

impl Plot {
    pub fn add(&mut self, mark: Mark, pen: Pen, points: Points) {
        self.marks.push((mark, pen, points));
    }

    pub fn svg(&self) -> String {
        stacked(std::slice::from_ref(self))
    }

    fn scales(&self) -> (Scale, Scale) {
        let points = || self.marks.iter().flat_map(|(.., points)| points);
        (self.x.scale(points().map(|point| point.0)), self.y.scale(points().map(|point| point.1)))
    }

    /// The room that the vertical axis needs.
    fn left(&self) -> u32 {
        widest(self.scales().1.ticks.iter().map(|(_, label)| label)) + if self.y.label.is_empty() { 16 } else { 44 }
    }

    fn legend_entry_width(&self) -> u32 {
        widest(self.legend.iter().map(|(.., label)| label)) + 72
    }

    fn width(&self) -> u32 {
        let title = text_width(&shortened(&self.title, MOST_LETTERS), 1.25 * TEXT) as u32;
        let notes = self.notes.iter().map(|note| text_width(note, TEXT) as u32);
        let text = notes.fold(title.max(self.legend_entry_width()), u32::max);
        (WIDTH + self.left().saturating_sub(USUAL_LABELS)).max(text + 40)
    }

    fn legend_columns(&self) -> u32 {
        (self.width() - 40) / self.legend_entry_width()
    }

    fn chart_height(&self) -> u32 {
        let rows = if self.y.categories.is_empty() { 360 } else { 34 * self.y.categories.len() as u32 + 20 };
        self.height.unwrap_or(rows) + 100
    }

    fn full_height(&self) -> u32 {
        self.height_above_notes() + LINE * self.notes.len() as u32
    }

    fn height_above_notes(&self) -> u32 {
        self.chart_height() + LINE * (self.legend.len() as u32).div_ceil(self.legend_columns()) + 8
    }

    fn draw(&self, canvas: &Canvas, top: u32, left: u32) -> Result<(), Box<dyn Error>> {
        let ((x, y), entry_width) = (self.scales(), self.legend_entry_width());
        let (legend_columns, chart_height) = (self.legend_columns(), top + self.chart_height());
        let area = canvas.clone().shrink((0, top), (canvas.dim_in_pixel().0, self.chart_height()));
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(shortened(&self.title, MOST_LETTERS), (FONT.0, 20))
            .margin(12)
            .margin_right(30)
            .x_label_area_size(46)
            .y_label_area_size(left);
        let mut chart = builder.build_cartesian_2d(x, y)?;
        let (x_label, y_label) = (shortened(&self.x.label, 100), shortened(&self.y.label, 50));
        chart
            .configure_mesh()
            .bold_line_style(BLACK.mix(0.08))
            .label_style(FONT)
            .x_desc(x_label)
            .y_desc(y_label)
            .draw()?;
        for (mark, pen, points) in &self.marks {
            let places = points
                .iter()
                .map(|&(x, y)| (self.x.position(x), self.y.position(y)))
                .filter(|(x, y)| x.is_finite() && y.is_finite());
            paint(canvas, *mark, *pen, places.map(|place| chart.backend_coord(&place)).collect())?;
        }
        for (place, (mark, pen, label)) in (0..).zip(&self.legend) {
            let (x, y) = (
                (24 + place % legend_columns * entry_width) as i32,
                (chart_height + 8 + place / legend_columns * LINE) as i32,
            );
            let sample = match mark {
                Mark::Line => vec![(x, y), (x + 30, y)],
                Mark::Area(_) => vec![(x, y - 6), (x + 30, y - 6), (x + 30, y + 6), (x, y + 6)],
                _ => vec![(x + 15, y)],
            };
            paint(canvas, *mark, *pen, sample)?;
            canvas.draw(&Text::new(shortened(label, MOST_LETTERS), (x + 38, y - 6), FONT))?;
        }
        for (line, note) in (0..).zip(&self.notes) {
            canvas.draw(&Text::new(
                note.as_str(),
                (24, (top + self.height_above_notes() + line * LINE) as i32),
                FONT,
            ))?;
        }
        Ok(())
    }
}

/// Plots one above the other, with their axes in line.
pub(super) fn stacked(plots: &[Plot]) -> String {
    let mut svg = String::new();
    let mut draw = || -> Result<(), Box<dyn Error>> {
        let width = plots.iter().map(Plot::width).max().unwrap_or(WIDTH);
        let canvas =
            SVGBackend::with_string(&mut svg, (width, plots.iter().map(Plot::full_height).sum())).into_drawing_area();
        canvas.fill(&WHITE)?;
        let left = plots.iter().map(Plot::left).max().unwrap_or(0);
        plots.iter().try_fold(0, |top, plot| plot.draw(&canvas, top, left).map(|()| top + plot.full_height()))?;
        Ok(canvas.present()?)
    };
    draw().expect("drawing into memory cannot fail");
    svg
}

fn widest<'a>(texts: impl Iterator<Item = &'a String>) -> u32 {
    texts.map(|text| text_width(&shortened(text, MOST_LETTERS), TEXT) as u32).max().unwrap_or(0)
}

fn paint(canvas: &Canvas, mark: Mark, pen: Pen, mut pixels: Vec<(i32, i32)>) -> Result<(), Box<dyn Error>> {
    pixels.dedup();
    let stroke = pen.colour.stroke_width(2);
    let diamond =
        |(x, y): (i32, i32)| Polygon::new([(x - 6, y), (x, y - 6), (x + 6, y), (x, y + 6)], pen.colour.filled());
    match mark {
        Mark::Line if pen.dash > 0 => {
            canvas.draw(&plotters::element::DashedPathElement::new(pixels, pen.dash, 4, stroke))
        }
        Mark::Line => canvas.draw(&PathElement::new(pixels, stroke)),
        Mark::Area(opacity) => canvas.draw(&Polygon::new(pixels, pen.colour.mix(opacity).filled())),
        Mark::Dots => {
            pixels.into_iter().try_for_each(|pixel| canvas.draw(&Circle::new(pixel, 3, pen.colour.mix(0.7).filled())))
        }
        Mark::Rings => pixels.into_iter().try_for_each(|pixel| canvas.draw(&Circle::new(pixel, 5, stroke))),
        Mark::Diamonds => pixels.into_iter().try_for_each(|pixel| canvas.draw(&diamond(pixel))),
    }?;
    Ok(())
}
