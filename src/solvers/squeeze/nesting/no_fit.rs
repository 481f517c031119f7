//! A no-fit polygon: the offsets at which one silhouette overlaps another. The distance to its boundary is the depth of
//! the overlap, so a pair costs one look-up however many corners it has.

use rand::RngExt;

use super::convolution::{Convolution, Segment};
use super::silhouette::Silhouette;
use super::tuning::geometry::{EXACT_CELLS, ROUGH_NODES};
use crate::geometry::{Bounds, Point};
use crate::search::Generator;
use crate::search::vector::Path;

/// A point still lies beside a segment if it is beyond an end by this much, and by this share of its distance. Squared
/// distances cannot tell such an end from the next segment.
const ROUNDING: f64 = 1e-13;
const BESIDE: f64 = 1e-6;

/// How deep two pieces overlap, which is negative if they are apart, and the shortest way out for the second.
#[derive(Clone, Copy)]
pub struct Penetration {
    pub depth: f64,
    pub escape: Point,
}

pub struct NoFit {
    /// Beyond these the two are apart by more than their clearance.
    bounds: Bounds,
    /// One over the sides of the bounds.
    per_side: Point,
    clearance: f64,
    /// The depth at the nodes of a grid, in units of `depth_step`.
    rough: Box<[[i8; ROUGH_NODES]; ROUGH_NODES]>,
    depth_step: f32,
    /// For each cell of another grid, where `lists` names the segments that may be nearest. It is 0 until it is needed.
    cells: Box<[[u32; EXACT_CELLS]; EXACT_CELLS]>,
    /// Each list starts with its length.
    lists: Vec<u32>,
    boundary: Vec<Segment>,
}

impl NoFit {
    /// `reflected` is the second silhouette, turned by a half turn. It also gives the work done, in pairs of edges.
    pub fn new(first: &Silhouette, reflected: &Silhouette, clearance: f64, hair: f64) -> (NoFit, usize) {
        let convolution = Convolution::new(first, reflected);
        let boundary = convolution.boundary(hair);
        let [own, other] = [first, reflected].map(|ring| Bounds::of(ring.corners.iter().copied()));
        let bounds = Bounds { min: own.min + other.min, max: own.max + other.max }.grown(clearance);
        let (rough, depth_step) = rough_depths(&convolution, &boundary, bounds, clearance);
        let (per_side, cells) = (Point::new(1.0 / bounds.size().x, 1.0 / bounds.size().y), Box::new([[0; _]; _]));
        let work = convolution.pairs() + boundary.len() * ROUGH_NODES * ROUGH_NODES / 4;
        (NoFit { bounds, per_side, clearance, rough, depth_step, cells, lists: vec![0], boundary }, work)
    }

    /// About what it holds once its cells have been used.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.rough) + 3 * size_of_val(&*self.cells) + size_of_val(&self.boundary[..])
    }

    /// An offset at which the two touch.
    #[inline(always)]
    pub fn random_corner(&self, rng: &mut Generator) -> Point {
        self.boundary[rng.random_range(0..self.boundary.len() as u32) as usize].from
    }

    /// Where an offset lies in a grid of so many cells a side, or the nearest place there.
    #[inline(always)]
    fn in_grid(&self, offset: Point, cells: usize) -> [f64; 2] {
        let from_corner = offset - self.bounds.min;
        let shares = [from_corner.x * self.per_side.x, from_corner.y * self.per_side.y];
        shares.map(|share| (share * cells as f64).clamp(0.0, cells as f64 - 1e-9))
    }

    /// The depth to within a few hundredths of the pieces' size, for an offset within the bounds.
    #[inline(always)]
    pub fn rough_depth(&self, offset: Point) -> f32 {
        let [x, y] = self.in_grid(offset, ROUGH_NODES - 1).map(|place| place as f32);
        let (column, row) = ((x as usize).min(ROUGH_NODES - 2), (y as usize).min(ROUGH_NODES - 2));
        let (across, up) = (x - column as f32, y - row as f32);
        let in_row =
            |row: &[i8; ROUGH_NODES]| f32::from(row[column]) * (1.0 - across) + f32::from(row[column + 1]) * across;
        (in_row(&self.rough[row]) * (1.0 - up) + in_row(&self.rough[row + 1]) * up) * self.depth_step
    }

    /// How far an offset lies beyond the bounds, along one axis. It is negative within them.
    #[inline(always)]
    pub fn beyond(&self, offset: Point) -> f64 {
        let (below, above) = (self.bounds.min - offset, offset - self.bounds.max);
        below.x.max(above.x).max(below.y.max(above.y))
    }

    /// Exact within the bounds. Beyond them it may overstate the distance a little.
    #[inline(always)]
    pub fn penetration(&mut self, offset: Point) -> Penetration {
        let [column, row] = self.in_grid(offset, EXACT_CELLS).map(|place| place as usize);
        let list = match self.cells[row][column] {
            0 => self.list_cell(column, row),
            list => list as usize,
        };
        let (mut nearest, mut least) = (0, f64::INFINITY);
        for &index in &self.lists[list + 1..=list + self.lists[list] as usize] {
            let squared = from_segment(&self.boundary[index as usize], offset).length_squared();
            (nearest, least) = if squared < least { (index, squared) } else { (nearest, least) };
        }
        let segment = &self.boundary[nearest as usize];
        let (place, depth) = (segment.along.dot(offset - segment.from), segment.along.cross(offset - segment.from));
        let leeway = ROUNDING + BESIDE * depth.abs();
        if place >= -leeway && place <= segment.length + leeway {
            return Penetration { depth: depth + self.clearance, escape: segment.along.right() };
        }
        // What is nearest to a convex corner lies outside, and what is nearest to a reflex one inside.
        let is_outside = segment.is_convex[usize::from(place > 0.0)] || self.beyond(offset) > 0.0;
        let distance = if is_outside { least.sqrt() } else { -least.sqrt() };
        Penetration { depth: self.clearance - distance, escape: from_segment(segment, offset) / distance }
    }

    /// A distance is convex, so a segment whose tangent plane lies above the nearest one's distance at the four corners
    /// is nearest nowhere in the cell.
    #[cold]
    fn list_cell(&mut self, column: usize, row: usize) -> usize {
        let size = self.bounds.size() / EXACT_CELLS as f64;
        let min = self.bounds.min + Point::new(column as f64 * size.x, row as f64 * size.y);
        let (cell, centre) = (Bounds { min, max: min + size }, min + size / 2.0);
        let squared = |segment: &Segment| from_segment(segment, centre).length_squared();
        let nearest = self.boundary.iter().fold((&self.boundary[0], f64::INFINITY), |best, segment| {
            if squared(segment) < best.1 { (segment, squared(segment)) } else { best }
        });
        let reach = nearest.1.sqrt() + size.length();
        let corners = cell.corners().map(|corner| (corner - centre, from_segment(nearest.0, corner).length()));
        let may_be_nearest = |segment: &Segment| {
            let away = from_segment(segment, centre);
            let is_below = |&(step, least): &(Point, f64)| away.dot(away + step) <= (least + ROUNDING) * away.length();
            away.length_squared() <= reach * reach && corners.iter().any(is_below)
        };
        let list = self.lists.len();
        self.lists.push(0);
        self.lists
            .extend((0..self.boundary.len() as u32).filter(|&index| may_be_nearest(&self.boundary[index as usize])));
        (self.lists[list], self.cells[row][column]) = ((self.lists.len() - list - 1) as u32, list as u32);
        list
    }
}

