//! The arithmetic of the quantities that sum up a cell's runs.

use crate::experiment::plan::Cell;
use crate::experiment::plan::quantity::Quantity::{self, *};
use crate::experiment::run::{CellResults, Results, Status};
use crate::stats::is_tie;

pub(crate) fn mean(numbers: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    // From the first number, so that equal numbers have exactly their own mean and no spread.
    let (first, count) = (numbers.clone().next()?, numbers.clone().count());
    Some(first + numbers.map(|number| number - first).sum::<f64>() / count as f64)
}

/// Divides by one less than the count.
fn variance(numbers: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let (centre, count) = (mean(numbers.clone())?, numbers.clone().count());
    (count > 1).then(|| numbers.map(|number| (number - centre) * (number - centre)).sum::<f64>() / (count - 1) as f64)
}

/// Interpolates between the sorted numbers.
pub(crate) fn quantile(numbers: &[f64], share: f64) -> Option<f64> {
    let mut sorted = numbers.to_vec();
    sorted.sort_by(f64::total_cmp);
    let place = share * sorted.len().checked_sub(1)? as f64;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    Some(if below == above { below } else { below + (above - below) * place.fract() })
}

/// By how many percent `value` lies above `reference`.
pub(crate) fn percent_above(value: f64, reference: f64) -> Option<f64> {
    if is_tie(value, reference) {
        Some(0.0)
    } else {
        Some(100.0 * (value - reference) / reference.abs()).filter(|percent| percent.is_finite())
    }
}

pub(super) fn compute(quantity: &Quantity, results: &Results, cell: &Cell, runs: &CellResults) -> Option<f64> {
    let instance = &results.plan.instances[cell.instance];
    let objective = instance.objective();
    let (all, values) = (runs.runs.iter().map(|run| &run.outcome), runs.ok().filter_map(|outcome| outcome.value));
    let ended = all.clone().filter(|outcome| matches!(outcome.status, Status::Ok | Status::Infeasible));
    let successes = || {
        cell.target.map(|target| {
            runs.ok().filter(move |outcome| outcome.value.is_some_and(|value| objective.reaches(value, target)))
        })
    };
    let percent = |count: usize| 100.0 * count as f64 / runs.runs.len() as f64;
    let densities = values.clone().filter_map(|value| Some(100.0 * instance.density_at(value)?));
    let best_density = || Some(100.0 * instance.density(&runs.showcase.as_ref()?.outcome.placements, runs.best()?));
    let shortfall = |value: f64| {
        let bests = results.of_instance(cell.instance).filter_map(|(_, runs)| runs.best());
        Some(percent_above(value, bests.reduce(|a, b| if objective.prefers(a, b) { a } else { b })?)?.abs())
    };
    let measured = |name: &str| all.clone().filter_map(|outcome| outcome.number(name)).collect::<Vec<_>>().into_iter();
    match quantity {
        Runs => Some(runs.runs.len() as f64),
        Feasible => Some(values.count() as f64),
        Best => runs.best(),
        Mean => mean(values),
        Median => quantile(&runs.values(), 0.5),
        Worst => values.reduce(|a, b| if objective.prefers(a, b) { b } else { a }),
        Std => variance(values).map(f64::sqrt),
        Variance => variance(values),
        Density => best_density(),
        MeanDensity => mean(densities),
        StdDensity => variance(densities).map(f64::sqrt),
        Occurrence => runs.best().map(|best| percent(values.filter(|&value| is_tie(value, best)).count())),
        Deviation => shortfall(runs.best()?),
        MeanDeviation => shortfall(mean(values)?),
        MeanCost(cost) => mean(runs.ok().map(|outcome| cost.of(outcome))),
        TotalCost(cost) => Some(all.map(|outcome| cost.of(outcome)).sum()),
        SecondsPerThousand => {
            let evaluations: u64 = ended.clone().map(|outcome| outcome.evaluations).sum();
            (evaluations > 0)
                .then(|| 1000.0 * ended.map(|outcome| outcome.cpu_seconds).sum::<f64>() / evaluations as f64)
        }
        Successes => Some(successes()?.count() as f64),
        SuccessRate => Some(percent(successes()?.count())),
        CostToTarget(cost) => mean(successes()?.map(|outcome| cost.until(cell.target, objective, outcome))),
        ExpectedCost(cost) => {
            // A crash is charged as the longest run, so that failing fast never looks like solving fast.
            let longest = all.clone().map(|outcome| cost.of(outcome)).fold(0.0, f64::max);
            let spent = |outcome| cost.until(cell.target, objective, outcome);
            let total: f64 =
                all.map(|outcome| if outcome.status == Status::Failed { longest } else { spent(outcome) }).sum();
            Some(match successes()?.count() {
                0 => f64::INFINITY,
                count => total / count as f64,
            })
        }
        Gap(field) => {
            let printed = |label| results.plan.published.get(instance.name(), label, field);
            let ours = if field.ends_with("density") { best_density() } else { runs.best() };
            percent_above(ours?, printed(results.plan.names(cell).1).or(printed(""))?.number()?)
        }
        MeanOf(name) => mean(measured(name)),
        LeastOf(name) => measured(name).reduce(f64::min),
        GreatestOf(name) => measured(name).reduce(f64::max),
        Items | Area | Target | Published(_) | AtBest(_) => None,
    }
}
