//! What differs in how a solver was run.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::experiment::plan::{Cell, Variant};
use crate::search::Params;

const UNSET: &str = "unset";

#[derive(Serialize)]
pub(crate) struct Difference {
    pub what: String,
    /// Each setting that it has on the instances where the two sides differ.
    pub old: Vec<String>,
    pub new: Vec<String>,
}

impl Difference {
    /// From the old and the new setting on each instance.
    pub fn of(what: &str, settings: impl IntoIterator<Item = [String; 2]>) -> Option<Difference> {
        let (mut difference, mut seen) =
            (Difference { what: what.to_owned(), old: Vec::new(), new: Vec::new() }, BTreeSet::new());
        for [old, new] in settings.into_iter().filter(|[old, new]| old != new) {
            difference.old.extend(seen.insert((0, old.clone())).then_some(old));
            difference.new.extend(seen.insert((1, new.clone())).then_some(new));
        }
        (!seen.is_empty()).then_some(difference)
    }
}

/// Each of `cells` is the old and the new one of an instance.
pub(super) fn differences(variants: [&Variant; 2], cells: &[[&Cell; 2]]) -> Vec<Difference> {
    let of_variants = |what: &str, show: fn(&Variant) -> String| Difference::of(what, [variants.map(show)]);
    let of_cells =
        |what: &str, show: &dyn Fn(&Cell) -> String| Difference::of(what, cells.iter().map(|pair| pair.map(show)));
    let solver = of_variants("solver", |variant| match &variant.command {
        Some(command) => command.arguments.join(" "),
        None => variant.name.clone(),
    });
    let code = of_variants("code", |variant| variant.code.chars().take(8).collect()).filter(|_| solver.is_none());
    let names: BTreeSet<&String> = cells.iter().flatten().flat_map(|cell| cell.params.values().keys()).collect();
    let is_same_solver = variants[0].name == variants[1].name || variants.iter().all(|it| it.command.is_some());
    let parameters = names.into_iter().filter(|_| is_same_solver).map(|name| {
        let show = |cell: &Cell| cell.params.values().get(name).map_or(UNSET.to_owned(), Params::show);
        of_cells(&format!("parameter {name}"), &show)
    });
    let limits = [
        of_cells("budget", &|cell| cell.budget.to_string()),
        of_cells("target", &|cell| cell.target.map_or(UNSET.to_owned(), |target| target.to_string())),
        of_cells("restart", &|cell| cell.restart.to_string()),
        of_cells("runs", &|cell| cell.runs.to_string()),
    ];
    [solver, code].into_iter().chain(parameters).chain(limits).flatten().collect()
}
