//! The verifier against a checker built on Shapely, on layouts of the wider model that are slid into contact.
//!
//! `PACKBENCH_SHAPELY_INSTANCES=N` asks for more than the usual number of random instances.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::process::Command;

use packbench::{Fault, Instance, Layout, Placement, Point, read_instance, verify};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

use crate::support::{Folder, shared, skip};

const INSTANCES: u64 = 48;
const SLIDES: usize = 3;
/// The checker lets items penetrate by about 2e-6 here, and sharp corners by more.
const CLEAR_FAULT: f64 = 1e-4;
const SETTINGS: [&str; 12] = [
    "'min-length'\n[container]\nstrip = 12",
    "'min-length'\n[container]\nstrip = 14\nforbidden = [[[3,3],[5,3],[4,4],[5,5],[3,5]]]",
    "'min-scale'\n[container]\ncircle = 2",
    "'min-scale'\n[container]\nrectangle = [3, 2]\nforbidden = [[[3,3],[5,3],[4,5]]]",
    "'min-scale'\n[container]\npolygon = [[-1,-2],[3,-1],[1,2],[-2,1]]",
    "'min-scale'\n[container]\npolygon = [[-1,1],[1,-1],[2,3]]",
    "'max-value'\n[container]\ncircle = 14\nforbidden = [[[3,3],[5,3],[4,4],[5,5],[3,5]]]",
    "'max-value'\n[container]\nrectangle = [18, 14]",
    "'max-area'\n[container]\npolygon = [[0,0],[20,0],[20,16],[12,16],[10,9],[8,16],[0,16]]",
    "'max-count'\n[container]\npolygon = [[0,0],[20,2],[17,18],[1,15]]\nforbidden = [[[9,9],[10,9],[9,10]]]",
    "'max-area'\n[container]\ncircle = 12",
    "'min-radius'",
];

/// Checks each line of cases.json in one process, and prints a value or a fault for each.
const DRIVER: &str = "
import json, runpy, sys, tomllib
checker = runpy.run_path(sys.argv[1])
for line in open('cases.json'):
    case = json.loads(line)
    try:
        print(checker['check'](tomllib.loads(case['instance']), case))
    except checker['Infeasible'] as fault:
        print(fault)
";

/// A ring about a centre, with corners between two distances from it.
fn star(rng: &mut Generator, centre: f64, reach: [f64; 2], most_corners: usize) -> Vec<[f64; 2]> {
    let corners = rng.random_range(6..=most_corners);
    let corner = |index: usize| {
        let (sin, cos) = libm::sincos(TAU * (index as f64 + 0.3 * rng.random::<f64>()) / corners as f64);
        let reach = rng.random_range(reach[0]..reach[1]);
        [centre + reach * cos, reach * sin]
    };
    (0..corners).map(corner).collect()
}

fn poses(rng: &mut Generator) -> String {
    let rules = ["'free'", "'free'", "'none'", "'right-angle'", "[0, 180]", "[-30, 45, 200.5]"];
    format!("rotation = {}\nmirror = {}\n", rules[rng.random_range(0..rules.len())], rng.random_bool(0.6))
}

/// Item 0 has a hole about its own origin, which the last two items fit into.
fn random_instance(rng: &mut Generator, setting: &str) -> String {
    let frame = match rng.random_range(0..8) {
        0 => "circle = 4".to_owned(),
        1..4 => "rectangle = [8, 6]".to_owned(),
        _ => format!("polygon = {:?}", star(rng, 0.0, [4.3, 5.0], 20)),
    };
    let shapes = [
        format!("{frame}\nholes = {:?}", [star(rng, 0.0, [1.6, 2.4], 12), star(rng, 3.0, [0.1, 0.3], 6)]),
        format!("polygon = {:?}\nvalue = 3.5", star(rng, 1.0, [1.0, 2.0], 30)),
        "polygon = [[0,0],[0,3],[1,3],[1,1],[2.5,1],[2.5,3],[3.5,3],[3.5,0]]".to_owned(),
        "rectangle = [4, 0.5]".to_owned(),
        format!("polygon = {:?}", star(rng, 0.0, [0.3, 0.7], 8)),
        "circle = 0.5\nvalue = 2".to_owned(),
    ];
    let mut distance = || if rng.random() { rng.random_range(0.01..0.6) } else { 0.0 };
    let (gap, margin) =
        (distance(), if setting.contains("container") { format!("margin = {}", distance()) } else { String::new() });
    let mut text = format!("gap = {gap}\n{}objective = {setting}\n{margin}\n", poses(rng));
    for shape in shapes {
        text += &format!("[[items]]\n{shape}\n{}", if rng.random_bool(0.3) { poses(rng) } else { String::new() });
    }
    text
}

/// By how much the layout misses the rules of geometry; 0 if the verifier takes it, but for items not yet placed.
fn shortfall(instance: &Instance, layout: &[Placement]) -> f64 {
    let margin = instance.container().map_or(0.0, |container| container.margin());
    let of_fault = |fault: Fault| match fault {
        Fault::Overlap { depth, .. } => depth + instance.gap(),
        Fault::Outside { depth, .. } | Fault::Forbidden { depth, .. } => depth + margin,
        Fault::Gap { distance, .. } => instance.gap() - distance,
        Fault::NearWall { distance, .. } | Fault::NearForbidden { distance, .. } => margin - distance,
        _ => 0.0,
    };
    verify(instance, layout).err().into_iter().flatten().map(of_fault).fold(0.0, f64::max)
}

