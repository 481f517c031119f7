//! What reproduced: `verdicts.csv`, its table and its sentences.

use std::collections::BTreeMap;

use super::csv_files::{self, number, text};
use super::table::Table;
use super::{counted, listed, significant};
use crate::experiment::judge::verdicts::{Comparison, Verdict, corrected};
use crate::experiment::run::Results;

pub(super) fn csv(results: &Results, comparisons: &[Comparison]) -> Vec<u8> {
    let header = "instance,solver,quantity,published,ours,verdict,reason,p,equivalence_p,margin,reconstruction,fault,source,holm_p,finding";
    let rows = comparisons.iter().map(|it| {
        let source = results.plan.published.sources.get(it.printed.source).map_or("", |source| &source.name);
        let mut row = [it.instance, it.solver, it.column, &it.printed.text].map(text).to_vec();
        row.extend([number(it.ours), it.ruling.verdict.name().to_owned(), text(&grounds(it))]);
        row.extend([it.ruling.p, it.ruling.equivalence_p, it.ruling.margin].map(number));
        row.extend([it.is_reconstruction.to_string(), it.fault.clone().unwrap_or_default(), text(source)]);
        row.extend([number(it.holm_p), finding(it)]);
        row
    });
    csv_files::write(header.split(',').map(str::to_owned).collect(), rows)
}

/// The verdict, or who leads where no test is possible.
fn word(comparison: &Comparison) -> String {
    let ruling = &comparison.ruling;
    ruling.untested.map_or(ruling.verdict.name().to_owned(), |lead| format!("{}, untested", lead.name()))
}

fn is_about_reconstruction(comparison: &Comparison) -> bool {
    comparison.is_reconstruction && comparison.ruling.verdict != Verdict::NotComparable
}

/// The verdict as it may be quoted.
fn finding(comparison: &Comparison) -> String {
    word(comparison) + if is_about_reconstruction(comparison) { " (our reconstruction)" } else { "" }
}

fn grounds(comparison: &Comparison) -> String {
    let scope = if is_about_reconstruction(comparison) { "; about our reconstruction, not the original" } else { "" };
    format!("{}{scope}", comparison.ruling.reason)
}

/// The values that can be compared.
pub(super) fn table(comparisons: &[Comparison]) -> Option<Table> {
    let shown = || comparisons.iter().filter(|it| it.ruling.verdict != Verdict::NotComparable || it.fault.is_some());
    let rows = shown().map(|it| {
        // Rounded to the digits of a value that was cut short, one that matches it might seem not to.
        let more = if it.printed.is_truncated { 2 } else { 0 };
        let decimals = it.printed.decimals().clamp(0, 40) as usize + more;
        let ours = |ours: f64| if decimals == 0 { significant(ours, 6) } else { format!("{ours:.decimals$}") };
        vec![
            it.instance.to_owned(),
            format!("{}{}", it.solver, if it.is_reconstruction { "†" } else { "" }),
            it.column.replace('_', " "),
            it.printed.text.clone(),
            it.ours.map_or("-".to_owned(), ours),
            if it.fault.is_some() { "fault".to_owned() } else { finding(it) },
            it.fault.clone().unwrap_or_else(|| it.ruling.reason.clone()),
        ]
    });
    let headings = ["<instance", "<solver", "<value", "published", "ours", "<ours is", "<grounds"];
    let mut table = Table::plain("Each published value beside ours", &headings, rows)?;
    table.notes.push("Each value is judged alone, with no correction for their number.".to_owned());
    if shown().any(|it| it.is_reconstruction) {
        table.notes.push("† The solver or the instance is a reconstruction, and the verdict is about that.".to_owned());
    }
    Some(table)
}

pub(super) fn faults(comparisons: &[Comparison]) -> Option<String> {
    let faults: Vec<String> = comparisons
        .iter()
        .filter_map(|it| Some(format!("{} on {}: {}", it.solver, it.instance, it.fault.as_ref()?)))
        .collect();
    (!faults.is_empty()).then(|| format!("FAULT: {}. Check the instance and the optimum.", listed(&faults)))
}

/// The verdicts on one solver, or on many together, counted for each published column.
pub(super) struct Tally<'a> {
    /// As the subject of a sentence.
    pub name: String,
    pub solver: Option<&'a str>,
    pub columns: BTreeMap<&'a str, Vec<Share>>,
}

/// How many values came out alike.
pub(super) struct Share {
    pub verdict: Verdict,
    word: String,
    pub count: usize,
}

impl Share {
    /// What follows the count.
    pub fn words(&self) -> &str {
        if self.verdict == Verdict::Matches && self.count > 1 { "match" } else { &self.word }
    }
}

fn by_comparability<'a, 'b>(comparisons: &'a [Comparison<'b>]) -> (Vec<&'a Comparison<'b>>, Vec<&'a Comparison<'b>>) {
    comparisons.iter().partition(|it| it.ruling.verdict != Verdict::NotComparable)
}

