//! The pairs of pieces that may touch, in batches of eight, and their energy.

use super::kernel::{Pushes, Relative};
use super::lanes::{LANES, Lanes, set_lanes};
use super::points::Points;
use super::rows::{Row, from_rows, to_rows};
use super::shape::Shape;
use super::tuning::descent::{PART_SKIN, SKIN};

/// Eight pieces: where they lie now, and the derivatives of the energy by their positions and angles.
#[derive(Clone, Copy, Default)]
pub struct Group {
    pub centres: Points,
    pub turns: Points,
    /// Of the circles around them, with half the gap.
    pub radii: Lanes,
    pub slopes: Points,
    /// For discs, by their radii.
    pub spins: Lanes,
    /// Where they lay when the pairs were listed.
    listed_centres: Points,
    listed_turns: Points,
    listed_radii: Lanes,
}

#[derive(Clone, Copy)]
struct Batch {
    firsts: [u16; LANES],
    seconds: [u16; LANES],
}

#[derive(Default)]
struct Batches {
    batches: Vec<Batch>,
    pairs: usize,
}

#[derive(Default)]
pub struct Contacts {
    pub groups: Vec<Group>,
    /// How many pieces there are, and how many of them, from the first, may move.
    count: usize,
    moving: usize,
    is_listed: bool,
    near: Batches,
    /// For a shape of several parts: the near pairs of each part with each that is not before it.
    near_parts: Vec<Batches>,
    /// A disc has its radius in place of the cosine. Two more follow the groups'. They lie far apart, and fill the last batch.
    poses: Vec<Row>,
    derivatives: Vec<Row>,
    /// Working space, for each batch of one list.
    seen: Vec<Relative>,
    first_turns: Vec<Points>,
    pushes: Vec<Pushes>,
    distances: Vec<Lanes>,
}

impl Batches {
    fn clear(&mut self) {
        self.batches.clear();
        self.pairs = 0;
    }

    #[inline(always)]
    fn push(&mut self, first: u16, second: u16, spare: u16) {
        if self.pairs.is_multiple_of(LANES) {
            self.batches.push(Batch { firsts: [spare; LANES], seconds: [spare + 1; LANES] });
        }
        let (batch, lane) = (&mut self.batches[self.pairs / LANES], self.pairs % LANES);
        (batch.firsts[lane], batch.seconds[lane]) = (first, second);
        self.pairs += 1;
    }
}

/// For each batch: the first pieces' turns, and the second pieces as seen from them.
#[inline(always)]
fn look(batches: &[Batch], poses: &[Row], first_turns: &mut Vec<Points>, seen: &mut Vec<Relative>) {
    first_turns.clear();
    seen.clear();
    for batch in batches {
        let [(own_centres, own_turns), (centres, turns)] =
            [gather(poses, &batch.firsts), gather(poses, &batch.seconds)];
        first_turns.push(own_turns);
        seen.push(Relative {
            offset: (centres - own_centres).turned_back(own_turns),
            turn: turns.turned_back(own_turns),
        });
    }
}

impl Contacts {
    /// Makes room for so many pieces. Only the first `moving` move, and pairs of the others do not count.
    pub fn reset(&mut self, count: usize, moving: usize) {
        const FAR: f32 = 1e4;
        (self.count, self.moving, self.is_listed) = (count, moving, false);
        self.groups.clear();
        self.groups.resize(count.div_ceil(LANES), Group::default());
        self.poses.clear();
        self.poses.resize(self.groups.len() * LANES, Row::default());
        self.poses.extend([Row([0.0, 0.0, 1.0, 0.0]), Row([FAR, 0.0, 1.0, 0.0])]);
        self.derivatives.resize(self.poses.len(), Row::default());
    }

    /// The energy of all pairs, in lanes to be summed. It overwrites the groups' derivatives. No shape means discs.
    #[inline(always)]
    pub fn evaluate(&mut self, shape: Option<&Shape>) -> Lanes {
        for (rows, group) in self.poses.as_chunks_mut::<LANES>().0.iter_mut().zip(&self.groups) {
            let third = if shape.is_some() { group.turns.x } else { group.radii };
            *rows = to_rows([group.centres.x, group.centres.y, third, group.turns.y]);
        }
        let of_parts = shape.filter(|shape| shape.parts.len() > 1);
        if self.is_stale(of_parts) {
            self.list(of_parts);
        }
        self.derivatives.fill(Row::default());
        let energy = match shape {
            None => self.press_discs(),
            Some(shape) => self.press_polygons(shape),
        };
        for (rows, group) in self.derivatives.as_chunks::<LANES>().0.iter().zip(&mut self.groups) {
            [group.slopes.x, group.slopes.y, group.spins, _] = from_rows(*rows);
        }
        energy
    }

    /// The effort of an evaluation, in batches.
    pub fn batches(&self) -> usize {
        self.near.batches.len().max(self.near_parts.iter().map(|near| near.batches.len()).sum())
    }

    #[inline(always)]
    fn is_stale(&self, of_parts: Option<&Shape>) -> bool {
        let mut farthest = Lanes::ZERO;
        for group in &self.groups {
            let (moved, turned) = (group.centres - group.listed_centres, group.turns - group.listed_turns);
            let swept = of_parts
                .map_or(group.radii - group.listed_radii, |shape| turned.dot(turned).sqrt() * shape.radius as f32);
            farthest = farthest.max(moved.dot(moved).sqrt() + swept);
        }
        let skin = if of_parts.is_some() { PART_SKIN } else { SKIN };
        !self.is_listed || Lanes::all(skin / 2.0).lanes_below(farthest) != 0
    }

