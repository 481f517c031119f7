//! How often each verdict and claim is false, and how often it finds a real difference. `docs/calibration.md` has the table.

mod study;

use study::{CENTRE, Scenario, Shape, Study};

use super::Results;
use super::claims::Standing;
use super::verdicts::{Verdict, comparisons};

const ALPHA: f64 = 0.05;
const SHAPES: [Shape; 4] = [Shape::Normal, Shape::Skewed, Shape::Tied, Shape::Failing];
const RUNS: [[usize; 2]; 3] = [[10, 10], [30, 8], [5, 30]];
const MANY_INSTANCES: usize = 12;
/// A rate may pass alpha by this many standard errors of the simulation.
const SLACK: f64 = 3.0;
const ALL: &[&str] = &["best", "mean", "median", "worst", "std"];

/// Which way a sentence says that `A` (or `Q`) stands.
#[derive(Clone, Copy, PartialEq)]
enum Said {
    Better,
    Worse,
    Nothing,
}

struct Kind<'a> {
    name: &'a str,
    instances: usize,
    /// The keys of the claim, if it is one.
    claim: String,
    columns: &'a [&'a str],
    /// The real difference, in standard deviations, and the share of trials that must find it in each direction.
    power: (f64, [f64; 2]),
}

fn trials(instances: usize) -> usize {
    let asked = std::env::var("CALIBRATION_TRIALS").ok().and_then(|text| text.parse().ok());
    asked.unwrap_or(if instances == 1 { 300 } else { 60 })
}

fn shares(study: &mut Study, scenario: Scenario, columns: &[&str], says: &impl Fn(&Results) -> Said) -> [f64; 2] {
    let trials = trials(study.results.plan.instances.len());
    let draw = |_| {
        study.draw(scenario, columns);
        says(&study.results)
    };
    let said: Vec<Said> = (0..trials).map(draw).collect();
    [Said::Better, Said::Worse].map(|way| said.iter().filter(|&&it| it == way).count() as f64 / trials as f64)
}

fn limit(instances: usize) -> f64 {
    ALPHA + SLACK * (ALPHA * (1.0 - ALPHA) / trials(instances) as f64).sqrt()
}

fn scenarios(shapes: &[Shape], shift: f64) -> impl Iterator<Item = Scenario> {
    shapes.iter().flat_map(move |&shape| RUNS.map(|runs| Scenario { shape, runs, shift }))
}

fn highest(rates: impl Iterator<Item = (f64, Scenario)>) -> (f64, Scenario) {
    rates.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

impl Kind<'_> {
    /// Prints its row of the table, and holds it to its limits.
    fn calibrate(&self, says: impl Fn(&Results) -> Said) {
        let tables =
            if self.claim.is_empty() { String::new() } else { format!("[[claims]]\ntext = 'c'\n{}", self.claim) };
        let mut study = Study::new(self.instances, &tables);
        let mut rates = |scenario| shares(&mut study, scenario, self.columns, &says);
        let (rate, worst) = highest(scenarios(&SHAPES, 0.0).map(|it| (rates(it).iter().sum(), it)));
        // A solver that fails is truly worse, so only "better" is false here.
        let (culled, _) = highest(scenarios(&[Shape::Culled], 0.0).map(|it| (rates(it)[0], it)));
        let (size, least) = self.power;
        let real = |shift| Scenario { shape: Shape::Normal, runs: [20, 20], shift };
        let power = [rates(real(-size))[0], rates(real(size))[1]];
        let [false_rate, culled_rate, better, worse] = [rate, culled, power[0], power[1]].map(|it| 100.0 * it);
        println!("| {} | {false_rate:.1}% | {culled_rate:.1}% | {better:.0}%, {worse:.0}% | {size} SD |", self.name);
        assert!(rate.max(culled) <= limit(self.instances), "{}: {rate} in {worst:?}, {culled} by failing", self.name);
        assert!(power[0] >= least[0] && power[1] >= least[1], "{}: power {power:?}", self.name);
    }
}

