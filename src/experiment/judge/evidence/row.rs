//! What a paper prints of its runs of one solver on one instance, and what follows from it about those runs.

use super::Statistic;
use crate::experiment::plan::Plan;
use crate::stats::is_tie;

/// More runs than this is a misprint.
const MOST_RUNS: f64 = 1e9;

/// A cost, and how far rounding may have moved it.
#[derive(Clone, Copy)]
pub(crate) struct Figure {
    pub cost: f64,
    pub rounding: f64,
}

impl Figure {
    pub fn exact(cost: f64) -> Figure {
        Figure { cost, rounding: 0.0 }
    }

    pub fn low(self) -> f64 {
        self.cost - self.rounding
    }

    pub fn high(self) -> f64 {
        self.cost + self.rounding
    }

    fn negated(self) -> Figure {
        Figure { cost: -self.cost, ..self }
    }
}

pub(super) fn is_below(cost: f64, level: f64) -> bool {
    cost < level && !is_tie(cost, level)
}

#[derive(Clone, Copy)]
pub(crate) struct Row {
    best: Option<Figure>,
    mean: Option<Figure>,
    median: Option<Figure>,
    worst: Option<Figure>,
    /// The share of the runs that are known to reach the best.
    share_at_best: f64,
    pub variance: Option<f64>,
    pub runs: Option<usize>,
}

impl Row {
    pub(super) fn read(plan: &Plan, instance: usize, label: &str) -> Row {
        let (name, objective) = (plan.instances[instance].name(), plan.instances[instance].objective());
        let printed = |column: &str| {
            let printed = plan.published.get(name, label, column);
            printed.filter(|printed| plan.published.obstacle(name, label, printed).is_none())
        };
        let number = |column: &str| printed(column)?.number();
        let figure = |column: &str| {
            let (value, unit) = (number(column)?, printed(column)?.unit());
            let is_count = objective.is_whole() && matches!(column, "best" | "worst") && unit <= 1.0;
            let rounding = if is_count { 0.0 } else { unit * (0.5 + 1e-6) };
            Some(Figure { cost: if objective.is_maximized() { -value } else { value }, rounding })
        };
        Row {
            best: figure("best"),
            mean: figure("mean"),
            median: figure("median"),
            worst: figure("worst"),
            share_at_best: number("occurrence").filter(|percent| *percent <= 100.0).unwrap_or(0.0) / 100.0,
            variance: number("std").map(|std| std * std).or(number("variance")).filter(|variance| *variance >= 0.0),
            runs: number("runs").filter(|runs| (1.0..MOST_RUNS).contains(runs)).map(|runs| runs.round() as usize),
        }
    }

    pub fn figure(&self, statistic: Statistic) -> Option<Figure> {
        match statistic {
            Statistic::Best => self.best,
            Statistic::Mean => self.mean,
            Statistic::Median => self.median,
            Statistic::Worst => self.worst,
        }
    }

    /// The row with better and worse exchanged.
    pub(super) fn mirrored(&self) -> Row {
        let [best, mean, median, worst] =
            [self.worst, self.mean, self.median, self.best].map(|it| it.map(Figure::negated));
        Row { best, mean, median, worst, share_at_best: 0.0, ..*self }
    }

    /// No run costs less than this.
    pub(super) fn floor(&self) -> Option<f64> {
        let are_alike = self.variance == Some(0.0) || self.runs == Some(1);
        self.best.or(self.mean.or(self.median).filter(|_| are_alike)).map(Figure::low)
    }

    /// The fewest runs that must cost less than `level`, if the printed figures are true.
    pub(super) fn runs_below(&self, level: f64) -> usize {
        let runs = self.runs.unwrap_or(1) as f64;
        let below = |figure: Option<Figure>| figure.map(Figure::high).filter(|&cost| is_below(cost, level));
        let by_mean = below(self.mean).map(|mean| {
            let gap = level - mean;
            // Markov's and Cantelli's inequalities.
            let by_floor = self.floor().map_or(0.0, |floor| gap / (level - floor));
            let by_spread = self.variance.map_or(0.0, |variance| gap * gap / (gap * gap + variance));
            if level.is_finite() { (runs * by_floor.max(by_spread)).ceil() } else { runs }
        });
        let by_best = below(self.best).map(|_| (runs * self.share_at_best).round());
        let counts =
            [by_best, by_mean, below(self.median).map(|_| (runs / 2.0).ceil()), below(self.worst).map(|_| runs)];
        counts.into_iter().flatten().map(|count| count.clamp(1.0, runs) as usize).max().unwrap_or(0)
    }
}
