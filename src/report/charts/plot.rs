//! The frame that every chart shares: a title, axes, a legend and notes.

use std::ops::Range;

use maud::{Markup, html};

use super::MOST_LETTERS;
use super::format::Format;
pub(super) use super::marks::Mark;
use super::marks::{Canvas, Layer, sample};
pub(super) use super::pen::Pen;
use super::scale::{Axis, Scale};
use super::text::{LINE, MARGIN, Paragraph, SIZE, text_width, widest, wrapped};
use crate::report::{counted, shortened};

/// In pixels: the usual height between the axes, that of one category, and the least that a format may leave.
const HEIGHT: f64 = 300.0;
const CATEGORY: f64 = 28.0;
const LEAST_HEIGHT: f64 = 60.0;
/// Long labels make a chart wider, once they would leave less than this between the axes.
const LEAST_WIDTH: f64 = 200.0;
const LEAST_USUAL_WIDTH: f64 = 380.0;
/// The room to the right of the axes, and the length of a sample in the legend.
const RIGHT: f64 = 22.0;
const SAMPLE: f64 = 38.0;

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

#[derive(Default)]
pub(super) struct Plot {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Layer>,
    pub legend: Vec<(Mark, Pen, String)>,
    /// Sentences below the legend.
    pub notes: Vec<String>,
    /// The height between the axes, if not the usual one.
    pub height: Option<u32>,
    pub format: Format,
}

impl Plot {
    pub fn add(&mut self, mark: Mark, pen: Pen, points: Points) {
        self.add_named(mark, pen, points, Vec::new());
    }

    /// The names show on hover: one for each point, or one for a whole line or area.
    pub fn add_named(&mut self, mark: Mark, pen: Pen, points: Points, names: Vec<String>) {
        self.marks.push(Layer { mark, pen, points, names });
    }

    pub fn svg(&self) -> String {
        stacked(std::slice::from_ref(self))
    }

    fn x_scale(&self, pixels: (f64, f64)) -> Scale {
        let values = self.marks.iter().flat_map(|layer| &layer.points).map(|point| point.0);
        self.x.scale(values, self.format.x_range, pixels)
    }

    fn y_scale(&self, pixels: (f64, f64)) -> Scale {
        let values = self.marks.iter().flat_map(|layer| &layer.points).map(|point| point.1);
        self.y.scale(values, self.format.y_range, pixels)
    }

    fn usual_height(&self) -> f64 {
        let rows = if self.y.categories.is_empty() {
            HEIGHT
        } else {
            CATEGORY * self.y.categories.len() as f64 + LEAST_HEIGHT
        };
        self.height.map_or(rows, f64::from)
    }

    fn y_label(&self, height: f64) -> Vec<String> {
        wrapped(&shortened(&self.y.label, MOST_LETTERS), SIZE, height + LINE)
    }

    /// The room that a vertical axis of this height needs.
    fn left(&self, height: f64) -> f64 {
        let ticks = widest(self.y_scale((height, 0.0)).ticks.iter().map(|(_, label)| label));
        MARGIN + LINE * self.y_label(height).len() as f64 + ticks + 8.0
    }

    fn legend_entry_width(&self) -> f64 {
        SAMPLE + widest(self.legend.iter().map(|(.., label)| label)) + 2.0 * MARGIN
    }

    /// The drawing, with so much room to the left of its axes and between them, and its whole height.
    fn draw(&self, width: f64, left: f64, height: f64) -> (Markup, f64) {
        let (title, right) = (Paragraph::title(&self.title, width), width - RIGHT);
        let top = MARGIN + title.height() + 6.0;
        let bottom = top + height;
        let canvas = Canvas { plot: self, x: self.x_scale((left, right)), y: self.y_scale((bottom, top)) };
        let x_label = wrapped(&shortened(&self.x.label, MOST_LETTERS), SIZE, right - left + 2.0 * MARGIN);
        let legend_top = bottom + LINE * (1 + x_label.len()) as f64 + 8.0;
        let (legend, legend_height) = self.draw_legend(width, legend_top);
        let outside = Some(canvas.points_outside()).filter(|&points| points > 0);
        let outside = outside.map(|points| format!("Outside these axes: {}.", counted(points, "point")));
        let notes = Paragraph::notes(&self.notes.iter().cloned().chain(outside).collect::<Vec<_>>(), width);
        let drawing = html! {
            (title.draw(MARGIN))
            (self.draw_axes(&canvas.x, &canvas.y))
            g text-anchor="middle" {
                @for (line, text) in x_label.iter().enumerate() {
                    text x=(left.midpoint(right)) y=(bottom + LINE * (line + 2) as f64 - 2.0) { (text) }
                }
                @for (line, text) in self.y_label(height).iter().enumerate() {
                    text transform="rotate(-90)" x=(-top.midpoint(bottom)) y=(MARGIN + 10.0 + LINE * line as f64) { (text) }
                }
            }
            @if self.format.x_range.or(self.format.y_range).is_some() {
                // An inner `svg` clips without an id, which would have to be unique on the page.
                @let [x, y, across, down] = [left, top - 1.0, right - left, height + 2.0];
                svg x=(x) y=(y) width=(across) height=(down) viewBox=(format!("{x} {y} {across} {down}")) { (canvas.strokes()) }
            } @else {
                (canvas.strokes())
            }
            (canvas.points())
            (legend)
            (notes.draw(legend_top + legend_height))
        };
        (drawing, legend_top + legend_height + notes.height() + 6.0)
    }

