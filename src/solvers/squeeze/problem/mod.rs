//! An instance compiled for the search: shapes told by what they are, centred, scaled so that a typical item has area π,
//! and sorted by size. Every strategy reads this, and none reads the instance.

mod form;
mod normal;
mod rectangle;
mod region;
mod simplify;
mod stock;
mod turns;
mod wall;

use std::f64::consts::PI;

pub use form::{Corner, Form, Kind, Piece, QUARTERS, compose};
use normal::Normal;
pub use stock::Stock;
pub use turns::{Turns, any_turn};
pub use wall::{Side, Wall, in_unit_disc};

use crate::geometry::{ConvexRegion, Point, Polygon, Turn, hull_and_pockets};
use crate::model::{self, Instance, Layout, Objective, Placement};

/// The corners of all copies together. Beyond this outlines are simplified, which bounds the memory and the time of one
/// evaluation, though never to fewer than `LEAST_CORNERS` each.
const MOST_CORNERS_IN_ALL: usize = 100_000;
const LEAST_CORNERS: usize = 12;

/// What a search is after.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The copies of most worth that fit the wall.
    Fill,
    /// The smallest wall that holds all copies.
    Shrink,
    /// All copies within the wall, overlapping as little as can be.
    LeastOverlap,
}

/// What the instance says about a form.
pub struct Supply {
    item: usize,
    /// The centroid in the item's own coordinates.
    centroid: Point,
    /// What one copy adds to the value.
    pub worth: f64,
    pub copies: usize,
    pub turns: Turns,
    pub mass: f64,
    /// From the centroid to the centre of mass.
    pub mass_arm: Point,
    /// Equal for forms whose exchange changes nothing.
    pub class: usize,
}

pub struct Problem {
    pub goal: Goal,
    /// The items by increasing area, then the obstacles.
    pub forms: Vec<Form>,
    /// One for each form that is an item.
    pub supplies: Vec<Supply>,
    /// Forbidden regions, and the pockets of a wall that is not convex.
    pub obstacles: Vec<Piece>,
    /// For the radius objectives, the circle that has the items' area.
    pub wall: Wall,
    /// The true wall, where `wall` is only its inscribed outline.
    pub region: Option<ConvexRegion>,
    /// The area within the wall.
    pub area: f64,
    pub diameter: f64,
    /// The deepest overlap that the verifier is sure to allow.
    pub tolerance: f64,
    /// Whether every copy is worth 1.
    pub is_count: bool,
    /// Whether the wall is centred on the pieces' centre of mass.
    pub is_balanced: bool,
    /// Whether some piece may take any angle.
    pub turns_freely: bool,
    /// The search's unit of length, in the instance's.
    pub unit: f64,
    origin: Point,
    common_kind: Option<Kind>,
}

impl Problem {
    pub fn new(instance: &Instance) -> Problem {
        let mut shapes: Vec<(usize, Normal)> =
            instance.items().iter().map(|item| Normal::of(item.shape())).enumerate().collect();
        shapes.sort_by(|a, b| a.1.area().total_cmp(&b.1.area()));
        let unit = (shapes.iter().map(|(_, shape)| shape.area()).sum::<f64>() / (PI * shapes.len() as f64)).sqrt();
        let total: f64 = shapes.iter().map(|(item, shape)| shape.area() * instance.copies(*item) as f64).sum();
        let radius = (total / PI).sqrt() / unit;
        let is_round = shapes.iter().all(|(_, shape)| matches!(shape, Normal::Disc { .. }));
        let turns = if is_round { Turns::none() } else { Turns::of(instance.rotation()) };
        let objective = instance.objective();
        let mut problem = Problem {
            goal: match objective {
                Objective::MaxCount | Objective::MaxArea => Goal::Fill,
                Objective::MinRadius | Objective::MinBalancedRadius => Goal::Shrink,
                Objective::MinOverlap => Goal::LeastOverlap,
                Objective::MaxValue | Objective::MinLength | Objective::MinScale => unreachable!("not declared"),
            },
            forms: Vec::new(),
            supplies: Vec::new(),
            obstacles: Vec::new(),
            wall: Wall::Circle(radius),
            region: None,
            area: PI * radius * radius,
            diameter: 2.0 * radius,
            tolerance: 0.0,
            is_count: objective == Objective::MaxCount,
            is_balanced: objective == Objective::MinBalancedRadius,
            turns_freely: turns.is_free,
            unit,
            origin: Point::ORIGIN,
            common_kind: None,
        };
        let most_corners = most_corners(instance, &shapes);
        for (item, shape) in &shapes {
            problem.add_item(instance, *item, shape, turns.clone(), most_corners);
        }
        let first = problem.forms[0].kind;
        problem.common_kind = problem.forms.iter().all(|form| form.kind == first).then_some(first);
        if let Some(container) = instance.container() {
            problem.enclose(container);
        }
        problem.tolerance = instance.tolerance_share(problem.diameter * unit) * problem.diameter;
        problem
    }

