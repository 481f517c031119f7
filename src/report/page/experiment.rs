//! The page of an experiment: conclusions, tables, charts, best layouts, and how to run it again.

use maud::{Markup, PreEscaped, html};

use super::{charts, conclusions, page, tables};
use crate::experiment::plan::Plan;
use crate::experiment::run::Results;
use crate::formats::shell::quote;
use crate::model::Instance;
use crate::report::charts::Charts;
use crate::report::findings::Findings;
use crate::report::picture::{bare_picture, size_and_density};
use crate::report::table::Table;
use crate::report::{analysis, caption, counted, infeasible, reproduction, significant};

/// How many bytes the charts of single instances may take, and likewise the layouts. The rest stay in their folders.
const ROOM: usize = 6 << 20;
const MOST_OPEN_INSTANCES: usize = 6;

pub(in crate::report) fn experiment_page(findings: &Findings, paper_tables: &[Table], drawn: &Charts) -> String {
    let (results, plan) = (findings.results, &findings.results.plan);
    let tests = analysis::tables(&findings.main.analysis)
        .into_iter()
        .chain(analysis::within_instances(&findings.main.analysis));
    let details: Vec<Table> = reproduction::table(&findings.comparisons).into_iter().chain(tests).collect();
    let sections = [
        conclusions(&findings.conclusions()),
        ("Tables", html! { (tables(paper_tables, 400)) (tables(&details, 0)) }),
        ("Charts", html! { (charts(&drawn.overall)) (by_instance(plan, drawn)) }),
        ("Best layouts", gallery(results)),
        ("Infeasible layouts", infeasible::section(results)),
        ("How to rerun", rerun(plan)),
    ];
    page(&plan.title, &plan.description, &sections)
}

/// As many of the pieces as fit, and whether that is all.
fn fitting(pieces: impl Iterator<Item = Markup>) -> (Markup, bool) {
    let mut text = String::new();
    for piece in pieces {
        if text.len() + piece.0.len() > ROOM {
            return (PreEscaped(text), false);
        }
        text += &piece.0;
    }
    (PreEscaped(text), true)
}

fn by_instance(plan: &Plan, drawn: &Charts) -> Markup {
    let is_open = plan.instances.len() <= MOST_OPEN_INSTANCES;
    let drawn_instances = plan.instances.iter().zip(&drawn.by_instance).filter(|(_, own)| !own.is_empty());
    let (shown, is_all) = fitting(drawn_instances.map(|(instance, own)| {
        html! { details open[is_open] { summary { (instance.name()) } (charts(own)) } }
    }));
    html! {
        (shown)
        @if !is_all { p.note { "The folder charts/ has more than fit this page." } }
        @if drawn.by_instance.len() < plan.instances.len() {
            p.note { "Only the first " (drawn.by_instance.len()) " instances have charts. To draw another, run it with --instance." }
        }
    }
}

fn gallery(results: &Results) -> Markup {
    let best_of = |(index, instance): (usize, &Instance)| {
        let bests =
            results.of_instance(index).filter_map(|(cell, runs)| Some((runs.best()?, cell, runs.showcase.as_ref()?)));
        let (value, cell, run) = bests.reduce(|a, b| if instance.objective().prefers(b.0, a.0) { b } else { a })?;
        let label = caption(results, results.plan.names(cell).1);
        Some(html! {
            figure {
                (PreEscaped(bare_picture(instance, &run.outcome.placements)))
                figcaption {
                    strong { (instance.name()) } br;
                    (label) ": " (instance.objective().quantity()) " " (significant(value, 7)) br;
                    (size_and_density(instance, &run.outcome.placements, value))
                }
            }
        })
    };
    let (shown, is_all) = fitting(results.plan.instances.iter().enumerate().filter_map(best_of));
    html! {
        @if !shown.0.is_empty() || !is_all {
            div.gallery { (shown) }
            p.note {
                @if is_all { "The best verified layout of each instance. " } @else { "Not every instance fits this page. " }
                "The folder layouts/ has each solver's best, as JSON and SVG."
            }
        }
    }
}

fn rerun(plan: &Plan) -> Markup {
    let mut command = format!("packbench run {} --seed {}", quoted(&plan.file), plan.seed);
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
