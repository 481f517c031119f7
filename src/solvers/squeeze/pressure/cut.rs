//! The part of a lattice that fits a wall best.

use rand::RngExt;

use super::lattice::Lattice;
use super::setting::Setting;
use super::shape::Shape;
use super::tuning::lattices::{CENTRING_GAIN, CENTRING_STEPS};
use crate::geometry::{Point, Turn};
use crate::search::Generator;
use crate::solvers::squeeze::problem::{Outline, Piece, QUARTERS, any_turn, compose};

/// A piece of the lattice, and the way by which it lies beyond the wall.
pub struct Site {
    pub piece: Piece,
    pub beyond: Point,
}

/// A site for each piece: those that cross a wall of this size least. A row of the lattice runs along a side of the wall, and the
/// wall pushes the lattice from a random place to a better one.
pub fn cut(lattice: &Lattice, shape: &Shape, setting: &Setting, size: f64, rng: &mut Generator) -> Vec<Site> {
    let &Lattice { along, across, partner } = lattice;
    let (Setting { sizing, sides, .. }, count) = (setting, setting.forms.len());
    let ring = if let Outline::Scaled(ring) = &sizing.outline { &ring[..] } else { &[] };
    let row = [along, across, along + across, along - across][rng.random_range(0..4)].unit();
    let side = sides.get(rng.random_range(0..sides.len().max(1))).map(|(normal, _)| normal.right());
    let turn = side.map_or(any_turn(rng), |side| Turn { cos: row.dot(side), sin: row.cross(side) });
    let extent = |turn: Turn, direction: Point| {
        let direction = turn.inverse().apply(direction);
        shape.hull.iter().map(|corner| corner.dot(direction)).fold(f64::NEG_INFINITY, f64::max) + sizing.margin
    };
    let turns = [turn, compose(turn, QUARTERS[2])];
    let limits = turns.map(|turn| {
        sides.iter().map(|&(normal, distance)| (normal, size * distance - extent(turn, normal))).collect::<Vec<_>>()
    });
    let beyond = |piece: &Piece| match &limits[usize::from(piece.turn != turn)][..] {
        [] if piece.centre == Point::ORIGIN => Point::ORIGIN,
        [] => piece.centre.unit() * (piece.centre.length() + extent(piece.turn, piece.centre.unit()) - size).max(0.0),
        sides => sides
            .iter()
            .fold(Point::ORIGIN, |sum, &(normal, limit)| sum + normal * (normal.dot(piece.centre) - limit).max(0.0)),
    };
    let reach = size * ring.iter().map(|corner| corner.length()).fold(1.0, f64::max) + shape.radius;
    let [rows, columns] = [across, along].map(|step| (reach * step.length() / lattice.area()) as i64 + 2);
    let (origin, mut sites) = (along * rng.random::<f64>() + across * rng.random::<f64>(), Vec::new());
    for (offset, own) in [origin, origin + partner].into_iter().zip(turns) {
        for (row, column) in (-rows..rows).flat_map(|row| (-columns..columns).map(move |column| (row, column))) {
            let piece = Piece {
                turn: own,
                ..Piece::upright(0, turn.apply(offset + along * row as f64 + across * column as f64))
            };
            let site = (piece.centre.length_squared() < reach * reach).then(|| Site { piece, beyond: beyond(&piece) });
            sites.extend(site.filter(|site| site.beyond.length_squared() < 4.0 * shape.radius * shape.radius));
        }
    }
    for step in (0..=CENTRING_STEPS).rev() {
        if sites.len() > count {
            sites.select_nth_unstable_by(count, |a, b| a.beyond.length_squared().total_cmp(&b.beyond.length_squared()));
        }
        let crossing = sites.iter().take(count).map(|site| site.beyond).filter(|&beyond| beyond != Point::ORIGIN);
        let (push, crossing) =
            crossing.fold((Point::ORIGIN, 1.0), |(sum, number), beyond| (sum + beyond, number + 1.0));
        for site in sites.iter_mut().filter(|_| step > 0) {
            site.piece.centre -= push * (CENTRING_GAIN / crossing);
            site.beyond = beyond(&site.piece);
        }
    }
    sites.truncate(count);
    sites
}
