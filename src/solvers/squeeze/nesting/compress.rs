//! The smallest wall: separate the pieces within one a little too small, and let the best arrangements expand.

use rand::RngExt;

use super::arrangement::{Arrangement, Place, Places};
use super::elastic::Elastic;
use super::kick::kick;
use super::lattice::Lattice;
use super::separate::Separator;
use super::tuning::compress::*;
use super::tuning::lattice::FIRST_LATTICES;
use crate::search::annealing::acceptable_rise;
use crate::solvers::squeeze::general::Shrink;
use crate::solvers::squeeze::physics::{Engine, Termination};
use crate::solvers::squeeze::problem::Sizing;
use crate::solvers::squeeze::stopped::Stopped;

/// Sizes closer than this share are the same.
const SAME_SIZE: f64 = 1e-5;

/// Pieces at rest in a room of some size, and the size that they are estimated to need.
#[derive(Clone)]
struct Jam {
    places: Places,
    size: f64,
    needed: f64,
}

pub struct Compress<'a> {
    sizing: &'a Sizing,
    arrangement: Arrangement<'a>,
    separator: Separator,
    elastic: Elastic,
    /// Where the next trial starts.
    current: Option<Jam>,
    /// The least size in which the silhouettes have been clear, and their places if the true shapes have yet to be tried there.
    best: f64,
    unpolished: Option<Places>,
    /// The engine's work before which no layout is polished.
    next_polish: u64,
    /// The trials since the last gain.
    failures: usize,
    /// No room is smaller.
    floor: f64,
}

