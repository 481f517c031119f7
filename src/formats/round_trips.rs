//! Whatever a writer writes, its reader gives back bit for bit.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::instance::InstanceFile;
use super::{LayoutFile, instance_to_json, instance_to_toml, parse_layout, read_instance};
use crate::geometry::{Point, Polygon, random_star};
use crate::model::{Container, Count, Instance, Item, Objective, Placement, Rotation, Shape, Turning, Wall};

fn finite() -> impl Strategy<Value = f64> {
    use prop::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO
}

fn text() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<char>(), 0..12).prop_map(String::from_iter)
}

fn length(unit: f64) -> impl Strategy<Value = f64> {
    prop_oneof![Just(unit), unit..3.0 * unit]
}

fn star(unit: f64) -> impl Strategy<Value = Polygon> {
    (any::<u64>(), 4..12_usize).prop_map(move |(seed, corners)| {
        let star = random_star(&mut Xoshiro256PlusPlus::seed_from_u64(seed), corners);
        Polygon::new(star.vertices().iter().map(|&corner| corner * unit)).unwrap()
    })
}

fn item(unit: f64) -> impl Strategy<Value = Item> {
    let shape = prop_oneof![
        length(unit).prop_map(Shape::Circle),
        (length(unit), length(unit)).prop_map(|(width, height)| Shape::Rectangle(width, height)),
        star(unit).prop_map(Shape::Polygon),
    ];
    let count = prop_oneof![4 => (1..100_usize).prop_map(Count::Limited), 1 => Just(Count::Unlimited)];
    (shape, count, prop::option::of(length(1.0)), prop::option::of((length(unit), length(unit)))).prop_map(
        |(shape, count, mass, centre)| {
            let item = Item::new(shape, count).unwrap();
            let item = mass.into_iter().fold(item, |item, mass| item.with_mass(mass).unwrap());
            centre.into_iter().fold(item, |item, (x, y)| item.with_centre_of_mass(Point::new(x, -y)).unwrap())
        },
    )
}

fn turning() -> impl Strategy<Value = Turning> {
    prop_oneof![
        prop::sample::select(vec![Rotation::None, Rotation::RightAngle, Rotation::Free]).prop_map(Turning::from),
        prop::collection::vec(-720.0..720.0, 1..4).prop_map(|degrees| Turning::listed(&degrees).unwrap()),
    ]
}

fn wider_item(unit: f64) -> impl Strategy<Value = Item> {
    use prop::option::of;
    (item(unit), of(star(0.1 * unit)), text(), of(length(1.0)), of(turning()), of(any::<bool>())).prop_map(
        |(item, hole, name, value, turning, mirror)| {
            let item = item.clone().with_holes(Vec::from_iter(hole)).unwrap_or(item);
            let item = item.with_name(&name.replace(char::is_control, "'")).unwrap();
            let item = value.into_iter().fold(item, |item, value| item.with_value(value).unwrap());
            mirror.into_iter().fold(turning.into_iter().fold(item, Item::with_turning), Item::with_mirror)
        },
    )
}

fn container(unit: f64) -> impl Strategy<Value = Container> {
    let wall = prop_oneof![
        8 => length(unit).prop_map(Wall::Circle),
        8 => (length(unit), length(unit)).prop_map(|(width, height)| Wall::Rectangle(width, height)),
        8 => star(unit).prop_map(Wall::Polygon),
        8 => length(unit).prop_map(Wall::Strip),
        1 => length(unit).prop_map(|size| Wall::region(&[format!("abs(x) + abs(y) <= {size:e}")]).unwrap()),
    ];
    (wall, prop::collection::vec(star(unit), 0..3), prop_oneof![Just(0.0), length(0.1 * unit)])
        .prop_map(|(wall, regions, margin)| Container::new(wall, regions).unwrap().with_margin(margin).unwrap())
}

fn instance() -> impl Strategy<Value = Instance> {
    use Objective::*;
    let parts = (-12..=12).prop_flat_map(|power| {
        let unit = libm::pow(10.0, f64::from(power));
        let items = prop::collection::vec(prop_oneof![item(unit), wider_item(unit)], 1..4);
        (container(unit), items, prop_oneof![Just(0.0), length(unit)])
    });
    let objectives = vec![MaxCount, MaxArea, MaxValue, MinRadius, MinBalancedRadius, MinOverlap, MinLength, MinScale];
    (text(), prop::sample::select(objectives), turning(), any::<bool>(), parts).prop_filter_map(
        "no valid instance",
        |(name, objective, turning, mirror, (container, items, gap))| {
            let (name, container) =
                (name.replace(char::is_control, "'"), objective.has_container().then_some(container));
            Instance::new(name, objective, turning, container, items).ok()?.with_mirror(mirror).with_gap(gap).ok()
        },
    )
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn an_instance_comes_back_from_toml_and_from_json(instance in instance()) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), instance_to_toml(&instance)).unwrap();
        prop_assert_eq!(&read_instance(file.path()).unwrap(), &instance);
        let stated: InstanceFile = serde_json::from_str(&instance_to_json(&instance)).unwrap();
        prop_assert_eq!(stated.build("").unwrap(), instance);
    }

    #[test]
    fn a_layout_comes_back_and_is_known_as_ours(
        names in (text(), text()),
        (seed, evaluations) in any::<(u64, u64)>(),
        value in prop::option::of(finite()),
        poses in prop::collection::vec((0..10_000_usize, finite(), finite(), finite(), any::<bool>()), 0..8),
    ) {
        let placements: Vec<_> = poses.iter().map(|&(item, x, y, angle, mirror)| Placement::new(item, Point::new(x, y), angle).with_mirror(mirror)).collect();
        let (instance, solver) = (&names.0, &names.1);
        let json = LayoutFile { instance, solver, seed, value, evaluations, seconds: 0.5, placements: &placements }.to_json();
        let stated = parse_layout(&json).unwrap();
        prop_assert_eq!(stated.warning(), None);
        prop_assert_eq!((stated.placements, stated.value), (placements, value));
        prop_assert!((LayoutFile::KIND.is_ours)(&json));
    }
}
