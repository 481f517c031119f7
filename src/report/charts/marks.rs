//! Lines, areas and points within a plot's axes, each with the values that it shows on hover.

use std::collections::{BTreeMap, HashMap};

use maud::{Markup, html};

use super::pen::{Pen, Symbol};
use super::plot::{Plot, Points};
use super::scale::{Axis, Scale};
use crate::report::{listed, printable, significant};

/// In pixels: the distance between two symbols on a curve, unless many curves must take turns.
const SYMBOL_SPACING: f64 = 110.0;
const LEAST_STAGGER: f64 = 10.0;
/// Symbols in one square of this side count as one spot. Each further layer's symbol there is larger by `NESTING`.
const SPOT: f64 = 3.0;
const NESTING: f64 = 2.5;
/// Among more symbols than these, all are smaller by `SHRINKAGE`, and only large counts are written.
const CROWD: usize = 400;
const SHRINKAGE: f64 = 2.0;
const LEAST_COUNT_IN_A_CROWD: usize = 10;

type Pixel = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    /// It carries its pen's symbol, if the legend names it.
    Line,
    /// A filled polygon of this opacity.
    Area(f64),
    Dots,
    Diamonds,
    Rings,
    /// The pen's own symbol. Those that coincide are counted, and those of other layers drawn around them.
    Symbols,
}

pub(super) struct Layer {
    pub mark: Mark,
    pub pen: Pen,
    pub points: Points,
    /// For hovering: one for each point, or one for a whole line or area, or none.
    pub names: Vec<String>,
}

/// A plot with its axes laid out.
pub(super) struct Canvas<'a> {
    pub plot: &'a Plot,
    pub x: Scale,
    pub y: Scale,
}