/// One for each solver, or for all if they are many. Reconstructions are counted apart.
pub(super) fn tallies<'a>(results: &'a Results, comparisons: &[Comparison<'a>]) -> Vec<Tally<'a>> {
    const MOST_SOLVERS: usize = 6;
    let judged = by_comparability(comparisons).0;
    let of_solver = |label: &str| judged.iter().copied().filter(|it| it.solver == label).collect::<Vec<_>>();
    let solvers = results.plan.solvers.iter().map(|it| (it.label.clone(), Some(it), of_solver(&it.label)));
    let mut groups: Vec<_> = solvers.filter(|(.., own)| !own.is_empty()).collect();
    if groups.len() > MOST_SOLVERS {
        groups = vec![(format!("The {} solvers", groups.len()), None, judged.clone())];
    }
    let mut tallies = Vec::new();
    for (name, solver, own) in groups {
        let rebuilt_name = match solver.is_some_and(|solver| solver.reconstruction) {
            true => format!("Our reconstruction of {name}"),
            false => format!("{name}, where we run a reconstruction,"),
        };
        let (rebuilt, original): (Vec<&Comparison>, Vec<&Comparison>) = own.iter().partition(|it| it.is_reconstruction);
        for (name, part) in [(name, original), (rebuilt_name, rebuilt)].into_iter().filter(|(_, it)| !it.is_empty()) {
            let mut columns: BTreeMap<&str, Vec<&Comparison>> = BTreeMap::new();
            part.into_iter().for_each(|it| columns.entry(it.column).or_default().push(it));
            let counts = columns.into_iter().map(|(column, own)| (column, shares(&own, results.plan.statistics.alpha)));
            tallies.push(Tally { name, solver: solver.map(|it| it.label.as_str()), columns: counts.collect() });
        }
    }
    tallies
}

pub(super) fn sentences(results: &Results, comparisons: &[Comparison]) -> Vec<String> {
    let sentence = |tally: &Tally| format!("{} against the published values: {}.", tally.name, in_words(tally));
    tallies(results, comparisons).iter().map(sentence).collect()
}

/// Why some values are untested, and what cannot be compared.
pub(super) fn remarks(comparisons: &[Comparison]) -> Vec<String> {
    let ((judged, others), mut sentences) = (by_comparability(comparisons), Vec::new());
    let mut gaps: Vec<&str> =
        judged.iter().filter(|it| it.ruling.untested.is_some()).filter_map(why_untested).collect();
    gaps.sort_unstable();
    gaps.dedup();
    if !gaps.is_empty() {
        sentences.push(format!("Where a value is untested, {}.", gaps.join(", or ")));
    }
    let mut reasons: BTreeMap<&str, usize> = BTreeMap::new();
    others.iter().for_each(|it| *reasons.entry(&it.ruling.reason).or_default() += 1);
    if !others.is_empty() {
        let share = |(reason, count): (&&str, &usize)| {
            if reasons.len() == 1 { reason.to_string() } else { format!("{reason} ({count})") }
        };
        let (values, reasons) =
            (counted(others.len(), "published value"), reasons.iter().map(share).collect::<Vec<_>>());
        sentences.push(format!("{values} cannot be compared: {}.", reasons.join("; ")));
    }
    sentences
}

fn why_untested<'a>(comparison: &'a &Comparison) -> Option<&'a str> {
    comparison.ruling.reason.split_once("untested: ")?.1.split(';').next()
}

/// "of our 4 bests, 4 are worse; of our 4 means, 3 match and 1 is better".
fn in_words(tally: &Tally) -> String {
    let share = |share: &Share| match share.verdict {
        Verdict::Matches => format!("{} {}", share.count, share.words()),
        _ => format!("{} {} {}", share.count, if share.count == 1 { "is" } else { "are" }, share.words()),
    };
    let clause = |(column, shares): (&&str, &Vec<Share>)| {
        let values: usize = shares.iter().map(|share| share.count).sum();
        let subject = match *column {
            "optimum" => format!("of our {} beside the optimum", counted(values, "best")),
            "best_known" => format!("of our {} beside the best known", counted(values, "best")),
            "best_known_density" => format!("of our {} beside the best known density", counted(values, "best")),
            other => format!("of our {}", counted(values, &other.replace('_', " "))),
        };
        let mut shares: Vec<String> = shares.iter().map(share).collect();
        let last = shares.pop().unwrap_or_default();
        format!("{subject}, {}{}{last}", shares.join(", "), if shares.is_empty() { "" } else { " and " })
    };
    tally.columns.iter().map(clause).collect::<Vec<_>>().join("; ")
}

/// Among many values some differ by chance, so those that count as better or worse must pass Holm's correction.
fn shares(comparisons: &[&Comparison], alpha: f64) -> Vec<Share> {
    let mut counts: BTreeMap<(Verdict, String), usize> = BTreeMap::new();
    for (it, holm_p) in comparisons.iter().zip(corrected(comparisons.iter().map(|it| it.ruling.p))) {
        // A sentence may pool several solvers, or hold only some of one solver's instances.
        let fails_correction = [holm_p, it.holm_p].into_iter().flatten().any(|p| p > alpha);
        let is_chance = matches!(it.ruling.verdict, Verdict::Better | Verdict::Worse) && fails_correction;
        let key = match is_chance {
            true => (Verdict::Inconclusive, "inconclusive after Holm's correction".to_owned()),
            false => (it.ruling.verdict, word(it)),
        };
        *counts.entry(key).or_default() += 1;
    }
    counts.into_iter().map(|((verdict, word), count)| Share { verdict, word, count }).collect()
}
