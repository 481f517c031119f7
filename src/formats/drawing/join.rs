//! Loose lines and curves, joined end to end into closed paths.

use std::collections::BTreeMap;

use super::segment::{Segment, extent, reverse};
use super::sketch::{Notes, Path, short};
use crate::formats::Error;
use crate::geometry::{Bounds, BoxTree, Point};

/// The default gap, as a share of the longer side of all that is loose.
const DEFAULT_GAP: f64 = 1e-5;
/// Ends within this share of the gap are joined first, so that segments shorter than the gap keep their order.
const EXACT_SHARE: f64 = 1e-4;
/// Each round frees the loops that hang on those of the round before.
const ROUNDS: usize = 3;
/// More paths than this between the same two ends are an error anyway, and are not compared.
const MOST_PARALLEL: usize = 8;

/// The closed paths, in the order of the file. What stays open is noted.
pub(super) fn join(paths: Vec<Path>, gap: Option<f64>, notes: &mut Notes) -> Result<Vec<Path>, Error> {
    let (mut closed, loose): (Vec<Path>, Vec<Path>) = paths.into_iter().partition(|path| path.is_closed);
    let gap = gap.unwrap_or_else(|| DEFAULT_GAP * extent(loose.iter().flat_map(|path| &path.segments)));
    let mut groups: BTreeMap<usize, Vec<Path>> = BTreeMap::new();
    loose.into_iter().for_each(|path| groups.entry(path.group).or_default().push(path));
    let mut open = Vec::new();
    for group in groups.into_values() {
        let rest = Network::new(group, EXACT_SHARE * gap, notes).close(&mut closed);
        open.extend(Network::new(rest, gap, notes).close(&mut closed));
    }
    let open = Network::new(open, gap, notes).close(&mut closed);
    let network = Network::new(open, gap, notes);
    if let Some(index) = network.on_loops().iter().position(|&is_on_loop| is_on_loop) {
        let path = network.paths[index].as_ref().expect("only paths that are still there lie on loops");
        let problem =
            format!("outlines branch at {}, so it is not clear where a part ends", notes.point(ends(path)[0]));
        let remedy = "make each part one closed line, or name the layers of the outlines with `layer` (--layer)";
        return Err(notes.error(path.place, problem, remedy));
    }
    let mut open: Vec<Path> = network.paths.into_iter().flatten().collect();
    open.sort_by_key(|path| path.place);
    for mut path in open {
        let [start, end] = ends(&path);
        if path.is_filled && !matches!(&path.segments[..], [only] if only.is_straight()) {
            path.segments.push(Segment::line(end, start));
            closed.push(path);
        } else if path.segments.len() > 1 && start.distance(end) < extent(&path.segments) / 10.0 {
            let width = short(start.distance(end));
            let detail = format!("with a gap of {width} near {}; `join` (--join) closes gaps", notes.point(end));
            notes.note("passed over: outlines that do not quite close", path.place, &detail);
        } else {
            let detail = format!("from {} to {}", notes.point(start), notes.point(end));
            notes.note("passed over: open lines", path.place, &detail);
        }
    }
    closed.sort_by_key(|path| path.place);
    Ok(closed)
}

fn ends(path: &Path) -> [Point; 2] {
    [path.segments[0].from, path.segments[path.segments.len() - 1].to]
}

/// Paths as the edges of a graph, whose nodes are ends that lie together.
struct Network {
    /// `None` once a path is used or dropped.
    paths: Vec<Option<Path>>,
    /// The nodes at the start and the end of each path.
    nodes: Vec<[usize; 2]>,
    /// The paths at each node.
    meeting: Vec<Vec<usize>>,
}

