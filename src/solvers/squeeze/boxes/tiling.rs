//! Fills the container sector by sector, and learns what each piece is worth to the sectors that come later.

use super::beam::Beam;
use super::candidates::{Candidates, Offer};
use super::numbers::pick;
use super::sector::Sector;
use super::sheet::{Best, Outline, Placed, Sheet, Xy};
use super::tuning::beam::OFF_CENTRE;
use super::tuning::prices::*;
use crate::search::Context;
use crate::solvers::squeeze::stopped::{Stopped, spend};

/// A layout by sectors.
#[derive(Clone, Default)]
pub(super) struct Tiles {
    /// A piece in the middle of a circle, too large for a quarter.
    core: Option<Placed>,
    /// Where a circle's sectors meet.
    hub: Xy,
    sectors: Vec<Vec<Placed>>,
}

impl Tiles {
    pub fn placed(&self) -> Vec<Placed> {
        self.core.iter().chain(self.sectors.iter().flatten()).copied().collect()
    }
}

pub(super) struct Tiling<'a> {
    sheet: &'a Sheet<'a>,
    prices: Vec<f64>,
    updates: f64,
    /// How many of the smallest pieces the next layout should hold.
    wanted: usize,
    /// By how many that is more than the best layout holds. It doubles with each success, and halves otherwise.
    stride: usize,
    /// How many larger pieces are on offer besides.
    spares: usize,
}

impl<'a> Tiling<'a> {
    pub fn new(sheet: &'a Sheet) -> Tiling<'a> {
        let wanted = if sheet.is_count { sheet.most_pieces } else { sheet.pieces.len() };
        Tiling {
            sheet,
            spares: 0,
            prices: vec![0.0; sheet.pieces.len()],
            updates: 0.0,
            wanted,
            stride: wanted / 16 + 1,
        }
    }

    fn sector_count(&self) -> usize {
        if matches!(self.sheet.outline, Outline::Circle(_)) { 4 } else { 1 }
    }

    /// What the beam maximises. For a count that is area too, but a spare is worth no more than the piece it ousts.
    fn gain(&self, piece: usize) -> f64 {
        self.sheet.pieces[piece.min(self.wanted - 1)].area()
    }

    pub fn worth(&self, tiles: &Tiles) -> f64 {
        tiles.core.iter().chain(tiles.sectors.iter().flatten()).map(|at| self.gain(at.piece)).sum()
    }

    fn stock_size(&self) -> usize {
        (self.wanted + self.spares).min(self.sheet.pieces.len())
    }

    /// The smallest pieces may be too awkward to place. So after a layout that left several out, spares take their
    /// place until the next review.
    pub fn review(&mut self, tiles: &Tiles) {
        let left_out = self.wanted.saturating_sub(tiles.placed().len() + self.stride);
        self.spares = if self.sheet.is_count && self.spares == 0 { left_out } else { 0 };
    }

    /// A whole new layout, from which the prices learn.
    pub fn build(&mut self, width: usize, best: &mut Best, context: &mut Context) -> Result<Tiles, Stopped> {
        let core = self.choose_core(context);
        let leeway = if core.is_some() { 0.0 } else { OFF_CENTRE * self.sheet.outline.half_size()[0] };
        let hub = [(); 2].map(|()| leeway * (2.0 * context.random() - 1.0));
        let mut tiles = Tiles { core, hub, sectors: vec![Vec::new(); self.sector_count()] };
        let order = self.refill(&mut tiles, self.sector_count(), width, best, context)?;
        self.update_prices(&tiles, &order);
        Ok(tiles)
    }

    /// Empties `count` sectors and fills them anew. Gives the order in which it did.
    pub fn refill(
        &mut self,
        tiles: &mut Tiles,
        count: usize,
        width: usize,
        best: &mut Best,
        context: &mut Context,
    ) -> Result<Vec<usize>, Stopped> {
        let mut order: Vec<usize> = (0..tiles.sectors.len()).collect();
        (1..order.len()).for_each(|index| order.swap(index, pick(context, index + 1)));
        order.truncate(count);
        order.iter().for_each(|&index| tiles.sectors[index].clear());
        for (turn, &index) in order.iter().enumerate() {
            let is_last = turn + 1 == order.len();
            let corner = if tiles.sectors.len() == 1 { pick(context, 4) } else { index };
            let sector = &Sector::new(self.sheet, tiles.hub, corner, context.random() < 0.5);
            let candidates = Candidates::new(
                self.sheet,
                sector,
                &self.offers(tiles, if is_last { LAST_SHARE } else { 1.0 }, context),
            );
            let taken = tiles.core.map(|core| core.size.map(|side| side / 2.0));
            tiles.sectors[index] =
                Beam::new(sector, &candidates, width, if is_last { 0.0 } else { 1.0 }).fill(taken, context);
        }
        best.offer(self.sheet, &tiles.placed(), context)?;
        if self.sheet.is_count {
            self.stride = if best.placed.len() >= self.wanted { 2 * self.stride } else { (self.stride / 2).max(1) };
            self.wanted = (best.placed.len() + self.stride).min(self.sheet.most_pieces);
        }
        spend(context, 1).map(|()| order)
    }

    fn offers(&self, tiles: &Tiles, share: f64, context: &mut Context) -> Vec<Offer> {
        let mut is_free = vec![true; self.sheet.pieces.len()];
        tiles.placed().iter().for_each(|at| is_free[at.piece] = false);
        let offer = |piece: usize| Offer {
            piece,
            gain: self.gain(piece),
            price: share * self.prices[piece] + NOISE * context.random() * self.gain(piece).min(1.0),
        };
        (0..self.stock_size()).filter(|&piece| is_free[piece]).map(offer).collect()
    }

    /// Half the time, one of the pieces that no quarter of a circle holds.
    fn choose_core(&self, context: &mut Context) -> Option<Placed> {
        let Outline::Circle(radius) = self.sheet.outline else { return None };
        let centred = |piece: usize| Placed { piece, size: self.sheet.pieces[piece].size, centre: [0.0; 2] };
        let is_core = |at: &Placed| {
            let half = at.size.map(|side| side / 2.0);
            at.size[0] * at.size[0] + at.size[1] * at.size[1] > radius * radius
                && self.sheet.obstacles.iter().all(|obstacle| obstacle.penetration(at.centre, half).is_none())
        };
        let cores: Vec<Placed> = (0..self.stock_size()).map(centred).filter(is_core).collect();
        cores.get(pick(context, 2 * cores.len())).copied()
    }

    /// A piece that goes early grows dearer, and one that goes late or not at all cheaper, until all sectors get their
    /// share of the useful ones.
    fn update_prices(&mut self, tiles: &Tiles, order: &[usize]) {
        let mut lateness = vec![LEFT_OUT; self.prices.len()];
        for (turn, &index) in order.iter().enumerate() {
            for (rank, at) in tiles.sectors[index].iter().enumerate() {
                let within = if order.len() == 1 { rank as f64 / tiles.sectors[index].len() as f64 } else { 0.5 };
                lateness[at.piece] = (turn as f64 + within) / order.len() as f64;
            }
        }
        self.updates += 1.0;
        let step = LAST_STEP + FIRST_STEP / (1.0 + self.updates / HALVING_UPDATES);
        for (piece, lateness) in lateness.iter().enumerate().take(self.stock_size()) {
            let gain = self.gain(piece);
            let floor = if self.sheet.is_count && piece < self.wanted { -SUBSIDY * gain } else { 0.0 };
            self.prices[piece] = (self.prices[piece] + step * (0.5 - lateness)).min(HIGHEST_SHARE * gain).max(floor);
        }
    }
}
