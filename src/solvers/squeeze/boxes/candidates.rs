//! The shapes that one sector may draw on, and which of them a partial layout has left.

use super::numbers::scatter;
use super::sector::Sector;
use super::sheet::{Sheet, Xy, turned};
use super::tuning::forecast::EXPECTED_WASTE;

/// A piece on offer.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub piece: usize,
    /// What placing it is worth.
    pub gain: f64,
    /// What it is thought to be worth elsewhere.
    pub price: f64,
}

/// A piece in one orientation.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub size: Xy,
    pub offer: Offer,
    /// What placing it adds to a partial layout's score, of which less is better.
    pub cost: f64,
    /// The same for equal pieces, and scattered over all bits.
    pub key: u64,
    /// The same piece's other orientation, or this one.
    twin: usize,
    /// The first of the shapes of this size.
    pub first_equal: usize,
}

/// A set of shapes is a slice of words with a bit for each.
pub(super) struct Candidates {
    /// By rising width.
    pub shapes: Vec<Shape>,
    by_height: Vec<usize>,
}

impl Candidates {
    pub fn new(sheet: &Sheet, sector: &Sector, offers: &[Offer]) -> Candidates {
        let mut shapes = Vec::new();
        for &offer in offers {
            let piece = &sheet.pieces[offer.piece];
            let cost = offer.price + (1.0 - EXPECTED_WASTE) * piece.area() - offer.gain;
            let size = sector.orient(piece.size);
            let orientations = if sheet.can_turn && size[0] != size[1] { 2 } else { 1 };
            for size in [size, turned(size)].into_iter().take(orientations) {
                if size[0] <= sector.reach(size[1]) + sector.tolerance {
                    shapes.push(Shape { size, offer, cost, key: 0, twin: 0, first_equal: 0 });
                }
            }
        }
        let key = |shape: &Shape| (shape.size[0].to_bits(), shape.size[1].to_bits());
        shapes.sort_by(|a, b| key(a).cmp(&key(b)).then(b.cost.total_cmp(&a.cost)));
        let mut seen = vec![usize::MAX; sheet.pieces.len()];
        for index in 0..shapes.len() {
            let piece = shapes[index].offer.piece;
            let is_repeat = index > 0 && shapes[index - 1].size == shapes[index].size;
            shapes[index].first_equal = if is_repeat { shapes[index - 1].first_equal } else { index };
            seen[piece] = seen[piece].min(index);
            (shapes[index].twin, shapes[seen[piece]].twin) = (seen[piece], index);
            shapes[index].key = scatter(shapes[seen[piece]].first_equal as u64 + 1);
        }
        let mut by_height: Vec<usize> = (0..shapes.len()).collect();
        by_height.sort_by_key(|&index| shapes[index].size[1].to_bits());
        Candidates { shapes, by_height }
    }

    pub fn everything(&self) -> Vec<u64> {
        let mut set = vec![0; self.shapes.len().div_ceil(64)];
        (0..self.shapes.len()).for_each(|shape| set[shape / 64] |= 1 << (shape % 64));
        set
    }

    pub fn take(&self, set: &mut [u64], shape: usize) {
        for shape in [shape, self.shapes[shape].twin] {
            set[shape / 64] &= !(1 << (shape % 64));
        }
    }

    /// The least width and the least height in a set. `lowest` counts the shapes, by height, known to be gone.
    pub fn least(&self, set: &[u64], lowest: &mut usize) -> Xy {
        let Some(word) = set.iter().position(|&word| word != 0) else { return [f64::INFINITY; 2] };
        while set[self.by_height[*lowest] / 64] >> (self.by_height[*lowest] % 64) & 1 == 0 {
            *lowest += 1;
        }
        let narrowest = 64 * word + set[word].trailing_zeros() as usize;
        [self.shapes[narrowest].size[0], self.shapes[self.by_height[*lowest]].size[1]]
    }

    /// One shape of each size in a set, from the widest within `width` down.
    #[inline]
    pub fn within<'a>(&'a self, set: &'a [u64], width: f64) -> impl Iterator<Item = (usize, &'a Shape)> {
        let mut end = self.shapes.partition_point(|shape| shape.size[0] <= width);
        std::iter::from_fn(move || {
            while end > 0 {
                let last = end - 1;
                let bits = set[last / 64] << (63 - last % 64);
                if bits != 0 {
                    let index = last - bits.leading_zeros() as usize;
                    end = self.shapes[index].first_equal;
                    return Some((index, &self.shapes[index]));
                }
                end = last - last % 64;
            }
            None
        })
    }
}
