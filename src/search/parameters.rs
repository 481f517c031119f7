//! Parameters that describe and validate themselves.

use std::collections::BTreeMap;
use std::ops::{Bound, RangeBounds};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::model::{Invalid, unknown};

/// The largest whole number that a float holds exactly.
const LARGEST_WHOLE: f64 = 9e15;
const READING: &str = "reading";
const LITERAL: &str = "literal";

/// One parameter: its name, meaning, allowed values and default.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    kind: Kind,
    default: Option<Value>,
    derived: &'static str,
    /// Its default under the literal reading, where that differs.
    literal: Option<Value>,
    /// Whether it only chooses the defaults of the others, and so has no value of its own.
    is_reading: bool,
}

#[derive(Clone, Debug)]
enum Kind {
    Number { whole: bool, low: Bound<f64>, high: Bound<f64> },
    Choice(&'static [&'static str]),
    Flag,
    List,
    Points,
}

impl Parameter {
    fn new(name: &'static str, about: &'static str, kind: Kind) -> Parameter {
        Parameter { name, about, kind, default: None, derived: "none", literal: None, is_reading: false }
    }

    /// A finite number in a range.
    pub fn real(name: &'static str, about: &'static str, range: impl RangeBounds<f64>) -> Parameter {
        Parameter::new(
            name,
            about,
            Kind::Number { whole: false, low: range.start_bound().cloned(), high: range.end_bound().cloned() },
        )
    }

    /// A finite number above zero.
    pub fn positive(name: &'static str, about: &'static str) -> Parameter {
        Parameter::real(name, about, (Bound::Excluded(0.0), Bound::Unbounded))
    }

    /// A number strictly between 0 and 1.
    pub fn fraction(name: &'static str, about: &'static str) -> Parameter {
        Parameter::real(name, about, (Bound::Excluded(0.0), Bound::Excluded(1.0)))
    }

    /// A whole number in a range.
    pub fn whole(name: &'static str, about: &'static str, range: impl RangeBounds<u64>) -> Parameter {
        let low = if range.start_bound() == Bound::Unbounded {
            Bound::Included(0.0)
        } else {
            range.start_bound().map(|&n| n as f64)
        };
        Parameter::new(name, about, Kind::Number { whole: true, low, high: range.end_bound().map(|&n| n as f64) })
    }

