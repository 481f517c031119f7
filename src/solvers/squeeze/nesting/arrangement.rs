//! Pieces within the room, which may overlap each other, and what a place costs one of them.

use super::atlas::Atlas;
use super::no_fit::Penetration;
use super::room::Room;
use super::slabs::Slabs;
use super::tuning::lattice::{LEAST_COPIES, LEAST_COVER};
use super::tuning::penalty::*;
use super::weights::{Overlap, Weights};
use crate::geometry::{Bounds, Point};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Goal, Piece, Problem};
use crate::solvers::squeeze::stopped::{Stopped, spend};

/// So many look-ups, or pairs of edges in a convolution, take about as long as one unit of the engine's work.
const LOOKUPS_PER_WORK: usize = 2;
const EDGE_PAIRS_PER_LOOKUP: usize = 16;
/// A step counts as one more evaluation for so many look-ups.
const LOOKUPS_PER_EVALUATION: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub stance: usize,
    pub centre: Point,
}

/// Where each copy lies, if it is placed.
pub type Places = Vec<Option<Place>>;

/// One copy of an item, or an obstacle.
pub struct Copy {
    pub form: usize,
    /// The radius of a disc of its area.
    pub size: f64,
    /// Multiplies the cost of overlapping it.
    pub importance: f32,
}

pub struct Arrangement<'a> {
    pub problem: &'a Problem,
    pub atlas: Atlas<'a>,
    pub room: Room,
    pub weights: Weights,
    /// The items' copies by increasing area, then the obstacles.
    pub copies: Vec<Copy>,
    /// How many of them may move.
    pub movable: usize,
    pub places: Places,
    /// Look-ups since the last charge.
    pub lookups: usize,
    /// Each placed copy's bounding box, grown by the greatest clearance, and its place again.
    boxes: Vec<(Bounds, Place)>,
    slabs: Slabs,
}

/// What an overlap of this depth costs, before its weight.
#[inline(always)]
pub fn penalty(depth: f64, touching: f64) -> f64 {
    if depth > touching { depth + CONTACT_COST } else { 0.0 }
}

