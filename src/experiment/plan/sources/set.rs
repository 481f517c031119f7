//! The `[[sets]]` tables: OR-Library files, each by radii, rotations and objectives.

use std::path::Path;

use serde::Deserialize;

use super::{Entry, Site};
use crate::experiment::plan::outside::OutsideFile;
use crate::experiment::plan::patterns::OneOrMany;
use crate::formats::Error;
use crate::formats::or_library::{FRACTIONS, RectangleSet};
use crate::model::{Invalid, Objective, Rotation, unknown};
use crate::solvers::external::fill;

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(in crate::experiment::plan) struct SetSpec {
    /// Paths from the experiment file.
    file: OneOrMany,
    /// Names of outside files.
    data: OneOrMany,
    name: String,
    #[cfg_attr(test, schemars(extend("items" = {"enum": FRACTIONS})))]
    fractions: Vec<String>,
    rotations: Vec<Rotation>,
    objectives: Vec<Objective>,
}

impl Default for SetSpec {
    fn default() -> SetSpec {
        SetSpec {
            file: OneOrMany::default(),
            data: OneOrMany::default(),
            name: "{set}-{fraction}-{rotation}-{objective}".to_owned(),
            fractions: FRACTIONS.map(str::to_owned).to_vec(),
            rotations: vec![Rotation::None],
            objectives: vec![Objective::MaxArea],
        }
    }
}

impl SetSpec {
    pub(super) fn entries<'a>(&'a self, site: Site<'a>) -> Result<Vec<Entry<'a>>, Error> {
        let mut entries = Vec::new();
        for path in &self.file.0 {
            entries.extend(self.cases(path, None, site)?);
        }
        for name in &self.data.0 {
            let outside = site.loader.outside(name).map_err(|invalid| site.error(invalid.within("data")))?;
            entries.extend(self.cases(name, Some(outside), site)?);
        }
        if entries.is_empty() {
            return Err(
                site.error(Invalid::new("the set has no cases", "give `file` or `data`, and leave no list empty"))
            );
        }
        Ok(entries)
    }

    fn cases<'a>(
        &'a self,
        path: &'a str,
        outside: Option<&'a OutsideFile>,
        site: Site<'a>,
    ) -> Result<Vec<Entry<'a>>, Error> {
        let mut entries = Vec::new();
        let variations = self
            .objectives
            .iter()
            .flat_map(|&objective| self.rotations.iter().map(move |&rotation| (objective, rotation)));
        for ((objective, rotation), fraction) in
            variations.flat_map(|variation| self.fractions.iter().map(move |fraction| (variation, fraction)))
        {
            let radius = FRACTIONS.iter().position(|known| known == fraction);
            let radius =
                radius.ok_or_else(|| site.error(unknown("fraction", fraction, FRACTIONS).within("fractions")))?;
            let name = fill(&self.name, |key| match key {
                "set" => Path::new(path).file_stem().map(|stem| stem.to_string_lossy().into_owned()),
                "fraction" => Some(fraction.clone()),
                "rotation" => Some(rotation.name().to_owned()),
                "objective" => Some(objective.name().to_owned()),
                _ => None,
            });
            let own_name = name.clone();
            let load = move || {
                let path = outside.map_or_else(|| site.loader.file(path), |file| site.loader.fetch(file))?;
                RectangleSet::read(&path)?
                    .instance(&own_name, radius, rotation, objective)
                    .map_err(|invalid| site.error(invalid))
            };
            entries.push(Entry { name, generated_items: 0, load: Box::new(load) });
        }
        Ok(entries)
    }
}
