//! The most worth: separate pieces that are worth more than the best layout, and exchange them for spare ones on the way.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::arrangement::{Arrangement, Places};
use super::elastic::Elastic;
use super::kick::kick;
use super::lattice::Lattice;
use super::selection::{Selection, covering};
use super::separate::Separator;
use super::tuning::choose::*;
use super::tuning::lattice::{FIRST_LATTICES, HOPEFUL, MOST_KINDS};
use crate::search::annealing::acceptable_rise;
use crate::solvers::squeeze::general::Fill;
use crate::solvers::squeeze::physics::{Engine, Termination};
use crate::solvers::squeeze::stopped::Stopped;

/// Worths closer than this share of the bound are the same.
const ROUNDING: f64 = 1e-9;

/// Pieces at rest, and the root of their energy.
#[derive(Clone)]
struct Jam {
    places: Places,
    strain: f64,
}

pub struct Choose<'a> {
    arrangement: Arrangement<'a>,
    selection: Selection,
    separator: Separator,
    elastic: Elastic,
    /// Where the next trial starts.
    current: Option<Jam>,
    /// The best worth when the last trial ended.
    known_worth: f64,
    /// The most that this climb has reached, the trials since, and how many of those end it.
    reached: f64,
    failures: usize,
    most_failures: f64,
}

