//! Parts as items: flattened, centred, and counted where they repeat.

use std::collections::HashMap;
use std::rc::Rc;

use super::contour::{Contour, DEFAULT_TOLERANCE, Fault, ROUNDING};
use super::flatten::Side;
use super::nest::{Outline, Part, describe};
use super::segment::Segment;
use super::sketch::Notes;
use crate::formats::Error;
use crate::geometry::{Bounds, BoxTree, Point, Polygon, edges, segments_meet};
use crate::model::{
    Count, Invalid, Item, MAX_HOLES, MAX_ITEMS, MAX_LISTED_VERTICES, MAX_TOTAL_VERTICES, Shape, joined_polygon,
};

/// Coordinates keep this many digits of their outline's size. The rest is the noise of transforms.
const DIGITS: f64 = 12.0;
/// A hole's tolerance is at most this share of its own size, so that a small one keeps its shape.
const COARSEST_HOLE: f64 = 0.05;

/// An item as it was drawn, in its own coordinates: its outline, then its holes.
#[derive(Clone, Debug)]
pub(crate) struct Curves(pub(super) Vec<Vec<Segment>>);

/// A part about its own centre.
struct Figure {
    name: Option<Rc<str>>,
    shape: Shape,
    holes: Vec<Polygon>,
    /// The boxes of all its holes as drawn, those that the item lacks too.
    drawn_holes: Vec<Bounds>,
    /// The middles of its curves among straight lines. A small fillet leaves no trace in a polygon, but is exported.
    bends: Vec<Point>,
    size: f64,
    origin: Point,
}

pub(super) fn items(
    outlines: &[Outline],
    parts: &[Part],
    tolerance: Option<f64>,
    notes: &mut Notes,
) -> Result<(Vec<Item>, Vec<Curves>), Error> {
    if parts.len() > MAX_ITEMS {
        let problem = format!("the drawing has {} parts, and the limit is {MAX_ITEMS}", parts.len());
        return Err(Error::new(problem, "keep fewer, or name the layers of the parts with `layer` (--layer)"));
    }
    let mut kinds: Vec<(Figure, &Part, usize)> = Vec::new();
    let (mut listed, mut total) = (0, 0);
    for part in parts {
        let figure = Figure::new(outlines, part, tolerance, notes)?;
        let vertices: usize =
            figure.holes.iter().chain(&figure.shape.polygon()).map(|ring| ring.vertices().len()).sum();
        match kinds.iter_mut().find(|(kind, ..)| kind.is_like(&figure)) {
            Some((.., count)) => *count += 1,
            None => {
                listed += vertices;
                kinds.push((figure, part, 1));
            }
        }
        total += vertices;
        check_listed(listed)?;
        if total > MAX_TOTAL_VERTICES {
            return Err(too_many_vertices("the parts and their copies", MAX_TOTAL_VERTICES));
        }
    }
    let mut namesakes: HashMap<Rc<str>, (usize, usize)> = HashMap::new();
    kinds
        .iter()
        .flat_map(|(figure, ..)| &figure.name)
        .for_each(|name| namesakes.entry(name.clone()).or_default().0 += 1);
    let mut build = |(figure, part, count): (Figure, &Part, usize)| {
        let name = figure.name.map_or(String::new(), |name| {
            let (sharing, seen) = namesakes.get_mut(&name).expect("every name was counted");
            *seen += 1;
            if *sharing == 1 { name.to_string() } else { format!("{name} {seen}") }
        });
        let item = Item::new(figure.shape, Count::Limited(count))
            .and_then(|item| item.with_holes(figure.holes)?.with_name(&name))
            .map_err(|invalid| notes.error(outlines[part.outline].place, invalid.problem, invalid.remedy))?;
        let rings = [&part.outline].into_iter().chain(&part.holes);
        Ok((item, Curves(rings.map(|&index| outlines[index].contour.moved(-figure.origin)).collect())))
    };
    kinds.into_iter().map(&mut build).collect()
}

pub(super) fn check_listed(vertices: usize) -> Result<(), Error> {
    if vertices > MAX_LISTED_VERTICES { Err(too_many_vertices("the outlines", MAX_LISTED_VERTICES)) } else { Ok(()) }
}

