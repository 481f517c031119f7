//! A problem as this strategy sees it, if it is of its kind.

use super::packing::Packing;
use super::shape::Shape;
use super::symmetry::Symmetries;
use super::tuning::scope::*;
use crate::geometry::{Point, Polygon, edges};
use crate::solvers::squeeze::problem::{Outline, Piece, Problem, Sizing};

pub struct Setting {
    /// With no shape, the pieces are discs.
    pub shape: Option<Shape>,
    /// With the wall's centroid at the origin.
    pub sizing: Sizing,
    /// That wall's outward normals, and their distances at a size of 1. A circle has none.
    pub sides: Vec<(Point, f64)>,
    pub symmetries: Symmetries,
    /// The form of each piece.
    pub forms: Vec<usize>,
    /// The centroid of the problem's own wall, at a size of 1.
    middle: Point,
}

impl Setting {
    pub fn new(problem: &Problem) -> Option<Setting> {
        let (sizing, mut forms) = (problem.sizing.as_ref()?, problem.copies());
        let small = forms.iter().filter(|&&form| problem.forms[form].radius < SMALL_RADIUS).count();
        let is_plain = problem.obstacles.is_empty() && !problem.is_balanced && !problem.can_mirror();
        (problem.gap <= MOST_GAP && problem.margin <= MOST_MARGIN).then_some(())?;
        (is_plain && (2..=MOST_PIECES).contains(&forms.len()) && small <= MOST_SMALL_DISCS).then_some(())?;
        let is_one_shape = problem.is_uniform() && problem.turns_freely && problem.gap == 0.0;
        let shape = if problem.is_round() { None } else { Some(is_one_shape.then(|| Shape::new(&problem.forms[0]))??) };
        let (ring, middle) = match &sizing.outline {
            Outline::Circle => (Vec::new(), Point::ORIGIN),
            Outline::Scaled(ring) if ring.len() <= MOST_CORNERS => {
                let middle = Polygon::new(ring.clone()).ok()?.centroid();
                (ring.iter().map(|&corner| corner - middle).collect(), middle)
            }
            _ => return None,
        };
        ring.iter().all(|corner| corner.length() <= MOST_RADIUS).then_some(())?;
        let normals = edges(&ring).map(|(from, to)| ((to - from).right().unit(), from));
        let sides = normals.map(|(normal, from)| (normal, normal.dot(from))).collect();
        if problem.is_uniform() {
            forms.fill(0);
        }
        let symmetries = Symmetries::new(&problem.forms[0].outline, &ring);
        let outline = if ring.is_empty() { Outline::Circle } else { Outline::Scaled(ring) };
        Some(Setting { shape, sizing: Sizing { outline, ..*sizing }, sides, symmetries, forms, middle })
    }

    /// The points of a piece that can meet the wall: for a disc, its centre.
    pub fn hull(&self) -> &[Point] {
        self.shape.as_ref().map_or(&[Point::ORIGIN], |shape| &shape.hull)
    }

    /// This size, or one whose wall has room for the largest piece and its gap within the margin, if that is more.
    pub fn holding(&self, problem: &Problem, size: f64) -> f64 {
        let nearest = self.sides.iter().map(|&(_, distance)| distance).fold(1.0, f64::min);
        let widest = problem.forms[problem.supplies.len() - 1].radius;
        size.max((widest + problem.gap + problem.margin) / nearest)
    }

    /// From a layout in the problem's own wall.
    pub fn packing(&self, pieces: &[Piece], size: f64) -> Packing {
        Packing::new(with_forms(pieces, &self.forms, -self.middle * size), size)
    }

    /// The reverse.
    pub fn pieces(&self, problem: &Problem, packing: &Packing) -> Vec<Piece> {
        with_forms(&packing.pieces, &problem.copies(), self.middle * packing.size)
    }
}

/// The pieces, moved by `shift`, with these rising forms in place of their own, rank for rank.
pub fn with_forms(pieces: &[Piece], forms: &[usize], shift: Point) -> Vec<Piece> {
    let mut pieces = pieces.to_vec();
    pieces.sort_by_key(|piece| piece.form);
    pieces.into_iter().zip(forms).map(|(piece, &form)| Piece { centre: piece.centre + shift, form, ..piece }).collect()
}
