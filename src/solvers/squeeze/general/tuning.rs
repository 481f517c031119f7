//! The tuning values of the general strategy. Lengths are in the search's units, where a typical item has radius 1.

use std::ops::{Range, RangeInclusive};

/// Basin hopping.
pub mod hopping {
    use crate::solvers::squeeze::physics::NEARLY_CLEAR;

    /// Each trial draws its temperature from this range, evenly in the logarithm. Raising it accepts worse minima.
    pub const TEMPERATURES: (f64, f64) = (0.025, 0.2);
    /// The temperature is a share of the energy plus this multiple of its root. Raising it keeps a walk moving where
    /// the energy is all but gone.
    pub const ROOT_TEMPERATURE: f64 = 0.05;
    /// A fall in energy by less than this share is the same minimum, found more exactly. Raising it ends trials sooner.
    pub const LEAST_PROGRESS: f64 = 5e-3;
    /// A trial on the lowest rung ends after this many idle hops for each piece, counting no more than
    /// `MOST_COUNTED_PIECES`, and `EXTRA_PATIENCE` more. Raising them gives fewer and longer trials.
    pub const PATIENCE_PER_PIECE: usize = 3;
    pub const MOST_COUNTED_PIECES: usize = 25;
    pub const EXTRA_PATIENCE: usize = 10;
    /// Minima that are nearly clear differ by less than a short descent can tell, so below this energy the interior-point
    /// method follows it. Raising it makes more hops exact and slow.
    pub const EXACT_BELOW: f64 = 10.0 * NEARLY_CLEAR;
    /// A move succeeds when it lowers the energy by this share. Raising it rewards only bold moves.
    pub const SUCCESS: f64 = 0.02;
    /// The effort that is spread evenly over the moves, beside 1 that follows their record. Raising it learns less.
    pub const EXPLORATION: f64 = 0.2;
    /// Each move starts with one success for this much work. Raising it makes the first hops count for less.
    pub const PRIOR_WORK: f64 = 1000.0;
    /// With more discs or other pieces than this, hops are made in windows. Raising them makes hops wider and slower.
    pub const MOST_DISCS_AT_ONCE: usize = 200;
    pub const MOST_PIECES_AT_ONCE: usize = 80;
    /// The pieces in a window, and the hops made in each. Raising them searches fewer places more thoroughly.
    pub const WINDOW: usize = 24;
    pub const HOPS_IN_WINDOW: usize = 20;
}

/// Successive halving.
pub mod halving {
    /// One trial in so many earns one twice as long. Raising it gives more new starts and fewer long walks.
    pub const REDUCTION_FACTOR: usize = 3;
    /// How many layouts wait on each rung. Raising it keeps weaker ones for longer.
    pub const MOST_WAITING: usize = 6;
    /// How many of the latest promotions from a rung are not repeated.
    pub const REMEMBERED_PROMOTIONS: usize = 50;
}

/// The moves.
pub mod moves {
    use super::{Range, RangeInclusive};

    /// A move takes the most strained of up to this many random pieces. Raising it keeps to the worst places.
    pub const MOST_IN_TOURNAMENT: i32 = 4;
    /// How many pieces each move reaches. Raising these makes the moves bolder.
    pub const NEAR_PARTNERS: usize = 7;
    pub const STIRRED: Range<usize> = 3..12;
    pub const REBUILT: RangeInclusive<usize> = 2..=5;
    pub const SMALL_GROUP: usize = 3;
    pub const EXCHANGED: RangeInclusive<usize> = 1..=2;
    /// How far a shaken piece moves, in its own radii: when all are, when a few are, and after a turn.
    pub const SHAKE: Range<f64> = 0.2..1.0;
    pub const STIR: f64 = 1.3;
    pub const SHAKE_AFTER_TURN: f64 = 0.4;
    /// The width of a sliding band, and how far it slides. Among discs it runs towards one of these nearest ones.
    pub const BAND_WIDTH: Range<f64> = 0.5..4.0;
    pub const BAND_STEP: Range<f64> = 0.5..2.0;
    pub const BAND_GUIDE: Range<usize> = 2..6;
    /// The chance that a piece or a group that may turn freely takes any angle. Raising it tries fewer right angles.
    pub const ANY_ANGLE_CHANCE: f64 = 0.4;
    pub const ANY_GROUP_ANGLE_CHANCE: f64 = 0.3;
    /// A swap prefers partners of the nearest size. Raising this makes that preference stricter.
    pub const LIKENESS_BIAS: f64 = 0.3;
    /// How far from the old place a piece is put after a swap and an exchange, in radii, and after a rebuild.
    pub const SWAP_LEEWAY: f64 = 0.3;
    pub const EXCHANGE_LEEWAY: f64 = 0.5;
    pub const REBUILD_LEEWAY: f64 = 0.5;
    /// How many poses are tried for a disc and for another piece near a given place, and anywhere. Raising these gives
    /// better and dearer insertions.
    pub const LOCAL_DISC_TRIES: usize = 6;
    pub const LOCAL_TRIES: Range<usize> = 4..40;
    pub const WIDE_TRIES_PER_PIECE: usize = 8;
    pub const MOST_WIDE_TRIES: usize = 400;
    /// The chance that a pose is moved against an edge. Raising it favours flush layouts.
    pub const FLUSH_CHANCE: f64 = 0.7;
}

