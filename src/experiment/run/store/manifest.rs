//! `manifest.json`: the format version, the plan, and what made the results.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::experiment::plan::{MAX_RUNS, Plan};
use crate::formats::{Error, FileKind, paths, read_bytes, write_atomically};

pub(super) const FILE: &str = "manifest.json";
/// Raise this only with a migration, and a new fixture beside the old ones in `tests/fixtures`.
const FORMAT: u64 = 1;

#[derive(Serialize)]
struct Manifest<'a> {
    format: u64,
    packbench: &'a str,
    code: &'a str,
    compiler: &'a str,
    cpu: String,
    experiment: &'a Plan,
}

#[derive(Deserialize)]
struct Versions {
    format: u64,
    packbench: String,
}

/// The program and machine that last wrote the manifest.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Build {
    pub packbench: String,
    pub compiler: String,
    pub cpu: String,
}

#[derive(Deserialize)]
struct Stored {
    experiment: Plan,
}

pub(super) fn write(folder: &Path, experiment: &Plan) -> Result<(), Error> {
    let (packbench, code, compiler) =
        (env!("CARGO_PKG_VERSION"), env!("PACKBENCH_CODE_HASH"), env!("PACKBENCH_COMPILER"));
    let (path, experiment) = (folder.join(FILE), &portable(experiment, folder));
    let text =
        serde_json::to_string_pretty(&Manifest { format: FORMAT, packbench, code, compiler, cpu: cpu(), experiment });
    write_atomically(
        &path,
        text.map_err(|fault| Error::new(fault, "use paths that are valid Unicode").in_file(&path))? + "\n",
    )
}

/// A stored plan names the folders of its commands from the results folder, so that the two can move together.
fn portable<'a>(plan: &'a Plan, results: &Path) -> Cow<'a, Plan> {
    let mut plan = Cow::Borrowed(plan);
    if plan.has_commands() {
        for command in plan.to_mut().solvers.iter_mut().flat_map(|solver| &mut solver.command) {
            command.folder = paths::way(results, &command.folder).unwrap_or_else(|| command.folder.clone());
        }
    }
    plan
}

/// A command starts where the experiment file is. If the results moved alone, that is sought from the current folder.
fn place_commands(plan: &mut Plan, results: &Path) {
    let file = Path::new(&plan.file);
    let has_file = |folder: &PathBuf| file.file_name().is_some_and(|name| folder.join(name).is_file());
    for command in plan.solvers.iter_mut().flat_map(|solver| &mut solver.command) {
        let (stored, named) = (results.join(&command.folder), Path::new(".").join(file.with_file_name("")));
        let folder = if !has_file(&stored) && has_file(&named) { named } else { stored };
        command.folder = std::path::absolute(&folder).unwrap_or(folder);
    }
}

/// Byte for byte, so that it still says what made the runs.
pub(super) fn copy(from: &Path, to: &Path) -> Result<(), Error> {
    write_atomically(&to.join(FILE), read_bytes(&from.join(FILE))?)
}

pub(super) fn is_same(folder: &Path, other: &Path) -> bool {
    fs::read(folder.join(FILE)).ok() == fs::read(other.join(FILE)).ok()
}

/// Whether the folder is one that this release can open.
pub(super) fn check(folder: &Path) -> Result<(), Error> {
    let Versions { format, packbench } = parse(folder)?;
    if format > FORMAT {
        let problem =
            format!("packbench {packbench} wrote these results in format {format}, and this one reads up to {FORMAT}");
        return Err(Error::new(problem, "upgrade packbench").in_file(folder));
    }
    Ok(())
}

pub(super) fn read(folder: &Path) -> Result<Plan, Error> {
    let mut plan = parse::<Stored>(folder)?.experiment;
    let is_sound =
        plan.cells.iter().all(|cell| cell.instance < plan.instances.len() && cell.solver < plan.solvers.len())
            && plan.cells.is_sorted_by(|a, b| (a.instance, a.solver) < (b.instance, b.solver))
            && plan.cells.iter().fold(0_u64, |sum, cell| sum.saturating_add(cell.runs)) <= MAX_RUNS
            && plan.solvers.iter().flat_map(|solver| &solver.command).all(|command| !command.arguments.is_empty());
    if !is_sound {
        return Err(Error::new("the manifest has been altered", "run the experiment again; it reuses the stored runs")
            .in_file(&folder.join(FILE)));
    }
    place_commands(&mut plan, folder);
    Ok(plan)
}

pub(super) fn parse<T: DeserializeOwned>(folder: &Path) -> Result<T, Error> {
    let path = folder.join(FILE);
    let remedy = "name a folder that `packbench run` wrote, or for a new run an empty one";
    let bytes = fs::read(&path).map_err(|cause| {
        let error = Error::new(format!("this is no results folder: cannot read {FILE}: {cause}"), remedy);
        FileKind::Results.explain(folder, error.in_file(folder))
    })?;
    serde_json::from_slice(&bytes)
        .map_err(|fault| Error::new(format!("this is no sound packbench manifest: {fault}"), remedy).in_file(&path))
}

fn cpu() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':')).map(|(_, model)| model.trim());
    format!("{} ({})", model.unwrap_or("unknown model"), std::env::consts::ARCH)
}
