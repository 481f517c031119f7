//! The solvers ranked at several budgets, by what their runs had found by then.

#[cfg(test)]
mod calibration;

use super::ranking::Ranking;
use crate::experiment::plan::Cell;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::run::{CellResults, Outcome, Results, Status};
use crate::model::Objective;
use crate::stats::{Block, Differences, Summary, ranks, signed_ranks_of};

/// Budgets are these times a power of ten.
const ROUND_FACTORS: [f64; 2] = [3.0, 1.0];
const MOST_BUDGETS: usize = 9;
/// A round budget lies at least so many times below the end of the longest run.
const LEAST_GAP: f64 = 1.5;
/// Shorter times tell more of the processor's caches than of a solver.
const LEAST_SECONDS: f64 = 1e-4;

/// The runs behind a ranking, where every solver that we ran has some.
pub(crate) struct Traces<'a> {
    pub results: &'a Results,
    pub labels: Vec<&'a str>,
    pub instances: Vec<InstanceTraces<'a>>,
}

/// One instance.
pub(crate) struct InstanceTraces<'a> {
    pub objective: Objective,
    /// For each label, as many runs as all have.
    pub runs: Vec<Vec<&'a Outcome>>,
    /// No run gets credit beyond it, since runs stop there.
    pub target: Option<f64>,
}

pub(crate) struct Budgets<'a> {
    pub cost: Cost,
    pub summary: Summary,
    pub labels: Vec<&'a str>,
    /// Rising. The last is the end of the longest run.
    pub standings: Vec<Standing>,
}

pub(crate) struct Standing {
    pub budget: f64,
    /// For each label, as is the next.
    pub mean_ranks: Vec<f64>,
    pub share_with_layout: Vec<f64>,
    /// None where several share the best mean rank.
    pub leader: Option<usize>,
    /// Whether its runs beat every other's on these instances, corrected for the budgets and the solvers.
    pub is_lead_shown: bool,
    /// A solver that is shown to lead at another budget, and that the leader is shown to beat at this one.
    pub beaten_leader: Option<usize>,
}

impl<'a> Traces<'a> {
    pub fn of(results: &'a Results, ranking: &Ranking) -> Traces<'a> {
        let (plan, ranked) = (&results.plan, &ranking.analysis.ranked);
        let solvers = (0..plan.solvers.len()).filter(|&solver| ranked.solvers.contains(&plan.solvers[solver].label));
        let solvers: Vec<usize> = solvers.collect();
        let of_instance = |instance: usize| {
            let cells: Vec<(&Cell, &CellResults)> =
                solvers.iter().map(|&solver| results.at(instance, solver)).collect::<Option<_>>()?;
            let tried = |runs: &'a CellResults| {
                runs.runs.iter().map(|run| &run.outcome).filter(|outcome| outcome.status != Status::Unsupported)
            };
            let fewest = cells.iter().map(|(_, runs)| tried(runs).count()).min().filter(|&count| count > 0)?;
            let runs = cells.iter().map(|(_, runs)| tried(runs).take(fewest).collect()).collect();
            Some(InstanceTraces { objective: plan.instances[instance].objective(), runs, target: cells[0].0.target })
        };
        let places =
            (0..plan.instances.len()).filter(|&it| plan.statistics.instances.matches(plan.instances[it].name()));
        let instances = places.filter_map(of_instance).collect();
        Traces {
            results,
            labels: solvers.iter().map(|&solver| plan.solvers[solver].label.as_str()).collect(),
            instances,
        }
    }

