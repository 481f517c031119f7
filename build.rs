//! Records the compiler and a hash of every source that can change a run's result, and bundles the files of `init`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const RESULT_SOURCES: [&str; 6] =
    ["src/geometry", "src/model", "src/verify", "src/search", "src/solvers", "Cargo.lock"];
const BUNDLED: [&str; 3] = ["experiments", "data", "scripts/peers"];

fn main() {
    RESULT_SOURCES.iter().for_each(|source| println!("cargo::rerun-if-changed={source}"));
    // A Windows checkout must hash alike, and so must a package, whose lock lacks the tests' use of this crate.
    let text = |file: &PathBuf| String::from_utf8_lossy(&read(file)).replace('\r', "").replace(" \"packbench\",\n", "");
    let sources: String = files(&RESULT_SOURCES, &["rs", "lock"]).iter().map(text).collect();
    // FNV-1a.
    let hash = sources
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3));
    println!("cargo::rustc-env=PACKBENCH_CODE_HASH={hash:016x}");

    let compiler = Command::new(env::var("RUSTC").unwrap_or_else(|_| "rustc".into())).arg("--version").output();
    let version = compiler.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default();
    println!("cargo::rustc-env=PACKBENCH_COMPILER={}", version.trim());
    bundle();
}

/// The files are copied in and not watched, so that editing an experiment in a checkout starts no rebuild.
fn bundle() {
    let entry = |file: &PathBuf| {
        format!("({:?}, b\"{}\"),\n", file.to_string_lossy().replace('\\', "/"), read(file).escape_ascii())
    };
    let entries: String = files(&BUNDLED, &["toml", "csv", "txt", "md", "json", "py"]).iter().map(entry).collect();
    let out = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("bundle.rs");
    fs::write(out, format!("&[\n{entries}]")).expect("OUT_DIR is writable");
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
