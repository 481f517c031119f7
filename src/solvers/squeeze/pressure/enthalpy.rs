//! The overlaps' energy plus the pressure times the wall's size, and its gradient: where this strategy spends its time.
//!
//! For each group of eight pieces the variables are x, y and perhaps a third: a polygon's further turn, or a breathing
//! disc's radius. The change in size follows, in the first lane. It carries all pieces along.

use super::breath::Breath;
use super::contacts::{Contacts, Group};
use super::lanes::{LANES, Lanes};
use super::packing::{Load, Packing};
use super::points::Points;
use super::setting::Setting;
use super::shape::Shape;
use super::tuning::descent::{LEVER, RADIUS_STEP, SIZE_STEP};
use crate::geometry::Point;
use crate::solvers::squeeze::problem::Problem;

pub struct Enthalpy<'a> {
    shape: Option<&'a Shape>,
    /// The points of a piece that can meet the wall.
    hull: Vec<Points>,
    /// The wall's outward normals, and their distances at a size of 1. A circle has none.
    sides: Vec<(Points, f32)>,
    /// What a piece's distance from the wall must be, beyond a disc's radius with half the gap.
    margin: f32,
    contacts: Contacts,
    /// For each group that moves: the turns as loaded, and 1 for each piece that moves.
    loaded: Vec<(Points, Lanes)>,
    /// As loaded.
    pub size: f32,
    pressure: f32,
    does_wall_move: bool,
    breath: Option<Breath>,
    /// Of the last evaluation.
    pub energy: f32,
}

/// The wall's energy on eight pieces, with its derivatives.
#[derive(Default)]
struct WallPushes {
    energy: Lanes,
    slopes: Points,
    spins: Lanes,
    by_size: Lanes,
    by_radius: Lanes,
}

