use std::f64::consts::{PI, SQRT_2};

use rand::{RngExt, SeedableRng};

use super::constraints::{VARIABLES, list};
use super::enthalpy::Enthalpy;
use super::lanes::{LANES, Lanes};
use super::lattice::Lattice;
use super::packing::{Load, Packing};
use super::parts::split;
use super::setting::Setting;
use crate::formats::test_instance;
use crate::geometry::{Point, Polygon, Turn, edges, random_star};
use crate::search::{Budget, Context, Generator};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Piece, Problem, any_turn, compose, in_unit_disc};
use crate::solvers::squeeze::tests::{run, value};

const SQUARE: &str = "rectangle = [1, 1]";
const ELL: &str = "polygon = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]";
const TRIANGLE: &str = "polygon = [[-1, -1], [3, -1], [0, 2]]";

fn regular(sides: usize) -> String {
    let radius = 0.5 / libm::sin(PI / sides as f64);
    let corner = |index: usize| <[f64; 2]>::from(Point::direction(2.0 * PI * index as f64 / sides as f64) * radius);
    format!("polygon = {:?}", (0..sides).map(corner).collect::<Vec<_>>())
}

fn copies(shape: &str, count: usize, container: &str) -> String {
    format!(
        "objective = 'min-scale'\nrotation = 'free'\n[container]\n{container}\n[[items]]\n{shape}\ncount = {count}\n"
    )
}

fn radii(count: usize) -> String {
    (1..=count)
        .fold("objective = 'min-radius'\n".to_owned(), |text, radius| format!("{text}[[items]]\ncircle = {radius}\n"))
}

/// Problems of every kind that the strategy takes, each with a crowded random layout.
fn crowds() -> Vec<(Problem, Setting, Packing)> {
    let rng = &mut Generator::seed_from_u64(1);
    let mut texts =
        vec![radii(19), format!("gap = 0.3\n{}", copies("circle = 1", 11, "rectangle = [2, 1]\nmargin = 0.2"))];
    for container in ["circle = 1", TRIANGLE, "rectangle = [1, 1]\nmargin = 0.1"] {
        texts.extend([SQUARE, ELL, &regular(5)].map(|shape| copies(shape, 13, container)));
    }
    let crowd = |text: String| {
        let problem = Problem::new(&test_instance(&text));
        let (setting, size) = (Setting::new(&problem).unwrap(), (problem.area / PI).sqrt());
        let piece = |&form| Piece { turn: any_turn(rng), ..Piece::upright(form, in_unit_disc(rng) * size) };
        let packing = Packing::new(setting.forms.iter().map(piece).collect(), size);
        (problem, setting, packing)
    };
    texts.into_iter().map(crowd).collect()
}

/// The energy as docs/squeeze.md words it, over all pairs and in double precision.
fn plain_energy(problem: &Problem, setting: &Setting, Packing { pieces, size, .. }: &Packing) -> f64 {
    let squared = |depth: f64| depth.max(0.0) * depth;
    let placed = |piece: &Piece, ring: &[Point]| {
        ring.iter().map(|&corner| piece.centre + piece.turn.apply(corner)).collect::<Vec<_>>()
    };
    let behind = |ring: &[Point], other: &[Point]| {
        let charge = |(from, to): (Point, Point)| {
            other.iter().map(|&corner| squared((to - from).right().unit().dot(from - corner))).sum()
        };
        edges(ring).map(charge).fold(f64::INFINITY, f64::min)
    };
    let mut energy = 0.0;
    for (number, piece) in pieces.iter().enumerate() {
        let radius = |piece: &Piece| if setting.shape.is_some() { 0.0 } else { problem.forms[piece.form].radius };
        for corner in placed(piece, setting.hull()) {
            let beyond = setting.sides.iter().map(|(normal, distance)| normal.dot(corner) - size * distance);
            let beyond = beyond.chain(setting.sides.is_empty().then(|| corner.length() - size));
            energy += beyond.map(|beyond| squared(beyond + radius(piece) + problem.margin)).sum::<f64>();
        }
        for other in &pieces[..number] {
            let rings = setting.shape.iter().flat_map(|shape| &shape.rings);
            for (own, its) in rings.clone().flat_map(|own| rings.clone().map(move |its| (own, its))) {
                let (own, its) = (placed(piece, own), placed(other, its));
                energy += behind(&own, &its).min(behind(&its, &own));
            }
            energy += squared(radius(piece) + radius(other) + problem.gap - piece.centre.distance(other.centre));
        }
    }
    energy
}

