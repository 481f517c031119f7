//! packbench's errors as Python's exceptions, and its remarks as records of Python's log.

use packbench::{Error, bindings};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(packbench._errors, InputError);
import_exception!(packbench._errors, MissingFile);
import_exception!(packbench._errors, SolverFailed);

pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    if bindings::is_missing_file(&error) { MissingFile::new_err(message) } else { InputError::new_err(message) }
}

/// Logs a line that the command would write to standard error.
pub fn log(py: Python, remark: &str) -> PyResult<()> {
    let (level, text) = remark.strip_prefix("warning: ").map_or(("info", remark), |text| ("warning", text));
    py.import("logging")?.call_method1("getLogger", ("packbench",))?.call_method1(level, (text.trim_end(),)).map(drop)
}
