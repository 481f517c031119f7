//! The tuning values of the pressure strategy. Lengths are in the search's units, where a typical item has radius 1.
//! A softness is about the depth of a contact.

/// The problems that it takes. Beyond most of these limits its lists and matrices grow too large.
pub mod scope {
    pub const MOST_PIECES: usize = 1000;
    /// Of the shape, and of the wall.
    pub const MOST_CORNERS: usize = 32;
    pub const MOST_PARTS: usize = 8;
    /// The farthest corner of a shape or a wall whose area is π. Raising it admits more slender ones.
    pub const MOST_RADIUS: f64 = 3.0;
    /// Discs below this radius have very many neighbours, so there may be only so many.
    pub const SMALL_RADIUS: f64 = 0.25;
    pub const MOST_SMALL_DISCS: usize = 100;
    /// With more room than this around the pieces, their area says too little about the size.
    pub const MOST_GAP: f64 = 2.0;
    pub const MOST_MARGIN: f64 = 20.0;
}

/// One descent.
pub mod descent {
    /// The first step is the gradient times this, and no step moves a variable by more than the second.
    pub const FIRST_SCALE: f32 = 0.15;
    pub const LONGEST_STEP: f32 = 0.5;
    /// The steps that L-BFGS remembers. Raising it gives better steps at a higher cost.
    pub const MEMORY: usize = 4;
    /// The skins of the neighbour lists, of whole pieces and of parts. Raising them makes longer lists, less often.
    pub const SKIN: f32 = 0.6;
    pub const PART_SKIN: f32 = 0.4;
    /// What a unit of a variable changes the size and a breathing radius by. Raising them lets those move more readily.
    pub const SIZE_STEP: f32 = 0.4;
    pub const RADIUS_STEP: f32 = 0.6;
    /// A turn's variable is the tangent of half its angle times this many radii. Raising it turns pieces less.
    pub const LEVER: f32 = 1.3;
    /// The iterations between two looks at the progress.
    pub const INTERVAL: usize = 5;
    /// A descent is given up when so many such intervals would not reach what is needed, and as many again for each
    /// `PIECES_PER_HORIZON`. Raising it is more patient.
    pub const HORIZON: f32 = 2.5;
    pub const PIECES_PER_HORIZON: f32 = 50.0;
    pub const MOST_ITERATIONS: usize = 5000;
    /// An enthalpy counts as one more evaluation for so many groups and batches.
    pub const EFFORT_PER_EVALUATION: usize = 256;
}

/// One walk.
pub mod hopping {
    /// A hop's descent ends once an interval gains less than this share of the energy. Raising it makes hops rougher.
    pub const LEAST_GAIN: f64 = 2e-3;
    /// A fall by these shares of the energy renews a walk's patience, and counts as a move's success.
    pub const LEAST_PROGRESS: f64 = 5e-3;
    pub const SUCCESS: f64 = 0.01;
    /// A walk that keeps gaining ends after this many times its patience.
    pub const MOST_PATIENCES: f64 = 6.0;
    /// The pieces in a window. A layout that fills more than `LEAST_WINDOWS` makes this share of its hops in one.
    pub const DISCS_IN_WINDOW: usize = 40;
    pub const PIECES_IN_WINDOW: usize = 16;
    pub const LEAST_WINDOWS: usize = 3;
    pub const WINDOW_CHANCE: f64 = 0.7;
    /// The hops in each window. Raising it searches fewer places more thoroughly.
    pub const HOPS_IN_WINDOW: usize = 8;
    /// How far a window's pieces may spread before they meet one that it does not see.
    pub const WINDOW_LEEWAY: f64 = 0.3;
}