impl<'a> Choose<'a> {
    pub fn new(arrangement: Arrangement<'a>) -> Choose<'a> {
        let (selection, separator, elastic) = (Selection::new(&arrangement), Separator::default(), Elastic::new());
        Choose {
            arrangement,
            selection,
            separator,
            elastic,
            current: None,
            known_worth: 0.0,
            reached: 0.0,
            failures: 0,
            most_failures: FIRST_FAILURES,
        }
    }

    pub fn lay_first_lattices(&mut self, engine: &mut Engine, fill: &mut Fill) -> Result<(), Stopped> {
        self.lay_lattices(engine, fill, FIRST_LATTICES)
    }

    /// Lattices of each form that is plentiful and may beat the best by itself.
    fn lay_lattices(&mut self, engine: &mut Engine, fill: &mut Fill, tries: usize) -> Result<(), Stopped> {
        let (problem, arrangement) = (engine.problem, &mut self.arrangement);
        for form in fill.stock.by_worth_alone(problem).into_iter().take(MOST_KINDS) {
            let (copies, worth) = (fill.stock.copies[form], problem.supplies[form].worth);
            for _ in 0..tries {
                if !arrangement.is_crowded_by(form, copies) || fill.stock.worth_alone(problem, form) <= fill.worth {
                    break;
                }
                let lattice = Lattice::random(arrangement, form, engine.rng());
                if let Some(lattice) =
                    lattice.filter(|lattice| HOPEFUL * worth * problem.area > fill.worth * lattice.area_per_piece())
                {
                    let sites = lattice.sites(arrangement, engine.rng()).into_iter().take(copies);
                    let pieces: Vec<_> = sites.map(|place| arrangement.piece(form, place)).collect();
                    fill.record(engine, &pieces);
                }
                arrangement.charge(engine)?;
            }
        }
        Ok(())
    }

    /// One trial: a change, then sweeps until they stop finding better jams.
    pub fn attempt(&mut self, engine: &mut Engine, fill: &mut Fill) -> Result<(), Stopped> {
        self.lay_lattices(engine, fill, 1)?;
        let mut best = (fill.worth > self.known_worth).then(|| self.arrangement.places_of(&fill.best)).flatten();
        if self.failures as f64 > self.most_failures {
            (self.current, self.most_failures) = (None, self.most_failures * FAILURES_GROWTH);
        }
        // After a user's layout, each climb begins at the best.
        if fill.is_resumed() && self.current.is_none() {
            best = self.arrangement.places_near(&fill.best);
        }
        let before = self.reached;
        match &self.current {
            None => self.first_layout(engine, fill)?,
            Some(current) => {
                self.arrangement.load(&current.places);
                self.perturb(engine);
            }
        }
        if let Some(best) = best.filter(|_| fill.worth > self.reached) {
            self.arrangement.load(&best);
            self.reached = self.selection.worth(&self.arrangement);
        }
        let to_beat =
            self.current.as_ref().filter(|_| self.reached == before).map_or(f64::INFINITY, |current| current.strain);
        let found = self.raise_until_jammed(engine, fill, to_beat)?;
        let has_moved_on = self.reached != before || self.current.is_none();
        (self.known_worth, self.failures) = (fill.worth, if has_moved_on { 0 } else { self.failures + 1 });
        if has_moved_on || found.strain < to_beat + acceptable_rise(TEMPERATURE * found.strain, engine.rng()) {
            self.current = Some(found);
        }
        Ok(())
    }

    /// The copies that yield the most, the largest first, each where it overlaps nothing.
    fn first_layout(&mut self, engine: &mut Engine, fill: &mut Fill) -> Result<(), Stopped> {
        let mut order = self.selection.ranking.clone();
        order.chunks_mut(SHUFFLED_RANKS).for_each(|alike| alike.shuffle(engine.rng()));
        let preferred = covering(&self.arrangement, &order, FIRST_DENSITY);
        order[..preferred].sort_unstable_by(|a, b| b.cmp(a));
        (0..self.arrangement.movable).for_each(|copy| self.arrangement.set(copy, None));
        for copy in order {
            let found = self.separator.relocator.find(&mut self.arrangement, copy, FIRST_EFFORT, engine.rng());
            self.arrangement.set(copy, found.filter(|found| found.1 == 0.0).map(|found| found.0));
            self.arrangement.charge(engine)?;
        }
        self.reached = self.selection.worth(&self.arrangement);
        fill.record(engine, &self.arrangement.pieces(&self.arrangement.places));
        Ok(())
    }

    fn perturb(&mut self, engine: &mut Engine) {
        if engine.rng().random_bool(KICK_CHANCE) {
            return kick(&mut self.arrangement, engine.rng());
        }
        let mut placed: Vec<usize> = self.arrangement.placed().collect();
        placed.shuffle(engine.rng());
        placed.truncate(engine.rng().random_range(1..=MOST_REMOVED));
        placed.into_iter().for_each(|copy| self.arrangement.set(copy, None));
    }

    /// Separates pieces that are worth more than the climb has reached, again after each success. Gives the jam at which
    /// that ends.
    fn raise_until_jammed(&mut self, engine: &mut Engine, fill: &mut Fill, mut to_beat: f64) -> Result<Jam, Stopped> {
        loop {
            let quota = self.reached + ROUNDING * fill.stock.bound;
            self.selection.top_up(engine, &mut self.arrangement, &mut self.separator, quota)?;
            let jam = self.separate(engine, quota, to_beat)?;
            self.arrangement.load(&jam.places);
            let worth = self.selection.worth(&self.arrangement);
            if jam.strain > 0.0 || worth <= self.reached {
                return Ok(jam);
            }
            (self.reached, to_beat) = (worth, f64::INFINITY);
            fill.record(engine, &self.arrangement.pieces(&jam.places));
            if fill.is_optimal() {
                return Err(Stopped::Optimal);
            }
        }
    }

    /// Sweeps until the pieces are clear, or so many sweeps in a row have led to no better jam, and gives the best.
    fn separate(&mut self, engine: &mut Engine, quota: f64, to_beat: f64) -> Result<Jam, Stopped> {
        self.arrangement.weights.reset();
        self.separator.begin(&mut self.arrangement);
        let (mut lowest, mut idle) = (self.settle(engine, f64::INFINITY)?, 0);
        while idle < PATIENCE && lowest.strain > 0.0 {
            idle += if lowest.strain > HOPELESS * to_beat.min(DEEP_STRAIN) { IMPATIENCE } else { 1 };
            self.selection.exchange(engine, &mut self.arrangement, &mut self.separator, quota)?;
            let overlap = self.separator.sweep(engine, &mut self.arrangement)?;
            if overlap == 0.0 || self.separator.is_promising(overlap) {
                let started = engine.work;
                let jam = self.settle(engine, lowest.strain)?;
                self.separator.note_descent(engine.work - started);
                idle = if jam.strain < lowest.strain * (1.0 - LEAST_PROGRESS) { 0 } else { idle };
                lowest = if jam.strain < lowest.strain { jam } else { lowest };
            }
        }
        Ok(lowest)
    }

    /// Lets a copy of the arrangement descend, as long as it may come to less strain than `to_beat`.
    fn settle(&mut self, engine: &mut Engine, to_beat: f64) -> Result<Jam, Stopped> {
        let mut places = self.arrangement.places.clone();
        let mut descend = |clearance: f64, termination| {
            let rest =
                self.elastic.descend(engine, &mut self.arrangement, &mut places, (0.0, clearance), termination)?;
            Ok(rest.energy.sqrt())
        };
        let mut strain = descend(0.0, Termination::levelling_off(FIRST_GAIN))?;
        if strain / SECOND_LOOK < to_beat {
            strain = descend(0.0, Termination::levelling_off(SECOND_GAIN))?;
        }
        if strain < NEARLY_CLEAR {
            strain = descend(0.0, Termination::CLEAR_PATIENTLY)?;
        }
        Ok(Jam { places, strain })
    }
}
