//! The energy of one overlap: its squared depth, with its derivatives.
//!
//! Two rings are charged for every corner that lies behind an edge, on the edge that makes the sum least. The deepest
//! corner alone would put a kink at each flush contact, which is just where good layouts are.

use crate::geometry::Point;
use crate::search::vector::positive_part;
use crate::solvers::squeeze::problem::Corner;

/// An energy, with its derivatives by the position of the second body and by its angle about its own centre.
#[derive(Clone, Copy, Default)]
pub struct Push {
    pub energy: f64,
    pub slope: Point,
    pub spin: f64,
}

impl Push {
    /// Adds a point at `arm` that is `depth` too far in the direction `deeper`.
    #[inline]
    pub fn press(&mut self, depth: f64, deeper: Point, arm: Point) {
        let slope = deeper * (2.0 * depth);
        self.energy += depth * depth;
        self.slope += slope;
        self.spin += arm.cross(slope);
    }

    /// The same for the first body, where `offset` leads from it to the second. Moving both together changes nothing.
    #[inline]
    pub fn reversed(self, offset: Point) -> Push {
        Push { energy: self.energy, slope: -self.slope, spin: -self.spin - offset.cross(self.slope) }
    }
}

/// Discs whose radii add up to `reach`.
#[inline]
pub fn discs(offset: Point, reach: f64) -> Option<Push> {
    let squared = offset.length_squared();
    (squared < reach * reach).then(|| {
        let distance = squared.sqrt();
        let depth = reach - distance;
        let slope = if distance > 0.0 { offset * (-2.0 * depth / distance) } else { Point::new(-2.0 * depth, 0.0) };
        Push { energy: depth * depth, slope, spin: 0.0 }
    })
}

/// Axis-parallel boxes whose half sides add up to `reach`.
#[inline]
pub fn boxes(offset: Point, reach: Point) -> Option<Push> {
    let (across, up) = (reach.x - offset.x.abs(), reach.y - offset.y.abs());
    if across <= 0.0 || up <= 0.0 {
        None
    } else if across < up {
        Some(Push { energy: across * across, slope: Point::new((2.0 * across).copysign(-offset.x), 0.0), spin: 0.0 })
    } else {
        Some(Push { energy: up * up, slope: Point::new(0.0, (2.0 * up).copysign(-offset.y)), spin: 0.0 })
    }
}

/// The same for boxes that must stay `clearance` apart. Corner to corner, that is a distance between points.
pub fn boxes_apart(offset: Point, reach: Point, clearance: f64) -> Option<Push> {
    let between = Point::new(offset.x.abs() - reach.x, offset.y.abs() - reach.y);
    if between.x > 0.0 && between.y > 0.0 {
        return discs(Point::new(between.x.copysign(offset.x), between.y.copysign(offset.y)), clearance);
    }
    boxes(offset, reach + Point::new(clearance, clearance))
}

/// A convex ring and a disc.
pub fn ring_and_disc(ring: &[Corner], offset: Point, radius: f64) -> Option<Push> {
    let (mut nearest, mut gap) = (0, f64::NEG_INFINITY);
    for (index, corner) in ring.iter().enumerate() {
        let beyond = corner.normal.dot(offset) - corner.offset;
        if beyond > gap {
            (nearest, gap) = (index, beyond);
        }
    }
    if gap >= radius {
        return None;
    }
    let (from, to) = (ring[nearest].point, ring[(nearest + 1) % ring.len()].point);
    if gap > 0.0 && (offset - from).dot(to - from) < 0.0 {
        return discs(offset - from, radius);
    }
    if gap > 0.0 && (offset - to).dot(to - from) > 0.0 {
        return discs(offset - to, radius);
    }
    let mut push = Push::default();
    push.press(radius - gap, -ring[nearest].normal, Point::ORIGIN);
    Some(push)
}

/// Two convex rings, with their inner radii. `hint` keeps the edge that last parted them, which mostly parts them again.
#[inline]
pub fn rings(first: &[Corner], second: &[Corner], inner: [f64; 2], offset: Point, hint: &mut usize) -> Option<Push> {
    let hinted = match first.get(*hint) {
        Some(edge) => energy_behind(edge, second, offset),
        None => energy_behind(&second[*hint - first.len()], first, -offset),
    };
    if hinted == 0.0 {
        return None;
    }
    let (mut least, tried) = (hinted, *hint);
    let ways = [(first, second, inner[1], offset, 0), (second, first, inner[0], -offset, first.len())];
    for (ring, other, inner, offset, skipped) in ways {
        for (index, edge) in ring.iter().enumerate() {
            // Some corner lies at least as deep as the inner circle, which rules most edges out.
            let shallowest = edge.offset - edge.normal.dot(offset) + inner;
            if shallowest * shallowest.abs() >= least || skipped + index == tried {
                continue;
            }
            let energy = energy_behind(edge, other, offset);
            if energy < least {
                (least, *hint) = (energy, skipped + index);
                if energy == 0.0 {
                    return None;
                }
            }
        }
    }
    Some(push_across(first, second, offset, *hint))
}