fn random_start(rng: &mut Generator, instance: &Instance) -> Option<Layout> {
    let mut layout = Layout::new();
    for item in 0..instance.items().len() {
        let mut attempts = (0..300).map(|attempt| {
            let poses = instance.poses(item);
            let degrees =
                poses.degrees().map_or(rng.random_range(0.0..360.0), |list| list[rng.random_range(0..list.len())]);
            let position = match layout.first() {
                Some(frame) if item >= 4 && attempt == 0 && rng.random() => Point::new(frame.x, frame.y),
                _ => Point::new(rng.random_range(-6.0..20.0), rng.random_range(-6.0..16.0)),
            };
            let placement = Placement::new(item, position, f64::to_radians(degrees));
            [&layout[..], &[placement.with_mirror(poses.may_mirror() && rng.random())]].concat()
        });
        layout = attempts.find(|layout| shortfall(instance, layout) == 0.0)?;
    }
    Some(layout)
}

/// Slides one item until it is stopped. Gives the last layout that the verifier takes, and one just beyond.
fn slide(rng: &mut Generator, instance: &Instance, layout: &Layout) -> Option<[Layout; 2]> {
    let (moved, towards) = (rng.random_range(0..layout.len()), layout[rng.random_range(0..layout.len())]);
    let aim = Point::new(towards.x + rng.random_range(-3.0..3.0), towards.y + rng.random_range(-3.0..3.0));
    let aim = if rng.random_bool(0.3) {
        Point::new(rng.random_range(-30.0..30.0), rng.random_range(-30.0..30.0))
    } else {
        aim
    };
    let at = |share: f64| {
        let mut layout = layout.clone();
        layout[moved].x += share * (aim.x - layout[moved].x);
        layout[moved].y += share * (aim.y - layout[moved].y);
        layout
    };
    let step = (1..=8).find(|&step| shortfall(instance, &at(f64::from(step) / 8.0)) > CLEAR_FAULT)?;
    let edge = |mut within: f64, mut beyond: f64, limit: f64, halvings: usize| {
        for _ in 0..halvings {
            let middle = (within + beyond) / 2.0;
            *if shortfall(instance, &at(middle)) > limit { &mut beyond } else { &mut within } = middle;
        }
        (within, beyond)
    };
    let (near, beyond) = edge(f64::from(step - 1) / 8.0, f64::from(step) / 8.0, CLEAR_FAULT, 18);
    let (within, _) = edge(0.0, near, 0.0, 32);
    Some([at(within), at(beyond)])
}

#[test]
fn the_verifier_agrees_with_shapely_on_either_side_of_contact() {
    let Some(checker) = shared("tools/check_shapely.py") else { return };
    let python = std::env::var("PACKBENCH_PEERS_PYTHON").unwrap_or("python3".to_owned());
    if !Command::new(&python).args(["-c", "import shapely, tomllib"]).output().is_ok_and(|it| it.status.success()) {
        return skip(&format!("{python} has no shapely"));
    }
    let count = std::env::var("PACKBENCH_SHAPELY_INSTANCES").map_or(INSTANCES, |count| count.parse().unwrap());
    let (folder, mut cases) = (Folder::new(), Vec::new());
    for seed in 0..count {
        let rng = &mut Generator::seed_from_u64(seed);
        let text = random_instance(rng, SETTINGS[seed as usize % SETTINGS.len()]);
        let instance = read_instance(&folder.write("a.toml", &text).path("a.toml")).unwrap();
        let Some(mut layout) = random_start(rng, &instance) else { continue };
        let mut layouts = Vec::new();
        for _ in 0..4 * SLIDES {
            if let Some(pair) = (layouts.len() < 2 * SLIDES).then(|| slide(rng, &instance, &layout)).flatten() {
                layout = pair[0].clone();
                layouts.extend(pair);
            }
        }
        // A circle about its own origin stays where it is, so only its pose can be at fault.
        let circle = layout.last_mut().unwrap();
        (circle.angle, circle.mirror) = if rng.random() { (TAU / 4.0, circle.mirror) } else { (circle.angle, true) };
        layouts.push(layout);
        let case =
            |layout: Layout| (serde_json::json!({"instance": text, "placements": layout}), verify(&instance, &layout));
        cases.extend(layouts.into_iter().map(case));
    }
    folder.write("cases.json", cases.iter().map(|(case, _)| format!("{case}\n")).collect::<String>());
    let output = Command::new(python).args(["-c", DRIVER]).arg(checker).current_dir(folder.path("")).output().unwrap();
    let opinions = String::from_utf8(output.stdout).unwrap();
    assert_eq!(opinions.lines().count(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut kinds: BTreeMap<String, usize> = BTreeMap::new();
    for ((case, ours), opinion) in cases.iter().zip(opinions.lines()) {
        let agree = match (ours, opinion.parse::<f64>()) {
            (Ok(ours), Ok(theirs)) => (ours / theirs - 1.0).abs() < 1e-7,
            (ours, theirs) => ours.is_err() && theirs.is_err(),
        };
        assert!(agree, "{case}\nours: {ours:?}\ntheirs: {opinion}");
        let kind = ours.as_ref().map_or_else(|faults| format!("{:?}", faults[0]), |_| "Feasible".to_owned());
        *kinds.entry(kind.split(' ').next().unwrap().to_owned()).or_default() += 1;
    }
    println!("{} layouts: {kinds:?}", cases.len());
    for kind in ["Feasible", "Overlap", "Gap", "Outside", "NearWall", "Angle", "Mirror"] {
        assert!(kinds.contains_key(kind), "no layout is of the kind {kind}: {kinds:?}");
    }
}
