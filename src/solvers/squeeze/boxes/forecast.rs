//! The waste that a skyline has not caused yet, but will. It lets the beam compare partial layouts.

use super::candidates::{Candidates, Shape};
use super::sector::Sector;
use super::sheet::Xy;
use super::skyline::{CLOSED, Ledge};
use super::tuning::forecast::*;
use crate::search::vector::lesser;

const BINS: usize = 256;
const BINS_PER_UNIT: f64 = 96.0;

/// For each length, the least that is left over or paid when pieces in a row fill it.
struct Misfits([f64; BINS]);

impl Misfits {
    fn new(candidates: &Candidates, axis: usize) -> Misfits {
        let mut single = [f64::INFINITY; BINS];
        for shape in &candidates.shapes {
            if let Some(cost) = single.get_mut((shape.size[axis] * BINS_PER_UNIT) as usize) {
                *cost = cost.min(PIECE_MISFIT + PRICE_MISFIT * shape.offer.price.max(0.0));
            }
        }
        let mut table: [f64; BINS] = std::array::from_fn(|bin| bin as f64 / BINS_PER_UNIT);
        for (length, &cost) in single.iter().enumerate().skip(1).filter(|(_, cost)| cost.is_finite()) {
            for bin in length..BINS {
                table[bin] = lesser(table[bin], table[bin - length] + cost);
            }
        }
        Misfits(table)
    }

    #[inline]
    fn of(&self, length: f64) -> f64 {
        self.0[lesser(length * BINS_PER_UNIT, (BINS - 1) as f64) as u8 as usize]
    }
}

pub(super) struct Forecast<'a> {
    sector: &'a Sector,
    widths: Misfits,
    heights: Misfits,
}

/// A valley and its two neighbours.
pub(super) struct Site {
    pub left: f64,
    pub right: f64,
    pub y: f64,
    /// The height and the width of the ledge on each side.
    sides: [Xy; 2],
    least: Xy,
}

impl Site {
    pub fn new(ledges: &[Ledge], index: usize, least: Xy) -> Site {
        let (before, Ledge { x, y }, after) = (ledges[index - 1], ledges[index], ledges[index + 1]);
        let end = ledges.get(index + 2).map_or(after.x, |ledge| ledge.x);
        Site { left: x, right: after.x, y, sides: [[before.y, x - before.x], [after.y, end - after.x]], least }
    }
}

impl<'a> Forecast<'a> {
    pub fn new(sector: &'a Sector, candidates: &Candidates) -> Forecast<'a> {
        Forecast { sector, widths: Misfits::new(candidates, 0), heights: Misfits::new(candidates, 1) }
    }

    pub fn of_skyline(&self, ledges: &[Ledge]) -> f64 {
        let mut total = 0.0;
        for three in ledges.windows(3).filter(|three| three[1].y != CLOSED) {
            let (before, Ledge { x, y }, after) = (three[0], three[1], three[2]);
            total +=
                self.ledge(x, after.x, y, [before.y, after.y]) + self.step([y, after.x - x], [before.y, x - before.x]);
            total += if after.y == CLOSED { OPEN_END } else { 0.0 };
        }
        total
    }

    /// The part of a skyline's forecast that a piece in this valley replaces.
    pub fn of_site(&self, site: &Site) -> f64 {
        let (floor, [before, after]) = ([site.y, site.right - site.left], site.sides);
        self.ledge(site.left, site.right, site.y, [before[0], after[0]])
            + self.step(floor, before)
            + self.step(floor, after)
    }

    /// A quick estimate of the loss and the forecast at a site, once a shape that fits stands in its left corner.
    #[inline]
    pub fn with_shape(&self, site: &Site, shape: &Shape) -> f64 {
        let ([width, height], [before, after]) = (shape.size, site.sides);
        let (top, mut end) = (site.y + height, site.left + width);
        let rest = site.right - end;
        let (mut total, next) = if rest >= site.least[0] {
            let floor = [site.y, rest];
            (self.ledge(end, site.right, site.y, [top, after[0]]) + self.step(floor, after), floor)
        } else {
            end = if top <= after[0] { site.right } else { end };
            (rest * (lesser(top, after[0]) - site.y), after)
        };
        let reach = self.sector.reach(top + site.least[1]);
        if reach <= site.left {
            return total + self.sector.loss_above(site.left, end, top);
        } else if reach < end {
            total += self.sector.loss_above(reach, end, top) + OPEN_END;
            return total + self.ledge(site.left, reach, top, [before[0], CLOSED]) + self.step([top, width], before);
        }
        total
            + self.ledge(site.left, end, top, [before[0], next[0]])
            + self.step([top, width], before)
            + self.step([top, width], next)
    }

    #[inline]
    fn ledge(&self, left: f64, right: f64, y: f64, sides: Xy) -> f64 {
        let weight = if sides[0] < y || sides[1] < y {
            LEDGE_MISFIT
        } else if sides[1] == CLOSED {
            END_MISFIT
        } else {
            VALLEY_MISFIT
        };
        weight * self.widths.of(right - left)
            + HEADROOM_MISFIT
                * (right - left)
                * (self.heights.of(self.sector.ceiling(right) - y) - self.heights.0[BINS - 1])
    }

    /// Between an open ledge and its neighbour, each as a height and a width.
    #[inline]
    fn step(&self, ledge: Xy, other: Xy) -> f64 {
        if other[0] == CLOSED {
            return OPEN_END;
        }
        let (rise, lower_width) = ((ledge[0] - other[0]).abs(), if ledge[0] < other[0] { ledge[1] } else { other[1] });
        lesser(STEP_SHARE * rise * lower_width, STEP_LIMIT + STEP_MISFIT * self.heights.of(rise))
    }
}
