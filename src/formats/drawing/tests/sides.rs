//! Polygons keep to their side of the true curves, and within the tolerance. The truth is worked out here, by formula.

use std::f64::consts::{PI, TAU};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::geometry::{Polygon, Turn};

const POINTS_PER_CURVE: usize = 150;

/// A path's `d`, and points along it.
struct Truth {
    data: String,
    points: Vec<Point>,
}

impl Truth {
    fn starting_at(start: Point) -> Truth {
        Truth { data: format!("M{} {}", start.x, start.y), points: vec![start] }
    }

    fn add(&mut self, command: String, at: impl Fn(f64) -> Point) {
        self.data += &command;
        self.points.extend((1..=POINTS_PER_CURVE).map(|step| at(step as f64 / POINTS_PER_CURVE as f64)));
    }

    fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn line(&mut self, to: Point) {
        let from = self.end();
        self.add(format!("L{} {}", to.x, to.y), |t| from + (to - from) * t);
    }

    fn quadratic(&mut self, b: Point, c: Point) {
        let a = self.end();
        self.add(format!("Q{} {} {} {}", b.x, b.y, c.x, c.y), |t| {
            (a * (1. - t) + b * (2. * t)) * (1. - t) + c * (t * t)
        });
    }

    fn cubic(&mut self, b: Point, c: Point, d: Point) {
        let a = self.end();
        let at =
            |t: f64| (a * (1. - t) + b * (3. * t)) * ((1. - t) * (1. - t)) + (c * (3. * (1. - t)) + d * t) * (t * t);
        self.add(format!("C{} {} {} {} {} {}", b.x, b.y, c.x, c.y, d.x, d.y), at);
    }

    /// A circular arc that turns through an angle.
    fn arc(&mut self, to: Point, angle: f64) {
        let from = self.end();
        let centre = (from + to) / 2.0 - (to - from).right() / (2.0 * libm::tan(angle / 2.0));
        let (radius, is_large, is_positive) = (from.distance(centre), angle.abs() > PI, angle > 0.0);
        let command =
            format!("A{radius} {radius} 0 {} {} {} {}", u8::from(is_large), u8::from(is_positive), to.x, to.y);
        self.add(command, |t| centre + Turn::new(angle * t).apply(from - centre));
    }
}

/// Curves of every kind round the origin, each within its own sector so that none crosses another.
fn random_outline(rng: &mut Xoshiro256PlusPlus) -> Truth {
    let (count, way) = (rng.random_range(4..9), if rng.random() { TAU } else { -TAU });
    let mut draw = |position: f64| Point::direction(way * position / f64::from(count)) * rng.random_range(25.0..50.0);
    let start = draw(0.0);
    let mut truth = Truth::starting_at(start);
    for sector in 0..count {
        let [near, far, to] = [0.3, 0.7, 1.0].map(|share| draw(f64::from(sector) + share));
        let to = if sector + 1 == count { start } else { to };
        match (near.length() * 1e3) as usize % 6 {
            0 => truth.line(to),
            1 => truth.quadratic(near, to),
            2 => truth.cubic(truth.end(), far, to),
            3 => truth.arc(to, (far.length() - 37.5) / 16.0),
            _ => truth.cubic(near, far, to),
        }
    }
    truth
}

/// Reads the outline as an item, a hole, a container and a forbidden region, under a matrix and far from the origin.
fn check(truth: &Truth, [a, b, c, d]: [f64; 4], tolerance: f64) {
    let points: Vec<Point> = truth.points.iter().map(|p| Point::new(a * p.x + c * p.y, -(b * p.x + d * p.y))).collect();
    let curve: Vec<_> = edges(&points).collect();
    let shape =
        |id: &str| format!("<path id='{id}' transform='matrix({a} {b} {c} {d} 7000 9000)' d='{}Z'/>", truth.data);
    let square = |id: &str| format!("<rect id='{id}' x='6700' y='8700' width='600' height='600'/>");
    let read =
        |shapes: String| drawing_with(page(&shapes), &Options { tolerance: Some(tolerance), ..Options::default() });
    let holds = |polygon: &Polygon, origin: Point, side: Side| {
        let sides: Vec<_> = edges(polygon.vertices()).map(|(from, to)| (from + origin, to + origin)).collect();
        for &point in &points {
            let is_on_its_side = polygon.contains(point - origin) == (side == Side::Outside);
            assert!(is_on_its_side || distance_to_lines(point, &sides) < 1e-8, "{side:?} {point:?} {}", shape(""));
        }
        for point in sides.iter().flat_map(|&(from, to)| [from, (from + to) / 2.0]) {
            assert!(distance_to_lines(point, &curve) < tolerance + 0.01, "{side:?} {point:?} {}", shape(""));
        }
    };

    let item = read(shape("item"));
    holds(&item.items[0].shape().polygon().unwrap(), points[0] - item.curves[0].0[0][0].from, Side::Outside);
    holds(&read(square("plate") + &shape("hole")).items[0].holes()[0], Point::ORIGIN, Side::Inside);
    let marker = "<path id='forbidden' d='M7000 9000h1v1z'/><rect width='1' height='1'/>";
    let sheet = read(shape("container") + marker).container.unwrap();
    let corner = sheet.forbidden()[0].bounds();
    holds(&sheet.wall().polygon().unwrap(), -Point::new(corner.min.x, corner.max.y), Side::Inside);
    let sheet = read(square("container") + &shape("forbidden") + "<rect width='1' height='1'/>").container.unwrap();
    holds(&sheet.forbidden()[0], Point::new(-300.0, -300.0), Side::Outside);
}

