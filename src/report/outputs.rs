//! Writes every output of a results folder.

use super::converter::{Converter, Copies};
use super::digest::{MOST_LINES, digest};
use super::findings::Findings;
use super::page::experiment_page;
use super::{
    analysis, caption, charts, claims, csv_files, infeasible, parameters, picture, printable, readings, reproduction,
    table, traces, tuned,
};
use crate::experiment::run::{Outputs, Results, Store};
use crate::formats::Error;
use crate::screen::{stdout_width, wrapped};

#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// Whether the terminal can show bold.
    pub bold: bool,
    pub copies: Copies,
}

/// Gives the text for the terminal.
pub(crate) fn write_report(results: &Results, store: &Store, style: Style) -> Result<String, Error> {
    let converter = Converter::new(style.copies)?;
    let (findings, mut tables) = (Findings::of(results), table::build(results));
    tables.extend(analysis::overview(findings.groups.iter().map(|group| (group.title.as_str(), &group.analysis))));
    tables.extend(findings.survey.iter().flat_map(|survey| readings::tables(survey, results.plan.statistics.alpha)));
    tables.extend(parameters::tables(&findings.explanation, &results.plan.statistics));
    store.replace_outputs(|outputs| {
        tuned::write(&results.plan.tunings, outputs)?;
        outputs.write("runs.csv", csv_files::runs(results))?;
        outputs.write("summary.csv", csv_files::summary(results))?;
        outputs.write("traces.csv", traces::csv(results))?;
        traces::timelines(results).into_iter().try_for_each(|csv| outputs.write("timelines.csv", csv))?;
        outputs.write("table.md", table::each(&tables, table::markdown))?;
        outputs.write("table.tex", table::latex(&results.plan.file, &tables))?;
        write_findings(&findings, outputs)?;
        write_layouts(results, outputs, &converter)?;
        infeasible::write(results, outputs, &converter)?;
        let drawn = charts::all(&findings);
        for chart in drawn.overall.iter().chain(&drawn.budgets).chain(drawn.by_instance.iter().flatten()) {
            let stem = outputs.stem("charts", &chart.name.iter().map(String::as_str).collect::<Vec<_>>());
            converter.write(&stem, &chart.svg, &mut |name, contents| outputs.write(name, contents))?;
        }
        outputs.write("report.html", experiment_page(&findings, &tables, &drawn))
    })?;
    let text = table::each(&tables, |table| table::terminal(table, style.bold));
    let is_too_long = stdout_width().is_some() && text.lines().count() > MOST_LINES;
    Ok(if is_too_long { digest(&findings, style.bold) } else { text + &closing(&findings.conclusions()) })
}

/// The sentences with which the terminal's output ends, one a line.
pub(super) fn closing(paragraphs: &[Vec<String>]) -> String {
    let lines =
        |sentences: &Vec<String>| sentences.iter().map(|sentence| printable(sentence) + "\n").collect::<String>();
    wrapped(&paragraphs.iter().map(|sentences| format!("\n{}", lines(sentences))).collect::<String>(), stdout_width())
}

fn write_findings(findings: &Findings, outputs: &mut Outputs) -> Result<(), Error> {
    let (results, tests) = (findings.results, analysis::tables(&findings.main.analysis));
    outputs.write("stats.json", findings.json())?;
    outputs.write("verdicts.csv", reproduction::csv(results, &findings.comparisons))?;
    if !tests.is_empty() {
        outputs.write("stats.md", table::each(&tests, table::markdown))?;
        outputs.write("stats.tex", table::latex(&results.plan.file, &tests))?;
    }
    findings.budgets.csv().into_iter().try_for_each(|csv| outputs.write("budgets.csv", csv))?;
    if let Some(survey) = &findings.survey {
        outputs.write("readings.csv", readings::csv(survey, results.plan.statistics.alpha))?;
    }
    if !findings.claims.is_empty() {
        outputs.write("claims.csv", claims::csv(&findings.claims, results.plan.statistics.alpha))?;
    }
    Ok(())
}

fn write_layouts(results: &Results, outputs: &mut Outputs, converter: &Converter) -> Result<(), Error> {
    for (cell, runs) in results.each() {
        if let Some(best) = runs.showcase.as_ref().filter(|run| run.outcome.value.is_some()) {
            let (instance, label) = results.plan.names(cell);
            let stem = outputs.stem("layouts", &[instance, label]);
            outputs.write(&format!("{stem}.json"), best.outcome.layout_json(instance, label, best.seed))?;
            let svg =
                picture(&results.plan.instances[cell.instance], &best.outcome.placements, &caption(results, label));
            converter.write(&stem, &svg, &mut |name, contents| outputs.write(name, contents))?;
        }
    }
    Ok(())
}
