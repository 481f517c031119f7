use rand::SeedableRng;

use super::super::configuration::{Configuration, Orientations};
use super::super::penalty::{Overlap, Penalty};
use super::super::perturbation::Perturbation;
use super::super::plain::Plain;
use super::super::problem::Problem;
use super::super::walls::Scaling::{self, Normalised};
use super::instance;
use crate::search::Generator;
use crate::search::vector::Path;

const POLYNOMIAL_WALLS: [&str; 6] = [
    "rectangle = [9, 0.8]",
    "polygon = [[0, 0], [9, 1], [7, 6], [2, 8]]",
    "constraints = ['x^2 - y <= 0', 'x^2/4 + y <= 5', 'x >= -50']",
    "constraints = ['(x - 3)^2 + x*y + y^2 <= 16']",
    "constraints = ['(x/6)^4 + ((x - 3*y)/9)^4 <= 1', '8*x - 11*y <= 26']",
    "constraints = ['y >= x^3', 'x >= 0', 'y <= 8']",
];

fn random(problem: &Problem, count: usize, seed: u64) -> Configuration {
    Configuration::random(problem, count, Orientations::Binomial, &mut Generator::seed_from_u64(seed))
}

fn evaluate(problem: &Problem, overlap: Overlap, configuration: &Configuration) -> (f64, Vec<f64>) {
    let (mut penalty, coordinates) = (Penalty::new(problem, Path::widest()), configuration.centres.as_flattened());
    let mut gradient = vec![0.0; coordinates.len()];
    penalty.orient(&configuration.is_vertical);
    (penalty.evaluate(overlap, coordinates, &mut gradient), gradient)
}

#[test]
fn the_terms_are_those_of_section_2() {
    // A 2 x 0.5 rectangle has area 1, so the solver's unit is the instance's.
    let instance = instance("rectangle = [10, 10]", "2, 0.5");
    let problem = Problem::new(&instance, Normalised, 3.0).unwrap();
    let crossed = Configuration { centres: vec![[0.0, 0.0], [1.0, 0.75]], is_vertical: vec![false, true] };
    let product = (1.25 * 1.25 - 1.0) * (1.25 * 1.25 - 0.75 * 0.75);
    assert_eq!(evaluate(&problem, Overlap::Product, &crossed).0, product);
    assert_eq!(evaluate(&problem, Overlap::Squared, &crossed).0, product * product);
    assert_eq!(evaluate(&problem, Overlap::Depth, &crossed).0, 0.25 * 0.25);
    let two_corners_out = Configuration { centres: vec![[4.5, 0.0]], is_vertical: vec![false] };
    assert!((evaluate(&problem, Overlap::Squared, &two_corners_out).0 - 3.0 * 2.0 * 0.5 * 0.5).abs() < 1e-14);
}

#[test]
fn without_scaling_the_penalty_is_section_2_in_the_instances_own_numbers() {
    let instance = instance("constraints = ['3*x^2 + 3*y^2 <= 75', 'exp(x) <= exp(4)']", "4, 2");
    let problem = Problem::new(&instance, Scaling::None, 1.0).unwrap();
    let centres = [[0.0, 0.0], [2.5, 1.0]].map(|centre| problem.frame.inward(centre.into()).into()).to_vec();
    let penalty = evaluate(&problem, Overlap::Product, &Configuration { centres, is_vertical: vec![false; 2] }).0;
    let overlap = (16.0 - 2.5 * 2.5) * (4.0 - 1.0);
    // The corners (4.5, 0) and (4.5, 2) break the second inequality alone.
    let beyond = libm::exp(4.5) - libm::exp(4.0);
    assert!((penalty - overlap - 2.0 * beyond * beyond).abs() < 1e-8, "{penalty}");
    let centres = vec![problem.frame.inward([0.0, 4.0].into()).into()];
    let penalty = evaluate(&problem, Overlap::Product, &Configuration { centres, is_vertical: vec![false] }).0;
    // The corners (-2, 5) and (2, 5) give 87 - 75.
    assert!((penalty - 2.0 * 12.0 * 12.0).abs() < 1e-8, "{penalty}");
}