impl Canvas<'_> {
    /// The lines and areas, which may leave the axes.
    pub fn strokes(&self) -> Markup {
        html! {
            @for layer in self.plot.marks.iter().filter(|layer| matches!(layer.mark, Mark::Line | Mark::Area(_))) {
                @let (pen, path) = (layer.pen, path(self.placed(layer).map(|(_, pixel)| pixel).collect()));
                @let name = layer.names.first().map(String::as_str).or(self.curve_label(layer));
                @let title = html! { @if let Some(name) = name { title { (printable(name)) } } };
                @if let Mark::Area(opacity) = layer.mark {
                    path class=[pen.class()] d=(path) fill=(pen.colour) fill-opacity=(opacity) { (title) }
                } @else {
                    path class=[pen.class()] d=(path) fill="none" stroke=(pen.colour) stroke-width="2" stroke-dasharray=[pen.dashes()] { (title) }
                }
            }
        }
    }

    /// All that lies on top of the lines.
    pub fn points(&self) -> Markup {
        let curves = self.plot.marks.iter().filter_map(|layer| Some((layer, self.curve_label(layer)?)));
        let (curves, mut depths): (Vec<_>, _) = (curves.collect(), HashMap::new());
        html! {
            @for (turn, (layer, label)) in curves.iter().enumerate() {
                (self.symbols_along(layer, label, turn, curves.len()))
            }
            @for layer in &self.plot.marks {
                @match layer.mark {
                    Mark::Line | Mark::Area(_) => {}
                    Mark::Symbols => (self.counted_symbols(layer, &mut depths)),
                    _ => (in_style(layer.mark, layer.pen, &html! {
                        @for (index, pixel) in self.visible(layer) {
                            (point(layer.mark, layer.pen, pixel, 0.0, Some(&self.hover(layer, &[index]))))
                        }
                    })),
                }
            }
        }
    }

    /// How many points the user's ranges cut off.
    pub fn points_outside(&self) -> usize {
        let layers = self.plot.marks.iter().filter(|layer| !matches!(layer.mark, Mark::Line | Mark::Area(_)));
        layers.map(|layer| self.placed(layer).count() - self.visible(layer).count()).sum()
    }

    /// The points that have a place, by their indices.
    fn placed(&self, layer: &Layer) -> impl Iterator<Item = (usize, Pixel)> {
        let pixel = |&(x, y): &(f64, f64)| self.x.pixel(x).zip(self.y.pixel(y));
        layer.points.iter().enumerate().filter_map(move |(index, point)| Some((index, pixel(point)?)))
    }

    fn visible(&self, layer: &Layer) -> impl Iterator<Item = (usize, Pixel)> {
        self.placed(layer).filter(|&(_, (x, y))| self.x.holds(x) && self.y.holds(y))
    }

    fn curve_label(&self, layer: &Layer) -> Option<&str> {
        let entry = self.plot.legend.iter().find(|(mark, pen, _)| (*mark, *pen) == (Mark::Line, layer.pen));
        entry.filter(|_| layer.mark == Mark::Line).map(|(.., label)| label.as_str())
    }

    /// The curves take turns along the axis, so that where several coincide, the symbols of each still show.
    fn symbols_along(&self, layer: &Layer, label: &str, turn: usize, curves: usize) -> Markup {
        let placed: Vec<(usize, Pixel)> = self.placed(layer).filter(|_| layer.pen.symbol.is_some()).collect();
        let length = self.x.pixels.1 - self.x.pixels.0;
        let count = (length / SYMBOL_SPACING.max(LEAST_STAGGER * curves as f64)).round().max(1.0);
        let symbol = |number: usize| {
            let x = self.x.pixels.0 + length * (number as f64 + (turn as f64 + 0.5) / curves as f64) / count;
            let ends = placed.windows(2).find(|ends| (ends[0].1.0..ends[1].1.0).contains(&x))?;
            let ((first, from), (second, to)) = (ends[0], ends[1]);
            let y = from.1 + (to.1 - from.1) * (x - from.0) / (to.0 - from.0);
            let hover = format!("{label}\n{}", self.values(&[layer.points[first], layer.points[second]]));
            self.y.holds(y).then(|| point(Mark::Line, layer.pen, (x, y), 0.0, Some(&hover)))
        };
        in_style(Mark::Line, layer.pen, &html! { @for symbol in (0..count as usize).filter_map(symbol) { (symbol) } })
    }

    /// `depths` has how many layers have a symbol on each spot.
    fn counted_symbols(&self, layer: &Layer, depths: &mut HashMap<(i64, i64), u32>) -> Markup {
        let mut spots: BTreeMap<(i64, i64), (Pixel, Vec<usize>)> = BTreeMap::new();
        for (index, (x, y)) in self.visible(layer) {
            spots.entry(((x / SPOT) as i64, (y / SPOT) as i64)).or_insert(((x, y), Vec::new())).1.push(index);
        }
        let layers = self.plot.marks.iter().filter(|layer| layer.mark == Mark::Symbols);
        let is_crowded = layers.map(|layer| layer.points.len()).sum::<usize>() > CROWD;
        let least_count = if is_crowded { LEAST_COUNT_IN_A_CROWD } else { 2 };
        let draw = |(spot, ((x, y), members)): ((i64, i64), (Pixel, Vec<usize>))| {
            let depth = f64::from(*depths.entry(spot).and_modify(|depth| *depth += 1).or_default());
            let growth = if is_crowded { -SHRINKAGE } else { NESTING * depth };
            html! {
                (point(Mark::Symbols, layer.pen, (x, y), growth, Some(&self.hover(layer, &members))))
                @if members.len() >= least_count {
                    text x=((x + 7.0 + growth).round()) y=((y - 4.0 - 10.0 * depth).round()) font-size="10" fill=(layer.pen.colour) stroke="none" { "×" (members.len()) }
                }
            }
        };
        in_style(Mark::Symbols, layer.pen, &html! { @for spot in spots.into_iter().map(draw) { (spot) } })
    }

    fn hover(&self, layer: &Layer, members: &[usize]) -> String {
        let entries = || self.plot.legend.iter().filter(|(_, pen, _)| *pen == layer.pen);
        let label = entries().find(|(mark, ..)| *mark == layer.mark).or(entries().next());
        let names: Vec<&String> = members.iter().filter_map(|&index| layer.names.get(index)).collect();
        let points: Points = members.iter().map(|&index| layer.points[index]).collect();
        let lines = [label.map_or(String::new(), |(.., label)| label.clone()), listed(&names), self.values(&points)];
        lines.into_iter().filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
    }

    /// The exact values of a point, or the ranges of several.
    fn values(&self, points: &[(f64, f64)]) -> String {
        let (across, down): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
        let line = |(axis, values): (&Axis, Vec<f64>)| {
            if !axis.categories.is_empty() {
                return axis.categories.get(values[0].round() as usize).cloned();
            }
            let [low, high] =
                [f64::min, f64::max].map(|end| significant(values.iter().copied().fold(f64::NAN, end), 7));
            let figures = if low == high { low } else { format!("{low} to {high}") };
            Some(if axis.label.is_empty() { figures } else { format!("{}: {figures}", axis.label) })
        };
        [(&self.plot.x, across), (&self.plot.y, down)].into_iter().filter_map(line).collect::<Vec<_>>().join("\n")
    }
}

