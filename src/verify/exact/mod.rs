//! The check of a certificate: rational arithmetic, and no tolerance.

mod figure;
mod measure;
pub(crate) mod number;
mod overlap;
#[cfg(test)]
mod properties;
mod ring;
mod vector;

pub(crate) use figure::{Enclosure, Figure, Room};
use num_traits::{One, Signed, Zero};
use number::{Rational, decimal, nearest};
pub(crate) use vector::Vector;

use super::{Finding, rules};
use crate::geometry::Point;
use crate::model::{Container, Instance, Objective, Placement, Shape, Wall};

/// How far a placement's doubles may be from its exact numbers: in radians, and as a share of the item's reach.
const AGREEMENT: f64 = 1e-9;

/// A layout in rational numbers, and a bound that its value is at least as good as.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub bound: Rational,
    pub placements: Vec<ExactPlacement>,
}

#[derive(Clone, Debug)]
pub(crate) struct ExactPlacement {
    /// The same in doubles, with the item and whether it is mirrored.
    pub rounded: Placement,
    pub position: [Rational; 2],
    /// The cosine and the sine.
    pub turn: [Rational; 2],
}

impl ExactPlacement {
    /// The map from the item's own coordinates to the layout's.
    fn motion(&self) -> impl Fn(&Vector) -> Vector {
        let [position, turn] = [&self.position, &self.turn].map(|[x, y]| Vector::new(x, y));
        move |point| if self.rounded.mirror { point.mirrored() } else { point.clone() }.turned(&turn).plus(&position)
    }
}

/// Why a certificate proves nothing.
#[derive(Debug)]
pub(crate) enum Rejection {
    Faults(Vec<Finding>),
    /// The question is beyond this check, for the reason given.
    Undecided(String),
}

impl Certificate {
    pub fn layout(&self) -> Vec<Placement> {
        self.placements.iter().map(|placement| placement.rounded).collect()
    }

    /// Gives up after `most` faults.
    pub fn check(&self, instance: &Instance, most: usize) -> Result<(), Rejection> {
        let refuse = |faults: Vec<Finding>| match faults.len() {
            0 => Ok(()),
            _ => Err(Rejection::Faults(faults.into_iter().take(most).collect())),
        };
        check_provable(instance).map_err(Rejection::Undecided)?;
        let layout = self.layout();
        refuse(rules::unusable_placements(instance, &layout).into_iter().map(Finding::from).collect())?;
        let against_rules = rules::wrong_counts(instance, &layout).chain(rules::wrong_mirrors(instance, &layout));
        let wrong_numbers =
            self.placements.iter().enumerate().filter_map(|(at, exact)| wrong_numbers(instance, at, exact));
        refuse(against_rules.map(Finding::from).chain(wrong_numbers).chain(self.wrong_bound(instance)).collect())?;

        let figures: Vec<Figure> = instance.items().iter().map(Figure::of_item).collect();
        let centres = match instance.objective() {
            Objective::MinBalancedRadius => {
                measure::around_centre_of_mass(instance, &figures, &self.placements).map_err(Rejection::Undecided)?
            }
            _ => vec![Vector::origin()],
        };
        let items: Vec<Figure> = self.placements.iter().map(|at| figures[at.rounded.item].placed(at)).collect();
        let mut faults =
            overlap::faults(&items, &decimal(instance.gap()), &Room::new(instance, &self.bound), &centres, most);
        for fault in faults.iter_mut().filter(|fault| fault.kind == "outside" && instance.objective().finds_size()) {
            fault.message += ", at the size that the bound gives";
        }
        refuse(faults)
    }

    /// A bound on a size is checked as a wall of that size.
    fn wrong_bound(&self, instance: &Instance) -> Option<Finding> {
        let problem = match instance.objective() {
            Objective::MinOverlap => self.bound.is_negative().then(|| "no overlap is below 0".to_owned()),
            objective if objective.finds_size() => (!self.bound.is_positive()).then(|| "a size is above 0".to_owned()),
            _ => {
                let earned = earnings(instance, &self.layout());
                (earned < self.bound).then(|| format!("the items placed come to less, about {}", nearest(&earned)))
            }
        };
        let message = format!("the bound is {}, but {}", self.bound, problem?);
        Some(Finding { kind: "bound", placements: Vec::new(), message })
    }
}

/// A lower bound on a layout's value under a `max` objective. It is the value, unless that counts a circle's area.
pub(crate) fn earnings(instance: &Instance, layout: &[Placement]) -> Rational {
    measure::earnings(instance, &rules::tally(instance, layout))
}

/// Says why no certificate of this instance can be checked, if none can.
pub(crate) fn check_provable(instance: &Instance) -> Result<(), String> {
    match instance.container().map(Container::wall) {
        Some(Wall::Region(_)) => Err("the container is given by inequalities, which are known to be convex only by \
                                      sampling; give a polygon that lies within them"
            .into()),
        _ => Ok(()),
    }
}

/// The degrees of a multiple of a right angle. No other rational number of degrees has a rational cosine and sine.
fn right_angle([cos, sin]: &[Rational; 2]) -> Option<f64> {
    match (cos.is_zero(), sin.is_zero()) {
        (_, true) => Some(if cos.is_positive() { 0.0 } else { 180.0 }),
        (true, _) => Some(if sin.is_positive() { 90.0 } else { 270.0 }),
        _ => None,
    }
}

fn wrong_numbers(instance: &Instance, placement: usize, exact: &ExactPlacement) -> Option<Finding> {
    let ExactPlacement { rounded, position, turn } = exact;
    let [position, direction] = [position, turn].map(|pair| Point::from(pair.each_ref().map(nearest)));
    let reach = match instance.items()[rounded.item].shape() {
        &Shape::Circle(radius) => radius,
        shape => shape.polygon()?.vertices().iter().map(|corner| corner.length()).fold(0.0, f64::max),
    };
    let is_allowed = |degrees: &[f64]| right_angle(turn).is_some_and(|angle| degrees.contains(&angle));
    let (kind, problem) = if Vector::new(&turn[0], &turn[1]).compare_length(&Rational::one()).is_ne() {
        ("rotation", "has a cosine and a sine whose squares do not add up to exactly 1")
    } else if !instance.poses(rounded.item).degrees().is_none_or(is_allowed) {
        ("angle", "has an exact rotation that the rotation rule does not allow")
    } else if position.distance(rounded.position()) > AGREEMENT * (reach + rounded.position().length()) {
        ("disagreement", "has an x or a y that differs from the exact one")
    } else if direction.distance(Point::direction(rounded.angle)) > AGREEMENT {
        ("disagreement", "has an angle that differs from the exact one")
    } else {
        return None;
    };
    Some(Finding { kind, placements: vec![placement], message: format!("placement {placement} {problem}") })
}
