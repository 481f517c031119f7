//! How often each sentence on solver against solver is false, and how often it finds what is there.
//!
//! Each test prints the rates behind its rows in `docs/calibration.md`.

use rand::{RngExt, SeedableRng};

use super::conclusions;
use crate::search::Generator;
use crate::stats::{Analysis, Block, Rope, Scores, Settings, Summary, analyse};

const ALPHA: f64 = 0.05;
const INSTANCES: usize = 15;
/// A run's value lies around this, with a standard deviation of about 1. A shift of 1 is thus also 1%.
const CENTRE: f64 = 100.0;
const FAILURE_RATE: f64 = 0.1;
/// A tenth of normal runs, the worst, lie above this.
const WORST_TENTH: f64 = 1.2816;
/// Of `A`, and of each other solver.
const RUNS: [[usize; 2]; 2] = [[10, 10], [6, 24]];
/// A rate may pass alpha by this many standard errors of the simulation.
const SLACK: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Normal,
    /// Lognormal, with a skewness of 6.
    Skewed,
    /// Two runs in three have one value.
    Tied,
    /// Normal, and any run may fail.
    Failing,
}

const SHAPES: [Shape; 4] = [Shape::Normal, Shape::Skewed, Shape::Tied, Shape::Failing];

#[derive(Clone, Copy)]
struct Study {
    solvers: usize,
    summary: Summary,
    /// How much more `A` costs than the others.
    shift: f64,
    /// Whether each instance is twice as large as the last.
    has_scales: bool,
    /// Whether the worst tenth of `A`'s runs fail.
    hides_the_worst: bool,
    rope: Option<Rope>,
}

const NULL: Study =
    Study { solvers: 2, summary: Summary::Mean, shift: 0.0, has_scales: false, hides_the_worst: false, rope: None };

/// A kind of sentence, and whether an analysis with these conclusions says it.
type Kind<'a> = (&'a str, &'a dyn Fn(&Analysis, &str) -> bool);

fn trials() -> usize {
    std::env::var("CALIBRATION_TRIALS").ok().and_then(|text| text.parse().ok()).unwrap_or(20)
}

impl Study {
    fn run(&self, shape: Shape, is_a: bool, generator: &mut Generator) -> Option<f64> {
        let [radius, turn, luck] = [(); 3].map(|()| generator.random::<f64>());
        let normal = (-2.0 * libm::log(1.0 - radius)).sqrt() * libm::cos(std::f64::consts::TAU * turn);
        let shift = if is_a { self.shift } else { 0.0 };
        let value = match shape {
            Shape::Normal => normal + shift,
            Shape::Skewed => (libm::exp(normal) - 1.6487) / 2.1612 + shift,
            Shape::Tied => 2.0 * ((normal + shift) / 2.0).round(),
            // Failures cost all solvers the same, so the other runs must differ by more to shift the mean as far.
            Shape::Failing => (luck >= FAILURE_RATE).then(|| normal + shift / (1.0 - FAILURE_RATE))?,
        };
        (!(is_a && self.hides_the_worst && normal > WORST_TENTH)).then_some(CENTRE + value)
    }

    fn analysis(&self, shape: Shape, runs: [usize; 2], generator: &mut Generator) -> Analysis {
        let block = |instance: usize| {
            let scale = if self.has_scales { f64::from(1 << instance) } else { 1.0 };
            let of_solver = |solver: usize| {
                (0..runs[solver.min(1)]).map(|_| Some(scale * self.run(shape, solver == 0, generator)?)).collect()
            };
            Block::of_runs(instance.to_string(), (0..self.solvers).map(of_solver).collect(), self.summary, false)
        };
        let solvers = ('A'..).take(self.solvers).map(String::from).collect();
        let settings = Settings { alpha: ALPHA, summary: self.summary, rope: self.rope, ..Settings::default() };
        analyse(&Scores { solvers, blocks: (0..INSTANCES).map(block).collect() }, settings)
    }

    /// For each kind, how often it is said under each shape and number of runs.
    fn rates(&self, kinds: &[Kind], trials: usize) -> Vec<Vec<f64>> {
        let (mut generator, mut rates) = (Generator::seed_from_u64(15), vec![Vec::new(); kinds.len()]);
        for (shape, runs) in SHAPES.into_iter().flat_map(|shape| RUNS.map(|runs| (shape, runs))) {
            let mut counts = vec![0; kinds.len()];
            for _ in 0..trials {
                let analysis = self.analysis(shape, runs, &mut generator);
                let text = conclusions(&analysis).join("\n");
                counts
                    .iter_mut()
                    .zip(kinds)
                    .for_each(|(count, (_, says))| *count += usize::from(says(&analysis, &text)));
            }
            rates.iter_mut().zip(counts).for_each(|(rates, count)| rates.push(count as f64 / trials as f64));
        }
        rates
    }

    /// Holds each kind to alpha, in every scenario and over all of them.
    fn seldom_says(&self, kinds: &[Kind]) {
        let limit = |trials: usize| ALPHA + SLACK * (ALPHA * (1.0 - ALPHA) / trials as f64).sqrt();
        let all = self.rates(kinds, trials());
        kinds
            .iter()
            .zip(&all)
            .for_each(|((name, _), rates)| println!("false: {name}, {:?}: {rates:.3?}", self.summary));
        for ((name, _), rates) in kinds.iter().zip(all) {
            assert!(rates.iter().all(|&rate| rate <= limit(trials()) + 1.0 / trials() as f64), "{name}: {rates:?}");
            assert!(mean(&rates) <= limit(trials() * rates.len()), "{name}: {rates:?}");
        }
    }