    /// One of some words.
    pub fn choice(name: &'static str, about: &'static str, choices: &'static [&'static str]) -> Parameter {
        Parameter::new(name, about, Kind::Choice(choices))
    }

    /// True or false.
    pub fn flag(name: &'static str, about: &'static str) -> Parameter {
        Parameter::new(name, about, Kind::Flag)
    }

    /// A list of whole numbers.
    pub(crate) fn list(name: &'static str, about: &'static str) -> Parameter {
        Parameter::new(name, about, Kind::List)
    }

    /// A list of points, each `[x, y]`.
    pub(crate) fn points(name: &'static str, about: &'static str) -> Parameter {
        Parameter::new(name, about, Kind::Points)
    }

    /// The `reading` that each paper's solver takes. It gives the others their [`Parameter::literal`] values.
    pub(crate) fn reading() -> Parameter {
        let about = "`literal` undoes each departure from the paper's words; parameters given beside it win";
        Parameter { is_reading: true, ..Parameter::choice(READING, about, &["default", LITERAL]).default("default") }
    }

    /// Gives it another default under `reading = "literal"`.
    pub(crate) fn literal(self, value: impl Into<Value>) -> Parameter {
        Parameter { literal: Some(value.into()), ..self }
    }

    /// Gives it a fixed default: a number, a word or a flag.
    pub fn default(self, value: impl Into<Value>) -> Parameter {
        Parameter { default: Some(value.into()), ..self }
    }

    /// Says in words what the solver does when it is not given.
    pub fn derived(self, rule: &'static str) -> Parameter {
        Parameter { derived: rule, ..self }
    }

    pub(crate) fn default_text(&self) -> String {
        let default = self.default.as_ref().map_or(self.derived.to_owned(), Params::show);
        match &self.literal {
            Some(value) => format!("{default}; {LITERAL}: {}", Params::show(value)),
            None => default,
        }
    }

    /// The allowed values, in words.
    pub(crate) fn allowed(&self) -> String {
        match &self.kind {
            Kind::Number { whole, low, high } => {
                let limit = |bound: &Bound<f64>, closed: &str, open: &str| match bound {
                    Bound::Included(limit) => format!(" {closed} {limit}"),
                    Bound::Excluded(limit) => format!(" {open} {limit}"),
                    Bound::Unbounded => String::new(),
                };
                let noun = if *whole { "a whole number" } else { "a number" };
                format!("{noun}{}{}", limit(low, "from", "above"), limit(high, "up to", "below"))
            }
            Kind::Choice(choices) => format!("one of {}", choices.join(", ")),
            Kind::Flag => "true or false".to_owned(),
            Kind::List => "a list of whole numbers".to_owned(),
            Kind::Points => "a list of points, such as [[0, 0], [2, 0], [1, 1]]".to_owned(),
        }
    }

    /// The value in one spelling, so that 100 and 100.0 make the same run.
    fn admit(&self, value: &Value) -> Result<Value, Invalid> {
        let is_whole = |number: f64| number.fract() == 0.0 && (0.0..=LARGEST_WHOLE).contains(&number);
        let admitted = match &self.kind {
            &Kind::Number { whole, low, high } => value
                .as_f64()
                .filter(|number| (low, high).contains(number) && (!whole || is_whole(*number)))
                .map(|number| if is_whole(number) { Value::from(number as u64) } else { Value::from(number) }),
            Kind::Choice(choices) => {
                Some(Params::show(value)).filter(|word| choices.contains(&word.as_str())).map(Value::from)
            }
            Kind::Flag => value.as_bool().map(Value::from),
            Kind::List => value.as_array().filter(|list| list.iter().all(Value::is_u64)).map(|_| value.clone()),
            Kind::Points => as_points(value).map(|_| value.clone()),
        };
        let shown = if value.is_null() { "not finite".to_owned() } else { value.to_string() };
        admitted.ok_or_else(|| {
            Invalid::new(format!("the parameter `{}` is {shown}", self.name), format!("give {}", self.allowed()))
        })
    }
}

fn as_points(value: &Value) -> Option<Vec<[f64; 2]>> {
    Vec::deserialize(value).ok()
}

/// Checked values of parameters, fixed defaults included.
///
/// A getter panics when its parameter has no value of that type. That is a fault of the solver, not of its input: ask
/// [`Params::has`] about a parameter without a fixed default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Params(BTreeMap<String, Value>);

impl Params {
    /// Checks the given values against the declared parameters, and fills in the defaults.
    ///
    /// A reading leaves only the values that it stands for, so that equal settings make the same run.
    pub(crate) fn resolve(declared: &[Parameter], given: &BTreeMap<String, Value>) -> Result<Params, Invalid> {
        if let Some(name) = given.keys().find(|name| !declared.iter().any(|parameter| parameter.name == *name)) {
            return Err(unknown("parameter", name, declared.iter().map(|parameter| parameter.name)).within(name));
        }
        let is_literal = given.get(READING).is_some_and(|reading| reading == LITERAL);
        let mut values = BTreeMap::new();
        for parameter in declared {
            let default = parameter.literal.as_ref().filter(|_| is_literal).or(parameter.default.as_ref());
            if let Some(value) = given.get(parameter.name).or(default) {
                let value = parameter.admit(value).map_err(|invalid| invalid.within(parameter.name))?;
                if !parameter.is_reading {
                    values.insert(parameter.name.to_owned(), value);
                }
            }
        }
        Ok(Params(values))
    }

    /// Stored values, with the default of each parameter that the solver has gained since they were stored.
    pub(crate) fn completed(&self, declared: &[Parameter]) -> Params {
        let mut values = Params::resolve(declared, &BTreeMap::new()).unwrap_or_default().0;
        values.extend(self.0.clone());
        Params(values)
    }

    /// Values for an outside program, which alone knows what they mean.
    pub(crate) fn unchecked(given: BTreeMap<String, Value>) -> Params {
        Params(given)
    }

    pub(crate) fn values(&self) -> &BTreeMap<String, Value> {
        &self.0
    }

    /// A value as a label or a listing shows it.
    pub(crate) fn show(value: &Value) -> String {
        value.as_str().map_or_else(|| value.to_string(), str::to_owned)
    }

