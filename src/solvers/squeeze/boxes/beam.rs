//! Beam search that fills one sector, a piece at a time.

use std::ops::Range;

use super::candidates::Candidates;
use super::forecast::{Forecast, Site};
use super::numbers::scatter;
use super::sector::Sector;
use super::sheet::{Placed, Xy};
use super::skyline::{Ledge, Skyline};
use super::tuning::beam::{CELLS_PER_UNIT, MOST_SHAPES, SHORTLIST};
use crate::search::Context;
use crate::search::vector::lesser;

/// A partial layout.
#[derive(Clone)]
struct State {
    ledges: Range<usize>,
    /// Where its set of remaining shapes begins.
    set: usize,
    least: Xy,
    lowest: usize,
    /// The waste so far and the costs of its pieces.
    loss: f64,
    /// That and the forecast.
    score: f64,
    /// The gains of its pieces, less the share of their prices that counts.
    profit: f64,
    key: u64,
    /// Its last piece, and the entry of the history before that.
    last: Entry,
}

#[derive(Clone, Copy)]
struct Entry {
    previous: usize,
    shape: usize,
    corner: Xy,
}

const NONE: usize = usize::MAX;

/// States of one depth, with their skylines and sets side by side.
#[derive(Default)]
struct Layer {
    states: Vec<State>,
    ledges: Vec<Ledge>,
    sets: Vec<u64>,
}

impl Layer {
    fn store(&mut self, skyline: &Skyline) -> Range<usize> {
        self.ledges.extend_from_slice(&skyline.ledges);
        self.ledges.len() - skyline.ledges.len()..self.ledges.len()
    }
}

/// A shape for a valley of a state.
#[derive(Clone, Copy)]
struct Move {
    estimate: f64,
    x: f64,
    state: u32,
    valley: u16,
    shape: u16,
}

pub(super) struct Beam<'a> {
    sector: &'a Sector,
    candidates: &'a Candidates,
    forecast: Forecast<'a>,
    width: usize,
    price_share: f64,
    skyline: Skyline,
    moves: Vec<Move>,
    /// No move with a higher estimate can make the shortlist.
    cutoff: f64,
    history: Vec<Entry>,
    /// The highest profit so far, and the last piece of that layout.
    best: (f64, Entry),
}

