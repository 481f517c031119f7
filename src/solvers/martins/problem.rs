//! An instance as the solver sees it: convex parts in a container of diameter 1, and the cost.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};

use super::body::{Body, Side};
use super::inner_fit::{HalfPlane, walls};
use crate::geometry::{Point, Polygon, Turn, convex_hull, edges, hull_and_pockets};
use crate::model::{Container, Instance, Objective, Placement, Shape};
use crate::search::{Generator, Parameter, Params};

/// The most sides that the no-fit polygons of one placement may have, which bounds the memory.
const MOST_SIDES: usize = 5_000_000;

pub(super) fn parameters() -> Vec<Parameter> {
    vec![
        Parameter::choice("placement", "Where a piece goes in its free region", &["perimeter", "bottom-left"])
            .default("perimeter"),
        Parameter::whole("depth", "Steps of the scale search, which gives 2^depth levels", 0..=20).default(4),
        Parameter::choice(
            "credit",
            "The cost falls by the best scale squared, times the area of this piece",
            &["scaled", "smallest"],
        )
        .default("scaled")
        .literal("smallest"),
        Parameter::real("credit_weight", "Factor on that credit", 0.0..=1.0).default(1).literal(0.2),
        Parameter::choice("scale_among", "The placed pieces that a scaled one must avoid", &["all", "earlier"])
            .default("all")
            .literal("earlier"),
        Parameter::whole("circle_sides", "Sides of the polygon that stands in for a round container", 3..=10_000)
            .default(128),
    ]
}

pub(super) fn check(instance: &Instance) -> Result<(), String> {
    let container = instance.container().expect("its objectives have one");
    // Convex parts, and their sides.
    let size = |polygon: &Polygon| {
        let parts = polygon.convex_parts();
        (parts.len(), parts.iter().map(Vec::len).sum::<usize>())
    };
    let items: Vec<_> = instance.items().iter().filter_map(|item| item.shape().polygon()).map(|p| size(&p)).collect();
    let fixed = fixed_obstacles(container, &outline(container, 3));
    let all = instance.pieces().into_iter().map(|item| items[item]).chain(fixed.iter().map(size));
    let (parts, sides) = all.fold((0, 0), |sum, (parts, sides)| (sum.0 + parts, sum.1 + sides));
    let needed = items.iter().map(|own| own.0 * (sides - own.1.min(sides)) + own.1 * (parts - own.0.min(parts))).max();
    match needed.filter(|&needed| needed > MOST_SIDES) {
        Some(needed) => Err(format!("one piece's no-fit polygons have {needed} sides, and the limit is {MOST_SIDES}")),
        None => Ok(()),
    }
}

/// One copy of an item.
pub(super) struct Piece {
    item: usize,
    centroid: Point,
    /// About its centroid.
    pub shape: Body,
    pub area: f64,
    /// What it adds to the objective, as a share of `Problem::capacity`.
    worth: f64,
}

pub(super) struct Problem {
    pub pieces: Vec<Piece>,
    /// The container's convex hull.
    pub walls: Vec<HalfPlane>,
    /// The container's pockets and forbidden regions.
    pub fixed: Body,
    /// The angles that a piece may take, unless it may take any.
    degrees: Option<Vec<f64>>,
    pub is_bottom_left: bool,
    /// How many scales the search tells apart.
    pub levels: u32,
    /// Whether the scale search waits until every piece has had its turn.
    pub scales_last: bool,
    /// The container's area, or for max-count the number of pieces.
    capacity: f64,
    total_worth: f64,
    /// The worth that any scaled piece earns credit on, if not its own.
    credited_worth: Option<f64>,
    credit_weight: f64,
    centre: Point,
    diameter: f64,
}

/// The pieces that found no place so far, and the best scale at which one of them would.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shortfall {
    worth: f64,
    pub level: u32,
    credit: f64,
    /// What the credit would be at best, at the highest level.
    most_credit: f64,
}

impl Problem {
    /// The instance must have passed [`check`].
    pub fn new(instance: &Instance, params: &Params) -> Problem {
        let container = instance.container().expect("checked");
        let outline = outline(container, params.whole("circle_sides"));
        let (centre, diameter) = (outline.bounds().centre(), container.diameter());
        let tolerance = instance.tolerance_share(diameter);
        let counts = instance.objective() == Objective::MaxCount;
        let copies = instance.pieces();
        let capacity = if counts { copies.len() as f64 } else { container.area() };
        // The same for every run: it only keeps sides apart.
        let rng = &mut Generator::seed_from_u64(0);
        let convex_parts = |shape: &Shape| shape.polygon().expect("checked").convex_parts();
        let parts: Vec<_> = instance.items().iter().map(|item| convex_parts(item.shape())).collect();
        let piece = |item: usize| {
            let (area, centroid) = (instance.items()[item].shape().area(), instance.items()[item].shape().centroid());
            let worth = instance.worth(item) / capacity;
            Piece { item, centroid, shape: shrunk(&parts[item], centroid, diameter, tolerance, rng), area, worth }
        };
        let pieces: Vec<Piece> = copies.into_iter().map(piece).collect();
        let fixed: Vec<_> = fixed_obstacles(container, &outline).iter().flat_map(Polygon::convex_parts).collect();
        let worths = || pieces.iter().map(|piece| piece.worth);
        Problem {
            walls: walls(&convex_hull(outline.vertices().iter().copied()), |corner| (corner - centre) / diameter),
            fixed: shrunk(&fixed, centre, diameter, tolerance, rng),
            degrees: instance.poses(0).degrees().map(<[f64]>::to_vec),
            is_bottom_left: params.choice("placement") == "bottom-left",
            levels: 1 << params.whole("depth"),
            scales_last: params.choice("scale_among") == "all",
            capacity,
            total_worth: worths().sum(),
            credited_worth: worths().reduce(f64::min).filter(|_| params.choice("credit") == "smallest"),
            credit_weight: params.real("credit_weight"),
            pieces,
            centre,
            diameter,
        }
    }