/// A mark in the legend, from this point rightwards.
pub(super) fn sample(mark: Mark, pen: Pen, (x, y): Pixel, length: f64) -> Markup {
    match mark {
        Mark::Line => pen.sample((x, y), length),
        Mark::Area(opacity) => {
            html! { rect x=(x) y=(y - 6.0) width=(length) height="12" fill=(pen.colour) fill-opacity=(opacity) {} }
        }
        _ => in_style(mark, pen, &point(mark, pen, (x + length / 2.0, y), 0.0, None)),
    }
}

fn in_style(mark: Mark, pen: Pen, points: &Markup) -> Markup {
    html! {
        @if !points.0.is_empty() {
            @match mark {
                Mark::Dots => g class=[pen.class()] fill=(pen.colour) fill-opacity="0.7" { (points) },
                Mark::Diamonds => g class=[pen.class()] fill=(pen.colour) { (points) },
                Mark::Line => g class=[pen.class()] fill="white" stroke=(pen.colour) stroke-width="1.5" { (points) },
                _ => g class=[pen.class()] fill="none" stroke=(pen.colour) stroke-width="1.5" pointer-events="all" { (points) },
            }
        }
    }
}

fn point(mark: Mark, pen: Pen, pixel: Pixel, growth: f64, hover: Option<&str>) -> Markup {
    let lines = hover.map(|hover| hover.lines().map(printable).collect::<Vec<_>>().join("\n"));
    let title = html! { @if let Some(lines) = lines { title { (lines) } } };
    let (symbol, radius) = match mark {
        Mark::Dots => return html! { circle cx=(pixel.0) cy=(pixel.1) r="3" { (title) } },
        Mark::Diamonds => (Symbol::Diamond, Symbol::RADIUS + 0.5),
        Mark::Rings => (Symbol::Circle, Symbol::RADIUS + 1.0),
        _ => (pen.symbol.unwrap_or(Symbol::Circle), Symbol::RADIUS + growth),
    };
    html! { path d=(symbol.path(pixel, radius)) { (title) } }
}

/// The data of an SVG path, without the points within a level stretch.
fn path(mut pixels: Vec<Pixel>) -> String {
    pixels.dedup();
    let is_within_level = |place: usize| {
        let around = pixels.get(place.wrapping_sub(1)).zip(pixels.get(place + 1));
        let (x, y) = pixels[place];
        around.is_some_and(|(before, after)| before.1 == y && after.1 == y && (before.0 < x) == (x < after.0))
    };
    let kept = (0..pixels.len()).filter(|&place| !is_within_level(place)).map(|place| pixels[place]);
    kept.enumerate().map(|(place, (x, y))| format!("{}{x} {y}", if place == 0 { 'M' } else { ' ' })).collect()
}
