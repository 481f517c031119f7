//! Charts as SVG, one kind a file.

mod convergence;
mod critical_difference;
mod distribution;
mod histograms;
mod matrix;
mod parameters;
mod plot;
mod profile;
mod quantities;
mod scale;
mod scatter;
mod series;
mod time_to_target;

use std::collections::HashMap;

use plot::Pen;

use super::caption;
use super::findings::Findings;
use crate::experiment::judge::ranking::scores;
use crate::experiment::plan::Cell;
use crate::experiment::plan::charts::Kind;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::plan::statistics::{Basis, Group};
use crate::experiment::run::{CellResults, Results};
use crate::stats::{Analysis, MOST_SOLVERS_IN_DETAIL};

/// Nobody looks at more, and a study of thousands of instances would spend its time drawing.
const MOST_INSTANCES: usize = 200;
/// Variants of a grid may differ anywhere in their labels, so a label is cut only beyond this.
const MOST_LETTERS: usize = 100;

pub(super) struct Chart {
    /// The parts of its file's name.
    pub name: Vec<String>,
    pub svg: String,
}

impl Chart {
    /// The main ranking has no title.
    fn of_group(kind: &str, title: &str, svg: String) -> Chart {
        Chart { name: [kind, title].into_iter().filter(|part| !part.is_empty()).map(str::to_owned).collect(), svg }
    }
}

pub(super) struct Charts {
    pub overall: Vec<Chart>,
    pub by_instance: Vec<Vec<Chart>>,
}

/// The solvers that a chart shows.
pub(super) struct Cast {
    /// Every label's pen, which is the same in every chart, and its caption.
    parts: HashMap<String, (Pen, String)>,
    /// Where there are more solvers than pens: those that rank best.
    chosen: Option<Vec<String>>,
}

impl Cast {
    fn new(parts: impl Iterator<Item = (String, String)>) -> Cast {
        let parts = parts.enumerate().map(|(place, (label, caption))| (label, (Pen::of(place), caption)));
        Cast { parts: parts.collect(), chosen: None }
    }

    pub fn of_labels(labels: &[String]) -> Cast {
        Cast::new(labels.iter().map(|label| (label.clone(), label.clone())))
    }

    fn of(results: &Results) -> Cast {
        let labels = results.plan.solvers.iter().map(|solver| &solver.label).chain(&results.plan.published_only);
        Cast::new(labels.map(|label| (label.clone(), caption(results, label))))
    }

    /// Narrowed to the best of this ranking, if it is long. They then take their pens in its order.
    fn best_of(&self, analysis: &Analysis) -> Cast {
        let (mut parts, ranking) = (self.parts.clone(), analysis.ranking());
        if ranking.len() <= MOST_SOLVERS_IN_DETAIL {
            return Cast { parts, chosen: None };
        }
        for (place, (label, _)) in ranking.iter().enumerate() {
            parts.entry((*label).to_owned()).and_modify(|(pen, _)| *pen = Pen::of(place));
        }
        let chosen = ranking[..MOST_SOLVERS_IN_DETAIL].iter().map(|(label, _)| (*label).to_owned());
        Cast { parts, chosen: Some(chosen.collect()) }
    }

    fn shows(&self, label: &str) -> bool {
        self.chosen.as_ref().is_none_or(|chosen| chosen.iter().any(|own| own == label))
    }

    /// Says so if some solvers are not shown.
    fn note(&self) -> Option<String> {
        self.chosen.as_ref().map(|chosen| format!("These are the {} solvers with the best mean ranks.", chosen.len()))
    }

    /// The cells of an instance that are shown, each with its label.
    fn cells<'a>(
        &'a self,
        results: &'a Results,
        instance: usize,
    ) -> impl Iterator<Item = (&'a str, &'a Cell, &'a CellResults)> {
        let labelled = results.of_instance(instance).map(|(cell, runs)| (results.plan.names(cell).1, cell, runs));
        labelled.filter(|(label, ..)| self.shows(label))
    }

    fn pen(&self, label: &str) -> Pen {
        self.parts.get(label).map_or(Pen::INK, |(pen, _)| *pen)
    }

    fn caption(&self, label: &str) -> String {
        self.parts.get(label).map_or(label, |(_, caption)| caption).to_owned()
    }
}

