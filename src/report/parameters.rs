//! Which parameters matter, in sentences and tables.

use serde_json::Value;

use super::analysis::p_value;
use super::table::Table;
use super::{counted, significant};
use crate::experiment::judge::parameters::{Ablation, Explanation, Influence, Scale, Standing, Sweep};
use crate::experiment::plan::statistics::Statistics;
use crate::search::Params;

/// What a configuration's figure is, as an axis or a column says it.
pub(super) fn measure(scale: Scale, statistics: &Statistics) -> String {
    match scale {
        Scale::Score if statistics.by.cost().is_some() => format!("mean {}", statistics.by.noun()),
        Scale::Score => "mean value".to_owned(),
        Scale::Behind => "mean % behind the instance's best run".to_owned(),
        Scale::Span => "mean % of the way from best to worst run".to_owned(),
    }
}

pub(super) fn setting(name: &str, value: &Value) -> String {
    format!("{name}={}", Params::show(value))
}

pub(super) fn sentences(explanation: &Explanation, alpha: f64) -> Vec<String> {
    let sweeps = explanation.sweeps.iter().map(|sweep| which_matter(sweep, alpha));
    sweeps.chain(explanation.ablations.iter().map(|ablation| which_help(ablation, alpha))).collect()
}

/// All of them, since a name left out would pass for one that does not matter.
fn all(names: &[String], conjunction: &str) -> String {
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// The names with the form of the verb that suits their number, if there are any.
fn clause(names: &[String], verb: &str) -> Option<String> {
    (!names.is_empty()).then(|| format!("{} {verb}{}", all(names, "and"), if names.len() == 1 { "s" } else { "" }))
}

fn which_matter(sweep: &Sweep, alpha: f64) -> String {
    let (mut shown, mut unshown, mut untested) = (Vec::new(), Vec::new(), Vec::new());
    for Influence { dimension, p, first } in &sweep.influences {
        let first = first.as_ref().map_or(String::new(), |value| format!("; {} ranks first", Params::show(value)));
        match *p {
            Some(p) if p <= alpha => shown.push(format!("{} (p = {}{first})", dimension.name, p_value(p, alpha))),
            Some(_) => unshown.push(dimension.name.clone()),
            None => untested.push(dimension.name.clone()),
        }
    }
    let (opening, test) = match &sweep.tuned {
        Some((_, drawn)) => (
            format!("Among the {} of {} in the first race", counted(drawn, "random configuration"), sweep.title),
            "a permutation test",
        ),
        None => (format!("In the grid of {}, on these instances", sweep.title), "Friedman's test"),
    };
    let clauses = [
        clause(&shown, "matter"),
        (!unshown.is_empty()).then(|| format!("no effect of {} is shown", all(&unshown, "or"))),
        (!untested.is_empty()).then(|| format!("too few runs test {}", all(&untested, "or"))),
    ];
    let correction = if shown.len() + unshown.len() > 1 { " with Holm's correction" } else { "" };
    format!("{opening}, by {test}{correction}, {}.", Vec::from_iter(clauses.into_iter().flatten()).join("; "))
}

fn which_help(ablation: &Ablation, alpha: f64) -> String {
    let (mut helping, mut hurting, mut unshown) = (Vec::new(), Vec::new(), Vec::new());
    for step in &ablation.steps {
        let change = setting(step.parameter, step.value);
        let side = if step.test.is_ahead() { &mut helping } else { &mut hurting };
        match step.p <= alpha {
            true => side.push(format!("{change} (p = {})", p_value(step.p, alpha))),
            false => unshown.push(change),
        }
    }
    let rest = (!unshown.is_empty()).then(|| format!("no effect of {} is shown", all(&unshown, "or")));
    let clauses = [clause(&helping, "help"), clause(&hurting, "hurt"), rest];
    format!(
        "From the defaults of {} to its tuned values, one change after another on these instances, {}.",
        ablation.label,
        Vec::from_iter(clauses.into_iter().flatten()).join("; ")
    )
}

pub(super) fn tables(explanation: &Explanation, statistics: &Statistics) -> Vec<Table> {
    explanation.ablations.iter().filter_map(|ablation| ablation_table(ablation, statistics)).collect()
}

fn ablation_table(ablation: &Ablation, statistics: &Statistics) -> Option<Table> {
    let row = |change: String, standing: &Standing, tests: [String; 2]| {
        let mean = standing.mean.map_or("-".to_owned(), |mean| significant(mean, 4));
        [change, mean, format!("{}/{}", standing.failed, standing.runs)].into_iter().chain(tests).collect()
    };
    let steps = ablation.steps.iter().map(|step| {
        let tally = format!("{}/{}/{}", step.test.wins, step.test.ties, step.test.losses);
        row(setting(step.parameter, step.value), &step.standing, [tally, p_value(step.p, statistics.alpha)])
    });
    let rows = [row("defaults".to_owned(), &ablation.defaults, Default::default())].into_iter().chain(steps);
    let title = format!("{}: from the defaults to the tuned values", ablation.label);
    let headings =
        ["<change", if ablation.scale == Scale::Score { "mean" } else { "%" }, "failed", "won/tied/lost", "p"];
    let notes = vec![
        format!(
            "Each row adds one change. Its figure is the {}; a failure counts as the worst.",
            measure(ablation.scale, statistics)
        ),
        "Its runs are held against those of the row above, by Wilcoxon's test with Holm's correction.".to_owned(),
    ];
    Table::plain(&title, &headings, rows).map(|table| Table { notes, ..table })
}
