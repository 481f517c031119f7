//! The solvers that packbench knows by name.

use std::sync::Arc;

use super::Solver;
use crate::model::{Invalid, unknown};

fn built_in() -> Vec<Vec<Box<dyn Solver>>> {
    vec![
        super::xu::solvers(),
        super::bouzid::solvers(),
        super::correia::solvers(),
        super::cassioli::solvers(),
        super::martins::solvers(),
        super::squeeze::solvers(),
    ]
}

/// The kernels of every solver.
#[cfg(feature = "twins")]
pub fn all_kernels() -> Vec<super::kernels::Kernel> {
    [
        super::xu::kernels(),
        super::bouzid::kernels(),
        super::correia::kernels(),
        super::cassioli::kernels(),
        super::martins::kernels(),
        super::squeeze::kernels(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub(crate) struct Registry {
    solvers: Vec<Arc<dyn Solver>>,
    built_in: usize,
}

impl Registry {
    /// The built-in solvers, and those of the program that embeds packbench.
    pub fn new(added: Vec<Box<dyn Solver>>) -> Result<Registry, Invalid> {
        let mut solvers: Vec<Arc<dyn Solver>> = built_in().into_iter().flatten().map(Arc::from).collect();
        // An added solver hides a built-in one of its name, so a later release's new solver breaks no program.
        solvers.retain(|solver| added.iter().all(|other| other.name() != solver.name()));
        let built_in = solvers.len();
        for solver in added {
            if solvers.iter().any(|other| other.name() == solver.name()) {
                return Err(Invalid::new(format!("two solvers are named `{}`", solver.name()), "rename one"));
            }
            solvers.push(solver.into());
        }
        Ok(Registry { solvers, built_in })
    }

    pub fn all(&self) -> &[Arc<dyn Solver>] {
        &self.solvers
    }

    pub fn find(&self, name: &str) -> Result<Arc<dyn Solver>, Invalid> {
        let found = self.solvers.iter().find(|solver| solver.name() == name).cloned();
        found.ok_or_else(|| unknown("solver", name, self.solvers.iter().map(|solver| solver.name())))
    }

    pub fn is_built_in(&self, name: &str) -> bool {
        self.solvers[..self.built_in].iter().any(|solver| solver.name() == name)
    }
}
