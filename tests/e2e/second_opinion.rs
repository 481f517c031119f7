//! The verifier against an independent checker, on random layouts.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::process::Command;

use packbench::{Placement, Point, read_instance, verify};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Folder, has_program, shared};

const LAYOUTS: usize = 150;
const ITEMS: [&str; 5] = [
    "circle = 1",
    "rectangle = [4, 1]\nmass = 9",
    "polygon = [[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]\ncenter_of_mass = [2, 2]",
    "polygon = [[0,0],[0,3],[1,3],[1,1],[2,1],[2,3],[3,3],[3,0]]",
    "rectangle = [0.5, 0.5]",
];
const SETTINGS: [&str; 7] = [
    "'max-area'\n[container]\ncircle = 13\nforbidden = [[[3,3],[5,3],[4,4],[5,5],[3,5]]]",
    "'max-count'\n[container]\nrectangle = [10, 10]",
    "'max-area'\n[container]\npolygon = [[0,0],[11,0],[11,11],[6,11],[5,6],[4,11],[0,11]]",
    "'max-count'\n[container]\nconstraints = ['(x-5)^2/49 + (y-5)^2/36 <= 1', 'x + y <= 16']",
    "'max-area'\n[container]\nconstraints = ['y >= (x-5)^2/8 - 1', 'y <= 11']",
    "'min-radius'",
    "'min-balanced-radius'",
];

/// Checks many layouts in one process, and prints a value or a fault for each.
const DRIVER: &str = "
import json, runpy, sys, tomllib
checker = runpy.run_path(sys.argv[1])
for index in range(int(sys.argv[2])):
    try:
        print(checker['check'](tomllib.load(open('a.toml', 'rb')), json.load(open(f'{index}.json'))))
    except checker['Infeasible'] as fault:
        print(fault)
";

/// Half of the layouts lie on a grid, where contact is exact and edges coincide.
fn random_layout(rng: &mut Xoshiro256PlusPlus, needs_all: bool) -> Vec<Placement> {
    let (is_on_grid, dropped) = (rng.random_bool(0.5), if needs_all { 0.0 } else { 0.5 });
    let items: Vec<usize> = (0..ITEMS.len()).filter(|_| !rng.random_bool(dropped)).collect();
    let place = |item: usize| {
        let (x, y, turn): (f64, f64, f64) = (rng.random_range(0.0..10.0), rng.random_range(0.0..10.0), rng.random());
        match is_on_grid {
            true => {
                Placement::new(item, Point::new(x.round(), (2.0 * y).round() / 2.0), (4.0 * turn).floor() * FRAC_PI_2)
            }
            false => Placement::new(item, Point::new(x, y), turn * TAU),
        }
    };
    items.into_iter().map(place).collect()
}

#[test]
fn the_verifier_agrees_with_the_independent_checker() {
    let Some(checker) = shared("tools/check_layout.py").filter(|_| has_program("python3")) else { return };
    let (folder, mut rng) = (Folder::new(), Xoshiro256PlusPlus::seed_from_u64(1));
    for setting in SETTINGS {
        folder.write(
            "a.toml",
            format!("rotation = 'free'\nobjective = {setting}\n[[items]]\n{}", ITEMS.join("\n[[items]]\n")),
        );
        let instance = read_instance(&folder.path("a.toml")).unwrap();
        let layouts: Vec<_> =
            (0..LAYOUTS).map(|_| random_layout(&mut rng, instance.objective().places_all())).collect();
        for (index, layout) in layouts.iter().enumerate() {
            folder.write(&format!("{index}.json"), serde_json::json!({ "placements": layout }).to_string());
        }
        let output = Command::new("python3")
            .args(["-c", DRIVER])
            .arg(&checker)
            .arg(LAYOUTS.to_string())
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let opinions = String::from_utf8(output.stdout).unwrap();
        assert_eq!(opinions.lines().count(), LAYOUTS, "{}", String::from_utf8_lossy(&output.stderr));
        for (layout, opinion) in layouts.iter().zip(opinions.lines()) {
            let (ours, theirs) = (verify(&instance, layout), opinion.parse::<f64>());
            let agree =
                ours.is_ok() == theirs.is_ok() && (ours.clone().unwrap_or(0.0) - theirs.unwrap_or(0.0)).abs() < 1e-6;
            assert!(agree, "{setting}\n{layout:?}\nours: {ours:?}\ntheirs: {opinion}");
        }
        let feasible = layouts.iter().filter(|layout| verify(&instance, layout).is_ok()).count();
        assert!((15..LAYOUTS - 15).contains(&feasible), "{setting}: {feasible} feasible layouts test only one side");
    }
}
