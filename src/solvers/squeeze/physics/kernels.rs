//! The benchmark's work: the energy and its gradient at the 50 points of a descent from a shaken minimum.

use super::energy::Energy;
use super::plain::Plain;
use super::{Engine, Termination};
use crate::formats::test_instance;
use crate::search::{Budget, Context};
use crate::solvers::kernels::{Done, Kernel, Work};
use crate::solvers::squeeze::problem::{Piece, Problem, Wall, in_unit_disc};

const POINTS: usize = 50;

pub fn kernels() -> Vec<Kernel> {
    let discs = Kernel::pairs(
        "squeeze-discs",
        &[100, 1000],
        |size| descent(size, disc, false),
        |size| descent(size, disc, true),
    );
    let rectangles = Kernel::pairs(
        "squeeze-rectangles",
        &[20, 200],
        |size| descent(size, rectangle, false),
        |size| descent(size, rectangle, true),
    );
    let polygons = Kernel::pairs(
        "squeeze-polygons",
        &[14, 140],
        |size| descent(size, dart, false),
        |size| descent(size, dart, true),
    );
    [discs, rectangles, polygons].into_iter().flatten().collect()
}

fn disc(index: usize) -> String {
    format!("circle = {}", 5 + index % 4)
}

fn rectangle(index: usize) -> String {
    format!("rectangle = [{}, {}]", 7 + index % 6, 3 + index * 5 % 7)
}

fn dart(index: usize) -> String {
    format!("polygon = [[0, 0], [{}, 1], [8, 7], [4, {}], [1, 8]]", 7 + index % 4, [5, 9][index % 2])
}

fn descent(size: usize, shape: fn(usize) -> String, is_plain: bool) -> Work {
    let items: String = (0..size).map(|index| format!("[[items]]\n{}\n", shape(index))).collect();
    let instance = test_instance(&format!("objective = 'min-radius'\nrotation = 'free'\n{items}"));
    let mut problem = Problem::new(&instance);
    problem.wall = Wall::Circle(0.54 * problem.diameter);
    let context = &mut Context::new(&instance, 1, Budget::default(), None);
    let mut low: Vec<Piece> =
        (0..size).map(|form| Piece::upright(form, problem.wall.sample(&mut context.rng))).collect();
    Engine::new(&problem, context).descend(&mut low, Termination::CONVERGED).expect("there is no budget");
    let shifts: Vec<_> = low.iter().map(|_| in_unit_disc(&mut context.rng) * 0.5).collect();
    Box::new(move || {
        let (mut energy, mut variables, mut pieces) = (Energy::new(&problem), Vec::new(), low.clone());
        energy.load(&low, &mut variables);
        let (mut gradient, mut plain, mut done) = (variables.clone(), Plain::default(), Done { steps: 0, result: 0.0 });
        for point in 1..=POINTS {
            for (index, piece) in pieces.iter_mut().enumerate() {
                piece.centre = low[index].centre + shifts[index] / point as f64;
                (variables[2 * index], variables[2 * index + 1]) = (piece.centre.x, piece.centre.y);
            }
            done.steps += 1;
            done.result += match is_plain {
                true => plain.energy(&problem, &pieces),
                false => energy.evaluate(&variables, &mut gradient, 1.0),
            };
        }
        done
    })
}
