//! The solvers that packbench knows by name.

use std::sync::Arc;

use super::Solver;
use crate::model::{Invalid, unknown};

/// The solvers of a folder, with the hash that `build.rs` made of all that decides their runs.
macro_rules! folder {
    ($name:ident) => {
        (super::$name::solvers(), env!(concat!("PACKBENCH_CODE_OF_", stringify!($name))))
    };
}

fn built_in() -> Vec<(Vec<Box<dyn Solver>>, &'static str)> {
    vec![folder!(xu), folder!(bouzid), folder!(correia), folder!(cassioli), folder!(martins), folder!(squeeze)]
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
    /// The hash of each built-in solver's code. Those come first.
    codes: Vec<&'static str>,
}

impl Registry {
    /// The built-in solvers, and those of the program that embeds packbench.
    pub fn new(added: Vec<Box<dyn Solver>>) -> Result<Registry, Invalid> {
        let (mut solvers, codes): (Vec<Arc<dyn Solver>>, Vec<_>) = built_in()
            .into_iter()
            .flat_map(|(solvers, code)| solvers.into_iter().map(move |solver| (Arc::<dyn Solver>::from(solver), code)))
            // An added solver hides a built-in one of its name, so a later release's new solver breaks no program.
            .filter(|(solver, _)| added.iter().all(|other| other.name() != solver.name()))
            .unzip();
        for solver in added {
            if solvers.iter().any(|other| other.name() == solver.name()) {
                return Err(Invalid::new(format!("two solvers are named `{}`", solver.name()), "rename one"));
            }
            solvers.push(solver.into());
        }
        Ok(Registry { solvers, codes })
    }

    pub fn all(&self) -> &[Arc<dyn Solver>] {
        &self.solvers
    }

    pub fn find(&self, name: &str) -> Result<Arc<dyn Solver>, Invalid> {
        let found = self.solvers.iter().find(|solver| solver.name() == name).cloned();
        found.ok_or_else(|| unknown("solver", name, self.solvers.iter().map(|solver| solver.name())))
    }

    /// The hash of the solver's code, if it is built in.
    pub fn code_of(&self, name: &str) -> Option<&'static str> {
        self.solvers.iter().zip(&self.codes).find(|(solver, _)| solver.name() == name).map(|(_, code)| *code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_solvers_of_one_folder_share_a_hash_and_those_of_two_do_not() {
        let registry = Registry::new(Vec::new()).unwrap();
        assert_eq!(registry.code_of("xu-sa"), registry.code_of("xu-pso"));
        let codes = ["xu-sa", "pack", "minosa", "mbh", "nfp-sa", "squeeze"].map(|name| registry.code_of(name).unwrap());
        assert_eq!(std::collections::BTreeSet::from(codes).len(), codes.len());
    }
}
