use rand::{RngExt, SeedableRng};

use super::Engine;
use super::energy::Energy;
use super::plain::Plain;
use crate::formats::test_instance;
use crate::geometry::Point;
use crate::model::Instance;
use crate::search::{Budget, Context, Generator};
use crate::solvers::squeeze::problem::{Piece, Problem};
use crate::solvers::squeeze::tests::wider::random_instance;
use crate::solvers::squeeze::tests::{CONTAINERS, ITEMS, ROTATIONS};
use crate::verify::verify;

fn instances() -> impl Iterator<Item = Instance> {
    CONTAINERS.iter().flat_map(|container| {
        ROTATIONS.map(|rotation| {
            let items = ITEMS.concat();
            test_instance(&format!(
                "objective = 'max-area'\nrotation = '{rotation}'\n[container]\n{container}\n{items}"
            ))
        })
    })
}

/// With gaps, margins, holes, mirror images and each item's own angles, which the twin does not know.
fn wider_instances() -> impl Iterator<Item = Instance> {
    let mut rng = Generator::seed_from_u64(4);
    (0..40).map(move |_| test_instance(&random_instance("max-value", &mut rng)))
}

fn scatter(problem: &Problem, count: usize, rng: &mut Generator) -> Vec<Piece> {
    let piece = |_| {
        let form = rng.random_range(0..problem.supplies.len());
        let (supply, centre) = (&problem.supplies[form], problem.wall.sample(rng) * 1.1);
        Piece {
            form,
            centre,
            turn: supply.turns.random(rng),
            is_mirrored: supply.mirror_image.is_some() && rng.random(),
        }
    };
    (0..count).map(piece).collect()
}

#[test]
fn the_energy_and_its_slopes_are_the_twins_while_the_pieces_wander() {
    let rng = &mut Generator::seed_from_u64(1);
    for instance in instances() {
        let problem = Problem::new(&instance);
        let (mut energy, mut variables, mut pieces) = (Energy::new(&problem), Vec::new(), scatter(&problem, 20, rng));
        energy.load(&pieces, &mut variables);
        let mut gradient = variables.clone();
        for _ in 0..40 {
            variables.iter_mut().for_each(|variable| *variable += rng.random_range(-0.06..0.06));
            let tuned = energy.evaluate(&variables, &mut gradient, 1.0);
            energy.unload(&variables, &mut pieces);
            let mut plain = Plain::default();
            let expected = plain.energy(&problem, &pieces);
            assert!(expected > 0.0 && (tuned - expected).abs() < 1e-9, "{tuned} and {expected} on {instance:?}");
            for (slope, (expected, _)) in gradient.as_chunks::<2>().0.iter().zip(plain.derivatives).take(pieces.len()) {
                assert!(Point::from(*slope).distance(expected) < 1e-9, "{instance:?}");
            }
        }
    }
}

#[test]
fn the_gradient_matches_finite_differences_also_when_the_wall_follows_the_mass() {
    let rng = &mut Generator::seed_from_u64(2);
    let lopsided = "[[items]]\nrectangle = [2, 1]\nmass = 30\ncenter_of_mass = [0.7, 0.2]\n";
    let balanced = format!("objective = 'min-balanced-radius'\nrotation = 'free'\n{lopsided}{}", ITEMS.concat());
    for instance in instances().chain([test_instance(&balanced)]).chain(wider_instances().take(12)) {
        let problem = Problem::new(&instance);
        let (mut energy, mut variables) = (Energy::new(&problem), Vec::new());
        let pieces = scatter(&problem, if problem.parts() > 100 { 8 } else { 30 }, rng);
        energy.load(&pieces, &mut variables);
        variables.iter_mut().for_each(|variable| *variable += rng.random_range(-0.3..0.3));
        let (mut gradient, mut unused) = (variables.clone(), variables.clone());
        energy.evaluate(&variables, &mut gradient, 1.0);
        for (index, slope) in gradient.into_iter().enumerate() {
            if index
                .checked_sub(2 * pieces.len())
                .is_some_and(|piece| !problem.supplies[pieces[piece].form].turns.is_free)
            {
                assert_eq!(slope, 0.0);
                continue;
            }
            let [below, above] = [-1e-7, 1e-7].map(|step| {
                let mut moved = variables.clone();
                moved[index] += step;
                energy.evaluate(&moved, &mut unused, 1.0)
            });
            assert!(((above - below) / 2e-7 - slope).abs() < 1e-4, "variable {index} of {instance:?}");
        }
    }
}

#[test]
fn there_is_no_energy_just_where_the_verifier_finds_no_fault() {
    let (rng, mut feasible, mut tried) = (&mut Generator::seed_from_u64(3), 0, 0);
    for instance in instances().chain(wider_instances()) {
        let problem = Problem::new(&instance);
        let (mut energy, mut variables) = (Energy::new(&problem), Vec::new());
        for _ in 0..150 {
            let pieces = scatter(&problem, 2, rng);
            if pieces[0].form == pieces[1].form && problem.supplies[pieces[0].form].copies < 2 {
                continue;
            }
            energy.load(&pieces, &mut variables);
            let is_clear = energy.evaluate(&variables, &mut variables.clone(), 1.0) == 0.0;
            assert_eq!(is_clear, verify(&instance, &problem.layout(&pieces)).is_ok(), "{pieces:?} in {instance:?}");
            assert_eq!(is_clear, (0..2).all(|piece| energy.scene.strain(piece, &problem.wall, 1.0) == 0.0));
            (feasible, tried) = (feasible + usize::from(is_clear), tried + 1);
        }
    }
    assert!((tried / 20..tried / 2).contains(&feasible), "{feasible} of {tried}");
}

#[test]
fn the_interior_point_method_reaches_the_least_energy_of_discs_that_are_a_little_too_large() {
    // Each of the two rows and two columns is three springs in series, which share the excess.
    let excess: f64 = 4e-4;
    let text =
        format!("objective = 'max-count'\n[container]\nrectangle = [{0}, {0}]\n[[items]]\ncircle = 1", 4.0 - excess);
    let instance = crate::formats::test_instance(&text);
    let (problem, context) = (Problem::new(&instance), &mut Context::new(&instance, 1, Budget::default(), None));
    let engine = &mut Engine::new(&problem, context);
    let mut pieces = [[-1.02, -1.0], [0.97, -1.01], [1.0, 1.03], [-0.99, 0.98]].map(|at| Piece::upright(0, at.into()));
    let least = 4.0 * excess * excess / 3.0;
    assert!((engine.finish_by_interior_point(&mut pieces, 1e-2, f64::INFINITY).unwrap() - least).abs() < 1e-4 * least);
}
