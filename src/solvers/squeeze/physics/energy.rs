//! The energy of a whole layout and its gradient: the kernel in which `squeeze` spends its time.
//!
//! The variables are x and y of each piece and then, with free rotation, one for each piece's further turn: the
//! tangent of half its angle, which needs no sine, scaled so that a unit of it moves the rim by about a unit.

use super::contact::{self, Push};
use super::contact_lists::ContactLists;
use super::scene::Scene;
use super::tuning::LEVER;
use crate::geometry::{Point, Turn};
use crate::solvers::squeeze::neighbours::Pair;
use crate::solvers::squeeze::problem::{Piece, Problem, Wall, compose};

pub struct Energy<'a> {
    problem: &'a Problem,
    pub scene: Scene,
    pub wall: Wall,
    /// Whether the wall is centred on the pieces' centre of mass.
    pub is_balanced: bool,
    /// Whether a region's inequalities stand in for its outline. They are slow, and sound only close to the wall.
    pub is_exact: bool,
    /// How fast the last energy would fall, were the wall's size to grow.
    pub pressure: f64,
    /// Whether the variables are just the bodies' centres, as for discs and boxes in a wall that stays.
    is_direct: bool,
    lists: ContactLists,
    /// The pieces as they were loaded, and as the last variables put them.
    starts: Vec<Piece>,
    moved: Vec<Piece>,
    slopes: Vec<Point>,
    spins: Vec<f64>,
}

