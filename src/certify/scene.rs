//! What every attempt at a certificate starts from: the shapes, the layout, and the scale of its errors.

use super::rounding::{nearest_point, rational_direction, short_decimal};
use crate::geometry::{Bounds, Point};
use crate::model::{Instance, Objective, Placement};
use crate::verify::TOLERANCE;
use crate::verify::exact::number::{Rational, nearest};
use crate::verify::exact::{ExactPlacement, Figure, Vector};

/// Less slack than this share of a step is taken for none.
const NOISE_PER_STEP: f64 = 1e-4;
/// Nor can doubles tell slack below this share of the largest number that goes into a corner.
const NOISE_PER_MAGNITUDE: f64 = 4e-15;
/// An item is turned by at most this many steps, to reach an angle with a short cosine and sine.
const SNAP_STEPS: f64 = 4.0;
/// An angle that the verifier allows is well within this of the listed one.
const LISTED_ANGLE: f64 = 1e-8;

/// A figure in doubles, corner for corner.
pub(super) struct Sketch {
    pub radius: f64,
    pub rings: Vec<Vec<Point>>,
}

impl Sketch {
    pub fn new(figure: &Figure) -> Sketch {
        let rings = figure.rings.iter().map(|ring| ring.iter().map(Vector::nearest).collect()).collect();
        Sketch { radius: nearest(&figure.radius), rings }
    }

    /// As [`Figure::placed`].
    pub fn placed(&self, placement: &Placement) -> Sketch {
        let ring = |ring: &Vec<Point>| {
            let moved = ring.iter().copied().map(placement.transform());
            if placement.mirror { moved.rev().collect() } else { moved.collect() }
        };
        Sketch { radius: self.radius, rings: self.rings.iter().map(ring).collect() }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.rings[0].iter().copied()).grown(self.radius)
    }
}

/// A placement on its way to being exact.
#[derive(Clone)]
pub(super) struct Pose {
    pub placement: Placement,
    /// The cosine and the sine, once the item may turn no more.
    pub turn: Option<[Rational; 2]>,
}

pub(super) struct Scene<'a> {
    pub instance: &'a Instance,
    pub figures: Vec<Figure>,
    pub sketches: Vec<Sketch>,
    /// For each item, the point of its own that it turns about, and how far it reaches from there.
    pub pivots: Vec<(Point, f64)>,
    pub start: Vec<Pose>,
    /// The unit of all moves: about the deepest overlap that the verifier lets pass.
    pub step: f64,
    pub noise: f64,
}

impl<'a> Scene<'a> {
    /// Takes a feasible layout.
    pub fn new(instance: &'a Instance, layout: &[Placement]) -> Result<Scene<'a>, String> {
        let figures: Vec<Figure> = instance.items().iter().map(Figure::of_item).collect();
        let sketches: Vec<Sketch> = figures.iter().map(Sketch::new).collect();
        let pivots: Vec<(Point, f64)> =
            sketches.iter().map(Sketch::bounds).map(|bounds| (bounds.centre(), bounds.size().length() / 2.0)).collect();
        let largest = |measure: &dyn Fn(&Placement) -> f64| layout.iter().map(measure).fold(0.0, f64::max);
        let all = layout.iter().fold(Bounds::EMPTY, |all, at| all.union(sketches[at.item].placed(at).bounds()));
        let of_container = instance.fixed_container().map_or(0.0, |container| TOLERANCE * container.diameter());
        let of_items = largest(&|at| instance.items()[at.item].tolerance());
        let step = (TOLERANCE * all.size().x.max(all.size().y)).max(of_container.min(of_items));
        let magnitude = largest(&|at| at.position().length() + pivots[at.item].0.length());
        let noise = (NOISE_PER_STEP * step).max(NOISE_PER_MAGNITUDE * magnitude);
        let scene = Scene { instance, figures, sketches, pivots, start: Vec::new(), step, noise };
        let start = layout.iter().enumerate().map(|(index, placement)| scene.first_pose(index, placement));
        Ok(Scene { start: start.collect::<Result<_, _>>()?, ..scene })
    }

    fn first_pose(&self, index: usize, placement: &Placement) -> Result<Pose, String> {
        let (item, direction) = (&self.instance.items()[placement.item], Point::direction(placement.angle));
        let degrees = self.instance.poses(placement.item).degrees();
        let is_balanced =
            self.instance.objective() != Objective::MinBalancedRadius || item.center_of_mass() == Point::ORIGIN;
        let is_plain_disc = item.vertex_count() == 0 && is_balanced;
        let right_angles = degrees.unwrap_or(&[0.0]).iter().filter(|&angle| angle % 90.0 == 0.0);
        let mut directions = right_angles.map(|angle| Point::direction(angle.to_radians()));
        match (directions.find(|allowed| is_plain_disc || allowed.distance(direction) <= LISTED_ANGLE), degrees) {
            (Some(allowed), _) if is_plain_disc || degrees.is_some() => {
                Ok(self.locked_at(placement, rational_direction(allowed, LISTED_ANGLE)))
            }
            (_, None) => Ok(Pose { placement: self.turned(placement, direction), turn: None }),
            _ => Err(format!(
                "placement {index} is turned by {:.6} degrees, whose cosine and sine are not both rational. Of listed \
                 angles, only multiples of 90 degrees can be written exactly; list the turned shape as an item of its own",
                placement.angle.to_degrees()
            )),
        }
    }

    /// Turned about its pivot.
    pub fn turned(&self, placement: &Placement, direction: Point) -> Placement {
        let pivot = self.pivots[placement.item].0;
        let mut turned = *placement;
        turned.angle = libm::atan2(direction.y, direction.x);
        let position = placement.position() + (placement.transform()(pivot) - turned.transform()(pivot));
        (turned.x, turned.y) = (position.x, position.y);
        turned
    }

    fn locked_at(&self, placement: &Placement, turn: [Rational; 2]) -> Pose {
        Pose { placement: self.turned(placement, nearest_point(&turn)), turn: Some(turn) }
    }

    /// Held at the simplest rational rotation nearby.
    pub fn locked(&self, pose: &Pose) -> Pose {
        let (placement, tolerance) = (&pose.placement, SNAP_STEPS * self.step / self.pivots[pose.placement.item].1);
        let simplest = || rational_direction(Point::direction(placement.angle), tolerance);
        self.locked_at(placement, pose.turn.clone().unwrap_or_else(simplest))
    }

    /// Neither its x, nor its y, nor its turning moves any point by more than `tolerance`.
    pub fn rounded(&self, pose: &Pose, tolerance: f64) -> ExactPlacement {
        let (at, (pivot, reach)) = (pose.placement, self.pivots[pose.placement.item]);
        let near = || rational_direction(Point::direction(at.angle), tolerance / (pivot.length() + reach));
        exact(at, [at.x, at.y].map(|number| short_decimal(number, tolerance)), pose.turn.clone().unwrap_or_else(near))
    }
}

/// The item of `placement` with these numbers, and the doubles nearest to them.
pub(super) fn exact(placement: Placement, position: [Rational; 2], turn: [Rational; 2]) -> ExactPlacement {
    let direction = nearest_point(&turn);
    let rounded = Placement::new(placement.item, nearest_point(&position), libm::atan2(direction.y, direction.x));
    ExactPlacement { rounded: rounded.with_mirror(placement.mirror), position, turn }
}
