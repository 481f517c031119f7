//! The verifier's tests for one more item, for a solver outside Rust that builds a layout piece by piece.

use super::figure::Figure;
use super::placed::Placed;
use super::{TOLERANCE, body, rules, wall};
use crate::geometry::Bounds;
use crate::model::{Container, Count, Instance, Layout, Placement};

/// A layout in the making. Each placement given to it must name a known item, with finite numbers.
pub struct Arrangement<'a> {
    instance: &'a Instance,
    figures: Vec<Figure<'a>>,
    forbidden: Vec<Figure<'a>>,
    tolerance: f64,
    placements: Layout,
    bounds: Vec<Bounds>,
}

impl<'a> Arrangement<'a> {
    /// An empty one.
    pub fn new(instance: &'a Instance) -> Arrangement<'a> {
        let figures: Vec<Figure> = instance.items().iter().map(Figure::of_item).collect();
        let forbidden = instance.container().into_iter().flat_map(Container::forbidden).map(Figure::of_polygon);
        // No whole layout is smaller than its largest item, so this is never laxer than the verifier.
        let largest =
            || figures.iter().map(|figure| body::diameter([figure.hull.clone()].into_iter())).fold(0.0, f64::max);
        let tolerance = TOLERANCE * instance.fixed_container().map_or_else(largest, Container::diameter);
        let (placements, bounds) = Default::default();
        Arrangement { instance, figures, forbidden: forbidden.collect(), tolerance, placements, bounds }
    }

    /// Those that it holds, in the order in which they came.
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// Adds it, whether or not it fits.
    pub fn add(&mut self, placement: Placement) {
        self.bounds.push(self.place(&placement).bounds);
        self.placements.push(placement);
    }

    /// Takes one out. Those after it move up.
    pub fn remove(&mut self, index: usize) -> Placement {
        self.bounds.remove(index);
        self.placements.remove(index)
    }

    /// Takes all out.
    pub fn clear(&mut self) {
        self.bounds.clear();
        self.placements.clear();
    }

    /// The indices of the placements that this one would overlap, or be nearer to than the gap.
    pub fn overlaps(&self, placement: &Placement) -> Vec<usize> {
        self.conflicts(&self.place(placement)).collect()
    }

    /// Whether a copy is left, may lie like this, and keeps clear of the others, the wall and the forbidden regions.
    pub fn fits(&self, placement: &Placement) -> bool {
        let item = self.place(placement);
        self.conflicts(&item).next().is_none()
            && self.instance.container().is_none_or(|container| self.is_within(container, item))
            && self.is_allowed(placement)
    }

    fn place(&self, placement: &Placement) -> Placed<'_> {
        Placed::new(&self.figures[placement.item], placement)
    }

    fn conflicts(&self, item: &Placed) -> impl Iterator<Item = usize> {
        let gap = self.instance.gap();
        let reach = item.bounds.grown(gap);
        (0..self.placements.len()).filter(move |&index| {
            self.bounds[index].meets(&reach)
                && self.place(&self.placements[index]).conflict(item, gap, self.tolerance).is_some()
        })
    }

    fn is_within(&self, container: &Container, item: Placed) -> bool {
        let reach = item.bounds.grown(container.margin());
        let mut near = self.forbidden.iter().filter(|region| region.hull.bounds.meets(&reach));
        near.all(|region| item.conflict(&Placed::fixed(region), container.margin(), self.tolerance).is_none())
            && wall::crossings(container, self.instance.objective(), &[item], self.tolerance).is_empty()
    }

    fn is_allowed(&self, placement: &Placement) -> bool {
        let alone = std::slice::from_ref(placement);
        let placed = self.placements.iter().filter(|other| other.item == placement.item).count();
        !matches!(self.instance.items()[placement.item].count(), Count::Limited(count) if placed >= count)
            && rules::wrong_angles(self.instance, alone).chain(rules::wrong_mirrors(self.instance, alone)).count() == 0
    }
}
