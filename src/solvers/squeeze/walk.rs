//! Basin hopping: change the layout, descend, and keep the result unless it is much worse.

use super::moves::{Move, Quota, gather, strained};
use super::physics::{Engine, NEARLY_CLEAR, Pace, Piece};
use super::spots::Area;
use crate::search::annealing::acceptable_rise;

/// A fall in energy by less than this share is the same minimum, found more exactly.
const PROGRESS: f64 = 5e-3;
/// The share of the effort that is spread evenly over the moves, whatever their record.
const EXPLORATION: f64 = 0.2;
/// A large layout is searched in windows of this many pieces, with this many hops in each.
const WINDOW: usize = 24;
const HOPS_IN_WINDOW: usize = 20;
/// A move succeeds when it lowers the energy by this share.
const SUCCESS: f64 = 0.02;
/// Minima that are nearly clear differ by less than a brisk descent can tell, so below this energy it is followed up.
const WORTH_SETTLING: f64 = 10.0 * NEARLY_CLEAR;
/// Each stint draws its temperature from this range, evenly in the logarithm.
const TEMPERATURES: (f64, f64) = (0.025, 0.2);

/// A layout at a minimum of the energy.
#[derive(Clone)]
pub struct Minimum {
    pub pieces: Vec<Piece>,
    pub energy: f64,
}

pub struct Walk {
    pub now: Minimum,
    pub lowest: Minimum,
    /// The hops since the lowest energy last fell by much.
    pub idle: usize,
}

impl Walk {
    pub fn new(engine: &mut Engine, mut pieces: Vec<Piece>) -> Option<Walk> {
        let energy = engine.clear(&mut pieces)?;
        let now = Minimum { pieces, energy };
        Some(Walk { lowest: now.clone(), now, idle: 0 })
    }
}

/// A move's record in this run.
struct Record {
    change: Move,
    tries: f64,
    successes: f64,
    work: f64,
}

/// Makes hops, and learns which moves pay.
pub struct Hopper {
    records: Vec<Record>,
    trial: Vec<Piece>,
    /// A hop that raises the energy by about this share is kept with probability 1/e.
    temperature: f64,
    /// The most pieces that descend together in a hop.
    most_at_once: usize,
}

impl Hopper {
    pub fn new(engine: &Engine) -> Hopper {
        let record = |change| Record { change, tries: 1.0, successes: 1.0, work: 1000.0 };
        let most_at_once = if engine.problem.is_round() { 200 } else { 80 };
        let records = Move::all(engine.problem).into_iter().map(record).collect();
        Hopper { records, trial: Vec::new(), temperature: 0.0, most_at_once }
    }

    /// Whether a hop among so many pieces is a whole round of windows.
    pub fn is_large(&self, pieces: usize) -> bool {
        pieces > self.most_at_once
    }

    /// One hop. Says whether the walk has moved.
    pub fn hop(&mut self, engine: &mut Engine, walk: &mut Walk, quota: Option<Quota>) -> Option<bool> {
        let has_moved = if self.is_large(walk.now.pieces.len()) {
            self.hop_in_windows(engine, &mut walk.now)?;
            true
        } else {
            self.try_move(engine, &mut walk.now, Area::Anywhere, quota, self.temperature)?
        };
        walk.idle += 1;
        if walk.now.energy < walk.lowest.energy * (1.0 - PROGRESS) || walk.now.energy <= engine.negligible {
            // A brisk descent may have stopped on a long, flat way down to no overlap.
            walk.now.energy = engine.clear(&mut walk.now.pieces)?;
            (walk.lowest, walk.idle) = (walk.now.clone(), 0);
        }
        Some(has_moved)
    }

