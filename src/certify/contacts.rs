//! The places where a small move could make an overlap, each as a corner that must stay on one side of a line.

use super::scene::Sketch;
use crate::geometry::{Bounds, BoxTree, Point};

/// Two sides that differ by less than this many radians may lie flush.
const FLUSH: f64 = 1e-5;

/// A corner and the side that starts there, or a circle's centre.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub body: usize,
    pub ring: usize,
    pub corner: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    Side(Site),
    Point(Site),
    RoundWall,
}

pub(super) struct Contact {
    pub site: Site,
    pub obstacle: Obstacle,
    /// Where the site lies.
    pub point: Point,
    /// The way in which it moves to get clear.
    pub normal: Point,
    /// How much farther apart the two are than they must be.
    pub slack: f64,
}

impl Contact {
    /// Each of the first `items` bodies that takes part, with the sign of its way out along the normal.
    pub fn movers(&self, items: usize) -> impl Iterator<Item = (usize, f64)> + use<> {
        let other = match self.obstacle {
            Obstacle::Side(site) | Obstacle::Point(site) => Some((site.body, -1.0)),
            Obstacle::RoundWall => None,
        };
        [(self.site.body, 1.0)].into_iter().chain(other).filter(move |&(body, _)| body < items)
    }
}

pub(super) struct Arrangement {
    /// The placed items, and then what does not move.
    pub bodies: Vec<Sketch>,
    pub items: usize,
    pub gap: f64,
    pub margin: f64,
    /// Its centre and its radius.
    pub round_wall: Option<(Point, f64)>,
}

impl Arrangement {
    /// Those with less slack than `reach`.
    pub fn contacts(&self, reach: f64) -> Vec<Contact> {
        let mut sites = Vec::new();
        for (body, sketch) in self.bodies.iter().enumerate() {
            for (ring, corners) in sketch.rings.iter().enumerate() {
                sites.extend((0..corners.len()).map(|corner| Site { body, ring, corner }));
            }
        }
        let side_box =
            |&site: &Site| Bounds::of([site, self.next(site)].map(|end| self.at(end))).grown(self.radius(site));
        let (tree, mut found) = (BoxTree::new(sites.iter().map(side_box)), Vec::new());
        for &site in &sites {
            let around = Bounds::of([self.at(site)]).grown(self.radius(site) + self.gap.max(self.margin) + reach);
            tree.for_each(&around, |other| self.meet(site, sites[other], reach, &mut found));
            if let Some((centre, radius)) = self.round_wall.filter(|_| site.body < self.items && site.ring == 0) {
                found.push(self.away_from(centre, site, Obstacle::RoundWall, self.margin + self.radius(site) - radius));
            }
        }
        // A feasible layout has no deep overlap. What looks like one is a circle's rim, seen from one of its holes.
        found.retain(|contact| contact.slack.abs() <= reach);
        found
    }

    fn meet(&self, site: Site, side: Site, reach: f64, found: &mut Vec<Contact>) {
        if site.body == side.body || site.body.min(side.body) >= self.items {
            return;
        }
        let (point, start, end) = (self.at(site), self.at(side), self.at(self.next(side)));
        let clearance = self.clearance(site, side);
        let share = (point - start).dot(end - start) / (end - start).length_squared();
        let is_beside = (0.0..1.0).contains(&share);
        if self.radius(side) > 0.0 {
            if self.radius(site) > 0.0 && site.body < side.body {
                found.push(self.away_from(start, site, Obstacle::Point(side), clearance));
            }
        } else if clearance > reach || self.radius(site) > 0.0 {
            found.extend(is_beside.then(|| self.against_side(site, side)));
            found.extend((share < 0.0).then(|| self.away_from(start, site, Obstacle::Point(side), clearance)));
        } else if point.distance(start) <= clearance + reach {
            found.extend(self.corner_to_corner(site, side));
        } else if is_beside && point.distance(end) > clearance + reach {
            // The far side of a thin part is near too, but does not face the corner.
            let faces = (self.outward(site) + self.outward(self.previous(site))).dot(self.outward(side)) < 0.0;
            found.extend(faces.then(|| self.against_side(site, side)));
        }
    }

    /// A corner in a notch must clear both its sides. Two tips need only one line between them, of four.
    fn corner_to_corner(&self, ours: Site, theirs: Site) -> Vec<Contact> {
        let is_tip = |site: Site| self.outward(self.previous(site)).cross(self.outward(site)) >= 0.0;
        let both_sides =
            |site: Site, other: Site| [other, self.previous(other)].map(|side| self.against_side(site, side));
        // How steeply the tip's own sides run into the line.
        let dip = |contact: &Contact| {
            let neighbours = [self.previous(contact.site), self.next(contact.site)].map(|site| self.at(site));
            neighbours.iter().map(|&end| (contact.point - end).unit().dot(contact.normal)).fold(FLUSH, f64::max)
        };
        match (is_tip(ours), is_tip(theirs)) {
            (true, false) => both_sides(ours, theirs).into(),
            (true, true) if ours.body < theirs.body => {
                let lines = both_sides(ours, theirs).into_iter().chain(both_sides(theirs, ours));
                lines.min_by(|a, b| dip(a).total_cmp(&dip(b)).then(b.slack.total_cmp(&a.slack))).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    fn against_side(&self, site: Site, side: Site) -> Contact {
        let (point, normal) = (self.at(site), self.outward(side));
        let slack = normal.dot(point - self.at(side)) - self.clearance(site, side);
        Contact { site, obstacle: Obstacle::Side(side), point, normal, slack }
    }

    /// A round wall counts its distances as negative, since it pushes towards its centre.
    fn away_from(&self, centre: Point, site: Site, obstacle: Obstacle, clearance: f64) -> Contact {
        let (point, sign) = (self.at(site), if matches!(obstacle, Obstacle::RoundWall) { -1.0 } else { 1.0 });
        let normal = if point == centre { Point::new(1.0, 0.0) } else { (point - centre).unit() * sign };
        Contact { site, obstacle, point, normal, slack: sign * point.distance(centre) - clearance }
    }

    fn clearance(&self, ours: Site, theirs: Site) -> f64 {
        let between = if ours.body.max(theirs.body) < self.items { self.gap } else { self.margin };
        between + self.radius(ours) + self.radius(theirs)
    }

    fn at(&self, site: Site) -> Point {
        self.bodies[site.body].rings[site.ring][site.corner]
    }

    fn radius(&self, site: Site) -> f64 {
        if site.ring == 0 { self.bodies[site.body].radius } else { 0.0 }
    }

    fn outward(&self, side: Site) -> Point {
        (self.at(self.next(side)) - self.at(side)).right().unit()
    }

    fn next(&self, site: Site) -> Site {
        Site { corner: (site.corner + 1) % self.bodies[site.body].rings[site.ring].len(), ..site }
    }

    fn previous(&self, site: Site) -> Site {
        let corners = self.bodies[site.body].rings[site.ring].len();
        Site { corner: (site.corner + corners - 1) % corners, ..site }
    }
}
