//! Hashes of the sources that decide a run: one for each folder of `solvers/`. `build.rs` runs this.
//!
//! Stored runs are reused while their hash stands, so whatever is not known to be harmless is hashed.

use std::collections::{BTreeMap, BTreeSet};

/// What every run goes through. How an instance was read is not here, since its content is hashed by itself.
const SHARED: [&str; 5] =
    ["src/geometry/", "src/model/", "src/verify/", "src/search/", "src/experiment/run/outcome.rs"];
const SOLVERS: &str = "src/solvers/";
/// It only lists the solvers, so a new one voids no runs.
const REGISTRY: &str = "src/solvers/registry.rs";
/// A folder, and a further file that its runs go through.
const ALSO: [(&str, &str); 1] = [("external", "src/formats/layout.rs")];
const LOCK: &str = "Cargo.lock";
/// Modules with one of these are in no release.
const UNRELEASED: [&str; 3] = ["#[cfg(test)]", "#[cfg(feature = \"twins\")]", "#[cfg(any(test, feature = \"twins\"))]"];

/// The text of each file, by its path from the crate's root, with `/`.
pub type Sources = BTreeMap<String, String>;

/// The files and folders that [`by_folder`] reads.
pub fn inputs() -> Vec<&'static str> {
    SHARED.into_iter().chain([SOLVERS, LOCK]).chain(ALSO.map(|(_, file)| file)).collect()
}

pub fn by_folder(sources: &Sources) -> BTreeMap<String, String> {
    let code = released_code(sources);
    let hash_of = |folder: &str| {
        let decides = |path: &str| match folder_of(path) {
            Some(owner) => owner == folder,
            None if path.starts_with(SOLVERS) => path != REGISTRY,
            None => SHARED.iter().any(|shared| path.starts_with(shared)) || ALSO.contains(&(folder, path)),
        };
        let text: String = code.iter().filter(|(path, _)| decides(path)).map(|(_, text)| text.as_str()).collect();
        hash(&format!("{text}{:?}", crates_behind(&text, &sources[LOCK])))
    };
    let folders: BTreeSet<&str> = code.keys().filter_map(|path| folder_of(path)).collect();
    folders.into_iter().map(|folder| (folder.to_owned(), hash_of(folder))).collect()
}

