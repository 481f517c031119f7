use rand::{RngExt, SeedableRng};

use super::energy::Energy;
use super::sheet::{Best, Placed};
use super::tiling::Tiling;
use super::{Sheet, search};
use crate::formats::test_instance;
use crate::model::{Instance, Layout};
use crate::search::{Budget, Context, Generator};
use crate::solvers::squeeze::problem::Problem;
use crate::verify::verify;

const WALLS: [&str; 4] = [
    "circle = 8",
    "rectangle = [17, 11]",
    "circle = 8\nforbidden = [[[-1, -2], [3, 0], [0, 0.5], [1, 4], [-3, 1]], [[6, 3], [12, 3], [6, 9]]]",
    "rectangle = [17, 11]\nforbidden = [[[0, 0], [4, 0], [0, 5]], [[7, 4], [10, 4], [10, 6], [7, 6]]]",
];

/// Whole or broken sizes, from slivers to more than the container holds, some in several copies.
fn random_instance(seed: u64) -> Instance {
    let rng = &mut Generator::seed_from_u64(seed);
    let (objective, rotation) =
        (["max-area", "max-count"][seed as usize / 4 % 2], ["none", "right-angle"][seed as usize / 8 % 2]);
    let mut text =
        format!("objective = '{objective}'\nrotation = '{rotation}'\n[container]\n{}\n", WALLS[seed as usize % 4]);
    let (is_whole, longest) = (rng.random_bool(0.3), rng.random_range(3.0..18.0_f64));
    for _ in 0..rng.random_range(4..50) {
        let [width, height] =
            [(); 2].map(|()| rng.random_range(0.1..longest)).map(|side| if is_whole { side.ceil() } else { side });
        text += &format!("[[items]]\nrectangle = [{width}, {height}]\ncount = {}\n", rng.random_range(1..4));
    }
    test_instance(&text)
}

fn context(instance: &Instance, evaluations: u64) -> Context<'_> {
    Context::new(instance, 1, Budget { evaluations: Some(evaluations), ..Budget::default() }, None)
}

fn solve(instance: &Instance, evaluations: u64) -> Layout {
    let (problem, context) = (Problem::new(instance), &mut context(instance, evaluations));
    search(&Sheet::new(&problem).unwrap(), &[], context).unwrap_err();
    context.best().unwrap_or_default()
}

#[test]
fn rectangles_and_a_sheet_written_as_polygons_get_the_same_value() {
    let rng = &mut Generator::seed_from_u64(1);
    let mut texts = ["rectangle = [17, 11]", "polygon = [[3, 1], [3, 12], [20, 12], [20, 1]]"]
        .map(|wall| format!("objective = 'max-area'\nrotation = 'right-angle'\n[container]\n{wall}\n"));
    for _ in 0..40 {
        let [left, low, width, height] = [(); 4].map(|()| f64::from(rng.random_range(50..500)) / 100.0);
        let (right, high) = (left + width, low + height);
        texts[0] += &format!("[[items]]\nrectangle = [{width}, {height}]\n");
        texts[1] += &format!("[[items]]\npolygon = {:?}\n", [[left, low], [right, low], [right, high], [left, high]]);
    }
    let [sizes, corners] = texts.map(|text| test_instance(&text)).map(|it| verify(&it, &solve(&it, 20_000)).unwrap());
    assert!(sizes > 180.0 && (sizes - corners).abs() < 1e-9, "{sizes} and {corners}");
}

#[test]
fn every_layout_of_the_beam_is_feasible() {
    for seed in 0..96 {
        let instance = random_instance(seed);
        let problem = Problem::new(&instance);
        let (sheet, context) = (Sheet::new(&problem).unwrap(), &mut context(&instance, u64::MAX));
        let (mut tiling, mut best) = (Tiling::new(&sheet), Best { value: f64::INFINITY, placed: Vec::new() });
        for width in [1, 4] {
            let mut tiles = tiling.build(width, &mut best, context).unwrap();
            assert!(verify(&instance, &sheet.layout(&tiles.placed())).is_ok(), "seed {seed}");
            tiling.refill(&mut tiles, 2, width, &mut best, context).unwrap();
            assert!(verify(&instance, &sheet.layout(&tiles.placed())).is_ok(), "seed {seed}");
        }
    }
}

#[test]
fn a_run_is_feasible_at_any_stop_and_never_gets_worse() {
    for seed in 0..32 {
        let instance = random_instance(seed);
        let value = |evaluations| verify(&instance, &solve(&instance, evaluations)).unwrap();
        let values = [1, 7, 300, 15_000].map(value);
        assert!(values.is_sorted() && values[3] > 0.0, "seed {seed}: {values:?}");
    }
}

#[test]
fn the_energys_gradient_matches_its_differences() {
    for seed in 0..16 {
        let problem = Problem::new(&random_instance(seed));
        let (sheet, rng) = (Sheet::new(&problem).unwrap(), &mut Generator::seed_from_u64(seed));
        let pieces = sheet.pieces.iter().enumerate().take(12);
        let placed: Vec<Placed> =
            pieces.map(|(piece, own)| Placed { piece, size: own.size, centre: [0.0; 2] }).collect();
        let room = sheet.outline.half_size()[0];
        let point: Vec<f64> = (0..2 * placed.len()).map(|_| rng.random_range(-room..room)).collect();
        let (mut energy, mut gradient) = (Energy::new(&sheet), point.clone());
        energy.load(&placed, 0.0);
        assert!(energy.evaluate(&point, &mut gradient) > 0.0);
        for (index, slope) in gradient.iter().enumerate() {
            let [below, above] = [-1e-6, 1e-6].map(|step| {
                let mut moved = point.clone();
                moved[index] += step;
                energy.evaluate(&moved, &mut point.clone())
            });
            assert!(((above - below) / 2e-6 - slope).abs() < 1e-5, "seed {seed}, coordinate {index}");
        }
    }
}

#[test]
fn only_unequal_upright_rectangles_in_a_circle_or_a_rectangle_suit() {
    let case = |rotation: &str, wall: &str, second: &str| {
        let items = format!("[[items]]\nrectangle = [1, 2]\n[[items]]\n{second}");
        let text = format!("objective = 'max-area'\nrotation = '{rotation}'\n[container]\n{wall}\n{items}");
        Sheet::new(&Problem::new(&test_instance(&text))).is_some()
    };
    assert!(WALLS.iter().all(|wall| case("none", wall, "rectangle = [2, 1]")));
    assert!(case("right-angle", WALLS[0], "rectangle = [3, 1]"));
    assert!(!case("right-angle", WALLS[0], "rectangle = [2, 1]"));
    assert!(!case("free", WALLS[0], "rectangle = [3, 1]"));
    assert!(!case("none", WALLS[0], "circle = 1"));
    assert!(!case("none", "polygon = [[0, 0], [9, 0], [0, 9]]", "rectangle = [3, 1]"));
}
