//! The tables of a change: what differs, each solver's verdict, and each instance.

use super::ChangeReport;
use crate::experiment::judge::change::{Difference, Meeting, SolverChange, Verdict, Yardstick};
use crate::report::analysis::magnitude;
use crate::report::table::Table;
use crate::report::{listed, shortened, significant};
use crate::stats::{Effect, Rope};

const MOST_LETTERS: usize = 60;

impl ChangeReport<'_> {
    pub(super) fn main_tables(&self) -> Vec<Table> {
        self.what_differs().into_iter().chain(self.by_solver()).collect()
    }

    fn what_differs(&self) -> Option<Table> {
        let row = |solver: &str, difference: &Difference| {
            let [old, new] = [&difference.old, &difference.new].map(|all| shortened(&listed(all), MOST_LETTERS));
            vec![solver.to_owned(), difference.what.clone(), old, new]
        };
        let own = self.change.solvers.iter().flat_map(|it| it.differences.iter().map(move |own| row(it.label, own)));
        let rows = self.differences.iter().map(|difference| row("(all)", difference)).chain(own);
        Table::plain("What differs", &["<solver", "<setting", "<old", "<new"], rows)
    }

    fn by_solver(&self) -> Option<Table> {
        let settings = self.change.settings;
        let shown = [Yardstick::Value, if settings.by == Yardstick::Value { Yardstick::Time } else { settings.by }];
        let row = |solver: &SolverChange| {
            let [old, new] = solver.runs();
            let mut row = vec![solver.label.to_owned(), solver.meetings.len().to_string(), format!("{old}, {new}")];
            for yardstick in shown {
                let ruling = solver.by(yardstick);
                row.extend([self.figures(ruling.effect, yardstick), ruling.verdict.name().to_owned()]);
            }
            row
        };
        let (cost, by_cost) = (shown[1].noun(), format!("<by {}", shown[1].noun()));
        let headings = ["<solver", "instances", "runs", "value", "<by value", cost, &by_cost];
        let [old, new] = self.sources.each_ref().map(|source| &source.folder);
        let mut table = Table::plain(&format!("{new} against {old}"), &headings, self.change.solvers.iter().map(row))?;
        table.notes.push(format!(
            "Runs are the old, then the new. A figure is the change from old to new, with its {}% interval.",
            significant(100.0 * (1.0 - settings.alpha), 6)
        ));
        if self.change.solvers.iter().any(SolverChange::has_both_directions) {
            table.notes.push("Where some instances maximise and others minimise, a fall in value means a gain.".into());
        }
        Some(table)
    }

    pub(super) fn by_instance(&self) -> Option<Table> {
        let row = |label: &str, meeting: &Meeting, verdict: Option<Verdict>| {
            let [old, new] = meeting.mean_values().map(|mean| mean.map_or("-".to_owned(), |mean| significant(mean, 6)));
            let [value, time] = [Yardstick::Value, Yardstick::Time]
                .map(|yardstick| self.figures(meeting.effect(yardstick, self.change.settings), yardstick));
            let shown = verdict.map_or("", Verdict::name).to_owned();
            vec![label.to_owned(), meeting.instance.clone(), old, new, value, shown, time]
        };
        let rows = self.change.solvers.iter().zip(&self.verdicts).flat_map(|(solver, verdicts)| {
            solver.meetings.iter().zip(verdicts).map(move |(meeting, verdict)| row(solver.label, meeting, *verdict))
        });
        let headings = ["<solver", "<instance", "old mean", "new mean", "value", "<shown to be", "CPU time"];
        let mut table = Table::plain("Each instance", &headings, rows)?;
        let note = "The means are over the ok runs, and the changes count failed runs too. An interval is for its \
                    instance alone; `shown to be` is corrected for a solver's instances.";
        table.notes.push(note.to_owned());
        Some(table)
    }

    /// Such as "-2.1% (-2.9 to -1.4)".
    pub(super) fn figures(&self, effect: Option<Effect>, yardstick: Yardstick) -> String {
        let Some(effect) = effect else { return "-".to_owned() };
        let unit = if matches!(yardstick.margin(self.change.settings), Rope::Percent(_)) { "%" } else { "" };
        let signed = |figure: f64| match figure {
            0.0 => "0".to_owned(),
            _ => format!("{}{}", if figure < 0.0 { '-' } else { '+' }, magnitude(figure)),
        };
        let interval = effect.interval.map(|[low, high]| format!(" ({} to {})", signed(low), signed(high)));
        format!("{}{unit}{}", signed(effect.estimate), interval.unwrap_or_default())
    }
}
