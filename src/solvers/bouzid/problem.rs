//! The model of section 2.1, and the first list.

use std::f64::consts::FRAC_PI_2;

use super::forbidden::{Forbidden, follows_the_axes};
use super::pack::{Circle, Packing, Placed};
use super::starts::{STARTS, Start};
use crate::geometry::Point;
use crate::model::{Instance, Layout, Objective, Placement, Shape, Wall};
use crate::search::{Parameter, Params};

pub(super) const ACCEPTS: &str =
    "max-area or max-count, with rectangles in a circle, and at most one forbidden region, whose sides follow the axes";

/// The shortest side, as a share of the radius. Lengths near the tolerance would vanish from the border.
const SHORTEST_SIDE: f64 = 1e-7;

pub(super) fn parameters() -> Vec<Parameter> {
    vec![
        Parameter::choice("order", "The first list: by area, or as given", &["increasing", "decreasing", "given"])
            .derived("decreasing for max-area, increasing for max-count"),
        Parameter::list("list", "The first list itself: each item's number, from 0, once").derived("by `order`"),
        Parameter::choice("start", "Initial configuration", &["all", "C", "R", "T", "RS", "RA"]).default("all"),
        Parameter::choice("ties", "Which along the border wins, of equally near places", &["first", "last"])
            .default("first"),
    ]
}

/// One copy of an item.
pub(super) struct Piece {
    pub item: usize,
    pub size: Point,
    pub value: f64,
}

pub(super) struct Problem {
    pub circle: Circle,
    /// In the order of the first list. Every list is an order of their indices.
    pub pieces: Vec<Piece>,
    pub values_are_areas: bool,
    pub may_turn: bool,
    pub forbidden: Option<Forbidden>,
    pub starts: Vec<Start>,
    pub last_tie_wins: bool,
}

impl Problem {
    /// The problem, or why `pack` cannot take it. The instance has only the features that `pack` declares.
    pub fn new(instance: &Instance, params: &Params) -> Result<Problem, String> {
        let container = instance.container().expect("its objectives have one");
        let &Wall::Circle(radius) = container.wall() else { unreachable!("it declares no other container") };
        let values_are_areas = instance.objective() == Objective::MaxArea;
        let forbidden = match container.forbidden() {
            [] => None,
            [_] if params.choice("start") != "all" => {
                return Err("the forbidden region is its only start, so `start` cannot be set".to_owned());
            }
            [region] if follows_the_axes(region) => Some(Forbidden::new(region)),
            [_] => return Err("it needs a forbidden region whose sides follow the axes".to_owned()),
            regions => return Err(format!("it packs round one forbidden region, and this has {}", regions.len())),
        };
        let sizes = sizes(instance, radius)?;
        let copies = |item: usize| {
            let (size, value) = (sizes[item], instance.worth(item));
            (0..instance.copies(item)).map(move |_| Piece { item, size, value })
        };
        Ok(Problem {
            circle: Circle::new(radius).keeping_to(instance.tolerance()),
            pieces: first_list(&sizes, values_are_areas, params)?.into_iter().flat_map(copies).collect(),
            values_are_areas,
            may_turn: instance.poses(0).may_turn(),
            forbidden,
            starts: STARTS
                .into_iter()
                .filter(|start| ["all", start.name()].contains(&params.choice("start")))
                .collect(),
            last_tie_wins: params.choice("ties") == "last",
        })
    }

    pub fn first_list(&self) -> Vec<usize> {
        (0..self.pieces.len()).collect()
    }

    /// The most corners that the border can have had during one packing.
    pub fn most_corners(&self) -> usize {
        4 * self.pieces.len() + self.forbidden.as_ref().map_or(0, |region| region.ring.len())
    }

    pub fn layout(&self, packing: &Packing) -> Layout {
        let place = |placed: &Placed| {
            let angle = if placed.is_turned { FRAC_PI_2 } else { 0.0 };
            Placement::new(self.pieces[placed.piece].item, placed.bounds.centre(), angle)
        };
        packing.placed.iter().map(place).collect()
    }
}

fn sizes(instance: &Instance, radius: f64) -> Result<Vec<Point>, String> {
    let size = |(index, shape): (usize, &Shape)| match *shape {
        Shape::Rectangle(width, height) if width.min(height) >= SHORTEST_SIDE * radius => Ok(Point::new(width, height)),
        Shape::Rectangle(..) => Err(format!("item {index} has a side below {SHORTEST_SIDE:e} of the radius")),
        Shape::Circle(_) | Shape::Polygon(_) => unreachable!("it declares only rectangles"),
    };
    instance.items().iter().map(|item| item.shape()).enumerate().map(size).collect()
}

/// The items in the order of section 4.1.3, unless another is asked for.
fn first_list(sizes: &[Point], values_are_areas: bool, params: &Params) -> Result<Vec<usize>, String> {
    let mut items: Vec<usize> = (0..sizes.len()).collect();
    if params.has("list") {
        let list: Vec<usize> = params.list("list").into_iter().map(|item| item as usize).collect();
        let mut sorted = list.clone();
        sorted.sort_unstable();
        return match params.has("order") {
            true => Err("it takes `list` or `order`, and both are set".to_owned()),
            false if sorted == items => Ok(list),
            false => Err(format!("`list` must hold each of the numbers 0 to {} once", sizes.len() - 1)),
        };
    }
    let best = if values_are_areas { "decreasing" } else { "increasing" };
    let order = if params.has("order") { params.choice("order") } else { best };
    if order != "given" {
        // Equal areas go by width, so that the order of the file makes no difference.
        let area = |item: usize| sizes[item].x * sizes[item].y;
        items.sort_by(|&a, &b| area(a).total_cmp(&area(b)).then(sizes[a].x.total_cmp(&sizes[b].x)));
    }
    if order == "decreasing" {
        items.reverse();
    }
    Ok(items)
}
