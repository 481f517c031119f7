//! How often a parameter is said to matter, on simulated runs.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::grid::of_grid;
use super::{Ablation, Sweep};
use crate::experiment::plan::tuned::{Block, Scored, Trial, Trials, Tuning};
use crate::experiment::plan::{Dimension, Range, Values};
use crate::search::Generator;

const ALPHA: f64 = 0.05;
const NAMES: [&str; 3] = ["a", "b", "c"];

/// Turns a normal draw into a run's deviation, or into a failure.
type Shape = fn(f64) -> Option<f64>;
/// Normal, skewed, heavily tied, and with a fifth of the runs failing.
const SHAPES: [Shape; 4] = [
    Some,
    |draw| Some(libm::exp(draw)),
    |draw| Some(if draw > 0.84 { 2.0 } else { -0.5 }),
    |draw| (draw.abs() > 0.25).then_some(draw),
];

/// Only `a` can move the values: by `effect` deviations from one end of its range to the other.
#[derive(Clone, Copy)]
struct Scenario {
    shape: Shape,
    effect: f64,
    /// Whether runs that differ only in `c` are the same run, as they are if the solver never reads it.
    has_twins: bool,
}

impl Scenario {
    fn trials(self, configurations: Vec<Values>, blocks: usize, generator: &mut Generator) -> Trials {
        let (salt, place) = (generator.random::<u64>(), |values: &Values, name| values.get(name)?.as_f64());
        let trial = |values: Values| {
            let read = NAMES.iter().take(if self.has_twins { 2 } else { 3 }).map(|name| place(&values, *name));
            let seed =
                read.fold(salt, |seed, it| Generator::seed_from_u64(seed ^ it.unwrap_or(0.0).to_bits()).random());
            let mut own = Generator::seed_from_u64(seed);
            let run = |block: usize| {
                let normal = (0..12).map(|_| own.random::<f64>()).sum::<f64>() - 6.0;
                let centre = 100.0 * (1 + block % 3) as f64 + self.effect * place(&values, "a").unwrap_or(0.0);
                Scored { block, status: String::new(), score: (self.shape)(normal).map(|it| centre + it) }
            };
            Trial { runs: (0..blocks).map(run).collect(), values, stage: 1 }
        };
        let block = |block| Block { instance: format!("i{}", block % 3), seed: 0, is_maximized: false };
        Trials {
            blocks: (0..blocks).map(block).collect(),
            configurations: configurations.into_iter().map(trial).collect(),
        }
    }
}

fn values(places: &[f64]) -> Values {
    NAMES.iter().zip(places).map(|(name, &place)| ((*name).to_owned(), place.into())).collect()
}

fn tuning(races: Trials, ablation: Option<Trials>) -> Tuning {
    let range = Range::Numbers { min: 0.0, max: 1.0, log: false, whole: false };
    let dimensions = NAMES.map(|name| Dimension { name: name.to_owned(), range: range.clone() }).to_vec();
    let (label, values, block) = Default::default();
    Tuning {
        label,
        dimensions,
        values,
        block,
        has_test: true,
        copies: Vec::new(),
        is_unchanged: false,
        races,
        ablation,
    }
}

fn named(sweep: &Sweep) -> Vec<bool> {
    sweep.influences.iter().map(|influence| influence.p.unwrap() <= ALPHA).collect()
}

/// 3 x 2 x 3 variants, with 4 runs on each of 3 instances.
fn grid(scenario: Scenario, generator: &mut Generator) -> Vec<bool> {
    let point = |index: u32| values(&[f64::from(index % 3) / 2.0, f64::from(index / 3 % 2), f64::from(index / 6)]);
    let trials = scenario.trials((0..18).map(point).collect(), 12, generator);
    named(&of_grid("", &NAMES.map(str::to_owned).each_ref(), &trials))
}

/// The start and a Latin hypercube of 24, on 3 blocks.
fn first_race(scenario: Scenario, generator: &mut Generator) -> Vec<bool> {
    let columns = NAMES.map(|_| {
        let mut column = Vec::from_iter((0..24).map(|slice| (f64::from(slice) + 0.5) / 24.0));
        column.shuffle(generator);
        column
    });
    let drawn = (0..24).map(|index| values(&columns.each_ref().map(|column| column[index])));
    let races = scenario.trials([values(&[0.5; 3])].into_iter().chain(drawn).collect(), 3, generator);
    named(&Sweep::of_races(&tuning(races, None)))
}

/// Three steps, with 10 runs on each of 3 instances.
fn ablation(scenario: Scenario, generator: &mut Generator) -> Vec<bool> {
    let walk = scenario.trials((0..=3).map(|steps| values(&[1.0; 3][..steps])).collect(), 30, generator);
    Ablation::of(&tuning(Trials::default(), Some(walk))).unwrap().steps.iter().map(|step| step.p <= ALPHA).collect()
}

/// False alarms are counted with no effect at all, and beside a real one.
fn calibrate(title: &str, judge: fn(Scenario, &mut Generator) -> Vec<bool>, effect: f64) {
    let trials = std::env::var("CALIBRATION_TRIALS").map_or(30, |text| text.parse().unwrap());
    let (mut generator, mut alarms, mut powers) = (Generator::seed_from_u64(22), Vec::new(), Vec::new());
    for (shape, has_twins) in SHAPES.into_iter().flat_map(|shape| [(shape, false), (shape, true)]) {
        for effect in [0.0, effect] {
            let verdicts =
                Vec::from_iter((0..trials).map(|_| judge(Scenario { shape, effect, has_twins }, &mut generator)));
            let percent = |names: std::ops::Range<usize>| {
                100.0 * verdicts.iter().filter(|named| named[names.clone()].contains(&true)).count() as f64
                    / trials as f64
            };
            alarms.push(percent(usize::from(effect > 0.0)..NAMES.len()));
            powers.extend((effect > 0.0).then(|| percent(0..1)));
        }
    }
    let mean = |rates: &[f64]| rates.iter().sum::<f64>() / rates.len() as f64;
    let (alarm, most, power) = (mean(&alarms), alarms.iter().copied().fold(0.0, f64::max), mean(&powers));
    println!("| {title} | 3 | {alarm:.1}% | {most:.1}% | - | {power:.0}% | {effect} |");
    let error = 100.0 * (ALPHA * (1.0 - ALPHA) / (trials * alarms.len()) as f64).sqrt();
    assert!(alarm <= 100.0 * ALPHA + 3.0 * error && power >= 60.0, "{alarms:?} {powers:?}");
}

#[test]
fn an_idle_parameter_of_a_grid_is_seldom_named_and_a_real_one_often() {
    calibrate("A parameter of a grid matters", grid, 1.0);
}

#[test]
fn an_idle_parameter_of_a_tuning_is_seldom_named_and_a_real_one_often() {
    calibrate("A tuned parameter matters", first_race, 3.0);
}

#[test]
fn an_idle_step_of_an_ablation_is_seldom_named_and_a_real_one_often() {
    calibrate("A step of an ablation helps or hurts", ablation, 1.5);
}
