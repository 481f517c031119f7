//! Whether one side leads another on one instance by more than chance. A side is our runs, or a paper's figures.
//!
//! Everything here is a cost: less is better. `docs/verdicts.md` has the rules in words.

mod means;
mod row;
mod sample;

pub(crate) use means::MeanTest;
use row::{Figure, Row, is_below};
pub(crate) use sample::Sample;

use crate::experiment::plan::Plan;
use crate::stats::{Spread, chance_of_passing, is_tie, mann_whitney_strict};

pub(crate) const CUT_SHORT: &str = "the command line's budget cut runs short";
pub(crate) const NO_COUNT: &str = "the paper gives no count of `runs`";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Statistic {
    Best,
    Mean,
    Median,
    Worst,
}

/// How the first side's figure stands to the second's, be it by chance or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lead {
    Ahead,
    Level,
    Behind,
}

impl Lead {
    pub fn between(first: Figure, second: Figure) -> Lead {
        let rounding = first.rounding.max(second.rounding);
        if is_tie(first.cost, second.cost) || (first.cost - second.cost).abs() <= rounding {
            Lead::Level
        } else if first.cost < second.cost {
            Lead::Ahead
        } else {
            Lead::Behind
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Lead::Ahead => "ahead",
            Lead::Level => "level",
            Lead::Behind => "behind",
        }
    }
}

#[derive(Clone)]
pub(crate) enum Side {
    Ours(Sample),
    Printed(Row),
}

impl Side {
    pub fn printed(plan: &Plan, instance: usize, label: &str) -> Side {
        Side::Printed(Row::read(plan, instance, label))
    }

    pub fn figure(&self, statistic: Statistic) -> Option<Figure> {
        match self {
            Side::Ours(sample) => Some(Figure::exact(sample.figure(statistic))),
            Side::Printed(row) => row.figure(statistic),
        }
    }

    pub fn runs(&self) -> Option<usize> {
        match self {
            Side::Ours(sample) => Some(sample.costs.len()),
            Side::Printed(row) => row.runs,
        }
    }

    pub fn sample(&self) -> Option<&Sample> {
        if let Side::Ours(sample) = self { Some(sample) } else { None }
    }

    pub fn failures(&self) -> usize {
        self.sample().map_or(0, Sample::failures)
    }

    pub fn is_cut_short(&self) -> bool {
        self.sample().is_some_and(|sample| sample.is_cut_short)
    }

    pub fn spread(&self) -> Option<Spread> {
        match self {
            Side::Ours(sample) => sample.spread(),
            Side::Printed(row) => Some(Spread { variance: row.variance?, count: row.runs? as f64 }),
        }
    }

    /// The most that the mean of runs of this variance can improve by the loss of as many as failed here.
    pub fn gain_by_failing(&self, variance: f64) -> f64 {
        match self.sample() {
            Some(sample) if sample.mostly_fails() => f64::INFINITY,
            Some(sample) => (variance * sample.failures() as f64 / sample.feasible().count() as f64).sqrt(),
            None => 0.0,
        }
    }

    fn floor(&self) -> Option<f64> {
        match self {
            Side::Ours(sample) => Some(sample.figure(Statistic::Best)),
            Side::Printed(row) => row.floor(),
        }
    }

    fn runs_below(&self, level: f64) -> usize {
        match self {
            Side::Ours(sample) => sample.costs.iter().filter(|&&cost| is_below(cost, level)).count(),
            Side::Printed(row) => row.runs_below(level),
        }
    }

    /// Better and worse exchanged, for tests at the bad end. A paper may have left its failures out, so ours are.
    fn mirrored(&self) -> Side {
        match self {
            Side::Ours(sample) => {
                let mut mirrored = sample.clone();
                mirrored.costs.retain(|cost| cost.is_finite() || sample.mostly_fails());
                mirrored.costs.iter_mut().for_each(|cost| *cost = -*cost);
                Side::Ours(mirrored)
            }
            Side::Printed(row) => Side::Printed(row.mirrored()),
        }
    }
}

pub(crate) struct Finding {
    pub lead: Lead,
    /// Two-sided. None where no test is possible.
    pub p: Option<f64>,
    /// The test, or why there is none.
    pub grounds: String,
}

impl Finding {
    pub fn tested(lead: Lead, p: f64, test: impl ToString) -> Finding {
        Finding { lead, p: Some(p.min(1.0)), grounds: test.to_string() }
    }

