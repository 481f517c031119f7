//! The order of the modules in `docs/architecture.md`, held against the source.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const LAYERS: [&str; 14] = [
    "geometry",
    "model",
    "verify",
    "certify",
    "formats",
    "search",
    "solvers",
    "stats",
    "experiment/plan",
    "experiment/run",
    "experiment/judge",
    "experiment/tune",
    "report",
    "cli",
];

/// How the names end of files that only tests build. They may use anything.
const TESTS_ONLY: [&str; 5] = ["tests", "testing", "calibration", "properties", "round_trips"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    all.filter(|path| path.is_dir() || path.extension().is_some_and(|ending| ending == "rs")).collect()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

/// The paths in a `use` tree or an expression that starts `text`: `a::{b, c::d}` has `a/b` and `a/c/d`.
fn expand(text: &mut &str) -> Vec<String> {
    *text = text.trim_start();
    let mut paths = Vec::new();
    if text.starts_with('{') {
        while !text.starts_with('}') {
            *text = &text[1..];
            paths.extend(expand(text));
            *text = &text[text.find([',', '}']).unwrap()..];
        }
        *text = &text[1..];
        return paths;
    }
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    *text = rest.strip_prefix("::").unwrap_or(rest);
    if !rest.starts_with("::") {
        return vec![name.to_owned()];
    }
    expand(text).iter().map(|tail| format!("{name}/{tail}")).collect()
}

/// What the source of `module` names through `crate::` and `super::`, as paths from the crate's root.
fn named_in(module: &str, source: &str) -> Vec<String> {
    let source = source.replace('\r', "");
    let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = product.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
    let starts = code.match_indices("crate::").chain(code.match_indices("super::")).map(|(at, _)| at);
    let absolute = |path: String| {
        let mut steps: Vec<&str> = module.split('/').collect();
        for step in path.split('/') {
            match step {
                "crate" => steps.clear(),
                "super" => drop(steps.pop()),
                name => steps.push(name),
            }
        }
        steps.join("/")
    };
    starts.filter(|&at| !code[..at].ends_with("::")).flat_map(|at| expand(&mut &code[at..])).map(absolute).collect()
}

/// Each module in or below `module`, with each path that it names.
fn uses(module: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    let is_product = |path: &&PathBuf| !TESTS_ONLY.iter().any(|ending| stem(path).ends_with(ending));
    for path in entries(&root().join(module)).iter().filter(is_product) {
        let user = if stem(path) == "mod" { module.to_owned() } else { format!("{module}/{}", stem(path)) };
        if path.is_dir() {
            found.extend(uses(&user));
        } else {
            let named = named_in(&user, &fs::read_to_string(path).unwrap());
            found.extend(named.into_iter().map(|used| (user.clone(), used)));
        }
    }
    found
}

fn is_in(path: &str, module: &str) -> bool {
    Path::new(path).starts_with(module)
}

#[test]
fn paths_are_found_however_they_are_spelled() {
    let source = "use crate::{a::{b, c as d}, e};\n// crate::no\nfn f() { super::super::g::h(); }\n";
    assert_eq!(named_in("x/y/z", source), ["a/b", "a/c", "e", "x/g/h"]);
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let mut faults = Vec::new();
    for (place, layer) in LAYERS.iter().enumerate() {
        let is_allowed =
            |used: &str| LAYERS[..=place].iter().chain(&["messages", "screen"]).any(|earlier| is_in(used, earlier));
        faults.extend(uses(layer).into_iter().filter(|(_, used)| !is_allowed(used)));
    }
    assert!(faults.is_empty(), "these use a later layer, or one that LAYERS lacks: {faults:#?}");
}

#[test]
fn every_folder_is_a_layer() {
    for folder in entries(&root()).iter().chain(&entries(&root().join("experiment"))).filter(|path| path.is_dir()) {
        let module = folder.strip_prefix(root()).unwrap();
        assert!(LAYERS.iter().any(|layer| Path::new(layer).starts_with(module)), "add {module:?} to LAYERS");
    }
}

/// So the registry is no cycle, and a change in one solver's folder cannot change another's runs.
#[test]
fn only_the_registry_uses_a_solvers_folder_and_no_solver_uses_the_registry() {
    let folders = entries(&root().join("solvers")).into_iter().filter(|path| path.is_dir());
    let folders: Vec<String> = folders.map(|path| format!("solvers/{}", stem(&path))).collect();
    let is_fault = |(user, used): &(String, String)| {
        let is_foreign = folders.iter().any(|folder| is_in(used, folder) && !is_in(user, folder));
        let is_registry = is_in(used, "solvers/registry") || is_in(used, "solvers/Registry");
        user != "solvers/registry" && (is_foreign || is_registry)
    };
    let faults: Vec<_> = uses("solvers").into_iter().filter(is_fault).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}
