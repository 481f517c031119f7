//! An item compiled for the search: its form, and what the instance says about it.

use super::form::{Form, Piece};
use super::normal::{Normal, mirrored_if};
use super::turns::Turns;
use crate::geometry::{Point, Polygon, Turn};
use crate::model::{Instance, Placement};

/// What the instance says about a form.
pub struct Supply {
    pub(super) item: usize,
    /// What one copy adds to the value.
    pub worth: f64,
    pub copies: usize,
    pub turns: Turns,
    pub mass: f64,
    /// Of the form and of its mirror image: the centroid in the item's own coordinates, after the base turn.
    centroids: [Point; 2],
    /// Likewise, from the centroid to the centre of mass.
    mass_arms: [Point; 2],
    /// If it may be mirrored, and that changes it.
    pub mirror_image: Option<Form>,
    /// Equal for forms whose exchange changes nothing.
    pub class: usize,
}

impl Supply {
    #[inline]
    pub fn mass_arm(&self, piece: &Piece) -> Point {
        piece.turn.apply(self.mass_arms[usize::from(piece.is_mirrored)])
    }

    /// Whether it may change places with another of the same form.
    pub fn is_like(&self, other: &Supply, is_balanced: bool) -> bool {
        let weighs_alike = !is_balanced || (self.mass, self.mass_arms) == (other.mass, other.mass_arms);
        let lies_alike = self.turns == other.turns && self.mirror_image.is_some() == other.mirror_image.is_some();
        weighs_alike && lies_alike && (self.worth - other.worth).abs() <= 1e-12 * self.worth
    }

    /// A piece whose centre is at `centre` in the instance's coordinates.
    pub fn placement(&self, piece: &Piece, centre: Point) -> Placement {
        let (angle, base) = (self.turns.angle(piece.turn), self.turns.base());
        let centroid = base.inverse().apply(self.centroids[usize::from(piece.is_mirrored)]);
        let mut placement = Placement::new(self.item, centre - Turn::new(angle).apply(centroid), angle);
        placement.mirror = piece.is_mirrored;
        placement
    }

    /// The other way, with the centre still in the instance's coordinates. A pose that is not allowed becomes the
    /// nearest that is.
    pub fn piece(&self, form: usize, placement: &Placement) -> Piece {
        let (is_mirrored, base) = (placement.mirror && self.mirror_image.is_some(), self.turns.base());
        let centroid = Turn { sin: -base.sin, ..base }.apply(self.centroids[usize::from(is_mirrored)]);
        let centre = placement.transform()(mirrored_if(is_mirrored, centroid));
        Piece { form, centre, turn: self.turns.nearest(placement.angle), is_mirrored }
    }
}

/// An item told by what it is, before it has a unit.
pub struct Normalised {
    pub item: usize,
    pub shape: Normal,
    mirror_image: Option<Normal>,
    pub turns: Turns,
}

impl Normalised {
    /// A hole of less than `least_area` can hold no item, and is filled.
    pub fn new(instance: &Instance, index: usize, least_area: f64) -> Normalised {
        let (item, poses) = (&instance.items()[index], instance.poses(index));
        let is_useful = |hole: &&Polygon| hole.area() >= least_area * (1.0 - 1e-9);
        let holes: Vec<Polygon> = item.holes().iter().filter(is_useful).map(crate::model::joined).collect();
        let turns = Turns::of(poses.degrees());
        let [shape, image] =
            [false, true].map(|is_mirrored| Normal::of(item.shape(), &holes, is_mirrored, turns.base()));
        let mirror_image = (poses.may_mirror() && matches!(shape, Normal::Polygon { .. })).then_some(image);
        Normalised { item: index, shape, mirror_image, turns }
    }

    /// `form` makes a form of a shape, in `unit`s.
    pub fn compile(self, instance: &Instance, unit: f64, form: impl Fn(&Normal) -> Form) -> (Form, Supply) {
        let (item, base) = (&instance.items()[self.item], self.turns.base());
        let centroids = [&self.shape, self.mirror_image.as_ref().unwrap_or(&self.shape)].map(Normal::centroid);
        let mass_arm =
            |side: usize| (base.apply(mirrored_if(side == 1, item.center_of_mass())) - centroids[side]) / unit;
        let supply = Supply {
            item: self.item,
            worth: instance.worth(self.item),
            copies: instance.copies(self.item),
            turns: self.turns,
            mass: item.mass(),
            centroids,
            mass_arms: [0, 1].map(mass_arm),
            mirror_image: self.mirror_image.as_ref().map(&form),
            class: 0,
        };
        (form(&self.shape), supply)
    }
}
