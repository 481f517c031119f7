//! Instance files. The same keys serve in TOML and in JSON.

use std::fmt;
use std::path::Path;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Error as _, IntoDeserializer, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Error, TomlSource};
use crate::geometry::Polygon;
use crate::model::{Container, Count, Instance, Invalid, Item, Objective, Rotation, Shape, Turning, Wall, polygon};

/// Reads an instance from a TOML file.
pub fn read_instance(path: &Path) -> Result<Instance, Error> {
    parse_instance(&TomlSource::read(path)?)
}

pub(crate) fn parse_instance(source: &TomlSource) -> Result<Instance, Error> {
    super::oversize::check(source)?;
    let instance = source.parse::<InstanceFile>()?.build(&source.stem()).map_err(|invalid| source.locate(invalid))?;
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

/// Two numbers. A plain array would drop a third without a word.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Pair([f64; 2]);

impl TryFrom<Vec<f64>> for Pair {
    type Error = String;
    fn try_from(numbers: Vec<f64>) -> Result<Pair, String> {
        numbers
            .try_into()
            .map(Pair)
            .map_err(|numbers: Vec<f64>| format!("expected two numbers, found {}", numbers.len()))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InstanceFile {
    name: Option<String>,
    objective: Objective,
    #[serde(default)]
    rotation: RotationValue,
    #[serde(skip_serializing_if = "Option::is_none")]
    mirror: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    container: Option<ContainerTable>,
    #[serde(default)]
    items: Vec<ItemTable>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ContainerTable {
    #[serde(skip_serializing_if = "Option::is_none")]
    circle: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rectangle: Option<Pair>,
    #[serde(skip_serializing_if = "Option::is_none")]
    polygon: Option<Vec<Pair>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strip: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    margin: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    forbidden: Vec<Vec<Pair>>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ItemTable {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    circle: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rectangle: Option<Pair>,
    #[serde(skip_serializing_if = "Option::is_none")]
    polygon: Option<Vec<Pair>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holes: Vec<Vec<Pair>>,
    count: Option<CountValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<RotationValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mirror: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mass: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    center_of_mass: Option<Pair>,
}

/// A word, or a list of degrees.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub(crate) enum RotationValue {
    Word(Rotation),
    Degrees(Vec<f64>),
}

impl Default for RotationValue {
    fn default() -> RotationValue {
        RotationValue::Word(Rotation::None)
    }
}

/// By hand, since `untagged` would hide which word or number is wrong.
impl<'de> Deserialize<'de> for RotationValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<RotationValue, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = RotationValue;
            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                write!(out, "\"none\", \"right-angle\", \"free\" or a list of degrees such as [0, 180]")
            }
            fn visit_str<E: serde::de::Error>(self, word: &str) -> Result<RotationValue, E> {
                Rotation::deserialize(word.into_deserializer()).map(RotationValue::Word)
            }
            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<RotationValue, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(RotationValue::Degrees)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

impl RotationValue {
    pub fn build(self) -> Result<Turning, Invalid> {
        match self {
            RotationValue::Word(rule) => Ok(rule.into()),
            RotationValue::Degrees(degrees) => Turning::listed(&degrees),
        }
    }
}

impl From<&Turning> for RotationValue {
    fn from(turning: &Turning) -> RotationValue {
        turning.list().map_or(RotationValue::Word(turning.rule()), |degrees| RotationValue::Degrees(degrees.to_vec()))
    }
}

pub(crate) struct CountValue(pub Count);

impl Serialize for CountValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Count::Limited(count) => count.serialize(serializer),
            Count::Unlimited => serializer.serialize_str("unlimited"),
        }
    }
}

impl<'de> Deserialize<'de> for CountValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<CountValue, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        match value.as_f64() {
            Some(count) if count >= 0.0 && count.fract() == 0.0 => Ok(CountValue(Count::Limited(count as usize))),
            _ if value == "unlimited" => Ok(CountValue(Count::Unlimited)),
            _ => {
                Err(D::Error::custom(format!("the count is {value}: expected a whole number from 1, or \"unlimited\"")))
            }
        }
    }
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
        let container =
            self.container.map(ContainerTable::build).transpose().map_err(|invalid| invalid.within("container"))?;
        let item =
            |(index, item): (usize, ItemTable)| item.build().map_err(|invalid| invalid.within(index).within("items"));
        let items = self.items.into_iter().enumerate().map(item).collect::<Result<_, _>>()?;
        let name = self.name.as_deref().unwrap_or(default_name);
        let instance = Instance::new(name, self.objective, self.rotation.build()?, container, items)?;
        instance.with_mirror(self.mirror.unwrap_or(false)).with_gap(self.gap.unwrap_or(0.0))
    }
}

impl ContainerTable {
    fn build(self) -> Result<Container, Invalid> {
        let wall = match (self.circle, self.rectangle, self.polygon, self.constraints, self.strip) {
            (Some(radius), None, None, None, None) => Wall::Circle(radius),
            (None, Some(Pair([width, height])), None, None, None) => Wall::Rectangle(width, height),
            (None, None, Some(points), None, None) => {
                Wall::Polygon(read_polygon(&points).map_err(|invalid| invalid.within("polygon"))?)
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
