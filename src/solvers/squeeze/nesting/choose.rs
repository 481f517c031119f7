//! The most worth: separate pieces that are worth more than the best layout, and exchange them for spare ones on the way.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::arrangement::{Arrangement, Places};
use super::elastic::Elastic;
use super::kick::kick;
use super::lattice::Lattice;
use super::separate::Separator;
use super::tuning::choose::*;
use super::tuning::lattice::{FIRST_LATTICES, LEAST_COPIES, MOST_KINDS};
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
    separator: Separator,
    elastic: Elastic,
    /// Where the next trial starts.
    current: Option<Jam>,
    /// The best worth when the last trial ended.
    known_worth: f64,
    /// Each copy's worth, and its area beyond what that would take at the critical ratio of the knapsack problem.
    worths: Vec<f64>,
    wastes: Vec<f64>,
    /// The mean area of the copies that yield more than that ratio.
    typical_area: f64,
}

impl<'a> Choose<'a> {
    pub fn new(mut arrangement: Arrangement<'a>, fill: &Fill) -> Choose<'a> {
        let problem = arrangement.problem;
        arrangement.resize(0.0);
        let (mut area, mut count, mut ratio) = (0.0, 0.0, 1.0);
        for form in problem.by_falling_yield().into_iter().flat_map(|form| vec![form; fill.stock.copies[form]]) {
            if area < EXPECTED_DENSITY * problem.area {
                (area, count, ratio) = (area + problem.forms[form].area, count + 1.0, problem.worth_per_area(form));
            }
        }
        let forms = arrangement.copies[..arrangement.movable].iter().map(|copy| copy.form);
        let worths = forms.clone().map(|form| problem.supplies[form].worth).collect();
        let wastes = forms.map(|form| problem.forms[form].area - problem.supplies[form].worth / ratio).collect();
        let (separator, elastic, typical_area) = (Separator::default(), Elastic::new(), area / count);
        Choose { arrangement, separator, elastic, current: None, known_worth: 0.0, worths, wastes, typical_area }
    }

    pub fn lay_first_lattices(&mut self, engine: &mut Engine, fill: &mut Fill) -> Result<(), Stopped> {
        self.lay_lattices(engine, fill, FIRST_LATTICES)
    }

    /// Lattices of each form that is plentiful and may beat the best by itself.
    fn lay_lattices(&mut self, engine: &mut Engine, fill: &mut Fill, tries: usize) -> Result<(), Stopped> {
        let (problem, arrangement) = (engine.problem, &mut self.arrangement);
        for form in fill.stock.by_worth_alone(problem).into_iter().take(MOST_KINDS) {
            let (copies, worth) = (fill.stock.copies[form], problem.supplies[form].worth);
            // A lattice visits the whole container, which may be vast.
            let is_crowded = copies >= LEAST_COPIES && 8.0 * copies as f64 * problem.forms[form].area > problem.area;
            for _ in 0..tries {
                if !is_crowded || fill.stock.worth_alone(problem, form) <= fill.worth {
                    break;
                }
                let lattice = Lattice::random(arrangement, form, engine.rng());
                if let Some(lattice) =
                    lattice.filter(|lattice| 1.2 * worth * problem.area > fill.worth * lattice.area_per_piece())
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
        let is_overtaken = fill.worth > self.known_worth;
        let best = is_overtaken.then(|| self.arrangement.places_of(&fill.best)).flatten();
        match (best, &self.current) {
            (best, None) => self.first_layout(engine, fill, best)?,
            (Some(best), _) => self.arrangement.load(&best),
            (None, Some(current)) => {
                self.arrangement.load(&current.places);
                self.perturb(engine);
            }
        }
        let found = self.separate(engine, fill)?;
        let is_new_aim = std::mem::replace(&mut self.known_worth, fill.worth) < fill.worth;
        let to_beat = self.current.as_ref().filter(|_| !is_new_aim).map_or(f64::INFINITY, |current| current.strain);
        if found.strain < to_beat + acceptable_rise(TEMPERATURE * found.strain, engine.rng()) {
            self.current = Some(found);
        }
        Ok(())
    }

    /// The copies that yield the most, the largest first, or the best layout so far if that is worth more.
    fn first_layout(&mut self, engine: &mut Engine, fill: &mut Fill, best: Option<Places>) -> Result<(), Stopped> {
        let (problem, mut order): (_, Vec<usize>) = (engine.problem, (0..self.arrangement.movable).collect());
        let form = |copy: usize| self.arrangement.copies[copy].form;
        order.sort_by(|&a, &b| {
            problem.worth_per_area(form(b)).total_cmp(&problem.worth_per_area(form(a))).then(b.cmp(&a))
        });
        let mut room = FIRST_DENSITY * problem.area;
        let has_room = |&&copy: &&usize| {
            room -= problem.forms[form(copy)].area;
            room > 0.0
        };
        let preferred = order.iter().take_while(has_room).count();
        order[..preferred].sort_unstable_by(|a, b| b.cmp(a));
        (0..self.arrangement.movable).for_each(|copy| self.arrangement.set(copy, None));
        for copy in order {
            let found =
                self.separator.relocator.find(&mut self.arrangement, copy, None, INSERTION_EFFORT, engine.rng());
            self.arrangement.set(copy, found.filter(|found| found.1 == 0.0).map(|found| found.0));
            self.arrangement.charge(engine)?;
        }
        let is_better = self.worth() > fill.worth;
        fill.record(engine, &self.arrangement.pieces(&self.arrangement.places));
        best.filter(|_| !is_better).inspect(|best| self.arrangement.load(best));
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

    fn worth(&self) -> f64 {
        self.arrangement.placed().map(|copy| self.worths[copy]).sum()
    }

    /// By how much the placed pieces are worth more than they need be.
    fn surplus(&self, fill: &Fill) -> f64 {
        self.worth() - fill.worth - ROUNDING * fill.stock.bound
    }

    /// Sweeps until so many in a row have led to no better jam, and gives the best. Each success raises the aim.
    fn separate(&mut self, engine: &mut Engine, fill: &mut Fill) -> Result<Jam, Stopped> {
        'aims: loop {
            self.top_up(engine, fill)?;
            self.arrangement.weights.reset();
            self.separator.begin(&mut self.arrangement);
            let (mut lowest, mut idle) = (Jam { places: self.arrangement.places.clone(), strain: f64::MAX }, 0);
            while idle < PATIENCE {
                idle += 1;
                self.exchange(engine, fill)?;
                let overlap = self.separator.sweep(engine, &mut self.arrangement)?;
                if overlap > 0.0 && !self.separator.is_promising(overlap) {
                    continue;
                }
                let started = engine.work;
                let jam = self.settle(engine, lowest.strain)?;
                self.separator.note_descent(engine.work - started);
                if jam.strain == 0.0 {
                    let before = fill.worth;
                    fill.record(engine, &self.arrangement.pieces(&jam.places));
                    self.arrangement.load(&jam.places);
                    match (fill.is_optimal(), fill.worth > before) {
                        (true, _) => return Err(Stopped::Optimal),
                        (false, true) => continue 'aims,
                        // Some piece has no place in the room, so the aim was not met.
                        (false, false) => return Ok(lowest),
                    }
                }
                idle = if jam.strain < lowest.strain * (1.0 - LEAST_PROGRESS) { 0 } else { idle };
                lowest = if jam.strain < lowest.strain { jam } else { lowest };
            }
            //T "trial strain {:.4} best {} surplus {} work {}", lowest.strain, fill.worth, self.surplus(fill), engine.work
            return Ok(lowest);
        }
    }

    /// Adds spare copies until the pieces are worth more than the best layout.
    fn top_up(&mut self, engine: &mut Engine, fill: &Fill) -> Result<(), Stopped> {
        let pieces = self.arrangement.pieces(&self.arrangement.places);
        for form in fill.stock.top_up(&pieces, fill.worth + ROUNDING * fill.stock.bound, engine.rng()) {
            let Some(copy) = self.arrangement.spare_of(form) else { continue };
            let found =
                self.separator.relocator.find(&mut self.arrangement, copy, None, INSERTION_EFFORT, engine.rng());
            self.arrangement.set(copy, found.map(|found| found.0));
            self.arrangement.charge(engine)?;
        }
        Ok(())
    }

    /// Some pieces that overlap make way for a spare one that costs less, or for none, as far as the surplus allows.
    fn exchange(&mut self, engine: &mut Engine, fill: &Fill) -> Result<(), Stopped> {
        let (mut surplus, mut has_changed) = (self.surplus(fill), false);
        let spares: Vec<usize> =
            (0..self.arrangement.movable).filter(|&copy| self.arrangement.places[copy].is_none()).collect();
        for index in 0..self.separator.overlaps.len() {
            let (overlap, rng) = (self.separator.overlaps[index], engine.rng());
            let old =
                if rng.random() && overlap.second < self.arrangement.movable { overlap.second } else { overlap.first };
            let Some(place) = self.arrangement.places[old].filter(|_| rng.random_bool(EXCHANGE_CHANCE)) else {
                continue;
            };
            if self.worths[old] <= surplus {
                self.arrangement.set(old, None);
                (surplus, has_changed) = (surplus - self.worths[old], true);
                continue;
            }
            let most_waste = self.wastes[old] + acceptable_rise(WASTE_TEMPERATURE * self.typical_area, rng);
            let most_area = self.arrangement.area(old) + acceptable_rise(AREA_TEMPERATURE * self.typical_area, rng);
            let suits = |&new: &usize| {
                let arrangement = &self.arrangement;
                let is_other =
                    arrangement.places[new].is_none() && arrangement.copies[new].form != arrangement.copies[old].form;
                is_other
                    && self.worths[old] - self.worths[new] <= surplus
                    && self.wastes[new] <= most_waste
                    && arrangement.area(new) <= most_area
            };
            let mut draws = (0..MOST_DRAWS.min(spares.len())).map(|_| spares[rng.random_range(0..spares.len())]);
            let Some(new) = draws.find(suits) else { continue };
            let importance = |copy: usize| f64::from(self.arrangement.copies[copy].importance);
            let ratio = importance(new) / importance(old);
            let staying = self.arrangement.cost(old, place);
            self.arrangement.set(old, None);
            let found = self.separator.relocator.find(&mut self.arrangement, new, Some(place.centre), 1, rng);
            match found.filter(|&(_, cost)| RELUCTANCE * ratio * cost < staying) {
                Some((place, _)) => {
                    self.arrangement.set(new, Some(place));
                    (surplus, has_changed) = (surplus + self.worths[new] - self.worths[old], true);
                }
                None => self.arrangement.set(old, Some(place)),
            }
            self.arrangement.charge(engine)?;
        }
        if has_changed {
            self.separator.begin(&mut self.arrangement);
        }
        Ok(())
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
