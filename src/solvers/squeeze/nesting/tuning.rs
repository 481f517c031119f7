//! The tuning values of nesting. Lengths are in the search's units, where a typical item has radius 1.

/// Silhouettes and no-fit polygons.
pub mod geometry {
    /// The share of its area that a silhouette may add: with up to so many no-fit polygons, and with more. Raising the
    /// shares makes look-ups faster and wastes more room.
    pub const FINE_EXCESS: f64 = 0.001;
    pub const MOST_POLYGONS_FOR_FINE_OUTLINES: usize = 2000;
    pub const COARSE_EXCESS: f64 = 0.003;
    /// More is added if a silhouette would have more corners than this, or more than this product of its corners and the
    /// full turns that its edges make, left or right. A convolution costs the square of that product.
    pub const MOST_CORNERS: usize = 160;
    pub const MOST_INTRICACY: f64 = 2500.0;
    /// Only so many of its largest holes stay open.
    pub const MOST_HOLES: usize = 12;
    /// A disc's silhouette, and a curved wall. Raising them wastes less room, and is slower.
    pub const CORNERS_OF_A_DISC: usize = 32;
    pub const MOST_SIDES: usize = 48;
    /// The grids of a no-fit polygon. Raising them makes look-ups truer and faster, until the cache overflows.
    pub const ROUGH_NODES: usize = 32;
    pub const EXACT_CELLS: usize = 24;
    /// Shares of the verifier's tolerance: the overlap that counts as none, the inset of a silhouette, and how far from an
    /// edge the winding number is read. Each must be well below the one before.
    pub const TOUCHING_SHARE: f64 = 0.05;
    pub const INSET_SHARE: f64 = 0.01;
    pub const HAIR_SHARE: f64 = 1e-4;
    /// With a tolerance below this share of the diameter, those would drown in rounding.
    pub const LEAST_TOLERANCE: f64 = 2e-11;
    /// A piece that turns freely gets the first of these numbers of turns that needs no more than so many no-fit polygons.
    /// Raising them finds closer fits, and finds each less often.
    pub const FREE_TURNS: [usize; 3] = [24, 12, 8];
    pub const MOST_POLYGONS_FOR_FINE_TURNS: usize = 5000;
    /// It starts from the turn of its least bounding box, if that is below this share of the given one's area.
    pub const TIGHTER_BOX: f64 = 0.97;
    /// Nesting takes no problem with more copies, stances or no-fit polygons, and forgets all polygons when they fill more bytes.
    pub const MOST_COPIES: usize = 3000;
    pub const MOST_STANCES: usize = 2000;
    pub const MOST_POLYGONS: usize = 200_000;
    pub const MOST_BYTES: usize = 400 << 20;
}

/// What an overlap costs.
pub mod penalty {
    /// Added to the depth of any overlap. Raising it prefers few deep overlaps to many shallow ones.
    pub const CONTACT_COST: f64 = 0.03;
    /// The cost grows as this power of the other piece's size. Raising it pushes the overlap onto the small pieces.
    pub const IMPORTANCE: f64 = 0.5;
    /// The same where pieces may be left out, since the small ones are the easier to exchange.
    pub const IMPORTANCE_IN_A_CHOICE: f64 = 0.9;
    /// An obstacle counts as a piece of this size.
    pub const SIZE_OF_AN_OBSTACLE: f64 = 2.0;
}

/// Guided local search.
pub mod weights {
    /// Each sweep multiplies an overlap's weight by the first, plus the second for the deepest. Raising them makes pieces
    /// give up their places sooner.
    pub const LEAST_GROWTH: f32 = 1.04;
    pub const FURTHER_GROWTH: f32 = 0.35;
    /// It multiplies the other weights by this. Raising it remembers old overlaps for longer.
    pub const DECAY: f32 = 0.975;
}

/// Sliding one piece.
pub mod refine {
    /// The longest step, in the piece's sizes, and the share of a failed step that the next may have. Raising them slides
    /// farther, and fails more often.
    pub const TRUST_RADIUS: f64 = 0.4;
    pub const RETREAT: f64 = 0.5;
    /// Neighbours count if their boxes are within this share of the longest step. Raising it foresees more, at more cost.
    pub const REACH: f64 = 0.5;
    /// It ends after so many steps, when a step promises less than this share of the cost, or when it promises more than
    /// this multiple of the cost to beat. Raising the first and the last is more thorough.
    pub const MOST_STEPS: usize = 4;
    pub const LEAST_GAIN: f64 = 0.01;
    pub const HOPELESS: f64 = 1.5;
}