    /// Between the axes, so that the names of the rows do not overlap.
    fn least_height(&self) -> f64 {
        (SIZE * (self.y.categories.len() + 1) as f64).max(LEAST_HEIGHT)
    }

    /// Between the axes, so that the names of the columns do not overlap.
    fn width_of_names(&self) -> f64 {
        self.x.categories.len() as f64 * (widest(&self.x.categories) + MARGIN) + RIGHT
    }

    fn draw_axes(&self, x: &Scale, y: &Scale) -> Markup {
        let ((left, right), (bottom, top)) = (x.pixels, y.pixels);
        let upright = x.ticks.iter().map(|(at, _)| format!("M{at} {top}V{bottom}"));
        let grid: String = upright.chain(y.ticks.iter().map(|(at, _)| format!("M{left} {at}H{right}"))).collect();
        let room = widest(x.ticks.iter().map(|(_, label)| label)) + text_width(" ", SIZE);
        let closest = x.ticks.windows(2).map(|pair| pair[1].0 - pair[0].0).fold(f64::INFINITY, f64::min);
        // A number that is left out can be told from its neighbours, but a name cannot.
        let step = if self.x.categories.is_empty() { (room / closest.max(1.0)).ceil().max(1.0) as usize } else { 1 };
        html! {
            path d=(grid) stroke="black" stroke-opacity="0.1" {}
            path d=(format!("M{left} {top}V{bottom}H{right}")) fill="none" stroke="black" {}
            g text-anchor="middle" {
                @for (at, label) in x.ticks.iter().step_by(step) {
                    text x=(at) y=(bottom + LINE - 2.0) { (label) }
                }
            }
            g text-anchor="end" {
                @for (place, (at, label)) in y.ticks.iter().enumerate() {
                    text class=[self.y.pens.get(place).and_then(|pen| pen.class())] x=(left - 6.0) y=((at + 4.0).round()) { (label) }
                }
            }
        }
    }

    fn draw_legend(&self, width: f64, top: f64) -> (Markup, f64) {
        let (column, mut row, mut x) = (self.legend_entry_width(), 0.0, MARGIN);
        let mut place = |label: &String| {
            // Columns are easier to read, but in print the room is worth more.
            let own = if self.format.width.is_some() { SAMPLE + widest([label]) + MARGIN } else { column };
            if x > MARGIN && x + own > width + MARGIN / 2.0 {
                (row, x) = (row + 1.0, MARGIN);
            }
            x += own;
            (x - own, top + 8.0 + LINE * row)
        };
        let legend = html! {
            @for (mark, pen, label) in &self.legend {
                @let (x, y) = place(label);
                g class=[pen.class()] {
                    (sample(*mark, *pen, (x, y), SAMPLE))
                    text x=(x + SAMPLE + 6.0) y=(y + 4.0) { (shortened(label, MOST_LETTERS)) }
                }
            }
        };
        (legend, if self.legend.is_empty() { 0.0 } else { LINE * (row + 1.0) })
    }
}

/// Plots one above the other, with their axes in line. The first gives the size of the whole.
pub(super) fn stacked(plots: &[Plot]) -> String {
    let format = plots[0].format;
    let draw = |stretch: f64| {
        let height = |plot: &Plot| (stretch * plot.usual_height()).floor().max(plot.least_height());
        let left = plots.iter().map(|plot| plot.left(height(plot))).fold(0.0, f64::max);
        let between = if format.width.is_some() { LEAST_WIDTH } else { LEAST_USUAL_WIDTH };
        let between = plots.iter().map(Plot::width_of_names).fold(between, f64::max);
        let width = format.pixels_across(plots.iter().map(Plot::legend_entry_width).fold(left + between, f64::max));
        let mut bottom = 0.0;
        let drawing = html! {
            @for (drawing, height) in plots.iter().map(|plot| plot.draw(width, left, height(plot))) {
                @let top = { bottom += height; bottom - height };
                g transform=[(top > 0.0).then(|| format!("translate(0 {top})"))] { (drawing) }
            }
        };
        (drawing, width, bottom)
    };
    let (mut drawing, mut width, mut height) = draw(1.0);
    if let Some(wanted) = format.pixels_down(width) {
        (drawing, width, height) = draw(1.0 + (wanted - height) / plots.iter().map(Plot::usual_height).sum::<f64>());
    }
    format.svg(width, height, &drawing)
}
