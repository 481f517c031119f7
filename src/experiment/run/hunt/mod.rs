//! One search for the best layout of one instance, as `solve` makes it: independent runs side by side, perhaps from a
//! user's layout. docs/solve.md says how they share the budget.

mod catch;
mod lookout;
mod start;

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

pub(crate) use catch::Catch;
use catch::JobRecord;
use lookout::Lookout;
pub(crate) use lookout::Progress;
pub(crate) use start::Start;

use super::runner::STACK;
use super::{Job, Outcome, Status};
use crate::model::{Instance, Invalid};
use crate::search::{Budget, Link, Params};
use crate::solvers::external::{Command, External};
use crate::solvers::{Registry, Solver};

const MOST_JOBS: usize = 1024;
/// How often the watcher hears of the hunt.
const TICK: Duration = Duration::from_millis(200);
/// After verifying and handing on a layout, the lookout rests for this multiple of the time that took.
const REST: u32 = 20;

/// What searches.
#[derive(Clone, Copy)]
pub(crate) enum Hunter<'a> {
    Solver(&'a dyn Solver),
    Program(&'a Command),
}

pub(crate) struct Hunt<'a> {
    pub hunter: Hunter<'a>,
    pub instance: &'a Instance,
    pub params: &'a Params,
    /// Of all jobs together.
    pub budget: Budget,
    pub target: Option<f64>,
    pub seed: u64,
    pub jobs: usize,
    pub start: Option<&'a Start>,
}

