//! Outlines, and their SVG elements in pixels.

use maud::{Markup, html};

use crate::geometry::{Bounds, Point};
use crate::model::{Item, Shape};

/// A circle or a ring.
pub(super) enum Outline {
    Circle(Point, f64),
    Ring(Vec<Point>),
}

impl Outline {
    /// An item's outline and then its holes, moved by a map that keeps lengths.
    pub fn of_item(item: &Item, map: impl Fn(Point) -> Point) -> Vec<Outline> {
        let circle = match item.shape() {
            Shape::Circle(radius) => Some(Outline::Circle(map(Point::ORIGIN), *radius)),
            _ => None,
        };
        let outline = item.shape().polygon();
        let rings = outline.iter().chain(item.holes()).map(|ring| ring.vertices().iter().map(|&at| map(at)).collect());
        circle.into_iter().chain(rings.map(Outline::Ring)).collect()
    }

    pub fn bounds(&self) -> Bounds {
        match self {
            Outline::Circle(centre, radius) => Bounds::of([*centre]).grown(*radius),
            Outline::Ring(points) => Bounds::of(points.iter().copied()),
        }
    }
}

/// Maps the layout to pixels, so that lines and text look alike in any units.
pub(super) struct View {
    /// A point of the layout, and its pixel.
    pub anchor: (Point, Point),
    pub scale: f64,
}

impl View {
    pub fn pixel(&self, point: Point) -> Point {
        let offset = (point - self.anchor.0) * self.scale;
        let pixel = self.anchor.1 + Point::new(offset.x, -offset.y);
        Point::new((pixel.x * 100.0).round() / 100.0, (pixel.y * 100.0).round() / 100.0)
    }

    /// An outline less the holes that follow it. Without a fill it takes that of the element that uses it.
    pub fn draw(&self, outlines: &[Outline], fill: Option<&str>) -> Markup {
        match outlines {
            [Outline::Circle(centre, radius)] => {
                let centre = self.pixel(*centre);
                html! { circle cx=(centre.x) cy=(centre.y) r=(format!("{:.2}", radius * self.scale)) fill=[fill] {} }
            }
            [Outline::Ring(ring)] => html! { polygon points=(self.points(ring)) fill=[fill] {} },
            _ => {
                let path: String = outlines.iter().map(|outline| self.path(outline)).collect();
                html! { path d=(path) fill-rule="evenodd" fill=[fill] {} }
            }
        }
    }

    fn path(&self, outline: &Outline) -> String {
        match outline {
            Outline::Ring(ring) => format!("M{}Z", self.points(ring)),
            Outline::Circle(centre, radius) => {
                let (Point { x, y }, radius) = (self.pixel(*centre), (radius * self.scale * 100.0).round() / 100.0);
                let half = |width: f64| format!("a{radius},{radius} 0 1 0 {width:.2},0");
                format!("M{:.2},{y}{}{}Z", x - radius, half(2.0 * radius), half(-2.0 * radius))
            }
        }
    }

    /// A ring's points, without those too close to see.
    fn points(&self, ring: &[Point]) -> String {
        let mut pixels: Vec<Point> = ring.iter().map(|&point| self.pixel(point)).collect();
        pixels.dedup_by(|next, kept| next.distance(*kept) < 0.5);
        pixels.iter().map(|pixel| format!("{},{}", pixel.x, pixel.y)).collect::<Vec<_>>().join(" ")
    }
}
