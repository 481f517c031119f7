//! A start for polygons: a beam search that sets them corner into corner, and prefers those whose edges lie flush.
//!
//! Descents find pieces that fit roughly. This finds those that fit exactly, as pieces cut from one sheet do.

use rand::RngExt;

use super::tuning::corner_beam::*;
use crate::geometry::{Point, Turn, edges};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Kind, Piece, Problem, Stock, Wall, in_unit_disc};
use crate::solvers::squeeze::stopped::Stopped;

/// A piece of the rim of the free space, which lies on its left.
#[derive(Clone, Copy)]
struct Segment {
    from: Point,
    along: Point,
    length: f64,
    /// Whether the corner at `from` is known to take no piece.
    is_dead: bool,
}

impl Segment {
    fn at(&self, distance: f64) -> Point {
        self.from + self.along * distance
    }

    /// The stretch of this segment, if any, on which the other runs back.
    fn shared_with(&self, other: &Segment) -> Option<(f64, f64)> {
        if self.along.dot(other.along) > -0.999 {
            return None;
        }
        let [first, last] = [other.at(other.length), other.from].map(|end| end - self.from);
        let (start, end) = (self.along.dot(first).max(0.0), self.along.dot(last).min(self.length));
        let is_in_line = self.along.cross(first).abs().max(self.along.cross(last).abs()) < CLOSE;
        (is_in_line && end - start > CLOSE).then_some((start, end))
    }
}

#[derive(Clone, Default)]
struct Partial {
    pieces: Vec<Piece>,
    rim: Vec<Segment>,
    score: f64,
}

impl Partial {
    /// Adds a segment to the rim. Where it runs back on another, both vanish and the score rises.
    fn join(&mut self, new: Segment) {
        if new.length <= CLOSE {
            return;
        }
        let shared = self.rim.iter().enumerate().find_map(|(index, old)| Some((index, old.shared_with(&new)?)));
        let Some((index, (start, end))) = shared else { return self.rim.push(new) };
        let old = self.rim.swap_remove(index);
        let [enters, leaves] = [end, start].map(|distance| new.along.dot(old.at(distance) - new.from));
        let rests = [
            Segment { length: start, ..old },
            Segment { from: old.at(end), length: old.length - end, is_dead: false, ..old },
            Segment { length: enters, ..new },
            Segment { from: new.at(leaves), length: new.length - leaves, ..new },
        ];
        self.score +=
            end - start + MATCH_BONUS * (2.0 - rests.iter().filter(|rest| rest.length > CLOSE).count() as f64);
        rests.into_iter().for_each(|rest| self.join(rest));
    }

    fn join_edge(&mut self, from: Point, to: Point) {
        self.join(Segment { from, along: (to - from).unit(), length: from.distance(to), is_dead: false });
    }

    /// Takes a piece's place out of the free space.
    fn cut(&mut self, problem: &Problem, piece: &Piece) {
        let place = |point: Point| piece.centre + piece.turn.apply(point);
        edges(&problem.form_of(piece).outline).for_each(|(from, to)| self.join_edge(place(to), place(from)));
    }

    /// The live corner of the free space that lies farthest in a direction: the segment that leaves it, and the
    /// direction of the one that arrives.
    fn corner(&self, direction: Point) -> Option<(usize, Point)> {
        let corner = |(index, leaving): (usize, &Segment)| {
            let arrives = |other: &&Segment| {
                other.along.cross(leaving.along) > CLOSE
                    && (other.at(other.length) - leaving.from).length_squared() < 4.0 * CLOSE * CLOSE
            };
            Some((index, self.rim.iter().find(arrives)?.along))
        };
        let corners = self.rim.iter().enumerate().filter(|(_, segment)| !segment.is_dead).filter_map(corner);
        corners.max_by(|a, b| direction.dot(self.rim[a.0].from).total_cmp(&direction.dot(self.rim[b.0].from)))
    }
}

pub fn suits(problem: &Problem) -> bool {
    let Wall::Ring(ring) = &problem.wall else { return false };
    let copies = |form: usize| problem.supplies.get(form).map_or(1, |supply| supply.copies);
    let corners: usize = problem.forms.iter().enumerate().map(|(index, form)| copies(index) * form.outline.len()).sum();
    let has_discs = problem.forms.iter().any(|form| form.kind == Kind::Disc);
    let may_touch = problem.gap == 0.0;
    corners + ring.corners.len() <= MOST_CORNERS
        && may_touch
        && !has_discs
        && !(problem.is_uniform() && problem.is_boxy())
}

