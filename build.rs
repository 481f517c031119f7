//! Records the compiler and hashes of the sources that decide a run, and bundles the files of `init`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

#[path = "src/source_hash.rs"]
mod source_hash;

const BUNDLED: [&str; 4] = ["experiments", "data", "scripts/peers", "scripts/check_certificate.py"];

fn main() {
    hash_sources();
    let compiler = Command::new(env::var("RUSTC").unwrap_or_else(|_| "rustc".into())).arg("--version").output();
    let version = compiler.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default();
    println!("cargo::rustc-env=PACKBENCH_COMPILER={}", version.trim());
    bundle();
}

fn hash_sources() {
    let inputs = source_hash::inputs();
    inputs.iter().for_each(|input| println!("cargo::rerun-if-changed={input}"));
    let entry = |file: &PathBuf| (name(file), String::from_utf8_lossy(&read(file)).into_owned());
    let hashes = source_hash::by_folder(&files(&inputs, &["rs", "lock"]).iter().map(entry).collect());
    hashes.iter().for_each(|(folder, hash)| println!("cargo::rustc-env=PACKBENCH_CODE_OF_{folder}={hash}"));
    println!("cargo::rustc-env=PACKBENCH_CODE_HASH={}", source_hash::hash(&format!("{hashes:?}")));
}

/// The files are copied in and not watched, so that editing an experiment in a checkout starts no rebuild.
fn bundle() {
    let entry = |file: &PathBuf| format!("({:?}, b\"{}\"),\n", name(file), read(file).escape_ascii());
    let entries: String = files(&BUNDLED, &["toml", "csv", "txt", "md", "json", "py"]).iter().map(entry).collect();
    let out = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("bundle.rs");
    fs::write(out, format!("&[\n{entries}]")).expect("OUT_DIR is writable");
}

fn name(file: &Path) -> String {
    file.to_string_lossy().replace('\\', "/")
}

fn read(file: &Path) -> Vec<u8> {
    fs::read(file).unwrap_or_else(|error| panic!("cannot read {}: {error}", file.display()))
}

/// The files with these endings, at any depth, in order.
fn files(roots: &[&str], endings: &[&str]) -> Vec<PathBuf> {
    let (mut found, mut waiting): (Vec<PathBuf>, Vec<PathBuf>) =
        (Vec::new(), roots.iter().map(PathBuf::from).collect());
    while let Some(path) = waiting.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            waiting.extend(
                entries
                    .flatten()
                    .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
                    .map(|entry| entry.path()),
            );
        } else if path.is_file() && path.extension().is_some_and(|ending| endings.iter().any(|known| ending == *known))
        {
            found.push(path);
        }
    }
    found.sort();
    found
}
