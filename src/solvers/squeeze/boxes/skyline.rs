//! The upper edge of what a sector holds, as ledges from left to right.

use super::sector::Sector;
use super::sheet::Xy;
use super::tuning::beam::WALL_PREFERENCE;

/// The height of a stretch on which nothing more can stand. The first and the last ledge are always closed.
pub(super) const CLOSED: f64 = f64::INFINITY;

/// It runs from `x` to the next ledge's.
#[derive(Clone, Copy)]
pub(super) struct Ledge {
    pub x: f64,
    pub y: f64,
}

#[derive(Default)]
pub(super) struct Skyline {
    pub ledges: Vec<Ledge>,
}

impl Skyline {
    pub fn empty(sector: &Sector) -> Skyline {
        let ledges = [(0.0, CLOSED), (0.0, 0.0), (sector.size[0], CLOSED)];
        Skyline { ledges: ledges.map(|(x, y)| Ledge { x, y }).to_vec() }
    }

    pub fn load(&mut self, ledges: &[Ledge]) {
        self.ledges.clear();
        self.ledges.extend_from_slice(ledges);
    }

    /// The ledge to fill next, of those between two higher ones: narrow, low and near the wall, because a dead end
    /// shows there first.
    pub fn valley(&self) -> Option<usize> {
        let mut narrowest = (f64::INFINITY, None);
        for (index, three) in self.ledges.windows(3).enumerate() {
            let key = (three[2].x - three[1].x) + three[1].y - WALL_PREFERENCE * three[1].x;
            if three[0].y > three[1].y && three[2].y > three[1].y && key < narrowest.0 {
                narrowest = (key, Some(index + 1));
            }
        }
        narrowest.1
    }

    /// Stands a rectangle on a ledge, with its left side at `x`.
    pub fn stand(&mut self, sector: &Sector, mut index: usize, x: f64, size: Xy) {
        let Ledge { x: left, y } = self.ledges[index];
        if x > left + sector.tolerance {
            index += 1;
            self.ledges.insert(index, Ledge { x, y });
        }
        self.ledges[index].y = y + size[1];
        if x + size[0] < self.ledges[index + 1].x - sector.tolerance {
            self.ledges.insert(index + 1, Ledge { x: x + size[0], y });
        }
    }

    /// Gives up a valley as far as its lower neighbour, or as `limit`. Gives the area lost.
    pub fn raise(&mut self, sector: &Sector, index: usize, limit: f64) -> f64 {
        let (Ledge { x, y }, next) = (self.ledges[index], self.ledges[index + 1]);
        let level = self.ledges[index - 1].y.min(next.y).min(limit);
        self.ledges[index].y = level;
        if level == CLOSED { sector.loss_above(x, next.x, y) } else { (next.x - x) * (level - y) }
    }

    /// Joins level ledges, and gives up all that is too narrow or too low for the `least` width and height. Gives the
    /// area lost.
    pub fn settle(&mut self, sector: &Sector, least: Xy) -> f64 {
        let (mut loss, mut index, tolerance) = (0.0, 0, sector.tolerance);
        while index + 1 < self.ledges.len() {
            let (Ledge { x, y }, next) = (self.ledges[index], self.ledges[index + 1]);
            if y == next.y || (y - next.y).abs() <= tolerance {
                self.ledges[index].y = y.max(next.y);
                self.ledges.remove(index + 1);
                continue;
            } else if y == CLOSED {
                index += 1;
                continue;
            }
            let reach = sector.reach(y + least[1]);
            if reach <= x + tolerance {
                loss += sector.loss_above(x, next.x, y);
                self.ledges[index].y = CLOSED;
                index -= 1;
            } else if reach < next.x - tolerance {
                loss += sector.loss_above(reach, next.x, y);
                self.ledges.insert(index + 1, Ledge { x: reach, y: CLOSED });
            } else if next.x - x < least[0] - tolerance && next.y > y && self.ledges[index - 1].y > y {
                loss += self.raise(sector, index, CLOSED);
                index -= 1;
            } else {
                index += 1;
            }
        }
        loss
    }
}