    /// The angle that the parameter θ, from 0 and below 1, stands for.
    pub fn angle(&self, theta: f64) -> f64 {
        match &self.degrees {
            Some(degrees) => degrees[(degrees.len() as f64 * theta) as usize].to_radians(),
            None => TAU * theta,
        }
    }

    pub fn may_turn(&self) -> bool {
        self.degrees.as_ref().is_none_or(|degrees| degrees.len() > 1)
    }

    pub fn scale(&self, level: u32) -> f64 {
        f64::from(level) / f64::from(self.levels)
    }

    fn credit(&self, piece: usize, level: u32) -> f64 {
        let worth = self.credited_worth.unwrap_or(self.pieces[piece].worth);
        self.scale(level) * self.scale(level) * worth * self.credit_weight
    }

    /// With one more piece left out.
    pub fn leave_out(&self, before: Shortfall, piece: usize) -> Shortfall {
        let most_credit = before.most_credit.max(self.credit(piece, self.levels - 1));
        Shortfall { worth: before.worth + self.pieces[piece].worth, most_credit, ..before }
    }

    /// Given that a piece which is left out would fit at this level. Only the best level earns credit.
    pub fn fitting_at(&self, before: Shortfall, piece: usize, level: u32) -> Shortfall {
        if level > before.level { Shortfall { level, credit: self.credit(piece, level), ..before } } else { before }
    }

    /// The share of the container that is wasted, less the credit.
    pub fn cost(&self, shortfall: Shortfall) -> f64 {
        (1.0 - self.total_worth) + (shortfall.worth - shortfall.credit)
    }

    /// The least that the cost can come to. A further piece that is left out costs more than it can earn.
    pub fn least_cost(&self, shortfall: Shortfall) -> f64 {
        self.cost(if self.scales_last { Shortfall { credit: shortfall.most_credit, ..shortfall } } else { shortfall })
    }

    /// The objective value.
    pub fn value(&self, shortfall: Shortfall) -> f64 {
        (self.total_worth - shortfall.worth) * self.capacity
    }

    pub fn placement(&self, piece: usize, angle: f64, position: Point) -> Placement {
        let Piece { item, centroid, .. } = self.pieces[piece];
        Placement::new(item, self.centre + position * self.diameter - Turn::new(angle).apply(centroid), angle)
    }
}

impl Shortfall {
    pub fn is_none(&self) -> bool {
        self.worth == 0.0
    }
}

/// The wall, or a polygon inscribed in it.
fn outline(container: &Container, circle_sides: u64) -> Polygon {
    container.wall().polygon().unwrap_or_else(|| {
        let corner = |index| Point::direction(TAU * index as f64 / circle_sides as f64) * container.diameter() / 2.0;
        Polygon::new((0..circle_sides).map(corner)).expect("a regular polygon is simple")
    })
}

fn fixed_obstacles(container: &Container, outline: &Polygon) -> Vec<Polygon> {
    [hull_and_pockets(outline).1, container.forbidden().to_vec()].concat()
}

/// Convex parts about `origin`, in units of `diameter`, each shrunk by its own small share of the tolerance.
///
/// An exact fit, whose free region is a point or a line, then has a thin region that rounding cannot lose. And the
/// sides of two no-fit polygons are not quite in line, so it is always clear which covers the other.
fn shrunk(parts: &[Vec<Point>], origin: Point, diameter: f64, tolerance: f64, rng: &mut Generator) -> Body {
    let mut body = Body::default();
    for ring in parts {
        let locate = |corner: Point| (corner - origin) / diameter;
        let middle = ring.iter().fold(Point::ORIGIN, |sum, &corner| sum + locate(corner)) / ring.len() as f64;
        let radius = ring.iter().map(|&corner| locate(corner).distance(middle)).fold(0.0, f64::max);
        let factor = 1.0 - rng.random_range(0.1..0.3) * (tolerance / radius).min(1e-3);
        let side = |(a, b)| Side { start: middle + (locate(a) - middle) * factor, along: (b - a) / diameter * factor };
        body.add_part(edges(ring).map(side));
    }
    body
}