    pub fn untested(lead: Lead, why: impl ToString) -> Finding {
        Finding { lead, p: None, grounds: why.to_string() }
    }

    /// A test that no outcome could pass is none.
    pub fn unless_hopeless(self, least_p: f64, alpha: f64) -> Finding {
        if least_p <= alpha {
            self
        } else {
            Finding::untested(self.lead, "there are too few runs for a test to succeed")
        }
    }
}

/// Both sides must have the figure, and ours some runs.
pub(crate) fn compare(first: &Side, second: &Side, statistic: Statistic, alpha: f64) -> Finding {
    if let (Side::Ours(first), Side::Ours(second)) = (first, second) {
        return of_samples(first, second, statistic, alpha);
    }
    let Some((a, b)) = first.figure(statistic).zip(second.figure(statistic)) else {
        return Finding::untested(Lead::Level, "the paper prints no such figure");
    };
    let lead = Lead::between(a, b);
    let (leader, other) = if lead == Lead::Behind { (second, first) } else { (first, second) };
    if first.runs().is_none() || second.runs().is_none() {
        return Finding::untested(lead, NO_COUNT);
    }
    let found = match statistic {
        Statistic::Mean => match MeanTest::new(first, second) {
            Some(test) => return Finding::tested(lead, test.p(), format!("Welch's test{}", test.caveat())),
            None if leader.sample().is_some_and(Sample::mostly_fails) => Err("most of our runs are not feasible"),
            None => passing_the_best(leader, other).ok_or("there is no `std` or `best` to test the mean by"),
        },
        Statistic::Best => passing_the_best(leader, other).ok_or(NO_COUNT),
        Statistic::Worst => passing_the_best(&other.mirrored(), &leader.mirrored()).ok_or(NO_COUNT),
        Statistic::Median => passing_the_median(leader, other)
            .or_else(|| passing_the_median(&other.mirrored(), &leader.mirrored()))
            .ok_or("two printed medians allow no test"),
    };
    match found {
        Ok(_) if lead == Lead::Level => Finding::tested(lead, 1.0, "an exact test on ranks"),
        Ok([p, least_p]) => Finding::tested(lead, p, "an exact test on ranks").unless_hopeless(least_p, alpha),
        Err(why) => Finding::untested(lead, why),
    }
}

/// The two-sided p of so many of the leader's runs beating all of the other's, and the least that it could be.
fn passing_the_best(leader: &Side, other: &Side) -> Option<[f64; 2]> {
    let (runs, other_runs) = (leader.runs()?, other.runs()?);
    let most = if leader.sample().is_some() { runs } else { leader.runs_below(f64::INFINITY) };
    Some([leader.runs_below(other.floor()?), most].map(|passed| 2.0 * chance_of_passing(passed, runs, 1, other_runs)))
}

/// The same, for our runs that beat a printed median. Of an even count, it is no worse than the later middle run.
fn passing_the_median(ours: &Side, printed: &Side) -> Option<[f64; 2]> {
    let (runs, other_runs) = (ours.sample()?.costs.len(), printed.runs()?);
    let passed = ours.runs_below(printed.figure(Statistic::Median)?.low());
    Some([passed, runs].map(|passed| 2.0 * chance_of_passing(passed, runs, other_runs / 2 + 1, other_runs)))
}

/// The scores say who is ahead, and the runs say how surely. Runs that point the other way say nothing.
fn of_samples(first: &Sample, second: &Sample, statistic: Statistic, alpha: f64) -> Finding {
    let (runs, other_runs) = (first.costs.len(), second.costs.len());
    let counted = if statistic == Statistic::Best { runs.min(other_runs) } else { usize::MAX };
    let [a, b] = scores(&first.first(counted), &second.first(counted), statistic);
    let (lead, test) = (Lead::between(a, b), mann_whitney_strict(&first.costs, &second.costs));
    let agrees = lead == if test.a12 > 0.5 { Lead::Ahead } else { Lead::Behind };
    Finding::tested(lead, if agrees { test.p } else { 1.0 }, "the Mann-Whitney test")
        .unless_hopeless(2.0 * chance_of_passing(runs, runs, 1, other_runs), alpha)
}

pub(crate) fn scores(first: &Sample, second: &Sample, statistic: Statistic) -> [Figure; 2] {
    [first.score_against(second, statistic), second.score_against(first, statistic)].map(Figure::exact)
}
