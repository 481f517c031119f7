//! What an instance may ask of a solver. A solver declares those that it takes, and is given no other.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Instance, Objective, Rotation, Shape, Wall, unknown};

/// One thing that an instance may ask of a solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// This objective.
    Objective(Objective),
    /// This rule for turning an item.
    Rotation(Rotation),
    /// Items given as circles.
    Circles,
    /// Items given as rectangles.
    Rectangles,
    /// Items given as polygons.
    Polygons,
    /// A circle as the container.
    CircleContainer,
    /// A rectangle as the container.
    RectangleContainer,
    /// A polygon as the container.
    PolygonContainer,
    /// A container given by inequalities.
    RegionContainer,
    /// Forbidden regions.
    Forbidden,
    /// A strip as the container.
    StripContainer,
    /// Items that differ in the angles that they may take.
    ItemRotations,
    /// Items that may be mirrored.
    Mirror,
    /// Items with holes.
    Holes,
    /// A least distance between items.
    Gap,
    /// A least distance from the wall and from forbidden regions.
    Margin,
}

/// Features of one kind stand in for each other, so a refusal names those that would do.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Objective,
    Rotation,
    Shape,
    Container,
    Extra,
}

impl Feature {
    /// What a solver takes unless it says otherwise: the model of the five papers. This list never grows.
    pub const BASIC: &'static [Feature] = &[
        Feature::Objective(Objective::MaxCount),
        Feature::Objective(Objective::MaxArea),
        Feature::Objective(Objective::MinRadius),
        Feature::Objective(Objective::MinBalancedRadius),
        Feature::Objective(Objective::MinOverlap),
        Feature::Rotation(Rotation::None),
        Feature::Rotation(Rotation::RightAngle),
        Feature::Rotation(Rotation::Free),
        Feature::Circles,
        Feature::Rectangles,
        Feature::Polygons,
        Feature::CircleContainer,
        Feature::RectangleContainer,
        Feature::PolygonContainer,
        Feature::RegionContainer,
        Feature::Forbidden,
    ];

    /// Those that a solver must declare.
    pub(crate) const WIDER: &'static [Feature] = &[
        Feature::Objective(Objective::MaxValue),
        Feature::Objective(Objective::MinLength),
        Feature::Objective(Objective::MinScale),
        Feature::StripContainer,
        Feature::Rotation(Rotation::Listed),
        Feature::ItemRotations,
        Feature::Mirror,
        Feature::Holes,
        Feature::Gap,
        Feature::Margin,
    ];

    pub(crate) fn all() -> Vec<Feature> {
        [Feature::BASIC, Feature::WIDER].concat()
    }

    /// Choosing the most items, or the most area.
    pub(crate) const COUNT_OR_AREA: &'static [Feature] =
        &[Feature::Objective(Objective::MaxCount), Feature::Objective(Objective::MaxArea)];
    /// The three rules that have a word.
    pub(crate) const NAMED_ROTATIONS: &'static [Feature] = &[
        Feature::Rotation(Rotation::None),
        Feature::Rotation(Rotation::RightAngle),
        Feature::Rotation(Rotation::Free),
    ];
    /// The four shapes of a container that has a fixed size.
    pub(crate) const CONTAINERS: &'static [Feature] =
        &[Feature::CircleContainer, Feature::RectangleContainer, Feature::PolygonContainer, Feature::RegionContainer];

    /// Its kind, its name in files, and its words in a sentence.
    fn row(self) -> (Kind, &'static str, &'static str) {
        match self {
            Feature::Objective(objective) => (Kind::Objective, objective.name(), objective.name()),
            Feature::Rotation(Rotation::None) => (Kind::Rotation, "no-rotation", "no rotation"),
            Feature::Rotation(Rotation::RightAngle) => (Kind::Rotation, "right-angles", "turns by right angles"),
            Feature::Rotation(Rotation::Free) => (Kind::Rotation, "free-rotation", "free rotation"),
            Feature::Rotation(Rotation::Listed) => (Kind::Rotation, "angle-lists", "a list of angles"),
            Feature::Circles => (Kind::Shape, "circles", "circles"),
            Feature::Rectangles => (Kind::Shape, "rectangles", "items given as `rectangle`"),
            Feature::Polygons => (Kind::Shape, "polygons", "items given as `polygon`"),
            Feature::CircleContainer => (Kind::Container, "circle-container", "a circular container"),
            Feature::RectangleContainer => (Kind::Container, "rectangle-container", "a `rectangle` container"),
            Feature::PolygonContainer => (Kind::Container, "polygon-container", "a `polygon` container"),
            Feature::RegionContainer => (Kind::Container, "constraints", "a container given by inequalities"),
            Feature::Forbidden => (Kind::Extra, "forbidden", "forbidden regions"),
            Feature::StripContainer => (Kind::Container, "strip", "a strip"),
            Feature::ItemRotations => (Kind::Extra, "item-rotations", "items that differ in their `rotation`"),
            Feature::Mirror => (Kind::Extra, "mirror", "mirror images"),
            Feature::Holes => (Kind::Extra, "holes", "items with holes"),
            Feature::Gap => (Kind::Extra, "gap", "a gap between items"),
            Feature::Margin => (Kind::Extra, "margin", "a margin"),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.row().1
    }

    /// Why a solver that declares only `taken` cannot take this feature.
    pub(crate) fn refusal(self, taken: &[Feature]) -> String {
        let (kind, _, words) = self.row();
        let others: Vec<&str> =
            taken.iter().map(|taken| taken.row()).filter(|row| row.0 == kind).map(|row| row.2).collect();
        let others = match &others[..] {
            _ if kind == Kind::Extra => None,
            [] => None,
            [only] => Some((*only).to_owned()),
            [first @ .., last] => Some(format!("{} or {last}", first.join(", "))),
        };
        match others {
            Some(others) => format!("it takes only {others}, and this instance has {words}"),
            None => format!("it does not take {words}"),
        }
    }
}

