//! The model of section 2.1: polygons about their centres of mass, and the weights of equation 9.

use std::f64::consts::PI;
use std::ops::Range;
use std::rc::Rc;

use rand::RngExt;

use crate::geometry::{Bounds, BoxTree, Point, Polygon, Turn, edges};
use crate::model::{Feature, Instance, Layout, Objective, Placement, Rotation};
use crate::search::{Context, Generator, Parameter, Params};

pub(super) const ACCEPTS: &str = "min-balanced-radius, with rectangles and polygons under free rotation";
pub(super) const FEATURES: [Feature; 4] = [
    Feature::Objective(Objective::MinBalancedRadius),
    Feature::Rotation(Rotation::Free),
    Feature::Rectangles,
    Feature::Polygons,
];

/// Up to this many pairs of convex parts, two pieces are tested pair by pair.
const FEW_PAIRS: usize = 256;

pub(super) fn parameters() -> Vec<Parameter> {
    vec![
        Parameter::positive("r0", "Radius that holds the first layout and scales the steps")
            .derived("2 sqrt(sum of squared item radii)"),
        Parameter::positive("lambda1", "Weight of the overlap").default(100),
        Parameter::positive("lambda2", "Weight of the radius").default(100),
        Parameter::reading(),
    ]
}

/// Equation 3: where a polygon's centre of mass lies, and how it is turned.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Pose {
    pub position: Point,
    pub angle: f64,
}

impl Pose {
    /// Uniform within `distance` along each axis, and within `angle` either way.
    #[inline]
    pub fn perturbed(self, distance: f64, angle: f64, rng: &mut Generator) -> Pose {
        let mut either_way = || 2.0 * rng.random::<f64>() - 1.0;
        Pose {
            position: self.position + Point::new(either_way(), either_way()) * distance,
            angle: self.angle + angle * either_way(),
        }
    }
}

/// Copies of an item share their corners.
#[derive(Clone)]
pub(super) struct Piece {
    pub item: usize,
    centre_of_mass: Point,
    /// Its share of the total mass.
    pub weight: f64,
    /// Equation 2.
    pub radius: f64,
    /// The largest circle about the centre of mass that lies within the polygon. Negative infinity if there is none.
    pub inner_radius: f64,
    /// The corners of its convex parts, about the centre of mass.
    corners: Rc<[Point]>,
    parts: Rc<[Range<usize>]>,
}

impl Piece {
    fn new(item: usize, polygon: &Polygon, centre_of_mass: Point, weight: f64) -> Piece {
        let (mut corners, mut parts) = (Vec::new(), Vec::new());
        for part in polygon.convex_parts() {
            parts.push(corners.len()..corners.len() + part.len());
            corners.extend(part.iter().map(|&corner| corner - centre_of_mass));
        }
        let radius = corners.iter().map(|corner| corner.length()).fold(0.0, f64::max);
        let inner_radius = if polygon.contains(centre_of_mass) {
            polygon.distance_to_boundary(centre_of_mass)
        } else {
            f64::NEG_INFINITY
        };
        Piece { item, centre_of_mass, weight, radius, inner_radius, corners: corners.into(), parts: parts.into() }
    }

    #[inline]
    pub fn place(&self, pose: Pose, placed: &mut Vec<Point>) {
        let turn = Turn::new(pose.angle);
        placed.clear();
        placed.extend(self.corners.iter().map(|&corner| turn.apply(corner) + pose.position));
    }

    /// Whether two placed pieces overlap, by separating edges of their convex parts.
    #[inline]
    pub fn overlaps(&self, placed: &[Point], other: &Piece, other_placed: &[Point]) -> bool {
        if self.parts.len() * other.parts.len() > FEW_PAIRS {
            return self.near_parts_overlap(placed, other, other_placed);
        }
        self.parts.iter().map(|part| &placed[part.clone()]).any(|first| {
            other
                .parts
                .iter()
                .map(|part| &other_placed[part.clone()])
                .any(|second| !separates(first, second) && !separates(second, first))
        })
    }

