//! How often each sentence on solver against solver is false, and how often it finds what is there.
//!
//! Each test prints its rows of `docs/calibration.md`.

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
const LEAST_POWER: f64 = 0.7;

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
    control: Option<&'static str>,
}

const NULL: Study = Study {
    solvers: 2,
    summary: Summary::Mean,
    shift: 0.0,
    has_scales: false,
    hides_the_worst: false,
    rope: None,
    control: None,
};

/// Whether an analysis with these conclusions says a kind of sentence.
type Kind<'a> = &'a dyn Fn(&Analysis, &str) -> bool;
/// How often a real difference is found, and its size.
type Power = Option<(f64, f64)>;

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
        let (summary, rope, control) = (self.summary, self.rope, self.control.map(String::from));
        let settings = Settings { alpha: ALPHA, summary, rope, control, ..Settings::default() };
        analyse(&Scores { solvers, blocks: (0..INSTANCES).map(block).collect() }, settings)
    }

    /// For each kind, how often it is said under each shape and number of runs.
    fn rates<const KINDS: usize>(&self, kinds: [Kind; KINDS], trials: usize) -> [Vec<f64>; KINDS] {
        let (mut generator, mut rates) = (Generator::seed_from_u64(15), kinds.map(|_| Vec::new()));
        for (shape, runs) in SHAPES.into_iter().flat_map(|shape| RUNS.map(|runs| (shape, runs))) {
            let mut counts = [0; KINDS];
            for _ in 0..trials {
                let analysis = self.analysis(shape, runs, &mut generator);
                let text = conclusions(&analysis).join("\n");
                counts.iter_mut().zip(kinds).for_each(|(count, says)| *count += usize::from(says(&analysis, &text)));
            }
            rates.iter_mut().zip(counts).for_each(|(rates, count)| rates.push(count as f64 / trials as f64));
        }
        rates
    }

    fn seldom_says<const KINDS: usize>(&self, kinds: [Kind; KINDS]) -> [Vec<f64>; KINDS] {
        let all = self.rates(kinds, trials());
        assert!(all.iter().all(|rates| keeps_to_alpha(rates)), "{all:?}");
        all
    }

    /// Each kind's power over all scenarios, and the shift that it is for.
    fn mostly_says<const KINDS: usize>(&self, kinds: [Kind; KINDS]) -> [Power; KINDS] {
        let all = self.rates(kinds, trials().div_ceil(4)).map(|rates| mean(&rates));
        assert!(all.iter().all(|&power| power >= LEAST_POWER), "{all:?}");
        all.map(|power| Some((power, self.shift.abs())))
    }
}

fn mean(rates: &[f64]) -> f64 {
    rates.iter().sum::<f64>() / rates.len() as f64
}

/// In every scenario, and over all of them.
fn keeps_to_alpha(rates: &[f64]) -> bool {
    let limit = |trials: usize| ALPHA + SLACK * (ALPHA * (1.0 - ALPHA) / trials as f64).sqrt();
    rates.iter().all(|&rate| rate <= limit(trials()) + 1.0 / trials() as f64)
        && mean(rates) <= limit(trials() * rates.len())
}

fn print_row(name: &str, instances: usize, false_rates: &[f64], by_failing: &[f64], power: Power) {
    let highest = |rates: &[f64]| rates.iter().copied().reduce(f64::max);
    let percent = |rate: Option<f64>| rate.map_or("-".to_owned(), |rate| format!("{:.1}%", 100.0 * rate));
    let rates = [Some(mean(false_rates)), highest(false_rates), highest(by_failing)].map(percent).join(" | ");
    let power = power.map_or("- | -".to_owned(), |(power, shift)| format!("{:.0}% | {shift}", 100.0 * power));
    println!("\n| {name} | {instances} | {rates} | {power} |");
}

const DIFFERS: Kind = &|_, text| text.contains("is better than") || text.contains("is worse than");
const A_IS_BETTER: Kind = &|_, text| text.contains("A is better than") || text.contains("is worse than A");
const WINNER: Kind = &|_, text| text.contains("one solver's runs beat");

fn misses(analysis: &Analysis, truth: f64) -> bool {
    let [low, high] = analysis.pairs[0].effect_of("A").unwrap().interval.unwrap();
    !(low - 1e-9..=high + 1e-9).contains(&truth)
}

#[test]
fn a_pair_by_each_summary() {
    let is_clear: Kind = &|analysis, _| misses(analysis, 0.0);
    for summary in [Summary::Mean, Summary::Median, Summary::Best] {
        let study = Study { summary, ..NULL };
        let [differs, clear] = study.seldom_says([DIFFERS, is_clear]);
        let [by_failing] = Study { hides_the_worst: true, ..study }.seldom_says([A_IS_BETTER]);
        let [better, found] = Study { shift: -1.0, ..study }.mostly_says([A_IS_BETTER, is_clear]);
        print_row(&format!("One solver is better, by {}", summary.name()), INSTANCES, &differs, &by_failing, better);
        print_row(&format!("An effect's interval leaves out 0, by {}", summary.name()), INSTANCES, &clear, &[], found);
    }
}

#[test]
fn a_winner_on_some_instance() {
    let a_wins: Kind = &|_, text| text.contains("): A on");
    for solvers in [2, 3] {
        let study = Study { solvers, ..NULL };
        let [wins] = study.seldom_says([WINNER]);
        let [by_failing] = Study { hides_the_worst: true, ..study }.seldom_says([a_wins]);
        let [power] = Study { shift: -2.0, ..study }.mostly_says([a_wins]);
        print_row(&format!("One of {solvers} solvers wins some instance"), INSTANCES, &wins, &by_failing, power);
    }
}

