//! Algorithm 1, `pack`, and `xPack` of section 3.4: from a list of rectangles to a packing.

use std::mem::swap;

use super::border::Border;
use super::problem::Problem;
use super::starts::Start;
use crate::geometry::{Bounds, Point};
use crate::search::Context;

/// Lengths that differ by less than this share of the radius are equal. The verifier allows twenty times as much.
const TOLERANCE: f64 = 1e-10;
/// Where small items make the verifier stricter, lengths are equal within this share of what it allows.
const STRICTNESS: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct Circle {
    pub radius: f64,
    pub tolerance: f64,
}

impl Circle {
    pub fn new(radius: f64) -> Circle {
        Circle { radius, tolerance: TOLERANCE * radius }
    }

    /// The same circle, with a tolerance well below the verifier's.
    pub fn keeping_to(self, verifier_tolerance: f64) -> Circle {
        Circle { tolerance: self.tolerance.min(STRICTNESS * verifier_tolerance), ..self }
    }

    /// The square of the farthest distance that counts as inside.
    #[inline]
    pub fn reach_squared(self) -> f64 {
        (self.radius + self.tolerance) * (self.radius + self.tolerance)
    }

    #[inline]
    pub fn holds(self, rectangle: &Bounds) -> bool {
        let farthest = Point::new(rectangle.max.x.max(-rectangle.min.x), rectangle.max.y.max(-rectangle.min.y));
        farthest.length_squared() <= self.reach_squared()
    }
}

/// Section 2.4, the hot kernel. It has a tuned form and a plain twin.
pub(super) trait Placer {
    /// Forgets all rectangles. The border is about to begin again.
    fn clear(&mut self);
    /// Notes a rectangle that later ones may not overlap.
    fn add(&mut self, rectangle: Bounds);
    /// Of the feasible places that moves (a) to (e) give, the nearest to the centre, and the edge that it lies against.
    fn nearest(&mut self, border: &Border, size: Point) -> Option<(Bounds, usize)>;
}

#[derive(Clone, Copy)]
pub(super) struct Placed {
    /// Where it stood in the list.
    pub position: usize,
    pub piece: usize,
    pub bounds: Bounds,
    pub is_turned: bool,
}

pub(super) struct Packing {
    /// In the order of the list.
    pub placed: Vec<Placed>,
    pub value: f64,
    pub start: Start,
}

impl Packing {
    pub fn empty(problem: &Problem) -> Packing {
        Packing { placed: Vec::with_capacity(problem.pieces.len()), value: 0.0, start: Start::default() }
    }

    fn clear(&mut self) {
        self.placed.clear();
        self.value = 0.0;
    }

    pub fn copy_from(&mut self, other: &Packing) {
        self.placed.clone_from(&other.placed);
        (self.value, self.start) = (other.value, other.start);
    }

    /// The same areas, summed in another order, are no better.
    pub fn is_better_than(&self, other: &Packing) -> bool {
        self.value > other.value * (1.0 + 1e-12)
    }
}

/// The workspace of `pack`. It allocates only when it is made.
///
/// Each packing that it begins, from one start or from a kept prefix, is one evaluation.
pub(super) struct Packer<'a, P> {
    pub problem: &'a Problem,
    placer: P,
    border: Border,
    packing: Packing,
    outside_border: Vec<Bounds>,
}

impl<'a, P: Placer> Packer<'a, P> {
    pub fn new(problem: &'a Problem, placer: P) -> Self {
        let border = Border::new(problem.most_corners(), problem.circle.tolerance);
        let outside_border = Vec::with_capacity(problem.pieces.len());
        Packer { problem, placer, border, packing: Packing::empty(problem), outside_border }
    }

    /// Algorithm 1.
    pub fn pack(&mut self, list: &[usize], best: &mut Packing, context: &mut Context) {
        best.clear();
        let starts = if self.problem.forbidden.is_some() { &[Start::default()] } else { &self.problem.starts[..] };
        for &start in starts {
            if context.spend()
                && let Some(next) = self.begin(start, list)
            {
                self.pack_from(next, list);
                if self.packing.is_better_than(best) {
                    swap(best, &mut self.packing);
                }
            }
        }
    }

    /// xPack: keeps the places that `old` gave to the rectangles before position `changed`, and packs the rest.
    pub fn repack(&mut self, list: &[usize], changed: usize, old: &Packing, new: &mut Packing, context: &mut Context) {
        let kept = &old.placed[..old.placed.partition_point(|placed| placed.position < changed)];
        if kept.is_empty() {
            return self.pack(list, new, context);
        }
        new.clear();
        if context.spend() {
            self.resume(old.start, kept.iter().copied());
            self.pack_from(changed, list);
            swap(new, &mut self.packing);
        }
    }

    /// Line 4. Gives the position of the next rectangle in the list, unless the start does not apply.
    fn begin(&mut self, start: Start, list: &[usize]) -> Option<usize> {
        if self.problem.forbidden.is_some() {
            self.resume(start, std::iter::empty());
            return Some(0);
        }
        let Problem { circle, pieces, .. } = self.problem;
        let size = |position: usize| list.get(position).map(|&piece| pieces[piece].size);
        let first =
            list.iter().position(|&piece| (pieces[piece].size / 2.0).length_squared() <= circle.reach_squared())?;
        let (one, other) = start.place(circle.radius, size(first)?, size(first + 1))?;
        if !(circle.holds(&one) && other.is_none_or(|other| circle.holds(&other))) {
            return None;
        }
        let placed = |(position, bounds)| Placed { position, piece: list[position], bounds, is_turned: false };
        self.resume(start, (first..).zip([one].into_iter().chain(other)).map(placed));
        Some(first + self.packing.placed.len())
    }

    /// Begins a packing with these rectangles, and builds their border.
    fn resume(&mut self, start: Start, placed: impl Iterator<Item = Placed>) {
        self.packing.clear();
        self.packing.start = start;
        self.placer.clear();
        placed.for_each(|placed| self.record(placed));
        let mut rectangles = self.packing.placed.iter().map(|placed| placed.bounds);
        if let Some(region) = &self.problem.forbidden {
            region.tiles.iter().for_each(|&tile| self.placer.add(tile));
            self.border.reset(&region.ring);
        } else if let Some(first) = rectangles.next() {
            self.border.surround(&first);
        }
        self.outside_border.clear();
        self.outside_border.extend(rectangles);
        self.border.build(&mut self.outside_border);
    }

    /// Lines 5 to 11, with the rotation of section 2.6 (a).
    fn pack_from(&mut self, next: usize, list: &[usize]) {
        for (position, &piece) in list.iter().enumerate().skip(next) {
            let size = self.problem.pieces[piece].size;
            let upright = self.placer.nearest(&self.border, size);
            let is_turned = upright.is_none() && self.problem.may_turn && size.x != size.y;
            let place = if is_turned { self.placer.nearest(&self.border, Point::new(size.y, size.x)) } else { upright };
            if let Some((bounds, edge)) = place {
                self.record(Placed { position, piece, bounds, is_turned });
                self.border.attach(edge, &bounds);
            }
        }
    }

    fn record(&mut self, placed: Placed) {
        self.placer.add(placed.bounds);
        self.packing.value += self.problem.pieces[placed.piece].value;
        self.packing.placed.push(placed);
    }
}
