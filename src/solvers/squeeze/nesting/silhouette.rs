//! A form as one ring of few corners that holds it: what a no-fit polygon is made from.

use super::tuning::geometry::CORNERS_OF_A_DISC;
use crate::geometry::{Point, Turn, edges};
use crate::solvers::squeeze::problem::{Allowance, Form, Kind, around_circle, simplified};

/// A corner moves in by no more than this multiple of the inset, however sharp it is.
const LONGEST_MITRE: f64 = 1e4;

pub struct Silhouette {
    /// Anticlockwise, and moved in by a hair, so that a slot which fits exactly has a width.
    pub corners: Vec<Point>,
    /// Of the edge that leaves each corner. The inset does not disturb them.
    pub directions: Vec<Point>,
    /// The area that it has beyond the form's own.
    pub excess: f64,
}

impl Silhouette {
    pub fn new(form: &Form, allowance: Allowance, inset: f64) -> Silhouette {
        let mut ring = match form.kind {
            Kind::Disc => around_circle(form.radius, CORNERS_OF_A_DISC),
            _ => simplified(&form.outline, allowance),
        };
        let hole = |ring: &Vec<Point>| simplified(&ring.iter().rev().copied().collect::<Vec<_>>(), allowance);
        let mut holes: Vec<Vec<Point>> = form.holes.iter().map(hole).collect();
        holes.sort_by(|a, b| b[rightmost(b)].x.total_cmp(&a[rightmost(a)].x));
        holes.iter().for_each(|hole| cut_open(&mut ring, hole));
        ring.dedup_by(|a, b| a.distance(*b) <= inset);
        let directions: Vec<Point> = edges(&ring).map(|(from, to)| (to - from).unit()).collect();
        let moved_in = |corner: usize| {
            let (arriving, leaving) = (directions[(corner + ring.len() - 1) % ring.len()], directions[corner]);
            let mitre =
                (arriving + leaving).right() / (1.0 + arriving.dot(leaving)).max(2.0 / (LONGEST_MITRE * LONGEST_MITRE));
            ring[corner] - mitre * inset
        };
        let area = edges(&ring).map(|(from, to)| from.cross(to)).sum::<f64>() / 2.0;
        Silhouette { corners: (0..ring.len()).map(moved_in).collect(), directions, excess: area - form.area }
    }

    pub fn turned(&self, turn: Turn) -> Silhouette {
        let turned = |points: &[Point]| points.iter().map(|&point| turn.apply(point)).collect();
        Silhouette { corners: turned(&self.corners), directions: turned(&self.directions), excess: self.excess }
    }
}

fn rightmost(ring: &[Point]) -> usize {
    (0..ring.len()).max_by(|&a, &b| ring[a].x.total_cmp(&ring[b].x)).unwrap_or(0)
}

/// Joins a clockwise hole to the ring by a slit of no width, from its rightmost corner to the right. A convolution
/// counts the parts of an overlap less its holes, so with a true hole it would take some overlaps for none.
fn cut_open(ring: &mut Vec<Point>, hole: &[Point]) {
    // A slant keeps the slit off the corners and the level edges that drawings are full of.
    const SLIT: Point = Point::new(1.0, 0.012_345_678_9);
    let first = rightmost(hole);
    let start = hole[first];
    let hit = |(edge, (from, to)): (usize, (Point, Point))| {
        let [below, above] = [from, to].map(|end| SLIT.cross(end - start));
        let point = from + (to - from) * (below / (below - above));
        (below <= 0.0 && above > 0.0 && point.x >= start.x).then_some((edge, point))
    };
    if let Some((edge, end)) = edges(ring).enumerate().filter_map(hit).min_by(|a, b| a.1.x.total_cmp(&b.1.x)) {
        let around = hole[first..].iter().chain(&hole[..=first]).copied();
        ring.splice(edge + 1..edge + 1, [end].into_iter().chain(around).chain([end]));
    }
}
