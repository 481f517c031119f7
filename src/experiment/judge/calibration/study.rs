//! Simulated results: our solvers `A` and `B`, and the printed rows `A`, `P` and `Q`, all of them minimising.

use rand::{RngExt, SeedableRng};
use serde_json::{Map, Value, json};

use crate::experiment::judge::summary::{mean, quantile};
use crate::experiment::plan::{Selection, plan};
use crate::experiment::run::{CellResults, Outcome, Results, Run, Status};
use crate::search::Generator;
use crate::solvers::Registry;

/// Values lie about here, with a standard deviation of 1.
pub const CENTRE: f64 = 100.0;
/// About half the runs reach it, where values are normal.
const TARGET: f64 = CENTRE;
const SHARE_OF_BAD_TIES: f64 = 0.2;
const SHARE_OF_FAILURES: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Normal,
    /// Exponential: rare runs are far worse.
    Skewed,
    /// Two values, of which the better is the usual one.
    Tied,
    /// Normal, but some runs on each side fail. A paper leaves those out of its figures.
    Failing,
    /// Normal, but the runs of our `A` fail whenever they would be bad. No paper's and no rival's do.
    Culled,
    /// Tied, but for our `A` the worse value is the usual one.
    Unlucky,
}

/// The runs of our `A` and printed `Q`, and those of all they are compared with.
#[derive(Clone, Copy, Debug)]
pub struct Scenario {
    pub shape: Shape,
    pub runs: [usize; 2],
    /// What is added to the values of our `A` and printed `Q`.
    pub shift: f64,
}

pub struct Study {
    pub results: Results,
    generator: Generator,
}

impl Study {
    pub fn new(instances: usize, tables: &str) -> Study {
        let folder = tempfile::tempdir().unwrap();
        let seeds: Vec<usize> = (0..instances).collect();
        let experiment = format!(
            "[[generated]]\ngenerator = 'weighted-rectangles'\nname = 'i{{seed}}'\nparams.items = 2\ngrid.seed = {seeds:?}\n\
             [[solvers]]\nname = 'xu-sa'\nlabel = 'A'\n[[solvers]]\nname = 'xu-sa'\nlabel = 'B'\n\
             [targets.values]\n'*' = {TARGET}\n[[published]]\nfile = 'p.csv'\n{tables}"
        );
        std::fs::write(folder.path().join("p.csv"), "instance,solver,best\ni0,A,1\ni0,P,1\ni0,Q,1").unwrap();
        std::fs::write(folder.path().join("e.toml"), experiment).unwrap();
        let plan = plan(&folder.path().join("e.toml"), &Selection::default(), &Registry::new(vec![]).unwrap());
        let results = Results { plan: plan.unwrap_or_else(|error| panic!("{error}")), cells: Vec::new() };
        Study { results, generator: Generator::seed_from_u64(15) }
    }

    /// Draws all runs anew. The paper prints only these columns.
    pub fn draw(&mut self, Scenario { shape, runs, shift }: Scenario, columns: &[&str]) {
        let plain = match shape {
            Shape::Culled => Shape::Normal,
            Shape::Unlucky => Shape::Tied,
            shape => shape,
        };
        let mut rows = Map::new();
        self.results.cells.clear();
        for instance in 0..self.results.plan.instances.len() {
            let ours = [self.values(shape, runs[0], shift), self.values(plain, runs[1], 0.0)];
            self.results.cells.extend(ours.map(|values| cell(&values)));
            if columns.is_empty() {
                continue;
            }
            let (paper, shifted) =
                (row(&self.values(plain, runs[1], 0.0), columns), self.values(plain, runs[0], shift));
            rows.insert(format!("i{instance}"), json!({"A": paper, "P": paper, "Q": row(&shifted, columns)}));
        }
        let published = json!({"sources": [{"name": "simulated"}], "solvers": ["A", "P", "Q"], "rows": rows});
        self.results.plan.published = serde_json::from_value(published).unwrap();
    }

    fn values(&mut self, shape: Shape, runs: usize, shift: f64) -> Vec<Option<f64>> {
        (0..runs).map(|_| Some(CENTRE + shift + self.deviation(shape)?)).collect()
    }

    fn deviation(&mut self, shape: Shape) -> Option<f64> {
        let [first, second, third]: [f64; 3] = std::array::from_fn(|_| self.generator.random());
        let exponential = -libm::log(1.0 - first);
        let normal = (2.0 * exponential).sqrt() * libm::cos(std::f64::consts::TAU * second);
        match shape {
            Shape::Normal => Some(normal),
            Shape::Skewed => Some(exponential - 1.0),
            Shape::Tied => Some(if first < SHARE_OF_BAD_TIES { 2.0 } else { -0.5 }),
            Shape::Unlucky => Some(if first < SHARE_OF_BAD_TIES { -0.5 } else { 2.0 }),
            Shape::Failing => (third >= SHARE_OF_FAILURES).then_some(normal),
            Shape::Culled => (normal < 0.5).then_some(normal),
        }
    }
}

/// A run takes as long as its value is large, so that claims on time meet the same shapes.
fn cell(values: &[Option<f64>]) -> CellResults {
    let run = |(&value, number): (&Option<f64>, u64)| {
        let status = if value.is_some() { Status::Ok } else { Status::Failed };
        Run {
            number,
            seed: 0,
            outcome: Outcome { status, value, cpu_seconds: value.unwrap_or(0.0), ..Outcome::default() },
        }
    };
    let runs: Vec<Run> = values.iter().zip(1..).map(run).collect();
    let cost = |run: &Run| run.outcome.value.unwrap_or(f64::INFINITY);
    CellResults { showcase: runs.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).cloned(), runs, faulty: None }
}

fn row(runs: &[Option<f64>], columns: &[&str]) -> Value {
    let values: Vec<f64> = runs.iter().flatten().copied().collect();
    let percent =
        |level: f64| 100.0 * values.iter().filter(|&&value| value <= level).count() as f64 / runs.len() as f64;
    let centre = mean(values.iter().copied());
    let figure = |column: &str| match column {
        "best" => quantile(&values, 0.0),
        "median" => quantile(&values, 0.5),
        "worst" => quantile(&values, 1.0),
        "mean" => centre,
        "std" => {
            let squares: f64 =
                values.iter().map(|value| Some((value - centre?) * (value - centre?))).sum::<Option<_>>()?;
            (values.len() > 1).then(|| (squares / (values.len() - 1) as f64).sqrt())
        }
        "success_rate" => Some(percent(TARGET)),
        "occurrence" => quantile(&values, 0.0).map(percent),
        _ => Some(runs.len() as f64),
    };
    let field =
        |&column: &&str| Some((column.to_owned(), json!({"text": format!("{:.4}", figure(column)?), "source": 0})));
    Value::Object(columns.iter().chain(&["runs"]).filter_map(field).collect())
}