    fn mostly_says(&self, kinds: &[Kind], least: f64) {
        let all = self.rates(kinds, trials().div_ceil(4));
        kinds
            .iter()
            .zip(&all)
            .for_each(|((name, _), rates)| println!("power: {name}, {:?}: {rates:.3?}", self.summary));
        for ((name, _), rates) in kinds.iter().zip(all) {
            assert!(mean(&rates) >= least, "{name}: {rates:?}");
        }
    }
}

fn mean(rates: &[f64]) -> f64 {
    rates.iter().sum::<f64>() / rates.len() as f64
}

const DIFFERS: Kind =
    ("is better or worse", &|_, text| text.contains("is better than") || text.contains("is worse than"));
const A_IS_BETTER: Kind =
    ("A is better", &|_, text| text.contains("A is better than") || text.contains("is worse than A"));
const WINNER: Kind = ("a winner on an instance", &|_, text| text.contains("one solver's runs beat"));

fn misses(analysis: &Analysis, truth: f64) -> bool {
    let [low, high] = analysis.pairs[0].effect_of("A").unwrap().interval.unwrap();
    !(low - 1e-9..=high + 1e-9).contains(&truth)
}

#[test]
fn a_pair_by_each_summary() {
    for summary in [Summary::Mean, Summary::Median, Summary::Best] {
        let interval: Kind = ("the effect's interval misses", &|analysis, _| misses(analysis, 0.0));
        Study { summary, ..NULL }.seldom_says(&[DIFFERS, WINNER, interval]);
        Study { summary, shift: -1.0, ..NULL }.mostly_says(&[A_IS_BETTER], 0.8);
    }
    Study { shift: -2.0, ..NULL }.mostly_says(&[WINNER], 0.8);
}

#[test]
fn a_pair_on_relative_differences() {
    let relative: Kind = ("differs, relative", &|analysis, text| {
        assert!(text.contains("on relative differences") || text.contains("tie everywhere"));
        DIFFERS.1(analysis, text)
    });
    Study { has_scales: true, ..NULL }.seldom_says(&[relative]);
    Study { has_scales: true, shift: -1.0, ..NULL }.mostly_says(&[("A is better, relative", A_IS_BETTER.1)], 0.8);
}

#[test]
fn a_solver_whose_worst_runs_fail_gains_nothing() {
    let wins: Kind = ("A wins an instance by failing", &|_, text| text.contains("): A on"));
    Study { hides_the_worst: true, ..NULL }.seldom_says(&[("A is better by failing", A_IS_BETTER.1), wins]);
}

#[test]
fn three_solvers() {
    let kinds: [Kind; 4] = [
        ("Friedman", &|_, text| text.contains("finds that the solvers differ")),
        ("Nemenyi, any pair", &|analysis, _| analysis.pairs.iter().any(|pair| analysis.ranks_differ(pair))),
        ("Wilcoxon, any pair", &|analysis, _| analysis.pairs.iter().any(|pair| pair.verdict.better.is_some())),
        ("a winner among three", WINNER.1),
    ];
    Study { solvers: 3, ..NULL }.seldom_says(&kinds);
    Study { solvers: 3, shift: -1.0, ..NULL }.mostly_says(&kinds[..3], 0.8);
}

#[test]
fn equivalence_and_the_bayesian_test_at_the_edge_of_the_region() {
    let posterior = |analysis: &Analysis| analysis.pairs[0].detail.as_ref().unwrap().bayesian.unwrap();
    let equivalent: Kind = ("practically equivalent", &|_, text| text.contains("is practically equivalent"));
    let within: Kind = ("Bayesian, within", &|analysis, text| {
        posterior(analysis).equivalent >= 1.0 - ALPHA && !text.contains("do not show equivalence")
    });
    let beyond: Kind = ("Bayesian, beyond", &|analysis, _| posterior(analysis).b_better >= 1.0 - ALPHA);
    let interval: Kind = ("the interval misses a real effect", &|analysis, _| misses(analysis, 2.0));
    let study = Study { rope: Some(Rope::Percent(2.0)), ..NULL };
    Study { shift: 2.0, ..study }.seldom_says(&[equivalent, within, beyond, interval]);
    study.mostly_says(&[equivalent, within], 0.8);
    Study { shift: 4.0, ..study }.mostly_says(&[beyond], 0.8);
}

/// These intervals take a mean to be normal, which that of a few skewed or tied runs is not.
#[test]
fn intervals_within_an_instance() {
    let mut generator = Generator::seed_from_u64(15);
    for (shape, most) in SHAPES.into_iter().zip([0.09, 0.27, 0.17, 0.09]) {
        for runs in RUNS {
            let draw = |_| NULL.analysis(shape, runs, &mut generator).per_instance;
            let all: Vec<_> = (0..trials()).flat_map(draw).collect();
            let is_missed =
                |ends: Option<[f64; 2]>, truth: f64| ends.is_some_and(|[low, high]| truth < low || high < truth);
            let means = all.iter().filter(|tests| is_missed(tests.samples[0].mean_interval, CENTRE)).count();
            let differences = all.iter().filter(|tests| is_missed(tests.pairs[0].difference_interval, 0.0)).count();
            let rates = [means, differences].map(|count| count as f64 / all.len() as f64);
            println!("false: the intervals of a mean and of a difference miss, {shape:?} {runs:?}: {rates:.3?}");
            assert!(rates.iter().all(|&rate| rate <= most), "{shape:?} {runs:?}: {rates:?}");
        }
    }
}
