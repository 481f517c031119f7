//! Figure 2: the annealing, with its first temperature and its stops.

use std::collections::BTreeMap;

use super::effort::{Effort, Stopped};
use super::problem::{Problem, Shortfall};
use super::solution::{Entry, Neighbourhood};
use crate::model::Layout;
use crate::search::annealing::acceptable_rise;
use crate::search::{Context, Parameter, Params};

/// A smaller change of the cost is rounding.
const SIGNIFICANT: f64 = 1e-12;
/// The histograms' bins in one unit of cost.
const BINS: f64 = 250.0;

pub(super) fn parameters() -> Vec<Parameter> {
    vec![
        Parameter::fraction("cooling", "Factor from one temperature to the next").default(0.95),
        Parameter::fraction("acceptance", "P in the first temperature, -3σ / ln P").default(0.5),
        Parameter::whole("samples", "Iterations of the random walk that measures σ", 2..).default(500),
        Parameter::whole("stage_accepted", "The most accepted moves at one temperature", 1..)
            .derived("200 for each piece")
            .literal(8000),
        Parameter::choice(
            "stage_counts",
            "The accepted moves that count for `stage_accepted`: those that change the cost, or all",
            &["changes", "all"],
        )
        .default("changes")
        .literal("all"),
        Parameter::whole("stage_iterations", "The most iterations at one temperature", 1..)
            .derived("10000 for each piece"),
        Parameter::whole("frozen", "Stop after this many cold temperatures with no new lowest cost", 1..).default(10),
        Parameter::fraction("cold", "A temperature is cold if less than this share of its moves change the cost")
            .default(0.02),
        Parameter::flag("stop_when_full", "Stop once every piece is placed").default(true).literal(false),
        Parameter::choice("keep", "The layout to return", &["best", "last"]).default("best").literal("last"),
        Parameter::flag("histograms", "Log the cost's histogram at each temperature, as the series `costs`")
            .default(false),
    ]
}

/// The layout of the current solution.
pub(super) trait State {
    /// Takes this solution if its cost is at most `limit`, which is never below the current cost.
    fn try_solution(&mut self, entries: &[Entry], limit: f64, effort: &mut Effort) -> Result<bool, Stopped>;
    fn shortfall(&self) -> Shortfall;
    fn layout(&self) -> Layout;
}

struct Search<'a, 'run, S> {
    problem: &'a Problem,
    params: &'a Params,
    context: &'a mut Context<'run>,
    state: S,
    neighbourhood: Neighbourhood,
    current: Vec<Entry>,
    candidate: Vec<Entry>,
    iterations: u64,
    lowest_cost: f64,
    /// The iteration that first placed every piece.
    success: Option<u64>,
    stops_when_full: bool,
}

/// The layout that one run keeps.
pub(super) fn anneal(problem: &Problem, params: &Params, state: impl State, context: &mut Context) -> Layout {
    let neighbourhood = Neighbourhood::new(problem, params);
    let current = neighbourhood.random_solution(problem, &mut context.rng);
    let mut search = Search {
        problem,
        params,
        context,
        state,
        neighbourhood,
        candidate: current.clone(),
        current,
        iterations: 0,
        lowest_cost: f64::INFINITY,
        success: None,
        stops_when_full: params.flag("stop_when_full"),
    };
    // However the search ends, it has a layout.
    let _ = search.run();
    let Search { context, state, iterations, success, .. } = search;
    context.measure("iterations", iterations as f64);
    if let Some(success) = success {
        context.measure("iterations_to_success", success as f64);
    }
    match params.choice("keep") {
        "best" => context.best().unwrap_or_else(|| state.layout()),
        _ => state.layout(),
    }
}

impl<S: State> Search<'_, '_, S> {
    /// Figure 2.
    fn run(&mut self) -> Result<(), Stopped> {
        self.consider(f64::INFINITY)?;
        if self.neighbourhood.is_empty() {
            return Ok(());
        }
        let mut temperature = self.first_temperature()?;
        let mut cold_stages = 0;
        while cold_stages < self.params.whole("frozen") {
            let (record, mut histogram) = (self.lowest_cost, self.params.flag("histograms").then(BTreeMap::new));
            let changing = self.stage(temperature, histogram.as_mut());
            self.log(temperature, &histogram.unwrap_or_default());
            cold_stages += u64::from(changing? < self.params.real("cold"));
            if self.lowest_cost < record - SIGNIFICANT {
                cold_stages = 0;
            }
            temperature *= self.params.real("cooling");
        }
        Ok(())
    }

