//! From an experiment file to a plan. Everything is checked here, before the first run.

use std::collections::BTreeSet;
use std::path::Path;

use super::choices;
use super::names::Names;
use super::outside::{OutsideFile, bundled};
use super::patterns::Patterns;
use super::published::{Published, Subjects};
use super::sources::{self, Loader};
use super::spec::Spec;
use super::tuning::Tunables;
use super::variants::Candidate;
use super::{Cell, MAX_RUNS, Plan, digest};
use crate::formats::{Error, FileKind, TomlSource, instance_to_json, paths};
use crate::model::{Instance, Invalid};
use crate::solvers::Registry;

const DEFAULT_RUNS: u64 = 10;
const DEFAULT_SEED: u64 = 1;

/// What the command line changes or picks out.
#[derive(Default)]
pub(crate) struct Selection {
    pub runs: Option<u64>,
    pub seed: Option<u64>,
    pub solvers: Patterns,
    pub instances: Patterns,
    /// Replaces every budget, for a quick look.
    pub budget: crate::search::Budget,
}

fn read(path: &Path) -> Result<(Spec, TomlSource), Error> {
    let parsed = TomlSource::read(path).and_then(|source| Ok((source.parse()?, source)));
    parsed.map_err(|error| FileKind::Experiment.explain(path, error))
}

pub(crate) fn plan(path: &Path, selection: &Selection, registry: &Registry) -> Result<Plan, Error> {
    let (spec, source) = read(path)?;
    let locate = |invalid| source.locate(invalid);
    let on_command_line = |invalid: Invalid| Error::from(invalid).in_file(path);
    let loader = Loader::new(&source, &spec.outside)?;
    let entries = sources::entries(spec.sources(), &loader)?;
    let names: Vec<String> = entries.iter().map(|entry| entry.name.clone()).collect();

    selection.budget.check()?;
    let candidates = candidates(&spec, &source, registry, &names).map_err(locate)?;
    let tunables = Tunables::new(&spec, &candidates, &source, &names).map_err(locate)?;
    let mut plain_labels = labels_of(&candidates);
    let (choices, mut candidates) = choices::expand(&spec.choices, candidates).map_err(locate)?;
    let mut labels = labels_of(&candidates);
    selection
        .solvers
        .check("solver label", &labels)
        .and(selection.instances.check("instance", &names))
        .map_err(on_command_line)?;
    let uses = |label: &str, field: &str| {
        spec.targets.uses(label, field) || spec.tables.iter().any(|table| table.asks_for(label, field))
    };
    let known = Subjects { instances: names.iter().map(String::as_str).collect(), labels: &labels, uses: &uses };
    let mut published = Published::default();
    for (index, table) in spec.published.iter().enumerate() {
        table.check().map_err(|invalid| locate(invalid.within(index).within("published")))?;
        published.add(table, &loader.file(&table.file)?, &known)?;
    }
    let published_only: Vec<String> =
        published.solvers.iter().filter(|label| !labels.contains(label)).cloned().collect();
    labels.extend(published_only.clone());
    plain_labels.extend(published_only.clone());
    let known = Names { instances: &names, solvers: &labels, published: &published };
    check_references(&spec, &known, &plain_labels).map_err(locate)?;

    let is_wanted =
        |candidate: &Candidate, name: &str| candidate.spec.instances.matches(name) && selection.instances.matches(name);
    let is_cut = |candidate: &Candidate| {
        !selection.solvers.matches(&candidate.variant.label)
            || selection.runs.is_some_and(|runs| runs < candidate.spec.runs.or(spec.runs).unwrap_or(DEFAULT_RUNS))
            || selection.budget.or(candidate.budget) != candidate.budget
            || names.iter().any(|name| candidate.spec.instances.matches(name) && !selection.instances.matches(name))
    };
    let seed = spec.seed.unwrap_or(DEFAULT_SEED);
    let quick_look = candidates.iter().any(is_cut) || selection.seed.is_some_and(|other| other != seed);
    candidates.retain(|candidate| {
        selection.solvers.matches(&candidate.variant.label) && names.iter().any(|name| is_wanted(candidate, name))
    });
    let runs = |candidate: &Candidate| selection.runs.or(candidate.spec.runs).or(spec.runs).unwrap_or(DEFAULT_RUNS);
    check_size(
        candidates
            .iter()
            .flat_map(|candidate| names.iter().filter(|name| is_wanted(candidate, name)).map(|_| runs(candidate))),
    )
    .map_err(locate)?;
    let wanted =
        entries.into_iter().filter(|entry| candidates.iter().any(|candidate| is_wanted(candidate, &entry.name)));
    let instances: Vec<Instance> = sources::load(wanted.collect(), &loader)?;

    let mut cells = Vec::new();
    for (index, instance) in instances.iter().enumerate() {
        let (content, target) =
            (digest(&instance_to_json(instance)), spec.targets.of(instance, &published).map_err(locate)?);
        for (solver, candidate) in
            candidates.iter().enumerate().filter(|(_, candidate)| is_wanted(candidate, instance.name()))
        {
            let (params, budget) =
                (candidate.params_for(instance.name()).map_err(locate)?, selection.budget.or(candidate.budget));
            let (is_budget_lowered, restart) = (budget.may_stop_before(candidate.budget), candidate.spec.restart);
            let cell = Cell {
                instance: index,
                solver,
                params,
                budget,
                is_budget_lowered,
                target,
                restart,
                runs: runs(candidate),
                fingerprint: String::new(),
            };
            cells.push(cell.fingerprinted(&content, &candidate.variant));
        }
    }
    Ok(Plan {
        title: spec.title.clone().unwrap_or_else(|| source.stem()),
        description: spec.description.trim().to_owned(),
        file: paths::from_here(path).to_string_lossy().into_owned(),
        seed: selection.seed.unwrap_or(seed),
        quick_look,
        instances,
        solvers: candidates.into_iter().map(|candidate| candidate.variant).collect(),
        choices,
        cells,
        published,
        published_only,
        statistics: spec.statistics.clone(),
        claims: spec.claims.clone(),
        tables: spec.tables.clone(),
        charts: spec.charts.clone(),
        inputs: loader.inputs(),
        tunables,
        tunings: Vec::new(),
    })
}