#[test]
fn the_lanes_give_the_plain_energy_and_its_gradient_as_the_pieces_move() {
    let rng = &mut Generator::seed_from_u64(2);
    for (problem, setting, mut packing) in crowds() {
        let (mut enthalpy, mut variables) = (Enthalpy::new(&problem, &setting), Vec::new());
        enthalpy.load(&problem, &packing, Load::new(1.0, 0.0), 0.0, &mut variables);
        let (mut gradient, count) = (variables.clone(), packing.pieces.len());
        let mut plain = |enthalpy: &mut Enthalpy, variables: &[Lanes]| {
            enthalpy.unload(variables, &mut packing, count);
            plain_energy(&problem, &setting, &packing)
        };
        // Far enough in all for the lists to go stale, in steps that often leave them as they are.
        for _ in 0..12 {
            variables
                .iter_mut()
                .flat_map(|lanes| &mut lanes.0)
                .for_each(|entry| *entry += rng.random_range(-0.08..0.08));
            let (energy, truth) = (enthalpy.evaluate(&variables, &mut gradient), plain(&mut enthalpy, &variables));
            assert!(truth > 1.0 && (f64::from(energy) / truth - 1.0).abs() < 1e-5, "{energy} against {truth}");
        }
        const STEP: f32 = 1e-3;
        let mut misses = 0;
        for (row, lane) in (0..variables.len()).flat_map(|row| (0..LANES).map(move |lane| (row, lane))) {
            let [below, above] = [-STEP, STEP].map(|step| {
                let mut moved = variables.clone();
                moved[row].0[lane] += step;
                plain(&mut enthalpy, &moved)
            });
            let slope = (above - below) as f32 / (2.0 * STEP);
            misses += usize::from((slope - gradient[row].0[lane]).abs() > 0.02 + 1e-3 * slope.abs());
        }
        // A step may cross a kink, where another edge becomes the best.
        assert!(misses <= 3, "{misses}");
    }
}

#[test]
fn the_gaps_have_the_derivatives_that_differences_give() {
    const STEP: f64 = 1e-4;
    for (problem, setting, packing) in crowds() {
        let constraints = list(&problem, &setting, &packing.pieces, packing.size, 0.3);
        assert!(constraints.len() > packing.pieces.len());
        for constraint in constraints.iter().step_by(5) {
            let moved = |variable: usize, step: f64| {
                let (mut pieces, mut size) = (packing.pieces.clone(), packing.size);
                let piece = if variable < 3 { Some(constraint.first) } else { constraint.second() };
                match (variable, piece.map(|piece| &mut pieces[piece])) {
                    (6, _) => size += step,
                    (0 | 3, Some(piece)) => piece.centre.x += step,
                    (1 | 4, Some(piece)) => piece.centre.y += step,
                    (_, Some(piece)) => piece.turn = compose(piece.turn, Turn::new(step)),
                    _ => {}
                }
                constraint.measure(&pieces, size)
            };
            let gap = moved(0, 0.0);
            for row in 0..VARIABLES {
                let (below, above) = (moved(row, -STEP), moved(row, STEP));
                assert!(((above.width - below.width) / (2.0 * STEP) - gap.slopes[row]).abs() < 1e-5);
                for column in 0..=row {
                    let twists = gap.twists.iter().filter(|twist| (twist.0, twist.1) == (row, column));
                    let second =
                        gap.bend * gap.tangent[row] * gap.tangent[column] + twists.map(|twist| twist.2).sum::<f64>();
                    assert!(((above.slopes[column] - below.slopes[column]) / (2.0 * STEP) - second).abs() < 1e-4);
                }
            }
        }
    }
}

#[test]
fn an_outline_is_tiled_by_convex_parts_and_tiers_are_cut_across() {
    let rng = &mut Generator::seed_from_u64(3);
    for corners in (3..24).cycle().take(100) {
        let star = random_star(rng, corners);
        let parts: Vec<Polygon> =
            split(star.vertices()).unwrap().into_iter().map(|ring| Polygon::new(ring).unwrap()).collect();
        assert!(parts.iter().all(Polygon::is_convex));
        for point in (0..50).map(|_| in_unit_disc(rng)) {
            assert_eq!(parts.iter().filter(|part| part.contains(point)).count(), usize::from(star.contains(point)));
        }
    }
    let right = [[1.0, 0.0], [1.0, 1.0], [4.0, 1.0], [1.5, 3.0], [3.0, 3.0], [0.5, 5.0]].map(Point::from);
    let tiers: Vec<Point> =
        right.into_iter().chain(right.into_iter().rev().map(|corner| Point::new(-corner.x, corner.y))).collect();
    assert_eq!(split(&tiers).unwrap().len(), 3);
}

#[test]
fn a_symmetry_maps_the_wall_and_the_layout_that_it_is_imposed_on_to_themselves() {
    let rng = &mut Generator::seed_from_u64(4);
    let cases =
        [(ELL, "circle = 1", 6), (&regular(5)[..], SQUARE, 4), (SQUARE, &regular(6)[..], 5), (TRIANGLE, SQUARE, 2)];
    for (shape, container, symmetries) in cases {
        let problem = Problem::new(&test_instance(&copies(shape, 60, container)));
        let setting = Setting::new(&problem).unwrap();
        assert_eq!(setting.symmetries.all.len(), symmetries, "{shape} in {container}");
        for symmetry in &setting.symmetries.all {
            let piece =
                |_| Piece { turn: any_turn(rng), ..Piece::upright(0, Point::new(14.0, 4.0) + in_unit_disc(rng)) };
            let mut packing = Packing::new((0..60).map(piece).collect(), 6.0);
            let kept = Packing::new(packing.pieces[..60 / symmetry.order()].to_vec(), 6.0);
            packing.pieces[kept.pieces.len()..].iter_mut().for_each(|piece| piece.centre = -piece.centre);
            symmetry.impose(&mut packing.pieces, Point::new(14.0, 4.0));
            // The images lie far from each other, so each has the energy of the pieces that were kept.
            let [whole, part] = [&packing, &kept].map(|packing| plain_energy(&problem, &setting, packing));
            assert!((whole / part - symmetry.order() as f64).abs() < 1e-9, "{symmetry:?}: {whole} against {part}");
        }
    }
}