impl<'a> Enthalpy<'a> {
    pub fn new(problem: &Problem, setting: &'a Setting) -> Enthalpy<'a> {
        let shape = setting.shape.as_ref();
        Enthalpy {
            shape,
            hull: setting.hull().iter().copied().map(Points::all).collect(),
            sides: setting.sides.iter().map(|&(normal, distance)| (Points::all(normal), distance as f32)).collect(),
            margin: (problem.margin - problem.gap / 2.0) as f32,
            contacts: Contacts::default(),
            loaded: Vec::new(),
            size: 0.0,
            pressure: 0.0,
            does_wall_move: true,
            breath: None,
            energy: 0.0,
        }
    }

    /// Takes a packing, and gives the variables that leave it as it is.
    pub fn load(
        &mut self,
        problem: &Problem,
        packing: &Packing,
        load: Load,
        pressure: f64,
        variables: &mut Vec<Lanes>,
    ) {
        let moving = load.window.unwrap_or(packing.pieces.len());
        (self.size, self.pressure, self.does_wall_move) = (packing.size as f32, pressure as f32, load.window.is_none());
        self.contacts.reset(packing.pieces.len(), moving);
        self.loaded.clear();
        variables.clear();
        for (number, (pieces, group)) in packing.pieces.chunks(LANES).zip(&mut self.contacts.groups).enumerate() {
            let mut mobility = Lanes::ZERO;
            for (lane, piece) in pieces.iter().enumerate() {
                group.centres.set(lane, piece.centre);
                group.turns.set(lane, Point::new(piece.turn.cos, piece.turn.sin));
                group.radii.0[lane] = (problem.forms[piece.form].radius + problem.gap / 2.0) as f32;
                mobility.0[lane] = f32::from(number * LANES + lane < moving);
            }
            if number * LANES < moving {
                self.loaded.push((group.turns, mobility));
                variables.extend([group.centres.x, group.centres.y]);
                variables.extend(self.shape.map(|_| Lanes::ZERO).or(load.spring.map(|_| group.radii / RADIUS_STEP)));
            }
        }
        variables.push(Lanes::ZERO);
        self.breath = load.spring.map(|spring| Breath::new(spring, &packing.pieces[..moving], &self.contacts.groups));
    }

    /// Moves the first `moving` pieces, and the wall, to where the variables put them.
    pub fn unload(&mut self, variables: &[Lanes], packing: &mut Packing, moving: usize) {
        packing.size = f64::from(self.place(variables));
        for (pieces, group) in packing.pieces[..moving].chunks_mut(LANES).zip(&self.contacts.groups) {
            for (lane, piece) in pieces.iter_mut().enumerate() {
                piece.centre = group.centres.get(lane);
                if self.shape.is_some() {
                    piece.turn = group.turns.get_turn(lane);
                }
            }
        }
        self.breath.iter().for_each(|breath| breath.assign(&mut packing.pieces));
    }

    /// The groups that move, and the batches of pairs: the effort of an evaluation.
    pub fn effort(&self) -> usize {
        self.loaded.len() + self.contacts.batches()
    }

    fn stride(&self) -> usize {
        2 + usize::from(self.shape.is_some() || self.breath.is_some())
    }

    /// Puts the pieces where the variables say, and gives the size.
    #[inline(always)]
    fn place(&mut self, variables: &[Lanes]) -> f32 {
        let size = self.size + SIZE_STEP * variables[variables.len() - 1].0[0];
        let (factor, own_variables) = (size / self.size, variables.chunks_exact(self.stride()));
        for ((group, (turns, _)), own) in self.contacts.groups.iter_mut().zip(&self.loaded).zip(own_variables) {
            group.centres = Points { x: own[0] * factor, y: own[1] * factor };
            if let Some(shape) = self.shape {
                // The tangent of half the further angle needs no sine.
                let tangent = own[2] * (1.0 / (LEVER * shape.radius as f32));
                let share = Lanes::all(2.0) / (tangent * tangent + 1.0);
                group.turns = Points { x: share - 1.0, y: share * tangent }.turned(*turns);
            } else if self.breath.is_some() {
                group.radii = own[2] * RADIUS_STEP;
            }
        }
        size
    }

    /// Less the pressure times the size as loaded, which keeps the digits that matter. The gradient is overwritten.
    #[inline(always)]
    pub fn evaluate(&mut self, variables: &[Lanes], gradient: &mut [Lanes]) -> f32 {
        let size = self.place(variables);
        let (mut energy, mut by_size) = (self.contacts.evaluate(self.shape), Lanes::ZERO);
        self.breath.iter_mut().for_each(|breath| breath.rank(&self.contacts.groups));
        let (factor, stride) = (size / self.size, self.stride());
        let own = variables.chunks_exact(stride).zip(gradient.chunks_exact_mut(stride));
        let groups = self.contacts.groups.iter().zip(&self.loaded).enumerate();
        for ((number, (group, &(_, mobility))), (own, gradient)) in groups.zip(own) {
            let wall = self.against_wall(group, size);
            let (slopes, spins) = ((group.slopes + wall.slopes) * mobility, (group.spins + wall.spins) * mobility);
            energy += wall.energy * mobility;
            by_size += wall.by_size * mobility + slopes.dot(Points { x: own[0], y: own[1] }) * (1.0 / self.size);
            (gradient[0], gradient[1]) = (slopes.x * factor, slopes.y * factor);
            if let Some(shape) = self.shape {
                let lever = LEVER * shape.radius as f32;
                gradient[2] = spins * (2.0 * lever) / (own[2] * own[2] + lever * lever);
            } else if let Some(Breath { spring, targets, .. }) = &self.breath {
                let stretch = (group.radii - targets[number]) * mobility;
                energy += stretch * stretch * *spring;
                gradient[2] = (spins + wall.by_radius * mobility + stretch * (2.0 * spring)) * RADIUS_STEP;
            }
        }
        let last = gradient.len() - 1;
        gradient[last] = Lanes::ZERO;
        gradient[last].0[0] = if self.does_wall_move { SIZE_STEP * (by_size.sum() + self.pressure) } else { 0.0 };
        self.energy = energy.sum();
        self.energy + self.pressure * SIZE_STEP * variables[last].0[0]
    }

    #[inline(always)]
    fn against_wall(&self, group: &Group, size: f32) -> WallPushes {
        let mut pushes = WallPushes::default();
        let clearance = if self.shape.is_some() { Lanes::all(self.margin) } else { group.radii + self.margin };
        for corner in &self.hull {
            let arm = corner.turned(group.turns);
            let (point, mut slope) = (group.centres + arm, Points::default());
            if self.sides.is_empty() {
                let distance = point.dot(point).sqrt();
                let force = pushes.press(distance + clearance - size, 1.0);
                slope = point * (force / distance.max(Lanes::all(f32::EPSILON)));
            }
            for &(normal, distance) in &self.sides {
                slope = slope + normal * pushes.press(normal.dot(point) + clearance - distance * size, distance);
            }
            pushes.slopes = pushes.slopes + slope;
            pushes.spins += arm.cross(slope);
        }
        pushes
    }
}

impl WallPushes {
    /// Adds points that lie so far beyond a wall, which moves out by `growth` for each unit of size. Gives the forces.
    #[inline(always)]
    fn press(&mut self, beyond: Lanes, growth: f32) -> Lanes {
        let depth = beyond.positive_part();
        let force = depth + depth;
        self.energy += depth * depth;
        self.by_size -= force * growth;
        self.by_radius += force;
        force
    }
}
