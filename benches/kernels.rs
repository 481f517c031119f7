//! Times each hot kernel beside its twins, in processor time, once they are seen to do the same work.
//!
//! `scripts/ratios.py` prints the ratios.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use packbench::kernels;

fn main() {
    let quick = Criterion::default().sample_size(10).nresamples(2000);
    let mut criterion =
        quick.warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1)).configure_from_args();
    let all = kernels::all();
    for kernel in &all {
        let mut work = None;
        criterion.benchmark_group(&kernel.name).sampling_mode(SamplingMode::Flat).bench_function(
            kernel.variant,
            |bencher| {
                let work = work.get_or_insert_with(|| {
                    kernel.assert_same_work(&all);
                    (kernel.prepare)()
                });
                bencher.iter_custom(|repeats| {
                    let start = kernels::thread_seconds();
                    for _ in 0..repeats {
                        black_box(work());
                    }
                    Duration::from_secs_f64(kernels::thread_seconds() - start)
                });
            },
        );
    }
    criterion.final_summary();
}