impl Hunt<'_> {
    /// Checks the budget, the target and the number of jobs.
    pub fn check(&self) -> Result<(), Invalid> {
        self.budget.check()?;
        if self.target.is_some_and(|target| !target.is_finite()) {
            return Err(Invalid::new("the target is not finite", "give the target as a number"));
        } else if !(1..=MOST_JOBS).contains(&self.jobs) {
            return Err(Invalid::new(format!("there are {} jobs", self.jobs), format!("give from 1 to {MOST_JOBS}")));
        }
        Ok(())
    }

    /// Says why the solver cannot take the instance or the start, and which of the registry's can.
    pub fn admit(&self, registry: &Registry) -> Result<(), Invalid> {
        let problem = self.with_solver(self.budget, |solver| match solver.admit(self.instance, self.params) {
            Err(reason) => Some(format!("{} cannot take this instance: {reason}", solver.name())),
            Ok(()) => (self.start.is_some() && !solver.takes_start())
                .then(|| format!("{} cannot go on from a given layout", solver.name())),
        });
        problem.map_or(Ok(()), |problem| Err(Invalid::new(problem, self.alternatives(registry))))
    }

    fn alternatives(&self, registry: &Registry) -> String {
        if let Hunter::Program(_) = self.hunter {
            return "name what it takes with --also-takes, and pass it a start as {start}".to_owned();
        }
        let takers = registry.all().iter().filter(|solver| {
            (self.start.is_none() || solver.takes_start())
                && Params::resolve(&solver.parameters(), &Default::default())
                    .is_ok_and(|params| solver.admit(self.instance, &params).is_ok())
        });
        let names: Vec<&str> = takers.map(|solver| solver.name()).collect();
        if names.is_empty() {
            "`packbench list` shows what each solver accepts".to_owned()
        } else {
            format!("use --solver with one of: {}", names.join(", "))
        }
    }

    fn with_solver<T>(&self, budget: Budget, work: impl FnOnce(&dyn Solver) -> T) -> T {
        match self.hunter {
            Hunter::Solver(solver) => work(solver),
            Hunter::Program(command) => work(&External { command, budget, target: self.target }),
        }
    }

    /// Runs each job on a thread of its own. Meanwhile this thread tells the watcher, if there is one, how they stand.
    pub fn run(&self, watcher: Option<&mut dyn FnMut(Progress)>) -> Result<Catch, Invalid> {
        let budgets = self.budget.shared_by(self.jobs);
        let seeds: Vec<u64> = (0..budgets.len()).map(|job| seed_of_job(self.seed, job)).collect();
        let links: Vec<Arc<Link>> = seeds.iter().map(|_| Arc::new(Link::new())).collect();
        let (started, links) = (Instant::now(), &links[..]);
        let outcomes = std::thread::scope(|scope| {
            // Nothing is sent: the channel closes when the last job has ended.
            let (running, all_ended) = channel::<Infallible>();
            let spawn = |(job, (&seed, budget)): (usize, (&u64, Budget))| {
                let running = running.clone();
                std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                    let _running = running;
                    self.run_job(seed, budget, links, job)
                })
            };
            let threads: Result<Vec<_>, _> = seeds.iter().zip(budgets).enumerate().map(spawn).collect();
            let threads = threads.map_err(|cause| {
                links.iter().for_each(|link| link.stop_after(0));
                Invalid::new(format!("cannot start {} threads: {cause}", self.jobs), "ask for fewer jobs")
            })?;
            drop(running);
            if let Some(watcher) = watcher {
                watch(Lookout::new(self.instance, links, &seeds, started), &all_ended, watcher);
            }
            let ended = threads.into_iter().map(|thread| thread.join());
            Ok(ended.map(|outcome| outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect())
        })?;
        Ok(self.best_of(outcomes, &seeds, links))
    }

    /// A job that is done lets the others go on to its own count, since one of them might be done with fewer.
    fn run_job(&self, seed: u64, budget: Budget, links: &[Arc<Link>], job: usize) -> Outcome {
        let Hunt { instance, params, target, start, .. } = *self;
        let mut outcome = self.with_solver(budget, |solver| {
            let layout = start.map(|start| &start.layout[..]);
            Job { solver, instance, params, budget, target }.run_from(seed, layout, Some(&links[job]))
        });
        if let Some(Start { layout, verdict: Ok(value), .. }) = start
            && matches!(outcome.status, Status::Ok | Status::Infeasible)
            && outcome.value.is_none_or(|found| instance.objective().prefers(*value, found))
        {
            (outcome.status, outcome.value, outcome.placements) = (Status::Ok, Some(*value), layout.clone());
            outcome.message = "the solver's layout is worse than the start, so this is the start".to_owned();
        }
        if self.is_done(&outcome, &links[job]) {
            links.iter().for_each(|link| link.stop_after(outcome.evaluations));
        }
        outcome
    }

    /// Whether it has reached the target, or cannot be beaten.
    fn is_done(&self, outcome: &Outcome, link: &Link) -> bool {
        let reaches = |value: f64| self.target.is_some_and(|target| self.instance.objective().reaches(value, target));
        outcome.value.is_some_and(|value| link.is_optimal() || reaches(value))
    }

    /// The job that was done after the fewest evaluations, or else the one with the best value. The first wins a tie.
    /// So it does not matter which thread ran ahead.
    fn best_of(&self, mut outcomes: Vec<Outcome>, seeds: &[u64], links: &[Arc<Link>]) -> Catch {
        let sign = if self.instance.objective().is_maximized() { -1.0 } else { 1.0 };
        let rank = |job: usize| {
            let outcome = &outcomes[job];
            let done_after = if self.is_done(outcome, &links[job]) { outcome.evaluations } else { u64::MAX };
            (done_after, outcome.status, outcome.value.map_or(0.0, |value| sign * value))
        };
        let best_job = (0..outcomes.len()).fold(0, |best, job| if rank(job) < rank(best) { job } else { best });
        let record =
            |(&Outcome { evaluations, value, .. }, &seed): (&Outcome, &u64)| JobRecord { seed, evaluations, value };
        let jobs: Vec<JobRecord> = outcomes.iter().zip(seeds).map(record).collect();
        let failures =
            outcomes.iter().enumerate().filter(|&(job, it)| job != best_job && it.status > Status::Infeasible);
        let failures = failures.map(|(job, it)| format!("job {job}: {}: {}", it.status.name(), it.message)).collect();
        let evaluations = jobs.iter().fold(0, |sum: u64, job| sum.saturating_add(job.evaluations));
        let cpu_seconds = outcomes.iter().map(|outcome| outcome.cpu_seconds).sum();
        let seconds = outcomes.iter().map(|outcome| outcome.seconds).fold(0.0, f64::max);
        let outcome = Outcome { evaluations, seconds, cpu_seconds, ..outcomes.swap_remove(best_job) };
        Catch { outcome, jobs, best_job, failures, is_finished: true }
    }
}

fn watch(mut lookout: Lookout, all_ended: &Receiver<Infallible>, watcher: &mut dyn FnMut(Progress)) {
    let mut next_look = Instant::now();
    while all_ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let now = Instant::now();
        let gain = if now >= next_look { lookout.look() } else { None };
        watcher(lookout.progress(gain.as_ref()));
        next_look = next_look.max(now + REST * now.elapsed());
    }
}

/// The first job has the hunt's own seed. The others' are hashed, so that hunts with neighbouring seeds share none,
/// and have 48 bits, so that JSON readers keep every digit.
fn seed_of_job(seed: u64, job: usize) -> u64 {
    let hash = blake3::hash([seed, job as u64].map(u64::to_le_bytes).as_flattened());
    if job == 0 { seed } else { hash.as_bytes()[..6].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte)) }
}
