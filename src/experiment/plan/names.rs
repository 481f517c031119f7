//! The names that an experiment file may use.

use super::patterns::Patterns;
use super::published::Published;
use crate::model::Invalid;

/// All that the file's tables, charts and claims may name, whatever the command line selects.
pub(crate) struct Names<'a> {
    pub instances: &'a [String],
    /// Ours, then those that are only published.
    pub solvers: &'a [String],
    pub published: &'a Published,
}

impl Names<'_> {
    /// Checks a table's `instances` and `solvers` keys.
    pub fn check(&self, instances: &Patterns, solvers: &Patterns) -> Result<(), Invalid> {
        instances.check("instance", self.instances).map_err(|invalid| invalid.within("instances"))?;
        solvers.check("solver label", self.solvers).map_err(|invalid| invalid.within("solvers"))
    }
}
