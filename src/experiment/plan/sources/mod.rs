//! Where an experiment's instances come from.

mod files;
mod generated;
mod import;
mod loader;
mod ranges;
mod set;

use std::collections::BTreeSet;

pub(super) use generated::GeneratedSpec;
pub(super) use import::ImportSpec;
pub(super) use loader::Loader;
pub(super) use set::SetSpec;

use super::patterns::OneOrMany;
use crate::formats::Error;
use crate::model::{Instance, Invalid};

/// The most items that the generators may make for one experiment. The manifest stores them all.
const MAX_GENERATED_ITEMS: u64 = 1_000_000;

/// An instance's name, and how to get it. One that the command line leaves out is never downloaded.
pub(super) struct Entry<'a> {
    pub name: String,
    /// How many items a generator will make for it. A file's size bounds those of any other source.
    generated_items: u64,
    load: Box<dyn FnOnce() -> Result<Instance, Error> + 'a>,
}

impl Entry<'_> {
    fn ready(instance: Instance) -> Self {
        Entry { name: instance.name().to_owned(), generated_items: 0, load: Box::new(|| Ok(instance)) }
    }
}

/// The place of one source in the experiment file.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub loader: &'a Loader<'a>,
    key: &'static str,
    index: usize,
}

impl Site<'_> {
    pub fn error(&self, invalid: Invalid) -> Error {
        self.loader.source.locate(invalid.within(self.index).within(self.key))
    }
}

/// The keys of an experiment file that give instances.
pub(super) struct Sources<'a> {
    pub instances: &'a OneOrMany,
    pub sets: &'a [SetSpec],
    pub imports: &'a [ImportSpec],
    pub generated: &'a [GeneratedSpec],
}

pub(super) fn entries<'a>(sources: Sources<'a>, loader: &'a Loader<'a>) -> Result<Vec<Entry<'a>>, Error> {
    let (mut all, mut names) = (Vec::new(), BTreeSet::new());
    let mut take = |key, index, source: &dyn Fn(Site<'a>) -> Result<Vec<Entry<'a>>, Error>| {
        let site = Site { loader, key, index };
        for entry in source(site)? {
            if !names.insert(entry.name.clone()) {
                return Err(site.error(Invalid::new(
                    format!("two instances are named `{}`", entry.name),
                    "give each its own `name`",
                )));
            }
            all.push(entry);
        }
        Ok(())
    };
    sources
        .instances
        .0
        .iter()
        .enumerate()
        .try_for_each(|(index, pattern)| take("instances", index, &|site| files::entries(pattern, site)))?;
    sources.sets.iter().enumerate().try_for_each(|(index, set)| take("sets", index, &|site| set.entries(site)))?;
    sources
        .imports
        .iter()
        .enumerate()
        .try_for_each(|(index, import)| take("imports", index, &|site| import.entries(site)))?;
    sources
        .generated
        .iter()
        .enumerate()
        .try_for_each(|(index, family)| take("generated", index, &|site| family.entries(site)))?;
    if all.is_empty() {
        return Err(loader.source.locate(
            Invalid::new("there are no instances", "add instances = [\"a.toml\"] above the first [table]")
                .within("instances"),
        ));
    }
    Ok(all)
}

/// Makes or reads the instances, unless they would be too large together.
pub(super) fn load(entries: Vec<Entry>, loader: &Loader) -> Result<Vec<Instance>, Error> {
    let total: u64 = entries.iter().map(|entry| entry.generated_items).sum();
    if total > MAX_GENERATED_ITEMS {
        let problem = format!("the generators would make {total} items in all, and the limit is {MAX_GENERATED_ITEMS}");
        let remedy = "make the grids smaller, split the experiment, or choose instances with --instance";
        return Err(loader.source.locate(Invalid::new(problem, remedy).within(0).within("generated")));
    }
    entries.into_iter().map(|entry| (entry.load)()).collect()
}
