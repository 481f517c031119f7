//! The result against each parameter of a grid or a tuning, and the steps of an ablation.

use serde_json::Value;

use super::plot::{Mark, Pen, Plot, Points};
use super::scale::Axis;
use super::{Cast, Chart, Format};
use crate::experiment::judge::parameters::{Ablation, Explanation, Scale, Standing, Sweep};
use crate::experiment::judge::summary::mean;
use crate::experiment::plan::charts::Kind;
use crate::experiment::plan::statistics::Statistics;
use crate::experiment::plan::{Dimension, Range};
use crate::report::parameters::{measure, setting};
use crate::report::shortened;
use crate::search::Params;

/// Positive numbers get a logarithmic axis if the largest is so many times the least.
const WIDE_SPAN: f64 = 30.0;
/// The names of the choices share about so many letters along the axis.
const LETTERS_ALONG_AXIS: usize = 64;
const FAILURES: &str = "A failed run counts as the worst on its instance.";

pub(super) fn charts(explanation: &Explanation, statistics: &Statistics, cast: &Cast) -> Vec<Chart> {
    let [of_parameter, of_ablation] = [Kind::Parameter, Kind::Ablation].map(|kind| cast.format(kind, None));
    let mut charts = Vec::new();
    for sweep in &explanation.sweeps {
        charts.extend(sweep.influences.iter().filter_map(|it| against(sweep, &it.dimension, statistics, of_parameter)));
    }
    charts.extend(explanation.ablations.iter().map(|ablation| walk(ablation, statistics, of_ablation)));
    charts
}

fn is_wide(numbers: impl Iterator<Item = f64> + Clone) -> bool {
    let least = numbers.clone().fold(f64::INFINITY, f64::min);
    least > 0.0 && numbers.fold(0.0, f64::max) >= WIDE_SPAN * least
}

/// A grid's numbers go on a scale, like a range's.
fn axis(Dimension { name, range }: &Dimension) -> Axis {
    match range {
        Range::Numbers { log, .. } => Axis::new(name, *log),
        Range::Choices { choices } if choices.iter().all(Value::is_number) => {
            Axis::new(name, is_wide(choices.iter().filter_map(Value::as_f64)))
        }
        Range::Choices { choices } => {
            let word = |choice| shortened(&Params::show(choice), (LETTERS_ALONG_AXIS / choices.len()).max(3));
            Axis { label: name.clone(), ..Axis::of_categories(choices.iter().map(word).collect()) }
        }
    }
}

fn against(sweep: &Sweep, dimension: &Dimension, statistics: &Statistics, format: Format) -> Option<Chart> {
    let (name, x) = (&dimension.name, axis(dimension));
    let place = |value: &Value| match &dimension.range {
        Range::Choices { choices } if !x.categories.is_empty() => {
            Some(choices.iter().position(|it| it == value)? as f64)
        }
        _ => value.as_f64(),
    };
    let points = |is_wanted: &dyn Fn(&_, &Standing) -> bool| -> Points {
        let wanted = sweep.points.iter().filter(|(values, standing)| is_wanted(values, standing));
        wanted.filter_map(|(values, standing)| Some((place(values.get(name)?)?, standing.mean?))).collect()
    };
    let (sound, failing) = (points(&|_, it| it.failed == 0), points(&|_, it| it.failed > 0));
    let mut all = [sound.clone(), failing.clone()].concat();
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let last = match &sweep.tuned {
        Some((tuned, _)) => (Mark::Diamonds, points(&|values, _| values == tuned), "the tuned values"),
        None => {
            let means =
                all.chunk_by(|a, b| a.0 == b.0).filter_map(|at| Some((at[0].0, mean(at.iter().map(|it| it.1))?)));
            let mark = if x.categories.is_empty() { Mark::Line } else { Mark::Diamonds };
            (mark, means.collect(), "their mean at each value")
        }
    };
    let is_log = sweep.scale != Scale::Score && is_wide(all.iter().map(|point| point.1));
    let y = Axis::new(measure(sweep.scale, statistics), is_log);
    let mut plot = Plot { title: format!("{}: {name}", sweep.title), x: x.clone(), y, format, ..Plot::default() };
    plot.notes.extend((!failing.is_empty()).then(|| FAILURES.to_owned()));
    if sweep.tuned.is_some() {
        plot.notes
            .push("Later races crowd round the leaders in every parameter, whether it matters or not.".to_owned());
    }
    let kinds = [(Mark::Dots, sound, "a configuration"), (Mark::Rings, failing, "one with failed runs"), last];
    for ((mark, points, label), pen) in kinds.into_iter().zip([Pen::of(0), Pen::of(1), Pen::INK]) {
        if !points.is_empty() {
            plot.add(mark, pen, points);
            plot.legend.push((mark, pen, label.to_owned()));
        }
    }
    (!all.is_empty())
        .then(|| Chart { name: vec!["parameter".into(), sweep.title.clone(), name.clone()], svg: plot.svg() })
}

fn walk(ablation: &Ablation, statistics: &Statistics, format: Format) -> Chart {
    let steps =
        ablation.steps.iter().map(|step| (format!("+ {}", setting(step.parameter, step.value)), &step.standing));
    let (names, standings): (Vec<String>, Vec<&Standing>) =
        [("defaults".to_owned(), &ablation.defaults)].into_iter().chain(steps).rev().unzip();
    let points: Points = standings.iter().zip(0..).filter_map(|(it, row)| Some((it.mean?, f64::from(row)))).collect();
    let mut plot = Plot {
        title: format!("{}: from the defaults to the tuned values", ablation.label),
        x: Axis::new(measure(ablation.scale, statistics), false),
        y: Axis::of_categories(names),
        format,
        ..Plot::default()
    };
    plot.add(Mark::Line, Pen::of(0), points.clone());
    plot.add(Mark::Diamonds, Pen::of(0), points);
    plot.notes.extend(standings.iter().any(|standing| standing.failed > 0).then(|| FAILURES.to_owned()));
    Chart { name: vec!["ablation".into(), ablation.label.to_owned()], svg: plot.svg() }
}
