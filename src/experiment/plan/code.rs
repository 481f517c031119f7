//! Hashes of the code that makes a run.

use std::path::Path;
use std::sync::OnceLock;

use crate::solvers::Registry;

/// A hash that changes whenever the solver's code may have: of the sources behind it, or of the embedding program.
pub(crate) fn code_of(registry: &Registry, name: &str) -> &'static str {
    static PROGRAM: OnceLock<String> = OnceLock::new();
    if let Some(code) = registry.code_of(name) {
        return code;
    }
    // A program that cannot read itself reuses nothing.
    let unique = |_| format!("{:?}", std::time::SystemTime::now());
    PROGRAM.get_or_init(|| std::env::current_exe().and_then(|program| hash_file(&program)).unwrap_or_else(unique))
}

pub(super) fn hash_file(path: &Path) -> std::io::Result<String> {
    Ok(blake3::Hasher::new().update_reader(std::fs::File::open(path)?)?.finalize().to_hex()[..32].to_owned())
}
