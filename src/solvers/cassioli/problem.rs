//! An instance in the solver's own frame: the container's box is centred on the origin, and when lengths are
//! normalised a rectangle has area 1.

use std::f64::consts::FRAC_PI_2;

use super::configuration::Configuration;
use super::wall_map::WallMap;
use super::walls::{self, Frame, Scaling, Side};
use crate::geometry::{Bounds, Point};
use crate::model::{Container, Instance, Layout, Placement, Shape, Wall};

/// How far a rectangle may move along each axis before the lists of what it is near are made anew.
pub(super) const SLACK: f64 = 0.15;

pub(super) struct Problem<'a> {
    instance: &'a Instance,
    /// The item that each rectangle is a copy of. No more than these can fit.
    pub items: Vec<usize>,
    pub frame: Frame,
    /// Half the width and height of a horizontal rectangle, then of a vertical one.
    pub halves: [Point; 2],
    /// Whether all are vertical, where the instance lets none turn.
    pub fixed_orientation: Option<bool>,
    pub bounds: Bounds,
    pub sides: Vec<Side<'a>>,
    pub wall_map: WallMap,
    /// The deepest penetration that the verifier accepts.
    pub tolerance: f64,
}

pub(super) fn check(instance: &Instance) -> Result<(), String> {
    container(instance).and(common_size(instance)).map(drop)
}

fn container(instance: &Instance) -> Result<&Container, String> {
    let container = instance.container().expect("its objectives have one");
    match container.wall() {
        Wall::Polygon(polygon) if !polygon.is_convex() => Err("the container is not convex".to_owned()),
        _ => Ok(container),
    }
}

fn size(instance: &Instance, item: usize) -> Point {
    let &Shape::Rectangle(width, height) = instance.items()[item].shape() else {
        unreachable!("it declares only rectangles")
    };
    Point::new(width, height)
}

fn common_size(instance: &Instance) -> Result<Point, String> {
    let first = size(instance, 0);
    for item in 1..instance.items().len() {
        let other = size(instance, item);
        if other != first && (!instance.poses(item).may_turn() || Point::new(other.y, other.x) != first) {
            return Err(format!("it packs only equal rectangles, and item {item} differs from item 0"));
        }
    }
    Ok(first)
}

impl<'a> Problem<'a> {
    pub fn new(instance: &'a Instance, scaling: Scaling, wall_weight: f64) -> Result<Problem<'a>, String> {
        let (container, size) = (container(instance)?, common_size(instance)?);
        let outer = container.wall().bounds();
        let unit = if scaling == Scaling::Normalised { (size.x * size.y).sqrt() } else { 1.0 };
        let frame = Frame { origin: outer.centre(), unit };
        let half = Point::new(size.x.max(size.y), size.x.min(size.y)) / (2.0 * frame.unit);
        let bounds = Bounds { min: frame.inward(outer.min), max: frame.inward(outer.max) };
        let sides = walls::sides(container.wall(), frame, scaling, wall_weight);
        Ok(Problem {
            instance,
            items: instance.pieces(),
            frame,
            halves: [half, Point::new(half.y, half.x)],
            fixed_orientation: (!instance.poses(0).may_turn()).then_some(size.x < size.y),
            bounds,
            wall_map: WallMap::new(&sides, bounds.grown(half.x), SLACK),
            sides,
            tolerance: instance.tolerance() / frame.unit,
        })
    }

    #[inline]
    pub fn half(&self, is_vertical: bool) -> Point {
        self.halves[usize::from(is_vertical)]
    }

    /// What so many rectangles are worth.
    pub fn worth(&self, count: usize) -> f64 {
        count as f64 * self.instance.worth(0)
    }

    pub fn layout(&self, configuration: &Configuration) -> Layout {
        let place = |((&centre, &is_vertical), &item): ((&[f64; 2], &bool), &usize)| {
            let size = size(self.instance, item);
            let is_turned = size.x != size.y && (size.x < size.y) != is_vertical;
            Placement::new(item, self.frame.outward(centre.into()), if is_turned { FRAC_PI_2 } else { 0.0 })
        };
        configuration.centres.iter().zip(&configuration.is_vertical).zip(&self.items).map(place).collect()
    }
}
