//! The numbers of one table, before they are arranged.

use std::collections::HashMap;

use super::{ABSENT, Entry};
use crate::experiment::judge::datum::Datum;
use crate::experiment::judge::summary::mean;
use crate::experiment::plan::quantity::{Cost, Quantity};
use crate::experiment::plan::tables::{Shape, TableSpec};
use crate::experiment::run::{Results, Status};
use crate::model::Objective;
use crate::report::significant;
use crate::stats::is_tie;

/// One instance, or the mean of a group of them.
pub(super) struct Row {
    pub name: String,
    pub instances: Vec<usize>,
    /// By label, then column.
    pub data: Vec<Vec<Option<Datum>>>,
    /// The row's objective, unless its instances disagree.
    objective: Option<Objective>,
    /// For each column: its best number, where one is best, and how many labels have a value.
    bests: Vec<(Option<f64>, usize)>,
    /// For values: as the table asks, or enough for five digits of the row's best.
    decimals: usize,
}

impl Row {
    pub fn best(&self, column: usize) -> Option<f64> {
        self.bests[column].0
    }
}

pub(super) struct Sheet<'a> {
    pub results: &'a Results,
    pub spec: &'a TableSpec,
    pub labels: Vec<&'a str>,
    /// The solver of each label, unless it is only published.
    pub solvers: Vec<Option<usize>>,
    pub columns: Vec<Quantity>,
    pub rows: Vec<Row>,
}

impl<'a> Sheet<'a> {
    pub fn new(results: &'a Results, spec: &'a TableSpec) -> Sheet<'a> {
        let plan = &results.plan;
        let all_labels = plan.solvers.iter().map(|solver| &solver.label).chain(&plan.published_only);
        let mut labels: Vec<&str> =
            all_labels.map(String::as_str).filter(|label| spec.solvers.matches(label)).collect();
        labels.sort_by_key(|label| spec.solvers.position(label));
        let mut instances: Vec<usize> =
            (0..plan.instances.len()).filter(|&index| spec.instances.matches(plan.instances[index].name())).collect();
        instances.sort_by_key(|&index| spec.instances.position(plan.instances[index].name()));

