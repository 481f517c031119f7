//! Which instance and solver of one folder stands for which of the other.

use std::collections::{HashMap, VecDeque};

use serde::Serialize;
use serde_json::Value;

use crate::experiment::plan::{Plan, digest};
use crate::formats::instance_to_json;
use crate::model::{Instance, Invalid, unknown};

/// Each pair is a place in the old plan and one in the new.
pub(crate) struct Pairing {
    pub instances: Vec<[usize; 2]>,
    pub solvers: Vec<[usize; 2]>,
    pub lone_instances: Leftovers,
    pub lone_solvers: Leftovers,
    /// The names that stand for one instance in the old folder and for another in the new, and found no partner.
    pub altered: Vec<String>,
}

/// The names that found no partner.
#[derive(Serialize)]
pub(crate) struct Leftovers {
    pub only_in_old: Vec<String>,
    pub only_in_new: Vec<String>,
}

impl Pairing {
    /// Solvers pair as asked, by an old and a new label, and the others by equal labels.
    pub fn of(old: &Plan, new: &Plan, asked: &[[&str; 2]]) -> Result<Pairing, Invalid> {
        let names = [old, new].map(|plan| plan.instances.iter().map(Instance::name).collect::<Vec<_>>());
        let labels = [old, new].map(|plan| plan.solvers.iter().map(|it| it.label.as_str()).collect::<Vec<_>>());
        let (instances, solvers) = (pair_instances(old, new), pair_solvers(&labels, asked)?);
        let mut lone_instances = Leftovers::of(&names, &instances);
        let Leftovers { only_in_old, only_in_new } = &mut lone_instances;
        let altered: Vec<String> = only_in_new.extract_if(.., |name| only_in_old.contains(name)).collect();
        only_in_old.retain(|name| !altered.contains(name));
        if instances.is_empty() {
            let names = altered.first().map_or(String::new(), |name| format!("; `{name}` differs between them"));
            let remedy = "instances pair by content, whatever their names: run both studies on the same ones";
            return Err(Invalid::new(format!("the two folders have no instance in common{names}"), remedy));
        }
        if solvers.is_empty() {
            let [old, new] = labels.each_ref().map(|labels| labels.join(", "));
            let problem = format!("the two folders have no solver's label in common: the old has {old}, the new {new}");
            return Err(Invalid::new(problem, "say which belong together, with --pair OLD_LABEL NEW_LABEL"));
        }
        Ok(Pairing { lone_solvers: Leftovers::of(&labels, &solvers), instances, solvers, lone_instances, altered })
    }
}

impl Leftovers {
    fn of(names: &[Vec<&str>; 2], pairs: &[[usize; 2]]) -> Leftovers {
        let [only_in_old, only_in_new] = [0, 1].map(|side| {
            let mut left: Vec<Option<&str>> = names[side].iter().copied().map(Some).collect();
            pairs.iter().for_each(|pair| left[pair[side]] = None);
            left.into_iter().flatten().map(str::to_owned).collect()
        });
        Leftovers { only_in_old, only_in_new }
    }
}

/// A hash of all that a value depends on. Names, the unit and the order of the items are no part of that.
pub(crate) fn content(instance: &Instance) -> String {
    let mut file: Value = serde_json::from_str(&instance_to_json(instance)).expect("it was just written");
    let mut items = Vec::new();
    for item in file["items"].as_array_mut().into_iter().flatten() {
        item.as_object_mut().map(|item| item.shift_remove("name"));
        items.push(item.to_string());
    }
    items.sort();
    file.as_object_mut().map(|file| ["name", "unit", "items"].map(|key| file.shift_remove(key)));
    digest(&(file, items))
}

/// Of several copies of one instance, those of the same name pair first.
fn pair_instances(old: &Plan, new: &Plan) -> Vec<[usize; 2]> {
    let mut waiting: HashMap<String, VecDeque<usize>> = HashMap::new();
    for (place, instance) in old.instances.iter().enumerate() {
        waiting.entry(content(instance)).or_default().push_back(place);
    }
    let contents: Vec<String> = new.instances.iter().map(content).collect();
    let mut partners = vec![None; contents.len()];
    for needs_name in [true, false] {
        for (place, partner) in partners.iter_mut().enumerate().filter(|(_, partner)| partner.is_none()) {
            let suits = |&other: &usize| !needs_name || old.instances[other].name() == new.instances[place].name();
            *partner = waiting.get_mut(&contents[place]).and_then(|all| all.remove(all.iter().position(suits)?));
        }
    }
    partners.into_iter().enumerate().filter_map(|(place, partner)| Some([partner?, place])).collect()
}

fn pair_solvers([old, new]: &[Vec<&str>; 2], asked: &[[&str; 2]]) -> Result<Vec<[usize; 2]>, Invalid> {
    let place = |labels: &[&str], label: &str| labels.iter().position(|own| *own == label);
    let mut partners: Vec<Option<usize>> = new.iter().map(|label| place(old, label)).collect();
    for (turn, &[old_label, label]) in asked.iter().enumerate() {
        if asked[..turn].iter().any(|earlier| earlier[1] == label) {
            return Err(Invalid::new(format!("--pair names the new solver `{label}` twice"), "give it one partner"));
        }
        let partner = place(old, old_label).ok_or_else(|| unknown("solver of the old folder", old_label, old))?;
        partners[place(new, label).ok_or_else(|| unknown("solver of the new folder", label, new))?] = Some(partner);
    }
    Ok(partners.into_iter().enumerate().filter_map(|(place, partner)| Some([partner?, place])).collect())
}
