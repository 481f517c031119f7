//! The stances that pieces may take, and the no-fit polygon of each pair, made when it is first needed.

use std::collections::BTreeMap;
use std::ops::Range;

use super::no_fit::{NoFit, Penetration};
use super::silhouette::Silhouette;
use super::tuning::geometry::*;
use crate::geometry::{Bounds, Point, Turn};
use crate::solvers::squeeze::problem::{Form, Kind, Piece, Problem, QUARTERS, by_degrees, compose};

/// Turns whose cosines and sines agree to one part in so many share their no-fit polygons.
const TURN_RESOLUTION: f64 = 1e12;

/// A form or its mirror image at one turn.
pub struct Stance {
    /// At the origin.
    pub piece: Piece,
    silhouette: usize,
    pub bounds: Bounds,
}

/// Which no-fit polygon serves two stances, and the turn from their offset to its frame.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// Counts from 1.
    polygon: u32,
    frame: u32,
}

pub struct Atlas<'a> {
    problem: &'a Problem,
    pub stances: Vec<Stance>,
    /// For each form. Forms of one class share theirs.
    pub stances_of: Vec<Range<usize>>,
    /// The share by which the silhouettes are larger than the items.
    pub excess: f64,
    /// The deepest overlap that counts as none.
    pub touching: f64,
    /// In pairs of edges, since it was last taken.
    pub building_work: usize,
    silhouettes: Vec<Silhouette>,
    /// For each stance, the turn that undoes its own, and that with a further half turn.
    frames: Vec<Turn>,
    entries: Vec<Entry>,
    polygons: Vec<NoFit>,
    known: BTreeMap<(usize, usize, [i64; 2]), u32>,
    bytes: usize,
}

