//! The changes that lead from one minimum of the energy to another.

use super::energy::trespass;
use super::numbers::pick;
use super::problem::{Pair, Placed, Problem, turned};
use crate::search::Context;
use crate::search::vector::{lesser, positive_part};

#[derive(Clone, Copy)]
enum Kind {
    Swap,
    Pass,
    Turn,
    Relocate,
    Exchange,
    Insert,
    Remove,
    Split,
    Merge,
    Replace,
}

/// How often each kind is drawn: for the area, and for the count, where the number of pieces stays as it is.
const WEIGHTS: [(Kind, [f64; 2]); 10] = [
    (Kind::Swap, [3.0, 3.0]),
    (Kind::Pass, [1.0, 1.0]),
    (Kind::Turn, [0.7, 0.7]),
    (Kind::Relocate, [0.6, 0.6]),
    (Kind::Exchange, [4.5, 0.7]),
    (Kind::Insert, [0.4, 0.0]),
    (Kind::Remove, [0.3, 0.0]),
    (Kind::Split, [0.35, 0.0]),
    (Kind::Merge, [0.5, 0.0]),
    (Kind::Replace, [0.3, 0.0]),
];
/// A partner is the most alike of up to this many drawn.
const MOST_PARTNERS: usize = 100;
/// A hole is the emptiest of this many places, and then of a few more this near it.
const HOLES: usize = 70;
const NUDGES: usize = 10;
const NUDGE: f64 = 0.25;
/// Neighbours are less than this apart, and face each other over more.
const NEAR: f64 = 0.2;

pub(super) struct Mover<'a, 'b, 'c> {
    pub problem: &'a Problem,
    pub placed: &'a mut Vec<Placed>,
    /// The pieces that are left out.
    pub spare: &'a mut Vec<usize>,
    pub context: &'b mut Context<'c>,
}