impl Serialize for Feature {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Feature {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Feature, D::Error> {
        let name = String::deserialize(deserializer)?;
        let found = Feature::all().into_iter().find(|feature| feature.name() == name);
        found.ok_or_else(|| D::Error::custom(unknown("feature", &name, Feature::all().into_iter().map(Feature::name))))
    }
}

impl Instance {
    /// All that it asks of a solver, each once, the objective first.
    pub(crate) fn features(&self) -> Vec<Feature> {
        let mut features = vec![Feature::Objective(self.objective())];
        let mut note = |feature: Feature, is_asked: bool| {
            if is_asked && !features.contains(&feature) {
                features.push(feature);
            }
        };
        if let Some(container) = self.container() {
            let wall = match container.wall() {
                Wall::Circle(_) => Feature::CircleContainer,
                Wall::Rectangle(..) => Feature::RectangleContainer,
                Wall::Polygon(_) => Feature::PolygonContainer,
                Wall::Region(_) => Feature::RegionContainer,
                Wall::Strip(_) => Feature::StripContainer,
            };
            note(wall, true);
            note(Feature::Forbidden, !container.forbidden().is_empty());
            note(Feature::Margin, container.margin() > 0.0);
        }
        for item in self.items() {
            let shape = match item.shape() {
                Shape::Circle(_) => Feature::Circles,
                Shape::Rectangle(..) => Feature::Rectangles,
                Shape::Polygon(_) => Feature::Polygons,
            };
            note(shape, true);
        }
        for (index, item) in self.items().iter().enumerate() {
            note(Feature::Rotation(self.turning_of(index).rule()), true);
            note(Feature::ItemRotations, item.own_turning().is_some());
            note(Feature::Mirror, self.poses(index).may_mirror());
            note(Feature::Holes, !item.holes().is_empty());
        }
        note(Feature::Gap, self.gap() > 0.0);
        features
    }
}