/// The charts of one ranking. Only the main one, which has no title, gets a scatter.
pub(super) fn of_ranking(analysis: &Analysis, title: &str, cast: &Cast) -> Vec<Chart> {
    let (settings, cast) = (&analysis.settings, &cast.best_of(analysis));
    let charts = [
        critical_difference::chart(analysis, title, cast),
        matrix::chart(analysis, title, cast),
        title.is_empty().then(|| scatter::chart(analysis, cast)).flatten(),
        profile::chart(&analysis.ranked, settings.missing, &settings.ranked_by, title, cast),
    ];
    charts.into_iter().flatten().collect()
}

pub(super) fn all(findings: &Findings) -> Charts {
    let (results, plan, cast) = (findings.results, &findings.results.plan, Cast::of(findings.results));
    let mut overall = of_ranking(&findings.main.analysis, "", &cast);
    let best = &cast.best_of(&findings.main.analysis);
    if findings.main.basis.cost().is_none() && plan.cells.iter().all(|cell| cell.target.is_some()) {
        let times = scores(results, &Group { by: Some(Basis::Time), ..plan.statistics.main_group() });
        overall.extend(profile::chart(
            &times,
            plan.statistics.missing,
            "expected CPU time to the target",
            "Time",
            best,
        ));
    }
    overall.extend(time_to_target::chart(results, None, best).filter(|_| plan.instances.len() > 1));
    // In a ranking of printed values, no solver is our reconstruction.
    let printed = cast.parts.iter().map(|(label, (pen, _))| (label.clone(), (*pen, label.clone())));
    let printed = Cast { parts: printed.collect(), chosen: None };
    for group in &findings.groups {
        overall.extend(of_ranking(&group.analysis, &group.title, if group.is_published { &printed } else { &cast }));
    }
    overall.extend(parameters::charts(&findings.explanation, &plan.statistics));
    overall.extend(asked_for(results));
    let of_instance = |instance: usize| {
        let charts = [
            distribution::chart(results, instance, best),
            convergence::chart(results, instance, Cost::Evaluations, best),
            convergence::chart(results, instance, Cost::CpuSeconds, best),
            time_to_target::chart(results, Some(instance), best),
        ];
        charts.into_iter().flatten().collect()
    };
    Charts { overall, by_instance: (0..plan.instances.len().min(MOST_INSTANCES)).map(of_instance).collect() }
}

fn asked_for(results: &Results) -> Vec<Chart> {
    let mut charts = Vec::new();
    for spec in &results.plan.charts {
        let drawn = match spec.kind {
            Kind::Quantities => Vec::from_iter(quantities::chart(results, spec)),
            Kind::Series => series::charts(results, spec),
            Kind::Histograms => histograms::charts(results, spec),
        };
        if drawn.is_empty() {
            eprintln!("warning: the chart `{}` has nothing to show in these runs", spec.title);
        }
        charts.extend(drawn);
    }
    charts
}

fn titled(title: &str, heading: &str) -> String {
    if title.is_empty() { heading.to_owned() } else { format!("{title}: {heading}") }
}

/// About how wide a text is in a wide sans-serif font. The viewer chooses the font, so it cannot be measured.
fn text_width(text: &str, size: f64) -> f64 {
    let width = |letter: char| match letter {
        'i' | 'j' | 'l' | 'I' | 'f' | 't' | 'r' | ' ' | '.' | ',' | ':' | '-' | '(' | ')' | '\'' => 0.38,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '\u{1100}'.. => 1.0,
        'A'..='Z' | '=' | '+' | '<' | '>' | '&' | '#' => 0.78,
        _ => 0.64,
    };
    size * text.chars().map(width).sum::<f64>()
}
