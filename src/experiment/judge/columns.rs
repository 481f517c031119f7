//! The columns of a table whose file names none.

use std::collections::BTreeSet;

use crate::experiment::plan::Plan;
use crate::experiment::plan::quantity::{Cost, Quantity};
use crate::experiment::plan::tables::TableSpec;
use crate::model::Objective;

impl TableSpec {
    /// The columns asked for, or else those that suit the plan.
    pub fn columns_for(&self, plan: &Plan) -> Vec<Quantity> {
        if !self.columns.is_empty() {
            return self.columns.clone();
        }
        let rows = plan
            .cells
            .iter()
            .map(|cell| plan.names(cell))
            .filter_map(|(instance, label)| plan.published.row(instance, label));
        let printed: BTreeSet<&str> = rows.flat_map(|row| row.keys().map(String::as_str)).collect();
        let mut columns = vec![Quantity::Best, Quantity::Mean, Quantity::Std, Quantity::MeanCost(Cost::Seconds)];
        if plan.instances.iter().all(|instance| instance.objective() == Objective::MinLength) {
            columns.extend([Quantity::Density, Quantity::MeanDensity]);
        }
        if plan.cells.iter().any(|cell| cell.target.is_some()) {
            columns.extend([
                Quantity::SuccessRate,
                Quantity::CostToTarget(Cost::Seconds),
                Quantity::ExpectedCost(Cost::Seconds),
            ]);
        }
        columns.extend(
            ["best", "mean", "std", "density", "mean_density"]
                .into_iter()
                .filter(|field| printed.contains(field))
                .map(|field| Quantity::Published(field.to_owned())),
        );
        columns
    }
}
