//! The benchmark's work: the penalty and its gradient at the points that Strategy 3 really visits, in their order.

use std::f64::consts::PI;
use std::hint::black_box;

use rand::SeedableRng;

use super::Method;
use super::configuration::Configuration;
use super::penalty::Penalty;
use super::plain::Plain;
use super::problem::Problem;
use super::refine::stopping_rule;
use super::settings::Settings;
use crate::formats::test_instance;
use crate::search::vector::Path;
use crate::search::{Generator, Params};
use crate::solvers::Solver;
use crate::solvers::kernels::{Done, Kernel, Work};

const EVALUATIONS: usize = 2000;
/// As in the paper's instances.
const DENSITY: f64 = 0.85;

/// The orientations of one local search, and each point that it evaluates.
type Descent = (Vec<bool>, Vec<Vec<f64>>);

pub fn kernels() -> Vec<Kernel> {
    let sizes = [32, 64, 160, 640];
    let in_region = Kernel::pairs("mbh", &sizes, |n| replay(lens(n), n, false), |n| replay(lens(n), n, true));
    // With no inequality to interpret, the twin is at its best.
    let in_polygon =
        Kernel::pairs("mbh-polygon", &[64, 640], |n| replay(triangle(n), n, false), |n| replay(triangle(n), n, true));
    in_region.into_iter().chain(in_polygon).collect()
}

/// Half an ellipse.
fn lens(count: usize) -> String {
    let radius = (0.5 * count as f64 / DENSITY / PI).sqrt();
    format!("constraints = ['x^2/4 + y^2 <= {radius}^2', 'x + y >= 0']")
}

fn triangle(count: usize) -> String {
    let side = (0.5 * count as f64 / DENSITY * 4.0 / 3_f64.sqrt()).sqrt();
    format!("polygon = [[0, 0], [{side}, 0], [{}, {}]]", side / 2.0, side * 3_f64.sqrt() / 2.0)
}

fn replay(container: String, count: usize, is_plain: bool) -> Work {
    let items = "[[items]]\nrectangle = [1, 0.5]\ncount = 'unlimited'";
    let text = format!("objective = 'max-count'\nrotation = 'right-angle'\n[container]\n{container}\n{items}");
    // The work borrows these for as long as the benchmark runs.
    let instance = &*Box::leak(Box::new(test_instance(&text)));
    let params = Params::resolve(&Method::BasinHopping.parameters(), &Default::default()).unwrap();
    let settings = Settings::new(Method::BasinHopping, &params);
    let problem = &*Box::leak(Box::new(Problem::new(instance, settings.scaling, settings.wall_weight).unwrap()));
    let plain = Plain::new(problem, instance.container().unwrap().wall(), settings.wall_weight);
    let (descents, mut tuned, mut gradient) =
        (record(problem, &settings, count), Penalty::new(problem, Path::widest()), vec![0.0; 2 * count]);
    Box::new(move || {
        let mut done = Done { steps: 0, result: 0.0 };
        for (is_vertical, points) in &descents {
            tuned.orient(is_vertical);
            for point in points {
                done.steps += 1;
                done.result += match is_plain {
                    true => plain.evaluate(is_vertical, point, &mut gradient),
                    false => tuned.evaluate(settings.overlap, point, &mut gradient),
                };
                black_box(&gradient);
            }
        }
        done
    })
}

/// The hops that follow the first local search.
fn record(problem: &Problem, settings: &Settings, count: usize) -> Vec<Descent> {
    let (mut penalty, mut lbfgs) = (Penalty::new(problem, Path::widest()), settings.minimizer());
    let mut descend = |configuration: &mut Configuration, most_points: usize| {
        let (mut points, (limits, go_on)) = (Vec::new(), stopping_rule(settings, settings.low_accuracy, configuration));
        penalty.orient(&configuration.is_vertical);
        let function = |point: &[f64], gradient: &mut [f64]| {
            (points.len() < most_points).then(|| {
                points.push(point.to_vec());
                penalty.evaluate(settings.overlap, point, gradient)
            })
        };
        let value = lbfgs.minimize(configuration.centres.as_flattened_mut(), limits, function, go_on);
        (value.unwrap_or(f64::INFINITY), points)
    };
    let rng = &mut Generator::seed_from_u64(1);
    let mut current = Configuration::random(problem, count, settings.orientations, rng);
    let (mut lowest, mut left, mut descents) = (descend(&mut current, usize::MAX).0, EVALUATIONS, Vec::new());
    while left > 0 {
        let mut trial = current.clone();
        settings.perturbation.apply(problem, &mut trial, rng);
        let (value, points) = descend(&mut trial, left);
        left -= points.len();
        descents.push((trial.is_vertical.clone(), points));
        if value < lowest {
            (current, lowest) = (trial, value);
        }
    }
    descents
}
