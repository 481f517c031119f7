//! A pair of solvers over many instances: Wilcoxon's test on one score from each.

use super::Trial;
use crate::experiment::judge::evidence::{Lead, NO_COUNT, Sample, Side, Statistic, scores};
use crate::experiment::judge::summary::mean;
use crate::stats::{Differences, Spread, TTest, instances_needed, signed_ranks_of};

/// The two sides' scores on one instance.
struct Meeting {
    costs: (f64, f64),
    lead: Lead,
    /// Why the lead may be no merit of the leader's.
    doubt: Option<&'static str>,
    /// What each side's score may owe to leaving failed runs out.
    gains: [f64; 2],
    has_equal_runs: bool,
    remark: Option<&'static str>,
}

/// Scores are compared over equal numbers of runs, as far as ours can be trimmed to that: only then is each side as
/// likely to lead by chance.
fn meet(sides: &[Side; 2], statistic: Statistic) -> Option<Meeting> {
    let counts = sides.each_ref().map(Side::runs);
    let is_best = statistic == Statistic::Best;
    // A best of unknown origin is that of one run at least.
    let common = counts.iter().map(|count| count.unwrap_or(if is_best { 1 } else { usize::MAX })).min()?;
    let [a, b] = sides.each_ref().map(|side| side.sample().map_or(side.clone(), |it| Side::Ours(it.first(common))));
    let figures = match a.sample().zip(b.sample()) {
        Some((a, b)) => scores(a, b, statistic),
        None => [a.figure(statistic)?, b.figure(statistic)?],
    };
    let lead = Lead::between(figures[0], figures[1]);
    let (leader, other) = if lead == Lead::Behind { (&b, &a) } else { (&a, &b) };
    let gains = [(&a, &b), (&b, &a)].map(|(side, rival)| match statistic {
        Statistic::Mean if rival.sample().is_none() && side.failures() > 0 => {
            rival.spread().or(side.spread()).map_or(f64::INFINITY, |spread| side.gain_by_failing(spread.variance))
        }
        // A paper may have left its failures out of its median, where ours rank last.
        Statistic::Median if side.sample().is_none() => rival.sample().map_or(0.0, Sample::median_lost_by_failing),
        _ => 0.0,
    });
    let doubt = match (statistic, leader.runs(), other.runs()) {
        _ if lead == Lead::Level => None,
        (Statistic::Best, None, Some(_)) => Some(NO_COUNT),
        (Statistic::Best, Some(more), Some(fewer)) if more > fewer => {
            Some("a lead by the best of more runs counts as a tie")
        }
        _ => None,
    };
    let is_trimmed = [a.runs(), b.runs()] != counts;
    let remark = match counts {
        [None, None] if is_best => Some("the printed bests are taken to be of equal numbers of runs"),
        [None, _] | [_, None] if is_trimmed => Some("only our first run counts, as the paper gives no count of `runs`"),
        _ => is_trimmed.then_some("only the first runs count, as many on each side"),
    };
    let costs = (figures[0].cost, figures[usize::from(lead != Lead::Level)].cost);
    Some(Meeting { costs, lead, doubt, gains, has_equal_runs: a.runs() == b.runs(), remark })
}

impl Meeting {
    /// The scores, with the side that leads on the whole stripped of what failing may have gained it.
    fn costs_against(&self, lead: Lead) -> (f64, f64) {
        let (a, b) = self.costs;
        if lead == Lead::Behind { (a, b + self.gains[1]) } else { (a + self.gains[0], b) }
    }
}

pub(super) fn pair(instances: &[[Side; 2]], statistic: Statistic, asked: Differences, alpha: f64) -> Trial {
    let meetings: Vec<Meeting> = instances.iter().filter_map(|sides| meet(sides, statistic)).collect();
    let differences = asked.resolve(&meetings.iter().map(|it| vec![it.costs.0, it.costs.1]).collect::<Vec<_>>());
    let side_of = |costs: &[(f64, f64)]| {
        let test = signed_ranks_of(costs, differences);
        let lead = match test.rank_sum_wins.total_cmp(&test.rank_sum_losses) {
            std::cmp::Ordering::Greater => Lead::Ahead,
            std::cmp::Ordering::Equal => Lead::Level,
            std::cmp::Ordering::Less => Lead::Behind,
        };
        (lead, test)
    };
    let costs: Vec<(f64, f64)> = meetings.iter().map(|it| it.costs).collect();
    let (lead, all) = side_of(&costs);
    let doubt = |meeting: &Meeting| meeting.doubt.filter(|_| meeting.lead == lead);
    let sure: Vec<(f64, f64)> =
        meetings.iter().filter(|it| doubt(it).is_none()).map(|it| it.costs_against(lead)).collect();
    let (sure_lead, test) = side_of(&sure);
    let mut p = if sure_lead == lead { test.p.max(all.p) } else { 1.0 };
    if statistic == Statistic::Mean && meetings.iter().any(|it| !it.has_equal_runs) {
        p = p.max(paired_t_p(&sure, lead));
    }
    let mut remarks: Vec<String> =
        meetings.iter().flat_map(|it| [it.remark, doubt(it)]).flatten().map(str::to_owned).collect();
    remarks.extend((differences == Differences::Relative).then(|| "on relative differences".to_owned()));
    if meetings.iter().any(|it| it.costs_against(lead) != it.costs) {
        remarks.push("the test takes off what failed runs could explain".to_owned());
    }
    let needed = instances_needed(1, alpha);
    if test.wins + test.losses < needed {
        remarks.push(format!("a test needs {needed} instances without a tie"));
    }
    let is_possible = meetings.len() >= needed && (lead == Lead::Level || test.wins + test.losses > 0);
    Trial::new([all.wins, all.ties, all.losses], lead, is_possible.then_some(p), remarks)
}

/// A mean of few skewed runs mostly falls on one side of a mean of many, which ranks mistake for a lead. The
/// differences still average out, so Student's test on them must agree.
fn paired_t_p(costs: &[(f64, f64)], lead: Lead) -> f64 {
    // A failure is the largest relative difference that there is.
    let relative = |&(a, b): &(f64, f64)| match (a - b) / (a.abs() + b.abs()) {
        _ if a == b => 0.0,
        share if share.is_nan() => (a - b).signum(),
        share => share,
    };
    let (centre, count) = (mean(costs.iter().map(relative)).unwrap_or(0.0), costs.len() as f64);
    let squares: f64 = costs.iter().map(relative).map(|share| (share - centre) * (share - centre)).sum();
    if (centre < 0.0) != (lead == Lead::Ahead) {
        return 1.0;
    }
    TTest::single(Spread { variance: squares / (count - 1.0), count }).map_or(0.0, |test| test.p(centre))
}