#[test]
fn random_curves_lie_inside_an_item_and_outside_a_hole_or_container() {
    let rounds = std::env::var("PACKBENCH_ROUNDS").map_or(12, |rounds| rounds.parse().unwrap());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for round in 0..rounds {
        let (turn, stretch) = (Point::direction(rng.random_range(0.0..TAU)), rng.random_range(0.4..2.0));
        let other = turn.right() * if rng.random() { stretch } else { -stretch } + turn * rng.random_range(-0.5..0.5);
        check(&random_outline(&mut rng), [turn.x, turn.y, other.x, other.y], [1.0, 0.2, 0.04][round % 3]);
    }
}

#[test]
fn cusps_horns_and_narrow_mouths_keep_to_their_side() {
    let point = |x: f64, y: f64| Point::new(x, y);
    // Three half circles, which meet in two horns and a notch.
    let mut arbelos = Truth::starting_at(point(-40., 0.));
    arbelos.arc(point(40., 0.), PI);
    arbelos.arc(point(10., 0.), -PI);
    arbelos.arc(point(-40., 0.), -PI);
    let mut heart = Truth::starting_at(point(0., 0.));
    heart.cubic(point(0., -20.), point(30., -20.), point(30., 0.));
    heart.cubic(point(30., 20.), point(0., 20.), point(0., 40.));
    heart.cubic(point(0., 20.), point(-30., 20.), point(-30., 0.));
    heart.cubic(point(-30., -20.), point(0., -20.), point(0., 0.));
    let mut one_curve_with_a_cusp = Truth::starting_at(point(0., 0.));
    one_curve_with_a_cusp.cubic(point(40., 40.), point(0., 40.), point(40., 0.));
    one_curve_with_a_cusp.line(point(0., 0.));
    // A clip whose round lips are 0.02 apart.
    let mut clip = Truth::starting_at(point(5.01, 30.));
    clip.arc(point(5.01, 20.), PI);
    clip.arc(point(-5.01, 20.), -5.5);
    clip.arc(point(-5.01, 30.), PI);
    clip.arc(point(5.01, 30.), 5.9);
    for truth in [arbelos, heart, one_curve_with_a_cusp, clip] {
        check(&truth, [1.0, 0.0, 0.0, 1.0], 0.5);
        check(&truth, [0.8, 0.7, 0.5, -1.1], 0.05);
    }
}

#[test]
fn a_circle_stays_one_and_a_curve_drawn_for_one_is_rounded_to_the_safe_side() {
    let arcs =
        "<path d='M0 50a10 10 0 1 0 20 0a10 10 0 1 0-20 0'/><circle r='4' transform='rotate(33) scale(-2.5 2.5)'/>";
    assert_eq!(drawing(page(arcs)).counts(), [("", 2, 0)]);
    assert_eq!(drawing(page(arcs)).shapes(), [Shape::Circle(10.0)]);

    // These Béziers run from 100 to 100.02725 from the centre.
    let k = 400.0 * (2.0_f64.sqrt() - 1.0) / 3.0;
    let data = format!("M100 0C100 {k} {k} 100 0 100S-100 {k}-100 0S-{k}-100 0-100S100-{k} 100 0z");
    let both = drawing(page(&format!("<path d='{data}'/><path id='container' d='{data}'/>")));
    assert!(matches!(both.shapes()[..], [Shape::Circle(100.02725..100.03)]), "{:?}", both.shapes());
    assert!(matches!(both.container.unwrap().wall(), crate::model::Wall::Circle(99.997..=100.0)));
    let fine = Options { tolerance: Some(0.01), ..Options::default() };
    assert!(matches!(drawing_with(page(&format!("<path d='{data}'/>")), &fine).shapes()[..], [Shape::Polygon(_)]));
}
