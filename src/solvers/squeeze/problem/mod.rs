//! An instance compiled for the search: shapes told by what they are, centred, scaled so that a typical item has area π,
//! and sorted by size. Every strategy reads this, and none reads the instance.

mod form;
mod normal;
mod rectangle;
mod region;
mod simplify;
mod sizing;
mod stock;
mod supply;
mod turns;
mod wall;

use std::f64::consts::PI;

pub use form::{Corner, Form, Kind, Piece, QUARTERS, compose};
use normal::Normal;
pub use normal::around_circle;
pub use simplify::{Allowance, simplified};
pub use sizing::{Outline, Sizing};
pub use stock::Stock;
use supply::{Normalised, Supply};
pub use turns::{any_turn, by_degrees};
pub use wall::{Side, Wall, in_unit_disc};

use crate::geometry::{ConvexRegion, Point, Polygon, hull_and_pockets};
use crate::model::{self, Instance, Layout, Objective, Placement};

/// The corners of all copies together. Beyond this outlines are simplified, which bounds the memory and the time of one
/// evaluation, though never to fewer than `LEAST_CORNERS` each.
const MOST_CORNERS_IN_ALL: usize = 100_000;
const LEAST_CORNERS: usize = 12;
/// Worths, or worths for an area, that differ by less than this share are the same.
const ROUNDING: f64 = 1e-9;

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

/// How the copies' worths differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pricing {
    /// They do not.
    Equal,
    /// As their areas.
    ByArea,
    Arbitrary,
}

