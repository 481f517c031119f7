//! The files of a picture: its SVG, and copies as PNG and PDF.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Family, Query};
use resvg::usvg::{Options, Tree};

use super::pdf::pdf;
use crate::formats::Error;

/// Twice the SVG's size, which is sharp in print; less where a very tall chart would take too much memory.
const SCALE: f32 = 2.0;
const MOST_PIXELS: f32 = 2e7;
const FAMILIES: [&str; 6] = ["Arial", "Helvetica", "Liberation Sans", "Noto Sans", "FreeSans", "DejaVu Sans"];

/// Which files stand beside each SVG.
#[derive(Clone, Copy, Default)]
pub(crate) struct Copies {
    pub png: bool,
    pub pdf: bool,
}

pub(super) struct Converter {
    copies: Copies,
    /// The system's fonts, which are slow to find. None where no copy is asked for.
    fonts: Option<Options<'static>>,
}

impl Converter {
    pub fn new(copies: Copies) -> Result<Converter, Error> {
        Ok(Converter { copies, fonts: (copies.png || copies.pdf).then(fonts).transpose()? })
    }

    /// Writes the SVG and its copies. `stem` is their name without its ending.
    pub fn write(
        &self,
        stem: &str,
        svg: &str,
        write: &mut impl FnMut(&str, &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        write(&format!("{stem}.svg"), svg.as_bytes())?;
        let Some(fonts) = &self.fonts else { return Ok(()) };
        let tree = Tree::from_str(svg, fonts).map_err(|cause| failure(&cause))?;
        if self.copies.png {
            write(&format!("{stem}.png"), &png(&tree)?)?;
        }
        if self.copies.pdf {
            write(&format!("{stem}.pdf"), &pdf(&tree))?;
        }
        Ok(())
    }
}

fn fonts() -> Result<Options<'static>, Error> {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    let is_installed =
        |name: &&str| fonts.query(&Query { families: &[Family::Name(name)], ..Query::default() }).is_some();
    let any = || fonts.faces().find_map(|face| Some(face.families.first()?.0.clone()));
    let family = FAMILIES.into_iter().find(is_installed).map(str::to_owned).or_else(any).ok_or_else(|| {
        Error::new(
            "this system has no font, so a PNG or PDF would have no text",
            "install one, such as DejaVu Sans, or use the SVG files",
        )
    })?;
    fonts.set_sans_serif_family(family);
    Ok(Options { fontdb: fonts.into(), ..Options::default() })
}

fn png(tree: &Tree) -> Result<Vec<u8>, Error> {
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = SCALE.min((MOST_PIXELS / (width * height)).sqrt());
    let mut pixels =
        Pixmap::new((width * scale) as u32, (height * scale) as u32).ok_or_else(|| failure(&"it is empty"))?;
    resvg::render(tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    pixels.encode_png().map_err(|cause| failure(&cause))
}

fn failure(cause: &dyn ToString) -> Error {
    Error::new(format!("cannot convert a picture: {}", cause.to_string()), "use the SVG files")
}