fn too_many_vertices(what: &str, limit: usize) -> Error {
    let remedy = "raise `tolerance` (--tolerance), simplify the outlines, or keep fewer";
    Error::new(format!("{what} have more vertices than the limit of {limit}"), remedy)
}

impl Figure {
    fn new(outlines: &[Outline], part: &Part, tolerance: Option<f64>, notes: &mut Notes) -> Result<Figure, Error> {
        let outline = &outlines[part.outline];
        let round = Rounder::new(&outline.contour);
        let (origin, shape) = match outline.contour.circle(Side::Outside, tolerance) {
            Some((centre, radius)) => (centre, Shape::Circle(round.number(radius))),
            None => {
                let near_centre = outline.contour.bounds.centre();
                let ring = outline.polygon(near_centre, Side::Outside, tolerance, notes)?;
                let centre = ring.bounds().centre();
                let shape = match rectangle(&ring) {
                    Some(sides) => Ok(Shape::Rectangle(round.number(sides.x), round.number(sides.y))),
                    None => round.polygon(&ring, centre).map(Shape::Polygon),
                };
                (near_centre + centre, shape.map_err(|fault| notes.error(outline.place, fault.problem, fault.remedy))?)
            }
        };
        let drawn: Vec<&Outline> = part.holes.iter().map(|&hole| &outlines[hole]).collect();
        let moved = |bounds: Bounds| Bounds { min: bounds.min - origin, max: bounds.max - origin };
        let rings = [outline].into_iter().chain(drawn.iter().copied()).map(|ring| &ring.contour.segments);
        let segments = rings.filter(|segments| segments.iter().any(Segment::is_straight)).flatten();
        Ok(Figure {
            bends: segments.filter(|segment| !segment.is_straight()).map(|curve| curve.middle() - origin).collect(),
            name: outline.scope.name.clone(),
            drawn_holes: drawn.iter().map(|hole| moved(hole.contour.bounds)).collect(),
            holes: holes(
                drawn,
                &shape,
                origin,
                tolerance.unwrap_or(DEFAULT_TOLERANCE * outline.contour.size()),
                notes,
            )?,
            shape,
            size: outline.contour.size(),
            origin,
        })
    }

    /// Whether the two differ only by the rounding of the file's numbers.
    fn is_like(&self, other: &Figure) -> bool {
        let slack = ROUNDING * self.size;
        if (self.size - other.size).abs() > self.size / 100.0 || self.name != other.name {
            return false;
        }
        let is_near = |a: &Point, b: &Point| a.distance(*b) <= slack;
        let is_same_ring = |a: &Polygon, b: &Polygon| {
            let (a, b) = (a.vertices(), b.vertices());
            a.len() == b.len()
                && (b.iter().position(|start| is_near(&a[0], start)))
                    .is_some_and(|start| a.iter().zip(b.iter().cycle().skip(start)).all(|(a, b)| is_near(a, b)))
        };
        let is_same_shape = match (&self.shape, &other.shape) {
            (Shape::Circle(a), Shape::Circle(b)) => (a - b).abs() <= slack,
            (&Shape::Rectangle(a, b), &Shape::Rectangle(c, d)) => is_near(&Point::new(a, b), &Point::new(c, d)),
            (Shape::Polygon(a), Shape::Polygon(b)) => is_same_ring(a, b),
            _ => false,
        };
        let is_same_box = |a: &Bounds, b: &Bounds| a.min.distance(b.min) + a.max.distance(b.max) <= self.size / 1000.0;
        is_same_shape
            && have_partners(&self.holes, &other.holes, is_same_ring)
            && have_partners(&self.drawn_holes, &other.drawn_holes, is_same_box)
            && have_partners(&self.bends, &other.bends, is_near)
    }
}

/// Whether two lists hold the same things in any order. They are tried in the same order first.
fn have_partners<T>(these: &[T], those: &[T], is_same: impl Fn(&T, &T) -> bool) -> bool {
    let has_partner = |(index, this)| those[index..].iter().chain(&those[..index]).any(|that| is_same(this, that));
    these.len() == those.len() && these.iter().enumerate().all(has_partner)
}