    #[inline(always)]
    fn list(&mut self, of_parts: Option<&Shape>) {
        let (skin, spare) = (if of_parts.is_some() { PART_SKIN } else { SKIN }, (self.poses.len() - 2) as u16);
        self.is_listed = true;
        self.groups.iter_mut().for_each(|group| {
            (group.listed_centres, group.listed_turns, group.listed_radii) = (group.centres, group.turns, group.radii)
        });
        self.near.clear();
        for first in 0..self.moving {
            let [x, y, ..] = self.poses[first].0;
            let radius = self.groups[first / LANES].radii.0[first % LANES];
            for (number, group) in self.groups.iter().enumerate().skip(first / LANES) {
                let (offset, reach) = (Points { x: group.centres.x - x, y: group.centres.y - y }, group.radii + radius);
                for lane in set_lanes(offset.dot(offset).lanes_below((reach + skin) * (reach + skin))) {
                    let second = number * LANES + lane;
                    if first < second && second < self.count {
                        self.near.push(first as u16, second as u16, spare);
                    }
                }
            }
        }
        let Some(Shape { parts, .. }) = of_parts else { return };
        self.near_parts.resize_with(parts.len() * parts.len(), Batches::default);
        self.near_parts.iter_mut().for_each(Batches::clear);
        look(&self.near.batches, &self.poses, &mut self.first_turns, &mut self.seen);
        self.distances.resize(self.seen.len(), Lanes::ZERO);
        for (own, its) in (0..parts.len()).flat_map(|own| (0..parts.len()).map(move |its| (own, its))) {
            parts[own].distances(&parts[its], &self.seen, skin, &mut self.distances);
            let near = &mut self.near_parts[own.min(its) * parts.len() + own.max(its)];
            for (batch, distances) in self.near.batches.iter().zip(&self.distances) {
                for lane in set_lanes(distances.lanes_below(Lanes::all(skin))) {
                    let (first, second) = (batch.firsts[lane], batch.seconds[lane]);
                    let (first, second) = if own <= its { (first, second) } else { (second, first) };
                    near.push(first, second, spare);
                }
            }
        }
    }

    #[inline(always)]
    fn press_discs(&mut self) -> Lanes {
        let (mut energy, poses, derivatives) =
            (Lanes::ZERO, &self.poses[..], &mut self.derivatives[..self.poses.len()]);
        for batch in &self.near.batches {
            let [(own, own_radii), (its, its_radii)] = [gather(poses, &batch.firsts), gather(poses, &batch.seconds)];
            let offset = its - own;
            let distance = offset.dot(offset).sqrt();
            let depth = (own_radii.x + its_radii.x - distance).positive_part();
            energy += depth * depth;
            let slope = offset * (depth * -2.0 / distance.max(Lanes::all(f32::EPSILON)));
            scatter(derivatives, batch, slope, [depth * -2.0, depth * 2.0]);
        }
        energy
    }

    #[inline(always)]
    fn press_polygons(&mut self, Shape { parts, .. }: &Shape) -> Lanes {
        let mut energy = Lanes::ZERO;
        let lists = if parts.len() > 1 { &self.near_parts[..] } else { std::slice::from_ref(&self.near) };
        for (number, list) in lists.iter().enumerate().filter(|(_, list)| list.pairs > 0) {
            look(&list.batches, &self.poses, &mut self.first_turns, &mut self.seen);
            self.pushes.resize(self.pushes.len().max(self.seen.len()), Pushes::default());
            parts[number / parts.len()].overlaps(&parts[number % parts.len()], &self.seen, &mut self.pushes);
            let poses = self.first_turns.iter().zip(&self.seen);
            for ((batch, pushes), (&turns, pose)) in list.batches.iter().zip(&self.pushes).zip(poses) {
                energy += pushes.energy;
                let spins = [pushes.spin + pose.offset.cross(pushes.slope), pushes.spin];
                scatter(&mut self.derivatives, batch, pushes.slope.turned(turns), spins);
            }
        }
        energy
    }
}

/// The centres and turns of eight pieces.
#[inline(always)]
fn gather(poses: &[Row], pieces: &[u16; LANES]) -> (Points, Points) {
    let row = |lane: usize| poses[usize::from(pieces[lane])];
    let [x, y, cos, sin] = from_rows([row(0), row(1), row(2), row(3), row(4), row(5), row(6), row(7)]);
    (Points { x, y }, Points { x: cos, y: sin })
}

/// Takes the slopes and the first spins from the first pieces, and adds the slopes and the second spins to the second.
#[inline(always)]
fn scatter(derivatives: &mut [Row], batch: &Batch, slope: Points, spins: [Lanes; 2]) {
    for (pieces, rows) in [
        (&batch.firsts, to_rows([-slope.x, -slope.y, -spins[0], Lanes::ZERO])),
        (&batch.seconds, to_rows([slope.x, slope.y, spins[1], Lanes::ZERO])),
    ] {
        for (&piece, row) in pieces.iter().zip(rows) {
            derivatives[usize::from(piece)] += row;
        }
    }
}
