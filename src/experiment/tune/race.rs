//! One race: configurations meet on block after block, and those that fall behind are dropped.

use std::collections::BTreeMap;

use crate::stats::RankSums;

/// Friedman's test first looks at so many blocks.
pub(super) const FIRST_TEST: usize = 3;
const ALPHA: f64 = 0.05;
/// Between two tests the blocks grow by one, and by one more for each so many. Larger steps keep more cores busy.
const BLOCKS_PER_LONGER_STEP: usize = 6;

/// A configuration's costs by block. Less is better, and a failure costs infinity.
pub(super) type Costs = BTreeMap<usize, f64>;

/// Runs configurations on blocks, and remembers.
pub(super) trait Track {
    type Stop;
    /// Makes those of the runs, each a configuration and a block, that it has not made yet.
    fn run(&mut self, runs: Vec<(usize, usize)>) -> Result<(), Self::Stop>;
    fn costs(&self, configuration: usize) -> &Costs;
}

/// Gives the survivors, the best first. The elites run on every block, so that a few unlucky ones cannot undo a long
/// record. Makes at most [`most_runs`] runs of the challengers.
pub(super) fn race<T: Track>(
    track: &mut T,
    elites: &[usize],
    challengers: &[usize],
    blocks: &[usize],
) -> Result<Vec<usize>, T::Stop> {
    let mut alive = [elites, challengers].concat();
    let mut runs = pairs(elites, blocks);
    for seen in tests(blocks.len()) {
        let mut room = room(challengers.len(), seen);
        alive.retain(|entrant| elites.contains(entrant) || room.checked_sub(1).map(|left| room = left).is_some());
        runs.extend(pairs(&alive, &blocks[..seen]));
        track.run(std::mem::take(&mut runs))?;
        let is_spared = |entrant: &usize| seen < blocks.len() && elites.contains(entrant);
        let standings = standings(track, &alive, &blocks[..seen]).into_iter();
        alive = standings.filter(|(entrant, is_behind)| !is_behind || is_spared(entrant)).map(|it| it.0).collect();
    }
    Ok(alive)
}

/// The entrants, the best first, each with whether the test puts it behind the leader.
///
/// Ranks alone would prefer a configuration that often wins and sometimes fails, so fewer failures come first.
pub(super) fn standings(track: &impl Track, entrants: &[usize], blocks: &[usize]) -> Vec<(usize, bool)> {
    let row = |block| entrants.iter().map(|&entrant| track.costs(entrant)[block]).collect();
    let table: Vec<Vec<f64>> = blocks.iter().map(row).collect();
    let (ranked, mut order) = (RankSums::of(&table), Vec::from_iter(0..entrants.len()));
    let failures: Vec<usize> =
        order.iter().map(|&it| table.iter().filter(|row| row[it].is_infinite()).count()).collect();
    order.sort_by(|&a, &b| failures[a].cmp(&failures[b]).then(ranked.sums[a].total_cmp(&ranked.sums[b])));
    let limit = ranked.sums[order[0]] + ranked.critical_difference(ALPHA);
    order.into_iter().map(|column| (entrants[column], ranked.sums[column] > limit)).collect()
}

/// What so many challengers cost on so many blocks, if the test drops none.
pub(super) fn most_runs(challengers: usize, blocks: usize) -> usize {
    let mut before = 0;
    tests(blocks).map(|seen| room(challengers, seen) * (seen - std::mem::replace(&mut before, seen))).sum()
}

/// How many challengers may go on to so many blocks. Where the test cannot part them, this keeps a race short.
fn room(challengers: usize, blocks: usize) -> usize {
    (challengers * FIRST_TEST * FIRST_TEST).div_ceil(blocks * blocks)
}

/// The numbers of blocks at which the test is made.
fn tests(blocks: usize) -> impl Iterator<Item = usize> {
    let next = move |&seen: &usize| (seen < blocks).then(|| (seen + 1 + seen / BLOCKS_PER_LONGER_STEP).min(blocks));
    std::iter::successors(Some(FIRST_TEST), next)
}

pub(super) fn pairs(entrants: &[usize], blocks: &[usize]) -> Vec<(usize, usize)> {
    blocks.iter().flat_map(|&block| entrants.iter().map(move |&entrant| (entrant, block))).collect()
}
