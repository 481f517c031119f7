//! The convex wall that holds the pieces in.

use std::collections::VecDeque;

use rand::RngExt;

use super::rectangle::upright_rectangle;
use crate::geometry::{Bounds, Point, Turn, edges};
use crate::search::Generator;

/// The cosine of the sharpest turn that still counts as a curve.
const SMOOTH_TURN: f64 = 0.995;

#[derive(Clone)]
pub enum Wall {
    /// About the origin, with this radius.
    Circle(f64),
    Ring(Ring),
}

#[derive(Clone)]
pub struct Ring {
    pub corners: Vec<Point>,
    pub sides: Vec<Side>,
    /// Twice the area of the fan from the first corner up to each edge.
    fan: Vec<f64>,
}

/// One straight edge, or a curve of many whose normals lie in one octant. Seen from its chord, it is a concave
/// function, so a table finds the one edge that decides about a point.
#[derive(Clone)]
pub struct Side {
    pub outward: Point,
    /// The most that `excess` changes for each unit that a point moves.
    pub steepness: f64,
    /// How far it moves out for each unit that the wall's size grows.
    pub growth: f64,
    along: Point,
    start: f64,
    cells_per_length: f64,
    first_edges: Vec<u32>,
    edges: Vec<Edge>,
}

#[derive(Clone)]
struct Edge {
    normal: Point,
    offset: f64,
    /// Turns a distance from the edge into one across the chord, which does not jump from edge to edge.
    stretch: f64,
    /// Where the edge ends, along the chord.
    end: f64,
}

impl Side {
    fn new(chain: &[(Point, Point)]) -> Side {
        let (from, to) = (chain[0].0, chain[chain.len() - 1].1);
        let along = (to - from).unit();
        let edge = |&(from, to): &(Point, Point)| {
            let normal = (to - from).right().unit();
            Edge { normal, offset: normal.dot(from), stretch: 1.0 / normal.dot(along.right()), end: along.dot(to) }
        };
        let mut edges: Vec<Edge> = chain.iter().map(edge).collect();
        edges[chain.len() - 1].end = f64::INFINITY;
        let (start, cells) = (along.dot(from), 4 * edges.len());
        let cells_per_length = cells as f64 / from.distance(to);
        let first_edge = |cell| edges.partition_point(|edge| edge.end < start + cell as f64 / cells_per_length) as u32;
        let first_edges = (0..cells).map(first_edge).collect();
        let steepness = edges.iter().map(|edge| edge.stretch).fold(1.0, f64::max);
        Side { outward: along.right(), steepness, growth: 0.0, along, start, cells_per_length, first_edges, edges }
    }

    #[inline]
    fn edge_under(&self, point: Point) -> usize {
        if self.edges.len() == 1 {
            return 0;
        }
        let place = self.along.dot(point);
        let cell = (((place - self.start) * self.cells_per_length) as u32 as usize).min(self.first_edges.len() - 1);
        let mut edge = self.first_edges[cell] as usize;
        while self.edges[edge].end < place {
            edge += 1;
        }
        edge
    }

    /// How far a point lies beyond the side, and the gradient of that.
    #[inline]
    pub fn excess(&self, point: Point) -> (f64, Point) {
        let edge = &self.edges[self.edge_under(point)];
        ((edge.normal.dot(point) - edge.offset) * edge.stretch, edge.normal * edge.stretch)
    }

    /// How far a disc reaches beyond the side, and the gradient of that.
    #[inline]
    pub fn disc_excess(&self, centre: Point, radius: f64) -> (f64, Point) {
        let beyond = |edge: usize| self.edges[edge].normal.dot(centre) + radius - self.edges[edge].offset;
        let mut edge = 0;
        if self.edges.len() > 1 {
            edge = self.edge_under(centre + self.outward * radius);
            for _ in 0..3 {
                edge = self.edge_under(centre + self.edges[edge].normal * (radius - beyond(edge)));
            }
            while edge + 1 < self.edges.len() && beyond(edge + 1) > beyond(edge) {
                edge += 1;
            }
            while edge > 0 && beyond(edge - 1) > beyond(edge) {
                edge -= 1;
            }
            // A disc wider than the curve touches it at an end.
            for end in [0, self.edges.len() - 1] {
                edge = if beyond(end) > beyond(edge) { end } else { edge };
            }
        }
        (beyond(edge), self.edges[edge].normal)
    }
}