#[test]
fn a_pair_on_relative_differences() {
    let differs: Kind = &|analysis, text| {
        assert!(text.contains("on relative differences") || text.contains("tie everywhere"));
        DIFFERS(analysis, text)
    };
    let study = Study { has_scales: true, ..NULL };
    let ([rates], [power]) = (study.seldom_says([differs]), Study { shift: -1.0, ..study }.mostly_says([A_IS_BETTER]));
    print_row("One solver is better, on relative differences", INSTANCES, &rates, &[], power);
}

#[test]
fn three_solvers() {
    let names = [
        "Three solvers differ, by Friedman's test",
        "Some pair of three differs, by Nemenyi's test",
        "Some pair of three differs, by Wilcoxon's test",
        "One of three differs from a control named beforehand",
    ];
    let kinds: [Kind; 4] = [
        &|_, text| text.contains("finds that the solvers differ"),
        &|analysis, _| analysis.pairs.iter().any(|pair| analysis.ranks_differ(pair)),
        &|analysis, _| analysis.pairs.iter().any(|pair| pair.verdict.better.is_some()),
        &|analysis, _| analysis.against_control.iter().any(|test| test.holm_p <= ALPHA),
    ];
    let study = Study { solvers: 3, control: Some("A"), ..NULL };
    let (rates, power) = (study.seldom_says(kinds), Study { shift: -1.0, ..study }.mostly_says(kinds));
    (0..names.len()).for_each(|kind| print_row(names[kind], INSTANCES, &rates[kind], &[], power[kind]));
}

#[test]
fn equivalence_and_the_bayesian_test_at_the_edge_of_the_region() {
    let posterior = |analysis: &Analysis| analysis.pairs[0].detail.as_ref().unwrap().bayesian.unwrap();
    let equivalent: Kind = &|_, text| text.contains("is practically equivalent");
    let within: Kind =
        &|analysis, text| posterior(analysis).equivalent >= 1.0 - ALPHA && !text.contains("do not show equivalence");
    let beyond: Kind = &|analysis, _| posterior(analysis).b_better >= 1.0 - ALPHA;
    let study = Study { rope: Some(Rope::Percent(2.0)), ..NULL };
    let rates = Study { shift: 2.0, ..study }.seldom_says([equivalent, within, beyond, &|it, _| misses(it, 2.0)]);
    let [shown, likely] = study.mostly_says([equivalent, within]);
    let [far] = Study { shift: 4.0, ..study }.mostly_says([beyond]);
    let rows = [
        ("Two solvers are practically equivalent", shown),
        ("Bayesian: equivalent at 0.95, with no caveat", likely),
        ("Bayesian: better beyond the region at 0.95", far),
        ("An effect's interval misses a real effect", None),
    ];
    rows.iter().zip(rates).for_each(|(&(name, power), rates)| print_row(name, INSTANCES, &rates, &[], power));
}

/// Where noise is wider than the region, the probability of a lead falls anywhere from 0 to 1.
#[test]
fn the_bayesian_test_on_equal_solvers_with_a_narrow_region() {
    let is_sure: Kind = &|analysis, _| {
        let posterior = analysis.pairs[0].detail.as_ref().unwrap().bayesian.unwrap();
        posterior.a_better.max(posterior.b_better) >= 1.0 - ALPHA
    };
    let is_unqualified: Kind = &|analysis, text| is_sure(analysis, text) && !text.contains("does not show that lead");
    let study = Study { rope: Some(Rope::Percent(0.01)), ..NULL };
    let [bare, qualified] = study.rates([is_sure, is_unqualified], trials());
    assert!(keeps_to_alpha(&qualified) && mean(&bare) > mean(&qualified), "{bare:?}, {qualified:?}");
    let [bare_power, power] = Study { shift: -1.0, ..study }.mostly_says([is_sure, is_unqualified]);
    print_row("Bayesian: a lead at 0.95, with no caveat", INSTANCES, &qualified, &[], power);
    print_row("Bayesian: a lead at 0.95, as a bare figure", INSTANCES, &bare, &[], bare_power);
}

/// These intervals take a mean to be normal, which that of a few skewed or tied runs is not.
#[test]
fn intervals_within_an_instance() {
    let (mut generator, mut missed) = (Generator::seed_from_u64(15), [Vec::new(), Vec::new()]);
    for (shape, most) in SHAPES.into_iter().zip([0.09, 0.27, 0.17, 0.09]) {
        for runs in RUNS {
            let draw = |_| NULL.analysis(shape, runs, &mut generator).per_instance;
            let all: Vec<_> = (0..trials()).flat_map(draw).collect();
            let is_missed =
                |ends: Option<[f64; 2]>, truth: f64| ends.is_some_and(|[low, high]| truth < low || high < truth);
            let means = all.iter().filter(|tests| is_missed(tests.samples[0].mean_interval, CENTRE)).count();
            let differences = all.iter().filter(|tests| is_missed(tests.pairs[0].difference_interval, 0.0)).count();
            let rates = [means, differences].map(|count| count as f64 / all.len() as f64);
            missed.iter_mut().zip(rates).for_each(|(all, rate)| all.push(rate));
            assert!(rates.iter().all(|&rate| rate <= most), "{shape:?} {runs:?}: {rates:?}");
        }
    }
    print_row("The interval of a mean misses it", 1, &missed[0], &[], None);
    print_row("The interval of a difference of means misses it", 1, &missed[1], &[], None);
}