/// The search for the most worth.
pub mod fill {
    /// How many regular patterns are tried before the first descent. Raising it delays that descent.
    pub const FIRST_PATTERNS: usize = 24;
    /// How many kinds of item are also tried alone, and in how many patterns each. Raising them delays it too.
    pub const MOST_SINGLE_KINDS: usize = 16;
    pub const PATTERNS_OF_A_SINGLE_KIND: usize = 12;
    /// For a count, a pattern takes the smallest pieces up to a share of the container's area from this range.
    pub const PATTERN_AREA_SHARE: super::Range<f64> = 0.6..1.0;
    /// The first step covers one part in so many of the way to the bound. Raising it starts more cautiously.
    pub const FIRST_STEP_DIVISOR: f64 = 3.0;
    /// A success multiplies the step by this, up to at least this share of a piece's mean worth. A failure halves it.
    /// Raising them reaches a full container sooner, and fails more often.
    pub const STEP_GROWTH: f64 = 1.5;
    pub const LEAST_STEP_SHARE: f64 = 0.05;
    /// The hops that a step of more than one piece gets. Raising it waits longer before trying a smaller step.
    pub const HOPS_FOR_A_LONG_STEP: usize = 20;
    /// With no more than this many pieces' worth missing, trials also aim at all copies, and get this multiple of the
    /// work of the others. Raising them favours puzzles.
    pub const FEW_MISSING: f64 = 3.0;
    pub const WORK_FOR_ALL_COPIES: u64 = 3;
    /// Minima whose energies differ by less than this share are the same.
    pub const SAME_ENERGY: f64 = 2e-3;
    /// A failed trial sheds one piece, and this multiple of the root of the energy times the number of pieces. Raising
    /// it repairs in fewer descents, and loses more.
    pub const SHED_FACTOR: f64 = 0.5;
    /// The chance that a trial starts from the best layout. Equal pieces start from it or from a heap with the second
    /// chance, and otherwise from a pattern.
    pub const BEST_START_CHANCE: f64 = 0.15;
    pub const NO_PATTERN_CHANCE: f64 = 0.4;
    /// The chance of a start by the corner beam, and of a stretched lattice, where they apply.
    pub const CORNER_BEAM_CHANCE: f64 = 0.5;
    pub const STRETCHED_LATTICE_CHANCE: f64 = 0.7;
    /// A start from rows takes the fullest of so many patterns.
    pub const PATTERNS_FOR_A_START: super::Range<i32> = 1..8;
}

/// The search for the smallest wall.
pub mod shrink {
    /// The first layout's wall grows by this factor until rows of all pieces fit. Raising it starts sooner and looser.
    pub const FIRST_GROWTH: f64 = 1.04;
    /// After so many such steps it grows by the larger factor, since the budget cannot stop it yet.
    pub const MOST_SMALL_GROWTHS: usize = 12;
    pub const LATER_GROWTH: f64 = 1.5;
    /// A new trial's wall is smaller than the best by this share, and each rung multiplies the share by the second.
    /// A tight wall smooths the landscape, and a loose one ranks its minima more truly.
    pub const FIRST_COMPRESSION: f64 = 0.02;
    pub const COMPRESSION_PER_RUNG: f64 = 0.75;
    /// While layouts come out clear, the compression doubles up to this share. Raising it leaves loose layouts sooner.
    pub const MOST_COMPRESSION: f64 = 0.06;
    /// The most of the run's work that goes into expanding minima during walks, and during walks in windows. Raising it
    /// records gains sooner and hops less.
    pub const EXPANDING_SHARE: f64 = 0.1;
    pub const EXPANDING_SHARE_IN_WINDOWS: f64 = 0.4;
    /// Each stage of an expansion goes this share of the estimated way. Raising it overshoots more often.
    pub const STAGE_SHARE: f64 = 0.9;
    pub const MOST_STAGES: usize = 40;
    /// The share of a gain that may be given up to save time, until the layout is polished.
    pub const COARSENESS: f64 = 0.1;
    /// Polishing begins with a wall smaller by this share.
    pub const POLISHING_COMPRESSION: f64 = 1e-4;
    /// Minima whose estimated sizes, or whose energies, differ by less than these shares are the same.
    pub const SAME_SIZE: f64 = 3e-6;
    pub const SAME_ENERGY: f64 = 1e-3;
    /// The chance that a trial starts from the best layout. Raising it explores less.
    pub const BEST_START_CHANCE: f64 = 0.05;
}

