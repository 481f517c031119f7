//! The value of a quantity for an instance or a cell.

use crate::experiment::plan::Cell;
use crate::experiment::plan::published::Printed;
use crate::experiment::plan::quantity::Quantity::{self, *};
use crate::experiment::run::{CellResults, Results, Status};
use crate::search::Measure;

/// A quantity's value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Datum {
    Number(f64),
    /// A word, or a published number with its printed digits.
    Text(String),
}

impl Datum {
    pub fn number(&self) -> Option<f64> {
        match self {
            Datum::Number(number) => Some(*number),
            Datum::Text(text) => text.parse().ok().filter(|number: &f64| number.is_finite()),
        }
    }
}

impl From<&Printed> for Datum {
    fn from(printed: &Printed) -> Datum {
        Datum::Text(printed.text.clone())
    }
}

impl Quantity {
    /// Its value for an instance, whatever the solver.
    pub fn of_instance(&self, results: &Results, instance: usize) -> Option<Datum> {
        let subject = &results.plan.instances[instance];
        match self {
            Items => Some(Datum::Number(subject.pieces().len() as f64)),
            Area => Some(Datum::Number(subject.fixed_container()?.area())),
            Target => results.of_instance(instance).next()?.0.target.map(Datum::Number),
            Quantity::Published(field) => results.plan.published.get(subject.name(), "", field).map(Datum::from),
            _ => results.of_instance(instance).find_map(|(cell, runs)| self.of_cell(results, cell, runs)),
        }
    }

    /// Its value under a label. A label that is only published gives its printed value of the same name.
    pub fn of(&self, results: &Results, instance: usize, label: &str) -> Option<Datum> {
        let plan = &results.plan;
        let printed = |field: &str| plan.published.get(plan.instances[instance].name(), label, field).map(Datum::from);
        match (self, plan.solvers.iter().position(|solver| solver.label == label)) {
            (Quantity::Published(field), _) => printed(field),
            (_, Some(solver)) => {
                results.at(instance, solver).and_then(|(cell, runs)| self.of_cell(results, cell, runs))
            }
            (_, None) => printed(&String::from(self.clone())),
        }
    }

    pub fn of_cell(&self, results: &Results, cell: &Cell, runs: &CellResults) -> Option<Datum> {
        match self {
            Items | Area | Target => self.of_instance(results, cell.instance),
            Quantity::Published(_) => self.of(results, cell.instance, results.plan.names(cell).1),
            AtBest(name) => runs.showcase.as_ref()?.outcome.measures.get(name).map(|measure| match measure {
                Measure::Number(number) => Datum::Number(*number),
                Measure::Text(text) => Datum::Text(text.clone()),
            }),
            _ => super::summary::compute(self, results, cell, runs)
                .filter(|_| {
                    runs.runs.iter().any(|run| run.outcome.status != Status::Unsupported)
                        || matches!(self, Runs | Feasible)
                })
                .map(Datum::Number),
        }
    }
}
