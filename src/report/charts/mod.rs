//! Charts as SVG, one kind a file.

mod budgets;
mod cast;
mod change;
mod convergence;
mod critical_difference;
mod distribution;
mod format;
mod histograms;
mod marks;
mod matrix;
mod parameters;
mod pen;
mod plot;
mod profile;
mod quantities;
mod scale;
mod scatter;
mod series;
mod targets_reached;
mod text;
mod time_to_target;

pub(super) use cast::Cast;
pub(super) use change::of_change;
pub(crate) use format::Format;

use super::caption;
use super::findings::Findings;
use crate::experiment::judge::ranking::scores;
use crate::experiment::plan::charts::Kind;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::plan::statistics::{Basis, Group};
use crate::experiment::run::Results;
use crate::stats::Analysis;

/// Nobody looks at more, and a study of thousands of instances would spend its time drawing.
const MOST_INSTANCES: usize = 500;
/// Variants of a grid may differ anywhere in their labels, so a label is cut only beyond this.
const MOST_LETTERS: usize = 100;

pub(super) struct Chart {
    /// The parts of its file's name.
    pub name: Vec<String>,
    pub svg: String,
}

impl Chart {
    /// The main ranking has no title.
    fn of_group(kind: &str, title: &str, svg: String) -> Chart {
        Chart { name: [kind, title].into_iter().filter(|part| !part.is_empty()).map(str::to_owned).collect(), svg }
    }
}

pub(super) struct Charts {
    pub overall: Vec<Chart>,
    pub budgets: Vec<Chart>,
    pub by_instance: Vec<Vec<Chart>>,
}

/// The charts of one ranking. Only the main one, which has no title, gets a scatter.
pub(super) fn of_ranking(analysis: &Analysis, title: &str, cast: &Cast) -> Vec<Chart> {
    let (settings, cast) = (&analysis.settings, &cast.best_of(analysis));
    let charts = [
        critical_difference::chart(analysis, title, cast),
        matrix::chart(analysis, title, cast),
        title.is_empty().then(|| scatter::chart(analysis, cast)).flatten(),
        profile::chart(&analysis.ranked, settings.missing, &settings.ranked_by, title, cast),
    ];
    charts.into_iter().flatten().collect()
}

pub(super) fn all(findings: &Findings) -> Charts {
    let (results, plan, cast) = (findings.results, &findings.results.plan, Cast::of(findings.results));
    let mut overall = of_ranking(&findings.main.analysis, "", &cast);
    let best = &cast.best_of(&findings.main.analysis);
    if findings.main.basis.cost().is_none() && plan.cells.iter().all(|cell| cell.target.is_some()) {
        let times = scores(results, &Group { by: Some(Basis::Time), ..plan.statistics.main_group() });
        overall.extend(profile::chart(
            &times,
            plan.statistics.missing,
            "expected CPU time to the target",
            "Time",
            best,
        ));
    }
    overall.extend(time_to_target::chart(results, None, best).filter(|_| plan.instances.len() > 1));
    let printed = cast.as_printed();
    for group in &findings.groups {
        overall.extend(of_ranking(&group.analysis, &group.title, if group.is_published { &printed } else { &cast }));
    }
    overall.extend(parameters::charts(&findings.explanation, &plan.statistics, &cast));
    overall.extend(asked_for(results));
    let of_instance = |instance: usize| {
        let charts = [
            distribution::chart(results, instance, best),
            convergence::chart(results, instance, Cost::Evaluations, best),
            convergence::chart(results, instance, Cost::CpuSeconds, best),
            time_to_target::chart(results, Some(instance), best),
        ];
        charts.into_iter().flatten().collect()
    };
    let reached =
        [Cost::CpuSeconds, Cost::Evaluations].map(|cost| targets_reached::chart(&findings.budgets.traces, cost, best));
    let ranks = findings.budgets.rankings.iter().map(|ranking| budgets::chart(ranking, best));
    let budgets = reached.into_iter().flatten().chain(ranks).collect();
    Charts { overall, budgets, by_instance: (0..plan.instances.len().min(MOST_INSTANCES)).map(of_instance).collect() }
}

fn asked_for(results: &Results) -> Vec<Chart> {
    let mut charts = Vec::new();
    for spec in &results.plan.charts {
        let drawn = match spec.kind {
            Kind::Quantities => Vec::from_iter(quantities::chart(results, spec)),
            Kind::Series => series::charts(results, spec),
            Kind::Histograms => histograms::charts(results, spec),
            // The other kinds only give a format to a chart that is drawn anyway.
            _ => continue,
        };
        if drawn.is_empty() {
            eprintln!("warning: the chart `{}` has nothing to show in these runs", spec.title());
        }
        charts.extend(drawn);
    }
    charts
}

fn titled(title: &str, heading: &str) -> String {
    if title.is_empty() { heading.to_owned() } else { format!("{title}: {heading}") }
}
