//! When a descent gives up: it extrapolates its recent progress, and ends once that cannot reach what is needed.

#[derive(Clone, Copy)]
pub struct Termination {
    /// The iterations between two looks at the progress.
    interval: usize,
    /// It ends when an interval gains less than this share of the energy,
    least_gain: f64,
    /// or when this many such intervals would not bring the energy down to `needed`. Raising it is more patient.
    horizon: f64,
    needed: f64,
    pub has_long_memory: bool,
}

impl Termination {
    /// At the bottom of the basin.
    pub const CONVERGED: Termination =
        Termination { interval: 20, least_gain: 1e-4, horizon: 1.0, needed: f64::INFINITY, has_long_memory: true };

    /// At no overlap, as long as that seems within reach.
    pub const CLEAR: Termination =
        Termination { interval: 15, least_gain: 0.0, horizon: 30.0, needed: 0.0, has_long_memory: false };

    /// The same with more patience, for a layout that is nearly clear.
    pub const CLEAR_PATIENTLY: Termination =
        Termination { interval: 50, horizon: 100.0, has_long_memory: true, ..Termination::CLEAR };

    /// Once a few iterations gain less than this share of the energy.
    pub fn levelling_off(least_gain: f64) -> Termination {
        Termination { interval: 5, least_gain, ..Termination::CONVERGED }
    }

    /// Near the bottom, as long as that may lie below `needed`.
    pub fn early(needed: f64, pieces: usize) -> Termination {
        // The way to a very low minimum is flat, the more so the more pieces there are.
        const FLAT_BELOW: f64 = 1e-2;
        const MOST_DECADES: f64 = 4.0;
        const LEAST_HORIZON: f64 = 4.5;
        const PIECES_PER_INTERVAL: f64 = 16.0;
        let decades = libm::log10(FLAT_BELOW / needed).clamp(0.0, MOST_DECADES);
        let horizon = LEAST_HORIZON + decades * pieces as f64 / PIECES_PER_INTERVAL;
        Termination { interval: 4, least_gain: 2e-3, horizon, needed, has_long_memory: false }
    }

    /// For L-BFGS: whether to go on, given the iteration and the energy times `scale`.
    #[inline]
    pub fn watch(self, scale: f64) -> impl FnMut(usize, f64) -> bool {
        let mut earlier = f64::INFINITY;
        move |iteration: usize, value: f64| {
            if !iteration.is_multiple_of(self.interval) {
                return true;
            }
            let gain = std::mem::replace(&mut earlier, value) - value;
            gain > self.least_gain * value && value - scale * self.needed < self.horizon * gain
        }
    }
}
