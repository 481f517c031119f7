//! What `packbench compare` prints and writes.

mod json;
mod sentences;
mod tables;

use std::path::Path;

use serde::Serialize;

use super::charts::{Cast, Format};
use super::converter::{Converter, Copies};
use super::outputs::closing;
use super::{charts, page, printable, table};
use crate::experiment::judge::change::{Change, Difference, Meeting, Verdict, Yardstick};
use crate::experiment::run::Build;
use crate::formats::{Error, write_atomically};

/// Where one side's results came from.
#[derive(Serialize)]
pub(crate) struct Source {
    pub folder: String,
    #[serde(flatten)]
    pub build: Build,
}

pub(crate) struct ChangeReport<'a> {
    change: &'a Change<'a>,
    /// The old and the new.
    sources: [Source; 2],
    /// Those that bear on every solver.
    differences: Vec<Difference>,
    /// For each solver, and each of its instances alone.
    verdicts: Vec<Vec<Option<Verdict>>>,
}

impl<'a> ChangeReport<'a> {
    pub fn of(change: &'a Change<'a>, sources: [Source; 2]) -> ChangeReport<'a> {
        let of_builds = |what: &str, show: fn(&Build) -> &String| {
            Difference::of(what, [sources.each_ref().map(|source| show(&source.build).clone())])
        };
        let differences = [
            of_builds("packbench", |build| &build.packbench),
            of_builds("compiler", |build| &build.compiler),
            of_builds("processor", |build| &build.cpu),
            Difference::of("seed", [[change.old, change.new].map(|results| results.plan.seed.to_string())]),
        ];
        let differences = differences.into_iter().flatten().collect();
        let verdicts = change.solvers.iter().map(|solver| Meeting::verdicts(&solver.meetings, change.settings));
        ChangeReport { change, sources, differences, verdicts: verdicts.collect() }
    }

    pub fn text(&self) -> String {
        table::each(&self.main_tables(), |table| table::terminal(table, false)) + &closing(&self.conclusions())
    }

    /// What a reader of the verdicts alone would miss.
    pub fn caveats(&self) -> Vec<String> {
        self.gaps().iter().map(|sentence| printable(sentence)).collect()
    }

    pub fn write(&self, folder: &Path, copies: Copies, format: Format) -> Result<(), Error> {
        let converter = Converter::new(copies)?;
        let tables: Vec<_> = self.main_tables().into_iter().chain(self.by_instance()).collect();
        let drawn =
            [Yardstick::Value, Yardstick::Time].map(|yardstick| charts::of_change(self.change, yardstick, format));
        let drawn: Vec<_> = drawn.into_iter().flatten().collect();
        let sections = [
            page::conclusions(&self.conclusions()),
            ("Tables", page::tables(&tables, 30)),
            ("Charts", page::charts(&drawn)),
        ];
        let title = format!("{} against {}", self.sources[1].folder, self.sources[0].folder);
        let mut write = |name: &str, contents: &[u8]| write_atomically(&folder.join(name), contents);
        write("compare.json", self.json().as_bytes())?;
        write("report.html", page::page(&title, "", &Cast::default(), &sections).as_bytes())?;
        write("table.md", table::each(&tables, table::markdown).as_bytes())?;
        write("table.tex", table::latex("compare", &tables).as_bytes())?;
        drawn.iter().try_for_each(|chart| converter.write(&format!("charts/{}", chart.name[0]), &chart.svg, &mut write))
    }
}
