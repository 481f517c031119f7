//! What a tuning found: its sentences, `tuned.json`, the tables to paste, and its runs.

use std::collections::BTreeSet;

use serde_json::{Map, json};

use super::csv_files::{self, number, parameter, text};
use super::{analysis, counted, listed};
use crate::experiment::plan::tuned::{Trials, Tuning};
use crate::experiment::run::Outputs;
use crate::formats::Error;

pub(crate) const OPTIMISTIC: &str = "no instance is kept for testing, so the gain is optimistic: the tuned values are \
    judged on the instances that chose them. Set `test` in [tuning]";

/// The warning for test instances that the tuning of `label` meets under another name, if there are any.
pub(crate) fn copied(label: &str, copies: &[String]) -> Option<String> {
    (!copies.is_empty()).then(|| {
        format!(
            "the gain of {label} is optimistic, as its training instances include copies of test instances: {}",
            listed(copies)
        )
    })
}

pub(super) fn sentences(tunings: &[Tuning]) -> Vec<String> {
    let effort = |Tuning { label, races, has_test, copies, is_unchanged, .. }: &Tuning| {
        let instances: BTreeSet<&String> = races.blocks.iter().map(|block| &block.instance).collect();
        let failed = races.runs().filter(|run| run.score.is_none()).count();
        format!(
            "{label} was tuned by {} of {} on {}{}.{} The comparison here has fresh seeds{}.",
            counted(races.runs().count(), "run"),
            counted(races.configurations.len(), "configuration"),
            counted(instances.len(), "instance"),
            if failed > 0 { format!("; {failed} of them failed, and counted as worst") } else { String::new() },
            if *is_unchanged { " The races ended with its defaults, so nothing has changed." } else { "" },
            if *has_test && copies.is_empty() { ", and instances that the tuning never saw" } else { "" },
        )
    };
    let untested = tunings.iter().any(|tuning| !tuning.has_test).then(|| OPTIMISTIC.to_owned());
    let warnings = untested.into_iter().chain(tunings.iter().filter_map(|it| copied(&it.label, &it.copies)));
    tunings.iter().map(effort).chain(warnings.map(|warning| format!("Beware: {warning}."))).collect()
}

/// The `[[solvers]]` tables to paste.
pub(crate) fn blocks(tunings: &[Tuning]) -> String {
    Vec::from_iter(tunings.iter().map(|tuning| tuning.block.as_str())).join("\n")
}

pub(super) fn write(tunings: &[Tuning], outputs: &mut Outputs) -> Result<(), Error> {
    if tunings.is_empty() {
        return Ok(());
    }
    let values: Map<_, _> = tunings.iter().map(|tuning| (tuning.label.clone(), json!(tuning.values))).collect();
    outputs.write("tuned.json", analysis::json(&values))?;
    outputs.write("tuned.toml", blocks(tunings))?;
    outputs.write("tuning.csv", csv(tunings, "race", |tuning| Some(&tuning.races)))?;
    if tunings.iter().any(|tuning| tuning.ablation.is_some()) {
        outputs.write("ablation.csv", csv(tunings, "step", |tuning| tuning.ablation.as_ref()))?;
    }
    Ok(())
}

/// A row for each run.
fn csv(tunings: &[Tuning], stage: &str, trials: fn(&Tuning) -> Option<&Trials>) -> Vec<u8> {
    let names: BTreeSet<&String> = tunings.iter().flat_map(|it| &it.dimensions).map(|it| &it.name).collect();
    let fixed = ["instance", "solver", "configuration", stage, "seed", "status", "score"].map(str::to_owned);
    let mut rows = Vec::new();
    for (tuning, trials) in tunings.iter().filter_map(|tuning| Some((tuning, trials(tuning)?))) {
        for (configuration, trial) in (1..).zip(&trials.configurations) {
            for (run, block) in trial.runs.iter().filter_map(|run| Some((run, trials.blocks.get(run.block)?))) {
                let mut row = vec![text(&block.instance), text(&tuning.label)];
                row.extend([configuration, trial.stage as u64, block.seed].map(|count| count.to_string()));
                row.extend([text(&run.status), number(run.score)]);
                row.extend(names.iter().map(|&name| parameter(trial.values.get(name))));
                rows.push(row);
            }
        }
    }
    csv_files::write(
        fixed.into_iter().chain(names.iter().map(|name| format!("param.{name}"))).collect(),
        rows.into_iter(),
    )
}