/// FNV-1a.
pub fn hash(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

fn folder_of(path: &str) -> Option<&str> {
    Some(path.strip_prefix(SOLVERS)?.split_once('/')?.0)
}

/// The Rust files without tests, twins, lines of comment, blank lines and declarations of modules.
fn released_code(sources: &Sources) -> Sources {
    let (mut code, mut unreleased) = (Sources::new(), Vec::new());
    for (path, text) in sources {
        let Some(module) = path.strip_suffix("/mod.rs").or(path.strip_suffix(".rs")) else { continue };
        // `lines` drops the carriage returns of a Windows checkout.
        let is_idle = |line: &str| line.is_empty() || line.starts_with("//") || line.starts_with("#[cfg_attr(test, ");
        let mut lines = text.lines().filter(|line| !is_idle(line.trim_start())).peekable();
        let kept = code.entry(path.clone()).or_default();
        while let Some(line) = lines.next() {
            match lines.next_if(|next| UNRELEASED.contains(&line) && declared(next).is_some()).and_then(declared) {
                Some((name, Body::File)) => {
                    unreleased.extend([format!("{module}/{name}.rs"), format!("{module}/{name}/")])
                }
                Some((_, Body::Inline)) => drop(lines.find(|line| *line == "}")),
                None if matches!(declared(line), Some((_, Body::File))) => {}
                None => kept.extend([line, "\n"]),
            }
        }
    }
    code.retain(|path, _| !unreleased.iter().any(|start| path.starts_with(start)));
    code
}

enum Body {
    File,
    Inline,
}

/// The module that an unindented line declares.
fn declared(line: &str) -> Option<(&str, Body)> {
    let rest = line.strip_prefix("mod ").or_else(|| Some(line.strip_prefix("pub")?.split_once(" mod ")?.1))?;
    rest.strip_suffix(';').map(|name| (name, Body::File)).or_else(|| Some((rest.strip_suffix(" {")?, Body::Inline)))
}

/// The name and locked version of each crate that the code names, and of all that those depend on.
fn crates_behind(code: &str, lock: &str) -> BTreeSet<String> {
    // A package's quoted words are its name, its version, its source and checksum, and its dependencies.
    let packages: Vec<Vec<&str>> =
        lock.split("[[package]]").skip(1).map(|package| package.split('"').skip(1).step_by(2).collect()).collect();
    let own = packages.iter().find(|words| words[0] == "packbench").expect("the lock has this crate");
    let is_named = |entry: &&str| {
        let name = entry.split(' ').next().unwrap_or(entry);
        name != own[0] && code.contains(&format!("{}::", name.replace('-', "_")))
    };
    let (mut found, mut waiting) = (BTreeSet::new(), own[2..].iter().copied().filter(is_named).collect::<Vec<_>>());
    while let Some(entry) = waiting.pop() {
        // A dependency has a version only where the lock has several.
        for words in packages.iter().filter(|words| entry.split(' ').zip(&words[..2]).all(|(a, b)| a == *b)) {
            if found.insert(words[..2].join(" ")) {
                waiting.extend(&words[2..]);
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn checkout() -> Sources {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let pattern = format!("{}/src/**/*.rs", glob::Pattern::escape(&root.to_string_lossy()));
        let files = glob::glob(&pattern).unwrap().map(Result::unwrap).chain([root.join(LOCK)]);
        let name = |file: &Path| file.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/");
        files.map(|file| (name(&file), std::fs::read_to_string(&file).unwrap().replace('\r', ""))).collect()
    }

    /// The folders whose runs an edit of one file voids.
    fn voided(sources: &Sources, path: &str, edit: impl Fn(&str) -> String) -> Vec<String> {
        let mut edited = sources.clone();
        assert_ne!(edited.insert(path.to_owned(), edit(&sources[path])), Some(edit(&sources[path])), "{path}");
        let (before, after) = (by_folder(sources), by_folder(&edited));
        before.into_iter().filter(|(folder, hash)| &after[folder] != hash).map(|(folder, _)| folder).collect()
    }

    fn with_code(text: &str) -> String {
        format!("{text}const MORE: u8 = 1;\n")
    }

    #[test]
    fn a_change_voids_the_runs_that_it_can_decide_and_no_others() {
        let sources = checkout();
        let all: Vec<String> = by_folder(&sources).into_keys().collect();
        for folder in &all {
            assert_eq!(voided(&sources, &format!("{SOLVERS}{folder}/mod.rs"), with_code), [folder.as_str()]);
        }
        assert_eq!(voided(&sources, "src/solvers/bouzid/tuned/slots.rs", with_code), ["bouzid"]);
        assert_eq!(voided(&sources, "src/formats/layout.rs", with_code), ["external"]);
        // The first of these ends in its tests, so the code comes after them.
        for path in
            ["geometry/decompose", "verify/value", "search/context", "solvers/restarted", "experiment/run/outcome"]
        {
            assert_eq!(voided(&sources, &format!("src/{path}.rs"), with_code), all, "{path}");
        }
        for path in
            ["solvers/registry", "solvers/xu/plain", "solvers/bouzid/tests/mod", "verify/tests/mod", "report/mod"]
        {
            assert!(voided(&sources, &format!("src/{path}.rs"), with_code).is_empty(), "{path}");
        }
    }

    #[test]
    fn comments_tests_a_new_solver_and_line_endings_void_nothing() {
        let sources = checkout();
        let edits: [fn(&str) -> String; 4] = [
            |text| format!("// A comment.\n\n{text}"),
            |text| format!("{text}#[cfg(test)]\nmod more {{\n    fn test() {{\n    }}\n}}\n"),
            |text| format!("mod newcomer;\n{text}"),
            |text| text.replace('\n', "\r\n"),
        ];
        assert!(edits.iter().all(|edit| voided(&sources, "src/solvers/mod.rs", edit).is_empty()));
    }

    #[test]
    fn only_the_crates_behind_a_run_count() {
        let sources = checkout();
        let updated = |name: &str| {
            let start = format!("name = \"{name}\"\nversion = \"");
            voided(&sources, LOCK, |lock| lock.replace(&start, &format!("{start}9")))
        };
        for name in ["libm", "robust", "rand_xoshiro", "rand_core"] {
            assert_eq!(updated(name).len(), by_folder(&sources).len(), "{name}");
        }
        assert!(["calamine", "clap", "i_overlay", "packbench"].iter().all(|name| updated(name).is_empty()));
        // A package's lock lacks the tests' use of this crate.
        assert!(voided(&sources, LOCK, |lock| lock.replace(" \"packbench\",\n", "")).is_empty());
        assert!(voided(&sources, LOCK, |lock| lock.replace('\n', "\r\n")).is_empty());
    }

    #[test]
    fn the_build_reads_all_that_is_hashed_and_no_built_in_solver_calls_code_that_is_not() {
        let (all, mut read) = (checkout(), checkout());
        read.retain(|path, _| inputs().iter().any(|input| path.starts_with(input)));
        assert_eq!(by_folder(&read), by_folder(&all));
        let is_exempt =
            |path: &str| folder_of(path) == Some("external") || !path.contains("solvers/") && !path.contains("search/");
        for (path, code) in released_code(&read).iter().filter(|(path, _)| !is_exempt(path)) {
            assert!(!code.contains("formats::"), "{path} uses formats/, which is not hashed");
        }
    }
}
