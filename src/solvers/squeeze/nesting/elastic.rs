//! Moves all pieces at once down the sum of their squared depths, by L-BFGS. No piece turns.

use super::arrangement::{Arrangement, Place};
use super::tuning::elastic::*;
use crate::geometry::Point;
use crate::search::lbfgs::{Lbfgs, Limits};
use crate::solvers::squeeze::neighbours::Neighbours;
use crate::solvers::squeeze::physics::{Engine, Termination};
use crate::solvers::squeeze::stopped::Stopped;

/// Where a descent ends.
#[derive(Clone, Copy)]
pub struct Rest {
    /// It is 0 if nothing overlaps.
    pub energy: f64,
    /// How fast the energy would fall, were the room's size to grow.
    pub pressure: f64,
}

impl Rest {
    /// How much the size must grow to free the pieces, were their contacts to stay: Newton's step on the energy's root.
    pub fn growth_needed(self) -> f64 {
        if self.energy > 0.0 { 2.0 * self.energy / self.pressure.max(f64::MIN_POSITIVE) } else { 0.0 }
    }
}

/// Two pieces whose boxes are near. They need no look until their offset is `slack` from `seen_at`.
struct Pair {
    first: usize,
    second: usize,
    seen_at: Point,
    slack: f64,
}

/// The pieces that move, then the obstacles.
struct Bodies {
    places: Vec<Place>,
    moving: usize,
    neighbours: Neighbours,
    pairs: Vec<Pair>,
    /// A piece, a side that it is near, and how far towards it the piece may lie.
    sides: Vec<(usize, usize, f64)>,
}

pub struct Elastic {
    bodies: Bodies,
    lbfgs: Lbfgs,
    variables: Vec<f64>,
}

impl Elastic {
    pub fn new() -> Elastic {
        let (places, pairs, sides) = Default::default();
        let bodies = Bodies { places, moving: 0, neighbours: Neighbours::new(SKIN), pairs, sides };
        Elastic { bodies, lbfgs: Lbfgs::new(MEMORY), variables: Vec::new() }
    }

    /// Lets the pieces push each other apart in a room of this size. They aim at a further `clearance` between them,
    /// which makes the last overlap end sooner.
    pub fn descend(
        &mut self,
        engine: &mut Engine,
        arrangement: &mut Arrangement,
        places: &mut [Option<Place>],
        (size, clearance): (f64, f64),
        termination: Termination,
    ) -> Result<Rest, Stopped> {
        let Elastic { bodies, lbfgs, variables } = self;
        bodies.places.clear();
        bodies.places.extend(places.iter().flatten());
        bodies.moving = bodies.places.len() - arrangement.problem.obstacles.len();
        bodies.neighbours.forget();
        variables.clear();
        variables.extend(bodies.places[..bodies.moving].iter().flat_map(|place| [place.centre.x, place.centre.y]));
        let mut pressure = 0.0;
        let function = |variables: &[f64], gradient: &mut [f64]| {
            let rest = bodies.evaluate(arrangement, variables, gradient, size, clearance);
            pressure = rest.pressure;
            arrangement.charge(engine).ok().map(|()| ENERGY_SCALE * rest.energy)
        };
        let limits = Limits { iterations: MOST_ITERATIONS, gradient: 0.0, value: 0.0, first_step: LONGEST_FIRST_STEP };
        let value =
            lbfgs.minimize(variables, limits, function, termination.watch(ENERGY_SCALE)).ok_or(Stopped::BudgetSpent)?;
        places
            .iter_mut()
            .flatten()
            .zip(variables.as_chunks::<2>().0)
            .for_each(|(place, &centre)| place.centre = centre.into());
        Ok(Rest { energy: value / ENERGY_SCALE, pressure })
    }
}

impl Bodies {
    /// The gradient is overwritten with the energy's own, scaled.
    fn evaluate(
        &mut self,
        arrangement: &mut Arrangement,
        variables: &[f64],
        gradient: &mut [f64],
        size: f64,
        clearance: f64,
    ) -> Rest {
        self.places
            .iter_mut()
            .zip(variables.as_chunks::<2>().0)
            .for_each(|(place, &centre)| place.centre = centre.into());
        if self.neighbours.is_stale(
            self.places.iter().map(|place| place.centre + arrangement.atlas.stances[place.stance].bounds.centre()),
        ) {
            self.list(arrangement, size);
        }
        gradient.fill(0.0);
        let slopes = gradient.as_chunks_mut::<2>().0;
        let mut push = |body: usize, slope: Point| {
            if let Some(sum) = slopes.get_mut(body) {
                *sum = (Point::from(*sum) + slope * ENERGY_SCALE).into();
            }
        };
        let (mut energy, mut pressure, mut deepest) = (0.0, 0.0, 0.0_f64);
        for &(body, side, limit) in &self.sides {
            let side = arrangement.room.sides[side];
            let depth = side.outward.dot(self.places[body].centre) - limit;
            let strain = (depth + clearance).max(0.0);
            (energy, pressure, deepest) =
                (energy + strain * strain, pressure + 2.0 * strain * side.growth, deepest.max(depth));
            push(body, side.outward * (2.0 * strain));
        }
        for pair in &mut self.pairs {
            let (first, second) = (self.places[pair.first], self.places[pair.second]);
            let offset = second.centre - first.centre;
            if (offset - pair.seen_at).length_squared() < pair.slack * pair.slack {
                continue;
            }
            arrangement.lookups += 2;
            let (polygon, frame) = arrangement.atlas.no_fit(first.stance, second.stance);
            (pair.seen_at, pair.slack) = (offset, (polygon.beyond(frame.apply(offset)) - clearance).max(0.0));
            if pair.slack > 0.0 {
                continue;
            }
            let penetration = polygon.penetration(frame.apply(offset));
            let strain = penetration.depth + clearance;
            if strain > 0.0 {
                (energy, deepest) = (energy + strain * strain, deepest.max(penetration.depth));
                let slope = frame.inverse().apply(penetration.escape) * (2.0 * strain);
                push(pair.first, slope);
                push(pair.second, -slope);
            } else {
                pair.slack = -strain;
            }
        }
        arrangement.lookups += self.pairs.len() / 4 + self.places.len();
        Rest { energy: if deepest > arrangement.atlas.touching { energy } else { 0.0 }, pressure }
    }

    fn list(&mut self, arrangement: &Arrangement, size: f64) {
        let Bodies { places, moving, neighbours, pairs, sides } = self;
        let (problem, room) = (arrangement.problem, &arrangement.room);
        let bounds = |body: usize| {
            arrangement.atlas.stances[places[body].stance].bounds.grown(problem.gap.max(problem.margin) / 2.0)
        };
        pairs.clear();
        let centres = (0..places.len()).map(|body| places[body].centre + bounds(body).centre());
        neighbours.list(
            centres,
            |body| bounds(body).size() / 2.0,
            |first, second| {
                let (first, second) = (first as usize, second as usize);
                pairs.extend((first < *moving).then_some(Pair { first, second, seen_at: Point::ORIGIN, slack: 0.0 }));
            },
        );
        sides.clear();
        for (body, place) in places[..*moving].iter().enumerate() {
            let limits = (0..room.sides.len()).map(|side| (body, side, room.limit(place.stance, side, size)));
            sides.extend(limits.filter(|&(_, side, limit)| room.sides[side].outward.dot(place.centre) + SKIN > limit));
        }
    }
}
