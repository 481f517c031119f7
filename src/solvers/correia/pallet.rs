//! An instance on the integer grid of section 2.1.

use std::rc::Rc;

use rand::RngExt;

use super::footprint::Footprint;
use super::state::Circle;
use crate::geometry::Point;
use crate::model::{Feature, Instance, Layout, Placement, Shape, Wall};
use crate::search::{Generator, Parameter, Params};

/// The paper's smallest radius. No grid that we choose is coarser.
const FEWEST_STEPS_IN_A_RADIUS: f64 = 5.0;
/// With these two limits, 10,000 circles on one point still have an overlap that 64 bits hold.
const MOST_STEPS_IN_A_RADIUS: f64 = 1e5;
const MOST_STEPS_IN_A_SIDE: f64 = 1e9;
/// The share of a size that counts as the error of its binary form.
const NOISE: f64 = 1e-12;

/// Those that all six solvers take.
pub(super) fn parameters() -> [Parameter; 3] {
    [
        Parameter::positive("step", "Grid step, in the instance's units")
            .derived("the largest power of ten that divides every size and is at most a fifth of each radius")
            .literal(1),
        Parameter::flag("round", "Round radii up and the pallet down where the step does not divide them")
            .default(false),
        Parameter::reading(),
    ]
}

/// Circles in a rectangle, for these objectives.
pub(super) fn features(objectives: &[Feature]) -> Vec<Feature> {
    [objectives, Feature::NAMED_ROTATIONS, &[Feature::Circles, Feature::RectangleContainer]].concat()
}

/// An item that fits the pallet.
pub(super) struct Kind {
    item: usize,
    pub radius: i32,
    pub copies: usize,
}

pub(super) struct Pallet {
    pub length: i32,
    pub width: i32,
    /// From the smallest to the largest, so that the order of the file does not matter.
    pub kinds: Vec<Kind>,
    /// One grid step, in the instance's units.
    pub step: f64,
    /// The length and width, in the instance's units.
    pub size: Point,
    /// The radius in the instance's units, if all circles have the same.
    pub common_radius: Option<f64>,
    /// Present if they also are small enough for one.
    pub footprint: Option<Rc<Footprint>>,
}

impl Pallet {
    pub fn new(instance: &Instance, params: &Params) -> Result<Pallet, String> {
        let (size, radii) = sizes(instance);
        let smallest = radii.iter().copied().fold(f64::INFINITY, f64::min);
        let lengths = || radii.iter().copied().chain([size.x, size.y]);
        let step = params.real_or("step", decimal_step(smallest, |step| lengths().all(|length| divides(step, length))));
        if let Some(length) = lengths().find(|&length| !divides(step, length)).filter(|_| !params.flag("round")) {
            return Err(format!(
                "the size {length} is not a whole number of grid steps of {step}; set `step` to a divisor of every \
                 size, or `round=true` to round the radii up and the pallet down"
            ));
        }
        let steps = |length: f64, round: fn(f64) -> f64| {
            if divides(step, length) { (length / step).round() } else { round(length / step) }
        };
        let (length, width) = (steps(size.x, f64::floor), steps(size.y, f64::floor));
        let mut kinds = Vec::new();
        for (item, radius) in radii.iter().map(|&radius| steps(radius, f64::ceil).max(1.0)).enumerate() {
            if 2.0 * radius <= length.min(width) {
                kinds.push(Kind { item, radius: radius as i32, copies: instance.copies(item) });
            } else if instance.objective().places_all() {
                return Err(format!("item {item} must be placed, but on a grid of step {step} the pallet is narrower"));
            }
        }
        kinds.sort_by_key(|kind| kind.radius);
        let common_radius = radii.iter().all(|&radius| radius == smallest).then_some(smallest);
        let footprint = common_radius.and(kinds.first()).and_then(|kind| Footprint::new(kind.radius)).map(Rc::new);
        let pallet = Pallet { length: length as i32, width: width as i32, kinds, step, size, common_radius, footprint };
        if length.max(width) > MOST_STEPS_IN_A_SIDE || f64::from(pallet.largest_radius()) > MOST_STEPS_IN_A_RADIUS {
            return Err(format!(
                "a grid step of {step} makes more than {MOST_STEPS_IN_A_SIDE} steps in a side or \
                 {MOST_STEPS_IN_A_RADIUS} in a radius; set a larger `step`"
            ));
        }
        Ok(pallet)
    }

    pub fn largest_radius(&self) -> i32 {
        self.kinds.last().map_or(1, |kind| kind.radius)
    }

    /// Whether the circle crosses no border.
    #[inline]
    pub fn holds(&self, Circle { x, y, radius, .. }: Circle) -> bool {
        x.min(y).min(self.length - x).min(self.width - y) >= radius
    }

    pub fn random_circle(&self, kind: usize, rng: &mut Generator) -> Circle {
        let radius = self.kinds[kind].radius;
        let (x, y) = (rng.random_range(radius..=self.length - radius), rng.random_range(radius..=self.width - radius));
        Circle { x, y, radius, kind: kind as u32 }
    }

    /// The start of section 2.1, with as many circles as there are, up to `count`.
    pub fn random_circles(&self, count: usize, rng: &mut Generator) -> Vec<Circle> {
        let pieces = self.kinds.iter().enumerate().flat_map(|(index, kind)| std::iter::repeat_n(index, kind.copies));
        pieces.take(count).map(|kind| self.random_circle(kind, rng)).collect()
    }

    /// An area of the grid, in the instance's units.
    pub fn area(&self, square_steps: f64) -> f64 {
        square_steps * self.step * self.step
    }

    pub fn layout(&self, circles: &[Circle]) -> Layout {
        let centre = |circle: &Circle| Point::new(circle.x.into(), circle.y.into()) * self.step;
        circles
            .iter()
            .map(|circle| Placement::new(self.kinds[circle.kind as usize].item, centre(circle), 0.0))
            .collect()
    }
}

/// The pallet's sides and each item's radius.
fn sizes(instance: &Instance) -> (Point, Vec<f64>) {
    let Some(&Wall::Rectangle(length, width)) = instance.container().map(|container| container.wall()) else {
        unreachable!("its solvers declare no other container")
    };
    let radii = instance.items().iter().map(|item| {
        let &Shape::Circle(radius) = item.shape() else { unreachable!("its solvers declare only circles") };
        radius
    });
    (Point::new(length, width), radii.collect())
}

fn divides(step: f64, length: f64) -> bool {
    let steps = length / step;
    (steps - steps.round()).abs() < NOISE * steps
}

/// The coarsest exact one of three powers of ten, or else the middle one. On a still finer grid, moves of one step
/// would lead nowhere.
fn decimal_step(smallest_radius: f64, is_exact: impl Fn(f64) -> bool) -> f64 {
    let coarsest = libm::log10(smallest_radius / FEWEST_STEPS_IN_A_RADIUS * (1.0 + NOISE)).floor();
    let steps = [0.0, 1.0, 2.0].map(|finer| libm::pow(10.0, coarsest - finer));
    steps.into_iter().find(|&step| is_exact(step)).unwrap_or(steps[1])
}
