//! Iterated racing: the survivors of each race meet new configurations, drawn ever closer to them.
//!
//! # References
//! M. López-Ibáñez, J. Dubois-Lacoste, L. Pérez Cáceres, M. Birattari and T. Stützle, "The irace package: iterated
//! racing for automatic algorithm configuration", Operations Research Perspectives 3, 2016.

use rand::seq::SliceRandom;

use super::model::{Model, Observation};
use super::race::{Costs, FIRST_TEST, Track, most_runs, pairs, race, standings};
use super::sampling::{Configuration, favouring_the_first, near, places, spread_out};
use crate::experiment::plan::Dimension;
use crate::search::Generator;

/// So many survivors go on to the next race.
const ELITES: usize = 3;
/// The share of the runs for the first race, which looks everywhere.
const FIRST_SHARE: f64 = 0.25;
/// The number of races, and the blocks of the last one, as multiples of the square root of the runs.
const RACES: f64 = 0.4;
const LAST_BLOCKS: f64 = 0.7;
/// The step from an elite to a challenger in the second race and in the last, in shares of a range.
const FIRST_STEP: f64 = 0.4;
const LAST_STEP: f64 = 0.12;
/// A challenger is the one of so many draws that the model likes best.
const DRAWS: usize = 16;
/// To the model, a failed run is worse than the worst on its block by this share of that cost.
const FAILURE_MARGIN: f64 = 0.1;

/// Makes the runs of a search.
pub(super) trait Bench {
    type Stop;
    /// The cost of each run: a configuration's number and values, and a block. Less is better; a failure is infinite.
    fn costs(&mut self, runs: &[(usize, &Configuration, usize)]) -> Result<Vec<f64>, Self::Stop>;
    fn announce(&mut self, _: Standing) {}
}

/// How things stand after a race.
pub(super) struct Standing<'a> {
    pub race: usize,
    pub races: usize,
    pub spent: usize,
    pub leader: &'a Configuration,
}

pub(super) struct Entrant {
    pub configuration: Configuration,
    /// The first that it entered, from 1.
    pub race: usize,
    pub costs: Costs,
}

pub(super) struct Search<'a, B> {
    dimensions: &'a [Dimension],
    bench: &'a mut B,
    generator: Generator,
    pub entrants: Vec<Entrant>,
    /// The best first. Each has run on every block so far.
    elites: Vec<usize>,
    blocks: usize,
    spent: usize,
}

impl<'a, B: Bench> Search<'a, B> {
    pub fn new(dimensions: &'a [Dimension], bench: &'a mut B, generator: Generator) -> Self {
        Search { dimensions, bench, generator, entrants: Vec::new(), elites: Vec::new(), blocks: 0, spent: 0 }
    }

    /// Makes at most `budget` runs, and gives the winner's number.
    pub fn run(&mut self, start: Configuration, budget: usize) -> Result<usize, B::Stop> {
        let root = (budget as f64).sqrt();
        let races = ((RACES * root) as usize).max(1);
        self.elites = vec![self.enter(start, 1)];
        for number in 1..=races {
            let (left, progress) = (budget - self.spent, number as f64 / races as f64);
            let even_share = left / (races + 1 - number);
            let allowance =
                if number == 1 { even_share.max((FIRST_SHARE * budget as f64) as usize) } else { even_share };
            // The elites are brought up to the new blocks first, and the challengers get what is left.
            let wanted = FIRST_TEST + (progress * (LAST_BLOCKS * root - FIRST_TEST as f64)).round() as usize;
            let blocks = wanted.min(self.blocks + allowance / self.elites.len());
            let for_challengers = allowance - self.elites.len() * (blocks - self.blocks);
            let count = (1..).take_while(|&count| most_runs(count, blocks) <= for_challengers).count();
            let challengers = self.challengers(count, number, races);
            let mut order = Vec::from_iter(0..blocks);
            // So that no instance is always the first hurdle.
            order.shuffle(&mut self.generator);
            self.elites = race(self, &self.elites.clone(), &challengers, &order)?;
            self.elites.truncate(ELITES);
            self.blocks = blocks;
            if number == races {
                self.run_off(budget)?;
            }
            let leader = &self.entrants[self.elites[0]].configuration;
            self.bench.announce(Standing { race: number, races, spent: self.spent, leader });
        }
        Ok(self.elites[0])
    }