impl<'a> Compress<'a> {
    pub fn new(arrangement: Arrangement<'a>, shrink: &Shrink<'a>) -> Compress<'a> {
        let (sizing, floor, elastic) = (shrink.sizing, shrink.bound, Elastic::new());
        let next_polish = (FIRST_POLISH * arrangement.problem.parts() as f64 / POLISHING_SHARE) as u64;
        let (separator, current, unpolished) = Default::default();
        Compress {
            sizing,
            arrangement,
            separator,
            elastic,
            current,
            best: f64::INFINITY,
            unpolished,
            next_polish,
            failures: 0,
            floor,
        }
    }

    /// One trial: a kick, then sweeps until they stop finding better jams.
    pub fn attempt(&mut self, engine: &mut Engine, shrink: &mut Shrink) -> Result<(), Stopped> {
        if self.current.is_none() && shrink.is_resumed() {
            self.resume(shrink);
        }
        self.lay_lattices(engine, shrink, if self.current.is_none() { FIRST_LATTICES } else { 1 })?;
        let before = self.best;
        let compression = COMPRESSION * libm::pow(COMPRESSION_SPREAD, engine.rng().random_range(-1.0..1.0));
        match self.current.clone() {
            Some(jam) => {
                self.squeeze(&jam, compression);
                if engine.rng().random_bool(KICK_CHANCE) {
                    kick(&mut self.arrangement, engine.rng());
                }
            }
            None => self.heap(engine, shrink.size)?,
        }
        let Some(found) = self.separate(engine, shrink, compression)? else { return Ok(()) };
        self.polish(engine, shrink)?;
        self.failures = if self.best < before * (1.0 - LEAST_PROGRESS) { 0 } else { self.failures + 1 };
        let rise = acceptable_rise(self.temperature() * found.needed, engine.rng());
        if self.current.as_ref().is_none_or(|current| found.needed < current.needed + rise) {
            self.current = Some(found);
        }
        Ok(())
    }

    /// Goes on from the best layout, which stems from the user's.
    fn resume(&mut self, shrink: &Shrink) {
        let Some(places) = self.arrangement.places_near(&shrink.best) else { return };
        self.best = shrink.size * (1.0 + self.arrangement.atlas.excess);
        self.current = Some(Jam { places, size: shrink.size, needed: self.best });
    }

    /// It is lowest after a gain, and then rises and falls in turn.
    fn temperature(&self) -> f64 {
        let phase = (self.failures % REHEATING_PERIOD) as f64 / REHEATING_PERIOD as f64;
        LOWEST_TEMPERATURE + (HIGHEST_TEMPERATURE - LOWEST_TEMPERATURE) * (1.0 - (2.0 * phase - 1.0).abs())
    }

    /// Where all pieces are alike, the sites of a lattice that need the least room. The search goes on from a gain.
    fn lay_lattices(&mut self, engine: &mut Engine, shrink: &mut Shrink, tries: usize) -> Result<(), Stopped> {
        let count = self.arrangement.movable;
        if !engine.problem.is_uniform() {
            return Ok(());
        }
        self.arrangement.resize(shrink.size);
        for _ in 0..if self.arrangement.is_crowded_by(0, count) { tries } else { 0 } {
            let arrangement = &mut self.arrangement;
            let lattice = Lattice::random(arrangement, 0, engine.rng());
            let mut sites = lattice.map_or(Vec::new(), |lattice| lattice.sites(arrangement, engine.rng()));
            let size_for = |place: &Place| arrangement.room.size_for(place.stance, place.centre);
            if sites.len() >= count {
                let size =
                    size_for(sites.select_nth_unstable_by(count - 1, |a, b| size_for(a).total_cmp(&size_for(b))).1);
                let mut places = arrangement.places.clone();
                places.iter_mut().zip(&sites[..count]).for_each(|(place, site)| *place = Some(*site));
                if size < self.best {
                    self.current = Some(Jam { places: places.clone(), size, needed: size });
                }
                self.record(engine, shrink, places);
            }
            self.arrangement.charge(engine)?;
        }
        Ok(())
    }

    /// Puts the pieces in one by one, the largest first, in a room that they would fill densely.
    fn heap(&mut self, engine: &mut Engine, known_size: f64) -> Result<(), Stopped> {
        let arrangement = &mut self.arrangement;
        (0..arrangement.movable).for_each(|copy| arrangement.set(copy, None));
        arrangement
            .resize(self.sizing.size_of_area(engine.problem.area / FIRST_DENSITY).min(known_size).max(self.floor));
        for copy in (0..arrangement.movable).rev() {
            let place = loop {
                let found = self.separator.relocator.find(arrangement, copy, HEAP_EFFORT, engine.rng());
                arrangement.charge(engine)?;
                match found {
                    Some((place, _)) => break place,
                    None => arrangement.resize(arrangement.room.size * (1.0 + MOST_COMPRESSION)),
                }
            };
            arrangement.set(copy, Some(place));
        }
        Ok(())
    }

    /// Takes a jam into a room that is smaller than it needs by this share.
    fn squeeze(&mut self, jam: &Jam, compression: f64) {
        let size = (jam.needed * (1.0 - compression)).max(self.floor);
        self.arrangement.places = self.carried(jam.places.clone(), size / jam.size);
        self.arrangement.resize(size);
    }

    fn carried(&self, mut places: Places, factor: f64) -> Places {
        let moving = places[..self.arrangement.movable].iter_mut().flatten();
        moving.for_each(|place| place.centre = self.sizing.carry(place.centre, factor));
        places
    }

    /// Sweeps until so many in a row have led to no better jam, and gives the best. The room follows that down.
    fn separate(&mut self, engine: &mut Engine, shrink: &mut Shrink, compression: f64) -> Result<Option<Jam>, Stopped> {
        let (mut lowest, mut idle): (Option<Jam>, _) = (None, 0);
        self.arrangement.weights.reset();
        self.separator.begin(&mut self.arrangement);
        while idle < PATIENCE {
            idle += 1;
            let overlap = self.separator.sweep(engine, &mut self.arrangement)?;
            if overlap > 0.0 && !self.separator.is_promising(overlap) {
                continue;
            }
            let (started, to_beat) = (engine.work, lowest.as_ref().map_or(f64::INFINITY, |jam| jam.needed));
            let jam = self.settle(engine, to_beat)?;
            self.separator.note_descent(engine.work - started);
            if jam.needed < to_beat * (1.0 - LEAST_PROGRESS) {
                idle = 0;
            }
            if jam.needed < to_beat * (1.0 - SAME_SIZE) || overlap == 0.0 {
                let jam = self.expand(engine, shrink, jam)?;
                let share = 1.0 - jam.size / jam.needed;
                if share < compression * REFIT || (lowest.is_none() && self.current.is_none()) {
                    self.squeeze(&jam, if jam.needed <= jam.size { LEAP * compression } else { compression });
                    self.separator.begin(&mut self.arrangement);
                }
                lowest = Some(jam).filter(|jam| jam.needed < to_beat).or(lowest);
            }
            self.polish(engine, shrink)?;
            if shrink.is_optimal() {
                return Err(Stopped::Optimal);
            }
        }
        Ok(lowest)
    }

    /// Lets a copy of the arrangement descend, as long as it may come to need less than `to_beat`.
    fn settle(&mut self, engine: &mut Engine, to_beat: f64) -> Result<Jam, Stopped> {
        let (mut places, size) = (self.arrangement.places.clone(), self.arrangement.room.size);
        let mut descend = |places: &mut Places, termination| {
            self.elastic.descend(engine, &mut self.arrangement, places, (size, 0.0), termination)
        };
        let mut rest = descend(&mut places, Termination::levelling_off(FIRST_GAIN))?;
        if rest.growth_needed() < SECOND_LOOK * (to_beat - size) {
            rest = descend(&mut places, Termination::levelling_off(SECOND_GAIN))?;
        }
        let least = if rest.energy > 0.0 { SAME_SIZE * size } else { 0.0 };
        Ok(Jam { places, size, needed: size + rest.growth_needed().clamp(least, MOST_COMPRESSION * size) })
    }

    /// Lets the room grow in stages until nothing overlaps, unless it would pass the best. The estimate is mended.
    fn expand(&mut self, engine: &mut Engine, shrink: &mut Shrink, mut jam: Jam) -> Result<Jam, Stopped> {
        let (mut places, mut size) = (jam.places.clone(), jam.size);
        if jam.needed == size {
            self.record(engine, shrink, places);
            return Ok(jam);
        }
        let across = (self.arrangement.movable as f64).sqrt();
        for _ in 0..MOST_STAGES {
            let (growth, gain) = (jam.needed - size, self.best.min(2.0 * size) - jam.needed);
            if gain <= SAME_SIZE * size {
                break;
            }
            let slack = (COARSENESS * gain).min(MOST_SLACK * size);
            let (next, clearance, termination) = match growth < slack {
                true => (jam.needed + slack, slack / (4.0 * across), Termination::CLEAR),
                false => (size + STAGE_SHARE * growth, 0.0, Termination::levelling_off(SECOND_GAIN)),
            };
            (places, size) = (self.carried(places, next / size), next);
            let rest =
                self.elastic.descend(engine, &mut self.arrangement, &mut places, (size, clearance), termination)?;
            if rest.energy == 0.0 {
                self.record(engine, shrink, places);
                break;
            }
            jam.needed = size + rest.growth_needed().min(MOST_COMPRESSION * size);
        }
        Ok(jam)
    }

    /// Takes places with no overlap.
    fn record(&mut self, engine: &mut Engine, shrink: &mut Shrink, places: Places) {
        let Arrangement { room, movable, .. } = &self.arrangement;
        let size_for = |&Place { stance, centre }: &Place| room.size_for(stance, centre);
        let size = places[..*movable].iter().flatten().map(size_for).fold(0.0, f64::max);
        if size < self.best {
            shrink.record(engine, &self.arrangement.pieces(&places));
            (self.best, self.unpolished) = (size, Some(places));
        }
    }

    /// Tightens the best layout with the true shapes and every angle, if it is new and there is time for that.
    fn polish(&mut self, engine: &mut Engine, shrink: &mut Shrink) -> Result<(), Stopped> {
        let started = engine.work;
        let Some(places) = self.unpolished.take_if(|_| started >= self.next_polish) else { return Ok(()) };
        let compression =
            self.arrangement.atlas.excess + if engine.problem.turns_freely { GAIN_BY_TURNING } else { 0.0 };
        shrink.tighten(engine, self.arrangement.pieces(&places), compression + LEAST_POLISH)?;
        self.next_polish = engine.work + ((engine.work - started) as f64 / POLISHING_SHARE) as u64;
        Ok(())
    }
}