/// Moving one piece.
pub mod relocate {
    /// The samples anywhere, against some other piece, and near the old place. Raising them gives better and dearer moves.
    pub const WIDE_SAMPLES: usize = 4;
    pub const TOUCHING_SAMPLES: usize = 8;
    pub const NEAR_SAMPLES: usize = 12;
    /// How far near samples lie, in the piece's sizes.
    pub const NEAR_REACH: f64 = 1.0;
    /// So many samples are refined, if they cost less than this multiple of staying. Raising them misses fewer places.
    pub const REFINED: usize = 3;
    pub const PROMISING: f64 = 3.0;
    /// A search takes no further samples once it has made no-fit polygons for this much work, so that the budget is heeded.
    pub const MOST_BUILDING: usize = 20_000_000;
    /// The chance that a piece which still overlaps tries to change places with another. Raising it spends more on that.
    pub const SWAP_CHANCE: f64 = 0.2;
    /// The other is the nearest in size of so many. Raising it keeps to pieces of like size.
    pub const SWAP_DRAWS: usize = 3;
    /// Each gets so many samples, within this many of its sizes from the other's place.
    pub const SWAP_SAMPLES: usize = 8;
    pub const SWAP_REACH: f64 = 0.4;
    /// A swap must cost less than staying by this factor. Raising it makes fewer swaps.
    pub const SWAP_RELUCTANCE: f64 = 2.0;
}

/// When the sweeps make way for a descent.
pub mod separate {
    /// The work of the descents, as a share of that of the sweeps. Raising it lets worse arrangements descend.
    pub const DESCENT_SHARE: f64 = 0.2;
    /// The threshold of overlap moves by these factors to keep to that share. Unused time is saved for so many descents.
    pub const THRESHOLD_FALL: f64 = 0.9;
    pub const THRESHOLD_RISE: f64 = 1.02;
    pub const CREDIT: f64 = 3.0;
}

/// The descent of all pieces.
pub mod elastic {
    /// Multiplies the energy, so that a unit step down the gradient is about right. Raising it lengthens the first steps.
    pub const ENERGY_SCALE: f64 = 0.2;
    pub const LONGEST_FIRST_STEP: f64 = 1.0;
    /// The most iterations of one descent, which only a stalled one reaches.
    pub const MOST_ITERATIONS: usize = 2000;
    /// The steps that L-BFGS remembers. Raising it gives better steps at a higher cost.
    pub const MEMORY: usize = 6;
    /// The skin of the neighbour list. Raising it makes the list longer, and rebuilds it less often.
    pub const SKIN: f64 = 0.4;
}

/// The kick.
pub mod kick {
    /// Each of the two pieces is the largest of so many. Raising it keeps to the largest.
    pub const TOURNAMENT: usize = 3;
    /// How many pairs are drawn to find two that differ.
    pub const MOST_DRAWS: usize = 20;
    /// A piece is covered if it overlaps by more than this many of its sizes. Raising it carries fewer along.
    pub const COVERED: f64 = 1.0;
}

/// The search for the smallest wall.
pub mod compress {
    /// The first heap fills this share of its room, with this multiple of a move's samples for each piece.
    pub const FIRST_DENSITY: f64 = 0.8;
    pub const HEAP_EFFORT: usize = 16;
    /// A trial's room is smaller than its pieces need by this share, times or divided by up to the second. Raising it
    /// rearranges more and ranks the results less truly.
    pub const COMPRESSION: f64 = 0.012;
    pub const COMPRESSION_SPREAD: f64 = 1.5;
    /// The room shrinks again when less than this share of the compression is left; by this multiple if none is.
    pub const REFIT: f64 = 0.6;
    pub const LEAP: f64 = 2.0;
    /// No estimate lies farther above the room's size than this share.
    pub const MOST_COMPRESSION: f64 = 0.1;
    /// A trial ends after so many sweeps in which the size needed falls by less than this share. Raising the first gives
    /// fewer and longer trials.
    pub const PATIENCE: usize = 600;
    pub const LEAST_PROGRESS: f64 = 2e-4;
    /// The chance that a trial starts with a kick. Raising it explores more.
    pub const KICK_CHANCE: f64 = 0.5;
    /// A trial that ends worse by the temperature, as a share, is kept with probability 1/e. Without a gain, it goes from
    /// the lowest to the highest and back in so many trials. Raising them wanders farther from the best, and for longer.
    pub const LOWEST_TEMPERATURE: f64 = 0.001;
    pub const HIGHEST_TEMPERATURE: f64 = 0.005;
    pub const REHEATING_PERIOD: usize = 300;
    /// A descent stops when five iterations gain less than the first share of the energy. If it then needs less than this
    /// multiple of the growth to beat, it goes on to the second share.
    pub const FIRST_GAIN: f64 = 0.1;
    pub const SECOND_LOOK: f64 = 1.5;
    pub const SECOND_GAIN: f64 = 0.005;
    /// Each stage of an expansion goes this share of the estimated way. Raising it overshoots more often.
    pub const STAGE_SHARE: f64 = 0.85;
    pub const MOST_STAGES: usize = 12;
    /// The share of a gain, and of the size, that an expansion may give up to end sooner.
    pub const COARSENESS: f64 = 0.2;
    pub const MOST_SLACK: f64 = 3e-4;
    /// Polishing gets this much work for each unit of the rest. Raising it keeps the result more up to date.
    pub const POLISHING_SHARE: f64 = 0.08;
    /// The first is expected to take this much work for each convex part. Raising it delays that one.
    pub const FIRST_POLISH: f64 = 1000.0;
    /// It compresses by the silhouettes' excess, by the first share, and by the second if pieces turn freely.
    pub const LEAST_POLISH: f64 = 3e-4;
    pub const GAIN_BY_TURNING: f64 = 0.02;
}

