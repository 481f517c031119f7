//! The solvers that charts show, each with its pen, and the formats that the user asks of the charts.

use std::collections::HashMap;

use maud::{Markup, html};

use super::format::Format;
use super::pen::Pen;
use crate::experiment::plan::Cell;
use crate::experiment::plan::charts::{ChartSpec, Kind};
use crate::experiment::run::{CellResults, Results};
use crate::report::caption;
use crate::stats::{Analysis, MOST_SOLVERS_IN_DETAIL};

#[derive(Clone, Default)]
pub(in crate::report) struct Cast {
    /// Every label's pen, which is the same in every chart, and its caption.
    parts: HashMap<String, (Pen, String)>,
    /// Where there are more solvers than pens: those that rank best.
    chosen: Option<Vec<String>>,
    specs: Vec<ChartSpec>,
    /// For the charts that no spec names.
    format: Format,
}

impl Cast {
    fn new(parts: impl Iterator<Item = (String, String)>) -> Cast {
        let parts = parts.enumerate().map(|(place, (label, caption))| (label, (Pen::of_solver(place), caption)));
        Cast { parts: parts.collect(), ..Cast::default() }
    }

    pub fn of_labels(labels: &[String]) -> Cast {
        Cast::new(labels.iter().map(|label| (label.clone(), label.clone())))
    }

    pub fn of(results: &Results) -> Cast {
        let labels = results.plan.solvers.iter().map(|solver| &solver.label).chain(&results.plan.published_only);
        let cast = Cast::new(labels.map(|label| (label.clone(), caption(results, label))));
        Cast { specs: results.plan.charts.clone(), ..cast }
    }

    pub fn in_format(self, format: Format) -> Cast {
        Cast { format, ..self }
    }

    /// In a ranking of printed values, no solver is our reconstruction.
    pub(super) fn as_printed(&self) -> Cast {
        let parts = self.parts.iter().map(|(label, (pen, _))| (label.clone(), (*pen, label.clone())));
        Cast { parts: parts.collect(), ..self.clone() }
    }

    /// Narrowed to the best of this ranking, if it is long. They then take their pens in its order.
    pub fn best_of(&self, analysis: &Analysis) -> Cast {
        let (mut parts, ranking) = (self.parts.clone(), analysis.ranking());
        if ranking.len() <= MOST_SOLVERS_IN_DETAIL {
            return self.clone();
        }
        for (place, (label, _)) in ranking.iter().enumerate() {
            parts.entry((*label).to_owned()).and_modify(|(pen, _)| *pen = Pen { solver: pen.solver, ..Pen::of(place) });
        }
        let chosen = ranking[..MOST_SOLVERS_IN_DETAIL].iter().map(|(label, _)| (*label).to_owned());
        Cast { parts, chosen: Some(chosen.collect()), ..self.clone() }
    }

    pub(super) fn shows(&self, label: &str) -> bool {
        self.chosen.as_ref().is_none_or(|chosen| chosen.iter().any(|own| own == label))
    }

    /// Says so if some solvers are not shown.
    pub(super) fn note(&self) -> Option<String> {
        self.chosen.as_ref().map(|chosen| format!("These are the {} solvers with the best mean ranks.", chosen.len()))
    }

    /// The cells of an instance that are shown, each with its label.
    pub(super) fn cells<'a>(
        &'a self,
        results: &'a Results,
        instance: usize,
    ) -> impl Iterator<Item = (&'a str, &'a Cell, &'a CellResults)> {
        let labelled = results.of_instance(instance).map(|(cell, runs)| (results.plan.names(cell).1, cell, runs));
        labelled.filter(|(label, ..)| self.shows(label))
    }

    pub(super) fn pen(&self, label: &str) -> Pen {
        self.parts.get(label).map_or(Pen::INK, |(pen, _)| *pen)
    }

    /// That of the last spec for this kind of chart and this instance. A chart of all instances takes none for some.
    pub(super) fn format(&self, kind: Kind, instance: Option<&str>) -> Format {
        let applies = |spec: &&ChartSpec| {
            spec.kind == kind && instance.map_or(spec.instances == Default::default(), |it| spec.instances.matches(it))
        };
        self.specs.iter().rfind(applies).map_or(self.format, Format::of)
    }

    /// Every label, in the order of the places that `class` counts.
    pub fn labels(&self) -> Vec<&str> {
        let mut labels: Vec<&str> = self.parts.keys().map(String::as_str).collect();
        labels.sort_by_key(|label| self.pen(label).solver);
        labels
    }

    /// The class of all on the page that this solver's switch hides.
    pub fn class(&self, label: &str) -> Option<String> {
        self.pen(label).class()
    }

    /// The solver's line and symbol, as a small picture.
    pub fn swatch(&self, label: &str) -> Markup {
        html! { svg.swatch width="30" height="14" aria-hidden="true" { (self.pen(label).sample((0.0, 7.0), 30.0)) } }
    }

    pub fn caption(&self, label: &str) -> String {
        self.parts.get(label).map_or(label, |(_, caption)| caption).to_owned()
    }
}
