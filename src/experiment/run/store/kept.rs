//! Keeps a report that another is about to displace, as a results folder of its own.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::{Index, Store, journal, manifest, names_in};
use crate::experiment::plan::{Cell, Plan};
use crate::experiment::run::Status;
use crate::formats::Error;

/// A report whose runs took more processor time than this is no quick look, whatever the command line said.
const LONGEST_QUICK_LOOK: f64 = 600.0;
/// A quick look is kept only if it is this many times as large as each kept report of its experiment.
const CLEARLY_LARGER: u64 = 2;

/// What became of a displaced report.
pub(crate) enum Displaced {
    /// This folder is a copy of it. Its outputs are there too, unless they were out of date.
    Copied { copy: Store, has_outputs: bool },
    /// This folder already held all of it.
    AlreadyIn(PathBuf),
    /// It was a quick look, and this folder holds a report that is about as large, or larger.
    LesserThan(PathBuf),
}

/// What a folder's report rests on.
struct Report {
    folder: PathBuf,
    plan: Plan,
    /// Each run's fingerprint, seed and result. A run that failed is no work to lose.
    runs: HashSet<(String, u64, String)>,
    evaluations: u64,
    cpu_seconds: f64,
    has_outputs: bool,
}

impl Report {
    fn read(store: &Store, plan: Plan) -> Result<Report, Error> {
        let (index, mut runs, mut evaluations, mut cpu_seconds) = (Index::new(&plan), HashSet::new(), 0_u64, 0.0);
        store.read(|record| {
            if record.outcome.status != Status::Failed && !index.cells_of(&record).is_empty() {
                // Other programs count no evaluations.
                evaluations = evaluations.saturating_add(record.outcome.evaluations.max(1));
                cpu_seconds += record.outcome.cpu_seconds;
                runs.insert((record.fingerprint, record.seed, record.outcome.digest()));
            }
            Ok(())
        })?;
        let has_outputs = store.current_outputs().is_some();
        Ok(Report { folder: store.folder.clone(), plan, runs, evaluations, cpu_seconds, has_outputs })
    }

    fn is_quick_look(&self) -> bool {
        self.plan.quick_look && self.cpu_seconds <= LONGEST_QUICK_LOOK
    }

    /// A kept quick look may be replaced later, so it never stands in for a full report.
    fn covers(&self, other: &Report) -> bool {
        self.runs.is_superset(&other.runs) && (other.is_quick_look() || !self.is_quick_look())
    }

    /// Whether `copy` makes another copy of this needless. One that a signal cut short does not.
    fn is_whole_in(&self, copy: &Report) -> bool {
        copy.covers(self)
            && (copy.runs.len() > self.runs.len()
                || (copy.has_outputs && manifest::is_same(&copy.folder, &self.folder)))
    }

    /// Whether this may take the folder of `copy`. The runs of another build could not be reported on again.
    fn supersedes(&self, copy: &Report) -> bool {
        let is_same_build =
            copy.plan.solvers.iter().all(|old| self.plan.solvers.iter().any(|new| new.code == old.code));
        self.covers(copy)
            || (self.is_quick_look() && copy.is_quick_look() && is_same_build && outgrows(&self.plan, &copy.plan))
    }
}

impl Store {
    /// Call this before `next` becomes the folder's plan. None if the folder's report needs no keeping.
    ///
    /// If `next` takes over all the runs of a full report, it is marked as full too.
    pub fn keep_report(&self, next: &mut Plan) -> Result<Option<Displaced>, Error> {
        // A manifest that cannot be read gives no report, and running the experiment again is how it is mended.
        let Ok(plan) = self.plan() else { return Ok(None) };
        if shows_all_of(next, &plan) {
            next.quick_look &= plan.quick_look;
            return Ok(None);
        }
        let report = Report::read(self, plan)?;
        if report.runs.is_empty() || (report.is_quick_look() && !next.quick_look && outgrows(next, &report.plan)) {
            return Ok(None);
        }
        let places = Places::of(&self.folder)?;
        let kept: Vec<Report> = places.taken().filter_map(|folder| report_on(&folder, &report.plan)).collect();
        if let Some(other) = kept.iter().find(|other| report.is_whole_in(other)) {
            return Ok(Some(Displaced::AlreadyIn(other.folder.clone())));
        }
        let finished = kept.iter().filter(|other| other.has_outputs);
        let largest = finished.max_by_key(|other| other.evaluations).filter(|_| report.is_quick_look());
        if let Some(other) = largest.filter(|other| report.evaluations / CLEARLY_LARGER < other.evaluations) {
            return Ok(Some(Displaced::LesserThan(other.folder.clone())));
        }
        let mut superseded = kept.iter().filter(|other| report.supersedes(other));
        let copy = match superseded.find_map(|other| Store::open(&other.folder).ok()) {
            Some(copy) => copy,
            None => Store::create(&places.make_new()?)?,
        };
        let has_outputs = self.copy_report(&report.plan, &copy)?;
        Ok(Some(Displaced::Copied { copy, has_outputs }))
    }