impl Network {
    fn new(mut paths: Vec<Path>, gap: f64, notes: &mut Notes) -> Network {
        paths.retain(|path| {
            let is_dot = extent(&path.segments) <= gap;
            if is_dot {
                notes.pass_over("lines no longer than the gap that is joined", path.place);
            }
            !is_dot
        });
        let points: Vec<Point> = paths.iter().flat_map(ends).collect();
        let tree = BoxTree::new(points.iter().map(|&point| Bounds::of([point])));
        let mut node_of = vec![usize::MAX; points.len()];
        for (index, &point) in points.iter().enumerate() {
            if node_of[index] == usize::MAX {
                tree.for_each(&Bounds::of([point]).grown(gap), |near| {
                    if node_of[near] == usize::MAX && points[near].distance(point) <= gap {
                        node_of[near] = index;
                    }
                });
            }
        }
        let mut network = Network { paths: Vec::new(), nodes: Vec::new(), meeting: vec![Vec::new(); points.len()] };
        let mut middles: BTreeMap<[usize; 2], Vec<Point>> = BTreeMap::new();
        for (path, pair) in paths.into_iter().zip(node_of.chunks(2)) {
            let nodes = [pair[0], pair[1]];
            let sum = path.segments.iter().fold(Point::ORIGIN, |sum, segment| sum + segment.middle());
            let middle = sum / path.segments.len() as f64;
            let parallel = middles.entry([nodes[0].min(nodes[1]), nodes[0].max(nodes[1])]).or_default();
            if nodes[0] != nodes[1] && parallel.iter().take(MOST_PARALLEL).any(|other| other.distance(middle) <= gap) {
                notes.pass_over("lines drawn twice in one place", path.place);
                continue;
            }
            parallel.push(middle);
            nodes.iter().for_each(|&node| network.meeting[node].push(network.paths.len()));
            network.paths.push(Some(path));
            network.nodes.push(nodes);
        }
        network
    }

    /// Moves every loop to `closed`, and returns the rest, joined as far as it does not branch.
    fn close(mut self, closed: &mut Vec<Path>) -> Vec<Path> {
        for _ in 0..ROUNDS {
            let loops: Vec<Chain> = self.chains(self.on_loops()).into_iter().filter(|chain| chain.is_closed).collect();
            if loops.is_empty() {
                break;
            }
            closed.extend(loops.iter().map(|chain| self.take(chain)));
        }
        let chains = self.chains(self.paths.iter().map(Option::is_some).collect());
        let (loops, open): (Vec<Path>, _) =
            chains.iter().map(|chain| self.take(chain)).partition(|path| path.is_closed);
        closed.extend(loops);
        open
    }

    /// Which paths remain when those with a free end are taken away, again and again.
    fn on_loops(&self) -> Vec<bool> {
        let mut remains: Vec<bool> = self.paths.iter().map(Option::is_some).collect();
        let mut degrees = self.degrees(&remains);
        let mut free: Vec<usize> = (0..degrees.len()).filter(|&node| degrees[node] == 1).collect();
        while let Some(node) = free.pop() {
            let Some(&path) = self.meeting[node].iter().find(|&&path| remains[path]) else { continue };
            remains[path] = false;
            for end in self.nodes[path] {
                degrees[end] -= 1;
                free.extend((degrees[end] == 1).then_some(end));
            }
        }
        remains
    }

    fn degrees(&self, counts: &[bool]) -> Vec<usize> {
        self.meeting.iter().map(|paths| paths.iter().filter(|&&path| counts[path]).count()).collect()
    }

    /// The longest runs of the marked paths through nodes where just two of them meet.
    fn chains(&self, mut unused: Vec<bool>) -> Vec<Chain> {
        let degrees = self.degrees(&unused);
        let mut chains = Vec::new();
        for first in 0..unused.len() {
            if !std::mem::take(&mut unused[first]) {
                continue;
            }
            let mut follow = |mut node: usize| {
                let mut links = Vec::new();
                while degrees[node] == 2
                    && let Some(&path) = self.meeting[node].iter().find(|&&path| unused[path])
                {
                    unused[path] = false;
                    let is_forward = self.nodes[path][0] == node;
                    links.push((path, is_forward));
                    node = self.nodes[path][usize::from(is_forward)];
                }
                (links, node)
            };
            let ((after, end), (before, start)) = (follow(self.nodes[first][1]), follow(self.nodes[first][0]));
            let before = before.into_iter().rev().map(|(path, is_forward)| (path, !is_forward));
            let links = before.chain([(first, true)]).chain(after).collect();
            chains.push(Chain { first, links, is_closed: start == end });
        }
        chains
    }

    /// One path from a chain, named after the one that comes first in the file.
    fn take(&mut self, chain: &Chain) -> Path {
        let mut segments = Vec::new();
        let mut first = None;
        for &(index, is_forward) in &chain.links {
            let mut path = self.paths[index].take().expect("a path is in one chain");
            if !is_forward {
                reverse(&mut path.segments);
            }
            segments.append(&mut path.segments);
            first = if index == chain.first { Some(path) } else { first };
        }
        let first = first.expect("a chain holds its first path");
        Path { segments, is_closed: chain.is_closed, is_filled: first.is_filled && chain.links.len() == 1, ..first }
    }
}

struct Chain {
    first: usize,
    /// Each path, and whether it runs as it was drawn.
    links: Vec<(usize, bool)>,
    is_closed: bool,
}
