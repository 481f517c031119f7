//! A packing problem.

use super::invalid::not_negative;
use super::{
    Container, Count, Invalid, Item, MAX_ITEMS, MAX_TOTAL_VERTICES, Objective, Poses, Rotation, Shape, Turning, Unit,
    Wall,
};

/// Items, a container, a rotation rule and an objective.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    name: String,
    objective: Objective,
    turning: Turning,
    mirror: bool,
    gap: f64,
    unit: Option<Unit>,
    container: Option<Container>,
    items: Vec<Item>,
}

impl Instance {
    pub(crate) fn new(
        name: impl Into<String>,
        objective: Objective,
        turning: impl Into<Turning>,
        container: Option<Container>,
        items: Vec<Item>,
    ) -> Result<Instance, Invalid> {
        let (name, turning) = (name.into(), turning.into());
        let mut instance = Instance { name, objective, turning, mirror: false, gap: 0.0, unit: None, container, items };
        if instance.name.trim().is_empty() || instance.name.contains(char::is_control) {
            return Err(Invalid::new("the name is empty or spans lines", "give a name of one line").within("name"));
        }
        instance.check_container()?;
        instance.check_items()?;
        instance.gather_turnings();
        Ok(instance)
    }

    pub(crate) fn with_gap(self, gap: f64) -> Result<Instance, Invalid> {
        let gap = not_negative("gap", gap).map_err(|invalid| invalid.within("gap"))?;
        if gap > 0.0 && self.objective == Objective::MinOverlap {
            let problem = "min-overlap lets circles overlap, so it takes no gap";
            return Err(Invalid::new(problem, "remove the gap, or add half of it to each radius").within("gap"));
        }
        Ok(Instance { gap, ..self })
    }

    pub(crate) fn with_mirror(self, mirror: bool) -> Instance {
        Instance { mirror, ..self }
    }

    pub(crate) fn with_unit(self, unit: Option<Unit>) -> Instance {
        Instance { unit, ..self }
    }

    /// What its lengths are measured in, if it says.
    pub(crate) fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// A rule that all items share is the instance's, so that who may solve it does not depend on its spelling.
    fn gather_turnings(&mut self) {
        if (1..self.items.len()).all(|item| self.turning_of(item) == self.turning_of(0)) {
            self.turning = self.turning_of(0).clone();
        }
        for item in &mut self.items {
            item.turning.take_if(|own| *own == self.turning);
        }
    }

    fn check_container(&self) -> Result<(), Invalid> {
        let objective = self.objective.name();
        let refuse = |key: &str, problem: String, remedy: &str| {
            Err(Invalid::new(problem, remedy).within(key).within("container"))
        };
        let Some(container) = &self.container else {
            let remedy = match self.objective {
                Objective::MinRadius | Objective::MinBalancedRadius => return Ok(()),
                Objective::MinLength => "add a [container] with `strip = HEIGHT`",
                Objective::MinScale => "add a [container] with a circle, rectangle or convex polygon",
                _ => "add a [container] with a circle, rectangle, polygon or constraints",
            };
            return Err(Invalid::new(format!("{objective} needs a container"), remedy).within("objective"));
        };
        match (self.objective, container.wall()) {
            (Objective::MinRadius | Objective::MinBalancedRadius, _) => Err(self.objective.refuse_container()),
            (Objective::MinLength, &Wall::Strip(height)) if 2.0 * container.margin() >= height => {
                let problem =
                    format!("a margin of {} leaves no room in a strip of height {height}", container.margin());
                refuse("margin", problem, "give a margin below half the height")
            }
            (Objective::MinLength, Wall::Strip(_)) => Ok(()),
            (Objective::MinLength, _) => {
                refuse("strip", "min-length needs a strip".into(), "give `strip = HEIGHT` as the container's shape")
            }
            (_, Wall::Strip(_)) => refuse(
                "strip",
                format!("a strip has no end, so it takes min-length and not {objective}"),
                "choose min-length, or give a rectangle",
            ),
            (Objective::MinScale, Wall::Region(_)) => refuse(
                "constraints",
                "min-scale cannot scale inequalities".into(),
                "give the container as a convex polygon",
            ),
            (Objective::MinScale, Wall::Polygon(polygon)) if !polygon.is_convex() => refuse(
                "polygon",
                "min-scale needs a convex container, since a larger copy of this one need not hold a smaller".into(),
                "give a convex polygon, or choose max-count",
            ),
            (Objective::MinScale, wall) if wall.sides_from_origin().iter().any(|&(_, offset)| offset < 0.0) => refuse(
                "polygon",
                "min-scale scales the container about the origin, and this one does not hold the origin".into(),
                "move the polygon so that [0, 0] lies inside it or on its wall",
            ),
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
            let is_disc = matches!(item.shape(), Shape::Circle(_)) && item.holes().is_empty();
            if self.objective == Objective::MinOverlap && !is_disc {
                return Err(place(Invalid::new(
                    "min-overlap is defined for circles only, without holes",
                    "choose another objective",
                )));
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
        let of_item = |(index, item): (usize, &Item)| self.copies(index) * item.vertex_count();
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

    /// How items without a rule of their own may be turned. [`Instance::poses`] answers for any item.
    pub fn rotation(&self) -> Rotation {
        self.turning.rule()
    }

    pub(crate) fn turning(&self) -> &Turning {
        &self.turning
    }

    pub(super) fn turning_of(&self, item: usize) -> &Turning {
        self.items[item].own_turning().unwrap_or(&self.turning)
    }

    /// Whether items without a rule of their own may be mirrored.
    pub(crate) fn mirror(&self) -> bool {
        self.mirror
    }

    /// The least distance between two items.
    pub fn gap(&self) -> f64 {
        self.gap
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
    pub fn poses(&self, item: usize) -> Poses<'_> {
        self.turning_of(item).poses(self.items[item].own_mirror().unwrap_or(self.mirror))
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
            Count::Unlimited => (self.container().map_or(0.0, Container::area) / item.area() * (1.0 + 1e-5)) as usize,
        }
    }

    /// The index of each copy of each item, in order. An unlimited item comes as often as the container's area allows.
    pub fn pieces(&self) -> Vec<usize> {
        (0..self.items.len()).flat_map(|item| std::iter::repeat_n(item, self.copies(item))).collect()
    }
}
