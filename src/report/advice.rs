//! How large a study must be, in words.

use super::outputs::closing;
use super::table::{self, Table};
use super::{counted, significant};
use crate::experiment::judge::advice::{Advice, Design, Question, undecided_pair};
use crate::experiment::judge::ranking::Ranking;
use crate::experiment::run::Results;
use crate::stats::power::USUAL_POWER;

/// What `packbench plan` prints.
pub(crate) fn text(advice: &Advice) -> String {
    let Question { difference, power } = advice.question;
    let title = format!(
        "To show a difference of {difference} in {}, with a chance of {}%",
        advice.ranked_by,
        significant(100.0 * power, 4)
    );
    let row = |aim: &str, design: &Design| {
        vec![aim.to_owned(), design.instances.to_string(), design.runs.to_string(), duration(design.cpu_seconds)]
    };
    let general = advice.designs.iter().map(|design| row("in general, by the report", design));
    let rows = general
        .chain(advice.on_one_instance.iter().map(|design| row("on each instance alone, by the report", design)))
        .chain(advice.for_compare.iter().map(|design| row("on these instances, by compare", design)));
    let table = Table::plain(&title, &["<shown", "instances", "runs", "processor time"], rows);
    table::each(table.as_slice(), |table| table::terminal(table, false)) + &closing(&[notes(advice)])
}

fn notes(advice: &Advice) -> Vec<String> {
    let [first, second] = &advice.pair;
    let who = if first == second { first.clone() } else { format!("{first} and {second}") };
    let (runs, instances) = (counted(advice.pilot.runs, "run"), counted(advice.pilot.instances, "instance"));
    let source = format!("This rests on {runs} of {who} on {instances}, and on tests at the level {}.", advice.alpha);
    let size = format!(
        "Each row is one way. Runs are of each solver on each instance, and the report's rows allow for {} solvers. \
         Divide the time by your cores.",
        advice.solvers
    );
    let notes = [
        (true, "\"In general\" is Wilcoxon's test, which speaks of instances like the pilot's."),
        (
            advice.on_one_instance.is_some(),
            "\"On each instance alone\" is the Mann-Whitney test, and holds for one of middling noise; noisier ones need more runs.",
        ),
        (
            !advice.knows_instances,
            "The pilot cannot show how the difference varies between instances, so it is taken not to. If it does, \
             more instances are needed.",
        ),
        (
            advice.on_one_instance.is_none(),
            "Other numbers of runs are offered only by a pilot that ranks means of 2 or more runs.",
        ),
        (
            advice.is_flat,
            "No difference varied in the pilot, so \"in general\" is merely the least size that the test allows.",
        ),
    ];
    let notes = notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned());
    [source, size].into_iter().chain(notes).collect()
}

/// For a report whose first solver is neither told apart from some rival nor equivalent to it.
pub(super) fn sentence(results: &Results, ranking: &Ranking) -> Option<String> {
    let pair = undecided_pair(&ranking.analysis)?;
    let labels: Vec<&str> = ranking.analysis.mean_ranks.iter().map(|(label, _)| label.as_str()).collect();
    let question = Question { difference: results.plan.statistics.rope, power: USUAL_POWER };
    let advice = Advice::of(results, ranking, pair, &labels, question).filter(|advice| !advice.is_flat)?;
    let design = advice.designs.iter().find(|design| design.runs == advice.pilot.runs)?;
    let (aim, [first, second]) = (question.difference, pair);
    if design.instances <= advice.pilot.instances {
        return Some(format!(
            "A study of this size would usually show a difference of {aim} between {first} and {second}. For a \
             smaller one, `packbench plan` gives the size."
        ));
    }
    Some(format!(
        "To show a difference of {aim} between {first} and {second} four times in five would take {} {} with {} on \
         each: {} of processor time. `packbench plan` gives other ways.",
        if advice.knows_instances { "about" } else { "at least" },
        counted(design.instances, "instance"),
        counted(design.runs, "run"),
        duration(design.cpu_seconds)
    ))
}

/// To two digits, in a unit that suits it.
pub(super) fn duration(seconds: f64) -> String {
    let units = [(86_400.0, "days"), (3_600.0, "h"), (60.0, "min")];
    let (size, unit) = units.into_iter().find(|(size, _)| seconds >= 2.0 * size).unwrap_or((1.0, "s"));
    format!("{} {unit}", significant(seconds / size, 2))
}
