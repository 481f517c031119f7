//! The `[[imports]]` tables: instances in other programs' formats.

use std::path::Path;

use serde::Deserialize;

use super::{Entry, Site};
use crate::experiment::plan::outside::OutsideFile;
use crate::experiment::plan::patterns::OneOrMany;
use crate::formats::import::{Options, Smallest, TableOptions, import, stem};
use crate::formats::table::DecimalMark;
use crate::formats::{CountValue, Error, RotationValue, drawing};
use crate::model::{Invalid, Objective, Unit};

/// The files, and the options of `packbench import`.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(transform = crate::formats::schema::key_alias("kerf", "gap")))]
#[serde(default, deny_unknown_fields)]
pub(in crate::experiment::plan) struct ImportSpec {
    /// Paths from the experiment file.
    file: OneOrMany,
    /// Names of outside files.
    data: OneOrMany,
    /// `{stem}` stands for each file's stem.
    name: Option<String>,
    objective: Option<Objective>,
    rotation: Option<RotationValue>,
    mirror: bool,
    #[serde(alias = "kerf")]
    #[cfg_attr(test, schemars(range(min = 0)))]
    gap: Option<f64>,
    #[cfg_attr(test, schemars(range(min = 0)))]
    margin: Option<f64>,
    copies: Option<CountValue>,
    #[cfg_attr(test, schemars(length(equal = 2), transform = crate::formats::schema::positive))]
    rectangle: Option<Vec<f64>>,
    #[cfg_attr(test, schemars(transform = crate::formats::schema::positive))]
    circle: Option<f64>,
    #[cfg_attr(test, schemars(transform = crate::formats::schema::positive))]
    strip: Option<f64>,
    smallest: Option<Smallest>,
    #[cfg_attr(test, schemars(transform = crate::formats::schema::positive))]
    length: Option<f64>,
    #[cfg_attr(test, schemars(extend("exclusiveMinimum" = -1)))]
    spare: Option<f64>,
    #[cfg_attr(test, schemars(range(min = 1)))]
    board: Option<usize>,
    #[cfg_attr(test, schemars(extend("enum" = crate::formats::or_library::FRACTIONS)))]
    fraction: Option<String>,
    names: bool,
    lossy: bool,
    sheet: Option<String>,
    #[serde(rename = "where")]
    conditions: OneOrMany,
    ignore_column: OneOrMany,
    decimal: Option<DecimalMark>,
    unit: Option<Unit>,
    drawn_in: Option<Unit>,
    container: Option<String>,
    layer: OneOrMany,
    tolerance: Option<f64>,
    join: Option<f64>,
}

impl ImportSpec {
    pub(super) fn entries<'a>(&'a self, site: Site<'a>) -> Result<Vec<Entry<'a>>, Error> {
        let options = self.options().map_err(|invalid| site.error(invalid))?;
        let mut entries: Vec<_> = self.file.0.iter().map(|path| entry(path, None, &options, site)).collect();
        for name in &self.data.0 {
            let outside = site.loader.outside(name).map_err(|invalid| site.error(invalid.within("data")))?;
            entries.push(entry(name, Some(outside), &options, site));
        }
        if entries.is_empty() {
            return Err(site.error(Invalid::new("the import names no file", "give `file` or `data`")));
        }
        Ok(entries)
    }

    fn options(&self) -> Result<Options, Invalid> {
        let rectangle = self.rectangle.as_deref().map(<[f64; 2]>::try_from).transpose().map_err(|_| {
            Invalid::new("a rectangle needs two numbers", "give [width, height]; decimals take a point")
                .within("rectangle")
        })?;
        Ok(Options {
            name: self.name.clone(),
            objective: self.objective,
            rotation: self.rotation.clone().map(RotationValue::build).transpose()?,
            mirror: self.mirror,
            gap: self.gap,
            margin: self.margin,
            copies: self.copies.as_ref().map(|copies| copies.0),
            rectangle,
            circle: self.circle,
            strip: self.strip,
            smallest: self.smallest,
            length: self.length,
            spare: self.spare,
            board: self.board,
            fraction: self.fraction.clone(),
            names: self.names,
            lossy: self.lossy,
            unit: self.unit,
            drawing: drawing::Options {
                drawn_in: self.drawn_in,
                tolerance: self.tolerance,
                join: self.join,
                container: self.container.clone(),
                layers: self.layer.0.clone(),
            },
            table: TableOptions {
                sheet: self.sheet.clone(),
                conditions: self.conditions.0.clone(),
                ignored_columns: self.ignore_column.0.clone(),
                decimal_mark: self.decimal,
            },
        })
    }
}

fn entry<'a>(path: &'a str, outside: Option<&'a OutsideFile>, options: &Options, site: Site<'a>) -> Entry<'a> {
    let name = options.name.as_deref().unwrap_or("{stem}").replace("{stem}", &stem(Path::new(path)));
    let options = Options { name: Some(name.clone()), ..options.clone() };
    let load = move || {
        let path = outside.map_or_else(|| site.loader.file(path), |file| site.loader.fetch(file))?;
        let imported = import(&path, &options)?;
        for warning in imported.warnings {
            eprintln!("warning: {}: {warning}", path.display());
        }
        Ok(imported.instance)
    };
    Entry { name, generated_items: 0, load: Box::new(load) }
}