/// The same for rings that must stay `clearance` apart. Each edge moves out by that much, which is too strict only where
/// the nearest points are two corners.
pub fn rings_apart(
    first: &[Corner],
    second: &[Corner],
    offset: Point,
    clearance: f64,
    hint: &mut usize,
) -> Option<Push> {
    let count = first.len() + second.len();
    let (mut least, tried) = (f64::INFINITY, *hint);
    let seen_from = |edge: usize| match first.get(edge) {
        Some(own) => (Corner { offset: own.offset + clearance, ..*own }, second, offset),
        None => {
            let own = second[edge - first.len()];
            (Corner { offset: own.offset + clearance, ..own }, first, -offset)
        }
    };
    for edge in (tried..count).chain(0..tried) {
        let (moved, other, offset) = seen_from(edge);
        let energy = energy_behind(&moved, other, offset);
        if energy < least {
            (least, *hint) = (energy, edge);
            if energy == 0.0 {
                return None;
            }
        }
    }
    if let Some((own, other)) = nearest_corners(first, second, offset) {
        return discs(offset + other - own, clearance).map(|push| Push { spin: other.cross(push.slope), ..push });
    }
    let (moved, other, seen) = seen_from(*hint);
    let push = push_behind(&moved, other, seen);
    Some(if *hint < first.len() { push } else { push.reversed(-offset) })
}

/// A corner of each ring, if the rings are apart and those are their nearest points.
fn nearest_corners(first: &[Corner], second: &[Corner], offset: Point) -> Option<(Point, Point)> {
    let is_foremost = |ring: &[Corner], corner: usize, towards: Point| {
        let arriving = ring[corner.checked_sub(1).unwrap_or(ring.len() - 1)].normal;
        arriving.cross(towards) > 0.0 && towards.cross(ring[corner].normal) > 0.0
    };
    let mut pairs = (0..first.len()).flat_map(|own| (0..second.len()).map(move |other| (own, other)));
    let face_each_other = |&(own, other): &(usize, usize)| {
        let between = offset + second[other].point - first[own].point;
        is_foremost(first, own, between) && is_foremost(second, other, -between)
    };
    pairs.find(face_each_other).map(|(own, other)| (first[own].point, second[other].point))
}

/// The same as `rings` for two rectangles, whose opposite edges and corners share their sums.
#[inline]
pub fn rectangles(first: &[Corner], second: &[Corner], offset: Point) -> Option<Push> {
    let (first, second) = (&first[..4], &second[..4]);
    let (cos, sin) = (first[0].normal.dot(second[0].normal).abs(), first[0].normal.cross(second[0].normal).abs());
    let axis = |edge: &Corner, other: &[Corner], [level, steep]: [f64; 2]| {
        let (along, spans) = (edge.normal.dot(offset), [other[0].offset * level, other[1].offset * steep]);
        (edge.offset + spans[0] + spans[1] - along.abs(), spans, along)
    };
    let axes = [
        axis(&first[0], second, [cos, sin]),
        axis(&first[1], second, [sin, cos]),
        axis(&second[0], first, [cos, sin]),
        axis(&second[1], first, [sin, cos]),
    ];
    if axes.iter().fold(false, |apart, axis| apart | (axis.0 <= 0.0)) {
        return None;
    }
    let (mut least, mut edge) = (f64::INFINITY, 0);
    for (index, (depth, [level, steep], along)) in axes.into_iter().enumerate() {
        let others = squared_if_positive(depth - 2.0 * level) + squared_if_positive(depth - 2.0 * steep);
        let energy = depth * depth + others + squared_if_positive(depth - 2.0 * (level + steep));
        if energy < least {
            let faces_away = (along < 0.0) == (index < 2);
            (least, edge) = (energy, [0, 1, 4, 5][index] + 2 * usize::from(faces_away));
        }
    }
    Some(push_across(first, second, offset, edge))
}

#[inline]
fn squared_if_positive(depth: f64) -> f64 {
    positive_part(depth) * positive_part(depth)
}

#[inline]
fn energy_behind(edge: &Corner, ring: &[Corner], offset: Point) -> f64 {
    let limit = edge.offset - edge.normal.dot(offset);
    ring.iter().fold(0.0, |sum, corner| sum + squared_if_positive(limit - edge.normal.dot(corner.point)))
}

/// The push across one edge. Those of the second ring are numbered after those of the first.
#[inline]
fn push_across(first: &[Corner], second: &[Corner], offset: Point, edge: usize) -> Push {
    match first.get(edge) {
        Some(edge) => push_behind(edge, second, offset),
        None => push_behind(&second[edge - first.len()], first, -offset).reversed(-offset),
    }
}

#[inline]
fn push_behind(edge: &Corner, ring: &[Corner], offset: Point) -> Push {
    let limit = edge.offset - edge.normal.dot(offset);
    let (mut energy, mut depths, mut moment) = (0.0, 0.0, Point::ORIGIN);
    for corner in ring {
        let depth = positive_part(limit - edge.normal.dot(corner.point));
        (energy, depths, moment) = (energy + depth * depth, depths + depth, moment + corner.point * depth);
    }
    Push { energy, slope: edge.normal * (-2.0 * depths), spin: -2.0 * moment.cross(edge.normal) }
}
