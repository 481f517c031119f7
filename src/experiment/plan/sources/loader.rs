//! Finds the files that an experiment names, and notes their hashes.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::experiment::plan::outside::{OutsideFile, bundled, sha256};
use crate::formats::{Error, TomlSource, read_bytes};
use crate::model::{Invalid, unknown};

pub(in crate::experiment::plan) struct Loader<'a> {
    pub source: &'a TomlSource,
    outside: Vec<OutsideFile>,
    outside_used: RefCell<BTreeMap<String, OutsideFile>>,
    inputs: RefCell<BTreeMap<String, String>>,
    matched: RefCell<BTreeSet<PathBuf>>,
}

impl<'a> Loader<'a> {
    pub fn new(source: &'a TomlSource, declared: &[OutsideFile]) -> Result<Loader<'a>, Error> {
        for (index, file) in declared.iter().enumerate() {
            file.check().map_err(|invalid| source.locate(invalid.within(index).within("outside")))?;
        }
        let (outside_used, inputs, matched) = Default::default();
        let loader = Loader {
            source,
            outside: declared.iter().cloned().chain(bundled()).collect(),
            outside_used,
            inputs,
            matched,
        };
        loader.note(&source.path)?;
        Ok(loader)
    }

    /// A file beside the experiment.
    pub fn file(&self, relative: &str) -> Result<PathBuf, Error> {
        let path = self.source.resolve(relative);
        self.note(&path).map(|()| path)
    }

    pub(super) fn note(&self, path: &Path) -> Result<(), Error> {
        let relative = path.strip_prefix(self.source.resolve("")).unwrap_or(path).to_string_lossy().into_owned();
        self.inputs.borrow_mut().insert(relative, sha256(&read_bytes(path)?));
        Ok(())
    }

    /// Whether no earlier pattern matched this file.
    pub(super) fn is_new(&self, path: &Path) -> bool {
        self.matched.borrow_mut().insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }

    /// Checks the name of an outside file, without fetching it.
    pub fn outside(&self, name: &str) -> Result<&OutsideFile, Invalid> {
        let file = self.outside.iter().find(|file| file.name == name);
        let file = file.ok_or_else(|| unknown("outside file", name, self.outside.iter().map(|file| &file.name)))?;
        self.outside_used.borrow_mut().insert(file.name.clone(), file.clone());
        Ok(file)
    }

    /// An outside file, which is fetched if need be.
    pub fn fetch(&self, file: &OutsideFile) -> Result<PathBuf, Error> {
        self.inputs.borrow_mut().insert(file.name.clone(), file.sha256.clone());
        file.locate()
    }

    pub fn outside_used(&self) -> Vec<OutsideFile> {
        self.outside_used.borrow().values().cloned().collect()
    }

    pub fn inputs(&self) -> BTreeMap<String, String> {
        self.inputs.borrow().clone()
    }
}
