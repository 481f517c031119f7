//! How often each verdict and claim is false, and how often it finds a real difference. `docs/calibration.md` has the table.

mod study;

use study::{CENTRE, Scenario, Shape, Study};

use super::claims::Standing;
use super::verdicts::{Verdict, comparisons};
use crate::experiment::run::Results;

const ALPHA: f64 = 0.05;
const SHAPES: [Shape; 4] = [Shape::Normal, Shape::Skewed, Shape::Tied, Shape::Failing];
const RUNS: [[usize; 2]; 3] = [[10, 10], [30, 8], [5, 30]];
const MANY_INSTANCES: usize = 12;
/// A rate may pass alpha by this many standard errors of the simulation, as hundreds of rates are held to it.
const SLACK: f64 = 3.5;
/// Two papers that leave a fifth of their runs out of their means, yet count them in `runs`, make a test this bold.
/// Nothing that they print shows it.
const LEVEL_WITH_HIDDEN_FAILURES: f64 = 0.08;
const DEFAULT_TRIALS: usize = 200;
/// A trial on many instances takes longer, so there are this many times fewer.
const THINNING: usize = 4;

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
    /// The false rate that its worst scenario may have.
    level: f64,
}

fn trials(instances: usize) -> usize {
    let asked = std::env::var("CALIBRATION_TRIALS").ok().and_then(|text| text.parse().ok());
    asked.unwrap_or(DEFAULT_TRIALS) / if instances == 1 { 1 } else { THINNING }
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

fn limit(level: f64, trials: usize) -> f64 {
    level + SLACK * (level * (1.0 - level) / trials as f64).sqrt()
}

fn scenarios(shapes: &[Shape], shift: f64) -> impl Iterator<Item = Scenario> {
    shapes.iter().flat_map(move |&shape| RUNS.map(|runs| Scenario { shape, runs, shift }))
}

/// A row of the table.
struct Rates {
    instances: usize,
    /// One for each scenario without a difference.
    false_rates: Vec<f64>,
    /// One for each scenario in which only our bad runs fail.
    by_failing: Vec<f64>,
    /// What was found, and the least that must be.
    power: Vec<(f64, f64)>,
}

impl Rates {
    fn hold(&self, name: &str, size: f64) -> bool {
        self.hold_within(ALPHA, name, size)
    }

    /// Prints the row, and says whether it keeps to alpha on average, and to `level` in each scenario.
    fn hold_within(&self, level: f64, name: &str, size: f64) -> bool {
        let highest = |rates: &[f64]| rates.iter().copied().reduce(f64::max);
        let percent = |rate: Option<f64>| rate.map_or("-".to_owned(), |rate| format!("{:.1}%", 100.0 * rate));
        let (trials, count) = (trials(self.instances), self.false_rates.len());
        let average = self.false_rates.iter().sum::<f64>() / count as f64;
        let shown = [Some(average), highest(&self.false_rates), highest(&self.by_failing)].map(percent).join(" | ");
        let power: Vec<String> = self.power.iter().map(|(found, _)| format!("{:.0}%", 100.0 * found)).collect();
        println!("\n| {name} | {} | {shown} | {} | {size} |", self.instances, power.join(", "));
        println!("{name}, by scenario: {:.3?}", self.false_rates);
        average <= limit(ALPHA, trials * count)
            && self.false_rates.iter().chain(&self.by_failing).all(|&rate| rate <= limit(level, trials))
            && self.power.iter().all(|(found, least)| found >= least)
    }
}

fn real(shift: f64) -> Scenario {
    Scenario { shape: Shape::Normal, runs: [20, 20], shift }
}

impl Kind<'_> {
    fn holds(&self, says: impl Fn(&Results) -> Said) -> bool {
        // With a margin, a small difference would be a match, and no test of it would show.
        let claim =
            if self.claim.is_empty() { String::new() } else { format!("[[claims]]\ntext = 'c'\n{}", self.claim) };
        let mut study = Study::new(self.instances, &format!("[statistics]\nmargin = 0\n{claim}"));
        let mut rates = |scenario| shares(&mut study, scenario, self.columns, &says);
        let (size, least) = self.power;
        let rates = Rates {
            instances: self.instances,
            false_rates: scenarios(&SHAPES, 0.0).map(|it| rates(it).iter().sum()).collect(),
            // A solver that fails is truly worse, so only "better" is false here.
            by_failing: scenarios(&[Shape::Culled], 0.0).map(|it| rates(it)[0]).collect(),
            power: vec![(rates(real(-size))[0], least[0]), (rates(real(size))[1], least[1])],
        };
        rates.hold_within(self.level, self.name, size)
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
    let kinds: [(_, _, &[&str], _, _); 9] = [
        ("Printed mean with `std`", 1, &["mean", "std"], 1.0, [0.75, 0.75]),
        ("Printed mean with `best`", 1, &["mean", "best"], 2.0, [0.75, 0.75]),
        ("Printed mean alone", 1, &["mean"], 2.0, [0.9, 0.9]),
        ("Printed median", 1, &["median"], 1.5, [0.75, 0.75]),
        ("Printed best with `mean` and `std`", 1, &["best", "mean", "std"], 2.0, [0.75, 0.15]),
        ("Printed best alone", 1, &["best"], 2.0, [0.75, 0.0]),
        ("Printed worst with `mean` and `std`", 1, &["worst", "mean", "std"], 2.0, [0.15, 0.75]),
        ("Printed success rate", 1, &["success_rate"], 2.0, [0.75, 0.75]),
        ("Count of better or worse means", MANY_INSTANCES, &["mean", "std"], 1.0, [0.9, 0.9]),
    ];
    let held = kinds.map(|(name, instances, columns, size, least)| {
        Kind { name, instances, claim: String::new(), columns, power: (size, least), level: ALPHA }
            .holds(by_verdicts(columns[0]))
    });
    assert_eq!(held, [true; 9]);
}

/// A paper of three runs now and then misses the usual value. Holm's correction must count the instances where it did not.
#[test]
fn a_count_of_bests_is_calibrated_where_most_are_level() {
    let mut study = Study::new(2 * MANY_INSTANCES, "");
    let mut rates = |it| shares(&mut study, it, &["best"], &by_verdicts("best"));
    let false_rates = SHAPES.map(|shape| rates(Scenario { shape, runs: [100, 3], shift: 0.0 }).iter().sum()).to_vec();
    let power = vec![(rates(real(-2.0))[0], 0.9)];
    let rates = Rates { instances: 2 * MANY_INSTANCES, false_rates, by_failing: Vec::new(), power };
    assert!(rates.hold("Count of better or worse bests", 2.0));
}

fn calibrate_claims(scope: &str, instances: usize, kinds: &[(&str, &str, f64, [f64; 2])]) {
    let holds = |&(pair, basis, size, least): &(&str, &str, f64, [f64; 2])| {
        let (own, rival) = match pair {
            "two of ours" => ("A", "B"),
            "ours and printed" => ("A", "P"),
            _ => ("Q", "P"),
        };
        let claim = format!("solver = '{own}'\nbeats = '{rival}'\nby = '{basis}'\non = '{scope}'");
        let name = format!("Claim on {scope}, {pair}, by {basis}");
        let columns: &[&str] = match (basis, scope) {
            _ if rival == "B" => &[],
            ("mean", _) => &["mean", "std"],
            ("best", "each") => &["best", "mean", "std"],
            _ => &[basis],
        };
        let level = if (scope, own, basis) == ("each", "Q", "mean") { LEVEL_WITH_HIDDEN_FAILURES } else { ALPHA };
        Kind { name: &name, instances, claim, columns, power: (size, least), level }.holds(by_claim)
    };
    assert_eq!(kinds.iter().map(holds).collect::<Vec<_>>(), vec![true; kinds.len()]);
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
        ("ours and printed", "best", 2.0, [0.75, 0.15]),
        ("two printed", "mean", 1.0, [0.75, 0.75]),
        ("two printed", "best", 2.0, [0.15, 0.15]),
    ];
    calibrate_claims("each", 1, &kinds);
}

