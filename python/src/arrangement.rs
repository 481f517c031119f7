//! The fast overlap test. A call is too short to gain from releasing the GIL.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use packbench::{Placement, Point, bindings};
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::InputError;
use crate::problem::{Problem, known_item};

type Locked<'a> = Mutex<bindings::Arrangement<'a>>;

self_cell::self_cell!(
    struct WithProblem {
        owner: Arc<bindings::Problem>,
        #[not_covariant]
        dependent: Locked,
    }
);

/// A layout in the making, which tests one more item by the verifier's own rules.
///
/// `Arrangement(instance)` is empty. An item is turned by `angle` radians, then moved by `(x, y)`.
#[pyclass(frozen, module = "packbench")]
pub struct Arrangement(WithProblem);

impl Arrangement {
    fn with<T>(&self, work: impl FnOnce(MutexGuard<bindings::Arrangement>) -> T) -> T {
        self.0.with_dependent(|_, locked| work(locked.lock().unwrap_or_else(PoisonError::into_inner)))
    }

    fn placement(&self, item: usize, [x, y, angle]: [f64; 3], mirror: bool) -> PyResult<Placement> {
        if ![x, y, angle].iter().all(|number| number.is_finite()) {
            return Err(InputError::new_err(format!("x, y and angle are {x}, {y} and {angle}; give finite numbers")));
        }
        Ok(Placement::new(known_item(self.0.borrow_owner(), item)?, Point::new(x, y), angle).with_mirror(mirror))
    }
}

#[pymethods]
impl Arrangement {
    #[new]
    fn new(instance: &Bound<PyAny>) -> PyResult<Arrangement> {
        let problem = instance.getattr("_problem").map_err(|_| PyTypeError::new_err("expected an Instance"))?;
        let problem = Arc::clone(&problem.cast::<Problem>()?.get().0);
        Ok(Arrangement(WithProblem::new(problem, |problem| Mutex::new(bindings::Arrangement::new(problem.instance())))))
    }

    /// Whether a copy of the item is left, may lie like this, and keeps clear of the others and of the container.
    #[pyo3(signature = (item, x, y, angle = 0.0, mirror = false))]
    fn fits(&self, item: usize, x: f64, y: f64, angle: f64, mirror: bool) -> PyResult<bool> {
        let placement = self.placement(item, [x, y, angle], mirror)?;
        Ok(self.with(|arrangement| arrangement.fits(&placement)))
    }

    /// The indices of the placements that the item would overlap here, or be nearer to than the gap.
    #[pyo3(signature = (item, x, y, angle = 0.0, mirror = false))]
    fn overlaps(&self, item: usize, x: f64, y: f64, angle: f64, mirror: bool) -> PyResult<Vec<usize>> {
        let placement = self.placement(item, [x, y, angle], mirror)?;
        Ok(self.with(|arrangement| arrangement.overlaps(&placement)))
    }

    /// Places the item, whether or not it fits.
    #[pyo3(signature = (item, x, y, angle = 0.0, mirror = false))]
    fn add(&self, item: usize, x: f64, y: f64, angle: f64, mirror: bool) -> PyResult<()> {
        let placement = self.placement(item, [x, y, angle], mirror)?;
        self.with(|mut arrangement| arrangement.add(placement));
        Ok(())
    }

    /// Takes a placement out and gives it, as `list.pop` does. `add(**placement)` puts it back, at the end.
    #[pyo3(signature = (index = -1), text_signature = "($self, index=-1)")]
    fn pop<'py>(&self, py: Python<'py>, index: isize) -> PyResult<Bound<'py, PyDict>> {
        let removed = self.with(|mut arrangement| {
            let length = arrangement.placements().len();
            let place = if index < 0 { length.checked_add_signed(index) } else { Some(index.unsigned_abs()) };
            place.filter(|&place| place < length).map(|place| arrangement.remove(place))
        });
        as_dict(py, &removed.ok_or_else(|| PyIndexError::new_err(format!("there is no placement {index}")))?)
    }

    /// Takes every placement out.
    fn clear(&self) {
        self.with(|mut arrangement| arrangement.clear());
    }

    /// A copy of the placements, in the order in which they came.
    #[getter]
    fn placements<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let placements = self.with(|arrangement| arrangement.placements().to_vec());
        placements.iter().map(|placement| as_dict(py, placement)).collect()
    }

    fn __len__(&self) -> usize {
        self.with(|arrangement| arrangement.placements().len())
    }
}

fn as_dict<'py>(py: Python<'py>, placement: &Placement) -> PyResult<Bound<'py, PyDict>> {
    let keys = PyDict::new(py);
    keys.set_item("item", placement.item)?;
    for (key, number) in [("x", placement.x), ("y", placement.y), ("angle", placement.angle)] {
        keys.set_item(key, number)?;
    }
    if placement.mirror {
        keys.set_item("mirror", true)?;
    }
    Ok(keys)
}
