//! The verdict on a layout does not depend on where it lies, how it is turned, or on the units.

use std::f64::consts::TAU;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Fault, verify};
use crate::geometry::{Point, Polygon, Turn};
use crate::model::{Container, Count, Instance, Item, Objective, Placement, Rotation, Shape, Wall, polygon};

const ELL: [[f64; 2]; 6] = [[0., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.]];
const COMB: [[f64; 2]; 8] = [[0., 0.], [3., 0.], [3., 3.], [2., 3.], [2., 1.], [1., 1.], [1., 3.], [0., 3.]];
const NOTCHED: [[f64; 2]; 7] = [[-2., -2.], [13., -2.], [13., 13.], [6., 13.], [5., 8.], [4., 13.], [-2., 13.]];
const OBSTACLE: [[f64; 2]; 4] = [[3., 3.], [5., 3.], [4., 3.5], [4., 5.]];

/// A scaling, then a turn, then a move.
#[derive(Clone, Copy, Debug)]
struct Similarity {
    scale: f64,
    angle: f64,
    shift: Point,
}

impl Similarity {
    const IDENTITY: Similarity = Similarity { scale: 1.0, angle: 0.0, shift: Point::ORIGIN };

    fn point(self, point: Point) -> Point {
        (Turn::new(self.angle).apply(point) + self.shift) * self.scale
    }

    fn layout(self, layout: &[Placement]) -> Vec<Placement> {
        layout
            .iter()
            .map(|at| Placement::new(at.item, self.point(at.position()), at.angle + self.angle).with_mirror(at.mirror))
            .collect()
    }

    /// One item of each kind. The container moves with the layout, and the items are only scaled.
    fn instance(self, objective: Objective) -> Instance {
        let ring = |by: Similarity, ring: &[[f64; 2]]| {
            polygon(&ring.iter().map(|&point| by.point(point.into()).into()).collect::<Vec<_>>()).unwrap()
        };
        let scaling = Similarity { scale: self.scale, ..Similarity::IDENTITY };
        let shapes = [
            Shape::Circle(0.7 * self.scale),
            Shape::Rectangle(3.0 * self.scale, 0.5 * self.scale),
            Shape::Polygon(ring(scaling, &ELL)),
            Shape::Polygon(ring(scaling, &COMB)),
        ];
        let items = shapes.map(|shape| Item::new(shape, Count::Limited(1)).unwrap()).to_vec();
        let container = || Container::new(Wall::Polygon(ring(self, &NOTCHED)), vec![ring(self, &OBSTACLE)]).unwrap();
        Instance::new("a", objective, Rotation::Free, objective.has_container().then(container), items).unwrap()
    }

    /// A washer and a frame, and two items that fit in their holes. A `flip` of -1 mirrors the container first.
    fn wider_instance(self, flip: f64) -> Instance {
        let own = |ring: &[[f64; 2]], size: f64| polygon(ring).unwrap().scaled(size * self.scale);
        let fixed =
            |ring: &[[f64; 2]]| Polygon::new(ring.iter().map(|&[x, y]| self.point(Point::new(flip * x, y)))).unwrap();
        let item =
            |shape: Shape, holes: Vec<Polygon>| Item::new(shape, Count::Limited(1)).unwrap().with_holes(holes).unwrap();
        let hole = [[-1.5, -1.5], [1.5, -1.5], [1.5, 0.5], [0.5, 1.5], [-1.5, 1.5]];
        let items = vec![
            item(Shape::Circle(2.5 * self.scale), vec![own(&hole, 1.0)]),
            item(Shape::Rectangle(4.0 * self.scale, 4.0 * self.scale), vec![own(&hole, 1.0)]),
            item(Shape::Polygon(own(&ELL, 0.25)), Vec::new()),
            item(Shape::Circle(0.25 * self.scale), Vec::new()),
        ];
        let container = Container::new(Wall::Polygon(fixed(&NOTCHED)), vec![fixed(&OBSTACLE)]).unwrap();
        let container = container.with_margin(0.5 * self.scale).unwrap();
        let instance = Instance::new("a", Objective::MaxCount, Rotation::Free, Some(container), items).unwrap();
        instance.with_mirror(true).with_gap(0.25 * self.scale).unwrap()
    }
}

fn similarity() -> impl Strategy<Value = Similarity> {
    (-10.0..10.0, 0.0..TAU, -1e4..1e4, -1e4..1e4).prop_map(|(power, angle, x, y)| Similarity {
        scale: libm::pow(10.0, power),
        angle,
        shift: Point::new(x, y),
    })
}

/// Either anywhere, or on a grid, where contact is exact and edges coincide.
fn layout() -> impl Strategy<Value = Vec<Placement>> {
    (prop::array::uniform4((0.0..11.0, 0.0..11.0, 0.0..4.0)), any::<bool>()).prop_map(|(poses, is_on_grid)| {
        let snap = |value: f64| if is_on_grid { value.round() } else { value };
        let place = |(item, (x, y, turn))| Placement::new(item, Point::new(snap(x), snap(y)), snap(turn) * TAU / 4.0);
        poses.into_iter().enumerate().map(place).collect()
    })
}