        let places: HashMap<&str, usize> = plan.solvers.iter().map(|solver| solver.label.as_str()).zip(0..).collect();
        let solvers = labels.iter().map(|label| places.get(label).copied()).collect();
        let mut sheet = Sheet { results, spec, labels, solvers, columns: spec.columns_for(plan), rows: Vec::new() };
        // A mean over fewer runs than the others must show that it is one.
        let mut shown = results
            .each()
            .filter(|(cell, _)| spec.instances.matches(plan.names(cell).0) && spec.solvers.matches(plan.names(cell).1));
        if !sheet.columns.contains(&Quantity::Feasible)
            && shown.any(|(cell, runs)| (runs.ok().count() as u64) < cell.runs)
        {
            sheet.columns.push(Quantity::Feasible);
        }
        let name = |index: usize| plan.instances[index].name();
        let members: Vec<(&str, Vec<usize>)> = match spec.groups() {
            groups if groups.is_empty() => instances.iter().map(|&index| (name(index), vec![index])).collect(),
            groups => groups
                .iter()
                .map(|(group, patterns)| {
                    (*group, instances.iter().copied().filter(|&index| patterns.matches(name(index))).collect())
                })
                .collect(),
        };
        sheet.rows = members
            .into_iter()
            .filter(|(_, instances)| !instances.is_empty())
            .map(|(name, instances)| sheet.row(name, instances))
            .collect();
        sheet
    }

    fn row(&self, name: &str, instances: Vec<usize>) -> Row {
        let datum = |label: usize, quantity: &Quantity| {
            let is_shown_elsewhere = self.is_published_only(self.labels[label])
                && self.columns.contains(&Quantity::Published(quantity.clone().into()));
            averaged(&instances, |instance| self.datum(instance, label, quantity)).filter(|_| !is_shown_elsewhere)
        };
        let of_label = |label: usize| self.columns.iter().map(|quantity| datum(label, quantity)).collect();
        let data: Vec<Vec<Option<Datum>>> = (0..self.labels.len()).map(of_label).collect();
        let objective_of = |&instance: &usize| self.results.plan.instances[instance].objective();
        let objective =
            Some(objective_of(&instances[0])).filter(|&first| instances.iter().all(|it| objective_of(it) == first));
        let of_column = |(column, quantity): (usize, &Quantity)| {
            let present = data.iter().filter_map(|data| data[column].as_ref());
            (best(quantity, objective, present.clone().filter_map(Datum::number)), present.count())
        };
        let bests = self.columns.iter().enumerate().map(of_column).collect();
        Row { name: name.to_owned(), decimals: self.value_decimals(instances[0]), instances, data, objective, bests }
    }

    fn datum(&self, instance: usize, label: usize, quantity: &Quantity) -> Option<Datum> {
        match self.solvers[label].filter(|_| !matches!(quantity, Quantity::Published(_))) {
            Some(solver) => {
                self.results.at(instance, solver).and_then(|(cell, runs)| quantity.of_cell(self.results, cell, runs))
            }
            None => quantity.of(self.results, instance, self.labels[label]),
        }
    }

    pub fn is_published_only(&self, label: &str) -> bool {
        self.results.plan.published_only.iter().any(|known| known == label)
    }

    /// Whether the label has something to show in the row: a value, or the news that there is none.
    pub fn takes_part(&self, row: &Row, label: usize) -> bool {
        let solver = self.solvers[label];
        let mut cells = row.instances.iter().filter_map(|&instance| self.results.at(instance, solver?));
        row.data[label].iter().any(Option::is_some)
            || cells.any(|(_, runs)| runs.runs.iter().all(|run| run.outcome.status != Status::Unsupported))
    }

    pub fn is_best(&self, row: &Row, label: usize, column: usize) -> bool {
        let number = row.data[label][column].as_ref().and_then(Datum::number);
        number.zip(row.best(column)).is_some_and(|(number, best)| is_tie(number, best))
    }

    pub fn entry(&self, row: &Row, label: usize, column: usize) -> Entry {
        let has_rivals = row.bests[column].1 > 1;
        // In a long table, bold among the printed values would draw the eye from ours.
        let is_aside = self.spec.layout == Shape::Long && matches!(self.columns[column], Quantity::Published(_));
        Entry {
            text: self.show(row, &self.columns[column], row.data[label][column].as_ref()),
            is_best: has_rivals && !is_aside && self.is_best(row, label, column),
        }
    }

    pub fn fact(&self, row: &Row, quantity: &Quantity) -> Option<Datum> {
        averaged(&row.instances, |instance| quantity.of_instance(self.results, instance))
    }

    pub fn show(&self, row: &Row, quantity: &Quantity, datum: Option<&Datum>) -> String {
        use Quantity::*;
        let number = match datum {
            None => return ABSENT.to_owned(),
            Some(Datum::Text(text)) => return text.clone(),
            Some(Datum::Number(number)) if number.is_infinite() => return "never".to_owned(),
            Some(Datum::Number(number)) => *number,
        };
        let is_count = row.objective.is_some_and(Objective::is_whole);
        let decimals = match quantity {
            Best | Worst | Median | Target | Items | Runs | Feasible | Successes
                if number.fract() == 0.0 && (is_count || !quantity.is_value()) =>
            {
                0
            }
            Best | Mean | Median | Worst | Std if is_count => 2,
            Best | Mean | Median | Worst | Std => row.decimals,
            Published(_) if quantity.is_value() => row.decimals,
            Occurrence | SuccessRate => usize::from(number.fract() != 0.0),
            Deviation | MeanDeviation | Gap(_) => 2,
            Density | MeanDensity | StdDensity => 3,
            MeanCost(Cost::Evaluations)
            | TotalCost(Cost::Evaluations)
            | CostToTarget(Cost::Evaluations)
            | ExpectedCost(Cost::Evaluations) => 0,
            MeanCost(_) | TotalCost(_) | CostToTarget(_) | ExpectedCost(_) | SecondsPerThousand | Variance => {
                return significant(number, 3);
            }
            Target => return significant(number, 8),
            _ if number.fract() == 0.0 && number.abs() < 1e12 => 0,
            _ => return significant(number, 5),
        };
        format!("{number:.decimals$}")
    }

    fn value_decimals(&self, instance: usize) -> usize {
        let largest = self.results.of_instance(instance).filter_map(|(_, runs)| runs.best()).fold(0.0, f64::max);
        let by_size = if largest > 0.0 { (4.0 - libm::log10(largest).floor()).clamp(0.0, 40.0) as usize } else { 2 };
        self.spec.digits.map_or(by_size, usize::from)
    }
}

/// The best of a column's numbers, where one is best.
fn best(quantity: &Quantity, objective: Option<Objective>, numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let objective = objective.or((!quantity.is_value()).then_some(Objective::MaxArea))?;
    // Where nobody succeeds, nobody is best.
    let is_no_success = |best: f64| best == 0.0 && matches!(quantity, Quantity::Successes | Quantity::SuccessRate);
    numbers
        .reduce(if quantity.is_maximized(objective)? { f64::max } else { f64::min })
        .filter(|best| best.is_finite() && !is_no_success(*best))
}

/// The one instance's datum, or the mean of several. A mean that lacked some of them would mislead.
pub(super) fn averaged(instances: &[usize], datum: impl Fn(usize) -> Option<Datum>) -> Option<Datum> {
    if let [only] = instances {
        return datum(*only);
    }
    let numbers: Vec<f64> = instances.iter().map(|&instance| datum(instance)?.number()).collect::<Option<_>>()?;
    if numbers.contains(&f64::INFINITY) { Some(f64::INFINITY) } else { mean(numbers.into_iter()) }.map(Datum::Number)
}