/// The holes that an item can have. Any other is filled in, which loses room but no layout's feasibility.
fn holes(
    mut drawn: Vec<&Outline>,
    shape: &Shape,
    origin: Point,
    tolerance: f64,
    notes: &mut Notes,
) -> Result<Vec<Polygon>, Error> {
    if drawn.len() > MAX_HOLES {
        drawn.sort_by(|a, b| b.contour.area.total_cmp(&a.contour.area));
        let remark = format!("filled in: the smaller holes of a part with more than {MAX_HOLES}");
        drawn.drain(MAX_HOLES..).for_each(|hole| notes.note(&remark, hole.place, ""));
    }
    let (mut rings, mut vertices) = (Vec::new(), 0);
    for hole in drawn {
        let ring = match hole.contour.polygon(
            origin,
            Side::Inside,
            Some(tolerance.min(COARSEST_HOLE * hole.contour.size())),
        ) {
            Err(fault @ Fault::TooManyVertices) => return Err(describe(fault, hole.place, notes)),
            ring => ring.ok().and_then(|ring| Rounder::new(&hole.contour).polygon(&ring, Point::ORIGIN).ok()),
        };
        vertices += ring.as_ref().map_or(0, |ring| ring.vertices().len());
        check_listed(vertices)?;
        match ring {
            Some(ring) => rings.push((ring, hole.place)),
            None => notes.note("filled in: holes that cross themselves", hole.place, ""),
        }
    }
    if rings.is_empty() {
        return Ok(Vec::new());
    }
    // The outline is ring 0, so a hole gives way to it and to the holes before it.
    let outline = shape.polygon();
    let all = outline.iter().map(|ring| (0, ring)).chain((1..).zip(rings.iter().map(|(ring, _)| ring)));
    let sides: Vec<_> = all.flat_map(|(index, ring)| edges(ring.vertices()).map(move |side| (index, side))).collect();
    let tree = BoxTree::new(sides.iter().map(|&(_, (a, b))| Bounds::of([a, b])));
    let mut is_kept = vec![true; rings.len() + 1];
    for &(index, (a, b)) in sides.iter().filter(|(index, _)| *index > 0) {
        let meets =
            |other: usize| sides[other].0 < index && is_kept[sides[other].0] && segments_meet((a, b), sides[other].1);
        let leaves_circle = matches!(shape, &Shape::Circle(radius) if a.length() >= radius);
        is_kept[index] = is_kept[index] && !leaves_circle && !tree.any(&Bounds::of([a, b]), meets);
    }
    let mut kept = Vec::new();
    for ((ring, place), is_kept) in rings.into_iter().zip(&is_kept[1..]) {
        if *is_kept && outline.as_ref().is_none_or(|outline| outline.contains(ring.vertices()[0])) {
            kept.push(ring);
        } else {
            notes.note("filled in: holes that touch their part's outline or another hole", place, "");
        }
    }
    Ok(kept)
}

/// The sides of a polygon that fills its box, but for rounding.
pub(super) fn rectangle(ring: &Polygon) -> Option<Point> {
    let bounds = ring.bounds();
    let noise = bounds.size().length() / libm::exp10(DIGITS - 1.0);
    let is_filled = |corner: &Point| ring.vertices().iter().any(|vertex| vertex.distance(*corner) <= noise);
    (ring.vertices().len() == 4 && bounds.corners().iter().all(is_filled)).then(|| bounds.size())
}

/// Rounds to [`DIGITS`] of an outline's size.
pub(super) struct Rounder {
    steps_in_one: f64,
}

impl Rounder {
    pub fn new(contour: &Contour) -> Rounder {
        Rounder { steps_in_one: libm::exp10(DIGITS - libm::log10(contour.size()).ceil()) }
    }

    pub fn number(&self, number: f64) -> f64 {
        (number * self.steps_in_one).round() / self.steps_in_one + 0.0
    }

    /// Moved so that `origin` is at (0, 0).
    pub fn polygon(&self, ring: &Polygon, origin: Point) -> Result<Polygon, Invalid> {
        let vertex = |&vertex: &Point| <[f64; 2]>::from(vertex - origin).map(|number| self.number(number));
        joined_polygon(&ring.vertices().iter().map(vertex).collect::<Vec<_>>())
    }
}
