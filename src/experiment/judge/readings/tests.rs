//! How often a choice is named, on simulated runs.

use rand::{RngExt, SeedableRng};

use super::survey::{Role, Survey};
use crate::experiment::plan::{Plan, Selection, plan};
use crate::experiment::run::{CellResults, Outcome, Results, Run, Status};
use crate::search::Generator;
use crate::solvers::Registry;

const TRIALS: usize = 200;
const CHOICES: &str = "
[[choices]]
name = 'x'
solvers = 'A'
options = { a = {}, b = { cooling = 0.5 } }
[[choices]]
name = 'y'
solvers = 'A'
options = { a = {}, b = { t0 = 5 }, c = { t0 = 6 } }
";
const BEATS: &str = "[[claims]]\ntext = 'c'\nsolver = 'A'\nbeats = 'B'";
const SUCCEEDS: &str = "[targets]\nvalues = { '*' = 10.5 }\n[[claims]]\ntext = 'c'\nsolver = 'A'\nsuccess_rate = 50";
const TABLE: &str = "[[published]]\nfile = 'paper.csv'";

/// Six readings of `A`, beside a rival `B`, on one instance.
fn six_readings(subject: &str) -> Plan {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("i.toml", "objective = 'min-radius'\n[[items]]\ncircle = 1");
    write("paper.csv", "instance,solver,mean,std,runs\ni,A,10.500,0.289,20");
    let solvers = ["A", "B"].map(|label| format!("[[solvers]]\nname = 'xu-sa'\nlabel = '{label}'\n")).concat();
    write("e.toml", &format!("runs = 20\ninstances = 'i.toml'\n{solvers}{CHOICES}{subject}"));
    plan(&folder.path().join("e.toml"), &Selection::default(), &Registry::new(Vec::new()).unwrap()).unwrap()
}

/// `value` turns a label and a uniform draw into a run's value, or into a failure.
fn simulate(plan: &Plan, generator: &mut Generator, value: impl Fn(&str, f64) -> Option<f64>) -> Results {
    let cells = plan.cells.iter().map(|cell| {
        let run = |number| {
            let value = value(plan.names(cell).1, generator.random());
            let status = if value.is_some() { Status::Ok } else { Status::Infeasible };
            Run { number, seed: number, outcome: Outcome { status, value, evaluations: 1, ..Outcome::default() } }
        };
        let runs: Vec<Run> = (1..=cell.runs).map(run).collect();
        let cost = |run: &&Run| run.outcome.value.unwrap_or(f64::INFINITY);
        CellResults { showcase: runs.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).cloned(), runs, faulty: None }
    });
    Results { cells: cells.collect(), plan: plan.clone() }
}

/// In how many percent of the trials a choice that `is_counted` has each role or a stronger one.
fn percent_named(subject: &str, is_counted: fn(usize) -> bool, value: impl Fn(&str, f64) -> Option<f64>) -> [f64; 3] {
    let (plan, mut generator) = (six_readings(subject), Generator::seed_from_u64(1));
    let strongest = |_| {
        let results = simulate(&plan, &mut generator, &value);
        let survey = Survey::of(&results).unwrap();
        survey.subjects[0].influences.iter().filter(|it| is_counted(it.choice)).map(|it| it.role).min()
    };
    let roles: Vec<Role> = (0..TRIALS).filter_map(strongest).collect();
    [Role::Decides, Role::Sways, Role::Unproven]
        .map(|role| 100.0 * roles.iter().filter(|&&own| own <= role).count() as f64 / TRIALS as f64)
}

#[test]
fn a_choice_that_changes_nothing_is_seldom_named() {
    type Shape = fn(f64) -> Option<f64>;
    let shapes: [(&str, Shape); 4] = [
        ("continuous", |draw| Some(10.0 + draw)),
        ("skewed", |draw| Some(10.0 + 2.0 * draw * draw * draw)),
        ("tied", |draw| Some(10.0 + draw.round())),
        ("failures", |draw| (draw < 0.8).then_some(10.0 + draw)),
    ];
    for (kind, subject) in [("beats", BEATS), ("success rate", SUCCEEDS), ("table", TABLE)] {
        for (shape, value) in shapes {
            // The rival is a little worse, so that the verdict lies near its threshold and often changes.
            let with_rival = |label: &str, draw| value(draw).map(|own| own + if label == "B" { 0.15 } else { 0.0 });
            let [decides, named, changes] = percent_named(subject, |_| true, with_rival);
            println!("{kind}, {shape}: decides {decides}%, decides or sways {named}%, the verdict changes {changes}%");
            assert!(named <= 5.0, "{kind}, {shape}: {named}%");
            assert!(shape != "continuous" || changes >= 15.0, "the trial tempts no false alarm");
        }
    }
}

#[test]
fn the_choice_that_matters_is_named_and_its_neighbour_is_not() {
    // The option moves the values from one standard deviation better than the threshold to one worse.
    let value = |label: &str, draw: f64| {
        Some(
            10.0 + draw
                + if label == "B" {
                    0.0
                } else if label.contains("x=b") {
                    0.29
                } else {
                    -0.29
                },
        )
    };
    for (kind, subject) in [("beats", BEATS), ("success rate", SUCCEEDS), ("table", TABLE)] {
        let [found, ..] = percent_named(subject, |choice| choice == 0, value);
        let [_, bystander, _] = percent_named(subject, |choice| choice == 1, value);
        println!("{kind}: the real choice decides {found}%, the other is named {bystander}%");
        assert!(found >= 70.0 && bystander <= 5.0, "{kind}: {found}%, {bystander}%");
    }
}