impl<'a> Atlas<'a> {
    /// `None` if the pairs of stances are too many.
    pub fn new(problem: &'a Problem) -> Option<Atlas<'a>> {
        let classes = problem.supplies.last().map_or(0, |supply| supply.class + 1) + problem.obstacles.len();
        let images = classes * (1 + usize::from(problem.can_mirror()));
        let is_affordable = |turns: &usize| images * images * turns <= 2 * MOST_POLYGONS_FOR_FINE_TURNS;
        let free_turns = FREE_TURNS.into_iter().find(is_affordable).unwrap_or(QUARTERS.len());
        let listed = |form: usize| problem.supplies.get(form).map_or(1, |supply| supply.turns.listed.len());
        let turns =
            (0..problem.forms.len()).map(listed).fold(if problem.turns_freely { free_turns } else { 1 }, usize::max);
        if images * turns > MOST_STANCES || images * images * turns > 2 * MOST_POLYGONS {
            return None;
        }
        let (stances, stances_of, silhouettes, frames, entries, polygons, known) = Default::default();
        let (excess, touching, building_work, bytes) = (0.0, TOUCHING_SHARE * problem.tolerance, 0, 0);
        let mut atlas = Atlas {
            problem,
            stances,
            stances_of,
            excess,
            touching,
            building_work,
            silhouettes,
            frames,
            entries,
            polygons,
            known,
            bytes,
        };
        let is_cheap = images * images * turns <= 2 * MOST_POLYGONS_FOR_FINE_OUTLINES;
        let area_share = if is_cheap { FINE_EXCESS } else { COARSE_EXCESS };
        (0..problem.forms.len()).for_each(|form| atlas.add_form(form, free_turns, area_share));
        atlas.entries = vec![Entry::default(); atlas.stances.len() * atlas.stances.len()];
        let sum = |area: &dyn Fn(usize) -> f64| -> f64 {
            problem.supplies.iter().enumerate().map(|(form, supply)| supply.copies as f64 * area(form)).sum()
        };
        let excess = sum(&|form| atlas.silhouettes[atlas.stances[atlas.stances_of[form].start].silhouette].excess);
        atlas.excess = excess / sum(&|form| problem.forms[form].area);
        Some(atlas)
    }

    fn add_form(&mut self, form: usize, free_turns: usize, area_share: f64) {
        let (problem, first) = (self.problem, self.stances.len());
        let supply = problem.supplies.get(form);
        if form > 0 && supply.is_some_and(|supply| supply.class == problem.supplies[form - 1].class) {
            return self.stances_of.push(self.stances_of[form - 1].clone());
        }
        for image in problem.images(form) {
            let shape = problem.form_of(&image);
            let silhouette = Silhouette::new(shape, area_share, INSET_SHARE * problem.tolerance);
            let turns = match supply.map(|supply| &supply.turns).filter(|_| shape.kind != Kind::Disc) {
                None => vec![QUARTERS[0]],
                Some(turns) if turns.is_free => some_of_all_turns(problem, shape, free_turns),
                Some(turns) => turns.listed.clone(),
            };
            for turn in turns {
                let bounds = Bounds::of(silhouette.turned(turn).corners);
                self.stances.push(Stance {
                    piece: Piece { turn, ..image },
                    silhouette: self.silhouettes.len(),
                    bounds,
                });
                self.frames.extend([turn.inverse(), Turn { cos: -turn.cos, ..turn }]);
            }
            self.silhouettes.push(silhouette);
        }
        self.stances_of.push(first..self.stances.len());
    }

    /// The stance in which a piece lies, if any. A disc has only one.
    pub fn stance_of(&self, piece: &Piece) -> Option<usize> {
        let is_disc = self.problem.forms[piece.form].kind == Kind::Disc;
        self.stances_of[piece.form].clone().find(|&stance| {
            let own = self.stances[stance].piece;
            is_disc
                || (own.is_mirrored == piece.is_mirrored
                    && matches!(compose(own.turn, piece.turn.inverse()), Turn { cos: 0.999_999_999_999.., .. }))
        })
    }

    /// The stance that is most like a piece's pose.
    pub fn stance_near(&self, piece: &Piece) -> Option<usize> {
        let likeness = |stance: &usize| compose(self.stances[*stance].piece.turn, piece.turn.inverse()).cos;
        let stances = self.stances_of[piece.form].clone();
        let alike = stances.filter(|&stance| self.stances[stance].piece.is_mirrored == piece.is_mirrored);
        alike.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
    }

    /// How far a stance reaches in a direction.
    pub fn extent(&self, stance: usize, direction: Point) -> f64 {
        let direction = self.frames[2 * stance].apply(direction);
        let corners = &self.silhouettes[self.stances[stance].silhouette].corners;
        corners.iter().map(|corner| corner.dot(direction)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The no-fit polygon of two stances, and the turn that takes the offset from the first to the second into its frame.
    #[inline(always)]
    pub fn no_fit(&mut self, first: usize, second: usize) -> (&mut NoFit, Turn) {
        let mut entry = self.entries[second * self.stances.len() + first];
        if entry.polygon == 0 {
            entry = self.enter(first, second);
        }
        (&mut self.polygons[entry.polygon as usize - 1], self.frames[entry.frame as usize])
    }

    /// Of the second stance, at an offset from the first.
    #[inline(always)]
    pub fn penetration(&mut self, first: usize, second: usize, offset: Point) -> Penetration {
        let (polygon, frame) = self.no_fit(first, second);
        let Penetration { depth, escape } = polygon.penetration(frame.apply(offset));
        Penetration { depth, escape: frame.inverse().apply(escape) }
    }

    #[cold]
    fn enter(&mut self, first: usize, second: usize) -> Entry {
        if self.bytes > MOST_BYTES {
            self.entries.fill(Entry::default());
            (self.polygons, self.known, self.bytes) = Default::default();
        }
        // Exchanging the two reflects the polygon, so only one order is kept.
        let is_exchanged = self.stances[first].silhouette > self.stances[second].silhouette;
        let (host, guest) = if is_exchanged { (second, first) } else { (first, second) };
        let reflection = compose(self.stances[guest].piece.turn, self.frames[2 * host + 1]);
        let [own, other] = [host, guest].map(|stance| self.stances[stance].silhouette);
        let key = (own, other, [reflection.cos, reflection.sin].map(|part| (part * TURN_RESOLUTION).round() as i64));
        let polygon = *self.known.entry(key).or_insert_with(|| {
            let problem = self.problem;
            let is_obstacle = self.stances[guest].piece.form >= problem.supplies.len();
            let (clearance, hair) =
                (if is_obstacle { problem.margin } else { problem.gap }, HAIR_SHARE * problem.tolerance);
            let (polygon, work) =
                NoFit::new(&self.silhouettes[own], &self.silhouettes[other].turned(reflection), clearance, hair);
            (self.bytes, self.building_work) = (self.bytes + polygon.bytes(), self.building_work + work);
            self.polygons.push(polygon);
            self.polygons.len() as u32
        });
        let entry = Entry { polygon, frame: (2 * host + usize::from(is_exchanged)) as u32 };
        self.entries[second * self.stances.len() + first] = entry;
        entry
    }
}

/// So many even turns from that of about the least bounding box, where the form as it is given has the benefit of the
/// doubt. In a narrow wall, which none of those may fit, it also lies as flat as it can.
fn some_of_all_turns(problem: &Problem, form: &Form, count: usize) -> Vec<Turn> {
    let (size, resting) = (|turn: Turn| form.bounds_at(turn).size(), form.resting_turns());
    let least =
        |measure: &dyn Fn(Turn) -> f64| resting.iter().copied().min_by(|&a, &b| measure(a).total_cmp(&measure(b)));
    let area = |turn: Turn| size(turn).x * size(turn).y;
    let first = least(&area).filter(|&turn| area(turn) < TIGHTER_BOX * area(QUARTERS[0])).unwrap_or(QUARTERS[0]);
    let mut turns: Vec<Turn> =
        (0..count).map(|step| compose(first, by_degrees(360.0 * step as f64 / count as f64))).collect();
    let room = problem.wall.bounds().size();
    if let Some(flat) = least(&|turn| size(turn).y).filter(|_| room.x.min(room.y) < 2.0 * form.radius) {
        turns.extend(QUARTERS.map(|quarter| compose(flat, quarter)));
    }
    turns
}
