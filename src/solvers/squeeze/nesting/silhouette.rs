//! A form as one ring of few corners that holds it: what a no-fit polygon is made from.

use super::tuning::geometry::{CORNERS_OF_A_DISC, MOST_CORNERS, MOST_HOLES, MOST_INTRICACY};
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
    /// It adds up to `area_share` to the form's area, and more where the outline is intricate.
    pub fn new(form: &Form, area_share: f64, inset: f64) -> Silhouette {
        const LEAST_CORNERS: usize = 12;
        let mut allowance = Allowance { area_share, most_corners: MOST_CORNERS };
        let mut ring = one_ring(form, allowance);
        while intricacy(&ring) > MOST_INTRICACY && allowance.most_corners > LEAST_CORNERS {
            allowance.most_corners -= allowance.most_corners / 6;
            ring = one_ring(form, allowance);
        }
        ring.dedup_by(|a, b| a.distance(*b) <= inset);
        let directions: Vec<Point> = edges(&ring).map(|(from, to)| (to - from).unit()).collect();
        let moved_in = |corner: usize| {
            let (arriving, leaving) = (directions[(corner + ring.len() - 1) % ring.len()], directions[corner]);
            let mitre =
                (arriving + leaving).right() / (1.0 + arriving.dot(leaving)).max(2.0 / (LONGEST_MITRE * LONGEST_MITRE));
            ring[corner] - mitre * inset
        };
        Silhouette { corners: (0..ring.len()).map(moved_in).collect(), directions, excess: area(&ring) - form.area }
    }

    pub fn turned(&self, turn: Turn) -> Silhouette {
        let turned = |points: &[Point]| points.iter().map(|&point| turn.apply(point)).collect();
        Silhouette { corners: turned(&self.corners), directions: turned(&self.directions), excess: self.excess }
    }
}

/// The simplified outline, with the largest holes cut open.
fn one_ring(form: &Form, allowance: Allowance) -> Vec<Point> {
    if form.kind == Kind::Disc {
        return around_circle(form.radius, CORNERS_OF_A_DISC);
    }
    let (mut ring, mut holes) = (simplified(&form.outline, allowance), form.holes.iter().collect::<Vec<_>>());
    holes.sort_by(|a, b| area(b).total_cmp(&area(a)));
    holes.truncate(MOST_HOLES);
    let allowance = Allowance { most_corners: allowance.most_corners / holes.len().max(1), ..allowance };
    let clockwise = |hole: &Vec<Point>| simplified(&hole.iter().rev().copied().collect::<Vec<_>>(), allowance);
    let mut holes: Vec<Vec<Point>> = holes.into_iter().map(clockwise).collect();
    holes.sort_by(|a, b| b[rightmost(b)].x.total_cmp(&a[rightmost(a)].x));
    holes.iter().for_each(|hole| cut_open(&mut ring, hole));
    ring
}

fn area(ring: &[Point]) -> f64 {
    edges(ring).map(|(from, to)| from.cross(to)).sum::<f64>() / 2.0
}

/// The corners times the full turns that the edges make, left or right.
fn intricacy(ring: &[Point]) -> f64 {
    let steps: Vec<Point> = edges(ring).map(|(from, to)| to - from).collect();
    let turning: f64 =
        edges(&steps).map(|(first, second)| libm::atan2(first.cross(second), first.dot(second)).abs()).sum();
    ring.len() as f64 * turning / std::f64::consts::TAU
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
