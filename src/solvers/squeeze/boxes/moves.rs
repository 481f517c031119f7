//! The changes that lead from one minimum of the energy to another.

use super::energy::trespass;
use super::numbers::pick;
use super::sheet::{Placed, Sheet, Xy, turned};
use super::tuning::annealing::{HOLES, MOST_PARTNERS, NEAR, NUDGE, NUDGES};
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

/// The move that was drawn has nothing to work on. It may have left the layout half changed.
pub(super) struct DoesNotApply;

pub(super) struct Mover<'a, 'b, 'c> {
    pub sheet: &'a Sheet<'a>,
    pub placed: &'a mut Vec<Placed>,
    /// The pieces that are left out.
    pub spare: &'a mut Vec<usize>,
    pub context: &'b mut Context<'c>,
}

impl Mover<'_, '_, '_> {
    /// Makes one random move.
    pub fn any(&mut self) -> Result<(), DoesNotApply> {
        if self.placed.is_empty() {
            return self.insert();
        }
        let index = pick(self.context, self.placed.len());
        let column = usize::from(self.sheet.is_count);
        let mut draw = self.context.random() * WEIGHTS.iter().map(|(_, weights)| weights[column]).sum::<f64>();
        let is_drawn = |(_, weights): &&(Kind, [f64; 2])| {
            draw -= weights[column];
            draw < 0.0
        };
        match WEIGHTS.iter().find(is_drawn).ok_or(DoesNotApply)?.0 {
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
    fn swap(&mut self, index: usize) -> Result<(), DoesNotApply> {
        let own = self.placed[index];
        let other = self.most_alike(own.size, self.placed.len(), |mover, other| mover.placed[other].size)?;
        let partner = self.placed[other];
        self.put(index, partner.piece, partner.size);
        self.put(other, own.piece, own.size);
        Ok(())
    }

    /// Two neighbours pass each other, within the span that they share.
    fn pass(&mut self, index: usize) -> Result<(), DoesNotApply> {
        let other = self.neighbour(index)?;
        let (own, partner) = (self.placed[index], self.placed[other]);
        let gaps = gaps(&own, &partner);
        let axis = usize::from(gaps[1] > gaps[0]);
        let direction = 1.0_f64.copysign(partner.centre[axis] - own.centre[axis]);
        self.placed[index].centre[axis] += direction * (partner.size[axis] + gaps[axis]);
        self.placed[other].centre[axis] -= direction * (own.size[axis] + gaps[axis]);
        Ok(())
    }

    fn turn(&mut self, index: usize) -> Result<(), DoesNotApply> {
        let size = &mut self.placed[index].size;
        (self.sheet.can_turn && size[0] != size[1]).then(|| *size = turned(*size)).ok_or(DoesNotApply)
    }

    fn relocate(&mut self, index: usize) -> Result<(), DoesNotApply> {
        let at = self.in_a_hole(self.placed[index].piece);
        self.placed[index] = at;
        Ok(())
    }

    /// A spare piece of like size takes a placed one's place.
    fn exchange(&mut self, index: usize) -> Result<(), DoesNotApply> {
        self.exchange_for(index, self.placed[index].size)
    }

    fn exchange_for(&mut self, index: usize, size: Xy) -> Result<(), DoesNotApply> {
        let other =
            self.most_alike(size, self.spare.len(), |mover, other| mover.sheet.pieces[mover.spare[other]].size)?;
        let piece = std::mem::replace(&mut self.spare[other], self.placed[index].piece);
        self.placed[index].size = size;
        self.put(index, piece, self.sheet.pieces[piece].size);
        Ok(())
    }

    /// One spare piece takes the place of two neighbours.
    fn merge(&mut self, index: usize) -> Result<(), DoesNotApply> {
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
    pub fn insert(&mut self) -> Result<(), DoesNotApply> {
        let length = self.spare.len();
        let smallest = match self.sheet.is_count {
            true => (0..length).min_by_key(|&index| self.spare[index]),
            false => (0..length.min(3)).map(|_| pick(self.context, length)).min_by_key(|&index| self.spare[index]),
        };
        let piece = self.spare.swap_remove(smallest.ok_or(DoesNotApply)?);
        let at = self.in_a_hole(piece);
        self.placed.push(at);
        Ok(())
    }

    fn remove(&mut self, index: usize) -> Result<(), DoesNotApply> {
        self.spare.push(self.placed.swap_remove(index).piece);
        Ok(())
    }

    /// Puts a piece where another was, turned to match it, and flush with one of its corners or centred.
    fn put(&mut self, index: usize, piece: usize, size: Xy) {
        let at = &mut self.placed[index];
        let turns = self.sheet.can_turn && difference(turned(size), at.size) < difference(size, at.size);
        let size = if turns { turned(size) } else { size };
        let centre = [0, 1].map(|axis| at.centre[axis] + (self.context.random() - 0.5) * (size[axis] - at.size[axis]));
        *at = Placed { piece, size, centre };
    }

    /// Of a few drawn from `length` sizes, the nearest to `size` that is not the same.
    fn most_alike(
        &mut self,
        size: Xy,
        length: usize,
        size_of: impl Fn(&Self, usize) -> Xy,
    ) -> Result<usize, DoesNotApply> {
        let mut nearest = (f64::INFINITY, None);
        for _ in 0..=pick(self.context, (10 + 2 * length / 3).min(MOST_PARTNERS)) {
            let index = pick(self.context, length);
            let other = (index < length).then(|| size_of(self, index)).ok_or(DoesNotApply)?;
            let apart = lesser(
                difference(size, other),
                if self.sheet.can_turn { difference(size, turned(other)) } else { f64::INFINITY },
            );
            if apart > 0.0 && apart < nearest.0 {
                nearest = (apart, Some(index));
            }
        }
        nearest.1.ok_or(DoesNotApply)
    }

    fn neighbour(&mut self, index: usize) -> Result<usize, DoesNotApply> {
        let (own, length) = (self.placed[index], self.placed.len());
        let is_beside = |other: usize| {
            let [x, y] = gaps(&own, &self.placed[other]);
            other != index && x.max(y) < NEAR && x.min(y) < -NEAR
        };
        (0..2 * length).map(|_| pick(self.context, length)).find(|&other| is_beside(other)).ok_or(DoesNotApply)
    }

    /// The piece at the place, of some drawn, where it overlaps least. Its old place counts as taken.
    fn in_a_hole(&mut self, piece: usize) -> Placed {
        let (mut size, room) = (self.sheet.pieces[piece].size, self.sheet.outline.half_size());
        let mut least = (f64::INFINITY, Placed { piece, size, centre: [0.0; 2] });
        for draw in 0..HOLES + NUDGES {
            size = if self.sheet.can_turn { turned(size) } else { size };
            let centre = [0, 1].map(|axis| match (draw < HOLES, 2.0 * self.context.random() - 1.0) {
                (true, share) => share * (room[axis] - size[axis] / 2.0),
                (false, share) => least.1.centre[axis] + share * NUDGE,
            });
            let at = Placed { piece, size, centre };
            let mut energy = trespass(self.sheet, centre, size.map(|side| side / 2.0), &mut [0.0; 2]);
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
fn gaps(first: &Placed, second: &Placed) -> Xy {
    [0, 1].map(|axis| (first.centre[axis] - second.centre[axis]).abs() - (first.size[axis] + second.size[axis]) / 2.0)
}

fn difference(first: Xy, second: Xy) -> f64 {
    (first[0] - second[0]).abs() + (first[1] - second[1]).abs()
}