/// The search for the least overlap.
pub mod overlap {
    /// Random places to try for each circle that is left over, and descents to try for a place for the largest.
    pub const TRIES: usize = 200;
    pub const MOST_DESCENTS_FOR_THE_LARGEST: usize = 10_000;
    /// Annealing steps for each circle. Raising it gives fewer and slower coolings.
    pub const STEPS_PER_CIRCLE: usize = 2000;
    /// Each cooling draws its first temperature between the highest and this share of it, evenly in the logarithm.
    pub const HIGHEST_TEMPERATURE: f64 = 0.3;
    pub const LOWEST_TEMPERATURE_SHARE: f64 = 0.03;
    /// The longest step of a circle, at the start of a cooling.
    pub const LONGEST_STEP: f64 = 2.0;
}

/// The layouts to start from.
pub mod starts {
    /// How many of the waiting pieces are tried for the end of a row. Raising it fills rows better, and more slowly.
    pub const LOOKAHEAD: usize = 50;
    /// The chances that a row's pieces stand on their short side, of which each pattern draws one.
    pub const STANDING_CHANCES: [f64; 4] = [0.0, 0.0, 0.2, 0.5];
    /// A blocked piece moves on by one part in so many of its size, or of the container's if that is more. Raising them
    /// lays rows closer to obstacles, and more slowly.
    pub const STEPS_PER_PIECE: f64 = 8.0;
    pub const STEPS_PER_CONTAINER: f64 = 1000.0;
    /// A heap tries up to this many poses for each piece, or two above `LARGE_HEAP` pieces. Raising it heaps more evenly.
    pub const MOST_HEAP_TRIES: usize = 30;
    pub const LARGE_HEAP: usize = 2000;
    /// A stretched lattice has this many rows beyond those that fit, and is shaken by this share of a radius.
    pub const EXTRA_ROWS: super::Range<f64> = 0.5..2.5;
    pub const LATTICE_NOISE: f64 = 0.05;
}

/// The beam search that sets corner into corner.
pub mod corner_beam {
    /// Points closer than this coincide. Raising it forgives coordinates that were rounded more, and admits false matches.
    pub const CLOSE: f64 = 2e-3;
    /// The search is cubic in the number of corners, so it takes no more than this.
    pub const MOST_CORNERS: usize = 500;
    /// What an edge that is covered exactly is worth, in lengths of contact. Raising it favours exact matches to long ones.
    pub const MATCH_BONUS: f64 = 1.0;
    /// The beam's width is a power of two, drawn from so many. Raising it makes some searches wider and slower.
    pub const WIDTHS: i32 = 6;
    /// The chance that a partial layout is kept. Raising it makes the searches more alike.
    pub const KEEP_CHANCE: f64 = 0.85;
}

/// Going on from a user's layout.
pub mod resume {
    /// The descents into vacancies that the missing pieces share, for each piece of the layout and at most, and the
    /// poses that are tried for each. Raising them finds better vacancies, more slowly.
    pub const DESCENTS_PER_PIECE: usize = 4;
    pub const MOST_DESCENTS: usize = 200;
    pub const TRIES: usize = 30;
    /// A piece whose energy passes this share of its area is misplaced, not just inexact. Raising it lets more such
    /// pieces push their neighbours about.
    pub const DEEP_SHARE: f64 = 0.01;
    /// While pieces overlap, the wall grows by this multiple of what they seem to need. Raising it parts them sooner,
    /// and further.
    pub const OVERSHOOT: f64 = 2.0;
    /// The least share by which a wall or a worth grows, and the factor by which a wall's step rises from stage to stage.
    pub const LEAST_GROWTH: f64 = 1e-8;
    pub const GROWTH_PER_STAGE: f64 = 3.0;
    pub const MOST_SEPARATING_STAGES: usize = 200;
    /// How often a layout is pushed back from each side that does not grow. Raising it suits sharper corners.
    pub const PUSHES_PER_SIDE: usize = 20;
    /// In a fixed wall, the hops that an overlapping start gets, and the vacancies that are filled one by one. Raising
    /// them delays the main search.
    pub const MOST_HOPS: usize = 200;
    pub const MOST_ADDITIONS: usize = 16;
    /// The chances that a new trial begins from the best layout, and from the user's own. Raising them explores less.
    pub const BEST_CHANCE: f64 = 0.6;
    pub const GIVEN_CHANCE: f64 = 0.25;
}