#[test]
fn a_claim_on_each_of_many_instances_is_calibrated() {
    calibrate_claims("each", MANY_INSTANCES, &[("two of ours", "mean", 1.0, [0.75, 0.75])]);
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
    let rates = Rates {
        instances: 1,
        false_rates: at_margin.map(&mut rate).collect(),
        by_failing: scenarios(&[Shape::Culled], CENTRE / 100.0).map(&mut rate).collect(),
        power: vec![(rate(real(0.0)), 0.75)],
    };
    assert!(rates.hold("Printed mean matches", 0.0));
}

#[test]
fn a_printed_occurrence_is_calibrated() {
    let mut study = Study::new(1, "");
    let mut rates = |it| shares(&mut study, it, &["occurrence", "best"], &by_verdicts("occurrence"));
    // Where values are not tied, the bests differ and there is no verdict.
    let false_rates = scenarios(&[Shape::Tied], 0.0).map(|it| rates(it).iter().sum()).collect();
    let power = vec![(rates(Scenario { shape: Shape::Unlucky, ..real(0.0) })[1], 0.9)];
    assert!(Rates { instances: 1, false_rates, by_failing: Vec::new(), power }.hold("Printed occurrence", 0.0));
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
        let false_rates = scenarios(&[Shape::Normal], 0.0).flat_map(&mut rates).collect();
        let power = vec![(rates(real(-1.5))[0], 0.9), (rates(real(1.5))[1], 0.9)];
        assert!(Rates { instances, false_rates, by_failing: Vec::new(), power }.hold("Claim on a success rate", 1.5));
    }
}
