//! An SVG picture as PNG.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Family, Query};
use resvg::usvg::{Options, Tree};

use crate::formats::Error;

/// Twice the SVG's size, which is sharp in print; less where a very tall chart would take too much memory.
const SCALE: f32 = 2.0;
const MOST_PIXELS: f32 = 2e7;
const FAMILIES: [&str; 6] = ["Arial", "Helvetica", "Liberation Sans", "Noto Sans", "FreeSans", "DejaVu Sans"];

/// Holds the system's fonts, which are slow to find.
pub(super) struct Rasterizer(Options<'static>);

impl Rasterizer {
    pub fn new() -> Result<Rasterizer, Error> {
        let mut fonts = Database::new();
        fonts.load_system_fonts();
        let is_installed =
            |name: &&str| fonts.query(&Query { families: &[Family::Name(name)], ..Query::default() }).is_some();
        let any = || fonts.faces().find_map(|face| Some(face.families.first()?.0.clone()));
        let family = FAMILIES.into_iter().find(is_installed).map(str::to_owned).or_else(any).ok_or_else(|| {
            Error::new(
                "this system has no font, so a PNG would have no text",
                "install one, such as DejaVu Sans, or use the SVG files",
            )
        })?;
        fonts.set_sans_serif_family(family);
        Ok(Rasterizer(Options { fontdb: fonts.into(), ..Options::default() }))
    }

    pub fn png(&self, svg: &str) -> Result<Vec<u8>, Error> {
        let fail =
            |cause: &dyn ToString| Error::new(format!("cannot make a PNG: {}", cause.to_string()), "use the SVG files");
        let tree = Tree::from_str(svg, &self.0).map_err(|cause| fail(&cause))?;
        let (width, height) = (tree.size().width(), tree.size().height());
        let scale = SCALE.min((MOST_PIXELS / (width * height)).sqrt());
        let mut pixels =
            Pixmap::new((width * scale) as u32, (height * scale) as u32).ok_or_else(|| fail(&"it is empty"))?;
        resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
        pixels.encode_png().map_err(|cause| fail(&cause))
    }
}