impl Wall {
    /// What a margin leaves of a container that is too narrow for it.
    pub const NONE: Wall = Wall::Circle(0.0);

    /// From a convex anticlockwise ring.
    pub fn ring(mut corners: Vec<Point>) -> Wall {
        corners.dedup();
        let chain: Vec<(Point, Point)> = edges(&corners).filter(|(from, to)| from != to).collect();
        let octant = |along: Point| (along.x > 0.0, along.y > 0.0, along.x.abs() > along.y.abs());
        let is_one_curve = |first: &(Point, Point), second: &(Point, Point)| {
            let (first, second) = ((first.1 - first.0).unit(), (second.1 - second.0).unit());
            octant(first) == octant(second) && first.dot(second) > SMOOTH_TURN
        };
        let sides = chain.chunk_by(is_one_curve).map(Side::new).collect();
        let fan = edges(&corners).scan(0.0, |area, (from, to)| {
            *area += (from - corners[0]).cross(to - corners[0]).max(0.0);
            Some(*area)
        });
        Wall::Ring(Ring { sides, fan: fan.collect(), corners })
    }

    /// With each side's growth, as a function of its outward direction.
    pub fn growing(mut self, growth: impl Fn(Point) -> f64) -> Wall {
        if let Wall::Ring(ring) = &mut self {
            ring.sides.iter_mut().for_each(|side| side.growth = growth(side.outward));
        }
        self
    }

    pub fn area(&self) -> f64 {
        match self {
            Wall::Circle(radius) => std::f64::consts::PI * radius * radius,
            Wall::Ring(ring) => ring.fan[ring.fan.len() - 1] / 2.0,
        }
    }

    pub fn bounds(&self) -> Bounds {
        match self {
            Wall::Circle(radius) => Bounds::of([Point::ORIGIN]).grown(*radius),
            Wall::Ring(ring) => Bounds::of(ring.corners.iter().copied()),
        }
    }

    /// Whether it is a rectangle with its sides along the axes.
    pub fn is_upright_rectangle(&self) -> bool {
        matches!(self, Wall::Ring(ring) if upright_rectangle(&ring.corners).is_some())
    }

    /// A point within the wall, all equally likely.
    pub fn sample(&self, rng: &mut Generator) -> Point {
        match self {
            Wall::Circle(radius) => in_unit_disc(rng) * *radius,
            Wall::Ring(Ring { corners, fan, .. }) => {
                let area = rng.random::<f64>() * fan[fan.len() - 1];
                let edge = fan.partition_point(|&sum| sum < area).min(corners.len() - 2);
                let (first, second): (f64, f64) = (rng.random(), rng.random());
                let (first, second) = if first + second > 1.0 { (1.0 - first, 1.0 - second) } else { (first, second) };
                corners[0] + (corners[edge] - corners[0]) * first + (corners[edge + 1] - corners[0]) * second
            }
        }
    }

    /// The least and greatest x within the wall at height `y`, after the wall is turned. Out of order if there is none.
    pub fn chord(&self, turn: Turn, y: f64) -> (f64, f64) {
        let none = (f64::INFINITY, f64::NEG_INFINITY);
        match self {
            Wall::Circle(radius) if y.abs() > *radius => none,
            Wall::Circle(radius) => (-(radius * radius - y * y).sqrt(), (radius * radius - y * y).sqrt()),
            Wall::Ring(Ring { corners, .. }) => {
                let at = |index: usize| turn.apply(corners[index % corners.len()]);
                let crosses = |from: Point, to: Point| from.y.min(to.y) <= y && y <= from.y.max(to.y);
                // A long ring is passed over in strides, which can miss only a short chord at its very top or bottom.
                let stride = if corners.len() > 256 { 16 } else { 1 };
                let strides =
                    (0..corners.len()).step_by(stride).map(|first| first..(first + stride).min(corners.len()));
                let near = strides.filter(|range| crosses(at(range.start), at(range.end))).flatten();
                let crossing = near.map(|edge| (at(edge), at(edge + 1))).filter(|&(a, b)| a.y != b.y && crosses(a, b));
                let places = crossing.map(|(from, to)| from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)));
                places.fold(none, |(least, most), x| (least.min(x), most.max(x)))
            }
        }
    }
}