/// From the segment's nearest point to this one.
#[inline(always)]
fn from_segment(segment: &Segment, point: Point) -> Point {
    let offset = point - segment.from;
    let place = segment.along.dot(offset);
    let place = if place > 0.0 { place } else { 0.0 };
    offset - segment.along * if place < segment.length { place } else { segment.length }
}

fn rough_depths(
    convolution: &Convolution,
    boundary: &[Segment],
    bounds: Bounds,
    clearance: f64,
) -> (Box<[[i8; ROUGH_NODES]; ROUGH_NODES]>, f32) {
    let step = bounds.size() / (ROUGH_NODES - 1) as f64;
    let mut depths = Path::widest().run(
        #[inline(always)]
        || distances(boundary, bounds.min, step),
    );
    let (mut crossings, mut deepest) = (Vec::new(), f32::MIN_POSITIVE);
    for (row, depths) in depths.iter_mut().enumerate() {
        let start = bounds.min + Point::new(0.0, row as f64 * step.y);
        let mut winding = convolution.crossings(start, Point::new(1.0, 0.0), f64::INFINITY, 0.0, &mut crossings);
        let mut ahead = crossings.iter().peekable();
        for (column, depth) in depths.iter_mut().enumerate() {
            while let Some((_, _, change)) = ahead.next_if(|crossing| crossing.0 <= column as f64 * step.x) {
                winding += change;
            }
            *depth = clearance as f32 + if winding > 0 { *depth } else { -*depth };
            deepest = deepest.max(*depth);
        }
    }
    let depth_step = deepest / f32::from(i8::MAX);
    (Box::new(depths.map(|row| row.map(|depth| (depth / depth_step + 0.5_f32.copysign(depth)) as i8))), depth_step)
}

/// From each node of the grid to the boundary.
#[inline(always)]
fn distances(boundary: &[Segment], corner: Point, step: Point) -> [[f32; ROUGH_NODES]; ROUGH_NODES] {
    let mut squares = [[f32::INFINITY; ROUGH_NODES]; ROUGH_NODES];
    for segment in boundary {
        let (start, length) = (corner - segment.from, segment.length as f32);
        let [cos, sin] = [segment.along.x as f32, segment.along.y as f32];
        let xs: [f32; ROUGH_NODES] = std::array::from_fn(|column| start.x as f32 + column as f32 * step.x as f32);
        for (row, squares) in squares.iter_mut().enumerate() {
            let y = start.y as f32 + row as f32 * step.y as f32;
            for (least, x) in squares.iter_mut().zip(xs) {
                let (along, across) = (x * cos + y * sin, y * cos - x * sin);
                let past = if along - length > -along { along - length } else { -along };
                let past = if past > 0.0 { past } else { 0.0 };
                let square = past * past + across * across;
                *least = if square < *least { square } else { *least };
            }
        }
    }
    squares.map(|row| row.map(f32::sqrt))
}