    /// Heckmann and Lengauer's rule, on a walk that accepts every move.
    fn first_temperature(&mut self) -> Result<f64, Stopped> {
        let (samples, mut mean, mut squares) = (self.params.whole("samples"), 0.0, 0.0);
        for count in 1..=samples {
            self.iterate(f64::INFINITY)?;
            let deviation = self.cost() - mean;
            mean += deviation / count as f64;
            squares += deviation * (self.cost() - mean);
        }
        Ok(-3.0 * (squares / (samples - 1) as f64).sqrt() / libm::log(self.params.real("acceptance")))
    }

    /// Iterates at one temperature until the local stop. Gives the share of its iterations that changed the cost.
    ///
    /// Most moves of f are accepted and leave the cost as it is, however cold it is. So the share leaves them out.
    fn stage(&mut self, temperature: f64, mut histogram: Option<&mut BTreeMap<i64, u64>>) -> Result<f64, Stopped> {
        let pieces = self.problem.pieces.len() as u64;
        let counts_all = self.params.choice("stage_counts") == "all";
        let most_accepted = self.params.whole_or("stage_accepted", 200 * pieces);
        let most_iterations = self.params.whole_or("stage_iterations", 10_000 * pieces);
        let (mut accepted, mut changes, mut iterations) = (0, 0, 0);
        while (if counts_all { accepted } else { changes }) < most_accepted && iterations < most_iterations {
            let (before, allowed) = (self.cost(), acceptable_rise(temperature, &mut self.context.rng));
            accepted += u64::from(self.iterate(before + allowed + SIGNIFICANT)?);
            iterations += 1;
            changes += u64::from((self.cost() - before).abs() > SIGNIFICANT);
            if let Some(histogram) = &mut histogram {
                *histogram.entry((self.cost() * BINS).round() as i64).or_default() += 1;
            }
        }
        Ok(changes as f64 / iterations as f64)
    }

    /// Tries one neighbour, and says whether it was accepted.
    fn iterate(&mut self, limit: f64) -> Result<bool, Stopped> {
        self.candidate.copy_from_slice(&self.current);
        self.neighbourhood.step(&mut self.candidate, &mut self.context.rng);
        let is_accepted = self.consider(limit)?;
        self.neighbourhood.adapt(is_accepted);
        Ok(is_accepted)
    }

    /// Moves to the candidate if its cost is at most `limit`.
    fn consider(&mut self, limit: f64) -> Result<bool, Stopped> {
        if self.stops_when_full && self.success.is_some() {
            return Err(Stopped);
        }
        let is_accepted = self.state.try_solution(&self.candidate, limit, &mut Effort::begin(self.context)?)?;
        self.iterations += 1;
        if is_accepted {
            std::mem::swap(&mut self.current, &mut self.candidate);
            let shortfall = self.state.shortfall();
            self.context.offer(self.problem.value(shortfall), || self.state.layout());
            self.lowest_cost = self.lowest_cost.min(self.cost());
            self.success = self.success.or(shortfall.is_none().then_some(self.iterations));
        }
        Ok(is_accepted)
    }

    fn cost(&self) -> f64 {
        self.problem.cost(self.state.shortfall())
    }

    /// A row of Figure 4: iterations so far, temperature, and each cost with its share of this stage.
    fn log(&mut self, temperature: f64, histogram: &BTreeMap<i64, u64>) {
        let total = histogram.values().sum::<u64>() as f64;
        if total > 0.0 {
            let pairs = histogram.iter().flat_map(|(&bin, &count)| [bin as f64 / BINS, count as f64 / total]);
            let row: Vec<f64> = [self.iterations as f64, temperature].into_iter().chain(pairs).collect();
            self.context.log("costs", &row);
        }
    }
}
