//! The files that `solve` writes.

use std::path::{Path, PathBuf};

use crate::experiment::run::hunt::Catch;
use crate::formats::drawing::export::{self, DXF, Plan, is_true_size_svg};
use crate::formats::import::Imported;
use crate::formats::{Error, LayoutFile, OutputFile, OutputKind};
use crate::geometry::Point;
use crate::model::{Objective, Placement, Unit};
use crate::report::{PICTURE, picture};
use crate::verify::{centre_of_mass, verify};

/// Either of our two kinds of SVG may replace the other.
const SVG: OutputKind = OutputKind { is_ours: |text| (PICTURE.is_ours)(text) || is_true_size_svg(text), ..PICTURE };

#[derive(clap::Args)]
pub(super) struct OutputOptions {
    /// Also write the layout to a .json, .dxf or .svg file, and keep that up to date during the search; may be
    /// repeated. An SVG is at true size if the instance has a unit, and otherwise a picture
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// Draw a picture of the layout in this .svg file, whether or not the instance has a unit
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Format {
    Json,
    Picture,
    TrueSizeSvg(Unit),
    Dxf,
}

/// Places that have been checked, each with what goes there.
pub(super) struct Outputs(Vec<(PathBuf, OutputFile, Format)>);

impl OutputOptions {
    /// Call it before the search, so that a refusal wastes none.
    pub fn claim(&self, input: &Path, unit: Option<Unit>) -> Result<Outputs, Error> {
        let ending = |path: &Path| path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut wanted = Vec::new();
        for path in &self.out {
            let format = match ending(path).as_str() {
                "json" => Format::Json,
                "svg" => unit.map_or(Format::Picture, Format::TrueSizeSvg),
                "dxf" => Format::Dxf,
                _ => {
                    let remedy = "end the name in .json, .svg or .dxf";
                    return Err(Error::new("--out writes only JSON, SVG and DXF", remedy).in_file(path));
                }
            };
            wanted.push((path, format));
        }
        if let Some(path) = &self.picture {
            if ending(path) != "svg" {
                return Err(Error::new("--picture writes only SVG", "end the name in .svg").in_file(path));
            } else if self.out.contains(path) {
                return Err(Error::new("--out and --picture name the same file", "give two names").in_file(path));
            }
            wanted.push((path, Format::Picture));
        }
        let claim = |(path, format): (&PathBuf, Format)| {
            let kind = match format {
                Format::Json => LayoutFile::KIND,
                Format::Picture | Format::TrueSizeSvg(_) => SVG,
                Format::Dxf => DXF,
            };
            let file = OutputFile::claim(path, kind)?;
            // An earlier output may be the input, and the new layout may lack some of its parts.
            if path.canonicalize().is_ok_and(|path| input.canonicalize().is_ok_and(|input| input == path)) {
                return Err(
                    Error::new("the file is the one being solved, so it is kept", "give another name").in_file(path)
                );
            }
            Ok((path.clone(), file, format))
        };
        wanted.into_iter().map(claim).collect::<Result<_, _>>().map(Outputs)
    }
}

impl Outputs {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Every place is tried, so that one which fails does not lose the layout.
    pub fn write(&self, imported: &Imported, catch: &Catch, json: &str, solver: &str) -> Result<(), Error> {
        self.write_layout(imported, &catch.outcome.placements, json, solver, catch.is_finished)
    }

    /// The same for a layout that comes from no search.
    pub fn write_layout(
        &self,
        imported: &Imported,
        layout: &[Placement],
        json: &str,
        solver: &str,
        is_finished: bool,
    ) -> Result<(), Error> {
        let write = if is_finished { OutputFile::write } else { OutputFile::write_draft };
        let Imported { instance, curves, .. } = imported;
        let plan = || {
            let value = verify(instance, layout).ok()?;
            let is_balanced = instance.objective() == Objective::MinBalancedRadius;
            let centre = if is_balanced { centre_of_mass(instance, layout) } else { Point::ORIGIN };
            Some(Plan::new(instance, curves, layout, value, centre))
        };
        let mut written = Ok(());
        for (path, file, format) in &self.0 {
            let text = match *format {
                Format::Json => Some(json.to_owned()),
                Format::Picture => Some(picture(instance, layout, solver)),
                Format::TrueSizeSvg(unit) => plan().map(|plan| export::svg(&plan, unit)),
                Format::Dxf => plan().map(|plan| export::dxf(&plan)),
            };
            match text {
                Some(text) => written = written.and(write(file, &text)),
                None => eprintln!("warning: {} is not written, since the layout is infeasible", path.display()),
            }
        }
        written
    }
}