/// The outside files that an experiment declares or uses; without an experiment, all that packbench knows.
pub(crate) fn outside_files(experiment: Option<&Path>) -> Result<Vec<OutsideFile>, Error> {
    let Some(path) = experiment else { return Ok(bundled()) };
    let (spec, source) = read(path)?;
    let loader = Loader::new(&source, &spec.outside)?;
    sources::entries(spec.sources(), &loader)?;
    Ok(loader.outside_used())
}

fn candidates<'a>(
    spec: &'a Spec,
    source: &TomlSource,
    registry: &Registry,
    instances: &[String],
) -> Result<Vec<Candidate<'a>>, Invalid> {
    spec.budget.check().map_err(|invalid| invalid.within("budget"))?;
    if spec.solvers.is_empty() {
        return Err(Invalid::new(
            "there are no solvers",
            "add a [[solvers]] table with a name; `packbench list` shows them",
        ));
    }
    let (mut all, mut labels) = (Vec::new(), BTreeSet::new());
    for (index, solver) in spec.solvers.iter().enumerate() {
        let place = |invalid: Invalid| invalid.within(index).within("solvers");
        for candidate in solver.candidates(index, source, registry, spec.budget, instances).map_err(place)? {
            if !labels.insert(candidate.variant.label.clone()) {
                return Err(place(Invalid::new(
                    format!("two solvers have the label `{}`", candidate.variant.label),
                    "give each its own `label`",
                )));
            }
            all.push(candidate);
        }
    }
    Ok(all)
}

fn labels_of(candidates: &[Candidate]) -> Vec<String> {
    candidates.iter().map(|candidate| candidate.variant.label.clone()).collect()
}

/// A claim is judged under one reading at a time, and so knows only the plain labels.
fn check_references(spec: &Spec, names: &Names, plain_labels: &[String]) -> Result<(), Invalid> {
    fn each<T>(key: &str, tables: &[T], check: impl Fn(&T) -> Result<(), Invalid>) -> Result<(), Invalid> {
        tables
            .iter()
            .enumerate()
            .try_for_each(|(index, table)| check(table).map_err(|invalid| invalid.within(index).within(key)))
    }
    spec.targets.check(names).map_err(|invalid| invalid.within("targets"))?;
    spec.statistics.check(names).map_err(|invalid| invalid.within("statistics"))?;
    each("claims", &spec.claims, |claim| claim.check(&Names { solvers: plain_labels, ..*names }))?;
    each("tables", &spec.tables, |table| table.check(names))?;
    each("charts", &spec.charts, |chart| chart.check(names))
}

fn check_size(runs_of_cells: impl Iterator<Item = u64>) -> Result<(), Invalid> {
    let mut total = 0_u64;
    for runs in runs_of_cells {
        total = total.saturating_add(runs);
        if runs == 0 {
            return Err(Invalid::new("`runs` is 0", "give 1 or more").within("runs"));
        } else if total > MAX_RUNS {
            return Err(Invalid::new(
                format!("the experiment passes the limit of {MAX_RUNS} runs"),
                "lower `runs`, or split it",
            )
            .within("runs"));
        }
    }
    if total == 0 {
        Err(Invalid::new("the chosen solvers run on none of the chosen instances", "choose others"))
    } else {
        Ok(())
    }
}
