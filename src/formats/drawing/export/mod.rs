//! A layout at true size, for a cutter or a CAD program. An item that came from a drawing keeps its curves.

mod dxf;
mod svg;

use std::f64::consts::PI;

pub(crate) use dxf::{DXF, dxf};
pub(crate) use svg::{is_true_size_svg, svg};

use super::Curves;
use super::affine::Affine;
use super::flatten::{Side, flatten};
use super::segment::{Arc, Course, Segment, extent};
use crate::geometry::{Bounds, Point, Polygon, edges};
use crate::model::{Instance, Item, Placement, Shape, Wall};

/// Ellipses and splines are written as chords within this share of their outline's size.
const CHORD_TOLERANCE: f64 = 1e-5;
/// An arc whose axes differ by less than this share is circular.
const CIRCULAR: f64 = 1e-9;

/// A feasible layout, as what there is to draw.
pub(crate) struct Plan<'a> {
    instance: &'a Instance,
    wall: Vec<Segment>,
    forbidden: Vec<Vec<Segment>>,
    /// The index of each placed item, with its outline and then its holes.
    pieces: Vec<(usize, Vec<Vec<Segment>>)>,
}

impl<'a> Plan<'a> {
    /// `value` is the verifier's. `curves` has one entry for each item, or none.
    pub fn new(instance: &'a Instance, curves: &[Curves], layout: &[Placement], value: f64, centre: Point) -> Plan<'a> {
        let piece = |placement: &Placement| {
            let drawn = curves.get(placement.item).map(|curves| curves.0.clone());
            let mut rings = drawn.unwrap_or_else(|| rings(&instance.items()[placement.item]));
            let turn = Placement::new(0, Point::ORIGIN, placement.angle).with_mirror(placement.mirror).transform();
            let (x_axis, y_axis) = (turn(Point::new(1.0, 0.0)), turn(Point::new(0.0, 1.0)));
            let map = Affine { x_axis, y_axis, origin: placement.position() };
            rings.iter_mut().flatten().for_each(|segment| segment.transform(&map));
            (placement.item, rings)
        };
        let wall = match instance.wall_at(value) {
            Wall::Circle(radius) => vec![Segment::ellipse(centre, radius, radius)],
            wall => wall.polygon().as_ref().map(sides).unwrap_or_default(),
        };
        let forbidden = instance.container().iter().flat_map(|container| container.forbidden()).map(sides).collect();
        Plan { instance, wall, forbidden, pieces: layout.iter().map(piece).collect() }
    }

    /// The container's box. The items lie within it.
    fn bounds(&self) -> Bounds {
        Bounds::of(self.wall.iter().flat_map(Segment::landmarks))
    }

    fn name(&self, item: usize) -> String {
        self.instance.items()[item].name().map_or_else(|| format!("item {item}"), str::to_owned)
    }
}

fn sides(polygon: &Polygon) -> Vec<Segment> {
    edges(polygon.vertices()).map(|(from, to)| Segment::line(from, to)).collect()
}

fn rings(item: &Item) -> Vec<Vec<Segment>> {
    let outline = match item.shape() {
        &Shape::Circle(radius) => vec![Segment::ellipse(Point::ORIGIN, radius, radius)],
        shape => shape.polygon().as_ref().map(sides).unwrap_or_default(),
    };
    [outline].into_iter().chain(item.holes().iter().map(sides)).collect()
}

/// A closed curve in the terms that every cutter knows.
enum Ring {
    Circle(Point, f64),
    /// Each vertex, with the bulge of the arc from it to the next. No arc passes a quarter turn.
    Bulged(Vec<(Point, f64)>),
}

impl Ring {
    fn of(segments: &[Segment]) -> Ring {
        let circular = |segment: &Segment| match segment.course {
            Course::Arc(arc) if arc.semi_axes().0 >= (1.0 - CIRCULAR) * arc.semi_axes().1 => Some(arc),
            _ => None,
        };
        if let [only] = segments
            && let Some(arc) = circular(only)
        {
            return Ring::Circle(only.from - arc.start, arc.start.length());
        }
        let tolerance = CHORD_TOLERANCE * extent(segments);
        let vertices = |segment: &Segment| match circular(segment) {
            Some(arc) => quarters(segment.from, arc),
            None => {
                let points = flatten(std::slice::from_ref(segment), Side::Either, tolerance, usize::MAX);
                points.into_iter().flatten().map(|point| (point, 0.0)).collect()
            }
        };
        Ring::Bulged(segments.iter().flat_map(vertices).collect())
    }
}

/// SVG finds an arc's centre from its ends and radius, which magnifies rounding near a half turn.
fn quarters(from: Point, arc: Arc) -> Vec<(Point, f64)> {
    let count = (2.0 * arc.sweep / PI - CIRCULAR).ceil().max(1.0);
    let step = arc.sweep / count;
    let bulge = libm::tan(step / 4.0) * if arc.turns_left() { 1.0 } else { -1.0 };
    (0..count as usize).map(|index| (from + arc.chord(index as f64 * step), bulge)).collect()
}

/// Writes lengths with enough decimals for the layout's size, and with no exponent.
struct Digits(usize);

impl Digits {
    const SIGNIFICANT: f64 = 13.0;

    fn of(size: f64) -> Digits {
        Digits((Digits::SIGNIFICANT - libm::log10(size).ceil()).clamp(1.0, 60.0) as usize)
    }

    fn write(&self, number: f64) -> String {
        let text = format!("{number:.*}", self.0);
        match text.trim_end_matches('0').trim_end_matches('.') {
            "-0" => "0".to_owned(),
            short => short.to_owned(),
        }
    }
}
