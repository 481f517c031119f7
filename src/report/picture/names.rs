//! Items' names, written where each item has most room.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::INK;
use super::view::{Outline, View};
use crate::geometry::{Point, distance_to_segment, edges};
use crate::model::{Instance, Item, Placement};
use crate::report::shortened;

/// Font sizes in pixels. A name that would be smaller is left to the tooltip.
const LARGEST_FONT: f64 = 13.0;
const SMALLEST_FONT: f64 = 5.0;
/// The width of a usual letter, as a share of the font size. Letters of East Asia are square.
const LETTER_WIDTH: f64 = 0.62;
const FIRST_WIDE_LETTER: char = '\u{2e80}';
const MOST_LETTERS: usize = 24;
/// A name is written upwards where that allows a font this many times as large.
const UPWARDS_GAIN: f64 = 1.3;
/// The place for a name is sought on a grid of this many points each way.
const GRID: usize = 15;

pub(super) fn draw(instance: &Instance, layout: &[Placement], view: &View) -> Markup {
    let mut spots = BTreeMap::new();
    let names: Vec<Markup> = layout
        .iter()
        .filter_map(|placement| {
            let item = &instance.items()[placement.item];
            let text = shortened(item.name()?, MOST_LETTERS);
            let (spot, room) = *spots.entry(placement.item).or_insert_with(|| roomiest_spot(item));
            let spot = placement.transform()(spot);
            let largest = Some(LARGEST_FONT.min(1.8 * room * view.scale)).filter(|&font| font >= SMALLEST_FONT)?;
            let outlines = Outline::of_item(item, placement.transform());
            let width: f64 = text.chars().map(|letter| if letter < FIRST_WIDE_LETTER { LETTER_WIDTH } else { 1.0 }).sum();
            let [across, upwards] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)]
                .map(|along| largest.min(1.8 * reach(&outlines, spot, along) * view.scale / width));
            let (font, turn) = if upwards > UPWARDS_GAIN * across { (upwards, "rotate(-90)") } else { (across, "") };
            let at = view.pixel(spot);
            (font >= SMALLEST_FONT).then(|| html! {
                text transform=(format!("translate({} {}){turn}", at.x, at.y)) y=(format!("{:.1}", 0.33 * font)) font-size=(format!("{font:.1}")) { (text) }
            })
        })
        .collect();
    html! {
        @if !names.is_empty() {
            g text-anchor="middle" font-family="sans-serif" fill=(INK) pointer-events="none" { @for name in names { (name) } }
        }
    }
}

/// A point of the item that lies far from its outline and holes, and how far.
fn roomiest_spot(item: &Item) -> (Point, f64) {
    let outlines = Outline::of_item(item, |own| own);
    let bounds = outlines[0].bounds();
    let share = |step: usize| (step as f64 + 0.5) / GRID as f64;
    let grid = (0..GRID * GRID).map(|cell| {
        bounds.min + Point::new(bounds.size().x * share(cell % GRID), bounds.size().y * share(cell / GRID))
    });
    let room = |point: Point| {
        let (outline, holes) = (depth(&outlines[0], point), outlines[1..].iter().map(|hole| -depth(hole, point)));
        holes.fold(outline, f64::min)
    };
    // Of spots with about equal room, as along a bar, the one nearest to the middle.
    let middle = item.centroid();
    let merit = |&(point, room): &(Point, f64)| room - 0.01 * point.distance(middle);
    let spots = grid.chain([middle]).map(|point| (point, room(point))).filter(|&(_, room)| room > 0.0);
    spots.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or((middle, 0.0))
}

/// The distance to the outline: positive inside, negative outside.
fn depth(outline: &Outline, point: Point) -> f64 {
    match outline {
        Outline::Circle(centre, radius) => radius - point.distance(*centre),
        Outline::Ring(ring) => {
            let distance = edges(ring).map(|(a, b)| distance_to_segment(point, a, b)).fold(f64::INFINITY, f64::min);
            let is_inside = crossings(ring, point, Point::new(1.0, 0.0)).filter(|&at| at > 0.0).count() % 2 == 1;
            if is_inside { distance } else { -distance }
        }
    }
}

/// How far a line runs from a point inside, the shorter way, before it meets an outline.
fn reach(outlines: &[Outline], point: Point, along: Point) -> f64 {
    let to_outline = |outline: &Outline| match outline {
        Outline::Circle(centre, radius) => {
            let (ahead, aside) = (along.dot(*centre - point), along.cross(*centre - point));
            (radius * radius - aside * aside).max(0.0).sqrt() - ahead.abs()
        }
        Outline::Ring(ring) => crossings(ring, point, along).map(f64::abs).fold(f64::INFINITY, f64::min),
    };
    outlines.iter().map(to_outline).fold(f64::INFINITY, f64::min)
}

/// Where a line through a point crosses a ring, as distances along it.
fn crossings(ring: &[Point], point: Point, along: Point) -> impl Iterator<Item = f64> {
    edges(ring).filter_map(move |(a, b)| {
        let (first, second) = (along.cross(a - point), along.cross(b - point));
        ((first > 0.0) != (second > 0.0)).then(|| along.dot(a + (b - a) * (first / (first - second)) - point))
    })
}
