//! A packing problem.

use super::{Container, Count, Invalid, Item, MAX_ITEMS, MAX_TOTAL_VERTICES, Objective, Poses, Rotation, Shape};

/// Items, a container, a rotation rule and an objective.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    name: String,
    objective: Objective,
    rotation: Rotation,
    container: Option<Container>,
    items: Vec<Item>,
}

impl Instance {
    pub(crate) fn new(
        name: impl Into<String>,
        objective: Objective,
        rotation: Rotation,
        container: Option<Container>,
        items: Vec<Item>,
    ) -> Result<Instance, Invalid> {
        let instance = Instance { name: name.into(), objective, rotation, container, items };
        if instance.name.trim().is_empty() || instance.name.contains(char::is_control) {
            return Err(Invalid::new("the name is empty or spans lines", "give a name of one line").within("name"));
        }
        instance.check_container()?;
        instance.check_items()?;
        Ok(instance)
    }

    fn check_container(&self) -> Result<(), Invalid> {
        let objective = self.objective.name();
        match (self.objective.has_container(), &self.container) {
            (true, None) => {
                let remedy = "add a [container] with a circle, rectangle, polygon or constraints";
                Err(Invalid::new(format!("{objective} needs a container"), remedy).within("objective"))
            }
            (false, Some(_)) => {
                let problem = format!("{objective} finds its own circle, so it takes no container");
                Err(Invalid::new(problem, "remove [container], or choose max-count or max-area").within("container"))
            }
            _ => Ok(()),
        }
    }

    fn check_items(&self) -> Result<(), Invalid> {
        if self.items.is_empty() {
            return Err(Invalid::new("there are no items", "add an [[items]] table with a shape").within("items"));
        }
        let mut total = 0_usize;
        for (index, item) in self.items.iter().enumerate() {
            let place = |invalid: Invalid| invalid.within(index).within("items");
            if item.count() == Count::Unlimited && self.objective.places_all() {
                let problem = format!("{} places every item, so none can be unlimited", self.objective.name());
                return Err(place(Invalid::new(problem, "give a number").within("count")));
            }
            if self.objective == Objective::MinOverlap && !matches!(item.shape(), Shape::Circle(_)) {
                return Err(place(Invalid::new("min-overlap is defined for circles only", "choose another objective")));
            }
            total = total.saturating_add(self.copies(index));
            if total > MAX_ITEMS {
                let why = if item.count() == Count::Unlimited {
                    " (\"unlimited\" counts as all that fit by area)"
                } else {
                    ""
                };
                let problem = format!("this makes {total} items{why}, and the limit is {MAX_ITEMS}");
                return Err(place(Invalid::new(problem, "lower the counts").within("count")));
            }
        }
        Ok(())
    }

    /// Refuses an instance too large to run. A results folder that holds one still opens, so `new` does not ask this.
    pub(crate) fn check_total_vertices(&self) -> Result<(), Invalid> {
        let of_item = |(index, item): (usize, &Item)| match item.shape() {
            Shape::Polygon(polygon) => self.copies(index) * polygon.vertices().len(),
            Shape::Rectangle(..) => self.copies(index) * 4,
            Shape::Circle(_) => 0,
        };
        let total: usize = self.items.iter().enumerate().map(of_item).sum();
        if total <= MAX_TOTAL_VERTICES {
            return Ok(());
        }
        let problem =
            format!("the items and their copies have {total} vertices, and the limit is {MAX_TOTAL_VERTICES}");
        Err(Invalid::new(problem, "simplify the outlines, or lower the counts"))
    }

    /// The name, which also seeds its runs.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What layouts are scored by.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// How items may be turned.
    pub fn rotation(&self) -> Rotation {
        self.rotation
    }

    /// The container. The two radius objectives have none.
    pub fn container(&self) -> Option<&Container> {
        self.container.as_ref()
    }

    /// The items, as placements number them.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The ways in which an item may lie.
    pub fn poses(&self, _item: usize) -> Poses<'_> {
        self.rotation.poses()
    }

    /// What placing one copy of an item adds to the value. Where all must be placed anyway, its area.
    pub fn worth(&self, item: usize) -> f64 {
        self.objective.worth(&self.items[item])
    }

    /// An item's count, or for an unlimited one the most that the container's area allows.
    pub(crate) fn copies(&self, item: usize) -> usize {
        let item = &self.items[item];
        match item.count() {
            Count::Limited(count) => count,
            // A region's area is that of an inscribed polygon, a little short.
            Count::Unlimited => {
                (self.container().map_or(0.0, Container::area) / item.shape().area() * (1.0 + 1e-5)) as usize
            }
        }
    }

    /// The index of each copy of each item, in order. An unlimited item comes as often as the container's area allows.
    pub fn pieces(&self) -> Vec<usize> {
        (0..self.items.len()).flat_map(|item| std::iter::repeat_n(item, self.copies(item))).collect()
    }
}
