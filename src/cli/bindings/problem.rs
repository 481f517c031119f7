//! An instance, and all that the Python module does with one.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::options;
use crate::cli::import_options::ImportOptions;
use crate::cli::outputs::OutputOptions;
use crate::cli::solve::{SearchOptions, describe_outcome, describe_start};
use crate::experiment::run::Status;
use crate::experiment::run::hunt::{Hunter, Start};
use crate::formats::import::Imported;
use crate::formats::{Error, InstanceFile, LayoutFile, explain, instance_to_json, instance_to_toml, parse_layout};
use crate::geometry::{Bounds, Point};
use crate::model::{Instance, Invalid, Layout, Placement};
use crate::report::picture;
use crate::solvers::Registry;
use crate::verify::verify;

/// An instance, with the curves of the drawing that it came from.
pub struct Problem {
    imported: Imported,
    file: PathBuf,
}

/// What came of `solve`.
pub enum Solved {
    /// The JSON that the command prints, for a layout that may be infeasible.
    Layout(String),
    /// Why there is no layout.
    Failed(String),
}

impl Problem {
    /// Reads a file of any format, under the options of `import`.
    pub fn read(file: PathBuf, words: Vec<OsString>) -> Result<Problem, Error> {
        Ok(Problem { imported: options::<ImportOptions>(words)?.read(&file)?, file })
    }

    /// Builds one from JSON with the keys of an instance file. An error names the keys that lead to it.
    pub fn build(json: &str) -> Result<Problem, Error> {
        let document: serde_json::Value =
            serde_json::from_str(json).map_err(|fault| Error::new(fault, "give the keys of an instance file"))?;
        let file: InstanceFile = serde_path_to_error::deserialize(document).map_err(|fault| {
            let invalid = explain(&fault.inner().to_string(), "give what an instance file takes here");
            with_keys(match fault.path().iter().next() {
                Some(_) => invalid.within(fault.path()),
                None => invalid,
            })
        })?;
        let instance = file.build("instance").map_err(with_keys)?;
        instance.check_total_vertices()?;
        Ok(Problem { imported: Imported { instance, warnings: Vec::new(), curves: Vec::new() }, file: PathBuf::new() })
    }

    /// The model.
    pub fn instance(&self) -> &Instance {
        &self.imported.instance
    }

    /// As outside programs get it.
    pub fn to_json(&self) -> String {
        instance_to_json(self.instance())
    }

    /// As `import` writes it.
    pub fn to_toml(&self) -> String {
        instance_to_toml(self.instance())
    }

    /// The least x and y of the container, and the greatest. With no container they are infinite.
    pub fn bounds(&self) -> [f64; 4] {
        let plane = Bounds::of([Point::ORIGIN]).grown(f64::INFINITY);
        let Bounds { min, max } = self.instance().container().map_or(plane, |container| container.wall().bounds());
        [min.x, min.y, max.x, max.y]
    }

    /// Searches under the options of `solve`.
    pub fn solve(&self, words: Vec<OsString>, start: Option<Layout>) -> Result<Solved, Error> {
        let (instance, registry) = (self.instance(), Registry::new(Vec::new())?);
        let search: SearchOptions = options(words)?;
        let solver = search.solver(&registry)?;
        let (params, start) = (search.params(&*solver)?, start.map(|layout| Start::new(instance, layout)).transpose()?);
        let hunt = search.hunt(Hunter::Solver(&*solver), instance, &params, start.as_ref())?;
        hunt.admit(&registry)?;
        start.iter().for_each(|start| describe_start(instance, start));
        let catch = hunt.run(None)?;
        catch.failures.iter().for_each(|failure| eprintln!("warning: {failure}"));
        if !matches!(catch.outcome.status, Status::Ok | Status::Infeasible) {
            return Ok(Solved::Failed(catch.outcome.message));
        }
        describe_outcome(instance, &catch.outcome);
        Ok(Solved::Layout(catch.to_json(instance.name(), solver.name(), start.map(|_| "given in Python"))))
    }

    /// The layout as SVG, with the items at fault in red.
    pub fn picture(&self, layout: &[Placement], solver: &str) -> String {
        picture(self.instance(), layout, solver)
    }

    /// The text of a layout's file.
    pub fn layout_json(
        &self,
        placements: &[Placement],
        solver: &str,
        seed: u64,
        evaluations: u64,
        seconds: f64,
    ) -> String {
        let (instance, value) = (self.instance().name(), verify(self.instance(), placements).ok());
        LayoutFile { instance, solver, seed, value, evaluations, seconds, placements }.to_json()
    }

    /// Writes the layout that has this text, as `solve --out` does.
    pub fn save(&self, path: &Path, json: &str, solver: &str) -> Result<(), Error> {
        let mut word = OsString::from("--out=");
        word.push(path);
        let outputs = options::<OutputOptions>(vec![word])?.claim(&self.file, self.instance().unit())?;
        outputs.write_layout(&self.imported, &parse_layout(json)?.placements, json, solver, true)
    }
}

/// Begins the problem with its place, such as `items[2].polygon`.
fn with_keys(invalid: Invalid) -> Error {
    let step = |key: &String| if key.parse::<usize>().is_ok() { format!("[{key}]") } else { format!(".{key}") };
    match invalid.keys.iter().map(step).collect::<String>().strip_prefix('.') {
        Some(place) => Error::new(format!("{place}: {}", invalid.problem), invalid.remedy),
        None => invalid.into(),
    }
}
