//! The angles and mirror images that a file allows an item.

use super::listed;
use crate::model::{Invalid, MAX_ANGLES, Rotation, Turning};

/// Files hold single-precision degrees.
const SAME_DEGREES: f64 = 1e-4;

/// The angles that a file allows an item.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Angles {
    /// The format has no word on it.
    Unstated,
    Any,
    Degrees(Vec<f64>),
    /// All multiples of so many degrees.
    Steps(f64),
    /// A rule that the reader knows only by this description.
    Other(String),
}

/// The mirror images that a file allows an item.
pub(super) enum Mirrors {
    /// Across any of these axes, in degrees from the x axis, and then turned by any of its angles.
    Axes(Vec<f64>),
    /// With x negated, and then turned by one of these angles.
    Degrees(Vec<f64>),
    Unknown,
}

/// A whole number of degrees, if the angle is one but for rounding.
fn rounded(angle: f64) -> f64 {
    if (angle - angle.round()).abs() < SAME_DEGREES { angle.round() } else { angle }
}

impl Angles {
    /// The rule that allows just these angles.
    pub fn turning(&self) -> Option<Turning> {
        let degrees: Vec<f64> = match self {
            Angles::Unstated => return Some(Rotation::None.into()),
            Angles::Any => return Some(Rotation::Free.into()),
            Angles::Other(_) => return None,
            Angles::Degrees(angles) if angles.is_empty() => vec![0.0],
            Angles::Degrees(angles) => angles.iter().copied().map(rounded).collect(),
            Angles::Steps(step) => {
                let steps = (360.0 / step).round();
                if !(1.0..=MAX_ANGLES as f64).contains(&steps) || (step - 360.0 / steps).abs() >= SAME_DEGREES {
                    return None;
                }
                (0..steps as usize).map(|index| index as f64 * 360.0 / steps).collect()
            }
        };
        Turning::listed(&degrees).ok()
    }

    fn describe(&self) -> String {
        match self {
            Angles::Any => "any angle".to_owned(),
            Angles::Degrees(angles) if !angles.is_empty() => format!("the angles {}", in_words(angles)),
            Angles::Unstated | Angles::Degrees(_) => "no rotation".to_owned(),
            Angles::Steps(step) => format!("angles in steps of {step} degrees"),
            Angles::Other(description) => description.clone(),
        }
    }
}

fn in_words(degrees: &[f64]) -> String {
    degrees.iter().map(f64::to_string).collect::<Vec<_>>().join(", ")
}

pub(super) fn degrees_of(turning: &Turning) -> Option<&[f64]> {
    turning.list().or(turning.rule().poses().degrees())
}

impl Mirrors {
    /// The model has one list of angles for an item and its mirror image. Turning the item's own outline shifts the
    /// two lists against each other. Gives the turn, in degrees, that makes them one, if there is such a turn.
    pub fn aligning_turn(&self, turning: &Turning) -> Option<f64> {
        let (plain, mirrored): (&[f64], Vec<f64>) = match (self, degrees_of(turning)) {
            (Mirrors::Unknown, _) => return None,
            (_, None) => return Some(0.0),
            (Mirrors::Degrees(mirrored), Some(plain)) => (plain, mirrored.clone()),
            (Mirrors::Axes(axes), Some(plain)) if axes.len() * plain.len() > 4 * MAX_ANGLES => return None,
            (Mirrors::Axes(axes), Some(plain)) => (
                plain,
                axes.iter().flat_map(|axis| plain.iter().map(move |angle| angle + 2.0 * axis - 180.0)).collect(),
            ),
        };
        let is_shifted_by = |shift: &f64| {
            let mut shifted: Vec<f64> = mirrored.iter().map(|angle| rounded(angle - shift).rem_euclid(360.0)).collect();
            shifted.sort_by(f64::total_cmp);
            shifted.dedup_by(|a, b| (*a - *b).abs() < SAME_DEGREES);
            shifted.len() == plain.len() && shifted.iter().zip(plain).all(|(a, b)| (a - b).abs() < SAME_DEGREES)
        };
        [0.0, rounded(mirrored.first()? - plain[0])].into_iter().find(is_shifted_by).map(|shift| 0.0 - shift / 2.0)
    }
}

/// Refuses angles that no rule matches. Where the user's rule replaces a list, or rules that differ, says so.
pub(super) fn check(items: &[(&str, &Angles)], given: Option<&Turning>) -> Result<Option<String>, Invalid> {
    let Some(given) = given else {
        let unmatched: Vec<_> = items.iter().copied().filter(|(_, angles)| angles.turning().is_none()).collect();
        if unmatched.is_empty() {
            return Ok(None);
        }
        return Err(Invalid::new(
            format!("no rotation rule of packbench matches the file, where {}", describe(&unmatched, items.len())),
            "set `rotation` (--rotation) to none, right-angle, free or a list of degrees",
        ));
    };
    let rule = given.list().map_or(given.rule().name().to_owned(), |degrees| format!("{} degrees", in_words(degrees)));
    let first = items.first().and_then(|(_, angles)| angles.turning());
    let is_shared = items.iter().all(|(_, angles)| angles.turning() == first);
    Ok(if !is_shared || first.is_none_or(|first| first.list().is_some() && first != *given) {
        Some(format!("the rotation rule is {rule}, but in the file {}", describe(items, items.len())))
    } else if given.list().is_some_and(|degrees| degrees.len() == 1) {
        Some(format!("every item is turned by {rule} and no other angle; for a choice, list them all, 0 too"))
    } else {
        None
    })
}

/// The first item with each rule, among some of a file's `total` items.
fn describe(items: &[(&str, &Angles)], total: usize) -> String {
    let mut kinds: Vec<(&str, &Angles)> = Vec::new();
    for &(name, angles) in items {
        if kinds.iter().all(|(_, known)| *known != angles) {
            kinds.push((name, angles));
        }
    }
    match kinds[..] {
        [(_, angles)] if items.len() == total => format!("every item may take {}", angles.describe()),
        _ => listed(
            &kinds.iter().map(|(name, angles)| format!("{name} may take {}", angles.describe())).collect::<Vec<_>>(),
        ),
    }
}
