//! Finds the boxes that may meet a given one, by four bit sets: for each slab along each axis, the boxes that start no
//! later, and those that end no sooner.

use crate::geometry::{Bounds, Point};

const SLABS: usize = 64;
const WORD: usize = u64::BITS as usize;

pub struct Slabs {
    corner: Point,
    per_length: Point,
    /// For each word of boxes: starts and ends along x, and likewise along y. Ends count their slabs backwards.
    sets: Vec<[[u64; SLABS]; 4]>,
    /// Each box is in those four sets from these slabs on.
    firsts: Vec<[u8; 4]>,
}

impl Slabs {
    /// For so many boxes, mostly within these bounds. None is there yet.
    pub fn new(count: usize, bounds: Bounds) -> Slabs {
        let per_length = Point::new(SLABS as f64 / bounds.size().x, SLABS as f64 / bounds.size().y);
        let (sets, firsts) = (vec![[[0; SLABS]; 4]; count.div_ceil(WORD)], vec![[SLABS as u8; 4]; count]);
        Slabs { corner: bounds.min, per_length, sets, firsts }
    }

    #[inline(always)]
    fn slabs(&self, point: Point) -> [usize; 2] {
        let offset = point - self.corner;
        [offset.x * self.per_length.x, offset.y * self.per_length.y].map(|place| (place as u32 as usize).min(SLABS - 1))
    }

    /// Puts a box somewhere, or takes it away.
    #[inline]
    pub fn set(&mut self, index: usize, bounds: Option<Bounds>) {
        let firsts = bounds.map_or([SLABS; 4], |bounds| {
            let ([left, bottom], [right, top]) = (self.slabs(bounds.min), self.slabs(bounds.max));
            [left, SLABS - 1 - right, bottom, SLABS - 1 - top]
        });
        for ((set, old), new) in self.sets[index / WORD].iter_mut().zip(&mut self.firsts[index]).zip(firsts) {
            let changed = new.min(usize::from(*old))..new.max(usize::from(*old));
            set[changed].iter_mut().for_each(|word| *word ^= 1 << (index % WORD));
            *old = new as u8;
        }
    }

    /// Visits every box that meets these bounds, and some that nearly do, as long as `visit` says so.
    #[inline(always)]
    pub fn visit(&self, bounds: Bounds, mut visit: impl FnMut(usize) -> bool) {
        let ([left, bottom], [right, top]) = (self.slabs(bounds.min), self.slabs(bounds.max));
        for (number, sets) in self.sets.iter().enumerate() {
            let mut word = sets[0][right] & sets[1][SLABS - 1 - left] & sets[2][top] & sets[3][SLABS - 1 - bottom];
            while word != 0 {
                if !visit(number * WORD + word.trailing_zeros() as usize) {
                    return;
                }
                word &= word - 1;
            }
        }
    }
}