/// New layouts for the pool.
pub mod breeding {
    /// Once the pool is full: the chance of a new start, and that any other layout is a crossover and no mere copy.
    pub const NEW_CHANCE: f64 = 0.12;
    pub const CROSSOVER_CHANCE: f64 = 0.7;
    /// The chance that a start is the user's layout, if there is one.
    pub const GIVEN_CHANCE: f64 = 0.7;
    /// The first start is made for this density, and each for a wall up to this share smaller than the best.
    pub const FIRST_DENSITY: f64 = 0.8;
    pub const START_COMPRESSION: f64 = 0.03;
    /// With so many equal pieces, half of the starts are lattices. Raising it gives more heaps.
    pub const EVEN_LATTICE_COUNT: f64 = 15.0;
    /// A lattice start is the best of up to so many.
    pub const MOST_LATTICE_TRIES: usize = 8;
    /// The ranges of a walk's softness. Soft walks cross the landscape faster, and hard ones rank it more truly.
    pub const NEW_HARDEST: f64 = 0.01;
    pub const NEW_SOFTEST: f64 = 0.05;
    pub const CHILD_HARDEST: f64 = 0.004;
    pub const CHILD_SOFTEST: f64 = 0.05;
    /// The range of a walk's temperature, in one piece's energy. Raising it accepts worse minima.
    pub const COLDEST: f64 = 0.5;
    pub const HOTTEST: f64 = 4.0;
    /// A walk's idle hops for each piece, counting no more than `MOST_COUNTED_PIECES`; unequal discs get a multiple.
    /// Raising them gives fewer and longer walks.
    pub const NEW_PATIENCE: f64 = 1.0;
    pub const CHILD_PATIENCE: f64 = 0.5;
    pub const UNEQUAL_PATIENCE: f64 = 5.0;
    pub const MOST_COUNTED_PIECES: usize = 40;
    /// A trial has this softness, and this share of a walk's patience.
    pub const TRIAL_SOFTNESS: f64 = 0.02;
    pub const TRIAL_PATIENCE: f64 = 0.15;
    /// This share of the latest so many trials earns a walk. Raising it gives fewer trials.
    pub const PASSING_SHARE: f64 = 0.33;
    pub const REMEMBERED_TRIALS: usize = 24;
    /// The chances that a start and a child are made symmetric, and the share of its patience that the walk then gets
    /// without the symmetry.
    pub const NEW_SYMMETRY_CHANCE: f64 = 0.5;
    pub const CHILD_SYMMETRY_CHANCE: f64 = 0.1;
    pub const PATIENCE_AFTER_SYMMETRY: f64 = 0.6;
    /// The highest order of a rotation, and the most pieces that it may leave without images.
    pub const HIGHEST_ORDER: usize = 6;
    pub const MOST_LEFT_OVER: usize = 1;
    /// A piece whose centre is nearer to a mirror's axis than this goes onto it.
    pub const ON_AXIS: f64 = 0.45;
    /// Unequal discs walk with springs that stiffen by this factor, from the weakest to the stiffest. Weaker springs
    /// trade more sizes, and leave layouts that fit the true radii less well.
    pub const WEAKEST_SPRING: f64 = 0.3;
    pub const STIFFEST_SPRING: f64 = 4.0;
    pub const SPRING_GROWTH: f64 = 3.0;
    /// Those walks' softness and share of the patience, and the chance that a mere copy makes them.
    pub const BREATHING_SOFTNESS: f64 = 0.018;
    pub const BREATHING_PATIENCE: f64 = 0.25;
    pub const BREATHING_CHANCE: f64 = 0.8;
}

/// A child of two layouts.
pub mod crossover {
    /// The chance that the second parent gives a disc, and no half plane.
    pub const DISC_CUT_CHANCE: f64 = 0.3;
    /// The share of the pieces that the first gives. Raising it keeps children nearer to that parent.
    pub const SHARE_OF_FIRST: std::ops::Range<f64> = 0.45..0.85;
    /// The best seam of up to so many cuts is taken. Raising it favours parents that are alike.
    pub const MOST_CUTS: usize = 24;
}

/// The population.
pub mod pool {
    /// Each pool is larger than the last by this factor. Raising them converges later.
    pub const FIRST_CAPACITY: usize = 6;
    pub const POOL_GROWTH: f64 = 1.5;
    pub const MOST_CAPACITY: usize = 200;
    /// It has converged after so many offers for each member that do not better its best by this share.
    pub const PATIENCE_PER_MEMBER: usize = 20;
    pub const LEAST_POOL_GAIN: f64 = 2e-5;
    /// A member's rank is a random share to this power. Raising it favours the best.
    pub const RANK_BIAS: f64 = 1.5;
    /// Members must at first differ by this share of their mean difference, which falls by the second for each round of
    /// offers. Raising the first, or lowering the second, keeps more kinds of layout.
    pub const FIRST_DIFFERENCE: f64 = 0.5;
    pub const NARROWING: f64 = 0.03;
    /// Layouts whose estimates differ by less than this share are the same.
    pub const SAME_ESTIMATE: f64 = 2e-5;
}