    fn add_item(&mut self, instance: &Instance, index: usize, shape: &Normal, turns: Turns, most_corners: usize) {
        let (item, centroid) = (&instance.items()[index], shape.centroid());
        let form = shape.form(self.unit, turns.keeps_upright(), most_corners);
        let (mass, mass_arm) = (item.mass(), (item.center_of_mass() - centroid) / self.unit);
        let class = self.supplies.last().map_or(0, |last| {
            let weighs_alike = !self.is_balanced || (last.mass, last.mass_arm) == (mass, mass_arm);
            last.class + usize::from(!(weighs_alike && self.forms.last() == Some(&form)))
        });
        self.forms.push(form);
        let (worth, copies) = (if self.is_count { 1.0 } else { shape.area() }, instance.copies(index));
        self.supplies.push(Supply { item: index, centroid, worth, copies, turns, mass, mass_arm, class });
    }

    fn enclose(&mut self, container: &model::Container) {
        self.origin = container.wall().bounds().centre();
        (self.area, self.diameter) = (container.area() / (self.unit * self.unit), container.diameter() / self.unit);
        let (ring, pockets) = match container.wall() {
            model::Wall::Circle(radius) => {
                self.wall = Wall::Circle(radius / self.unit);
                (None, Vec::new())
            }
            model::Wall::Rectangle(..) => (Some(container.wall().bounds().corners().to_vec()), Vec::new()),
            model::Wall::Strip(_) => unreachable!("not declared"),
            model::Wall::Region(region) => {
                self.region = Some(region.clone());
                (Some(region::sharpened(region)), Vec::new())
            }
            model::Wall::Polygon(polygon) => {
                let (hull, pockets) = hull_and_pockets(polygon);
                (Some(hull), pockets)
            }
        };
        if let Some(ring) = ring {
            self.wall = Wall::ring(ring.into_iter().map(|corner| (corner - self.origin) / self.unit).collect());
        }
        pockets.iter().chain(container.forbidden()).for_each(|polygon| self.add_obstacle(polygon));
    }

    fn add_obstacle(&mut self, polygon: &Polygon) {
        let shape = Normal::of_polygon(polygon);
        self.obstacles.push(Piece::upright(self.forms.len(), (shape.centroid() - self.origin) / self.unit));
        self.forms.push(shape.form(self.unit, !self.turns_freely, usize::MAX));
    }

    /// For each inequality of a region, how far a point lies beyond it to first order, and the direction of that.
    pub fn beyond_region(&self, point: Point) -> impl Iterator<Item = (f64, Point)> {
        let slopes = self
            .region
            .iter()
            .flat_map(ConvexRegion::inequalities)
            .map(move |inequality| inequality.at(self.origin + point * self.unit));
        slopes
            .map(|slope| (slope.distance() / self.unit, slope.gradient.unit()))
            .filter(|(_, deeper)| deeper.is_finite())
    }

    /// Whether all items are discs.
    pub fn is_round(&self) -> bool {
        self.common_kind == Some(Kind::Disc)
    }

    /// Whether all items are rectangles.
    pub fn is_boxy(&self) -> bool {
        matches!(self.common_kind, Some(Kind::Box | Kind::Rectangle))
    }

    /// Whether all items are alike.
    pub fn is_uniform(&self) -> bool {
        self.supplies.last().is_some_and(|last| last.class == 0)
    }

    /// Whether some item may take more than one angle.
    pub fn can_turn(&self) -> bool {
        self.supplies.iter().any(|supply| supply.turns.has_several())
    }

    /// The form of each copy, by increasing area.
    pub fn copies(&self) -> Vec<usize> {
        self.supplies.iter().enumerate().flat_map(|(form, supply)| std::iter::repeat_n(form, supply.copies)).collect()
    }

    pub fn centre_of_mass(&self, pieces: &[Piece]) -> Point {
        let (mut moment, mut mass) = (Point::ORIGIN, 0.0);
        for piece in pieces {
            let supply = &self.supplies[piece.form];
            moment += (piece.centre + piece.turn.apply(supply.mass_arm)) * supply.mass;
            mass += supply.mass;
        }
        moment / mass
    }

    pub fn layout(&self, pieces: &[Piece]) -> Layout {
        let place = |piece: &Piece| {
            let supply = &self.supplies[piece.form];
            let angle = libm::atan2(piece.turn.sin + 0.0, piece.turn.cos);
            let position = self.origin + piece.centre * self.unit - Turn::new(angle).apply(supply.centroid);
            Placement::new(supply.item, position, angle)
        };
        let mut layout: Layout = pieces.iter().map(place).collect();
        layout.sort_by_key(|placement| placement.item);
        layout
    }
}

/// The most corners that one outline may keep.
fn most_corners(instance: &Instance, shapes: &[(usize, Normal)]) -> usize {
    let in_all = |most: usize| -> usize {
        shapes.iter().map(|(item, shape)| instance.copies(*item) * shape.corners().min(most)).sum()
    };
    let mut most = shapes.iter().map(|(_, shape)| shape.corners()).max().unwrap_or(0);
    while in_all(most) > MOST_CORNERS_IN_ALL && most > LEAST_CORNERS {
        most -= most / 8;
    }
    most
}
