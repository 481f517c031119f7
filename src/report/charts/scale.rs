//! Axes: their range, ticks and labels.

use std::ops::Range;

use super::pen::Pen;
use crate::report::{shortened, significant};

/// In pixels: the least distance between ticks, across and down.
const TICK_SPACING: (f64, f64) = (60.0, 34.0);
/// A point is drawn no farther from its axis than so many lengths of it, which every viewer can handle.
const FARTHEST: f64 = 1000.0;

#[derive(Clone, Default)]
pub(super) struct Axis {
    pub label: String,
    pub is_log: bool,
    /// Names for the positions 0, 1, 2 and on, in place of numbers.
    pub categories: Vec<String>,
    /// Where the categories are solvers: their pens.
    pub pens: Vec<Pen>,
    /// Without this, the axis holds every point.
    pub range: Option<Range<f64>>,
}

impl Axis {
    pub fn new(label: impl Into<String>, is_log: bool) -> Axis {
        Axis { label: label.into(), is_log, ..Axis::default() }
    }

    pub fn of_categories(categories: Vec<String>) -> Axis {
        Axis { categories, ..Axis::default() }
    }

    /// The axis between two pixels. A range that the user `asked` for is kept exactly.
    pub fn scale(&self, values: impl Iterator<Item = f64>, asked: Option<[f64; 2]>, pixels: (f64, f64)) -> Scale {
        let asked = asked.filter(|_| self.categories.is_empty());
        let is_log = self.is_log && asked.is_none_or(|[low, _]| low > 0.0);
        let range = match asked {
            Some([low, high]) => position(low, is_log)..position(high, is_log),
            None if self.categories.is_empty() => self.range_around(values),
            None => -0.6..self.categories.len() as f64 - 0.4,
        };
        let spacing = if pixels.0 < pixels.1 { TICK_SPACING.0 } else { TICK_SPACING.1 };
        let most = ((pixels.1 - pixels.0).abs() / spacing).max(4.0);
        let ticks: Vec<(f64, String)> = if self.categories.is_empty() {
            let values = if is_log { log_ticks(&range, most) } else { even_ticks(&range, most) };
            values.into_iter().map(|value| (value, tick_label(value))).collect()
        } else {
            let named = |(place, name): (usize, &String)| (place as f64, shortened(name, super::MOST_LETTERS));
            self.categories.iter().enumerate().map(named).collect()
        };
        let scale = Scale { range, is_log, is_asked: asked.is_some(), pixels, ticks: Vec::new() };
        let ticks = ticks.into_iter().filter_map(|(value, label)| Some((scale.pixel(value)?, label))).collect();
        Scale { ticks, ..scale }
    }

    fn range_around(&self, values: impl Iterator<Item = f64>) -> Range<f64> {
        let ends = self.range.iter().flat_map(|range| [range.start, range.end]);
        let positions = ends
            .chain(values.filter(|_| self.range.is_none()))
            .map(|value| position(value, self.is_log))
            .filter(|place| place.is_finite());
        let (low, high) =
            positions.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), place| (low.min(place), high.max(place)));
        let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
        let is_flat = high - low <= 1e-7 * high.abs();
        let margin = if !is_flat {
            0.04 * (high - low)
        } else if high == 0.0 {
            1.0
        } else {
            0.05 * high.abs()
        };
        low - margin..high + margin
    }
}

/// Where a value lies on the paper. Not finite if it has no place.
fn position(value: f64, is_log: bool) -> f64 {
    if is_log { libm::log10(value) } else { value }
}

fn even_ticks(range: &Range<f64>, most: f64) -> Vec<f64> {
    let rough = (range.end - range.start) / most;
    let decade = libm::pow(10.0, libm::log10(rough).floor());
    let step =
        [1.0, 2.0, 5.0].map(|factor| factor * decade).into_iter().find(|&step| step >= rough).unwrap_or(10.0 * decade);
    // A tick at the very end must survive rounding.
    ((range.start / step - 1e-9).ceil() as i64..=(range.end / step + 1e-9).floor() as i64)
        .take(2 * most as usize)
        .map(|multiple| multiple as f64 * step)
        .collect()
}

fn log_ticks(range: &Range<f64>, most: f64) -> Vec<f64> {
    let (span, power) = (range.end - range.start, |exponent: f64| libm::pow(10.0, exponent));
    if span < 1.0 {
        return even_ticks(&(power(range.start)..power(range.end)), most);
    }
    let factors: &[f64] = if 3.0 * span < most.max(6.0) { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let decades = (range.start.floor() as i32..=range.end.ceil() as i32).step_by((span / most).ceil() as usize);
    decades
        .flat_map(|decade| factors.iter().map(move |factor| factor * power(f64::from(decade))))
        .filter(|&value| (range.start..=range.end).contains(&libm::log10(value)))
        .collect()
}

fn tick_label(value: f64) -> String {
    let unit = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|&(size, _)| value.abs() >= size && value.abs() >= 1e4 && value.abs() < 1e12);
    unit.map_or_else(|| significant(value, 10), |(size, letter)| significant(value / size, 10) + letter)
}

/// An axis on the paper.
pub(super) struct Scale {
    range: Range<f64>,
    is_log: bool,
    is_asked: bool,
    /// Of its lowest and its highest value.
    pub pixels: (f64, f64),
    /// By pixel.
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// Only a range that the user asked for lets a value lie beyond the axis.
    pub fn pixel(&self, value: f64) -> Option<f64> {
        let share = (position(value, self.is_log) - self.range.start) / (self.range.end - self.range.start);
        let beyond = if self.is_asked { FARTHEST } else { 0.0 };
        let pixel = self.pixels.0 + (self.pixels.1 - self.pixels.0) * share.clamp(-beyond, 1.0 + beyond);
        share.is_finite().then(|| (10.0 * pixel).round() / 10.0)
    }

    pub fn holds(&self, pixel: f64) -> bool {
        (self.pixels.0.min(self.pixels.1)..=self.pixels.0.max(self.pixels.1)).contains(&pixel)
    }
}
