//! Infeasible layouts, each drawn with its faults: the first of each instance and solver.

use maud::{Markup, PreEscaped, html};

use super::charts::Cast;
use super::converter::Converter;
use super::picture::bare_picture;
use super::{counted, picture, printable};
use crate::experiment::run::{Outcome, Outputs, Results};
use crate::formats::{Error, LayoutFile};
use crate::model::{Instance, Placement};
use crate::verify::{MOST_FAULTS, verify};

/// How much of them the page shows. The folder has all.
const MOST_ON_PAGE: usize = 12;
const MOST_BYTES_ON_PAGE: usize = 2 << 20;
const FAULTS_ON_PAGE: usize = 3;

struct Case<'a> {
    instance: &'a Instance,
    label: &'a str,
    run: u64,
    seed: u64,
    outcome: &'a Outcome,
    layout: &'a [Placement],
    faults: Vec<String>,
}

fn cases(results: &Results) -> impl Iterator<Item = Case<'_>> {
    results.each().filter_map(|(cell, runs)| {
        let (run, instance) = (runs.faulty.as_ref()?, &results.plan.instances[cell.instance]);
        let (label, outcome, layout) = (results.plan.names(cell).1, &run.outcome, run.outcome.infeasible_layout()?);
        let faults = verify(instance, layout).err()?.iter().map(ToString::to_string).collect();
        Some(Case { instance, label, run: run.number, seed: run.seed, outcome, layout, faults })
    })
}

impl Case<'_> {
    fn heading(&self) -> String {
        let more = if self.faults.len() == MOST_FAULTS { " or more" } else { "" };
        let beside = if self.outcome.value.is_some() { ", in a layout that did not count" } else { "" };
        printable(&format!("{}, run {}: {}{more}{beside}", self.label, self.run, counted(self.faults.len(), "fault")))
    }

    fn stderr(&self) -> String {
        self.outcome.stderr.lines().map(|line| printable(line) + "\n").collect()
    }

    fn text(&self) -> String {
        let faults: String = self.faults.iter().map(|fault| format!("{fault}\n")).collect();
        let stderr = Some(self.stderr()).filter(|lines| !lines.is_empty());
        let stderr = stderr.map_or(String::new(), |lines| format!("\nIts stderr ends:\n{lines}"));
        format!("{}\n{}\n\n{faults}{stderr}", printable(self.instance.name()), self.heading())
    }

    fn json(&self) -> String {
        let (instance, &Outcome { evaluations, seconds, .. }) = (self.instance.name(), self.outcome);
        LayoutFile {
            instance,
            solver: self.label,
            seed: self.seed,
            value: None,
            evaluations,
            seconds,
            placements: self.layout,
        }
        .to_json()
    }

    fn figure(&self, cast: &Cast) -> Markup {
        html! {
            figure class=[cast.class(self.label)] {
                (PreEscaped(bare_picture(self.instance, self.layout)))
                figcaption {
                    strong { (self.instance.name()) } br; (self.heading())
                    @for fault in self.faults.iter().take(FAULTS_ON_PAGE) { br; span.note { (fault) } }
                    @if !self.outcome.stderr.is_empty() { details { summary { "The end of its stderr" } pre.text { (self.stderr()) } } }
                }
            }
        }
    }
}

/// The folder `infeasible/`.
pub(super) fn write(results: &Results, outputs: &mut Outputs, converter: &Converter) -> Result<(), Error> {
    for case in cases(results) {
        let stem = outputs.stem("infeasible", &[case.instance.name(), case.label]);
        outputs.write(&format!("{stem}.json"), case.json())?;
        outputs.write(&format!("{stem}.txt"), case.text())?;
        let svg = picture(case.instance, case.layout, case.label);
        converter.write(&stem, &svg, &mut |name, contents| outputs.write(name, contents))?;
    }
    Ok(())
}

/// For the page. Empty if there is none.
pub(super) fn section(results: &Results, cast: &Cast) -> Markup {
    let all = results.cells.iter().filter(|cell| cell.faulty.is_some()).count();
    let mut bytes = 0;
    let fits = |figure: &Markup| {
        bytes += figure.0.len();
        bytes <= MOST_BYTES_ON_PAGE
    };
    let shown: Vec<Markup> = cases(results).take(MOST_ON_PAGE).map(|case| case.figure(cast)).take_while(fits).collect();
    html! {
        @if all > 0 {
            div.gallery { @for figure in &shown { (figure) } }
            p.note {
                "The first infeasible layout of each instance and solver, with the items at fault in red. "
                @if shown.len() < all { "These are " (shown.len()) " of " (all) ". " }
                "The folder infeasible/ has each as JSON and SVG, with the list of its faults."
            }
        }
    }
}