/// Any verdict on the column that passes the correction across instances. On one instance that is the verdict itself.
fn by_verdicts(column: &str) -> impl Fn(&Results) -> Said {
    move |results| {
        let all = comparisons(results);
        let mut own = all.iter().filter(|it| it.column == column && it.holm_p.is_none_or(|p| p <= ALPHA));
        let said = own.find_map(|it| match it.ruling.verdict {
            Verdict::Better => Some(Said::Better),
            Verdict::Worse => Some(Said::Worse),
            _ => None,
        });
        said.unwrap_or(Said::Nothing)
    }
}

/// The standing, or else any part that the sentence calls significant.
fn by_claim(results: &Results) -> Said {
    let judgement = results.plan.claims[0].judge(results);
    match judgement.standing {
        Standing::Contradicted => Said::Worse,
        _ if judgement.trials.iter().any(|trial| trial.standing == Standing::Supported) => Said::Better,
        _ => Said::Nothing,
    }
}

#[test]
fn verdicts_on_printed_values_are_calibrated() {
    let kinds: [(&str, usize, &[&str], f64, [f64; 2]); 9] = [
        ("Printed mean with `std`", 1, &["mean", "std"], 1.0, [0.75, 0.75]),
        ("Printed mean with `best`", 1, &["mean", "best"], 2.0, [0.75, 0.75]),
        ("Printed mean alone", 1, &["mean"], 2.0, [0.9, 0.9]),
        ("Printed median", 1, &["median"], 1.5, [0.75, 0.75]),
        ("Printed best with `mean` and `std`", 1, &["best", "mean", "std"], 2.0, [0.75, 0.5]),
        ("Printed best alone", 1, &["best"], 2.0, [0.75, 0.0]),
        ("Printed worst with `mean` and `std`", 1, &["worst", "mean", "std"], 2.0, [0.5, 0.75]),
        ("Printed success rate", 1, &["success_rate"], 2.0, [0.75, 0.75]),
        ("Count of better or worse means, 12 instances", MANY_INSTANCES, &["mean", "std"], 1.0, [0.9, 0.9]),
    ];
    for (name, instances, columns, size, least) in kinds {
        Kind { name, instances, claim: String::new(), columns, power: (size, least) }
            .calibrate(by_verdicts(columns[0]));
    }
}

fn calibrate_claims(scope: &str, instances: usize, kinds: &[(&str, &str, f64, [f64; 2])]) {
    for &(pair, basis, size, least) in kinds {
        let (own, rival) = match pair {
            "two of ours" => ("A", "B"),
            "ours and printed" => ("A", "P"),
            _ => ("Q", "P"),
        };
        let claim = format!("solver = '{own}'\nbeats = '{rival}'\nby = '{basis}'\non = '{scope}'");
        let name = format!("Claim on {scope}, {instances} instance(s), {pair}, by {basis}");
        let columns = if rival == "B" { &[] } else { ALL };
        Kind { name: &name, instances, claim, columns, power: (size, least) }.calibrate(by_claim);
    }
}

#[test]
fn claims_on_each_instance_are_calibrated() {
    let kinds = [
        ("two of ours", "mean", 1.0, [0.75, 0.75]),
        ("two of ours", "median", 1.0, [0.75, 0.75]),
        ("two of ours", "best", 1.0, [0.65, 0.65]),
        ("two of ours", "time", 2.0, [0.75, 0.75]),
        ("ours and printed", "mean", 1.0, [0.75, 0.75]),
        ("ours and printed", "median", 1.5, [0.75, 0.75]),
        ("ours and printed", "best", 2.0, [0.75, 0.5]),
        ("two printed", "mean", 1.0, [0.75, 0.75]),
        ("two printed", "best", 2.0, [0.5, 0.5]),
    ];
    calibrate_claims("each", 1, &kinds);
    calibrate_claims("each", MANY_INSTANCES, &kinds[..1]);
}

