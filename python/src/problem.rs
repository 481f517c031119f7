//! The instance behind `packbench.Instance`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use packbench::bindings::{self, Solved};
use packbench::{Layout, verify};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::errors::{SolverFailed, log, raise};
use crate::worker;

#[pyclass(frozen, module = "packbench._native")]
pub struct Problem(pub Arc<bindings::Problem>);

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python, json: String) -> PyResult<Problem> {
        worker::compute(py, move || bindings::Problem::build(&json))?.0.map(Arc::new).map(Problem).map_err(raise)
    }

    #[staticmethod]
    fn read(py: Python, file: PathBuf, words: Vec<OsString>) -> PyResult<Problem> {
        worker::compute(py, || bindings::Problem::read(file, words))?.0.map(Arc::new).map(Problem).map_err(raise)
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn is_maximized(&self) -> bool {
        self.0.instance().objective().is_maximized()
    }

    fn pieces(&self) -> Vec<usize> {
        self.0.instance().pieces()
    }

    fn bounds(&self) -> (f64, f64, f64, f64) {
        self.0.bounds().into()
    }

    fn angles(&self, item: usize) -> PyResult<Option<Vec<f64>>> {
        let degrees = self.0.instance().poses(known_item(&self.0, item)?).degrees();
        Ok(degrees.map(|degrees| degrees.iter().map(|angle| angle.to_radians()).collect()))
    }

    fn solve(&self, py: Python, words: Vec<OsString>, start: Option<&str>) -> PyResult<String> {
        let (problem, start) = (Arc::clone(&self.0), start.map(|placements| parse(py, placements)).transpose()?);
        match worker::search(py, move || problem.solve(words, start))?.map_err(raise)? {
            Solved::Layout(json) => Ok(json),
            Solved::Failed(message) => Err(SolverFailed::new_err(message)),
        }
    }

    /// The value, or the faults.
    fn verify(&self, py: Python, placements: &str) -> PyResult<(Option<f64>, Vec<String>)> {
        let layout = parse(py, placements)?;
        Ok(match py.detach(|| verify(self.0.instance(), &layout)) {
            Ok(value) => (Some(value), Vec::new()),
            Err(faults) => (None, faults.iter().map(ToString::to_string).collect()),
        })
    }

    fn picture(&self, py: Python, placements: &str, solver: &str) -> PyResult<String> {
        let layout = parse(py, placements)?;
        Ok(py.detach(|| self.0.picture(&layout, solver)))
    }

    fn layout_json(
        &self,
        py: Python,
        placements: &str,
        solver: &str,
        seed: u64,
        evaluations: u64,
        seconds: f64,
    ) -> PyResult<String> {
        let layout = parse(py, placements)?;
        Ok(py.detach(|| self.0.layout_json(&layout, solver, seed, evaluations, seconds)))
    }

    fn save(&self, py: Python, path: PathBuf, json: String, solver: String) -> PyResult<()> {
        let problem = Arc::clone(&self.0);
        worker::compute(py, move || problem.save(&path, &json, &solver))?.0.map_err(raise)
    }
}

pub fn known_item(problem: &bindings::Problem, item: usize) -> PyResult<usize> {
    let count = problem.instance().items().len();
    if item < count {
        return Ok(item);
    }
    Err(PyIndexError::new_err(format!("there is no item {item}: they count from 0 to {}", count - 1)))
}

fn parse(py: Python, placements: &str) -> PyResult<Layout> {
    let (layout, warning) = py.detach(|| bindings::parse_placements(placements)).map_err(raise)?;
    warning.map_or(Ok(()), |warning| log(py, &format!("warning: {warning}")))?;
    Ok(layout)
}
