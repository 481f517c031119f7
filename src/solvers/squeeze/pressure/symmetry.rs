//! The symmetries of the wall, and layouts that share them. Many of the best packings do, and a search among symmetric
//! layouts has half as many pieces to place, or fewer.

use std::f64::consts::TAU;

use rand::RngExt;

use super::tuning::breeding::{HIGHEST_ORDER, ON_AXIS};
use crate::geometry::{Point, Turn, edges};
use crate::search::Generator;
use crate::solvers::squeeze::problem::{Piece, QUARTERS, any_turn, compose};

/// Corners that are nearer than this coincide.
const ROUNDING: f64 = 1e-6;

/// One symmetry of the wall.
#[derive(Clone, Copy, Debug)]
pub enum Symmetry {
    /// By one part in so many of a full turn.
    Rotation(usize),
    /// In the line through the origin along this direction. The turn takes a piece to its own mirror image.
    Reflection(Point, Turn),
}

pub struct Symmetries {
    pub all: Vec<Symmetry>,
    /// The turns that map the wall onto itself; none for a circle, which takes any.
    turns: Vec<Turn>,
}

impl Symmetries {
    /// From the pieces' outline and the wall's, each about its centroid. That of a circle is empty.
    pub fn new(own: &[Point], ring: &[Point]) -> Symmetries {
        let turns = turns_onto(ring, ring);
        let orders = (2..=HIGHEST_ORDER).filter(|order| turns.len().is_multiple_of(*order));
        let mut all: Vec<Symmetry> = orders.map(Symmetry::Rotation).collect();
        let flips = if own.is_empty() { vec![QUARTERS[0]] } else { turns_onto(own, &mirrored(own)) };
        if let Some(&flip) = flips.first() {
            let doubled_axes = if ring.is_empty() { vec![QUARTERS[0]] } else { turns_onto(&mirrored(ring), ring) };
            // Of a regular wall's axes, every other one is alike.
            let axes = doubled_axes.iter().take(2).map(|turn| Turn::new(libm::atan2(turn.sin, turn.cos) / 2.0));
            all.extend(axes.map(|axis| Symmetry::Reflection(Point::new(axis.cos, axis.sin), flip)));
        }
        Symmetries { all, turns }
    }

    /// Turns the pieces as one, and perhaps mirrors them, in a way that leaves the wall as it is.
    pub fn shuffle(&self, pieces: &mut [Piece], rng: &mut Generator) {
        let turn =
            if self.turns.is_empty() { any_turn(rng) } else { self.turns[rng.random_range(0..self.turns.len())] };
        let reflection = self.all.last().filter(|last| matches!(last, Symmetry::Reflection(..)) && rng.random());
        for piece in pieces {
            *piece = rotated(reflection.map_or(*piece, |reflection| reflection.image(*piece)), turn);
        }
    }
}

impl Symmetry {
    /// How many images a piece has, itself included.
    pub fn order(self) -> usize {
        if let Symmetry::Rotation(order) = self { order } else { 2 }
    }

    fn image(self, piece: Piece) -> Piece {
        match self {
            Symmetry::Rotation(order) => rotated(piece, Turn::new(TAU / order as f64)),
            Symmetry::Reflection(axis, flip) => {
                let half = Turn { cos: axis.x, sin: axis.y };
                let doubled = compose(half, half);
                let centre = doubled.apply(Point::new(piece.centre.x, -piece.centre.y));
                Piece { centre, turn: compose(compose(flip, piece.turn.inverse()), doubled), ..piece }
            }
        }
    }

    /// Keeps the equal pieces in one sector, the one around `towards`, and puts their images in place of the others.
    /// Those that are left over stay at the centre, or go onto the axis.
    pub fn impose(self, pieces: &mut [Piece], towards: Point) {
        let count = pieces.len();
        let (kept, images) = match self {
            Symmetry::Rotation(order) => {
                pieces.sort_by(|a, b| a.centre.length_squared().total_cmp(&b.centre.length_squared()));
                let around = &mut pieces[count % order..];
                let nearness = |piece: &Piece| piece.centre.dot(towards) / (piece.centre.length() + ROUNDING);
                around.sort_by(|a, b| nearness(b).total_cmp(&nearness(a)));
                around.split_at_mut(count / order)
            }
            Symmetry::Reflection(axis, _) => {
                let aside = axis.right() * 1.0_f64.copysign(axis.right().dot(towards));
                pieces.sort_by(|a, b| b.centre.dot(aside).total_cmp(&a.centre.dot(aside)));
                let clear = pieces.iter().filter(|piece| piece.centre.dot(aside) > ON_AXIS).count().min(count / 2);
                let (kept, rest) = pieces.split_at_mut(clear);
                let (on_axis, images) = rest.split_at_mut(count - 2 * clear);
                on_axis.iter_mut().for_each(|piece| piece.centre = axis * axis.dot(piece.centre));
                (kept, images)
            }
        };
        for number in 0..images.len() {
            images[number] = self.image(if number < kept.len() { kept[number] } else { images[number - kept.len()] });
        }
    }
}

fn rotated(piece: Piece, turn: Turn) -> Piece {
    Piece { centre: turn.apply(piece.centre), turn: compose(piece.turn, turn), ..piece }
}

/// In the x axis, and still anticlockwise.
fn mirrored(ring: &[Point]) -> Vec<Point> {
    ring.iter().rev().map(|corner| Point::new(corner.x, -corner.y)).collect()
}

/// The turns about the origin that lay one ring on another of as many corners.
fn turns_onto(from: &[Point], onto: &[Point]) -> Vec<Turn> {
    let turn = |(shift, (start, end)): (usize, (Point, Point))| {
        let (own, wanted) = ((from[1] - from[0]).unit(), (end - start).unit());
        let turn = Turn { cos: own.dot(wanted), sin: own.cross(wanted) };
        let mut pairs = from.iter().zip(onto.iter().cycle().skip(shift));
        pairs.all(|(&corner, &image)| turn.apply(corner).distance(image) < ROUNDING).then_some(turn)
    };
    edges(onto).enumerate().filter_map(turn).collect()
}