impl<'a> Energy<'a> {
    pub fn new(problem: &'a Problem) -> Energy<'a> {
        let (mut scene, starts, moved, slopes, spins): (Scene, _, _, _, _) = Default::default();
        scene.fix(problem, &[]);
        let (wall, is_balanced) = (problem.wall.clone(), problem.is_balanced);
        Energy {
            problem,
            scene,
            wall,
            is_balanced,
            is_exact: false,
            pressure: 0.0,
            is_direct: false,
            lists: ContactLists::new(),
            starts,
            moved,
            slopes,
            spins,
        }
    }

    /// Takes the pieces, and gives the variables that leave them as they are.
    pub fn load(&mut self, pieces: &[Piece], variables: &mut Vec<f64>) {
        self.scene.load(self.problem, pieces);
        self.lists.forget();
        pieces.clone_into(&mut self.starts);
        pieces.clone_into(&mut self.moved);
        self.slopes.resize(self.scene.bodies.len(), Point::ORIGIN);
        self.spins.resize(self.scene.bodies.len(), 0.0);
        let moving = &self.scene.bodies[self.scene.fixed..];
        self.is_direct = !self.problem.turns_freely
            && !self.is_balanced
            && moving.len() == pieces.len()
            && moving.iter().all(|body| body.arm == Point::ORIGIN);
        variables.clear();
        variables.extend(pieces.iter().flat_map(|piece| [piece.centre.x, piece.centre.y]));
        if self.problem.turns_freely {
            variables.resize(3 * pieces.len(), 0.0);
        }
    }

    /// The pieces at these variables. A balanced layout gets its centre of mass at the origin.
    pub fn unload(&mut self, variables: &[f64], pieces: &mut [Piece]) {
        self.place(variables);
        let middle = self.middle();
        for (piece, moved) in pieces.iter_mut().zip(&self.moved) {
            // Rounding must not build up over millions of turns.
            let Point { x: cos, y: sin } = Point::new(moved.turn.cos, moved.turn.sin).unit();
            (piece.centre, piece.turn) = (moved.centre - middle, Turn { cos, sin });
        }
    }

    /// The energy. The gradient is overwritten with its own, times `scale`.
    pub fn evaluate(&mut self, variables: &[f64], gradient: &mut [f64], scale: f64) -> f64 {
        let fixed = self.scene.fixed;
        if self.is_direct {
            let centres = self.scene.centres[fixed..].iter_mut().zip(variables.as_chunks::<2>().0);
            centres.for_each(|(centre, &position)| *centre = position.into());
        } else {
            self.place(variables);
        }
        self.lists.refresh(&self.scene, &self.wall);
        self.slopes.fill(Point::ORIGIN);
        self.spins.fill(0.0);
        let (wall_energy, wall_slope) = self.press_wall();
        let energy = wall_energy + self.press_pairs();
        if self.is_direct {
            let slopes = gradient.as_chunks_mut::<2>().0.iter_mut().zip(&self.slopes[fixed..]);
            slopes.for_each(|(entry, slope)| *entry = (*slope * scale).into());
        } else {
            self.gather(variables, wall_slope, gradient, scale);
        }
        energy
    }

    /// Whether the lists gave the last evaluation every overlap that a look at all pairs finds. For debug assertions.
    pub fn lists_are_complete(&mut self) -> bool {
        const MOST_BODIES_TO_CHECK: usize = 40;
        let (scene, count) = (&self.scene, self.scene.bodies.len());
        if count > MOST_BODIES_TO_CHECK {
            return true;
        }
        let pairs = (0..count).flat_map(|second| (0..second).map(move |first| (first, second)));
        let pushes = pairs.filter(|&(a, b)| !scene.are_rigid(a, b)).filter_map(|(a, b)| scene.contact(a, b, &mut 0));
        let recomputed: f64 = pushes.map(|push| push.energy).sum();
        (self.press_pairs() - recomputed).abs() <= 1e-9 * recomputed + 1e-25
    }

    fn middle(&self) -> Point {
        if self.is_balanced { self.problem.centre_of_mass(&self.moved) } else { Point::ORIGIN }
    }

    fn place(&mut self, variables: &[f64]) {
        let (positions, turns) = variables.split_at(2 * self.starts.len());
        for (piece, &position) in self.moved.iter_mut().zip(positions.as_chunks::<2>().0) {
            piece.centre = position.into();
        }
        let Scene { bodies, centres, corners, fixed, .. } = &mut self.scene;
        let mut next = bodies[*fixed..].iter_mut();
        for ((piece, start), variable) in self.moved.iter_mut().zip(&self.starts).zip(turns) {
            let form = self.problem.form_of(piece);
            let tangent = variable / (LEVER * form.radius);
            let share = 2.0 / (1.0 + tangent * tangent);
            piece.turn = compose(start.turn, Turn { cos: share - 1.0, sin: share * tangent });
            for (part, body) in form.parts.iter().zip(next.by_ref()) {
                body.arm = piece.turn.apply(part.arm);
                for (corner, own) in corners[body.corners.clone()].iter_mut().zip(&part.corners) {
                    *corner = own.turned(piece.turn);
                }
            }
        }
        for (centre, body) in centres[*fixed..].iter_mut().zip(&bodies[*fixed..]) {
            *centre = self.moved[body.owner].centre + body.arm;
        }
    }

    /// The wall's energy, and for a circle the sum of its slopes.
    fn press_wall(&mut self) -> (f64, Point) {
        let (mut energy, mut total, mut pressure, middle) = (0.0, Point::ORIGIN, 0.0, self.middle());
        let mut add = |body: usize, push: Push| {
            energy += push.energy;
            self.slopes[body] += push.slope;
            self.spins[body] += push.spin;
        };
        match &self.wall {
            Wall::Circle(radius) => {
                for body in self.scene.fixed..self.scene.bodies.len() {
                    if let Some((push, depths)) = self.scene.against_circle(body, middle, *radius) {
                        add(body, push);
                        (total, pressure) = (total + push.slope, pressure + 2.0 * depths);
                    }
                }
            }
            Wall::Ring(ring) if self.is_exact => {
                for &(body, side) in &self.lists.sides {
                    add(
                        body as usize,
                        self.scene.against_region(body as usize, &ring.sides[side as usize], self.problem),
                    );
                }
            }
            Wall::Ring(ring) => {
                for &(body, side) in &self.lists.sides {
                    let side = &ring.sides[side as usize];
                    let push = self.scene.against_side(body as usize, side);
                    add(body as usize, push);
                    pressure += side.growth * push.slope.dot(side.outward);
                }
            }
        }
        self.pressure = pressure;
        (energy, total)
    }

    fn press_pairs(&mut self) -> f64 {
        let (centres, slopes) = (&self.scene.centres[..], &mut self.slopes[..]);
        let mut energy = slide(&self.lists.discs, centres, slopes, contact::discs)
            + slide(&self.lists.boxes, centres, slopes, contact::boxes);
        for pair in &mut self.lists.others {
            let (first, second) = (pair.first as usize, pair.second as usize);
            if let Some(push) = self.scene.contact(first, second, &mut pair.extra) {
                energy += push.energy;
                slopes[first] -= push.slope;
                slopes[second] += push.slope;
                self.spins[first] += push.reversed(centres[second] - centres[first]).spin;
                self.spins[second] += push.spin;
            }
        }
        energy
    }

    /// From the bodies' derivatives to those of the variables.
    fn gather(&self, variables: &[f64], wall_slope: Point, gradient: &mut [f64], scale: f64) {
        gradient.fill(0.0);
        let (by_position, by_turn) = gradient.split_at_mut(2 * self.moved.len());
        let by_position = by_position.as_chunks_mut::<2>().0;
        let mut add = |piece: usize, slope: Point, arm: Point, spin: f64| {
            by_position[piece] = (Point::from(by_position[piece]) + slope * scale).into();
            if let Some(sum) = by_turn.get_mut(piece) {
                *sum += spin + arm.cross(slope);
            }
        };
        let bodies = self.scene.bodies.iter().zip(&self.slopes).zip(&self.spins).skip(self.scene.fixed);
        bodies.for_each(|((body, slope), spin)| add(body.owner, *slope, body.arm, *spin));
        if self.is_balanced {
            // Each piece drags the wall along by its share of the mass.
            let supplies = &self.problem.supplies;
            let drag = -wall_slope / self.moved.iter().map(|piece| supplies[piece.form].mass).sum::<f64>();
            for (index, piece) in self.moved.iter().enumerate() {
                let supply = &supplies[piece.form];
                add(index, drag * supply.mass, supply.mass_arm(piece), 0.0);
            }
        }
        for ((sum, piece), variable) in by_turn.iter_mut().zip(&self.moved).zip(&variables[2 * self.moved.len()..]) {
            let lever = LEVER * self.problem.form_of(piece).radius;
            let may_turn = self.problem.supplies[piece.form].turns.is_free;
            *sum *= if may_turn { 2.0 * scale * lever / (lever * lever + variable * variable) } else { 0.0 };
        }
    }
}

/// The contacts of pairs that no turn affects.
#[inline]
fn slide<T: Copy>(
    pairs: &[Pair<T>],
    centres: &[Point],
    slopes: &mut [Point],
    contact: impl Fn(Point, T) -> Option<Push>,
) -> f64 {
    let (mut energy, slopes) = (0.0, &mut slopes[..centres.len()]);
    for pair in pairs {
        let (first, second) = (pair.first as usize, pair.second as usize);
        if let Some(push) = contact(centres[second] - centres[first], pair.extra) {
            energy += push.energy;
            slopes[first] -= push.slope;
            slopes[second] += push.slope;
        }
    }
    energy
}
