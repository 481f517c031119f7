//! Shapes prepared for the search, and copies of them with a place.

use super::simplify::{Allowance, simplified};
use crate::geometry::{Bounds, Point, Polygon, Turn, convex_hull, convex_parts_with_holes, edges};

/// Right angles without rounding, so that boxes stay exactly parallel to the axes.
pub const QUARTERS: [Turn; 4] = [
    Turn { cos: 1.0, sin: 0.0 },
    Turn { cos: 0.0, sin: 1.0 },
    Turn { cos: -1.0, sin: 0.0 },
    Turn { cos: 0.0, sin: -1.0 },
];

/// Two convex parts cost the product of their corners, so one with more than this is wrapped in a coarser ring.
const MOST_CORNERS: usize = 64;
/// The share of its area that such a ring may add.
const WRAPPING: Allowance = Allowance { area_share: 0.002, most_corners: usize::MAX };

/// One turn after another.
#[inline]
pub fn compose(first: Turn, second: Turn) -> Turn {
    let Point { x: cos, y: sin } = second.apply(Point::new(first.cos, first.sin));
    Turn { cos, sin }
}

/// A copy of a form, with its centroid at `centre`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub form: usize,
    pub centre: Point,
    pub turn: Turn,
    /// Whether it is the form's mirror image.
    pub is_mirrored: bool,
}

impl Piece {
    pub fn upright(form: usize, centre: Point) -> Piece {
        Piece { form, centre, turn: QUARTERS[0], is_mirrored: false }
    }
}

/// Which formulas serve a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Disc,
    /// A rectangle that stays parallel to the axes.
    Box,
    /// A rectangle that turns freely.
    Rectangle,
    Polygon,
}

/// A corner of a convex ring and the edge that leaves it, both seen from the ring's centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub point: Point,
    /// The edge's outward unit normal.
    pub normal: Point,
    /// The edge's distance from the centre.
    pub offset: f64,
}

impl Corner {
    #[inline]
    pub fn turned(&self, turn: Turn) -> Corner {
        Corner { point: turn.apply(self.point), normal: turn.apply(self.normal), offset: self.offset }
    }
}

/// A disc, which has no corners, or a convex ring.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// From the form's centroid to the middle of the part's bounding box, which is the part's centre.
    pub arm: Point,
    /// The distances from the centre to the farthest and the nearest point of the rim.
    pub radius: f64,
    pub inner: f64,
    pub half: Point,
    pub corners: Vec<Corner>,
}

impl Part {
    fn new(ring: &[Point]) -> Part {
        let ring = if ring.len() > MOST_CORNERS { simplified(ring, WRAPPING) } else { ring.to_vec() };
        let bounds = Bounds::of(ring.iter().copied());
        let arm = bounds.centre();
        let corner = |(from, to): (Point, Point)| {
            let normal = (to - from).right().unit();
            Corner { point: from - arm, normal, offset: normal.dot(from - arm) }
        };
        let corners: Vec<Corner> = edges(&ring).filter(|(from, to)| from != to).map(corner).collect();
        let radius = corners.iter().map(|corner| corner.point.length()).fold(0.0, f64::max);
        let inner = corners.iter().map(|corner| corner.offset).fold(radius, f64::min).max(0.0);
        Part { arm, radius, inner, half: bounds.size() / 2.0, corners }
    }
}

/// A shape about its centroid, in the search's units.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub kind: Kind,
    pub parts: Vec<Part>,
    /// Empty for a disc.
    pub outline: Vec<Point>,
    /// Anticlockwise, like the outline.
    pub holes: Vec<Vec<Point>>,
    pub area: f64,
    /// The distance to the farthest point.
    pub radius: f64,
    pub bounds: Bounds,
}

impl Form {
    pub fn disc(radius: f64) -> Form {
        let part =
            Part { arm: Point::ORIGIN, radius, inner: radius, half: Point::new(radius, radius), corners: Vec::new() };
        let bounds = Bounds::of([Point::ORIGIN]).grown(radius);
        Form {
            kind: Kind::Disc,
            parts: vec![part],
            outline: Vec::new(),
            holes: Vec::new(),
            area: std::f64::consts::PI * radius * radius,
            radius,
            bounds,
        }
    }

    /// `is_upright` says that it stays parallel to the axes.
    pub fn rectangle(size: Point, is_upright: bool) -> Form {
        let half = size / 2.0;
        let outline = Bounds { min: -half, max: half }.corners().to_vec();
        let kind = if is_upright { Kind::Box } else { Kind::Rectangle };
        Form::of_parts(kind, vec![Part::new(&outline)], outline, size.x * size.y)
    }

    /// The polygon about `centroid`, with lengths in `unit`s.
    pub fn polygon(polygon: &Polygon, holes: &[Polygon], centroid: Point, unit: f64) -> Form {
        let scaled = |ring: &[Point]| ring.iter().map(|&point| (point - centroid) / unit).collect::<Vec<_>>();
        let parts = convex_parts_with_holes(polygon, holes).into_iter().map(|part| Part::new(&scaled(part.vertices())));
        // Scaling can flatten a sliver.
        let parts = parts.filter(|part| part.corners.len() >= 3).collect();
        let form = Form::of_parts(Kind::Polygon, parts, scaled(polygon.vertices()), polygon.area() / (unit * unit));
        Form { holes: holes.iter().map(|hole| scaled(hole.vertices())).collect(), ..form }
    }

    fn of_parts(kind: Kind, parts: Vec<Part>, outline: Vec<Point>, area: f64) -> Form {
        let corners = parts.iter().flat_map(|part| part.corners.iter().map(|corner| part.arm + corner.point));
        let bounds = Bounds::of(outline.iter().copied()).union(Bounds::of(corners.clone()));
        let radius = corners.map(Point::length).fold(0.0, f64::max);
        Form { kind, parts, outline, holes: Vec::new(), area, radius, bounds }
    }

    /// The bounding box after a turn.
    pub fn bounds_at(&self, turn: Turn) -> Bounds {
        if self.kind == Kind::Disc {
            self.bounds
        } else if QUARTERS.contains(&turn) {
            Bounds::of([turn.apply(self.bounds.min), turn.apply(self.bounds.max)])
        } else {
            let corners = self.parts.iter().flat_map(|part| part.corners.iter().map(|corner| part.arm + corner.point));
            Bounds::of(corners.map(|corner| turn.apply(corner)))
        }
    }

    /// The turns that lay an edge of its convex hull along the x axis. One of them gives it its least height.
    pub fn resting_turns(&self) -> Vec<Turn> {
        let ring =
            if self.outline.len() > MOST_CORNERS { simplified(&self.outline, WRAPPING) } else { self.outline.clone() };
        let along = |(from, to): (Point, Point)| (to - from).unit();
        edges(&convex_hull(ring)).map(along).map(|along| Turn { cos: along.x, sin: -along.y }).collect()
    }
}
