//! What a terminal shows of a study whose tables would scroll out of sight.

use std::collections::HashMap;

use super::findings::Findings;
use super::outputs::closing;
use super::table::{self, Table};
use super::{caption, counted};
use crate::experiment::run::Results;

/// Tables that take more lines than this give way to the summary.
pub(super) const MOST_LINES: usize = 100;
const MOST_SOLVERS: usize = 20;
const MOST_SENTENCES: usize = 6;

/// A row for each solver, the first sentences of each paragraph, and where the rest is.
pub(super) fn digest(findings: &Findings, styled: bool) -> String {
    let mut paragraphs = findings.conclusions();
    for sentences in paragraphs.iter_mut().filter(|sentences| sentences.len() > MOST_SENTENCES + 1) {
        let more = sentences.split_off(MOST_SENTENCES).len();
        sentences.push(format!("The page has {more} more such sentences."));
    }
    let pointer = "This is a summary. The full tables are in report.html and table.md, and are printed to a pipe.";
    paragraphs.push(vec![pointer.to_owned()]);
    table::each(&Vec::from_iter(standings(findings)), |table| table::terminal(table, styled)) + &closing(&paragraphs)
}

fn standings(findings: &Findings) -> Option<Table> {
    let (results, plan, analysis) = (findings.results, &findings.results.plan, &findings.main.analysis);
    let ranks: HashMap<&str, f64> = analysis.ranking().into_iter().filter(|_| !analysis.pairs.is_empty()).collect();
    let printed = plan.published_only.iter().filter(|label| ranks.contains_key(label.as_str()));
    let mut labels: Vec<&str> = plan.solvers.iter().map(|it| &it.label).chain(printed).map(String::as_str).collect();
    let rank = |label: &str| ranks.get(label).copied().unwrap_or(f64::INFINITY);
    labels.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    let tallies = tallies(results);
    let row = |&label: &&str| {
        let rank = ranks.get(label).map_or("-".to_owned(), |rank| format!("{rank:.2}"));
        let own = plan.solvers.iter().position(|solver| solver.label == label).map(|solver| &tallies[solver]);
        let shares = own.map_or(["-".to_owned(), "-".to_owned()], |it| {
            [format!("{}/{}", it.bests, it.instances), format!("{}/{}", it.ok, it.runs)]
        });
        [caption(results, label), rank].into_iter().chain(shares).collect()
    };
    let rows = labels.iter().take(MOST_SOLVERS).map(row);
    let mut table = Table::plain(&plan.title, &["<solver", "mean rank", "bests", "ok runs"], rows)?;
    if !ranks.is_empty() {
        let (basis, instances) = (&analysis.settings.ranked_by, counted(analysis.instances, "instance"));
        table.notes.push(format!("Ranks are by {basis} on {instances}, and 1 is best."));
    }
    table
        .notes
        .push("Bests are the instances on which no run here has a better value than the solver's best.".to_owned());
    if labels.len() > MOST_SOLVERS {
        table.notes.push(format!("These are the first {MOST_SOLVERS} of {} solvers.", labels.len()));
    }
    Some(table)
}

#[derive(Clone, Default)]
struct Tally {
    instances: usize,
    bests: usize,
    runs: u64,
    ok: usize,
}

/// One for each solver.
fn tallies(results: &Results) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); results.plan.solvers.len()];
    for (index, instance) in results.plan.instances.iter().enumerate() {
        let bests: Vec<f64> = results.of_instance(index).filter_map(|(_, runs)| runs.best()).collect();
        let is_best = |value: f64| bests.iter().all(|&other| instance.objective().reaches(value, other));
        for (cell, runs) in results.of_instance(index) {
            let tally = &mut tallies[cell.solver];
            tally.instances += 1;
            tally.bests += usize::from(runs.best().is_some_and(is_best));
            tally.runs += cell.runs;
            tally.ok += runs.ok().count();
        }
    }
    tallies
}