    fn outcomes(&self) -> impl Iterator<Item = &'a Outcome> + Clone {
        self.instances.iter().flat_map(|instance| instance.runs.iter().flatten().copied())
    }

    /// Whether the traces can be read by this cost: old ones lack times, and other programs may count no evaluations.
    pub fn has(&self, cost: Cost) -> bool {
        let mut ok = self.outcomes().filter(|outcome| outcome.value.is_some());
        ok.clone().next().is_some()
            && ok.all(|outcome| if cost == Cost::Evaluations { outcome.evaluations > 0 } else { outcome.has_times() })
    }

    /// None where the runs are too short for two budgets.
    pub fn budgets(&self, cost: Cost) -> Option<Budgets<'a>> {
        let statistics = &self.results.plan.statistics;
        let limits = Some(self.limits(cost)).filter(|all| all.len() > 1 && self.labels.len() > 1 && self.has(cost))?;
        // Any solver might have led at any budget, and a two-sided p allows for two.
        let level = 2.0 * statistics.alpha / (limits.len() * self.labels.len()) as f64;
        let summary = statistics.by.summary();
        let blocks: Vec<Vec<Block>> = limits.iter().map(|&budget| self.blocks(cost, budget, summary)).collect();
        let standing = |(&budget, blocks): (&f64, &Vec<Block>)| Standing::of(budget, blocks, level);
        let mut standings: Vec<Standing> = limits.iter().zip(&blocks).map(standing).collect();
        let shown: Vec<usize> = standings.iter().filter_map(|it| it.leader.filter(|_| it.is_lead_shown)).collect();
        for (standing, blocks) in standings.iter_mut().zip(&blocks) {
            standing.beaten_leader =
                standing.leader.and_then(|it| shown.iter().copied().find(|&rival| beats(blocks, it, rival, level)));
        }
        Some(Budgets { cost, summary, labels: self.labels.clone(), standings })
    }

    /// From the first by which every instance has a layout.
    fn limits(&self, cost: Cost) -> Vec<f64> {
        let end = self.outcomes().filter(|it| it.value.is_some()).map(|it| cost.of(it)).fold(0.0, f64::max);
        let first_layout = |instance: &InstanceTraces| {
            instance
                .runs
                .iter()
                .flatten()
                .filter_map(|run| instance.progress(run, cost).next())
                .map(|it| it.0)
                .reduce(f64::min)
        };
        let least = if cost == Cost::Evaluations { 1.0 } else { LEAST_SECONDS };
        let start = self.instances.iter().filter_map(first_layout).fold(least, f64::max);
        let round = (-4..16).rev().flat_map(|power| ROUND_FACTORS.map(|factor| factor * libm::exp10(f64::from(power))));
        let below = round.filter(|&budget| start <= budget && LEAST_GAP * budget <= end);
        let mut limits: Vec<f64> = [end].into_iter().chain(below).take(MOST_BUDGETS).collect();
        limits.reverse();
        limits
    }

    /// The runs as they stood at this budget.
    fn blocks(&self, cost: Cost, budget: f64, summary: Summary) -> Vec<Block> {
        let block = |instance: &InstanceTraces| {
            let by_then =
                |run: &&Outcome| instance.progress(run, cost).take_while(|it| it.0 <= budget).last().map(|it| it.1);
            let values = instance.runs.iter().map(|runs| runs.iter().map(by_then).collect()).collect();
            Block::of_runs(String::new(), values, summary, instance.objective.is_maximized())
                .within(self.results.plan.statistics.tolerance)
        };
        self.instances.iter().map(block).collect()
    }
}

impl Standing {
    fn of(budget: f64, blocks: &[Block], level: f64) -> Standing {
        let places: Vec<Vec<f64>> = blocks.iter().map(|block| ranks(&block.costs())).collect();
        let solvers = 0..places[0].len();
        let mean_rank = |solver: usize| places.iter().map(|row| row[solver]).sum::<f64>() / places.len() as f64;
        let mean_ranks: Vec<f64> = solvers.clone().map(mean_rank).collect();
        let best = mean_ranks.iter().copied().fold(f64::INFINITY, f64::min);
        let mut leaders = solvers.clone().filter(|&solver| mean_ranks[solver] == best);
        let leader = leaders.next().filter(|_| leaders.next().is_none());
        let is_lead_shown =
            leader.is_some_and(|it| solvers.clone().all(|rival| rival == it || beats(blocks, it, rival, level)));
        let share = |solver: usize| {
            let costs = run_costs(blocks, solver);
            costs.iter().filter(|cost| cost.is_finite()).count() as f64 / costs.len() as f64
        };
        let share_with_layout = solvers.map(share).collect();
        Standing { budget, mean_ranks, share_with_layout, leader, is_lead_shown, beaten_leader: None }
    }
}

fn run_costs(blocks: &[Block], solver: usize) -> Vec<f64> {
    blocks.iter().flat_map(|block| block.run_costs(solver)).collect()
}

/// By Wilcoxon's test on the runs of all instances, paired by their seeds.
fn beats(blocks: &[Block], solver: usize, rival: usize, level: f64) -> bool {
    let pairs: Vec<(f64, f64)> = run_costs(blocks, solver).into_iter().zip(run_costs(blocks, rival)).collect();
    let test = signed_ranks_of(&pairs, Differences::Relative);
    test.is_ahead() && test.p <= level
}

impl InstanceTraces<'_> {
    /// The cost and value of each step of a run. No value passes the one that it returned, and a run that returned none
    /// has no steps.
    pub fn progress<'a>(&self, run: &'a Outcome, cost: Cost) -> impl Iterator<Item = (f64, f64)> + Clone + use<'a> {
        let (objective, target) = (self.objective, self.target);
        let step = move |(place, &(evaluations, value)): (usize, &(u64, f64))| {
            let at = if cost == Cost::Evaluations { evaluations as f64 } else { *run.trace_seconds.get(place)? };
            let worse = |a: f64, b: f64| if objective.prefers(a, b) { b } else { a };
            Some((at, target.into_iter().fold(worse(value, run.value?), worse)))
        };
        run.trace.iter().enumerate().filter_map(step)
    }
}

impl Budgets<'_> {
    /// Each stretch over which one solver is shown to lead: it, and the places of its first and last standing.
    pub fn shown_leads(&self) -> Vec<(usize, usize, usize)> {
        let mut leads: Vec<(usize, usize, usize)> = Vec::new();
        for (place, standing) in self.standings.iter().enumerate() {
            match (standing.leader.filter(|_| standing.is_lead_shown), leads.last_mut()) {
                (Some(leader), Some(last)) if last.0 == leader && last.2 + 1 == place => last.2 = place,
                (Some(leader), _) => leads.push((leader, place, place)),
                (None, _) => {}
            }
        }
        leads
    }

    pub fn is_change_shown(&self) -> bool {
        self.standings.iter().any(|standing| standing.beaten_leader.is_some())
    }
}