/// The layout of most worth that a beam of random width meets. Its pieces may overlap by a hair.
pub fn build(engine: &mut Engine, stock: &Stock) -> Result<Vec<Piece>, Stopped> {
    let (problem, mut empty) = (engine.problem, Partial::default());
    if let Wall::Ring(ring) = &problem.wall {
        edges(&ring.corners).for_each(|(from, to)| empty.join_edge(from, to));
    }
    problem.obstacles.iter().for_each(|obstacle| empty.cut(problem, obstacle));
    let (width, direction) = (1 << engine.rng().random_range(0..WIDTHS), in_unit_disc(engine.rng()));
    let (mut beam, mut best) = (vec![empty], Vec::new());
    while !beam.is_empty() {
        let mut children = Vec::new();
        for parent in beam {
            if stock.worth(&parent.pieces) > stock.worth(&best) {
                best.clone_from(&parent.pieces);
            }
            extend(engine, stock, parent, direction, &mut children)?;
        }
        children.sort_by(|a, b| b.score.total_cmp(&a.score));
        children.dedup_by(|a, b| {
            (a.score - b.score).abs() < 1e-9
                && a.pieces[a.pieces.len() - 1].centre.distance(b.pieces[b.pieces.len() - 1].centre) < CLOSE
        });
        // Skipping some makes each search a different one.
        let last = children.len().saturating_sub(1);
        let kept =
            children.into_iter().enumerate().filter(|(rank, _)| *rank == last || engine.context.random() < KEEP_CHANCE);
        beam = kept.take(width).map(|(_, child)| child).collect();
    }
    Ok(best)
}

/// Adds each way to put a spare piece in the first corner that takes one.
fn extend(
    engine: &mut Engine,
    stock: &Stock,
    mut parent: Partial,
    direction: Point,
    children: &mut Vec<Partial>,
) -> Result<(), Stopped> {
    let (problem, before, mut spares) = (engine.problem, children.len(), stock.spares(&parent.pieces));
    spares.dedup_by_key(|form| problem.supplies[*form].class);
    engine.load(&parent.pieces);
    while let Some((leaving, arriving)) = parent.corner(direction).filter(|_| children.len() == before) {
        let Segment { from, along, .. } = parent.rim[leaving];
        for piece in spares
            .iter()
            .flat_map(|&form| problem.images(form))
            .flat_map(|image| poses(problem, image, from, [arriving, along]))
        {
            if engine.probe(&piece, CLOSE * CLOSE)? <= CLOSE * CLOSE {
                let mut child = parent.clone();
                child.cut(problem, &piece);
                child.pieces.push(piece);
                engine.work += child.rim.len() as u64;
                children.push(child);
            }
        }
        parent.rim[leaving].is_dead = true;
    }
    Ok(())
}

/// The poses with a corner of the form in the wedge at `tip`; with free rotation, those flush with one of its sides.
fn poses(problem: &Problem, image: Piece, tip: Point, [arriving, leaving]: [Point; 2]) -> impl Iterator<Item = Piece> {
    let Piece { form, is_mirrored, .. } = image;
    let (outline, turns) = (&problem.form_of(&image).outline, &problem.supplies[form].turns);
    (0..outline.len()).flat_map(move |index| {
        let [before, corner, after] = [0, 1, 2].map(|step| outline[(index + step) % outline.len()]);
        let own = [(corner - before).unit(), (after - corner).unit()];
        let onto = |own: Point, side: Point| Turn { cos: own.dot(side), sin: own.cross(side) };
        let flush = [onto(own[0], arriving), onto(own[1], leaving)];
        // A corner that fills the wedge is flush with both sides at once.
        let fills_the_wedge = (flush[0].cos - flush[1].cos).abs() + (flush[0].sin - flush[1].sin).abs() < CLOSE;
        let (listed, flush) = match turns.is_free {
            true => (&[][..], flush.into_iter().skip(usize::from(fills_the_wedge))),
            false => (&turns.listed[..], flush.into_iter().skip(flush.len())),
        };
        let is_within = move |turn: &Turn| {
            let rays = [-turn.apply(own[0]), turn.apply(own[1])];
            own[0].cross(own[1]) > 0.0 && rays.iter().all(|&ray| arriving.cross(ray).min(leaving.cross(ray)) > -CLOSE)
        };
        let place = move |turn: Turn| Piece { form, centre: tip - turn.apply(corner), turn, is_mirrored };
        listed.iter().copied().chain(flush).filter(is_within).map(place)
    })
}