    /// The same test on only those parts whose boxes meet.
    #[inline(never)]
    fn near_parts_overlap(&self, placed: &[Point], other: &Piece, other_placed: &[Point]) -> bool {
        let bounds = |ring: &[Point]| Bounds::of(ring.iter().copied());
        let other_part = |index: usize| &other_placed[other.parts[index].clone()];
        let tree = BoxTree::new((0..other.parts.len()).map(|index| bounds(other_part(index))));
        self.parts.iter().map(|part| &placed[part.clone()]).any(|first| {
            let meets = |index| !separates(first, other_part(index)) && !separates(other_part(index), first);
            tree.any(&bounds(first), meets)
        })
    }
}

#[inline]
fn separates(ring: &[Point], other: &[Point]) -> bool {
    // Quadrilaterals get code without branches, which would be unpredictable.
    if let (Ok(ring), Ok(other)) = (<&[Point; 4]>::try_from(ring), <&[Point; 4]>::try_from(other)) {
        let outside =
            |a: Point, b: Point| other.iter().fold(true, |all, &corner| all & ((b - a).cross(corner - a) <= 0.0));
        return (0..4).fold(false, |any, edge| any | outside(ring[edge], ring[(edge + 1) % 4]));
    }
    edges(ring).any(|(a, b)| other.iter().all(|&corner| (b - a).cross(corner - a) <= 0.0))
}

pub(super) struct Problem {
    pub pieces: Vec<Piece>,
    pub initial_radius: f64,
    /// Twice lambda1, because equation 8 counts each pair in both orders.
    pub pair_weight: f64,
    pub radius_weight: f64,
}

impl Problem {
    pub fn new(instance: &Instance, params: &Params) -> Problem {
        let (items, copies) = (instance.items(), instance.pieces());
        let mass: f64 = copies.iter().map(|&item| items[item].mass()).sum();
        let piece = |index: usize| {
            let item = &items[index];
            Some(Piece::new(index, &item.shape().polygon()?, item.center_of_mass(), item.mass() / mass))
        };
        let originals: Vec<Option<Piece>> = (0..items.len()).map(piece).collect();
        let pieces: Vec<Piece> = copies.into_iter().filter_map(|item| originals[item].clone()).collect();
        let roomy = 2.0 * pieces.iter().map(|piece| piece.radius * piece.radius).sum::<f64>().sqrt();
        Problem {
            pieces,
            initial_radius: params.real_or("r0", roomy),
            pair_weight: 2.0 * params.real("lambda1"),
            radius_weight: params.real("lambda2"),
        }
    }

    pub fn mean_radius(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.radius).sum::<f64>() / self.pieces.len() as f64
    }

    pub fn random_poses(&self, rng: &mut Generator) -> Vec<Pose> {
        self.pieces.iter().map(|_| Pose::default().perturbed(self.initial_radius, PI, rng)).collect()
    }

    /// Equation 7.
    pub fn centre_of_mass(&self, poses: &[Pose]) -> Point {
        self.pieces.iter().zip(poses).fold(Point::ORIGIN, |sum, (piece, pose)| sum + pose.position * piece.weight)
    }

    /// The layout, moved so that its centre of mass is the origin.
    pub fn layout(&self, poses: &[Pose]) -> Layout {
        let centre = self.centre_of_mass(poses);
        let place = |(piece, pose): (&Piece, &Pose)| {
            Placement::new(
                piece.item,
                pose.position - centre - Turn::new(pose.angle).apply(piece.centre_of_mass),
                pose.angle,
            )
        };
        self.pieces.iter().zip(poses).map(place).collect()
    }

    /// The last state, as in the paper. A run that was cut short gives its best feasible layout instead.
    pub fn result(&self, last: &[Pose], context: &mut Context) -> Layout {
        context.is_stopped().then(|| context.best()).flatten().unwrap_or_else(|| self.layout(last))
    }
}
