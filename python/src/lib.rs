//! `packbench._native`: values cross between Python and Rust here. `packbench/_native.pyi` has the types.

mod arrangement;
mod errors;
mod problem;
mod worker;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use packbench::bindings;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{arrangement::Arrangement, problem::Problem};
    use crate::{errors::raise, worker};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The whole command line, which takes over the signals and may exit. Gives the exit status.
    #[pyfunction]
    fn main(py: Python, launcher: Vec<OsString>, words: Vec<OsString>) -> u8 {
        py.detach(|| bindings::main(launcher, words))
    }

    /// Carries out a command that makes runs. Says whether none failed.
    #[pyfunction]
    fn run(py: Python, words: Vec<OsString>) -> PyResult<bool> {
        worker::search(py, || bindings::command(words))?.map_err(raise)
    }

    /// Carries out a command that makes no runs. Gives what it prints.
    #[pyfunction]
    fn output_of(py: Python, words: Vec<OsString>) -> PyResult<String> {
        let (done, output) = worker::compute(py, || bindings::command(words))?;
        done.map(|_| output).map_err(raise)
    }

    /// The placements in a layout's file, as a JSON list.
    #[pyfunction]
    fn read_placements(py: Python, file: PathBuf) -> PyResult<String> {
        worker::compute(py, move || bindings::read_placements(&file))?.0.map_err(raise)
    }
}