impl<'a> Beam<'a> {
    /// `price_share` is how much of the prices counts in the choice among finished layouts.
    pub fn new(sector: &'a Sector, candidates: &'a Candidates, width: usize, price_share: f64) -> Beam<'a> {
        let (forecast, best) =
            (Forecast::new(sector, candidates), (0.0, Entry { previous: NONE, shape: NONE, corner: [0.0; 2] }));
        let (skyline, moves, history) = Default::default();
        Beam { sector, candidates, forecast, width, price_share, skyline, moves, cutoff: 0.0, history, best }
    }

    /// The most profitable layout found, which is a partial one if the run stops. `taken` is the size of a rectangle
    /// that is already in the sector's corner.
    pub fn fill(mut self, taken: Option<Xy>, context: &mut Context) -> Vec<Placed> {
        let (mut layer, mut next) = (self.first_layer(taken), Layer::default());
        let mut kept = vec![0];
        while !kept.is_empty() {
            self.cutoff = f64::INFINITY;
            self.moves.clear();
            if !kept.iter().all(|&state| self.expand(&mut layer, state, context)) {
                break;
            }
            self.shorten();
            self.make_moves(&layer, &mut next);
            kept = self.select(&next);
            std::mem::swap(&mut layer, &mut next);
        }
        let entries = std::iter::successors(Some(self.best.1), |entry| self.history.get(entry.previous).copied());
        let mut placed: Vec<Placed> =
            entries.filter(|entry| entry.shape != NONE).map(|entry| self.placed(entry)).collect();
        placed.reverse();
        placed
    }

    fn placed(&self, Entry { shape, corner, .. }: Entry) -> Placed {
        let shape = &self.candidates.shapes[shape];
        let centre = self.sector.outwards([0, 1].map(|axis| corner[axis] + shape.size[axis] / 2.0));
        Placed { piece: shape.offer.piece, size: self.sector.orient(shape.size), centre }
    }

    fn first_layer(&self, taken: Option<Xy>) -> Layer {
        let (mut layer, mut lowest) = (Layer { sets: self.candidates.everything(), ..Layer::default() }, 0);
        let (mut skyline, least) = (Skyline::empty(self.sector), self.candidates.least(&layer.sets, &mut lowest));
        if let Some(size) = taken {
            skyline.stand(self.sector, 1, 0.0, self.sector.orient(size));
        }
        skyline.settle(self.sector, least);
        let (ledges, last) = (layer.store(&skyline), self.best.1);
        let score = self.forecast.of_skyline(&skyline.ledges);
        layer.states.push(State { ledges, set: 0, least, lowest, loss: 0.0, score, profit: 0.0, key: 0, last });
        layer
    }

    /// Lists the moves in a state's next valley; then gives that valley up, and so on while any hope is left. False
    /// when the run must stop.
    fn expand(&mut self, layer: &mut Layer, index: usize, context: &mut Context) -> bool {
        let mut state = layer.states[index].clone();
        self.history.push(state.last);
        state.last.previous = self.history.len() - 1;
        self.skyline.load(&layer.ledges[state.ledges.clone()]);
        let mut given_up = [f64::NAN; 2];
        while let Some(valley) = self.skyline.valley() {
            if !context.spend() {
                return false;
            }
            let site = Site::new(&self.skyline.ledges, valley, state.least);
            // A piece that fitted lower down has been tried there.
            let wider_than =
                if site.left == given_up[0] && self.sector.obstacles.is_empty() { given_up[1] } else { 0.0 };
            layer.states.push(state.clone());
            self.list_moves(layer, valley, &site, wider_than);
            given_up = [site.left, site.right - site.left];
            let foothold = self.sector.next_foothold(site.left, site.right, site.y);
            state.loss +=
                self.skyline.raise(self.sector, valley, foothold) + self.skyline.settle(self.sector, state.least);
            state.score = state.loss + self.forecast.of_skyline(&self.skyline.ledges);
            if state.score > self.cutoff || (self.cutoff == f64::INFINITY && self.moves.len() >= self.shortlist()) {
                break;
            }
            state.ledges = layer.store(&self.skyline);
        }
        true
    }

    /// For the layer's last state.
    fn list_moves(&mut self, layer: &Layer, valley: usize, site: &Site, wider_than: f64) {
        let (sector, candidates, index) = (self.sector, self.candidates, layer.states.len() - 1);
        let state = &layer.states[index];
        let base = state.score - self.forecast.of_site(site);
        let mut tries = 0;
        for (number, shape) in candidates.within(&layer.sets[state.set..], site.right - site.left + sector.tolerance) {
            if shape.size[0] <= wider_than || tries == MOST_SHAPES {
                break;
            }
            let last = lesser(sector.reach(site.y + shape.size[1]), site.right) - shape.size[0];
            if last < site.left - sector.tolerance {
                continue;
            }
            tries += 1;
            let estimate = base + shape.cost + self.forecast.with_shape(site, shape);
            if estimate < self.cutoff
                && let Some(x) = sector.first_clear(site.left, last, site.y, shape.size)
            {
                self.moves.push(Move { estimate, x, state: index as u32, valley: valley as u16, shape: number as u16 });
                if self.moves.len() >= 2 * self.shortlist() {
                    self.shorten();
                }
            }
        }
    }

    fn shortlist(&self) -> usize {
        (SHORTLIST * self.width as f64) as usize + 4
    }

    fn shorten(&mut self) {
        let length = self.shortlist();
        if self.moves.len() > length {
            // Ties are broken in full, so that the outcome does not depend on the library's way of selecting.
            let rank = |a: &Move, b: &Move| {
                a.estimate.total_cmp(&b.estimate).then((a.state, a.shape).cmp(&(b.state, b.shape)))
            };
            self.cutoff = self.moves.select_nth_unstable_by(length, rank).1.estimate;
            self.moves.truncate(length);
        }
    }

    fn make_moves(&mut self, layer: &Layer, next: &mut Layer) {
        next.states.clear();
        next.ledges.clear();
        next.sets.clear();
        self.moves.sort_unstable_by_key(|choice| (choice.state, choice.shape));
        let words = self.candidates.shapes.len().div_ceil(64);
        for choice in &self.moves {
            let (parent, number) = (&layer.states[choice.state as usize], usize::from(choice.shape));
            let (shape, set, mut lowest) = (&self.candidates.shapes[number], next.sets.len(), parent.lowest);
            next.sets.extend_from_slice(&layer.sets[parent.set..][..words]);
            self.candidates.take(&mut next.sets[set..], number);
            let least = self.candidates.least(&next.sets[set..], &mut lowest);
            debug_assert_eq!(least, self.candidates.least(&next.sets[set..], &mut 0));
            self.skyline.load(&layer.ledges[parent.ledges.clone()]);
            let corner = [choice.x, self.skyline.ledges[usize::from(choice.valley)].y];
            self.skyline.stand(self.sector, choice.valley.into(), choice.x, shape.size);
            let loss = parent.loss + shape.cost + self.skyline.settle(self.sector, least);
            let profit = parent.profit + shape.offer.gain - self.price_share * shape.offer.price;
            let last = Entry { previous: parent.last.previous, shape: number, corner };
            if profit > self.best.0 {
                self.best = (profit, last);
            }
            let (score, key) =
                (loss + self.forecast.of_skyline(&self.skyline.ledges), parent.key.wrapping_add(shape.key));
            let ledges = next.store(&self.skyline);
            next.states.push(State { ledges, set, least, lowest, loss, score, profit, key, last });
        }
    }

    /// The best states that can go on, best first and without repeats.
    fn select(&mut self, layer: &Layer) -> Vec<usize> {
        let mut order: Vec<(f64, usize)> = layer.states.iter().map(|state| state.score).zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut seen = vec![0; (8 * self.width).next_power_of_two()];
        let is_new = |&index: &usize| {
            let state = &layer.states[index];
            self.skyline.load(&layer.ledges[state.ledges.clone()]);
            let Some(valley) = self.skyline.valley() else { return false };
            let Ledge { x, y } = self.skyline.ledges[valley];
            let key = state.key ^ scatter(((x * CELLS_PER_UNIT) as u64) << 32 | (y * CELLS_PER_UNIT) as u64);
            let slot = (key >> 32) as usize & (seen.len() - 1);
            std::mem::replace(&mut seen[slot], key) != key
        };
        order.into_iter().map(|(_, index)| index).filter(is_new).take(self.width).collect()
    }
}