fn blame(faults: &[Fault]) -> Vec<(std::mem::Discriminant<Fault>, Vec<usize>)> {
    faults.iter().map(|fault| (std::mem::discriminant(fault), fault.placements())).collect()
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_moved_turned_and_rescaled_layout_keeps_its_faults_or_its_value(layout in layout(), map in similarity()) {
        let about_origin = Similarity { shift: Point::ORIGIN, ..map };
        for (objective, map, factor) in [
            (Objective::MaxCount, map, 1.0),
            (Objective::MaxArea, map, map.scale * map.scale),
            (Objective::MinBalancedRadius, map, map.scale),
            (Objective::MinRadius, about_origin, map.scale),
        ] {
            let before = verify(&Similarity::IDENTITY.instance(objective), &layout);
            match (before, verify(&map.instance(objective), &map.layout(&layout))) {
                (Ok(before), Ok(after)) => prop_assert!((after / (before * factor) - 1.0).abs() < 1e-9),
                (Err(before), Err(after)) => prop_assert_eq!(blame(&before), blame(&after)),
                verdicts => prop_assert!(false, "{verdicts:?}"),
            }
        }
    }

    #[test]
    fn so_does_one_with_holes_a_gap_and_a_margin_and_so_does_its_mirror_image(layout in layout(), map in similarity()) {
        let before = verify(&Similarity::IDENTITY.wider_instance(1.0), &layout);
        let mirrored: Vec<_> =
            layout.iter().map(|at| Placement::new(at.item, Point::new(-at.x, at.y), -at.angle).with_mirror(true)).collect();
        for (flip, layout) in [(1.0, &layout), (-1.0, &mirrored)] {
            match (&before, verify(&map.wider_instance(flip), &map.layout(layout))) {
                (Ok(before), Ok(after)) => prop_assert_eq!(*before, after),
                (Err(before), Err(after)) => prop_assert_eq!(blame(before), blame(&after)),
                verdicts => prop_assert!(false, "{verdicts:?}"),
            }
        }
    }

    #[test]
    fn the_least_scale_is_where_a_fixed_container_begins_to_hold_the_layout(layout in layout(), margin in 0.0..1.0, sides in 3..9) {
        let corner = |index: i32| Point::direction(TAU * f64::from(index) / f64::from(sides)) + Point::new(0.2, 0.1);
        let judge = |objective: Objective, scale: f64| {
            let wall = Wall::Polygon(Polygon::new((0..sides).map(corner)).unwrap().scaled(scale));
            let container = Container::new(wall, Vec::new()).unwrap().with_margin(margin).unwrap();
            let items = Similarity::IDENTITY.instance(Objective::MinRadius).items().to_vec();
            verify(&Instance::new("a", objective, Rotation::Free, Some(container), items).unwrap(), &layout)
        };
        if let Ok(scale) = judge(Objective::MinScale, 1.0) {
            prop_assert_eq!(judge(Objective::MaxCount, scale), Ok(4.0));
            prop_assert!(judge(Objective::MaxCount, scale * (1.0 - 1e-7)).is_err());
        }
    }

    #[test]
    fn two_bricks_overlap_just_when_pushed_past_a_millionth_of_their_width(map in similarity(), far in 1e5..1e11) {
        let brick = Item::new(Shape::Rectangle(3.0 * map.scale, map.scale), Count::Limited(3)).unwrap();
        let instance = Instance::new("a", Objective::MinRadius, Rotation::Free, None, vec![brick]).unwrap();
        for (push, is_feasible) in [(0.0, true), (0.9e-6, true), (1.1e-6, false), (1.0, false)] {
            let layout = [[0.0, 0.0], [1.0, 1.0 - push], [far, 0.0]].map(|at| Placement::new(0, at.into(), 0.0));
            prop_assert_eq!(verify(&instance, &map.layout(&layout)).is_ok(), is_feasible);
        }
    }

    #[test]
    fn an_edge_as_short_as_rounding_hides_no_overlap(angle in 0.0..TAU, cut in 1e-16..2e-15) {
        let corners = [[0., 0.], [1., 0.], [1., 1. - cut], [1. - cut, 1.], [0., 1.]].map(Point::from);
        let shapes = [Shape::Polygon(Polygon::new(corners).unwrap()), Shape::Rectangle(0.1, 0.1), Shape::Circle(0.05)];
        for (other, spot) in [1, 2].into_iter().flat_map(|other| [(other, [0.1, 0.9]), (other, [0.9, 0.1])]) {
            let items = [0, other].map(|index| Item::new(shapes[index].clone(), Count::Limited(1)).unwrap()).to_vec();
            let instance = Instance::new("a", Objective::MinRadius, Rotation::Free, None, items).unwrap();
            let layout = [Placement::new(0, Point::ORIGIN, 0.0), Placement::new(1, spot.into(), 0.0)];
            let turned = Similarity { angle, ..Similarity::IDENTITY }.layout(&layout);
            prop_assert!(verify(&instance, &turned).is_err());
        }
    }
}
