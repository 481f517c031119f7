//! Each solver's mean rank against the budget.

use super::plot::{Mark, Pen, Plot, Points};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::experiment::judge::budgets::Budgets;
use crate::experiment::plan::charts::Kind;
use crate::experiment::plan::quantity::Cost;

pub(super) fn chart(budgets: &Budgets, cast: &Cast) -> Chart {
    let (kind, name, unit) = match budgets.cost {
        Cost::Evaluations => (Kind::BudgetsByEvaluations, "budgets-by-evaluations", "evaluations"),
        Cost::Seconds | Cost::CpuSeconds => (Kind::BudgetsByTime, "budgets-by-time", "CPU seconds"),
    };
    let mut plot = Plot {
        title: "Mean rank of the runs as they stood at each budget".to_owned(),
        x: Axis::new(unit, true),
        y: Axis::new("mean rank (1 is best)", false),
        notes: Vec::from_iter(cast.note()),
        format: cast.format(kind, None),
        ..Plot::default()
    };
    for (solver, label) in budgets.labels.iter().enumerate().filter(|(_, label)| cast.shows(label)) {
        let points: Points = budgets.standings.iter().map(|it| (it.budget, it.mean_ranks[solver])).collect();
        // A symbol between two budgets would pass for a rank.
        let pen = Pen { symbol: None, ..cast.pen(label) };
        plot.add(Mark::Line, pen, points.clone());
        plot.add(Mark::Dots, pen, points);
        plot.legend.push((Mark::Line, pen, cast.caption(label)));
    }
    let shown = budgets.standings.iter().filter(|standing| standing.is_lead_shown);
    let rings: Points = shown.filter_map(|it| Some((it.budget, it.mean_ranks[it.leader?]))).collect();
    if !rings.is_empty() {
        plot.add(Mark::Rings, Pen::INK, rings);
        plot.legend.push((Mark::Rings, Pen::INK, "a lead that the runs show".to_owned()));
    }
    Chart { name: vec![name.to_owned()], svg: plot.svg() }
}