    /// Gives whether there were outputs to copy.
    fn copy_report(&self, plan: &Plan, copy: &Store) -> Result<bool, Error> {
        let index = Index::new(plan);
        copy.outdate_outputs()?;
        manifest::copy(&self.folder, &copy.folder)?;
        journal::copy(&self.folder, &copy.folder, |record| !index.cells_of(record).is_empty())?;
        let Some(names) = self.current_outputs() else { return Ok(false) };
        copy.replace_outputs(|outputs| {
            // The user may have taken some away.
            let files = names.iter().filter_map(|name| Some((name, fs::read(self.folder.join(name)).ok()?)));
            files.into_iter().try_for_each(|(name, contents)| outputs.write(name, contents))
        })?;
        Ok(true)
    }
}

/// The folder's report, if it is on this experiment.
fn report_on(folder: &Path, experiment: &Plan) -> Option<Report> {
    let store = Store::peek(folder).ok()?;
    Report::read(&store, store.plan().ok().filter(|plan| is_same_experiment(plan, experiment))?).ok()
}

/// One file may be edited, or named from another folder, and stay the same experiment.
fn is_same_experiment(plan: &Plan, other: &Plan) -> bool {
    let hash = |plan: &Plan| plan.inputs.get(Path::new(&plan.file).file_name()?.to_str()?).cloned();
    plan.title == other.title && (plan.file == other.file || hash(plan).is_some_and(|own| Some(own) == hash(other)))
}

/// Whether a report on `next` has every run of one on `earlier`.
fn shows_all_of(next: &Plan, earlier: &Plan) -> bool {
    let mut runs: HashMap<&str, u64> = HashMap::new();
    for cell in &next.cells {
        let most = runs.entry(&cell.fingerprint).or_default();
        *most = cell.runs.max(*most);
    }
    is_same_experiment(next, earlier)
        && next.seed == earlier.seed
        && next.tunings.len() >= earlier.tunings.len()
        && earlier.cells.iter().all(|cell| runs.get(cell.fingerprint.as_str()).is_some_and(|&runs| runs >= cell.runs))
}

/// Whether `next` gives each of the earlier solvers and instances as many runs, under no tighter budget.
fn outgrows(next: &Plan, earlier: &Plan) -> bool {
    fn is_no_tighter<T: PartialOrd>(limit: Option<T>, earlier: Option<T>) -> bool {
        limit.is_none() || (earlier.is_some() && limit >= earlier)
    }
    let cells: HashMap<_, &Cell> = next.cells.iter().map(|cell| (next.names(cell), cell)).collect();
    let is_outgrown = |old: &Cell| {
        cells.get(&earlier.names(old)).is_some_and(|new| {
            new.runs >= old.runs
                && is_no_tighter(new.budget.evaluations, old.budget.evaluations)
                && is_no_tighter(new.budget.time_limit(), old.budget.time_limit())
        })
    };
    is_same_experiment(next, earlier) && earlier.cells.iter().all(is_outgrown)
}

/// Where copies go, as a folder and the start of a name: beside the results, or inside them if nothing can be made there.
struct Places(Vec<(PathBuf, String)>);

impl Places {
    fn of(results: &Path) -> Result<Places, Error> {
        // A name such as `.` says nothing of what is beside it, and paths in a manifest start from the real folder.
        let is_plain = results.file_name().is_some() && !results.components().as_path().is_symlink();
        let real = if is_plain { Ok(results.to_owned()) } else { results.canonicalize() };
        let real = real.map_err(|cause| Error::io("find the path", results, &cause))?;
        let beside = real.parent().zip(real.file_name());
        let beside = beside.map(|(parent, name)| (parent.to_owned(), format!("{}.kept-", name.display())));
        Ok(Places(beside.into_iter().chain([(real, "kept-".to_owned())]).collect()))
    }

    fn taken(&self) -> impl Iterator<Item = PathBuf> {
        self.0.iter().flat_map(|(folder, start)| {
            let names = names_in(&Path::new(".").join(folder)).unwrap_or_default();
            let mut numbers: Vec<u64> =
                names.iter().filter_map(|name| name.strip_prefix(start)?.parse().ok()).collect();
            numbers.sort();
            numbers.into_iter().map(move |number| folder.join(format!("{start}{number}")))
        })
    }

    fn make_new(&self) -> Result<PathBuf, Error> {
        let make = |(folder, start): &(PathBuf, String)| {
            let mut paths = (1..).map(|number| folder.join(format!("{start}{number}")));
            let made = paths.find_map(|path| match fs::create_dir(&path) {
                Ok(()) => Some(Ok(path)),
                Err(cause) if cause.kind() == ErrorKind::AlreadyExists => None,
                Err(cause) => Some(Err(Error::io("make a folder for the earlier report", &path, &cause))),
            });
            made.expect("numbers do not end")
        };
        make(&self.0[0]).or_else(|_| make(&self.0[self.0.len() - 1]))
    }
}
