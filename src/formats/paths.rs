//! Paths that still hold when a project is moved.

use std::path::{Component, Path, PathBuf};

/// The way from a folder to a path. None if either does not exist, or no way joins them.
pub(crate) fn way(from: &Path, to: &Path) -> Option<PathBuf> {
    let (from, to) = (from.canonicalize().ok()?, to.canonicalize().ok()?);
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(to.components().skip(shared)).collect();
    (shared > 0).then(|| if way.as_os_str().is_empty() { PathBuf::from(".") } else { way })
}

/// A file as a user would name it from the current folder, without an absolute path. Where the way to it leads through
/// the root, and so would spell that path out, only its name is left.
pub(crate) fn from_here(file: &Path) -> PathBuf {
    let (Some(folder), Some(name), true) = (file.parent(), file.file_name(), file.is_absolute()) else {
        return file.to_owned();
    };
    let to_root = folder.ancestors().last().and_then(|root| way(Path::new("."), root));
    let way = way(Path::new("."), folder).filter(|way| way != Path::new("."));
    way.filter(|way| !to_root.is_some_and(|to_root| way.starts_with(to_root))).unwrap_or_default().join(name)
}
