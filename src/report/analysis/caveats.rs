//! What became of the scores and runs that are not there, and what else bears on every conclusion.

use crate::report::{counted, listed, significant};
use crate::stats::{Analysis, Summary};

pub(crate) fn gaps(analysis: &Analysis) -> Vec<String> {
    let (gaps, settings) = (&analysis.gaps, &analysis.settings);
    let last = gaps
        .ranked_last
        .iter()
        .map(|(label, instances)| format!("{label} on {}", counted(instances.len(), "instance")));
    let failed = gaps.failed_runs.iter().map(|(label, &runs)| format!("{} of {label}", counted(runs, "run")));
    let notes: [(&str, Vec<String>); 4] = [
        ("Left out of the ranks, with no score at all", gaps.solvers_left_out.clone()),
        ("Instances left out of the ranks, because some solver has no score there", gaps.instances_left_out.clone()),
        ("Ranked last for failing or having no score", last.collect()),
        ("Failed, and counted in the ranks, tests and effect sizes as worse than any other run", failed.collect()),
    ];
    let notes = notes.iter().filter(|(_, names)| !names.is_empty());
    let tolerance = (settings.tolerance > 0.0)
        .then(|| format!("Scores within {} of each other count as ties.", significant(settings.tolerance, 6)));
    let others = [unequal_runs(analysis), near_zero(analysis), tolerance, untested_pairs(analysis)];
    notes.map(|(note, names)| format!("{note}: {}.", listed(names))).chain(others.into_iter().flatten()).collect()
}

fn unequal_runs(analysis: &Analysis) -> Option<String> {
    let unequal = &analysis.gaps.unequal_runs;
    let (least, most) = (*unequal.values().min()?, *unequal.values().max()?);
    let first = if least == most { counted(most, "run") } else { format!("{least} to {most} runs") };
    let rule = match analysis.settings.summary {
        Summary::Best => format!("bests are ranked over the first {first} of each, and each pair is compared"),
        Summary::Mean | Summary::Median => {
            format!("some have only {first}. The ranks take all runs, but each pair is tested and measured")
        }
    };
    let instances = counted(unequal.len(), "instance");
    Some(format!("On {instances} the solvers have different numbers of runs: {rule} over equal numbers of runs."))
}

fn near_zero(analysis: &Analysis) -> Option<String> {
    let instances = Some(&analysis.gaps.near_zero).filter(|instances| !instances.is_empty())?;
    Some(format!(
        "On {}, scores differ that are all but zero, which may be rounding. To count them as ties, give an absolute \
         tolerance: --tolerance 1e-9 to `packbench stats`, or `tolerance` under [statistics].",
        listed(instances)
    ))
}

fn untested_pairs(analysis: &Analysis) -> Option<String> {
    let (tested, all) = (analysis.pairs.len(), analysis.pair_count());
    (tested < all).then(|| {
        format!(
            "Of the {all} pairs, {tested} are tested: those of the first solver and of the control, and those among \
             the best. Holm's correction counts all."
        )
    })
}