/// The search for the most worth.
pub mod choose {
    /// The first layout takes the best copies up to this share of the container by falling size, and then the rest by
    /// falling yield. Each gets this multiple of a move's samples.
    pub const FIRST_DENSITY: f64 = 0.7;
    pub const FIRST_EFFORT: usize = 8;
    /// A trial ends after so many sweeps in which the strain falls by less than this share. Raising the first gives
    /// fewer and longer trials.
    pub const PATIENCE: usize = 600;
    pub const LEAST_PROGRESS: f64 = 0.02;
    /// A sweep counts so many times while the strain is above this multiple of that to beat, or of a deep one. Raising the
    /// first, or lowering the others, drops poor trials sooner.
    pub const IMPATIENCE: usize = 5;
    pub const HOPELESS: f64 = 2.0;
    pub const DEEP_STRAIN: f64 = 0.1;
    /// A climb ends after so many trials without a gain, and each new one is more patient by this factor. Raising them
    /// gives fewer and longer climbs.
    pub const FIRST_FAILURES: f64 = 20.0;
    pub const FAILURES_GROWTH: f64 = 1.2;
    /// A climb starts from the ranking shuffled in groups of so many. Raising it makes the starts more varied.
    pub const SHUFFLED_RANKS: usize = 6;
    /// The chance that a trial starts with a kick. Otherwise it takes up to so many pieces out, and tops up again.
    pub const KICK_CHANCE: f64 = 0.6;
    pub const MOST_REMOVED: usize = 2;
    /// A trial that ends with this share more strain is kept with probability 1/e. Raising it wanders farther.
    pub const TEMPERATURE: f64 = 0.1;
    /// A descent stops when five iterations gain less than the first share of the energy. If its strain is then less than
    /// this multiple of that to beat, it goes on to the second share.
    pub const FIRST_GAIN: f64 = 0.1;
    pub const SECOND_LOOK: f64 = 1.5;
    pub const SECOND_GAIN: f64 = 0.01;
    /// The strain below which it goes on for as long as it may clear.
    pub const NEARLY_CLEAR: f64 = 1e-3;
}

/// Choosing the copies.
pub mod selection {
    /// A copy's bulk includes a rim of this many mean sizes. Raising it prefers large, round pieces.
    pub const RIM: f64 = 0.2;
    /// The best copies are expected to cover this share of the container. It sets the critical ratio.
    pub const EXPECTED_DENSITY: f64 = 0.8;
    /// An insertion takes the cheapest of so many spares, each the best ranked of so many, with this multiple of a move's
    /// samples. Raising them inserts better and less variously.
    pub const CANDIDATES: usize = 8;
    pub const TOURNAMENT: usize = 3;
    pub const INSERTION_EFFORT: usize = 4;
    /// Worth beyond the quota counts for an insertion up to that of so many typical bulks. Raising it prefers large spares.
    pub const FORESIGHT: f64 = 3.0;
    /// The chance that a sweep offers an exchange for each overlap, and the spares drawn to find one that suits.
    pub const EXCHANGE_CHANCE: f64 = 0.6;
    pub const MOST_DRAWS: usize = 16;
    /// A spare with this many typical bulks more waste, or more bulk, is offered with probability 1/e. Raising them tries
    /// poorer and larger spares.
    pub const WASTE_TEMPERATURE: f64 = 0.05;
    pub const BULK_TEMPERATURE: f64 = 0.2;
    /// It must cost less than staying by this factor. Raising it makes fewer exchanges.
    pub const RELUCTANCE: f64 = 2.0;
}

/// Lattices.
pub mod lattice {
    /// So many are tried first, for each of so many forms with at least so many copies. Raising the first two delays the
    /// first sweep.
    pub const FIRST_LATTICES: usize = 300;
    pub const MOST_KINDS: usize = 6;
    pub const LEAST_COPIES: usize = 6;
    /// A lattice visits the whole room, so the copies must have the area to cover this share of it.
    pub const LEAST_COVER: f64 = 0.1;
    /// Its sites are counted if this multiple of what its density promises would beat the best.
    pub const HOPEFUL: f64 = 1.2;
    /// The chance that the motif is a pair, and that a pair is a half turn apart.
    pub const PAIR_CHANCE: f64 = 0.75;
    pub const HALF_TURN_CHANCE: f64 = 0.8;
    /// The motif is the tightest of up to so many. Raising them favours motifs that fill a box.
    pub const MOST_SINGLES: usize = 8;
    pub const MOST_PAIRS: usize = 100;
    /// The chance that the motif starts in the room's corner. Raising it suits rectangular rooms.
    pub const CORNER_CHANCE: f64 = 0.7;
    /// A march steps to an edge whose normal has this cosine with its direction, and otherwise by at least this share of
    /// its least distance. Raising the second ends sooner, and may step over a fit.
    pub const STEEP: f64 = 0.1;
    pub const LEAST_STEP: f64 = 0.02;
}
