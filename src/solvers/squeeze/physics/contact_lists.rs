//! The neighbouring bodies, sorted by the formula that serves them, and the bodies near each side of the wall.

use super::scene::Scene;
use super::tuning::SKIN;
use crate::geometry::Point;
use crate::solvers::squeeze::neighbours::{Neighbours, Pair};
use crate::solvers::squeeze::problem::{Kind, Wall};

pub struct ContactLists {
    /// With the sum of their radii.
    pub discs: Vec<Pair<f64>>,
    /// With the sum of their half sides.
    pub boxes: Vec<Pair<Point>>,
    /// With the edge that last parted them.
    pub others: Vec<Pair<usize>>,
    /// A body and a side of the wall.
    pub sides: Vec<(u32, u32)>,
    neighbours: Neighbours,
}

impl ContactLists {
    pub fn new() -> ContactLists {
        let (discs, boxes, others, sides) = Default::default();
        ContactLists { discs, boxes, others, sides, neighbours: Neighbours::new(SKIN) }
    }

    pub fn forget(&mut self) {
        self.neighbours.forget();
    }

    /// Makes the lists again if they may miss a contact.
    #[inline]
    pub fn refresh(&mut self, scene: &Scene, wall: &Wall) {
        if self.neighbours.is_stale(scene.centres.iter().copied()) {
            self.list_pairs(scene);
            self.list_sides(scene, wall);
        }
    }

    fn list_pairs(&mut self, scene: &Scene) {
        self.discs.clear();
        self.boxes.clear();
        self.others.clear();
        let sort_by_formula = |first: u32, second: u32| {
            let (a, b) = (&scene.bodies[first as usize], &scene.bodies[second as usize]);
            let offset = scene.centres[second as usize] - scene.centres[first as usize];
            let clearance = scene.clearance(first as usize, second as usize);
            let reach = a.radius + b.radius + clearance;
            if scene.are_rigid(first as usize, second as usize)
                || offset.length_squared() >= (reach + SKIN) * (reach + SKIN)
            {
                return;
            }
            match (a.kind, b.kind) {
                (Kind::Disc, Kind::Disc) => self.discs.push(Pair { first, second, extra: reach }),
                (Kind::Box, Kind::Box) if clearance == 0.0 => {
                    self.boxes.push(Pair { first, second, extra: a.half + b.half })
                }
                _ => self.others.push(Pair { first, second, extra: 0 }),
            }
        };
        self.neighbours.list(
            scene.centres.iter().copied(),
            |body| scene.bodies[body].half + scene.halo(),
            sort_by_formula,
        );
    }

    fn list_sides(&mut self, scene: &Scene, wall: &Wall) {
        self.sides.clear();
        let Wall::Ring(ring) = wall else { return };
        for (number, side) in ring.sides.iter().enumerate() {
            let near = (scene.fixed..scene.bodies.len()).filter(|&body| scene.is_near(body, side, SKIN / 2.0));
            self.sides.extend(near.map(|body| (body as u32, number as u32)));
        }
    }
}