pub struct Problem {
    pub goal: Goal,
    /// The items by increasing area, then the obstacles.
    pub forms: Vec<Form>,
    /// One for each form that is an item.
    pub supplies: Vec<Supply>,
    /// Forbidden regions, and the pockets of a wall that is not convex.
    pub obstacles: Vec<Piece>,
    /// Less the margin. Where it has no fixed size, the one that has the items' area.
    pub wall: Wall,
    /// How it grows, where it has no fixed size.
    pub sizing: Option<Sizing>,
    /// The true wall, where `wall` is only its inscribed outline.
    pub region: Option<ConvexRegion>,
    /// The area within the wall.
    pub area: f64,
    pub diameter: f64,
    /// The deepest overlap that the verifier is sure to allow.
    pub tolerance: f64,
    /// The least distance between two pieces, and between a piece and an obstacle.
    pub gap: f64,
    pub margin: f64,
    pub pricing: Pricing,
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
        let (items, objective) = (normalised_items(instance), instance.objective());
        let unit = (items.iter().map(|item| item.shape.area()).sum::<f64>() / (PI * items.len() as f64)).sqrt();
        let total: f64 = items.iter().map(|item| item.shape.area() * instance.copies(item.item) as f64).sum();
        let radius = (total / PI).sqrt() / unit;
        let mut problem = Problem {
            goal: match objective {
                Objective::MinOverlap => Goal::LeastOverlap,
                _ if objective.places_all() => Goal::Shrink,
                _ => Goal::Fill,
            },
            forms: Vec::new(),
            supplies: Vec::new(),
            obstacles: Vec::new(),
            wall: Wall::Circle(radius),
            sizing: None,
            region: None,
            area: PI * radius * radius,
            diameter: 2.0 * radius,
            tolerance: instance.tolerance() / unit,
            gap: instance.gap() / unit,
            margin: instance.container().map_or(0.0, model::Container::margin) / unit,
            pricing: Pricing::Arbitrary,
            is_balanced: objective == Objective::MinBalancedRadius,
            turns_freely: items.iter().any(|item| item.turns.is_free),
            unit,
            origin: Point::ORIGIN,
            common_kind: None,
        };
        let most_corners = most_corners(instance, &items);
        items.into_iter().for_each(|item| problem.add_item(instance, item, most_corners));
        let first = problem.forms[0].kind;
        problem.common_kind = problem.forms.iter().all(|form| form.kind == first).then_some(first);
        problem.pricing = problem.find_pricing();
        match instance.container() {
            container if problem.goal == Goal::Shrink => problem.let_grow(container),
            Some(container) => problem.enclose(container),
            None => {}
        }
        problem
    }

    fn add_item(&mut self, instance: &Instance, item: Normalised, most_corners: usize) {
        let is_upright = !self.turns_freely && item.turns.keeps_upright();
        let (form, mut supply) =
            item.compile(instance, self.unit, |shape| shape.form(self.unit, is_upright, most_corners));
        supply.class = self.supplies.last().map_or(0, |last| {
            last.class + usize::from(!(last.is_like(&supply, self.is_balanced) && self.forms.last() == Some(&form)))
        });
        self.forms.push(form);
        self.supplies.push(supply);
    }

    fn find_pricing(&self) -> Pricing {
        let is_even = |measure: &dyn Fn(usize) -> f64| {
            (0..self.supplies.len()).all(|form| (measure(form) - measure(0)).abs() <= ROUNDING * measure(0))
        };
        if is_even(&|form| self.supplies[form].worth) {
            Pricing::Equal
        } else if is_even(&|form| self.worth_per_area(form)) {
            Pricing::ByArea
        } else {
            Pricing::Arbitrary
        }
    }

    pub fn worth_per_area(&self, form: usize) -> f64 {
        self.supplies[form].worth / self.forms[form].area
    }

    /// The items' forms, those that are worth most for their area first.
    pub fn by_falling_yield(&self) -> Vec<usize> {
        let mut forms: Vec<usize> = (0..self.supplies.len()).collect();
        forms.sort_by(|&a, &b| self.worth_per_area(b).total_cmp(&self.worth_per_area(a)));
        forms
    }

    /// Takes a container of no fixed size. With none, that is a circle.
    fn let_grow(&mut self, container: Option<&model::Container>) {
        let (outline, value_per_size) = match container.map(model::Container::wall) {
            None => (Outline::Circle, self.unit),
            Some(model::Wall::Circle(radius)) => (Outline::Circle, self.unit / radius),
            Some(model::Wall::Strip(height)) => (Outline::Strip(height / self.unit), self.unit),
            Some(wall) => {
                let polygon = wall.polygon().expect("the model scales only circles and polygons");
                let radius = (polygon.area() / PI).sqrt();
                (
                    Outline::Scaled(polygon.vertices().iter().map(|&corner| corner / radius).collect()),
                    self.unit / radius,
                )
            }
        };
        let sizing = Sizing { outline, margin: self.margin, value_per_size };
        self.wall = sizing.wall(sizing.size_of_area(self.area));
        self.sizing = Some(sizing);
        container.into_iter().flat_map(model::Container::forbidden).for_each(|polygon| self.add_obstacle(polygon));
    }

    fn enclose(&mut self, container: &model::Container) {
        self.origin = container.wall().bounds().centre();
        (self.area, self.diameter) = (container.area() / (self.unit * self.unit), container.diameter() / self.unit);
        let (ring, pockets) = match container.wall() {
            model::Wall::Circle(radius) => {
                self.wall = Wall::Circle((radius / self.unit - self.margin).max(0.0));
                (None, Vec::new())
            }
            model::Wall::Rectangle(..) | model::Wall::Strip(_) => {
                (Some(container.wall().bounds().corners().to_vec()), Vec::new())
            }
            model::Wall::Region(region) => {
                self.region = (self.margin == 0.0).then(|| region.clone());
                (Some(region::sharpened(region)), Vec::new())
            }
            model::Wall::Polygon(polygon) => {
                let (hull, pockets) = hull_and_pockets(&model::joined(polygon));
                (Some(hull), pockets)
            }
        };
        if let Some(ring) = ring {
            let ring: Vec<Point> = ring.into_iter().map(|corner| (corner - self.origin) / self.unit).collect();
            self.wall = wall::inset(&ring, self.margin).map_or(Wall::NONE, Wall::ring);
        }
        if self.margin > 0.0 {
            self.area = self.wall.area();
        }
        pockets.iter().chain(container.forbidden()).for_each(|polygon| self.add_obstacle(polygon));
    }

    fn add_obstacle(&mut self, polygon: &Polygon) {
        let shape = Normal::of_polygon(&model::joined(polygon));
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

    /// A piece's form, or its mirror image.
    #[inline]
    pub fn form_of(&self, piece: &Piece) -> &Form {
        let image = piece.is_mirrored.then(|| self.supplies[piece.form].mirror_image.as_ref());
        image.flatten().unwrap_or(&self.forms[piece.form])
    }

    /// A piece of the form at the origin, and one of its mirror image if it has one.
    pub fn images(&self, form: usize) -> impl Iterator<Item = Piece> + Clone + use<> {
        let piece = Piece::upright(form, Point::ORIGIN);
        let has_image = self.supplies.get(form).is_some_and(|supply| supply.mirror_image.is_some());
        [piece].into_iter().chain(has_image.then_some(Piece { is_mirrored: true, ..piece }))
    }

    /// Whether some item has a mirror image.
    pub fn can_mirror(&self) -> bool {
        self.supplies.iter().any(|supply| supply.mirror_image.is_some())
    }

    /// Whether some item may take more than one angle.
    pub fn can_turn(&self) -> bool {
        self.supplies.iter().any(|supply| supply.turns.has_several())
    }

    /// How many convex parts all copies have.
    pub fn parts(&self) -> usize {
        self.supplies.iter().zip(&self.forms).map(|(supply, form)| supply.copies * form.parts.len()).sum()
    }

    /// The form of each copy, by increasing area.
    pub fn copies(&self) -> Vec<usize> {
        self.supplies.iter().enumerate().flat_map(|(form, supply)| std::iter::repeat_n(form, supply.copies)).collect()
    }

    pub fn centre_of_mass(&self, pieces: &[Piece]) -> Point {
        let (mut moment, mut mass) = (Point::ORIGIN, 0.0);
        for piece in pieces {
            let supply = &self.supplies[piece.form];
            moment += (piece.centre + supply.mass_arm(piece)) * supply.mass;
            mass += supply.mass;
        }
        moment / mass
    }

    pub fn layout(&self, pieces: &[Piece]) -> Layout {
        let place = |piece: &Piece| self.supplies[piece.form].placement(piece, self.origin + piece.centre * self.unit);
        let mut layout: Layout = pieces.iter().map(place).collect();
        layout.sort_by_key(|placement| placement.item);
        layout
    }

    /// The other way. The layout must name only the instance's items.
    pub fn pieces(&self, layout: &[Placement]) -> Vec<Piece> {
        let mut forms: Vec<usize> = (0..self.supplies.len()).collect();
        forms.sort_by_key(|&form| self.supplies[form].item);
        let pieces = layout.iter().map(|at| self.supplies[forms[at.item]].piece(forms[at.item], at));
        pieces.map(|piece| Piece { centre: (piece.centre - self.origin) / self.unit, ..piece }).collect()
    }
}

/// By increasing area.
fn normalised_items(instance: &Instance) -> Vec<Normalised> {
    let least_area = instance.items().iter().map(|item| item.shape().area()).fold(f64::INFINITY, f64::min);
    let mut items: Vec<_> =
        (0..instance.items().len()).map(|item| Normalised::new(instance, item, least_area)).collect();
    items.sort_by(|a, b| a.shape.area().total_cmp(&b.shape.area()));
    if items.iter().all(|item| matches!(item.shape, Normal::Disc { .. })) {
        items.iter_mut().for_each(|item| item.turns = item.turns.first_only());
    }
    items
}

/// The most corners that one outline may keep.
fn most_corners(instance: &Instance, items: &[Normalised]) -> usize {
    let in_all = |most: usize| -> usize {
        items.iter().map(|item| instance.copies(item.item) * item.shape.corners().min(most)).sum()
    };
    let mut most = items.iter().map(|item| item.shape.corners()).max().unwrap_or(0);
    while in_all(most) > MOST_CORNERS_IN_ALL && most > LEAST_CORNERS {
        most -= most / 8;
    }
    most
}
