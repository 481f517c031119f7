//! A layout as an SVG picture.

use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};

use crate::formats::OutputKind;
use crate::geometry::{Bounds, Point, Polygon};
use crate::model::{Instance, Objective, Placement, Shape, Wall};
use crate::verify::{Fault, centre_of_mass, verify};

/// The longer side of the drawing, its margin and the room for the caption, in pixels.
const SIDE: f64 = 560.0;
const MARGIN: f64 = 20.0;
const CAPTION: f64 = 44.0;
const FILLS: [&str; 8] = ["#88ccee", "#ddcc77", "#44aa99", "#cc99bb", "#99bb55", "#eeaa77", "#aabbee", "#bbddcc"];
const INK: &str = "#222222";
const ALARM: &str = "#cc3311";
/// An item is drawn once and then referred to, if it has this many corners and its copies have this many together.
const SHARED_CORNERS: usize = 16;
const SHARED_TOTAL_CORNERS: usize = 10_000;

/// Told by how `draw` begins. A picture saved again by an editor begins otherwise, and is the user's own work.
pub(crate) const PICTURE: OutputKind = OutputKind {
    name: "picture of a layout",
    is_ours: |text| {
        text.starts_with(r#"<svg xmlns="http://www.w3.org/2000/svg" width=""#)
            && text.contains(&format!(r#"fill="white"></rect><g stroke="{INK}" stroke-width=""#))
    },
};

enum Outline {
    Circle(Point, f64),
    Ring(Vec<Point>),
    /// A copy of an item that is drawn once, and its box.
    Copy(Placement, Bounds),
}

/// The items whose copies share one drawing.
fn shared_outlines<'a>(instance: &'a Instance, layout: &[Placement]) -> BTreeMap<usize, &'a Polygon> {
    let mut copies = vec![0; instance.items().len()];
    layout.iter().for_each(|placement| copies[placement.item] += 1);
    let is_shared =
        |corners: usize, copies: usize| corners >= SHARED_CORNERS && corners * copies > SHARED_TOTAL_CORNERS;
    let shared = instance.items().iter().enumerate().filter_map(|(index, item)| match item.shape() {
        Shape::Polygon(polygon) if is_shared(polygon.vertices().len(), copies[index]) => Some((index, polygon)),
        _ => None,
    });
    shared.collect()
}

/// An item's one drawing, in pixels about its anchor.
struct Stamp {
    /// Made from the points, so that the pictures on one page never give one name to two drawings.
    name: String,
    points: String,
    anchor: Point,
}

impl Stamp {
    fn new(polygon: &Polygon, scale: f64) -> Stamp {
        let anchor = polygon.centroid();
        let pixel = |corner: &Point| rounded(Point::new(corner.x - anchor.x, anchor.y - corner.y) * scale);
        let points = points(polygon.vertices().iter().map(pixel).collect());
        Stamp { name: format!("item-{:.16}", blake3::hash(points.as_bytes()).to_hex().as_str()), points, anchor }
    }
}

fn rounded(pixel: Point) -> Point {
    Point::new((pixel.x * 100.0).round() / 100.0, (pixel.y * 100.0).round() / 100.0)
}

/// A ring's `points`, without those too close to see.
fn points(mut pixels: Vec<Point>) -> String {
    pixels.dedup_by(|next, kept| next.distance(*kept) < 0.5);
    pixels.iter().map(|pixel| format!("{},{}", pixel.x, pixel.y)).collect::<Vec<_>>().join(" ")
}

impl Outline {
    fn of(instance: &Instance, placement: &Placement, is_shared: bool) -> Outline {
        match instance.items()[placement.item].shape() {
            Shape::Polygon(polygon) if is_shared => {
                Outline::Copy(*placement, Bounds::of(polygon.vertices().iter().copied().map(placement.transform())))
            }
            Shape::Circle(radius) => Outline::Circle(placement.position(), *radius),
            shape => Outline::Ring(
                shape
                    .polygon()
                    .iter()
                    .flat_map(|polygon| polygon.vertices())
                    .copied()
                    .map(placement.transform())
                    .collect(),
            ),
        }
    }

    fn bounds(&self) -> Bounds {
        match self {
            Outline::Circle(centre, radius) => Bounds::of([*centre]).grown(*radius),
            Outline::Ring(points) => Bounds::of(points.iter().copied()),
            Outline::Copy(_, bounds) => *bounds,
        }
    }
}

/// Maps the layout to pixels, so that lines and text look alike in any units.
struct View {
    top_left: Point,
    scale: f64,
    left_margin: f64,
    stamps: BTreeMap<usize, Stamp>,
}

impl View {
    fn pixel(&self, point: Point) -> Point {
        let offset = (point - self.top_left) * self.scale;
        rounded(Point::new(self.left_margin + offset.x, MARGIN - offset.y))
    }

    fn draw(&self, outline: &Outline, fill: &str) -> Markup {
        match outline {
            Outline::Circle(centre, radius) => {
                let centre = self.pixel(*centre);
                html! { circle cx=(centre.x) cy=(centre.y) r=(format!("{:.2}", radius * self.scale)) fill=(fill) {} }
            }
            Outline::Ring(ring) => {
                html! { polygon points=(points(ring.iter().map(|&point| self.pixel(point)).collect())) fill=(fill) {} }
            }
            Outline::Copy(placement, _) => {
                let stamp = &self.stamps[&placement.item];
                let at = self.pixel(placement.transform()(stamp.anchor));
                let degrees = -libm::atan2(libm::sin(placement.angle), libm::cos(placement.angle)).to_degrees();
                let transform = format!("translate({} {})rotate({degrees:.3})", at.x, at.y);
                html! { use href={ "#" (stamp.name) } transform=(transform) fill=(fill) {} }
            }
        }
    }
}

/// The container, the items, and the centre of mass where it counts. Items at fault are red.
pub(crate) fn picture(instance: &Instance, layout: &[Placement], solver: &str) -> String {
    draw(instance, layout, Some(solver))
}

/// The picture without its caption, for a page that writes its own.
pub(super) fn bare_picture(instance: &Instance, layout: &[Placement]) -> String {
    draw(instance, layout, None)
}

fn draw(instance: &Instance, layout: &[Placement], solver: Option<&str>) -> String {
    let verdict = verify(instance, layout);
    let at_fault: BTreeSet<usize> = verdict.as_ref().err().into_iter().flatten().flat_map(Fault::placements).collect();
    let drawable =
        |at: &&Placement| at.item < instance.items().len() && at.position().is_finite() && at.angle.is_finite();
    let layout = if layout.iter().all(|at| drawable(&at)) { layout } else { &[] };
    let shared = shared_outlines(instance, layout);
    let items: Vec<Outline> =
        layout.iter().map(|at| Outline::of(instance, at, shared.contains_key(&at.item))).collect();
    let balance = (instance.objective() == Objective::MinBalancedRadius && !layout.is_empty())
        .then(|| centre_of_mass(instance, layout));
    let wall = match instance.container().map(|container| container.wall()) {
        Some(Wall::Circle(radius)) => Some(Outline::Circle(Point::ORIGIN, *radius)),
        Some(wall) => wall.polygon().map(|polygon| Outline::Ring(polygon.vertices().to_vec())),
        None => verdict.as_ref().ok().map(|&radius| Outline::Circle(balance.unwrap_or(Point::ORIGIN), radius)),
    };
    let bounds = wall
        .iter()
        .chain(&items)
        .map(Outline::bounds)
        .reduce(Bounds::union)
        .unwrap_or(Bounds::of([Point::ORIGIN]).grown(1.0));
    let scale = SIDE / bounds.size().x.max(bounds.size().y);
    let (width, height) =
        (SIDE + 2.0 * MARGIN, (bounds.size().y * scale).ceil() + 2.0 * MARGIN + solver.map_or(0.0, |_| CAPTION));
    let view = View {
        top_left: Point::new(bounds.min.x, bounds.max.y),
        scale,
        left_margin: (width - bounds.size().x * scale) / 2.0,
        stamps: shared.into_iter().map(|(item, polygon)| (item, Stamp::new(polygon, scale))).collect(),
    };
    let value = match &verdict {
        Ok(value) => format!("{} {}", instance.objective().quantity(), super::significant(*value, 7)),
        Err(_) => "infeasible".to_owned(),
    };
    let captions = solver.map(|solver| {
        [instance.name().to_owned(), if solver.is_empty() { value } else { format!("{solver}: {value}") }]
    });
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox=(format!("0 0 {width} {height}")) {
            rect width=(width) height=(height) fill="white" {}
            g stroke=(INK) stroke-width=(if items.len() > 300 { "0.4" } else { "1" }) stroke-linejoin="round" {
                @if let Some(wall) = &wall { (view.draw(wall, "#f4f4f4")) }
                @for region in instance.container().iter().flat_map(|container| container.forbidden()) {
                    (view.draw(&Outline::Ring(region.vertices().to_vec()), "#555555"))
                }
                @for stamp in view.stamps.values() { defs { polygon id=(stamp.name) points=(stamp.points) {} } }
                g fill-opacity="0.8" {
                    @for (index, (outline, placement)) in items.iter().zip(layout).enumerate() {
                        (view.draw(outline, if at_fault.contains(&index) { ALARM } else { FILLS[placement.item % FILLS.len()] }))
                    }
                }
            }
            @if let Some(centre) = balance.map(|centre| view.pixel(centre)) {
                path d=(format!("M{} {}m-8 0h16m-8 -8v16", centre.x, centre.y)) stroke=(ALARM) stroke-width="2.5" { title { "centre of mass" } }
            }
            @for (line, caption) in captions.iter().flatten().enumerate() {
                text x=(width / 2.0) y=(height - CAPTION + 8.0 + 22.0 * line as f64) text-anchor="middle" font-family="sans-serif" font-size="17" fill=(INK) {
                    (super::shortened(caption, 64))
                }
            }
        }
    };
    svg.into_string() + "\n"
}
