//! A hot kernel beside its twins, for the benchmark. The registry lists those of every solver.

/// The variant that the solver runs.
const TUNED: &str = "tuned";
/// Another method, which does other work by design. Every further variant is a twin.
const PARENT: &str = "parent";
/// By how much, relatively, two sums of the same terms in another order may differ.
const ROUNDING: f64 = 1e-6;

/// Does a fixed amount of work each time it is called.
pub type Work = Box<dyn FnMut() -> Done>;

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

/// One side of a comparison.
pub struct Kernel {
    /// `kernel/size`.
    pub name: String,
    /// `tuned`, `parent`, or the name of a twin.
    pub variant: &'static str,
    /// Sets the work up. This is not timed.
    pub prepare: Box<dyn Fn() -> Work>,
}

impl Kernel {
    pub(crate) fn new(
        kernel: &str,
        size: usize,
        variant: &'static str,
        prepare: impl Fn() -> Work + 'static,
    ) -> Kernel {
        Kernel { name: format!("{kernel}/{size}"), variant, prepare: Box::new(prepare) }
    }

    /// A tuned kernel and its plain twin at each size.
    pub(crate) fn pairs(
        kernel: &str,
        sizes: &[usize],
        tuned: fn(usize) -> Work,
        plain: fn(usize) -> Work,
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
        let (ours, twins) = ((tuned.prepare)()(), (self.prepare)()());
        assert!(ours.is_same_as(twins), "{}: {TUNED} did {ours:?}, but {} did {twins:?}", self.name, self.variant);
    }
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
        let all = crate::solvers::all_kernels();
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
        fn work(steps: usize) -> Work {
            Box::new(move || Done { steps: steps as u64, result: 1.0 })
        }
        let pair = Kernel::pairs("sum", &[4], work, |size| work(2 * size));
        pair[1].assert_same_work(&pair);
    }
}
