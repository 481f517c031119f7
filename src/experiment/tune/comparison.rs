//! The plan that ends a tuning: every solver of the file, and the tuned ones, on the test instances.

use crate::experiment::plan::statistics::Group;
use crate::experiment::plan::tuned::Tuning;
use crate::experiment::plan::{Cell, Plan, Variant};
use crate::model::Invalid;

/// Its seeds are the experiment's own, which no race uses. Without test instances it takes them all.
pub(crate) fn comparison(plan: &Plan, tunings: Vec<Tuning>) -> Result<Plan, Invalid> {
    let (spec, mut all) = (&plan.tunables.spec, plan.clone());
    for (tuning, tunable) in tunings.iter().zip(plan.tunables()) {
        let (label, solver) = (tunable.tuned_label.clone(), all.solvers.len());
        for cell in plan.cells_of(&tuning.label) {
            let params = tunable.params(&cell.params, &tuning.values)?;
            all.cells.push(Cell { solver, ..plan.cell_with(cell, params) });
        }
        let plain = plan.solvers.iter().find(|variant| variant.label == tuning.label);
        all.solvers.extend(plain.map(|plain| Variant { label: label.clone(), grid: None, ..plain.clone() }));
        for shown in all.tables.iter_mut().map(|table| &mut table.solvers).chain([&mut all.statistics.solvers]) {
            shown.add_beside(&tuning.label, &label);
        }
        if plan.solvers.len() > 1 {
            let (title, solvers) = (format!("{label} against its defaults"), vec![tuning.label.clone(), label].into());
            all.statistics.groups.push(Group { title, solvers, ..Group::default() });
        }
    }
    let is_kept = |name: &str| !spec.has_test() || spec.is_test(name);
    let kept: Vec<usize> = (0..plan.instances.len()).filter(|&index| is_kept(plan.instances[index].name())).collect();
    all.instances.retain(|instance| is_kept(instance.name()));
    all.cells.retain_mut(|cell| kept.binary_search(&cell.instance).map(|place| cell.instance = place).is_ok());
    all.cells.sort_by_key(|cell| (cell.instance, cell.solver));
    Ok(Plan { tunings, ..all })
}
