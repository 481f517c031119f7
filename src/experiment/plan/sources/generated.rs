//! The `[[generated]]` tables.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::{Entry, Site, ranges};
use crate::experiment::plan::generators::family;
use crate::experiment::plan::grid::{self, Values};
use crate::formats::Error;
use crate::model::Invalid;
use crate::search::Params;

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(in crate::experiment::plan) struct GeneratedSpec {
    generator: String,
    name: Option<String>,
    #[serde(default)]
    params: Values,
    #[serde(default)]
    #[cfg_attr(test, schemars(extend("additionalProperties" = ranges::schema())))]
    grid: Map<String, Value>,
}

impl GeneratedSpec {
    pub(super) fn entries<'a>(&'a self, site: Site<'a>) -> Result<Vec<Entry<'a>>, Error> {
        let family = family(&self.generator).map_err(|invalid| site.error(invalid.within("generator")))?;
        let fault = move |invalid: Invalid| site.error(grid::place(invalid, &self.grid));
        let entry = |(name, values): (String, Values)| {
            let params = Params::resolve(&family.parameters(), &values).map_err(fault)?;
            Ok(Entry {
                name: name.clone(),
                generated_items: family.items(&params),
                load: Box::new(move || Ok(family.generate(&name, &values).map_err(fault)?.instance)),
            })
        };
        let template = self.name.as_ref().unwrap_or(&self.generator);
        let combinations =
            ranges::spelled_out(&self.grid).and_then(|lists| grid::expand(template, &self.params, &lists));
        combinations.map_err(|invalid| site.error(invalid))?.into_iter().map(entry).collect()
    }
}
