//! The tuning values of the energy and its descent. Lengths are in the search's units, where a typical item has radius 1.

/// Multiplies the energy, so that a unit step down the gradient is about right for a piece with a few contacts. Raising
/// it lengthens the first steps of a descent.
pub const ENERGY_SCALE: f64 = 0.2;
/// The longest first step of a descent. Raising it parts deep overlaps sooner, and overshoots more often.
pub const LONGEST_FIRST_STEP: f64 = 2.0;
/// The most iterations of one descent, which only a stalled one reaches.
pub const MOST_ITERATIONS: usize = 20_000;
/// The steps that L-BFGS remembers: few for hops, and many for the ill-conditioned last stretch to no overlap. Raising
/// them gives better steps at a higher cost.
pub const SHORT_MEMORY: usize = 5;
pub const LONG_MEMORY: usize = 24;
/// Above this many bodies the long memory costs more than it saves.
pub const MOST_BODIES_FOR_LONG_MEMORY: usize = 512;
/// A turn's variable is the tangent of half its angle times this many of the piece's radii. Raising it makes a descent
/// turn pieces less and move them more.
pub const LEVER: f64 = 1.3;
/// The skin of the neighbour list. Raising it makes the list longer, and rebuilds it less often.
pub const SKIN: f64 = 0.6;

/// The share of the verifier's tolerance that a layout may use. Raising it ends descents sooner, and risks refusals.
pub const TOLERANCE_SHARE: f64 = 0.05;
/// The energy below which a layout is worth a patient descent. Raising it spends more on layouts that never clear.
pub const NEARLY_CLEAR: f64 = 1e-5;
/// How far a region's outline may lie within its true wall, as a share of its diameter, with some room to spare.
pub const OUTLINE_ERROR: f64 = 3e-6;

/// An energy counts as one more evaluation for so many bodies, and a probe for so many pairs of bodies. Raising them
/// lets a large instance run on for longer between two readings of the clock.
pub const BODIES_PER_EVALUATION: usize = 256;
pub const PAIRS_PER_EVALUATION: usize = 16_384;

/// The interior-point method takes this many discs at most. Its steps grow as the square of their number.
pub const MOST_DISCS_FOR_NEWTON: usize = 256;
/// What one of its steps is charged, in evaluations, and the most steps in one pass.
pub const EVALUATIONS_PER_NEWTON_STEP: usize = 16;
pub const MOST_NEWTON_STEPS: usize = 200;
/// A pass has converged when the duality gap is this share of the energy. Raising it ends passes sooner.
pub const CONVERGED_GAP_SHARE: f64 = 1e-3;
/// A pass is given up when the energy lies this many duality gaps above what is needed. Raising it is more patient.
pub const HOPELESS_GAPS: f64 = 3.0;
/// A pass is repeated if it leaves no more than this share of the energy, and no more than this multiple of what is
/// needed. Raising them repeats more passes.
pub const REPEAT_BELOW_SHARE: f64 = 0.7;
pub const REPEAT_WITHIN_FACTOR: f64 = 100.0;
