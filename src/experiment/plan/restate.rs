//! A stored plan under a newer experiment file: the same runs, told differently.

use std::path::Path;

use super::{Plan, Selection, plan};
use crate::formats::{Error, instance_to_json};
use crate::solvers::Registry;

/// Takes from the file all that only reports use. Instances, solvers, cells and seed stay as stored.
pub(crate) fn restated(mut stored: Plan, file: &Path, registry: &Registry) -> Result<Plan, Error> {
    let new = plan(file, &Selection { seed: Some(stored.seed), ..Selection::default() }, registry)?;
    let namesake = |name: &str| new.instances.iter().find(|instance| instance.name() == name);
    let pairs: Vec<_> = stored.instances.iter().filter_map(|old| Some((old, namesake(old.name())?))).collect();
    let refuse =
        |problem: String| Err(Error::new(problem, "name the file that made these runs, or run this one").in_file(file));
    let is_stored = |label: &String| stored.solvers.iter().any(|solver| solver.label == *label);
    if pairs.is_empty() || !new.solvers.iter().any(|solver| is_stored(&solver.label)) {
        return refuse("the experiment shares no instance, or no solver label, with the stored runs".to_owned());
    }
    // The file's published values would be held against runs on another instance.
    if let Some((changed, _)) = pairs.iter().find(|(old, new)| instance_to_json(old) != instance_to_json(new)) {
        return refuse(format!("`{}` is not the instance on which the stored runs were made", changed.name()));
    }
    let published_only = new.published_only.into_iter().filter(|label| !is_stored(label)).collect();
    stored.inputs.retain(|name, _| !name.starts_with("report: "));
    for (name, hash) in new.inputs {
        if stored.inputs.get(&name) != Some(&hash) {
            stored.inputs.insert(format!("report: {name}"), hash);
        }
    }
    let Plan { title, description, published, statistics, claims, tables, charts, .. } = new;
    Ok(Plan { title, description, published, published_only, statistics, claims, tables, charts, ..stored })
}
