//! The room that a layout takes, and how densely it fills it.

use super::{Container, Instance, Objective, Placement, Wall};

impl Instance {
    /// The container, if it has a size that no layout changes.
    pub(crate) fn fixed_container(&self) -> Option<&Container> {
        self.container().filter(|_| !self.objective().finds_size())
    }

    /// The wall around a layout of this value: a strip is cut to a rectangle, a container scaled, or a circle found.
    /// The circle of `min-balanced-radius` lies about the centre of mass. Forbidden regions stay as they are.
    pub(crate) fn wall_at(&self, value: f64) -> Wall {
        let scale = if self.objective() == Objective::MinScale { value } else { 1.0 };
        match self.container().map(Container::wall) {
            None => Wall::Circle(value),
            Some(&Wall::Strip(height)) => Wall::Rectangle(value, height),
            Some(Wall::Circle(radius)) => Wall::Circle(radius * scale),
            Some(Wall::Rectangle(width, height)) => Wall::Rectangle(width * scale, height * scale),
            Some(Wall::Polygon(polygon)) => Wall::Polygon(polygon.scaled(scale)),
            Some(region @ Wall::Region(_)) => region.clone(),
        }
    }

    /// The items' area over the area within the wall, for a feasible layout and its verified value.
    pub(crate) fn density(&self, layout: &[Placement], value: f64) -> f64 {
        let covered = layout.iter().fold(0.0, |sum, placement| sum + self.items()[placement.item].area());
        covered / self.wall_at(value).area()
    }

    /// The density of any layout of this value, where the value is the size of what holds all the items.
    pub(crate) fn density_at(&self, value: f64) -> Option<f64> {
        self.objective().finds_size().then(|| self.total_area() / self.wall_at(value).area())
    }

    /// The value that has this density: the inverse of `density_at`.
    pub(crate) fn value_at_density(&self, density: f64) -> Option<f64> {
        let growth = self.density_at(1.0).filter(|_| density > 0.0)? / density;
        Some(if self.objective() == Objective::MinLength { growth } else { growth.sqrt() })
    }

    /// The area of every copy of every item.
    pub(crate) fn total_area(&self) -> f64 {
        self.items().iter().enumerate().map(|(index, item)| self.copies(index) as f64 * item.area()).sum()
    }
}
