//! Says which runs are missing or not ok.

use std::collections::BTreeMap;

use super::counted;
use crate::experiment::run::{Results, Status};

/// One sentence for each solver and kind of problem, with its first case.
pub(super) fn sentences(results: &Results) -> Vec<String> {
    let mut problems = BTreeMap::new();
    for (cell, runs) in results.each() {
        for run in runs.runs.iter().filter(|run| run.outcome.status != Status::Ok || !run.outcome.message.is_empty()) {
            problems.entry((cell.solver, run.outcome.status)).or_insert((0, cell, run)).0 += 1;
        }
    }
    let mut sentences = Vec::new();
    if results.missing() > 0 {
        sentences.push(format!(
            "These results are incomplete: {} of {} are missing.",
            results.missing(),
            counted(results.plan.total_runs(), "run")
        ));
    }
    for ((_, status), (count, cell, run)) in problems {
        let (instance, label) = results.plan.names(cell);
        let what = if status == Status::Ok {
            "with a warning".to_owned()
        } else {
            format!("with the status {}, left out of the tables' means", status.name())
        };
        let message: String =
            run.outcome.message.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
        sentences.push(format!(
            "{label} has {} {what}. On {instance}, run {}: {}",
            counted(count, "run"),
            run.number,
            super::shortened(&message, 400)
        ));
    }
    sentences
}