/// Lattices, and the starts that are cut from them.
pub mod lattices {
    /// A cell is squeezed at these pressures in turn, each time until an interval gains less than this share.
    pub const CELL_PRESSURES: [f32; 5] = [0.1, 0.1, 0.02, 0.004, 0.004];
    pub const CELL_LEAST_GAIN: f32 = 1e-4;
    /// A cell has collapsed below this share of its pieces' area. No contact may end deeper than the second.
    pub const LEAST_CELL_SHARE: f64 = 0.6;
    pub const MOST_DEPTH: f32 = 0.03;
    /// Each start squeezes one more cell for each piece, up to the first number, until there have been the second.
    pub const MOST_CELLS_AT_ONCE: usize = 40;
    pub const MOST_CELLS: usize = 1000;
    /// Lattices are the same if their areas differ by less than this share, and dropped if that much looser than the best.
    pub const SAME_AREA: f64 = 5e-4;
    pub const MOST_LOOSENESS: f64 = 0.07;
    /// A lattice's rank is a random share to this power. Raising it favours the densest.
    pub const LATTICE_BIAS: f64 = 2.0;
    /// A start is the best of up to so many cuts, each moved so many times by this multiple of the wall's mean push.
    pub const MOST_LATTICE_CUTS: usize = 40;
    pub const CENTRING_STEPS: usize = 3;
    pub const CENTRING_GAIN: f64 = 1.5;
    /// Pieces that cross the wall by more than a distance from this range go to the best of so many random poses.
    pub const MOST_BEYOND: std::ops::Range<f64> = 0.5..2.0;
    pub const TRIES_FOR_A_HOLE: usize = 300;
    /// The chance that discs in a rectangle start from a stretched lattice, which has up to one vacancy for so many.
    pub const STRETCHED_CHANCE: f64 = 0.7;
    pub const PIECES_PER_VACANCY: usize = 40;
}

/// The last digits.
pub mod finishing {
    /// The softness at which the pool's members are ranked, and that from which Newton's method starts.
    pub const HARD: f64 = 0.002;
    pub const FINE: f64 = 4e-4;
    /// These descents end once an interval gains less than this share of the energy.
    pub const LEAST_GAIN: f64 = 2e-4;
    /// An estimate may be too high by this share of the energy. Raising it finishes more layouts.
    pub const DOUBT: f64 = 0.3;
    /// Enthalpies that differ by less than this share are of the same layout.
    pub const SAME_ENTHALPY: f64 = 3e-7;
    /// The most of the run's work that goes into challenges, and the work of refining beside 1 of breeding.
    pub const CHALLENGING_SHARE: f64 = 0.15;
    pub const REFINING_SHARE: f64 = 0.3;
    /// A champion is refined until so many hops for each piece gain less than this share, unless it lags the run's best
    /// by more than the third.
    pub const PATIENCE_PER_PIECE: usize = 8;
    pub const LEAST_PROGRESS: f64 = 1e-7;
    pub const MOST_LAG: f64 = 1e-3;
    /// A smaller gain on the run's best is rounding.
    pub const LEAST_RECORDED_GAIN: f64 = 1e-10;
    /// A hop that raises the size by this share is kept with probability 1/e.
    pub const TEMPERATURE: f64 = 5e-6;
    /// The range of a hop's first softness, and what its second is of that.
    pub const HARDEST: f64 = 3e-4;
    pub const SOFTEST: f64 = 1e-2;
    pub const HARDENING: f64 = 0.2;
    /// The chance that all pieces tremble, by a distance and an angle from this range.
    pub const TREMBLE_CHANCE: f64 = 0.25;
    pub const WEAKEST_TREMBLE: f64 = 0.02;
    pub const STRONGEST_TREMBLE: f64 = 0.5;
    /// The chance that some piece goes to the best hole that so many poses for each piece find.
    pub const VACANCY_CHANCE: f64 = 0.3;
    pub const VACANCY_TRIES_PER_PIECE: usize = 4;
}

/// The interior-point method.
pub mod newton {
    /// Gaps narrower than this take part. They are listed again once a piece has moved so far.
    pub const NEAR: f64 = 0.3;
    /// A deeper overlap, where no contact was listed, shows that the method has not converged.
    pub const MISSED_DEPTH: f64 = 1e-7;
    /// A slack times its force starts as for a depth of this share of the softness.
    pub const FIRST_DEPTH: f64 = 0.1;
    pub const MOST_STEPS: usize = 150;
    /// It has converged at a duality gap of this share of the size, and is given up so many gaps above what is needed.
    pub const CONVERGED: f64 = 3e-11;
    pub const HOPELESS_GAPS: f64 = 3.0;
    /// The range of the centring parameter: the share of the mean product that a step aims at.
    pub const CENTRING: (f64, f64) = (0.1, 0.7);
    /// Holds loose pieces still, in typical forces: this multiple of the root of the typical slack, and the second.
    pub const DAMPING: f64 = 3.0;
    pub const LEAST_DAMPING: f64 = 1e-3;
    /// A correction of the diagonal starts at this many typical forces, and grows by this factor so many times.
    pub const LEAST_CORRECTION: f64 = 1e-4;
    pub const CORRECTION_GROWTH: f64 = 3.0;
    pub const MOST_CORRECTIONS: usize = 16;
    /// The longest move of a variable, and how far a step may go towards making a slack or a force zero.
    pub const LONGEST_MOVE: f64 = 0.05;
    pub const TO_BOUNDARY: f64 = 0.98;
    /// What a step is charged.
    pub const EVALUATIONS_PER_STEP: usize = 32;
    pub const WORK_PER_CONTACT: usize = 3;
}