impl<'a> Arrangement<'a> {
    /// With a copy of each of the forms, of which none is placed.
    pub fn new(problem: &'a Problem, atlas: Atlas<'a>, forms: &[usize]) -> Arrangement<'a> {
        let power = if problem.goal == Goal::Fill { IMPORTANCE_IN_A_CHOICE } else { IMPORTANCE };
        let copy = |form: usize| {
            let size = (problem.forms[form].area / std::f64::consts::PI).sqrt();
            let counted = if form < problem.supplies.len() { size } else { SIZE_OF_AN_OBSTACLE };
            Copy { form, size, importance: libm::pow(counted, power) as f32 }
        };
        let copies: Vec<Copy> =
            forms.iter().copied().chain(problem.obstacles.iter().map(|at| at.form)).map(copy).collect();
        let fixed = problem
            .obstacles
            .iter()
            .map(|at| Some(Place { stance: atlas.stances_of[at.form].start, centre: at.centre }));
        let places = forms.iter().map(|_| None).chain(fixed).collect();
        let (room, count, nowhere) =
            (Room::new(problem, &atlas), copies.len(), Place { stance: 0, centre: Point::ORIGIN });
        let (weights, boxes, slabs) =
            (Weights::new(count), vec![(Bounds::EMPTY, nowhere); count], Slabs::new(count, Bounds::EMPTY));
        Arrangement { problem, atlas, room, weights, copies, movable: forms.len(), places, lookups: 0, boxes, slabs }
    }

    /// Gives the room a size, and brings every piece within it.
    pub fn resize(&mut self, size: f64) {
        self.room.set_size(size);
        self.slabs = Slabs::new(self.copies.len(), self.room.bounds);
        (self.movable..self.copies.len()).for_each(|obstacle| self.set(obstacle, self.places[obstacle]));
        self.load(&self.places.clone());
    }

    /// Takes these places, as far as the room allows.
    pub fn load(&mut self, places: &[Option<Place>]) {
        for (copy, &place) in places[..self.movable].iter().enumerate() {
            let within = |Place { stance, centre }| {
                let mut stances = [stance].into_iter().chain(self.atlas.stances_of[self.copies[copy].form].clone());
                let stance = stances.find(|&stance| self.room.holds(stance)).unwrap_or(stance);
                Place { stance, centre: self.room.clamp(stance, centre) }
            };
            self.set(copy, place.map(within));
        }
    }

    #[inline]
    pub fn set(&mut self, copy: usize, place: Option<Place>) {
        self.places[copy] = place;
        if let Some(place) = place {
            self.boxes[copy] = (self.bounds(place).grown(self.problem.gap.max(self.problem.margin)), place);
        }
        self.slabs.set(copy, place.map(|_| self.boxes[copy].0));
    }

    #[inline(always)]
    pub fn bounds(&self, Place { stance, centre }: Place) -> Bounds {
        let Bounds { min, max } = self.atlas.stances[stance].bounds;
        Bounds { min: min + centre, max: max + centre }
    }

    /// About what the overlaps of a copy would cost at a place, or some value above `enough`.
    #[inline(always)]
    pub fn rough_cost(&mut self, copy: usize, place: Place, enough: f32) -> f32 {
        let (bounds, weights, mut cost) = (self.bounds(place), self.weights.row(copy), 0.0);
        self.slabs.visit(bounds, |other| {
            let (other_bounds, host) = &self.boxes[other];
            if other != copy && other_bounds.meets(&bounds) {
                let (polygon, frame) = self.atlas.no_fit(host.stance, place.stance);
                let depth = polygon.rough_depth(frame.apply(place.centre - host.centre));
                cost += weights[other] * self.copies[other].importance * if depth > 0.0 { depth } else { 0.0 };
                self.lookups += 1;
            }
            cost <= enough
        });
        self.lookups += 1;
        cost
    }

    /// Visits the other copies whose boxes lie within `reach` of a copy at a place, with what a unit of overlap costs.
    #[inline(always)]
    pub fn neighbours(
        &mut self,
        copy: usize,
        place: Place,
        reach: f64,
        mut visit: impl FnMut(usize, f64, Penetration),
    ) {
        let (bounds, weights) = (self.bounds(place).grown(reach), self.weights.row(copy));
        self.slabs.visit(bounds, |other| {
            let (other_bounds, host) = &self.boxes[other];
            if other != copy && other_bounds.meets(&bounds) {
                let penetration = self.atlas.penetration(host.stance, place.stance, place.centre - host.centre);
                visit(other, f64::from(weights[other] * self.copies[other].importance), penetration);
                self.lookups += 2;
            }
            true
        });
    }

    /// What the overlaps of a copy cost at a place.
    pub fn cost(&mut self, copy: usize, place: Place) -> f64 {
        let (touching, mut cost) = (self.atlas.touching, 0.0);
        self.neighbours(copy, place, 0.0, |_, weight, penetration| {
            cost += weight * penalty(penetration.depth, touching)
        });
        cost
    }

    /// Whether a place lies within the room and clear of the obstacles.
    pub fn has_room_for(&mut self, place: Place) -> bool {
        let (room, touching) = (&self.room, self.atlas.touching);
        let is_within = |side: usize| {
            room.sides[side].outward.dot(place.centre) <= room.limit(place.stance, side, room.size) + touching
        };
        let is_clear = |host: &Place| {
            self.atlas.penetration(host.stance, place.stance, place.centre - host.centre).depth <= touching
        };
        self.lookups += 1;
        (0..room.sides.len()).all(is_within) && self.places[self.movable..].iter().flatten().all(is_clear)
    }

    /// Lists the overlaps in which any of these copies takes part. They must be in ascending order.
    pub fn list_overlaps(&mut self, copies: &[usize], overlaps: &mut Vec<Overlap>) {
        let touching = self.atlas.touching;
        overlaps.clear();
        for &first in copies {
            let Some(place) = self.places[first] else { continue };
            self.neighbours(first, place, 0.0, |second, _, Penetration { depth, .. }| {
                if depth > touching && (second > first || copies.binary_search(&second).is_err()) {
                    overlaps.push(Overlap { first, second, depth });
                }
            });
        }
    }

    /// The copies that may move and are placed.
    pub fn placed(&self) -> impl Iterator<Item = usize> + use<'_> {
        (0..self.movable).filter(|&copy| self.places[copy].is_some())
    }

    pub fn area(&self, copy: usize) -> f64 {
        self.problem.forms[self.copies[copy].form].area
    }

    /// Whether so many copies of a form are worth a lattice.
    pub fn is_crowded_by(&self, form: usize, copies: usize) -> bool {
        let (room, gap) = (self.room.bounds.size(), self.problem.gap);
        let area = self.problem.forms[form].area + gap * gap;
        copies >= LEAST_COPIES && copies as f64 * area > LEAST_COVER * room.x * room.y
    }

    /// Whether a form has some stance that fits the room.
    pub fn fits(&self, form: usize) -> bool {
        self.atlas.stances_of[form].clone().any(|stance| self.room.holds(stance))
    }

    pub fn piece(&self, form: usize, Place { stance, centre }: Place) -> Piece {
        Piece { form, centre, ..self.atlas.stances[stance].piece }
    }

    pub fn pieces(&self, places: &[Option<Place>]) -> Vec<Piece> {
        let piece = |(copy, place): (&Copy, &Option<Place>)| place.map(|place| self.piece(copy.form, place));
        self.copies[..self.movable].iter().zip(places).filter_map(piece).collect()
    }

    /// The same the other way, unless some piece has no stance.
    pub fn places_of(&self, pieces: &[Piece]) -> Option<Places> {
        self.places_by(pieces, Atlas::stance_of)
    }

    /// Likewise, with each piece turned to the nearest stance. They may then overlap.
    pub fn places_near(&self, pieces: &[Piece]) -> Option<Places> {
        self.places_by(pieces, Atlas::stance_near)
    }

    fn places_by(&self, pieces: &[Piece], stance: fn(&Atlas<'a>, &Piece) -> Option<usize>) -> Option<Places> {
        let mut places = self.places.clone();
        places[..self.movable].fill(None);
        for piece in pieces {
            let first = self.copies[..self.movable].partition_point(|copy| copy.form < piece.form);
            let copy = (first..self.movable).find(|&copy| places[copy].is_none())?;
            places[copy] = Some(Place { stance: stance(&self.atlas, piece)?, centre: piece.centre });
        }
        Some(places)
    }

    /// Charges one step, and all look-ups since the last, to the run's budget.
    #[inline]
    pub fn charge(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let building = std::mem::take(&mut self.atlas.building_work) / EDGE_PAIRS_PER_LOOKUP;
        let lookups = std::mem::take(&mut self.lookups) + building;
        engine.work += 1 + (lookups / LOOKUPS_PER_WORK) as u64;
        spend(engine.context, 1 + lookups / LOOKUPS_PER_EVALUATION)
    }
}