#[test]
fn claims_on_the_whole_are_calibrated() {
    let pairs = ["two of ours", "ours and printed", "two printed"];
    let bases = [("mean", 0.5), ("median", 0.5), ("best", 1.0)];
    let mut kinds: Vec<_> =
        pairs.iter().flat_map(|&pair| bases.map(|(by, size)| (pair, by, size, [0.75; 2]))).collect();
    kinds.push(("two of ours", "time", 0.5, [0.75; 2]));
    calibrate_claims("whole", MANY_INSTANCES, &kinds);
}

#[test]
fn a_mean_at_the_margin_seldom_matches() {
    let mut study = Study::new(1, "[statistics]\nmargin = 1");
    let says = |results: &Results| {
        let is_match =
            comparisons(results).iter().any(|it| it.column == "mean" && it.ruling.verdict == Verdict::Matches);
        if is_match { Said::Better } else { Said::Nothing }
    };
    let mut rate = |scenario| shares(&mut study, scenario, &["mean", "std"], &says)[0];
    let at_margin = [-1.0, 1.0].into_iter().flat_map(|sign| scenarios(&SHAPES, sign * CENTRE / 100.0));
    let (false_rate, worst) = highest(at_margin.map(|it| (rate(it), it)));
    let (culled, _) = highest(scenarios(&[Shape::Culled], CENTRE / 100.0).map(|it| (rate(it), it)));
    let power = rate(Scenario { shape: Shape::Normal, runs: [20, 20], shift: 0.0 });
    println!("| Mean matches | {:.1}% | {:.1}% | {:.0}% | |", 100.0 * false_rate, 100.0 * culled, 100.0 * power);
    assert!(false_rate.max(culled) <= limit(1) && power >= 0.75, "{false_rate} in {worst:?}, {culled}, power {power}");
}

#[test]
fn a_printed_occurrence_is_calibrated() {
    let mut study = Study::new(1, "");
    let mut rates = |it| shares(&mut study, it, &["occurrence", "best"], &by_verdicts("occurrence"));
    let (rate, worst) = highest(scenarios(&SHAPES, 0.0).map(|it| (rates(it).iter().sum(), it)));
    println!("| Printed occurrence | {:.1}% | | | |", 100.0 * rate);
    assert!(rate <= limit(1), "{rate} in {worst:?}");
}

/// Half of all normal runs reach the target, so the claim is just true.
#[test]
fn claims_on_a_success_rate_are_calibrated() {
    for instances in [1, MANY_INSTANCES] {
        let mut study = Study::new(instances, "[[claims]]\ntext = 'c'\nsolver = 'A'\nsuccess_rate = 50");
        let says = |results: &Results| {
            let judgement = results.plan.claims[0].judge(results);
            let is_shown = judgement.trials.iter().all(|trial| trial.p.is_some_and(|p| p <= ALPHA));
            match judgement.standing {
                Standing::Supported if is_shown => Said::Better,
                Standing::Contradicted => Said::Worse,
                _ => Said::Nothing,
            }
        };
        let mut rates = |scenario| shares(&mut study, scenario, &[], &says);
        let (rate, worst) =
            highest(scenarios(&[Shape::Normal], 0.0).map(|it| (rates(it).into_iter().fold(0.0, f64::max), it)));
        let real = |shift| Scenario { shape: Shape::Normal, runs: [20, 20], shift };
        let power = [rates(real(-1.5))[0], rates(real(1.5))[1]];
        let [false_rate, better, worse] = [rate, power[0], power[1]].map(|it| 100.0 * it);
        println!("| Success rate, {instances} instance(s) | {false_rate:.1}% | | {better:.0}%, {worse:.0}% | 1.5 SD |");
        assert!(rate <= limit(instances) && power.iter().all(|&it| it >= 0.9), "{rate} in {worst:?}, power {power:?}");
    }
}