    fn try_move(
        &mut self,
        engine: &mut Engine,
        walk: &mut Minimum,
        area: Area,
        quota: Option<Quota>,
        temperature: f64,
    ) -> Option<bool> {
        let (choice, started) = (self.choose(engine.context.random()), engine.work);
        // The root keeps a walk moving where the energy is all but gone.
        let scale = walk.energy + 0.05 * walk.energy.sqrt();
        let bar = walk.energy + acceptable_rise(scale * temperature, engine.rng());
        self.trial.clone_from(&walk.pieces);
        let record = &mut self.records[choice];
        let is_changed = record.change.apply(engine, &mut self.trial, area, quota)?;
        let mut energy = if is_changed {
            engine.descend(&mut self.trial, Pace::brisk(bar, walk.pieces.len()))?
        } else {
            f64::INFINITY
        };
        if walk.energy < NEARLY_CLEAR && energy < WORTH_SETTLING && engine.can_settle(&self.trial) {
            energy = engine.settle(&mut self.trial, energy, bar)?;
        }
        record.tries += 1.0;
        record.work += (engine.work - started + 4 * walk.pieces.len() as u64) as f64;
        record.successes += f64::from(energy < walk.energy * (1.0 - SUCCESS));
        if energy < bar {
            std::mem::swap(&mut walk.pieces, &mut self.trial);
            walk.energy = energy;
        }
        Some(energy < bar)
    }

    /// Each move gets effort in proportion to its successes for its work.
    fn choose(&self, random: f64) -> usize {
        let yields = self.records.iter().map(|record| record.successes / record.work).sum::<f64>();
        let weight = |record: &Record| {
            let share = record.successes / record.work / yields + EXPLORATION / self.records.len() as f64;
            share / (record.work / record.tries).sqrt()
        };
        let mut left = random * self.records.iter().map(weight).sum::<f64>();
        let is_chosen = |record: &Record| {
            left -= weight(record);
            left < 0.0
        };
        self.records.iter().position(is_chosen).unwrap_or(0)
    }

    /// Hops in one small window after another while the rest stay, then lets all descend.
    fn hop_in_windows(&mut self, engine: &mut Engine, walk: &mut Minimum) -> Option<()> {
        let (problem, pieces) = (engine.problem, &mut walk.pieces);
        for _ in 0..pieces.len().div_ceil(WINDOW) {
            let (first, rest) = (strained(engine, pieces), pieces.len() - WINDOW);
            let window = gather(pieces, first, WINDOW);
            let middle = window[WINDOW - 1].centre;
            let spread = window[0].centre.distance(middle);
            let widest = window.iter().map(|piece| problem.forms[piece.form].radius).fold(0.0, f64::max);
            let is_close = |piece: &&Piece| {
                piece.centre.distance(middle) < spread + 2.0 * widest + problem.forms[piece.form].radius
            };
            engine.fix(&pieces[..rest].iter().filter(is_close).copied().collect::<Vec<_>>());
            let mut local = Minimum { pieces: pieces[rest..].to_vec(), energy: 0.0 };
            local.energy = engine.descend(&mut local.pieces, Pace::brisk(f64::INFINITY, WINDOW))?;
            for _ in 0..HOPS_IN_WINDOW {
                if local.energy > engine.negligible {
                    self.try_move(engine, &mut local, Area::Around(middle, spread), None, 0.0)?;
                }
            }
            engine.fix(&[]);
            // Beyond this, a piece may lie on one that the window did not see.
            if local.pieces.iter().all(|piece| piece.centre.distance(middle) < spread + widest) {
                pieces[rest..].copy_from_slice(&local.pieces);
            }
        }
        let pace = Pace::brisk(f64::INFINITY, pieces.len());
        walk.energy = engine.descend(pieces, pace)?;
        Some(())
    }

    /// Prepares a stint on this rung of the ladder, and gives the idle hops after which it should end.
    pub fn begin(&mut self, engine: &mut Engine, level: usize, pieces: usize) -> usize {
        self.temperature = TEMPERATURES.0 * libm::pow(TEMPERATURES.1 / TEMPERATURES.0, engine.context.random());
        let first = if self.is_large(pieces) { 1 } else { 3 * pieces.min(25) + 10 };
        first << level.min(24)
    }
}
