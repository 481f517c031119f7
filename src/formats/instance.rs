//! Instance files. The same keys serve in TOML and in JSON.

use std::path::Path;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::instance_values::{CountValue, Pair, RotationValue};
use super::{Error, FileKind, TomlSource};
use crate::geometry::Polygon;
use crate::model::{Container, Count, Instance, Invalid, Item, Objective, Shape, Unit, Wall, joined, polygon};

/// Reads an instance from a TOML file.
pub fn read_instance(path: &Path) -> Result<Instance, Error> {
    parse_instance(&TomlSource::read(path)?)
}

pub(crate) fn parse_instance(source: &TomlSource) -> Result<Instance, Error> {
    super::oversize::check(source)?;
    let file: InstanceFile = source.parse().map_err(|error| FileKind::Instance.explain(&source.path, error))?;
    let instance = file.build(&source.stem()).map_err(|invalid| source.locate(invalid))?;
    instance.check_total_vertices().map_err(|invalid| Error::from(invalid).in_file(&source.path))?;
    Ok(instance)
}

/// An instance from TOML text that is known to be right.
#[cfg(any(test, feature = "twins"))]
pub(crate) fn test_instance(text: &str) -> Instance {
    parse_instance(&TomlSource { path: "test.toml".into(), text: text.to_owned() })
        .unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn instance_to_toml(instance: &Instance) -> String {
    toml::to_string(&InstanceFile::from(instance)).expect("an instance holds only what TOML can write")
}

/// Instances inside other documents, for `#[serde(with)]`.
pub(crate) mod embedded {
    use super::*;

    pub fn serialize<S: Serializer>(instances: &[Instance], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(instances.iter().map(InstanceFile::from))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Instance>, D::Error> {
        Vec::<InstanceFile>::deserialize(deserializer)?
            .into_iter()
            .map(|file| file.build("").map_err(D::Error::custom))
            .collect()
    }
}

pub(crate) fn instance_to_json(instance: &Instance) -> String {
    serde_json::to_string(&InstanceFile::from(instance)).expect("an instance holds only what JSON can write")
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(extend("required" = ["objective", "items"])))]
#[serde(deny_unknown_fields)]
pub(crate) struct InstanceFile {
    /// Default: the file's stem.
    name: Option<String>,
    objective: Objective,
    #[serde(default)]
    rotation: RotationValue,
    /// Whether items may be mirrored.
    #[serde(skip_serializing_if = "Option::is_none")]
    mirror: Option<bool>,
    /// The least distance between two items.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(range(min = 0)))]
    gap: Option<f64>,
    /// What the lengths are in, for DXF and SVG at true size.
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<Unit>,
    /// The two radius objectives take none.
    #[serde(skip_serializing_if = "Option::is_none")]
    container: Option<ContainerTable>,
    #[serde(default)]
    #[cfg_attr(test, schemars(length(min = 1)))]
    items: Vec<ItemTable>,
}

#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(transform = super::schema::one_of(&["circle", "rectangle", "polygon", "constraints", "strip"])))]
#[serde(deny_unknown_fields)]
struct ContainerTable {
    /// The radius, about the origin.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(transform = super::schema::positive))]
    circle: Option<f64>,
    /// From (0, 0) to this corner.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<[f64; 2]>", transform = super::schema::positive))]
    rectangle: Option<Pair>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(length(min = 3)))]
    polygon: Option<Vec<Pair>>,
    /// Inequalities in x and y that bound a convex region.
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<Vec<String>>,
    /// The height of a strip, for min-length.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(transform = super::schema::positive))]
    strip: Option<f64>,
    /// The least distance from the wall and from forbidden regions.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(range(min = 0)))]
    margin: Option<f64>,
    /// Polygons that no item may enter.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    forbidden: Vec<Vec<Pair>>,
}

#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(transform = super::schema::one_of(&["circle", "rectangle", "polygon"])))]
#[serde(deny_unknown_fields)]
struct ItemTable {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// The radius, about the item's own origin.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(transform = super::schema::positive))]
    circle: Option<f64>,
    /// Width and height, centred on the item's own origin.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<[f64; 2]>", transform = super::schema::positive))]
    rectangle: Option<Pair>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(length(min = 3)))]
    polygon: Option<Vec<Pair>>,
    /// Polygons inside the shape. Other items may lie in them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holes: Vec<Vec<Pair>>,
    count: Option<CountValue>,
    /// Default: the area, less the holes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(range(min = 0)))]
    value: Option<f64>,
    /// Replaces the instance's.
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<RotationValue>,
    /// Replaces the instance's.
    #[serde(skip_serializing_if = "Option::is_none")]
    mirror: Option<bool>,
    /// Default: the area, less the holes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(transform = super::schema::positive))]
    mass: Option<f64>,
    /// Default: the centroid.
    #[serde(skip_serializing_if = "Option::is_none")]
    center_of_mass: Option<Pair>,
}