#[test]
fn squeezed_cells_reach_the_densest_lattice_of_pentagons_and_none_is_denser() {
    let instance = test_instance(&copies(&regular(5), 9, SQUARE));
    let (problem, context) = (Problem::new(&instance), &mut Context::new(&instance, 1, Budget::default(), None));
    let (shape, engine) = (Setting::new(&problem).unwrap().shape.unwrap(), &mut Engine::new(&problem, context));
    let lattices = (0..40).filter_map(|_| Lattice::random(engine, &shape).unwrap());
    let densest = lattices.map(|lattice| 2.0 * PI / lattice.area()).fold(0.0, f64::max);
    // Hales and Kusner proved it the densest packing. The last pressure squeezes it a little further.
    assert!((0.0..0.005).contains(&(densest - (5.0 - 5.0_f64.sqrt()) / 3.0)), "{densest}");
}

#[test]
fn slats_on_a_lattice_are_clear_only_if_their_ends_are() {
    let problem = Problem::new(&test_instance(&copies("rectangle = [10, 1]", 9, SQUARE)));
    let (shape, unit) = (Setting::new(&problem).unwrap().shape.unwrap(), problem.unit);
    let lattice = |along: Point| Lattice {
        along: along / unit,
        across: Point::new(0.0, 2.0) / unit,
        partner: Point::new(0.0, 1.0) / unit,
    };
    assert!(lattice(Point::new(10.0, 0.25)).is_clear(&shape));
    assert!(!lattice(Point::new(9.5, 0.25)).is_clear(&shape));
}

#[test]
fn closed_forms_are_reached_to_nine_digits() {
    let cases = [
        (copies(SQUARE, 10, SQUARE), 3.0 + SQRT_2 / 2.0),
        (copies(&regular(6), 7, "circle = 1"), 7.0_f64.sqrt()),
        (copies(ELL, 4, "circle = 1"), 5.0_f64.sqrt()),
        (copies("circle = 1", 5, "rectangle = [1, 1]\nmargin = 0.5"), 3.0 + 2.0 * SQRT_2),
        (format!("gap = 1\n{}", copies("circle = 1", 7, "circle = 1")), 4.0),
        (radii(4), 7.0),
    ];
    for (text, optimum) in cases {
        assert!(Setting::new(&Problem::new(&test_instance(&text))).is_some());
        let found = value(&text, 400_000, Some(optimum * (1.0 + 1e-9)));
        assert!((found / optimum - 1.0).abs() < 2e-9, "{found} against {optimum} in\n{text}");
    }
}

#[test]
fn a_huge_gap_or_margin_still_gets_the_least_radius() {
    let far_apart = format!("gap = 1000\n{}", copies("circle = 1", 2, "circle = 1"));
    let far_inside = copies(SQUARE, 4, "circle = 1\nmargin = 10000");
    for (text, optimum) in [(far_apart, 502.0), (far_inside, 10_000.0 + SQRT_2)] {
        let found = value(&text, 50_000, Some(optimum * (1.0 + 1e-6)));
        assert!((found / optimum - 1.0).abs() < 2e-6, "{found} against {optimum}");
    }
}

#[test]
fn breathing_discs_come_near_the_best_known_radius_soon() {
    // Ye, Huang and Lü 2013.
    let (best_known, share) = (104.540_363_76, 1.01);
    assert!(value(&radii(30), 150_000, Some(best_known * share)) <= best_known * share * (1.0 + 1e-9));
}

#[test]
fn units_and_the_way_copies_are_listed_do_not_change_the_search() {
    let whole = copies(ELL, 6, SQUARE);
    let halves = format!("{}[[items]]\n{ELL}\ncount = 4\n", copies(ELL, 2, SQUARE));
    let larger = copies(&ELL.replace('2', "8").replace('1', "4"), 6, "rectangle = [4, 4]");
    let [first, second, third] = [whole, halves, larger].map(|text| value(&text, 6000, None));
    assert_eq!([first, first], [second, third]);
}

#[test]
fn a_large_layout_of_a_shape_that_is_not_convex_starts_from_a_lattice() {
    let instance = test_instance(&copies(ELL, 96, SQUARE));
    let layout = run(&instance, 300_000, Some(18.3)).0;
    let side = crate::verify::verify(&instance, &layout).unwrap();
    assert!(3.0 * 96.0 / (side * side) > 0.85, "{side}");
}
