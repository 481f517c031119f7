//! From a pilot's results to the size of a study that would show a difference.

#[cfg(test)]
mod calibration;

use serde::Serialize;

use super::change::{Meeting, Yardstick};
use super::ranking::Ranking;
use super::summary::mean;
use crate::experiment::plan::statistics::Basis;
use crate::experiment::run::Results;
use crate::model::{Invalid, unknown};
use crate::stats::change::{Sides, relative_difference};
use crate::stats::power::{Goal, Pilot};
use crate::stats::{Analysis, Rope};

/// The numbers of runs that are offered, beside the pilot's own.
const RUNS: [u64; 8] = [1, 3, 5, 10, 20, 50, 100, 200];
/// More runs are offered only while they save this share of the instances.
const LEAST_SAVING: f64 = 0.1;

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Question {
    pub difference: Rope,
    pub power: f64,
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Design {
    pub instances: u64,
    /// Of each solver on each instance.
    pub runs: u64,
    pub cpu_seconds: f64,
}

#[derive(Serialize)]
pub(crate) struct Advice {
    #[serde(flatten)]
    pub question: Question,
    pub alpha: f64,
    pub ranked_by: String,
    /// The two whose noise it rests on. With a single solver, it twice.
    pub pair: [String; 2],
    /// How many the study would run.
    pub solvers: usize,
    pub pilot: Design,
    /// Whether the pilot shows how the difference varies between instances. If not, it is taken not to.
    pub knows_instances: bool,
    /// Whether no difference varied in the pilot.
    pub is_flat: bool,
    /// For the report's Wilcoxon test, over instances like the pilot's.
    pub designs: Vec<Design>,
    /// For the report's Mann-Whitney test to find a winner on the pilot's middle instance.
    pub on_one_instance: Option<Design>,
    /// For `packbench compare` on the pilot's instances, with one solver in each folder.
    pub for_compare: Option<Design>,
}

impl Advice {
    /// For a study of these solvers, or of all that are ranked. It rests on the two that rank best.
    pub fn for_study(results: &Results, chosen: &[String], question: Question) -> Result<Advice, Invalid> {
        let ranking = Ranking::of(results, &results.plan.statistics.main_group());
        let is_run = |label: &&str| results.plan.solvers.iter().any(|solver| solver.label == *label);
        let mut labels: Vec<&str> = ranking.analysis.ranking().into_iter().map(|it| it.0).filter(is_run).collect();
        if let Some(label) = chosen.iter().find(|label| !labels.contains(&label.as_str())) {
            return Err(unknown("ranked solver", label, labels));
        }
        labels.retain(|label| chosen.is_empty() || chosen.iter().any(|own| own == label));
        let advice = labels.first().and_then(|&first| {
            Advice::of(results, &ranking, [first, labels.get(1).unwrap_or(&first)], &labels, question)
        });
        let advice = advice.ok_or_else(|| {
            let remedy = "a pilot needs layouts from 2 or more runs on each instance, ranked by mean value, or from \
                          2 or more solvers on 2 or more instances; 5 runs on 5 instances are a fair start";
            Invalid::new("these runs do not show how much the results vary", remedy)
        })?;
        let designs = advice.designs.iter().chain(&advice.on_one_instance).chain(&advice.for_compare);
        if designs.map(|design| design.instances.max(design.runs)).any(|count| count == u64::MAX) {
            return Err(Invalid::new("no study could show so small a difference", "give a larger --difference"));
        }
        Ok(advice)
    }

    /// For a study of all of `labels`, to tell the two of `pair` apart. None if the pilot cannot say.
    pub fn of(
        results: &Results,
        ranking: &Ranking,
        pair: [&str; 2],
        labels: &[&str],
        question: Question,
    ) -> Option<Advice> {
        let (analysis, is_alone) = (&ranking.analysis, pair[0] == pair[1]);
        let Samples { mut sides, runs, seconds } = samples(results, ranking, pair, labels)?;
        let difference = match question.difference {
            Rope::Percent(percent) => {
                sides = sides.iter().map(Sides::relative).collect();
                relative_difference(percent)
            }
            Rope::Absolute(width) => width,
        };
        let mut pilot = Pilot::of(&sides);
        pilot.across = pilot.across.filter(|_| !is_alone);
        let (alpha, solvers, instances) = (analysis.settings.alpha, labels.len().max(2), sides.len() as u64);
        let goal = |tests: usize| Goal { difference, level: alpha / tests as f64, power: question.power };
        let pairs = solvers * (solvers - 1) / 2;
        let design = |instances: u64, runs: u64, solvers: usize| Design {
            instances,
            runs,
            cpu_seconds: seconds * instances as f64 * runs as f64 * solvers as f64,
        };
        let mut counts: Vec<u64> = RUNS.into_iter().filter(|_| pilot.knows_runs()).chain([runs]).collect();
        counts.sort_unstable();
        counts.dedup();
        let mut designs: Vec<Design> = Vec::new();
        for count in counts {
            let needed = pilot.instances(goal(pairs), count)?;
            let saves = |last: &Design| (needed as f64) <= (1.0 - LEAST_SAVING) * last.instances as f64;
            if count == runs || designs.last().is_none_or(saves) {
                designs.push(design(needed, count, solvers));
            }
        }
        // Two folders need not share their seeds.
        let unpaired: Vec<Sides> = sides.iter().map(|sides| Sides { is_paired: false, ..sides.clone() }).collect();
        let on_these =
            |runs: Option<u64>, solvers| Some(design(instances, runs.filter(|_| pilot.knows_runs())?, solvers));
        Some(Advice {
            question,
            alpha,
            ranked_by: analysis.settings.ranked_by.clone(),
            pair: pair.map(str::to_owned),
            solvers,
            pilot: design(instances, runs, labels.len()),
            knows_instances: pilot.across.is_some(),
            is_flat: pilot.is_flat(),
            designs,
            on_one_instance: on_these(pilot.runs_on_one(goal(pairs * sides.len())), solvers),
            for_compare: on_these(Pilot::of(&unpaired).runs_on_these(goal(1)), 2),
        })
    }
}

/// The first solver's closest rival that is neither told apart from it nor equivalent to it.
pub(crate) fn undecided_pair(analysis: &Analysis) -> Option<[&str; 2]> {
    let ranking = analysis.ranking();
    let (&(first, _), others) = ranking.split_first()?;
    let open = analysis.pairs.iter().filter(|pair| pair.verdict.better.is_none() && !pair.is_equivalent());
    let rivals: Vec<&str> = open.filter_map(|pair| pair.rival_of(first)).collect();
    others.iter().find(|(label, _)| rivals.contains(label)).map(|&(rival, _)| [first, rival])
}

struct Samples {
    sides: Vec<Sides>,
    /// The fewest of either solver on any instance.
    runs: u64,
    /// Of an average run of any of the solvers.
    seconds: f64,
}

/// The runs where means are ranked. Of any other score only the score, since more runs would change what it is.
fn samples(results: &Results, ranking: &Ranking, pair: [&str; 2], labels: &[&str]) -> Option<Samples> {
    let (plan, ranked) = (&results.plan, &ranking.analysis.ranked);
    let place = |label: &str| plan.solvers.iter().position(|solver| solver.label == label);
    let column = |label: &str| ranked.solvers.iter().position(|own| own == label);
    let (solvers, columns) = ([place(pair[0])?, place(pair[1])?], [column(pair[0])?, column(pair[1])?]);
    let all: Vec<usize> = labels.iter().filter_map(|label| place(label)).collect();
    let (mut sides, mut runs, mut seconds) = (Vec::new(), usize::MAX, Vec::new());
    let mut instances = plan.instances.iter().enumerate();
    for block in &ranked.blocks {
        let (index, instance) = instances.find(|(_, instance)| instance.name() == block.name)?;
        let cells = solvers.map(|solver| results.at(index, solver).filter(|(_, runs)| runs.ok().next().is_some()));
        let ([Some(first), Some(second)], [old, new]) = (cells, columns.map(|column| block.cost(column))) else {
            continue;
        };
        let meeting = Meeting::of(instance, first, second);
        let is_paired = meeting.shares_seeds() && pair[0] != pair[1];
        sides.push(match ranking.basis {
            Basis::Mean => Sides { is_paired, ..meeting.costs(Yardstick::Value, plan.statistics.tolerance) },
            _ if old.is_finite() && new.is_finite() => Sides { old: vec![old], new: vec![new], ..Sides::default() },
            _ => continue,
        });
        runs = runs.min(first.1.runs.len()).min(second.1.runs.len());
        let cells = all.iter().filter_map(|&solver| results.at(index, solver));
        seconds.extend(cells.filter_map(|(_, cell)| mean(cell.runs.iter().map(|run| run.outcome.cpu_seconds))));
    }
    Some(Samples { sides, runs: runs as u64, seconds: mean(seconds.iter().copied())? })
}
