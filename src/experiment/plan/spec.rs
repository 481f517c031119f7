//! An experiment file, as it is written.

use serde::Deserialize;

use super::charts::ChartSpec;
use super::choices::ChoiceSpec;
use super::claims::Claim;
use super::outside::OutsideFile;
use super::patterns::OneOrMany;
use super::published::PublishedSpec;
use super::sources::{GeneratedSpec, ImportSpec, SetSpec, Sources};
use super::statistics::Statistics;
use super::tables::TableSpec;
use super::targets::Targets;
use super::tuning::TuningSpec;
use super::variants::SolverSpec;
use crate::search::Budget;

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(extend("required" = ["solvers"])))]
#[serde(default, deny_unknown_fields)]
pub(super) struct Spec {
    pub title: Option<String>,
    pub description: String,
    /// Of each solver on each instance.
    #[cfg_attr(test, schemars(range(min = 1, max = super::MAX_RUNS)))]
    pub runs: Option<u64>,
    pub seed: Option<u64>,
    /// Paths or globs, from the experiment file.
    pub instances: OneOrMany,
    pub sets: Vec<SetSpec>,
    pub generated: Vec<GeneratedSpec>,
    pub imports: Vec<ImportSpec>,
    pub outside: Vec<OutsideFile>,
    pub budget: Budget,
    pub targets: Targets,
    #[cfg_attr(test, schemars(length(min = 1)))]
    pub solvers: Vec<SolverSpec>,
    pub tuning: TuningSpec,
    pub choices: Vec<ChoiceSpec>,
    pub published: Vec<PublishedSpec>,
    pub statistics: Statistics,
    pub claims: Vec<Claim>,
    pub tables: Vec<TableSpec>,
    pub charts: Vec<ChartSpec>,
}

impl Spec {
    pub fn sources(&self) -> Sources<'_> {
        Sources { instances: &self.instances, sets: &self.sets, imports: &self.imports, generated: &self.generated }
    }
}

#[test]
fn the_committed_schema_is_that_of_the_types() {
    crate::formats::schema::assert_committed::<Spec>("experiment");
}
