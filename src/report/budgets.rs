//! The ranks at several budgets: `budgets.csv`, a table, and where the lead changes hands.

use super::csv_files::text;
use super::table::Table;
use super::{listed, significant};
use crate::experiment::judge::budgets::{Budgets, Traces};
use crate::experiment::judge::ranking::Ranking;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::run::Results;

const CUT_OFF: &str = "What is ranked is each run as it stood then. A solver whose schedule is longer is cut off, and \
                       might do better if it were set for that budget.";

pub(super) struct SeveralBudgets<'a> {
    pub traces: Traces<'a>,
    /// By processor time, then by evaluations, as far as the traces allow.
    pub rankings: Vec<Budgets<'a>>,
}

impl<'a> SeveralBudgets<'a> {
    pub fn of(results: &'a Results, ranking: &Ranking) -> SeveralBudgets<'a> {
        let traces = Traces::of(results, ranking);
        let rankings = [Cost::CpuSeconds, Cost::Evaluations].into_iter().filter_map(|cost| traces.budgets(cost));
        SeveralBudgets { rankings: rankings.collect(), traces }
    }

    /// For the conclusions, and only where the runs show it.
    pub fn change_of_lead(&self) -> Option<String> {
        let budgets = self.rankings.first().filter(|budgets| budgets.is_change_shown())?;
        Some(format!("{} {CUT_OFF}", lead(budgets)))
    }

    pub fn sentences(&self) -> Vec<String> {
        let lacks_times = !self.traces.has(Cost::CpuSeconds) && self.traces.has(Cost::Evaluations);
        let has = |cost: Cost| self.rankings.iter().any(|budgets| budgets.cost == cost);
        let notes = [
            (!self.rankings.is_empty(), CUT_OFF),
            (has(Cost::Evaluations), "One solver's evaluation may cost far more than another's."),
            (
                lacks_times,
                "These runs were stored without times in their traces, so nothing here is by processor time.",
            ),
        ];
        let notes = notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned());
        self.rankings.iter().map(lead).chain(notes).collect()
    }

    pub fn tables(&self) -> Vec<Table> {
        self.rankings.iter().filter_map(table).collect()
    }

    pub fn csv(&self) -> Option<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let failure = "memory can be written";
        let headings = ["cost", "budget", "solver", "mean_rank", "share_with_layout", "is_shown_to_lead"];
        writer.write_record(headings).expect(failure);
        for budgets in &self.rankings {
            let cost = if budgets.cost == Cost::Evaluations { "evaluations" } else { "cpu_seconds" };
            for standing in &budgets.standings {
                for (solver, label) in budgets.labels.iter().enumerate() {
                    let (rank, share) = (standing.mean_ranks[solver], standing.share_with_layout[solver]);
                    let leads = standing.is_lead_shown && standing.leader == Some(solver);
                    let budget = significant(standing.budget, 12);
                    writer.serialize((cost, budget, text(label), rank, share, leads)).expect(failure);
                }
            }
        }
        (!self.rankings.is_empty()).then(|| writer.into_inner().expect(failure))
    }
}

/// A budget, by its place.
fn named(budgets: &Budgets, place: usize) -> String {
    match (significant(budgets.standings[place].budget, 3), budgets.cost) {
        _ if place + 1 == budgets.standings.len() => "the end".to_owned(),
        (count, Cost::Evaluations) => count,
        (seconds, Cost::Seconds | Cost::CpuSeconds) => format!("{seconds} s"),
    }
}

fn unit(budgets: &Budgets) -> &'static str {
    if budgets.cost == Cost::Evaluations { "evaluations" } else { "processor time" }
}

fn lead(budgets: &Budgets) -> String {
    let stretch = |&(leader, first, last): &(usize, usize, usize)| match budgets.labels[leader] {
        label if first == last => format!("{label} at {}", named(budgets, first)),
        label => format!("{label} from {} to {}", named(budgets, first), named(budgets, last)),
    };
    let shown: Vec<String> = budgets.shown_leads().iter().map(stretch).collect();
    let leaders = || budgets.standings.iter().filter_map(|standing| standing.leader);
    let has_several = leaders().any(|leader| Some(leader) != leaders().next());
    let finding = match (budgets.is_change_shown(), has_several) {
        (true, _) => "the lead changes hands",
        (false, true) => "the best mean rank passes from one solver to another, but that may be chance",
        (false, false) => "no budget tried puts another solver first",
    };
    let evidence = match shown.is_empty() {
        true => "At no budget do the runs show one solver ahead of all the others".to_owned(),
        false => format!("On these instances the runs show one solver ahead of all the others: {}", listed(&shown)),
    };
    // Two shown leaders say this already.
    let is_told = budgets.shown_leads().windows(2).any(|two| two[0].0 != two[1].0);
    let upset = budgets.standings.iter().enumerate().filter(|_| !is_told).find_map(|(place, standing)| {
        let [leader, beaten] = [standing.leader?, standing.beaten_leader?].map(|solver| budgets.labels[solver]);
        Some(format!(" At {}, they show {leader} ahead of {beaten}.", named(budgets, place)))
    });
    format!("By {}, {finding}. {evidence}.{}", unit(budgets), upset.unwrap_or_default())
}

fn table(budgets: &Budgets) -> Option<Table> {
    let names: Vec<String> = (0..budgets.standings.len()).map(|place| named(budgets, place)).collect();
    let headings: Vec<&str> = ["<solver"].into_iter().chain(names.iter().map(String::as_str)).collect();
    let row = |(solver, label): (usize, &&str)| {
        let ranks = budgets.standings.iter().map(|standing| match standing.share_with_layout[solver] {
            1.0 => format!("{:.2}", standing.mean_ranks[solver]),
            share => format!("{:.2} ({}%)", standing.mean_ranks[solver], (100.0 * share).floor()),
        });
        [(*label).to_owned()].into_iter().chain(ranks).collect()
    };
    let title = format!("Mean rank of the {} value at each budget of {}", budgets.summary.name(), unit(budgets));
    let mut table = Table::plain(&title, &headings, budgets.labels.iter().enumerate().map(row))?;
    for (place, standing) in budgets.standings.iter().enumerate() {
        if let Some(leader) = standing.leader.filter(|_| standing.is_lead_shown) {
            table.sections[0][leader][place + 1].is_best = true;
        }
    }
    let note =
        "A lead that the runs show is in bold. In brackets: the share of runs with a layout by then, if not all.";
    table.notes.push(note.to_owned());
    Some(table)
}