#[test]
fn every_path_gives_the_same_bits_and_follows_the_plain_twin_along_a_walk() {
    for (seed, container) in (0..).zip(POLYNOMIAL_WALLS.iter().flat_map(|container| [container; 3])) {
        let instance = instance(container, ["1, 0.5", "0.2, 1.5", "0.3, 0.3"][seed % 3]);
        let problem = Problem::new(&instance, Normalised, 4.0).unwrap();
        let plain = Plain::new(&problem, instance.container().unwrap().wall(), 4.0);
        let mut rng = Generator::seed_from_u64(seed as u64);
        let mut configuration = random(&problem, 1 + 5 * seed, seed as u64);
        let mut tuned: Vec<Penalty> = Path::available().map(|path| Penalty::new(&problem, path)).collect();
        tuned.iter_mut().for_each(|penalty| penalty.orient(&configuration.is_vertical));
        for step in 0..100 {
            // Most steps keep the lists of neighbours, and a few go far outside.
            let shake = Perturbation { cont2: if step % 45 == 44 { 2.0 } else { 0.02 }, ..Perturbation::default() };
            shake.apply(&problem, &mut configuration, &mut rng);
            let coordinates = configuration.centres.as_flattened();
            let mut true_gradient = vec![0.0; coordinates.len()];
            let truth = plain.evaluate(&configuration.is_vertical, coordinates, &mut true_gradient);
            let on_path = |penalty: &mut Penalty| {
                let mut gradient = vec![f64::NAN; coordinates.len()];
                (penalty.evaluate(Overlap::Squared, coordinates, &mut gradient), gradient)
            };
            let found: Vec<_> = tuned.iter_mut().map(on_path).collect();
            assert!(found.iter().all(|other| *other == found[0]));
            let is_close = |a: &f64, b: &f64| (a - b).abs() <= 1e-10 * (1.0 + truth);
            assert!(is_close(&found[0].0, &truth), "{container}, step {step}: {} against {truth}", found[0].0);
            assert!(found[0].1.iter().zip(&true_gradient).all(|(a, b)| is_close(a, b)), "{container}");
        }
    }
}

#[test]
fn every_gradient_matches_finite_differences() {
    let others = ["circle = 3", "constraints = ['exp(x^2 + y^2) <= 900', 'abs(x) + y <= 3', 'y >= -sqrt(x + 2)']"];
    for container in POLYNOMIAL_WALLS.iter().chain(&others) {
        let instance = instance(container, "1, 0.4");
        let problem = Problem::new(&instance, Normalised, 4.0).unwrap();
        let configuration = random(&problem, 30, 7);
        for overlap in [Overlap::Product, Overlap::Squared, Overlap::Depth] {
            let (value, gradient) = evaluate(&problem, overlap, &configuration);
            assert!(value > 0.0);
            for (index, slope) in gradient.into_iter().enumerate() {
                let moved = |step: f64| {
                    let mut moved = configuration.clone();
                    moved.centres.as_flattened_mut()[index] += step;
                    evaluate(&problem, overlap, &moved).0
                };
                let numeric = (moved(1e-6) - moved(-1e-6)) / 2e-6;
                assert!((numeric - slope).abs() < 1e-7 * (1.0 + value), "{container}, {overlap:?}: {numeric}, {slope}");
            }
        }
    }
}

#[test]
fn units_position_scaling_and_the_form_of_the_container_do_not_change_the_penalty() {
    let discs = [
        ("circle = 3", "1, 0.5"),
        ("constraints = ['1e9*(x^2 + y^2) <= 9e9']", "0.5, 1"),
        ("constraints = ['(x - 7e6)^2 + (y + 1e6)^2 <= 3000^2']", "1000, 500"),
        ("constraints = ['x^2 + (y - 1e-5)^2 <= 9e-12']", "1e-6, 5e-7"),
    ];
    let triangles = [
        ("polygon = [[0, 0], [8, 0], [0, 6]]", "1, 0.5"),
        ("constraints = ['1e-7*x >= 0', '1e7*y >= 0', 'x/8 + y/6 <= 1', '1 <= 2']", "1, 0.5"),
        ("constraints = ['x >= 100', 'y >= 0', '3*x + 4*y <= 300.24']", "0.01, 0.005"),
    ];
    let penalty = |&(container, size): &(&str, &str)| {
        let instance = instance(container, size);
        let problem = Problem::new(&instance, Normalised, 4.0).unwrap();
        evaluate(&problem, Overlap::Squared, &random(&problem, 20, 3)).0
    };
    for forms in [&discs[..], &triangles] {
        let values: Vec<f64> = forms.iter().map(penalty).collect();
        assert!(values.iter().all(|value| (value / values[0] - 1.0).abs() < 1e-4), "{values:?}");
    }
}

#[test]
fn a_point_that_is_not_finite_gives_no_panic() {
    let instance = instance("circle = 3", "1, 0.5");
    let problem = Problem::new(&instance, Normalised, 4.0).unwrap();
    let mut configuration = random(&problem, 9, 1);
    configuration.centres[..2].copy_from_slice(&[[f64::NAN, 1e300], [f64::NEG_INFINITY, f64::INFINITY]]);
    assert!(evaluate(&problem, Overlap::Squared, &configuration).0 > 0.0);
}
