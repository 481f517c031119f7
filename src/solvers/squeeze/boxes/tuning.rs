//! The tuning values of the strategy for rectangles, chosen on generated instances. Lengths are in sides of a typical
//! item, and areas in its area.

/// How the beam and the annealing share the run.
pub mod schedule {
    /// The first round's beam width, and the factor from each round to the next. Raising them gives fewer, wider rounds.
    pub const FIRST_WIDTH: f64 = 8.0;
    pub const WIDTH_GROWTH: f64 = 1.5;
    /// A round begins with this many layouts that only update the prices, by a beam so many times narrower. Raising the
    /// first gives better prices and fewer rounds.
    pub const PRICING_PASSES: usize = 12;
    pub const PRICING_NARROWNESS: usize = 16;
    /// The partial refills of each round's layout. Raising it polishes more and starts afresh less.
    pub const REFILLS: usize = 5;
    /// The beam's width times the size of a partial layout stays below this. Raising it takes more memory.
    pub const MOST_ENTRIES: usize = 500_000;
    /// In layouts of up to this many pieces the annealing is always the stronger, may be, and is still of some use.
    pub const FEW_PIECES: usize = 20;
    pub const SOME_PIECES: usize = 36;
    pub const MANY_PIECES: usize = 200;
    /// The annealing's evaluations for each one of the beam's, in those three cases. The last is divided by the square of
    /// the number of pieces. Raising them anneals more.
    pub const ANNEALING_WITH_FEW: f64 = 24.0;
    pub const ANNEALING_WHILE_IT_LEADS: f64 = 10.0;
    pub const ANNEALING_WITH_MANY: f64 = 600.0;
    /// The same at least, as long as the beam has not beaten a user's layout, which only the annealing can go on from.
    pub const ANNEALING_AFTER_A_START: f64 = 1.0;
    /// A cooling's moves for each piece, times the root of the beam's width. Raising it cools more slowly.
    pub const MOVES_PER_PIECE: f64 = 60.0;
    /// The width of the beam that gives the annealing a new start.
    pub const START_WIDTH: usize = 4;
    /// The first and the last temperature from a new start, and from the best layout. Raising them forgets more of it.
    pub const NEW_START_TEMPERATURES: [f64; 2] = [0.085, 0.025];
    pub const BEST_START_TEMPERATURES: [f64; 2] = [0.045, 0.02];
}

/// The prices of pieces, which steer the early sectors as Lagrange multipliers would.
pub mod prices {
    /// How far one layout moves a price, at first and in the end, and the layouts after which the first has halved.
    /// Raising them makes prices adapt faster and settle less.
    pub const FIRST_STEP: f64 = 0.03;
    pub const LAST_STEP: f64 = 0.004;
    pub const HALVING_UPDATES: f64 = 30.0;
    /// A piece that is left out counts as placed this late, where 1 is the end. Raising it makes such pieces cheap sooner.
    pub const LEFT_OUT: f64 = 1.1;
    /// The share of the prices that still steers the last sector. Raising it makes that sector save pieces for nothing.
    pub const LAST_SHARE: f64 = 0.9;
    /// Prices get this much noise. Raising it makes beams differ more, and each a little worse.
    pub const NOISE: f64 = 0.003;
    /// A price stays below this share of the piece's gain. For a count it may fall below zero, by the second share.
    /// Raising that gets awkward pieces placed sooner.
    pub const HIGHEST_SHARE: f64 = 0.9;
    pub const SUBSIDY: f64 = 0.05;
}

/// The beam search.
pub mod beam {
    /// For each place in the beam, this many moves pass the quick estimate and are judged in full. Raising it misses
    /// fewer good moves, and is slower.
    pub const SHORTLIST: f64 = 2.5;
    /// The most shapes tried in one valley. Raising it slows a stock of thousands.
    pub const MOST_SHAPES: usize = 500;
    /// Partial layouts of the same pieces count as one if their next valleys share a cell of a grid this fine. Raising it
    /// keeps more near-duplicates.
    pub const CELLS_PER_UNIT: f64 = 2.0;
    /// How much nearness to the wall counts in the choice of a valley, beside narrowness and lowness.
    pub const WALL_PREFERENCE: f64 = 0.7;
    /// A circle's four sectors meet at up to this share of its radius from the centre, along each axis. Raising it
    /// varies the layouts more.
    pub const OFF_CENTRE: f64 = 0.05;
}

/// The forecast of waste. Raising a weight makes the beam avoid that feature more.
pub mod forecast {
    /// The share of an item's area that filling the same room with later items is expected to waste.
    pub const EXPECTED_WASTE: f64 = 0.014;
    /// A curved wall is expected to waste a staircase of steps this high, and a band this thick.
    pub const EXPECTED_STAIR: f64 = 0.48;
    pub const EXPECTED_BAND: f64 = 0.09;
    /// A step between two ledges costs a share of the area that would level it, up to a limit.
    pub const STEP_SHARE: f64 = 1.6;
    pub const STEP_LIMIT: f64 = 0.07;
    /// The weights of how badly the stock fits a step's height, a valley's width, and the room under the wall.
    pub const STEP_MISFIT: f64 = 0.03;
    pub const VALLEY_MISFIT: f64 = 0.36;
    pub const END_MISFIT: f64 = 0.15;
    pub const LEDGE_MISFIT: f64 = 0.15;
    pub const HEADROOM_MISFIT: f64 = 0.13;
    /// What each piece that a length takes adds to its misfit, apart from a share of its price.
    pub const PIECE_MISFIT: f64 = 0.003;
    pub const PRICE_MISFIT: f64 = 0.7;
    /// The cost of a ledge that ends where nothing more can stand.
    pub const OPEN_END: f64 = 0.037;
}

/// The annealing and its descents.
pub mod annealing {
    /// The area that a unit of penetration is worth, for each unit of the container's side. Raising it keeps the walk
    /// nearer to feasible layouts.
    pub const OVERLAP_COST: f64 = 1.8;
    /// How far above the best value a state is still rewarded. Raising it aims at larger gains.
    pub const REWARDED_GAIN: f64 = 0.1;
    /// The skin of the neighbour list. Raising it makes the list longer, and rebuilds it less often.
    pub const SKIN: f64 = 0.5;
    /// A descent has converged when three steps take less than this share off the energy. Raising it makes moves
    /// quicker and their costs rougher.
    pub const LEAST_GAIN: f64 = 0.03;
    /// The longest first step of a descent, and the steps that L-BFGS remembers.
    pub const LONGEST_FIRST_STEP: f64 = 0.3;
    pub const MEMORY: usize = 3;
    /// The most iterations after a move, and in polishing.
    pub const MOST_ITERATIONS: usize = 200;
    pub const MOST_POLISHING_ITERATIONS: usize = 400;
    /// Below this energy a layout is polished, at first with gaps of so many tolerances. Raising the first polishes more
    /// layouts in vain.
    pub const NEARLY_FEASIBLE: f64 = 1e-9;
    pub const POLISHING_GAP: f64 = 1000.0;
    /// A partner is the most alike of up to this many drawn. Raising it makes swaps and exchanges gentler.
    pub const MOST_PARTNERS: usize = 100;
    /// A hole is the emptiest of this many places, and then of a few more this near it. Raising them finds better holes.
    pub const HOLES: usize = 70;
    pub const NUDGES: usize = 10;
    pub const NUDGE: f64 = 0.25;
    /// Neighbours are less than this apart, and face each other over more.
    pub const NEAR: f64 = 0.2;
}
