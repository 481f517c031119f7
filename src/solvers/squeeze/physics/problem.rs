//! An instance in the search's own terms: centred, scaled so that a typical item has area π, and sorted by size.

use std::f64::consts::PI;

use super::form::{Form, Kind, Piece};
use super::outline::sharpened;
use super::wall::Wall;
use crate::geometry::{ConvexRegion, Point, Polygon, Turn, hull_and_pockets};
use crate::model::{self, Instance, Layout, Objective, Placement, Rotation, Shape};

/// What the instance says about a form.
pub struct Supply {
    item: usize,
    /// The centroid in the item's own coordinates.
    centroid: Point,
    /// The area in the instance's units.
    pub true_area: f64,
    pub copies: usize,
    pub mass: f64,
    /// From the centroid to the centre of mass.
    pub mass_arm: Point,
    /// Equal for forms whose exchange changes nothing.
    pub class: usize,
}

pub struct Problem {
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
    pub objective: Objective,
    /// `None` too where all items are discs.
    pub rotation: Rotation,
    /// The search's unit of length, in the instance's.
    pub unit: f64,
    origin: Point,
    common_kind: Option<Kind>,
}

impl Problem {
    pub fn new(instance: &Instance) -> Problem {
        let items = instance.items();
        let mut order: Vec<usize> = (0..items.len()).collect();
        order.sort_by(|&a, &b| items[a].shape().area().total_cmp(&items[b].shape().area()));
        let area_of = |&item: &usize| items[item].shape().area();
        let unit = (order.iter().map(area_of).sum::<f64>() / (PI * items.len() as f64)).sqrt();
        let is_round = items.iter().all(|item| matches!(item.shape(), Shape::Circle(_)));
        let rotation = if is_round { Rotation::None } else { instance.rotation() };
        let total: f64 = order.iter().map(|item| area_of(item) * instance.copies(*item) as f64).sum();
        let radius = (total / PI).sqrt() / unit;
        let mut problem = Problem {
            forms: Vec::new(),
            supplies: Vec::new(),
            obstacles: Vec::new(),
            wall: Wall::Circle(radius),
            region: None,
            area: PI * radius * radius,
            diameter: 2.0 * radius,
            objective: instance.objective(),
            rotation,
            unit,
            origin: Point::ORIGIN,
            common_kind: None,
        };
        order.into_iter().for_each(|item| problem.add_item(instance, item));
        let first = problem.forms[0].kind;
        problem.common_kind = problem.forms.iter().all(|form| form.kind == first).then_some(first);
        if let Some(container) = instance.container() {
            problem.enclose(container);
        }
        problem
    }

    fn add_item(&mut self, instance: &Instance, index: usize) {
        let item = &instance.items()[index];
        let form = match item.shape().polygon() {
            Some(polygon) => Form::polygon(&polygon, self.unit, self.rotation == Rotation::Free),
            None => Form::disc(radius_of(item.shape()) / self.unit),
        };
        let centroid = item.shape().centroid();
        let mass_arm = (item.center_of_mass() - centroid) / self.unit;
        let class = self.supplies.last().map_or(0, |last| {
            let weighs_alike = !self.is_balanced() || (last.mass, last.mass_arm) == (item.mass(), mass_arm);
            last.class + usize::from(!(weighs_alike && self.forms.last() == Some(&form)))
        });
        self.forms.push(form);
        let (true_area, copies, mass) = (item.shape().area(), instance.copies(index), item.mass());
        self.supplies.push(Supply { item: index, centroid, true_area, copies, mass, mass_arm, class });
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
            model::Wall::Region(region) => {
                self.region = Some(region.clone());
                (Some(sharpened(region)), Vec::new())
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
        self.obstacles.push(Piece::upright(self.forms.len(), (polygon.centroid() - self.origin) / self.unit));
        self.forms.push(Form::polygon(polygon, self.unit, self.rotation == Rotation::Free));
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

    pub fn is_balanced(&self) -> bool {
        self.objective == Objective::MinBalancedRadius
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

fn radius_of(shape: &Shape) -> f64 {
    if let Shape::Circle(radius) = shape { *radius } else { 0.0 }
}
