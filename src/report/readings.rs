//! What holds under which reading: `readings.csv`, its tables and its sentences.

use std::collections::BTreeMap;

use super::csv_files::{self, text};
use super::table::Table;
use super::{claims, counted, listed};
use crate::experiment::judge::readings::survey::{Grounds, Kind, Role, State, Subject, Survey};
use crate::experiment::plan::readings::Reading;

fn name(state: State) -> &'static str {
    match state {
        State::Holds => "holds",
        State::Fails => "fails",
        State::Inconclusive => "inconclusive",
        State::NotComparable => "not comparable",
        State::NotRun => "not run",
    }
}

fn kind(subject: &Subject) -> &'static str {
    if subject.kind == Kind::Claim { "claim" } else { "published table" }
}

fn title(subject: &Subject) -> String {
    format!("The {} \"{}\"", kind(subject), subject.text.trim().trim_end_matches('.'))
}

fn options<'a>(survey: &'a Survey, reading: &'a Reading) -> impl Iterator<Item = String> + 'a {
    survey.choices.iter().zip(reading).map(|(choice, &option)| choice.options[option].clone())
}

fn spelled(survey: &Survey, reading: &Reading) -> String {
    let named = survey.choices.iter().zip(options(survey, reading));
    named.map(|(choice, option)| format!("{}={option}", choice.name)).collect::<Vec<_>>().join(" ")
}

fn evidence(grounds: &Grounds, alpha: f64) -> String {
    match grounds {
        Grounds::Claim(judgement) => claims::evidence(judgement, alpha),
        Grounds::Table(tally) if tally.is_empty() => "no value can be compared".to_owned(),
        Grounds::Table(tally) => {
            let shares: Vec<String> =
                tally.iter().map(|(verdict, count)| format!("{}: {count}", verdict.name())).collect();
            format!("{} ({})", counted(tally.values().sum::<usize>(), "value"), shares.join(", "))
        }
        Grounds::NoRuns => "it lacks runs that another reading has".to_owned(),
    }
}

pub(super) fn csv(survey: &Survey, alpha: f64) -> Vec<u8> {
    let fixed = "kind,subject,reading,verdict,evidence,reconstruction,decided_by,summary".split(',').map(str::to_owned);
    let header = fixed.chain(survey.choices.iter().map(|choice| format!("choice.{}", choice.name))).collect();
    let rows = survey.subjects.iter().flat_map(|subject| {
        let deciding = subject.influences.iter().filter(|influence| influence.role == Role::Decides);
        let deciding: Vec<&str> = deciding.map(|influence| survey.choices[influence.choice].name.as_str()).collect();
        survey.readings.iter().zip(&subject.findings).map(move |(reading, (state, grounds))| {
            let row = [
                kind(subject).to_owned(),
                subject.text.to_owned(),
                spelled(survey, reading),
                name(*state).to_owned(),
                evidence(grounds, alpha),
                subject.has_reconstruction.to_string(),
                deciding.join("; "),
                overall(subject),
            ];
            row.into_iter().chain(options(survey, reading)).map(|cell| text(&cell)).collect()
        })
    });
    csv_files::write(header, rows)
}

/// One for each subject, with a row for each reading.
pub(super) fn tables(survey: &Survey, alpha: f64) -> Vec<Table> {
    let names = survey.choices.iter().map(|choice| choice.name.as_str()).chain(["verdict", "grounds"]);
    let headings: Vec<String> = names.map(|name| format!("<{name}")).collect();
    let headings: Vec<&str> = headings.iter().map(String::as_str).collect();
    let table = |subject: &Subject| {
        let rows = survey.readings.iter().zip(&subject.findings).map(|(reading, (state, grounds))| {
            options(survey, reading).chain([name(*state).to_owned(), evidence(grounds, alpha)]).collect()
        });
        let mut table = Table::plain(&format!("{} under each reading", title(subject)), &headings, rows)?;
        table.notes.push(format!("It {}.", verdict(survey, subject)));
        if subject.kind == Kind::Table {
            table.notes.push("A table holds if every value of ours matches or is better.".to_owned());
        }
        Some(table)
    };
    survey.subjects.iter().filter_map(table).collect()
}

pub(super) fn sentences(survey: &Survey) -> Vec<String> {
    let opening = format!(
        "There are {} readings. A plain label stands for the first, {}; any other names the options that it changes.",
        survey.readings.len(),
        spelled(survey, &survey.readings[0])
    );
    let each = survey.subjects.iter().map(|subject| format!("{} {}.", title(subject), verdict(survey, subject)));
    [opening].into_iter().chain(each).collect()
}

/// "holds under 4 of 6 readings, fails under 1 and is inconclusive under 1".
fn overall(subject: &Subject) -> String {
    let count = |state: State| subject.findings.iter().filter(|(own, _)| *own == state).count();
    let holds = format!("holds under {} of {} readings", count(State::Holds), subject.findings.len());
    let others = [
        (State::Fails, "fails"),
        (State::Inconclusive, "is inconclusive"),
        (State::NotComparable, "is not comparable"),
        (State::NotRun, "was not run"),
    ];
    let others = others.into_iter().filter(|&(state, _)| count(state) > 0);
    let others = others.map(|(state, verb)| format!("{verb} under {}", count(state)));
    listed(&[holds].into_iter().chain(others).collect::<Vec<_>>())
}

fn verdict(survey: &Survey, subject: &Subject) -> String {
    let rebuilt = if subject.has_reconstruction { ", for our reconstruction" } else { "" };
    let post_hoc = subject.post_hoc.map_or(String::new(), |what| format!(" (chosen after seeing results: {what})"));
    let mut parts = vec![format!("{}{rebuilt}{post_hoc}", overall(subject))];
    let mut unproven = Vec::new();
    for influence in &subject.influences {
        let (name, shares) = (&survey.choices[influence.choice].name, by_option(survey, subject, influence.choice));
        match influence.role {
            Role::Decides => parts.push(format!("The choice of {name} decides it ({shares})")),
            Role::Sways => parts.push(format!("The choice of {name} sways it, to or from inconclusive ({shares})")),
            Role::Unproven => unproven.push(name),
        }
    }
    if !unproven.is_empty() {
        parts.push(format!(
            "It changes with {}, but the runs are not shown to differ by more than chance",
            listed(&unproven)
        ));
    }
    parts.join(". ")
}

/// "step: holds under 3; best: fails under 2, inconclusive under 1".
fn by_option(survey: &Survey, subject: &Subject, choice: usize) -> String {
    let share = |(option, label): (usize, &String)| {
        let mut tally: BTreeMap<State, usize> = BTreeMap::new();
        let own = survey.readings.iter().zip(&subject.findings).filter(|(reading, _)| reading[choice] == option);
        own.for_each(|(_, (state, _))| *tally.entry(*state).or_default() += 1);
        let states = tally.iter().map(|(&state, count)| match survey.choices.len() {
            1 => name(state).to_owned(),
            _ => format!("{} under {count}", name(state)),
        });
        format!("{label}: {}", states.collect::<Vec<_>>().join(", "))
    };
    survey.choices[choice].options.iter().enumerate().map(share).collect::<Vec<_>>().join("; ")
}