    /// Spends the runs that the tests have saved on parting the last elites.
    fn run_off(&mut self, budget: usize) -> Result<(), B::Stop> {
        let more = (budget - self.spent) / self.elites.len();
        if self.elites.len() > 1 && more > 0 {
            self.blocks += more;
            let blocks = Vec::from_iter(0..self.blocks);
            Track::run(self, pairs(&self.elites, &blocks))?;
            self.elites = standings(self, &self.elites, &blocks).into_iter().map(|(elite, _)| elite).collect();
        }
        Ok(())
    }

    /// The configuration's number. One that has run before keeps its runs.
    fn enter(&mut self, configuration: Configuration, race: usize) -> usize {
        self.entrants.iter().position(|entrant| entrant.configuration == configuration).unwrap_or_else(|| {
            self.entrants.push(Entrant { configuration, race, costs: Costs::new() });
            self.entrants.len() - 1
        })
    }

    /// At most so many, and fewer where the ranges hold few configurations.
    fn challengers(&mut self, count: usize, race: usize, races: usize) -> Vec<usize> {
        let mut field: Vec<Configuration> =
            self.elites.iter().map(|&elite| self.entrants[elite].configuration.clone()).collect();
        let elites = field.len();
        if self.entrants.iter().flat_map(|entrant| entrant.costs.values()).all(|cost| cost.is_infinite()) {
            for configuration in spread_out(self.dimensions, count, &mut self.generator) {
                field.extend(Some(configuration).filter(|configuration| !field.contains(configuration)));
            }
        } else {
            let progress = (race - 2) as f64 / (races - 2).max(1) as f64;
            let (model, step) = (self.model(), FIRST_STEP * libm::pow(LAST_STEP / FIRST_STEP, progress));
            for _ in 0..count {
                let draw = |_| {
                    let parent = &field[favouring_the_first(elites, &mut self.generator)];
                    near(self.dimensions, parent, step, &mut self.generator)
                };
                let draws = (0..DRAWS).map(draw).filter(|configuration| !field.contains(configuration));
                let guessed = draws.map(|it| (model.predict(&places(self.dimensions, &it)), it));
                let best = guessed.min_by(|a, b| a.0.total_cmp(&b.0));
                field.extend(best.map(|(_, configuration)| configuration));
            }
        }
        field.into_iter().skip(elites).map(|configuration| self.enter(configuration, race)).collect()
    }

    /// Configurations have run on different blocks, so each is scored by its distance from the leader on its own.
    pub fn model(&self) -> Model {
        let charge = |block: usize| {
            let costs = self.entrants.iter().filter_map(|entrant| entrant.costs.get(&block).copied());
            let worst = costs.filter(|cost| cost.is_finite()).reduce(f64::max).unwrap_or(0.0);
            worst + if worst == 0.0 { 1.0 } else { FAILURE_MARGIN * worst.abs() }
        };
        let (charges, leader) = (Vec::from_iter((0..self.blocks).map(charge)), &self.entrants[self.elites[0]].costs);
        let distance = |(&block, &cost): (&usize, &f64)| {
            let [own, leading] = [cost, leader[&block]].map(|cost| cost.min(charges[block]));
            if own == leading { 0.0 } else { (own - leading) / (own.abs() + leading.abs()) }
        };
        let observation = |entrant: &Entrant| Observation {
            places: places(self.dimensions, &entrant.configuration),
            score: entrant.costs.iter().map(distance).sum::<f64>() / entrant.costs.len() as f64,
            runs: entrant.costs.len(),
        };
        let is_ordered = self.dimensions.iter().map(|dimension| dimension.range.is_ordered()).collect();
        Model::fit(self.entrants.iter().map(observation).collect(), is_ordered)
    }
}

impl<B: Bench> Track for Search<'_, B> {
    type Stop = B::Stop;

    fn run(&mut self, mut runs: Vec<(usize, usize)>) -> Result<(), B::Stop> {
        runs.retain(|(entrant, block)| !self.entrants[*entrant].costs.contains_key(block));
        runs.sort_unstable_by_key(|&(entrant, block)| (block, entrant));
        runs.dedup();
        let asked = runs.iter().map(|&(entrant, block)| (entrant, &self.entrants[entrant].configuration, block));
        let costs = self.bench.costs(&Vec::from_iter(asked))?;
        self.spent += runs.len();
        for ((entrant, block), cost) in runs.into_iter().zip(costs) {
            self.entrants[entrant].costs.insert(block, cost);
        }
        Ok(())
    }

    fn costs(&self, configuration: usize) -> &Costs {
        &self.entrants[configuration].costs
    }
}
