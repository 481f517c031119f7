//! The hot kernels, each beside its twins, for the benchmark.

/// The variant that the solver runs.
const TUNED: &str = "tuned";
/// Another method, which does other work by design. Every further variant is a twin.
const PARENT: &str = "parent";
/// By how much, relatively, two sums of the same terms in another order may differ.
const ROUNDING: f64 = 1e-6;

/// Does a fixed amount of work each time it is called.
pub type Work<Report = ()> = Box<dyn FnMut() -> Report>;

/// What one call of the work did.
#[derive(Clone, Copy, Debug)]
pub struct Done {
    /// Iterations or points, counted as they are made.
    pub steps: u64,
    /// What they computed, such as the last cost or the sum of the energies.
    pub result: f64,
}

impl Done {
    fn is_same_as(self, other: Done) -> bool {
        let size = self.result.abs().max(other.result.abs());
        self.steps > 0 && self.steps == other.steps && (self.result - other.result).abs() <= ROUNDING * size
    }
}

pub(crate) trait Report: 'static {
    fn done(self) -> Option<Done>;
}

impl Report for () {
    fn done(self) -> Option<Done> {
        None
    }
}

impl Report for Done {
    fn done(self) -> Option<Done> {
        Some(self)
    }
}

/// One side of a comparison.
pub struct Kernel {
    /// `kernel/size`.
    pub name: String,
    /// `tuned`, `parent`, or the name of a twin.
    pub variant: &'static str,
    /// Sets the work up. This is not timed.
    pub prepare: Box<dyn Fn() -> Work>,
    first_call: Box<dyn Fn() -> Option<Done>>,
}

impl Kernel {
    pub(crate) fn new<R: Report>(
        kernel: &str,
        size: usize,
        variant: &'static str,
        prepare: impl Fn() -> Work<R> + 'static,
    ) -> Kernel {
        let prepare = std::rc::Rc::new(prepare);
        let for_timing = prepare.clone();
        let timed = move || -> Work {
            let mut work = for_timing();
            Box::new(move || drop(std::hint::black_box(work())))
        };
        let first_call = Box::new(move || prepare()().done());
        Kernel { name: format!("{kernel}/{size}"), variant, prepare: Box::new(timed), first_call }
    }

    /// A tuned kernel and its plain twin at each size.
    pub(crate) fn pairs<R: Report>(
        kernel: &str,
        sizes: &[usize],
        tuned: fn(usize) -> Work<R>,
        plain: fn(usize) -> Work<R>,
    ) -> Vec<Kernel> {
        let pair = |&size: &usize| {
            [(TUNED, tuned), ("plain", plain)]
                .map(|(variant, prepare)| Kernel::new(kernel, size, variant, move || prepare(size)))
        };
        sizes.iter().flat_map(pair).collect()
    }

    /// Panics if this is a twin, and does other work than its tuned kernel among `all`.
    pub fn assert_same_work(&self, all: &[Kernel]) {
        if [TUNED, PARENT].contains(&self.variant) {
            return;
        }
        let tuned = all.iter().find(|other| other.name == self.name && other.variant == TUNED);
        let tuned = tuned.expect("every twin has a tuned kernel");
        if let Some((ours, twins)) = (tuned.first_call)().and_then(|ours| Some((ours, (self.first_call)()?))) {
            assert!(ours.is_same_as(twins), "{}: {TUNED} did {ours:?}, but {} did {twins:?}", self.name, self.variant);
        }
    }
}

/// The kernels of every solver.
pub fn all() -> Vec<Kernel> {
    [
        super::xu::kernels(),
        super::bouzid::kernels(),
        super::correia::kernels(),
        super::cassioli::kernels(),
        super::martins::kernels(),
        super::squeeze::kernels(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The processor time that this thread has used.
pub fn thread_seconds() -> f64 {
    crate::search::thread_seconds()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_twin_does_the_work_of_its_tuned_kernel_at_the_least_size() {
        let all = all();
        let family = |kernel: &Kernel| kernel.name.split('/').next().map(str::to_owned);
        let is_least = |kernel: &&Kernel| {
            all.iter().find(|first| family(first) == family(kernel)).is_some_and(|first| first.name == kernel.name)
        };
        all.iter().filter(is_least).for_each(|kernel| kernel.assert_same_work(&all));
    }

    #[test]
    fn other_steps_another_result_or_no_work_are_not_the_same_work() {
        let done = |steps, result| Done { steps, result };
        assert!(done(20, 3.0).is_same_as(done(20, 3.0 + 1e-9)));
        assert!(!done(0, 3.0).is_same_as(done(0, 3.0)));
        for other in [done(10, 3.0), done(20, 3.001), done(20, f64::NAN)] {
            assert!(!done(20, 3.0).is_same_as(other), "{other:?}");
        }
    }

    #[test]
    #[should_panic(expected = "sum/4: tuned did")]
    fn a_twin_that_does_more_stops_the_benchmark() {
        fn work(steps: usize) -> Work<Done> {
            Box::new(move || Done { steps: steps as u64, result: 1.0 })
        }
        let pair = Kernel::pairs("sum", &[4], work, |size| work(2 * size));
        pair[1].assert_same_work(&pair);
    }
}
