//! The page of an experiment: which sections it has, and how to run it again.

use maud::{Markup, html};

use super::heat_map::{heat_map, scores_table};
use super::instances::{Anchors, views};
use super::layouts::{gallery, side_by_side};
use super::reproduced::reproduced;
use super::room::Shelf;
use super::summary::summary;
use super::{charts, conclusions, page, tables};
use crate::experiment::plan::Plan;
use crate::experiment::run::Results;
use crate::formats::shell::quote;
use crate::model::Instance;
use crate::report::charts::{Cast, Charts};
use crate::report::findings::Findings;
use crate::report::table::Table;
use crate::report::{analysis, counted, infeasible, reproduction};

const MOST_OPEN_ROWS: usize = 400;

pub(in crate::report) fn experiment_page(findings: &Findings, paper_tables: &[Table], drawn: &Charts) -> String {
    let (results, plan, ranking) = (findings.results, &findings.results.plan, &findings.main.analysis);
    let (cast, anchors) = (&Cast::of(results), &Anchors::new(plan.instances.iter().map(Instance::name)));
    let verdicts = reproduction::table(&findings.comparisons);
    let tests: Vec<Table> = analysis::tables(ranking).into_iter().chain(analysis::within_instances(ranking)).collect();
    let of_instances: Vec<&Table> = paper_tables.iter().chain(&verdicts).collect();
    let (alarms, caveats) = (findings.alarms(), findings.ranking_caveats());
    let in_summary = [&alarms[..], &caveats, &findings.what_reproduced(), &findings.claim_sentences()].concat();
    let mut others = findings.conclusions();
    others.iter_mut().for_each(|sentences| sentences.retain(|sentence| !in_summary.contains(sentence)));
    let budgets = html! { @for sentence in findings.budgets.sentences() { p { (sentence) } } };
    let sections = [
        ("Summary", html! { (summary(ranking, &alarms, &caveats)) (reproduced(findings, cast)) }),
        ("Heat map", heat_map(ranking, cast, anchors)),
        conclusions(&others),
        ("Charts", charts(&drawn.overall)),
        ("Several budgets", html! { (budgets) (tables(&findings.budgets.tables(), 30)) (charts(&drawn.budgets)) }),
        ("Tables", html! { (tables(paper_tables, MOST_OPEN_ROWS)) (tables(verdicts.iter().chain(&tests), 0)) }),
        ("Best layouts", gallery(results, cast, anchors)),
        ("Infeasible layouts", infeasible::section(results, cast)),
        ("Instances", views(anchors, &of_instances, scores_table(ranking).as_ref(), pictures(results, cast, drawn))),
        ("How to rerun", rerun(plan)),
    ];
    page(&plan.title, &plan.description, cast, &sections)
}

/// Gives the layouts and charts of one instance after another.
fn pictures(results: &Results, cast: &Cast, drawn: &Charts) -> impl FnMut(usize) -> Markup {
    let (mut for_layouts, mut for_charts) = (Shelf::of("layouts"), Shelf::of("charts"));
    move |instance| {
        html! {
            @if results.of_instance(instance).any(|(_, runs)| runs.best().is_some()) {
                (for_layouts.take(|| side_by_side(results, instance, cast)))
            }
            @match drawn.by_instance.get(instance) {
                Some(own) if own.is_empty() => {}
                Some(own) => (for_charts.take(|| charts(own))),
                None => p.note {
                    "Only the first " (drawn.by_instance.len()) " instances have charts. To draw this one, run it with --instance."
                },
            }
        }
    }
}

fn rerun(plan: &Plan) -> Markup {
    let verb = if plan.tunings.is_empty() { "run" } else { "tune" };
    let mut command = format!("packbench {verb} {} --seed {}", quoted(&plan.file), plan.seed);
    if let Some(first) = plan.cells.first().filter(|first| plan.cells.iter().all(|cell| cell.runs == first.runs)) {
        command += &format!(" --runs {}", first.runs);
    }
    let budget =
        plan.cells.first().map(|cell| cell.budget).filter(|first| plan.cells.iter().all(|cell| cell.budget == *first));
    // The command line may have set the budget. If the file did, saying it again changes nothing.
    if let Some(budget) = budget.filter(|budget| budget.seconds.is_none()) {
        command.extend(budget.evaluations.map(|count| format!(" --evaluations {count}")));
        command.extend(budget.cpu_seconds.map(|seconds| format!(" --cpu-seconds {seconds}")));
    }
    html! {
        @if plan.has_commands() { p { "This experiment starts other programs. Read them with --dry-run, then add --allow-commands." } }
        pre { (command) "\npackbench report DIR    # this page again, from the stored runs" }
        p {
            "These are " (counted(plan.total_runs(), "run")) " of " (counted(plan.solvers.len(), "solver"))
            " on " (counted(plan.instances.len(), "instance"))
            @if let Some(budget) = budget { ", stopped by " (budget) }
            ", reported by packbench " (env!("CARGO_PKG_VERSION")) ". "
            "The file manifest.json has every parameter and budget, the hashes of the inputs, the compiler and the processor."
        }
    }
}

/// One word for a shell, which no program takes for an option.
fn quoted(path: &str) -> String {
    quote(&if path.starts_with('-') { format!("./{path}") } else { path.to_owned() })
}