fn read_polygon(points: &[Pair]) -> Result<Polygon, Invalid> {
    polygon(&points.iter().map(|pair| pair.0).collect::<Vec<_>>())
}

fn read_polygons(key: &str, rings: &[Vec<Pair>]) -> Result<Vec<Polygon>, Invalid> {
    let read = |(index, points): (usize, &Vec<Pair>)| {
        read_polygon(points).map_err(|invalid| invalid.within(index).within(key))
    };
    rings.iter().enumerate().map(read).collect()
}

fn write_polygon(polygon: &Polygon) -> Vec<Pair> {
    polygon.vertices().iter().map(|&point| Pair(point.into())).collect()
}

impl InstanceFile {
    pub fn build(self, default_name: &str) -> Result<Instance, Invalid> {
        if self.container.is_some() && !self.objective.has_container() {
            return Err(self.objective.refuse_container());
        }
        let container = self
            .container
            .map(|table| table.build(self.objective))
            .transpose()
            .map_err(|invalid| invalid.within("container"))?;
        let item =
            |(index, item): (usize, ItemTable)| item.build().map_err(|invalid| invalid.within(index).within("items"));
        let items = self.items.into_iter().enumerate().map(item).collect::<Result<_, _>>()?;
        let name = self.name.as_deref().unwrap_or(default_name);
        let instance = Instance::new(name, self.objective, self.rotation.build()?, container, items)?;
        instance.with_unit(self.unit).with_mirror(self.mirror.unwrap_or(false)).with_gap(self.gap.unwrap_or(0.0))
    }
}

impl ContainerTable {
    fn build(self, objective: Objective) -> Result<Container, Invalid> {
        let wall = match (self.circle, self.rectangle, self.polygon, self.constraints, self.strip) {
            (Some(radius), None, None, None, None) => Wall::Circle(radius),
            (None, Some(Pair([width, height])), None, None, None) => Wall::Rectangle(width, height),
            (None, None, Some(points), None, None) => {
                let outline = read_polygon(&points).map_err(|invalid| invalid.within("polygon"))?;
                // A side that is mere rounding may be a dent, and only a convex wall can be scaled.
                Wall::Polygon(if objective == Objective::MinScale { joined(&outline) } else { outline })
            }
            (None, None, None, None, Some(height)) => Wall::Strip(height),
            (None, None, None, Some(texts), None) => {
                Wall::region(&texts).map_err(|invalid| invalid.within("constraints"))?
            }
            _ => {
                return Err(Invalid::new(
                    "a container needs exactly one shape",
                    "give one of circle, rectangle, polygon, constraints and strip",
                ));
            }
        };
        Container::new(wall, read_polygons("forbidden", &self.forbidden)?)?.with_margin(self.margin.unwrap_or(0.0))
    }
}

impl ItemTable {
    fn build(self) -> Result<Item, Invalid> {
        let shape = match (self.circle, self.rectangle, self.polygon) {
            (Some(radius), None, None) => Shape::Circle(radius),
            (None, Some(Pair([width, height])), None) => Shape::Rectangle(width, height),
            (None, None, Some(points)) => {
                Shape::Polygon(read_polygon(&points).map_err(|invalid| invalid.within("polygon"))?)
            }
            _ => {
                return Err(Invalid::new(
                    "an item needs exactly one shape",
                    "give one of circle, rectangle and polygon",
                ));
            }
        };
        let mut item = Item::new(shape, self.count.map_or(Count::Limited(1), |count| count.0))?;
        item = item.with_holes(read_polygons("holes", &self.holes)?)?;
        if let Some(name) = self.name {
            item = item.with_name(&name)?;
        }
        if let Some(value) = self.value {
            item = item.with_value(value)?;
        }
        if let Some(rotation) = self.rotation {
            item = item.with_turning(rotation.build()?);
        }
        if let Some(mirror) = self.mirror {
            item = item.with_mirror(mirror);
        }
        if let Some(mass) = self.mass {
            item = item.with_mass(mass)?;
        }
        match self.center_of_mass {
            Some(Pair(centre)) => item.with_centre_of_mass(centre.into()),
            None => Ok(item),
        }
    }
}

impl From<&Instance> for InstanceFile {
    fn from(instance: &Instance) -> InstanceFile {
        InstanceFile {
            name: Some(instance.name().to_owned()),
            objective: instance.objective(),
            rotation: instance.turning().into(),
            mirror: instance.mirror().then_some(true),
            gap: Some(instance.gap()).filter(|&gap| gap > 0.0),
            unit: instance.unit(),
            container: instance.container().map(ContainerTable::from),
            items: instance.items().iter().map(ItemTable::from).collect(),
        }
    }
}