    /// Whether the parameter was given or has a fixed default.
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    fn get<'a, T>(&'a self, name: &str, as_type: impl FnOnce(&'a Value) -> Option<T>) -> T {
        self.0
            .get(name)
            .and_then(as_type)
            .unwrap_or_else(|| panic!("the solver has no value of that type for `{name}`"))
    }

    /// The value of a real parameter.
    pub fn real(&self, name: &str) -> f64 {
        self.get(name, Value::as_f64)
    }

    /// The value of a whole parameter.
    pub fn whole(&self, name: &str) -> u64 {
        self.get(name, Value::as_u64)
    }

    /// The word chosen.
    pub fn choice(&self, name: &str) -> &str {
        self.get(name, Value::as_str)
    }

    /// The value of a flag.
    pub fn flag(&self, name: &str) -> bool {
        self.get(name, Value::as_bool)
    }

    pub(crate) fn list(&self, name: &str) -> Vec<u64> {
        self.get(name, Value::as_array).iter().filter_map(Value::as_u64).collect()
    }

    pub(crate) fn points(&self, name: &str) -> Vec<[f64; 2]> {
        self.get(name, as_points)
    }

    pub(crate) fn real_or(&self, name: &str, derived: f64) -> f64 {
        if self.has(name) { self.real(name) } else { derived }
    }

    pub(crate) fn whole_or(&self, name: &str, derived: u64) -> u64 {
        if self.has(name) { self.whole(name) } else { derived }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn declared() -> [Parameter; 4] {
        [
            Parameter::fraction("cooling", "").default(0.95).literal(0.5),
            Parameter::whole("imax", "", 1..),
            Parameter::positive("t0", "").literal(100),
            Parameter::reading(),
        ]
    }

    fn resolve(given: Value) -> Result<Params, Invalid> {
        Params::resolve(&declared(), &serde_json::from_value(given).unwrap())
    }

    fn stored(values: Value) -> Params {
        serde_json::from_value(values).unwrap()
    }

    #[test]
    fn the_literal_reading_changes_defaults_and_given_values_win() {
        assert_eq!(resolve(json!({"reading": "literal"})), Ok(stored(json!({"cooling": 0.5, "t0": 100}))));
        assert_eq!(resolve(json!({"reading": "literal", "cooling": 0.95})), resolve(json!({"t0": 100})));
        assert_eq!(resolve(json!({"reading": "default"})), Ok(stored(json!({"cooling": 0.95}))));
        assert_eq!(resolve(json!({"reading": "literl"})).unwrap_err().remedy, "give one of default, literal");
        assert_eq!(declared()[0].default_text(), "0.95; literal: 0.5");
    }

    #[test]
    fn a_solvers_own_parameter_named_reading_keeps_its_value() {
        let given = BTreeMap::from([("reading".to_owned(), json!("literal"))]);
        let params = Params::resolve(&[Parameter::choice("reading", "", &["literal"])], &given).unwrap();
        assert_eq!(params.choice("reading"), "literal");
    }

    #[test]
    fn stored_values_gain_only_the_defaults_that_they_lack() {
        assert_eq!(stored(json!({"imax": 7})).completed(&declared()), stored(json!({"imax": 7, "cooling": 0.95})));
        assert_eq!(stored(json!({"cooling": 0.1})).completed(&declared()), stored(json!({"cooling": 0.1})));
    }

    #[test]
    fn spelling_a_number_or_a_default_differently_gives_the_same_values() {
        assert_eq!(
            resolve(json!({"imax": 1e3, "t0": 100})),
            resolve(json!({"imax": 1000, "t0": 100.0, "cooling": 0.95}))
        );
    }

    #[test]
    fn wrong_names_types_and_ranges_get_a_remedy() {
        assert_eq!(resolve(json!({"coolng": 0.9})).unwrap_err().remedy, "did you mean `cooling`?");
        assert_eq!(resolve(json!({"cooling": 1})).unwrap_err().remedy, "give a number above 0 below 1");
        assert_eq!(resolve(json!({"imax": 1.5})).unwrap_err().remedy, "give a whole number from 1");
        assert!(resolve(json!({"t0": "hot"})).is_err());
    }
}