impl Mover<'_, '_, '_> {
    /// Makes one random move. `None` if the one drawn does not apply.
    pub fn any(&mut self) -> Option<()> {
        if self.placed.is_empty() {
            return self.insert();
        }
        let index = pick(self.context, self.placed.len());
        let column = usize::from(self.problem.counts);
        let mut draw = self.context.random() * WEIGHTS.iter().map(|(_, weights)| weights[column]).sum::<f64>();
        let is_drawn = |(_, weights): &&(Kind, [f64; 2])| {
            draw -= weights[column];
            draw < 0.0
        };
        match WEIGHTS.iter().find(is_drawn)?.0 {
            Kind::Swap => self.swap(index),
            Kind::Pass => self.pass(index),
            Kind::Turn => self.turn(index),
            Kind::Relocate => self.relocate(index),
            Kind::Exchange => self.exchange(index),
            Kind::Insert => self.insert(),
            Kind::Remove => self.remove(index),
            Kind::Split => self.exchange(index).and_then(|()| self.insert()),
            Kind::Merge => self.merge(index),
            Kind::Replace => self.remove(index).and_then(|()| self.insert()),
        }
    }

    /// Two placed pieces of like size change places.
    fn swap(&mut self, index: usize) -> Option<()> {
        let own = self.placed[index];
        let other = self.most_alike(own.size, self.placed.len(), |mover, other| mover.placed[other].size)?;
        let partner = self.placed[other];
        self.put(index, partner.piece, partner.size);
        self.put(other, own.piece, own.size);
        Some(())
    }

    /// Two neighbours pass each other, within the span that they share.
    fn pass(&mut self, index: usize) -> Option<()> {
        let other = self.neighbour(index)?;
        let (own, partner) = (self.placed[index], self.placed[other]);
        let gaps = gaps(&own, &partner);
        let axis = usize::from(gaps[1] > gaps[0]);
        let direction = 1.0_f64.copysign(partner.centre[axis] - own.centre[axis]);
        self.placed[index].centre[axis] += direction * (partner.size[axis] + gaps[axis]);
        self.placed[other].centre[axis] -= direction * (own.size[axis] + gaps[axis]);
        Some(())
    }

    fn turn(&mut self, index: usize) -> Option<()> {
        let size = &mut self.placed[index].size;
        (self.problem.can_turn && size[0] != size[1]).then(|| *size = turned(*size))
    }

    fn relocate(&mut self, index: usize) -> Option<()> {
        let at = self.in_a_hole(self.placed[index].piece);
        self.placed[index] = at;
        Some(())
    }

    /// A spare piece of like size takes a placed one's place.
    fn exchange(&mut self, index: usize) -> Option<()> {
        self.exchange_for(index, self.placed[index].size)
    }

    fn exchange_for(&mut self, index: usize, size: Pair) -> Option<()> {
        let other =
            self.most_alike(size, self.spare.len(), |mover, other| mover.problem.pieces[mover.spare[other]].size)?;
        let piece = std::mem::replace(&mut self.spare[other], self.placed[index].piece);
        self.placed[index].size = size;
        self.put(index, piece, self.problem.pieces[piece].size);
        Some(())
    }

    /// One spare piece takes the place of two neighbours.
    fn merge(&mut self, index: usize) -> Option<()> {
        let other = self.neighbour(index)?;
        let (own, partner) = (self.placed[index], self.placed[other]);
        let gaps = gaps(&own, &partner);
        let axis = usize::from(gaps[1] > gaps[0]);
        let mut size = [0, 1].map(|axis| own.size[axis].max(partner.size[axis]));
        size[axis] = own.size[axis] + partner.size[axis];
        self.placed[index].centre[axis] += (partner.size[axis] / 2.0).copysign(partner.centre[axis] - own.centre[axis]);
        self.exchange_for(index, size)?;
        self.remove(other)
    }

    /// A small spare piece goes into a hole: for a count, the smallest.
    pub fn insert(&mut self) -> Option<()> {
        let length = self.spare.len();
        let smallest = match self.problem.counts {
            true => (0..length).min_by_key(|&index| self.spare[index]),
            false => (0..length.min(3)).map(|_| pick(self.context, length)).min_by_key(|&index| self.spare[index]),
        };
        let piece = self.spare.swap_remove(smallest?);
        let at = self.in_a_hole(piece);
        self.placed.push(at);
        Some(())
    }

    fn remove(&mut self, index: usize) -> Option<()> {
        self.spare.push(self.placed.swap_remove(index).piece);
        Some(())
    }

    /// Puts a piece where another was, turned to match it, and flush with one of its corners or centred.
    fn put(&mut self, index: usize, piece: usize, size: Pair) {
        let at = &mut self.placed[index];
        let turns = self.problem.can_turn && difference(turned(size), at.size) < difference(size, at.size);
        let size = if turns { turned(size) } else { size };
        let centre = [0, 1].map(|axis| at.centre[axis] + (self.context.random() - 0.5) * (size[axis] - at.size[axis]));
        *at = Placed { piece, size, centre };
    }

    /// Of a few drawn from `length` sizes, the nearest to `size` that is not the same.
    fn most_alike(&mut self, size: Pair, length: usize, size_of: impl Fn(&Self, usize) -> Pair) -> Option<usize> {
        let mut nearest = (f64::INFINITY, None);
        for _ in 0..=pick(self.context, (10 + 2 * length / 3).min(MOST_PARTNERS)) {
            let index = pick(self.context, length);
            let other = (index < length).then(|| size_of(self, index))?;
            let apart = lesser(
                difference(size, other),
                if self.problem.can_turn { difference(size, turned(other)) } else { f64::INFINITY },
            );
            if apart > 0.0 && apart < nearest.0 {
                nearest = (apart, Some(index));
            }
        }
        nearest.1
    }

    fn neighbour(&mut self, index: usize) -> Option<usize> {
        let (own, length) = (self.placed[index], self.placed.len());
        let is_beside = |other: usize| {
            let [x, y] = gaps(&own, &self.placed[other]);
            other != index && x.max(y) < NEAR && x.min(y) < -NEAR
        };
        (0..2 * length).map(|_| pick(self.context, length)).find(|&other| is_beside(other))
    }

    /// The piece at the place, of some drawn, where it overlaps least. Its old place counts as taken.
    fn in_a_hole(&mut self, piece: usize) -> Placed {
        let (mut size, room) = (self.problem.pieces[piece].size, self.problem.outline.half_size());
        let mut least = (f64::INFINITY, Placed { piece, size, centre: [0.0; 2] });
        for draw in 0..HOLES + NUDGES {
            size = if self.problem.can_turn { turned(size) } else { size };
            let centre = [0, 1].map(|axis| match (draw < HOLES, 2.0 * self.context.random() - 1.0) {
                (true, share) => share * (room[axis] - size[axis] / 2.0),
                (false, share) => least.1.centre[axis] + share * NUDGE,
            });
            let at = Placed { piece, size, centre };
            let mut energy = trespass(self.problem, centre, size.map(|side| side / 2.0), &mut [0.0; 2]);
            if energy < least.0 {
                let depths =
                    self.placed.iter().map(|other| gaps(&at, other)).map(|[x, y]| positive_part(lesser(-x, -y)));
                energy += depths.map(|depth| depth * depth).sum::<f64>();
                least = if energy < least.0 { (energy, at) } else { least };
            }
        }
        least.1
    }
}

/// The distance between two pieces along each axis, negative where their spans overlap.
#[inline]
fn gaps(first: &Placed, second: &Placed) -> Pair {
    [0, 1].map(|axis| (first.centre[axis] - second.centre[axis]).abs() - (first.size[axis] + second.size[axis]) / 2.0)
}

fn difference(first: Pair, second: Pair) -> f64 {
    (first[0] - second[0]).abs() + (first[1] - second[1]).abs()
}