/// What is left of a convex anticlockwise ring when each edge moves in by `margin`, if anything is.
pub fn inset(ring: &[Point], margin: f64) -> Option<Vec<Point>> {
    /// Edges whose directions differ by less than this many radians are one, since their crossing is ill-defined.
    const PARALLEL: f64 = 1e-9;
    type Line = (Point, f64);
    if margin == 0.0 {
        return Some(ring.to_vec());
    }
    let crossing = |a: Line, b: Line| (b.0.right() * a.1 - a.0.right() * b.1) / a.0.cross(b.0);
    let cuts = |line: Line, a: Line, b: Line| line.0.dot(crossing(a, b)) > line.1;
    let is_parallel = |a: Line, b: Line| a.0.dot(b.0) > 0.0 && a.0.cross(b.0).abs() < PARALLEL;
    // The edges come sorted by direction, so each one cuts off only the ends of the chain so far.
    let mut lines: VecDeque<Line> = VecDeque::new();
    for (from, to) in edges(ring).filter(|(from, to)| from != to) {
        let normal = (to - from).right().unit();
        let line = (normal, normal.dot(from) - margin);
        if lines.back().into_iter().chain(lines.front()).any(|&other| is_parallel(other, line)) {
            continue;
        }
        while lines.len() > 1 && cuts(line, lines[lines.len() - 2], lines[lines.len() - 1]) {
            lines.pop_back();
        }
        while lines.len() > 1 && cuts(line, lines[0], lines[1]) {
            lines.pop_front();
        }
        if lines.back().is_some_and(|last| last.0.cross(normal) <= 0.0) {
            return None;
        }
        lines.push_back(line);
    }
    while lines.len() > 2 && cuts(lines[0], lines[lines.len() - 2], lines[lines.len() - 1]) {
        lines.pop_back();
    }
    let is_closed = lines.len() > 2 && lines[lines.len() - 1].0.cross(lines[0].0) > 0.0;
    let corners = (0..lines.len()).map(|next| crossing(lines[(next + lines.len() - 1) % lines.len()], lines[next]));
    let corners: Vec<Point> = corners.collect();
    (is_closed && edges(&corners).map(|(a, b)| (a - corners[0]).cross(b - corners[0])).sum::<f64>() > 0.0)
        .then_some(corners)
}

/// A point of the unit disc other than its centre, all equally likely.
pub fn in_unit_disc(rng: &mut Generator) -> Point {
    loop {
        let point = Point::new(2.0 * rng.random::<f64>() - 1.0, 2.0 * rng.random::<f64>() - 1.0);
        if point.length_squared() <= 1.0 && point != Point::ORIGIN {
            return point;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::geometry::{Polygon, convex_hull};

    #[test]
    fn an_inset_ring_holds_just_the_points_that_keep_the_margin() {
        let (rng, mut emptied) = (&mut Generator::seed_from_u64(1), 0);
        for trial in 0..300 {
            let ring = convex_hull((0..3 + trial % 30).map(|_| in_unit_disc(rng)).collect::<Vec<_>>());
            let (outer, margin) = (Polygon::new(ring.clone()).unwrap(), rng.random_range(0.01..0.6));
            let inner = inset(&ring, margin).map(|corners| Polygon::new(corners).unwrap());
            emptied += usize::from(inner.is_none());
            for point in (0..200).map(|_| in_unit_disc(rng)) {
                let keeps_margin = outer.contains(point) && outer.distance_to_boundary(point) > margin;
                assert_eq!(inner.as_ref().is_some_and(|inner| inner.contains(point)), keeps_margin, "trial {trial}");
            }
        }
        assert!((20..200).contains(&emptied), "{emptied}");
    }
}