impl From<&Container> for ContainerTable {
    fn from(container: &Container) -> ContainerTable {
        let mut table = ContainerTable {
            forbidden: container.forbidden().iter().map(write_polygon).collect(),
            margin: Some(container.margin()).filter(|&margin| margin > 0.0),
            ..Default::default()
        };
        match container.wall() {
            Wall::Circle(radius) => table.circle = Some(*radius),
            Wall::Rectangle(width, height) => table.rectangle = Some(Pair([*width, *height])),
            Wall::Polygon(polygon) => table.polygon = Some(write_polygon(polygon)),
            Wall::Strip(height) => table.strip = Some(*height),
            Wall::Region(region) => {
                table.constraints = Some(region.inequalities().iter().map(|g| g.text().to_owned()).collect())
            }
        }
        table
    }
}

impl From<&Item> for ItemTable {
    fn from(item: &Item) -> ItemTable {
        let shape = item.shape();
        let mut table = ItemTable {
            name: item.name().map(str::to_owned),
            holes: item.holes().iter().map(write_polygon).collect(),
            count: Some(CountValue(item.count())),
            value: item.given_value(),
            rotation: item.own_turning().map(RotationValue::from),
            mirror: item.own_mirror(),
            mass: Some(item.mass()).filter(|&mass| mass != item.area()),
            center_of_mass: (item.center_of_mass() != item.centroid()).then(|| Pair(item.center_of_mass().into())),
            ..Default::default()
        };
        match shape {
            Shape::Circle(radius) => table.circle = Some(*radius),
            Shape::Rectangle(width, height) => table.rectangle = Some(Pair([*width, *height])),
            Shape::Polygon(polygon) => table.polygon = Some(write_polygon(polygon)),
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_committed_schema_is_that_of_the_types() {
        crate::formats::schema::assert_committed::<InstanceFile>("instance");
    }

    #[test]
    fn an_instance_survives_being_written_and_read() {
        let items = "[[items]]\ncircle = 0.5\ncount = 'unlimited'\n[[items]]\nrectangle = [1, 2.1]\nmass = 7\n\
                     [[items]]\npolygon = [[0, 0], [0.1, 1], [1, 0]]\ncenter_of_mass = [0, 0]\ncount = 3";
        let containers = [
            "circle = 3\nforbidden = [[[0,0],[1,0],[0,1]]]",
            "rectangle = [4, 5]",
            "polygon = [[0,0],[0,9],[9,0]]",
            "constraints = ['x^2 + y^2 <= 4']",
        ];
        for container in containers {
            let instance = test_instance(&format!(
                "objective = 'max-area'\nrotation = 'right-angle'\n[container]\n{container}\n{items}"
            ));
            assert_eq!(test_instance(&instance_to_toml(&instance)), instance);
        }
    }

    #[test]
    fn an_instance_of_the_basic_model_is_written_without_any_newer_key() {
        let text = "objective = 'max-area'\ngap = 0\nmirror = false\nrotation = [0]\n[container]\ncircle = 3\nmargin = 0\n\
                    [[items]]\ncircle = 1\nholes = []";
        let json = r#"{"name":"test","objective":"max-area","rotation":"none","container":{"circle":3.0},"items":[{"circle":1.0,"count":1}]}"#;
        assert_eq!(instance_to_json(&test_instance(text)), json);
    }

    #[test]
    fn a_wall_that_closes_but_for_rounding_can_be_scaled() {
        let scaled = |last: &str| {
            let wall = format!("polygon = [[0,0],[1,0],[1,1],[0,1]{last}]");
            test_instance(&format!("objective = 'min-scale'\n[container]\n{wall}\n[[items]]\ncircle = 1"))
        };
        assert_eq!(scaled(",[1e-16,2e-16]"), scaled(""));
    }

    #[test]
    fn each_mistake_is_named_with_its_line_and_remedy() {
        let cases = [
            ("rectangel = [1, 2]", "line 5: unknown key `rectangel`", "did you mean `rectangle`?"),
            ("rectangle = [1, 2, 3]", "line 5: expected two numbers", "decimals take a point"),
            ("rectangle = [1, -2]", "line 5: the height is -2", "positive"),
            ("circle = nan", "line 5: the radius is NaN", "finite"),
            ("circle = 1\nmass = 0", "line 6: the mass is 0", "positive"),
            ("circle = 1\ncount = -1", "line 6: the count is -1", "unlimited"),
            ("circle = 0.01\ncount = 'unlimited'", "line 6: this makes", "limit is 10000"),
            ("circle = 1\nrectangle = [1, 1]", "line 4: an item needs exactly one shape", "give one of"),
            ("polygon = [[0,0],[1,1],[1,0],[0,1]]", "line 5: the polygon crosses", "in order"),
        ];
        for (item, problem, remedy) in cases {
            let text = format!("objective = 'max-count'\n[container]\ncircle = 9\n[[items]]\n{item}");
            let message = parse_instance(&TomlSource { path: "a.toml".into(), text }).unwrap_err().to_string();
            assert!(message.starts_with(&format!("a.toml, {problem}")) && message.contains(remedy), "{message}");
        }
    }
}
